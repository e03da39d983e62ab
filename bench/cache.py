"""Results kept between runs, under keys made from the contents of all that they depend on."""

import functools
import hashlib
import json
import os
import tempfile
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


def _path(key: object) -> Path:
    name = digest(json.dumps(key).encode())
    return folder() / name[:2] / name[2:]


def load(key: object) -> Any:
    """The value stored under a key, or None. JSON must hold both."""
    path = _path(key)
    return json.loads(path.read_text()) if path.is_file() else None


def store(key: object, value: Any) -> Any:
    """Returns the value. An interrupted or parallel run never sees half of it."""
    path = _path(key)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
        json.dump(value, file)
    os.replace(file.name, path)
    return value
