"""Times Kalm and its peers in one run, and prints Markdown tables."""

import argparse
import dataclasses
from collections.abc import Callable

import numpy as np

from bench import engine, options, peers, tables, timing, tones
from bench.engine import Engine, Recipe, Samples
from bench.errors import BenchError, run_command
from bench.timing import RATE_HZ, Trial

_CALLBACK_FRAMES = (32, 64, 256)
_RATES_HZ = (48000, 96000, 192000)
_INSTANCE_COUNTS = (1, 4, 16, 64)
_DENORMAL_PEAK = 1e-39
_MAINS_BELOW_SPEECH_DB = 15
_BLEED_GAIN, _BLEED_FRAMES = 0.18, 150


def _contenders(arguments: argparse.Namespace) -> list[Recipe]:
    build = arguments.build
    return [
        Recipe("The floor", build, "floor"),
        *(timing.plugin_recipe(name, build) for name in options.ESTIMATORS),
        *peers.installed(arguments.peers, build),
        *(Recipe(f"`{uri}`", build, "lv2", argument=uri) for uri in arguments.lv2),
    ]


def _show_throughput(arguments: argparse.Namespace) -> None:
    recipes, speech = _contenders(arguments), timing.speech(arguments)
    loads = timing.loads([timing.trial(recipe, speech) for recipe in recipes], arguments.seconds)
    yardsticks = [
        (recipe.name, load)
        for recipe, load in zip(recipes, loads, strict=True)
        if recipe.kind in ("speexdsp", "rnnoise")
    ]
    header = ["", "CPU ms a second", "× real time", "Time over the floor's"]
    header += [f"Speed over {name}" for name, _ in yardsticks]
    rows = [
        [recipe.name, f"{1000 * load:.2f}", f"{1 / load:.0f}", f"{load / loads[0]:.2f}"]
        + [f"{other / load:.2f}" for _, other in yardsticks]
        for recipe, load in zip(recipes, loads, strict=True)
    ]
    tables.show("Throughput, mono at 48 kHz:", header, rows)


def _show_callbacks(arguments: argparse.Namespace) -> None:
    speech = timing.speech(arguments)
    recipes = _contenders(arguments)
    for name in options.ESTIMATORS:
        stereo = timing.plugin_recipe(name, arguments.build, 2)
        recipes.append(dataclasses.replace(stereo, name=f"{stereo.name}, stereo"))
    rows = []
    for recipe in sorted(recipes, key=lambda recipe: not recipe.name.startswith("Kalm")):
        trial = timing.trial(recipe, speech)
        engine.play(*trial, timing.BLOCK_FRAMES)
        rows.append([recipe.name])
        shares = [100 * timing.callback_seconds(trial, n) * RATE_HZ / n for n in _CALLBACK_FRAMES]
        for passes in shares:
            rows[-1].append(" / ".join(f"{x:.2f}" for x in np.percentile(passes, [50, 99.9, 100])))
        # An interruption does not meet the same callback in every pass.
        rows[-1].append(f"{shares[0].min(axis=0).max():.2f}")
    caption = "Median / 99.9th-percentile / worst callback at 48 kHz, in per cent of the period:"
    header = [f"{frames} frames" for frames in _CALLBACK_FRAMES]
    tables.show(caption, ["", *header, f"Worst that repeats, {header[0]}"], rows)


def _show_relative(
    caption: str, seconds: float, make_trials: Callable[[str], dict[str, Trial]]
) -> None:
    """A row for each estimator, with each trial's time over that of the first."""
    rows = []
    for name in options.ESTIMATORS:
        trials = make_trials(name)
        loads = timing.loads(list(trials.values()), seconds)
        rows.append([name.capitalize(), *(f"{load / loads[0]:.2f}" for load in loads)])
    tables.show(caption, ["", *trials], rows)


def _show_variants(arguments: argparse.Namespace) -> None:
    build, speech = arguments.build, timing.speech(arguments)

    def make_trials(name: str) -> dict[str, Trial]:
        mono = timing.plugin_recipe(name, build)
        recipes = {
            "Mono": mono,
            "Stereo": timing.plugin_recipe(name, build, 2),
            "`low_latency`": dataclasses.replace(
                mono, settings=(*mono.settings, ("low_latency", 1))
            ),
        }
        for level in reversed(engine.kernel_levels(build)):
            library = options.kalm_recipe(name, build, level)
            recipes[f"Library, {level}"] = library
            recipes[f"Library, {level}, stereo"] = dataclasses.replace(library, channel_count=2)
        trials = {label: timing.trial(recipe, speech) for label, recipe in recipes.items()}
        return trials | {
            "Two microphones": timing.trial(recipes["Stereo"], speech, two_sounds=True)
        }

    _show_relative("Time over that of the mono plugin:", arguments.seconds, make_trials)


def _show_signals(arguments: argparse.Namespace) -> None:
    speech = timing.speech(arguments)
    signals = {
        "Speech": speech,
        "Silence": np.zeros_like(speech),
        "Denormals": (speech.astype(np.float64) * _DENORMAL_PEAK).astype(np.float32),
        "Fading tail": (speech * np.logspace(0, -46, len(speech))).astype(np.float32),
    }

    def make_trials(name: str) -> dict[str, Trial]:
        recipe = timing.plugin_recipe(name, arguments.build)
        return {label: timing.trial(recipe, signal) for label, signal in signals.items()}

    _show_relative("Time over that on speech:", arguments.seconds, make_trials)


