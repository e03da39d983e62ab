"""Measures again, and rewrites the tables of README.md and docs/ in place.

A table stands between two comments, the first of which names it and gives its command:

    <!-- bench NAME: quality --tables noises -->
    <!-- end -->
"""

import argparse
import re
import shlex
import subprocess
import sys
import time
from pathlib import Path

from bench import options
from bench.errors import BenchError, note, run_command

_SECTION = re.compile(
    r"^(?P<start><!-- bench (?P<name>[\w-]+): (?P<command>[^\n]+) -->\n)"
    r"(?:(?!<!-- bench )[^\n]*\n)*?<!-- end -->$",
    re.MULTILINE,
)


def _sections(page: Path) -> list[re.Match[str]]:
    if not page.is_file():
        raise BenchError(f"{page} is not a file")
    text = page.read_text()
    sections = list(_SECTION.finditer(text))
    if len(sections) != len(re.findall(r"^<!-- bench ", text, re.MULTILINE)):
        raise BenchError(f"{page} has a bench comment that is malformed or has no end")
    return sections


def _run(command: str, build: Path) -> str:
    module, *words = shlex.split(command)
    call = [sys.executable, "-m", f"bench.{module}", *words, "--build", str(build.resolve())]
    result = subprocess.run(call, cwd=options.ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode != 0:
        raise BenchError(f"'{command}' failed, so its table stays as it was")
    return result.stdout.strip()


def _rewrite(page: Path, start: str, body: str) -> None:
    """Reads the page anew, so that an edit made during the measurement stays."""
    text = _SECTION.sub(
        lambda found: f"{start}{body}\n\n<!-- end -->" if found["start"] == start else found[0],
        page.read_text(),
    )
    page.write_text(text)


def main() -> None:
    parser = options.new_parser("refresh", __doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("names", nargs="*", metavar="NAME", help="which tables (default: all)")
    parser.add_argument("--page", type=Path, action="append", help="look in this file alone")
    parser.add_argument("--list", action="store_true", help="list the tables and measure nothing")
    arguments = parser.parse_args()

    own_pages = [*sorted(options.ROOT.glob("docs/*.md")), *options.ROOT.glob("README.md")]
    found = [(page, each) for page in arguments.page or own_pages for each in _sections(page)]
    names = list(dict.fromkeys(section["name"] for _, section in found))
    if unknown := [name for name in arguments.names if name not in names]:
        raise BenchError(f"no table is named {unknown[0]}; there are: {', '.join(names)}")
    for name in arguments.names or names:
        for page, section in found:
            if section["name"] != name:
                continue
            if arguments.list:
                print(f"{name} in {page.name}: python3 -m bench.{section['command']}")
                continue
            started = time.monotonic()
            _rewrite(page, section["start"], _run(section["command"], arguments.build))
            note(f"{name} in {page.name}: {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    run_command(main)
