"""The network and the Kalman filter that it drives, as in dsp/estimators/learned."""

import torch
from torch import Tensor, nn

from train.model import library as c
from train.model.frames import Frames
from train.model.stages import Head, Kalman, Recurrence

RECURRENT_STATE_SIZE = c.BLOCK_COUNT * c.WIDTH
STATE_SIZE = RECURRENT_STATE_SIZE + 2 * c.BIN_COUNT


def _normalised(trunk: Tensor) -> Tensor:
    return trunk * torch.rsqrt((trunk * trunk).mean(-1, keepdim=True) + 1e-4)


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.gates = nn.Linear(c.WIDTH, 3 * c.WIDTH)
        self.mix = nn.Linear(c.WIDTH, c.WIDTH)
        # The units start with memories from one frame to over a second.
        self.gates.bias.data[: c.WIDTH] = torch.linspace(-5, 3, c.WIDTH)


class Model(nn.Module):
    def __init__(self, library: c.Library) -> None:
        super().__init__()
        self._library = library
        self.entry = nn.Linear(c.FRAME_CUE_COUNT, c.WIDTH)
        self.blocks = nn.ModuleList(Block() for _ in range(c.BLOCK_COUNT))
        self.exit = nn.Linear(c.WIDTH, c.ADVICE_KIND_COUNT * c.BAND_COUNT)
        self.exit.weight.data *= 0.3
        # A row is a HeadUnit: input weights, bias, output weights.
        shape = c.HEAD_WIDTH, c.HEAD_INPUT_COUNT + 1 + c.HEAD_OUTPUT_COUNT
        self.head = nn.Parameter(0.25 * torch.randn(shape))

    def dense_layers(self) -> list[nn.Linear]:
        inner = [layer for block in self.blocks for layer in (block.gates, block.mix)]
        return [self.entry, *inner, self.exit]

    def forward(self, frames: Frames, state: Tensor | None = None) -> Tensor:
        """Each bin's removal. `state` has STATE_SIZE columns, and is moved on in place."""
        if state is None:
            state = torch.zeros(len(frames.noisy), STATE_SIZE)
        means = state[:, :RECURRENT_STATE_SIZE].split(c.WIDTH, 1)
        trunk = self.entry(frames.frame_cues)
        for block, block_means in zip(self.blocks, means, strict=True):
            gates = block.gates(_normalised(trunk))
            trunk = trunk + block.mix(Recurrence.apply(self._library, gates, block_means))
        advice = self.exit(_normalised(trunk))
        model = Head.apply(self._library, advice, self.head, frames.bin_cues)
        filter_state = state[:, RECURRENT_STATE_SIZE:]
        removal: Tensor = Kalman.apply(self._library, model, frames.whitened, filter_state)
        return removal
