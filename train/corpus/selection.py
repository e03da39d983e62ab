"""Applies a source's rules and terms: which files it takes, and as what."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from train.corpus import terms
from train.corpus.manifest import Origin, Source
from train.corpus.origins import Tree
from train.corpus.store import CorpusError


@dataclass(frozen=True)
class Recording:
    name: str
    group: str
    kind: str
    credit: str  # empty where the source's own covers it
    tree: Tree
    pieces: list[str]


def select(source: Source, trees: Mapping[Origin, Tree]) -> list[Recording]:
    entries = terms.permitted(source.terms, trees[source.terms.origin]) if source.terms else {}
    chosen: dict[str, Recording] = {}
    for rule in source.rules:
        tree = trees[rule.origin]
        matches = [match for path in tree.paths() if (match := re.fullmatch(rule.paths, path))]
        if not matches:
            raise CorpusError(f"no file of {rule.origin.name} matches {rule.paths}")
        taken = set(chosen)
        for match in matches:
            path = match[0]
            fields = {"source": source.name, "path": path, "stem": PurePosixPath(path).stem}
            name = rule.name.format(path, *match.groups(), **fields)
            if name in taken or (source.terms and name not in entries):
                continue
            kind, credit = rule.kind, ""
            if source.terms:
                kind = kind or source.terms.kinds[entries[name].category]
                credit = f"{entries[name].credit}, {entries[name].licence}"
            group = rule.group.format(path, *match.groups(), **fields)
            recording = chosen.setdefault(name, Recording(name, group, kind, credit, tree, []))
            recording.pieces.append(path)
    return sorted(chosen.values(), key=lambda recording: (recording.group, recording.name))
