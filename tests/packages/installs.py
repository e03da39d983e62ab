"""Installs the build into scratch folders, and uses it from there."""

import re
import shutil

import numpy as np

from sandbox import ROOT, printed_commands, require
from speech import NoisySpeech, check_command_cleans

PROMISED_FILES = (
    "bin/kalm-microphone",
    "bin/kalm-render",
    "include/kalm.h",
    "{lib}/cmake/kalm/kalm-config.cmake",
    "{lib}/libkalm.so",
    "{lib}/libkalm.so.1",
    "{lib}/pkgconfig/kalm.pc",
    "{ladspa}/kalm.so",
    "{lv2}/kalm.lv2/kalm.so",
    "{lv2}/kalm.lv2/manifest.ttl",
    "{lv2}/../kalm/mixer.so",
    "{lv2}/../kalm/read-controls",
    "share/doc/kalm/CHANGELOG.md",
    "share/doc/kalm/copyright",
    "share/kalm/denoise.c",
    "share/kalm/kalm-microphone.conf",
)


def folders_of(build):
    """Where a build installs its library and plugins, below the prefix."""
    text = (build / "cmake_install.cmake").read_text()
    for plugin in ("lv2", "ladspa"):
        text += (build / f"plugin/{plugin}/cmake_install.cmake").read_text()
    endings = {
        "lib": r"/pkgconfig\"",
        "lv2": r"/kalm\.lv2/kalm\.so",
        "ladspa": r"(?<=ladspa)/kalm\.so",
    }
    return {name: re.search(rf"PREFIX}}/([^\"]+?){end}", text)[1] for name, end in endings.items()}


def check_renderer(box, *renderer):
    """A preset, so that those must be found as well as the plugin."""
    check_command_cleans(box, *renderer, "--preset", "hiss", "noisy.wav", "clean.wav")


def check_notices(box, folder):
    holders = {"FFTW.txt": "Matteo Frigo", "training-data.md": "CC BY"}
    if any(box.build.glob("lib/clap/*")):
        holders["CLAP.txt"] = "Alexandre Bique"
    if any(box.build.glob("lib/vst/*")):
        holders |= {"DPF.txt": "Filipe Coelho", "vst2sdk.txt": "Xaymar"}
    if (box.build / "lib/lv2/kalm.lv2/kalm_editor.so").exists():
        holders["pugl.txt"] = "David Robillard"
    for name, holder in holders.items():
        assert holder in (folder / "share/doc/kalm" / name).read_text(), f"{name} lacks {holder}"


def check_installation(box, folder):
    names = PROMISED_FILES
    if (box.build / "lib/lv2/kalm.lv2/kalm_editor.so").exists():
        names += ("{lv2}/kalm.lv2/kalm_editor.so",)
    for pattern in ("vst3/*/*/*/*", "clap/*", "vst/*"):
        for built in (box.build / "lib").glob(pattern):
            names += (f"{{lv2}}/../{built.relative_to(box.build / 'lib')}",)
    for name in names:
        assert (folder / name.format(**folders_of(box.build))).exists(), f"{name} is not installed"
    check_notices(box, folder)
    check_renderer(box, folder / "bin/kalm-render")


def install(box, folder, **env):
    box.run("cmake", "--install", box.build, "--prefix", folder, **env)


def make_package(box, generator, pattern):
    box.run("cpack", "--config", box.build / "CPackConfig.cmake", "-G", generator, "-B", box.home)
    (package,) = box.home.glob(pattern)
    return package


def prefix(box):
    folder = box.home / "a prefix"
    install(box, folder)
    check_installation(box, folder)
    built, installed = (
        sorted(path.name for path in (lv2 / "kalm.lv2").iterdir())
        for lv2 in (box.build / "lib/lv2", folder / folders_of(box.build)["lv2"])
    )
    assert installed == built, f"the bundle holds {installed} instead of {built}"


def destdir(box):
    stage, folder = box.home / "stage", box.home / "prefix"
    install(box, folder, DESTDIR=stage)
    assert not folder.exists(), "something was installed outside DESTDIR"
    staged = stage / folder.relative_to("/")
    for path in stage.rglob("*"):
        if path.is_file():
            assert staged in path.parents, f"{path} is outside the prefix"
            assert bytes(stage) not in path.read_bytes(), f"{path} names DESTDIR"
    check_installation(box, staged)


def tarball(box):
    box.run("tar", "xf", make_package(box, "TGZ", "kalm-*.tar.gz"))
    (folder,) = (path for path in box.home.glob("kalm-*") if path.is_dir())
    check_installation(box, folder)


def check_uninstalling(box):
    for line in printed_commands("install.md", "Uninstall"):
        box.shell(line)
    left = [path for path in box.home.glob(".*/**/*") if "kalm" in path.name]
    assert not left, f"uninstalling left {left}"


def user(box):
    box.install_for_user()
    for built in (box.build / "lib/lv2/kalm.lv2").iterdir():
        assert (box.home / ".lv2/kalm.lv2" / built.name).exists(), f"{built.name} is missing"
    for built in (box.build / "lib").glob("*/kalm-*"):
        assert (box.home / f".{built.parent.name}" / built.name).exists(), f"{built} is missing"
    check_renderer(box, box.home / ".local/bin/kalm-render")
    check_uninstalling(box)


def deb(box):
    require("dpkg-deb", "dpkg-shlibdeps", "file")
    package = make_package(box, "DEB", "kalm_*.deb")
    depends = box.run("dpkg-deb", "--field", package, "Depends")
    for needed in ("libc6", "liblilv-0-0", "libsndfile1"):
        assert needed in depends, f"{needed} is not in: {depends}"
    assert "-dev" not in depends, depends
    box.run("dpkg-deb", "--extract", package, "root")
    check_installation(box, box.home / "root/usr")


def check_exports(box, folder, lib):
    declared = re.findall(
        r"^KALM_API [^(;]*?(\w+)\(", (folder / "include/kalm.h").read_text(), re.M
    )
    symbols = box.run("nm", "--dynamic", "--defined-only", lib / "libkalm.so")
    exported = [line.split()[-1] for line in symbols.splitlines()]
    assert "kalm_process" in declared
    assert set(exported) == set(declared), set(exported) ^ set(declared)


def check_example(box, program):
    speech = NoisySpeech()
    speech.noisy.astype(np.float32).tofile(box.home / "noisy.f32")
    said = box.shell(f"{program} 2>&1 <noisy.f32 >clean.f32")
    latency = int(re.search(r"latency: (\d+)", said)[1])
    speech.check_cleaned(np.fromfile(box.home / "clean.f32", np.float32)[None], latency)


def library(box):
    """Builds the example in both ways that docs/library.md gives, after moving the prefix."""
    install(box, box.home / "elsewhere")
    folder = (box.home / "elsewhere").rename(box.home / "prefix")
    lib = folder / folders_of(box.build)["lib"]
    check_exports(box, folder, lib)
    shutil.copy(folder / "share/kalm/denoise.c", box.home)
    box.env["PKG_CONFIG_PATH"] = str(lib / "pkgconfig")
    box.env["CMAKE_PREFIX_PATH"] = str(folder)

    for line in printed_commands("library.md", "With pkg-config"):
        box.shell(line)
    check_example(box, f"LD_LIBRARY_PATH={lib} ./denoise")

    page = (ROOT / "docs/library.md").read_text()
    box.write("CMakeLists.txt", re.search(r"```cmake\n(.*?)```", page, re.S)[1])
    for line in printed_commands("library.md", "With CMake"):
        box.shell(line)
    check_example(box, "build/denoise")
