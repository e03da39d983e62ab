"""Builds and calls the C module in train/native. Its header gives each function's contract."""

import ctypes
import subprocess
from pathlib import Path

import torch
from torch import Tensor

ROOT = Path(__file__).resolve().parents[2]

# As in dsp/estimators/learned. Building with weights of another shape fails.
BIN_COUNT = 256
FRAME_CUE_COUNT = 160
BIN_CUE_COUNT = 8
BAND_COUNT = 64
ADVICE_KIND_COUNT = 4
WIDTH = 128
BLOCK_COUNT = 5
HEAD_WIDTH = 16
HEAD_INPUT_COUNT = ADVICE_KIND_COUNT + BIN_CUE_COUNT
HEAD_OUTPUT_COUNT = 3
STRIP_ROWS = 64
NOISE_TYPE_COUNT = 12

HOP = 128
FRAME = 4 * HOP


def build(folder: Path) -> Path:
    configure = ["cmake", "-S", str(ROOT), "-B", str(folder), "-DBUILD_TESTING=OFF"]
    for command in configure, ["cmake", "--build", str(folder), "--target", "kalm_training"]:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folder / "train" / "libkalm_training.so"


def _as_argument(value: Tensor | int) -> ctypes.c_void_p | ctypes.c_size_t:
    if not isinstance(value, Tensor):
        return ctypes.c_size_t(value)
    if value.dtype != torch.float32 or not value.is_contiguous():
        raise ValueError("the C module takes contiguous float32 tensors")
    return ctypes.c_void_p(value.data_ptr())


class Library:
    def __init__(self, path: Path) -> None:
        self._module = ctypes.CDLL(str(path))
        self.call_checked("training_start")

    def call_checked(self, name: str, *arguments: Tensor | int) -> None:
        function = getattr(self._module, name)
        function.restype = ctypes.c_bool
        if not function(*map(_as_argument, arguments)):
            raise RuntimeError(f"{name} failed; train/native/training.h says when it does")

    def call_for_streams(self, name: str, *tensors: Tensor) -> None:
        """Each tensor has a row for each stream; the first has a column for each frame."""
        for rows in zip(*(tensor.detach() for tensor in tensors), strict=True):
            getattr(self._module, name)(*map(_as_argument, (len(rows[0]), *rows)))
