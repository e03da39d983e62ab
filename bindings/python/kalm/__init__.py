"""Removes noise from speech.

`denoise` cleans a whole recording, `analyse` says what one holds, and `Denoiser` cleans a stream.
"""

from ._controls import CONTROLS, PRESETS
from ._denoiser import Denoiser
from ._recording import Analysis, Passage, analyse, denoise

__all__ = ["CONTROLS", "PRESETS", "Analysis", "Denoiser", "Passage", "analyse", "denoise"]
