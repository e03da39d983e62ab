"""Generated stand-ins for recordings. Importing this skips a test that lacks a package."""

import io
import sys

try:
    import numpy as np
    import soundfile

    from train.corpus.audio import Audio
except ModuleNotFoundError as error:
    if error.name not in ("numpy", "scipy", "soundfile", "soxr"):
        raise
    print(f"skipped: {error}; see train/requirements.txt")
    sys.exit(77)


def voice(rate_hz, top_hz, seconds=4.0, pauses=True):
    """A buzz; with pauses, it sounds in the second half of each second."""
    time = np.arange(round(seconds * rate_hz)) / rate_hz
    buzz = sum(np.sin(2 * np.pi * hz * time + hz**2) * 150 / hz for hz in range(150, top_hz, 150))
    envelope = np.clip(-4 * np.sin(2 * np.pi * time), 0, 1) if pauses else 1
    swell = 1 + 0.2 * np.sin(2 * np.pi * 0.13 * time)
    return (0.1 * buzz * envelope * swell).astype(np.float32)


def hiss(length, level, seed=0):
    return level * np.random.default_rng(seed).standard_normal(length, np.float32)


def talker(rate_hz, top_hz, floor=1e-3):
    samples = voice(rate_hz, top_hz)
    return Audio(samples + hiss(len(samples), floor), rate_hz)


def room(rate_hz):
    """The direct sound comes after 20 ms."""
    samples = hiss(rate_hz // 2, 0.02) * np.exp(-np.arange(rate_hz // 2) / rate_hz * 30)
    samples[0] = 0.9
    return Audio(np.pad(samples, (rate_hz // 50, 0)).astype(np.float32), rate_hz)


def wav(take):
    file = io.BytesIO()
    soundfile.write(file, take.samples, take.rate_hz, format="WAV")
    return file.getvalue()
