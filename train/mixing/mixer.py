"""Mixes speech and noise into examples; docs/training-data.md gives the recipe."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from train.corpus.loading import Split, load_speech
from train.mixing.knocks import knocks
from train.mixing.noises import KINDS, Noises
from train.mixing.talkers import Talkers, talk
from train.sounds import augmentation as augment
from train.sounds.filtering import Curve, filtered, replayed, source_count
from train.sounds.laughter import laughing
from train.sounds.onsets import add_onsets
from train.sounds.signals import (
    NYQUIST_HZ,
    Rng,
    Signal,
    active_rms,
    amplitude,
    chance,
    frame_powers,
    log_uniform,
    peak,
    random_gain,
    rms,
    samples,
    weighted_choice,
    white,
)
from train.sounds.whisper import whispered

POOL_SIZES = {"train": 64, "validation": 12}
TONE_COUNT = 2048
SHORTEST_EXAMPLE = samples(0.1)
TELEPHONE_HZ = 4000
BANDWIDTH_SHARES = {NYQUIST_HZ: 0.71, TELEPHONE_HZ: 0.25, 5512: 0.02, 6000: 0.02}
# Without "hum", which is speech and hum alone, a quiet background comes to mean no noise at all.
CONTENT_SHARES = {"both": 0.84, "speech": 0.08, "noise": 0.04, "hum": 0.04}
COMPANION_COUNT_SHARES = {0: 0.45, 1: 0.4, 2: 0.15}
PAUSE_S = (0.2, 4.0)
# When the talk begins. Without long waits, the network takes a long pause to mean no talk at all.
LEAD_S_SHARES = {(-0.6, -0.12): 0.18, (0.05, 0.3): 0.27, (0.3, 2.0): 0.35, (2.0, 6.0): 0.2}
# Targets keep faint sounds, as real recordings do, so that breaths and room tone are left alone.
FAINT_SHARE = 0.75
FAINT_DB = (-56, -40)
FAINT_RUMBLE_DB = (-42, -26)
# Mains hum tends to be softer than other noise.
HUM_FAINTNESS_DB = (0, 16)
KNOCK_SHARE = 0.25
BRIGHT_SHARE = 0.35
HIGHEST_PEAK = 0.99
# The loudest 20 ms of sparse noise may stand this far above the level that sets the SNR.
LARGEST_NOISE_CREST = amplitude(14)


@dataclass(frozen=True)
class Example:
    """Aligned float32 signals at 16 kHz, within ±1, that hold nothing above `bandwidth_hz`."""

    clean: Signal
    noisy: Signal
    bandwidth_hz: int


def _channel(rng: Rng, bandwidth_hz: int) -> Curve:
    if bandwidth_hz == TELEPHONE_HZ:
        line = augment.band_limit(TELEPHONE_HZ if chance(rng, 0.7) else rng.uniform(3500, 4000))
        return line * augment.handset(rng) if chance(rng, 0.65) else line
    if bandwidth_hz < NYQUIST_HZ:
        return augment.band_limit(bandwidth_hz)
    # A codec or a poor resampler, of which the sample rate tells nothing.
    return augment.band_limit(rng.uniform(3800, 8000)) if chance(rng, 0.08) else augment.FLAT


def _speech_speed(rng: Rng) -> float:
    low, high = weighted_choice(
        rng, {(1, 1): 0.3, (0.8, 1): 0.38, (1, 1.25): 0.27, (1.25, 1.45): 0.05}
    )
    return log_uniform(rng, low, high)


def _recorded(rng: Rng, speech: Signal, speed: float, count: int, channel: Curve) -> Signal:
    """Speech at `speed`, through a microphone, the channel and at times a room."""
    tone = augment.microphone(rng)
    # Audiobooks are dull. Close to a good microphone, an "s" can be as loud as a vowel.
    if chance(rng, BRIGHT_SHARE):
        tone = tone * augment.bell(rng.uniform(5500, 8000), rng.uniform(0.5, 1), rng.uniform(6, 22))
    room = None
    if chance(rng, 0.2):
        room = augment.room_response(rng, rng.uniform(0.12, 0.5), rng.uniform(1, 18))
    elif speed != 1 and channel is augment.FLAT:
        return replayed(speech, speed, count, tone)
    speech = speech[:count] if speed == 1 else replayed(speech, speed, count)
    return filtered(speech, tone * channel, room)


def _snr_db(rng: Rng) -> float:
    return rng.uniform(*weighted_choice(rng, {(-3, 22): 0.86, (22, 38): 0.09, (-9, -3): 0.05}))


def _clipped(rng: Rng, clean: Signal, noisy: Signal) -> tuple[Signal, Signal]:
    """The target loses what the mixture loses: undoing clipping is not the filter's job."""
    limit = peak(noisy) * rng.uniform(0.3, 0.9)
    gain = (limit / np.maximum(np.abs(noisy), limit)).astype(np.float32)
    return clean * gain, noisy * gain


