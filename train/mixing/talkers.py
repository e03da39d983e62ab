"""Strings recorded phrases together into talk with pauses."""

from collections.abc import Mapping, Sequence

import numpy as np

from train.corpus.cache import digest
from train.corpus.loading import Utterance
from train.sounds.signals import Rng, Signal, log_uniform, samples, weighted_index

Speaker = Sequence[Utterance]

EDGE_FADE = np.linspace(0, 1, samples(0.01), dtype=np.float32)
# Between 0 (speakers count alike) and 1 (seconds count alike).
DURATION_WEIGHT_EXPONENT = 0.6


def _stretch(rng: Rng, speaker: Speaker, wanted: int) -> Signal:
    """Successive whole phrases, about `wanted` samples of them, at an active level of 1."""
    utterance = speaker[int(rng.integers(len(speaker)))]
    starts, ends = utterance.phrases.T
    first = rng.integers(len(starts))
    last = max(first, np.searchsorted(ends, starts[first] + wanted) - 1)
    stretch = utterance.pcm[starts[first] : ends[last]] * np.float32(1 / utterance.active_rms)
    fade = EDGE_FADE[: len(stretch)]
    stretch[: len(fade)] *= fade
    stretch[::-1][: len(fade)] *= fade
    return stretch


def talk(
    rng: Rng, speaker: Speaker, count: int, start: int, pause_s: tuple[float, float]
) -> Signal:
    """`count` samples in which the talk begins at `start`, which may be negative."""
    speech = np.zeros(count, np.float32)
    while start < count:
        stretch = _stretch(rng, speaker, samples(rng.uniform(1.5, 6)))
        part = stretch[max(0, -start) : count - start]
        speech[max(0, start) : max(0, start) + len(part)] = part
        start += len(stretch) + samples(log_uniform(rng, *pause_s))
    return speech


class Talkers:
    """The speakers of one split."""

    def __init__(self, speakers: Mapping[str, Speaker]) -> None:
        self._speakers = list(speakers.values())
        durations = np.array([sum(len(u.pcm) for u in speaker) for speaker in self._speakers])
        self._weights = np.cumsum(durations**DURATION_WEIGHT_EXPONENT)
        self.key = digest([u.key for speaker in self._speakers for u in speaker])

    def any(self, rng: Rng) -> Speaker:
        return self._speakers[weighted_index(rng, self._weights)]
