"""Holds each preset for a job to what it is for, beside the default controls."""

import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import audio, bleed, corpus, engine, mixing, options, situations, tables
from bench.engine import Recipe
from bench.errors import run_command
from bench.scoring import cell, mean_scores
from bench.situations import RATE_HZ
from bench.systems import Native

TUNE_DBFS = -24
# Publishers of audiobooks ask for speech at -23 to -18 dBFS.
READING_DBFS = -20
ROOM_TONES_DBFS = (-40, -50, -60)

# A recipe, the corpora and `--every` give the names of some measures and their figures.
Trial = Callable[[Recipe, Path, int], Iterator[tuple[str, str]]]


def _tunes(recipe: Recipe, data: Path, every: int) -> Iterator[tuple[str, str]]:
    losses_db = []
    for clip in corpus.load(data / "music", every):
        tune = audio.at_level(audio.read_at(clip.noisy, RATE_HZ), TUNE_DBFS)
        losses_db += situations.falls_db(Native(recipe), tune, [slice(None)])
    figures = f"{statistics.median(losses_db):.1f} / {max(losses_db):.1f}"
    yield "loss of an opening tune, median / worst dB", figures


def _rooms(recipe: Recipe, data: Path, every: int) -> Iterator[tuple[str, str]]:
    scores = mean_scores(Native(recipe), corpus.load(data / "rooms-48k", every))
    yield "PESQ / STOI on `rooms-48k`", cell(scores, ("PESQ", "STOI"))


def _bleed(recipe: Recipe, data: Path, every: int) -> Iterator[tuple[str, str]]:
    results = [bleed.measure(each, bleed.cleaner(recipe)) for each in bleed.setups(data)[::every]]
    yield "fall of the other voice, median / worst dB", bleed.cell(results, "fall")
    yield "change of the own voice, median / worst dB", bleed.cell(results, "own")


def _floors(recipe: Recipe, data: Path, every: int) -> Iterator[tuple[str, str]]:
    sentences = [setup.sentences[0][0] for setup in bleed.setups(data)[::every]]
    speech, pauses = situations.with_pauses([audio.at_level(s, READING_DBFS) for s in sentences])
    for level_dbfs in ROOM_TONES_DBFS:
        room_tone = audio.at_level(mixing.pink_noise(len(speech), RATE_HZ), level_dbfs)
        falls_db = situations.falls_db(Native(recipe), speech + room_tone, pauses)
        figures = f"{level_dbfs - min(falls_db):.1f} / {level_dbfs - max(falls_db):.1f}"
        yield f"loudest / quietest pause in dBFS, in a room at {level_dbfs}", figures


JOBS: dict[str, tuple[Trial, ...]] = {
    "podcast": (_tunes, _rooms),
    "two-microphones": (_bleed,),
    "echoing-room": (_rooms,),
    "audiobook": (_floors,),
}


def main() -> None:
    parser = options.new_parser("jobs", __doc__)
    options.add_data(parser)
    options.add_every(parser)
    options.add_list(parser, "--presets", list(JOBS))
    arguments = parser.parse_args()
    labels = engine.presets(arguments.build)
    rows = []
    for key in arguments.presets:
        recipes = [options.kalm_recipe("kalm", arguments.build, each) for each in ("", key)]
        for trial in JOBS[key]:
            default, preset = (dict(trial(r, arguments.data, arguments.every)) for r in recipes)
            rows += [[f"{labels[key]}: {name}", default[name], preset[name]] for name in default]
    tables.show("Presets for jobs:", ["", "Defaults", "Preset"], rows)


if __name__ == "__main__":
    run_command(main)
