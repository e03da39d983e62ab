"""Writes the credits in docs/training-data.md from the manifest."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from train.corpus import manifest
from train.corpus.manifest import Origin, Source
from train.corpus.store import KINDS, CorpusError

PAGE = Path(__file__).parents[2] / "docs" / "training-data.md"
START = "<!-- From here, written by `python3 -m train.corpus.credits`. -->\n"
END = "<!-- To here. -->\n"


def _copy(origin: Origin) -> str:
    if origin.is_git:
        return f"`{origin.name}` at {origin.version[:8]}"
    return f"Debian's `{origin.name}` {origin.version}"


def tables(sources: Sequence[Source]) -> str:
    lines = []
    for part in KINDS:
        lines += ["", f"### {part.capitalize()}", ""]
        lines += ["| Source | Content | Credit | Licence | Copy |", "|---|---|---|---|---|"]
        for source in (source for source in sources if source.part == part):
            licences = ", ".join(source.licences)
            copies = ", ".join(map(_copy, source.origins))
            cells = [f"`{source.name}`", source.content, source.credit, licences, copies]
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n\n"


def with_credits(page: str, sources: Sequence[Source]) -> str:
    head, _, rest = page.partition(START)
    _, end, tail = rest.partition(END)
    if not end:
        raise CorpusError(f"the page lacks {START.strip()} followed by {END.strip()}")
    return head + START + tables(sources) + END + tail


def main() -> None:
    argparse.ArgumentParser("python3 -m train.corpus.credits", description=__doc__).parse_args()
    try:
        page = with_credits(PAGE.read_text(encoding="utf-8"), manifest.read())
        PAGE.write_text(page, encoding="utf-8")
    except (CorpusError, OSError) as error:
        sys.exit(f"train.corpus.credits: {error}")


if __name__ == "__main__":
    main()
