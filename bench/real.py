"""Scores Kalm and its peers on real recordings and on full-band speech in everyday noise."""

from pathlib import Path

from bench import corpus, options, tables
from bench.corpus import Clip
from bench.errors import run_command
from bench.scoring import WITH_REFERENCE, WITHOUT_REFERENCE, cell, mean_scores


def recordings(data: Path) -> list[Clip]:
    return [clip for name in options.REAL_CORPORA for clip in corpus.load(data / name)]


def everyday(data: Path) -> list[Clip]:
    return corpus.load(data / "everyday-48k")


def main() -> None:
    parser = options.new_parser("real", __doc__)
    options.add_data(parser)
    options.add_systems(parser, (*options.SYSTEMS, "renderer"))
    arguments = parser.parse_args()
    columns = {
        "Real recordings": (recordings(arguments.data), WITHOUT_REFERENCE),
        "`everyday-48k`": (everyday(arguments.data), (*WITH_REFERENCE, "fall")),
        "`voicebank-demand-48k`": (corpus.load(arguments.data / "voicebank-demand-48k"), ("PESQ",)),
    }
    header = [
        f"{name} ({len(clips)} files): {' / '.join(measures)}"
        for name, (clips, measures) in columns.items()
    ]
    rows = [
        [
            system.name,
            *(cell(mean_scores(system, clips), names) for clips, names in columns.values()),
        ]
        for system in options.chosen_systems(arguments)
    ]
    tables.show("Mean scores:", ["", *header], rows)


if __name__ == "__main__":
    run_command(main)
