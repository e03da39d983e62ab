"""The kalm-microphone command, on a PipeWire of the test's own, which touches no device."""

import json
import os
import re
import shlex
import shutil
import signal
from pathlib import Path

import numpy as np
import soundfile

from live import PERIOD_FRAMES, play_through
from sandbox import excused_by, printed_commands, real_time, require
from speech import MAX_LATENCY_FRAMES, RATE_HZ, NoisySpeech, level_db, read

CONFIG = ".config/pipewire/pipewire.conf.d/kalm-microphone.conf"
STAND_IN = """
  {{ factory = adapter
    args = {{
      factory.name = support.null-audio-sink
      node.name = {name}
      media.class = Audio/Source/Virtual
      audio.position = [ {channels} ]
      priority.session = {priority}
    }}
  }}
"""
PIPEWIRE_TEST_CONFIG = """
context.properties = {{ support.dbus = false default.clock.max-quantum = 8192 }}
context.objects = [ {stand_ins} ]
"""
# WirePlumber's own linking policy, without its search for devices.
WIREPLUMBER_4_CONFIGS = {
    "bluetooth.lua.d/90-enable-all.lua": "",
    "main.lua.d/90-enable-all.lua": """
        load_module("metadata")
        default_access.properties["enable-flatpak-portal"] = false
        default_access.enable()
        stream_defaults.enable()
        device_defaults.enable()
    """,
}
WIREPLUMBER_5_CONFIGS = {
    "wireplumber.conf.d/test.conf": """
        wireplumber.profiles = { main = {
          hardware.audio = disabled
          hardware.bluetooth = disabled
          hardware.video-capture = disabled
          support.dbus = disabled
          support.logind = disabled
        } }
    """,
}
# As 1.0.0 wrote it, with a control added by hand as its manual said.
RELEASED_CONFIG = """
context.modules = [
  { name = libpipewire-module-filter-chain
    flags = [ nofail ] # PipeWire must still start if Kalm is ever uninstalled
    args = {
      node.description = "Kalm microphone"
      audio.position = [ MONO ]
      filter.graph = {
        nodes = [
          { type = ladspa
            name = kalm
            plugin = "HOME/.ladspa/kalm.so"
            label = kalm_mono
            # Any control can be set here, by its LADSPA name.
            control = { "Reduction (dB)" = 25
              # "Listen to noise" = 1
              Estimator: 0,
            }
          }
        ]
      }
      capture.props = {
        node.name = "kalm_capture"
        node.passive = true
        target.object = interface
      }
      playback.props = {
        node.name = "kalm_microphone"
        media.class = Audio/Source
      }
    }
  }
]
"""


def prepare(box, **other_channels):
    """The default stand-in is the mono "microphone". Keywords name others, and their channels."""
    require("pipewire", "pw-cli", "pw-dump", "pw-jack", "pw-link", "pw-record", "wireplumber")
    stand_ins = "".join(
        STAND_IN.format(name=name, channels=channels, priority=2000 - index)
        for index, (name, channels) in enumerate({"microphone": "MONO", **other_channels}.items())
    )
    box.write(
        ".config/pipewire/pipewire.conf.d/test.conf",
        PIPEWIRE_TEST_CONFIG.format(stand_ins=stand_ins),
    )
    is_lua = Path("/usr/share/wireplumber/main.lua.d").exists()
    for name, text in (WIREPLUMBER_4_CONFIGS if is_lua else WIREPLUMBER_5_CONFIGS).items():
        box.write(f".config/wireplumber/{name}", text)
    box.env["PIPEWIRE_QUANTUM"] = f"{PERIOD_FRAMES}/{RATE_HZ}"
    box.install_for_user()
    box.env["PATH"] = f"{box.home}/.local/bin{os.pathsep}{box.env['PATH']}"
    box.callback(box.attempt, "kalm-microphone", "off")


def has_microphone(box, name):
    return re.search(f"^{name}:capture", box.attempt("pw-link", "--output").stdout, re.M)


def start_pipewire(box):
    if (box.home / CONFIG).exists():
        box.start("pipewire")  # which loads Kalm, so a failure may be Kalm's
    else:
        box.start_server(lambda: box.attempt("pw-cli", "info", 0).returncode == 0, "pipewire")
    box.wait_for("PipeWire", lambda: box.attempt("pw-cli", "info", 0).returncode == 0)
    box.start("wireplumber")
    box.wait_for("the microphone", lambda: has_microphone(box, "microphone"))


def stop_pipewire(box):
    while box.servers:
        server = box.servers.pop()
        server.terminate()
        server.wait()


def wait_for_kalm(box):
    box.wait_for("Kalm to be on", lambda: box.attempt("kalm-microphone", "status").returncode == 0)


def restart_pipewire(box):
    stop_pipewire(box)
    start_pipewire(box)
    wait_for_kalm(box)


