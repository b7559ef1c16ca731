"""How the result fields of a layer appear in its attribute table and in its map tips.

Every function here takes a QgsVectorLayer, and recognises the result fields by their names.
"""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsEditorWidgetSetup, QgsExpression

from ..reading.features import NAME_FIELDS
from ..results import fields

# A map tip shows those of these fields that its layer has, in this order.
_MAP_TIP_FIELDS = (
    fields.STATUS,
    fields.DEFECT,
    fields.PROBLEM,
    fields.FLOW,
    fields.VELOCITY,
    fields.DIAMETER,
    fields.OPTIMAL_DIAMETER,
    fields.SIZE,
    fields.CUT,
    fields.PATCH_AREA,
    fields.SPACING,
    fields.RATE,
    fields.NOTES,
)
_MAP_TIP_WIDTH = 300  # pixels: QGIS shrinks a tip to its longest word unless its width is fixed
_NOTES_COLUMN_WIDTH = 320  # pixels
_WIDGET_LIMIT = 1e15  # The widget that sets the decimals needs a range, which must exclude nothing.


def has_fields(layer: Any, *result_fields: fields.ResultField) -> bool:
    """Return whether a layer has all of these result fields."""
    return all(field_index(layer, field) >= 0 for field in result_fields)


def field_index(layer: Any, field: fields.ResultField) -> int:
    """Return the index of a result field in a layer, or −1 if the layer does not have it."""
    return int(layer.fields().lookupField(field.name))


def unique_values(layer: Any, field: fields.ResultField) -> set[Any]:
    """Return the values that occur in a result field of a layer, which may include NULL."""
    return set(layer.uniqueValues(field_index(layer, field)))


def describe_fields(layer: Any) -> None:
    """Give a layer's result fields their aliases with units, and their numbers of decimals."""
    # Only a batch's summary table has result fields without the prefix. On any other layer, a
    # field such as "name" or "status" is the user's own.
    is_batch_summary = has_fields(layer, fields.TOTAL_FLOW) and not layer.isSpatial()
    for field in fields.ALL:
        index = field_index(layer, field)
        is_result_field = field.name.startswith("sd_") or is_batch_summary
        if index < 0 or not is_result_field:
            continue
        layer.setFieldAlias(index, field.alias)
        if field.kind is float:
            options = {
                "Precision": field.decimals,
                "AllowNull": True,
                "Min": -_WIDGET_LIMIT,
                "Max": _WIDGET_LIMIT,
            }
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Range", options))


def map_tip(layer: Any) -> str:
    """Return the HTML template of a map tip, with a feature's name, main results and notes."""
    rows = []
    name_field = _name_field(layer)
    if name_field:
        title = _escaped_for_html(QgsExpression.quotedColumnRef(name_field))
        rows.append(f'<tr><th colspan="2" align="left">[% {title} %]</th></tr>')
    for field in _MAP_TIP_FIELDS:
        # The spacing is a main result only on a layer that has no flows.
        is_minor = field == fields.SPACING and has_fields(layer, fields.FLOW)
        if has_fields(layer, field) and not is_minor:
            rows.append(_map_tip_row(field))
    attributes = f'width="{_MAP_TIP_WIDTH}" cellspacing="0" style="font: 8pt sans-serif"'
    return f"<table {attributes}>{''.join(rows)}</table>"


def _map_tip_row(field: fields.ResultField) -> str:
    """Return the row for one field. QGIS evaluates the expression between [% and %]."""
    if field.kind is str:
        value = _escaped_for_html(f'"{field.name}"')
    else:
        value = f'format_number("{field.name}", {field.decimals})'
    if field == fields.NOTES:
        return f'<tr><td colspan="2">[% {value} %]</td></tr>'
    return f"<tr><td>{escape(field.alias)}</td><td><b>[% {value} %]</b></td></tr>"


def _escaped_for_html(expression: str) -> str:
    """Return a QGIS expression that gives the value of another as text that is safe in HTML."""
    return f"replace(replace(to_string({expression}), '&', '&amp;'), '<', '&lt;')"


def _name_field(layer: Any) -> str:
    """Return the field that names a layer's features, or empty text if there is none."""
    for name in (*NAME_FIELDS, fields.SOURCE.name):
        index = layer.fields().lookupField(name)
        if index >= 0:
            return str(layer.fields().at(index).name())
    return ""


def order_columns(layer: Any) -> None:
    """Move the name, the status and the notes to the front of a layer's attribute table."""
    leading_names = [_name_field(layer), fields.STATUS.name, fields.DEFECT.name, fields.NOTES.name]

    def position(column: Any) -> int:
        # The column of actions has an empty name, which must not match a missing name field.
        if column.name and column.name in leading_names:
            return leading_names.index(column.name)
        return len(leading_names)

    configuration = layer.attributeTableConfig()
    configuration.update(layer.fields())
    columns = sorted(configuration.columns(), key=position)  # The others keep their order.
    for column in columns:
        if column.name == fields.NOTES.name:
            column.width = _NOTES_COLUMN_WIDTH
    configuration.setColumns(columns)
    layer.setAttributeTableConfig(configuration)
