"""Checks that .ci/run makes besides the test suite."""

import os
import re
import shutil
import subprocess

from installs import check_installation, check_renderer, check_uninstalling, make_package
from sandbox import ROOT, printed_commands
from speech import NoisySpeech, check_command_cleans, level_db, read

BUILD_PATIENCE_S = 1800
CLASSIC_METHOD_COUNT = 7


def check_hosts_find_plugins(box):
    """With no search path set, as on a user's machine."""
    (line,) = printed_commands("hosts.md", "If a host does not find Kalm")
    listed = box.shell(line).split()
    assert {"urn:kalm:mono", "urn:kalm:stereo", "urn:kalm:classic"} <= set(listed), listed
    line = printed_commands("hosts.md", "ffmpeg with LADSPA")[0]
    check_command_cleans(box, "bash", "-c", line)
    (export,) = printed_commands("hosts.md", "If sox cannot open the plugin")
    check_command_cleans(box, "bash", "-c", f"{export}; {printed_commands('hosts.md', 'sox')[0]}")


def installed_deb(box):
    """Installs the package on this machine, and removes it afterwards."""
    status = box.attempt("dpkg-query", "-W", "-f", "${db:Status-Status}", "kalm").stdout
    assert status != "installed", "kalm is installed already, and this check would remove it"
    package = make_package(box, "DEB", "kalm_*.deb")
    apt_get = ["sudo"] * (os.geteuid() != 0) + ["apt-get", "-y", "-o", "DPkg::Lock::Timeout=200"]
    box.run(*apt_get, "install", "--no-install-recommends", package)
    try:
        check_renderer(box, "kalm-render")
        check_hosts_find_plugins(box)
        assert "kalm-render" in box.run("man", "--where", "kalm-render")
        assert "libkalm.so.1 " in box.run("/sbin/ldconfig", "--print-cache")
    finally:
        box.run(*apt_get, "purge", "kalm")
    assert "urn:kalm" not in box.run("lv2ls")


def check_demo(box, clone):
    report = box.run(clone / "scripts/denoise", timeout_s=BUILD_PATIENCE_S)
    print(report)
    noise_db, speech_db, error_db = map(float, re.findall(r"([-+][\d.]+) dB$", report, re.M))
    assert noise_db <= -12
    assert abs(speech_db) <= 2
    assert error_db <= -3


def ccache_folder():
    return subprocess.check_output(["ccache", "--get-config", "cache_dir"], text=True).strip()


def first_command_on_debian13(box):
    """Its build folder is a clone in the /src of a bare system."""
    clone = box.build
    speech = NoisySpeech()
    speech.write(clone / "noisy.wav")
    enter = ["sudo"] * (os.geteuid() != 0) + [ROOT / ".ci/in-root", clone.parents[1]]
    # Not in the sandbox, which would hide this machine's proxy from apt.
    subprocess.run([*enter, "scripts/denoise", "noisy.wav", "clean.wav"], check=True)
    speech.check_cleaned(read(clone / "clean.wav"))


def fresh_clone(box):
    """Follows the manual in a clone of the last commit, then works without the clone."""
    clone = box.home / "a clone"
    box.run("git", "clone", "--quiet", ROOT.as_uri(), clone)
    jobs = os.environ.get("KALM_JOBS", str(os.cpu_count()))
    box.env |= {"KALM_JOBS": jobs, "CMAKE_BUILD_PARALLEL_LEVEL": jobs}
    # With the options of CI's release build, ccache finds what that has compiled.
    box.env |= {name: os.environ[name] for name in os.environ if re.match("CMAKE_|CCACHE_", name)}
    box.env |= {"CCACHE_BASEDIR": str(clone), "CCACHE_DIR": ccache_folder()}
    box.run("cmake", "-B", "build", "-DKALM_WERROR=ON", cwd=clone)
    check_demo(box, clone)
    check_command_cleans(box, clone / "scripts/denoise", "noisy.wav", "clean.wav")

    # The other stages build the tests and the benchmarks.
    box.run("cmake", "-B", "build", "-DBUILD_TESTING=OFF", cwd=clone)
    for heading in ("Build", "For the current user", "Under a prefix", "Make the packages"):
        for line in printed_commands("install.md", heading):
            box.shell(line, cwd=clone, timeout_s=BUILD_PATIENCE_S)
    for pattern in ("kalm_*.deb", "kalm-*.tar.gz"):
        assert any((clone / "build").glob(pattern)), f"no {pattern} was made"
    shutil.rmtree(clone)

    check_renderer(box, box.home / ".local/bin/kalm-render")
    check_hosts_find_plugins(box)
    check_uninstalling(box)
    check_installation(box, box.home / "opt/kalm")


def old_cpu(box):
    """The release binaries, on an x86-64 CPU that has nothing past SSE3."""
    renderer = ("qemu-x86_64", "-cpu", "qemu64", box.build / "bin/kalm-render")
    for estimator in (0, 1, 2):
        options = ("--set", f"estimator={estimator}")
        check_command_cleans(box, *renderer, *options, "noisy.wav", "clean.wav")

    box.run("sox", "noisy.wav", "-r", "8000", "word.wav", "trim", "1", "1")
    for method in range(CLASSIC_METHOD_COUNT):
        options = ("-f", "--plugin", "urn:kalm:classic", "--set", f"method={method}", "word.wav")
        box.run(*renderer, *options, "old.wav")
        box.run(renderer[-1], *options, "new.wav")
        old, new = (read(box.home / name, 8000) for name in ("old.wav", "new.wav"))
        assert level_db(old - new) < level_db(new) - 20, f"method {method} differs on the old CPU"
