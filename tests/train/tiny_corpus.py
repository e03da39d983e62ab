"""A generated corpus that is just large enough for both splits."""

import numpy as np
import soundfile

SPEAKER_COUNT = 4


def _write(path, signal, rate_hz):
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, signal, rate_hz)


def _vowels(rng, pitch_hz, rate_hz, floor):
    time_s = np.arange(3 * rate_hz) / rate_hz
    phase = 2 * np.pi * pitch_hz * time_s + 8 * np.sin(9 * time_s)
    voice = sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 30))
    syllables = np.maximum(np.sin(2 * np.pi * 1.5 * time_s), 0)
    return 0.2 * voice * syllables + floor * rng.standard_normal(len(time_s))


def write_corpus(folder):
    """Returns the speech, noise and cache folders. The speaker `noisy` is unfit for training."""
    rng = np.random.default_rng(0)
    for index in range(SPEAKER_COUNT):
        rate_hz = (16000, 22050)[index % 2]
        speech = _vowels(rng, 100 + 40 * index, rate_hz, 1e-4)
        _write(folder / f"speech/set/speaker{index}/take.flac", speech, rate_hz)
    _write(folder / "speech/set/noisy/take.wav", _vowels(rng, 130, 16000, 0.03), 16000)
    for name, seconds in {"street/a": 3, "street/b": 4, "events/click": 0.2, "unsorted": 3}.items():
        noise = 0.1 * rng.standard_normal((int(44100 * seconds), 2))
        _write(folder / f"noise/{name}.wav", noise, 44100)
    return folder / "speech", folder / "noise", folder / "cache"
