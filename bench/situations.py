"""What Kalm does in a quiet room, before the first word, in a gust, and to a scream."""

import argparse
import statistics
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from bench import audio, corpus, mixing, options, real, tables
from bench.audio import Signal
from bench.errors import run_command
from bench.scoring import mean_scores
from bench.systems import System

RATE_HZ = 48000
SPEECH_DBFS = -27
PAUSE_S = 1.2
# A pause counts from so long after a word, and the gusts and screams begin then.
SETTLING_S = 0.4
ROOM_TONES_DB = (-20, -27, -33, -39, -45)
OPENING_S, OPENING_FALL_DB = 0.9, 20
GUST_S, GUST_DB = 0.2, 10
SCREAM_DBFS, SCREAM_LOSS_DB = -20, 6
FLOOR_DBFS = -65


def _frames(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def _read(folder: Path) -> list[Signal]:
    return [audio.read_at(clip.noisy, RATE_HZ) for clip in corpus.load(folder)]


def _sentences(data: Path) -> list[Signal]:
    """Cut to where they come within 30 dB of their peak."""
    sentences = []
    for recording in _read(data / "voicebank-demand-48k" / "clean"):
        loud = np.flatnonzero(np.abs(recording) > 0.03 * np.abs(recording).max())
        sentences.append(audio.at_level(recording[loud[0] : loud[-1]], SPEECH_DBFS))
    return sentences


def falls_db(system: System, signal: Signal, spans: Sequence[slice]) -> list[float]:
    """The input's power over the output's, in each span."""
    with tempfile.TemporaryDirectory() as folder:
        audio.write(Path(folder, "in.wav"), signal, RATE_HZ)
        output = system.clean(Path(folder, "in.wav"))
    return [float(20 * np.log10(np.std(signal[at]) / (np.std(output[at]) + 1e-12))) for at in spans]


def _with_floor(signal: Signal, level_dbfs: float) -> Signal:
    return signal + audio.at_level(mixing.pink_noise(len(signal), RATE_HZ), level_dbfs)


def with_pauses(sentences: Sequence[Signal]) -> tuple[Signal, list[slice]]:
    """The sentences in a row, and the part that counts of the pause after each."""
    parts = [np.pad(sentence, (0, _frames(PAUSE_S))) for sentence in sentences]
    lead = _frames(PAUSE_S)
    speech = np.pad(np.concatenate(parts), (lead, 0))
    ends = lead + np.cumsum([len(part) for part in parts])
    # The next word's own lead-in is no pause.
    pauses = [slice(end - _frames(PAUSE_S - SETTLING_S), end - _frames(0.05)) for end in ends]
    return speech, pauses


def _quiet_room(system: System, data: Path) -> str:
    speech, pauses = with_pauses(_sentences(data))
    falls = [
        falls_db(system, _with_floor(speech, SPEECH_DBFS + db), pauses) for db in ROOM_TONES_DB
    ]
    return f"{np.min(falls):.1f} / {np.median(falls):.1f}"


def _openings(system: System, data: Path) -> str:
    signals = (audio.read(clip.noisy)[0] for clip in real.everyday(data))
    opening = slice(_frames(OPENING_S))
    falls = [falls_db(system, signal[: 2 * opening.stop], [opening])[0] for signal in signals]
    return f"{sum(fall < OPENING_FALL_DB for fall in falls)} of {len(falls)}"


def _after_a_sentence(
    system: System, data: Path, sounds: Sequence[Signal], measured_frames: int | None = None
) -> list[float]:
    falls, sentences = [], _sentences(data)
    for index, sound in enumerate(sounds):
        lead = np.pad(sentences[index % len(sentences)], (_frames(0.5), _frames(SETTLING_S)))
        span = slice(len(lead), len(lead) + (measured_frames or len(sound)))
        falls += falls_db(system, _with_floor(np.append(lead, sound), FLOOR_DBFS), [span])
    return falls


def _gusts(system: System, data: Path) -> str:
    gusts = [audio.at_level(gust, SPEECH_DBFS + GUST_DB) for gust in _read(data / "gusts")]
    falls = _after_a_sentence(system, data, gusts, _frames(GUST_S))
    return f"{min(falls):.1f} / {statistics.median(falls):.1f}"


def _screams(system: System, data: Path) -> str:
    screams = [audio.at_level(scream, SCREAM_DBFS) for scream in _read(data / "screams")]
    falls = _after_a_sentence(system, data, screams)
    return f"{sum(fall > SCREAM_LOSS_DB for fall in falls)} of {len(falls)}"


def _clean_speech(system: System, data: Path) -> str:
    return f"{mean_scores(system, corpus.clean_only(real.everyday(data))[::2])['PESQ']:.2f}"


COLUMNS: dict[str, tuple[str, Callable[[System, Path], str]]] = {
    "quiet-room": ("Quiet room: fall in a pause, least / median dB", _quiet_room),
    "openings": (f"Openings that fall by under {OPENING_FALL_DB} dB", _openings),
    "gusts": ("Gusts: fall, least / median dB", _gusts),
    "screams": (f"Screams that lose over {SCREAM_LOSS_DB} dB", _screams),
    "clean": ("Clean speech: PESQ", _clean_speech),
}


def _row(system: System, arguments: argparse.Namespace) -> list[str]:
    return [system.name, *(COLUMNS[name][1](system, arguments.data) for name in arguments.columns)]


def main() -> None:
    parser = options.new_parser("situations", __doc__)
    options.add_data(parser)
    options.add_list(parser, "--columns", list(COLUMNS))
    options.add_systems(parser, ("rnnoise", "learned", "look-ahead"))
    arguments = parser.parse_args()
    rows = [_row(system, arguments) for system in options.chosen_systems(arguments)]
    tables.show("Results:", ["", *(COLUMNS[name][0] for name in arguments.columns)], rows)


if __name__ == "__main__":
    run_command(main)
