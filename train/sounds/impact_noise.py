"""Generated noise made of knocks: keys, clicks, dishes, steps, rails and machines."""

from collections.abc import Iterable, Sequence

import numpy as np

from train.sounds.augmentation import (
    bell,
    high_pass,
    low_pass,
    random_tone,
    slow_gain,
    tilt,
)
from train.sounds.filtering import convolved_loop, filtered_loop, transform_size
from train.sounds.reverberation import room_response
from train.sounds.signals import (
    FULL_HZ,
    Rng,
    Signal,
    chance,
    log_uniform,
    peak,
    random_gain,
    samples,
    white,
)
from train.sounds.steady_noise import (
    CLIP_SECONDS,
    CLIP_SIZE,
    blend,
    cabin,
    coloured,
    engine,
    fan,
    noise_of,
    room_tone,
    whine,
)


def _knock(rng: Rng, centre_hz: float, decay_s: float) -> Signal:
    """A burst of noise around `centre_hz`, with a time constant of `decay_s`."""
    count = transform_size(samples(7 * decay_s) + 16)
    tone = bell(centre_hz * rng.uniform(0.8, 1.25), 2, 24) * random_tone(rng, 8)
    tone *= low_pass(centre_hz * log_uniform(rng, 3, 30), 1)
    decay = np.exp(np.arange(count, dtype=np.float32) / (-decay_s * FULL_HZ))
    knock: Signal = filtered_loop(white(rng, count), tone) * decay
    return knock / peak(knock)


def _clink(rng: Rng, lowest_hz: float, decay_s: float) -> Signal:
    """Struck china, glass or metal: inharmonic modes after a short knock."""
    seconds = np.arange(samples(6 * decay_s), dtype=np.float32) / FULL_HZ
    clink = np.zeros(len(seconds), np.float32)
    for _ in range(rng.integers(4, 13)):
        mode = np.sin(2 * np.pi * log_uniform(rng, lowest_hz, 15000) * seconds)
        clink += (
            random_gain(rng, -18, 0) * mode * np.exp(seconds / -(decay_s * rng.uniform(0.2, 1)))
        )
    knock = _knock(rng, lowest_hz, 0.003)[: len(clink)]
    clink[: len(knock)] += knock * random_gain(rng, -3, 9)
    return clink / peak(clink)


def scatter(
    rng: Rng,
    sounds: Sequence[Signal],
    times_s: Iterable[float],
    count: int,
    spread_db: float,
    rate_hz: int = FULL_HZ,
) -> Signal:
    """One of `sounds` at each time, in a loop of `count` samples."""
    track = np.zeros(2 * count, np.float32)
    for time_s in times_s:
        sound = sounds[int(rng.integers(len(sounds)))][:count]
        start = samples(time_s, rate_hz) % count
        track[start : start + len(sound)] += sound * random_gain(rng, -spread_db, 0)
    looped: Signal = track[:count] + track[count:]
    return looped


def bursts(rng: Rng, seconds: float, gap_s: float, longest: int, rest_s: float) -> list[float]:
    """Times of runs of up to `longest` events about `gap_s` apart, with rests between runs."""
    times_s: list[float] = []
    now_s = rng.uniform(0, min(rest_s, seconds))
    while now_s < seconds:
        run = now_s + np.cumsum(gap_s * rng.lognormal(0, 0.4, rng.integers(1, longest + 1)))
        times_s.extend(run.tolist())
        now_s = times_s[-1] + rng.exponential(rest_s)
    return times_s


def in_room(rng: Rng, sound: Signal, longest_s: float, least_direct_db: float) -> Signal:
    direct_db = rng.uniform(least_direct_db, least_direct_db + 15)
    response = room_response(rng, rng.uniform(0.3, 1) * longest_s, direct_db)
    return convolved_loop(sound, response)


def _presses(rng: Rng, times_s: list[float], centre_hz: float, decay_s: float) -> Signal:
    """Switches going down and, more softly, coming up."""
    down = [_knock(rng, centre_hz, decay_s * rng.uniform(0.7, 1.4)) for _ in range(6)]
    up = [_knock(rng, centre_hz * 1.3, decay_s * 0.7) for _ in range(4)]
    releases_s = [time_s + rng.uniform(0.05, 0.12) for time_s in times_s]
    released = scatter(rng, up, releases_s, CLIP_SIZE, 8)
    return blend(rng, scatter(rng, down, times_s, CLIP_SIZE, 10), (released, -14, -2))


