"""Colours and symbols of the points and the land that go with drains."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
)

from ..messages import decimals, mark, tr
from ..parameters.kinds import Unit
from ..results import fields as f

REASONS = {
    "too_low": ("#0072b2", mark("Too low to drain")),
    "no_route": ("#d55e00", mark("No route found")),
    "no_outlet": ("#882255", mark("No outlet")),
    "no_ground": ("#000000", mark("Off the DEM")),
    "avoided": ("#009e73", mark("Avoided")),
    "too_small": ("#8c8c8c", mark("Margins")),
}
BLAMES = {
    "pipe": ("#d55e00", mark("Pipe")),
    "outlet": ("#cc79a7", mark("Outlet")),
    "spacing": ("#e69f00", mark("Spacing")),
    "soil": ("#000000", mark("Soil")),
}
# Warm colours and hard shapes, which no sound drain has.
_PROBLEMS = {
    "faulty": ("#000000", "cross2", mark("Faulty")),
    "off_raster": ("#000000", "square", mark("Off a raster")),
    "duplicate": ("#882255", "square", mark("Duplicate")),
    "near_miss": ("#d7191c", "circle", mark("Near miss")),
    "outlet": ("#d7191c", "star", mark("Doubtful outlet")),
    "loop": ("#882255", "circle", mark("Loop")),
    "divide": ("#882255", "diamond", mark("Divide")),
    "fork": ("#882255", "pentagon", mark("Fork")),
    "crossing": ("#d7191c", "cross2", mark("Crossing")),
    "sag": ("#d55e00", "diamond", mark("Sag")),
    "narrowing": ("#d55e00", "pentagon", mark("Narrowing")),
    "below_main": ("#d55e00", "square", mark("Enters too low")),
    "too_deep": ("#e69f00", "diamond", mark("Too deep")),
    "low_cover": ("#e69f00", "square", mark("Too shallow")),
    "reversed": ("#f0e442", "circle", mark("Drawn against the flow")),
}
_CLOSE_TO_WIDE = ("#8c2d04", "#d94801", "#fd8d3c", "#fdd0a2", "#fff5eb")


def _values(layer: Any, field: f.Field) -> set[Any]:
    return set(layer.uniqueValues(layer.fields().lookupField(field.name)))


def problems(layer: Any) -> Any:
    used, categories = _values(layer, f.PROBLEM), []
    for word, (colour, shape, label) in _PROBLEMS.items():
        stroke = {"outline_color": colour, "outline_width": "0.8"} if shape == "cross2" else {}
        symbol = QgsMarkerSymbol.createSimple(
            {"name": shape, "color": colour, "size": "4", **stroke}
        )
        categories += [QgsRendererCategory(word, symbol, tr(label))] * (word in used)
    return QgsCategorizedSymbolRenderer(f.PROBLEM.name, categories)


def spacings(layer: Any) -> Any:
    """Up to five classes of the values that occur, darker for closer drains."""
    values = sorted(value for value in _values(layer, f.SPACING) if isinstance(value, float))
    count, ranges = min(len(values), len(_CLOSE_TO_WIDE)), []
    for rank in range(count):
        own = values[rank * len(values) // count : (rank + 1) * len(values) // count]
        colour = _CLOSE_TO_WIDE[rank * (len(_CLOSE_TO_WIDE) - 1) // max(count - 1, 1)]
        label = " – ".join(dict.fromkeys(decimals(f"{v:.1f}") for v in (own[0], own[-1])))
        symbol = QgsFillSymbol.createSimple({"color": colour, "outline_color": "#555555"})
        ranges.append(
            QgsRendererRange(own[0] - 1e-6, own[-1] + 1e-6, symbol, f"{label} {Unit.METRE.symbol}")
        )
    ranges.append(
        QgsRendererRange(
            -1.5, -0.5, QgsFillSymbol.createSimple({"color": "#8c8c8c"}), tr("No value")
        )
    )
    return QgsGraduatedSymbolRenderer(f'coalesce("{f.SPACING.name}", -1)', ranges)


def hatched(layer: Any, field: f.Field, looks: dict[str, tuple[str, str]]) -> Any:
    used = _values(layer, field)
    categories = []
    for word, (colour, label) in looks.items():
        look = {"color": colour, "style": "b_diagonal", "outline_color": colour}
        categories += [QgsRendererCategory(word, QgsFillSymbol.createSimple(look), tr(label))] * (
            word in used
        )
    return QgsCategorizedSymbolRenderer(field.name, categories)


def outlets() -> Any:
    look = {"name": "triangle", "angle": "180", "color": "black", "outline_color": "white"}
    return QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look | {"size": "4"}))
