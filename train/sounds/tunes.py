"""Generated music: a melody, chords, a bass and drums in a key and a metre. Each clip loops.

The recorded music is mostly from games. This adds small groups of plucked, struck and blown notes.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from train.sounds.augmentation import high_pass, low_pass
from train.sounds.filtering import filtered_loop
from train.sounds.impact_noise import in_room
from train.sounds.signals import (
    FULL_HZ,
    Rng,
    Signal,
    chance,
    fade_ends,
    log_uniform,
    random_gain,
    rms,
    samples,
    white,
)
from train.sounds.steady_noise import CLIP_SECONDS, CLIP_SIZE

SCALES = ((0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10), (0, 2, 3, 5, 7, 9, 10))
PARTIAL_COUNT = 14
HIGHEST_HZ = 14000


@dataclass(frozen=True)
class _Note:
    tick: int
    degree: int  # of the scale
    tick_count: int


class _Instrument:
    """Partials that die away, the higher the sooner, or are held with a vibrato."""

    def __init__(self, rng: Rng) -> None:
        numbers = np.arange(1, PARTIAL_COUNT + 1)
        is_held = chance(rng, 0.35)
        self._levels = numbers ** -rng.uniform(0.5, 2.5) * rng.lognormal(0, 0.7, PARTIAL_COUNT)
        stiffness = 0 if is_held else log_uniform(rng, 1e-5, 0.3 if chance(rng, 0.2) else 1e-3)
        self._ratios = numbers * np.sqrt(1 + stiffness * (numbers**2 - 1))
        decay = 0.1 if is_held else log_uniform(rng, 0.7, 8)
        self._decays_per_s = decay * numbers ** rng.uniform(0.2, 1)
        self._rise_s = log_uniform(rng, *((0.015, 0.15) if is_held else (0.001, 0.008)))
        self._vibrato = rng.uniform(0, 0.012) * is_held, rng.uniform(4.5, 6.5)
        self._ring_s = log_uniform(rng, 0.03, 0.15 if is_held else 0.6)

    def note(self, pitch_hz: float, seconds: float) -> Signal:
        times_s = np.arange(samples(seconds + self._ring_s), dtype=np.float32) / FULL_HZ
        depth, pace_hz = self._vibrato
        turns = pitch_hz * (
            2 * np.pi * times_s + depth / pace_hz * np.sin(2 * np.pi * pace_hz * times_s)
        )
        sound = np.zeros(len(times_s), np.float32)
        for level, ratio, decay in np.c_[self._levels, self._ratios, self._decays_per_s].tolist():
            if ratio * pitch_hz < HIGHEST_HZ:
                sound += level * np.sin(ratio * turns) * np.exp(-np.minimum(decay * times_s, 30))
        fade_ends(sound, samples(self._rise_s), samples(self._ring_s))
        return sound


class _Piece:
    def __init__(self, rng: Rng) -> None:
        self._rng = rng
        self._bar_ticks = int(rng.choice([6, 8, 8, 12, 16]))
        bar_count = max(2, round(CLIP_SECONDS / log_uniform(rng, 0.1, 0.4) / self._bar_ticks))
        self._tick_count = bar_count * self._bar_ticks
        self._tick_s, self._swing = CLIP_SECONDS / self._tick_count, 0.33 * chance(rng, 0.25)
        self._scale, self._key_hz = SCALES[rng.integers(len(SCALES))], log_uniform(rng, 110, 220)
        self._roots = rng.choice([0, 0, 1, 3, 3, 4, 4, 5], bar_count).tolist()

    def _track(self, sounds: Iterable[tuple[int, Signal]]) -> Signal:
        track = np.zeros(2 * CLIP_SIZE, np.float32)
        for tick, sound in sounds:
            late = self._swing * (tick % 2) + self._rng.uniform(0, 0.06)
            start = samples((tick + late) * self._tick_s)
            track[start : start + len(sound)] += sound * random_gain(self._rng, -6, 0)
        looped: Signal = track[:CLIP_SIZE] + track[CLIP_SIZE:]
        return looped / rms(looped)

    def _played(self, notes: Iterable[_Note], octave: int) -> Signal:
        instrument = _Instrument(self._rng)

        @cache
        def sound(degree: int, tick_count: int) -> Signal:
            octaves = octave + degree // 7 + self._scale[degree % 7] / 12
            return instrument.note(self._key_hz * 2**octaves, tick_count * self._tick_s)

        return self._track((note.tick, sound(note.degree, note.tick_count)) for note in notes)

    def melody(self) -> Signal:
        rng, notes, tick, degree = self._rng, [], 0, 4
        while tick < self._tick_count:
            length = int(rng.choice([1, 1, 2, 2, 4]))
            degree = int(np.clip(degree + rng.choice([-3, -2, -1, -1, 0, 1, 1, 2, 4]), 0, 11))
            notes.append(_Note(tick, degree, length))
            tick += length + int(rng.choice([0, 0, 0, 0, 0, 1]))
        return self._played(notes, int(rng.choice([0, 1, 1, 2])))

    def _accompaniment(self, intervals: tuple[int, ...], octave: int) -> Signal:
        """Struck together, or one after another."""
        step = int(self._rng.choice([1, 2, self._bar_ticks // 2, self._bar_ticks]))
        is_broken = step == 1 or chance(self._rng, 0.3)
        notes = (
            _Note(tick, self._roots[tick // self._bar_ticks] + interval, step)
            for tick in range(0, self._tick_count, step)
            for interval in ([intervals[tick // step % len(intervals)]] if is_broken else intervals)
        )
        return self._played(notes, octave)

    def chords(self) -> Signal:
        return self._accompaniment(
            (0, 2, 4, int(self._rng.choice([6, 7]))), int(self._rng.integers(2))
        )

    def bass(self) -> Signal:
        return self._accompaniment((0,), -1)

    def drums(self) -> Signal:
        rng, times_s = self._rng, np.arange(samples(0.25), dtype=np.float32) / FULL_HZ
        sweep = rng.uniform(45, 70) * times_s - rng.uniform(1, 4) * np.expm1(-40 * times_s)
        snare = filtered_loop(white(rng, len(times_s)), high_pass(180, 1) * low_pass(6000, 1))
        cymbal = filtered_loop(white(rng, len(times_s)), high_pass(6000, 2))
        kit = [
            (np.sin(2 * np.pi * sweep) * np.exp(-18 * times_s), 0.25),
            (snare * np.exp(-log_uniform(rng, 15, 40) * times_s), 0.2),
            (0.4 * cymbal * np.exp(-log_uniform(rng, 15, 90) * times_s), 0.8),
        ]
        bar = [
            [sound for sound, share in kit if chance(rng, share)] for _ in range(self._bar_ticks)
        ]
        bar[0].append(kit[0][0])
        ticks = range(self._tick_count)
        return self._track((tick, sound) for tick in ticks for sound in bar[tick % len(bar)])


def tune(rng: Rng) -> Signal:
    piece = _Piece(rng)
    lead, second = (piece.melody, piece.chords)[:: 1 if chance(rng, 0.7) else -1]
    sound = lead()
    for part, share in (second, 0.75), (piece.bass, 0.6), (piece.drums, 0.45):
        if chance(rng, share):
            sound += part() * random_gain(rng, -10, 4)
    return in_room(rng, sound, 1.8, -3)
