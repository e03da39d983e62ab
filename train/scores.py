"""Scores a run's weights on the validation split, and plots its learning curve.

It needs bench/requirements-peers.txt. Results are kept in FOLDER/scores.
"""

import argparse
import hashlib
import json
import re
import statistics
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np
import pesq
import torch
from speechmos import dnsmos

from train import options
from train.mixing.example import Example
from train.mixing.mixer import Mixer
from train.model.bank import FRAME, RATE_HZ, Bank
from train.model.cells import Lag
from train.model.frames import Mode, analyse
from train.model.loss import gains_of
from train.model.native import Library, NativeRecurrences
from train.model.network import Model
from train.model.weights import WeightsError, load_weights
from train.validation import Validation

# What DNSMOS takes in at once, and a little more.
EXAMPLE_S = 9.2
EXAMPLE_RMS = 0.05
LAG_NAMES = {Lag.NONE: "Learned", Lag.LOOK_AHEAD: "Look-ahead"}
Row = dict[str, float]


def _examples(mixer: Mixer, wanted: int) -> list[Example]:
    """Half of them are full-band, if the first thousand have so many."""
    drawn = ((seed, mixer.plain_example(seed, EXAMPLE_S)) for seed in count())
    chosen: list[Example] = []
    for seed, example in drawn:
        if (example.rate_hz > RATE_HZ) == len(chosen) % 2 or seed > 1000:
            chosen.append(replace(example, noise_type=0))
        if len(chosen) == wanted:
            break
    return chosen


def _measure(library: Library, model: Model, example: Example, lag: Lag) -> Row:
    frames = analyse(library, example, Mode(lag))
    with torch.no_grad():
        gains = gains_of(model(*frames.inputs, lag).removal)
    output = Bank(low_latency=False)(gains, frames.noisy, frames.cell_counts)
    target, cleaned = (EXAMPLE_RMS * each[0, :-FRAME].numpy() for each in (frames.target, output))
    opinion = dnsmos.run(np.clip(cleaned, -1, 1), RATE_HZ)
    return {
        "PESQ": pesq.pesq(RATE_HZ, target, cleaned, "wb"),
        "DNSMOS": float(opinion["ovrl_mos"]),
    }


def _plot(rows: list[Row], path: Path) -> None:
    from matplotlib import pyplot

    figure, panels = pyplot.subplots(1, 3, figsize=(10, 3), layout="constrained")
    hours = [row["core_hours"] for row in rows]
    panels[0].plot(hours, [row["loss"] for row in rows], "ko-")
    for panel, measure in zip(panels[1:], ("PESQ", "DNSMOS"), strict=True):
        for name, style in zip(LAG_NAMES.values(), ("o-", "s--"), strict=True):
            panel.plot(hours, [row[f"{name} {measure}"] for row in rows], style, label=name)
    for panel, title in zip(panels, ("Validation loss", "PESQ", "DNSMOS overall"), strict=True):
        panel.set(title=title, xlabel="Core-hours")
        panel.grid(alpha=0.3)
    panels[1].legend()
    figure.savefig(path, dpi=90)


def _scores(library: Library, model: Model, examples: list[Example]) -> Row:
    row: Row = {}
    for lag, name in LAG_NAMES.items():
        results = [_measure(library, model, example, lag) for example in examples]
        for measure in results[0]:
            row[f"{name} {measure}"] = round(statistics.fmean(r[measure] for r in results), 3)
    return row


def _files_by_hours(given: argparse.Namespace) -> dict[float, Path]:
    files: dict[float, Path] = dict(given.earlier)
    first_hours = max(files, default=0)
    log = map(json.loads, (given.folder / "log.jsonl").read_text().splitlines())
    hours_at = {row["step"]: round(first_hours + row["core_hours"], 2) for row in log}
    for step in given.steps:
        if step not in hours_at:
            raise WeightsError(f"{given.folder} has no weights of step {step}")
        files[hours_at[step]] = given.folder / f"step-{step}.bin"
    return dict(sorted(files.items()))


def _record_of(weights: Path, given: argparse.Namespace) -> Path:
    digest = hashlib.sha256(weights.read_bytes()).hexdigest()[:16]
    return Path(given.folder, "scores", f"{digest}-{given.examples}.json")


def _score(given: argparse.Namespace) -> None:
    files = _files_by_hours(given)
    if due := [file for file in files.values() if not _record_of(file, given).exists()]:
        library, mixer = options.library_for(given), options.mixer_for(given, "validation")
        examples = _examples(mixer, given.examples)
        # A gap between these two asks for more data, and no gap for a larger network.
        materials = {
            "loss": Validation(library, mixer),
            "training loss": Validation(library, options.mixer_for(given, "train")),
        }
        model = Model(given.shape, NativeRecurrences(library))
        (given.folder / "scores").mkdir(exist_ok=True)
        for file in due:
            load_weights(model, file)
            row = {name: round(each.losses(model)["loss"], 3) for name, each in materials.items()}
            _record_of(file, given).write_text(json.dumps(row | _scores(library, model, examples)))
    rows = [
        {"core_hours": hours, **json.loads(_record_of(file, given).read_text())}
        for hours, file in files.items()
    ]
    print(*map(json.dumps, rows), sep="\n")
    if given.plot:
        _plot(rows, given.plot)


def _earlier(text: str) -> tuple[float, Path]:
    if not (found := re.fullmatch(r"(\d+(?:\.\d+)?):(.+)", text)):
        raise argparse.ArgumentTypeError(f"'{text}' is not HOURS:FILE, such as 8.5:start.bin")
    return float(found[1]), Path(found[2])


def main() -> None:
    parser = options.new_parser("train.scores", __doc__)
    parser.add_argument("steps", type=options.positive, nargs="+", metavar="STEP")
    parser.add_argument(
        "--earlier",
        type=_earlier,
        action="append",
        default=[],
        metavar="HOURS:FILE",
        help="weights that the run descends from, after so many core-hours",
    )
    parser.add_argument("--examples", type=options.positive, default=40, help="of 9 s (40)")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="draw the learning curve")
    options.run_command(_score, parser.parse_args())


if __name__ == "__main__":
    main()
