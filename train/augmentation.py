"""Changes of speed, tone, bandwidth and room.

They work on the spectrum of a whole example, so that all of them together cost one transform
each way. A `Curve` is a gain at each frequency of CURVE_HZ.
"""

import numpy as np
from scipy import fft

from train.signals import (
    NYQUIST_HZ,
    RATE_HZ,
    Rng,
    Signal,
    Spectrum,
    chance,
    log_uniform,
    random_gain,
    rms,
    samples,
    white,
)

Curve = Signal

CURVE_HZ = np.linspace(0, NYQUIST_HZ, 1025, dtype=np.float32)
FLAT = np.ones_like(CURVE_HZ)
_POSITIVE_HZ = np.maximum(CURVE_HZ, 1)
_OCTAVES_FROM_1_KHZ = np.log2(np.maximum(CURVE_HZ, 30) / 1000)
LONGEST_ROOM = samples(0.5)


def transform_size(count: int) -> int:
    """An even size of at least `count` that transforms quickly."""
    return 2 * int(fft.next_fast_len((count + 1) // 2, real=True))


def source_size(size: int, speed: float) -> int:
    """Samples that last for `size` samples when played at about `speed`."""
    return size if speed == 1 else transform_size(int(size * speed * 0.99))


def to_spectrum(signal: Signal, size: int) -> Spectrum:
    """The spectrum of `signal`, played at the speed that makes it `size` samples long."""
    spectrum: Spectrum = fft.rfft(signal)
    missing = size // 2 + 1 - len(spectrum)
    if missing <= 0:
        return spectrum[: size // 2 + 1]
    # Slowing empties the top band. A shifted copy of the band below has the right envelope.
    return np.concatenate([spectrum, spectrum[-missing:] * np.float32(0.7)])


def to_signal(spectrum: Spectrum) -> Signal:
    signal: Signal = fft.irfft(spectrum)
    return signal


def shaped(spectrum: Spectrum, curve: Curve) -> Spectrum:
    count = len(spectrum)
    step = -(-count // 1024)
    knot_hz = np.arange(0, count + step, step) * (NYQUIST_HZ / (count - 1))
    knots = np.interp(knot_hz, CURVE_HZ, curve).astype(np.float32)
    gains = np.diff(knots)[:, None] * (np.arange(step, dtype=np.float32) / step)
    gains += knots[:-1, None]
    result: Spectrum = spectrum * gains.ravel()[:count]
    return result


def filtered(signal: Signal, curve: Curve) -> Signal:
    """Circular and zero-phase; the length must be even."""
    return to_signal(shaped(fft.rfft(signal), curve))


def _from_db(curve_db: Curve) -> Curve:
    return np.exp(curve_db * (np.log(10) / 20)).astype(np.float32)


def low_pass(corner_hz: float, order: float) -> Curve:
    return ((1 + (_POSITIVE_HZ / corner_hz) ** (2 * order)) ** -0.5).astype(np.float32)


def high_pass(corner_hz: float, order: float) -> Curve:
    return ((1 + (corner_hz / _POSITIVE_HZ) ** (2 * order)) ** -0.5).astype(np.float32)


def tilt(db_per_octave: float) -> Curve:
    return _from_db(db_per_octave * _OCTAVES_FROM_1_KHZ)


def bell(centre_hz: float, width_octaves: float, gain_db: float) -> Curve:
    distance = np.log2(_POSITIVE_HZ / centre_hz) / width_octaves
    return _from_db(gain_db / (1 + distance**2) ** 2)


def band_limit(edge_hz: float) -> Curve:
    """A resampler's filter: nothing at or above `edge_hz`."""
    return (np.sin(np.pi / 2 * np.clip((edge_hz - CURVE_HZ) / 200, 0, 1)) ** 2).astype(np.float32)


def random_tone(rng: Rng, depth_db: float) -> Curve:
    """A tilt and three bells of up to `depth_db` either way."""
    curve = tilt(rng.uniform(-1, 1) * depth_db / 4)
    for _ in range(3):
        gain_db = rng.uniform(-depth_db, depth_db)
        curve *= bell(log_uniform(rng, 80, 7500), rng.uniform(0.4, 2), gain_db)
    return curve


def microphone(rng: Rng) -> Curve:
    """A random tone, at times with the bass of a close microphone or the thinness of a laptop."""
    curve = random_tone(rng, rng.uniform(0, 8))
    if chance(rng, 0.3):
        return curve * bell(rng.uniform(70, 160), rng.uniform(1.5, 2.5), rng.uniform(3, 12))
    if chance(rng, 0.15):
        return curve * high_pass(log_uniform(rng, 90, 350), 2)
    return curve


def handset(rng: Rng) -> Curve:
    """A telephone's sending response: about 300 to 3400 Hz, often rising towards the top."""
    band = high_pass(rng.uniform(220, 380), rng.uniform(2, 5))
    band *= low_pass(rng.uniform(3300, 3700), rng.uniform(8, 20))
    return band * tilt(rng.uniform(0, 4))


def room_response(rng: Rng, decay_s: float, direct_to_reverberant_db: float) -> Signal:
    """A direct path and a diffuse tail that falls 60 dB in `decay_s`, sooner in the treble."""
    count = transform_size(samples(decay_s))
    decay = np.exp(-6.9 * np.arange(count, dtype=np.float32) / (decay_s * RATE_HZ))
    noise = white(rng, count)
    bass = filtered(noise, low_pass(log_uniform(rng, 1000, 4000), 1))
    tail: Signal = bass * decay + (noise - bass) * decay ** rng.uniform(1.2, 2)
    tail[: samples(rng.uniform(0.002, 0.012))] = 0
    tail /= rms(tail) * count**0.5
    tail[0] = 10 ** (direct_to_reverberant_db / 20)
    return tail


def reverberated(spectrum: Spectrum, response: Signal) -> Spectrum:
    result: Spectrum = spectrum * fft.rfft(response, 2 * (len(spectrum) - 1))
    return result


def slow_gain(rng: Rng, count: int, rate_hz: float, depth_db: float) -> Signal:
    """A gain that wanders by `depth_db` (standard deviation) and ends where it began."""
    segments = max(2, round(count / RATE_HZ * rate_hz))
    knots = 10 ** (white(rng, segments) * (depth_db / 20))
    step = -(-count // segments)
    ease = 0.5 - 0.5 * np.cos(np.arange(step, dtype=np.float32) * (np.pi / step))
    gain: Signal = (knots[:, None] + (np.roll(knots, -1) - knots)[:, None] * ease).ravel()[:count]
    return gain


def step_level(rng: Rng, noise: Signal) -> None:
    """Turn `noise` down, or off, before or after a random moment."""
    part = noise if chance(rng, 0.6) else noise[::-1]
    moment = int(rng.integers(len(part)))
    gain = 0.0 if chance(rng, 0.15) else random_gain(rng, -25, -5)
    ramp = part[moment : moment + samples(log_uniform(rng, 0.01, 0.5))]
    part[:moment] *= gain
    ramp *= np.linspace(gain, 1, len(ramp), dtype=np.float32)
