"""The corpus on disk: for each source an index, NAME.json, and the 16-bit samples that it names."""

import hashlib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Split = Literal["train", "validation"]

SPEECH_KINDS = ("speech", "singing", "laughter", "screams")
ROOM_KIND = "room"
NOISE_KINDS = (
    *("crowd", "vehicle", "street", "railway", "room", "fan", "hum", "hiss", "machines"),
    *("keyboard", "dishes", "household", "doors", "water", "breath", "wind", "nature"),
    *("animals", "babies", "music", "events"),
)
# "room" is both a response and a kind of noise, so a source says which part it belongs to.
Part = Literal["speech", "noise", "rooms"]
KINDS: dict[Part, tuple[str, ...]] = {
    "speech": SPEECH_KINDS,
    "noise": NOISE_KINDS,
    "rooms": (ROOM_KIND,),
}
VALIDATION_SHARE = 0.06


class CorpusError(ValueError):
    """The corpus cannot be collected or read; the message says why."""


@dataclass(frozen=True)
class Clip:
    pcm: NDArray[np.int16]  # mono, with its peak near full scale
    rate_hz: int  # 16000 if it holds nothing above 8 kHz, else 48000; rooms always 48000
    bandwidth_hz: float
    source: str
    group: str  # a speaker, recording or room, which lies wholly in one split
    kind: str
    active_rms: float  # in the units of `pcm`
    snr_db: float  # speech only: before cleaning
    phrases: NDArray[np.int64]  # speech only: first and last sample of stretches between pauses


@dataclass(frozen=True)
class Corpus:
    speech: list[Clip]
    noise: list[Clip]
    rooms: list[Clip]
    key: str  # changes when the content does


def split_of(group: str) -> Split:
    """A hash of the name decides, so that new sources do not reshuffle the old."""
    rank = int.from_bytes(hashlib.sha256(group.encode()).digest()[:4], "big") / 2**32
    return "validation" if rank < VALIDATION_SHARE else "train"


def write(
    folder: Path,
    source: str,
    part: Part,
    clips: Iterable[Clip],
    *,
    split: Split | None = None,
    held_out: Collection[str] = (),
    recipe: str = "",
) -> None:
    """Add or replace a source. Readers see all of it or none.

    In place of the hash, `split` takes every clip, and validation the groups `held_out`.
    `recipe` is kept for `recipe_of`.
    """
    folder.mkdir(parents=True, exist_ok=True)
    unfinished = folder / f"{source}.unfinished"
    content = hashlib.sha256()
    entries = []
    with unfinished.open("wb") as file:
        for clip in clips:
            if clip.kind not in KINDS[part]:
                raise CorpusError(f"{source}: {clip.kind!r} is not a kind of {part}")
            data = clip.pcm.astype("<i2", casting="same_kind").tobytes()
            file.write(data)
            content.update(data)
            held = clip.group in held_out
            entries.append(_entry(clip, "validation" if held else split or split_of(clip.group)))
    if not any(entry["length"] for entry in entries):
        unfinished.unlink()
        raise CorpusError(f"{source} holds no usable audio")
    samples = unfinished.replace(folder / f"{source}.{content.hexdigest()[:16]}.pcm")
    index = {"part": part, "recipe": recipe, "samples": samples.name, "clips": entries}
    unfinished.write_text(json.dumps(index, separators=(",", ":")))
    unfinished.replace(folder / f"{source}.json")
    for old in set(folder.glob(f"{source}.*.pcm")) - {samples}:
        old.unlink()


def remove(folder: Path, source: str) -> None:
    # Raises if the file is something else than a source's index.
    _read_index(folder, source)
    for path in [folder / f"{source}.json", *folder.glob(f"{source}.*.pcm")]:
        path.unlink()


def sources(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.json"))


def recipe_of(folder: Path, source: str) -> str | None:
    """What `write` was given, or None if the source is not there."""
    if source not in sources(folder):
        return None
    index = _read_index(folder, source)
    return str(index["recipe"]) if (folder / index["samples"]).exists() else None


def load(folder: Path, split: Split) -> Corpus:
    """Each clip's samples are a view of a memory-mapped file."""
    if split not in ("train", "validation"):
        raise CorpusError(f"the split must be 'train' or 'validation', not {split!r}")
    if not sources(folder):
        raise CorpusError(f"no corpus in {folder}: collect it with `python3 -m train.corpus`")
    parts: dict[str, list[Clip]] = {part: [] for part in KINDS}
    key = hashlib.sha256(split.encode())
    for source in sources(folder):
        index = _read_index(folder, source)
        key.update(index["digest"])
        parts[index["part"]] += _clips(folder, source, index, split)
    return Corpus(parts["speech"], parts["noise"], parts["rooms"], key.hexdigest()[:16])


def _entry(clip: Clip, split: Split) -> dict[str, Any]:
    return {
        "length": len(clip.pcm),
        "split": split,
        "rate_hz": int(clip.rate_hz),
        "bandwidth_hz": round(float(clip.bandwidth_hz), 1),
        "group": clip.group,
        "kind": clip.kind,
        "active_rms": round(float(clip.active_rms), 2),
        "snr_db": round(float(clip.snr_db), 1),
        "phrases": clip.phrases.tolist(),
    }


def _read_index(folder: Path, source: str) -> dict[str, Any]:
    path = folder / f"{source}.json"
    try:
        data = path.read_bytes()
        index = json.loads(data)
        fields = {field: index[field] for field in ("part", "recipe", "samples", "clips")}
        return {**fields, "digest": hashlib.sha256(data).digest()}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise CorpusError(f"{path} is not the index of a source: {error!r}") from error


def _clips(folder: Path, source: str, index: dict[str, Any], split: Split) -> list[Clip]:
    path = folder / index["samples"]
    length = sum(entry["length"] for entry in index["clips"])
    if not path.exists() or path.stat().st_size != 2 * length:
        raise CorpusError(f"{path} is missing or cut short: delete it and collect again")
    samples = np.asarray(np.memmap(path, dtype="<i2", mode="r"))
    clips = []
    end = 0
    for entry in index["clips"]:
        start, end = end, end + entry["length"]
        if entry["split"] == split:
            fields = {name: entry[name] for name in entry.keys() - {"length", "split", "phrases"}}
            phrases = np.array(entry["phrases"], np.int64).reshape(-1, 2)
            clips.append(Clip(pcm=samples[start:end], source=source, phrases=phrases, **fields))
    return clips
