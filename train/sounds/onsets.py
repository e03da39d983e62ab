"""Starts phrases with a fricative, which is fainter in audiobooks than at a close microphone.

Puffs of air are left out: the network would learn to keep breath on the microphone.
"""

import numpy as np

from train.sounds.augmentation import bell, high_pass, low_pass, random_tone
from train.sounds.filtering import filtered_loop, transform_size
from train.sounds.signals import (
    LEVEL_FRAME_S,
    Rng,
    Signal,
    chance,
    frame_powers,
    log_uniform,
    random_gain,
    rms,
    samples,
    white,
)

ONSET_POWER = 0.03
PHRASE_SHARE = 0.22


def _fricative(rng: Rng, rate_hz: int) -> Signal:
    """From a flat, soft "f" to a sharp, loud "s"."""
    count, sharpness = transform_size(samples(rng.uniform(0.06, 0.18), rate_hz)), rng.random()
    tone = high_pass(300 + 4000 * sharpness * rng.random(), 2) * random_tone(rng, 6)
    tone *= bell(rng.uniform(3000, 8000), log_uniform(rng, 0.25, 1), 30 * sharpness)
    tone *= low_pass(rng.uniform(8000, 13000), 3)
    hiss = filtered_loop(white(rng, count), tone, rate_hz)
    swell: Signal = np.sin(np.linspace(0, 3, count, dtype=np.float32))
    swell **= rng.uniform(0.4, 1.5)
    return hiss * swell * (random_gain(rng, -20, -10 + 12 * sharpness) / rms(hiss))


def add_onsets(rng: Rng, speech: Signal, rate_hz: int) -> None:
    """`speech` has an active level of 1, and digital silence between its phrases."""
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    for start in np.flatnonzero((powers[:-1] == 0) & (powers[1:] > 0)):
        if chance(rng, PHRASE_SHARE):
            end = (start + int(np.argmax(powers[start:] > ONSET_POWER)) + 1) * frame
            onset = _fricative(rng, rate_hz)[-end:]
            speech[end - len(onset) : end] += onset
