"""Mixes speech and noise into examples."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from train.corpus.store import CorpusError, Split, load
from train.mixing.channels import Channel, random_channel
from train.mixing.devices import clipped, compressed, suppressed
from train.mixing.example import Example
from train.mixing.gates import gated
from train.mixing.interludes import Interludes
from train.mixing.kinds import KINDS
from train.mixing.masking import masked_part
from train.mixing.noises import Noises
from train.mixing.rooms import Rooms
from train.mixing.scenes import Scene, Scenes, at_level
from train.mixing.talkers import talkers_of
from train.mixing.voices import Manner, Voice, Voices
from train.sounds.rates import at_rate
from train.sounds.signals import (
    FULL_HZ,
    WIDE_HZ,
    Rng,
    Signal,
    active_rms,
    amplitude,
    chance,
    peak,
    random_gain,
    rms,
    samples,
    weighted_choice,
)

POOL_SIZES = {"train": 96, "validation": 4}
SHORTEST_S = 0.1
# Relative, by whether there is a voice and by the scene.
# Without the hum, a quiet background comes to mean none.
CONTENT_SHARES = {
    (True, Scenes.varied): 0.52,
    (True, Scenes.steady): 0.14,
    (True, Scenes.lone_knocks): 0.045,
    (True, Scenes.gusts): 0.08,
    (True, Scenes.tune): 0.065,
    (True, Scenes.silence): 0.05,
    (True, Scenes.faint): 0.085,
    (True, Scenes.quiet): 0.08,
    (True, Scenes.hum): 0.01,
    (False, Scenes.varied): 0.045,
    (False, Scenes.tune): 0.025,
    (False, Scenes.lone_knocks): 0.005,
}
# How often Dereverb is turned up. It is drawn beyond its end, so that it is mostly at 1.
DEREVERB_SHARE, QUIET_DEREVERB_SHARE, DEREVERB = 0.18, 0.55, (0.1, 3.0)
# How often the pauses are cut, by scene. The uncut example is so many times as long.
GATED_SHARES = {
    Scenes.silence: 0.55,
    Scenes.faint: 0.35,
    Scenes.quiet: 0.12,
    Scenes.steady: 0.08,
    Scenes.varied: 0.02,
}
UNGATED_FACTOR = 2
# Of the voices over a tune.
SUNG_SHARE = 0.5
LEVEL_DB = (-52, -24, -12)
# Of the varied scenes.
DEVICE_SHARES = {suppressed: 0.08, compressed: 0.15}
CLIPPED_SHARE = 0.05
HIGHEST_PEAK = 0.99
PLAIN_LEAD_S = (0.5, 1.5)
PLAIN_PAUSE_S = (0.3, 1.0)
PLAIN_SNR_DB = (0, 18)
PLAIN_LEVEL_DB = (-32, -20)
PLAIN_BABBLE_SHARE = 0.15
PLAIN_SECOND_NOISE_SHARE = 0.5


def _finished(example: Example, level_db: float) -> Example:
    gain = min(amplitude(level_db), HIGHEST_PEAK / max(peak(example.noisy), peak(example.clean)))
    return example.changed(lambda signal: signal * gain)


def _dereverb(rng: Rng, is_quiet: bool) -> float:
    if not chance(rng, QUIET_DEREVERB_SHARE if is_quiet else DEREVERB_SHARE):
        return 0.0
    return min(1.0, rng.uniform(*DEREVERB))


def _check_length(seconds: float) -> None:
    if not seconds >= SHORTEST_S:
        raise ValueError(f"an example takes at least {SHORTEST_S} s, not {seconds}")


class Mixer:
    """Examples of one split. Each is a pure function of its arguments and of the data."""

    def __init__(
        self, corpus_folder: Path, cache_folder: Path, split: Split, pool_size: int | None = None
    ) -> None:
        """`pool_size` scales the number of clips that each generator makes in advance."""
        corpus = load(corpus_folder, split)
        self._talkers = talkers_of(corpus.speech, "speech")
        if not self._talkers:
            raise CorpusError(f"the {split} split of {corpus_folder} holds no speech")
        pool_size, rooms = pool_size or POOL_SIZES[split], Rooms(corpus.rooms)
        self._noises = Noises(corpus, self._talkers, rooms, cache_folder, split, pool_size)
        interludes = Interludes(corpus.speech, cache_folder, split, pool_size)
        self._voices = Voices(self._talkers, interludes, rooms)

    def example(self, seed: int, seconds: float) -> Example:
        """A training example, with every kind of augmentation."""
        _check_length(seconds)
        rng = np.random.default_rng(seed)
        channel = random_channel(rng)
        wanted = samples(seconds, channel.rate_hz)
        content = weighted_choice(rng, CONTENT_SHARES)
        is_gated = content[0] and chance(rng, GATED_SHARES.get(content[1], 0))
        count = -(-wanted * channel.mixing_hz // channel.rate_hz)
        count *= UNGATED_FACTOR if is_gated else 1
        dereverb = _dereverb(rng, content[1] in (Scenes.faint, Scenes.quiet))
        example = self._mixed(rng, count, channel, dereverb, *content)
        clean, noisy = pair = example.clean, example.noisy
        for device, share in DEVICE_SHARES.items():
            if content[1] is Scenes.varied and chance(rng, share):
                clean, noisy = device(rng, (clean, noisy), channel.mixing_hz)
        if channel.curve is None and chance(rng, CLIPPED_SHARE):
            clean, noisy = clipped(rng, (clean, noisy))
        if noisy is not pair[1]:
            example = replace(example, clean=clean, noisy=noisy, reverberation=None)
        example = replace(example.changed(channel.delivered), rate_hz=channel.rate_hz)
        if is_gated:
            example = gated(rng, example, wanted)
        example = example.changed(lambda signal: signal[:wanted])
        return _finished(example, rng.triangular(*LEVEL_DB))

    def _mixed(
        self,
        rng: Rng,
        count: int,
        channel: Channel,
        dereverb: float,
        has_voice: bool,
        make_scene: Callable[[Scenes], Scene],
    ) -> Example:
        scene = make_scene(Scenes(rng, self._noises, count, channel))
        is_calm = make_scene in (Scenes.steady, Scenes.faint, Scenes.silence)
        has_long_pauses = make_scene in (Scenes.steady, Scenes.lone_knocks, Scenes.gusts)
        silence = np.zeros(count, np.float32)
        voice = Voice(silence, silence)
        if has_voice:
            is_sung = make_scene is Scenes.tune and chance(rng, SUNG_SHARE)
            manner = Manner(has_long_pauses, is_calm, is_sung, dereverb, rms(scene.noise))
            voice = self._voices.draw(rng, count, channel, manner)
        target = voice.target
        if has_voice and scene.floor is not None:
            target = target + masked_part(scene.floor, target, channel.mixing_hz)
        return Example(
            target,
            scene.noise + voice.heard,
            channel.mixing_hz,
            int(scene.noise_type),
            is_calm,
            dereverb,
            voice.heard - voice.target if dereverb else None,
            scene.music,
        )

    def plain_example(self, seed: int, seconds: float) -> Example:
        """One talker as recorded, in one or two recorded noises, to be scored by PESQ or DNSMOS."""
        _check_length(seconds)
        rng = np.random.default_rng(seed)
        speaker = self._talkers.any(rng)
        rate_hz = FULL_HZ if speaker.is_full_band else WIDE_HZ
        count = samples(seconds, rate_hz)
        lead = samples(rng.uniform(*PLAIN_LEAD_S), speaker.rate_hz)
        speech = speaker.talk(rng, count * speaker.rate_hz // rate_hz, lead, PLAIN_PAUSE_S)
        clean = at_rate(rng, speech, speaker.rate_hz, rate_hz)
        clean /= active_rms(clean, rate_hz)
        kind, noise = self._plain_noise(rng, count, rate_hz)
        if chance(rng, PLAIN_SECOND_NOISE_SHARE):
            noise += self._plain_noise(rng, count, rate_hz)[1] * random_gain(rng, -12, 0)
        noisy = clean + at_level(noise, amplitude(-rng.uniform(*PLAIN_SNR_DB)), rate_hz)
        example = Example(clean, noisy, rate_hz, int(KINDS[kind].noise_type))
        return _finished(example, rng.uniform(*PLAIN_LEVEL_DB))

    def _plain_noise(self, rng: Rng, count: int, rate_hz: int) -> tuple[str, Signal]:
        if not self._noises.recorded_kinds or chance(rng, PLAIN_BABBLE_SHARE):
            kind, draw = "crowd", self._noises.generated
        else:
            kind, draw = weighted_choice(rng, self._noises.recorded_kinds), self._noises.recorded
        return kind, at_level(draw(rng, kind, count, rate_hz), 1, rate_hz)
