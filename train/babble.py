"""Babble: many talkers at various distances in one reverberant room."""

import numpy as np

from train.augmentation import (
    high_pass,
    low_pass,
    random_tone,
    reverberated,
    room_response,
    shaped,
    source_size,
    to_signal,
    to_spectrum,
)
from train.signals import Rng, Signal, log_uniform, random_gain, rms, samples
from train.steady_noise import CLIP_SIZE
from train.talkers import Talkers, talk

FEW_TALKERS = 6


def babble(rng: Rng, talkers: Talkers) -> Signal:
    count = round(3 + 27 * rng.random() ** 1.5)
    decay_s = log_uniform(rng, 0.35, 1.5)
    # Only their distance tells a few talkers from the wanted one.
    most_direct_db, spread_db = (-4, 4) if count < FEW_TALKERS else (rng.uniform(-4, 8), 10)
    crowd = np.zeros(CLIP_SIZE // 2 + 1, np.complex64)
    for _ in range(count):
        size = source_size(CLIP_SIZE, log_uniform(rng, 0.88, 1.22))
        speech = talk(rng, talkers.any(rng), size, -samples(rng.uniform(0, 2)), (0.05, 1.0))
        response = room_response(rng, decay_s, most_direct_db - rng.uniform(0, 10))
        voice = shaped(reverberated(to_spectrum(speech, CLIP_SIZE), response), random_tone(rng, 5))
        crowd += voice * (random_gain(rng, -spread_db, 0) / rms(voice))
    # Raised voices have little bass, and distance takes the treble.
    tone = high_pass(log_uniform(rng, 60, 350), 1) * low_pass(log_uniform(rng, 2000, 12000), 1)
    return to_signal(shaped(crowd, tone))
