"""What training minimises. It judges the output's waveform, so the filter bank is accounted for."""

import torch
from torch import Tensor

from train.disturbance import Disturbance
from train.frames import Frames
from train.intelligibility import envelope_mismatch
from train.library import FRAME
from train.moments import dropout_db, leakage

REDUCTION_DB = 30.0
COMPRESSION = 0.3
# Losing speech counts this much more than leaving noise.
LOST_SPEECH_EXTRA = 0.5
WEIGHTS = {
    "annoyance": 1.2,
    "envelopes": 3.5,
    "error_db": 0.04,
    "spectrum": 5.0,
    "dropout_db": 0.2,
    "leakage": 2.0,
}


def _spectra(signal: Tensor) -> tuple[Tensor, Tensor]:
    spectra = torch.fft.rfft(signal.unfold(1, FRAME, FRAME // 2) * torch.hann_window(FRAME))
    real, imaginary = torch.view_as_real(spectra).unbind(-1)
    return real.contiguous(), imaginary.contiguous()


def _annoyance(disturbance: Tensor) -> Tensor:
    """Opinion flattens out at both ends, as P.862.2 maps it. The straight part keeps a gradient."""
    return 0.35 * disturbance + 3 * torch.sigmoid(1.3669 * (disturbance - 1.7))


class Loss:
    def __init__(self) -> None:
        self._disturbance = Disturbance()

    def terms(self, frames: Frames, removal: Tensor) -> dict[str, Tensor]:
        """Each of WEIGHTS, unweighted, for each stream."""
        signals = frames.filtered(removal, REDUCTION_DB), frames.finished(frames.clean)
        powers = [real * real + imaginary * imaginary for real, imaginary in map(_spectra, signals)]
        output, clean = (torch.exp(COMPRESSION / 2 * torch.log(power + 1e-4)) for power in powers)
        shortfall = clean - output
        misfit = shortfall * (shortfall + LOST_SPEECH_EXTRA * shortfall.relu())
        return {
            "annoyance": _annoyance(self._disturbance(*powers, frames.is_telephone)),
            "envelopes": envelope_mismatch(*powers),
            "error_db": 10 * torch.log10((signals[0] - signals[1]).square().mean(1) + 5e-4),
            "spectrum": misfit.mean((1, 2)),
            "dropout_db": dropout_db(*signals, frames.finished(frames.noisy)),
            "leakage": leakage(*signals),
        }


def total(terms: dict[str, Tensor]) -> Tensor:
    return torch.stack([WEIGHTS[name] * term.mean() for name, term in terms.items()]).sum()
