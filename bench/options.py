"""Command-line options that the benchmarks share."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from bench import peers
from bench.engine import Recipe, Settings
from bench.systems import Native, Peer, Rendered, System, Unprocessed

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"
CORPORA = ("voicebank-demand", "noizeus")
REAL_CORPORA = ("recordings", "recordings-varied")
ESTIMATORS = {"statistical": 0, "learned": 1, "look-ahead": 2}
SYSTEMS = ("unprocessed", *peers.NAMES, *ESTIMATORS)


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 1 up")
    return int(text)


def names_from(allowed: Sequence[str]) -> Callable[[str], list[str]]:
    """The argument type of a comma-separated choice."""

    def parse(text: str) -> list[str]:
        names = text.split(",")
        for name in names:
            if name not in allowed:
                raise argparse.ArgumentTypeError(f"'{name}' is none of {', '.join(allowed)}")
        return names

    return parse


def add_list(
    parser: argparse.ArgumentParser, flag: str, allowed: Sequence[str], default: Sequence[str] = ()
) -> None:
    parser.add_argument(
        flag,
        type=names_from(allowed),
        default=list(default or allowed),
        metavar="A,B",
        help=f"any of {', '.join(allowed)} (default: {', '.join(default) or 'all'})",
    )


def new_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python3 -m bench.{name}", description=description)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="Kalm's build tree")
    return parser


def add_data(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of the test corpora")


def add_every(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--every", type=count, default=1, metavar="N", help="use every Nth file")


def _setting(text: str) -> tuple[str, float]:
    symbol, _, value = text.partition("=")
    try:
        return symbol, float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text} is not SYMBOL=NUMBER") from None


def add_systems(parser: argparse.ArgumentParser, default: Sequence[str] = SYSTEMS) -> None:
    """The name `kalm` stands for the default estimator, and `renderer` for kalm-render."""
    add_list(parser, "--systems", (*SYSTEMS, "kalm", "renderer"), default)
    parser.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="SYMBOL=VALUE",
        help="set a control of Kalm",
    )
    add_lv2(parser)
    parser.add_argument(
        "--lv2-delay",
        type=float,
        default=0.0,
        metavar="MS",
        help="delay that the LV2 plugins have beyond what they report",
    )


def add_lv2(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lv2", action="append", default=[], metavar="URI", help="add an installed LV2 plugin"
    )


def kalm_recipe(name: str, build: Path, variant: str = "", settings: Settings = ()) -> Recipe:
    """Kalm's library with a named estimator; engines/kalm.c lists the variants."""
    if name not in ESTIMATORS:
        return Recipe("Kalm", build, "kalm", argument=variant, settings=settings)
    settings = (*settings, ("estimator", ESTIMATORS[name]))
    return Recipe(f"Kalm, {name.capitalize()}", build, "kalm", argument=variant, settings=settings)


def kalm_systems(
    arguments: argparse.Namespace, variant: str = "", settings: Settings = ()
) -> list[System]:
    return [
        Native(kalm_recipe(name, arguments.build, variant, (*arguments.set, *settings)))
        for name in arguments.systems
        if name in (*ESTIMATORS, "kalm")
    ]


def chosen_systems(arguments: argparse.Namespace) -> list[System]:
    systems: list[System] = [Unprocessed()] if "unprocessed" in arguments.systems else []
    peer_names = [name for name in arguments.systems if name in peers.NAMES]
    systems += map(Peer, peers.installed(peer_names, arguments.build))
    systems += [Rendered(uri, arguments.build, arguments.lv2_delay) for uri in arguments.lv2]
    systems += kalm_systems(arguments)
    if "renderer" in arguments.systems:
        settings = tuple(arguments.set)
        systems.append(Rendered("urn:kalm:mono", arguments.build, as_live=False, settings=settings))
    return systems
