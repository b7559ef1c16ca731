"""How result fields show in the attribute table and in map tips."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsEditorWidgetSetup

from ..results import fields as f

_TIP = (
    f.NAME,
    f.STATUS,
    f.PROBLEM,
    f.FLOW,
    f.VELOCITY,
    f.DIAMETER,
    f.OPTIMAL,
    f.SIZE,
    f.SLOPE,
    f.CUT,
    f.NOTES,
)


def present(layer: Any, fields: tuple[f.Field, ...]) -> list[f.Field]:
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


def map_tip(layer: Any) -> str:
    rows = []
    for field in present(layer, _TIP):
        if field.kind is str:
            value = f"""replace(replace("{field.name}", '&', '&amp;'), '<', '&lt;')"""
        else:
            value = f'format_number("{field.name}", {field.decimals})'
        rows.append(f"<tr><td>{escape(field.alias)}</td><td><b>[% {value} %]</b></td></tr>")
    return f'<table style="max-width: 32em">{"".join(rows)}</table>'
