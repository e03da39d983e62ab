"""Writes the credits in docs/training-data.md from the manifest."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from train.corpus import manifest
from train.corpus.manifest import Source
from train.corpus.store import KINDS, CorpusError

PAGE = Path(__file__).parents[2] / "docs" / "training-data.md"
START = "<!-- From here, written by `python3 -m train.corpus.credits`. -->\n"
END = "<!-- To here. -->\n"


def _lines(sources: Iterable[Source]) -> str:
    """Sources with the same terms and authors share one."""
    names = defaultdict(list)
    for source in sources:
        names[f"({', '.join(source.licences)}): {source.credit}"].append(f"`{source.name}`")
    return "".join(f"- {', '.join(alike)} {credit}\n" for credit, alike in names.items())


def _credits(sources: Sequence[Source]) -> str:
    return "".join(
        f"\n### {part.capitalize()}\n\n"
        + _lines(source for source in sources if source.part == part)
        for part in KINDS
    )


def with_credits(page: str, sources: Sequence[Source]) -> str:
    head, _, rest = page.partition(START)
    _, end, tail = rest.partition(END)
    if not end:
        raise CorpusError(f"the page lacks {START.strip()} followed by {END.strip()}")
    return head + START + _credits(sources) + "\n" + END + tail


def main() -> None:
    argparse.ArgumentParser("python3 -m train.corpus.credits", description=__doc__).parse_args()
    try:
        page = with_credits(PAGE.read_text(encoding="utf-8"), manifest.read())
        PAGE.write_text(page, encoding="utf-8")
    except (CorpusError, OSError) as error:
        sys.exit(f"train.corpus.credits: {error}")


if __name__ == "__main__":
    main()
