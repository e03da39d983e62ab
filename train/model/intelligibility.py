"""How well speech keeps its band envelopes, after STOI (Taal and others, 2011)."""

import torch
from torch import Tensor, nn

from train.model.bank import BIN_COUNT, FRAME, RATE_HZ

SEGMENT_FRAMES = 24
SEGMENT_STEP = 4
LARGEST_OVERSHOOT = 1 + 10 ** (15 / 20)


def _third_octaves() -> Tensor:
    edges = (150 * 2 ** ((torch.arange(16) - 0.5) / 3) * FRAME / RATE_HZ).round()
    bins = torch.arange(BIN_COUNT)[:, None]
    return ((bins >= edges[:-1]) & (bins < edges[1:])).float()


def _length(segments: Tensor) -> Tensor:
    return ((segments * segments).sum(-1, keepdim=True) + 1e-6).sqrt()


def _standardised(segments: Tensor) -> Tensor:
    centred = segments - segments.mean(-1, keepdim=True)
    return centred / _length(centred)


class EnvelopeMismatch(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self._bands = nn.Buffer(_third_octaves())

    def forward(self, output_power: Tensor, clean_power: Tensor) -> Tensor:
        """For each stream, about 1 - STOI; 0 where it has too little speech."""
        energy = clean_power.sum(-1)
        is_silent = energy <= 1e-4 * energy.amax(1, keepdim=True).clamp_min(FRAME * FRAME / 10)
        speech_first = is_silent.int().argsort(dim=1, stable=True)
        output, clean = (
            ((power @ self._bands).take_along_dim(speech_first[..., None], 1) + 1e-6)
            .sqrt()
            .unfold(1, SEGMENT_FRAMES, SEGMENT_STEP)
            for power in (output_power, clean_power)
        )
        output = torch.minimum(
            output * (_length(clean) / _length(output)), LARGEST_OVERSHOOT * clean
        )
        correlation = (_standardised(output) * _standardised(clean)).sum(-1).mean(-1)
        counts = ~is_silent.take_along_dim(speech_first, 1)[:, SEGMENT_FRAMES - 1 :: SEGMENT_STEP]
        return ((1 - correlation) * counts).sum(1) / counts.sum(1).clamp_min(10)
