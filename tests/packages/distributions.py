"""What the README's scripts do on other systems, whose programs are stood in for."""

import shutil

from sandbox import ROOT

NOTICE = "Left out a part: it cannot be built. Do this."
STAND_INS = {
    "sudo": 'exec "$@"',
    "cmake": f'mkdir -p "$KALM_BUILD_DIR"; echo "{NOTICE}" >"$KALM_BUILD_DIR/left-out.txt"',
    "ctest": "echo a test failed >&2; exit 8",
}
# ~/lists holds the state of apt's lists, ~/installed what it installed, and ~/calls each call.
APT_STAND_INS = {
    "dpkg-query": 'grep -qsx -- "$4" ~/installed && printf installed',
    "apt-cache": '[[ -f ~/lists && $2 != "$UNOFFERED" ]] && echo "  Candidate: 1.0"',
    "apt-get": """
        case " $* " in
        *" indextargets "*) cat ~/lists 2>/dev/null ;;
        *" update "*) echo update | tee -a ~/calls >~/lists ;;
        *" $UNOFFERED "*) echo "E: Unable to locate package $UNOFFERED" >&2; exit 100 ;;
        *) echo install >>~/calls; printf '%s\\n' "$@" >>~/installed ;;
        esac
    """,
}


def imitate(box, stand_ins):
    """Leaves only these on the path, and the commonest tools."""
    for name, body in stand_ins.items():
        box.write(f"bin/{name}", f"#!/usr/bin/env bash\n{body}\n").chmod(0o755)
    for name in ("bash", "cat", "dirname", "env", "grep", "mkdir", "sed", "tail", "tee"):
        (box.home / "bin" / name).symlink_to(shutil.which(name))
    box.env |= {
        "PATH": str(box.home / "bin"),
        "KALM_BUILD_DIR": str(box.home / "build"),
        "KALM_JOBS": "1",
        "UNOFFERED": "nothing",
    }


def check_reaches_tests(box):
    result = box.attempt(ROOT / "scripts/test")
    assert result.returncode == 8, result.stderr
    assert result.stderr.endswith(f"a test failed\nkalm: {NOTICE}\n"), result.stderr
    return result.stderr


def apt_without_dpf(box):
    """As on Ubuntu 22.04. A second run has nothing to install, and so needs no password."""
    imitate(box, STAND_INS | APT_STAND_INS)
    box.env["UNOFFERED"] = "dpf-source"
    check_reaches_tests(box)
    installed = (box.home / "installed").read_text().split()
    assert {"libfftw3-dev", "libx11-dev", "ffmpeg", "sox"} <= set(installed), installed
    assert (box.home / "calls").read_text().count("update") == 1

    (box.home / "calls").unlink()
    check_reaches_tests(box)
    box.write("build/bin/kalm-render", '#!/usr/bin/env bash\necho "cleaned $*"').chmod(0o755)
    result = box.attempt(ROOT / "scripts/denoise", "noisy.wav", "clean.wav")
    assert (result.returncode, result.stdout) == (0, "cleaned noisy.wav clean.wav\n"), result
    assert result.stderr.endswith(f"{NOTICE}\n"), result.stderr
    assert not (box.home / "calls").exists()


def apt_without_lists(box):
    """As in a container that has the required packages, and has deleted apt's lists."""
    imitate(box, STAND_INS | APT_STAND_INS)
    box.env["UNOFFERED"] = "dpf-source"
    check_reaches_tests(box)
    (box.home / "lists").unlink()
    box.env["UNOFFERED"] = "nothing"
    check_reaches_tests(box)
    assert "dpf-source" in (box.home / "installed").read_text().split()


def without_apt(box):
    compilers = dict.fromkeys(("cc", "c++", "make", "patch"), "exit 0")
    imitate(box, STAND_INS | compilers | {"pkg-config": '[[ " $LACKING " != *" $2 "* ]]'})
    for script in ("test", "denoise"):
        result = box.attempt(ROOT / "scripts" / script, LACKING="fftw3f sndfile")
        assert result.returncode == 1, result.stderr
        assert "dnf install fftw-devel libsndfile-devel" in result.stderr, result.stderr
        assert "pacman -S --needed fftw libsndfile" in result.stderr, result.stderr

    box.env["LACKING"] = "cairo"
    said = check_reaches_tests(box)
    assert "dnf install cairo-devel\n" in said, said
    assert "ffmpeg-free sox" in said, said
