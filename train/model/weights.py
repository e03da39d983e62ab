"""The weights file, laid out as `Weights` in dsp/estimators/learned/weights.h."""

import io
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from train.model.network import Model

LABEL = b"Kalm weights, format 2\n".ljust(64, b"\0")
STRIP_OUTPUTS = 64


class WeightsError(ValueError):
    """A file does not hold weights for this network."""


def _in_order(model: Model) -> list[tuple[Tensor, bool]]:
    """Each parameter, and whether it is stored in 8 bits."""
    layers = model.entry, *model.early, *model.late, *model.exits
    floats = [member for layer in layers for member in layer.parameters()]
    trunk = model.trunk
    parts = [(each, False) for each in (*floats, model.heads, trunk.scene)]
    parts.append((trunk.gather, True))
    for block in trunk.blocks:
        parts += [(block.gates, True), (block.biases, False), (block.mix, True)]
    return [*parts, (trunk.scatter, True)]


def _floats(values: Tensor) -> bytes:
    return bytes(values.numpy().astype("<f4").tobytes())


def _quantised(matrix: Tensor) -> bytes:
    scales = matrix.abs().amax(0).clamp_min(1e-12) / 127
    steps = (matrix / scales).round().to(torch.int8)
    strips = steps.reshape(len(matrix) // 2, 2, -1, STRIP_OUTPUTS).permute(2, 0, 3, 1)
    return bytes(strips.numpy().tobytes()) + _floats(scales)


def save_weights(model: Model, path: Path) -> None:
    parts = [(_quantised if is_8 else _floats)(part.detach()) for part, is_8 in _in_order(model)]
    partial = path.with_suffix(".partial")
    partial.write_bytes(b"".join([LABEL, *parts]))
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

    for part, is_8 in _in_order(model):
        values = read("i1" if is_8 else "<f4", part.numel())
        if is_8:
            strips = values.reshape(-1, len(part) // 2, STRIP_OUTPUTS, 2).permute(1, 3, 0, 2)
            values = strips.reshape(part.shape) * read("<f4", part.shape[1])
        part.data = values.reshape(part.shape)
    if file.read(1):
        raise WeightsError(f"{path} holds a larger network")
