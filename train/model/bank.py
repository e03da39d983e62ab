"""The library's filter bank, at the rate at which the loss judges the waveform."""

import math

import torch
from torch import Tensor, nn
from torch.nn.functional import pad

from train.model import cells as c

RATE_HZ = 16000
HOP = RATE_HZ // c.FRAMES_PER_SECOND
FRAME = 4 * HOP
BIN_COUNT = FRAME // 2
LOW_LATENCY = RATE_HZ // 100
# The samples at either end that fewer than four frames overlap.
UNFINISHED = FRAME - HOP


def _plateau(length: int, rise: int, fall: int) -> Tensor:
    """Flat between the halves of two square-root Hann windows."""
    places = torch.arange(length) + 0.5
    shares = (places / rise).clamp_max(1), (places.flip(0) / fall).clamp_max(1)
    return torch.sin(math.pi / 2 * shares[0]) * torch.sin(math.pi / 2 * shares[1])


class Bank(nn.Module):
    """As stft.c. At low latency, each frame's gains serve again half a hop later."""

    def __init__(self, low_latency: bool) -> None:
        super().__init__()
        latency = LOW_LATENCY if low_latency else FRAME
        self._step = step = HOP // 2 if low_latency else HOP
        taper = latency - HOP if low_latency else FRAME // 2
        self._start, span = FRAME - latency, latency - (HOP - step)
        analysis = _plateau(FRAME, FRAME - taper, taper)
        product = _plateau(span, taper, taper).square() * step / (span - taper)
        synthesis = pad(product / analysis[self._start :][:span], (0, -span % step))
        self._analysis = nn.Buffer(analysis)
        self._synthesis = nn.Buffer(synthesis)
        cells = torch.arange(c.CELL_COUNT).repeat_interleave(torch.tensor(c.CELL_WIDTHS))
        self._cells = nn.Buffer(cells.clamp_max(c.cells_present(BIN_COUNT + 1) - 1))

    def forward(self, gains: Tensor, noisy: Tensor, cell_counts: Tensor) -> Tensor:
        """Applies each cell's gains. The signals last four hops longer than their frames."""
        step, frame_count = self._step, gains.shape[1]
        cells = self._cells[: BIN_COUNT + 1].minimum(cell_counts[:, None, None] - 1)
        factors = gains.gather(2, cells.expand(-1, frame_count, -1))
        windows = noisy.unfold(1, FRAME, step)[:, : frame_count * HOP // step]
        spectra = torch.fft.rfft(windows * self._analysis).unflatten(1, (frame_count, -1))
        frames = torch.fft.irfft(spectra * factors[:, :, None]).flatten(1, 2)
        ends = frames[..., self._start :][..., : len(self._synthesis)] * self._synthesis
        output = torch.zeros_like(noisy)
        for index, part in enumerate(ends.split(step, -1)):
            output[:, self._start + index * step :][:, : frame_count * HOP] += part.flatten(1)
        return output
