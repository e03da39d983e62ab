"""Small plots. Matplotlib is needed only when they are asked for."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from bench.audio import Signal
from bench.errors import BenchError

# A panel's curves, by their labels.
Panel = Mapping[str, Signal]


def stack(path: Path, times: Signal, time_label: str, panels: Sequence[tuple[str, Panel]]) -> None:
    """Titled panels above one another, on one time axis."""
    try:
        from matplotlib.figure import Figure
        from PIL import Image
    except ImportError:
        raise BenchError("--plots needs the Python package matplotlib") from None
    figure = Figure(figsize=(8, 0.5 + 1.25 * len(panels)), dpi=90, layout="constrained")
    all_axes = figure.subplots(len(panels), sharex=True)
    for axes, (title, curves) in zip(all_axes, panels, strict=True):
        for label, curve in curves.items():
            axes.plot(times, curve, label=label, linewidth=0.7)
        axes.set_title(title, loc="left", fontsize=9)
        axes.margins(x=0)
        if len(curves) > 1:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8, frameon=False)
    all_axes[-1].set_xlabel(time_label)
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.open(picture).convert("RGB").quantize(32).save(path, optimize=True)
