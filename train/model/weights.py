"""The weights file, and the C header that gives its layout. Both follow from the model."""

import io
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from train.model import cells as c
from train.model.network import Dense, Model

LABEL = b"Kalm weights, format 3\n".ljust(64, b"\0")
STRIP_OUTPUTS = 64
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


def _in_order(model: Model) -> Iterator[tuple[Tensor, bool]]:
    """Each parameter, and whether it is stored in 8 bits."""
    for module in model.modules():
        for parameter in module.parameters(recurse=False):
            yield parameter, isinstance(module, Dense)


def _floats(values: Tensor) -> bytes:
    return bytes(values.numpy().astype("<f4").tobytes())


def _quantised(matrix: Tensor) -> bytes:
    scales = matrix.abs().amax(0).clamp_min(1e-12) / 127
    steps = (matrix / scales).round().to(torch.int8)
    strips = steps.reshape(len(matrix) // 2, 2, -1, STRIP_OUTPUTS).permute(2, 0, 3, 1)
    return bytes(strips.numpy().tobytes()) + _floats(scales)


def save_weights(model: Model, path: Path) -> None:
    parts = [
        (_quantised if is_8 else _floats)(part.detach().cpu()) for part, is_8 in _in_order(model)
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

    for part, is_8 in _in_order(model):
        values = read("i1" if is_8 else "<f4", part.numel())
        if is_8:
            strips = values.reshape(-1, len(part) // 2, STRIP_OUTPUTS, 2).permute(1, 3, 0, 2)
            values = strips.reshape(part.shape) * read("<f4", part.shape[1])
        part.data.copy_(values.reshape(part.shape))
    if file.read(1):
        raise WeightsError(f"{path} holds a larger network")


def _members(module: nn.Module, types: dict[str, str] | None = None) -> list[str]:
    """Of its struct. Its children's structs are nested, unless there are `types` to add them to."""
    if isinstance(module, Dense):
        inputs, outputs = module.matrix.shape
        return [f"int8_t matrix[{inputs} * {outputs}];", f"float scales[{outputs}];"]
    lines = [
        f"float {name}{''.join(f'[{size}]' for size in parameter.shape)};"
        for name, parameter in module.named_parameters(recurse=False)
    ]
    for name, child in module.named_children():
        is_array = isinstance(child, nn.ModuleList)
        each, member = (child[0], f"{name}[{len(child)}]") if is_array else (child, name)
        if types is None:
            lines += _struct(_members(each), member).splitlines()
        else:
            kind = f"{type(each).__name__}Weights"
            types[kind] = _struct(_members(each), kind)
            lines.append(f"{kind} {member};")
    return lines


def _struct(members: list[str], name: str) -> str:
    return "\n".join(["struct {", *(f"    {member}" for member in members), f"}} {name};"])


def layout_header(model: Model) -> str:
    sizes = {**asdict(model.shape), "dense_strip_outputs": STRIP_OUTPUTS}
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
