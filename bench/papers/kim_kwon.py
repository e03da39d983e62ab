"""Kim, Kwon and Kwon: the experiment of section V, and the separation of section IV."""

from collections.abc import Iterator

import numpy as np

from bench import metrics, tables
from bench.audio import Signal
from bench.papers import classic, measures, plots
from bench.papers.material import RATE_HZ, SP05, Material, ar_process, resonances

_DRILL = "factory1"
_NOISES = (_DRILL, "white", "car", "volvo")
_VARIANTS: dict[str, dict[str, float]] = {
    "The paper's variances": {},
    "Measured variances": {"fir_estimate_drives": 1},
    "Measured, white noise model": {"fir_estimate_drives": 1, "fir_noise_order": 0},
}
_HORIZONS = (3, 5, 10, 20, 40)
_POLES = (resonances((0.98, 0.15)), resonances((0.98, 0.4)))
_DRIVES = (0.5, 0.1)
_WHITE_VARIANCE = 0.05


def _separation_db(material: Material, horizon: int, is_driven: bool) -> list[float]:
    """The SNR of each source, once the horizon has filled."""
    random = np.random.default_rng(1)
    drives: Signal = random.standard_normal((3, 20000 if is_driven else 200))
    drives *= np.sqrt([[*_DRIVES, _WHITE_VARIANCE]]).T
    drives[:, 1:] *= is_driven
    sources = [ar_process(poles, drive) for poles, drive in zip(_POLES, drives, strict=False)]
    models = [np.append(drive, -poles[1:]) for drive, poles in zip(_DRIVES, _POLES, strict=True)]
    arrays = (sources[0] + sources[1] + drives[2], *models, np.array([_WHITE_VARIANCE]))
    rows = classic.study(material.build, "separate", arrays, 2, 2, horizon)
    return [metrics.snr_db(sources[i][horizon + 1 :], rows[i, horizon + 1 :]) for i in range(2)]


def report(material: Material) -> Iterator[str]:
    rows = []
    recipes = [classic.recipe(material.build, "fir", **ports) for ports in _VARIANTS.values()]
    for name, recipe in zip(_VARIANTS, recipes, strict=True):
        gains = (measures.mean_improvement_db(material, recipe, noise, 5) for noise in _NOISES)
        rows.append([name, *(f"{gain:.1f}" for gain in gains)])
    yield tables.markdown(["SNR improvement at 5 dB", *_NOISES], rows)

    rows = []
    for name, is_driven in (("With drive and white noise", True), ("Without (deadbeat)", False)):
        snrs = (_separation_db(material, horizon, is_driven) for horizon in _HORIZONS)
        rows.append([name, *("{:.1f} / {:.1f}".format(*each) for each in snrs)])
    yield tables.markdown(["SNR of each source", *(f"M = {each}" for each in _HORIZONS)], rows)

    if material.plots:
        clean, noisy = material.mixture(SP05, _DRILL, 5)
        fixed, measured = (classic.enhance(recipe, noisy, RATE_HZ) for recipe in recipes[:2])
        panels = [
            (f"sp05 in {_DRILL} at 5 dB", {"noisy": noisy, "clean": clean}),
            ("With the paper's variances", {"": fixed}),
            ("With measured variances", {"": measured}),
        ]
        times = np.arange(len(clean)) / RATE_HZ
        plots.stack(material.plots / "kim-kwon.png", times, "seconds", panels)
