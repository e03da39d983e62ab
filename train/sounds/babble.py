"""Babble: many talkers at various distances in one reverberant room."""

import numpy as np

from train.mixing.talkers import Talkers, talk
from train.sounds.augmentation import high_pass, low_pass, random_tone, room_response
from train.sounds.filtering import convolved_loop, filtered_loop, replayed, source_count
from train.sounds.signals import Rng, Signal, log_uniform, random_gain, rms, samples
from train.sounds.steady_noise import CLIP_SIZE

FEW_TALKERS = 6


def babble(rng: Rng, talkers: Talkers) -> Signal:
    count = round(3 + 27 * rng.random() ** 1.5)
    decay_s = log_uniform(rng, 0.35, 1.5)
    # Only their distance tells a few talkers from the wanted one.
    most_direct_db, spread_db = (-4, 4) if count < FEW_TALKERS else (rng.uniform(-4, 8), 10)
    crowd = np.zeros(CLIP_SIZE, np.float32)
    for _ in range(count):
        speed = log_uniform(rng, 0.88, 1.22)
        start = -samples(rng.uniform(0, 2))
        speech = talk(rng, talkers.any(rng), source_count(CLIP_SIZE, speed), start, (0.05, 1.0))
        response = room_response(rng, decay_s, most_direct_db - rng.uniform(0, 10))
        voice = convolved_loop(replayed(speech, speed, CLIP_SIZE, random_tone(rng, 5)), response)
        crowd += voice * (random_gain(rng, -spread_db, 0) / rms(voice))
    # Raised voices have little bass, and distance takes the treble.
    tone = high_pass(log_uniform(rng, 60, 350), 1) * low_pass(log_uniform(rng, 2000, 12000), 1)
    return filtered_loop(crowd, tone)
