"""Examples as the model takes them: played through the library, up to the network."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np
import soxr
import torch
from torch import Tensor

from train.mixing.example import Example
from train.mixing.kinds import NoiseType
from train.model import cells as c
from train.model.bank import FRAME, HOP, RATE_HZ
from train.model.cells import Lag
from train.model.native import Library
from train.sounds.signals import Signal

# The waveform is judged below about 7.3 kHz, and these cells by their power.
FIRST_TREBLE_CELL = 163
# The library takes a hop that stays below this for digital silence.
SILENCE = 1e-9


@dataclass(frozen=True)
class Mode:
    lag: Lag = Lag.NONE
    low_latency: bool = False


@dataclass(frozen=True)
class Frames:
    """Consecutive frames, with a row for each stream. A label that is NaN is not known.

    `features` has PAST_FRAME_COUNT more in front. All from `whitened` on describes the frames that
    are modelled, which with look-ahead come earlier. The audio is scaled so that the speech has an
    active level of 1, and starts with the first frame's window. `noisy` is what the filter gets:
    the input less its steady tones and what the predictor takes.
    """

    features: Tensor
    conditions: Tensor
    music: Tensor
    whitened: Tensor
    room_shares: Tensor
    noisy_treble: Tensor
    target_treble: Tensor
    noisy: Tensor
    target: Tensor
    cell_counts: Tensor
    is_telephone: Tensor
    is_calm: Tensor
    is_told_the_type: Tensor
    is_start: Tensor  # of the stream

    @property
    def inputs(self) -> tuple[Tensor, Tensor, Tensor]:
        """As Model takes them."""
        return self.features, self.conditions, self.whitened

    def cut(self, first: int, count: int) -> "Frames":
        names = "conditions music whitened room_shares noisy_treble target_treble"
        audio = slice(first * HOP, (first + count) * HOP + FRAME)
        return replace(
            self,
            features=self.features[:, first : first + count + c.PAST_FRAME_COUNT],
            noisy=self.noisy[:, audio],
            target=self.target[:, audio],
            is_start=self.is_start & (first == 0),
            **{name: getattr(self, name)[:, first : first + count] for name in names.split()},
        )

    def to(self, device: torch.device) -> "Frames":
        return _combined([self], lambda parts: parts[0].to(device))


def _combined(parts: list[Frames], combine: Callable[[list[Tensor]], Tensor]) -> Frames:
    return Frames(*(combine([getattr(part, f.name) for part in parts]) for f in fields(Frames)))


def join(parts: list[Frames]) -> Frames:
    return parts[0] if len(parts) == 1 else _combined(parts, torch.cat)


@cache
def _dither() -> Signal:
    return (np.random.default_rng(0).random(2**21, np.float32) - 0.5) * 2**-18


def _unskipped(signal: Signal, hop: int) -> Signal:
    """The library skips a frame of digital silence, so longer silences get the last bit's noise."""
    sounds = np.abs(signal).reshape(-1, hop).max(1) > SILENCE
    is_skipped = np.convolve(sounds, np.ones(FRAME // HOP))[: len(sounds)] == 0
    is_kept = (signal == 0) & ~is_skipped.repeat(hop)
    return np.where(is_kept, 0, signal + np.resize(_dither()[: len(signal)], len(signal)))


def _active_level(signal: Signal) -> float:
    """Of the hops within 30 dB of the loudest."""
    hops = signal[: len(signal) // HOP * HOP].reshape(-1, HOP)
    powers = np.einsum("ij,ij->i", hops, hops) / HOP
    return float(np.sqrt(powers[powers >= 1e-3 * powers.max()].mean())) + 1e-9


def _padded(signal: Signal, before: int, after: int = 0) -> Tensor:
    return torch.from_numpy(np.pad(signal, (before, after)))


class _Analysis:
    """Of the whole hops of an example."""

    def __init__(self, library: Library, example: Example, mode: Mode) -> None:
        self._library, self._example = library, example
        self.hop = example.rate_hz // c.FRAMES_PER_SECOND
        self.count, self.lag = len(example.noisy) // self.hop, c.MODELLED_AGES[mode.lag]
        self._settings = self.count, example.rate_hz, mode.low_latency

    def judged(self, signal: Signal) -> Signal:
        signal, rate_hz = signal[: self.count * self.hop], self._example.rate_hz
        return signal if rate_hz == RATE_HZ else soxr.resample(signal, rate_hz, RATE_HZ, "MQ")

    def played(self) -> tuple[Tensor, Tensor, Tensor, Signal]:
        """The features, the conditions, the whitened power, and what the filter gets."""
        example, size = self._example, self.count * self.hop
        samples = _padded(_unskipped(example.noisy[:size], self.hop), 0, 4 * self.hop)
        shape = c.BAND_COUNT, c.CELL_FEATURE_COUNT, c.CELLS_PER_BAND
        features = torch.empty(c.PAST_FRAME_COUNT + self.count, *shape)
        features[: c.PAST_FRAME_COUNT] = 0
        conditions = torch.empty(self.count, c.CONDITION_COUNT)
        whitened = torch.zeros(self.lag + self.count, c.CELL_COUNT)
        controls = example.noise_type, float(example.dereverb)
        results = features[c.PAST_FRAME_COUNT :], conditions, whitened[self.lag :]
        self._library.call_checked("analysis_play", samples, *self._settings, *controls, *results)
        return features, conditions, whitened, samples[:size].numpy()

    def cell_powers(self, signal: Signal) -> Tensor:
        power = torch.zeros(self.lag + self.count, c.CELL_COUNT)
        samples = _padded(signal, 3 * self.hop)
        self._library.call_checked("analysis_power", samples, *self._settings, power[self.lag :])
        return power

    def room_shares(self) -> Tensor:
        """How much of a cell's amplitude must go, for the noise to stay without the reflections."""
        example = self._example
        if example.reverberation is None:
            return torch.full((1, 1), torch.nan).expand(self.count, c.CELL_COUNT)
        noise = self.cell_powers(example.noisy - example.clean - example.reverberation) + 1e-20
        return 1 - (noise / (noise + self.cell_powers(example.reverberation))).sqrt()


def analyse(library: Library, example: Example, mode: Mode) -> Frames:
    """The whole hops of an example, from a cold start. The network is told its noise type."""
    analysis = _Analysis(library, example, mode)
    count, clean = analysis.count, analysis.judged(example.clean)
    level = (
        _active_level(clean) if clean.any() else 3 * _active_level(analysis.judged(example.noisy))
    )
    music = torch.zeros(count) if example.music is None else torch.from_numpy(example.music)
    features, conditions, whitened, noisy = analysis.played()

    cell_count = c.cells_present(2 * analysis.hop + 1)
    # From a density to the power that the loss's windows would find in a bin.
    scale = 3 / 16 * FRAME * RATE_HZ / level**2
    trebles = (
        scale * analysis.cell_powers(signal)[:, FIRST_TREBLE_CELL:]
        if cell_count > FIRST_TREBLE_CELL
        else torch.zeros(count, c.CELL_COUNT - FIRST_TREBLE_CELL)
        for signal in (noisy, example.clean)
    )
    audio = (
        _padded((signal / level).astype(np.float32), (3 + analysis.lag) * HOP, HOP)
        for signal in (analysis.judged(noisy), clean)
    )
    is_told_the_type = example.noise_type != NoiseType.ANY
    kinds = map(
        torch.tensor, (cell_count, example.rate_hz <= 8000, example.is_calm, is_told_the_type, True)
    )
    parts = features, conditions, music, whitened, analysis.room_shares()
    return Frames(*(part[None] for part in (*parts, *trebles, *audio, *kinds))).cut(0, count)
