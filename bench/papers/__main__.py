"""Reproduces the main experiment of each paper behind Kalm Classic, as Markdown tables."""

from pathlib import Path

from bench import options
from bench.errors import run_command
from bench.papers import doblinger, floors, kim_kwon, roy_paliwal, speed, thesis, wu_chen
from bench.papers.material import Material

_PARTS = {
    "roy-paliwal": roy_paliwal.report,
    "wu-chen": wu_chen.report,
    "thesis": thesis.report,
    "doblinger": doblinger.report,
    "kim-kwon": kim_kwon.report,
    "speed": speed.report,
    "floors": floors.report,
}


def main() -> None:
    parser = options.new_parser("papers", __doc__)
    parser.add_argument(
        "--data", type=Path, default=options.DATA, help="the folder that holds noizeus and noisex"
    )
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="draw the figures there too")
    options.add_list(parser, "--parts", tuple(_PARTS))
    options.add_every(parser)
    arguments = parser.parse_args()
    material = Material(arguments.build, arguments.data, arguments.every, arguments.plots)
    for name in arguments.parts:
        print(f"## {name} ({len(material.sentences)} of NOIZEUS's sentences)\n", flush=True)
        for table in _PARTS[name](material):
            print(table, end="\n\n", flush=True)


if __name__ == "__main__":
    run_command(main)
