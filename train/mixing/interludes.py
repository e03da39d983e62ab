"""Puts sustained voice, laughter and screams between phrases. All are part of the target."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from train.corpus.store import Clip, Split
from train.mixing.pools import pool
from train.mixing.talkers import Speaker, Talkers, talkers_of
from train.sounds import screams
from train.sounds.held_voice import LONGEST_S, held_voice, stretched_vowel
from train.sounds.laughter import laugh
from train.sounds.rates import at_rate
from train.sounds.signals import (
    LEVEL_FRAME_S,
    WIDE_HZ,
    Rng,
    Signal,
    chance,
    fade_ends,
    frame_powers,
    log_uniform,
    random_gain,
    rms,
    samples,
)

POOL_FACTOR = 12
RECORDED_SINGING_SHARE = 0.35
RECORDED_LAUGHTER_SHARE = 0.35
RECORDED_SCREAM_SHARE = 0.5
SCREAM_DB = (0, 9)
# A speaker's vowel that is played faster has a child's formants; a synthetic one can be high as is.
SYNTHETIC_LAUGHTER_SHARE = 0.7
LAUGH_PITCH_HZ = (280, 560)
# With fewer voices than this, recordings take a smaller share.
ENOUGH_VOICES = 8
OWN_VOWEL_SHARE = 0.4
LEVEL_DB = (-8, 5)
SEARCHED_FRAMES = 30


def insert(rng: Rng, speech: Signal, sound: Signal, rate_hz: int) -> None:
    """Put `sound` in place of a part of `speech`, which is cut at its quietest moments nearby."""
    powers, frame = frame_powers(speech, rate_hz), samples(LEVEL_FRAME_S, rate_hz)
    latest = max(len(speech) - len(sound), len(speech) // 3) // frame
    wanted = int(rng.uniform(0.3, 1) * latest)
    cut = (wanted - int(powers[wanted::-1][:SEARCHED_FRAMES].argmin())) * frame + frame // 2
    start = cut + samples(log_uniform(rng, 0.02, 0.5), rate_hz)
    end = (start + len(sound) + samples(log_uniform(rng, 0.05, 1), rate_hz)) // frame
    after = powers[end:][:SEARCHED_FRAMES]
    resume = (end + int(after.argmin())) * frame if len(after) else len(speech)
    fade_ends(speech[:cut], 0, frame)
    fade_ends(speech[resume:], frame, 0)
    speech[cut:resume] = 0
    place = speech[start : start + len(sound)]
    place += sound[: len(place)] * random_gain(rng, *LEVEL_DB)


def _recorded(
    rng: Rng, voices: Talkers, share: float, seconds: float, rate_hz: int
) -> Signal | None:
    if not chance(rng, share * min(1, len(voices) / ENOUGH_VOICES) ** 0.5):
        return None
    voice = voices.any(rng)
    sound = voice.phrases(rng, samples(seconds, voice.rate_hz))
    longest = samples(LONGEST_S, voice.rate_hz)
    if len(sound) > longest:
        sound = sound[rng.integers(len(sound) - longest) :][:longest]
        fade_ends(sound, samples(0.04, voice.rate_hz), samples(0.15, voice.rate_hz))
    return at_rate(rng, sound, voice.rate_hz, rate_hz)


class Interludes:
    """Each sound is at a level of about 1, and at the rate of the speaker it goes with."""

    def __init__(
        self, clips: Sequence[Clip], cache_folder: Path, split: Split, pool_size: int
    ) -> None:
        self._singers, self._laughers = talkers_of(clips, "singing"), talkers_of(clips, "laughter")
        self._held = pool(cache_folder, split, "held_voice", held_voice, POOL_FACTOR * pool_size)
        high_voice = partial(held_voice, pitches_hz=LAUGH_PITCH_HZ)
        self._high = pool(cache_folder, split, "high_voice", high_voice, POOL_FACTOR * pool_size)
        self._screamers = talkers_of(clips, "screams")
        self._screams = pool(cache_folder, split, "scream", screams.scream, 6 * pool_size)

    def scream(self, rng: Rng, speaker: Speaker) -> Signal:
        rate_hz, seconds = speaker.rate_hz, log_uniform(rng, *screams.LENGTH_S)
        voice = _recorded(rng, self._screamers, RECORDED_SCREAM_SHARE, seconds, rate_hz)
        if voice is None:
            held = self._screams[rate_hz][rng.integers(len(self._screams[rate_hz]))]
            voice = screams.arched(
                rng, held / rms(held.astype(np.float32)), samples(seconds, rate_hz), rate_hz
            )
            fade_ends(voice, samples(log_uniform(rng, 0.015, 0.12), rate_hz), len(voice) // 4)
        return voice * random_gain(rng, *SCREAM_DB)

    def sustained(self, rng: Rng, speaker: Speaker) -> Signal:
        rate_hz, seconds = speaker.rate_hz, rng.triangular(1, LONGEST_S, LONGEST_S)
        voice = _recorded(rng, self._singers, RECORDED_SINGING_SHARE, seconds, rate_hz)
        if voice is not None:
            return voice
        if chance(rng, OWN_VOWEL_SHARE):
            voice = stretched_vowel(rng, speaker.phrases(rng, 3 * rate_hz), seconds, rate_hz)
        if voice is None:
            clips = self._held[rate_hz]
            voice = clips[rng.integers(len(clips)), : samples(seconds, rate_hz)].astype(np.float32)
        rise_s, fall_s = log_uniform(rng, 0.015, 0.2), log_uniform(rng, 0.03, 0.4)
        fade_ends(voice, samples(rise_s, rate_hz), samples(fall_s, rate_hz))
        return voice / rms(voice)

    def song(self, rng: Rng, speaker: Speaker, speech: Signal) -> Signal:
        """As long as `speech`: held notes one after another, with pieces of it for the words."""
        parts: list[Signal] = []
        while (start := sum(map(len, parts))) < len(speech):
            words = speech[start:][: samples(log_uniform(rng, 0.05, 0.8), speaker.rate_hz)].copy()
            note = self.sustained(rng, speaker)
            note = note[: samples(log_uniform(rng, 0.3, 3), speaker.rate_hz)]
            for part in words, note:
                fade_ends(part, *[samples(0.02, speaker.rate_hz)] * 2)
            parts += [words, note]
        return np.concatenate(parts, dtype=np.float32)[: len(speech)]

    def laughter(self, rng: Rng, speaker: Speaker) -> Signal:
        rate_hz = speaker.rate_hz
        sound = _recorded(rng, self._laughers, RECORDED_LAUGHTER_SHARE, LONGEST_S, rate_hz)
        if sound is not None:
            return sound
        if chance(rng, SYNTHETIC_LAUGHTER_SHARE):
            clips = self._high[WIDE_HZ]
            held = clips[rng.integers(len(clips))].astype(np.float32)
            sound = laugh(rng, held, most_speed=1.05)
        else:
            speech = at_rate(rng, speaker.phrases(rng, 3 * rate_hz), rate_hz, WIDE_HZ)
            sound = laugh(rng, speech)
        return at_rate(rng, sound, WIDE_HZ, rate_hz)
