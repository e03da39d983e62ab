"""Scores Kalm and its peers on corpora of noisy speech, and prints Markdown tables."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import soundfile

from bench import corpus, metrics, options, tables
from bench.corpus import Clip
from bench.engine import Settings
from bench.errors import BenchError, run_command
from bench.scoring import cell, difference, mean_scores, measures_for
from bench.systems import System, Unprocessed

Corpora = dict[Path, list[Clip]]

_TABLES = ("scores", "noises", "clean", "rates", "low-latency", "ablation", "canceller")
_CLEAN_EVERY = 4
# Each change is a label, a variant of engines/kalm.c and settings.
Change = tuple[str, str, Settings]
_LOW_LATENCY: list[Change] = [("`low_latency` on", "", (("low_latency", 1),))]
_NO_CANCELLER: list[Change] = [("no tone canceller", "without_tones", ())]
_ABLATIONS: list[Change] = [
    ("no tracking", "without_tracking", ()),
    ("no pre-whitening", "without_whitening", ()),
    ("no LPC", "without_lpc", ()),
    ("no variance recursion", "without_recursion", ()),
    ("no gain tuning", "", (("tuning", 0),)),
]


def _header(corpora: Corpora) -> list[str]:
    return [""] + [
        f"`{folder.name}` ({len(clips)} files): {' / '.join(measures_for(clips))}"
        for folder, clips in corpora.items()
    ]


def _show_scores(systems: Sequence[System], corpora: Corpora) -> None:
    rows = [
        [system.name]
        + [cell(mean_scores(system, clips), measures_for(clips)) for clips in corpora.values()]
        for system in systems
    ]
    tables.show("Mean scores:", _header(corpora), rows)


def _show_changes(
    arguments: argparse.Namespace, changes: Sequence[Change], corpora: Corpora
) -> None:
    rows = []
    for index, default in enumerate(options.kalm_systems(arguments)):
        for label, variant, settings in changes:
            changed = options.kalm_systems(arguments, variant, settings)[index]
            rows.append([f"{default.name}: {label}"])
            for clips in corpora.values():
                gains = difference(mean_scores(changed, clips), mean_scores(default, clips))
                rows[-1].append(cell(gains, measures_for(clips), "+"))
    if rows:
        tables.show("Change in the mean scores:", _header(corpora), rows)


def _show_noises(systems: Sequence[System], folder: Path, clips: list[Clip]) -> None:
    noises = sorted({clip.noise for clip in clips})
    groups = [[clip for clip in clips if clip.noise == noise] for noise in noises]
    measures = ("PESQ", "STOI") if clips[0].clean else ("OVRL",)
    rows = [
        [system.name, *(cell(mean_scores(system, group), measures) for group in groups)]
        for system in systems
    ]
    tables.show(f"`{folder.name}` by noise, {' / '.join(measures)}:", ["", *noises], rows)


def _show_clean(systems: Sequence[System], folder: Path, clips: list[Clip]) -> None:
    references = corpus.clean_only(clips)[::_CLEAN_EVERY]
    if not references or soundfile.info(references[0].noisy).samplerate < metrics.WIDE_BAND_HZ:
        return
    measures = measures_for(references)
    rows = []
    for system in systems:
        if not isinstance(system, Unprocessed):
            scores = mean_scores(system, references)
            rows.append([system.name, *(cell(scores, [name]) for name in measures)])
    caption = f"Clean speech in, {len(references)} files of `{folder.name}`:"
    tables.show(caption, ["", *measures], rows)


def _show_rates(systems: Sequence[System], folder: Path) -> None:
    """Compares a corpus with its sibling NAME-48k, on all the utterances that they share."""
    sibling = folder.with_name(f"{folder.name}-48k")
    if not sibling.is_dir():
        return
    by_name = {clip.noisy.stem: clip for clip in corpus.load(folder)}
    full_band = [clip for clip in corpus.load(sibling) if clip.noisy.stem in by_name]
    if not full_band:
        raise BenchError(f"{sibling} shares no utterance with {folder}")
    wide_band = [by_name[clip.noisy.stem] for clip in full_band]
    rows = []
    for system in systems:
        low, high = (mean_scores(system, clips)["PESQ"] for clips in (wide_band, full_band))
        rows.append([system.name, f"{low:.3f}", f"{high:.3f}", f"{high - low:+.3f}"])
    caption = f"PESQ of the same {len(full_band)} utterances at two rates:"
    tables.show(caption, ["", f"`{folder.name}`", f"`{sibling.name}`", "Difference"], rows)


def _load(folder: Path, noise: str | None, start: int, every: int) -> list[Clip]:
    clips = corpus.load(folder)
    chosen = [clip for clip in clips if noise in (None, clip.noise)]
    if not chosen:
        noises = ", ".join(sorted({clip.noise for clip in clips}))
        raise BenchError(f"{folder} has no noise named {noise}, only {noises}")
    if start > len(chosen):
        raise BenchError(f"--start is {start}, but {folder} has only {len(chosen)} such files")
    return chosen[start - 1 :: every]


def main() -> None:
    parser = options.new_parser("quality", __doc__)
    default = [options.DATA / name for name in options.CORPORA]
    parser.add_argument("corpora", nargs="*", type=Path, default=default, metavar="CORPUS")
    options.add_systems(parser)
    options.add_list(parser, "--tables", _TABLES, ["scores"])
    options.add_every(parser)
    parser.add_argument(
        "--start", type=options.count, default=1, metavar="N", help="begin at the Nth file"
    )
    parser.add_argument("--noise", help="use only the files with this noise")
    arguments = parser.parse_args()

    corpora = {
        folder.resolve(): _load(folder, arguments.noise, arguments.start, arguments.every)
        for folder in arguments.corpora
    }
    systems = options.chosen_systems(arguments)
    if "scores" in arguments.tables:
        _show_scores(systems, corpora)
    for folder, clips in corpora.items():
        if "noises" in arguments.tables:
            _show_noises(systems, folder, clips)
        if "clean" in arguments.tables:
            _show_clean(systems, folder, clips)
        if "rates" in arguments.tables:
            _show_rates(systems, folder)
    if "low-latency" in arguments.tables:
        _show_changes(arguments, _LOW_LATENCY, corpora)
    if "ablation" in arguments.tables:
        _show_changes(arguments, _ABLATIONS, corpora)
    if "canceller" in arguments.tables:
        _show_changes(arguments, _NO_CANCELLER, corpora)


if __name__ == "__main__":
    run_command(main)
