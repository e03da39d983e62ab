"""What training minimises. It judges the output's waveform, so the filter bank is accounted for."""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from train.model.bank import BIN_COUNT, FRAME, UNFINISHED, Bank
from train.model.cells import CELL_ENDS
from train.model.disturbance import WINDOW_GAIN, Disturbance
from train.model.frames import FIRST_TREBLE_CELL, Frames
from train.model.intelligibility import EnvelopeMismatch
from train.model.moments import Moments
from train.model.network import Estimate

REDUCTION_DB = 60.0
# Magnitudes are raised to this power, much as the ear does.
COMPRESSION = 0.3
# Some 63 dB below the mean of speech at a level of 1.
FAINTEST_POWER = 1e-4
# Removed speech counts twice as much as noise that is left (Rika and others, DPDFNet).
LOST_SPEECH_EXTRA = 1.0
# The model of PESQ hears both signals over room tone this far below the speech. Given to the
# reference alone, it rewards narrow bands of noise that are left to stand in for it.
ROOM_TONE_DB = -53.0
# Whoever chooses a preset for a noise minds it more than a softened first sound.
PRESET_EXTRA = 3.0
WEIGHTS = {
    "magnitudes": 6.0,
    "phases": 1.0,
    "treble": 2.5,
    "annoyance": 2.2,
    "envelopes": 11.0,
    "error_db": 0.03,
    "dropout_db": 0.11,
    "fading_db": 0.2,
    "leakage": 2.5,
    "bursts": 4.0,
    "colour": 2.0,
    "residue": 1.0,
    "pause_db": 0.04,
    "opening_db": 0.065,
    "room": 0.5,
    "music": 0.3,
}
# The other terms rest on few moments each. Their gradients scatter, which slows a young network.
PLAIN_WEIGHTS = {
    "magnitudes": 20.0,
    "phases": 5.0,
    "treble": 5.0,
    "error_db": 0.05,
    "room": 0.5,
    "music": 0.3,
}


def gains_of(removal: Tensor) -> Tensor:
    return 1 - (1 - 10 ** (-REDUCTION_DB / 20)) * removal


def _magnitude_misfit(output: Tensor, target: Tensor) -> Tensor:
    lost = target - output
    return (lost * (lost + LOST_SPEECH_EXTRA * lost.relu())).mean((1, 2))


def _treble_misfit(frames: Frames, gains: Tensor) -> Tensor:
    output = gains[..., FIRST_TREBLE_CELL:].square() * frames.noisy_treble
    return _magnitude_misfit(
        *(
            torch.exp(COMPRESSION / 2 * torch.log(power + FAINTEST_POWER))
            for power in (output, frames.target_treble)
        )
    )


def _annoyance(disturbance: Tensor) -> Tensor:
    """Opinion flattens out at both ends, as P.862.2 maps it. The straight part keeps a gradient."""
    return 0.35 * disturbance + 3 * torch.sigmoid(1.3669 * (disturbance - 1.7))


def _cross_entropy(logits: Tensor, labels: Tensor, weights: Tensor | float = 1.0) -> Tensor:
    """Labels that are NaN do not count."""
    each = binary_cross_entropy_with_logits(logits, labels.nan_to_num(), reduction="none")
    return (each * (weights * ~labels.isnan())).flatten(1).mean(1)


