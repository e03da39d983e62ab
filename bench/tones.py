"""How far steady tones fall under words, and what that does to PESQ; prints Markdown tables."""

import argparse
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np

from bench import audio, corpus, metrics, options, tables
from bench.audio import Signal
from bench.errors import BenchError, run_command
from bench.systems import System
from train.corpus import store

_RATE_HZ = 48000
_PAUSE_FRAMES = 3 * _RATE_HZ
_TALK_FRAMES = 9 * _RATE_HZ
_FRAMES = _PAUSE_FRAMES + _TALK_FRAMES
_SPEECH_DB = -26
_TONE_DB = _SPEECH_DB - 15
_FLOOR_DB = _SPEECH_DB - 45
_OFFSET = 0.01
_OFFSET_NOISE_DB = _SPEECH_DB - 25
_WORD_FRAMES = _RATE_HZ // 50
_WORD_BELOW_PEAK_DB = 25
_PASSAGE_COUNT = 3
_RECORDED_KINDS = ("hum", "fan")
# Of a recording, at least a second must be left for words after the pause.
_LEAST_RECORDED_FRAMES = _PAUSE_FRAMES + _RATE_HZ


def _white_noise(length: int, level_db: float) -> Signal:
    return audio.at_level(np.random.default_rng(0).standard_normal(length), level_db)


def family(frequency_hz: float, count: int, sway_hz: float = 0, sway_s: float = 10) -> Signal:
    """Harmonics that fall by 3 dB an octave, whose fundamental sways to either side."""
    sway = sway_hz * np.sin(2 * np.pi * np.arange(_FRAMES) / (sway_s * _RATE_HZ))
    radians = 2 * np.pi * np.cumsum(frequency_hz + sway) / _RATE_HZ
    phases = np.random.default_rng(count).uniform(0, 2 * np.pi, count)
    signal = np.zeros(_FRAMES)
    for number, phase in enumerate(phases, 1):
        signal += np.sin(number * radians + phase) / np.sqrt(number)
    return signal


def _synthetic() -> Iterator[tuple[str, Signal]]:
    yield "50 Hz, 60 harmonics, drifting by 0.2 Hz", family(50, 60, 0.2, 20)
    yield "60 Hz, 60 harmonics, drifting by 0.2 Hz", family(60, 60, 0.2, 20)
    yield "100 Hz, 4 harmonics", family(100, 4)
    yield "Whine at 3.1 kHz", family(3100, 1)
    yield "Blade tone at 310 Hz, swaying by 0.1 %", family(310, 3, 0.31, 5)
    unrelated = [family(frequency_hz, 1) for frequency_hz in (43, 437, 2730, 15700)]
    yield "Four unrelated tones", np.sum(unrelated, axis=0)


