"""Folders of test recordings.

A corpus has one of three layouts:
- `clean/` and `noisy/` with like-named files, and perhaps `conditions.csv` (name, noise, ...);
- `clean/` and one folder for each condition, named like `babble_5dB`;
- bare recordings with no clean reference, each named after its noise.
"""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from bench.errors import BenchError

_SUFFIXES = {".wav", ".flac", ".ogg", ".opus", ".mp3", ".aif", ".aiff"}


@dataclass(frozen=True)
class Clip:
    noisy: Path
    clean: Path | None
    noise: str


def audio_files(folder: Path, pattern: str = "*") -> list[Path]:
    return sorted(path for path in folder.glob(pattern) if path.suffix.lower() in _SUFFIXES)


def _listed_noises(folder: Path) -> dict[str, str]:
    path = folder / "conditions.csv"
    if not path.is_file():
        return {}
    with path.open(newline="") as file:
        rows = csv.DictReader(file)
        if not {"name", "noise"} <= set(rows.fieldnames or ()):
            raise BenchError(f"{path} needs the columns name and noise")
        return {row["name"]: row["noise"] for row in rows}


def _pairs(folder: Path) -> list[Clip]:
    references = {path.stem: path for path in audio_files(folder / "clean")}
    noises = _listed_noises(folder)
    clips, noisy = [], folder / "noisy"
    for condition in [noisy] if noisy.is_dir() else sorted(folder.iterdir()):
        if condition.name == "clean" or not condition.is_dir():
            continue
        noise = re.sub(r"_-?[\d.]+dB$", "", condition.name)
        for path in audio_files(condition):
            if path.stem not in references:
                raise BenchError(f"{path} has no reference in {folder / 'clean'}")
            clips.append(Clip(path, references[path.stem], noises.get(path.stem, noise)))
    return clips


def load(folder: Path, every: int = 1) -> list[Clip]:
    """Every Nth clip of a corpus, in the order of the paths."""
    if not folder.is_dir():
        raise BenchError(f"{folder} is not a folder")
    if (folder / "clean").is_dir():
        clips = _pairs(folder)
    else:
        clips = [Clip(path, None, path.stem) for path in audio_files(folder)]
    if not clips:
        raise BenchError(f"{folder} holds no noisy recordings")
    return clips[::every]


def clean_only(clips: list[Clip]) -> list[Clip]:
    """Each distinct reference, as its own input."""
    references = sorted({clip.clean for clip in clips if clip.clean})
    return [Clip(path, path, "none") for path in references]
