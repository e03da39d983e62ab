"""Decodes, measures and packs audio at any rate."""

import io
from dataclasses import dataclass

import numpy as np
import scipy.fft
import scipy.io
import soundfile
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

from train.corpus.store import CorpusError

Samples = NDArray[np.float32]
Spectra = NDArray[np.complex64]

WIDE_HZ = 16000
FULL_HZ = 48000
TINY = 1e-20
LEVEL_FRAME_S = 0.01
ACTIVE_RANGE = 1e-3
HOP_S = 0.016
BIN_HZ = 1 / (2 * HOP_S)
BAND_RANGE = 10 ** (-70 / 10)
PEAK = 32000


@dataclass(frozen=True)
class Audio:
    samples: Samples
    rate_hz: int

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate_hz

    def at(self, rate_hz: int) -> "Audio":
        if rate_hz == self.rate_hz:
            return self
        return Audio(soxr.resample(self.samples, self.rate_hz, rate_hz), rate_hz)


def decode(path: str, data: bytes) -> Audio:
    """Whatever libsndfile reads, or a room response in the Aachen database's MATLAB form."""
    try:
        if path.endswith(".mat"):
            fields = scipy.io.loadmat(io.BytesIO(data), simplify_cells=True)
            channels = fields["h_air"].astype(np.float32).reshape(-1, 1)
            rate_hz = fields["air_info"]["fs"]
        else:
            channels, rate_hz = soundfile.read(io.BytesIO(data), dtype="float32", always_2d=True)
    except (soundfile.LibsndfileError, scipy.io.matlab.MatReadError, KeyError, ValueError) as error:
        raise CorpusError(f"cannot decode {path}: {error}") from error
    if not np.isfinite(channels).all():
        raise CorpusError(f"{path} holds samples that are not finite")
    # One channel, since a sum of spaced microphones is comb-filtered.
    loudest = np.argmax(np.einsum("ij,ij->j", channels, channels))
    return Audio(np.ascontiguousarray(channels[:, loudest]), int(rate_hz))


def analyse(samples: Samples, window: Samples) -> Spectra:
    """Frames that overlap by half; the first is centred on the first sample."""
    hop = len(window) // 2
    padded = np.pad(samples, (hop, hop + -len(samples) % hop))
    spectra: Spectra = scipy.fft.rfft(sliding_window_view(padded, 2 * hop)[::hop] * window)
    return spectra


def synthesise(spectra: Spectra, window: Samples, length: int) -> Samples:
    hop = len(window) // 2
    frames = scipy.fft.irfft(spectra) * window
    samples: Samples = (frames[:-1, hop:] + frames[1:, :hop]).ravel()[:length]
    return samples


def window_for(rate_hz: int) -> Samples:
    """Its bins are BIN_HZ apart. Its side lobes fall fast enough to show where a band ends."""
    return vorbis_window(2 * round(HOP_S * rate_hz))


def vorbis_window(length: int) -> Samples:
    sine = np.sin(np.pi * (np.arange(length) + 0.5) / length)
    window: Samples = np.sin(np.pi / 2 * sine**2).astype(np.float32)
    return window


def power_of(spectra: Spectra) -> Samples:
    power: Samples = spectra.real**2 + spectra.imag**2
    return power


def frame_powers(audio: Audio) -> Samples:
    length = round(LEVEL_FRAME_S * audio.rate_hz)
    frames = np.pad(audio.samples, (0, -len(audio.samples) % length)).reshape(-1, length)
    powers: Samples = np.einsum("ij,ij->i", frames, frames) / length
    return powers


def active_rms(audio: Audio) -> float:
    """Over the frames within 30 dB of the loudest."""
    powers = frame_powers(audio)
    return float(np.sqrt(powers[powers >= powers.max() * ACTIVE_RANGE].mean()))


def bandwidth_hz(spectrum: Samples, floor: Samples | None = None) -> float:
    """Where a mean power spectrum is last within 70 dB of its peak, and 3 dB above `floor`."""
    smooth = uniform_filter1d(spectrum.astype(np.float64), 9)
    # Rumble must not set the peak.
    present = smooth >= smooth[round(250 / BIN_HZ) :].max() * BAND_RANGE
    if floor is not None:
        present &= smooth > 2 * uniform_filter1d(floor.astype(np.float64), 9)
    return float(np.flatnonzero(present).max(initial=0) * BIN_HZ)


def working_rate(audio: Audio) -> Audio:
    return audio.at(WIDE_HZ if audio.rate_hz <= WIDE_HZ else FULL_HZ)


def packed(audio: Audio) -> tuple[NDArray[np.int16], float]:
    """16-bit samples that peak near full scale, and their active RMS."""
    scale = PEAK / float(np.abs(audio.samples).max())
    return np.rint(audio.samples * scale).astype(np.int16), active_rms(audio) * scale
