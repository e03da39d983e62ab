"""Faults of level from moment to moment: speech that drops out, and noise that leaks into pauses.

Both are too short or too soft for the other measures to weigh, yet a listener notices them.
"""

import torch
from torch import Tensor
from torch.nn.functional import avg_pool1d, max_pool1d, pad

from train.model.library import HOP

BASS_SPAN = 81
COLOURED_BIN_COUNT = 110
SETTLING_FRAMES = 160
MOMENT_HOPS = 5
NEIGHBOURHOOD_HOPS = 12
SOFTEST_POWER = 10 ** (-22 / 10)
PAUSE_POWER = 10 ** (-35 / 10)
FORGIVEN_DB = 1.5
EDGE_EXTRA = 6.0
STEADY_EXTRA = 1.5
STEADY_SPREAD_DB = 2.0


def _means(signal: Tensor) -> Tensor:
    return avg_pool1d(signal.unflatten(1, (-1, HOP)).mean(-1), MOMENT_HOPS, 1)


def _powers(signal: Tensor) -> Tensor:
    return _means(signal * signal)


def _loudness(signal: Tensor) -> Tensor:
    return (_powers(signal) + 2e-5) ** 0.25


def _split(signal: Tensor) -> tuple[Tensor, Tensor]:
    """The running mean over 5 ms, which is what lies below about 120 Hz, and the rest."""
    sums = pad(signal, (BASS_SPAN // 2 + 1, BASS_SPAN // 2)).cumsum(1)
    bass = (sums[:, BASS_SPAN:] - sums[:, :-BASS_SPAN]) / BASS_SPAN
    return bass, signal - bass


class Moments:
    """Each measure has a value for each stream. The speech must have an active level of 1."""

    def __init__(self, output: Tensor, clean: Tensor, noisy: Tensor) -> None:
        self._output_bass, self._output = _split(output)
        self._clean_bass, self._clean = _split(clean)
        self._speech, self._noise = _powers(self._clean), _powers(_split(noisy - clean)[1])
        self._is_pause = (max_pool1d(self._speech, 5, 1, 2) < PAUSE_POWER).float()

    def _mean_in_pauses(self, values: Tensor) -> Tensor:
        return (values * self._is_pause).sum(1) / self._is_pause.sum(1).clamp_min(80)

    def dropout_db(self) -> Tensor:
        """The mean loss of speech, above all at the edges of words.

        It counts for more in steady noise, where whatever stands out can only be speech.
        """
        is_audible = ((self._speech > SOFTEST_POWER) & (self._speech > 0.5 * self._noise)).float()
        around = avg_pool1d(is_audible, 2 * NEIGHBOURHOOD_HOPS + 1, 1, NEIGHBOURHOOD_HOPS)
        weights = is_audible * (1 + EDGE_EXTRA * (1 - around))
        # Only what follows the speech's waveform counts, or noise could stand in for it.
        kept = _means(self._output * self._clean) / (self._speech + 1e-6)
        lost_db = -20 * torch.log10(kept.clamp_min(0) + 0.03)
        mean_db = (weights * (lost_db - FORGIVEN_DB).relu()).sum(1) / weights.sum(1).clamp_min(150)
        spread_db = (10 * torch.log10(self._noise + 1e-4)).std(1)
        return mean_db * (1 + STEADY_EXTRA * torch.exp(-((spread_db / STEADY_SPREAD_DB) ** 2)))

    def leakage(self) -> Tensor:
        """About the loudness of the error in pauses."""
        return self._mean_in_pauses(_loudness(self._output - self._clean))

    def bursts(self) -> Tensor:
        """The error's amplitude in pauses, in which a short, loud leak counts for more."""
        return self._mean_in_pauses(_loudness(self._output - self._clean).square())

    def bass_leakage(self) -> Tensor:
        """The same for hum and rumble, where they exceed the target's own."""
        excess = _loudness(self._output_bass) - _loudness(self._clean_bass)
        return self._mean_in_pauses(excess.relu())

    def colouring(self, gains: Tensor, noise_power: Tensor) -> Tensor:
        """How unevenly the pauses are turned down from one bin to the next.

        Without this, the model of PESQ rewards leaving a few bins open, which makes steady tones.
        Unevenness that flattens the noise, as a notch does to hum, is free.
        """
        # A moment's middle hop is the middle of the frame that ends two hops later.
        first = MOMENT_HOPS // 2 + 2
        gains = gains[:, first : first + self._is_pause.shape[1], :COLOURED_BIN_COUNT]
        count = self._is_pause.sum(1)
        means = (self._is_pause[:, None] @ gains)[:, 0] / count[:, None].clamp_min(1) + 1e-3
        steps = means.log().diff()
        noise_steps = 0.5 * (noise_power.mean(1)[:, :COLOURED_BIN_COUNT] + 1e-6).log().diff()
        squares = torch.minimum(steps.square(), (steps + noise_steps).square())
        return squares.sum(1) * (count / 80).clamp_max(1)


def remainder(gains: Tensor, clean: Tensor) -> Tensor:
    """For each stream of noise alone, its settled gain, with each octave counting alike; else 0."""
    shares = 1 / torch.arange(2, 2 + gains.shape[2])
    level = gains[:, SETTLING_FRAMES:].mean(1).sqrt() @ (shares / shares.sum())
    return level * ~clean.any(1)
