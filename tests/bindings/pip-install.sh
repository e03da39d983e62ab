#!/usr/bin/env bash
# Installs the last commit with pip, from a git URL and from a wheel that auditwheel has accepted,
# each time into a new environment outside the checkout, and cleans some noise there. Then runs
# the manual's example of many files.
set -euo pipefail
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
url="git+file://$root@$(git -C "$root" rev-parse HEAD)#egg=kalm-denoise"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# A URL that names its commit and its package is built once, and then taken from this cache.
export PIP_CACHE_DIR=$scratch/cache PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1 PIP_NO_COMPILE=0
unset PIP_NO_CACHE_DIR PYTHONPATH

install_and_try() {
    python3 -m venv --without-pip "$1"
    python3 -m pip --python "$1/bin/python" install "$2"
    "$1/bin/python" -I - <<'END'
from importlib import metadata, resources
import kalm, numpy

noise = numpy.random.default_rng(1).normal(0, 0.01, 16000)
assert kalm.denoise(noise, 16000, preset="hiss").std() < 0.001
assert resources.files("kalm").joinpath("py.typed").is_file()
assert {package.name for package in metadata.distributions()} == {"kalm-denoise", "numpy"}
print("kalm-denoise", metadata.version("kalm-denoise"), "works")
END
}

install_and_try from-git "$url"
python3 -m pip wheel --no-deps --wheel-dir built "$url"
python3 -m auditwheel repair --wheel-dir accepted built/*.whl
install_and_try from-wheel accepted/*manylinux*.whl

python3 -m pip --python from-wheel/bin/python install --no-compile dask soundfile
from-wheel/bin/python -I - "$root/docs/python.md" <<'END'
import pathlib, re, sys
import numpy, soundfile

speech, rate = soundfile.read("/usr/share/sounds/alsa/Front_Left.wav")
hiss = numpy.random.default_rng(1).normal(0, 0.01, 3 * rate)
pathlib.Path("noisy").mkdir()
soundfile.write("noisy/hiss.wav", hiss, rate)
soundfile.write("noisy/talk.wav", hiss + numpy.pad(speech, (len(hiss) - len(speech), 0)), rate)
manual = pathlib.Path(sys.argv[1]).read_text()
exec(re.search(r"## Many files.*?```python\n(.*?)```", manual, re.S)[1], {})
assert [path.name for path in pathlib.Path("clean").iterdir()] == ["talk.wav"]
assert soundfile.read("clean/talk.wav")[0][:rate].std() < 0.001
print("the example with Dask works")
END
