"""Wu and Chen 1998: tables IV to VI."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bench import parallel, tables
from bench.papers import classic, measures
from bench.papers.material import Material

_BAND_COUNTS = (1, 2, 4, 8)
_WHITE, _AUGMENTED, _DIFFERENCE = range(3)


class _Column(NamedTuple):
    title: str
    snr_db: int
    noise_model: int
    is_ideal: bool = False
    has_order: bool = True


def _white_columns(snr_db: int) -> list[_Column]:
    return [
        _Column(f"{snr_db} dB, ideal", snr_db, _WHITE, is_ideal=True),
        _Column("(p, 0)", snr_db, _WHITE),
        _Column("(0, 0)", snr_db, _WHITE, has_order=False),
    ]


def _car_columns(snr_db: int) -> list[_Column]:
    return [
        _Column("Augmented, ideal", snr_db, _AUGMENTED, is_ideal=True),
        _Column("(p, p)", snr_db, _AUGMENTED),
        *_white_columns(snr_db)[1:],
        _Column("Difference, ideal", snr_db, _DIFFERENCE, is_ideal=True),
        _Column("(p, p)", snr_db, _DIFFERENCE),
    ]


_TABLE_V = (
    (7.862, 6.576, 5.915, 5.446, 9.478, 6.890),
    (8.675, 7.968, 7.678, 7.556, 9.360, 8.220),
    (9.437, 8.303, 7.993, 8.009, 9.772, 8.557),
    (9.878, 8.100, 7.913, 7.853, 10.20, 8.386),
)
# Each table's name, noise, columns and published rows.
_TABLES = (
    (
        "IV: white",
        "white",
        _white_columns(0) + _white_columns(5),
        (
            (7.278, 6.070, 5.550, 5.425, 4.468, 3.960),
            (7.292, 6.766, 6.642, 5.655, 5.158, 5.006),
            (7.851, 6.889, 6.825, 6.144, 5.257, 5.205),
            (8.259, 6.672, 6.545, 6.430, 4.942, 4.846),
        ),
    ),
    ("V: car, 0 dB", "car", _car_columns(0), _TABLE_V),
    ("V: volvo, 0 dB", "volvo", _car_columns(0), _TABLE_V),
    (
        "VI: car, 5 dB",
        "car",
        _car_columns(5),
        (
            (5.984, 4.957, 4.438, 3.902, 7.550, 5.544),
            (6.852, 6.145, 5.958, 5.787, 7.423, 6.266),
            (7.478, 6.366, 6.149, 6.129, 7.764, 6.460),
            (7.837, 6.072, 5.963, 5.903, 8.097, 6.210),
        ),
    ),
)


def _improvement_db(material: Material, noise: str, band_count: int, column: _Column) -> float:
    order = (4 if band_count == 1 else 1) * column.has_order
    if not column.is_ideal:
        ports = {"subband_bands": band_count, "subband_order": order}
        recipe = classic.recipe(
            material.build, "subband", subband_noise=column.noise_model, **ports
        )
        return measures.mean_improvement_db(material, recipe, noise, column.snr_db)
    gains = []
    for sentence in material.sentences:
        clean, noisy = material.mixture(sentence, noise, column.snr_db)
        signals = (noisy, clean, noisy - clean)
        rows = classic.study(
            material.build, "ideal_bands", signals, band_count, order, column.noise_model
        )
        gains.append(measures.improvement_db(clean, noisy, rows[0]))
    return float(np.mean(gains))


def report(material: Material) -> Iterator[str]:
    for name, noise, columns, published in _TABLES:
        rows = []
        for band_count, printed in zip(_BAND_COUNTS, published, strict=True):
            measure = functools.partial(_improvement_db, material, noise, band_count)
            cells = zip(parallel.apply(measure, columns), printed, strict=True)
            label = f"{band_count} band{'s' * (band_count > 1)}"
            rows.append([label, *(f"{ours:.1f} ({theirs:.1f})" for ours, theirs in cells)])
        yield tables.markdown([name, *(column.title for column in columns)], rows)
