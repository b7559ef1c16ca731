"""Colours and symbols of drains."""

from __future__ import annotations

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
from ..results import fields as f
from ..results.wording import STATUS_LABELS
from ..runtime.messages import decimals, tr, translatable
from .attributes import present
from .labels import label_lines

# Okabe and Ito's palette with Tol's wine, which colour-blind readers can tell apart.
# Dashes mean "no flow".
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
DASHES = {Status.DRY: "dash", Status.UNSOLVED: "dash dot", Status.SKIPPED: "dot"}
_RISING = ("#d9c321", "#5ec962", "#21918c", "#3b528b", "#440154")  # viridis
_DIVERGING = ("#b2182b", "#ef8a62", "#67a9cf", "#2166ac", "#053061")
_NAMED = (
    (
        translatable("Velocity"),
        '"sd_v_ms"',
        (0, 0.15, 0.3, 0.6, 1.5, 1e6),
        _RISING,
        translatable("m/s"),
    ),
    (translatable("Filling"), '100 * "sd_fill"', (0, 25, 50, 75, 99, 100), _RISING, "%"),
    (
        translatable("Laid against optimal diameter"),
        '100 * "sd_d_mm" / "sd_dopt_mm"',
        (0, 80, 100, 150, 200, 1e6),
        _DIVERGING,
        "%",
    ),
)


def _width(layer: Any) -> str:
    """An expression for a line's width by its flow; empty without one. It reads the whole layer."""
    if not present(layer, (f.FLOW,)):
        return ""
    most = layer.maximumValue(layer.fields().lookupField(f.FLOW.name))
    most = most if isinstance(most, float) and most > 0 else 1.0
    return f'(0.35 + 1.4 * sqrt(min(coalesce("{f.FLOW.name}", 0) / {most:.6f}, 1)))'


def _symbol(layer: Any, colour: str, width: str, dashes: str = "solid") -> Any:
    kinds = QgsWkbTypes.GeometryType
    if layer.geometryType() == kinds.PointGeometry:
        return QgsMarkerSymbol.createSimple(
            {"color": colour, "outline_color": "white", "size": "2.8"}
        )
    if layer.geometryType() == kinds.PolygonGeometry:
        return QgsFillSymbol.createSimple({"color": colour, "outline_color": "white"})
    symbol = QgsLineSymbol.createSimple(
        {"color": colour, "width": "0.6", "line_style": dashes, "capstyle": "flat"}
    )
    changes = QgsSymbolLayer.Property
    if width:
        by_flow = QgsProperty.fromExpression(width)
        symbol.symbolLayer(0).setDataDefinedProperty(changes.PropertyStrokeWidth, by_flow)
    if dashes == "solid" and not present(layer, (f.PEAK,)):
        arrow = QgsMarkerSymbol.createSimple(
            {"name": "filled_arrowhead", "color": colour, "outline_style": "no", "size": "2.6"}
        )
        head = arrow.symbolLayer(0)
        head.setDataDefinedProperty(
            changes.PropertySize, QgsProperty.fromExpression(f"2 + 1.8 * {width or 0.6}")
        )
        if present(layer, (f.REVERSE,)):
            turned = QgsProperty.fromExpression(f'180 * coalesce("{f.REVERSE.name}", 0)')
            head.setDataDefinedProperty(changes.PropertyAngle, turned)
        arrows = QgsMarkerLineSymbolLayer(True, 22)
        arrows.setOffsetAlongLine(6)
        arrows.setSubSymbol(arrow)
        symbol.appendSymbolLayer(arrows)
    return symbol


def _by_status(layer: Any) -> Any:
    used = layer.uniqueValues(layer.fields().lookupField(f.STATUS.name))
    # An assessed layer may be assessed again in place, and then have any of these.
    assessed, width = bool(present(layer, (f.OPTIMAL,))), _width(layer)
    categories = [
        QgsRendererCategory(
            status.name.lower(),
            _symbol(layer, colour, width, DASHES.get(status, "solid")),
            tr(STATUS_LABELS[status]),
        )
        for status, colour in COLOURS.items()
        if status.name.lower() in used or (assessed and status in ASSESSED)
    ]
    return QgsCategorizedSymbolRenderer(f.STATUS.name, categories)


