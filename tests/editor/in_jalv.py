"""The editor in jalv's GTK and Qt hosts, worked with a real pointer and real keys."""

import ctypes.util

import numpy as np
from desktop import Desktop, EditorWindow

from live import play_through, start_jack
from sandbox import PATIENCE_S, excused_by, real_time, require, skip
from speech import RATE_HZ, level_db

CLIENT = "Kalm Denoiser Mono"
LOWEST_HZ, OCTAVE_COUNT = 40, 107 / 12


def check_noise_falls(box, least_db, most_db):
    noise = np.random.default_rng(1).normal(scale=0.01, size=(1, 2 * RATE_HZ))
    output, _, dropout_count = play_through(box, noise, f"{CLIENT}:in", f"{CLIENT}:out")
    fall_db = level_db(noise) - level_db(output[:, 3 * RATE_HZ // 2 : 2 * RATE_HZ])
    print(f"the noise fell by {fall_db:.1f} dB")
    with excused_by(dropout_count):
        assert least_db <= fall_db <= most_db


def arc_length(editor):
    """The lit pixels around the Reduction knob."""
    return np.sum(editor.where_is("output_colour", "reduction"))


def peak_hz(editor):
    trace = editor.where_is("output_colour", "spectrum")
    _, columns = np.nonzero(trace[: len(trace) // 2])
    return LOWEST_HZ * 2 ** (OCTAVE_COUNT * columns[0] / trace.shape[1]) if len(columns) else 0


def check_spectrum_follows(box, editor):
    for frequency_hz in (400, 3000):
        name = f"tone{frequency_hz}"
        ports = (f"{name}:30_bpm", f"{CLIENT}:in")
        box.start(
            "jack_metro", "-n", name, "-b", "30", "-D", "1900", "-A", "0.2", "-f", str(frequency_hz)
        )
        box.wait_for(
            "the tone", lambda ports=ports: box.attempt("jack_connect", *ports).returncode == 0
        )
        box.wait_for(
            f"a peak at {frequency_hz} Hz",
            lambda wanted_hz=frequency_hz: abs(peak_hz(editor) / wanted_hz - 1) < 0.06,
        )
        box.run("jack_disconnect", *ports)


def drag_reduction_to_zero(box, editor):
    editor.point_at("reduction")
    moves = ("mousemove_relative", "--", 0, 60, "mousemove_relative", "--", -80, 70)
    editor.desktop.xdotool("mousedown", 1, *moves, "mouseup", 1)
    box.wait_for("the knob to reach 0 dB", lambda: arc_length(editor) == 0)


def choose_any_preset(box, editor):
    desktop = editor.desktop
    windows = set(desktop.find("--class", "jalv"))
    # The second title in the host's menu bar, just above the editor.
    desktop.xdotool("mousemove", "--window", editor.id, "--", 70, -12, "click", 1)
    (menu,) = box.wait_for("the presets", lambda: set(desktop.find("--class", "jalv")) - windows)
    desktop.xdotool("mousemove", "--window", menu, 50, 150, "mousemove_relative", 2, 2, "click", 1)


def check_editor(box, host):
    require(host, "jack_metro", "jack_connect")
    desktop = Desktop(box)
    start_jack(box)
    box.use_built_plugins()
    box.env["NO_AT_BRIDGE"] = "1"
    box.start(host, "urn:kalm:mono")
    editor = EditorWindow(desktop)
    box.wait_for("the knob", lambda: arc_length(editor) > 600)
    check_noise_falls(box, 12, np.inf)

    drag_reduction_to_zero(box, editor)
    check_noise_falls(box, -0.3, 0.3)
    check_spectrum_follows(box, editor)

    desktop.xdotool("key", "Up", "Up")
    box.wait_for("the knob to follow a key", lambda: 0 < arc_length(editor) < 150)
    choose_any_preset(box, editor)
    box.wait_for("the knob to follow the host", lambda: arc_length(editor) > 200)
    return editor


@real_time
def jalv_gtk(box):
    editor = check_editor(box, "jalv.gtk3")
    (host,) = (server for server in box.servers if server.args[0] == "jalv.gtk3")
    editor.desktop.xdotool("key", "alt+F4")
    assert host.wait(PATIENCE_S) == 0, "the host did not close cleanly"


@real_time
def jalv_qt(box):
    # Without this library jalv.qt5 runs, but cannot embed an editor.
    if not ctypes.util.find_library("Qt5X11Extras"):
        skip("libqt5x11extras5")
    check_editor(box, "jalv.qt5")
