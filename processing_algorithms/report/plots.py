"""Figures that are safe to draw in a worker thread: no pyplot, no GUI backend, no shared style."""

from __future__ import annotations

import io
import re
import threading
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from ..runtime.messages import decimals

BLUE, ORANGE, GREEN, RED, SKY, BROWN, GREY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#56b4e9",
    "#7a5230",
    "#555555",
)
_WIDTH = 9.0  # inches
_DRAWING = threading.Lock()  # matplotlib's font cache and parsers are shared


class _Ticks(ScalarFormatter):
    """Plain numbers, with the language's decimal mark."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return decimals(super().__call__(x, pos))


def prepare(axis: Any) -> None:
    axis.grid(color="#e6e6e6")
    axis.set_axisbelow(True)
    for side in (axis.xaxis, axis.yaxis):
        side.set_major_formatter(_Ticks())


def new_figure(
    rows: int, columns: int = 1, height: float = 3.0, right: float = 0.15, **options: Any
) -> tuple[Any, list[Any]]:
    """A figure as wide as a page, and its axes row by row. `right` is the margin there, in inches.

    Margins are fixed, as fitting them takes longer than all the drawing.
    """
    figure = Figure(figsize=(_WIDTH, height))
    FigureCanvasAgg(figure)
    margins = {"left": 0.85 / _WIDTH, "right": 1 - right / _WIDTH, "bottom": 0.52 / height}
    figure.subplots_adjust(**margins, top=1 - 0.32 / height, hspace=0.12, wspace=0.16)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).ravel())
    for axis in axes:
        prepare(axis)
    return figure, axes


def literal(text: str) -> str:
    """A user's text that matplotlib will not read as a formula."""
    return " ".join(text.split())[:80].replace("$", r"\$")


def picture(figure: Any, form: str, **options: Any) -> bytes:
    """The figure as "svg", "pdf" or "png"."""
    buffer = io.BytesIO()
    with _DRAWING:
        figure.savefig(buffer, format=form, **options)
    # matplotlib signs and dates its SVG, and names web addresses there that a report does not need.
    return re.sub(rb"<metadata>.*?</metadata>", b"", buffer.getvalue(), count=1, flags=re.DOTALL)
