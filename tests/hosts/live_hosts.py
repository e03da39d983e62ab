"""Hosts that run on a sound server. Each test starts its own, which touches no device."""

import shlex
import sys
from pathlib import Path

from sandbox import ROOT, printed_commands, real_time, require, skip
from speech import MAX_LATENCY_FRAMES, RATE_HZ, NoisySpeech, read

JACK_TAPE = Path(__file__).with_name("jack_tape.py")
# The longest period that the servers allow, so that a busy machine seldom loses a cycle.
PERIOD_FRAMES = 8192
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


def play_through(box, speech, play_port, record_port, launcher=()):
    """Returns the recording, and the latency that the recorded port reports."""
    speech.write(box.home / "noisy.wav")
    arguments = ("noisy.wav", "clean.wav", play_port, record_port)
    latency = box.run(*launcher, sys.executable, JACK_TAPE, *arguments)
    return read(box.home / "clean.wav"), int(latency)


@real_time
def jalv(box):
    require("jackd", "jack_wait", "jalv")
    speech = NoisySpeech()
    box.use_built_plugins()
    server = box.env["JACK_DEFAULT_SERVER"]
    box.start("jackd", "-n", server, "-r", "-S", "-d", "dummy", "-p", str(PERIOD_FRAMES))
    box.wait_for("JACK", lambda: box.attempt("jack_wait", "-c").stdout.strip() == "running")
    (line,) = printed_commands("hosts.md", "jalv")
    box.start(*shlex.split(line))
    output, latency = play_through(box, speech, "kalm:in", "kalm:out")
    assert 0 < latency <= MAX_LATENCY_FRAMES, f"jalv reports a latency of {latency} frames"
    speech.check_cleaned(output, latency)


def start_pipewire(box):
    require("pipewire", "pw-jack", "pw-link", "wireplumber")
    if not Path("/usr/share/wireplumber/main.lua.d").exists():
        skip("WirePlumber 0.4, whose configuration this test overrides")
    box.write(".config/pipewire/pipewire.conf.d/test.conf", PIPEWIRE_TEST_CONFIG)
    # WirePlumber's own linking policy, without its search for devices.
    box.write(".config/wireplumber/bluetooth.lua.d/90-enable-all.lua", "")
    box.write(".config/wireplumber/main.lua.d/90-enable-all.lua", WIREPLUMBER_TEST_CONFIG)
    box.env["PIPEWIRE_QUANTUM"] = f"{PERIOD_FRAMES}/{RATE_HZ}"
    box.start("pipewire")
    box.wait_for("PipeWire", (box.home / "pipewire-0").exists)
    box.start("wireplumber")


@real_time
def pipewire(box):
    speech = NoisySpeech()
    box.use_built_plugins()
    for line in printed_commands("hosts.md", "PipeWire: calls, OBS and EasyEffects"):
        box.shell(line, cwd=ROOT)
    start_pipewire(box)
    box.wait_for(
        "Kalm to be linked to the microphone",
        lambda: "|<- microphone:" in box.attempt("pw-link", "-l").stdout,
    )
    output, _ = play_through(
        box, speech, "microphone:input_MONO", "Kalm microphone:capture_MONO", ["pw-jack"]
    )
    # The stand-in microphone passes on what it was played one period later.
    output = output[:, PERIOD_FRAMES:]
    delay = speech.delay_frames(output)
    assert 0 < delay <= MAX_LATENCY_FRAMES, f"delayed by {delay} frames"
    speech.check_cleaned(output, delay)
