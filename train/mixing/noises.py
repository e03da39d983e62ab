"""The kinds of noise, each drawn from recordings and from pools of generated clips."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from train.corpus.cache import Arrays, cached, digest
from train.corpus.loading import OTHER_KIND, SHORTEST_LOOP, Split, load_noise
from train.mixing.talkers import Talkers
from train.sounds import impact_noise, steady_noise
from train.sounds.babble import babble
from train.sounds.filtering import Curve, replayed, source_count, transform_size
from train.sounds.signals import (
    RATE_HZ,
    Pcm,
    Rng,
    Signal,
    chance,
    log_uniform,
    to_pcm,
    weighted_index,
)

Generator = Callable[[Rng], Signal]

# Raise this when a generator changes.
POOL_VERSION = 3
BABBLE_POOL_FACTOR = 6
# Recordings make up half of their kind once they last this long; few would be learned by heart.
HALF_SHARE_SECONDS = 300
LARGEST_RECORDED_SHARE = 0.7
GENERATED_VARIED_SHARE = 0.35
WIDEST_SPEED = 1.35
WIDEST_SPEEDS = {"hum": 1.0, "crowd": 1.15}


@dataclass(frozen=True)
class Kind:
    """`share` is how often it is the main noise; `companions` are what is often heard with it."""

    share: float
    generators: tuple[Generator, ...]
    companions: tuple[str, ...]
    pool_factor: int = 1


KINDS = {
    "crowd": Kind(0.23, (), ("dishes", "dishes", "room", "household", "street", "vehicle")),
    "vehicle": Kind(0.09, (steady_noise.cabin,), ("crowd", "street", "household", "fan")),
    "street": Kind(0.10, (steady_noise.traffic,), ("crowd", "nature", "machines", "animals")),
    "railway": Kind(0.05, (impact_noise.railway,), ("crowd", "machines", "household")),
    "room": Kind(
        0.09, (steady_noise.room_tone, impact_noise.office), ("keyboard", "household", "crowd")
    ),
    "fan": Kind(0.06, (steady_noise.fan,), ("keyboard", "hum", "household"), 2),
    "hum": Kind(0.04, (steady_noise.hum,), ("hiss", "room", "fan"), 3),
    "hiss": Kind(0.055, (steady_noise.hiss,), ("hum", "room", "keyboard")),
    "coloured": Kind(0.06, (steady_noise.coloured,), ("events", "machines", "hum", "crowd")),
    "machines": Kind(
        0.06, (steady_noise.engine, impact_noise.factory), ("room", "street", "events")
    ),
    "keyboard": Kind(0.09, (impact_noise.keyboard, impact_noise.mouse), ("room", "fan"), 4),
    "dishes": Kind(
        0.07, (impact_noise.dishes, impact_noise.clatter), ("room", "household", "fan"), 4
    ),
    "household": Kind(
        0.14,
        (impact_noise.bumps, impact_noise.rustle, impact_noise.puffs, impact_noise.water),
        ("room", "dishes", "fan"),
        3,
    ),
    "breath": Kind(0.045, (impact_noise.puffs,), ("room", "hiss", "fan"), 3),
    "nature": Kind(0.035, (steady_noise.wind,), ("street", "animals")),
    "animals": Kind(0.01, (), ("room", "nature", "street")),
    "events": Kind(0.025, (), ("room", "hiss", "street")),
    "rumble": Kind(0.0, (steady_noise.rumble,), ()),
    OTHER_KIND: Kind(0.3, (), ("room", "crowd", OTHER_KIND)),
}


def _pool(name: str, make: Generator, split: Split, count: int) -> Arrays:
    rng = np.random.default_rng(int(digest(name, split), 16))
    return {"clips": np.stack([to_pcm(make(rng)) for _ in range(count)])}


def _looped(rng: Rng, clip: Pcm, count: int) -> Signal:
    start = int(rng.integers(len(clip)))
    head = clip[start : start + count]
    repeats, rest = divmod(count - len(head), len(clip))
    return np.concatenate([head, *[clip] * repeats, clip[:rest]], dtype=np.float32)


class _Recordings:
    def __init__(self, clips: Sequence[Pcm]) -> None:
        seconds = np.array([len(clip) for clip in clips]) / RATE_HZ
        self._clips = clips
        self._weights = np.cumsum(np.sqrt(seconds))
        self.share = min(
            seconds.sum() / (seconds.sum() + HALF_SHARE_SECONDS), LARGEST_RECORDED_SHARE
        )

    def draw(self, rng: Rng, count: int) -> Signal:
        index = weighted_index(rng, self._weights)
        if len(self._clips[index]) >= SHORTEST_LOOP:
            return _looped(rng, self._clips[index], count)
        # Short clips are single events. Neighbours by name tend to be takes of the same thing.
        takes = self._clips[max(0, index - 3) : index + 4]
        sounds = [take.astype(np.float32) for take in takes if len(take) < SHORTEST_LOOP]
        gap_s = max(len(self._clips[index]) / RATE_HZ * 0.5, log_uniform(rng, 0.08, 0.5))
        times_s = impact_noise.bursts(rng, count / RATE_HZ, gap_s, 10, 1.0)
        # Such clips are dry.
        size = transform_size(max(count, RATE_HZ))
        events = impact_noise.scatter(rng, sounds, times_s, size, 12)
        return impact_noise.in_room(rng, events, 0.6, 0)[:count]


class Noises:
    """All noise of one split. Each generator fills a pool of `pool_size` clips, once."""

    def __init__(
        self, folder: Path, cache_folder: Path, split: Split, talkers: Talkers, pool_size: int
    ) -> None:
        def pool(name: str, make: Generator, count: int) -> list[Pcm]:
            key = (POOL_VERSION, name, split, count)
            compute = partial(_pool, name, make, split, count)
            return list(cached(cache_folder / "generated", key, compute)["clips"])

        recorded = load_noise(folder, cache_folder, split, KINDS)
        self._recorded = {name: _Recordings(clips) for name, clips in recorded.items()}
        self._generated = {
            name: [
                clip
                for make in kind.generators
                for clip in pool(make.__name__, make, kind.pool_factor * pool_size)
            ]
            for name, kind in KINDS.items()
        }
        self._generated["crowd"] = pool(
            f"babble of {talkers.key}",
            partial(babble, talkers=talkers),
            BABBLE_POOL_FACTOR * pool_size,
        )
        self.shares = {
            name: kind.share
            for name, kind in KINDS.items()
            if self._generated[name] or name in self._recorded
        }

    def draw(self, rng: Rng, kind: str, count: int, tone: Curve | None = None) -> Signal:
        """`count` samples, at any level, of a kind in `shares`.

        With a `tone`, the noise is equalised by it and changed in speed: always if recorded, and
        at times if generated, since that is random in both already.
        """
        generated, recorded = self._generated[kind], self._recorded.get(kind)
        source: Callable[[int], Signal]
        if recorded and (not generated or chance(rng, recorded.share)):
            source, varied_share = partial(recorded.draw, rng), 1.0
        else:
            clip = generated[rng.integers(len(generated))]
            source, varied_share = partial(_looped, rng, clip), GENERATED_VARIED_SHARE
        if tone is None or not chance(rng, varied_share):
            return source(count)
        widest = WIDEST_SPEEDS.get(kind, WIDEST_SPEED)
        speed = log_uniform(rng, 1 / widest, widest)
        return replayed(source(source_count(count, speed)), speed, count, tone)
