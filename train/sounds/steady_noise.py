"""Generated noise that goes on: air, rooms, vehicles, motors and mains. Each clip loops."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from train.sounds.augmentation import (
    bell,
    high_pass,
    low_pass,
    random_tone,
    slow_gain,
    tilt,
)
from train.sounds.filtering import CURVE_HZ, Curve, bin_gains
from train.sounds.signals import (
    FULL_HZ,
    Rng,
    Signal,
    chance,
    log_uniform,
    random_gain,
    rms,
)

CLIP_SECONDS = 10
CLIP_SIZE = CLIP_SECONDS * FULL_HZ
_TABLE_SIZE = 65536
_BIN_HZ = fft.rfftfreq(CLIP_SIZE, 1 / FULL_HZ).astype(np.float32)


def blend(rng: Rng, main: Signal, *extras: tuple[Signal, float, float]) -> Signal:
    """`main` plus each (signal, lowest dB, highest dB), at a random level relative to it."""
    total = main / rms(main)
    for extra, low_db, high_db in extras:
        total += extra * (random_gain(rng, low_db, high_db) / rms(extra))
    return total


def _noise_with(rng: Rng, gains: Signal) -> Signal:
    # Uniform numbers are quicker to draw, and the transform makes them Gaussian.
    spectrum = (rng.random(2 * len(gains), np.float32) - 0.5).view(np.complex64)
    noise: Signal = fft.irfft(spectrum * gains, norm="ortho")
    return noise


def noise_of(rng: Rng, curve: Curve) -> Signal:
    return _noise_with(rng, bin_gains(curve, CLIP_SIZE))


def _wandering(rng: Rng, signal: Signal, fastest_hz: float, deepest_db: float) -> Signal:
    rate_hz = log_uniform(rng, 0.2, fastest_hz)
    return signal * slow_gain(rng, CLIP_SIZE, rate_hz, rng.uniform(0, deepest_db))


def _resonances(rng: Rng, count: int, low_hz: float, high_hz: float) -> Curve:
    curve = random_tone(rng, 3)
    for _ in range(count):
        curve *= bell(
            log_uniform(rng, low_hz, high_hz), rng.uniform(0.04, 0.4), rng.uniform(-6, 11)
        )
    return curve


def _cycles(
    rng: Rng, frequency_hz: float, drift_db: float, speed: Signal | float = 1.0
) -> NDArray[np.float64]:
    """Phase of a drifting rotation, in cycles, which are a whole number at the end."""
    drift = slow_gain(rng, CLIP_SIZE, rng.uniform(0.2, 1), drift_db)
    phase = np.cumsum(speed * drift, dtype=np.float64)
    cycles: NDArray[np.float64] = phase * (max(1, round(frequency_hz * CLIP_SECONDS)) / phase[-1])
    return cycles


def _harmonics(
    rng: Rng, fundamental_hz: float, curve: Curve, drift_db: float, speed: Signal | float = 1.0
) -> Signal:
    numbers = np.arange(1, max(2, int(0.45 * FULL_HZ / fundamental_hz)))
    levels = np.interp(numbers * fundamental_hz, CURVE_HZ, curve)
    levels *= 10 ** (rng.normal(0, 6, len(numbers)) / 20)
    levels[rng.integers(2) :: 2] *= random_gain(rng, -20, 0)
    spectrum = np.zeros(_TABLE_SIZE // 2 + 1, np.complex64)
    spectrum[numbers] = levels * np.exp(2j * np.pi * rng.random(len(numbers)))
    positions = (_cycles(rng, fundamental_hz, drift_db, speed) * _TABLE_SIZE).astype(np.int64)
    tone: Signal = fft.irfft(spectrum)[positions % _TABLE_SIZE]
    return tone


def _throb(rng: Rng, rate_hz: float, depth: float) -> Signal:
    return (1 + depth * np.sin(2 * np.pi * _cycles(rng, rate_hz, 0.1))).astype(np.float32)


def coloured(rng: Rng) -> Signal:
    """Two or three randomly shaped noises, each swelling on its own."""
    layers = [
        _wandering(rng, noise_of(rng, tilt(rng.uniform(-7, 1)) * random_tone(rng, 15)), 5, 5)
        for _ in range(rng.integers(2, 4))
    ]
    return blend(rng, layers[0], *((layer, -12, 0) for layer in layers[1:]))


def hiss(rng: Rng) -> Signal:
    """White, pink, or of any slope near those."""
    return noise_of(rng, tilt((0, -3, rng.uniform(-5, 1), rng.uniform(-5, 1))[rng.integers(4)]))


def rumble(rng: Rng) -> Signal:
    curve = low_pass(log_uniform(rng, 25, 150), rng.uniform(1.5, 4)) * _resonances(rng, 3, 25, 200)
    return _wandering(rng, noise_of(rng, curve * high_pass(log_uniform(rng, 8, 50), 2)), 4, 4)


def deep_rumble(rng: Rng) -> Signal:
    """Reaches down to 0 Hz: brown noise, or white noise through a low-pass."""
    if chance(rng, 0.5):
        return _noise_with(rng, 1 / np.hypot(_BIN_HZ, log_uniform(rng, 0.5, 30)))
    return noise_of(rng, low_pass(log_uniform(rng, 20, 300), rng.uniform(1, 4)))


def wind(rng: Rng) -> Signal:
    """Gusts on a microphone: the stronger, the higher they reach."""
    gusts = slow_gain(rng, CLIP_SIZE, rng.uniform(0.5, 3), 4) * slow_gain(rng, CLIP_SIZE, 12, 2)
    low = noise_of(rng, low_pass(log_uniform(rng, 40, 150), 2) * high_pass(20, 2))
    high = noise_of(rng, low_pass(log_uniform(rng, 150, 600), 1.5))
    return blend(rng, low * gusts, (high * gusts**2, -15, -3))


def hum(rng: Rng) -> Signal:
    """Mains at 50 or 60 Hz, from a soft hum to a bright buzz."""
    mains_hz = (50, 50, 60, 60, 100, 120)[rng.integers(6)]
    curve = tilt(rng.uniform(-10, 1)) * low_pass(log_uniform(rng, 100, 4000), rng.uniform(1, 8))
    return blend(rng, _harmonics(rng, mains_hz, curve, 0.002), (hiss(rng), -55, -12))


def whine(rng: Rng) -> Signal:
    """A coil, a drive or an electric motor."""
    tone = _harmonics(rng, log_uniform(rng, 400, 12000), tilt(-9), log_uniform(rng, 0.002, 0.3))
    return _wandering(rng, tone, 3, 3)


def fan(rng: Rng) -> Signal:
    body = low_pass(log_uniform(rng, 150, 3000), rng.uniform(0.6, 1.6)) * high_pass(50, 1)
    air = noise_of(rng, body * _resonances(rng, 6, 100, 6000))
    air *= _throb(rng, rng.uniform(4, 45), rng.uniform(0, 0.25))
    blades = _harmonics(rng, log_uniform(rng, 40, 500), body * tilt(-4), 0.02)
    return blend(rng, air, (blades, -25, 0), (whine(rng), -45, -15))


def room_tone(rng: Rng) -> Signal:
    """Ventilation, traffic through the walls, appliances and the microphone's own hiss."""
    air = noise_of(rng, tilt(rng.uniform(-8, -3)) * _resonances(rng, 6, 40, 2000))
    extras = (rumble(rng), -10, 10), (hum(rng), -30, -3), (hiss(rng), -35, -12)
    return blend(rng, _wandering(rng, air, 1, 1.5), *extras)


