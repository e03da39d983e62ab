"""A half-overlapped square-root Hann transform, whose default hop suits 16 kHz."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import fft

from train.sounds.signals import WIDE_HZ, Signal, Spectrum

HOP = 256
# So many frames stay in the processor's cache.
_BATCH = 32
BIN_HZ = np.fft.rfftfreq(2 * HOP, 1 / WIDE_HZ).astype(np.float32)


@cache
def _window(size: int) -> Signal:
    return np.sin(np.pi * np.arange(size) / size).astype(np.float32)


def analyse(signal: Signal, hop: int = HOP) -> Spectrum:
    """Frames by bins; frame n is centred on sample n * hop."""
    padded = np.pad(signal, (hop, hop + -len(signal) % hop))
    frames = np.lib.stride_tricks.sliding_window_view(padded, 2 * hop)[::hop]
    spectra: Spectrum = fft.rfft(frames * _window(2 * hop))
    return spectra


def synthesise(
    spectra: Spectrum,
    count: int,
    hop: int = HOP,
    change: Callable[[Spectrum], Spectrum] = lambda spectra: spectra,
) -> Signal:
    """A longer `hop` gives a higher rate. `change` is applied to a batch of frames at a time."""
    halves = np.zeros((len(spectra) + 1, hop), np.float32)
    for row in range(0, len(spectra), _BATCH):
        frames = fft.irfft(change(spectra[row : row + _BATCH]), 2 * hop)
        frames *= _window(2 * hop)
        halves[row + 1 :][: len(frames)] = frames[:, hop:]
        halves[row:][: len(frames)] += frames[:, :hop]
    return halves.ravel()[hop : hop + count]


def power(spectra: Spectrum) -> Signal:
    return np.square(spectra.real) + np.square(spectra.imag)
