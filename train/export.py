"""Ships a weights file: puts it, and the C header with its layout, into the library's sources."""

import argparse
from pathlib import Path

from train import options
from train.model.native import ROOT
from train.model.network import Model
from train.model.weights import layout_header, load_weights

LEARNED = ROOT / "dsp/estimators/learned"


def _export(given: argparse.Namespace) -> None:
    model = Model(given.shape)
    load_weights(model, given.weights)
    (LEARNED / "weights.bin").write_bytes(given.weights.read_bytes())
    (LEARNED / "layout.h").write_text(layout_header(model))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m train.export", description=__doc__)
    parser.add_argument("weights", type=Path, metavar="WEIGHTS")
    options.add_shape(parser)
    options.run_command(_export, parser.parse_args())


if __name__ == "__main__":
    main()