def _at_level(clean: Signal, noisy: Signal, level_db: float, bandwidth_hz: int) -> Example:
    gain = min(amplitude(level_db), HIGHEST_PEAK / max(peak(noisy), peak(clean)))
    return Example(clean * gain, noisy * gain, bandwidth_hz)


class Mixer:
    """Examples of one split. Each is a pure function of its arguments and of the data."""

    def __init__(
        self,
        speech_folder: Path,
        noise_folder: Path,
        cache_folder: Path,
        split: Split,
        pool_size: int | None = None,
    ) -> None:
        """`pool_size` is the number of clips that each noise generator makes in advance."""
        self._talkers = Talkers(load_speech(speech_folder, cache_folder, split))
        pool_size = pool_size or POOL_SIZES[split]
        self._noises = Noises(noise_folder, cache_folder, split, self._talkers, pool_size)
        rng = np.random.default_rng(0)
        self._tones = [augment.random_tone(rng, rng.uniform(1, 9)) for _ in range(TONE_COUNT)]

    def example(self, seed: int, sample_count: int) -> Example:
        """A training example, with every kind of augmentation."""
        if sample_count < SHORTEST_EXAMPLE:
            raise ValueError(f"an example takes {SHORTEST_EXAMPLE} samples, not {sample_count}")
        rng = np.random.default_rng(seed)
        bandwidth_hz = weighted_choice(rng, BANDWIDTH_SHARES)
        channel = _channel(rng, bandwidth_hz)
        content = weighted_choice(rng, CONTENT_SHARES)
        silence = np.zeros(sample_count, np.float32)
        clean = silence if content == "noise" else self._speech(rng, sample_count, channel)
        kinds, noise = [], silence
        if content == "hum":
            kinds, noise = ["hum"], filtered(self._source(rng, "hum", sample_count, 1), channel)
        elif content != "speech":
            kinds = self._scene(rng)
            noise = self._noise(rng, kinds, sample_count, channel)
        # Under hum, the network would keep some of the hum in the room tone's place.
        if content != "noise" and "hum" not in kinds and chance(rng, FAINT_SHARE):
            clean = clean + self._room_tone(rng, sample_count, channel)
        faintness_db = rng.uniform(*HUM_FAINTNESS_DB) if kinds[:1] == ["hum"] else 0
        noisy = clean + noise * amplitude(-_snr_db(rng) - faintness_db)
        if content in ("both", "noise") and chance(rng, KNOCK_SHARE):
            tone = self._tones[rng.integers(len(self._tones))]
            noisy += knocks(rng, self._noises, sample_count, tone, channel)
        if bandwidth_hz == NYQUIST_HZ and chance(rng, 0.05):
            clean, noisy = _clipped(rng, clean, noisy)
        return _at_level(clean, noisy, rng.triangular(-52, -24, -12), bandwidth_hz)

    def _speech(self, rng: Rng, count: int, channel: Curve) -> Signal:
        """Speech at an active level of 1."""
        speed = _speech_speed(rng)
        size = source_count(count, speed)
        lead = min(samples(rng.uniform(*weighted_choice(rng, LEAD_S_SHARES))), size * 3 // 5)
        speech = talk(rng, self._talkers.any(rng), size, lead, PAUSE_S)
        if chance(rng, 0.15):
            self._change_speaker(rng, speech)
        add_onsets(rng, speech)
        if chance(rng, 0.025):
            speech = whispered(rng, speech)
        elif chance(rng, 0.04):
            speech = laughing(rng, speech)
        speech = _recorded(rng, speech, speed, count, channel)
        if chance(rng, 0.3):
            speech *= augment.slow_gain(rng, count, rng.uniform(0.3, 1), rng.uniform(1, 4))
        speech /= active_rms(speech)
        return speech

    def _change_speaker(self, rng: Rng, speech: Signal) -> None:
        """From one of the pauses on, somebody else talks."""
        pauses = np.flatnonzero(speech[::SHORTEST_EXAMPLE] == 0) * SHORTEST_EXAMPLE
        if len(pauses) > 0:
            rest = speech[rng.choice(pauses) :]
            rest[:] = talk(rng, self._talkers.any(rng), len(rest), 0, PAUSE_S)
            rest *= random_gain(rng, -8, 4)

    def _room_tone(self, rng: Rng, count: int, channel: Curve) -> Signal:
        kinds = [kind.replace("hum", "hiss") for kind in self._scene(rng)]
        tone = self._noise(rng, kinds, count, channel) * random_gain(rng, *FAINT_DB)
        if channel is augment.FLAT:
            rumble = filtered(white(rng, count), augment.low_pass(log_uniform(rng, 30, 90), 2))
            tone += rumble * (random_gain(rng, *FAINT_RUMBLE_DB) / rms(rumble))
        return tone

    def _source(self, rng: Rng, kind: str, count: int, level: float) -> Signal:
        noise = self._noises.draw(rng, kind, count, self._tones[rng.integers(len(self._tones))])
        noise *= level / rms(noise)
        return noise

    def _scene(self, rng: Rng) -> list[str]:
        """A main kind of noise and up to two that go with it."""
        kind = weighted_choice(rng, self._noises.shares)
        companions = [name for name in KINDS[kind].companions if name in self._noises.shares]
        places = rng.integers(len(companions), size=weighted_choice(rng, COMPANION_COUNT_SHARES))
        return [kind, *(companions[place] for place in places)]

    def _noise(self, rng: Rng, kinds: list[str], count: int, channel: Curve) -> Signal:
        """Noise at a level of 1, not counting the rumble that often comes on top."""
        noise = self._source(rng, kinds[0], count, 1)
        for companion in kinds[1:]:
            noise += self._source(rng, companion, count, random_gain(rng, -20, -2))
        rumble_gain = 0.0
        if channel is augment.FLAT and chance(rng, 0.35):
            rumble_gain = random_gain(rng, -10, 10)
            rumble = self._noises.draw(rng, "rumble", count)
            noise += rumble * (rumble_gain * rms(noise) / rms(rumble))
        elif channel is not augment.FLAT or chance(rng, 0.3):
            tone = self._tones[rng.integers(len(self._tones))]
            noise = filtered(
                noise, tone * channel * augment.high_pass(log_uniform(rng, 20, 250), 2)
            )
        if chance(rng, 0.25):
            noise *= augment.slow_gain(rng, count, log_uniform(rng, 0.2, 2), rng.uniform(1, 4))
        loudest = float(np.sqrt(frame_powers(noise).max()))
        noise *= (1 + rumble_gain**2) ** 0.5 / max(rms(noise), loudest / LARGEST_NOISE_CREST)
        if chance(rng, 0.12):
            augment.step_level(rng, noise)
        return noise
