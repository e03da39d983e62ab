"""The stages that run in C, as differentiable functions of [stream, frame, ...] tensors."""

from typing import Any

import torch
from torch import Tensor

from train.model.library import BIN_COUNT, WIDTH, Library

MODEL_ROW_COUNT = 4


def _history_from(state: Tensor, frame_count: int) -> Tensor:
    history = state.new_empty(len(state), frame_count + 1, *state.shape[1:])
    history[:, 0] = state
    return history


class Recurrence(torch.autograd.Function):
    """A block's gates to its units. `state` is moved on in place, and gets no gradient."""

    @staticmethod
    def forward(ctx: Any, library: Library, gates: Tensor, state: Tensor) -> Tensor:
        means = _history_from(state, gates.shape[1])
        units = gates.new_empty(*gates.shape[:2], WIDTH)
        library.call_for_streams("recurrence_forward", gates, means, units)
        state.copy_(means[:, -1])
        ctx.library = library
        ctx.save_for_backward(gates, means)
        return units

    @staticmethod
    def backward(ctx: Any, units_slope: Tensor) -> tuple[None, Tensor, None]:
        gates, means = ctx.saved_tensors
        slope = torch.empty_like(gates)
        arguments = gates, means, units_slope.contiguous(), slope
        ctx.library.call_for_streams("recurrence_backward", *arguments)
        return None, slope, None


class Head(torch.autograd.Function):
    """Advice and bin cues to the Kalman model."""

    @staticmethod
    def forward(ctx: Any, library: Library, advice: Tensor, units: Tensor, cues: Tensor) -> Tensor:
        model = advice.new_empty(*advice.shape[:2], MODEL_ROW_COUNT, BIN_COUNT)
        units = units.expand(len(advice), -1, -1)
        library.call_for_streams("head_forward", advice, units, cues, model)
        ctx.library = library
        ctx.save_for_backward(advice, units, cues, model)
        return model

    @staticmethod
    def backward(ctx: Any, model_slope: Tensor) -> tuple[None, Tensor, Tensor, None]:
        advice, units, *_ = ctx.saved_tensors
        advice_slope, units_slope = torch.empty_like(advice), torch.zeros(units.shape)
        slopes = model_slope.contiguous(), advice_slope, units_slope
        ctx.library.call_for_streams("head_backward", *ctx.saved_tensors, *slopes)
        return None, advice_slope, units_slope.sum(0), None


class Kalman(torch.autograd.Function):
    """The model and the whitened power to each bin's removal. `state` is as for Recurrence."""

    @staticmethod
    def forward(ctx: Any, library: Library, model: Tensor, power: Tensor, state: Tensor) -> Tensor:
        states = _history_from(state, model.shape[1])
        removal = torch.empty_like(power)
        library.call_for_streams("kalman_forward", model, power, states, removal)
        state.copy_(states[:, -1])
        ctx.library = library
        ctx.save_for_backward(model, power, states)
        return removal

    @staticmethod
    def backward(ctx: Any, removal_slope: Tensor) -> tuple[None, Tensor, None, None]:
        slope = torch.empty_like(ctx.saved_tensors[0])
        arguments = *ctx.saved_tensors, removal_slope.contiguous(), slope
        ctx.library.call_for_streams("kalman_backward", *arguments)
        return None, slope, None, None
