"""Reads the licence and credit of each file, for collections whose files differ in them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from train.corpus.manifest import Terms
from train.corpus.origins import Tree
from train.corpus.store import CorpusError

PERMITTED = re.compile(r"(CC[ -]?0|CC[ -]BY)([ -]\d\.\d)?", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    name: str
    licence: str
    credit: str
    category: str = ""


def _esc_50(_path: str, text: str) -> Iterator[Entry]:
    """ESC-50's LICENSE: a heading for each class, and a line for each clip."""
    category = ""
    for line in map(str.strip, text.splitlines()):
        if heading := re.fullmatch(r"\d{3} - (.*):", line):
            category = heading[1]
        elif clip := re.fullmatch(r"- \[(.*?)\.ogg\]: clip derived from (.*) \[(.*)\]", line):
            yield Entry(clip[1], clip[3], clip[2], category)


def _tables(path: str, text: str) -> Iterator[Entry]:
    """Markdown rows of file, author, licence and link, for the files in the same folder."""
    for line in text.splitlines():
        cells = [cell.strip(" *\t") for cell in line.split("|")[1:]]
        if len(cells) >= 4:
            name = str(PurePosixPath(path).parent / cells[0])
            yield Entry(name, cells[2], f"{cells[1]} ({cells[3]})")


FORMATS = {"esc-50": _esc_50, "tables": _tables}


def permitted(terms: Terms, tree: Tree) -> dict[str, Entry]:
    """The files under CC0 or CC BY that `terms` asks for, by name."""
    if terms.format not in FORMATS:
        raise CorpusError(f"terms come as {' or '.join(FORMATS)}, not as {terms.format!r}")
    entries = [
        entry
        for path in tree.paths()
        if re.fullmatch(terms.paths, path)
        for entry in FORMATS[terms.format](path, tree.read(path).decode(errors="replace"))
    ]
    if not entries:
        raise CorpusError(f"{terms.origin.name} states no terms in {terms.paths}")
    # A file that is mixed from several recordings has a row for each.
    barred = {entry.name for entry in entries if not PERMITTED.fullmatch(entry.licence)}
    return {
        entry.name: entry
        for entry in entries
        if entry.name not in barred
        and (not terms.kinds or entry.category in terms.kinds)
        and not (terms.refused and re.search(terms.refused, entry.credit, re.IGNORECASE))
    }