def keyboard(rng: Rng) -> Signal:
    times_s = bursts(rng, CLIP_SECONDS, rng.uniform(0.09, 0.22), 25, 0.6)
    keys = _presses(rng, times_s, log_uniform(rng, 800, 5500), log_uniform(rng, 0.002, 0.012))
    desk = [_knock(rng, log_uniform(rng, 80, 400), log_uniform(rng, 0.008, 0.03))]
    typing = blend(rng, keys, (scatter(rng, desk, times_s, CLIP_SIZE, 10), -20, 4))
    return in_room(rng, typing, 0.5, 3)


def mouse(rng: Rng) -> Signal:
    times_s = bursts(rng, CLIP_SECONDS, 0.2, 3, 0.9)
    clicks = _presses(rng, times_s, log_uniform(rng, 2000, 6500), log_uniform(rng, 0.0006, 0.003))
    return in_room(rng, clicks, 0.4, 6)


def dishes(rng: Rng) -> Signal:
    sounds = [
        _clink(rng, log_uniform(rng, 600, 3500), log_uniform(rng, 0.01, 0.15)) for _ in range(9)
    ]
    sounds += [
        _knock(rng, log_uniform(rng, 150, 2500), log_uniform(rng, 0.005, 0.04)) for _ in range(4)
    ]
    times_s = bursts(rng, CLIP_SECONDS, log_uniform(rng, 0.04, 0.2), 5, log_uniform(rng, 0.2, 1.2))
    return in_room(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 22), 1.0, -6)


def bumps(rng: Rng) -> Signal:
    """Steps, doors, chairs and things put down."""
    sounds = [
        _knock(rng, log_uniform(rng, 50, 1200), log_uniform(rng, 0.006, 0.07)) for _ in range(5)
    ]
    times_s = bursts(rng, CLIP_SECONDS, rng.uniform(0.2, 0.6), 7, 1.2)
    return in_room(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 15), 0.9, -6)


def claps(rng: Rng) -> Signal:
    """Hands, slaps and snaps. They are so short that most of their sound is the room's."""
    centre_hz = log_uniform(rng, 600, 3500)
    sounds = [_knock(rng, centre_hz, log_uniform(rng, 0.0015, 0.01)) for _ in range(6)]
    times_s = bursts(rng, CLIP_SECONDS, rng.uniform(0.18, 0.6), 10, 1.0)
    return in_room(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 8), 0.9, -12)


def door_knocks(rng: Rng) -> Signal:
    """Knuckles on a panel: a few raps that ring at its low modes."""
    decay_s = log_uniform(rng, 0.008, 0.05)
    seconds = np.arange(samples(7 * decay_s), dtype=np.float32) / FULL_HZ
    modes_hz = [log_uniform(rng, 70, 1200) for _ in range(rng.integers(2, 9))]
    raps = []
    for _ in range(4):
        rap = np.zeros(len(seconds), np.float32)
        for mode_hz in modes_hz:
            decay = np.exp(seconds / -(decay_s * rng.uniform(0.4, 1)))
            rap += np.sin(2 * np.pi * mode_hz * seconds) * decay * random_gain(rng, -12, 0)
        rap /= peak(rap)
        click = _knock(rng, log_uniform(rng, 300, 2500), 0.004)[: len(rap)]
        rap[: len(click)] += click * random_gain(rng, -18, 3)
        raps.append(rap)
    times_s = bursts(rng, CLIP_SECONDS, rng.uniform(0.14, 0.3), 5, 1.5)
    return in_room(rng, scatter(rng, raps, times_s, CLIP_SIZE, 6), 0.7, -3)


def rustle(rng: Rng) -> Signal:
    """Paper, bags and clothes."""
    noise = noise_of(rng, high_pass(log_uniform(rng, 200, 2500), 1) * random_tone(rng, 8))
    crackle = slow_gain(rng, CLIP_SIZE, rng.uniform(40, 400), rng.uniform(3, 8))
    return in_room(rng, noise * crackle * slow_gain(rng, CLIP_SIZE, rng.uniform(1, 5), 10), 0.5, 0)


def clatter(rng: Rng) -> Signal:
    """Hard things of any size, close by, each with a broad and uneven spectrum."""
    sounds = []
    for _ in range(8):
        decay_s = log_uniform(rng, 0.001, 0.05)
        count = transform_size(samples(7 * decay_s) + 64)
        decay = np.exp(np.arange(count, dtype=np.float32) / (-decay_s * FULL_HZ))
        tone = tilt(rng.uniform(-7, 2)) * random_tone(rng, 12) * high_pass(60, 2)
        sound = filtered_loop(white(rng, count), tone) * decay
        sounds.append(sound / peak(sound))
    times_s = bursts(rng, CLIP_SECONDS, log_uniform(rng, 0.03, 0.3), 12, log_uniform(rng, 0.2, 1))
    return in_room(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 15), 0.6, -2)


