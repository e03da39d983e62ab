"""The wanted voice of an example: who talks, how, through which microphone and in which room."""

from dataclasses import dataclass

import numpy as np

from train.mixing.channels import Channel
from train.mixing.interludes import Interludes, insert
from train.mixing.rooms import Rooms
from train.mixing.talkers import Speaker, Talkers
from train.sounds.augmentation import bell, microphone, slow_gain
from train.sounds.filtering import Curve, filtered, replayed, source_count
from train.sounds.onsets import add_inhalations, add_onsets, add_plosives, airflow
from train.sounds.rates import RATIO, folded
from train.sounds.signals import (
    FULL_HZ,
    LEVEL_FRAME_S,
    WIDE_HZ,
    Rng,
    Signal,
    active_rms,
    chance,
    frame_powers,
    log_uniform,
    random_gain,
    samples,
    weighted_choice,
)
from train.sounds.whisper import whispered

PAUSE_S = (0.2, 4.0)
LONG_PAUSE_S = (0.7, 4.0)
# When the talk begins. Without long waits, the network takes a long pause to mean no talk at all.
LEAD_S_SHARES = {(-1.2, -0.12): 0.13, (0.05, 0.3): 0.16, (0.3, 2.0): 0.48, (2.0, 6.0): 0.23}
SPEED_SHARES = {(1.0, 1.0): 0.3, (0.8, 1.0): 0.4, (1.0, 1.3): 0.27, (1.3, 1.45): 0.03}
# For each section of about this length.
SECTION_S = 6
INTERLUDE_SHARES = {
    None: 0.65,
    Interludes.sustained: 0.1,
    Interludes.laughter: 0.14,
    Interludes.scream: 0.11,
}
# Only a speaker of the same rate takes over or joins in, so both are rarer than this.
SPEAKER_CHANGE_SHARE, CROSSTALK_SHARE = 0.2, 0.05
WHISPER_SHARE = 0.025
DRIFT_SHARE = 0.3
BRIGHT_SHARE = 0.35
ROOM_SHARE, DEREVERB_ROOM_SHARE = 0.3, 0.8
# Of the calm examples without a room. Elsewhere it would teach the network to keep rumble.
AIRFLOW_SHARE = 0.8


@dataclass(frozen=True)
class Voice:
    """`heard` has an active level of 1. `target` lacks its late reverberation."""

    target: Signal
    heard: Signal


@dataclass(frozen=True)
class Manner:
    """What the scene asks of the voice."""

    has_long_pauses: bool
    is_calm: bool
    is_sung: bool
    dereverb: float
    noise_rms: float


def _tone(rng: Rng, speaker: Speaker) -> Curve:
    tone = microphone(rng)
    # Audiobooks are dull. Close to a good microphone, an "s" can be as loud as a vowel.
    if chance(rng, BRIGHT_SHARE):
        lift_db = rng.uniform(3, 12) if speaker.is_full_band else rng.uniform(6, 22)
        tone = tone * bell(rng.uniform(5500, 9000), rng.uniform(0.5, 1), lift_db)
    return tone


def _change_speaker(rng: Rng, speech: Signal, other: Speaker) -> None:
    """From one of the pauses on, somebody else talks."""
    powers = frame_powers(speech, other.rate_hz)
    pauses = np.flatnonzero(powers == 0)
    if len(pauses) > 0:
        rest = speech[rng.choice(pauses) * samples(LEVEL_FRAME_S, other.rate_hz) :]
        rest[:] = other.talk(rng, len(rest), 0, PAUSE_S) * random_gain(rng, -8, 4)


