"""Putting result fields into an existing layer's data source, and checking that they arrived.

These are the steps that in_place.py combines. A provider is QGIS's direct access to a layer's data
source, which bypasses edit mode. A cell is one attribute of one feature. Every failure is raised as
an OSError whose text is meant for the user.
"""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsFeatureRequest

from ..parameters.numbers import parse_number
from ..results.fields import ResultField, Table
from ..runtime.compat.versions import is_empty, new_field
from ..runtime.messages import tr
from .long_texts import FORMATS_WITH_SHORT_TEXTS, MAX_SHAPEFILE_TEXT

Rows = dict[int, list[Any]]  # all the cells of each feature, by feature id
Cells = dict[int, dict[int, Any]]  # some cells of each feature, by feature id and field index

_ELLIPSIS = "..."
_STORAGE_TOLERANCE = 1e-3  # Relative and absolute. Some formats round the numbers that they store.


def read_rows(source: Any) -> Rows:
    """Return the attributes of every feature of a layer or a provider."""
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    return {feature.id(): feature.attributes() for feature in source.getFeatures(request)}


def plan_field_changes(fields: Any, table: Table, storage_type: str) -> tuple[list[int], list[Any]]:
    """Work out which fields a layer must lose and gain in order to hold a table of results.

    Args:
        fields: The layer's QgsFields.
        table: The result fields, with their values.
        storage_type: QGIS's name for the layer's format.

    Returns:
        The indexes of the old result fields that have the wrong type or are too short, from last to
        first so that they can be deleted in turn; and the QgsFields to add.
    """
    to_delete = []
    to_add = []
    for field, values in table.items():
        index = fields.lookupField(field.name)
        if index >= 0:
            existing = fields.at(index)
            is_too_short = field.kind is str and _is_too_short(existing, values, storage_type)
            if _can_hold(existing, field) and not is_too_short:
                continue
            to_delete.append(index)
        # It gets no alias, which would make a commit take the saved field for another one.
        definition = new_field(field.name, field.kind)
        if field.kind is str and "Shapefile" in storage_type:
            definition.setLength(MAX_SHAPEFILE_TEXT)
        to_add.append(definition)
    return sorted(to_delete, reverse=True), to_add


def _can_hold(existing: Any, field: ResultField) -> bool:
    """Return whether an existing QgsField can take the values of a result field without loss."""
    has_same_type = existing.type() == field.define().type()
    return bool(has_same_type or (field.kind is int and existing.isNumeric()))


def _is_too_short(existing: Any, texts: Any, storage_type: str) -> bool:
    """Return whether a QgsField would cut some of these texts, where a new field would cut less."""
    width = existing.length()
    if storage_type in FORMATS_WITH_SHORT_TEXTS and width >= MAX_SHAPEFILE_TEXT:
        return False
    return width > 0 and any(len(text.encode()) > width for text in texts if text)


def result_cells(fields: Any, feature_ids: list[int], table: Table) -> Cells:
    """Return the results as the cells of a layer, in their fields' units and cut to their widths.

    Args:
        fields: The layer's QgsFields, to which the result fields have been added.
        feature_ids: The id of the feature to which each row of the table belongs.
        table: The result fields, with their values in SI units.

    Raises:
        OSError: The layer lacks one of the result fields.
    """
    columns = {}
    for field, values in table.items():
        index = fields.lookupField(field.name)
        if index < 0:
            raise OSError(tr('The data source refused the field "{field}".', field=field.name))
        cells = field.cells(values)
        if field.kind is str:
            width = fields.at(index).length()
            cells = [_shortened(cell, width) for cell in cells]
        columns[index] = cells
    rows = zip(*columns.values())
    return {feature_id: dict(zip(columns, row)) for feature_id, row in zip(feature_ids, rows)}


def _shortened(text: str | None, width: int) -> str | None:
    """Return a text cut to a field's width in bytes, as a Shapefile needs. 0 means no limit."""
    if not text or width <= len(_ELLIPSIS) or len(text.encode()) <= width:
        return text
    kept_bytes = text.encode()[: width - len(_ELLIPSIS)]
    return kept_bytes.decode(errors="ignore") + _ELLIPSIS


