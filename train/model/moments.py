"""Faults of level from moment to moment: speech that drops out, and noise that leaks into pauses.

Both are too short or too soft for the other measures to weigh, yet a listener notices them.
"""

import torch
from torch import Tensor
from torch.nn.functional import avg_pool1d, max_pool1d, pad

NEIGHBOURHOOD_WINDOWS = 6
SOFTEST_POWER = 10 ** (-22 / 10)
PAUSE_POWER = 10 ** (-35 / 10)
FAINTEST_POWER = 10 ** (-60 / 10)
FORGIVEN_DB = 1.0
EDGE_EXTRA = 6.0
# A last "t" fills one or two windows, and would count for too little.
LONE_EXTRA, LONE_SHARE = 45.0, 0.3
CALM_EXTRA = 7.5
# Speech counts from this share of the noise's power up.
LEAST_SHARE, LEAST_CALM_SHARE = 0.5, 0.3
# Softer speech counts down to this power, if it has so many times the noise's.
BREATH_POWER, CLEAR_RATIO = 10 ** (-42 / 10), 4.0
# Noise is alone where the speech around has less than this share of its power.
ALONE_SHARE = 0.1
# The weight of noise that is alone falls to 0 between these levels, where it passes out of hearing.
INAUDIBLE_DB = (-52, -64)
RESIDUE_EXPONENT = 0.15
# For so long after a word, a sound may be its last consonant.
RELEASE_WINDOWS = 19
LEAST_LEFT_SHARE = 10 ** (-37 / 10)
OPENING_WINDOWS, LEAST_OPENING_SHARE = 94, 10 ** (-28 / 10)
# From 90 Hz to 4 kHz.
COLOUR_BINS = slice(3, 128)


class Moments:
    """Takes powers as [stream, window], where the speech's active level is 1.

    Each measure has a value for each stream.
    """

    def __init__(self, speech: Tensor, noise: Tensor, error: Tensor) -> None:
        self._speech, self._noise, self._error = speech, noise, error
        self._is_pause = (max_pool1d(speech, 3, 1, 1) < PAUSE_POWER).float()

    def _mean_in_pauses(self, values: Tensor) -> Tensor:
        return (values * self._is_pause).sum(1) / self._is_pause.sum(1).clamp_min(60)

    def dropout_db(self, product: Tensor, is_calm: Tensor) -> Tensor:
        """The mean loss of speech, above all at the edges of words.

        `product` is that of the output and the speech. The loss counts for more in steady noise,
        where whatever stands out can only be speech.
        """
        least_share = torch.where(is_calm, LEAST_CALM_SHARE, LEAST_SHARE)[:, None]
        is_audible = (self._speech > (least_share * self._noise).clamp_min(SOFTEST_POWER)).float()
        around = avg_pool1d(is_audible, 2 * NEIGHBOURHOOD_WINDOWS + 1, 1, NEIGHBOURHOOD_WINDOWS)
        is_lone = (around < LONE_SHARE) & is_calm[:, None]
        weights = is_audible * (1 + EDGE_EXTRA * (1 - around) + LONE_EXTRA * is_lone)
        return self._mean_loss_db(product, weights) * (1 + CALM_EXTRA * is_calm)

    def fading_db(self, product: Tensor) -> Tensor:
        """The same for breaths and the tails of words, in a room quiet enough to hear them."""
        least = (CLEAR_RATIO * self._noise).clamp_min(BREATH_POWER)
        return self._mean_loss_db(product, (self._speech > least) & (self._speech <= SOFTEST_POWER))

    def _mean_loss_db(self, product: Tensor, weights: Tensor) -> Tensor:
        # Only what follows the speech's waveform counts, or noise could stand in for it.
        kept = product / (self._speech + 1e-6)
        lost_db = -20 * torch.log10(kept.clamp_min(0) + 0.03)
        return (weights * (lost_db - FORGIVEN_DB).relu()).sum(1) / weights.sum(1).clamp_min(75)

    def leakage(self) -> Tensor:
        """About the loudness of the error in pauses."""
        return self._mean_in_pauses((self._error + FAINTEST_POWER) ** 0.2)

    def _audibility(self) -> Tensor:
        full_db, none_db = INAUDIBLE_DB
        return ((10 * (self._noise + 1e-9).log10() - none_db) / (full_db - none_db)).clamp(0, 1)

    def pause_db(self) -> Tensor:
        """By how much the power of all pauses together misses its deepest fall.

        The loudest leak decides it, which is mostly the first moment of a new noise.
        """
        return self._left_db(self._is_far_from_words(), LEAST_LEFT_SHARE)

    def opening_db(self, is_start: Tensor) -> Tensor:
        """The same for a stream's first moments, in which there is no voice to compare with."""
        is_early = torch.arange(self._speech.shape[1], device=is_start.device) < OPENING_WINDOWS
        is_opening = self._is_far_from_words().cumprod(1) * is_early * is_start[:, None]
        return self._left_db(is_opening, LEAST_OPENING_SHARE)

    def _is_far_from_words(self) -> Tensor:
        speech = pad(self._speech, (RELEASE_WINDOWS, NEIGHBOURHOOD_WINDOWS))
        return max_pool1d(speech, RELEASE_WINDOWS + NEIGHBOURHOOD_WINDOWS + 1, 1) < PAUSE_POWER

    def _left_db(self, is_counted: Tensor, least_share: float) -> Tensor:
        weights = is_counted * self._audibility()
        left = (weights * self._error).sum(1) / ((weights * self._noise).sum(1) + 1e-9)
        return 10 * (left / least_share + 1).log10() * (weights.sum(1) / 30).clamp_max(1)

    def residue(self, output: Tensor) -> Tensor:
        """The share of the noise that is left where it is alone, compressed as loudness is.

        It counts the same for a quiet room as for a loud one: how far to go is the user's choice.
        """
        noise = self._noise + 1e-9
        is_alone = (
            max_pool1d(self._speech, 2 * NEIGHBOURHOOD_WINDOWS + 1, 1, NEIGHBOURHOOD_WINDOWS)
            < ALONE_SHARE * noise
        )
        weights = is_alone * self._audibility()
        left = (output / noise + 1e-6) ** RESIDUE_EXPONENT
        return (weights * left).sum(1) / weights.sum(1).clamp_min(60)

    def colour(self, output: Tensor, speech: Tensor, noise: Tensor) -> Tensor:
        """How unevenly the noise falls in pauses, from powers as [stream, window, bin]."""
        pauses = self._is_pause[:, None]
        left, meant, whole = (
            (pauses @ part[..., COLOUR_BINS])[:, 0] for part in (output, speech, noise)
        )
        gains = ((left - meant).relu() / (whole + meant + 1e-3) + 1e-4).sqrt()
        # Each octave counts alike.
        weights = 1 / torch.arange(COLOUR_BINS.start, COLOUR_BINS.stop, device=gains.device)
        weights /= weights.sum()
        return ((gains - (gains @ weights)[:, None]).square() @ weights + 1e-6).sqrt()

    def bursts(self) -> Tensor:
        """The error's amplitude in pauses, in which a short, loud leak counts for more."""
        return self._mean_in_pauses((self._error + FAINTEST_POWER).sqrt())
