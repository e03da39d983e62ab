"""A generated corpus that is just large enough for both splits."""

import numpy as np

from train.corpus.store import Clip, write
from train.sounds.signals import active_rms, to_pcm

RATES_HZ = (16000, 48000)


def _clip(signal, rate_hz, group, kind, phrases_s=()):
    pcm = to_pcm(signal)
    level = active_rms(pcm.astype(np.float32), rate_hz)
    phrases = (np.reshape(phrases_s, (-1, 2)) * rate_hz).astype(np.int64)
    return Clip(pcm, rate_hz, rate_hz / 2, "tiny", group, kind, level, 50.0, phrases)


def _vowels(rng, pitch_hz, rate_hz, kind):
    time_s = np.arange(3 * rate_hz) / rate_hz
    phase = 2 * np.pi * pitch_hz * time_s + 8 * np.sin(9 * time_s)
    voice = sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 30))
    voice += 0.03 * rng.standard_normal(len(time_s))
    syllables = np.maximum(np.sin(2 * np.pi * 1.5 * time_s), 0)
    return _clip(voice * syllables, rate_hz, f"{kind}{pitch_hz}", kind, [(0, 1), (4 / 3, 3)])


def _burst(rng, seconds, decay_s, rate_hz):
    time_s = np.arange(int(seconds * rate_hz)) / rate_hz
    return rng.standard_normal(len(time_s)) * np.exp(-6.9 * time_s / decay_s)


def write_corpus(folder):
    """Returns the corpus folder and a cache folder."""
    rng = np.random.default_rng(0)
    corpus = folder / "corpus"
    for offset_hz, split in enumerate(("train", "validation")):
        speech = [
            _vowels(rng, 100 + 40 * index + offset_hz, RATES_HZ[index % 2], kind)
            for index, kind in enumerate(("speech", "speech", "speech", "singing", "laughter"))
        ]
        noise = [
            _clip(_burst(rng, seconds, decay_s, rate_hz), rate_hz, f"{split}-{kind}", kind)
            for kind, seconds, decay_s in (("street", 3, np.inf), ("events", 0.2, 0.2))
            for rate_hz in RATES_HZ
        ]
        room = np.r_[np.zeros(100), 30, _burst(rng, 0.6, 0.5, 48000)]
        rooms = [_clip(room, 48000, split, "room")]
        for part, clips in (("speech", speech), ("noise", noise), ("rooms", rooms)):
            write(corpus, f"{split}-{part}", part, clips, split=split)
    return corpus, folder / "cache"
