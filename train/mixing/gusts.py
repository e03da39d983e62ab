"""Wind that strikes the microphone all at once, as a word would."""

import numpy as np

from train.mixing.noises import Noises
from train.sounds.signals import (
    Rng,
    Signal,
    fade_ends,
    log_uniform,
    random_gain,
    rms,
    samples,
    weighted_choice,
)

KIND_SHARES = {"wind": 0.8, "rumble": 0.2}
GAP_S = 2.0
LENGTH_S = (0.25, 2.5)
RISE_S = (0.01, 0.15)
SPREAD_DB = 8


def gusts(rng: Rng, noises: Noises, count: int, rate_hz: int) -> Signal:
    """The loudest are at a level of about 1."""
    track = np.zeros(count, np.float32)
    for start in rng.integers(count, size=1 + rng.poisson(count / rate_hz / GAP_S)):
        size = samples(log_uniform(rng, *LENGTH_S), rate_hz)
        gust = noises.draw(rng, weighted_choice(rng, KIND_SHARES), size, rate_hz)
        gust = gust * (random_gain(rng, -SPREAD_DB, 0) / rms(gust))
        fade_ends(gust, samples(log_uniform(rng, *RISE_S), rate_hz), size // 2)
        track[start : start + size] += gust[: count - start]
    return track
