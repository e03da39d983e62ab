"""Plays two talkers into each other's microphones through measured rooms, with `bleed` on."""

import functools
import itertools
import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.signal import fftconvolve

from bench import audio, corpus, metrics, options, tables
from bench.audio import Signal
from bench.engine import Engine, Recipe
from bench.errors import BenchError, run_command

RATE_HZ = 48000
SENTENCE_COUNT = 4  # of each talker
_VOICE_DB = -26.0
_HISS_DB = -75.0
_PAUSE_S = 0.4
_RECOVERY_S = 3.0
_MEASURES = {
    "fall": "Fall of the other voice",
    "own": "Change of the own voice",
    "both": "SI-SDR gained while both talk",
    "moved": "Fall 3 s after a move",
}

Cleaner = Callable[[Signal], Signal]  # one row a microphone, and no delay


@dataclass(frozen=True)
class Setup:
    sentences: Sequence[Sequence[Signal]]  # of each talker
    responses: Sequence[Signal]  # from each talker to the other's microphone; a move swaps them
    bleed_db: float
    gain_db: float = 0.0  # of the second microphone
    offset_s: float = 0.0  # by which it is late
    rate_hz: int = RATE_HZ


@dataclass(frozen=True)
class Turn:
    kind: str  # first, later, both, moved or recovered
    talker: int
    span: slice


def _level_db(signal: Signal) -> float:
    return 10 * math.log10(np.mean(signal**2) + 1e-20)


def _conversation(setup: Setup) -> tuple[Signal, list[Turn], int]:
    """The dry voices, their turns, and the frame at which both talkers move."""
    pause = round(_PAUSE_S * setup.rate_hz)
    supplies = [itertools.cycle(sentences) for sentences in setup.sentences]
    placed: list[tuple[int, int, Signal]] = []
    turns: list[Turn] = []

    def say(kind: str, talker: int, start: int) -> int:
        sentence = audio.at_level(next(supplies[talker]), _VOICE_DB)
        placed.append((talker, start, sentence))
        turns.append(Turn(kind, talker, slice(start, start + len(sentence))))
        return start + len(sentence) + pause

    end = pause
    for kind, talker in itertools.product(("first", "later", "later"), (0, 1)):
        end = say(kind, talker, end)
    end = move = max(say("both", 0, end), say("both", 1, end))
    for talker in (0, 1):
        spoken = 0
        recovery = round(_RECOVERY_S * setup.rate_hz)
        while spoken < recovery + setup.rate_hz:
            end = say("moved", talker, end)
            span = turns[-1].span
            start = span.start + max(0, recovery - spoken)
            if span.stop - start > setup.rate_hz / 2:
                turns.append(Turn("recovered", talker, slice(start, span.stop)))
            spoken += span.stop - span.start
    voices = np.zeros((2, end))
    for talker, start, sentence in placed:
        voices[talker, start : start + len(sentence)] = sentence
    return voices, turns, move


def measure(setup: Setup, clean: Cleaner) -> dict[str, float]:
    """Each measure in dB, at its worst over the turns."""
    voices, turns, move = _conversation(setup)
    microphones = voices + 10 ** (_HISS_DB / 20) * np.random.default_rng(1).normal(
        size=voices.shape
    )
    for talker, has_moved in itertools.product((0, 1), (False, True)):
        voice = voices[talker] * ((np.arange(voices.shape[1]) >= move) == has_moved)
        heard = fftconvolve(voice, setup.responses[talker ^ has_moved])[: len(voice)]
        microphones[1 - talker] += audio.at_level(heard, _level_db(voice) + setup.bleed_db)
    for pair in (voices, microphones):
        pair[1] = np.roll(pair[1], round(setup.offset_s * setup.rate_hz)) * 10 ** (
            setup.gain_db / 20
        )
    output = clean(microphones)

    def drops(kinds: Sequence[str], is_own: bool) -> list[float]:
        rows = [(turn.talker ^ (not is_own), turn.span) for turn in turns if turn.kind in kinds]
        return [_level_db(microphones[row]) - _level_db(output[row]) for row in rows]

    spans = [turn.span for turn in turns if turn.kind == "both"]
    both = slice(spans[0].start, min(span.stop for span in spans))
    return {
        "fall": min(drops(["later"], False)),
        "own": max(map(abs, drops(["first", "later", "moved"], True))),
        "both": min(
            metrics.si_sdr_db(voices[i, both], output[i, both])
            - metrics.si_sdr_db(voices[i, both], microphones[i, both])
            for i in (0, 1)
        ),
        "moved": min(drops(["recovered"], False)),
    }


