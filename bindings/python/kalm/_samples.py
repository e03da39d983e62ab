"""Checks arrays and rates, and brings samples into a form that the library reads."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import tables

MOST_CHANNELS = 64

# The SampleType of arrays.h.
SAMPLE_TYPES: dict[np.dtype[Any], int] = {
    np.dtype(np.float32): 0,
    np.dtype(np.float64): 1,
    np.dtype(np.int16): 2,
    np.dtype(np.int32): 3,
}

# With more columns than this, and fewer rows than columns, an array is taken to be transposed.
_USUAL_CHANNELS = 8


def whole_rate(rate: object) -> int:
    if not isinstance(rate, numbers.Real):
        raise TypeError(f"the rate is a number of hertz, not {type(rate).__name__}")
    lowest, highest = tables["lowest_rate_hz"], tables["highest_rate_hz"]
    if not (lowest <= float(rate) <= highest and float(rate).is_integer()):
        raise ValueError(f"the rate is {rate}, not a whole number from {lowest} to {highest} Hz")
    return int(float(rate))


def channel_count(samples: NDArray[Any]) -> int:
    if samples.ndim == 1:
        return 1
    if samples.ndim != 2:
        raise ValueError(f"the shape {samples.shape} is neither (frames,) nor (frames, channels)")
    frames, channels = samples.shape
    if 0 < frames < channels and channels > _USUAL_CHANNELS:
        raise ValueError(
            f"the shape {samples.shape} looks transposed: Kalm takes (frames, channels), "
            "so pass the array's .T"
        )
    if not 1 <= channels <= MOST_CHANNELS:
        raise ValueError(f"there are {channels} channels; Kalm takes 1 to {MOST_CHANNELS}")
    return int(channels)


def _scale_and_middle(dtype: np.dtype[Any]) -> tuple[int, int]:
    scale = 1 << (8 * dtype.itemsize - 1)
    return scale, scale if dtype.kind == "u" else 0


def to_library(samples: NDArray[Any]) -> NDArray[Any]:
    """The array itself if the library can read it, and else a copy that it can."""
    dtype = samples.dtype
    if dtype in SAMPLE_TYPES:
        flags = samples.flags
        return samples if flags.c_contiguous and flags.aligned else samples.copy(order="C")
    if dtype.kind == "f":
        return samples.astype(np.float64, order="C")
    # No audio has 64 bits. Such an array holds narrower samples, whose full scale is unknown.
    if dtype.kind not in "iu" or dtype.itemsize > 4:
        raise TypeError(f"samples are floats or integers of up to 32 bits, not {dtype}")
    scale, middle = _scale_and_middle(dtype)
    return (samples.astype(np.float64, order="C") - middle) / scale


def from_library(samples: NDArray[Any], dtype: np.dtype[Any]) -> NDArray[Any]:
    if samples.dtype == dtype:
        return samples
    if dtype.kind != "f":
        scale, middle = _scale_and_middle(dtype)
        samples = np.clip(np.rint(samples * scale), -scale, scale - 1) + middle
    return samples.astype(dtype)
