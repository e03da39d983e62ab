"""The arguments that the training commands share."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path

import torch

from train.corpus.store import CorpusError, Split
from train.mixing.mixer import Mixer
from train.model.library import Library, build
from train.model.network import Shape
from train.model.weights import WeightsError


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def _shape(text: str) -> Shape:
    numbers = text.split(",")
    if len(numbers) != len(fields(Shape)) or not all(map(str.isdecimal, numbers)):
        raise argparse.ArgumentTypeError(f"'{text}' is not four whole numbers, such as 2,2,128,4")
    shape = Shape(*map(int, numbers))
    if shape.trunk_width not in range(64, 513, 64):
        raise argparse.ArgumentTypeError("the trunk's width must be a multiple of 64, up to 512")
    return shape


def new_parser(command: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python3 -m {command}", description=description)
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="as train.corpus writes it")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="for all that training writes")
    parser.add_argument(
        "--shape",
        type=_shape,
        default=Shape(),
        metavar="EARLY,LATE,WIDTH,DEPTH",
        help="band blocks before and after the trunk, and its size (the library's)",
    )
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
