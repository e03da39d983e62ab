"""How CMake sets up a build on other systems than this one. Nothing is compiled."""

import re
from pathlib import Path

from installs import folders_of
from sandbox import ROOT, require, skip


def configure(box, *options):
    """Returns what the build would name in its last lines."""
    box.run("cmake", "-S", ROOT, "-B", "build", "-DBUILD_TESTING=OFF", *options)
    return (box.home / "build/left-out.txt").read_text()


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
    assert "Left out the editor: cairo" in configure(box, f"-DPKG_CONFIG_EXECUTABLE={pkg_config}")
    commands = (box.home / "build/compile_commands.json").read_text()
    for source in ("lv2/lv2.c", "lv2/inline_display.c", "ladspa/ladspa.c", "render/cli/main.c"):
        assert source in commands, f"{source} would not be built"
    for word in ("plugin/editor/", "KALM_EDITOR_BINARY_NAME", "include/cairo"):
        assert word not in commands, f"the build still names {word}"


def without_vst(box):
    """A DPF that is absent, as on Ubuntu 22.04, or that our patches do not fit, is named."""
    require("patch")
    box.write("dpf/distrho/DistrhoPluginMain.cpp", "")
    for name in ("VST3", "VST2"):
        box.write(f"dpf/distrho/src/DistrhoPlugin{name}.cpp", "")
    for folder, reason in ((box.home / "dpf", "does not fit"), ("", "DPF was not found")):
        said = configure(box, f"-DKALM_DPF_DIR={folder}")
        assert re.search(f"^Left out VST3 and VST2: .*{reason}", said, re.M), said
        assert re.search("^Left out the editor: .*^Left out CLAP: ", said, re.M | re.S), said
        commands = (box.home / "build/compile_commands.json").read_text()
        for source in ("lv2/lv2.c", "ladspa/ladspa.c", "render/cli/main.c"):
            assert source in commands, f"{source} would not be built"
        assert "plugin/vst/" not in commands


def last_lines(box):
    """A build ends by naming what it left out, and stops doing so once that is cured."""
    box.write("part/slow.cmake", "execute_process(COMMAND sleep 0.3)\nmessage(STATUS slow)")
    box.write("part/CMakeLists.txt", "add_custom_target(slow ALL cmake -P ../../part/slow.cmake)")
    box.write(
        "CMakeLists.txt",
        f"""
        cmake_minimum_required(VERSION 3.18)
        project(example NONE)
        include("{ROOT}/cmake/LeftOut.cmake")
        if(NOT CURED)
          kalm_leave_out("a part" "it lacks this; and that" "Install them")
        endif()
        add_subdirectory(part)
        kalm_report_left_out()
        """,
    )
    box.run("cmake", "-B", "build")
    said = box.run("cmake", "--build", "build", "--parallel", "2")
    notice = "Left out a part: it lacks this; and that. Install them."
    assert said.index(notice) > said.index("-- slow"), said
    box.run("cmake", "-B", "build", "-DCURED=ON")
    assert "Left out" not in box.run("cmake", "--build", "build")
