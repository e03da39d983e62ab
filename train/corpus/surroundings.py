"""Prepares recorded noise and room responses."""

import numpy as np

from train.corpus import audio
from train.corpus.audio import FULL_HZ, LEVEL_FRAME_S, WIDE_HZ, Audio
from train.corpus.store import ROOM_KIND, Clip

SHORTEST_NOISE_S = 0.03
AUDIBLE = 1e-3
# The direct sound is the first to reach this share of the peak: a reflection may be stronger.
DIRECT_SHARE = 0.3
LEAD_S = 0.0005
LONGEST_RESPONSE_S = 2.0
DECAY_RANGE = 1e-7


def _bandwidth_hz(sound: Audio, recorded_rate_hz: int) -> float:
    spectra = audio.analyse(sound.samples, audio.window_for(sound.rate_hz))
    return min(audio.bandwidth_hz(audio.power_of(spectra).mean(axis=0)), recorded_rate_hz / 2)


def _clip(sound: Audio, bandwidth_hz: float, source: str, group: str, kind: str) -> Clip:
    pcm, level = audio.packed(sound)
    no_phrases = np.zeros((0, 2), np.int64)
    return Clip(pcm, sound.rate_hz, bandwidth_hz, source, group, kind, level, 0.0, no_phrases)


def prepare_noise(take: Audio, source: str, group: str, kind: str) -> Clip | None:
    """Without DC, or silence at its ends; None if nothing is left."""
    size = np.abs(take.samples)
    audible = np.flatnonzero(size > size.max(initial=0) * AUDIBLE)
    if len(audible) == 0 or np.ptp(audible) < SHORTEST_NOISE_S * take.rate_hz:
        return None
    samples = take.samples[audible[0] : audible[-1] + 1]
    if np.ptp(samples) == 0:
        return None
    noise = audio.working_rate(Audio(samples - samples.mean(), take.rate_hz))
    bandwidth_hz = _bandwidth_hz(noise, take.rate_hz)
    if bandwidth_hz <= WIDE_HZ / 2:
        noise = noise.at(WIDE_HZ)
    return _clip(noise, bandwidth_hz, source, group, kind)


def prepare_room(take: Audio, source: str, group: str) -> Clip | None:
    """From just before the direct sound to where the decay meets the measurement's noise."""
    if not take.samples.any():
        return None
    samples = take.at(FULL_HZ).samples
    direct = int(np.argmax(np.abs(samples) >= DIRECT_SHARE * np.abs(samples).max()))
    samples = samples[max(0, direct - round(LEAD_S * FULL_HZ)) :]
    powers = audio.frame_powers(Audio(samples, FULL_HZ))
    floor = max(2 * np.median(powers[len(powers) * 4 // 5 :]), powers.max() * DECAY_RANGE)
    frames = 1 + np.flatnonzero(np.append(powers, 0)[1:] <= floor)[0]
    samples = samples[: round(min(frames * LEVEL_FRAME_S, LONGEST_RESPONSE_S) * FULL_HZ)].copy()
    tail = len(samples) // 5
    samples[len(samples) - tail :] *= np.linspace(1, 0, tail)
    response = Audio(samples, FULL_HZ)
    return _clip(response, _bandwidth_hz(response, take.rate_hz), source, group, ROOM_KIND)
