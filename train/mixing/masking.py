"""The room tone that a voice hides. Taking it out could only cost the soft ends of words."""

import numpy as np

from train.sounds.signals import LEVEL_FRAME_S, Signal, frame_powers, rms, samples

# Beside the voice: all of a floor at the first level is hidden, and none of one at the second.
HIDDEN_DB = (-44, -34)
WORD_POWER = 10 ** (-32 / 10)
# How much is kept in each 20 ms from a word's end on.
RELEASE = (1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.8, 0.6, 0.4, 0.25, 0.1)


def masked_part(floor: Signal, voice: Signal, rate_hz: int) -> Signal:
    """Of a steady `floor`, under a `voice` whose active level is about 1."""
    share = float(np.interp(20 * np.log10(rms(floor)), HIDDEN_DB, (1, 0)))
    if share == 0:
        return np.zeros_like(floor)
    is_word = np.pad(frame_powers(voice, rate_hz) > WORD_POWER, (len(RELEASE) - 1, 0))
    recent = np.lib.stride_tricks.sliding_window_view(is_word, len(RELEASE))
    kept = share * (recent * RELEASE[::-1]).max(1)
    ends = np.arange(1, 1 + len(kept)) * samples(LEVEL_FRAME_S, rate_hz)
    return floor * np.interp(np.arange(len(floor)), ends, kept).astype(np.float32)
