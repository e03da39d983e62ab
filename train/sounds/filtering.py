"""Fast ways to filter a signal and to change its speed.

Mixing shares a core with training, so what runs for each example is a matrix product or a batch
of short transforms. A `Curve` is a gain at each frequency of CURVE_HZ.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft
from scipy.signal import fftconvolve

from train.sounds.signals import NYQUIST_HZ, Signal

Curve = Signal

CURVE_HZ = np.linspace(0, NYQUIST_HZ, 1025, dtype=np.float32)
# Speeds are whole multiples of 1 / SPEED_BLOCK.
SPEED_BLOCK = 64
_EQUALISER_DELAY = 192
_EQUALISER_LAGS = np.arange(-_EQUALISER_DELAY, _EQUALISER_DELAY + 1)
_EQUALISER_WINDOW = np.hanning(2 * _EQUALISER_DELAY + 1).astype(np.float32)


def transform_size(count: int) -> int:
    """An even size of at least `count` that transforms quickly."""
    return 2 * int(fft.next_fast_len((count + 1) // 2, real=True))


def filtered_loop(loop: Signal, curve: Curve) -> Signal:
    """Circular and zero-phase, with the curve's full resolution."""
    gains = np.interp(np.linspace(0, NYQUIST_HZ, len(loop) // 2 + 1), CURVE_HZ, curve)
    result: Signal = fft.irfft(fft.rfft(loop) * gains.astype(np.float32), len(loop))
    return result


def convolved_loop(loop: Signal, response: Signal) -> Signal:
    result: Signal = fft.irfft(fft.rfft(loop) * fft.rfft(response, len(loop)), len(loop))
    return result


def _convolved(signal: Signal, taps: Signal, delay: int) -> Signal:
    """Overlap-save, advanced by `delay`."""
    history = len(taps) - 1
    size = max(2048, transform_size(3 * history))
    hop = size - history
    padded = np.zeros(-(-len(signal) // hop) * hop + history + delay, np.float32)
    padded[history : history + len(signal)] = signal
    spectra = fft.rfft(sliding_window_view(padded[delay:], size)[::hop])
    spectra *= fft.rfft(taps, size)
    result: Signal = fft.irfft(spectra)[:, history:].ravel()[: len(signal)]
    return result


def filtered(signal: Signal, curve: Curve, room: Signal | None = None) -> Signal:
    """Zero-phase, with a resolution of about 80 Hz; then through the response `room`."""
    taps = fft.irfft(curve)[_EQUALISER_LAGS] * _EQUALISER_WINDOW
    if room is not None:
        taps = fftconvolve(taps, room)
    return _convolved(signal, taps, _EQUALISER_DELAY)


def source_count(count: int, speed: float) -> int:
    """Samples that `replayed` takes to make `count`."""
    return (-(-count // SPEED_BLOCK) + 1) * round(speed * SPEED_BLOCK)


@cache
def _kernel_layout(step: int) -> tuple[NDArray[np.int64], Signal]:
    """Where each (input, output) pair of a block reads the kernel, and its window there."""
    length = step * SPEED_BLOCK
    lag = np.arange(2 * step)[:, None] * SPEED_BLOCK - np.arange(SPEED_BLOCK) * step - length // 2
    # Exactly zero outside: a tiny value would make slow subnormal products.
    window = np.cos(np.pi * lag / length) ** 2 * (np.abs(lag) < length / 2) * SPEED_BLOCK
    return lag % length, window.astype(np.float32)


def replayed(source: Signal, speed: float, count: int, curve: Curve | None = None) -> Signal:
    """`source` at `speed`, which moves its pitch too, and coarsely equalised by `curve`.

    The kernel passes the whole output band. So where slowing would leave the top empty, the
    mirror image of the band below fills it, with the right envelope.
    """
    step = round(speed * SPEED_BLOCK)
    gains = np.ones(SPEED_BLOCK // 2 + 1, np.float32)
    if curve is not None:
        gains *= curve[:: (len(curve) - 1) // (len(gains) - 1)]
        gains[0] = np.interp(100, CURVE_HZ, curve)
    gains[-1] /= 2
    positions, window = _kernel_layout(step)
    matrix = fft.irfft(gains, step * SPEED_BLOCK)[positions] * window
    blocks = sliding_window_view(source[: source_count(count, speed)], 2 * step)[::step]
    output = np.ascontiguousarray(blocks) @ matrix
    result: Signal = output.ravel()[:count]
    return result
