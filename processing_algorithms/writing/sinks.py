"""Result tables as the features of a layer."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsWkbTypes,
)

from ...hydraulics.numerics.arrays import Floats, Ints
from ..parameters.inputs import Inputs
from ..parameters.kinds import Sink
from ..parameters.numbers import parse_number
from ..reading.features import Features
from ..results.fields import ALL, NAME, ROLE, Table
from ..results.shapes import Shapes
from ..runtime.compat.versions import new_field
from .layers import SPARE_KEY, Contents, write_layer
from .targets import target_of

_OURS = {field.name for field in ALL}


def as_text(cell: str | None) -> str | None:
    """Text that no spreadsheet takes for a formula."""
    return "'" + cell if cell and re.match(r"\s*([=+@-]|of:)|[\t\r]", cell) else cell


def _rows(inputs: Inputs, parameter: Sink, table: Table) -> Iterator[tuple[Any, ...]]:
    target = target_of(inputs, parameter)
    for_spreadsheet = target is not None and target.driver in ("CSV", "ODS")
    columns = [
        list(map(as_text, values)) if for_spreadsheet and field.kind is str else field.cells(values)
        for field, values in table.items()
    ]
    return zip(*columns)


def _new_features(rows: Iterator[list[Any]], shapes: Shapes | None) -> Iterator[Any]:
    for attributes, geometry in zip(rows, shapes.geometries if shapes else repeat(None)):
        feature = QgsFeature()
        feature.setAttributes(attributes)
        if geometry is not None:
            feature.setGeometry(geometry)
        yield feature


def write_table(
    inputs: Inputs, parameter: Sink, table: Table, shapes: Shapes | None = None, crs: Any = None
) -> dict[str, str]:
    """Write a layer that has these fields only, and return the algorithm's output for it."""
    features = _new_features(map(list, _rows(inputs, parameter, table)), shapes)
    wkb_type = shapes.wkb_type if shapes else QgsWkbTypes.Type.NoGeometry
    crs = crs or QgsCoordinateReferenceSystem()
    contents = Contents([field.define() for field in table], features, wkb_type, crs)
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
    """Write the input's attributes and these fields: of every feature, or of `source` in `shapes`.

    `remembered` are the parameters that assess this layer again, for the long section.
    `changed` has new numbers for some of the input's own fields; NaN leaves a cell as it was.
    """
    definitions, own = list(features.fields), features.attributes
    if source is not None:
        own = [own[row] for row in source.tolist()]
    key_fits = can_be_a_key(own, features.fields.lookupField("fid"))
    for name, numbers in (changed or {}).items():
        index = features.fields.lookupField(name)
        definitions[index] = new_field(definitions[index].name(), float)
        own = _with_numbers(own, index, numbers)
    # Earlier results are not true of lines that have been drawn anew.
    outdated = {name for name in _OURS if name.startswith("sd_")} if shapes else set()
    outdated -= {name.lower() for name in changed or ()} | {NAME.name, ROLE.name}
    replaced = {field.name for field in table} | {SPARE_KEY} | outdated
    definitions, own = without_fields(replaced, definitions, own)

    rows = ([*old, *new] for old, new in zip(own, _rows(inputs, parameter, table)))
    written = _new_features(rows, shapes) if shapes else _refilled(features, rows)
    fields = definitions + [field.define() for field in table]
    wkb_type = shapes.wkb_type if shapes else features.wkb_type
    contents = Contents(fields, written, wkb_type, features.crs, key_fits)
    return write_layer(inputs, parameter, contents, remembered)


def can_be_a_key(rows: list[list[Any]], index: int) -> bool:
    """A GeoPackage takes a field called fid for its key, and would refuse a repeated value."""
    keys = [row[index] for row in rows] if index >= 0 else []
    return (
        set(map(type, keys)) <= {int} and min(keys, default=0) >= 0 and len(set(keys)) == len(keys)
    )


def _with_numbers(rows: list[list[Any]], index: int, numbers: Floats) -> list[list[Any]]:
    """The rows with these numbers in one column. NaN keeps the number that was there."""
    rows = [list(row) for row in rows]
    for row, number in zip(rows, numbers.tolist()):
        number = parse_number(row[index]) if math.isnan(number) else number
        row[index] = None if math.isnan(number) else number
    return rows


def without_fields(
    names: set[str], definitions: list[Any], rows: list[list[Any]]
) -> tuple[list[Any], list[list[Any]]]:
    """The fields and their cells, less those with these lower-case names."""
    kept = [i for i, field in enumerate(definitions) if field.name().lower() not in names]
    if len(kept) == len(definitions):
        return definitions, rows
    return [definitions[i] for i in kept], [[row[i] for i in kept] for row in rows]


def _refilled(features: Features, rows: Iterator[list[Any]]) -> Iterator[Any]:
    """The input's own features, to save copying them. `features.attributes` keeps the old cells."""
    for feature, attributes in zip(features.features, rows):
        feature.setAttributes(attributes)
        yield feature
