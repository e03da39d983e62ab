"""A half-overlapped square-root Hann transform, for preparing speech."""

import numpy as np
from scipy import fft

from train.sounds.signals import RATE_HZ, Signal, Spectrum

HOP = 256
WINDOW = np.sin(np.pi * (np.arange(2 * HOP) + 0.5) / (2 * HOP)).astype(np.float32)
BIN_HZ = np.fft.rfftfreq(2 * HOP, 1 / RATE_HZ).astype(np.float32)


def analyse(signal: Signal) -> Spectrum:
    """Frames by bins; frame n is centred on sample n * HOP."""
    padded = np.pad(signal, (HOP, HOP + -len(signal) % HOP))
    frames = np.lib.stride_tricks.sliding_window_view(padded, 2 * HOP)[::HOP]
    spectra: Spectrum = fft.rfft(frames * WINDOW)
    return spectra


def synthesise(spectra: Spectrum, count: int) -> Signal:
    frames = fft.irfft(spectra) * WINDOW
    signal: Signal = (frames[:-1, HOP:] + frames[1:, :HOP]).ravel()[:count]
    return signal


def power(spectra: Spectrum) -> Signal:
    return np.square(spectra.real) + np.square(spectra.imag)
