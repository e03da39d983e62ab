"""The editor of each format, worked with a real pointer."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "editor"))

from desktop import Desktop, EditorWindow
from in_pedalboard import require_pedalboard

from sandbox import PATIENCE_S

# pedalboard's editor blocks, so another thread plays and watches the parameter.
PEDALBOARD = """
import ctypes, os, sys, threading, numpy, pedalboard
# JUCE asks about window 0 as it opens one of its own. Its programs ignore that error, as this does.
handler = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_ulong * 3))(
    lambda _, error: error.contents[2] and os.abort())
ctypes.CDLL("libX11.so.6").XSetErrorHandler(handler)
plugin, done = pedalboard.load_plugin(sys.argv[1]), threading.Event()
noise = numpy.random.default_rng(1).normal(scale=0.01, size=(1, 4800)).astype("float32")
plugin(noise, 48000)
def play():
    while plugin.parameters["reduction_db"].raw_value > 0:
        plugin(noise, 48000, reset=False)
        done.wait(0.05)
    done.set()
threading.Thread(target=play).start()
plugin.show_editor(done)
"""


def work_editor(box, editor):
    """The host, which was started last, ends when it has heard of a reduction of 0."""
    host = box.servers[-1]
    box.wait_for("the knob", lambda: editor.where_is("output_colour", "reduction").sum() > 600)
    box.wait_for("a spectrum", lambda: editor.where_is("output_colour", "spectrum").sum() > 100)
    editor.point_at("reduction")
    editor.desktop.xdotool("mousedown", 1, "mousemove_relative", "--", -150, 150, "mouseup", 1)
    assert host.wait(PATIENCE_S) == 0, "the host did not close cleanly"


def check_in(box, *host):
    desktop = Desktop(box)
    box.start(*host)
    work_editor(box, EditorWindow(desktop))


def editor_vst3(box):
    require_pedalboard()
    check_in(box, sys.executable, "-c", PEDALBOARD, box.build / "lib/vst3/kalm-mono.vst3")


def editor_clap(box):
    check_in(box, box.build / "tests/vst/kalm_show", "clap")


def editor_clap_floating(box):
    check_in(box, box.build / "tests/vst/kalm_show", "clap", "floating")


def editor_vst2(box):
    check_in(box, box.build / "tests/vst/kalm_show", "vst2")