def _show_canceller(arguments: argparse.Namespace) -> None:
    speech = timing.speech(arguments)
    mains = np.resize(tones.family(50, 60), len(speech))
    mains *= np.std(speech) / np.std(mains) * 10 ** (-_MAINS_BELOW_SPEECH_DB / 20)
    variants = ("", "without_tones")
    recipes = [options.kalm_recipe("statistical", arguments.build, each) for each in variants]
    yardsticks = peers.installed({"speexdsp"} & {*arguments.peers}, arguments.build)
    rows = []
    for label, signal in ("No tone", speech), ("50 Hz, 60 harmonics", speech + mains):
        trials = [timing.trial(each, signal.astype(np.float32)) for each in recipes + yardsticks]
        whole, *others = timing.loads(trials, arguments.seconds)
        rows.append([label, *(f"{(whole - others[0]) / load:.2f}" for load in others)])
    header = ["", "The rest of Statistical", *(recipe.name for recipe in yardsticks)]
    tables.show("The tone canceller's time, over that of:", header, rows)


def _two_talkers(speech: Samples) -> Samples:
    """Each says half, and is heard in the other's microphone."""
    is_first = np.arange(len(speech)) < len(speech) // 2
    voices = np.stack([speech * is_first, speech * ~is_first])
    return (voices + _BLEED_GAIN * np.roll(voices[::-1], _BLEED_FRAMES, 1)).astype(np.float32)


def _show_predictor(arguments: argparse.Namespace) -> None:
    speech = timing.speech(arguments)
    yardsticks = peers.installed({"speexdsp"}, arguments.build)
    if not yardsticks:
        raise BenchError("the predictor is timed against speexdsp, which is not installed")
    cases = {("dereverb", 100): speech[np.newaxis], ("bleed", 1): _two_talkers(speech)}
    rows = []
    for name in options.ESTIMATORS:
        trials = [timing.trial(yardsticks[0], speech)]
        for (symbol, most), samples in cases.items():
            for value in (0, most):
                recipe = options.kalm_recipe(name, arguments.build, "", ((symbol, value),))
                recipe = dataclasses.replace(recipe, channel_count=len(samples))
                trials.append(([Engine(recipe, RATE_HZ)], samples))
        yardstick, *loads = timing.loads(trials, arguments.seconds)
        triples = zip(loads[::2], loads[1::2], cases.values(), strict=True)
        extras = [(on - off) / len(samples) / yardstick for off, on, samples in triples]
        rows.append([name.capitalize(), *(f"{extra:.2f}" for extra in extras)])
    header = ["", *(f"`{symbol}={most}`" for symbol, most in cases)]
    tables.show("The time that a control adds for each channel, over speexdsp's:", header, rows)


def _show_rates(arguments: argparse.Namespace) -> None:
    def make_trials(name: str) -> dict[str, Trial]:
        recipe = timing.plugin_recipe(name, arguments.build)
        return {
            f"{rate // 1000} kHz": timing.trial(recipe, timing.speech(arguments, rate), rate)
            for rate in _RATES_HZ
        }

    _show_relative("Time over that at 48 kHz:", arguments.seconds, make_trials)


def _show_instances(arguments: argparse.Namespace) -> None:
    seconds = max(1, arguments.seconds // 4)
    speech = timing.speech(arguments)[: seconds * RATE_HZ]

    def make_trials(name: str) -> dict[str, Trial]:
        recipe = timing.plugin_recipe(name, arguments.build)
        return {
            str(count): timing.trial(recipe, speech, RATE_HZ, count) for count in _INSTANCE_COUNTS
        }

    _show_relative("Time of an instance over that of one alone, by number:", seconds, make_trials)


def _show_memory(arguments: argparse.Namespace) -> None:
    rows = []
    for channel_count, label in enumerate(("Mono", "Stereo"), 1):
        recipe = Recipe("Kalm", arguments.build, "kalm", channel_count=channel_count)
        sizes = [timing.instance_bytes(recipe, rate) for rate in _RATES_HZ]
        rows.append([label, *(f"{size / 1024:.0f}" if size else "unknown" for size in sizes)])
    header = ["", *(f"{rate // 1000} kHz" for rate in _RATES_HZ)]
    tables.show("Heap of one instance, in KiB:", header, rows)


_TABLES = {
    "throughput": _show_throughput,
    "callbacks": _show_callbacks,
    "variants": _show_variants,
    "signals": _show_signals,
    "canceller": _show_canceller,
    "predictor": _show_predictor,
    "rates": _show_rates,
    "instances": _show_instances,
    "memory": _show_memory,
}


def main() -> None:
    parser = options.new_parser("speed", __doc__)
    options.add_list(parser, "--tables", list(_TABLES))
    options.add_list(parser, "--peers", peers.NAMES)
    options.add_lv2(parser)
    timing.add_options(parser)
    arguments = parser.parse_args()
    for name in arguments.tables:
        _TABLES[name](arguments)


if __name__ == "__main__":
    run_command(main)
