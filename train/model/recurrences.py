"""The two parts of the model that step through time, on tensors of [stream, frame, ...].

Each moves its `state` on in place, and gives that no gradient.
"""

import torch
from torch import Tensor
from torch.nn.functional import silu

# No unit remembers for longer than 1 / this frames, so that the state cannot drift.
LEAST_RATE = 0.001
LEAST_WHITENED_POWER = 1e-12


class Recurrences:
    def gated_means(self, gates: Tensor, biases: Tensor, state: Tensor) -> Tensor:
        """Each unit is a running mean whose rate, input and output gate are a third of `gates`."""
        openings, candidates, output_gates = (gates + biases).chunk(3, -1)
        rates = LEAST_RATE + (1 - LEAST_RATE) * openings.sigmoid()
        means = [state.clone()]
        for rate, candidate in zip(rates.unbind(1), candidates.unbind(1), strict=True):
            means.append(torch.lerp(means[-1], candidate, rate))
        state.copy_(means[-1].detach())
        return torch.stack(means[1:], 1) * silu(output_gates)

    def kalman(self, models: Tensor, whitened: Tensor, state: Tensor) -> Tensor:
        """Each cell's removal, by the gain-tuned filter of dsp/kalman at full depth.

        A frame of `models` has rows of a, σw², σv² and presence; `state` has x and Ψ.
        """
        observations = whitened.clamp_min(LEAST_WHITENED_POWER).sqrt()
        amplitude, variance = state.clone().unbind(1)
        amplitudes = []
        for model, observed in zip(models.unbind(1), observations.unbind(1), strict=True):
            a, driving, noise, presence = model.unbind(1)
            prior = a * a * variance + driving
            j1, j2 = noise / (prior + noise), driving / prior
            gain = (1 - j1) * (1 - torch.lerp(j2, j1, presence))
            amplitude, variance = torch.lerp(a * amplitude, observed, gain), j1 * prior
            amplitudes.append(amplitude)
        state.copy_(torch.stack([amplitude, variance], 1).detach())
        return (1 - torch.stack(amplitudes, 1) / observations).clamp(0, 1)
