"""Trains the Learned estimator on a corpus, into FOLDER/weights.bin.

It can be stopped at any moment: the same command carries on from the last checkpoint.
"""

import argparse
from pathlib import Path

import torch

from train import options, validation
from train.run import Plan, Run
from train.streams import GROUP_SIZE


def _arguments() -> argparse.Namespace:
    parser = options.new_parser("train", __doc__)
    for flag, default, meaning in [
        ("--steps", 52000, "length of the run"),
        ("--cooling-steps", 45000, "the last steps, in which the learning rate falls to 0"),
        ("--seed", 1, "of the weights and the mixtures"),
        ("--groups", 6, f"each step trains on so many groups of {GROUP_SIZE} streams"),
        ("--validation-groups", validation.GROUP_COUNT, "size of the validation set"),
        ("--checkpoint-steps", 500, "steps from one validation and checkpoint to the next"),
        ("--threads", 1, "that share the groups; the result is the same"),
    ]:
        parser.add_argument(
            flag, type=options.positive, default=default, help=f"{meaning} ({default})"
        )
    parser.add_argument("--start", type=Path, help="a weights file to train on from (random ones)")
    return parser.parse_args()


def _use_fast_products() -> None:
    """Saves a seventh of a step. The trunk's weights are shipped with fewer bits than these."""
    if hasattr(torch.cpu, "get_capabilities") and torch.cpu.get_capabilities().get("avx512_bf16"):
        torch.backends.mkldnn.matmul.fp32_precision = "bf16"


def _train(given: argparse.Namespace) -> None:
    _use_fast_products()
    given.folder.mkdir(parents=True, exist_ok=True)
    mixers = options.mixer_for(given, "train"), options.mixer_for(given, "validation")
    plan = Plan(
        given.folder,
        given.seed,
        given.steps,
        min(given.cooling_steps, given.steps),
        given.groups,
        given.validation_groups,
        given.checkpoint_steps,
        given.shape,
        given.threads,
        given.start,
    )
    Run(options.library_for(given), *mixers, plan).finish()


def main() -> None:
    options.run_command(_train, _arguments())


if __name__ == "__main__":
    main()
