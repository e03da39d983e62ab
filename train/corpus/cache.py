"""Arrays that are computed once and kept on disk."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def cached(folder: Path, key: object, compute: Callable[[], Arrays]) -> Arrays:
    """What `compute` returns. `key` must change whenever that would."""
    path = folder / f"{digest(key)}.npz"
    if path.exists():
        with np.load(path) as stored:
            return dict(stored)
    arrays: dict[str, Any] = compute()
    folder.mkdir(parents=True, exist_ok=True)
    # Renaming keeps an interrupted or concurrent run from leaving half a file.
    partial = path.with_suffix(f".{os.getpid()}.npz")
    np.savez(partial, **arrays)
    partial.replace(path)
    return arrays
