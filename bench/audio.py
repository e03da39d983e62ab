"""Reading, writing, resampling, levelling and aligning mono signals."""

from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from bench.errors import BenchError

Signal = NDArray[np.float64]


def read(path: Path) -> tuple[Signal, int]:
    """Returns a file's samples, its channels averaged, and its rate in Hz."""
    try:
        samples, rate_hz = soundfile.read(path, dtype="float64", always_2d=True)
    except soundfile.LibsndfileError as error:
        raise BenchError(f"cannot read {path}: {error.error_string}") from error
    return samples.mean(axis=1), rate_hz


def write(path: Path, signal: Signal, rate_hz: int) -> None:
    """Writes a 32-bit float WAV file, which neither clips nor needs dither."""
    soundfile.write(path, signal, rate_hz, subtype="FLOAT", format="WAV")


def resample(signal: Signal, from_hz: int, to_hz: int) -> Signal:
    """Changes the rate with linear phase and no delay."""
    if from_hz == to_hz:
        return signal
    return np.asarray(soxr.resample(signal, from_hz, to_hz, quality="VHQ"), dtype=np.float64)


def read_at(path: Path, rate_hz: int) -> Signal:
    return resample(*read(path), rate_hz)


def at_level(signal: Signal, level_dbfs: float) -> Signal:
    """The level is the RMS without any offset."""
    return np.asarray(signal * 10 ** (level_dbfs / 20) / np.std(signal))


def fit(signal: Signal, length: int) -> Signal:
    """Cuts the end, or pads it with silence."""
    return np.pad(signal[:length], (0, max(0, length - len(signal))))


def delay_frames(reference: Signal, signal: Signal) -> int:
    """How far `signal` lags `reference`, by the peak of their cross-correlation.

    The cross-spectrum is partly whitened, so that a pitch period cannot pass for the delay.
    """
    size = 1 << (len(reference) + len(signal)).bit_length()
    cross = np.fft.rfft(signal, size) * np.conj(np.fft.rfft(reference, size))
    correlation = np.fft.irfft(cross / np.sqrt(np.abs(cross) + 1e-30), size)
    lag = int(np.argmax(correlation))
    return lag if lag < size // 2 else lag - size
