"""Networks that predict listeners' opinion without a clean reference. Nothing trains on them."""

import contextlib
import functools
import statistics
from typing import Any

import numpy as np

from bench import audio
from bench.audio import Signal
from bench.errors import BenchError
from bench.metrics import WIDE_BAND_HZ

# What DNSMOS takes in at once.
_DNSMOS_FRAMES = round(9.01 * WIDE_BAND_HZ)


def _dnsmos(signal: Signal) -> dict[str, float]:
    from speechmos import dnsmos

    ends = signal[:_DNSMOS_FRAMES], signal[-_DNSMOS_FRAMES:]
    results = [dnsmos.run(end, WIDE_BAND_HZ) for end in ends]
    return {
        name: statistics.fmean(float(result[f"{name.lower()}_mos"]) for result in results)
        for name in ("OVRL", "SIG", "BAK")
    }


@functools.cache
def _distill_mos_model() -> Any:
    import distillmos

    # It prints where its weights lie, which would end up in the table.
    with contextlib.redirect_stdout(None):
        return distillmos.ConvTransformerSQAModel().eval().requires_grad_(False)


def _distill_mos(signal: Signal) -> float:
    import torch

    return float(_distill_mos_model()(torch.tensor(signal, dtype=torch.float32)[None]))


def opinions(signal: Signal, rate_hz: int) -> dict[str, float]:
    """DNSMOS's three scores, and Distill-MOS."""
    wide_band = np.clip(audio.resample(signal, rate_hz, WIDE_BAND_HZ), -1.0, 1.0)
    try:
        return _dnsmos(wide_band) | {"Distill-MOS": _distill_mos(wide_band)}
    except ImportError as error:
        raise BenchError(f"the judges need bench/requirements-peers.txt: {error}") from error
