"""Makes recorded speech fit to be a target: a network keeps whatever noise its targets hold."""

import numpy as np
from numpy.typing import NDArray

from train.sounds import stft
from train.sounds.signals import LEVEL_FRAME, TINY, Signal, active_rms, frame_powers, samples

QUIET_SHARE = 0.08
OVER_SUBTRACTION = 2.5
GAIN_FLOOR = 0.06
# Nothing below 31 Hz, and all from 62 Hz: the lowest voices stay whole.
RUMBLE_CUT = np.clip(stft.BIN_HZ / 31.25 - 1, 0, 1)
SPEECH_BINS = stft.BIN_HZ > 120

PAUSE_DEPTH = 10 ** (-28 / 10)
SHORTEST_PAUSE = samples(0.16)
PHRASE_MARGIN = samples(0.12)


def _neighbourhood_mean(power: Signal) -> Signal:
    """Over three frames and three bins, so that the gain opens before an onset."""
    padded = np.pad(power, 1, mode="edge")
    in_time = padded[:-2] + padded[1:-1] + padded[2:]
    mean: Signal = (in_time[:, :-2] + in_time[:, 1:-1] + in_time[:, 2:]) / 9
    return mean


def suppress_floor(speech: Signal) -> tuple[Signal, float]:
    """The speech without its steady floor and rumble, and the SNR in dB that it had before."""
    spectra = stft.analyse(speech)
    power = stft.power(spectra)
    energy = power[:, SPEECH_BINS].sum(axis=1)
    # Digital silence and the padded end frames say nothing about the floor.
    audible = 1 + np.flatnonzero(energy[1:-2] > energy.max() * 1e-9)
    if len(audible) == 0:
        return speech, 0.0
    quiet = audible[np.argsort(energy[audible])[: max(3, int(QUIET_SHARE * len(audible)))]]
    active_energy = energy[energy > energy.max() * 1e-3].mean()
    snr_db = 10 * np.log10(active_energy / energy[quiet].mean())
    floor = power[quiet].mean(axis=0)
    gain = 1 - OVER_SUBTRACTION * floor / (_neighbourhood_mean(power) + TINY)
    spectra *= np.maximum(gain, GAIN_FLOOR) * RUMBLE_CUT
    return stft.synthesise(spectra, len(speech)), float(snr_db)


def find_phrases(speech: Signal) -> NDArray[np.int64]:
    """First and last sample of each stretch between pauses, with a margin for soft edges."""
    loud = frame_powers(speech) >= active_rms(speech) ** 2 * PAUSE_DEPTH
    positions = np.flatnonzero(loud) * LEVEL_FRAME
    if len(positions) == 0:
        return np.array([[0, len(speech)]])
    breaks = np.flatnonzero(np.diff(positions) > SHORTEST_PAUSE)
    starts = positions[np.r_[0, breaks + 1]] - PHRASE_MARGIN
    ends = positions[np.r_[breaks, -1]] + LEVEL_FRAME + PHRASE_MARGIN
    return np.clip(np.stack([starts, ends], axis=1), 0, len(speech))
