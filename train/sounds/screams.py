"""Shouts and screams: a voice that is high, rough and pressed."""

import numpy as np

from train.sounds.augmentation import bell, high_pass, low_pass, slow_gain
from train.sounds.filtering import filtered_loop
from train.sounds.held_voice import held_voice
from train.sounds.signals import FULL_HZ, Rng, Signal, log_uniform, random_gain, rms, white

PITCH_HZ = (250, 1500)
LENGTH_S = (0.4, 2.5)


def scream(rng: Rng) -> Signal:
    """As held_voice gives it. The roughness is a flutter of 30 to 150 Hz in pitch and level."""
    voice = held_voice(rng, PITCH_HZ)
    count = len(voice)
    flutter = slow_gain(rng, count, rng.uniform(60, 300), log_uniform(rng, 0.02, 0.5))
    places = np.cumsum(
        flutter * slow_gain(rng, count, rng.uniform(1, 4), rng.uniform(0.1, 0.7)), 0, float
    )
    voice = np.interp(places % count, np.arange(count), voice).astype(np.float32)
    tone = high_pass(700, 2) * low_pass(rng.uniform(3500, 9000), 2)
    for lowest_hz, highest_hz in (900, 1700), (2400, 3800):
        tone *= bell(rng.uniform(lowest_hz, highest_hz), 0.3, rng.uniform(5, 15))
    rasp = filtered_loop(white(rng, count), tone, FULL_HZ)
    voice += rasp * (random_gain(rng, -32, -6) / rms(rasp))
    voice *= slow_gain(rng, count, rng.uniform(60, 300), log_uniform(rng, 0.3, 4))
    pressed: Signal = np.tanh(voice * log_uniform(rng, 0.1, 1))
    return pressed / rms(pressed)


def arched(rng: Rng, held: Signal, count: int, rate_hz: int) -> Signal:
    """`count` samples or fewer of `held`, whose pitch slides up at first and down at last."""
    times_s = np.arange(min(count, len(held))) / rate_hz
    sag = rng.uniform(0, 0.4) * np.exp(-times_s / log_uniform(rng, 0.03, 0.2))
    sag += rng.uniform(0, 0.4) * np.exp(-times_s[::-1] / log_uniform(rng, 0.05, 0.5))
    places = np.cumsum(np.exp(-sag))
    sound: Signal = np.interp(places, np.arange(len(held)), held).astype(np.float32)
    return sound
