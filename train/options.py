"""The arguments that the training commands share."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import torch

from train.corpus.store import CorpusError, Split
from train.mixing.mixer import Mixer
from train.model.native import Library, build
from train.model.network import Shape
from train.model.weights import STRIP_OUTPUTS, WeightsError

# The sizes that can be chosen, and what the library's kernels need each to be a multiple of.
WIDTH_STEPS = {
    "band_width": 16,
    "early_block_count": 1,
    "trunk_width": STRIP_OUTPUTS,
    "trunk_block_count": 1,
    "late_block_count": 1,
    "refiner_block_count": 1,
    "decoder_width": 16,
    "head_width": 1,
}


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def _shape(text: str) -> Shape:
    sizes = {}
    for name, _, size in (part.partition("=") for part in text.split(",")):
        if name not in WIDTH_STEPS:
            raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(WIDTH_STEPS)}")
        sizes[name] = positive(size)
        if sizes[name] % WIDTH_STEPS[name] != 0:
            raise argparse.ArgumentTypeError(f"{name} must be a multiple of {WIDTH_STEPS[name]}")
    return Shape(**sizes)


def add_shape(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--shape",
        type=_shape,
        default=Shape(),
        metavar="NAME=SIZE,...",
        help="where the network differs from the shipped one, such as trunk_width=256",
    )


def new_parser(command: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python3 -m {command}", description=description)
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="as train.corpus writes it")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="for all that training writes")
    add_shape(parser)
    parser.add_argument("--pool", type=positive, help="clips that each noise generator makes")
    parser.add_argument("--cache", type=Path, help="for the generated sounds (FOLDER/cache)")
    parser.add_argument("--module", type=Path, help="libkalm_training.so (built in FOLDER/build)")
    return parser


def mixer_for(given: argparse.Namespace, split: Split) -> Mixer:
    return Mixer(given.corpus, given.cache or given.folder / "cache", split, given.pool)


def library_for(given: argparse.Namespace) -> Library:
    return Library(given.module or build(given.folder / "build"))


def run_command(work: Callable[[argparse.Namespace], None], given: argparse.Namespace) -> None:
    torch.set_num_threads(1)
    try:
        work(given)
    except (CorpusError, WeightsError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"train: {error}")