def objects(box, kind):
    """pw-dump prints a list for whatever goes while it runs, even ahead of the main list."""
    lists = json.loads("[" + re.sub(r"^\]\s*\[", "],[", box.run("pw-dump"), flags=re.M) + "]")
    latest = {each["id"]: each for listed in lists for each in listed}
    return [each for each in latest.values() if each.get("type") == f"PipeWire:Interface:{kind}"]


def nodes(box, name):
    return [each for each in objects(box, "Node") if each["info"]["props"]["node.name"] == name]


def links_into(box, name):
    """The serial number of each link, which a link made anew does not share, and its source."""
    names = {node["id"]: node["info"]["props"]["node.name"] for node in objects(box, "Node")}
    return {
        link["info"]["props"]["object.serial"]: names.get(link["info"]["output-node-id"])
        for link in objects(box, "Link")
        if names.get(link["info"]["input-node-id"]) == name
    }


def check_running(box, source, controls):
    (node,) = nodes(box, "kalm_capture")
    words = [word for props in node["info"]["params"]["Props"] for word in props.get("params", ())]
    running = dict(zip(words[::2], words[1::2], strict=True))
    assert {name: running[f"kalm:{name}"] for name in controls} == controls, running
    assert set(links_into(box, "kalm_capture").values()) == {source}


