"""Draws rooms: measured ones, with their decay and distance changed, and synthetic ones."""

from collections.abc import Sequence

import numpy as np

from train.corpus.store import Clip
from train.sounds.rates import narrowed
from train.sounds.reverberation import decay, room_response, shortened, with_direct
from train.sounds.signals import (
    FULL_HZ,
    TINY,
    WIDE_HZ,
    Rng,
    Signal,
    chance,
    fade_ends,
    log_uniform,
    peak,
    samples,
)

MEASURED_SHARE = 2 / 3
DECAY_S = (0.12, 0.9)
DECAY_CHANGE = (0.6, 1.2)
NEAR_DB, FAR_DB = (3, 20), (-10, 3)
# Whoever turns Dereverb up is more often far from the microphone.
FAR_SHARE, DEREVERB_FAR_SHARE = 0.15, 0.65
NOISE_DIRECT_DB = (-6, 10)
DIRECT_S = 0.0025
# The decay is measured between these levels of the energy that is still to come.
DECAY_SPAN_DB = (-5, -20)


class _Measured:
    """Only the tail is kept, since the direct sound holds the tone of a loudspeaker."""

    def __init__(self, clip: Clip) -> None:
        response = clip.pcm.astype(np.float32)
        start = int(np.argmax(np.abs(response) > 0.5 * peak(response)))
        tail = np.zeros(FULL_HZ, np.float32)
        tail[: len(response) - start] = response[start : start + len(tail)]
        tail[: samples(DIRECT_S)] = 0
        to_come = np.cumsum(tail[::-1].astype(np.float64) ** 2)[::-1] + TINY
        first, last = (np.sum(to_come > to_come[0] * 10 ** (db / 10)) for db in DECAY_SPAN_DB)
        decay_s = (last - first) / FULL_HZ * 60 / (DECAY_SPAN_DB[0] - DECAY_SPAN_DB[1])
        self.decay_s = max(float(decay_s), DECAY_S[0])
        self.tails = {FULL_HZ: tail, WIDE_HZ: narrowed(tail)}


class Rooms:
    def __init__(self, clips: Sequence[Clip]) -> None:
        self._measured = [_Measured(clip) for clip in clips]

    def _draw(self, rng: Rng, direct_db: float, rate_hz: int) -> tuple[Signal, float]:
        """A response and its decay time."""
        if not (self._measured and chance(rng, MEASURED_SHARE)):
            decay_s = rng.uniform(*DECAY_S)
            return room_response(rng, decay_s, direct_db, rate_hz), decay_s
        room = self._measured[rng.integers(len(self._measured))]
        decay_s = room.decay_s * log_uniform(rng, *DECAY_CHANGE)
        if decay_s > DECAY_S[1]:
            decay_s = rng.uniform(DECAY_S[1] / 2, DECAY_S[1])
        tail = room.tails[rate_hz][: samples(0.8 * decay_s, rate_hz)]
        tail = tail * decay(len(tail), 1 / decay_s - 1 / room.decay_s, rate_hz)
        fade_ends(tail, 0, len(tail) // 5)
        return with_direct(tail, direct_db, rate_hz), decay_s

    def for_speech(self, rng: Rng, rate_hz: int, dereverb: float = 0.0) -> tuple[Signal, Signal]:
        """The response for the target, and the whole one."""
        is_far = chance(rng, DEREVERB_FAR_SHARE if dereverb else FAR_SHARE)
        direct_db = rng.uniform(*(FAR_DB if is_far else NEAR_DB))
        response, decay_s = self._draw(rng, direct_db, rate_hz)
        return shortened(response, decay_s, rate_hz, dereverb), response

    def for_noise(self, rng: Rng, rate_hz: int) -> Signal:
        return self._draw(rng, rng.uniform(*NOISE_DIRECT_DB), rate_hz)[0]
