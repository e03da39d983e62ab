"""Ardour, driven through its Lua interpreter on its dummy audio backend."""

import re
import xml.etree.ElementTree as ElementTree
from ctypes.util import find_library
from pathlib import Path

import numpy as np
import soundfile

from sandbox import require, skip
from speech import RATE_HZ, NoisySpeech, check_same, level_db, read

SCRIPT = Path(__file__).with_name("ardour.lua")
# On a busy machine Ardour 7.3 corrupts glibc's heap as it exports, even with no plugin loaded.
ALLOCATOR = find_library("jemalloc") or ""
TICKS_PER_FRAME = 282240000 // RATE_HZ
# The format is Ardour's own "BWAV 32float Export"; its WAV preset would dither to 16 bits.
FLOAT_WAV_PRESET = """<?xml version="1.0" encoding="UTF-8"?>
<ExportPreset id="6b616c6d-0000-4000-8000-000000000001" name="Float WAV">
  <ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
  <ExportFilename>
    <Field name="session" enabled="0"/>
    <Field name="timespan" enabled="1"/>
  </ExportFilename>
</ExportPreset>
"""


def place_clip(session_file, clip, frame_count):
    """Edits the session's XML, since only Ardour's GUI can import a file."""
    tree = ElementTree.parse(session_file)
    session = tree.getroot()
    source_id = int(session.get("id-counter"))
    session.set("id-counter", str(source_id + 2))
    source = {"name": clip.name, "origin": str(clip), "id": str(source_id), "channel": "0"}
    ElementTree.SubElement(session.find("Sources"), "Source", source, type="audio", flags="")
    region = {
        "name": "clip",
        "id": str(source_id + 1),
        "start": "a0",
        "length": f"a{frame_count * TICKS_PER_FRAME}@a0",
        "source-0": str(source_id),
        "master-source-0": str(source_id),
        "channels": "1",
        "fade-in-active": "0",
        "fade-out-active": "0",
    }
    ElementTree.SubElement(session.find("Playlists/Playlist"), "Region", region, type="audio")
    tree.write(session_file)


def run_step(box, step, frame_count=0, plugin_format=""):
    arguments = (step, box.home, frame_count, plugin_format)
    output = box.run("ardour7-lua", SCRIPT, *arguments, LD_PRELOAD=ALLOCATOR)
    assert f"finished {step}" in output, output
    return output


def printed_controls(output):
    return {name: float(value) for name, value in re.findall(r"^control (.+)=(.+)$", output, re.M)}


def make_session(box, speech, plugin_ids):
    """Returns the clip on its track: the speech, then noise far louder than before."""
    scan = run_step(box, "create")
    for plugin_id in plugin_ids:
        assert f"found {plugin_id} Kalm" in scan, scan
    louder = np.random.default_rng(2).integers(-8000, 8000, size=(1, 3 * RATE_HZ)) / 32768
    clip = np.hstack([speech.noisy, speech.noisy[:, : RATE_HZ // 4], louder])
    soundfile.write(box.home / "clip.wav", clip.T, RATE_HZ, subtype="FLOAT")
    place_clip(box.home / "session/session.ardour", box.home / "clip.wav", clip.shape[1])
    return clip


def check_sounds_same(output, reference):
    """Ardour runs the plugin on silence for a varying time before an export, so the analysis
    frames fall elsewhere and the samples are not the same."""
    for start in range(RATE_HZ, reference.shape[1] - RATE_HZ, RATE_HZ):
        second = slice(start, start + RATE_HZ)
        change_db = level_db(output[:, second]) - level_db(reference[:, second])
        assert abs(change_db) <= 1, f"second {start // RATE_HZ} changed by {change_db:.1f} dB"
    error_db = level_db(output - reference) - level_db(reference)
    print(f"the two differ by {error_db:.1f} dB")
    assert error_db <= -20


def check_format(box, plugin_format, plugin_ids):
    box.write(".config/ardour7/export/float.preset", FLOAT_WAV_PRESET)
    speech = NoisySpeech()
    clip = make_session(box, speech, plugin_ids)

    def exported(name):
        return read(box.home / f"{name}.wav")[:1]

    saved = printed_controls(run_step(box, "work", clip.shape[1], plugin_format))
    # Ardour finds a VST2 preset here, but only its GUI's thread would hand that to the plugin.
    if plugin_format != "LXVST":
        assert saved["Noise type"] == 1, "the Hiss preset did not set its noise type"
    # VST2 has no meters.
    meters = () if plugin_format == "LXVST" else ("Profile stored",)
    assert all(saved[name] == 1 for name in meters)
    for name in ("default", "preset", "look_ahead", "profile"):
        speech.check_cleaned(exported(name)[:, : speech.noisy.shape[1]])
    check_same(exported("bypassed"), clip)
    # The tracker follows the louder noise and a held profile does not, so losing one would show.
    tracked_db, held_db = (level_db(exported(name)[:, -RATE_HZ:]) for name in ("preset", "profile"))
    assert held_db >= tracked_db + 6, f"held: {held_db:.1f} dB, tracked: {tracked_db:.1f} dB"

    reopened = printed_controls(run_step(box, "reopen", clip.shape[1]))
    for name in ("Reduction", "Noise type", "Estimator", "Hold profile", *meters):
        assert reopened[name] == saved[name], f"{name} came back as {reopened[name]}"
    check_sounds_same(exported("reopened"), exported("profile"))


def ardour(box):
    require("ardour7-lua")
    box.use_built_plugins()
    check_format(box, "LV2", ("urn:kalm:mono", "urn:kalm:stereo", "urn:kalm:classic"))


def scan(box, scanner, folder):
    """Without its GUI, Ardour knows only the VST plugins that its scanner has been shown."""
    require("ardour7-lua")
    program = next(Path("/usr").glob(f"lib*/ardour7/{scanner}"), None) or skip(scanner)
    box.install_for_user()
    for plugin in (box.home / folder).iterdir():
        box.run(program, plugin, LD_LIBRARY_PATH=program.parent)


def ardour_vst3(box):
    scan(box, "ardour-vst3-scanner", ".vst3")
    check_format(box, "VST3", [f"2046504473616C633{n}6C614B00000000" for n in (1, 2)])


def ardour_vst2(box):
    scan(box, "ardour-vst-scanner", ".vst")
    box.env["LXVST_PATH"] = str(box.home / ".vst")
    check_format(box, "LXVST", [int.from_bytes(name, "big") for name in (b"Kal1", b"Kal2")])
