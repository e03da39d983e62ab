"""A knock now and then, which has to be told from the start of a word by its shape alone."""

import numpy as np

from train.mixing.noises import Noises
from train.sounds.filtering import Curve, filtered
from train.sounds.impact_noise import scatter
from train.sounds.signals import (
    LEVEL_FRAME,
    RATE_HZ,
    Rng,
    Signal,
    frame_powers,
    log_uniform,
    random_gain,
    samples,
    weighted_choice,
)

KIND_SHARES = {"dishes": 0.4, "household": 0.45, "keyboard": 0.15}
SEARCHED = samples(2.0)
LEAD = 2 * LEVEL_FRAME
# Steadier sound, cut short, would be a fricative.
LEAST_CREST_POWER = 10.0
LEVEL_DB = (-16, 6)


def _loudest_event(rng: Rng, noise: Signal) -> Signal | None:
    """Faded at both ends, with a level of 1 in its loudest frame."""
    powers = frame_powers(noise)
    loudest = int(powers.argmax())
    if powers[loudest] <= LEAST_CREST_POWER * np.median(powers):
        return None
    count = samples(log_uniform(rng, 0.2, 0.8))
    event = np.roll(noise, LEAD - loudest * LEVEL_FRAME)[:count]
    fade = np.interp(np.arange(count), [0, LEAD // 2, count // 2, count], [0, 1, 1, 0])
    faded: Signal = (event * fade / np.sqrt(powers[loudest])).astype(np.float32)
    return faded


def knocks(rng: Rng, noises: Noises, count: int, tone: Curve, channel: Curve) -> Signal:
    """To go with speech at an active level of 1. It may be silent."""
    drawn = (noises.draw(rng, weighted_choice(rng, KIND_SHARES), SEARCHED, tone) for _ in range(3))
    events = [event for noise in drawn if (event := _loudest_event(rng, noise)) is not None]
    if not events:
        return np.zeros(count, np.float32)
    seconds = count / RATE_HZ
    times_s = rng.uniform(0, seconds, 1 + rng.poisson(seconds / log_uniform(rng, 0.8, 4)))
    track = scatter(rng, events, times_s, count, 8) * random_gain(rng, *LEVEL_DB)
    return filtered(track, channel)
