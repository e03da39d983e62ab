"""The built Classic plugin, and the oracles and traces of study.c."""

import ctypes
import functools
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bench.audio import Signal
from bench.engine import Engine, Recipe
from bench.errors import BenchError

METHODS = (
    "roy-paliwal",
    "subband",
    "non-iterative",
    "iterative",
    "subband-iterative",
    "smoother",
    "fir",
)
_STUDY_PADDING = 256


def recipe(build: Path, method: str, **ports: float) -> Recipe:
    """The method as published, unless `ports` says otherwise."""
    settings = {"method": METHODS.index(method), "reduction": 40.0, **ports}
    bundle = f"{build.resolve()}/lib/lv2/kalm.lv2/"
    return Recipe(method, build, "lv2", bundle, "urn:kalm:classic", 1, tuple(settings.items()))


def enhance(chosen: Recipe, noisy: Signal, rate_hz: int) -> Signal:
    """A fresh instance's output, with its delay removed."""
    engine = Engine(chosen, rate_hz)
    samples = np.pad(noisy, (0, engine.latency_frames)).astype(np.float32)
    output = np.empty_like(samples)
    if not engine.process(samples, output):
        raise BenchError(f"{chosen.name} failed while it ran")
    return output[engine.latency_frames :].astype(np.float64)


@functools.cache
def _module(build: Path) -> ctypes.CDLL:
    path = build.resolve() / "bench" / "papers" / "libkalm_papers.so"
    if not path.is_file():
        raise BenchError(f"{path} is missing: build Kalm, or name its build tree with --build")
    return ctypes.CDLL(str(path))


def study(build: Path, name: str, arrays: Sequence[Signal], *sizes: int) -> Signal:
    """Calls study_NAME(arrays..., count, sizes..., rows), and returns three rows."""
    padded = [np.pad(array, (0, _STUDY_PADDING)).astype(np.float32) for array in arrays]
    rows = np.zeros((3, len(padded[0])), dtype=np.float32)
    function = getattr(_module(build), f"study_{name}")
    function.restype = ctypes.c_bool
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in (*padded, rows)]
    if not function(*pointers[:-1], *map(ctypes.c_size_t, (len(padded[0]), *sizes)), pointers[-1]):
        raise BenchError(f"study_{name} failed")
    return rows[:, : len(arrays[0])].astype(np.float64)
