"""What a phone or a laptop does to the mixture before Kalm hears it.

The target gets the same gains, since undoing them is not the filter's job.
"""

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter, uniform_filter1d

from train.sounds import stft
from train.sounds.signals import (
    LEVEL_FRAME_S,
    TINY,
    WIDE_HZ,
    Rng,
    Signal,
    frame_powers,
    log_uniform,
    peak,
    random_gain,
    samples,
)

# The clean signal and the noisy one.
Pair = tuple[Signal, Signal]

# Against the speech's active level, which is 1.
THRESHOLD_DB = (-20, 3)
RATIO = (1.5, 6.0)
HOLD_S = (0.04, 1.0)
# A suppressor's floor is this quantile of each bin's smoothed power.
FLOOR_QUANTILE = 0.25
OVER_SUBTRACTION = (1.0, 4.0)
SUPPRESSION_DB = (-30, -8)


def clipped(rng: Rng, pair: Pair) -> Pair:
    clean, noisy = pair
    limit = peak(noisy) * rng.uniform(0.3, 0.9)
    gain = (limit / np.maximum(np.abs(noisy), limit)).astype(np.float32, copy=False)
    return clean * gain, noisy * gain


def compressed(rng: Rng, pair: Pair, rate_hz: int) -> Pair:
    """Automatic gain: the noise ducks under words, and swells after them."""
    clean, noisy = pair
    hold = round(log_uniform(rng, *HOLD_S) / LEVEL_FRAME_S)
    excess = frame_powers(noisy, rate_hz) / random_gain(rng, *THRESHOLD_DB) ** 2
    # Both windows end at the present frame.
    past = (hold - 1) // 2
    held = maximum_filter1d(np.log(np.maximum(excess, 1)), hold, origin=past, mode="nearest")
    released = np.maximum(held, uniform_filter1d(held, hold, origin=past, mode="nearest"))
    gains = np.exp(released * (0.5 / log_uniform(rng, *RATIO) - 0.5))
    middles = (np.arange(len(gains)) + 0.5) * samples(LEVEL_FRAME_S, rate_hz)
    gain = np.interp(np.arange(len(noisy)), middles, gains).astype(np.float32)
    return clean * gain, noisy * gain


def suppressed(rng: Rng, pair: Pair, rate_hz: int) -> Pair:
    """Spectral subtraction, which leaves events, and steady noise around the words."""
    hop = stft.HOP * rate_hz // WIDE_HZ
    clean, noisy = (stft.analyse(signal, hop) for signal in pair)
    smoothing = rng.integers(1, 4), rng.choice([3, 5, 9, 17])
    power = np.maximum(uniform_filter(stft.power(noisy), smoothing, mode="nearest"), TINY)
    floor = np.quantile(power[::3], FLOOR_QUANTILE, axis=0) * rng.uniform(*OVER_SUBTRACTION)
    gain = np.maximum(1 - floor / np.maximum(power, floor), random_gain(rng, *SUPPRESSION_DB))
    count = len(pair[1])
    return stft.synthesise(clean * gain, count, hop), stft.synthesise(noisy * gain, count, hop)
