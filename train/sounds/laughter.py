"""Laughter-like sound: one of a speaker's vowels, raised in pitch and repeated in breathy bouts."""

import numpy as np

from train.sounds.filtering import replayed, source_count
from train.sounds.signals import (
    LEVEL_FRAME_S,
    WIDE_HZ,
    Rng,
    Signal,
    fade_ends,
    frame_powers,
    log_uniform,
    rms,
    samples,
)
from train.sounds.whisper import whispered

VOWEL_CHOICES = 12
EDGE = samples(0.01, WIDE_HZ)


def laugh(rng: Rng, speech: Signal, most_speed: float = 2.2) -> Signal:
    """One bout, at a level of 1. Both signals are at 16 kHz."""
    loudest = np.argsort(frame_powers(speech, WIDE_HZ))[-VOWEL_CHOICES:]
    vowel = np.roll(speech, (2 - rng.choice(loudest)) * samples(LEVEL_FRAME_S, WIDE_HZ))
    period, speed = samples(rng.uniform(0.13, 0.28), WIDE_HZ), log_uniform(rng, 1.0, most_speed)
    voiced_share, fall = rng.uniform(0.35, 0.9), rng.uniform(0.94, 1.01)
    calls = []
    for index in range(rng.integers(3, 10)):
        count = round(period * rng.uniform(0.85, 1.15))
        call_speed = speed * fall**index * rng.uniform(0.93, 1.07)
        source = np.resize(vowel, source_count(count, call_speed))
        phase = np.linspace(0, 1 / voiced_share, count, dtype=np.float32).clip(0, 1)
        envelope = (np.sin(np.pi * phase**0.7).clip(0) + 0.02) * fall ** (3 * index)
        calls.append(replayed(source, call_speed, count) * envelope)
    voice = np.concatenate(calls, dtype=np.float32)
    breath = np.roll(whispered(rng, voice), -samples(rng.uniform(0, 0.05), WIDE_HZ))
    bout: Signal = voice / rms(voice) + breath * (log_uniform(rng, 0.1, 1) / rms(breath))
    fade_ends(bout, EDGE, EDGE)
    return bout / rms(bout)
