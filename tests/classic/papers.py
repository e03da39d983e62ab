"""The study of the papers runs, and the methods reach their floors."""

import importlib.util
import os
import re
import sys
from pathlib import Path

from sandbox import ROOT, skip

DATA = Path(os.environ.get("KALM_DATA_DIR", ROOT.parent / "shared" / "data"))

for package in ("pesq", "pystoi", "soxr"):
    if not importlib.util.find_spec(package):
        skip(f"the Python package {package}")
if not (DATA / "noizeus").is_dir():
    skip(f"the corpora in {DATA}")


def command(box, parts, every, data=DATA):
    words = ("--parts", parts, "--every", every, "--data", data, "--build", box.build)
    return sys.executable, "-B", "-m", "bench.papers", *words


def rows(output, name):
    """The numbers in each row that has this name."""
    found = re.findall(rf"^\| {re.escape(name)} \|(.*)$", output, re.MULTILINE)
    return [[float(number) for number in re.findall(r"-?[\d.]+", row)] for row in found]


def floors(box):
    """The command fails by itself when a floor is missed."""
    output = box.run(*command(box, "floors,wu-chen", 5), cwd=ROOT, timeout_s=600)
    print(output)
    assert output.count("dB gained in white noise at 5 dB") == 7
    for name in ("1 band", "2 bands", "4 bands", "8 bands"):
        table_iv = rows(output, name)[0]
        for ours, published in zip(table_iv[::2], table_iv[1::2], strict=True):
            assert abs(ours - published) < 0.6


def study(box):
    parts = "roy-paliwal,thesis,doblinger,kim-kwon,speed"
    output = box.run(*command(box, parts, 30), cwd=ROOT, timeout_s=600)
    print(output)
    assert "nan" not in output
    roy_paliwal, thesis = rows(output, "5 dB")
    noisy_pesq, plain_pesq, proposed_pesq, _ = roy_paliwal[::3]
    assert noisy_pesq < plain_pesq < proposed_pesq
    noisy_snr_db, *enhanced_snrs_db = thesis[1::4]
    assert noisy_snr_db == 5 < min(enhanced_snrs_db)
    assert rows(output, "Levinson, lag 30")[0][0] > rows(output, "Levinson, lag 0")[0][0] > 3
    assert min(rows(output, "Without (deadbeat)")[0]) > 100

    failed = box.attempt(*command(box, "floors", 30, box.home), cwd=ROOT)
    assert failed.returncode == 1
    assert "is missing" in failed.stderr
