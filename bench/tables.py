"""Markdown output."""

from collections.abc import Iterable, Sequence


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose first column names the row and whose other columns hold figures."""
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return "\n".join("| " + " | ".join(cells) + " |" for cells in [header, rule, *rows])


def show(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a table under its caption, ready for docs/benchmarks.md."""
    print(f"{caption}\n\n{markdown(header, rows)}\n", flush=True)
