"""Hosts that turn one file into another, run with the very lines that docs/hosts.md prints."""

from pathlib import Path

import numpy as np

from sandbox import printed_commands, require, skip
from speech import MAX_LATENCY_FRAMES, NoisySpeech, check_same, read


def check_printed_lines(box, heading, cases, lined_up):
    """A case is a channel count and the controls that its line sets.

    Besides cleaning the speech, each line must give what kalm-render gives with those controls.
    """
    box.use_built_plugins()
    lines = printed_commands("hosts.md", heading)
    for line, (channel_count, *controls) in zip(lines, cases, strict=True):
        speech = NoisySpeech(channel_count)
        speech.write(box.home / "noisy.wav")
        box.shell(line)
        output = read(box.home / "clean.wav")
        assert output.shape == speech.noisy.shape, f"the output's shape is {output.shape}"
        delay = 0 if lined_up else speech.delay_frames(output)
        assert lined_up or 0 < delay <= MAX_LATENCY_FRAMES, f"delayed by {delay} frames"
        speech.check_cleaned(output, delay)

        options = [word for control in controls for word in ("--set", control)]
        box.run(box.build / "bin/kalm-render", "--as-live", *options, "noisy.wav", "reference.wav")
        check_same(output, read(box.home / "reference.wav"), delay)
        for name in ("clean.wav", "reference.wav"):
            (box.home / name).unlink()


def require_ffmpeg_filter(box, name):
    require("ffmpeg")
    if f" {name} " not in box.run("ffmpeg", "-filters"):
        skip(f"an ffmpeg with the {name} filter")


def ffmpeg_ladspa(box):
    require_ffmpeg_filter(box, "ladspa")
    check_printed_lines(box, "ffmpeg with LADSPA", [(1,), (2, "reduction=20")], lined_up=True)


def ffmpeg_lv2(box):
    require_ffmpeg_filter(box, "lv2")
    cases = [(1,), (2, "reduction=20", "low_latency=1")]
    check_printed_lines(box, "ffmpeg with LV2", cases, lined_up=False)


def sox(box):
    require("sox")
    if " ladspa " not in box.attempt("sox", "--help").stdout:
        skip("a sox with the ladspa effect")
    check_printed_lines(box, "sox", [(1,), (2, "reduction=20")], lined_up=True)


def lv2apply(box):
    require("lv2apply")
    check_printed_lines(box, "lv2apply", [(1,), (2, "reduction=20")], lined_up=False)


def gstreamer(box):
    require("gst-launch-1.0")
    # Scanning every installed plugin would take long, and probe the machine's devices.
    plugins = box.home / "gstreamer"
    plugins.mkdir()
    for name in ("coreelements", "wavparse", "audioconvert", "wavenc", "lv2"):
        pattern = f"gstreamer-1.0/libgst{name}.so"
        found = [*Path("/usr").glob(f"lib*/{pattern}"), *Path("/usr/lib").glob(f"*/{pattern}")]
        if not found:
            skip(f"GStreamer's {name} plugin")
        (plugins / found[0].name).symlink_to(found[0])
    box.env["GST_PLUGIN_SYSTEM_PATH"] = str(plugins)
    check_printed_lines(box, "GStreamer", [(1,), (2, "reduction=20")], lined_up=False)


def check_rejects_bad_output(_box):
    """The check that all hosts are held to passes a good output, and names each kind of fault."""
    speech = NoisySpeech()
    good = speech.clean + 0.1 * (speech.noisy - speech.clean)
    speech.check_cleaned(good)
    faults = {
        "noise did not fall": speech.noisy,
        "keep its level": 0.1 * speech.noisy,
        "no closer": np.where(speech.clean == 0, good, speech.noisy),
        "delayed by 1 ": np.roll(good, 1),
        "shorter": good[:, :-1],
    }
    for complaint, output in faults.items():
        message = "no complaint"
        try:
            speech.check_cleaned(output)
        except AssertionError as error:
            message = str(error)
        assert complaint in message, f"expected '{complaint}', got '{message}'"
