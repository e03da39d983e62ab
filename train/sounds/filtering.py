"""Fast ways to filter a signal and to change its speed.

Time spent mixing is lost to training, so what runs for each example is a matrix product or a batch
of short transforms. A `Curve` is a gain at each frequency of CURVE_HZ.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft
from scipy.signal import fftconvolve

from train.sounds.signals import FULL_HZ, Signal, samples

Curve = Signal

CURVE_HZ = np.linspace(0, FULL_HZ / 2, 3073, dtype=np.float32)
# Speeds are whole multiples of 1 / SPEED_BLOCK.
SPEED_BLOCK = 64
_EQUALISER_DELAY_S = 0.012
# Stands for all that lies under the first step of a coarse equaliser.
_BASS_HZ = 150
# SciPy transforms this many rows at once, and any that are left over one by one.
_TRANSFORM_BATCH = 4
_LEAST_HOP = 6000
# So many blocks stay in the processor's cache.
_PRODUCT_BATCH = 256


def transform_size(count: int) -> int:
    """An even size of at least `count` that transforms quickly."""
    return 2 * int(fft.next_fast_len((count + 1) // 2, real=True))


def below_nyquist(curve: Curve, rate_hz: int) -> Curve:
    return curve[: (len(curve) - 1) * rate_hz // FULL_HZ + 1]


def bin_gains(curve: Curve, count: int, rate_hz: int = FULL_HZ) -> Signal:
    """The curve at each bin of a transform of `count` samples."""
    return np.interp(fft.rfftfreq(count, 1 / rate_hz), CURVE_HZ, curve).astype(np.float32)


def filtered_loop(loop: Signal, curve: Curve, rate_hz: int = FULL_HZ) -> Signal:
    """Circular and zero-phase, with the curve's full resolution."""
    result: Signal = fft.irfft(fft.rfft(loop) * bin_gains(curve, len(loop), rate_hz), len(loop))
    return result


def convolved_loop(loop: Signal, response: Signal) -> Signal:
    """`response` is no longer than `loop`."""
    history = len(response)
    return convolved(np.concatenate([loop[-history:], loop]), response)[history:]


def convolved(signal: Signal, taps: Signal, delay: int = 0) -> Signal:
    """Overlap-save, advanced by `delay`."""
    history = len(taps) - 1
    rows = _TRANSFORM_BATCH * -(-len(signal) // (_TRANSFORM_BATCH * (2 * history + _LEAST_HOP)))
    size = transform_size(-(-len(signal) // rows) + history)
    hop = size - history
    padded = np.zeros(rows * hop + history + delay, np.float32)
    padded[history : history + len(signal)] = signal
    blocks = sliding_window_view(padded[delay:], size)[::hop]
    response = fft.rfft(taps, size)
    result = np.empty((rows, hop), np.float32)
    for row in range(0, rows, _TRANSFORM_BATCH):
        spectra = fft.rfft(blocks[row : row + _TRANSFORM_BATCH])
        spectra *= response
        result[row : row + _TRANSFORM_BATCH] = fft.irfft(spectra, size)[:, history:]
    return result.ravel()[: len(signal)]


@cache
def _equaliser_window(delay: int) -> Signal:
    return np.hanning(2 * delay + 1).astype(np.float32)


def filtered(signal: Signal, curve: Curve, rate_hz: int, room: Signal | None = None) -> Signal:
    """Zero-phase, with a resolution of about 80 Hz; then through the response `room`."""
    delay = samples(_EQUALISER_DELAY_S, rate_hz)
    centred = np.roll(fft.irfft(below_nyquist(curve, rate_hz)), delay)
    taps = centred[: 2 * delay + 1] * _equaliser_window(delay)
    if room is not None:
        taps = fftconvolve(taps, room)
    return convolved(signal, taps, delay)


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


def _kernel(step: int, gains: Signal) -> Signal:
    positions, window = _kernel_layout(step)
    gains[-1] /= 2
    kernel: Signal = fft.irfft(gains, step * SPEED_BLOCK).take(positions) * window
    return kernel


@cache
def _flat_kernel(step: int) -> Signal:
    return _kernel(step, np.ones(SPEED_BLOCK // 2 + 1, np.float32))


def replayed(
    source: Signal, speed: float, count: int, curve: Curve | None = None, rate_hz: int = FULL_HZ
) -> Signal:
    """`source` at `speed`, which moves its pitch too, and coarsely equalised by `curve`.

    `speed` counts input samples for each output sample, and `rate_hz` is the output's rate.
    The kernel passes the whole output band. So where slowing would leave the top empty, the
    mirror image of the band below fills it, with the right envelope.
    """
    step = round(speed * SPEED_BLOCK)
    if curve is None:
        kernel = _flat_kernel(step)
    else:
        band = below_nyquist(curve, rate_hz)
        gains = band[:: 2 * (len(band) - 1) // SPEED_BLOCK].copy()
        gains[0] = curve[np.searchsorted(CURVE_HZ, _BASS_HZ)]
        kernel = _kernel(step, gains)
    blocks = source[: source_count(count, speed)].reshape(-1, step)
    result = np.empty((len(blocks) - 1, SPEED_BLOCK), np.float32)
    for row in range(0, len(result), _PRODUCT_BATCH):
        part = result[row : row + _PRODUCT_BATCH]
        np.matmul(blocks[row:][: len(part)], kernel[:step], out=part)
        part += blocks[row + 1 :][: len(part)] @ kernel[step:]
    return result.ravel()[:count]
