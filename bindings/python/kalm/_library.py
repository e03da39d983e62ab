"""The C library: kalm.h and arrays.h. ctypes releases the GIL for the time of each call."""

import ctypes
import json
from ctypes import POINTER, c_char_p, c_double, c_float, c_int, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

_ERROR_MEMORY = 3


class Setting(ctypes.Structure):
    _fields_ = (("control", c_int), ("value", c_float))


class Summary(ctypes.Structure):
    _fields_ = (
        ("noise_dbfs", c_double),
        ("speech_share", c_double),
        ("passages", POINTER(c_double * 2)),
        ("passage_count", c_size_t),
    )


# The result, then the arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "kalm_status_message": (c_char_p, c_int),
    "kalm_new": (c_int, c_double, c_uint, POINTER(c_void_p)),
    "kalm_free": (None, c_void_p),
    "kalm_reset": (None, c_void_p),
    "kalm_set": (None, c_void_p, c_int, c_float),
    "kalm_get": (c_float, c_void_p, c_int),
    "kalm_latency_frames": (ctypes.c_uint32, c_void_p),
    "kalm_meter": (c_float, c_void_p, c_int),
    "kalm_save_profile": (c_size_t, c_void_p, c_char_p),
    "kalm_load_profile": (c_int, c_void_p, c_char_p, c_size_t),
    "arrays_job_new": (
        *(c_int, c_void_p, c_int, c_size_t, c_size_t, c_size_t, c_int),
        *(POINTER(Setting), c_size_t, c_char_p, c_size_t, POINTER(c_void_p)),
    ),
    "arrays_job_free": (None, c_void_p),
    "arrays_job_run": (c_int, c_void_p, c_void_p, c_size_t),
    "arrays_job_summary": (Summary, c_void_p),
}

tables = json.loads(Path(__file__).with_name("tables.json").read_bytes())
library = ctypes.CDLL(str(Path(__file__).with_name("libkalm.so")))
for _name, (_result, *_arguments) in _SIGNATURES.items():
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _arguments
# Declared arguments are converted one by one, which would add a twentieth to a block's time.
library.arrays_process.restype = None


def check(status: int) -> None:
    """Raises what a KalmStatus stands for."""
    if status != 0:
        message = library.kalm_status_message(status).decode()
        raise MemoryError(message) if status == _ERROR_MEMORY else ValueError(message)


def profile_bytes(profile: bytes | None) -> bytes:
    if not isinstance(profile, bytes | bytearray | memoryview | None):
        raise TypeError(f"a noise profile is bytes, not {type(profile).__name__}")
    return bytes(profile or b"")
