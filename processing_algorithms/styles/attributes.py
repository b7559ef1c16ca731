"""How result fields show in the attribute table and in map tips."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsEditorWidgetSetup, QgsExpression

from ..reading.features import NAME_FIELDS
from ..results import fields as f

_TIP = (
    f.STATUS,
    f.PROBLEM,
    f.FLOW,
    f.VELOCITY,
    f.DIAMETER,
    f.OPTIMAL,
    f.SIZE,
    f.CUT,
    f.PATCH_AREA,
    f.SPACING,
    f.RATE,
    f.NOTES,
)


def present(layer: Any, fields: tuple[f.ResultField, ...]) -> list[f.ResultField]:
    return [field for field in fields if layer.fields().lookupField(field.name) >= 0]


def describe_fields(layer: Any) -> None:
    """Aliases with units, and sensible decimals."""
    is_summary = layer.fields().lookupField(f.TOTAL_FLOW.name) >= 0 and not layer.isSpatial()
    for field in present(layer, f.ALL):
        if field.name.startswith("sd_") or is_summary:
            index = layer.fields().lookupField(field.name)
            layer.setFieldAlias(index, field.alias)
            if field.kind is float:
                options = {
                    "Precision": field.decimals,
                    "AllowNull": True,
                    "Min": -1e15,
                    "Max": 1e15,
                }
                layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Range", options))


def _as_text(expression: str) -> str:
    return f"replace(replace(to_string({expression}), '&', '&amp;'), '<', '&lt;')"


def name_field(layer: Any) -> str:
    """The field that names a layer's features; empty if there is none."""
    indexes = (layer.fields().lookupField(name) for name in (*NAME_FIELDS, f.SOURCE.name))
    return next((layer.fields().at(index).name() for index in indexes if index >= 0), "")


def map_tip(layer: Any) -> str:
    """QGIS shrinks a tip to its longest word, unless its width is fixed."""
    name, rows = name_field(layer), []
    if name:
        title = _as_text(QgsExpression.quotedColumnRef(name))
        rows.append(f'<tr><th colspan="2" align="left">[% {title} %]</th></tr>')
    shown = present(layer, _TIP)
    for field in [field for field in shown if field != f.SPACING or f.FLOW not in shown]:
        value = f'format_number("{field.name}", {field.decimals})'
        value = _as_text(f'"{field.name}"') if field.kind is str else value
        if field == f.NOTES:
            rows.append(f'<tr><td colspan="2">[% {value} %]</td></tr>')
        else:
            rows.append(f"<tr><td>{escape(field.alias)}</td><td><b>[% {value} %]</b></td></tr>")
    return (
        f'<table width="300" cellspacing="0" style="font: 8pt sans-serif">{"".join(rows)}</table>'
    )


def lead_with_the_verdict(layer: Any) -> None:
    """In the attribute table: the name, the status and the notes, and then the rest in order."""
    first, configuration = (
        [name_field(layer), f.STATUS.name, f.NOTES.name],
        layer.attributeTableConfig(),
    )
    configuration.update(layer.fields())
    columns = configuration.columns()
    columns.sort(key=lambda c: first.index(c.name) if c.name and c.name in first else len(first))
    for column in (column for column in columns if column.name == f.NOTES.name):
        column.width = 320
    configuration.setColumns(columns)
    layer.setAttributeTableConfig(configuration)