class _Spectra:
    """Of the part of a signal that Bank finishes, as [stream, window, bin]."""

    def __init__(self, signals: Tensor, window: Tensor) -> None:
        windows = signals[:, UNFINISHED:-FRAME].unfold(1, FRAME, FRAME // 2) * window
        # As [real or imaginary, ...], where PyTorch is several times as quick as in complex.
        pairs = torch.view_as_real(torch.fft.rfft(windows)[..., :BIN_COUNT])
        self.parts = pairs.movedim(-1, 0).contiguous()
        self.power = self.parts.square().sum(0)
        floored = self.power + FAINTEST_POWER
        self.squeeze = torch.exp((COMPRESSION - 1) / 2 * torch.log(floored))
        self.magnitude = self.squeeze * floored.sqrt()


class Loss(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self._banks = nn.ModuleList(Bank(low_latency) for low_latency in (False, True))
        self._disturbance, self._envelopes = Disturbance(), EnvelopeMismatch()
        pink = 1 / (torch.arange(BIN_COUNT) + 2)
        room_tone = pink * (10 ** (ROOM_TONE_DB / 10) * WINDOW_GAIN / pink.sum())
        has_bin = torch.arange(BIN_COUNT) < torch.tensor([0, *CELL_ENDS])[:, None]
        self._room_tones = nn.Buffer((room_tone * has_bin)[:, None])
        self._window = nn.Buffer(torch.hann_window(FRAME))

    def forward(
        self, frames: Frames, low_latency: bool, estimate: Estimate, is_plain: bool = False
    ) -> dict[str, Tensor]:
        """Each of WEIGHTS, or of PLAIN_WEIGHTS, unweighted, for each stream."""
        removal = estimate.removal.detach()
        stride = removal.shape[1] // estimate.music_logits.shape[1]
        return {
            **self.sound_terms(frames, low_latency, estimate.removal, is_plain),
            "room": _cross_entropy(estimate.room_logits, frames.room_shares, removal),
            "music": _cross_entropy(estimate.music_logits, frames.music[:, stride - 1 :: stride]),
        }

    def sound_terms(
        self, frames: Frames, low_latency: bool, removal: Tensor, is_plain: bool = False
    ) -> dict[str, Tensor]:
        gains = gains_of(removal)
        samples = self._banks[low_latency](gains, frames.noisy, frames.cell_counts)
        output, target = (_Spectra(signals, self._window) for signals in (samples, frames.target))
        error = (output.parts - target.parts).square().sum((0, -1)) / WINDOW_GAIN
        apart = output.parts * output.squeeze - target.parts * target.squeeze
        terms = {
            "magnitudes": _magnitude_misfit(output.magnitude, target.magnitude),
            "phases": apart.square().sum(0).mean((1, 2)),
            "treble": _treble_misfit(frames, gains),
            "error_db": 10 * torch.log10(error.mean(1) + 3e-4),
        }
        return terms if is_plain else terms | self._heard_terms(frames, output, target, error)

    def _heard_terms(
        self, frames: Frames, output: _Spectra, target: _Spectra, error: Tensor
    ) -> dict[str, Tensor]:
        noise = _Spectra(frames.noisy - frames.target, self._window)
        product = (output.parts * target.parts).sum((0, -1)) / WINDOW_GAIN
        speech_power, noise_power = (each.power.sum(-1) / WINDOW_GAIN for each in (target, noise))
        moments = Moments(speech_power, noise_power, error)
        room_tone = self._room_tones[frames.cell_counts]
        disturbance = self._disturbance(
            output.power + room_tone, target.power + room_tone, frames.is_telephone
        )
        strictness = 1 + PRESET_EXTRA * frames.is_told_the_type
        return {
            "annoyance": _annoyance(disturbance),
            "envelopes": self._envelopes(output.power, target.power),
            "dropout_db": moments.dropout_db(product, frames.is_calm),
            "fading_db": moments.fading_db(product),
            "leakage": strictness * moments.leakage(),
            "bursts": strictness * moments.bursts(),
            "colour": moments.colour(output.power, target.power, noise.power),
            "residue": moments.residue(output.power.sum(-1) / WINDOW_GAIN),
            "pause_db": moments.pause_db(),
            "opening_db": moments.opening_db(frames.is_start),
        }


def total(terms: dict[str, Tensor]) -> Tensor:
    weights = PLAIN_WEIGHTS if terms.keys() == PLAIN_WEIGHTS.keys() else WEIGHTS
    return torch.stack([weights[name] * term for name, term in terms.items()]).sum(0).mean()
