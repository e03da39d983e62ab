"""Scores of one system on a list of clips."""

import functools
import math
import statistics
from collections.abc import Callable, Sequence

import numpy as np
from pesq import PesqError

from bench import audio, cache, judges, metrics, parallel
from bench.audio import Signal
from bench.corpus import Clip
from bench.errors import BenchError, note
from bench.systems import System

Scores = dict[str, float]

# Raise this when a measure or a peer's wrapper changes, so that stored scores are not used.
_VERSION = 3
_DECIMALS = {
    "PESQ": 3,
    "STOI": 4,
    "SI-SDR": 2,
    "SIG": 3,
    "BAK": 3,
    "OVRL": 3,
    "Distill-MOS": 3,
    "fall": 1,
}
WITH_REFERENCE = ("PESQ", "STOI", "SI-SDR")
WITHOUT_REFERENCE = ("OVRL", "SIG", "BAK", "Distill-MOS")

_known: dict[tuple[System, Clip], Scores] = {}


def _measure(clip: Clip, output: Signal) -> Scores:
    noisy, rate_hz = audio.read(clip.noisy)
    if not np.isfinite(output).all() or not output.any():
        raise BenchError(f"the output for {clip.noisy} is silent or not finite")
    middle = slice(max(0, len(noisy) - rate_hz) // 2, (len(noisy) + rate_hz) // 2)
    scores = {"lag_ms": 1000 * audio.delay_frames(noisy[middle], output[middle]) / rate_hz}
    if clip.clean is None:
        return scores | judges.opinions(output, rate_hz)
    clean, clean_rate_hz = audio.read(clip.clean)
    if (len(clean), clean_rate_hz) != (len(noisy), rate_hz):
        raise BenchError(f"{clip.noisy} and {clip.clean} differ in length or rate")
    try:
        scores["PESQ"] = metrics.pesq(clean, output, rate_hz)
    except PesqError as error:
        raise BenchError(f"PESQ cannot score {clip.noisy}: {error}") from error
    return scores | {
        "STOI": metrics.stoi(clean, output, rate_hz),
        "SI-SDR": metrics.si_sdr_db(clean, output),
        "fall": metrics.pause_fall_db(clean, noisy, output, rate_hz),
    }


def _score_clip(system: System, clip: Clip) -> Scores:
    output: Callable[[], Signal] = functools.cache(lambda: system.clean(clip.noisy))
    identity = system.identity or cache.digest(output().tobytes())
    files = [cache.file_digest(path) for path in (clip.noisy, clip.clean) if path]
    key = ["scores", _VERSION, identity, files]
    return cache.load(key) or cache.store(key, _measure(clip, output()))


def _mean(values: list[float]) -> float:
    """Of those that could be measured."""
    known = [value for value in values if not math.isnan(value)]
    return statistics.fmean(known) if known else math.nan


def mean_scores(system: System, clips: Sequence[Clip]) -> Scores:
    """Each measure's mean over the clips. Warns if the output does not line up with the input."""
    new = [clip for clip in clips if (system, clip) not in _known]
    # The judges are slow to load and have their own threads.
    apply = parallel.apply if clips[0].clean else map
    for clip, result in zip(new, apply(functools.partial(_score_clip, system), new), strict=True):
        _known[system, clip] = result
    scores = [_known[system, clip] for clip in clips]
    means = {name: _mean([each[name] for each in scores]) for name in scores[0]}
    means["lag_ms"] = statistics.median_low(each["lag_ms"] for each in scores)
    if new and means["lag_ms"] != 0:
        note(f"warning: {system.name} is {means['lag_ms']:g} ms later than its reported latency")
    return means


def difference(scores: Scores, baseline: Scores) -> Scores:
    return {name: scores[name] - baseline[name] for name in scores}


def measures_for(clips: Sequence[Clip]) -> Sequence[str]:
    return WITH_REFERENCE if clips[0].clean else WITHOUT_REFERENCE


def cell(scores: Scores, measures: Sequence[str], sign: str = "") -> str:
    return " / ".join(f"{scores[name]:{sign}.{_DECIMALS[name]}f}" for name in measures)
