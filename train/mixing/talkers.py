"""Chooses speakers, and strings their recorded phrases together into talk with pauses."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from train.corpus.store import Clip
from train.sounds.signals import (
    FULL_HZ,
    Rng,
    Signal,
    fade_ends,
    log_uniform,
    samples,
    weighted_index,
)

EDGE_FADE_S = 0.01
STRETCH_S = (1.5, 6.0)
WORD_GAP_S = (0.02, 0.15)
# So much of the recording's own pauses may come with a sentence: its breath, and its last sounds.
LEAD_IN_S, LEAD_OUT_S = 0.7, 0.3
LEAST_FULL_BANDWIDTH_HZ = 13000
# Between 0 (speakers count alike) and 1 (seconds count alike).
DURATION_WEIGHT_EXPONENT = 0.6
# A clip's weight by its SNR before cleaning.
SNRS_DB, SNR_WEIGHTS = (20, 45), (0.5, 1)
# And by the length of its phrases, since sentences teach more than spelled letters.
LENGTHS_S, LENGTH_WEIGHTS = (0.7, 2.0), (0.35, 1)
# A third of the examples draw among the full-band speakers, so no voice has over 3 % in all.
LARGEST_SHARE = 0.02
LARGEST_FULL_BAND_SHARE = 0.05


class Speaker:
    """The clips of one voice at one rate."""

    def __init__(self, clips: Sequence[Clip]) -> None:
        self._clips = clips
        self.rate_hz = clips[0].rate_hz
        self.bandwidth_hz = float(np.median([clip.bandwidth_hz for clip in clips]))
        self.is_full_band = self.rate_hz == FULL_HZ and self.bandwidth_hz >= LEAST_FULL_BANDWIDTH_HZ
        seconds = np.array([len(clip.pcm) for clip in clips]) / self.rate_hz
        merits = np.interp([clip.snr_db for clip in clips], SNRS_DB, SNR_WEIGHTS)
        phrases_s = [np.diff(clip.phrases).mean() / self.rate_hz for clip in clips]
        merits *= np.interp(phrases_s, LENGTHS_S, LENGTH_WEIGHTS)
        self._weights = np.cumsum(seconds * merits)
        self.weight = float(self._weights[-1] * seconds.sum() ** (DURATION_WEIGHT_EXPONENT - 1))

    def phrases(self, rng: Rng, wanted: int, with_breath: bool = False) -> Signal:
        """Successive whole phrases of one clip, about `wanted` samples, at an active level of 1."""
        clip = self._clips[weighted_index(rng, self._weights)]
        starts, ends = clip.phrases.T
        first = rng.integers(len(starts))
        last = max(first, np.searchsorted(ends, starts[first] + wanted) - 1)
        start, end = starts[first], ends[last]
        if with_breath:
            earliest = min(start, ends[first - 1]) if first > 0 else 0
            latest = max(end, starts[last + 1]) if last + 1 < len(starts) else len(clip.pcm)
            start = max(earliest, start - samples(LEAD_IN_S * rng.random(), self.rate_hz))
            end = min(latest, end + samples(LEAD_OUT_S * rng.random(), self.rate_hz))
        phrases = clip.pcm[start:end] * np.float32(1 / clip.active_rms)
        fade = samples(EDGE_FADE_S, self.rate_hz)
        fade_ends(phrases, fade, fade)
        return phrases

    def talk(
        self,
        rng: Rng,
        count: int,
        start: int,
        pause_s: tuple[float, float],
        with_breath: bool = False,
    ) -> Signal:
        """`count` samples in which the talk begins at `start`, which may be negative."""
        speech = np.zeros(count, np.float32)
        wanted = 0
        while start < count:
            starts_sentence = wanted == 0
            wanted = wanted or samples(rng.uniform(*STRETCH_S), self.rate_hz)
            phrases = self.phrases(rng, wanted, with_breath and starts_sentence)
            part = phrases[max(0, -start) : count - start]
            speech[max(0, start) : max(0, start) + len(part)] = part
            # Clips of single words follow each other closely, to make a sentence.
            wanted -= len(phrases)
            if wanted < len(phrases) + self.rate_hz // 2:
                wanted = 0
            gap_s = log_uniform(rng, *(WORD_GAP_S if wanted else pause_s))
            start += len(phrases) + samples(gap_s, self.rate_hz)
        return speech


def capped(weights: NDArray[np.float64], largest_share: float) -> NDArray[np.float64]:
    """Shares in proportion to `weights`, but none over the largest, if there are enough."""
    largest_share = max(largest_share, 1.5 / len(weights))
    shares = weights / weights.sum()
    while shares.max() > largest_share * 1.001:
        shares = np.minimum(shares, largest_share)
        shares /= shares.sum()
    return shares


class Talkers:
    """Speakers to draw from. It is false if there are none."""

    def __init__(self, speakers: Sequence[Speaker], largest_share: float = LARGEST_SHARE) -> None:
        self._speakers = speakers
        weights = np.array([speaker.weight for speaker in speakers])
        self._weights = np.cumsum(capped(weights, largest_share) if speakers else weights)

    def __len__(self) -> int:
        return len(self._speakers)

    def any(self, rng: Rng) -> Speaker:
        return self._speakers[weighted_index(rng, self._weights)]

    def full_band(self) -> "Talkers":
        return Talkers([s for s in self._speakers if s.is_full_band], LARGEST_FULL_BAND_SHARE)


def talkers_of(clips: Sequence[Clip], kind: str) -> Talkers:
    groups = defaultdict(list)
    for clip in clips:
        if clip.kind == kind and len(clip.phrases) > 0:
            groups[clip.group, clip.rate_hz].append(clip)
    return Talkers([Speaker(group) for group in groups.values()])
