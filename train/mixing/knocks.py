"""A knock now and then, which has to be told from the start of a word by its shape alone."""

import numpy as np

from train.mixing.noises import Noises
from train.sounds.impact_noise import scatter
from train.sounds.signals import (
    LEVEL_FRAME_S,
    Rng,
    Signal,
    fade_ends,
    frame_powers,
    log_uniform,
    samples,
    weighted_choice,
)

KIND_SHARES = {"doors": 0.4, "dishes": 0.25, "household": 0.25, "keyboard": 0.1}
SOURCE_COUNT = 3
SEARCHED_S = 1.6
LEAD_FRAMES = 2
# Steadier sound, cut short, would be a fricative.
LEAST_CREST_POWER = 10.0
SPREAD_DB = 6


def _loudest_event(rng: Rng, noise: Signal, rate_hz: int) -> Signal | None:
    """Faded at both ends, with a level of 1 in its loudest frame."""
    powers, frame = frame_powers(noise, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    start = int(powers[LEAD_FRAMES : len(powers) * 3 // 4].argmax())
    count = samples(log_uniform(rng, 0.2, 1.0), rate_hz)
    loudest = float(powers[start : start + count // frame].max())
    # The 1 is a step of the 16-bit samples.
    if loudest <= LEAST_CREST_POWER * np.median(powers) + 1:
        return None
    event: Signal = noise[start * frame :][:count] / loudest**0.5
    fade_ends(event, frame, len(event) // 2)
    return event


def knocks(rng: Rng, noises: Noises, count: int, rate_hz: int, gap_s: float) -> Signal:
    """About `gap_s` apart, the loudest at a level of 1. It may be silent."""
    searched = samples(SEARCHED_S, rate_hz)
    drawn = (
        noises.draw(rng, weighted_choice(rng, KIND_SHARES), searched, rate_hz)
        for _ in range(SOURCE_COUNT)
    )
    events = [each for noise in drawn if (each := _loudest_event(rng, noise, rate_hz)) is not None]
    if not events:
        return np.zeros(count, np.float32)
    seconds = count / rate_hz
    times_s = rng.uniform(0, seconds, 1 + rng.poisson(seconds / gap_s))
    return scatter(rng, events, times_s, count, SPREAD_DB, rate_hz)
