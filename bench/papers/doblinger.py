"""Doblinger: figure 2."""

from collections.abc import Iterator

import numpy as np

from bench import tables
from bench.audio import Signal
from bench.papers import classic, measures, plots
from bench.papers.material import RATE_HZ, Material, ar_process, at_snr, resonances

_LEAD_SAMPLES = 8000  # of noise alone, in which it is measured
_TRIAL_COUNT = 20
_ESTIMATORS = ("Levinson", "Lattice")
_LAGS = (0, 4, 30)


def _trial(material: Material, seed: int, **ports: float) -> tuple[Signal, Signal, Signal]:
    """The clean, noisy and enhanced signals. The paper does not give the clean one's poles."""
    random = np.random.default_rng(seed)
    parts = [
        ar_process(resonances((0.98, 0.2), (0.98, 0.45)), random.standard_normal(500)),
        ar_process(resonances((0.98, 0.1)), random.standard_normal(470)),
    ]
    clean = 0.1 * np.concatenate([part / np.std(part) for part in parts])
    noise = ar_process(np.array([1, -0.99]), random.standard_normal(_LEAD_SAMPLES + len(clean)))
    noisy = noise * at_snr(clean, noise[_LEAD_SAMPLES:], 5)[0] / noise[_LEAD_SAMPLES]
    noisy[_LEAD_SAMPLES:] += clean
    output = classic.enhance(classic.recipe(material.build, "smoother", **ports), noisy, RATE_HZ)
    return clean, noisy[_LEAD_SAMPLES:], output[_LEAD_SAMPLES:]


def _row(material: Material, estimator: int, lag: int) -> list[str]:
    ports = {"smoother_estimator": estimator, "smoother_lag": lag}
    trials = [_trial(material, seed, **ports) for seed in range(_TRIAL_COUNT)]
    recipe = classic.recipe(material.build, "smoother", **ports)
    gains = [float(np.mean([measures.improvement_db(*trial) for trial in trials]))]
    gains += [measures.mean_improvement_db(material, recipe, each, 5) for each in ("white", "car")]
    return [f"{_ESTIMATORS[estimator]}, lag {lag}", *(f"{gain:.1f}" for gain in gains)]


def report(material: Material) -> Iterator[str]:
    yield tables.markdown(
        ["SNR improvement at 5 dB", "Figure 2", "Speech in white", "Speech in car"],
        (_row(material, estimator, lag) for estimator in range(2) for lag in _LAGS),
    )
    if material.plots:
        clean, noisy, output = _trial(material, 0)
        panels = [
            ("Clean: order 4, then order 2 from sample 500", {"": clean}),
            ("In first-order noise at 5 dB", {"": noisy}),
            ("Enhanced", {"output": output, "error": output - clean}),
        ]
        times = np.arange(float(len(clean)))
        plots.stack(material.plots / "doblinger.png", times, "samples", panels)
