"""The error that the commands report in one line."""

import sys
from collections.abc import Callable


class BenchError(Exception):
    """Something the user can put right; the message says what."""


def run_command(main: Callable[[], None]) -> None:
    try:
        main()
    except BenchError as error:
        sys.exit(f"bench: {error}")


def note(message: str) -> None:
    """Progress and warnings go to standard error, which keeps the output pure Markdown."""
    print(message, file=sys.stderr, flush=True)
