"""What training minimises. It judges the output's waveform, so the filter bank is accounted for."""

import torch
from torch import Tensor

from train.model.disturbance import Disturbance
from train.model.frames import Frames
from train.model.intelligibility import envelope_mismatch
from train.model.library import FRAME
from train.model.moments import Moments, remainder

REDUCTION_DB = 30.0
COMPRESSION = 0.3
# Losing speech counts this much more than leaving noise.
LOST_SPEECH_EXTRA = 0.5
WEIGHTS = {
    "annoyance": 1.2,
    "envelopes": 3.5,
    "error_db": 0.04,
    "spectrum": 5.0,
    "dropout_db": 0.13,
    "leakage": 2.0,
    "bursts": 5.0,
    "bass_leakage": 3.0,
    "colouring": 0.08,
    "remainder": 6.0,
    # Speech that needs no cleaning is rare in the mixtures, and common in use.
    "needless": 2.0,
}


def _powers(signal: Tensor) -> Tensor:
    spectra = torch.fft.rfft(signal.unfold(1, FRAME, FRAME // 2) * torch.hann_window(FRAME))
    real, imaginary = torch.view_as_real(spectra).unbind(-1)
    return real * real + imaginary * imaginary


def _compressed(power: Tensor) -> Tensor:
    return torch.exp(COMPRESSION / 2 * torch.log(power + 1e-4))


def _annoyance(disturbance: Tensor) -> Tensor:
    """Opinion flattens out at both ends, as P.862.2 maps it. The straight part keeps a gradient."""
    return 0.35 * disturbance + 3 * torch.sigmoid(1.3669 * (disturbance - 1.7))


class Loss:
    def __init__(self) -> None:
        self._disturbance = Disturbance()

    def terms(self, frames: Frames, removal: Tensor) -> dict[str, Tensor]:
        """Each of WEIGHTS, unweighted, for each stream."""
        output, clean = frames.filtered(removal, REDUCTION_DB), frames.finished(frames.clean)
        output_power, clean_power = _powers(output), _powers(clean)
        shortfall = _compressed(clean_power) - _compressed(output_power)
        misfit = shortfall * (shortfall + LOST_SPEECH_EXTRA * shortfall.relu())
        disturbance = self._disturbance(output_power, clean_power, frames.is_telephone)
        gains = 1 - (1 - 10 ** (-REDUCTION_DB / 20)) * removal
        noisy = frames.finished(frames.noisy)
        moments = Moments(output, clean, noisy)
        return {
            "annoyance": _annoyance(disturbance),
            "envelopes": envelope_mismatch(output_power, clean_power),
            "error_db": 10 * torch.log10((output - clean).square().mean(1) + 5e-4),
            "spectrum": misfit.mean((1, 2)),
            "dropout_db": moments.dropout_db(),
            "leakage": moments.leakage(),
            "bursts": moments.bursts(),
            "bass_leakage": moments.bass_leakage(),
            "colouring": moments.colouring(gains, _powers(noisy - clean)),
            "remainder": remainder(gains, clean),
            "needless": disturbance * (noisy == clean).all(1),
        }


def total(terms: dict[str, Tensor]) -> Tensor:
    return torch.stack([WEIGHTS[name] * term.mean() for name, term in terms.items()]).sum()
