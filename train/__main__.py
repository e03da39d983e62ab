"""Trains the learned estimator, from a folder of speech and one of noise to FOLDER/weights.bin.

Run the same command again to carry on from the last checkpoint.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import torch

from train.corpus.loading import CorpusError
from train.mixing.mixer import Mixer
from train.model.library import Library, build
from train.model.weights import WeightsError
from train.run import GROUP_SIZE, Plan, Run


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m train", description=__doc__)
    parser.add_argument("speech", type=Path, metavar="SPEECH")
    parser.add_argument("noise", type=Path, metavar="NOISE")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="for all that training writes")
    for flag, default, meaning in [
        ("--steps", 18000, "length of the run"),
        ("--seed", 1, "of the weights and the mixtures"),
        ("--groups", 4, f"each step trains on so many groups of {GROUP_SIZE} streams"),
        ("--validation-groups", 50, "size of the validation set"),
        ("--checkpoint-steps", 250, "steps from one validation and checkpoint to the next"),
        ("--threads", 1, "that share the groups; the result is the same"),
    ]:
        parser.add_argument(flag, type=_positive, default=default, help=f"{meaning} ({default})")
    parser.add_argument("--start", type=Path, help="a weights file to train on from (random ones)")
    parser.add_argument("--pool", type=_positive, help="clips that each noise generator makes")
    parser.add_argument("--cache", type=Path, help="for the prepared audio (FOLDER/cache)")
    parser.add_argument("--module", type=Path, help="libkalm_training.so (built in FOLDER/build)")
    return parser.parse_args()


def main() -> None:
    given = _arguments()
    torch.set_num_threads(1)
    sizes = given.steps, given.groups, given.validation_groups, given.checkpoint_steps
    sources = given.speech, given.noise, given.cache or given.folder / "cache"
    try:
        given.folder.mkdir(parents=True, exist_ok=True)
        mixers = Mixer(*sources, "train", given.pool), Mixer(*sources, "validation", given.pool)
        library = Library(given.module or build(given.folder / "build"))
        plan = Plan(given.folder, given.seed, *sizes, given.threads, given.start)
        Run(library, *mixers, plan).finish()
    except (CorpusError, WeightsError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"train: {error}")


if __name__ == "__main__":
    main()