def store_results(provider: Any, feature_ids: list[int], table: Table) -> None:
    """Write the result fields and their values straight to a data source.

    Raises:
        OSError: The data source refused a change. Earlier changes are not undone.
    """
    to_delete, to_add = plan_field_changes(provider.fields(), table, provider.storageType())
    provider.clearErrors()
    if to_delete and not provider.deleteAttributes(to_delete):
        raise _provider_error(provider, tr("The data source refused a field."))
    if to_add and not provider.addAttributes(to_add):
        raise _provider_error(provider, tr("The data source refused a field."))
    cells = result_cells(provider.fields(), feature_ids, table)
    if not provider.changeAttributeValues(cells):
        raise _provider_error(provider, tr("The data source refused a feature."))


def _provider_error(provider: Any, fallback: str) -> OSError:
    """Return an error with the provider's first message, or with `fallback` if it has none."""
    messages = provider.errors()
    first_message = messages[0] if messages else ""
    return OSError(first_message or fallback)


def verify_results(
    provider: Any, old_names: list[str], old_rows: Rows, feature_ids: list[int], table: Table
) -> None:
    """Check that the results have arrived, and that the user's own fields are as they were.

    Args:
        provider: The data source, after the results were stored.
        old_names: The names of its fields before that.
        old_rows: Its cells before that.
        feature_ids: The id of the feature to which each row of the table belongs.
        table: The result fields, with their values in SI units.

    Raises:
        OSError: A feature, a field or a value is missing or different.
    """
    fields = provider.fields()
    rows = read_rows(provider)
    result_names = {field.name for field in table}
    own_columns = {
        old_index: fields.lookupField(name)
        for old_index, name in enumerate(old_names)
        if name.lower() not in result_names
    }
    if not _has_kept_own_cells(old_rows, rows, own_columns):
        raise OSError(tr("Verification failed: the data source did not keep your own values."))

    for feature_id, cells in result_cells(fields, feature_ids, table).items():
        row = rows[feature_id]
        for index, cell in cells.items():
            # The plain comparison comes first, as it is much faster and nearly always enough.
            if not (row[index] == cell or _is_same_after_storing(row[index], cell)):
                raise OSError(tr("Verification failed: the data source did not keep the results."))


def _has_kept_own_cells(old_rows: Rows, rows: Rows, own_columns: dict[int, int]) -> bool:
    """Return whether the features, and the cells in the user's own fields, are unchanged.

    `own_columns` maps the old index of each such field to its new index, which is -1 if it is lost.
    """
    if rows.keys() != old_rows.keys() or any(index < 0 for index in own_columns.values()):
        return False
    for feature_id, old_row in old_rows.items():
        row = rows[feature_id]
        for old_index, index in own_columns.items():
            # NaN is not equal to itself, but its text is.
            if old_row[old_index] != row[index] and str(old_row[old_index]) != str(row[index]):
                return False
    return True


def is_same_value(stored: Any, wanted: Any) -> bool:
    """Return whether a cell holds exactly the wanted value. All kinds of empty cell are alike."""
    if is_empty(stored) or is_empty(wanted):
        return is_empty(stored) and is_empty(wanted)
    if isinstance(stored, str) or isinstance(wanted, str):
        return str(stored) == str(wanted)
    return math.isclose(stored, wanted, rel_tol=0)


def _is_same_after_storing(stored: Any, wanted: Any) -> bool:
    """Return whether a cell holds the wanted value as nearly as its format allows."""
    if is_empty(stored) or is_empty(wanted):
        return is_empty(stored) and is_empty(wanted)
    if isinstance(wanted, str):
        # A legacy code page may lack some of its letters.
        return str(stored) == wanted or not wanted.isascii()
    if isinstance(stored, str):  # A CSV file keeps numbers as text.
        stored = parse_number(stored)
    return math.isclose(stored, wanted, rel_tol=_STORAGE_TOLERANCE, abs_tol=_STORAGE_TOLERANCE)
