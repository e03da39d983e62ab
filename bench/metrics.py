"""Measures of speech quality. Each takes the clean reference first, then an aligned estimate."""

import math

import numpy as np
import pesq as itu_pesq
import pystoi

from bench.audio import Signal, resample

NARROW_BAND_HZ = 8000
WIDE_BAND_HZ = 16000
_TINY_ENERGY = 1e-20
_PAUSE_FRAME_S = 0.02
_PAUSE_MARGIN_FRAMES = 5
_PAUSE_DEPTH_DB = 40
_DEEPEST_FALL_DB = 50.0


def _check_lengths(clean: Signal, estimate: Signal) -> None:
    if len(clean) != len(estimate):
        raise ValueError(f"the reference has {len(clean)} samples, the estimate {len(estimate)}")


def raw_p862(mos_lqo: float) -> float:
    """Inverts the P.862.1 mapping from a raw P.862 score to MOS-LQO."""
    return (4.6607 - math.log(4.0 / (mos_lqo - 0.999) - 1.0)) / 1.4945


def pesq_narrow(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """Raw P.862 at 8 kHz, the scale of the Kalman filter papers: -0.5 to 4.5."""
    _check_lengths(clean, estimate)
    pair = [resample(signal, rate_hz, NARROW_BAND_HZ) for signal in (clean, estimate)]
    return raw_p862(itu_pesq.pesq(NARROW_BAND_HZ, *pair, "nb"))


def pesq_wide(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """P.862.2 MOS-LQO at 16 kHz: 1.04 to 4.64."""
    _check_lengths(clean, estimate)
    pair = [resample(signal, rate_hz, WIDE_BAND_HZ) for signal in (clean, estimate)]
    return float(itu_pesq.pesq(WIDE_BAND_HZ, *pair, "wb"))


def pesq(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """Wide-band PESQ from 16 kHz up, and raw narrow-band PESQ below."""
    measure = pesq_wide if rate_hz >= WIDE_BAND_HZ else pesq_narrow
    return measure(clean, estimate, rate_hz)


def stoi(clean: Signal, estimate: Signal, rate_hz: int) -> float:
    """Short-time objective intelligibility, at most 1."""
    _check_lengths(clean, estimate)
    return float(pystoi.stoi(clean, estimate, rate_hz))


def snr_db(clean: Signal, estimate: Signal) -> float:
    """Energy of the reference over the energy of the error."""
    _check_lengths(clean, estimate)
    error = estimate - clean
    return 10.0 * math.log10((clean @ clean + _TINY_ENERGY) / (error @ error + _TINY_ENERGY))


def si_sdr_db(clean: Signal, estimate: Signal) -> float:
    """Scale-invariant signal-to-distortion ratio, with each signal's mean removed."""
    _check_lengths(clean, estimate)
    clean, estimate = clean - np.mean(clean), estimate - np.mean(estimate)
    return snr_db(clean * (estimate @ clean) / (clean @ clean + _TINY_ENERGY), estimate)


def pause_fall_db(clean: Signal, noisy: Signal, estimate: Signal, rate_hz: int) -> float:
    """Input over output power where the reference is far below its peak for 100 ms either side.

    It is NaN where there is no such pause.
    """
    _check_lengths(clean, estimate)
    length = round(_PAUSE_FRAME_S * rate_hz)
    speech, before, after = (
        np.square(signal[: len(clean) // length * length]).reshape(-1, length).sum(axis=1)
        for signal in (clean, noisy, estimate)
    )
    is_loud = speech > speech.max() * 10 ** (-_PAUSE_DEPTH_DB / 10)
    is_pause = np.convolve(is_loud, np.ones(2 * _PAUSE_MARGIN_FRAMES + 1), "same") == 0
    if not is_pause.any():
        return math.nan
    ratio = (before[is_pause].sum() + _TINY_ENERGY) / (after[is_pause].sum() + _TINY_ENERGY)
    return min(10.0 * math.log10(ratio), _DEEPEST_FALL_DB)
