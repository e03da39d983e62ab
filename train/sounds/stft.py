"""A half-overlapped square-root Hann transform, for signals at 16 kHz."""

from functools import cache

import numpy as np
from scipy import fft

from train.sounds.signals import WIDE_HZ, Signal, Spectrum

HOP = 256
BIN_HZ = np.fft.rfftfreq(2 * HOP, 1 / WIDE_HZ).astype(np.float32)


@cache
def _window(size: int) -> Signal:
    return np.sin(np.pi * np.arange(size) / size).astype(np.float32)


def analyse(signal: Signal) -> Spectrum:
    """Frames by bins; frame n is centred on sample n * HOP."""
    padded = np.pad(signal, (HOP, HOP + -len(signal) % HOP))
    frames = np.lib.stride_tricks.sliding_window_view(padded, 2 * HOP)[::HOP]
    spectra: Spectrum = fft.rfft(frames * _window(2 * HOP))
    return spectra


def synthesise(spectra: Spectrum, count: int) -> Signal:
    """Spectra with more bins give a higher rate."""
    hop = spectra.shape[1] - 1
    frames = fft.irfft(spectra)
    frames *= _window(2 * hop)
    signal: Signal = (frames[:-1, hop:] + frames[1:, :hop]).ravel()[:count]
    return signal


def power(spectra: Spectrum) -> Signal:
    return np.square(spectra.real) + np.square(spectra.imag)
