"""The measures of Roy's thesis that the other benchmarks do not use, and SNR improvement."""

import numpy as np

from bench import metrics
from bench.audio import Signal
from bench.engine import Recipe
from bench.papers import classic
from bench.papers.material import RATE_HZ, Material

_TINY = 1e-20
_LLR_ORDER = 10


def _frames(signal: Signal, length: int) -> Signal:
    return signal[: len(signal) // length * length].reshape(-1, length)


def segmental_snr_db(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """(4.2) over frames of 16 ms, each held between -10 and 35 dB."""
    speech, error = (
        np.sum(_frames(signal, rate_hz * 16 // 1000) ** 2, axis=1) + _TINY
        for signal in (clean, estimate - clean)
    )
    return float(np.mean(np.clip(10 * np.log10(speech / error), -10, 35)))


def _lpc(signal: Signal, length: int) -> tuple[Signal, Signal]:
    """Each frame's prediction-error filter and autocorrelation matrix."""
    power = np.abs(np.fft.rfft(_frames(signal, length) * np.hanning(length), 2 * length)) ** 2
    lags = np.arange(_LLR_ORDER + 1)
    matrices = np.fft.irfft(power)[:, np.abs(lags[:, None] - lags)] + _TINY * np.eye(len(lags))
    tails = np.linalg.solve(matrices[:, 1:, 1:], -matrices[:, 1:, :1])[:, :, 0]
    return np.pad(tails, ((0, 0), (1, 0)), constant_values=1.0), matrices


def llr(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """(4.3) over frames of 32 ms, each held below 2."""
    reference, matrices = _lpc(clean, rate_hz * 32 // 1000)
    found, _ = _lpc(estimate, rate_hz * 32 // 1000)
    worse, best = (np.einsum("fi,fij,fj->f", a, matrices, a) for a in (found, reference))
    return float(np.mean(np.minimum(np.log(worse / best), 2.0)))


def improvement_db(clean: Signal, noisy: Signal, estimate: Signal) -> float:
    return metrics.snr_db(clean, estimate) - metrics.snr_db(clean, noisy)


def mean_improvement_db(
    material: Material, recipe: Recipe, noise: str, snr_db: float, rate_hz: int = RATE_HZ
) -> float:
    pairs = (material.mixture(each, noise, snr_db, rate_hz) for each in material.sentences)
    gains = [improvement_db(*pair, classic.enhance(recipe, pair[1], rate_hz)) for pair in pairs]
    return float(np.mean(gains))
