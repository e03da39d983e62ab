"""Writes the mean of weights files. They must descend from one another, or it means nothing."""

import argparse
import tempfile
from pathlib import Path

import torch
from torch.nn.utils import parameters_to_vector, vector_to_parameters

from train import options
from train.model.library import Library, build
from train.model.network import Model
from train.model.weights import load_weights, save_weights


def save_mean(model: Model, sources: list[Path], target: Path) -> None:
    vectors = []
    for source in sources:
        load_weights(model, source)
        vectors.append(parameters_to_vector(model.parameters()).detach())
    vector_to_parameters(torch.stack(vectors).mean(0), model.parameters())
    save_weights(model, target)


def _write(given: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        library = Library(given.module or build(Path(folder)))
        save_mean(Model(library), given.sources, given.output)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m train.mean", description=__doc__)
    parser.add_argument("sources", type=Path, nargs="+", metavar="WEIGHTS")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument("--module", type=Path, help="libkalm_training.so (built for the purpose)")
    options.run_command(_write, parser.parse_args())


if __name__ == "__main__":
    main()
