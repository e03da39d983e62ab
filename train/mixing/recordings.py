"""Makes any length of noise from the recordings of one kind."""

from collections.abc import Sequence

import numpy as np

from train.corpus.store import Clip
from train.sounds.impact_noise import bursts, scatter
from train.sounds.signals import Rng, Signal, fade_ends, log_uniform, samples, weighted_index

# A shorter clip is a single event.
SHORTEST_LOOP_S = 2.0
CROSSFADE_S = 0.05
NEIGHBOURS = 3


def _looped(rng: Rng, clip: Clip, count: int) -> Signal:
    """From a random place on, and where the clip ends, from another."""
    if len(clip.pcm) >= 2 * count:
        start = int(rng.integers(len(clip.pcm) - count))
        return clip.pcm[start : start + count].astype(np.float32)
    overlap = samples(CROSSFADE_S, clip.rate_hz)
    rise = np.sin(np.linspace(0, np.pi / 2, overlap, dtype=np.float32))
    noise = np.zeros(count + 2 * overlap, np.float32)
    end = overlap
    while end < len(noise):
        piece = clip.pcm[rng.integers(len(clip.pcm) // 2) :][: len(noise) - end + overlap]
        joint = noise[end - overlap : end]
        joint[:] = joint * rise[::-1] + piece[:overlap] * rise
        noise[end : end + len(piece) - overlap] = piece[overlap:]
        end += len(piece) - overlap
    return noise[overlap : overlap + count]


class Recordings:
    def __init__(self, clips: Sequence[Clip]) -> None:
        self._clips = clips
        self._seconds = np.array([len(clip.pcm) / clip.rate_hz for clip in clips])
        self._weights = np.cumsum(np.sqrt(self._seconds))
        self.seconds = float(self._seconds.sum())

    def choose(self, rng: Rng) -> tuple[int, Clip]:
        index = weighted_index(rng, self._weights)
        return index, self._clips[index]

    def play(self, rng: Rng, index: int, count: int) -> Signal:
        """`count` samples, at the rate of the chosen clip."""
        clip = self._clips[index]
        if self._seconds[index] >= SHORTEST_LOOP_S:
            return _looped(rng, clip, count)
        # Neighbours tend to be takes of the same thing.
        takes = [
            take.pcm.astype(np.float32)
            for take in self._clips[max(0, index - NEIGHBOURS) : index + NEIGHBOURS + 1]
            if take.rate_hz == clip.rate_hz and len(take.pcm) < SHORTEST_LOOP_S * take.rate_hz
        ]
        for take in takes:
            fade_ends(take, clip.rate_hz // 2000, len(take) // 8)
        gap_s = max(self._seconds[index] * 0.7, log_uniform(rng, 0.08, 0.5))
        times_s = bursts(rng, count / clip.rate_hz, gap_s, 8, 1.0)
        return scatter(rng, takes, times_s, count, 12, clip.rate_hz)
