"""Muon (Jordan and others, 2024) for the matrices, and Adam for the rest."""

from typing import Any

import torch
from torch import Tensor

from train.model.network import Model

MATRIX_NAMES = {"matrix", "gates", "mix", "message", "newest", "recalled"}
MATRIX_RATE = 0.006
OTHER_RATE = 0.003
MOMENTUM = 0.95
WEIGHT_DECAY = 0.03
OTHER_DECAY = 0.003
WARM_UP_STEPS = 50
LARGEST_GRADIENT = 3.0
# No group's gradient counts for more than this many times the median one's.
LARGEST_GROUP_RATIO = 1.5


def _orthogonalised(matrix: Tensor) -> Tensor:
    """Newton-Schulz steps, which bring every singular value close to 1."""
    is_tall = matrix.shape[0] > matrix.shape[1]
    wide = (matrix.T if is_tall else matrix) / (matrix.norm() + 1e-12)
    for _ in range(5):
        gram = wide @ wide.T
        wide = torch.addmm(
            wide, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), wide, beta=3.4445
        )
    return wide.T if is_tall else wide


def steady_mean(gradients: list[Tensor]) -> Tensor:
    """Of the groups' gradients. In a plain mean, one stream in thirty makes half the scatter."""
    norms = torch.stack([gradient.norm() for gradient in gradients])
    shares = (LARGEST_GROUP_RATIO * norms.median() / (norms + 1e-12)).clamp_max(1) / len(norms)
    mean = torch.zeros_like(gradients[0])
    for gradient, share in zip(gradients, shares.tolist(), strict=True):
        mean.add_(gradient, alpha=share)
    return mean


def rate_factor(step: int, step_count: int, cooling_step_count: int) -> float:
    """Level but for the ends, so that a run can be made longer, or cooled off early in a copy."""
    warm_up_steps = min(WARM_UP_STEPS, step_count / 10)
    return min((step + 1) / warm_up_steps, 1, (step_count - step) / cooling_step_count)


class Optimiser:
    def __init__(self, model: Model, rate_share: float = 1.0) -> None:
        """`rate_share` slows all but the detector, which has no sound to spoil."""
        self._model = model
        self._matrices: list[Tensor] = []
        self._matrix_shares: list[float] = []
        others: list[dict[str, Any]] = []
        for name, parameter in model.named_parameters():
            share = 1.0 if name.startswith("detector.") else rate_share
            if name.rpartition(".")[2] in MATRIX_NAMES:
                self._matrices.append(parameter)
                self._matrix_shares.append(share)
            else:
                others.append({"params": [parameter], "share": share})
        self._momenta = [torch.zeros_like(matrix) for matrix in self._matrices]
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=OTHER_DECAY)

    def step(self, gradient: Tensor, factor: float) -> None:
        """`gradient` has all parameters in a row. If it is not finite, the step is dropped."""
        parameters = list(self._model.parameters())
        parts = gradient.split([parameter.numel() for parameter in parameters])
        for parameter, part in zip(parameters, parts, strict=True):
            parameter.grad = part.view_as(parameter)
        if torch.nn.utils.clip_grad_norm_(parameters, LARGEST_GRADIENT).isfinite():
            for group in self._adam.param_groups:
                group["lr"] = factor * group["share"] * OTHER_RATE
            self._adam.step()
            matrices = zip(self._matrices, self._momenta, self._matrix_shares, strict=True)
            for matrix, momentum, share in matrices:
                momentum.lerp_(matrix.grad, 1 - MOMENTUM)
                direction = _orthogonalised(matrix.grad.lerp(momentum, MOMENTUM))
                scale = max(1, matrix.shape[1] / matrix.shape[0]) ** 0.5
                matrix.data -= (
                    factor * share * MATRIX_RATE * (scale * direction + WEIGHT_DECAY * matrix.data)
                )

    def state_dict(self) -> dict[str, Any]:
        return {"momenta": self._momenta, "adam": self._adam.state_dict()}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._momenta = saved["momenta"]
        self._adam.load_state_dict(saved["adam"])
