"""SOAP (Vyas and others, 2024): Adam in the eigenbasis of each matrix's gradients.

Each side's covariance is whitened by the other side's, as in KL-Shampoo (Lin and others, 2025).
"""

from concurrent.futures import Executor
from itertools import repeat
from typing import Any

import torch
from torch import Tensor, nn

MATRIX_NAMES = {"matrix", "gates", "mix", "message", "newest", "recalled"}
# A matrix's rate is this over the root of its number of inputs.
MATRIX_RATE, OTHER_RATE = 0.022, 0.004
# The share of a weight that a step at the full rate takes off.
MATRIX_DECAY, OTHER_DECAY = 1.8e-4, 1e-5
MOMENTUM, VARIANCE_MOMENTUM = 0.9, 0.98
# The bases are renewed in each of the first steps, and then at this interval.
EARLY_STEPS, BASIS_STEPS = 3, 20
LEAST_RELATIVE_VARIANCE = 1e-3
LARGEST_GRADIENT = 3.0
# No group's gradient counts for more than this many times the median one's.
LARGEST_GROUP_RATIO = 3.0


def steady_mean(gradients: list[Tensor]) -> Tensor:
    """Of the groups' gradients. In a plain mean, one stream in thirty makes half the scatter."""
    norms = torch.stack([gradient.norm() for gradient in gradients])
    shares = (LARGEST_GROUP_RATIO * norms.median() / (norms + 1e-12)).clamp_max(1) / len(norms)
    mean = torch.zeros_like(gradients[0])
    for gradient, share in zip(gradients, shares.tolist(), strict=True):
        mean.add_(gradient, alpha=share)
    return mean


def _relative(variances: Tensor) -> Tensor:
    return variances / variances.mean() + LEAST_RELATIVE_VARIANCE


class _Soap:
    """Of one parameter; a vector counts as a column. Pairs are for its rows and its columns."""

    def __init__(self, parameter: Tensor, rate: float, decay: float) -> None:
        self._weights = weights = parameter.data.view(len(parameter), -1)
        self._rate, self._decay = rate, decay
        # These two are in the bases.
        self._mean, self._variance = torch.zeros_like(weights), torch.zeros_like(weights)
        self._covariances = [weights.new_zeros(size, size) for size in weights.shape]
        self._bases = [torch.eye(size, device=weights.device) for size in weights.shape]
        self._column_variances = weights.new_ones(weights.shape[1])

    def state(self) -> list[Tensor]:
        return [
            self._mean,
            self._variance,
            self._column_variances,
            *self._covariances,
            *self._bases,
        ]

    def step(self, gradient: Tensor, factor: float, count: int) -> None:
        gradient, (left, right) = gradient.view_as(self._weights), self._bases
        in_left, in_right = left.T @ gradient, gradient @ right
        rotated = in_left @ right
        self._mean.lerp_(rotated, 1 - MOMENTUM)
        self._variance.lerp_(rotated.square(), 1 - VARIANCE_MOMENTUM)
        scatter = (self._variance / (1 - VARIANCE_MOMENTUM**count)).sqrt() + 1e-12
        direction = left @ (self._mean / scatter) @ right.T
        self._weights.mul_(1 - factor * self._decay)
        self._weights.sub_(direction, alpha=factor * self._rate / (1 - MOMENTUM**count))

        variance = self._variance + 1e-30
        rows = _relative((variance / self._column_variances).mean(1))[:, None]
        self._column_variances.copy_(_relative((variance / rows).mean(0)))
        whitened = in_right * self._column_variances.rsqrt(), (in_left * rows.rsqrt()).T
        for covariance, side in zip(self._covariances, whitened, strict=True):
            covariance.addmm_(side, side.T, beta=VARIANCE_MOMENTUM)
        if count <= EARLY_STEPS or count % BASIS_STEPS == 0:
            self._renew_bases()

    def _renew_bases(self) -> None:
        """By a step of the power method."""
        turns = []
        for covariance, basis in zip(self._covariances, self._bases, strict=True):
            grown = covariance / (covariance.trace() + 1e-30) @ basis + 1e-8 * basis
            order = (grown * basis).sum(0).argsort(descending=True, stable=True)
            renewed = torch.linalg.qr(grown[:, order]).Q
            turns.append(renewed.T @ basis)
            basis.copy_(renewed)
        left, right = turns
        self._mean.copy_(left @ self._mean @ right.T)
        self._variance.copy_(left.square() @ self._variance @ right.square().T)
        self._column_variances.copy_(right.square() @ self._column_variances)


class Optimiser:
    def __init__(self, model: nn.Module) -> None:
        self._sizes = [parameter.numel() for parameter in model.parameters()]
        self._parts = [
            _Soap(parameter, MATRIX_RATE * len(parameter) ** -0.5, MATRIX_DECAY)
            if name.rpartition(".")[2] in MATRIX_NAMES
            else _Soap(parameter, OTHER_RATE, OTHER_DECAY)
            for name, parameter in model.named_parameters()
        ]
        self._count = 0

    def step(self, gradient: Tensor, factor: float, pool: Executor) -> None:
        """`gradient` has all parameters in a row. If it is not finite, the step is dropped."""
        norm = gradient.norm()
        if norm.isfinite():
            self._count += 1
            parts = (gradient * (LARGEST_GRADIENT / norm).clamp_max(1)).split(self._sizes)
            list(pool.map(_Soap.step, self._parts, parts, repeat(factor), repeat(self._count)))

    def state_dict(self) -> dict[str, Any]:
        return {"count": self._count, "parts": [part.state() for part in self._parts]}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._count = saved["count"]
        for part, tensors in zip(self._parts, saved["parts"], strict=True):
            for tensor, value in zip(part.state(), tensors, strict=True):
                tensor.copy_(value)
