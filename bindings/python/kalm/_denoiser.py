"""A stream, through one handle of kalm.h."""

import ctypes
import operator
import threading
import weakref
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _controls, _samples
from ._library import check, library, profile_bytes, tables
from ._recording import Sample
from ._samples import SAMPLE_TYPES

# What a C int holds.
_MOST_FRAMES = 2**31 - 1

_process = library.arrays_process
# A third of the time of NumPy's own way.
_address_of: Callable[[Any], object] = (ctypes.c_char * 0).from_buffer


class Denoiser:
    """Cleans a stream of one or two channels block by block, as the plugins do.

    The output is late by `latency` frames, and does not depend on the sizes of the blocks.
    `preset` and `controls` are as in `denoise`. Threads may share a denoiser, and then take turns.
    """

    def __init__(
        self,
        rate: float,
        channels: int = 1,
        *,
        preset: str | None = None,
        **controls: _controls.Value,
    ) -> None:
        if operator.index(channels) not in (1, 2):
            raise ValueError(f"a Denoiser has 1 or 2 channels, not {channels}")
        self._channel_count = int(channels)
        self._lock = threading.Lock()
        self._handle = ctypes.c_void_p()
        check(library.kalm_new(_samples.whole_rate(rate), self._channel_count, self._handle))
        # The handle again, ready to be passed.
        self._argument = ctypes.c_void_p.from_param(self._handle.value)
        # At exit, a daemon thread may still be using it.
        weakref.finalize(self, library.kalm_free, self._handle).atexit = False
        self._apply(_controls.settings(preset, controls, self._channel_count))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Denoiser cannot be copied or pickled; make one in each worker")

    def _apply(self, settings: dict[int, float]) -> None:
        with self._lock:
            for control, value in settings.items():
                library.kalm_set(self._handle, control, value)

    def set(self, **controls: _controls.Value) -> None:
        """Moves controls without a click. If one is wrong, none moves."""
        self._apply(_controls.settings(None, controls, self._channel_count))

    def process(self, block: NDArray[Sample]) -> NDArray[Sample]:
        """Takes (frames,) or (frames, channels), and returns the same shape and type."""
        # A block takes only tens of microseconds, so the usual one gets few steps in Python.
        samples = np.asarray(block)
        if samples.ndim != 1 or self._channel_count != 1:
            shape, count = samples.shape, self._channel_count
            if len(shape) != 2 or shape[1] != count:
                hint = ", and looks transposed" if shape[:-1] == (count,) else ""
                raise ValueError(f"the shape {shape} is not (frames, {count}){hint}")
        frame_count, sample_type = len(samples), SAMPLE_TYPES.get(samples.dtype)
        if frame_count > _MOST_FRAMES:
            raise ValueError(f"a block has at most {_MOST_FRAMES} frames, not {frame_count}")
        if sample_type is None:
            return _samples.from_library(self.process(_samples.to_library(samples)), samples.dtype)
        samples = samples.copy()
        with self._lock:
            _process(
                self._argument, self._channel_count, sample_type, _address_of(samples), frame_count
            )
        return samples

    def reset(self) -> None:
        """Forgets all audio, and keeps the controls and the noise profile."""
        with self._lock:
            library.kalm_reset(self._handle)

    @property
    def latency(self) -> int:
        """The exact delay in frames. As many frames of silence bring out the end of a stream."""
        with self._lock:
            return int(library.kalm_latency_frames(self._handle))

    @property
    def controls(self) -> dict[str, float]:
        """The present value of each control."""
        with self._lock:
            return {
                name: library.kalm_get(self._handle, control["id"])
                for name, control in tables["controls"].items()
            }

    @property
    def meters(self) -> dict[str, float]:
        """The plugins' meters after the last block, such as `speech_presence`."""
        with self._lock:
            return {
                name: library.kalm_meter(self._handle, meter)
                for name, meter in tables["meters"].items()
            }

    @property
    def profile(self) -> bytes | None:
        """The noise that was heard while `learn` was on. It holds at any rate; None clears it."""
        buffer = ctypes.create_string_buffer(tables["profile_bytes"])
        with self._lock:
            size = library.kalm_save_profile(self._handle, buffer)
        return buffer.raw[:size] or None

    @profile.setter
    def profile(self, profile: bytes | None) -> None:
        content = profile_bytes(profile)
        with self._lock:
            check(library.kalm_load_profile(self._handle, content, len(content)))
