"""jalv, on a JACK server of the test's own."""

import shlex

from live import play_through, start_jack
from sandbox import excused_by, printed_commands, real_time, require
from speech import MAX_LATENCY_FRAMES, NoisySpeech


@real_time
def jalv(box):
    require("jalv")
    speech = NoisySpeech()
    box.use_built_plugins()
    start_jack(box)
    (line,) = printed_commands("hosts.md", "jalv")
    box.start(*shlex.split(line))
    output, latency, dropout_count = play_through(box, speech.noisy, "kalm:in", "kalm:out")
    assert 0 < latency <= MAX_LATENCY_FRAMES, f"jalv reports a latency of {latency} frames"
    with excused_by(dropout_count):
        speech.check_cleaned(output, latency)
