"""The weights file, and the C header that gives its layout. Both follow from the model."""

import io
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from train.model import cells as c
from train.model.network import Dense, Model

LABEL = b"Kalm weights, format 5\n".ljust(64, b"\0")
FLOAT = "<f4"
STRIP_OUTPUTS = 64
# The matrices that take a band's hidden state.
BAND_LAYER_NAMES = {"gates", "mix", "message", "newest", "recalled"}
HEADER = """\
// The layout of weights.bin. `python3 -m train.export` writes this from train/model/network.py.
#ifndef KALM_LAYOUT_H
#define KALM_LAYOUT_H

#include "extractor.h"

_Static_assert(BAND_COUNT == {} && CELL_FEATURE_COUNT == {} && CONDITION_COUNT == {},
               "the network was trained on other features");
"""


class WeightsError(ValueError):
    """A file does not hold weights for this network."""


@dataclass(frozen=True)
class _Steps:
    """A matrix as whole numbers in [strip][input pair][output][2], then each output's scale."""

    bits: int
    limit: int
    strip_outputs: int | None

    def packed(self, matrix: Tensor) -> bytes:
        scales = matrix.abs().amax(0).clamp_min(1e-12) / (self.limit - 1)
        steps = (matrix / scales).round()
        strips = steps.reshape(len(matrix) // 2, 2, -1, self.strip_outputs or len(scales))
        return _bytes(strips.permute(2, 0, 3, 1), self.kind) + _bytes(scales, FLOAT)

    def unpacked(self, steps: Tensor, scales: Tensor) -> Tensor:
        input_count = len(steps) // len(scales)
        strips = steps.reshape(-1, input_count // 2, self.strip_outputs or len(scales), 2)
        return strips.permute(1, 3, 0, 2).reshape(input_count, -1) * scales

    def members(self, matrix: Tensor) -> list[str]:
        inputs, outputs = matrix.shape
        return [f"int{self.bits}_t matrix[{inputs} * {outputs}];", f"float scales[{outputs}];"]

    @property
    def kind(self) -> str:
        return f"<i{self.bits // 8}"


DENSE_STEPS, BAND_STEPS = _Steps(8, 128, STRIP_OUTPUTS), _Steps(16, 4096, None)


def _steps_of(module: nn.Module, name: str) -> _Steps | None:
    """None for a parameter that is stored as floats."""
    if isinstance(module, Dense):
        return DENSE_STEPS
    return BAND_STEPS if name in BAND_LAYER_NAMES else None


def _in_order(model: Model) -> Iterator[tuple[Tensor, _Steps | None]]:
    for module in model.modules():
        for name, parameter in module.named_parameters(recurse=False):
            yield parameter.data, _steps_of(module, name)


def _bytes(values: Tensor, kind: str) -> bytes:
    return bytes(values.numpy().astype(kind).tobytes())


def save_weights(model: Model, path: Path) -> None:
    parts = [
        steps.packed(part.cpu()) if steps else _bytes(part.cpu(), FLOAT)
        for part, steps in _in_order(model)
    ]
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

    for part, steps in _in_order(model):
        values = read(steps.kind if steps else FLOAT, part.numel())
        if steps:
            values = steps.unpacked(values, read(FLOAT, part.shape[1]))
        part.copy_(values.reshape(part.shape))
    if file.read(1):
        raise WeightsError(f"{path} holds a larger network")


def _members(module: nn.Module, types: dict[str, str]) -> list[str]:
    """Of its struct. The model's own children are added to `types`; other structs are nested."""
    if isinstance(module, Dense):
        return DENSE_STEPS.members(module.matrix)
    lines = []
    for name, parameter in module.named_parameters(recurse=False):
        if steps := _steps_of(module, name):
            lines += _struct(steps.members(parameter), name).splitlines()
        else:
            lines.append(f"float {name}{''.join(f'[{size}]' for size in parameter.shape)};")
    for name, child in module.named_children():
        is_array = isinstance(child, nn.ModuleList)
        each, member = (child[0], f"{name}[{len(child)}]") if is_array else (child, name)
        kind = f"{type(each).__name__}Weights"
        if isinstance(module, Model):
            types[kind] = _struct(_members(each, types), kind)
        if kind in types:
            lines.append(f"{kind} {member};")
        else:
            lines += _struct(_members(each, types), member).splitlines()
    return lines


def _struct(members: list[str], name: str) -> str:
    return "\n".join(["struct {", *(f"    {member}" for member in members), f"}} {name};"])


def layout_header(model: Model) -> str:
    sizes = asdict(model.shape)
    sizes |= {"dense_strip_outputs": STRIP_OUTPUTS, "band_weight_limit": BAND_STEPS.limit}
    constants = "".join(f"    {name.upper()} = {size},\n" for name, size in sizes.items())
    types: dict[str, str] = {}
    whole = _struct([f"char label[{len(LABEL)}];", *_members(model, types)], "Weights")
    parts = [
        HEADER.format(c.BAND_COUNT, c.CELL_FEATURE_COUNT, c.CONDITION_COUNT),
        f"enum {{\n{constants}}};\n",
        *(f"typedef {struct}\n" for struct in [*types.values(), whole]),
        "#endif\n",
    ]
    return "\n".join(parts)
