"""Turning tables of results into the features of a layer, and writing them.

A Table maps each result field to its column of values in SI units. `write_table` writes such a
table by itself. `write_copy` writes it together with the attributes of the input layer.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsWkbTypes

from ...hydraulics.numerics.arrays import Floats, Ints
from ..parameters.inputs import Inputs
from ..parameters.kinds import Sink
from ..parameters.numbers import parse_number
from ..reading.features import Features
from ..results.fields import ALL, NAME, ROLE, Table
from ..results.shapes import Shapes
from ..runtime.compat.versions import new_field
from .geometry_types import unify_geometries
from .layers import SPARE_KEY_COLUMN, LayerContents, write_layer
from .long_texts import FORMATS_WITH_SHORT_TEXTS, warn_of_cut_texts, wide_enough
from .targets import target_of

_PREFIXED_RESULT_NAMES = {field.name for field in ALL if field.name.startswith("sd_")}
_START_OF_FORMULA = re.compile(r"\s*([=+@-]|of:)|[\t\r]")
_SPREADSHEET_FORMATS = ("CSV", "ODS")  # In these, a text can be taken for a formula.


def write_table(
    inputs: Inputs, parameter: Sink, table: Table, shapes: Shapes | None = None, crs: Any = None
) -> dict[str, str]:
    """Write a layer that has only the fields of a result table.

    Args:
        inputs: The run.
        parameter: The output to write.
        table: The result fields, each with one value in SI units for each row.
        shapes: One geometry for each row, or None for a table without geometry.
        crs: The coordinate reference system of the geometries.

    Returns:
        The algorithm's output, {parameter id: source}. It is empty if the layer is not wanted.
    """
    rows = map(list, _result_rows(inputs, parameter, table))
    contents = LayerContents(
        fields=[field.define() for field in table],
        features=_new_features(rows, shapes),
        wkb_type=shapes.wkb_type if shapes else QgsWkbTypes.Type.NoGeometry,
        crs=crs or QgsCoordinateReferenceSystem(),
    )
    return write_layer(inputs, parameter, contents)


def write_copy(
    inputs: Inputs,
    parameter: Sink,
    features: Features,
    table: Table,
    source: Ints | None = None,
    shapes: Shapes | None = None,
    remembered: dict[str, Any] | None = None,
    changed: dict[str, Floats] | None = None,
) -> dict[str, str]:
    """Write a layer that has the input's attributes, followed by the fields of a result table.

    By default there is one row for each input feature, with that feature's geometry. Lines that
    have been split or redrawn are written by giving both `source` and `shapes`.

    Args:
        inputs: The run.
        parameter: The output to write.
        features: The input layer's features.
        table: The result fields, each with one value in SI units for each row. They replace any
            input fields of the same names.
        source: For each row, the index of the input feature whose attributes it takes. Shape (n,).
        shapes: A new geometry for each row.
        remembered: The parameter values that assess this layer again, for the long section.
        changed: New numbers for some of the input's own fields, by field name and in the field's
            own unit. Each has shape (n,), and NaN leaves a cell as it was.

    Returns:
        The algorithm's output, {parameter id: source}. It is empty if the layer is not wanted.
    """
    changed = changed or {}
    input_fields = list(features.fields)
    input_rows = features.attributes
    if source is not None:
        input_rows = [input_rows[index] for index in source.tolist()]
    fid_can_be_key = can_be_a_key(input_rows, features.fields.lookupField("fid"))

    for name, numbers in changed.items():
        column = features.fields.lookupField(name)
        input_fields[column] = new_field(input_fields[column].name(), float)
        input_rows = _with_numbers(input_rows, column, numbers)

    dropped_names = {field.name for field in table} | {SPARE_KEY_COLUMN}
    if shapes:  # Earlier results are not true of lines that have been redrawn.
        still_true = {name.lower() for name in changed} | {NAME.name, ROLE.name}
        dropped_names |= _PREFIXED_RESULT_NAMES - still_true
    input_fields, input_rows = without_fields(dropped_names, input_fields, input_rows)
    input_fields = wide_enough(input_fields, input_rows)
    target = target_of(inputs, parameter)
    if target and target.driver in FORMATS_WITH_SHORT_TEXTS:
        warn_of_cut_texts(inputs.log, parameter.name, input_fields, input_rows)

    wkb_type = shapes.wkb_type if shapes else features.wkb_type
    if not shapes and target and target.driver == "GPKG":
        wkb_type = unify_geometries(features)

    # The rows are joined only as they are written, which saves memory on a large layer.
    result_rows = _result_rows(inputs, parameter, table)
    rows = ([*attributes, *results] for attributes, results in zip(input_rows, result_rows))
    contents = LayerContents(
        fields=input_fields + [field.define() for field in table],
        features=_new_features(rows, shapes) if shapes else _reused_features(features, rows),
        wkb_type=wkb_type,
        crs=features.crs,
        fid_can_be_key=fid_can_be_key,
    )
    return write_layer(inputs, parameter, contents, remembered)


def as_text(cell: str | None) -> str | None:
    """Return a text with an apostrophe before it if a spreadsheet would take it for a formula."""
    if cell and _START_OF_FORMULA.match(cell):
        return "'" + cell
    return cell


def can_be_a_key(rows: list[list[Any]], column: int) -> bool:
    """Return whether a column holds only distinct integers, none of them negative.

    A GeoPackage takes a field called fid for its key, and would refuse any other values in it.

    Args:
        rows: The attributes of each feature.
        column: The index of the column, or -1 if there is no such field. The answer is then True.
    """
    if column < 0:
        return True
    keys = [row[column] for row in rows]
    are_integers = set(map(type, keys)) <= {int}
    return are_integers and min(keys, default=0) >= 0 and len(set(keys)) == len(keys)


def without_fields(
    names: set[str], fields: list[Any], rows: list[list[Any]]
) -> tuple[list[Any], list[list[Any]]]:
    """Return a layer's QgsFields and rows without the fields that have these lower-case names."""
    kept_columns = [
        column for column, field in enumerate(fields) if field.name().lower() not in names
    ]
    if len(kept_columns) == len(fields):
        return fields, rows
    kept_fields = [fields[column] for column in kept_columns]
    kept_rows = [[row[column] for column in kept_columns] for row in rows]
    return kept_fields, kept_rows


