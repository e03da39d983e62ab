"""Builds and calls the C module in train/native. Its header gives each function's contract."""

import ctypes
import subprocess
from pathlib import Path
from typing import TypeAlias

import torch
from torch import Tensor

ROOT = Path(__file__).resolve().parents[2]

# As in dsp/estimators/learned. Building with weights of another shape fails.
CELL_WIDTHS = [1] * 128 + [3] * 48 + [23] * 16
CELL_COUNT = len(CELL_WIDTHS)
CELLS_PER_BAND = 8
BAND_COUNT = CELL_COUNT // CELLS_PER_BAND
BAND_CUE_COUNT = 10 * CELLS_PER_BAND
BAND_WIDTH = 32
EXIT_WIDTH = 48
SCENE_CUE_COUNT = 16
BAND_ADVICE_COUNT = 4 * CELLS_PER_BAND
HEAD_WIDTH = 12
HEAD_INPUT_COUNT = 16
HEAD_OUTPUT_COUNT = 3
NOISE_TYPE_COUNT = 12
LIVE, AHEAD = 0, 1
MODELLED_AGES = {LIVE: 0, AHEAD: 4}
PAST_FRAME_COUNT = 5

# The loss judges the waveform at this rate.
RATE_HZ = 16000
FRAMES_PER_SECOND = 125
HOP = RATE_HZ // FRAMES_PER_SECOND
FRAME = 4 * HOP
BIN_COUNT = FRAME // 2

Argument: TypeAlias = Tensor | int


def build(folder: Path) -> Path:
    configure = ["cmake", "-S", str(ROOT), "-B", str(folder), "-DBUILD_TESTING=OFF"]
    for command in configure, ["cmake", "--build", str(folder), "--target", "kalm_training"]:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folder / "train" / "libkalm_training.so"


def _as_argument(value: Argument) -> ctypes.c_void_p | ctypes.c_size_t:
    if not isinstance(value, Tensor):
        return ctypes.c_size_t(value)
    if value.dtype != torch.float32 or not value.is_contiguous():
        raise ValueError("the C module takes contiguous float32 tensors")
    return ctypes.c_void_p(value.data_ptr())


class Library:
    def __init__(self, path: Path) -> None:
        self._module = ctypes.CDLL(str(path))
        self.start_thread()
        self._module.bands_level.restype = ctypes.c_char_p
        self._bands_level = self._module.bands_level().decode()
        self._module.bank_new.restype = ctypes.c_size_t
        self.bank: int = self._module.bank_new()
        if not self.bank:
            raise MemoryError

    def start_thread(self) -> None:
        self.call_checked("training_start")

    def call(self, name: str, *arguments: Argument) -> None:
        getattr(self._module, name)(*map(_as_argument, arguments))

    def call_for_bands(self, name: str, *arguments: Argument) -> None:
        self.call(f"{name}_{self._bands_level}", *arguments)

    def call_checked(self, name: str, *arguments: Argument) -> None:
        function = getattr(self._module, name)
        function.restype = ctypes.c_bool
        if not function(*map(_as_argument, arguments)):
            raise RuntimeError(f"{name} failed; train/native/training.h says when it does")
