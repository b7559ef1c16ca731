"""Figures that are safe to draw in a worker thread: no pyplot, no GUI backend, no shared style."""

from __future__ import annotations

import io
import threading
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, RED, SKY, BROWN, GREY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#56b4e9",
    "#7a5230",
    "#555555",
)
_DRAWING = threading.Lock()  # matplotlib's font cache and parsers are shared


def new_figure(
    rows: int, columns: int = 1, height: float = 3.0, **options: Any
) -> tuple[Any, list[Any]]:
    """A figure as wide as a page, and its axes row by row."""
    figure = Figure(figsize=(9, height), layout="constrained")
    FigureCanvasAgg(figure)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).ravel())
    for axis in axes:
        axis.grid(color="#e6e6e6")
        axis.set_axisbelow(True)
        axis.ticklabel_format(useOffset=False, style="plain")
    return figure, axes


def literal(text: str) -> str:
    """A user's text that matplotlib will not read as a formula."""
    return " ".join(text.split())[:80].replace("$", r"\$")


def picture(figure: Any, form: str, **options: Any) -> bytes:
    """The figure as "svg" or "png"."""
    buffer = io.BytesIO()
    metadata = (
        {"Date": None, "Creator": None, "Format": None, "Type": None}
        if form == "svg"
        else {"Software": None}
    )
    with _DRAWING:
        figure.savefig(buffer, format=form, metadata=metadata, **options)
    return buffer.getvalue()
