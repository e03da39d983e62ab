"""What becomes of unusual voices: a row for each subfolder of clean recordings."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bench import audio, corpus, metrics, mixing, options, tables
from bench.corpus import Clip
from bench.errors import BenchError, run_command
from bench.metrics import WIDE_BAND_HZ
from bench.scoring import cell, difference, mean_scores
from bench.systems import System, Unprocessed

_SNR_DB = 10
_PASSAGE_FRAMES = 10 * WIDE_BAND_HZ
_MOST_PASSAGES = 4
_HEADER = (
    "",
    "Clean: level change in dB, median / worst file",
    "Clean: median SI-SDR",
    f"Pink noise at {_SNR_DB} dB: gain in PESQ / STOI",
)


def _noisy_passages(paths: Sequence[Path], stem: Path) -> list[Clip]:
    """The files at one level, end to end, cut into passages of which a few are taken."""
    voices = [audio.read_at(path, WIDE_BAND_HZ) for path in paths]
    joined = np.concatenate([0.05 * voice / np.std(voice) for voice in voices])
    passages = np.array_split(joined, max(1, len(joined) // _PASSAGE_FRAMES))
    chosen = passages[:: max(1, len(passages) // _MOST_PASSAGES)][:_MOST_PASSAGES]
    return [
        mixing.mix(
            speech, mixing.pink_noise(len(speech), WIDE_BAND_HZ), _SNR_DB, Path(f"{stem}-{index}")
        )
        for index, speech in enumerate(chosen)
    ]


def _clean_cells(system: System, paths: Sequence[Path]) -> list[str]:
    changes_db, ratios_db = [], []
    for path in paths:
        voice, output = audio.read(path)[0], system.clean(path)
        changes_db.append(20 * np.log10(np.std(output) / np.std(voice)))
        ratios_db.append(metrics.si_sdr_db(voice, output))
    return [f"{np.median(changes_db):+.1f} / {min(changes_db):+.1f}", f"{np.median(ratios_db):.1f}"]


def main() -> None:
    parser = options.new_parser("voices", __doc__)
    parser.add_argument("folder", type=Path)
    options.add_systems(parser, ("rnnoise", *options.ESTIMATORS))
    arguments = parser.parse_args()

    kinds = {
        kind.name: paths
        for kind in sorted(arguments.folder.glob("*"))
        if (paths := corpus.audio_files(kind, "**/*"))
    }
    if not kinds:
        raise BenchError(f"{arguments.folder} has no subfolder with recordings")
    systems = options.chosen_systems(arguments)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for kind, paths in kinds.items():
            if silent := [path for path in paths if not np.std(audio.read(path)[0]) > 0]:
                raise BenchError(f"{silent[0]} is silent")
            clips = _noisy_passages(paths, Path(scratch, kind))
            before = mean_scores(Unprocessed(), clips)
            for system in systems:
                gains = cell(difference(mean_scores(system, clips), before), ("PESQ", "STOI"), "+")
                label = f"{kind} ({len(paths)}): {system.name}"
                rows.append([label, *_clean_cells(system, paths), gains])
    tables.show("The number of files is in brackets:", _HEADER, rows)


if __name__ == "__main__":
    run_command(main)
