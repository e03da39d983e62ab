"""The least that each method must achieve. A miss makes the command fail."""

from collections.abc import Iterator

import numpy as np

from bench import tables
from bench.errors import BenchError
from bench.papers import classic, measures, roy_paliwal
from bench.papers.material import RATE_HZ, Material
from bench.papers.thesis import THESIS_RATE_HZ


def _mean_pesq(material: Material, system: str) -> float:
    pairs = [
        material.mixture(sentence, noise, 5)
        for sentence in material.sentences
        for noise in roy_paliwal.NOISES
    ]
    return float(np.mean([roy_paliwal.pesq(material, system, *pair) for pair in pairs]))


def _results(material: Material) -> Iterator[tuple[str, float, float]]:
    """What is measured, its value and its floor."""
    sp05 = roy_paliwal.pesq(material, "Proposed", *roy_paliwal.sp05_pairs(material)[0])
    yield "`roy-paliwal`: PESQ of sp05 in babble at 5 dB", sp05, 2.35
    lead = _mean_pesq(material, "Proposed") - _mean_pesq(material, "Untuned, unwhitened")
    yield "`roy-paliwal`: PESQ over its untuned, unwhitened baseline at 5 dB", lead, 0

    recipes = (
        classic.recipe(material.build, "subband"),
        classic.recipe(material.build, "subband", subband_bands=1, subband_order=4),
    )
    four, one = (measures.mean_improvement_db(material, each, "white", 0) for each in recipes)
    yield "`subband`: dB gained in white noise at 0 dB", four, 6
    yield "`subband`: dB over one band of order 4", four - one, 0

    for method in classic.METHODS:
        rate_hz = THESIS_RATE_HZ if "iterative" in method else RATE_HZ
        recipe = classic.recipe(material.build, method)
        gain = measures.mean_improvement_db(material, recipe, "white", 5, rate_hz)
        yield f"`{method}`: dB gained in white noise at 5 dB", gain, 0


def report(material: Material) -> Iterator[str]:
    results = list(_results(material))
    yield tables.markdown(
        ["", "Measured", "Floor"],
        ([name, f"{value:.2f}", f"{floor:g}"] for name, value, floor in results),
    )
    missed = [name for name, value, floor in results if not value > floor]
    if missed:
        raise BenchError("below the floor: " + "; ".join(missed))
