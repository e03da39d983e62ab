"""Loads folders of speech and noise at 16 kHz mono, split into training and validation."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

from train.corpus.cache import Arrays, cached, digest
from train.corpus.cleaning import find_phrases, suppress_floor
from train.sounds.signals import RATE_HZ, Pcm, Signal, active_rms, peak, samples, to_pcm

Split = Literal["train", "validation"]

# Raise this when the preparation of a file changes.
CACHE_VERSION = 1
AUDIO_SUFFIXES = {".aif", ".aiff", ".flac", ".mp3", ".oga", ".ogg", ".opus", ".wav"}
VALIDATION_SHARE = 0.08
LOWEST_SPEECH_SNR_DB = 32.0
SHORTEST_LOOP = samples(2.0)
LOOP_OVERLAP = samples(0.1)
OTHER_KIND = "other"


class CorpusError(ValueError):
    """A folder or file cannot be used; the message says why."""


@dataclass(frozen=True)
class Utterance:
    key: str
    pcm: Pcm
    phrases: NDArray[np.int64]
    active_rms: float


def read_audio(path: Path) -> Signal:
    """Any audio file as 16 kHz mono."""
    try:
        channels, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    except soundfile.LibsndfileError as error:
        raise CorpusError(f"cannot read {path}: {error.error_string}") from error
    if len(channels) == 0 or not np.isfinite(channels).all():
        raise CorpusError(f"{path} is empty or holds samples that are not finite")
    # One channel, since a sum of spaced microphones is comb-filtered.
    mono = channels[:, np.argmax(np.einsum("ij,ij->j", channels, channels))]
    return np.ascontiguousarray(resample_poly(mono, RATE_HZ, rate_hz), dtype=np.float32)


def audio_files(folder: Path) -> list[Path]:
    """Paths relative to `folder`, in a fixed order."""
    paths = [path for path in folder.rglob("*") if path.suffix.lower() in AUDIO_SUFFIXES]
    if not paths:
        raise CorpusError(f"no audio files under {folder}")
    return sorted(path.relative_to(folder) for path in paths)


def in_split(groups: Collection[str], split: Split) -> set[str]:
    """Those of `groups` that belong to `split`.

    A hash of the name decides, so new data does not reshuffle the old. Where that would leave a
    split empty, it gets one group.
    """
    if split not in ("train", "validation"):
        raise CorpusError(f"the split must be 'train' or 'validation', not {split!r}")
    ranked = sorted((int(digest(group)[:8], 16) / 2**32, group) for group in set(groups))
    held_count = sum(rank < VALIDATION_SHARE for rank, _ in ranked)
    held_count = min(max(held_count, 1), len(ranked) - 1)
    chosen = ranked[:held_count] if split == "validation" else ranked[held_count:]
    return {group for _, group in chosen}


def _file_key(path: Path) -> str:
    status = path.stat()
    return digest(CACHE_VERSION, path.parts[-3:], status.st_size, status.st_mtime_ns)


def _load(path: Path, cache_folder: Path, prepare: Callable[[Path], Arrays]) -> Arrays:
    return cached(cache_folder, _file_key(path), partial(prepare, path))


def _prepare_speech(path: Path) -> Arrays:
    speech, snr_db = suppress_floor(read_audio(path))
    pcm = to_pcm(speech)
    levels = np.array([active_rms(pcm.astype(np.float32)), snr_db])
    return {"pcm": pcm, "phrases": find_phrases(speech), "levels": levels}


def _speaker_of(path: Path) -> str:
    return "/".join(path.parts[:2] if len(path.parts) > 2 else path.parts[:1])


def load_speech(folder: Path, cache_folder: Path, split: Split) -> dict[str, list[Utterance]]:
    """The clean enough utterances of each speaker.

    A speaker is a folder `source/speaker` or `speaker`, or else a file in `folder` itself.
    """
    paths = audio_files(folder)
    chosen = in_split([_speaker_of(path) for path in paths], split)
    speakers: dict[str, list[Utterance]] = {}
    for path in paths:
        if _speaker_of(path) not in chosen:
            continue
        arrays = _load(folder / path, cache_folder / "speech", _prepare_speech)
        level, snr_db = arrays["levels"].tolist()
        if snr_db >= LOWEST_SPEECH_SNR_DB:
            key = _file_key(folder / path)
            utterance = Utterance(key, arrays["pcm"], arrays["phrases"], level)
            speakers.setdefault(_speaker_of(path), []).append(utterance)
    if not speakers:
        raise CorpusError(
            f"{folder} has no speech for the {split} split: it takes two speakers or more, "
            f"recorded at least {LOWEST_SPEECH_SNR_DB:.0f} dB above their noise floor"
        )
    return speakers


def _prepare_noise(path: Path) -> Arrays:
    """Trim silence from the ends; join those of a long recording, so that it loops."""
    noise = read_audio(path)
    audible = np.flatnonzero(np.abs(noise) > peak(noise) * 1e-3)
    if len(audible) == 0:
        return {"pcm": np.zeros(0, np.int16)}
    noise = noise[audible[0] : audible[-1] + 1]
    noise -= noise.mean()
    if len(noise) >= SHORTEST_LOOP + LOOP_OVERLAP:
        noise, tail = noise[:-LOOP_OVERLAP], noise[-LOOP_OVERLAP:]
        fade = np.sqrt(np.linspace(0, 1, LOOP_OVERLAP, dtype=np.float32))
        noise[:LOOP_OVERLAP] = noise[:LOOP_OVERLAP] * fade + tail * fade[::-1]
    return {"pcm": to_pcm(noise)}


def _kind_and_recording(path: Path, kinds: Collection[str]) -> tuple[str, str]:
    for depth, name in enumerate(path.parts[:-1]):
        if name in kinds:
            return name, "/".join(path.parts[: depth + 2])
    return OTHER_KIND, path.as_posix()


def load_noise(
    folder: Path, cache_folder: Path, split: Split, kinds: Collection[str]
) -> dict[str, list[Pcm]]:
    """The clips of each kind of noise.

    A folder named after one of `kinds` holds that kind, and each file or folder directly in it is
    one recording. Any other file is a recording of OTHER_KIND.
    """
    files = {path: _kind_and_recording(path, kinds) for path in audio_files(folder)}
    clips: dict[str, list[Pcm]] = {}
    for kind in sorted({kind for kind, _ in files.values()}):
        recordings = {path: name for path, (its_kind, name) in files.items() if its_kind == kind}
        chosen = in_split(recordings.values(), split)
        for path in (path for path, name in recordings.items() if name in chosen):
            pcm = _load(folder / path, cache_folder / "noise", _prepare_noise)["pcm"]
            if len(pcm) > 0:
                clips.setdefault(kind, []).append(pcm)
    return clips
