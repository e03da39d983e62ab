"""The kalm-microphone command, on a PipeWire of the test's own, which touches no device."""

import os
from pathlib import Path

from live import PERIOD_FRAMES, play_through
from sandbox import excused_by, printed_commands, real_time, require, skip
from speech import MAX_LATENCY_FRAMES, RATE_HZ, NoisySpeech

CONFIG = ".config/pipewire/pipewire.conf.d/kalm-microphone.conf"
PIPEWIRE_TEST_CONFIG = """
context.properties = { support.dbus = false default.clock.max-quantum = 8192 }
context.objects = [
  { factory = adapter
    args = {
      factory.name = support.null-audio-sink
      node.name = microphone
      media.class = Audio/Source/Virtual
      audio.position = [ MONO ]
      priority.session = 2000
    }
  }
]
"""
WIREPLUMBER_TEST_CONFIG = """
load_module("metadata")
default_access.properties["enable-flatpak-portal"] = false
default_access.enable()
device_defaults.enable()
"""


def prepare(box):
    require("pipewire", "pw-cli", "pw-jack", "pw-link", "wireplumber")
    if not Path("/usr/share/wireplumber/main.lua.d").exists():
        skip("WirePlumber 0.4, whose configuration this test overrides")
    box.write(".config/pipewire/pipewire.conf.d/test.conf", PIPEWIRE_TEST_CONFIG)
    # WirePlumber's own linking policy, without its search for devices.
    box.write(".config/wireplumber/bluetooth.lua.d/90-enable-all.lua", "")
    box.write(".config/wireplumber/main.lua.d/90-enable-all.lua", WIREPLUMBER_TEST_CONFIG)
    box.env["PIPEWIRE_QUANTUM"] = f"{PERIOD_FRAMES}/{RATE_HZ}"
    box.install_for_user()
    box.env["PATH"] = f"{box.home}/.local/bin{os.pathsep}{box.env['PATH']}"
    box.callback(box.attempt, "kalm-microphone", "off")


def has_microphone(box, name):
    return f"{name}:capture" in box.attempt("pw-link", "--output").stdout


def start_pipewire(box):
    if (box.home / CONFIG).exists():
        box.start("pipewire")  # which loads Kalm, so a failure may be Kalm's
    else:
        box.start_server(lambda: box.attempt("pw-cli", "info", 0).returncode == 0, "pipewire")
    box.wait_for("PipeWire", lambda: box.attempt("pw-cli", "info", 0).returncode == 0)
    box.start("wireplumber")


def stop_pipewire(box):
    while box.servers:
        server = box.servers.pop()
        server.terminate()
        server.wait()


def check_cleans(box, most_delay_frames):
    speech = NoisySpeech()
    ports = ("microphone:input_MONO", "Kalm microphone:capture_MONO")
    output, _, dropout_count = play_through(box, speech.noisy, *ports, ["pw-jack"])
    # The stand-in microphone passes on what it was played one period later.
    output = output[:, PERIOD_FRAMES:]
    with excused_by(dropout_count):
        delay = speech.delay_frames(output)
        assert 0 < delay <= most_delay_frames, f"delayed by {delay} frames"
        speech.check_cleaned(output, delay)


def check_complains(box, complaint, *arguments, **env):
    result = box.attempt("kalm-microphone", *arguments, **env)
    assert result.returncode == 1, result.stdout
    assert complaint in result.stderr, result.stderr


@real_time
def pipewire(box):
    """On without a restart, still on after one, and off in either case."""
    prepare(box)
    start_pipewire(box)
    box.wait_for("the microphone", lambda: has_microphone(box, "microphone"))
    on, status, off, on_with_options = printed_commands(
        "hosts.md", "PipeWire: calls, OBS and EasyEffects"
    )
    assert "cleans microphone" in box.shell(on)
    check_cleans(box, MAX_LATENCY_FRAMES)
    box.shell(off)
    assert not has_microphone(box, "kalm_microphone")

    box.shell(on)
    box.shell(f"{on_with_options} --from microphone")
    assert box.run("pw-link", "--output").count("kalm_microphone:") == 1
    stop_pipewire(box)
    start_pipewire(box)
    box.wait_for("Kalm to come back", lambda: box.attempt(*status.split()).returncode == 0)
    check_cleans(box, RATE_HZ // 100)
    box.shell(off)
    assert not has_microphone(box, "kalm_microphone")
    assert has_microphone(box, "microphone")
    assert not (box.home / CONFIG).exists()


@real_time
def pipewire_faults(box):
    prepare(box)
    check_complains(box, "PipeWire is not running", "on")
    start_pipewire(box)
    box.wait_for("the microphone", lambda: has_microphone(box, "microphone"))
    check_complains(box, "is off", "status")
    check_complains(box, "needs a number", "on", "--reduction", "lots")
    check_complains(box, "There are:\nmicrophone", "on", "--from", "another")
    broken = box.write("broken/kalm.so", "not a plugin")
    check_complains(box, f"could not load {broken}", "on", LADSPA_PATH=broken.parent)
    assert not (box.home / CONFIG).exists()

    box.run("kalm-microphone", "on")
    box.run("pw-cli", "destroy", "microphone")
    check_complains(box, "has no microphone", "status")
    stop_pipewire(box)
    (box.home / ".ladspa/kalm.so").unlink()
    start_pipewire(box)
    check_complains(box, "kalm.so is gone", "status")
    check_complains(box, "cannot find Kalm's LADSPA plugin", "on")
