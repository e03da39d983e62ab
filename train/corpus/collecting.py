"""Collects one source of the manifest into the corpus."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy as np

from train.corpus import audio, speech, store, surroundings
from train.corpus.manifest import Source
from train.corpus.origins import open_tree
from train.corpus.selection import Recording, select
from train.corpus.store import Clip

# Raise this when the preparation of audio changes.
VERSION = 2


@dataclass
class Tally:
    read_s: float = 0.0
    kept_s: float = 0.0


def recipe(source: Source) -> str:
    """Changes when the source's audio would; its wording is no part of that."""
    settings = replace(source, content="", credit="", licences=())
    return hashlib.sha256(repr((VERSION, settings)).encode()).hexdigest()[:16]


def collect(source: Source, folder: Path, copies: Path | None) -> Tally:
    trees = {origin: open_tree(origin, folder / "downloads", copies) for origin in source.origins}
    recordings = select(source, trees)
    if source.terms:
        lines = [f"{recording.name}: {recording.credit}\n" for recording in recordings]
        (folder / "credits").mkdir(parents=True, exist_ok=True)
        (folder / "credits" / f"{source.name}.txt").write_text("".join(lines), encoding="utf-8")
    tally = Tally()

    def kept() -> Iterator[Clip]:
        for clip in filter(None, _prepared(source, recordings, tally)):
            tally.kept_s += len(clip.pcm) / clip.rate_hz
            yield clip

    store.write(
        folder,
        source.name,
        source.part,
        kept(),
        split=source.split,
        held_out=source.held_out,
        recipe=recipe(source),
    )
    return tally


def _read(recording: Recording, tally: Tally) -> audio.Audio:
    pieces = [audio.decode(path, recording.tree.read(path)) for path in recording.pieces]
    rate_hz = pieces[0].rate_hz
    take = audio.Audio(np.concatenate([piece.at(rate_hz).samples for piece in pieces]), rate_hz)
    tally.read_s += take.seconds
    return take


def _prepared(source: Source, recordings: list[Recording], tally: Tally) -> Iterator[Clip | None]:
    for (group, kind), members in groupby(recordings, lambda each: (each.group, each.kind)):
        takes = (_read(recording, tally) for recording in members)
        if source.part == "speech":
            for batch in speech.batches(filter(speech.is_usable, takes)):
                yield speech.prepare(batch, source.name, group, kind, source.denoise_below_db)
        elif source.part == "noise":
            yield from (surroundings.prepare_noise(t, source.name, group, kind) for t in takes)
        else:
            yield from (surroundings.prepare_room(take, source.name, group) for take in takes)
