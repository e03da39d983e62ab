"""Babble: many talkers at various distances in one reverberant room."""

import numpy as np

from train.mixing.talkers import Talkers
from train.sounds.augmentation import high_pass, low_pass, random_tone
from train.sounds.filtering import convolved_loop, filtered_loop, replayed, source_count
from train.sounds.rates import RATIO, widened
from train.sounds.reverberation import room_response
from train.sounds.signals import (
    WIDE_HZ,
    Rng,
    Signal,
    fade_ends,
    log_uniform,
    random_gain,
    rms,
    samples,
)
from train.sounds.steady_noise import CLIP_SECONDS

FEW_TALKERS = 6
PLACE_COUNT = 5
SIZE = CLIP_SECONDS * WIDE_HZ
MARGIN = samples(0.08, WIDE_HZ)


def _voice(rng: Rng, talkers: Talkers) -> Signal:
    speaker = talkers.any(rng)
    speed = log_uniform(rng, 0.88, 1.22) * speaker.rate_hz / WIDE_HZ
    speech = speaker.talk(rng, source_count(SIZE, speed), 0, (0.05, 1.0))
    voice = replayed(speech, speed, SIZE, random_tone(rng, 5), WIDE_HZ)
    fade_ends(voice, 0, MARGIN)
    return np.roll(voice / rms(voice), rng.integers(SIZE))


def babble(rng: Rng, talkers: Talkers) -> Signal:
    """A loop at 48 kHz. It is mixed at 16 kHz, where there are more voices."""
    count = round(3 + 27 * rng.random() ** 1.5)
    decay_s = log_uniform(rng, 0.35, 1.5)
    # Only their distance tells a few talkers from the wanted one.
    most_direct_db, spread_db = (-4, 4) if count < FEW_TALKERS else (rng.uniform(-4, 8), 10)
    places = np.zeros((min(count, PLACE_COUNT), SIZE), np.float32)
    for index in range(count):
        places[index % PLACE_COUNT] += _voice(rng, talkers) * random_gain(rng, -spread_db, 0)
    crowd = np.zeros(SIZE, np.float32)
    for voices in places:
        response = room_response(rng, decay_s, most_direct_db - rng.uniform(0, 10), WIDE_HZ)
        heard = convolved_loop(voices, response)
        crowd += heard * (rms(voices) / rms(heard))
    # Raised voices have little bass, and distance takes the treble.
    tone = high_pass(log_uniform(rng, 60, 350), 1) * low_pass(log_uniform(rng, 2000, 12000), 1)
    wrapped = np.pad(filtered_loop(crowd, tone, WIDE_HZ), MARGIN, "wrap")
    return widened(rng, wrapped)[RATIO * MARGIN : -RATIO * MARGIN]
