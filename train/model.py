"""The network and the Kalman filter that it drives, as in dsp/learned."""

import torch
from torch import Tensor, nn

from train import library as c
from train.frames import Frames
from train.stages import Head, Kalman, Recurrence

RECURRENT_STATE_SIZE = c.BLOCK_COUNT * c.WIDTH
STATE_SIZE = RECURRENT_STATE_SIZE + 2 * c.BIN_COUNT
FIRST_PASS_CUE = 4
YOUTH_CUE = 153
ROOM_TONE_GAINS = 0.25, 0.25, 0.2, 0.14, 0.1, 0.07, 0.05, 0.05, 0.05, 0.05


def _normalised(trunk: Tensor) -> Tensor:
    return trunk * torch.rsqrt((trunk * trunk).mean(-1, keepdim=True) + 1e-4)


def _bass_governed(removal: Tensor, frames: Frames) -> Tensor:
    """As learned_govern_bass, for any noise type but hum."""
    count = len(ROOM_TONE_GAINS)
    first_pass = (4 * frames.bin_cues[:, :, FIRST_PASS_CUE, :count]).exp() - 0.02
    speech = torch.maximum(1.5 * first_pass, 0.3 * (frames.whitened[..., :count] - 2.5))
    # The cue is the power over the running level's square, times 6200.
    power = ((4 * frames.frame_cues[..., :count]).exp() - 2e-5).clamp_min(1e-9)
    faintness = 0.005 * 6200 * frames.whitened[..., :count] / power
    least = 1 - torch.maximum(speech, torch.tensor(ROOM_TONE_GAINS) * faintness.clamp_min(1))
    # This cue is 30 / (30 + the age in frames), and the tracker doubts for 190 frames.
    least = least * (frames.frame_cues[..., YOUTH_CUE, None] < 30 / 219.5)
    return torch.cat([torch.maximum(removal[..., :count], least), removal[..., count:]], -1)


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
        removal = Kalman.apply(self._library, model, frames.whitened, filter_state)
        return _bass_governed(removal, frames)