def puffs(rng: Rng) -> Signal:
    """Air or a hand on the microphone: swells of fluttering noise, mostly low."""
    swell = np.hanning(samples(log_uniform(rng, 0.15, 1.4))).astype(np.float32)
    swell **= log_uniform(rng, 0.3, 1.5)
    times_s = bursts(rng, CLIP_SECONDS, 1.5 * len(swell) / FULL_HZ, 3, 0.7)
    noise = noise_of(rng, tilt(rng.uniform(-12, -3)) * random_tone(rng, 8) * high_pass(70, 2))
    flutter = slow_gain(rng, CLIP_SIZE, rng.uniform(10, 60), rng.uniform(1, 5))
    rush = noise_of(rng, tilt(rng.uniform(-5, 0)) * random_tone(rng, 10) * high_pass(300, 1))
    air = blend(rng, noise * flutter, (rush, -30, 0))
    return air * scatter(rng, [swell], times_s, CLIP_SIZE, 10)


def water(rng: Rng) -> Signal:
    """A tap, a shower or a frying pan: many small splashes and bubbles over a hiss."""
    lowest_hz = log_uniform(rng, 200, 2000)
    sounds = [
        make(rng, log_uniform(rng, lowest_hz, 11000), log_uniform(rng, 0.002, 0.012))
        for make in (_knock, _clink) * 12
    ]
    times_s = rng.uniform(0, CLIP_SECONDS, round(CLIP_SECONDS * log_uniform(rng, 30, 300)))
    hiss = noise_of(rng, high_pass(lowest_hz, 1) * random_tone(rng, 8))
    splashes = blend(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 25), (hiss, -15, 5))
    return in_room(rng, splashes, 0.6, 0)


def office(rng: Rng) -> Signal:
    activity = [
        (make(rng), -18.0, 0.0) for make in (keyboard, mouse, bumps, rustle) if chance(rng, 0.5)
    ]
    return blend(rng, room_tone(rng), (fan(rng), -20, 0), *activity)


def _periodic(rng: Rng, shortest_s: float, longest_s: float) -> list[float]:
    count = round(CLIP_SECONDS / log_uniform(rng, shortest_s, longest_s))
    return [CLIP_SECONDS * index / count + rng.normal(0, 0.004) for index in range(count)]


def railway(rng: Rng) -> Signal:
    """A carriage: rolling noise, wheels on rail joints and the motors' whine."""
    axle_gap_s = rng.uniform(0.08, 0.2)
    times_s = [t + axle * axle_gap_s for t in _periodic(rng, 0.5, 2) for axle in range(2)]
    sounds = [_knock(rng, log_uniform(rng, 80, 900), rng.uniform(0.015, 0.06)) for _ in range(3)]
    joints = in_room(rng, scatter(rng, sounds, times_s, CLIP_SIZE, 6), 0.6, -6)
    rolling = noise_of(rng, tilt(-3) * bell(log_uniform(rng, 300, 3000), 1.5, rng.uniform(5, 18)))
    rolling *= slow_gain(rng, CLIP_SIZE, rng.uniform(0.3, 3), rng.uniform(1, 4))
    return blend(rng, cabin(rng), (rolling, -12, 6), (joints, -15, 2), (whine(rng), -30, -6))


def factory(rng: Rng) -> Signal:
    sounds = [
        _clink(rng, log_uniform(rng, 150, 1500), log_uniform(rng, 0.02, 0.2)) for _ in range(3)
    ]
    sounds += [
        _knock(rng, log_uniform(rng, 100, 5000), log_uniform(rng, 0.01, 0.15)) for _ in range(3)
    ]
    press = scatter(rng, sounds[::3], _periodic(rng, 0.08, 1.5), CLIP_SIZE, 4)
    hammering = scatter(rng, sounds, bursts(rng, CLIP_SECONDS, 0.3, 6, 1), CLIP_SIZE, 12)
    extras = (engine(rng), -12, 3), (press, -15, 3), (hammering, -10, 5), (whine(rng), -30, -8)
    return in_room(rng, blend(rng, coloured(rng), *extras), 2.0, -10)
