"""How far speech is from its reference in loudness, after the perceptual model of ITU-T P.862.

It leaves out that model's time alignment, and approximates its tables by formulas.
"""

import numpy as np
import torch
from torch import Tensor, nn

from train.model.bank import BIN_COUNT, FRAME, RATE_HZ

BAND_COUNT = 44
SYLLABLE_FRAMES = 20
# P.862 listens at a power of 1e7 between 350 and 3250 Hz.
LISTENING_POWER = 1e7
# Keeps a chunk with little or no speech from being turned up without end.
LEAST_LEVEL = 0.01
WINDOW_GAIN = FRAME * FRAME * 3 / 16
THRESHOLD_DB = {31: 64, 62: 48, 125: 31, 250: 13.5, 500: 0, 1000: -4, 3000: -6, 8000: -3}
WIDE_EAR_DB = {31: -11, 62: 0, 100: 6, 200: 9, 8000: 9}
HANDSET_EAR_DB = {
    50: -40,
    125: -12,
    200: 0,
    300: 6,
    400: 10,
    600: 12,
    3250: 12,
    3500: 4,
    4000: -200,
}


def _power(base: Tensor, exponent: float) -> Tensor:
    """Several times as fast as `**`."""
    return torch.exp(exponent * torch.log(base))


def _curve(points_db: dict[int, float] | dict[int, int], hz: Tensor) -> Tensor:
    levels_db = np.interp(np.log(hz.numpy()), np.log(list(points_db)), list(points_db.values()))
    return torch.tensor(10 ** (levels_db / 10), dtype=torch.float32)


class Disturbance(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        hz = (torch.arange(BIN_COUNT) * RATE_HZ / FRAME).clamp_min(1)
        bark = 6.4 * torch.asinh(hz / 620)
        band_of_bin = torch.unique((bark / bark[-1] * BAND_COUNT).ceil(), return_inverse=True)[1]
        members = torch.nn.functional.one_hot(band_of_bin)[:, 1:].float()
        self._widths = nn.Buffer(torch.gradient(bark)[0] @ members)
        self._thresholds = nn.Buffer(_curve(THRESHOLD_DB, hz @ members / members.sum(0)))
        ears = torch.stack([_curve(WIDE_EAR_DB, hz), _curve(HANDSET_EAR_DB, hz)])
        self._to_densities = nn.Buffer(ears[:, :, None] * members * (6.91e-6 * 31.5 / self._widths))
        self._is_levelled = nn.Buffer(((hz >= 350) & (hz <= 3250)).float())

    def _densities(self, power: Tensor, is_telephone: Tensor) -> Tensor:
        level = power.mean(1) @ self._is_levelled / WINDOW_GAIN + LEAST_LEVEL
        gain = LISTENING_POWER / level[:, None, None]
        return power @ self._to_densities[is_telephone.long()] * gain

    def _audible(self, densities: Tensor) -> Tensor:
        return (densities * (densities > self._thresholds)).sum(-1, keepdim=True)

    def _loudness(self, densities: Tensor) -> Tensor:
        excess = _power(0.5 + 0.5 * densities / self._thresholds, 0.23) - 1
        return 0.1866 * (2 * self._thresholds) ** 0.23 * excess.relu()

    def _equalised(self, output: Tensor, clean: Tensor) -> tuple[Tensor, Tensor]:
        """Listeners forgive a steady change of tone, and a slow change of level."""
        is_speech = self._audible(clean) > 1e7
        means = [(part * is_speech).mean(1, keepdim=True) + 1000 for part in (output, clean)]
        clean = clean * (means[0] / means[1]).clamp(0.01, 100)
        ratio = (self._audible(clean) + 5e3) / (self._audible(output) + 5e3)
        ratio = 0.8 * ratio + 0.2 * torch.cat([ratio[:, :1], ratio[:, :-1]], 1)
        return output * ratio.clamp(3e-4, 5), clean

    def forward(self, output_power: Tensor, clean_power: Tensor, is_telephone: Tensor) -> Tensor:
        """For each stream, about what raw PESQ would take off 4.5."""
        output, clean = self._equalised(
            self._densities(output_power, is_telephone), self._densities(clean_power, is_telephone)
        )
        heard, meant = self._loudness(output), self._loudness(clean)
        error = ((heard - meant).abs() - 0.25 * torch.minimum(heard, meant)).relu() * self._widths
        asymmetry = _power((output + 50) / (clean + 50), 1.2)
        # The model's step at 3 is a ramp here, so that it has a gradient.
        asymmetry = asymmetry.clamp_max(12) * ((asymmetry - 2) / 2).clamp(0, 1)
        symmetric = ((error * error).sum(-1) * self._widths.sum() + 1e-6).sqrt()
        added = (error * asymmetry).sum(-1)
        emphasis = ((self._audible(clean)[..., 0].detach() + 1e5) / 1e7) ** -0.04
        return 0.1 * _over_time(symmetric * emphasis) + 0.0309 * _over_time(added * emphasis)


def _over_time(disturbance: Tensor) -> Tensor:
    limited = disturbance.clamp_max(45) + 0.1 * (disturbance - 45).clamp(0, 200)
    syllables = (limited**6).unfold(1, SYLLABLE_FRAMES, SYLLABLE_FRAMES // 2).mean(-1)
    return ((syllables + 1e-6) ** (1 / 3)).mean(1).sqrt()
