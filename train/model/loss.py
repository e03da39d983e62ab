"""What training minimises. It judges the output's waveform, so the filter bank is accounted for."""

import torch
from torch import Tensor

from train.model.disturbance import WINDOW_GAIN, Disturbance
from train.model.frames import CELL_ENDS, FIRST_TREBLE_CELL, Frames
from train.model.intelligibility import envelope_mismatch
from train.model.library import BIN_COUNT, Library
from train.model.moments import Moments
from train.model.stages import Bank, Compare, Spectra

REDUCTION_DB = 40.0
# As in train/native/spectra.c.
COMPRESSION = 0.3
FAINTEST_POWER = 1e-4
LOST_SPEECH_EXTRA = 0.5
# Room tone, this far below the speech, masks faint errors. The output gets it too: given to the
# reference alone, it rewards narrow bands of noise that are left to stand in for it.
ROOM_TONE_DB = -53.0
# Whoever chooses a preset for a noise minds it more than a softened first sound.
PRESET_EXTRA = 3.0
# Clean recordings are few, so their room tone would be given up for a little less noise elsewhere.
CLEAN_EXTRA = 3.0
CLEAN_POWER = 10 ** (-80 / 10)
WEIGHTS = {
    "magnitudes": 6.0,
    "phases": 1.0,
    "treble": 2.5,
    "annoyance": 1.5,
    "envelopes": 3.5,
    "error_db": 0.03,
    "dropout_db": 0.13,
    "leakage": 2.5,
    "bursts": 4.0,
    "colour": 2.0,
}


def gains_of(removal: Tensor) -> Tensor:
    return 1 - (1 - 10 ** (-REDUCTION_DB / 20)) * removal


def _compressed(power: Tensor) -> Tensor:
    return torch.exp(COMPRESSION / 2 * torch.log(power + FAINTEST_POWER))


def _treble_misfit(frames: Frames, gains: Tensor) -> Tensor:
    power = gains[..., FIRST_TREBLE_CELL:].square() * frames.noisy_treble
    lost = _compressed(frames.target_treble) - _compressed(power)
    return (lost * (lost + LOST_SPEECH_EXTRA * lost.relu())).mean((1, 2))


def _annoyance(disturbance: Tensor) -> Tensor:
    """Opinion flattens out at both ends, as P.862.2 maps it. The straight part keeps a gradient."""
    return 0.35 * disturbance + 3 * torch.sigmoid(1.3669 * (disturbance - 1.7))


class Loss:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._disturbance = Disturbance()
        pink = 1 / (torch.arange(BIN_COUNT) + 2)
        self._room_tone = pink * (10 ** (ROOM_TONE_DB / 10) * WINDOW_GAIN / pink.sum())

    def terms(self, frames: Frames, low_latency: bool, removal: Tensor) -> dict[str, Tensor]:
        """Each of WEIGHTS, unweighted, for each stream."""
        library, gains = self._library, gains_of(removal)
        output = Bank.apply(library, gains, frames.noisy, low_latency, frames.cell_counts)
        target = Spectra.apply(library, frames.target)
        power, sums = Compare.apply(library, Spectra.apply(library, output), target)
        magnitudes, phases, error, product = sums.unbind(-1)
        target_power = target.square().sum(2)
        noise = Spectra.apply(library, frames.noisy - frames.target).square().sum(2)
        voice = Spectra.apply(library, frames.voice).square().sum((2, 3)) / WINDOW_GAIN
        levels = target_power.sum(-1), noise.sum(-1), error, product
        moments = Moments(*(level / WINDOW_GAIN for level in levels))
        has_bin = torch.arange(BIN_COUNT) < CELL_ENDS[frames.cell_counts - 1, None, None]
        room_tone = self._room_tone * has_bin
        disturbance = self._disturbance(
            power + room_tone, target_power + room_tone, frames.is_telephone
        )
        is_clean = noise.sum(-1).mean(1) / WINDOW_GAIN < CLEAN_POWER
        strictness = 1 + PRESET_EXTRA * frames.is_told_the_type + CLEAN_EXTRA * is_clean
        return {
            "magnitudes": magnitudes.mean(1) / BIN_COUNT,
            "phases": phases.mean(1) / BIN_COUNT,
            "treble": _treble_misfit(frames, gains),
            "annoyance": _annoyance(disturbance),
            "envelopes": envelope_mismatch(power, target_power),
            "error_db": 10 * torch.log10(error.mean(1) / WINDOW_GAIN + 3e-4),
            "dropout_db": moments.dropout_db(voice, frames.is_calm),
            "leakage": strictness * moments.leakage(),
            "bursts": strictness * moments.bursts(),
            "colour": moments.colour(power, target_power, noise),
        }


def total(terms: dict[str, Tensor]) -> Tensor:
    return torch.stack([WEIGHTS[name] * term for name, term in terms.items()]).sum(0).mean()
