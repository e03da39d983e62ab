"""Moves a signal between 16 and 48 kHz, and makes up the treble that one at 16 kHz lacks."""

import numpy as np

from train.sounds import stft
from train.sounds.filtering import SPEED_BLOCK, replayed, source_count
from train.sounds.signals import FULL_HZ, TINY, WIDE_HZ, Rng, Signal

RATIO = FULL_HZ // WIDE_HZ
BIN_WIDTH_HZ = WIDE_HZ / (2 * stft.HOP)
# Recordings roll off towards their bandwidth, so the treble takes over a little under it.
INTACT_SHARE = 0.92
LOWEST_EDGE_HZ = 2000
FOLDED_SHARE = 0.45
TREBLE_FALL_DB_PER_KHZ = (0.6, 2.6)
_ROLL_OFF = np.cos(np.linspace(0, np.pi / 2, 13, dtype=np.float32)) ** 2


def narrowed(signal: Signal, is_loop: bool = False) -> Signal:
    """From 48 to 16 kHz, with no delay."""
    count, lead = len(signal) // RATIO, RATIO * SPEED_BLOCK // 2
    margins = (lead, source_count(count, RATIO) - len(signal))
    padded = np.pad(signal, margins, "wrap") if is_loop else np.pad(signal, margins)
    return replayed(padded, RATIO, count)


def upsampled(signal: Signal) -> Signal:
    """From 16 to 48 kHz, with no delay and nothing above 8 kHz."""
    spectra = stft.analyse(signal * RATIO)
    spectra[:, -len(_ROLL_OFF) :] *= _ROLL_OFF
    return stft.synthesise(spectra, RATIO * len(signal), RATIO * stft.HOP)


def folded(rng: Rng, signal: Signal, bandwidth_hz: float, rate_hz: int) -> Signal:
    """From 16 kHz to `rate_hz`, with ever fainter copies of the top of its band for a treble."""
    ratio, spectra = rate_hz // WIDE_HZ, stft.analyse(signal)
    edge = int(INTACT_SHARE * np.clip(bandwidth_hz, LOWEST_EDGE_HZ, WIDE_HZ / 2) / BIN_WIDTH_HZ)
    # Only a shift by an even number of bins keeps its phase from frame to frame.
    width = 2 * round(FOLDED_SHARE * edge / 2)
    powers = stft.power(spectra[:, edge - width : edge]).sum(axis=0)
    lower, upper = powers.reshape(2, -1).sum(axis=1) + TINY
    above = np.arange(ratio * stft.HOP + 1 - edge)
    # Undoing the band's own slope lets each copy begin at the level where the last one ends.
    levelling = np.clip(upper / lower, 0.03, 2) ** (1 - above % width / width)
    falls_db = rng.uniform(*TREBLE_FALL_DB_PER_KHZ) * BIN_WIDTH_HZ / 1000 * above
    gains = (ratio * np.append(np.ones(edge), levelling * 10 ** (-falls_db / 20))).astype(
        np.complex64
    )
    bins = np.append(np.arange(edge), edge - width + above % width)
    return stft.synthesise(
        spectra, ratio * len(signal), ratio * stft.HOP, lambda part: part.take(bins, 1) * gains
    )


def widened(rng: Rng, signal: Signal, bandwidth_hz: float = WIDE_HZ / 2) -> Signal:
    return folded(rng, signal, bandwidth_hz, FULL_HZ)


def at_rate(rng: Rng, signal: Signal, from_hz: int, to_hz: int) -> Signal:
    if from_hz == to_hz:
        return signal
    return narrowed(signal) if to_hz == WIDE_HZ else widened(rng, signal)