def engine(rng: Rng) -> Signal:
    firing_hz = log_uniform(rng, 12, 110)
    body = low_pass(log_uniform(rng, 80, 800), rng.uniform(0.8, 2)) * _resonances(rng, 4, 60, 3000)
    tone = _harmonics(rng, firing_hz, body, log_uniform(rng, 0.03, 1.5))
    clatter = noise_of(rng, tilt(rng.uniform(-6, -1)) * _resonances(rng, 5, 200, 5000))
    clatter *= _throb(rng, firing_hz, rng.uniform(0.2, 0.9))
    return _wandering(rng, blend(rng, tone, (clatter, -18, 3)), 1, 3)


def _switched(rng: Rng) -> Signal:
    """The speed, from 0 to 1, of a motor that is switched on a few times."""
    run_count = rng.integers(1, 4)
    times_s = np.arange(-(-CLIP_SIZE // run_count), dtype=np.float32) / FULL_HZ
    rise = -np.expm1(-times_s / log_uniform(rng, 0.03, 0.8))
    off_s = times_s[-1] * rng.uniform(0.55, 0.85)
    fall = np.exp(np.minimum(off_s - times_s, 0) / log_uniform(rng, 0.1, 0.6))
    return np.resize(rise * fall, CLIP_SIZE).astype(np.float32)


def appliance(rng: Rng) -> Signal:
    """A blender, drill, dryer or hood. Its pitch is a voice's, and slides as it runs up or down."""
    speed = _switched(rng)
    body = tilt(rng.uniform(-5, 2)) * _resonances(rng, 6, 200, 8000) * low_pass(9000, 2)
    tone = _harmonics(rng, log_uniform(rng, 50, 450), body, log_uniform(rng, 0.03, 0.6), speed)
    air = noise_of(rng, body * low_pass(log_uniform(rng, 400, 9000), 1) * high_pass(80, 1))
    air *= slow_gain(rng, CLIP_SIZE, log_uniform(rng, 5, 200), rng.uniform(0, 4))
    motor = blend(rng, air * speed**2, (tone * speed, -22, 10))
    return blend(rng, motor, (hiss(rng), -60, -25))


def cabin(rng: Rng) -> Signal:
    """Inside a car, bus or aircraft."""
    body = low_pass(log_uniform(rng, 60, 500), rng.uniform(0.8, 1.8)) * high_pass(25, 2)
    tyres = bell(rng.uniform(600, 1300), 1, rng.uniform(0, 10))
    road = _wandering(rng, noise_of(rng, body * tyres * _resonances(rng, 5, 40, 1500)), 3, 2)
    return blend(rng, road, (engine(rng), -18, 0), (rumble(rng), -10, 8), (hiss(rng), -45, -18))


def cockpit(rng: Rng) -> Signal:
    """Rushing air under the whine of turbines."""
    air = noise_of(rng, tilt(rng.uniform(-5, -1)) * _resonances(rng, 6, 200, 9000))
    return blend(rng, air, (whine(rng), -20, -3), (engine(rng), -25, -3))


def _passing_vehicle(rng: Rng) -> Signal:
    seconds = np.linspace(-CLIP_SECONDS / 2, CLIP_SECONDS / 2, CLIP_SIZE, dtype=np.float32)
    nearness = 1 / np.sqrt(1 + (seconds / log_uniform(rng, 0.3, 2)) ** 2)
    tyres = bell(rng.uniform(700, 1300), 1.3, rng.uniform(6, 14)) * tilt(rng.uniform(-6, -3))
    far = blend(rng, noise_of(rng, tyres * low_pass(2000, 1)), (engine(rng), -15, 5))
    near = noise_of(rng, tyres * high_pass(800, 1))
    sound = blend(rng, far * nearness, (near * nearness**2, -12, 0))
    return np.roll(sound, rng.integers(CLIP_SIZE))


def traffic(rng: Rng) -> Signal:
    distant = noise_of(rng, tilt(rng.uniform(-7, -4)) * bell(900, 1.5, rng.uniform(2, 9)))
    extras = [(_passing_vehicle(rng), -5.0, 12.0) for _ in range(rng.integers(1, 4))]
    if chance(rng, 0.2):
        extras.append((wind(rng), -10, 3))
    return blend(rng, _wandering(rng, distant, 1, 2), *extras)
