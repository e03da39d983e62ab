"""Muon (Jordan and others, 2024) for the matrices, and Adam for the rest."""

from typing import Any

import torch
from torch import Tensor

from train.model.network import Model

MATRIX_RATE = 0.003
OTHER_RATE = 0.002
MOMENTUM = 0.93
WEIGHT_DECAY = 0.08
WARM_UP_STEPS = 20
LARGEST_GRADIENT = 3.0


def _orthogonalised(matrix: Tensor) -> Tensor:
    """Newton-Schulz steps, which bring every singular value close to 1."""
    is_tall = matrix.shape[0] > matrix.shape[1]
    wide = (matrix.T if is_tall else matrix) / (matrix.norm() + 1e-12)
    for _ in range(5):
        gram = wide @ wide.T
        wide = 3.4445 * wide + (2.0315 * gram @ gram - 4.775 * gram) @ wide
    return wide.T if is_tall else wide


def rate_factor(step: int, step_count: int) -> float:
    warm_up_steps = min(WARM_UP_STEPS, step_count / 10)
    return min((step + 1) / warm_up_steps, 1 - step / step_count)


class Optimiser:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._matrices = [layer.weight for layer in model.dense_layers()]
        self._momenta = [torch.zeros_like(matrix) for matrix in self._matrices]
        others = [model.head, *(layer.bias for layer in model.dense_layers())]
        self._adam = torch.optim.Adam(others, betas=(0.9, 0.98))

    def step(self, factor: float) -> None:
        """Applies and clears the gradients. A step whose gradient is not finite is dropped."""
        if torch.nn.utils.clip_grad_norm_(self._model.parameters(), LARGEST_GRADIENT).isfinite():
            self._adam.param_groups[0]["lr"] = factor * OTHER_RATE
            self._adam.step()
            for matrix, momentum in zip(self._matrices, self._momenta, strict=True):
                momentum.lerp_(matrix.grad, 1 - MOMENTUM)
                direction = _orthogonalised(matrix.grad.lerp(momentum, MOMENTUM))
                scale = max(1, matrix.shape[0] / matrix.shape[1]) ** 0.5
                matrix.data -= (
                    factor * MATRIX_RATE * (scale * direction + WEIGHT_DECAY * matrix.data)
                )
        self._model.zero_grad()

    def state_dict(self) -> dict[str, Any]:
        return {"momenta": self._momenta, "adam": self._adam.state_dict()}

    def load_state_dict(self, saved: dict[str, Any]) -> None:
        self._momenta = saved["momenta"]
        self._adam.load_state_dict(saved["adam"])
