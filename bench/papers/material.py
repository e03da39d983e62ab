"""The speech and noise of the experiments."""

import functools
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from bench import audio
from bench.audio import Signal
from bench.errors import BenchError

RATE_HZ = 8000
SP05 = 5
_SENTENCE_COUNT = 30


@functools.cache
def _read(path: Path, rate_hz: int) -> Signal:
    if not path.is_file():
        raise BenchError(f"{path} is missing: name the folder of the corpora with --data")
    return audio.resample(*audio.read(path), rate_hz)


def at_snr(clean: Signal, noise: Signal, snr_db: float) -> Signal:
    """The noise, scaled to lie this far below the whole of the clean signal."""
    return noise * float(np.sqrt((clean @ clean) / (noise @ noise) / 10 ** (snr_db / 10)))


def ar_process(poles: Signal, drive: Signal) -> Signal:
    """The drive through the all-pole filter with these coefficients of A(z)."""
    return np.asarray(lfilter([1.0], poles, drive), dtype=np.float64)


def resonances(*pairs: tuple[float, float]) -> Signal:
    """A(z) with a pair of poles at each (radius, share of the Nyquist frequency)."""
    roots = [radius * np.exp(1j * np.pi * angle) for radius, angle in pairs]
    return np.asarray(np.poly([*roots, *np.conj(roots)]).real, dtype=np.float64)


@dataclass(frozen=True)
class Material:
    build: Path
    data: Path
    every: int
    plots: Path | None

    @property
    def sentences(self) -> range:
        """Numbers of NOIZEUS sentences. Each of its six speakers reads five in a row."""
        return range(min(self.every, _SENTENCE_COUNT), _SENTENCE_COUNT + 1, self.every)

    def noizeus(self, folder: str, sentence: int, rate_hz: int = RATE_HZ) -> Signal:
        return _read(self.data / "noizeus" / folder / f"sp{sentence:02}.flac", rate_hz)

    def _noise(self, name: str, sentence: int, clean: Signal, rate_hz: int) -> Signal:
        if name in ("car", "street", "train"):
            return self.noizeus(f"{name}_0dB", sentence, rate_hz) - clean
        if name == "non-stationary":
            swell = 1.0 + 0.8 * np.sin(2 * np.pi * np.arange(len(clean)) / rate_hz)
            return swell * self._noise("white", sentence, clean, rate_hz)
        start = sentence * rate_hz // 2
        return _read(self.data / "noisex" / f"{name}.flac", rate_hz)[start : start + len(clean)]

    def mixture(
        self, sentence: int, noise: str, snr_db: float, rate_hz: int = RATE_HZ
    ) -> tuple[Signal, Signal]:
        """The clean and the noisy sentence. Car, street and train are NOIZEUS's own noises."""
        clean = self.noizeus("clean", sentence, rate_hz)
        return clean, clean + at_snr(clean, self._noise(noise, sentence, clean, rate_hz), snr_db)
