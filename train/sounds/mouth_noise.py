"""What a mouth does to a close microphone besides speaking. Each clip loops."""

import numpy as np

from train.sounds.augmentation import bell, high_pass, low_pass, random_tone, slow_gain
from train.sounds.filtering import Curve, filtered_loop, transform_size
from train.sounds.impact_noise import bursts, scatter
from train.sounds.signals import FULL_HZ, Rng, Signal, log_uniform, rms, samples, white
from train.sounds.steady_noise import CLIP_SECONDS, CLIP_SIZE, blend


def _struck(sound: Signal, rise_s: float, decay_s: float) -> Signal:
    times_s = np.arange(len(sound), dtype=np.float32) / FULL_HZ
    struck: Signal = sound * -np.expm1(-times_s / rise_s) * np.exp(-times_s / decay_s)
    return struck / rms(struck)


def _pop(rng: Rng) -> Signal:
    tone = low_pass(log_uniform(rng, 40, 250), rng.uniform(1.3, 3))
    air = filtered_loop(white(rng, transform_size(samples(0.3))), tone)
    return _struck(air, log_uniform(rng, 0.002, 0.015), log_uniform(rng, 0.015, 0.05))


def _click(rng: Rng) -> Signal:
    tone = high_pass(log_uniform(rng, 400, 2500), 2) * random_tone(rng, 8)
    tone *= bell(log_uniform(rng, 1000, 7000), rng.uniform(0.1, 0.6), rng.uniform(6, 20))
    wet = filtered_loop(white(rng, transform_size(samples(0.03))), tone)
    return _struck(wet, 5e-5, log_uniform(rng, 0.0003, 0.004))


def _bite(rng: Rng, tone: Curve) -> Signal:
    count = transform_size(samples(0.4))
    cracks = white(rng, count) * slow_gain(rng, count, rng.uniform(60, 500), rng.uniform(5, 11))
    tone = tone * bell(log_uniform(rng, 400, 3000), rng.uniform(0.1, 0.5), rng.uniform(3, 15))
    crunch = filtered_loop(cracks, tone)
    return _struck(crunch, log_uniform(rng, 0.001, 0.04), log_uniform(rng, 0.015, 0.07))


def chewing(rng: Rng) -> Signal:
    """Something crisp, through a mouth whose resonance is like that of a consonant."""
    tone = high_pass(log_uniform(rng, 100, 1200), 1) * low_pass(log_uniform(rng, 1500, 12000), 1)
    times_s = bursts(rng, CLIP_SECONDS, log_uniform(rng, 0.15, 0.6), 10, 0.4)
    bites = scatter(rng, [_bite(rng, tone) for _ in range(12)], times_s, CLIP_SIZE, 14)
    return blend(rng, bites, (mouth_clicks(rng), -18, 0))


def pops(rng: Rng) -> Signal:
    """The blast of air from a "p" or "b"."""
    times_s = bursts(rng, CLIP_SECONDS, 0.4, 2, 1.0)
    return scatter(rng, [_pop(rng) for _ in range(8)], times_s, CLIP_SIZE, 12)


def mouth_clicks(rng: Rng) -> Signal:
    """Lips and tongue that part, alone or in the runs of chewing."""
    times_s = bursts(rng, CLIP_SECONDS, log_uniform(rng, 0.01, 0.1), 6, log_uniform(rng, 0.2, 1))
    return scatter(rng, [_click(rng) for _ in range(24)], times_s, CLIP_SIZE, 20)
