"""The stages that train/native runs in C, written again in plain PyTorch."""

import numpy as np
import torch

BAND_WIDTHS = np.repeat([1, 2, 4, 8, 14], [32, 8, 8, 8, 8])
BAND_CENTRES = np.cumsum(BAND_WIDTHS) - (BAND_WIDTHS + 1) / 2
SPREADING = torch.tensor(
    np.array([np.interp(np.arange(256), BAND_CENTRES, band) for band in np.eye(64)])
).float()
RIPPLE_CUE = 6


def recurrence(_library, gates, mean):
    openings, candidates, output_gates = gates.chunk(3, -1)
    means = []
    for opening, candidate in zip(openings.unbind(1), candidates.unbind(1), strict=True):
        mean = torch.lerp(mean, candidate, 0.001 + 0.999 * opening.sigmoid())
        means.append(mean)
    return torch.stack(means, 1) * torch.nn.functional.silu(output_gates)


def head(_library, advice, units, cues):
    advice = advice.unflatten(-1, (4, 64)) @ SPREADING
    inputs = torch.cat([advice, cues], 2).transpose(2, 3)
    hidden = (inputs @ units[:, :12].T + units[:, 12]).relu()
    log_ratio, transition, presence = (hidden @ units[:, 13:]).unbind(-1)
    offset, slope, log_noise, _ = advice.unbind(2)
    log_driving = log_noise + log_ratio + offset + slope * cues[:, :, RIPPLE_CUE]
    variances = (log.clamp(-20, 20).exp() for log in (log_driving, log_noise))
    return torch.stack([transition.sigmoid(), *variances, presence.sigmoid()], 2)


def kalman(_library, models, powers, state):
    amplitude, error_variance = state.chunk(2, 1)
    removals = []
    for model, power in zip(models.unbind(1), powers.unbind(1), strict=True):
        a, driving, noise, presence = model.unbind(1)
        observed = power.clamp_min(1e-12).sqrt()
        prior = a * a * error_variance + driving
        j1, j2 = noise / (prior + noise), driving / prior
        gain = (1 - j1) * (presence * (1 - j1) + (1 - presence) * (1 - j2))
        amplitude = a * amplitude + gain * (observed - a * amplitude)
        error_variance = j1 * prior
        removals.append((1 - amplitude / observed).clamp(0, 1))
    return torch.stack(removals, 1)
