"""The stages that train/native runs in C, written again in plain PyTorch."""

import torch
from torch.nn.functional import silu

BANDS, WIDTH, EXIT_WIDTH, PAST = 24, 32, 48, 5
WHITENED_CUE, RIPPLE_CUE = 1, 5
# By outlook: the modelled frame, the recalled one, and the head's two neighbours.
AGES = [(0, 2, 1, 3), (4, 4, 5, 2)]


def _members(struct, *shapes):
    parts = struct.split([rows * columns for rows, columns in shapes])
    return [part.view(shape) for part, shape in zip(parts, shapes, strict=True)]


def _aged(frames, age):
    return frames[:, PAST - age : frames.shape[1] - age]


def normalise(_library, rows):
    return rows * torch.rsqrt(rows.square().mean(-1, keepdim=True) + 1e-4)


def units(_library, gates, biases, mean):
    openings, candidates, output_gates = (gates + biases).chunk(3, -1)
    means = []
    for opening, candidate in zip(openings.unbind(1), candidates.unbind(1), strict=True):
        mean = torch.lerp(mean, candidate, 0.001 + 0.999 * opening.sigmoid())
        means.append(mean)
    return torch.stack(means, 1) * silu(output_gates)


def entry(_library, struct, cues):
    matrix, biases = _members(struct, (cues.shape[-1], WIDTH), (BANDS, WIDTH))
    return _aged(cues, 0) @ matrix + biases


def bandblock(_library, struct, inputs, means):
    shapes = (WIDTH, 3 * WIDTH), (BANDS, 3 * WIDTH), (WIDTH, WIDTH), (WIDTH, WIDTH), (BANDS, BANDS)
    gates, biases, mix, tell, routes = _members(struct, *shapes)
    outputs = units(None, normalise(None, inputs) @ gates, biases, means)
    return inputs + outputs @ mix + routes @ (outputs @ tell)


def exit(_library, outlook, struct, features):
    shapes = (WIDTH, EXIT_WIDTH), (WIDTH, EXIT_WIDTH), (BANDS, EXIT_WIDTH), (EXIT_WIDTH, 32)
    newest, recalled, biases, advice = _members(struct, *shapes)
    hidden = _aged(features, 0) @ newest + _aged(features, AGES[outlook][1]) @ recalled + biases
    return hidden.relu() @ advice


def _by_cell(bands):
    return bands.unflatten(-1, (-1, 8)).transpose(-1, -2).flatten(2, 3)


def head(_library, outlook, advice, weights, cues):
    advice, cues = _by_cell(advice), _by_cell(cues)
    own = _aged(cues, AGES[outlook][0])
    neighbours = [_aged(cues, age)[..., [WHITENED_CUE]] for age in AGES[outlook][2:]]
    hidden = (torch.cat([advice, own, *neighbours], -1) @ weights[:, :16].T + weights[:, 16]).relu()
    log_ratio, transition, presence = (hidden @ weights[:, 17:]).unbind(-1)
    offset, slope, log_noise, _ = advice.unbind(-1)
    log_driving = log_noise + log_ratio + offset + slope * own[..., RIPPLE_CUE]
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


def spectra(_library, signals):
    windows = signals[:, 384:-512].unfold(1, 512, 256) * torch.hann_window(512)
    return torch.view_as_real(torch.fft.rfft(windows)[..., :256]).transpose(2, 3)


def compare(_library, output, target):
    power, target_power = (each.square().sum(2) + 1e-4 for each in (output, target))
    lost = target_power**0.15 - power**0.15
    apart = output * power[:, :, None] ** -0.35 - target * target_power[:, :, None] ** -0.35
    sums = [(lost * (lost + 0.5 * lost.relu())).sum(2)]
    sums += [each.sum((2, 3)) for each in (apart**2, (output - target) ** 2, output * target)]
    return power, torch.stack(sums, -1)
