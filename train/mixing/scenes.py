"""The noise of an example, at its level beside speech whose active level is 1."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline

from train.mixing.channels import Channel
from train.mixing.example import LABELS_PER_SECOND
from train.mixing.gusts import gusts
from train.mixing.kinds import EVENT_KINDS, FLOOR_SHARES, KINDS, STEADY_SHARES, NoiseType
from train.mixing.knocks import knocks
from train.mixing.noises import Noises
from train.sounds.augmentation import high_pass, mute, slow_gain, step_level
from train.sounds.filtering import filtered
from train.sounds.signals import (
    Rng,
    Signal,
    amplitude,
    chance,
    fade_ends,
    frame_powers,
    log_uniform,
    random_gain,
    samples,
    weighted_choice,
)

SNR_DB_SHARES = {(-2, 22): 0.84, (22, 38): 0.08, (-8, -2): 0.08}
STEADY_SNR_DB_SHARES = {(8, 25): 0.6, (25, 46): 0.4}
FAINT_DB = (-58, -41)
FAINT_RUMBLE_SHARE, FAINT_RUMBLE_DB = 0.75, (-38, -25)
QUIET_DB, QUIET_UNDER_RUMBLE_DB = (-38, -24), (-50, -26)
QUIET_RUMBLE_SHARE, QUIET_RUMBLE_DB = 0.65, (-20, -6)
QUIET_SHARES = {"room": 0.3, "vehicle": 0.2, "street": 0.15, "crowd": 0.15, "fan": 0.1, "hiss": 0.1}
# Mains hum tends to be softer than other noise, and rumble louder.
EXTRA_DB = {"hum": (-16, 0), "rumble": (0, 10)}
COMPANION_COUNT_SHARES = {0: 0.5, 1: 0.38, 2: 0.12}
EVENT_COMPANION_COUNT_SHARES = {0: 0.7, 1: 0.3}
FLOOR_SHARE, FLOOR_DB = 0.8, (-32, -5)
# Whoever picks a preset for a fan may still type. Else its type would promise a calm scene.
FLOOR_NAMED_SHARE = 0.3
RUMBLE_SHARE, RUMBLE_DB = 0.25, (-12, 10)
KNOCK_SHARE, KNOCK_DB = 0.25, (-12, 6)
LONE_KNOCK_DB, LONE_KNOCK_FLOOR_DB = (-3, 12), (-65, -22)
GUST_DB = (1, 17)
# Music that somebody put there: an opening, a sting, or a bed under the voice.
TUNE_DB, TUNE_FLOOR_DB = (-12, 4), (-65, -25)
TUNE_S, TUNE_FADE_S = (2.0, 20.0), (0.005, 0.7)
# So long may the network take to hear that music has begun, or that it has ended.
TUNE_LATENESS_S = 0.3
BASS_CUT_SHARE = 0.2
DRIFT_SHARE = 0.25
STEP_SHARE = 0.15
# Noise that breaks into a calm opening. Else the first sound in a calm room is always a voice.
ENTRANCE_SHARE, ENTRANCE_FLOOR_DB = 0.38, (-60, -28)
ENTRANCE_S, ENTRANCE_RISE_S = (0.1, 2.0), (0.003, 0.3)
MUTE_SHARE = 0.3
# The loudest 20 ms of sparse noise may stand this far above the level that sets the SNR.
LARGEST_CREST = amplitude(14)
# Fainter than this, a draw is silence and is not turned up.
SILENCE = 1e-6


@dataclass(frozen=True)
class Scene:
    noise: Signal
    noise_type: NoiseType
    music: Signal | None = None  # as in Example
    floor: Signal | None = None  # the steady part of `noise`, in a scene that has little else


def at_level(noise: Signal, level: float, rate_hz: int) -> Signal:
    """Scales `noise` in place."""
    powers = frame_powers(noise, rate_hz)
    noise *= level / max(
        float(powers.mean()) ** 0.5, float(powers.max()) ** 0.5 / LARGEST_CREST, SILENCE
    )
    return noise


def _level(rng: Rng, kind: str) -> float:
    snr_db = rng.uniform(*weighted_choice(rng, SNR_DB_SHARES))
    return amplitude(-snr_db) * random_gain(rng, *EXTRA_DB.get(kind, (0, 0)))


class Scenes:
    """Makes `count` samples at the mixing rate of `channel`, through its curve."""

    def __init__(self, rng: Rng, noises: Noises, count: int, channel: Channel) -> None:
        self._rng, self._noises, self._count, self._channel = rng, noises, count, channel
        self._rate_hz = channel.mixing_hz

    def silence(self) -> Scene:
        return Scene(np.zeros(self._count, np.float32), NoiseType.ANY)

    def faint(self) -> Scene:
        """What a good recording has: a floor, and often some rumble. It calls for no preset."""
        rng = self._rng
        floor = self._floor(FAINT_DB).noise
        if self._channel.curve is not None or not chance(rng, FAINT_RUMBLE_SHARE):
            return Scene(floor, NoiseType.ANY, floor=floor)
        rumble = self._swell() * random_gain(rng, *FAINT_RUMBLE_DB)
        return Scene(floor + rumble, NoiseType.ANY, floor=floor)

    def quiet(self) -> Scene:
        """A little louder than `faint`, and of more kinds."""
        rng, kind = self._rng, weighted_choice(self._rng, QUIET_SHARES)
        if self._channel.curve is not None or not chance(rng, QUIET_RUMBLE_SHARE):
            return self._alone(kind, random_gain(rng, *QUIET_DB))
        floor = self._alone(kind, random_gain(rng, *QUIET_UNDER_RUMBLE_DB))
        rumble = self._swell() if chance(rng, 0.5) else self._source("rumble", 1)
        return replace(floor, noise=floor.noise + rumble * random_gain(rng, *QUIET_RUMBLE_DB))

    def hum(self) -> Scene:
        return self._alone("hum", _level(self._rng, "hum"))

    def steady(self) -> Scene:
        kind = weighted_choice(self._rng, STEADY_SHARES)
        snr_db = self._rng.uniform(*weighted_choice(self._rng, STEADY_SNR_DB_SHARES))
        scene = self._alone(kind, amplitude(-snr_db))
        if self._channel.curve is None and chance(self._rng, MUTE_SHARE):
            mute(self._rng, scene.noise, self._rate_hz)
        return scene

    def lone_knocks(self) -> Scene:
        rng, floor = self._rng, self._floor(LONE_KNOCK_FLOOR_DB)
        noise = floor.noise + self._knocks(log_uniform(rng, 2.5, 10), LONE_KNOCK_DB)
        is_floor_named = chance(rng, FLOOR_NAMED_SHARE)
        return Scene(noise, floor.noise_type if is_floor_named else NoiseType.HOUSEHOLD)

    def gusts(self) -> Scene:
        wind = self._channel.passed(gusts(self._rng, self._noises, self._count, self._rate_hz))
        floor = self._floor(LONE_KNOCK_FLOOR_DB).noise
        return Scene(floor + wind * random_gain(self._rng, *GUST_DB), NoiseType.ANY)

    def tune(self) -> Scene:
        rng, rate_hz = self._rng, self._rate_hz
        start = int(rng.integers(self._count * 2 // 3)) if chance(rng, 0.5) else 0
        count = min(round(log_uniform(rng, *TUNE_S) * rate_hz), self._count - start)
        music = self._channel.passed(self._noises.draw(rng, "music", count, rate_hz))
        at_level(music, random_gain(rng, *TUNE_DB), rate_hz)
        rise, fall = (round(log_uniform(rng, *TUNE_FADE_S) * rate_hz) for _ in range(2))
        fall *= start + count < self._count
        fade_ends(music, rise, fall)
        noise = self._floor(TUNE_FLOOR_DB).noise
        noise[start : start + count] += music

        labels, late = self._labels(0), round(TUNE_LATENESS_S * rate_hz)
        places = np.arange(1, 1 + len(labels)) * (rate_hz // LABELS_PER_SECOND) - start
        labels[(places > 0) & (places < count + late)] = np.nan
        labels[(places >= max(rise, late)) & (places < count - fall)] = 1
        return Scene(noise, NoiseType.ANY, labels)

    def varied(self) -> Scene:
        """A main kind of noise and others that go with it."""
        rng, kind = self._rng, weighted_choice(self._rng, self._noises.shares)
        (noise, named, has_music), level = self._layers(kind), _level(rng, kind)
        if self._channel.curve is None and kind != "rumble" and chance(rng, BASS_CUT_SHARE):
            tone = self._noises.tone(rng) * high_pass(log_uniform(rng, 20, 250), 2)
            noise = filtered(noise, tone, self._rate_hz)
        if chance(rng, DRIFT_SHARE):
            pace_hz, depth_db = log_uniform(rng, 0.2, 2), rng.uniform(1, 4)
            noise *= slow_gain(rng, self._count, pace_hz, depth_db, self._rate_hz)
        noise = at_level(self._channel.passed(noise), level, self._rate_hz)
        # Rumble comes on top of the SNR, since it hides little.
        if self._channel.curve is None and chance(rng, RUMBLE_SHARE):
            rumble = self._noises.generated(rng, "rumble", self._count, self._rate_hz)
            noise += at_level(rumble, level * random_gain(rng, *RUMBLE_DB), self._rate_hz)
        if has_step := chance(rng, STEP_SHARE):
            step_level(rng, noise, self._rate_hz)
        if chance(rng, KNOCK_SHARE):
            noise += self._knocks(log_uniform(rng, 0.8, 4), KNOCK_DB)
        if has_entrance := chance(rng, ENTRANCE_SHARE):
            noise = self._after_a_calm_opening(noise)
        is_whole = not (has_step or has_entrance)
        is_clear = kind == "music" and is_whole and level > amplitude(TUNE_DB[0])
        music = self._labels(1 if is_clear else np.nan) if has_music else None
        return Scene(noise, KINDS[named].noise_type, music)

    def _after_a_calm_opening(self, noise: Signal) -> Signal:
        rng, rate_hz = self._rng, self._rate_hz
        start = min(samples(log_uniform(rng, *ENTRANCE_S), rate_hz), self._count // 2)
        late = noise[: self._count - start]
        fade_ends(late, samples(log_uniform(rng, *ENTRANCE_RISE_S), rate_hz), 0)
        whole = self._floor(ENTRANCE_FLOOR_DB).noise
        whole[start:] += late
        return whole

    def _labels(self, value: float) -> Signal:
        return np.full(self._count * LABELS_PER_SECOND // self._rate_hz, value, np.float32)

    def _floor(self, level_db: tuple[int, int]) -> Scene:
        kind = weighted_choice(self._rng, FLOOR_SHARES)
        return self._alone(kind, random_gain(self._rng, *level_db))

    def _swell(self) -> Signal:
        """Rumble at a level near 1. A smooth line has little above half its knots' rate."""
        rng, count = self._rng, self._count
        knots = rng.standard_normal(int(count / self._rate_hz * rng.uniform(50, 130)) + 4)
        line: Signal = CubicSpline(np.linspace(0, count, len(knots)), knots)(np.arange(count))
        return line.astype(np.float32)

    def _source(self, kind: str, level: float) -> Signal:
        noise = self._noises.draw(self._rng, kind, self._count, self._rate_hz)
        return at_level(noise, level, self._rate_hz)

    def _alone(self, kind: str, level: float) -> Scene:
        noise = self._channel.passed(self._noises.draw(self._rng, kind, self._count, self._rate_hz))
        return Scene(at_level(noise, level, self._rate_hz), KINDS[kind].noise_type, floor=noise)

    def _layers(self, kind: str) -> tuple[Signal, str, bool]:
        """Their sum, the kind that a user would name, and whether music is among them."""
        rng, is_event = self._rng, kind in EVENT_KINDS
        noise, named = self._source(kind, 1), kind
        if is_event and chance(rng, FLOOR_SHARE):
            floor = weighted_choice(rng, FLOOR_SHARES)
            noise += self._source(floor, random_gain(rng, *FLOOR_DB))
            named = floor if chance(rng, FLOOR_NAMED_SHARE) else kind
        companions = [name for name in KINDS[kind].companions if name in self._noises.shares]
        counts = EVENT_COMPANION_COUNT_SHARES if is_event else COMPANION_COUNT_SHARES
        chosen = [str(name) for name in rng.choice(companions, weighted_choice(rng, counts))]
        for companion in chosen:
            noise += self._source(companion, random_gain(rng, -20, -2))
        return noise, named, "music" in [kind, *chosen]

    def _knocks(self, gap_s: float, level_db: tuple[int, int]) -> Signal:
        track = knocks(self._rng, self._noises, self._count, self._rate_hz, gap_s)
        return self._channel.passed(track) * random_gain(self._rng, *level_db)
