"""Builds and calls the C module in train/native. Its header gives each function's contract."""

import ctypes
import subprocess
from pathlib import Path
from typing import Any, TypeAlias

import torch
from torch import Tensor

from train.model.recurrences import Recurrences

ROOT = Path(__file__).resolve().parents[2]

Argument: TypeAlias = Tensor | int | float


def build(folder: Path) -> Path:
    configure = ["cmake", "-S", str(ROOT), "-B", str(folder), "-DBUILD_TESTING=OFF"]
    for command in configure, ["cmake", "--build", str(folder), "--target", "kalm_training"]:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folder / "train" / "libkalm_training.so"


def _as_argument(value: Argument) -> ctypes.c_void_p | ctypes.c_size_t | ctypes.c_float:
    if isinstance(value, int):
        return ctypes.c_size_t(value)
    if isinstance(value, float):
        return ctypes.c_float(value)
    if value.dtype != torch.float32 or not (value.is_contiguous() and value.is_cpu):
        raise ValueError("the C module takes contiguous float32 tensors on the CPU")
    return ctypes.c_void_p(value.data_ptr())


class Library:
    def __init__(self, path: Path) -> None:
        self._module = ctypes.CDLL(str(path))
        self.start_thread()

    def start_thread(self) -> None:
        self.call_checked("training_start")

    def call(self, name: str, *arguments: Argument) -> None:
        getattr(self._module, name)(*map(_as_argument, arguments))

    def call_checked(self, name: str, *arguments: Argument) -> None:
        function = getattr(self._module, name)
        function.restype = ctypes.c_bool
        if not function(*map(_as_argument, arguments)):
            raise RuntimeError(f"{name} failed; train/native/training.h says when it does")


def _history_from(state: Tensor, frame_count: int) -> Tensor:
    history = state.new_empty(len(state), frame_count + 1, *state.shape[1:])
    history[:, 0] = state
    return history


class _GatedMeans(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, library: Library, gates: Tensor, biases: Tensor, state: Tensor) -> Tensor:
        means = _history_from(state, gates.shape[1])
        outputs = torch.empty_like(means[:, 1:], memory_format=torch.contiguous_format)
        ctx.library = library
        ctx.sizes = gates.shape[1], biases.shape[:-1].numel(), state.shape[-1]
        for rows in zip(gates, means, outputs, strict=True):
            library.call("units_forward", *ctx.sizes, biases, *rows)
        state.copy_(means[:, -1])
        ctx.save_for_backward(gates, biases, means)
        return outputs

    @staticmethod
    def backward(ctx: Any, gradient: Tensor) -> tuple[None, Tensor, Tensor, None]:
        gates, biases, means = ctx.saved_tensors
        of_gates, of_biases = torch.empty_like(gates), torch.zeros_like(biases)
        of_means = torch.zeros_like(means[:, 0], memory_format=torch.contiguous_format)
        for rows in zip(gates, means, gradient.contiguous(), of_means, of_gates, strict=True):
            ctx.library.call("units_backward", *ctx.sizes, biases, *rows, of_biases)
        return None, of_gates, of_biases, None


class _Kalman(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, library: Library, models: Tensor, power: Tensor, state: Tensor) -> Tensor:
        states, removal = _history_from(state, models.shape[1]), torch.empty_like(power)
        for rows in zip(models, power, states, removal, strict=True):
            library.call("kalman_forward", models.shape[1], *rows)
        state.copy_(states[:, -1])
        ctx.library = library
        ctx.save_for_backward(models, power, states)
        return removal

    @staticmethod
    def backward(ctx: Any, gradient: Tensor) -> tuple[None, Tensor, None, None]:
        of_models = torch.empty_like(ctx.saved_tensors[0])
        for rows in zip(*ctx.saved_tensors, gradient.contiguous(), of_models, strict=True):
            ctx.library.call("kalman_backward", of_models.shape[1], *rows)
        return None, of_models, None, None


class NativeRecurrences(Recurrences):
    """The same on a CPU, where a loop over frames in Python would take most of a step."""

    def __init__(self, library: Library) -> None:
        self._library = library

    def gated_means(self, gates: Tensor, biases: Tensor, state: Tensor) -> Tensor:
        return _GatedMeans.apply(self._library, gates, biases, state)

    def kalman(self, models: Tensor, whitened: Tensor, state: Tensor) -> Tensor:
        return _Kalman.apply(self._library, models, whitened.contiguous(), state)
