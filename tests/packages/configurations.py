"""How CMake sets up a build on other systems than this one. Nothing is compiled."""

from pathlib import Path

from installs import folders_of
from sandbox import ROOT, skip


def configure(box, *options):
    return box.run("cmake", "-S", ROOT, "-B", "build", "-DBUILD_TESTING=OFF", *options)


def folders(box):
    """The library goes where the system keeps libraries, and plugins where its hosts search."""
    if not Path("/etc/debian_version").exists():
        skip("Debian, whose folders this test knows")
    multiarch = box.run("cc", "-print-multiarch").strip()
    cases = (
        (["-DCMAKE_INSTALL_PREFIX=/usr"], f"lib/{multiarch}", "lib"),
        (["-DCMAKE_INSTALL_PREFIX=/usr/local"], "lib", "lib"),
        (["-DCMAKE_INSTALL_LIBDIR=lib64"], "lib64", "lib64"),
    )
    for options, lib, plugins in cases:
        configure(box, "-U", "*_INSTALL_LIBDIR", "-U", "KALM_L*_DIR", *options)
        wanted = {"lib": lib, "lv2": f"{plugins}/lv2", "ladspa": f"{plugins}/ladspa"}
        assert folders_of(box.home / "build") == wanted, folders_of(box.home / "build")


def without_editor(box):
    """A system without cairo and Xlib gets everything else."""
    hidden = "case $* in *cairo* | *x11*) exit 1 ;; esac"
    pkg_config = box.write("pkg-config", f'#!/bin/sh\n{hidden}\nexec pkg-config "$@"\n')
    pkg_config.chmod(0o755)
    assert "Leaving out the editor" in configure(box, f"-DPKG_CONFIG_EXECUTABLE={pkg_config}")
    commands = (box.home / "build/compile_commands.json").read_text()
    for source in ("lv2/lv2.c", "lv2/inline_display.c", "ladspa/ladspa.c", "test-host/main.c"):
        assert source in commands, f"{source} would not be built"
    for word in ("plugin/editor/", "KALM_EDITOR_BINARY_NAME", "include/cairo"):
        assert word not in commands, f"the build still names {word}"