def cell(results: Sequence[dict[str, float]], key: str) -> str:
    """One measure's median and worst over some rooms."""
    figures = [each[key] for each in results]
    return f"{statistics.median(figures):.1f} / {(max if key == 'own' else min)(figures):.1f}"


def cleaner(recipe: Recipe) -> Cleaner:
    def clean(microphones: Signal) -> Signal:
        engine = Engine(replace(recipe, channel_count=2), RATE_HZ)
        samples = np.pad(microphones, ((0, 0), (0, engine.latency_frames))).astype(np.float32)
        output = np.empty_like(samples)
        if not engine.process(samples, output):
            raise BenchError(f"{recipe.name} failed while it ran")
        return output[:, engine.latency_frames :].astype(np.float64)

    return clean


def _sentences(path: Path) -> list[Signal]:
    """A recording's two sentences, cut at its longest pause."""
    signal = audio.read_at(path, RATE_HZ)
    loud = np.flatnonzero(np.abs(signal) > 0.02 * np.abs(signal).max())
    gap = int(np.argmax(np.diff(loud)))
    return [signal[loud[0] : loud[gap]], signal[loud[gap + 1] : loud[-1]]]


@functools.cache
def setups(data: Path) -> list[Setup]:
    """One for each room, with its own pair of actors, at -10, -15 and -20 dB in turn."""
    paths = corpus.audio_files(data / "rooms-48k" / "responses")
    if not paths:
        raise BenchError(f"{data} lacks rooms-48k/responses")
    # The files start with silence. What is kept of it is a metre of air.
    rooms = [audio.read_at(path, RATE_HZ) for path in paths]
    rooms = [room[max(0, np.argmax(np.abs(room)) - RATE_HZ // 340) :] for room in rooms]

    def actor(number: int) -> list[Signal]:
        takes = corpus.audio_files(data / "everyday-48k" / "clean", f"*-actor{number:02}-*")
        return [sentence for path in takes[: SENTENCE_COUNT // 2] for sentence in _sentences(path)]

    return [
        Setup((actor(i + 1), actor(i + 2)), (room, rooms[i - 3]), -10.0 - 5.0 * (i % 3))
        for i, room in enumerate(rooms)
    ]


def main() -> None:
    parser = options.new_parser("bleed", __doc__)
    options.add_data(parser)
    options.add_every(parser)
    arguments = parser.parse_args()
    usual = setups(arguments.data)[:: arguments.every]
    cases = {
        "Default controls": (usual, ()),
        "`reduction=0`": (usual, (("reduction", 0.0),)),
        "`low_latency`": (usual, (("low_latency", 1.0),)),
        "Gains 20 dB apart": ([replace(setup, gain_db=-20.0) for setup in usual], ()),
        "Channels 20 ms apart": ([replace(setup, offset_s=0.02) for setup in usual], ()),
    }
    rows = []
    for name, (chosen, settings) in cases.items():
        recipe = options.kalm_recipe("kalm", arguments.build, "", (("bleed", 1.0), *settings))
        results = [measure(setup, cleaner(recipe)) for setup in chosen]
        rows.append([name, *(cell(results, key) for key in _MEASURES)])
    header = ["", *_MEASURES.values()]
    tables.show(f"Bleed in dB, median / worst of {len(usual)} rooms:", header, rows)


if __name__ == "__main__":
    run_command(main)
