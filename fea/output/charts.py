"""Charts are matplotlib figures embedded as SVG: they need no script, and they print sharply."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.rcsetup import cycler
from matplotlib.ticker import AutoLocator

from fea.output.us_units import sentence, shown_unit

INK, MUTED = "#1c2630", "#5b6875"
PASS, FAIL, CAUTION = "#1d7044", "#b3261e", "#a86400"
SERIES = ("#1f5f9e", "#d9822b", "#2a9d8f", "#8e5ea2", "#7a8794", "#c2527a", "#6b8e23")

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
    "svg.fonttype": "none",  # the browser has fonts for every script
    "svg.hashsalt": "bucket-fea",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=SERIES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "grid.color": "#e9edf0",
    "legend.frameon": False,
    "lines.markersize": 4,
    **dict.fromkeys(("text.color", "axes.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), MUTED),
}


@dataclass
class Chart:
    figure: Figure
    axes: list[Axes]
    source: str = ""  # set when the `with` block ends


@contextmanager
def chart(
    columns: int = 1, rows: int = 1, height: float = 3.2, png: Path | None = None
) -> Iterator[Chart]:
    """As wide as the page, which counts as 10 inches. With `png`, it goes to that file instead."""
    with styled():
        figure = Figure(figsize=(10, height), layout="constrained")
        drawn = Chart(figure, list(figure.subplots(rows, columns, squeeze=False).flat))
        yield drawn
        for axes in drawn.axes:
            _show_units(axes)
        # Left to `savefig`, the layout would cost a second drawing of everything.
        figure.set_dpi(130 if png else 72)
        ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
        if png:
            figure.savefig(png, dpi=130)
            return
        svg = io.BytesIO()
        figure.savefig(svg, format="svg", dpi=150, metadata={"Date": None})
    drawn.source = data_uri("image/svg+xml", svg.getvalue())


def _show_units(axes: Axes) -> None:
    """An axis has its unit after the last comma of its label."""
    for axis in axes.xaxis, axes.yaxis:
        name, _, metric = axis.get_label_text().rpartition(", ")
        unit, size = shown_unit(metric)
        if unit != metric and axis.get_scale() == "linear":
            axis.set_label_text(f"{name}, {unit}")
            axis.set_major_locator(_RoundIn(size))
            axis.set_major_formatter(partial(_tick, size))
    for text in axes.texts:
        text.set_text(sentence(text.get_text()))


def _tick(size: float, value: float, _: object) -> str:
    return f"{value / size:z,.6g}".replace("-", "−")


class _RoundIn(AutoLocator):
    """Ticks that are round numbers of a unit of this size."""

    def __init__(self, size: float) -> None:
        super().__init__()
        self._size = size

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        ticks = super().tick_values(vmin / self._size, vmax / self._size)
        return [tick * self._size for tick in ticks]


@contextmanager
def styled() -> Iterator[None]:
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|.*does not support .* natively")
        yield


def data_uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