def by_text(layer: Any, field: f.ResultField) -> Any:
    values = sorted(
        layer.uniqueValues(layer.fields().lookupField(field.name)), key=lambda v: str(v).zfill(9)
    )
    colours, width = list(dict.fromkeys(COLOURS.values())), _width(layer)
    categories = [
        QgsRendererCategory(
            value, _symbol(layer, colours[number % len(colours)], width), str(value)
        )
        for number, value in enumerate(values)
    ]
    return QgsCategorizedSymbolRenderer(field.name, categories)


def _by_number(
    layer: Any, expression: str, bounds: tuple[float, ...], colours: tuple[str, ...], unit: str
) -> Any:
    width = _width(layer)
    ranges = [
        QgsRendererRange(
            low,
            high,
            _symbol(layer, colour, width),
            decimals(f"{low:g} – {high:g} " if high < 1e6 else f"> {low:g} ") + tr(unit),
        )
        for low, high, colour in zip(bounds, bounds[1:], colours)
    ]
    ranges.append(
        QgsRendererRange(
            -1.5, -0.5, _symbol(layer, COLOURS[Status.DRY], width, "dash"), tr("No value")
        )
    )
    return QgsGraduatedSymbolRenderer(f"coalesce({expression}, -1)", ranges)


def _by_size(layer: Any) -> Any:
    """Wider and darker for larger pipes, whatever their names."""
    widths = {
        row[f.SIZE.name]: row[f.DIAMETER.name]
        for row in layer.getFeatures()
        if isinstance(row[f.DIAMETER.name], float) and isinstance(row[f.SIZE.name], str)
    }
    categories = []
    for rank, size in enumerate(sorted(widths, key=widths.__getitem__)):
        shade = round(rank * (len(_RISING) - 2) / max(len(widths) - 1, 1)) + 1
        look = {"color": _RISING[shade], "width": f"{0.35 + 0.22 * rank:.2f}", "capstyle": "flat"}
        label = f"{size} ({Unit.MILLIMETRE.text(widths[size] / 1000)})"
        categories.append(QgsRendererCategory(size, QgsLineSymbol.createSimple(look), label))
    categories.append(QgsRendererCategory("", _symbol(layer, "#000000", "", "dot"), tr("No value")))
    return QgsCategorizedSymbolRenderer(f.SIZE.name, categories)


def _is_sound(layer: Any) -> bool:
    """Whether it has no verdict that must be seen first. The smallest laterals often silt."""
    return set(layer.uniqueValues(layer.fields().lookupField(f.STATUS.name))) <= {"ok", "silting"}


def style_drains(layer: Any, with_others: bool) -> None:
    """By status, with other styles to choose from. A finished design shows its sizes first."""
    manager, is_sized = layer.styleManager(), bool(present(layer, (f.ROUGHNESS,)))
    if is_sized:
        label_lines(layer, f'"{f.SIZE.name}"')
    if with_others and len(present(layer, (f.VELOCITY, f.FILL, f.DIAMETER, f.OPTIMAL))) == 4:
        manager.renameStyle(manager.currentStyle(), tr("Status"))
        for name, *scale in _NAMED:
            layer.setRenderer(_by_number(layer, *scale))  # type: ignore[arg-type]
            manager.addStyleFromLayer(tr(name))
        if is_sized:
            layer.setRenderer(_by_size(layer))
            manager.addStyleFromLayer(tr("Size"))
    layer.setRenderer(_by_status(layer))
    if len(present(layer, (f.ROUGHNESS, f.BREACH, f.OPTIMAL))) == 3 and _is_sound(layer):
        if with_others:
            manager.setCurrentStyle(tr("Size"))
        else:
            layer.setRenderer(_by_size(layer))
