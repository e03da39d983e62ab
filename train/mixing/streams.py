"""Feeds training with mixtures, a chunk at a time, and carries the model's state along each."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from torch import Tensor

from train.mixing.mixer import TELEPHONE_HZ, Mixer
from train.model.frames import Frames, analyse, join
from train.model.library import HOP, NOISE_TYPE_COUNT, Library
from train.model.network import STATE_SIZE
from train.sounds.signals import RATE_HZ, chance, weighted_choice

CHUNK_FRAMES = 384
# Mostly cold starts, yet some streams last many times the longest memory that a unit learns.
CHUNK_COUNT_SHARES = {1: 0.72, 2: 0.15, 4: 0.09, 12: 0.04}


@dataclass
class _Stream:
    number: int
    frames: Frames
    position: int = 0


class Streams:
    """`count` streams side by side. One that ends is replaced by the next of a seeded series."""

    def __init__(self, library: Library, mixer: Mixer, seed: int, count: int) -> None:
        self._library, self._mixer, self._seed = library, mixer, seed
        self._streams = [self._make(number) for number in range(count)]
        self._states = torch.zeros(count, STATE_SIZE)

    def _make(self, number: int, position: int = 0) -> _Stream:
        rng = np.random.default_rng([self._seed, number])
        sample_count = weighted_choice(rng, CHUNK_COUNT_SHARES) * CHUNK_FRAMES * HOP
        example = self._mixer.example(int(rng.integers(2**62)), sample_count)
        is_narrow = example.bandwidth_hz == TELEPHONE_HZ and chance(rng, 0.8)
        rate_hz = 2 * TELEPHONE_HZ if is_narrow else RATE_HZ
        noise_type = int(rng.integers(NOISE_TYPE_COUNT)) if chance(rng, 0.2) else 0
        frames = analyse(self._library, example, rate_hz, chance(rng, 0.3), noise_type)
        return _Stream(number, frames, position)

    def next_chunks(self, first: int, count: int) -> tuple[Frames, Tensor]:
        """The next chunk of some streams, and their states, for the model to move on.

        Several threads may each ask for different streams.
        """
        chunks = []
        for index in range(first, first + count):
            stream = self._streams[index]
            if stream.position == stream.frames.whitened.shape[1]:
                number = stream.number + len(self._streams)
                stream = self._streams[index] = self._make(number)
                self._states[index] = 0
            chunks.append(stream.frames.cut(stream.position, CHUNK_FRAMES))
            stream.position += CHUNK_FRAMES
        return join(chunks), self._states[first : first + count]

    def state_dict(self) -> dict[str, Any]:
        places = [(stream.number, stream.position) for stream in self._streams]
        return {"places": places, "states": self._states}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._streams = [self._make(*place) for place in saved["places"]]
        self._states = saved["states"]
