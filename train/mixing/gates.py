"""Digital silence between phrases, as a noise gate or an editor leaves it.

The library skips silent frames. So the network gets no pause in which to hear the noise alone.
"""

from dataclasses import replace

import numpy as np
from scipy.ndimage import binary_dilation

from train.mixing.example import LABELS_PER_SECOND, Example
from train.sounds.signals import (
    LEVEL_FRAME_S,
    Rng,
    Signal,
    active_rms,
    fade_ends,
    frame_powers,
    log_uniform,
    random_gain,
    samples,
)

# Against the voice's active level.
THRESHOLD_DB = (-42, -22)
EARLY_S, HOLD_S, FADE_S = (0.02, 0.25), (0.06, 0.4), (0.002, 0.02)
# Just under a frame, which is all that the library plays of a silence.
GAP_S = 0.031


def gated(rng: Rng, example: Example, count: int) -> Example:
    """The phrases of `example`, repeated if they last less than `count` samples."""
    rate_hz, frame = example.rate_hz, samples(LEVEL_FRAME_S, example.rate_hz)
    powers = frame_powers(example.clean, rate_hz)
    threshold = active_rms(example.clean, rate_hz) * random_gain(rng, *THRESHOLD_DB)
    early, hold = (round(log_uniform(rng, *span_s) / LEVEL_FRAME_S) for span_s in (EARLY_S, HOLD_S))
    reach = np.arange(-max(early, hold), max(early, hold) + 1)
    is_open = binary_dilation(
        powers >= min(threshold**2, powers.max()), (-early <= reach) & (reach <= hold)
    )
    spans = frame * np.flatnonzero(np.diff(is_open, prepend=False, append=False)).reshape(-1, 2)
    fade = samples(log_uniform(rng, *FADE_S), rate_hz)

    def cut(signal: Signal) -> Signal:
        phrases = [signal[start:end].copy() for start, end in spans]
        for phrase in phrases:
            fade_ends(phrase, fade, fade)
        gap = 0, samples(GAP_S, rate_hz)
        return np.resize(np.concatenate([np.pad(phrase, gap) for phrase in phrases]), count)

    music = example.music
    if music is not None:
        music = np.full(count * LABELS_PER_SECOND // rate_hz, np.nan, np.float32)
    return replace(example.changed(cut), music=music)
