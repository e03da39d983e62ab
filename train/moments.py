"""Faults of level from moment to moment: speech that drops out, and noise that leaks into pauses.

Both are too short or too soft for the other measures to weigh, yet a listener notices them.
"""

import torch
from torch import Tensor
from torch.nn.functional import avg_pool1d, max_pool1d, pad

from train.library import HOP

RUMBLE_SPAN = 81
COLOURED_BIN_COUNT = 110
SETTLING_FRAMES = 160
MOMENT_HOPS = 5
NEIGHBOURHOOD_HOPS = 12
SOFTEST_POWER = 10 ** (-22 / 10)
PAUSE_POWER = 10 ** (-35 / 10)
FORGIVEN_DB = 1.5
EDGE_EXTRA = 6.0


def _moment_powers(signal: Tensor) -> Tensor:
    return avg_pool1d(signal.unflatten(1, (-1, HOP)).square().mean(-1), MOMENT_HOPS, 1)


def _without_rumble(signal: Tensor) -> Tensor:
    """Less its running mean over 5 ms, which leaves what lies above about 120 Hz."""
    sums = pad(signal, (RUMBLE_SPAN // 2 + 1, RUMBLE_SPAN // 2)).cumsum(1)
    return signal - (sums[:, RUMBLE_SPAN:] - sums[:, :-RUMBLE_SPAN]) / RUMBLE_SPAN


def dropout_db(output: Tensor, clean: Tensor, noisy: Tensor) -> Tensor:
    """For each stream, the mean loss, above all at the edges of words.

    The speech must have an active level of 1.
    """
    output, clean, noisy = map(_without_rumble, (output, clean, noisy))
    speech = _moment_powers(clean)
    is_audible = ((speech > SOFTEST_POWER) & (speech > 0.5 * _moment_powers(noisy - clean))).float()
    around = avg_pool1d(is_audible, 2 * NEIGHBOURHOOD_HOPS + 1, 1, NEIGHBOURHOOD_HOPS)
    weights = is_audible * (1 + EDGE_EXTRA * (1 - around))
    lost_db = 10 * torch.log10((speech + 1e-6) / (_moment_powers(output) + 1e-6))
    return (weights * (lost_db - FORGIVEN_DB).relu()).sum(1) / weights.sum(1).clamp_min(150)


def _pauses(clean: Tensor) -> Tensor:
    return max_pool1d(_moment_powers(_without_rumble(clean)), 5, 1, 2) < PAUSE_POWER


def leakage(output: Tensor, clean: Tensor) -> Tensor:
    """For each stream, about the loudness of the error in its pauses."""
    is_pause = _pauses(clean)
    loudness = (_moment_powers(_without_rumble(output - clean)) + 2e-5) ** 0.25
    return (loudness * is_pause).sum(1) / is_pause.sum(1).clamp_min(80)


def colouring(gains: Tensor, clean: Tensor) -> Tensor:
    """For each stream, how unevenly its pauses are turned down from one bin to the next.

    Without this, the model of PESQ rewards leaving a few bins open, which makes steady tones.
    """
    is_pause = _pauses(clean).float()
    # A moment's middle hop is the middle of the frame that ends two hops later.
    first = MOMENT_HOPS // 2 + 2
    gains = gains[:, first : first + is_pause.shape[1], :COLOURED_BIN_COUNT]
    means = (is_pause[:, None] @ gains)[:, 0] / is_pause.sum(1, keepdim=True).clamp_min(1) + 1e-3
    steps = means.log().diff()
    return (steps * steps).sum(1) * (is_pause.sum(1) / 80).clamp_max(1)


def remainder(gains: Tensor, clean: Tensor) -> Tensor:
    """For each stream of noise alone, its settled gain, with each octave counting alike; else 0."""
    shares = 1 / torch.arange(2, 2 + gains.shape[2])
    level = gains[:, SETTLING_FRAMES:].mean(1).sqrt() @ (shares / shares.sum())
    return level * ~clean.any(1)