def _recorded(folder: Path, kind: str) -> Iterator[Signal]:
    """The middle of each recording, since a machine may start and stop at its ends."""
    try:
        clips = [*store.load(folder, "validation").noise, *store.load(folder, "train").noise]
    except store.CorpusError as error:
        raise BenchError(str(error)) from error
    for clip in (clip for clip in clips if clip.kind == kind):
        whole = audio.resample(clip.pcm.astype(np.float64), clip.rate_hz, _RATE_HZ)
        noise = whole[max(0, len(whole) - _FRAMES) // 2 :][:_FRAMES]
        if len(noise) >= _LEAST_RECORDED_FRAMES:
            yield noise - noise.mean()


def _passages(folder: Path) -> list[Signal]:
    """Clean files end to end, cut into passages that each follow a pause."""
    paths = [clip.clean for clip in corpus.load(folder) if clip.clean]
    voices = [audio.at_level(audio.read_at(path, _RATE_HZ), _SPEECH_DB) for path in paths]
    joined = np.concatenate([np.zeros(0), *voices])
    count = min(_PASSAGE_COUNT, len(joined) // _TALK_FRAMES)
    if count == 0:
        raise BenchError(f"{folder} holds too little clean speech")
    talks = joined[: count * _TALK_FRAMES].reshape(count, _TALK_FRAMES)
    return [np.pad(talk, (_PAUSE_FRAMES, 0)) for talk in talks]


def _clean(system: System, signal: Signal) -> Signal:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "noisy.wav")
        audio.write(path, signal, _RATE_HZ)
        return system.clean(path)


def _power_in_words(signal: Signal, speech: Signal) -> float:
    def powers(samples: Signal) -> Signal:
        whole = samples[: len(samples) // _WORD_FRAMES * _WORD_FRAMES]
        return np.asarray(np.square(whole).reshape(-1, _WORD_FRAMES).mean(axis=1))

    spoken = powers(speech)
    return float(powers(signal)[spoken > spoken.max() / 10 ** (_WORD_BELOW_PEAK_DB / 10)].mean())


def _talk_pesq(speech: Signal, output: Signal) -> float:
    return metrics.pesq(speech[_PAUSE_FRAMES:], output[_PAUSE_FRAMES:], _RATE_HZ)


def _tone_cell(system: System, passages: Sequence[Signal], tones: Sequence[Signal]) -> str:
    """What passes of a tone is half the difference that flipping its sign makes."""
    falls_db, scores = [], []
    for passage, tone in product(passages, (audio.at_level(tone, _TONE_DB) for tone in tones)):
        speech = passage[: len(tone)]
        rest = speech + _white_noise(len(tone), _FLOOR_DB)
        output = _clean(system, rest + tone)
        passed = (output - _clean(system, rest - tone)) / 2
        ratio = _power_in_words(tone, speech) / _power_in_words(passed, speech)
        falls_db.append(10 * np.log10(ratio))
        scores.append(_talk_pesq(speech, output))
    return f"{statistics.fmean(falls_db):.1f} / {statistics.fmean(scores):.2f}"


def _noise_cell(system: System, passages: Sequence[Signal], level_db: float, offset: float) -> str:
    """The mean PESQ of talk that starts at once."""
    talks = [passage[_PAUSE_FRAMES:] for passage in passages]
    noise = _white_noise(_TALK_FRAMES, level_db) + offset
    scores = [metrics.pesq(talk, _clean(system, talk + noise), _RATE_HZ) for talk in talks]
    return f"{statistics.fmean(scores):.2f}"


def _show_recorded(arguments: argparse.Namespace, passages: Sequence[Signal]) -> None:
    variants = {"": "", ", no canceller": "without_tones"}
    rows = []
    for kind in _RECORDED_KINDS:
        noises = list(_recorded(arguments.corpus, kind))
        for suffix, variant in variants.items() if noises else ():
            systems = options.kalm_systems(arguments, variant)
            cells = (_tone_cell(each, passages, noises) for each in systems)
            rows.append([f"{kind.capitalize()} ({len(noises)} recordings){suffix}", *cells])
    header = ["", *(system.name for system in options.kalm_systems(arguments))]
    tables.show("The same of recordings, with their broadband noise:", header, rows)


def main() -> None:
    parser = options.new_parser("tones", __doc__)
    options.add_data(parser)
    options.add_systems(parser, tuple(options.ESTIMATORS))
    parser.add_argument("--corpus", type=Path, help="add the hum and fans of a training corpus")
    arguments = parser.parse_args()
    systems = options.chosen_systems(arguments)
    passages = _passages(arguments.data / "voicebank-demand-48k")
    header = ["", *(system.name for system in systems)]

    tables.show(
        f"Fall under words in dB / PESQ, of a tone {_SPEECH_DB - _TONE_DB} dB under the speech:",
        header,
        [
            [name, *(_tone_cell(each, passages, [tone]) for each in systems)]
            for name, tone in _synthetic()
        ],
    )
    if arguments.corpus:
        _show_recorded(arguments, passages)
    noises = (
        ("The faint floor alone", _FLOOR_DB, 0.0),
        ("Light noise", _OFFSET_NOISE_DB, 0.0),
        (f"Light noise and an offset of {_OFFSET}", _OFFSET_NOISE_DB, _OFFSET),
    )
    tables.show(
        "PESQ without a tone:",
        header,
        [
            [name, *(_noise_cell(each, passages, level_db, offset) for each in systems)]
            for name, level_db, offset in noises
        ],
    )


if __name__ == "__main__":
    run_command(main)
