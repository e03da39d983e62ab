"""Signal types, levels and random draws that the data modules share."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float32]
Spectrum = NDArray[np.complex64]
Pcm = NDArray[np.int16]
Rng = np.random.Generator
Choice = TypeVar("Choice")

# Generators work at the full rate, and so does a function that is given no rate.
FULL_HZ = 48000
WIDE_HZ = 16000
TELEPHONE_HZ = 8000
LEVEL_FRAME_S = 0.02
TINY = 1e-20


def samples(seconds: float, rate_hz: int = FULL_HZ) -> int:
    return round(seconds * rate_hz)


def amplitude(level_db: float) -> float:
    return float(10 ** (level_db / 20))


def rms(signal: Signal) -> float:
    """Root mean square; never zero, so it is safe to divide by."""
    return float(np.sqrt(np.dot(signal, signal) / max(len(signal), 1))) + TINY


def peak(signal: Signal) -> float:
    return max(float(signal.max()), -float(signal.min())) + TINY


def frame_powers(signal: Signal, rate_hz: int) -> Signal:
    """Mean square of each 20 ms."""
    length = min(samples(LEVEL_FRAME_S, rate_hz), len(signal))
    frames = signal[: len(signal) // length * length].reshape(-1, length)
    powers: Signal = np.vecdot(frames, frames) / length
    return powers


def active_rms(speech: Signal, rate_hz: int) -> float:
    """Level of speech without its pauses: of the frames within 30 dB of the loudest."""
    powers = frame_powers(speech, rate_hz)
    return float(np.sqrt(powers[powers >= powers.max() * 1e-3].mean())) + TINY


def fade_ends(signal: Signal, rise: int, fall: int) -> None:
    """Raised-cosine fades of so many samples, in place."""
    for end, count in ((signal, rise), (signal[::-1], fall)):
        part = end[:count]
        part *= (
            np.sin(np.arange(len(part), dtype=np.float32) * (np.pi / 2 / max(len(part), 1))) ** 2
        )


def to_pcm(signal: Signal) -> Pcm:
    """Scale to the full 16-bit range."""
    return np.rint(signal * (32767 / peak(signal))).astype(np.int16)


def white(rng: Rng, count: int) -> Signal:
    return rng.standard_normal(count, dtype=np.float32)


def chance(rng: Rng, probability: float) -> bool:
    return bool(rng.random() < probability)


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


def random_gain(rng: Rng, low_db: float, high_db: float) -> float:
    return amplitude(rng.uniform(low_db, high_db))


def weighted_index(rng: Rng, cumulative_weights: NDArray[np.float64]) -> int:
    return int(np.searchsorted(cumulative_weights, rng.random() * cumulative_weights[-1]))


def weighted_choice(rng: Rng, weights: Mapping[Choice, float]) -> Choice:
    return list(weights)[weighted_index(rng, np.cumsum(list(weights.values())))]
