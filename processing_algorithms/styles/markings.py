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

from ..parameters.kinds import Unit
from ..results import fields as f
from ..runtime.messages import decimals, tr, translatable

REASONS = {
    "too_low": ("#0072b2", translatable("Too low to drain")),
    "no_route": ("#d55e00", translatable("No route found")),
    "no_outlet": ("#882255", translatable("No outlet")),
    "no_ground": ("#000000", translatable("Off the DEM")),
    "avoided": ("#009e73", translatable("Avoided")),
    "too_small": ("#8c8c8c", translatable("Margins")),
}
BLAMES = {
    "pipe": ("#d55e00", translatable("Pipe")),
    "outlet": ("#cc79a7", translatable("Outlet")),
    "spacing": ("#e69f00", translatable("Spacing")),
    "soil": ("#000000", translatable("Soil")),
}
# Warm colours and hard shapes, which no sound drain has.
_PROBLEMS = {
    "faulty": ("#000000", "cross2", translatable("Faulty")),
    "off_raster": ("#000000", "square", translatable("Off a raster")),
    "duplicate": ("#882255", "square", translatable("Duplicate")),
    "near_miss": ("#d7191c", "circle", translatable("Near miss")),
    "outlet": ("#d7191c", "star", translatable("Doubtful outlet")),
    "loop": ("#882255", "circle", translatable("Loop")),
    "divide": ("#882255", "diamond", translatable("Divide")),
    "fork": ("#882255", "pentagon", translatable("Fork")),
    "crossing": ("#d7191c", "cross2", translatable("Crossing")),
    "sag": ("#d55e00", "diamond", translatable("Sag")),
    "narrowing": ("#d55e00", "pentagon", translatable("Narrowing")),
    "below_main": ("#d55e00", "square", translatable("Enters too low")),
    "too_deep": ("#e69f00", "diamond", translatable("Too deep")),
    "low_cover": ("#e69f00", "square", translatable("Too shallow")),
    "reversed": ("#f0e442", "circle", translatable("Drawn against the flow")),
}
_CLOSE_TO_WIDE = ("#8c2d04", "#d94801", "#fd8d3c", "#fdd0a2", "#fff5eb")


def _values(layer: Any, field: f.ResultField) -> set[Any]:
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


def hatched(layer: Any, field: f.ResultField, looks: dict[str, tuple[str, str]]) -> Any:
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
