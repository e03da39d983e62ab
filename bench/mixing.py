"""Clips made from signals at 16 kHz. Equal signals give equal files, whose scores are kept."""

from pathlib import Path

import numpy as np
import soundfile

from bench.audio import Signal
from bench.corpus import Clip
from bench.metrics import WIDE_BAND_HZ


def save(path: Path, signal: Signal) -> Path:
    # A float WAV file would hold the time of writing.
    soundfile.write(path, signal, WIDE_BAND_HZ, subtype="PCM_24")
    return path


def pink_noise(length: int, rate_hz: int) -> Signal:
    """Flat below 50 Hz, and the same for the same length."""
    spectrum = np.fft.rfft(np.random.default_rng(length).standard_normal(length))
    frequencies_hz = np.fft.rfftfreq(length, 1 / rate_hz)
    return np.fft.irfft(spectrum / np.sqrt(np.maximum(frequencies_hz, 50)), length)


def mix(speech: Signal, noise: Signal, snr_db: float, stem: Path) -> Clip:
    """Writes speech and its sum with the noise, which is looped or cut to fit."""
    noise = np.resize(noise, len(speech))
    noisy = speech + noise * np.std(speech) / np.std(noise) * 10 ** (-snr_db / 20)
    gain = min(1.0, 0.9 / np.abs(noisy).max())
    reference = save(Path(f"{stem}-clean.wav"), gain * speech)
    return Clip(save(Path(f"{stem}.wav"), gain * noisy), reference, stem.name)
