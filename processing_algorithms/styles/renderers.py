"""The symbols of drains on the map.

In the main style, colour shows a drain's status and width shows its flow. Arrows give the direction
of flow, and a dashed line has no flow. An assessed layer also gets named styles for its velocity,
its filling and its diameter, and a sized layer gets one for its pipe sizes. The user switches
between them in the layer's Styles menu.

All sizes of symbols are in millimetres on the map.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import cycle
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSymbolLayer,
    QgsWkbTypes,
)

from ...hydraulics.findings import ASSESSED, Status
from ..parameters.kinds import Unit
from ..results import fields
from ..results.conversions import MM_PER_M
from ..results.wording import STATUS_LABELS
from ..runtime.messages import decimals, tr, translatable
from .attributes import field_index, has_fields, unique_values
from .labels import label_lines

# Okabe and Ito's palette with Tol's wine, which colour-blind readers can tell apart.
COLOURS = {
    Status.OK: "#0072b2",
    Status.SILTING: "#e69f00",
    Status.FAST: "#009e73",
    Status.ADVERSE: "#cc79a7",
    Status.BACKWATER: "#882255",
    Status.OVERLOADED: "#d55e00",
    Status.DRY: "#8c8c8c",
    Status.UNSOLVED: "#000000",
    Status.SKIPPED: "#000000",
    Status.SHALLOW: "#e69f00",
    Status.DEEP: "#cc79a7",
    Status.UNREACHABLE: "#d55e00",
    Status.AIR: "#d55e00",
}

# The statuses that mean "no flow" have broken lines. All others are solid.
STATUS_DASHES = {Status.DRY: "dash", Status.UNSOLVED: "dash dot", Status.SKIPPED: "dot"}

_DEFECT_COLOUR = "#ff0000"
_SEQUENTIAL_COLOURS = ("#d9c321", "#5ec962", "#21918c", "#3b528b", "#440154")  # viridis
_DIVERGING_COLOURS = ("#b2182b", "#ef8a62", "#67a9cf", "#2166ac", "#053061")

_PLAIN_WIDTH = 0.6  # The width of a line on a layer that has no flows.
_ARROW_INTERVAL = 22
_FIRST_ARROW_OFFSET = 6
_UNBOUNDED = 1e6  # The upper bound of a class that has none.
_NULL_STAND_IN = -1  # No classified quantity is negative, so this can stand for NULL.
_SORTING_WIDTH = 9  # characters: texts are padded to this, so that "80" sorts before "100"


@dataclass(frozen=True)
class _GraduatedStyle:
    """A named style that colours the drains by a number.

    Attributes:
        name: The style's untranslated name.
        expression: The QGIS expression that gives the number.
        bounds: The bounds of the classes, in rising order.
        colours: The colour of each class. There is one fewer than there are bounds.
        unit: The number's untranslated unit.
    """

    name: str
    expression: str
    bounds: tuple[float, ...]
    colours: tuple[str, ...]
    unit: str


_GRADUATED_STYLES = (
    _GraduatedStyle(
        name=translatable("Velocity"),
        expression='"sd_v_ms"',
        bounds=(0, 0.15, 0.3, 0.6, 1.5, _UNBOUNDED),
        colours=_SEQUENTIAL_COLOURS,
        unit=translatable("m/s"),
    ),
    _GraduatedStyle(
        name=translatable("Filling"),
        expression='100 * "sd_fill"',
        bounds=(0, 25, 50, 75, 99, 100),
        colours=_SEQUENTIAL_COLOURS,
        unit="%",
    ),
    _GraduatedStyle(
        name=translatable("Installed against optimal diameter"),
        expression='100 * "sd_d_mm" / "sd_dopt_mm"',
        bounds=(0, 80, 100, 150, 200, _UNBOUNDED),
        colours=_DIVERGING_COLOURS,
        unit="%",
    ),
)
_FIELDS_OF_GRADUATED_STYLES = (
    fields.VELOCITY,
    fields.FILL,
    fields.DIAMETER,
    fields.OPTIMAL_DIAMETER,
)


def style_drains(layer: Any, with_named_styles: bool) -> None:
    """Style a layer by its status, or by its pipe sizes if it is a sound, finished design.

    Args:
        layer: A QgsVectorLayer that has the field sd_status.
        with_named_styles: Whether to add the other styles, if the layer has their fields.
    """
    is_sized = has_fields(layer, fields.ROUGHNESS)
    if is_sized:
        label_lines(layer, f'"{fields.SIZE.name}"')
    has_named_styles = with_named_styles and has_fields(layer, *_FIELDS_OF_GRADUATED_STYLES)
    if has_named_styles:
        _add_named_styles(layer, is_sized)
    layer.setRenderer(_status_renderer(layer))

    is_finished_design = has_fields(layer, fields.ROUGHNESS, fields.BREACH, fields.OPTIMAL_DIAMETER)
    if is_finished_design and _is_sound(layer):
        if has_named_styles:
            layer.styleManager().setCurrentStyle(tr("Size"))
        else:
            layer.setRenderer(_size_renderer(layer))


def _add_named_styles(layer: Any, is_sized: bool) -> None:
    """Name the current style "Status", and add the others. This changes the current renderer."""
    manager = layer.styleManager()
    manager.renameStyle(manager.currentStyle(), tr("Status"))
    for style in _GRADUATED_STYLES:
        layer.setRenderer(_number_renderer(layer, style))
        manager.addStyleFromLayer(tr(style.name))
    if is_sized:
        layer.setRenderer(_size_renderer(layer))
        manager.addStyleFromLayer(tr("Size"))


def _is_sound(layer: Any) -> bool:
    """Return whether no drain has a defect, or a status that the user must see first.

    Silting does not count, because the smallest laterals often silt.
    """
    if has_fields(layer, fields.DEFECT) and any(unique_values(layer, fields.DEFECT)):
        return False
    return unique_values(layer, fields.STATUS) <= {"ok", "silting"}


def _status_renderer(layer: Any) -> Any:
    occurring = unique_values(layer, fields.STATUS)
    is_assessed = has_fields(layer, fields.OPTIMAL_DIAMETER)
    width = _width_expression(layer)
    categories = []
    for status, colour in COLOURS.items():
        word = status.name.lower()
        # An assessed layer may be assessed again in place, and then have any of those statuses.
        if word in occurring or (is_assessed and status in ASSESSED):
            symbol = _symbol(layer, colour, width, STATUS_DASHES.get(status, "solid"))
            categories.append(QgsRendererCategory(word, symbol, tr(STATUS_LABELS[status])))
    if not has_fields(layer, fields.DEFECT):
        return QgsCategorizedSymbolRenderer(fields.STATUS.name, categories)
    # In a design, a defect overrules any status.
    symbol = _symbol(layer, _DEFECT_COLOUR, width)
    categories.insert(0, QgsRendererCategory("defect", symbol, tr("Defect")))
    expression = f"""if(length("{fields.DEFECT.name}") > 0, 'defect', "{fields.STATUS.name}")"""
    return QgsCategorizedSymbolRenderer(expression, categories)


def category_renderer(layer: Any, field: fields.ResultField) -> Any:
    """Return a renderer with a colour for each value that occurs in a text field of a layer."""
    values = sorted(unique_values(layer, field), key=lambda value: str(value).zfill(_SORTING_WIDTH))
    distinct_colours = list(dict.fromkeys(COLOURS.values()))
    width = _width_expression(layer)
    categories = []
    for value, colour in zip(values, cycle(distinct_colours)):
        categories.append(QgsRendererCategory(value, _symbol(layer, colour, width), str(value)))
    return QgsCategorizedSymbolRenderer(field.name, categories)


def _number_renderer(layer: Any, style: _GraduatedStyle) -> Any:
    width = _width_expression(layer)
    ranges = []
    for lower, upper, colour in zip(style.bounds, style.bounds[1:], style.colours):
        span = f"{lower:g} – {upper:g}" if upper < _UNBOUNDED else f"> {lower:g}"
        label = f"{decimals(span)} {tr(style.unit)}"
        ranges.append(QgsRendererRange(lower, upper, _symbol(layer, colour, width), label))
    no_value_symbol = _symbol(layer, COLOURS[Status.DRY], width, "dash")
    return graduated_renderer(style.expression, ranges, no_value_symbol)


def graduated_renderer(expression: str, ranges: list[Any], no_value_symbol: Any) -> Any:
    """Return a graduated renderer that also draws the features whose value is NULL.

    Args:
        expression: The QGIS expression to classify by. It must never be negative.
        ranges: A QgsRendererRange for each class.
        no_value_symbol: The symbol for NULL, which QGIS would otherwise not draw at all.
    """
    no_value = QgsRendererRange(
        _NULL_STAND_IN - 0.5, _NULL_STAND_IN + 0.5, no_value_symbol, tr("No value")
    )
    never_null = f"coalesce({expression}, {_NULL_STAND_IN})"
    return QgsGraduatedSymbolRenderer(never_null, [*ranges, no_value])


def _size_renderer(layer: Any) -> Any:
    """Return a renderer that draws larger pipes wider and darker, whatever their size names."""
    diameter_of_size = {}  # mm
    for feature in layer.getFeatures():
        size = feature[fields.SIZE.name]
        diameter = feature[fields.DIAMETER.name]
        if isinstance(size, str) and isinstance(diameter, float):  # Either may be NULL.
            diameter_of_size[size] = diameter
    sizes = sorted(diameter_of_size, key=lambda size: diameter_of_size[size])

    colours = _SEQUENTIAL_COLOURS[1:]  # The palest colour is not used.
    categories = []
    for rank, size in enumerate(sizes):
        shade = round(rank * (len(colours) - 1) / max(len(sizes) - 1, 1))
        width = 0.35 + 0.22 * rank
        symbol = QgsLineSymbol.createSimple(
            {"color": colours[shade], "width": f"{width:.2f}", "capstyle": "flat"}
        )
        label = f"{size} ({Unit.MILLIMETRE.text(diameter_of_size[size] / MM_PER_M)})"
        categories.append(QgsRendererCategory(size, symbol, label))
    no_value_symbol = _symbol(layer, "#000000", width=None, line_style="dot")
    categories.append(QgsRendererCategory("", no_value_symbol, tr("No value")))
    return QgsCategorizedSymbolRenderer(fields.SIZE.name, categories)


def _width_expression(layer: Any) -> str | None:
    """Return a QGIS expression for a line's width by its flow, or None if the layer has no flows.

    The width grows with the square root of the flow, from 0.35 mm to 1.75 mm for the largest.
    Finding that flow reads the whole layer, so call this only once for each renderer.
    """
    if not has_fields(layer, fields.FLOW):
        return None
    maximum_flow = layer.maximumValue(field_index(layer, fields.FLOW))
    if not (isinstance(maximum_flow, float) and maximum_flow > 0):
        maximum_flow = 1.0
    relative_flow = f'min(coalesce("{fields.FLOW.name}", 0) / {maximum_flow:.6f}, 1)'
    return f"(0.35 + 1.4 * sqrt({relative_flow}))"


def _symbol(layer: Any, colour: str, width: str | None, line_style: str = "solid") -> Any:
    """Return a symbol for the layer's type of geometry. `width` is an expression, for lines."""
    geometry_type = layer.geometryType()
    if geometry_type == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple(
            {"color": colour, "outline_color": "white", "size": "2.8"}
        )
    if geometry_type == QgsWkbTypes.GeometryType.PolygonGeometry:
        return QgsFillSymbol.createSimple({"color": colour, "outline_color": "white"})

    symbol = QgsLineSymbol.createSimple(
        {"color": colour, "width": str(_PLAIN_WIDTH), "line_style": line_style, "capstyle": "flat"}
    )
    if width:
        symbol.symbolLayer(0).setDataDefinedProperty(
            QgsSymbolLayer.Property.PropertyStrokeWidth, QgsProperty.fromExpression(width)
        )
    # The water in a flushed intake line swings both ways, so such a line gets no arrows.
    is_intake_line = has_fields(layer, fields.PEAK)
    if line_style == "solid" and not is_intake_line:
        symbol.appendSymbolLayer(_flow_arrows(layer, colour, width))
    return symbol


def _flow_arrows(layer: Any, colour: str, width: str | None) -> Any:
    """Return a symbol layer of arrowheads that point downstream, and grow with the line's width."""
    arrow = QgsMarkerSymbol.createSimple(
        {"name": "filled_arrowhead", "color": colour, "outline_style": "no", "size": "2.6"}
    )
    arrowhead = arrow.symbolLayer(0)
    size = QgsProperty.fromExpression(f"2 + 1.8 * {width or _PLAIN_WIDTH}")
    arrowhead.setDataDefinedProperty(QgsSymbolLayer.Property.PropertySize, size)
    if has_fields(layer, fields.REVERSE):
        # Turn the arrows round on a line that was drawn against the flow.
        angle = QgsProperty.fromExpression(f'180 * coalesce("{fields.REVERSE.name}", 0)')
        arrowhead.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyAngle, angle)

    follows_the_line = True
    arrows = QgsMarkerLineSymbolLayer(follows_the_line, _ARROW_INTERVAL)
    arrows.setOffsetAlongLine(_FIRST_ARROW_OFFSET)
    arrows.setSubSymbol(arrow)
    return arrows
