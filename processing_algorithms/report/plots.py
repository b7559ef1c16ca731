"""Empty matplotlib figures in the style of the reports, and their export as images.

Reports are made in a worker thread. To be safe there, figures use neither pyplot, nor a GUI
backend, nor matplotlib's global style settings.
"""

from __future__ import annotations

import io
import re
import threading
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from ..runtime.messages import decimals

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
SKY_BLUE = "#56b4e9"
BROWN = "#7a5230"
GREY = "#555555"

MAX_VECTOR_LINES = 3000  # A map with more drains is drawn as pixels, to keep the file small.

# The width of a figure and its margins, in inches.
_WIDTH = 9.0
_LEFT_MARGIN = 0.85
_BOTTOM_MARGIN = 0.52
_TOP_MARGIN = 0.32

_MAX_TITLE_LENGTH = 80  # characters
_DRAWING_LOCK = threading.Lock()  # All threads share matplotlib's font cache and parsers.


class _PlainTickFormatter(ScalarFormatter):
    """Writes tick labels without an offset or an exponent, and with the language's decimal mark."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return decimals(super().__call__(x, pos))


def prepare(axis: Any) -> None:
    """Give a matplotlib Axes the light grid and the plain tick labels of the reports."""
    axis.grid(color="#e6e6e6")
    axis.set_axisbelow(True)
    axis.xaxis.set_major_formatter(_PlainTickFormatter())
    axis.yaxis.set_major_formatter(_PlainTickFormatter())


def new_figure(
    rows: int, columns: int = 1, height: float = 3.0, right_margin: float = 0.15, **options: Any
) -> tuple[Any, list[Any]]:
    """Return an empty figure that is as wide as a page, and its Axes, listed row by row.

    The margins are fixed, because fitting them to the labels takes longer than all the drawing.

    Args:
        rows: The number of rows of Axes.
        columns: The number of columns of Axes.
        height: The figure's height in inches.
        right_margin: The margin on the right in inches. A legend outside the Axes needs more.
        **options: Further arguments for `Figure.subplots`.
    """
    figure = Figure(figsize=(_WIDTH, height))
    FigureCanvasAgg(figure)  # The canvas attaches itself to the figure.
    figure.subplots_adjust(
        left=_LEFT_MARGIN / _WIDTH,
        right=1 - right_margin / _WIDTH,
        bottom=_BOTTOM_MARGIN / height,
        top=1 - _TOP_MARGIN / height,
        hspace=0.12,
        wspace=0.16,
    )
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).ravel())
    for axis in axes:
        prepare(axis)
    return figure, axes


def legend_on_the_right(axis: Any, fontsize: str | None = None) -> None:
    """Put the legend of an Axes into the figure's right margin."""
    axis.legend(fontsize=fontsize, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def safe_title(text: str) -> str:
    """Return a user's text as one short line, which matplotlib will not read as a formula."""
    one_line = " ".join(text.split())
    return one_line[:_MAX_TITLE_LENGTH].replace("$", r"\$")


def picture(figure: Any, file_format: str, **options: Any) -> bytes:
    """Return a figure as the contents of an image file.

    Args:
        figure: The matplotlib figure.
        file_format: "svg", "pdf" or "png".
        **options: Further arguments for `Figure.savefig`.
    """
    buffer = io.BytesIO()
    with _DRAWING_LOCK:
        figure.savefig(buffer, format=file_format, **options)
    # matplotlib signs and dates its SVG, and names web addresses there that a report does not need.
    return re.sub(rb"<metadata>.*?</metadata>", b"", buffer.getvalue(), count=1, flags=re.DOTALL)
