"""What is timed, on which signal, and how."""

import argparse
import dataclasses
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench import audio, corpus, options
from bench.engine import Engine, Recipe, Samples, load_module, play

RATE_HZ = 48000
BLOCK_FRAMES = 256
_SPACING_FRAMES = 10
_ROUNDS = 15
_TRIAL_BUDGET_SECONDS = 2.5
_CALLBACK_PASSES = 3

# Engines that play one after another, as a host's tracks do, and their input.
Trial = tuple[Sequence[Engine], Samples]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--speech",
        type=Path,
        default=options.DATA / "voicebank-demand-48k",
        metavar="CORPUS",
        help="the corpus whose noisy files are played",
    )
    parser.add_argument(
        "--seconds", type=options.count, default=6, help="length of the signal in each round"
    )


def speech(arguments: argparse.Namespace, rate_hz: int = RATE_HZ) -> Samples:
    """The corpus's noisy files end to end, repeated or cut to length."""
    length = arguments.seconds * rate_hz
    signal = np.empty(0)
    for clip in corpus.load(arguments.speech):
        if len(signal) < length:
            signal = np.append(signal, audio.read_at(clip.noisy, rate_hz))
    return np.resize(signal, length).astype(np.float32)


def plugin_recipe(name: str, build: Path, channel_count: int = 1) -> Recipe:
    """Kalm's built LV2 plugin with a named estimator."""
    return dataclasses.replace(
        options.kalm_recipe(name, build),
        kind="lv2",
        library=f"{build.resolve()}/lib/lv2/kalm.lv2/",
        argument="urn:kalm:mono" if channel_count == 1 else "urn:kalm:stereo",
        channel_count=channel_count,
    )


def trial(
    recipe: Recipe,
    mono: Samples,
    rate_hz: int = RATE_HZ,
    instance_count: int = 1,
    two_sounds: bool = False,
) -> Trial:
    """A second channel gets the same signal a little later; with `two_sounds`, much later."""
    delay = len(mono) // 2 if two_sounds else _SPACING_FRAMES
    channels = [mono, np.roll(mono, delay)][: recipe.channel_count]
    return [Engine(recipe, rate_hz) for _ in range(instance_count)], np.stack(channels)


def loads(trials: Sequence[Trial], seconds: float) -> list[float]:
    """CPU seconds for each second of audio and each instance: the least of several rounds.

    The trials take turns, so that a change in the machine's speed meets them all. A slow one
    drops out when it has used its budget.
    """
    times: list[list[float]] = [[] for _ in trials]
    for _ in range(_ROUNDS):
        for own, each in zip(times, trials, strict=True):
            if sum(own) < _TRIAL_BUDGET_SECONDS:
                own.append(play(*each, BLOCK_FRAMES))
    return [min(own) / seconds / len(each[0]) for own, each in zip(times, trials, strict=True)]


def callback_seconds(timed: Trial, block_frames: int) -> NDArray[np.float64]:
    """The time of every callback in a few passes over the signal, one row a pass."""
    engines, samples = timed
    passes = np.zeros((_CALLBACK_PASSES, samples.shape[-1] // block_frames))
    for times in passes:
        play(engines, samples, block_frames, times)
    return np.maximum(passes - engines[0].module.timing_clock_seconds(), 0.0)


def instance_bytes(recipe: Recipe, rate_hz: int) -> int:
    """The heap that one more instance takes; 0 where the C library does not tell."""
    heap_bytes = load_module(recipe.build).timing_heap_bytes
    engines = [Engine(recipe, rate_hz)]
    before = heap_bytes()
    engines += [Engine(recipe, rate_hz) for _ in range(4)]
    return max(0, heap_bytes() - before) // (len(engines) - 1)
