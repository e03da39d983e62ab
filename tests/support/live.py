"""A private JACK server, which touches no device, and playing audio through its clients."""

import sys
from pathlib import Path

import soundfile

from sandbox import require
from speech import RATE_HZ, read

JACK_TAPE = Path(__file__).with_name("jack_tape.py")
# The longest period that the servers allow, so that a busy machine seldom loses a cycle.
PERIOD_FRAMES = 8192


def start_jack(box):
    require("jackd", "jack_wait")
    name = box.env["JACK_DEFAULT_SERVER"]
    box.start_server(
        lambda: box.attempt("jack_wait", "-c").stdout.strip() == "running",
        *("jackd", "-n", name, "-r", "-S", "-d", "dummy", "-p", str(PERIOD_FRAMES)),
    )


def play_through(box, signal, play_port, record_port, launcher=()):
    """Returns the recording, the latency that its port reports, and the server's dropouts."""
    soundfile.write(box.home / "played.wav", signal.T, RATE_HZ, subtype="FLOAT")
    arguments = ("played.wav", "recorded.wav", play_port, record_port)
    latency, dropout_count = box.run(*launcher, sys.executable, JACK_TAPE, *arguments).split()
    return read(box.home / "recorded.wav"), int(latency), int(dropout_count)
