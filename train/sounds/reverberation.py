"""Responses of rooms. A tail is a response without its direct sound, from the moment of that."""

import numpy as np
from scipy import fft

from train.sounds.augmentation import low_pass
from train.sounds.filtering import filtered_loop, transform_size
from train.sounds.signals import FULL_HZ, TINY, Rng, Signal, amplitude, log_uniform, samples, white

# A decay time is that of a fall by 60 dB, which is this many nepers.
DECAY_NEPERS = 6.9
KEPT_S = 0.03
TARGET_DECAY_S = 0.2
# A voice counts as dry with these. Within a frame, a gain cannot take earlier reflections.
DRY_KEPT_S, DRY_DECAY_S = 0.012, 0.08
SPEECH_BAND_HZ = (150, 4000)


def decay(count: int, per_second: float, rate_hz: int) -> Signal:
    """Falls by 60 dB `per_second` times a second."""
    return np.exp(np.arange(count, dtype=np.float32) * (-DECAY_NEPERS * per_second / rate_hz))


def with_direct(tail: Signal, direct_to_reverberant_db: float, rate_hz: int) -> Signal:
    """The ratio holds in the band of speech, so it means the same at any rate."""
    size = transform_size(len(tail))
    low, high = (hz * size // rate_hz for hz in SPEECH_BAND_HZ)
    gain = float(np.sqrt(np.mean(np.abs(fft.rfft(tail, size)[low:high]) ** 2))) + TINY
    response = tail * (amplitude(-direct_to_reverberant_db) / gain)
    response[0] = 1
    return response


def room_response(
    rng: Rng, decay_s: float, direct_to_reverberant_db: float, rate_hz: int = FULL_HZ
) -> Signal:
    """A direct path, a few reflections and a diffuse tail, which dies sooner in the treble."""
    count = transform_size(samples(0.8 * decay_s, rate_hz))
    envelope = decay(count, 1 / decay_s, rate_hz)
    noise = white(rng, count)
    reflections = rng.integers(min(count, samples(KEPT_S, rate_hz)), size=rng.integers(8))
    noise[reflections] *= (rate_hz / 250) ** 0.5
    bass = filtered_loop(noise, low_pass(log_uniform(rng, 1000, 4000), 1), rate_hz)
    tail: Signal = bass * envelope + (noise - bass) * envelope ** rng.uniform(1.2, 2)
    tail[: samples(rng.uniform(0.002, 0.012), rate_hz)] = 0
    return with_direct(tail, direct_to_reverberant_db, rate_hz)


def shortened(response: Signal, decay_s: float, rate_hz: int, dereverb: float = 0.0) -> Signal:
    """The same for a while, and from there on with a shorter decay; at `dereverb` 1, a dry one."""
    kept_s, wanted_s = (
        usual * (dry / usual) ** dereverb
        for usual, dry in ((KEPT_S, DRY_KEPT_S), (TARGET_DECAY_S, DRY_DECAY_S))
    )
    if decay_s <= wanted_s:
        return response
    short = response[: samples(kept_s + wanted_s, rate_hz)].copy()
    late = short[samples(kept_s, rate_hz) :]
    late *= decay(len(late), 1 / wanted_s - 1 / decay_s, rate_hz)
    return short
