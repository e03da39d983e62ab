"""Roy and Paliwal 2021: figures 7 to 12."""

import functools
from collections.abc import Iterator

import numpy as np

from bench import metrics, parallel, tables
from bench.audio import Signal
from bench.papers import classic, plots
from bench.papers.material import RATE_HZ, SP05, Material

NOISES = ("babble", "street", "factory2", "buccaneer1")
SNRS_DB = (-5, 0, 5, 10, 15)
PORTS: dict[str, dict[str, float]] = {
    "Untuned, unwhitened": {"rp_tuning": 1, "rp_whitening_order": 0, "rp_speech_order": 10},
    "Untuned": {"rp_tuning": 1},
    "Robustness only": {"rp_tuning": 2},
    "Sensitivity only": {"rp_tuning": 3},
    "Proposed": {},
    "Proposed, not rectified": {"rp_rectify_noise": 0},
}
SYSTEMS = ("Noisy", *PORTS, "Oracle")
_SWEPT = ("Noisy", "Untuned, unwhitened", "Proposed", "Oracle")
# PESQ of sp05 at 5 dB, in babble and in F16 noise: figures 11 and 12.
_PUBLISHED = {
    "Noisy": ("2.10", "2.14"),
    "Untuned, unwhitened": ("2.18", "2.26"),
    "Proposed": ("2.55", "2.65"),
    "Oracle": ("2.61", "2.70"),
}


def enhance(material: Material, system: str, clean: Signal, noisy: Signal) -> Signal:
    if system == "Noisy":
        return noisy
    if system == "Oracle":
        return classic.study(material.build, "oracle", (noisy, clean, noisy - clean))[0]
    recipe = classic.recipe(material.build, "roy-paliwal", **PORTS[system])
    return classic.enhance(recipe, noisy, RATE_HZ)


def sp05_pairs(material: Material) -> list[tuple[Signal, Signal]]:
    babble = (material.noizeus("clean", SP05), material.noizeus("babble_5dB", SP05))
    return [babble, material.mixture(SP05, "buccaneer1", 5)]


def pesq(material: Material, system: str, clean: Signal, noisy: Signal) -> float:
    return metrics.pesq_narrow(clean, enhance(material, system, clean, noisy), RATE_HZ)


def _score(material: Material, case: tuple[str, int]) -> Signal:
    """PESQ, STOI and SI-SDR, a row for each noise."""
    system, snr_db = case
    scores = np.zeros((len(NOISES), len(material.sentences), 3))
    for row, noise in zip(scores, NOISES, strict=True):
        for cell, sentence in zip(row, material.sentences, strict=True):
            clean, noisy = material.mixture(sentence, noise, snr_db)
            output = enhance(material, system, clean, noisy)
            cell[0] = metrics.pesq_narrow(clean, output, RATE_HZ)
            cell[1:] = metrics.stoi(clean, output, RATE_HZ), metrics.si_sdr_db(clean, output)
    return scores.mean(axis=1)


def _cell(scores: Signal) -> str:
    return f"{scores[0]:.2f} / {scores[1]:.3f} / {scores[2]:.1f}"


def _gain_panel(material: Material, clean: Signal, noisy: Signal) -> plots.Panel:
    oracle = classic.study(material.build, "oracle", (noisy, clean, noisy - clean))
    trace = classic.study(material.build, "trace", (noisy,))
    return {"oracle K0": oracle[1], "tuned K0'": trace[1], "speech flag": 0.1 * trace[2] - 0.2}


def report(material: Material) -> Iterator[str]:
    pairs = sp05_pairs(material)
    rows = []
    for system in SYSTEMS:
        babble, jet = (f"{pesq(material, system, *pair):.2f}" for pair in pairs)
        published = _PUBLISHED.get(system, ("", ""))
        rows.append([system, published[0], babble, published[1], jet])
    header = ["PESQ of sp05 at 5 dB", "Babble, paper", "Ours", "F16, paper", "buccaneer1, ours"]
    yield tables.markdown(header, rows)
    if material.plots:
        panels = [
            ("sp05, clean", {"": pairs[0][0]}),
            ("In babble at 5 dB", _gain_panel(material, *pairs[0])),
            ("In buccaneer1 at 5 dB", _gain_panel(material, *pairs[1])),
        ]
        times = np.arange(len(pairs[0][0])) / RATE_HZ
        plots.stack(material.plots / "roy-paliwal-gain.png", times, "seconds", panels)

    cases = [(each, snr) for each in SYSTEMS for snr in SNRS_DB if each in _SWEPT or snr == 5]
    found = parallel.apply(functools.partial(_score, material), cases)
    scores = dict(zip(cases, found, strict=True))
    yield tables.markdown(
        ["PESQ / STOI / SI-SDR", *_SWEPT],
        (
            [f"{snr} dB", *(_cell(scores[each, snr].mean(axis=0)) for each in _SWEPT)]
            for snr in SNRS_DB
        ),
    )
    yield tables.markdown(
        ["At 5 dB", *NOISES], ([each, *map(_cell, scores[each, 5])] for each in SYSTEMS)
    )
