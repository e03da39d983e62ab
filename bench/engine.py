"""The denoisers of bench/engines, loaded from a build tree."""

import ctypes
import functools
from collections.abc import Callable, Sequence
from ctypes import c_bool, c_char_p, c_double, c_float, c_size_t, c_uint32, c_void_p
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench.errors import BenchError

Samples = NDArray[np.float32]  # one row a channel
Settings = tuple[tuple[str, float], ...]  # port symbols and their values


class _Config(ctypes.Structure):
    _fields_ = (
        ("kind", c_char_p),
        ("library", c_char_p),
        ("argument", c_char_p),
        ("rate_hz", c_uint32),
        ("channel_count", c_uint32),
    )


_SIGNATURES: dict[str, tuple[type | None, list[type]]] = {
    "engine_is_built": (c_bool, [c_char_p]),
    "engine_kernel_level": (c_char_p, [c_size_t]),
    "engine_preset_key": (c_char_p, [c_size_t]),
    "engine_preset_label": (c_char_p, [c_size_t]),
    "engine_new": (c_void_p, [c_void_p]),
    "engine_free": (None, [c_void_p]),
    "engine_set": (c_bool, [c_void_p, c_char_p, c_float]),
    "engine_latency_frames": (c_uint32, [c_void_p]),
    "engine_process": (c_bool, [c_void_p, c_void_p, c_void_p, c_size_t, c_size_t]),
    "timing_play": (
        c_double,
        [c_void_p, c_size_t, c_void_p, c_void_p, c_size_t, c_size_t, c_void_p],
    ),
    "timing_clock_seconds": (c_double, []),
    "timing_heap_bytes": (c_size_t, []),
}


def module_path(build: Path) -> Path:
    return build.resolve() / "bench" / "libkalm_bench.so"


@functools.cache
def load_module(build: Path) -> ctypes.CDLL:
    path = module_path(build)
    if not path.is_file():
        raise BenchError(f"{path} is missing: build Kalm, or name its build tree with --build")
    module = ctypes.CDLL(str(path))
    for name, (result, arguments) in _SIGNATURES.items():
        function = getattr(module, name)
        function.restype, function.argtypes = result, arguments
    return module


def _names(name_at: Callable[[int], bytes | None]) -> list[str]:
    names: list[str] = []
    while name := name_at(len(names)):
        names.append(name.decode())
    return names


def kernel_levels(build: Path) -> list[str]:
    """Those that this CPU runs, the best last."""
    return _names(load_module(build).engine_kernel_level)


def presets(build: Path) -> dict[str, str]:
    """The label of each factory preset, by its key."""
    module = load_module(build)
    keys, labels = _names(module.engine_preset_key), _names(module.engine_preset_label)
    return dict(zip(keys, labels, strict=True))


@dataclass(frozen=True)
class Recipe:
    """How to make an engine; see EngineConfig in engines/engine.h."""

    name: str
    build: Path
    kind: str
    library: str = ""
    argument: str = ""
    channel_count: int = 1
    settings: Settings = ()
    only_rate_hz: int | None = None


class Engine:
    def __init__(self, recipe: Recipe, rate_hz: int) -> None:
        self.handle = None
        self.recipe = recipe
        self.module = load_module(recipe.build)
        texts = (text.encode() for text in (recipe.kind, recipe.library, recipe.argument))
        config = _Config(*texts, rate_hz, recipe.channel_count)
        self.handle = self.module.engine_new(ctypes.byref(config))
        if not self.handle:
            raise BenchError(f"{recipe.name} does not start at {rate_hz} Hz")
        for name, value in recipe.settings:
            if not self.module.engine_set(self.handle, name.encode(), value):
                raise BenchError(f"{recipe.name} does not take {name}={value:g}")

    def __del__(self) -> None:
        if self.handle:
            self.module.engine_free(self.handle)

    @property
    def latency_frames(self) -> int:
        return int(self.module.engine_latency_frames(self.handle))

    def process(self, samples: Samples, output: Samples) -> bool:
        """Both arrays are contiguous and of one shape. False if the denoiser failed."""
        count = samples.shape[-1]
        buffers = (samples.ctypes.data, output.ctypes.data)
        return bool(self.module.engine_process(self.handle, *buffers, count, count))


def play(
    engines: Sequence[Engine],
    samples: Samples,
    block_frames: int,
    callback_seconds: NDArray[np.float64] | None = None,
) -> float:
    """The CPU seconds that the engines take over a signal; see timing_play in engines/timing.h."""
    handles = (c_void_p * len(engines))(*(engine.handle for engine in engines))
    output = np.empty_like(samples)
    seconds = engines[0].module.timing_play(
        handles,
        len(engines),
        samples.ctypes.data,
        output.ctypes.data,
        samples.shape[-1],
        block_frames,
        None if callback_seconds is None else callback_seconds.ctypes.data,
    )
    if seconds < 0:
        raise BenchError(f"{engines[0].recipe.name} failed while it ran")
    return float(seconds)
