"""What the built plugins offer to the dynamic linker, and ask of it."""

import re

from sandbox import require

ENTRY_POINTS = {
    "vst3/*/Contents/*/*.so": {"GetPluginFactory", "ModuleEntry", "ModuleExit"},
    "clap/*.clap": {"clap_entry"},
    "vst/*.so": {"VSTPluginMain"},
}
ALLOWED = r"lib(c|m|dl|pthread|gcc_s|stdc\+\+|cairo|X11|Xext|fftw3f|fftw3f_threads)\.so|ld-linux"


def exports(box):
    require("nm", "objdump")
    for pattern, entry_points in ENTRY_POINTS.items():
        binaries = list((box.build / "lib").glob(pattern))
        assert len(binaries) == 2, f"{pattern} finds {binaries}"
        for binary in binaries:
            symbols = box.run("nm", "--dynamic", "--defined-only", binary).splitlines()
            assert {line.split()[-1] for line in symbols} == entry_points, symbols
            needed = re.findall(r"NEEDED +(\S+)", box.run("objdump", "-p", binary))
            assert needed
            assert all(re.match(ALLOWED, name) for name in needed), needed
