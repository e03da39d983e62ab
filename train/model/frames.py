"""Signals as the model takes them, and the filter bank that applies what it decides."""

from dataclasses import dataclass, fields, replace

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import pad

from train.mixing.mixer import Example
from train.model.library import BIN_COUNT, BIN_CUE_COUNT, FRAME, FRAME_CUE_COUNT, HOP, Library
from train.sounds.signals import RATE_HZ, active_rms, rms

LEAD = FRAME - HOP


@dataclass(frozen=True)
class Frames:
    """Consecutive frames, with a row for each stream.

    The audio starts LEAD samples before the first frame's hop, and is scaled so that the speech
    has an active level of 1.
    """

    frame_cues: Tensor
    bin_cues: Tensor
    whitened: Tensor
    noisy: Tensor
    clean: Tensor
    windows: Tensor
    is_low_latency: Tensor
    is_telephone: Tensor

    def cut(self, first: int, count: int) -> "Frames":
        frames = slice(first, first + count)
        audio = slice(first * HOP, (first + count) * HOP + LEAD)
        return replace(
            self,
            frame_cues=self.frame_cues[:, frames],
            bin_cues=self.bin_cues[:, frames],
            whitened=self.whitened[:, frames],
            noisy=self.noisy[:, audio],
            clean=self.clean[:, audio],
        )

    def finished(self, audio: Tensor) -> Tensor:
        """The part of `noisy` or `clean` that these frames are enough to put out."""
        return audio[:, LEAD:-LEAD]

    def filtered(self, removal: Tensor, reduction_db: float) -> Tensor:
        """The finished output, as dsp/stream/stream.c makes it."""
        factors = torch.cat([removal, removal[..., -1:]], -1)
        noise = _overlap_added(self.noisy, self.windows, factors)
        if self.is_low_latency.any():
            rows, half = self.is_low_latency.nonzero()[:, 0], HOP // 2
            later = pad(self.noisy[rows], (-half, half))
            halfway = _overlap_added(later, self.windows[rows], factors[rows])
            noise = noise.index_add(0, rows, pad(halfway, (half, -half)))
        return self.finished(self.noisy - (1 - 10 ** (-reduction_db / 20)) * noise)


def _overlap_added(audio: Tensor, windows: Tensor, factors: Tensor) -> Tensor:
    spectra = torch.fft.rfft(audio.unfold(1, FRAME, HOP) * windows[:, :1])
    frames = torch.fft.irfft(spectra * factors, norm="forward") * windows[:, 1:]
    quarters = enumerate(frames.unflatten(-1, (4, HOP)).unbind(2))
    return torch.flatten(sum(pad(part, (0, 0, age, 3 - age)) for age, part in quarters), 1)


def join(parts: list[Frames]) -> Frames:
    return Frames(*(torch.cat([getattr(part, f.name) for part in parts]) for f in fields(Frames)))


def analyse(
    library: Library, example: Example, rate_hz: int, low_latency: bool, noise_type: int = 0
) -> Frames:
    """The whole hops of an example, from a cold start. `rate_hz` is 16000, or 8000 if it fits."""
    count = len(example.noisy) // HOP
    windows = torch.empty(1, 2, FRAME)
    library.call_checked("training_windows", low_latency, *windows[0])
    # Without the last bit's noise, the library would skip the frames of digital silence.
    heard = example.noisy[:: RATE_HZ // rate_hz]
    heard = heard + (np.random.default_rng(count).random(len(heard), np.float32) - 0.5) * 2**-16
    cues = torch.empty(1, count, FRAME_CUE_COUNT), torch.empty(1, count, BIN_CUE_COUNT, BIN_COUNT)
    whitened = torch.empty(1, count, BIN_COUNT)
    settings = count, rate_hz, low_latency, noise_type
    library.call_checked("training_analyse", torch.from_numpy(heard), *settings, *cues, whitened)

    level = active_rms(example.clean) if example.clean.any() else 3 * rms(example.noisy)
    noisy, clean = (
        torch.from_numpy(np.pad(signal[: count * HOP] / level, (LEAD, 0)))[None]
        for signal in (example.noisy, example.clean)
    )
    is_telephone = torch.tensor([2 * example.bandwidth_hz <= RATE_HZ // 2])
    return Frames(*cues, whitened, noisy, clean, windows, torch.tensor([low_latency]), is_telephone)
