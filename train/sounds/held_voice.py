"""Sustained voice: held vowels, humming and sung notes, made anew or from a speaker's vowel."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.ndimage import uniform_filter1d

from train.sounds.augmentation import bell, high_pass, low_pass, slow_gain, tilt
from train.sounds.filtering import bin_gains, filtered
from train.sounds.signals import (
    FULL_HZ,
    LEVEL_FRAME_S,
    TINY,
    Rng,
    Signal,
    chance,
    frame_powers,
    log_uniform,
    random_gain,
    rms,
    samples,
    white,
)

LONGEST_S = 4
PITCH_HZ = (80, 400)
HUM_SHARE = 0.25
MELODY_SHARE = 0.3
VIBRATO_SHARE = 0.3
# The first three formants of a man's vowels, from "ee" through "ah" to "oo".
VOWELS_HZ = (
    *((280, 2250, 2950), (400, 2000, 2550), (550, 1800, 2500), (680, 1650, 2400)),
    *((730, 1100, 2450), (780, 1250, 2600), (500, 1450, 2450), (550, 850, 2400), (310, 850, 2250)),
)
LEAST_PERIODICITY = 0.8
_CONTOUR_HZ = 1000
_TABLE_SIZE = 16384
_GRAIN_COUNT = 5


def _pitch_contour(rng: Rng, seconds: float, step_semitones: int) -> NDArray[np.float64]:
    """Pitch over its nominal value, each millisecond, from very steady to wavering."""
    count = samples(seconds, _CONTOUR_HZ) + 1
    time_s = np.arange(count) / _CONTOUR_HZ
    semitones = np.zeros(count)
    if chance(rng, MELODY_SHARE):
        notes = rng.integers(-step_semitones, step_semitones + 1, count).astype(np.float64)
        melody = notes[(time_s / rng.uniform(0.3, 1.5)).astype(np.int64)]
        semitones += uniform_filter1d(melody, int(rng.integers(40, 150)))
    if chance(rng, VIBRATO_SHARE):
        semitones += rng.uniform(0.1, 0.9) * np.sin(2 * np.pi * rng.uniform(4.5, 7) * time_s)
    if chance(rng, 0.5):
        semitones += rng.uniform(-0.4, 0.15) * time_s
    wander = slow_gain(rng, count, rng.uniform(1, 8), log_uniform(rng, 0.008, 0.15), _CONTOUR_HZ)
    jitter = slow_gain(rng, count, rng.uniform(30, 150), log_uniform(rng, 0.01, 0.1), _CONTOUR_HZ)
    contour: NDArray[np.float64] = 2 ** (semitones / 12) * wander * jitter
    return contour


def _shimmering(rng: Rng, voice: Signal, rate_hz: int) -> Signal:
    voice *= slow_gain(rng, len(voice), rng.uniform(30, 100), log_uniform(rng, 0.03, 0.6), rate_hz)
    voice *= slow_gain(rng, len(voice), rng.uniform(0.7, 5), log_uniform(rng, 0.1, 2), rate_hz)
    return voice / rms(voice)


def _glottis(rng: Rng, pitch_hz: NDArray[np.float64]) -> Signal:
    """Pulses of air, differentiated as the lips do, with a breath that comes while it is open."""
    opening = np.minimum(np.arange(_TABLE_SIZE) / (_TABLE_SIZE * rng.uniform(0.4, 0.8)), 1)
    flow = (opening**2 * (1 - opening)).astype(np.float32)
    # A sawtooth stands for a pressed voice.
    spectrum = fft.rfft(np.diff(flow, append=0) if chance(rng, 0.7) else np.arange(_TABLE_SIZE))
    spectrum[0] = spectrum[int(0.45 * FULL_HZ / pitch_hz.max()) :] = 0
    places = (np.cumsum(pitch_hz) * (_TABLE_SIZE / FULL_HZ)).astype(np.int64) % _TABLE_SIZE
    pulses: Signal = fft.irfft(spectrum).astype(np.float32)[places]
    breath = white(rng, len(places)) * (0.05 + flow[places])
    breath = filtered(breath, high_pass(rng.uniform(500, 2000), 1) * tilt(-3), FULL_HZ)
    return pulses / rms(pulses) + breath * (random_gain(rng, -50, -22) / rms(breath))


def _tract(rng: Rng, pitch_hz: float, count: int) -> NDArray[np.complex64]:
    """The response of a mouth or a nose, at each bin of a transform of `count` samples."""
    scale = rng.uniform(0.9, 1.1) * (pitch_hz / 110) ** 0.15
    tone = tilt(rng.uniform(-2, 5))
    formants_hz: tuple[int, ...] = (*VOWELS_HZ[rng.integers(len(VOWELS_HZ))], 3400, 4400)
    if chance(rng, HUM_SHARE):
        formants_hz = (260, 1100, 2200, 3200)
        tone *= bell(rng.uniform(700, 1500), 0.6, -rng.uniform(5, 20))
        tone *= low_pass(log_uniform(rng, 400, 4000), 1)
    hz = fft.rfftfreq(count, 1 / FULL_HZ).astype(np.float32)
    response = np.ones(len(hz), np.complex64)
    for formant_hz in formants_hz:
        centre_hz = formant_hz * scale * rng.uniform(0.92, 1.08)
        width_hz = (50 + 0.03 * centre_hz) * rng.uniform(0.8, 2)
        response /= 1 - (hz / centre_hz) ** 2 + hz * (1j * width_hz / centre_hz**2)
    # The higher formants, which are too many to tell apart.
    treble = high_pass(4000, 3) * low_pass(rng.uniform(6000, 14000), 2) * random_gain(rng, -35, -8)
    response += bin_gains(treble, count)
    response *= bin_gains(tone, count)
    return response


def held_voice(rng: Rng, pitches_hz: tuple[float, float] = PITCH_HZ) -> Signal:
    """LONGEST_S at 48 kHz and a level of 1, with no fades."""
    pitch_hz, count = log_uniform(rng, *pitches_hz), samples(LONGEST_S)
    contour = np.repeat(_pitch_contour(rng, LONGEST_S, 4), FULL_HZ // _CONTOUR_HZ)[:count]
    spectrum = fft.rfft(_glottis(rng, pitch_hz * contour))
    return _shimmering(rng, fft.irfft(spectrum * _tract(rng, pitch_hz, count)), FULL_HZ)


def _likeness(signal: Signal, pattern: Signal) -> Signal:
    """Normalised correlation at each lag."""
    energies = np.correlate(signal**2, np.ones_like(pattern)) * np.dot(pattern, pattern)
    likeness: Signal = np.correlate(signal, pattern) / np.sqrt(energies + TINY)
    return likeness


def _grains(vowel: Signal, rate_hz: int) -> list[Signal]:
    """Successive pulses, each in a window of two periods; none if the vowel is not steady."""
    shortest, longest = rate_hz // PITCH_HZ[1], rate_hz // PITCH_HZ[0]
    if len(vowel) < (_GRAIN_COUNT + 4) * longest:
        return []
    likeness = _likeness(vowel[shortest : 3 * longest], vowel[: 2 * longest])
    if likeness.max() < LEAST_PERIODICITY:
        return []
    # The first good peak, since later ones are multiples of the period.
    first = int(np.argmax(likeness > 0.93 * likeness.max()))
    period = shortest + first + int(likeness[first : first + shortest // 2].argmax())
    start, slack = int(np.abs(vowel[period : 2 * period]).argmax()), period // 10
    pattern = vowel[start : start + 2 * period]
    grains = []
    for _ in range(_GRAIN_COUNT):
        grain = vowel[start : start + 2 * period] * np.hanning(2 * period).astype(np.float32)
        grains.append(grain / rms(grain))
        start += period - slack
        likeness = _likeness(vowel[start : start + 2 * (period + slack)], pattern)
        if likeness.max() < LEAST_PERIODICITY:
            break
        start += int(likeness.argmax())
    return grains if len(grains) > 2 else []


def stretched_vowel(rng: Rng, speech: Signal, seconds: float, rate_hz: int) -> Signal | None:
    """One of the loud vowels of `speech`, held pulse by pulse at a level of 1, if one is steady."""
    loudest = np.argsort(frame_powers(speech, rate_hz))[-20:]
    starts = rng.permutation(loudest)[:6] * samples(LEVEL_FRAME_S, rate_hz)
    grains = next(filter(None, (_grains(speech[start:], rate_hz) for start in starts)), None)
    if grains is None:
        return None
    size, count = len(grains[0]), samples(seconds, rate_hz)
    contour = _pitch_contour(rng, seconds, 3) * rng.uniform(0.9, 1.2)
    cycles = np.cumsum(contour) * (2 * rate_hz / size / _CONTOUR_HZ)
    places = np.interp(np.arange(1, cycles[-1]), cycles, np.arange(len(cycles)))
    marks = np.rint(places * (rate_hz / _CONTOUR_HZ)).astype(np.int64)
    # The shape of the pulse drifts among the grains, and varies a little from each to the next.
    shapes = np.stack([slow_gain(rng, len(marks), 0.01, 5, 1) for _ in grains], axis=1)
    shapes *= 1 + rng.uniform(0.05, 0.4) * white(rng, shapes.size).reshape(shapes.shape).clip(-2, 2)
    pulses = (shapes / shapes.sum(axis=1, keepdims=True)) @ np.stack(grains)
    voice = np.zeros(count + 2 * size, np.float32)
    for mark, pulse in zip(marks, pulses, strict=True):
        voice[mark : mark + size] += pulse
    return _shimmering(rng, voice[:count], rate_hz)
