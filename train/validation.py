"""The loss on a fixed set of mixtures. Training never hears the validation split's sounds."""

import numpy as np
import torch

from train.mixing.mixer import Mixer
from train.model.loss import Loss, total
from train.model.native import Library
from train.model.network import Model
from train.streams import draw, mode_of

STREAM_COUNT = 150
FRAME_COUNT = 768


class Validation:
    def __init__(self, library: Library, mixer: Mixer, stream_count: int = STREAM_COUNT) -> None:
        self._streams = [
            draw(library, mixer, np.random.default_rng(number), FRAME_COUNT, mode_of(number))
            for number in range(stream_count)
        ]

    @torch.no_grad()
    def losses(self, model: Model) -> dict[str, float]:
        """The whole as "loss", and each of its terms."""
        device = model.encoder.matrix.device
        loss, rows = Loss().to(device), []
        for number, stream in enumerate(self._streams):
            frames, mode = stream.to(device), mode_of(number)
            rows.append(loss(frames, mode.low_latency, model(*frames.inputs, mode.lag)))
        terms = {name: torch.cat([row[name] for row in rows]).mean() for name in rows[0]}
        return {name: float(value) for name, value in {"loss": total(terms), **terms}.items()}
