"""Each method's speed at 48 kHz, and its slowest 64-frame callback.

Each must run at 20 times real time (`roy-paliwal`, at its defaults, at 100), and its slowest
callback must take under a quarter of the period.
"""

from collections.abc import Iterator

import numpy as np

from bench import tables, timing
from bench.engine import Engine, Recipe, Samples, load_module, play
from bench.papers import classic
from bench.papers.material import SP05, Material

_BLOCK_FRAMES = 64
_PASS_COUNT = 5
_COSTLIEST = {
    "rp_speech_order": 32,
    "rp_whitening_order": 40,
    "subband_bands": 8,
    "subband_order": 4,
    "subband_noise": 1,
    "thesis_order": 20,
    "thesis_derivative": 4,
    "thesis_passes": 5,
    "thesis_subband_passes": 5,
    "smoother_speech_order": 20,
    "smoother_noise_order": 4,
    "smoother_lag": 60,
    "smoother_block": 500,
    "fir_horizon": 40,
    "fir_speech_order": 10,
    "fir_noise_order": 8,
}


def _cells(recipe: Recipe, samples: Samples) -> list[str]:
    """Fresh instances do the same work in the same callback, so each one's least time counts."""
    passes = np.zeros((_PASS_COUNT, samples.shape[-1] // _BLOCK_FRAMES))
    for times in passes:
        play([Engine(recipe, timing.RATE_HZ)], samples, _BLOCK_FRAMES, times)
    seconds = passes.min(axis=0) - load_module(recipe.build).timing_clock_seconds()
    shares = seconds * timing.RATE_HZ / _BLOCK_FRAMES
    return [f"{1 / shares.mean():.0f}", f"{100 * shares.max():.1f} %"]


def report(material: Material) -> Iterator[str]:
    samples = material.noizeus("babble_5dB", SP05, timing.RATE_HZ).astype(np.float32)[None]
    rows = []
    for method in classic.METHODS:
        usual, costliest = (
            _cells(classic.recipe(material.build, method, **ports), samples)
            for ports in ({}, _COSTLIEST)
        )
        rows.append([f"`{method}`", *usual, *costliest])
    yield tables.markdown(
        ["Method", "× real time", "Slowest callback", "At the highest orders", "Slowest callback"],
        rows,
    )
