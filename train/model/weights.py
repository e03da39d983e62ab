"""The weights file, laid out as `Weights` in dsp/estimators/learned/weights.h."""

import io
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from train.model.library import STRIP_ROWS
from train.model.network import Model

LABEL = b"Kalm weights, format 1\n".ljust(64, b"\0")


class WeightsError(ValueError):
    """A file does not hold weights for this network."""


def _floats(values: Tensor) -> bytes:
    return bytes(values.detach().numpy().astype("<f4").tobytes())


def save_weights(model: Model, path: Path) -> None:
    parts = [LABEL]
    for layer in model.dense_layers():
        matrix = layer.weight.detach()
        scales = matrix.abs().amax(1).clamp_min(1e-12) / 127
        steps = (matrix / scales[:, None]).round().to(torch.int8)
        strips = steps.reshape(-1, STRIP_ROWS, layer.in_features // 2, 2).transpose(1, 2)
        parts += [strips.numpy().tobytes(), _floats(scales), _floats(layer.bias)]
    partial = path.with_suffix(".partial")
    partial.write_bytes(b"".join([*parts, _floats(model.head)]))
    partial.replace(path)


def load_weights(model: Model, path: Path) -> None:
    file = io.BytesIO(path.read_bytes())
    if file.read(len(LABEL)) != LABEL:
        raise WeightsError(f"{path} is not a weights file of this version")

    def read(kind: str, count: int) -> Tensor:
        size = count * np.dtype(kind).itemsize
        if len(data := file.read(size)) < size:
            raise WeightsError(f"{path} is cut short")
        return torch.from_numpy(np.frombuffer(data, kind).astype(np.float32))

    for layer in model.dense_layers():
        rows, columns = layer.weight.shape
        strips = read("i1", rows * columns).reshape(-1, columns // 2, STRIP_ROWS, 2)
        layer.weight.data = strips.transpose(1, 2).reshape(rows, -1) * read("<f4", rows)[:, None]
        layer.bias.data = read("<f4", rows)
    model.head.data = read("<f4", model.head.numel()).reshape(model.head.shape)
