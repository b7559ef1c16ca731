"""The symbols of the result layers that are not drains.

These are the problems of a layout, the outlets, undrained land, wet areas, hollows and the drain
spacing of soils. Each public function returns a QGIS renderer. A legend lists only the values that
occur.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
)

from ..parameters.kinds import Unit
from ..results import fields
from ..runtime.messages import decimals, tr, translatable
from .attributes import unique_values
from .renderers import graduated_renderer


class AreaStyle(NamedTuple):
    """The colour of a class of land, and its untranslated label in the legend."""

    colour: str
    label: str


class _PointStyle(NamedTuple):
    """The colour and the QGIS marker shape of a class of points, and its untranslated label."""

    colour: str
    shape: str
    label: str


# The style for each value of sd_reason, which says why land is left undrained.
UNDRAINED_STYLES = {
    "too_low": AreaStyle(colour="#0072b2", label=translatable("Too low to drain")),
    "no_route": AreaStyle(colour="#d55e00", label=translatable("No route found")),
    "no_outlet": AreaStyle(colour="#882255", label=translatable("No outlet")),
    "no_ground": AreaStyle(colour="#000000", label=translatable("Off the DEM")),
    "avoided": AreaStyle(colour="#009e73", label=translatable("Avoided")),
    "too_small": AreaStyle(colour="#8c8c8c", label=translatable("Margins")),
}

# The style for each value of sd_blame, which says why land is wet.
WET_CAUSE_STYLES = {
    "pipe": AreaStyle(colour="#d55e00", label=translatable("Pipe")),
    "outlet": AreaStyle(colour="#cc79a7", label=translatable("Outlet")),
    "spacing": AreaStyle(colour="#e69f00", label=translatable("Spacing")),
    "soil": AreaStyle(colour="#000000", label=translatable("Soil")),
}

# The style for each value of sd_drained, which says whether a drain reaches a hollow.
_HOLLOW_STYLES = {
    0: AreaStyle(colour="#882255", label=translatable("Hollow without a drain")),
    1: AreaStyle(colour="#009e73", label=translatable("Hollow with a drain")),
}

# The style for each value of sd_problem. Warm colours and hard shapes set problems apart from
# sound drains.
_PROBLEM_STYLES = {
    "faulty": _PointStyle(colour="#000000", shape="cross2", label=translatable("Faulty")),
    "off_raster": _PointStyle(colour="#000000", shape="square", label=translatable("Off a raster")),
    "duplicate": _PointStyle(colour="#882255", shape="square", label=translatable("Duplicate")),
    "loose_end": _PointStyle(colour="#d7191c", shape="triangle", label=translatable("Loose end")),
    "not_designed": _PointStyle(
        colour="#000000", shape="square", label=translatable("Not designed")
    ),
    "not_checked": _PointStyle(
        colour="#000000", shape="diamond", label=translatable("Not checked")
    ),
    "unclear_size": _PointStyle(
        colour="#000000", shape="pentagon", label=translatable("Unclear size")
    ),
    "rises": _PointStyle(colour="#d55e00", shape="triangle", label=translatable("Adverse grade")),
    "collision": _PointStyle(colour="#000000", shape="cross2", label=translatable("Collision")),
    "above_ground": _PointStyle(
        colour="#d7191c", shape="square", label=translatable("Above the ground")
    ),
    "low_outlet": _PointStyle(colour="#d55e00", shape="star", label=translatable("Outlet too low")),
    "near_miss": _PointStyle(colour="#d7191c", shape="circle", label=translatable("Near miss")),
    "outlet": _PointStyle(colour="#d7191c", shape="star", label=translatable("Doubtful outlet")),
    "loop": _PointStyle(colour="#882255", shape="circle", label=translatable("Loop")),
    "divide": _PointStyle(colour="#882255", shape="diamond", label=translatable("Divide")),
    "fork": _PointStyle(colour="#882255", shape="pentagon", label=translatable("Fork")),
    "crossing": _PointStyle(colour="#d7191c", shape="cross2", label=translatable("Crossing")),
    "sag": _PointStyle(colour="#d55e00", shape="diamond", label=translatable("Sag")),
    "narrowing": _PointStyle(colour="#d55e00", shape="pentagon", label=translatable("Narrowing")),
    "below_main": _PointStyle(
        colour="#d55e00", shape="square", label=translatable("Enters too low")
    ),
    "too_deep": _PointStyle(colour="#e69f00", shape="diamond", label=translatable("Too deep")),
    "low_cover": _PointStyle(colour="#e69f00", shape="square", label=translatable("Too shallow")),
    "reversed": _PointStyle(
        colour="#f0e442", shape="circle", label=translatable("Drawn against the flow")
    ),
}

_SPACING_COLOURS = ("#8c2d04", "#d94801", "#fd8d3c", "#fdd0a2", "#fff5eb")  # from close to wide
_CLASS_MARGIN = 1e-6  # m: keeps the smallest and largest spacings of a class inside its range


def problem_renderer(layer: Any) -> Any:
    """Return a renderer with a marker for each kind of problem in a layer."""
    occurring = unique_values(layer, fields.PROBLEM)
    categories = []
    for word, style in _PROBLEM_STYLES.items():
        if word not in occurring:
            continue
        properties = {"name": style.shape, "color": style.colour, "size": "4"}
        if style.shape == "cross2":  # A cross has no fill, so its outline takes the colour.
            properties |= {"outline_color": style.colour, "outline_width": "0.8"}
        symbol = QgsMarkerSymbol.createSimple(properties)
        categories.append(QgsRendererCategory(word, symbol, tr(style.label)))
    return QgsCategorizedSymbolRenderer(fields.PROBLEM.name, categories)


def spacing_renderer(layer: Any) -> Any:
    """Return a renderer with up to five classes of drain spacing, darker for closer drains.

    The distinct spacings in the layer are shared out equally between the classes.
    """
    occurring = unique_values(layer, fields.SPACING)
    spacings = sorted(value for value in occurring if isinstance(value, float))  # without NULL
    class_count = min(len(spacings), len(_SPACING_COLOURS))
    ranges = []
    for rank in range(class_count):
        first = rank * len(spacings) // class_count
        after_last = (rank + 1) * len(spacings) // class_count
        # With fewer classes than colours, the classes still span the whole ramp.
        shade = rank * (len(_SPACING_COLOURS) - 1) // max(class_count - 1, 1)
        colour = _SPACING_COLOURS[shade]
        ranges.append(_spacing_range(spacings[first], spacings[after_last - 1], colour))
    no_value_symbol = QgsFillSymbol.createSimple({"color": "#8c8c8c"})
    return graduated_renderer(f'"{fields.SPACING.name}"', ranges, no_value_symbol)


def _spacing_range(minimum: float, maximum: float, colour: str) -> Any:
    """Return the class for the spacings from `minimum` to `maximum` metres."""
    minimum_text = decimals(f"{minimum:.1f}")
    maximum_text = decimals(f"{maximum:.1f}")
    span = minimum_text if minimum_text == maximum_text else f"{minimum_text} – {maximum_text}"
    symbol = QgsFillSymbol.createSimple({"color": colour, "outline_color": "#555555"})
    label = f"{span} {Unit.METRE.symbol}"
    return QgsRendererRange(minimum - _CLASS_MARGIN, maximum + _CLASS_MARGIN, symbol, label)


def hatch_renderer(layer: Any, field: fields.ResultField, styles: dict[str, AreaStyle]) -> Any:
    """Return a renderer that hatches polygons by a text field, given the style of each value."""
    occurring = unique_values(layer, field)
    categories = []
    for word, style in styles.items():
        if word in occurring:
            symbol = QgsFillSymbol.createSimple(
                {"color": style.colour, "style": "b_diagonal", "outline_color": style.colour}
            )
            categories.append(QgsRendererCategory(word, symbol, tr(style.label)))
    return QgsCategorizedSymbolRenderer(field.name, categories)


def hollows_renderer(layer: Any) -> Any:
    """Return a renderer that outlines hollows, so that the water table shows through them."""
    occurring = unique_values(layer, fields.IS_DRAINED)
    categories = []
    for value, style in _HOLLOW_STYLES.items():
        if value in occurring:
            symbol = QgsFillSymbol.createSimple(
                {"style": "no", "outline_color": style.colour, "outline_width": "0.6"}
            )
            categories.append(QgsRendererCategory(value, symbol, tr(style.label)))
    return QgsCategorizedSymbolRenderer(fields.IS_DRAINED.name, categories)


def outlets() -> Any:
    """Return a renderer that marks outlets with a black triangle that points down."""
    properties = {
        "name": "triangle",
        "angle": "180",
        "color": "black",
        "outline_color": "white",
        "size": "4",
    }
    return QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(properties))
