"""Feeds training with mixtures, a chunk at a time, and carries the model's state along each."""

from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import soxr

from train.mixing.example import LABELS_PER_SECOND, Example
from train.mixing.kinds import NoiseType
from train.mixing.mixer import Mixer
from train.model.cells import FRAMES_PER_SECOND, Lag
from train.model.frames import Frames, Mode, analyse, join
from train.model.native import Library
from train.model.network import State
from train.schedule import Stage
from train.sounds.signals import Rng, Signal, chance, weighted_choice

GROUP_MODES = Mode(), Mode(Lag.LOOK_AHEAD), Mode(low_latency=True), Mode(), Mode(Lag.LOOK_AHEAD)
# Rates at which the upper cells are missing, by the rate of the example.
ODD_RATES_HZ = {48000: (24000, 32000), 16000: (12000,)}
ODD_RATE_SHARE = 0.06
# How often the network is told the type of the noise, and how often a random one.
TOLD_SHARE = 0.3
MISLED_SHARE = 0.05
# dsp/offline primes the network: it plays until it has heard the voice, then the opening backwards.
PRIMED_SHARE, SEARCH_S, OPENING_S = 0.25, 4, 2
LEAST_KEPT_PEAK = 0.2
# After digital silence, sound begins anywhere in a hop.
LATE_START_SHARE = 0.35


def mode_of(group: int) -> Mode:
    return GROUP_MODES[group % len(GROUP_MODES)]


def _as_met(rng: Rng, example: Example) -> Example:
    """With the start, the rate and the noise type that a user might have chosen."""
    if chance(rng, LATE_START_SHARE):
        count = int(rng.integers(example.rate_hz // FRAMES_PER_SECOND))
        example = example.changed(lambda signal: np.pad(signal[count:], (count, 0)))
    if chance(rng, MISLED_SHARE):
        example = replace(example, noise_type=int(rng.integers(len(NoiseType))))
    elif not chance(rng, TOLD_SHARE):
        example = replace(example, noise_type=0)
    if example.rate_hz not in ODD_RATES_HZ or not chance(rng, ODD_RATE_SHARE):
        return example
    rate_hz = int(rng.choice(ODD_RATES_HZ[example.rate_hz]))
    resampled = example.changed(lambda signal: soxr.resample(signal, example.rate_hz, rate_hz))
    return replace(resampled, rate_hz=rate_hz)


def _after_its_opening(signal: Signal, rate_hz: int) -> Signal:
    parts = signal[: SEARCH_S * rate_hz], signal[: OPENING_S * rate_hz][::-1], signal
    return np.concatenate(parts)[: len(signal)]


def primed(example: Example) -> Example:
    """Of the same length. One that is too short, or that would lose its voice, stays as it is."""
    count = (SEARCH_S + OPENING_S) * example.rate_hz
    if len(example.noisy) < 2 * count:
        return example
    # The loss takes its scale from the voice, and would take it from a breath or rounding errors.
    if np.abs(example.clean[:-count]).max() < LEAST_KEPT_PEAK * np.abs(example.clean).max():
        return example
    # Backwards, reflections come before the voice, and no user asks to have those removed.
    if example.dereverb:
        return example
    music = example.music
    if music is not None:
        music = _after_its_opening(music, LABELS_PER_SECOND)
    example = example.changed(lambda signal: _after_its_opening(signal, example.rate_hz))
    return replace(example, music=music)


def draw(library: Library, mixer: Mixer, rng: Rng, frame_count: int, mode: Mode) -> Frames:
    seconds = frame_count / FRAMES_PER_SECOND
    example = _as_met(rng, mixer.example(int(rng.integers(2**62)), seconds))
    return analyse(library, primed(example) if chance(rng, PRIMED_SHARE) else example, mode)


@dataclass
class _Stream:
    number: int
    frames: Frames
    position: int


class Streams:
    """Streams of one mode side by side. One that ends is replaced by the next of a seeded series.

    There is one for each row of the model's `state`. `helper` mixes each successor in advance.
    """

    def __init__(
        self,
        library: Library,
        mixer: Mixer,
        helper: Executor,
        seed: list[int],
        mode: Mode,
        stage: Stage,
        state: State,
    ) -> None:
        self._library, self._mixer, self._helper, self._seed = library, mixer, helper, seed
        self.mode, self.stage = mode, stage
        self.load_state_dict(
            {"places": [(n, 0) for n in range(len(state["kalman"]))], "state": state}
        )

    def _successor(self, stream: _Stream) -> Future[_Stream]:
        return self._helper.submit(self._make, stream.number + len(self._streams))

    def _make(self, number: int, position: int = 0) -> _Stream:
        rng = np.random.default_rng([*self._seed, self.stage.number, number])
        frame_count = self.stage.chunk_frames * weighted_choice(rng, self.stage.chunk_count_shares)
        frames = draw(self._library, self._mixer, rng, frame_count, self.mode)
        return _Stream(number, frames, position)

    def next_chunk(self) -> Frames:
        chunks = []
        for index, stream in enumerate(self._streams):
            if stream.position >= stream.frames.whitened.shape[1]:
                stream = self._streams[index] = self._successors[index].result()
                self._successors[index] = self._successor(stream)
                for part in self.state.values():
                    part[index] = 0
            chunks.append(stream.frames.cut(stream.position, self.stage.chunk_frames))
            stream.position += self.stage.chunk_frames
        return join(chunks)

    def state_dict(self) -> dict[str, Any]:
        places = [(stream.number, stream.position) for stream in self._streams]
        return {"places": places, "state": self.state}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._streams = [self._make(*place) for place in saved["places"]]
        self._successors = [self._successor(stream) for stream in self._streams]
        self.state: State = saved["state"]
