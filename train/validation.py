"""The loss on a fixed set of mixtures, whose speakers and noises are never trained on."""

import numpy as np
import torch

from train.mixing.mixer import Mixer
from train.model.frames import Frames, join
from train.model.library import Library
from train.model.loss import Loss, total
from train.model.network import Model
from train.streams import GROUP_SIZE, draw, mode_of

GROUP_COUNT = 48
CHUNK_COUNT = 2


def _group(library: Library, mixer: Mixer, number: int) -> Frames:
    rngs = (np.random.default_rng([number, stream]) for stream in range(GROUP_SIZE))
    return join([draw(library, mixer, rng, CHUNK_COUNT, mode_of(number)) for rng in rngs])


class Validation:
    def __init__(self, library: Library, mixer: Mixer, group_count: int = GROUP_COUNT) -> None:
        self._loss = Loss(library)
        self._groups = [(mode_of(n), _group(library, mixer, n)) for n in range(group_count)]

    def losses(self, model: Model) -> dict[str, float]:
        """The whole as "loss", and each of its terms."""
        with torch.no_grad():
            groups = [
                self._loss.terms(frames, mode.low_latency, model(frames, mode.outlook))
                for mode, frames in self._groups
            ]
        terms = {name: torch.cat([group[name] for group in groups]).mean() for name in groups[0]}
        return {name: float(value) for name, value in {"loss": total(terms), **terms}.items()}
