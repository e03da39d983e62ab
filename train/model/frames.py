"""Examples as the model takes them."""

from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np
import soxr
import torch
from scipy.signal import butter, sosfilt
from torch import Tensor

from train.mixing.kinds import NoiseType
from train.mixing.mixer import Example
from train.model import library as c
from train.sounds.signals import Signal

# The waveform is judged below about 7.3 kHz, and these cells by their power.
FIRST_TREBLE_CELL = 163
# The target keeps all noise that is fainter than the first of these levels against the speech, so
# that a clean recording is left alone, and none that is louder than the second.
KEPT_NOISE_DB = (-44, -38)
# Rumble may be so much louder.
RUMBLE_ALLOWANCE_DB = 18
_ABOVE_RUMBLE = butter(2, 150, "highpass", fs=c.RATE_HZ, output="sos").astype(np.float32)
CELL_ENDS = torch.tensor(c.CELL_WIDTHS).cumsum(0)


@dataclass(frozen=True)
class Mode:
    outlook: int = c.LIVE
    low_latency: bool = False


@dataclass(frozen=True)
class Frames:
    """Consecutive frames, with a row for each stream.

    `cues` has PAST_FRAME_COUNT more in front. All after `scenes` describes the frames that are
    modelled, which with look-ahead come earlier. The audio is scaled so that the speech has an
    active level of 1, and starts with the first frame's window. `target` is `voice` with whatever
    noise should stay.
    """

    cues: Tensor
    scenes: Tensor
    whitened: Tensor
    noisy_treble: Tensor
    target_treble: Tensor
    noisy: Tensor
    target: Tensor
    voice: Tensor
    cell_counts: Tensor
    is_telephone: Tensor
    is_calm: Tensor
    is_told_the_type: Tensor

    def cut(self, first: int, count: int) -> "Frames":
        frames = slice(first, first + count)
        audio = slice(first * c.HOP, (first + count) * c.HOP + c.FRAME)
        return replace(
            self,
            cues=self.cues[:, first : first + count + c.PAST_FRAME_COUNT],
            scenes=self.scenes[:, frames],
            whitened=self.whitened[:, frames],
            noisy_treble=self.noisy_treble[:, frames],
            target_treble=self.target_treble[:, frames],
            noisy=self.noisy[:, audio],
            target=self.target[:, audio],
            voice=self.voice[:, audio],
        )


def join(parts: list[Frames]) -> Frames:
    return Frames(*(torch.cat([getattr(part, f.name) for part in parts]) for f in fields(Frames)))


@cache
def _dither() -> Signal:
    return (np.random.default_rng(0).random(2**21, np.float32) - 0.5) * 2**-18


def _active_level(signal: Signal) -> float:
    """Of the hops within 30 dB of the loudest."""
    hops = signal[: len(signal) // c.HOP * c.HOP].reshape(-1, c.HOP)
    powers = np.einsum("ij,ij->i", hops, hops) / c.HOP
    return float(np.sqrt(powers[powers >= 1e-3 * powers.max()].mean())) + 1e-9


def _kept_share(clean: Signal, noisy: Signal, level: float) -> float:
    noise = noisy - clean
    whole_db, upper_db = (
        20 * np.log10(_active_level(part) / level)
        for part in (noise, sosfilt(_ABOVE_RUMBLE, noise))
    )
    return float(np.interp(max(upper_db, whole_db - RUMBLE_ALLOWANCE_DB), KEPT_NOISE_DB, (1, 0)))


def _padded(signal: Signal, before: int, after: int = 0) -> Tensor:
    return torch.from_numpy(np.pad(signal, (before, after)))


def analyse(library: c.Library, example: Example, mode: Mode) -> Frames:
    """The whole hops of an example, from a cold start. The network is told its noise type."""
    hop = example.rate_hz // c.FRAMES_PER_SECOND
    count, lag = len(example.noisy) // hop, c.MODELLED_AGES[mode.outlook]
    settings = count, example.rate_hz, mode.low_latency
    clean, noisy = (
        soxr.resample(signal[: count * hop], example.rate_hz, c.RATE_HZ, "MQ")
        if example.rate_hz != c.RATE_HZ
        else signal[: count * hop]
        for signal in (example.clean, example.noisy)
    )
    level = _active_level(clean) if clean.any() else 3 * _active_level(noisy)
    kept = _kept_share(clean, noisy, level)

    cues = torch.empty(1, c.PAST_FRAME_COUNT + count, c.BAND_COUNT, c.BAND_CUE_COUNT)
    cues[:, : c.PAST_FRAME_COUNT] = 0
    scenes = torch.empty(1, count, c.SCENE_CUE_COUNT)
    whitened, noisy_power, target_power = torch.zeros(3, 1, lag + count, c.CELL_COUNT)
    # Without the last bit's noise, the library would skip the frames of digital silence.
    heard = example.noisy + np.resize(_dither()[: len(example.noisy)], len(example.noisy))
    results = cues[0, c.PAST_FRAME_COUNT :], scenes, whitened[0, lag:], noisy_power[0, lag:]
    library.call_checked(
        "analysis_cues", _padded(heard, 3 * hop), *settings, example.noise_type, *results
    )
    cell_count = int((2 * hop >= CELL_ENDS).sum())
    if cell_count > FIRST_TREBLE_CELL:
        meant = example.clean + kept * (example.noisy - example.clean) if kept else example.clean
        samples = _padded(meant, 3 * hop)
        library.call_checked("analysis_power", samples, *settings, target_power[0, lag:])

    # From a density to the power that the loss's windows would find in a bin.
    scale = 3 / 16 * c.FRAME * c.RATE_HZ / level**2
    trebles = (scale * each[:, :count, FIRST_TREBLE_CELL:] for each in (noisy_power, target_power))
    audio = (
        _padded((signal / level).astype(np.float32), (3 + lag) * c.HOP, c.HOP)[None]
        for signal in (noisy, clean + np.float32(kept) * (noisy - clean), clean)
    )
    kinds = (
        torch.tensor([each])
        for each in (
            cell_count,
            example.rate_hz <= 8000,
            example.is_calm,
            example.noise_type != NoiseType.ANY,
        )
    )
    return Frames(cues, scenes, whitened, *trebles, *audio, *kinds).cut(0, count)
