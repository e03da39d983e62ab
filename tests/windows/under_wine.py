"""The Windows build: what its zip holds, and how it sounds and looks under wine."""

import json
import os
import re
import shutil
import statistics
import sys
import zipfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "vst"))

import numpy as np
from editors import Desktop, EditorWindow, work_editor
from playing import play

from sandbox import ROOT, require, skip
from speech import RATE_HZ, NoisySpeech, level_db

WINDOWS_OWN = {"advapi32", "gdi32", "kernel32", "msimg32", "msvcrt", "user32"}
ENTRY_POINTS = {
    "VST3/kalm-{0}.vst3/Contents/x86_64-win/kalm-{0}.vst3": {
        "GetPluginFactory",
        "InitDll",
        "ExitDll",
    },
    "VST2/kalm-{0}.dll": {"VSTPluginMain"},
    "CLAP/kalm-{0}.clap": {"clap_entry"},
    "LV2/kalm.lv2/kalm.dll": {"lv2_descriptor"},
}
OTHER_FILES = (
    "README.txt",
    *(f"LV2/kalm.lv2/{name}.ttl" for name in ("manifest", "kalm", "presets")),
    *(f"library/{name}" for name in ("kalm.def", "libkalm.dll.a")),
    *(
        f"licences/{name}.txt"
        for name in ("Kalm", "FFTW", "CLAP", "DPF", "cairo", "pixman", "pugl")
    ),
    "licences/training-data.md",
)


def linux_build():
    return Path(os.environ.get("KALM_LINUX_BUILD_DIR") or skip("KALM_LINUX_BUILD_DIR"))


def use_wine(box, prefix):
    require("wine")
    box.env |= {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
    }
    # The server's socket is in there.
    del box.env["TMPDIR"], box.env["XDG_RUNTIME_DIR"]
    box.env |= {
        name: os.environ[name] for name in ("TMPDIR", "XDG_RUNTIME_DIR") if name in os.environ
    }


def check_binary(box, path, entry_points):
    headers = box.run("x86_64-w64-mingw32-objdump", "-p", path)
    needed = {name.lower() for name in re.findall(r"DLL Name: (\S+)\.dll", headers)}
    assert "kernel32" in needed
    assert needed <= WINDOWS_OWN, f"{path} needs {needed - WINDOWS_OWN}"
    names = headers.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    exported = set(re.findall(r"\] (\w+)$", names, re.M))
    assert exported - {"DllMain"} == entry_points, exported ^ entry_points


def check_no_aligned_moves(box, path):
    """Whichever branch a kernel takes, no AVX instruction may demand an aligned address."""
    code = box.run("x86_64-w64-mingw32-objdump", "-d", "--no-show-raw-insn", path)
    assert "vfmadd" in code, "there is no AVX2 code"
    moves = re.findall(r"vmov(?:ap[sd]|dqa) +(?:.*\(.*%ymm|%ymm.*\().*", code)
    assert not moves, moves[:5]


def check_source(box, folder):
    (archive,) = folder.glob("kalm-*-source.tar.gz")
    told = (folder / "SOURCE.txt").read_text()
    for name in (archive.name, "fftw3_3.", "cairo_1.", "pixman_0."):
        assert name in told, f"SOURCE.txt does not name {name}"
    packed = {line.partition("/")[2] for line in box.run("tar", "tf", archive).splitlines()}
    compiled = json.loads((box.build / "compile_commands.json").read_text())
    paths = [Path(entry["file"]) for entry in compiled]
    ours = {
        str(path.relative_to(ROOT))
        for path in paths
        if ROOT in path.parents and box.build not in path.parents
    }
    assert "dsp/kalm.c" in ours
    assert ours | {"scripts/windows-zip"} <= packed, ours - packed


def contents(box):
    (archive,) = box.build.glob("kalm-*-windows.zip")
    with zipfile.ZipFile(archive) as files:
        files.extractall(box.home)
    folder = box.home / archive.stem
    for name in OTHER_FILES:
        assert (folder / name).stat().st_size > 0, name
    check_source(box, folder)
    assert "<kalm.dll>" in (folder / "LV2/kalm.lv2/manifest.ttl").read_text()
    for pattern, entry_points in ENTRY_POINTS.items():
        for layout in ("mono", "stereo"):
            check_binary(box, folder / pattern.format(layout), entry_points)
    header = (folder / "library/kalm.h").read_text()
    declared = set(re.findall(r"^KALM_API [^(;]*?(\w+)\(", header, re.M))
    check_binary(box, folder / "library/libkalm.dll", declared)
    check_no_aligned_moves(box, folder / "library/libkalm.dll")


def players(box):
    use_wine(box, box.build / "wine")
    program = "tests/vst/kalm_play"
    return [linux_build() / program], ["wine", box.build / f"{program}.exe"]


def like_linux(box):
    linux, windows = players(box)
    for channel_count in (1, 2):
        speech = NoisySpeech(channel_count)
        for estimator in (0, 1, 2):
            wanted, latency, _ = play(box, linux, "lv2", speech.noisy, RATE_HZ, estimator)
            for name in ("vst3", "lv2"):
                output, *told = play(box, windows, name, speech.noisy, RATE_HZ, estimator)
                error_db = level_db(output - wanted) - level_db(wanted)
                print(f"{name}, estimator {estimator}: {error_db:.1f} dB from Linux")
                assert error_db <= -80
                assert told[0] == latency
            speech.check_cleaned(output, latency)


def editor(box):
    """The VST2 editor, in a host that makes no idle calls. A wine server knows one display, so
    this starts another, on the same drive."""
    desktop = Desktop(box)
    (box.home / "wine").mkdir()
    for path in (box.build / "wine").iterdir():
        if path.is_dir():
            (box.home / "wine" / path.name).symlink_to(path)
        else:
            shutil.copy(path, box.home / "wine")
    use_wine(box, box.home / "wine")
    box.callback(box.attempt, "wineserver", "--kill")
    box.start("wine", box.build / "tests/vst/kalm_show.exe", "vst2")
    box.build = linux_build()
    work_editor(box, EditorWindow(desktop, "--name", "^player$"))


def speed(box):
    """A measurement, not a test: CPU time under wine over that on Linux, taking turns."""
    linux, windows = players(box)
    speech = np.tile(NoisySpeech().noisy, 16)
    cases = [
        (name, speech, index) for index, name in enumerate(("Statistical", "Learned", "Look-ahead"))
    ]
    for name, samples, estimator in (*cases, ("Learned on denormals", speech * 1e-39, 1)):
        times_s = [
            [
                play(box, command, "vst3", samples, RATE_HZ, estimator)[2]
                for command in (linux, windows)
            ]
            for _ in range(5)
        ]
        ratio = statistics.median(under_wine / native for native, under_wine in times_s)
        print(f"{name}: {ratio:.2f} times Linux's CPU time; seconds: {times_s}")
