"""Results kept between runs, under keys made from the contents of all that they depend on."""

import functools
import hashlib
import json
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any


def folder() -> Path:
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("KALM_BENCH_CACHE") or user_cache / "kalm-bench")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@functools.cache
def file_digest(path: Path) -> str:
    return digest(path.read_bytes())


def fetch(key: object, compute: Callable[[], Any]) -> Any:
    """The stored value for a key, computed first if there is none. JSON must hold both."""
    name = digest(json.dumps(key).encode())
    path = folder() / name[:2] / name[2:]
    if path.is_file():
        return json.loads(path.read_text())
    value = compute()
    path.parent.mkdir(parents=True, exist_ok=True)
    # An interrupted or parallel run never sees half a value.
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
        json.dump(value, file)
    os.replace(file.name, path)
    return value
