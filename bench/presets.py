"""Scores each factory preset against the default controls, on its own noise."""

import tempfile
from pathlib import Path

from bench import engine, options, preset_noises, tables
from bench.errors import BenchError, run_command
from bench.scoring import cell, difference, mean_scores
from bench.systems import Native


def main() -> None:
    parser = options.new_parser("presets", __doc__)
    options.add_data(parser)
    options.add_list(parser, "--presets", list(preset_noises.SOURCES))
    options.add_list(parser, "--systems", ("learned", "statistical"))
    parser.add_argument("--half", choices=preset_noises.HALVES, default=preset_noises.HALVES[0])
    parser.add_argument(
        "--mixtures", type=options.count, default=8, metavar="N", help="how many of each noise"
    )
    arguments = parser.parse_args()

    labels = engine.presets(arguments.build)
    if unmatched := labels.keys() ^ preset_noises.SOURCES.keys():
        raise BenchError(f"the build and preset_noises.py disagree on {', '.join(unmatched)}")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        half = preset_noises.HALVES.index(arguments.half)
        material = preset_noises.Material(arguments.data, Path(scratch), half, arguments.mixtures)
        for key in arguments.presets:
            for source in preset_noises.SOURCES[key]:
                clips = preset_noises.clips_of(source, material)
                rows.append([f"{labels[key]}: {source}"])
                for name in arguments.systems:
                    recipes = (options.kalm_recipe(name, arguments.build, v) for v in ("", key))
                    default, preset = (mean_scores(Native(recipe), clips) for recipe in recipes)
                    has_noisy_pauses = not source.startswith(("NOIZEUS", "clean", "rooms"))
                    measures = ("PESQ", "fall") if has_noisy_pauses else ("PESQ",)
                    change = difference(preset, default)
                    rows[-1] += [cell(default, measures), cell(change, measures, "+")]
    header = ["Preset and noise"]
    for name in arguments.systems:
        header += [f"{name.capitalize()}: default", "Change"]
    tables.show("PESQ / fall in pauses in dB:", header, rows)


if __name__ == "__main__":
    run_command(main)