class Voices:
    def __init__(self, talkers: Talkers, interludes: Interludes, rooms: Rooms) -> None:
        self._talkers, self._full_band = talkers, talkers.full_band()
        self._interludes, self._rooms = interludes, rooms

    def draw(self, rng: Rng, count: int, channel: Channel, manner: Manner) -> Voice:
        dereverb = manner.dereverb
        rate_hz, is_whisper = channel.mixing_hz, not manner.is_sung and chance(rng, WHISPER_SHARE)
        is_full = rate_hz == FULL_HZ and not (channel.is_folded or is_whisper) and self._full_band
        talkers, played_hz = (self._full_band, FULL_HZ) if is_full else (self._talkers, WIDE_HZ)
        size = count if played_hz == rate_hz else -(-count // RATIO)
        speaker, speed = talkers.any(rng), log_uniform(rng, *weighted_choice(rng, SPEED_SHARES))
        step = speed * speaker.rate_hz / played_hz
        speech = self._talk(rng, speaker, talkers, source_count(size, step), manner, is_whisper)
        if manner.is_sung:
            speech = self._interludes.song(rng, speaker, speech)
        tone = _tone(rng, speaker)
        has_room = chance(rng, DEREVERB_ROOM_SHARE if dereverb else ROOM_SHARE)
        # At 16 kHz the resampling kernel is fine enough to be the equaliser too.
        is_toned = played_hz == WIDE_HZ and step != 1 and not has_room and channel.curve is None
        if step != 1:
            speech = replayed(speech, step, size, tone if is_toned else None, played_hz)
        speech = speech[:size]
        if is_whisper:
            speech = whispered(rng, speech)
        if chance(rng, DRIFT_SHARE):
            speech *= slow_gain(rng, size, rng.uniform(0.3, 1), rng.uniform(1, 4), played_hz)
        # Slowing moves the roll-off of a 16 kHz recording into the band, as a notch.
        if played_hz < rate_hz or (step < 1 and channel.rate_hz == WIDE_HZ):
            speech = folded(rng, speech, speaker.bandwidth_hz * speed, rate_hz)[:count]
        if channel.curve is not None:
            tone = tone * channel.curve
        if has_room:
            return self._in_room(rng, speech, tone, rate_hz, dereverb)
        heard = speech if is_toned else filtered(speech, tone, rate_hz)
        heard *= 1 / active_rms(heard, rate_hz)
        if manner.is_calm and channel.curve is None and chance(rng, AIRFLOW_SHARE):
            heard += airflow(rng, heard, rate_hz)
        return Voice(heard, heard)

    def _talk(
        self,
        rng: Rng,
        speaker: Speaker,
        talkers: Talkers,
        count: int,
        manner: Manner,
        is_whisper: bool,
    ) -> Signal:
        """At the speaker's own rate."""
        rate_hz = speaker.rate_hz
        # A held whisper would be plain noise.
        interludes = [
            None if is_whisper else weighted_choice(rng, INTERLUDE_SHARES)
            for _ in range(max(1, round(count / rate_hz / SECTION_S)))
        ]
        pause_s = LONG_PAUSE_S if manner.has_long_pauses else PAUSE_S
        lead = samples(rng.uniform(*weighted_choice(rng, LEAD_S_SHARES)), rate_hz)
        latest = count * 3 // 5 if interludes[0] is None else count // len(interludes) // 8
        speech = speaker.talk(rng, count, min(lead, latest), pause_s, with_breath=True)
        if chance(rng, SPEAKER_CHANGE_SHARE) and (other := talkers.any(rng)).rate_hz == rate_hz:
            _change_speaker(rng, speech, other)
        if chance(rng, CROSSTALK_SHARE) and (other := talkers.any(rng)).rate_hz == rate_hz:
            start = int(rng.integers(count))
            speech += other.talk(rng, count, start, pause_s) * random_gain(rng, -6, 3)
        add_onsets(rng, speech, rate_hz)
        add_inhalations(rng, speech, rate_hz)
        if manner.is_calm:
            add_plosives(rng, speech, rate_hz, manner.noise_rms)
        for section, make in zip(np.array_split(speech, len(interludes)), interludes, strict=True):
            if make is not None:
                insert(rng, section, make(self._interludes, rng, speaker), rate_hz)
        return speech

    def _in_room(
        self, rng: Rng, speech: Signal, tone: Curve, rate_hz: int, dereverb: float
    ) -> Voice:
        short, whole = self._rooms.for_speech(rng, rate_hz, dereverb)
        heard = filtered(speech, tone, rate_hz, whole)
        gain = 1 / active_rms(heard, rate_hz)
        heard *= gain
        target = heard if short is whole else filtered(speech, tone * gain, rate_hz, short)
        return Voice(target, heard)
