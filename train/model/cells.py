"""The frames, cells and features that the library gives the network, as in extractor.h."""

from enum import IntEnum
from itertools import accumulate

CELL_WIDTHS = [1] * 128 + [3] * 48 + [23] * 16
CELL_ENDS = list(accumulate(CELL_WIDTHS))
CELL_COUNT = len(CELL_WIDTHS)
CELLS_PER_BAND = 8
BAND_COUNT = CELL_COUNT // CELLS_PER_BAND
CELL_FEATURE_COUNT = 10
WHITENED_FEATURE, RIPPLE_FEATURE = 1, 5
CONDITION_COUNT = 16
FRAMES_PER_SECOND = 125


class Lag(IntEnum):
    """As in lag.h."""

    NONE = 0
    LOOK_AHEAD = 1


# In frames before the newest: the one that is modelled, the one that the decoder recalls, and the
# head's two neighbours.
MODELLED_AGES = {Lag.NONE: 0, Lag.LOOK_AHEAD: 4}
RECALLED_AGES = {Lag.NONE: 2, Lag.LOOK_AHEAD: 4}
NEIGHBOUR_AGES = {Lag.NONE: (1, 3), Lag.LOOK_AHEAD: (5, 2)}
PAST_FRAME_COUNT = 5


def cells_present(bin_count: int) -> int:
    return sum(end < bin_count for end in CELL_ENDS)