def check_cleans(box, most_delay_frames, play_port="microphone:input_MONO"):
    speech = NoisySpeech()
    ports = (play_port, "Kalm microphone:capture_MONO")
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
    on, status, off, on_with_options = printed_commands("hosts.md", "On a call")
    assert "cleans microphone" in box.shell(on)
    check_cleans(box, MAX_LATENCY_FRAMES)
    box.shell(off)
    assert not has_microphone(box, "kalm_microphone")

    box.shell(on_with_options)
    restart_pipewire(box)
    assert "Reduction (dB): 20" in box.shell(status)
    check_cleans(box, RATE_HZ // 100)
    assert len(nodes(box, "kalm_microphone")) == 1
    box.shell(off)
    assert not has_microphone(box, "kalm_microphone")
    assert has_microphone(box, "microphone")
    assert not (box.home / CONFIG).exists()


def start_call(box):
    """Returns the links of a program that records Kalm."""
    name = "{ node.name = call }"
    box.start("pw-record", "--target", "kalm_microphone", "--channels", "1", "-P", name, "call.wav")
    links = box.wait_for("the call", lambda: links_into(box, "call"))
    assert set(links.values()) == {"kalm_microphone"}, links
    return links


@real_time
def pipewire_call(box):
    """No `on`, good or bad, moves a listener or changes a setting that it does not name."""
    prepare(box, interface="FL FR")
    start_pipewire(box)
    box.run("kalm-microphone", "on", "--set", "noise_type=fan")
    controls = {"Noise type": 2}
    box.run("kalm-microphone", "on", "--set", "tuning=37.5")  # while nothing listens
    controls["Gain tuning (%)"] = 37.5
    links = start_call(box)
    changes = (
        ("", "microphone", {}),
        ("--reduction 20", "microphone", {"Reduction (dB)": 20}),
        ("--from interface --set=estimator=look-ahead", "interface", {"Estimator": 2}),
        ("--low-latency --set reduction=45", "interface", {"Low latency": 1, "Reduction (dB)": 45}),
    )
    for options, source, changed in changes:
        box.run("kalm-microphone", "on", *options.split())
        controls |= changed
        check_running(box, source, controls)
        assert links_into(box, "call") == links
    check_cleans(box, RATE_HZ // 100, "interface:input_FL")

    stored = (box.home / CONFIG).read_text()
    broken = box.write("broken/kalm.so", "not a plugin")
    check_complains(box, f"could not load {broken}", "on", LADSPA_PATH=broken.parent)
    for options, complaint in (
        ("--from another", "There are:\ninterface\nmicrophone"),
        ("--from kalm_microphone", "no microphone is called"),
        ("--set reduction=1000", "it takes 0 to "),
        ("--set 'tuning=1 } }'", "tuning cannot be"),
        ("--set noise_type=dog", "Mains hum (3)"),
        ("--set dereverb=50", "those are reduction, tuning"),
        ("--set", "takes SYMBOL=VALUE"),
    ):
        check_complains(box, complaint, "on", "--reduction", "3", *shlex.split(options))
    assert [path.name for path in (box.home / CONFIG).parent.glob("kalm*")] == [Path(CONFIG).name]
    assert (box.home / CONFIG).read_text() == stored
    check_running(box, "interface", controls)
    assert links_into(box, "call") == links

    # Now the filter is one that PipeWire loaded itself.
    restart_pipewire(box)
    links = start_call(box)
    check_running(box, "interface", controls)
    box.run("kalm-microphone", "on", "--set", "low_latency=off", "--from", "default")
    box.wait_for("the default", lambda: "microphone" in links_into(box, "kalm_capture").values())
    check_running(box, "microphone", controls | {"Low latency": 0})
    assert links_into(box, "call") == links
    restart_pipewire(box)
    check_running(box, "microphone", controls | {"Low latency": 0})


@real_time
def pipewire_interfaces(box):
    """A voice on either of two inputs keeps its level, whatever the inputs are called."""
    prepare(box, interface="FL FR", pro="AUX0 AUX1")
    start_pipewire(box)
    for name, channel in (("interface", "FL"), ("pro", "AUX1")):
        said = box.run("kalm-microphone", "on", "--from", name)
        assert said == f"Kalm microphone is on, and cleans {name}.\n", said
        check_cleans(box, MAX_LATENCY_FRAMES, f"{name}:input_{channel}")


def mixer(box):
    require("applyplugin")
    voice = NoisySpeech().clean[0]
    hiss = np.random.default_rng(2).normal(scale=1e-3, size=len(voice))
    half = np.arange(len(voice)) < len(voice) // 2
    cases = {
        "first input": (voice, hiss),
        "second input, beside an offset": (hiss + 0.05, voice),
        "both inputs": (voice, voice),
        "one after the other": (voice * half, voice * ~half),
    }
    for case, inputs in cases.items():
        soundfile.write(box.home / "in.wav", np.transpose(inputs), RATE_HZ, subtype="PCM_16")
        box.run("applyplugin", "in.wav", "out.wav", box.build / "lib/kalm/mixer.so", "kalm_mixer")
        mixed = read(box.home / "out.wav")[0]
        gain_db = level_db(mixed @ voice / (voice @ voice))
        print(f"{case}: {gain_db:+.2f} dB")
        assert abs(gain_db) <= 0.5


@real_time
def pipewire_upgrade(box):
    """The settings of 1.0.0 are kept, and its running filter takes new ones."""
    prepare(box, interface="FL FR")
    box.write(CONFIG, RELEASED_CONFIG.replace("HOME", str(box.home)))
    start_pipewire(box)
    wait_for_kalm(box)
    box.run("kalm-microphone", "on", "--low-latency")
    controls = {"Reduction (dB)": 25, "Estimator": 0, "Listen to noise": 0, "Low latency": 1}
    check_running(box, "interface", controls)
    restart_pipewire(box)
    check_running(box, "interface", controls)


@real_time
def pipewire_strict_paths(box):
    """With the loader of PipeWire 1.6.3 to 1.6.5, which a preloaded library imitates."""
    prepare(box)
    box.env["LD_PRELOAD"] = str(box.build / "tests/hosts/libstrict_loader.so")
    start_pipewire(box)
    box.run("kalm-microphone", "on", "--reduction", "20")
    restart_pipewire(box)
    assert "kalm_microphone" not in str([each["info"] for each in objects(box, "Module")])
    check_running(box, "microphone", {"Reduction (dB)": 20})
    box.run("kalm-microphone", "off")
    assert not nodes(box, "kalm_microphone")


@real_time
def pipewire_silent(box):
    """A PipeWire that never answers holds up no command for good."""
    prepare(box)
    start_pipewire(box)
    box.run("kalm-microphone", "on")
    server = box.servers[0]
    server.send_signal(signal.SIGSTOP)
    try:
        check_complains(box, "PipeWire does not answer", "resume")
        check_complains(box, "will be off once it is restarted", "off")
    finally:
        server.send_signal(signal.SIGCONT)
    assert not (box.home / CONFIG).exists()
    assert box.run("kalm-microphone", "off") == "Kalm microphone is off.\n"


@real_time
def pipewire_faults(box):
    prepare(box)
    check_complains(box, "PipeWire is not running", "on")
    start_pipewire(box)
    check_complains(box, "is off", "status")
    check_complains(box, "needs a number", "on", "--reduction", "lots")
    check_complains(box, "There are:\nmicrophone", "on", "--from", "another")
    broken = box.write("broken/kalm.so", "not a plugin")
    check_complains(box, f"could not load {broken}", "on", LADSPA_PATH=broken.parent)
    box.write(".local/lib/kalm/mixer.so", "not a plugin")
    check_complains(box, "PipeWire could not load Kalm", "on")
    assert not list((box.home / CONFIG).parent.glob("kalm*"))
    shutil.copy(box.build / "lib/kalm/mixer.so", box.home / ".local/lib/kalm")

    box.run("kalm-microphone", "on")
    box.run("pw-cli", "destroy", nodes(box, "microphone")[0]["id"])
    check_complains(box, "has no microphone", "status")
    stop_pipewire(box)
    (box.home / ".ladspa/kalm.so").unlink()
    start_pipewire(box)
    check_complains(box, "kalm.so is gone", "status")
    check_complains(box, "cannot find Kalm's LADSPA plugin", "on")
