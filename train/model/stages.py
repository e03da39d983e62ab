"""The stages that run in C, as differentiable functions of [stream, frame, ...] tensors."""

from typing import Any

import torch
from torch import Tensor

from train.model.library import (
    BAND_ADVICE_COUNT,
    BAND_COUNT,
    BAND_WIDTH,
    BIN_COUNT,
    CELL_COUNT,
    FRAME,
    HOP,
    PAST_FRAME_COUNT,
    Library,
)

MODEL_ROW_COUNT = 4
COMPARISON_COUNT = 4
# The samples at either end that fewer than four frames overlap.
UNFINISHED = FRAME - HOP


class Normalise(torch.autograd.Function):
    """Scales each row to a mean square of 1."""

    @staticmethod
    def forward(ctx: Any, library: Library, rows: Tensor) -> Tensor:
        normal, factors = torch.empty_like(rows), rows.new_empty(rows.shape[:-1])
        ctx.library, ctx.sizes = library, (factors.numel(), rows.shape[-1])
        library.call("normalise_forward", *ctx.sizes, rows, normal, factors)
        ctx.save_for_backward(normal, factors)
        return normal

    @staticmethod
    def backward(ctx: Any, normal_slope: Tensor) -> tuple[None, Tensor]:
        slopes = normal_slope.contiguous(), normal_slope.new_empty(normal_slope.shape)
        ctx.library.call("normalise_backward", *ctx.sizes, *ctx.saved_tensors, *slopes)
        return None, slopes[1]


def _history_from(state: Tensor, frame_count: int) -> Tensor:
    history = state.new_empty(len(state), frame_count + 1, *state.shape[1:])
    history[:, 0] = state
    return history


class Units(torch.autograd.Function):
    """A trunk block's gates to its outputs. `state` is moved on in place, and gets no gradient."""

    @staticmethod
    def forward(ctx: Any, library: Library, gates: Tensor, biases: Tensor, state: Tensor) -> Tensor:
        means = _history_from(state, gates.shape[1])
        outputs = gates.new_empty(*gates.shape[:2], state.shape[1])
        ctx.library, ctx.sizes = library, outputs.shape[1:]
        for s in range(len(gates)):
            library.call("units_forward", *ctx.sizes, gates[s], biases, means[s], outputs[s])
        state.copy_(means[:, -1])
        ctx.save_for_backward(gates, biases, means)
        return outputs

    @staticmethod
    def backward(ctx: Any, slope: Tensor) -> tuple[None, Tensor, Tensor, None]:
        gates, biases, means = ctx.saved_tensors
        gates_slope, biases_slope = torch.empty_like(gates), torch.zeros_like(biases)
        for s in range(len(gates)):
            slopes = slope[s].contiguous(), gates_slope[s], biases_slope
            ctx.library.call("units_backward", *ctx.sizes, gates[s], biases, means[s], *slopes)
        return None, gates_slope, biases_slope, None


class Entry(torch.autograd.Function):
    """Cues to each band's features. Here and below, `weights` is laid out as its struct in C."""

    @staticmethod
    def forward(ctx: Any, library: Library, weights: Tensor, cues: Tensor) -> Tensor:
        ctx.library, ctx.cues, ctx.size = library, cues[:, PAST_FRAME_COUNT:], len(weights)
        features = cues.new_empty(*ctx.cues.shape[:3], BAND_WIDTH)
        for own, result in zip(ctx.cues, features, strict=True):
            library.call_for_bands("entry_forward", len(own), weights, own, result)
        return features

    @staticmethod
    def backward(ctx: Any, slope: Tensor) -> tuple[None, Tensor, None]:
        weights_slope = torch.zeros(ctx.size)
        for rows in zip(ctx.cues, slope.contiguous(), strict=True):
            ctx.library.call_for_bands("entry_backward", slope.shape[1], *rows, weights_slope)
        return None, weights_slope, None


class BandBlock(torch.autograd.Function):
    """Features to features. `state` is as for Units."""

    @staticmethod
    def forward(
        ctx: Any, library: Library, weights: Tensor, inputs: Tensor, state: Tensor
    ) -> Tensor:
        means, outputs = _history_from(state, inputs.shape[1]), torch.empty_like(inputs)
        for rows in zip(inputs, means, outputs, strict=True):
            library.call_for_bands("block_forward", inputs.shape[1], weights, *rows)
        state.copy_(means[:, -1])
        ctx.library = library
        ctx.save_for_backward(weights, inputs, means)
        return outputs

    @staticmethod
    def backward(ctx: Any, slope: Tensor) -> tuple[None, Tensor, Tensor, None]:
        weights, inputs, means = ctx.saved_tensors
        weights_slope, inputs_slope = torch.zeros_like(weights), torch.empty_like(inputs)
        for rows in zip(inputs, means, slope.contiguous(), inputs_slope, strict=True):
            arguments = slope.shape[1], weights, *rows, weights_slope
            ctx.library.call_for_bands("block_backward", *arguments)
        return None, weights_slope, inputs_slope, None


class Exit(torch.autograd.Function):
    """Features, with those of the past frames in front, to the advice."""

    @staticmethod
    def forward(
        ctx: Any, library: Library, outlook: int, weights: Tensor, features: Tensor
    ) -> Tensor:
        count = features.shape[1] - PAST_FRAME_COUNT
        advice = features.new_empty(len(features), count, BAND_COUNT, BAND_ADVICE_COUNT)
        ctx.library, ctx.settings = library, (count, outlook)
        for rows in zip(features, advice, strict=True):
            library.call_for_bands("exit_forward", *ctx.settings, weights, *rows)
        ctx.save_for_backward(weights, features)
        return advice

    @staticmethod
    def backward(ctx: Any, slope: Tensor) -> tuple[None, None, Tensor, Tensor]:
        weights, features = ctx.saved_tensors
        weights_slope, features_slope = torch.zeros_like(weights), torch.zeros_like(features)
        for rows in zip(features, slope.contiguous(), features_slope, strict=True):
            arguments = *ctx.settings, weights, *rows, weights_slope
            ctx.library.call_for_bands("exit_backward", *arguments)
        return None, None, weights_slope, features_slope


