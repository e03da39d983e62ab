"""Generated clips that are made once, kept on disk at both rates and memory-mapped.

Their folder is safe to delete.
"""

import fcntl
import hashlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from train.corpus.store import Split
from train.sounds.rates import narrowed
from train.sounds.signals import FULL_HZ, WIDE_HZ, Pcm, Rng, Signal, to_pcm

Generator = Callable[[Rng], Signal]
# By rate, clips by samples.
Pool = dict[int, Pcm]

# Raise this when a generator changes.
VERSION = 4


def pool(folder: Path, split: Split, name: str, make: Generator, count: int) -> Pool:
    """`count` loops from `make`. `name` seeds it, and must change whenever its input does."""
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{name}-{split}-{count}-v{VERSION}"
    path = folder / f"{stem}.npy"
    with (folder / f"{stem}.lock").open("w") as lock:
        # A second process waits for the first, instead of doing the same work.
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.exists():
            seed = hashlib.sha256(f"{name} {split}".encode()).digest()
            rng = np.random.default_rng(int.from_bytes(seed, "big"))
            clips = (make(rng) for _ in range(count))
            rows = [np.append(to_pcm(clip), to_pcm(narrowed(clip, is_loop=True))) for clip in clips]
            unfinished = folder / f"{stem}.unfinished.npy"
            np.save(unfinished, np.stack(rows))
            unfinished.replace(path)
    both = np.asarray(np.load(path, mmap_mode="r"))
    size = both.shape[1] * FULL_HZ // (FULL_HZ + WIDE_HZ)
    return {FULL_HZ: both[:, :size], WIDE_HZ: both[:, size:]}
