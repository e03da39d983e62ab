"""The edges of phrases, which are fainter in audiobooks than at a close microphone."""

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d
from scipy.signal import butter, sosfilt

from train.sounds.augmentation import bell, high_pass, low_pass, random_tone
from train.sounds.filtering import filtered_loop, transform_size
from train.sounds.signals import (
    LEVEL_FRAME_S,
    TINY,
    Rng,
    Signal,
    amplitude,
    chance,
    fade_ends,
    frame_powers,
    log_uniform,
    random_gain,
    rms,
    samples,
    white,
)

ONSET_POWER = 0.03
PHRASE_SHARE = 0.22
# A soft pop that leads into a word holds its consonant too. Others are noise, in mouth_noise.py.
POP_SHARE, POP_DB = 0.35, (-12, 0)
# Added to that, by the noise in dB. In a quiet room, a gust is told from a pop by its level.
POP_EXTRAS_DB = {-30: -16, -22: 3}
# An "f" that is blown into the microphone. It is added only in noise above this level.
BLOWN_SHARE, BLOWN_DB, BLOWN_NOISE_DB = 0.5, (-6, 3), -24
FRICTION_DB = (-17, -7)
ASPIRATION_SHARE, ASPIRATION_DB = 0.25, (-18, -3)
RELEASE_SHARE = 0.5
SNAP_SHARE = 0.6
INHALATION_SHARE = 0.3
INHALATION_DB = (-44, -24)
AIRFLOW_HZ, AIRFLOW_DB = (12, 70), (-24, -10)
AIRFLOW_RATE_HZ = 1000


def _fricative(rng: Rng, rate_hz: int, most_sharpness: float = 1.0) -> Signal:
    """From a flat, soft "f" to a sharp, loud "s"."""
    count = transform_size(samples(rng.uniform(0.06, 0.18), rate_hz))
    sharpness = most_sharpness * rng.random()
    tone = high_pass(300 + 4000 * sharpness * rng.random(), 2) * random_tone(rng, 6)
    tone *= bell(rng.uniform(3000, 8000), log_uniform(rng, 0.25, 1), 30 * sharpness)
    tone *= low_pass(rng.uniform(8000, 13000), 3)
    hiss = filtered_loop(white(rng, count), tone, rate_hz)
    swell: Signal = np.sin(np.linspace(0, 3, count, dtype=np.float32))
    swell **= rng.uniform(0.4, 1.5)
    return hiss * swell * (random_gain(rng, -20, -10 + 12 * sharpness) / rms(hiss))


def _inhalation(rng: Rng, rate_hz: int) -> Signal:
    """Air through an open mouth: no bass, and a few broad formants."""
    count = samples(rng.uniform(0.2, 0.6), rate_hz)
    tone = high_pass(rng.uniform(200, 800), 2) * low_pass(rng.uniform(2500, 9000), 1)
    for lowest_hz, highest_hz in (500, 1000), (1300, 2000), (2300, 3000), (3400, 4600):
        tone *= bell(rng.uniform(lowest_hz, highest_hz), rng.uniform(0.1, 0.3), rng.uniform(2, 14))
    air = filtered_loop(white(rng, transform_size(count)), tone, rate_hz)[:count]
    swell: Signal = np.sin(np.linspace(0, 3.1, count, dtype=np.float32))
    swell **= rng.uniform(0.3, 1.2)
    return air * swell * (random_gain(rng, *INHALATION_DB) / rms(air))


def _phrase_starts(powers: Signal) -> list[int]:
    return [int(frame) for frame in np.flatnonzero((powers[:-1] == 0) & (powers[1:] > 0))]


def add_onsets(rng: Rng, speech: Signal, rate_hz: int) -> None:
    """`speech` has an active level of 1, and digital silence between its phrases."""
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    for start in _phrase_starts(powers):
        if chance(rng, PHRASE_SHARE):
            end = (start + int(np.argmax(powers[start:] > ONSET_POWER)) + 1) * frame
            onset = _fricative(rng, rate_hz)[-end:]
            speech[end - len(onset) : end] += onset


def _pop(rng: Rng, seconds: float, rate_hz: int, highest_hz: float = 220) -> Signal:
    """Air on the microphone: a swell, at a level of 1, that lies mostly below 100 Hz."""
    count = samples(seconds, rate_hz)
    tone = low_pass(log_uniform(rng, 35, highest_hz), rng.uniform(1.3, 3))
    air = filtered_loop(white(rng, transform_size(4 * count)), tone, rate_hz)[:count]
    pop: Signal = air * np.sin(np.linspace(0, np.pi, count, dtype=np.float32))
    return pop / rms(pop)


def _blown_fricative(rng: Rng, rate_hz: int) -> Signal:
    hiss = _fricative(rng, rate_hz, most_sharpness=0.3)
    hiss *= random_gain(rng, *FRICTION_DB) / rms(hiss)
    pop = _pop(rng, rng.uniform(0.6, 0.95) * len(hiss) / rate_hz, rate_hz, highest_hz=110)
    hiss[: len(pop)] += pop
    return hiss * random_gain(rng, *BLOWN_DB)


def _snap(rng: Rng, count: int, rate_hz: int) -> Signal:
    """A closure that opens: a spike of pressure, and the swing that follows it."""
    times_s = np.arange(count, dtype=np.float32) / rate_hz
    spike = np.exp(-times_s / log_uniform(rng, 1e-4, 8e-4))
    turns = times_s * log_uniform(rng, 35, 130)
    swing = np.sin(2 * np.pi * turns) * np.exp(-turns * rng.uniform(1, 2.5))
    snap: Signal = spike / rms(spike) - swing * (random_gain(rng, -4, 10) / rms(swing))
    return snap


