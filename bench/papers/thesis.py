"""Roy's thesis, figures 4.8 to 4.11."""

import functools
from collections.abc import Iterator

import numpy as np

from bench import audio, metrics, parallel, tables
from bench.audio import Signal
from bench.papers import classic, measures
from bench.papers.material import RATE_HZ, Material

THESIS_RATE_HZ = 16000
_NOISES = ("white", "non-stationary", "pink", "babble", "buccaneer1", "car", "street", "train")
_SNRS_DB = (-10, -5, 0, 5, 10, 15)
_SYSTEMS = ("noisy", "non-iterative", "iterative", "subband-iterative")


def _measure(clean: Signal, output: Signal) -> tuple[float, float, float, float]:
    """PESQ and LLR keep to the band that the speech has."""
    narrow = [audio.resample(each, THESIS_RATE_HZ, RATE_HZ) for each in (clean, output)]
    return (
        metrics.pesq_narrow(narrow[0], narrow[1], RATE_HZ),
        metrics.snr_db(clean, output),
        measures.segmental_snr_db(clean, output, THESIS_RATE_HZ),
        measures.llr(narrow[0], narrow[1], RATE_HZ),
    )


def _score(material: Material, case: tuple[str, int]) -> Signal:
    """The four measures, a row for each system."""
    recipes = [classic.recipe(material.build, method) for method in _SYSTEMS[1:]]
    scores = []
    for sentence in material.sentences:
        clean, noisy = material.mixture(sentence, *case, THESIS_RATE_HZ)
        outputs = [noisy, *(classic.enhance(each, noisy, THESIS_RATE_HZ) for each in recipes)]
        scores.append([_measure(clean, output) for output in outputs])
    return np.asarray(np.mean(scores, axis=0))


def _row(label: str, scores: Signal) -> list[str]:
    return [label, *("{:.2f} / {:.1f} / {:.1f} / {:.2f}".format(*each) for each in scores)]


def report(material: Material) -> Iterator[str]:
    cases = [(noise, snr_db) for snr_db in _SNRS_DB for noise in _NOISES]
    found = parallel.apply(functools.partial(_score, material), cases)
    scores = dict(zip(_SNRS_DB, np.reshape(found, (len(_SNRS_DB), -1, 4, 4)), strict=True))
    yield tables.markdown(
        ["PESQ / SNR / seg. SNR / LLR", *_SYSTEMS],
        (_row(f"{snr_db} dB", each.mean(axis=0)) for snr_db, each in scores.items()),
    )
    yield tables.markdown(["At 5 dB", *_SYSTEMS], map(_row, _NOISES, scores[5]))
