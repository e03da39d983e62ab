"""The benchmarks, on a corpus of two mixtures. No test looks at how long anything takes."""

import importlib.util
import re
import sys
from pathlib import Path

import numpy as np

from sandbox import ROOT, skip

SPEECH = Path("/usr/share/sounds/alsa")
RATE_HZ = 16000

for package in ("pesq", "pystoi", "soxr"):
    if not importlib.util.find_spec(package):
        skip(f"the Python package {package}")
if not (SPEECH / "Front_Center.wav").is_file():
    skip("alsa-utils")
sys.path.insert(0, str(ROOT))

from bench import audio, corpus, engine, metrics, options, peers, systems, timing  # noqa: E402


def mixture(name, seed, rate_hz=RATE_HZ):
    speech = audio.resample(*audio.read(SPEECH / f"{name}.wav"), rate_hz)
    clean = np.pad(speech, (rate_hz // 2, 0))
    return clean, clean + np.random.default_rng(seed).normal(0, np.std(clean) / 4, len(clean))


def make_corpus(box):
    folder = box.home / "corpus"
    (folder / "clean").mkdir(parents=True)
    (folder / "hiss_12dB").mkdir()
    for seed, name in enumerate(("Front_Center", "Rear_Left")):
        for part, signal in zip(("clean", "hiss_12dB"), mixture(name, seed), strict=True):
            audio.write(folder / part / f"{name}.wav", signal, RATE_HZ)
    return folder


def attempt(box, module, *words):
    call = sys.executable, "-B", "-m", f"bench.{module}", *words, "--build", box.build
    return box.attempt(*call, cwd=ROOT, timeout_s=300)


def run(box, module, *words):
    result = attempt(box, module, *words)
    assert result.returncode == 0, result.stderr
    return result.stdout


def figures(output, row):
    """The numbers in the first row that has this name."""
    line = next(line for line in output.splitlines() if line.startswith(f"| {row} |"))
    return [float(text) for text in re.findall(r"[-+]?\d+\.?\d*", line.split("|", 2)[2])]


def other_folders_beside_the_pairs(box):
    folder = make_corpus(box)
    (folder / "hiss_12dB").rename(folder / "noisy")
    (folder / "responses").mkdir()
    audio.write(folder / "responses/hall.wav", np.ones(8), RATE_HZ)
    assert [clip.noisy.stem for clip in corpus.load(folder)] == ["Front_Center", "Rear_Left"]


def measures(_box):
    clean, noisy = mixture("Front_Center", 0)
    assert abs(metrics.pesq_narrow(clean, clean, RATE_HZ) - 4.5) < 0.01
    assert abs(metrics.pesq(clean, clean, RATE_HZ) - 4.64) < 0.01
    assert metrics.stoi(clean, noisy, RATE_HZ) < 0.999 < metrics.stoi(clean, clean, RATE_HZ)
    assert abs(metrics.si_sdr_db(clean, 3 * noisy + 1) - 20 * np.log10(4)) < 0.2
    assert (
        abs(metrics.pause_fall_db(clean, noisy, clean + (noisy - clean) / 10, RATE_HZ) - 20) < 0.1
    )
    assert np.isnan(metrics.pause_fall_db(noisy, noisy, noisy, RATE_HZ))
    assert audio.delay_frames(clean, np.roll(noisy, 37)) == 37


def engines(box):
    """Every engine's output lines up, and the library that is scored sounds as the plugin does."""
    others = peers.installed(("speexdsp", "webrtc", "afftdn"), box.build)
    path = box.home / "noisy.wav"
    for rate_hz in (16000, 48000):
        audio.write(path, mixture("Front_Center", 0, rate_hz)[1], rate_hz)
        noisy = audio.read(path)[0]
        floor = systems.Native(engine.Recipe("floor", box.build, "floor"))
        assert metrics.snr_db(noisy, floor.clean(path)) > 80
        for recipe in others:
            output = systems.Peer(recipe).clean(path)
            assert audio.delay_frames(noisy, output) == 0, (recipe.name, rate_hz)
            assert metrics.snr_db(noisy, output) < 40, recipe.name

    samples = noisy.astype(np.float32)
    for name in options.ESTIMATORS:
        outputs = np.zeros((2, len(samples)), np.float32)
        recipes = options.kalm_recipe(name, box.build), timing.plugin_recipe(name, box.build)
        for recipe, output in zip(recipes, outputs, strict=True):
            assert engine.Engine(recipe, rate_hz).process(samples, output)
        assert outputs.any() and np.array_equal(*outputs), name
    library = systems.Native(options.kalm_recipe("kalm", box.build)).clean(path)
    assert np.array_equal(library, systems.Rendered("urn:kalm:mono", box.build).clean(path))
    untreated = systems.Rendered("urn:kalm:mono", box.build, 0, False, (("reduction", 0),))
    assert metrics.snr_db(noisy, untreated.clean(path)) > 80 > metrics.snr_db(noisy, library)
    if len(others) < 3:
        skip("the peers' libraries")


def quality(box):
    words = make_corpus(box), "--systems", "unprocessed,statistical"
    output = run(box, "quality", *words, "--tables", "scores,ablation")
    before, after = figures(output, "Unprocessed"), figures(output, "Kalm, Statistical")
    assert abs(before[2] - 12) < 0.3, output
    assert after[0] > before[0] + 0.1 and after[2] > before[2] + 2, output
    for change in (
        "no tracking",
        "no pre-whitening",
        "no LPC",
        "no variance recursion",
        "no gain tuning",
    ):
        assert any(figures(output, f"Kalm, Statistical: {change}")), output

    # The cache must not answer for another sound.
    output = run(box, "quality", *words, "--set", "reduction=0")
    assert figures(output, "Kalm, Statistical") == before, output
    refusal = attempt(box, "quality", *words, "--set", "reduction=61")
    assert refusal.returncode == 1 and "does not take reduction=61" in refusal.stderr


def speed(box):
    words = "--speech", make_corpus(box), "--seconds", 1, "--peers", "speexdsp"
    tables = "--tables", "throughput,callbacks,signals,canceller,memory"
    output = run(box, "speed", *words, *tables)
    median, percentile, worst = figures(output, "Kalm, Learned, stereo")[6:9]
    assert 0 < median <= percentile <= worst, output
    assert figures(output, "The floor")[2] == 1, output
    assert len(figures(output, "No tone")) == 2, output
    assert 32 < figures(output, "Mono")[0] < figures(output, "Stereo")[0] <= 4096, output


def voices(box):
    words = make_corpus(box), "--systems", "unprocessed,statistical"
    output = run(box, "voices", *words)
    assert figures(output, "clean (2): Unprocessed")[:2] == [0, 0], output
    median_db, worst_db, _, pesq_gain, _ = figures(output, "clean (2): Kalm, Statistical")
    assert -3 < worst_db <= median_db <= 0 < pesq_gain, output


def refresh(box):
    start = f"<!-- bench one: quality {make_corpus(box)} --systems unprocessed -->\n"
    failing = "<!-- bench two: quality /no/corpus -->\nkept\n<!-- end -->\n"
    page = box.write("page.md", f"before\n{start}stale\n<!-- end -->\n{failing}")
    result = attempt(box, "refresh", "--page", page)
    assert result.returncode == 1 and "/no/corpus is not a folder" in result.stderr
    text = page.read_text()
    assert text.startswith(f"before\n{start}") and text.endswith(f"<!-- end -->\n{failing}")
    assert "stale" not in text and len(figures(text, "Unprocessed")) == 3

    page.write_text(f"{start}prose\n{failing}")
    result = attempt(box, "refresh", "--page", page)
    assert result.returncode == 1 and "has no end" in result.stderr
    assert page.read_text() == f"{start}prose\n{failing}"
    assert "scores in benchmarks.md" in run(box, "refresh", "--list")