def _release(rng: Rng, rate_hz: int) -> Signal:
    """A final "t", "k" or "p" after its closure."""
    count, frame = transform_size(samples(0.12, rate_hz)), samples(LEVEL_FRAME_S, rate_hz)
    tone = random_tone(rng, 10) * bell(log_uniform(rng, 150, 6000), 1.5, rng.uniform(0, 20))
    decay = np.exp(np.arange(count, dtype=np.float32) / (-log_uniform(rng, 0.003, 0.04) * rate_hz))
    burst: Signal = filtered_loop(white(rng, count), tone, rate_hz) * decay
    burst /= rms(burst[:frame])
    if chance(rng, SNAP_SHARE):
        snap = _snap(rng, count, rate_hz)
        burst += snap * (random_gain(rng, -2, 12) / rms(snap[:frame]))
    elif chance(rng, 0.6):
        pop = _pop(rng, rng.uniform(0.01, 0.06), rate_hz)
        burst[: len(pop)] += pop * random_gain(rng, -6, 10)
    return burst * (random_gain(rng, -20, -7) / rms(burst[:frame]))


def _aspiration(rng: Rng, rate_hz: int) -> Signal:
    """A stressed "k" or "t": a burst, and the breath that lasts until the vowel."""
    count = samples(rng.uniform(0.05, 0.14), rate_hz)
    tone = high_pass(log_uniform(rng, 500, 2500), 2) * low_pass(rng.uniform(5000, 12000), 1)
    for lowest_hz, highest_hz in (1300, 2600), (2600, 5500):
        tone *= bell(rng.uniform(lowest_hz, highest_hz), rng.uniform(0.1, 0.4), rng.uniform(4, 16))
    air = filtered_loop(white(rng, transform_size(count)), tone, rate_hz)[:count]
    burst = np.exp(np.arange(count, dtype=np.float32) / (-log_uniform(rng, 0.005, 0.05) * rate_hz))
    stop: Signal = air * (burst + rng.uniform(0.1, 0.7))
    fade_ends(stop, samples(0.002, rate_hz), count // 5)
    return stop * (random_gain(rng, *ASPIRATION_DB) / rms(stop))


def _add_at(speech: Signal, start: int, sound: Signal) -> None:
    if 0 <= start <= len(speech) - len(sound):
        speech[start : start + len(sound)] += sound


def add_inhalations(rng: Rng, speech: Signal, rate_hz: int) -> None:
    """Breaths before phrases, where there is room, for `speech` as add_onsets takes it."""
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    for start in _phrase_starts(powers):
        if chance(rng, INHALATION_SHARE):
            end = (start + int(np.argmax(powers[start:] > ONSET_POWER)) + 1) * frame
            breath = _inhalation(rng, rate_hz)
            first = max(0, end - len(breath) - samples(rng.uniform(0.04, 0.2), rate_hz))
            if not (powers[first // frame : start] > ONSET_POWER).any():
                _add_at(speech, first, breath[: end - first])


def add_plosives(rng: Rng, speech: Signal, rate_hz: int, noise_rms: float = 0.0) -> None:
    """Pops and stops before phrases and releases after them, for `speech` as add_onsets takes it.

    They suit calm backgrounds only. Amid clatter they would teach the network to keep clicks and
    breath on the microphone.
    """
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    is_loud = powers > ONSET_POWER
    noise_db = 20 * np.log10(noise_rms + TINY)
    extra = amplitude(np.interp(noise_db, list(POP_EXTRAS_DB), list(POP_EXTRAS_DB.values())))
    for start in _phrase_starts(powers):
        first = (start + int(np.argmax(is_loud[start:]))) * frame
        if noise_db > BLOWN_NOISE_DB and chance(rng, BLOWN_SHARE):
            blown = _blown_fricative(rng, rate_hz)
            _add_at(speech, first + frame - len(blown), blown)
            continue
        if chance(rng, ASPIRATION_SHARE):
            stop = _aspiration(rng, rate_hz)
            _add_at(speech, first + frame - len(stop), stop)
        if chance(rng, POP_SHARE):
            pop = _pop(rng, rng.uniform(0.04, 0.16), rate_hz) * random_gain(rng, *POP_DB)
            _add_at(speech, first - samples(rng.uniform(0, 0.12), rate_hz), extra * pop)
    for end in map(int, np.flatnonzero((powers[:-1] > 0) & (powers[1:] == 0))):
        if chance(rng, RELEASE_SHARE):
            last = (end + 1 - int(np.argmax(is_loud[end::-1]))) * frame
            _add_at(
                speech, last + samples(rng.uniform(0.05, 0.28), rate_hz), _release(rng, rate_hz)
            )


def airflow(rng: Rng, speech: Signal, rate_hz: int) -> Signal:
    """The slow swell that words blow into a close microphone. Cleaning took it from the corpus."""
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    reach = int(rng.integers(3, 12))
    blown = uniform_filter1d(maximum_filter1d(np.minimum(powers / ONSET_POWER, 1), reach), 3)
    step = rate_hz // AIRFLOW_RATE_HZ
    knots = np.arange(0, len(speech) + step, step)
    slow = butter(2, log_uniform(rng, *AIRFLOW_HZ), fs=AIRFLOW_RATE_HZ, output="sos")
    air = sosfilt(slow, rng.standard_normal(len(knots)))
    air *= random_gain(rng, *AIRFLOW_DB) / air.std()
    air *= np.interp(knots, (np.arange(len(blown)) + 0.5) * frame, blown)
    swell: Signal = np.interp(np.arange(len(speech)), knots, air).astype(np.float32)
    return swell