def _result_rows(inputs: Inputs, parameter: Sink, table: Table) -> Iterator[tuple[Any, ...]]:
    """Return a table row by row, with each number in its field's unit."""
    target = target_of(inputs, parameter)
    is_spreadsheet = target is not None and target.driver in _SPREADSHEET_FORMATS
    columns = []
    for field, values in table.items():
        if is_spreadsheet and field.kind is str:
            columns.append([as_text(value) for value in values])
        else:
            columns.append(field.cells(values))
    return zip(*columns)


def _with_numbers(rows: list[list[Any]], column: int, numbers: Floats) -> list[list[Any]]:
    """Return a copy of the rows with these numbers in one column. NaN keeps the old number."""
    rows = [list(row) for row in rows]
    for row, number in zip(rows, numbers.tolist()):
        if math.isnan(number):
            number = parse_number(row[column])
        row[column] = None if math.isnan(number) else number
    return rows


def _new_features(rows: Iterable[list[Any]], shapes: Shapes | None) -> Iterator[Any]:
    """Yield a new QgsFeature for each row, with its geometry if there is one."""
    geometries = shapes.geometries if shapes else repeat(None)
    for attributes, geometry in zip(rows, geometries):
        feature = QgsFeature()
        feature.setAttributes(attributes)
        if geometry is not None:
            feature.setGeometry(geometry)
        yield feature


def _reused_features(features: Features, rows: Iterable[list[Any]]) -> Iterator[Any]:
    """Yield the input's own QgsFeatures with new attributes, which saves copying them.

    The old attributes are still in `features.attributes`.
    """
    for feature, attributes in zip(features.features, rows):
        feature.setAttributes(attributes)
        yield feature
