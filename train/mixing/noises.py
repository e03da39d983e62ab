"""Draws noise of a kind, from recordings and from pools of generated clips."""

from functools import partial
from pathlib import Path

import numpy as np

from train.corpus.store import Corpus, Split
from train.mixing.babble import babble
from train.mixing.kinds import EVENT_KINDS, KINDS
from train.mixing.pools import Pool, pool
from train.mixing.recordings import Recordings
from train.mixing.rooms import Rooms
from train.mixing.talkers import Talkers
from train.sounds.augmentation import random_tone
from train.sounds.filtering import Curve, convolved, replayed, source_count
from train.sounds.rates import RATIO, upsampled, widened
from train.sounds.signals import Pcm, Rng, Signal, chance, log_uniform

BABBLE_POOL_FACTOR = 6
TONE_COUNT = 2048
# Recordings make up half of their kind once they last this long; few would be learned by heart.
HALF_SHARE_SECONDS = 150
LARGEST_RECORDED_SHARE = 0.7
# Generated noise is random in tone and speed already.
GENERATED_VARIED_SHARE = 0.5
FOLDED_SHARE = 0.85
ROOM_SHARE = 0.2
_ON_THE_MICROPHONE = ("breath", "mouth", "wind")


def _looped(rng: Rng, clip: Pcm, count: int) -> Signal:
    start = int(rng.integers(len(clip)))
    head = clip[start : start + count]
    repeats, rest = divmod(count - len(head), len(clip))
    return np.concatenate([head, *[clip] * repeats, clip[:rest]], dtype=np.float32)


class Noises:
    """All noise of one split. It comes at any level, at 16 or 48 kHz."""

    def __init__(
        self,
        corpus: Corpus,
        talkers: Talkers,
        rooms: Rooms,
        cache_folder: Path,
        split: Split,
        pool_size: int,
    ) -> None:
        self._rooms = rooms
        cached = partial(pool, cache_folder, split)
        self._pools: dict[str, list[Pool]] = {
            name: [
                cached(make.__name__, make, kind.pool_factor * pool_size)
                for make in kind.generators
            ]
            for name, kind in KINDS.items()
        }
        crowd = partial(babble, talkers=talkers)
        self._pools["crowd"] = [
            cached(f"babble-{corpus.key}", crowd, BABBLE_POOL_FACTOR * pool_size)
        ]
        self._recordings = {
            name: Recordings(clips)
            for name in KINDS
            if (clips := [clip for clip in corpus.noise if clip.kind == name])
        }
        self._recorded_shares = {
            name: min(each.seconds / (each.seconds + HALF_SHARE_SECONDS), LARGEST_RECORDED_SHARE)
            for name, each in self._recordings.items()
        }
        # How often each kind is the main noise. One that rests on few recordings comes less often.
        self.shares = {name: KINDS[name].share for name in KINDS if self._pools[name]}
        for name, share in self._recorded_shares.items():
            self.shares.setdefault(name, KINDS[name].share * share / LARGEST_RECORDED_SHARE)
        self.recorded_kinds = {name: self.shares[name] for name in self._recordings}
        rng = np.random.default_rng(0)
        self._tones = [random_tone(rng, rng.uniform(1, 9)) for _ in range(TONE_COUNT)]

    def tone(self, rng: Rng) -> Curve:
        return self._tones[rng.integers(len(self._tones))]

    def draw(self, rng: Rng, kind: str, count: int, rate_hz: int) -> Signal:
        """`count` samples of a kind in `shares`, mostly changed in tone and speed."""
        speed = log_uniform(rng, 1 / KINDS[kind].widest_speed, KINDS[kind].widest_speed)
        if self._pools[kind] and not chance(rng, self._recorded_shares.get(kind, 0)):
            if not chance(rng, GENERATED_VARIED_SHARE):
                return self.generated(rng, kind, count, rate_hz)
            source = self.generated(rng, kind, source_count(count, speed), rate_hz)
            return replayed(source, speed, count, self.tone(rng), rate_hz)
        noise = self.recorded(rng, kind, count, rate_hz, speed, self.tone(rng))
        if kind in EVENT_KINDS and kind not in _ON_THE_MICROPHONE and chance(rng, ROOM_SHARE):
            return convolved(noise, self._rooms.for_noise(rng, rate_hz))
        return noise

    def generated(self, rng: Rng, kind: str, count: int, rate_hz: int) -> Signal:
        clips = self._pools[kind][rng.integers(len(self._pools[kind]))][rate_hz]
        return _looped(rng, clips[rng.integers(len(clips))], count)

    def recorded(
        self,
        rng: Rng,
        kind: str,
        count: int,
        rate_hz: int,
        speed: float = 1,
        tone: Curve | None = None,
    ) -> Signal:
        index, clip = self._recordings[kind].choose(rng)
        played_hz = min(rate_hz, clip.rate_hz)
        size = count if played_hz == rate_hz else -(-count // RATIO)
        step = speed * clip.rate_hz / played_hz
        source = self._recordings[kind].play(rng, index, source_count(size, step))
        is_as_recorded = step == 1 and tone is None
        noise = source[:size] if is_as_recorded else replayed(source, step, size, tone, played_hz)
        if played_hz == rate_hz:
            return noise
        # Without a treble in the noise, the network would learn that treble means speech.
        if chance(rng, FOLDED_SHARE):
            return widened(rng, noise, clip.bandwidth_hz * speed)[:count]
        return upsampled(noise)[:count]
