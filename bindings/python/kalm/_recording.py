"""Whole recordings, through dsp/offline."""

import ctypes
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from . import _controls, _samples
from ._library import Setting, check, library, profile_bytes

Sample = TypeVar("Sample", bound=np.number[Any])

# In the order of OfflineMusic.
Music = Literal["auto", "keep", "remove"]

# Python notices Ctrl-C only between calls.
_CALL_S = 30


class Passage(NamedTuple):
    """Music that stands on its own, in seconds from the start."""

    start_s: float
    end_s: float


@dataclass(frozen=True)
class Analysis:
    """What a recording holds."""

    noise_dbfs: float
    """The median level of the steady noise, outside music and digital silence; -120 for none."""
    speech_share: float
    """The share of the time in which someone speaks, from 0 to 1."""
    music: tuple[Passage, ...]
    """The passages that `denoise` keeps."""


def _run(
    source: NDArray[Any],
    output: NDArray[Any] | None,
    rate_hz: int,
    settings: Mapping[int, float],
    music: Music = "auto",
    profile: bytes = b"",
) -> Analysis:
    job = ctypes.c_void_p()
    try:
        check(
            library.arrays_job_new(
                source.ctypes.data,
                _samples.SAMPLE_TYPES[source.dtype],
                len(source),
                _samples.channel_count(source),
                rate_hz,
                get_args(Music).index(music),
                (Setting * len(settings))(*(Setting(*pair) for pair in settings.items())),
                len(settings),
                profile,
                len(profile),
                job,
            )
        )
        address = None if output is None else output.ctypes.data
        for start in range(0, len(source), _CALL_S * rate_hz):
            check(library.arrays_job_run(job, address, start + _CALL_S * rate_hz))
        summary = library.arrays_job_summary(job)
        passages = tuple(Passage(*summary.passages[i]) for i in range(summary.passage_count))
        return Analysis(summary.noise_dbfs, summary.speech_share, passages)
    finally:
        library.arrays_job_free(job)


def denoise(
    samples: NDArray[Sample],
    rate: float,
    *,
    preset: str | None = None,
    music: Music = "auto",
    profile: bytes | None = None,
    **controls: _controls.Value,
) -> NDArray[Sample]:
    """Cleans a recording as kalm-render does, and returns it lined up, in the same shape and type.

    `samples` is (frames,) or (frames, channels). Floats have a full scale of 1, and integers that
    of their type, at which they are clipped. NaN and Inf count as silence.

    `preset` is one of `PRESETS`, and `controls` are those of `CONTROLS`, such as `reduction=20`.
    `music="auto"` keeps music that stands on its own, "keep" also keeps it under speech, and
    "remove" treats it as noise. `profile` is a `Denoiser.profile` to hold to.
    """
    rate_hz, array = _samples.whole_rate(rate), np.asarray(samples)
    if music not in get_args(Music):
        raise ValueError(f"music cannot be {music!r}; it takes 'auto', 'keep' or 'remove'")
    if music != "auto":
        # So that it overrides a preset.
        controls = {"keep_music": music == "keep", **controls}
    source = _samples.to_library(array)
    settings = _controls.settings(preset, controls, _samples.channel_count(source))
    output = np.empty(source.shape, source.dtype)
    _run(source, output, rate_hz, settings, music, profile_bytes(profile))
    return _samples.from_library(output, array.dtype)


def analyse(samples: NDArray[Any], rate: float) -> Analysis:
    """Measures a recording's noise, speech and music. It takes as long as `denoise`."""
    rate_hz = _samples.whole_rate(rate)
    return _run(_samples.to_library(np.asarray(samples)), None, rate_hz, {})
