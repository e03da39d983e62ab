"""Trains the Learned estimator on a corpus, into FOLDER/weights.bin.

It can be stopped at any moment: the same command carries on from the last checkpoint.
"""

import argparse
from pathlib import Path

import torch

from train import options, validation
from train.run import Plan, Run
from train.schedule import Schedule


def _device(name: str) -> torch.device:
    try:
        return torch.zeros(1, device=name).device
    except (RuntimeError, AssertionError) as error:
        raise argparse.ArgumentTypeError(f"cannot use '{name}': {error}") from error


def _arguments() -> argparse.Namespace:
    parser = options.new_parser("train", __doc__)
    for flag, default, meaning in [
        ("--steps", 40250, "length of the run"),
        ("--cooling-steps", 9250, "the last steps, in which the learning rate falls to 0"),
        ("--seed", 1, "of the weights and the mixtures"),
        ("--groups", 10, "each step trains on so many groups of streams"),
        ("--group-size", 1, "streams that go through the model at once; raise it on a GPU"),
        ("--validation-streams", validation.STREAM_COUNT, "size of the validation set"),
        ("--checkpoint-steps", 500, "steps from one validation and checkpoint to the next"),
        ("--threads", 1, "that share the groups; the result is the same"),
    ]:
        parser.add_argument(
            flag, type=options.positive, default=default, help=f"{meaning} ({default})"
        )
    parser.add_argument("--start", type=Path, help="a weights file to train on from (random ones)")
    parser.add_argument("--device", type=_device, default="cpu", help="such as cuda (cpu)")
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
        Schedule(given.steps, min(given.cooling_steps, given.steps), given.start is None),
        given.groups,
        given.group_size,
        given.validation_streams,
        given.checkpoint_steps,
        given.shape,
        given.threads,
        given.start,
        given.device,
    )
    Run(options.library_for(given), *mixers, plan).finish()


def main() -> None:
    options.run_command(_train, _arguments())


if __name__ == "__main__":
    main()
