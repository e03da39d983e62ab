"""Random tones, bandwidths and changes of level."""

import math

import numpy as np
from numpy.typing import ArrayLike

from train.sounds.filtering import CURVE_HZ, Curve
from train.sounds.signals import (
    FULL_HZ,
    Rng,
    Signal,
    chance,
    log_uniform,
    random_gain,
    samples,
    white,
)

FLAT = np.ones_like(CURVE_HZ)
_OCTAVES = np.log2(np.maximum(CURVE_HZ, 1))
# Lower gains would end as subnormal numbers, which are slow.
_DEEPEST_CUT_BITS = 40
_OCTAVES_FROM_1_KHZ = np.log2(np.maximum(CURVE_HZ, 30) / 1000)


def _from_db(curve_db: ArrayLike) -> Curve:
    return np.exp(np.asarray(curve_db, np.float32) * np.float32(np.log(10) / 20))


def _butterworth(octaves_beyond: ArrayLike, order: float) -> Curve:
    bits = np.clip(np.multiply(2 * order, octaves_beyond), -_DEEPEST_CUT_BITS, _DEEPEST_CUT_BITS)
    return (1 / np.sqrt(1 + np.exp2(bits))).astype(np.float32)


def low_pass(corner_hz: float, order: float) -> Curve:
    return _butterworth(_OCTAVES - math.log2(corner_hz), order)


def high_pass(corner_hz: float, order: float) -> Curve:
    return _butterworth(math.log2(corner_hz) - _OCTAVES, order)


def tilt(db_per_octave: float) -> Curve:
    return _from_db(db_per_octave * _OCTAVES_FROM_1_KHZ)


def bell(centre_hz: float, width_octaves: float, gain_db: float) -> Curve:
    distance = (_OCTAVES - math.log2(centre_hz)) / width_octaves
    return _from_db(gain_db / (1 + distance**2) ** 2)


def band_limit(edge_hz: float) -> Curve:
    """A resampler's filter: nothing at or above `edge_hz`."""
    return (np.sin(np.pi / 2 * np.clip((edge_hz - CURVE_HZ) / 200, 0, 1)) ** 2).astype(np.float32)


def random_tone(rng: Rng, depth_db: float) -> Curve:
    """A tilt and three bells of up to `depth_db` either way."""
    curve = tilt(rng.uniform(-1, 1) * depth_db / 4)
    for _ in range(3):
        gain_db = rng.uniform(-depth_db, depth_db)
        curve *= bell(log_uniform(rng, 80, 12000), rng.uniform(0.4, 2), gain_db)
    return curve


def microphone(rng: Rng) -> Curve:
    """A random tone, at times with the bass of a close microphone or the thinness of a laptop."""
    curve = random_tone(rng, rng.uniform(0, 8))
    if chance(rng, 0.3):
        return curve * bell(rng.uniform(70, 160), rng.uniform(1.5, 2.5), rng.uniform(3, 12))
    if chance(rng, 0.15):
        return curve * high_pass(log_uniform(rng, 90, 350), 2)
    return curve


def handset(rng: Rng) -> Curve:
    """A telephone's sending response: about 300 to 3400 Hz, often rising towards the top."""
    band = high_pass(rng.uniform(220, 380), rng.uniform(2, 5))
    band *= low_pass(rng.uniform(3300, 3700), rng.uniform(8, 20))
    return band * tilt(rng.uniform(0, 4))


def slow_gain(
    rng: Rng, count: int, pace_hz: float, depth_db: float, rate_hz: int = FULL_HZ
) -> Signal:
    """A gain that wanders by `depth_db` (standard deviation) and ends where it began."""
    segments = max(2, round(count / rate_hz * pace_hz))
    knots = 10 ** (white(rng, segments + 1) * (depth_db / 20))
    knots[-1] = knots[0]
    step = -(-count // segments)
    ease = 0.5 - 0.5 * np.cos(np.arange(step, dtype=np.float32) * (np.pi / step))
    ramps = np.diff(knots)[:, None] * ease
    ramps += knots[:-1, None]
    gain: Signal = ramps.ravel()[:count]
    return gain


def mute(rng: Rng, noise: Signal, rate_hz: int) -> None:
    """Cut gaps into `noise`. The library skips silent frames, so any mute looks this short."""
    for start in rng.integers(len(noise), size=1 + len(noise) // samples(3, rate_hz)):
        noise[start : start + samples(rng.uniform(0.024, 0.036), rate_hz)] = 0


def step_level(rng: Rng, noise: Signal, rate_hz: int) -> None:
    """Turn `noise` down, or off, before or after a random moment."""
    part = noise if chance(rng, 0.6) else noise[::-1]
    moment = int(rng.integers(len(part)))
    gain = 0.0 if chance(rng, 0.25) else random_gain(rng, -25, -5)
    ramp = part[moment : moment + samples(log_uniform(rng, 0.01, 0.5), rate_hz)]
    part[:moment] *= gain
    ramp *= np.linspace(gain, 1, len(ramp), dtype=np.float32)
