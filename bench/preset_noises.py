"""Noisy speech for each factory preset, in two halves that share no utterance and no noise."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import audio, corpus, mixing
from bench.audio import Signal
from bench.corpus import Clip
from bench.errors import BenchError
from train.sounds import impact_noise, steady_noise
from train.sounds.signals import FULL_HZ, WIDE_HZ

HALVES = ("reported", "tuning")
_SNRS_DB = (0, 5, 10, 15)
_MIXTURE_FRAMES = 9 * WIDE_HZ
_UTTERANCES_APART = 21
_PAUSE_FRAMES = 3 * WIDE_HZ // 2


@dataclass(frozen=True)
class Material:
    """Where the corpora are, where mixtures go, and which of them to make."""

    data: Path
    scratch: Path
    half: int  # an index into HALVES
    mixture_count: int


@functools.cache
def _passage(material: Material, index: int) -> Signal:
    """Utterances end to end, with a pause after the first."""
    references = corpus.clean_only(corpus.load(material.data / "voicebank-demand"))
    own = references[material.half :: len(HALVES)]
    speech = np.empty(0)
    position = index * _UTTERANCES_APART
    while len(speech) < _MIXTURE_FRAMES:
        utterance = audio.read_at(own[position % len(own)].noisy, WIDE_HZ)
        speech = np.append(speech, np.pad(utterance, (0, 0 if speech.size else _PAUSE_FRAMES)))
        position += 1
    return speech[:_MIXTURE_FRAMES]


def _mixtures(material: Material, name: str, noise_at: Callable[[int], Signal]) -> list[Clip]:
    clips = []
    for index in range(material.mixture_count):
        snr_db = _SNRS_DB[(index + index // len(_SNRS_DB)) % len(_SNRS_DB)]
        stem = material.scratch / f"{name}-{index}"
        clips.append(mixing.mix(_passage(material, index), noise_at(index), snr_db, stem))
    return clips


def _noisex(material: Material, names: list[str]) -> list[Clip]:
    def noise_at(index: int) -> Signal:
        path = material.data / "noisex" / f"{names[index % len(names)]}.flac"
        if not path.is_file():
            raise BenchError(f"{path} is missing")
        noise = np.array_split(audio.read_at(path, WIDE_HZ), 2)[material.half]
        return np.roll(noise, index * WIDE_HZ)

    return _mixtures(material, names[0], noise_at)


def _generated(material: Material, names: list[str]) -> list[Clip]:
    def noise_at(index: int) -> Signal:
        name = names[index % len(names)]
        generate = getattr(steady_noise, name, None) or getattr(impact_noise, name)
        noise = generate(np.random.default_rng([material.half, index]))
        return audio.resample(np.asarray(noise, np.float64), FULL_HZ, WIDE_HZ)

    return _mixtures(material, names[0], noise_at)


def _noizeus(material: Material, names: list[str]) -> list[Clip]:
    clips = [clip for clip in corpus.load(material.data / "noizeus") if clip.noise in names]
    own = {clip.clean for clip in corpus.clean_only(clips)[material.half :: len(HALVES)]}
    return [clip for clip in clips if clip.clean in own]


def _everyday(material: Material, names: list[str]) -> list[Clip]:
    clips = corpus.load(material.data / "everyday-48k")
    return [clip for clip in clips if any(f"-{name}-" in clip.noisy.name for name in names)]


def _rooms(material: Material, names: list[str]) -> list[Clip]:
    return corpus.load(material.data / f"rooms-{names[0]}")


def _clean(material: Material, _names: list[str]) -> list[Clip]:
    paths = [
        mixing.save(material.scratch / f"clean-{index}.wav", _passage(material, index))
        for index in range(material.mixture_count)
    ]
    return [Clip(path, path, "none") for path in paths]


_MAKERS = {
    "NOISEX": _noisex,
    "NOIZEUS": _noizeus,
    "everyday": _everyday,
    "generated": _generated,
    "clean": _clean,
    "rooms": _rooms,
}

# By preset key: a maker, then the names that it takes.
SOURCES = {
    "hiss": ["NOISEX white, pink"],
    "fan": ["everyday stove-fan, hairdryer, fridge"],
    "hum": ["generated hum"],
    "car": ["NOIZEUS car"],
    "street": ["NOIZEUS street"],
    "train": ["NOIZEUS train"],
    "babble": ["NOIZEUS babble"],
    "factory": ["NOISEX factory1, factory2"],
    "cockpit": ["NOISEX buccaneer1"],
    "keyboard": ["everyday keyboard, keys"],
    "household": ["everyday chopping, clean-dishes, cupboard, doorclapping, plates"],
    "gentle": ["clean speech"],
    "podcast": ["rooms 48k"],
    "echoing-room": ["rooms 48k"],
    "audiobook": ["generated room_tone"],
    "transcription": ["clean speech"],
    # bench.bleed measures what this one turns on.
    "two-microphones": [],
}


def clips_of(source: str, material: Material) -> list[Clip]:
    maker, _, names = source.partition(" ")
    return _MAKERS[maker](material, names.split(", "))