class Head(torch.autograd.Function):
    """Advice and cues to the Kalman model."""

    @staticmethod
    def forward(
        ctx: Any, library: Library, outlook: int, advice: Tensor, units: Tensor, cues: Tensor
    ) -> Tensor:
        model = advice.new_empty(*advice.shape[:2], MODEL_ROW_COUNT, CELL_COUNT)
        ctx.library, ctx.settings = library, (advice.shape[1], outlook)
        for s in range(len(advice)):
            library.call("head_forward", *ctx.settings, advice[s], units, cues[s], model[s])
        ctx.save_for_backward(advice, units, cues, model)
        return model

    @staticmethod
    def backward(ctx: Any, slope: Tensor) -> tuple[None, None, Tensor, Tensor, None]:
        advice, units, cues, model = ctx.saved_tensors
        advice_slope, units_slope = torch.empty_like(advice), torch.zeros_like(units)
        for s in range(len(advice)):
            values = advice[s], units, cues[s], model[s]
            slopes = slope[s].contiguous(), advice_slope[s], units_slope
            ctx.library.call("head_backward", *ctx.settings, *values, *slopes)
        return None, None, advice_slope, units_slope, None


class Kalman(torch.autograd.Function):
    """The model and the whitened power to each cell's removal. `state` is as for Units."""

    @staticmethod
    def forward(ctx: Any, library: Library, model: Tensor, power: Tensor, state: Tensor) -> Tensor:
        states = _history_from(state, model.shape[1])
        removal = torch.empty_like(power)
        for rows in zip(model, power, states, removal, strict=True):
            library.call("kalman_forward", model.shape[1], *rows)
        state.copy_(states[:, -1])
        ctx.library = library
        ctx.save_for_backward(model, power, states)
        return removal

    @staticmethod
    def backward(ctx: Any, removal_slope: Tensor) -> tuple[None, Tensor, None, None]:
        slope = torch.empty_like(ctx.saved_tensors[0])
        for rows in zip(*ctx.saved_tensors, removal_slope.contiguous(), slope, strict=True):
            ctx.library.call("kalman_backward", slope.shape[1], *rows)
        return None, slope, None, None


class Bank(torch.autograd.Function):
    """Applies each cell's gains to the noisy signals, as dsp/stream does."""

    @staticmethod
    def forward(
        ctx: Any, library: Library, gains: Tensor, noisy: Tensor, low: bool, cell_counts: Tensor
    ) -> Tensor:
        output = torch.zeros_like(noisy)
        ctx.library, ctx.noisy, ctx.shape = library, noisy, gains.shape
        ctx.settings = [(library.bank, gains.shape[1], low, n) for n in cell_counts.tolist()]
        for settings, *rows in zip(ctx.settings, noisy, gains, output, strict=True):
            library.call("bank_forward", *settings, *rows)
        return output

    @staticmethod
    def backward(ctx: Any, output_slope: Tensor) -> tuple[None, Tensor, None, None, None]:
        slope = torch.zeros(ctx.shape)
        tensors = ctx.noisy, output_slope.contiguous(), slope
        for settings, *rows in zip(ctx.settings, *tensors, strict=True):
            ctx.library.call("bank_backward", *settings, *rows)
        return None, slope, None, None, None


class Spectra(torch.autograd.Function):
    """The windows of the part of each signal that Bank finishes."""

    @staticmethod
    def forward(ctx: Any, library: Library, signals: Tensor) -> Tensor:
        count = (signals.shape[1] - FRAME - UNFINISHED) // (FRAME // 2) - 1
        spectra = signals.new_empty(len(signals), count, 2, BIN_COUNT)
        for signal, own in zip(signals, spectra, strict=True):
            library.call("spectra_forward", library.bank, count, signal[UNFINISHED:], own)
        ctx.library, ctx.shape = library, signals.shape
        return spectra

    @staticmethod
    def backward(ctx: Any, spectra_slope: Tensor) -> tuple[None, Tensor]:
        slope = torch.zeros(ctx.shape)
        for own, signal in zip(spectra_slope.contiguous(), slope, strict=True):
            arguments = ctx.library.bank, len(own), own, signal[UNFINISHED:]
            ctx.library.call("spectra_backward", *arguments)
        return None, slope


class Compare(torch.autograd.Function):
    """Two results of Spectra to the first's power, and each window's Comparison."""

    @staticmethod
    def forward(ctx: Any, library: Library, output: Tensor, target: Tensor) -> tuple[Tensor, ...]:
        results = [output.new_empty(*output.shape[:2], n) for n in (BIN_COUNT, COMPARISON_COUNT)]
        ctx.library, ctx.count = library, output.shape[:2].numel()
        library.call("compare_forward", ctx.count, output, target, *results)
        ctx.save_for_backward(output, target)
        return tuple(results)

    @staticmethod
    def backward(ctx: Any, *slopes: Tensor) -> tuple[None, Tensor, None]:
        slope = torch.empty_like(ctx.saved_tensors[0])
        given = (each.contiguous() for each in slopes)
        ctx.library.call("compare_backward", ctx.count, *ctx.saved_tensors, *given, slope)
        return None, slope, None
