"""Reads the pipe catalogue of a run, which is either built in or a table of the user's.

A catalogue lists the pipe sizes that can be bought. The user's table needs a column of inner
diameters in mm, and may also give names, roughness and prices per metre. Suppliers head these
columns in many ways, so each has a list of accepted headers.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.catalogue import Catalogue, built_in
from ...hydraulics.friction import Friction
from ...hydraulics.numerics.arrays import take
from ..parameters import shared
from ..parameters.designing import MIN_DIAMETER
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Number, Unit
from ..parameters.numbers import parse_quantity, why_unreadable
from ..runtime.messages import InputError, tr
from .settings import roughness_of
from .tables import Row, Warn, read_table

# The accepted headers of each column, separated by spaces.
_HEADERS = {
    "name": "name size_name pipe product назва найменування",
    "inner_mm": "inner_mm inner inner_diameter inner_diameter_mm inner_d_mm id_mm di_mm "
    "inside_diameter inside_diameter_mm internal_diameter internal_diameter_mm "
    "внутрішній_діаметр внутрішній_діаметр_мм",
    "roughness": "roughness шорсткість",
    "price": "price price_m price_per_m price_per_metre price_per_meter unit_price cost cost_m "
    "cost_per_m cost_per_metre cost_per_meter ціна ціна_за_м ціна_за_метр",
}
# These are accepted only under their own law, so that one coefficient is not taken for another.
_ROUGHNESS_HEADERS = {
    Friction.MANNING: "n manning manning_n n_manning roughness_n",
    Friction.COLEBROOK: "ks k_s ks_mm k_s_mm roughness_mm",
    Friction.FIXED: "lambda λ friction_factor",
}
# A column of nominal sizes can name the pipes, if the table has no column of names.
_NOMINAL_HEADERS = {"size", "dn", "nominal", "nominal_size", "nominal_mm", "розмір"}
# A row with one of these names is a spreadsheet's total, and not a pipe.
_TOTAL_ROW_NAMES = {"total", "totals", "sum", "grand total", "разом", "усього", "всього", "итого"}

# These are not parameters of any dialog. They give the unit and the valid range of a column.
_PRICE = Number("price", "", "", low=0, high=1e9)
_INNER_DIAMETER = replace(shared.DIAMETER, unit=Unit.MILLIMETRE, low=25)


def read_catalogue(inputs: Inputs) -> Catalogue:
    """Return the user's catalogue if the run gives one, and otherwise the chosen built-in one.

    A size's roughness is NaN where the roughness of the run is to be used instead.
    """
    if inputs.given(shared.CATALOGUE_FILE):
        catalogue = read_catalogue_file(
            path=inputs.text(shared.CATALOGUE_FILE),
            roughness=roughness_of(inputs),
            warn=inputs.log.warn,
            law=Friction(inputs.choice(shared.FRICTION)),
        )
        has_no_price = np.isnan(catalogue.price)
        if has_no_price.any() and not has_no_price.all():
            inputs.log.warn(
                tr("Some sizes have no price, so diameter times length is used in place of cost.")
            )
        return catalogue

    # A built-in catalogue holds Manning's n, which gives way to the user's value or another law.
    catalogue = built_in(inputs.choice(shared.CATALOGUE))
    has_own_roughness = inputs.given(shared.ROUGHNESS) or inputs.column_of(shared.ROUGHNESS)
    if has_own_roughness or inputs.choice(shared.FRICTION) != Friction.MANNING:
        return replace(catalogue, roughness=np.full(len(catalogue), np.nan))
    return catalogue


def sizes_on_offer(inputs: Inputs) -> Catalogue:
    """Return the sizes that a design may choose from, which are those of MIN_DIAMETER or more.

    Raises:
        InputError: If the catalogue has no such size.
    """
    catalogue = read_catalogue(inputs)
    minimum_diameter = inputs.optional(MIN_DIAMETER) or 0
    first_size = int(catalogue.next_size(minimum_diameter))
    available = take(catalogue, slice(first_size, None))
    if not len(available):
        text = tr("No catalogue size is that large. Give a smaller diameter.")
        raise InputError(MIN_DIAMETER.name, text)
    return available


def read_catalogue_file(
    path: str, roughness: Number, warn: Warn, law: Friction = Friction.MANNING
) -> Catalogue:
    """Read a catalogue from a CSV file or a workbook.

    Args:
        path: The path of the file.
        roughness: The parameter that gives the unit and the valid range of roughness under `law`.
        warn: A function that shows a warning to the user.
        law: The friction law of the run. The table's roughness is read as this law's coefficient.

    Returns:
        The sizes by rising inner diameter, in SI units. Among sizes of one diameter the roughest
        comes first, and then the cheapest. A roughness or a price that is not given is NaN.

    Raises:
        InputError: If the table cannot be read, or one of its numbers is faulty.
    """
    rows = read_table(shared.CATALOGUE_FILE.name, path, _columns_by_header(law), "inner_mm", warn)
    rows = _with_nominal_sizes_as_names(rows)
    for column in sorted(_filled_columns(rows) - set(_HEADERS)):
        text = tr(
            'The catalogue\'s column "{column}" is not used. Its columns are name, inner_mm, '
            "roughness and price.",
            column=column,
        )
        warn(text)
    pipe_rows = [row for row in rows if not _is_total(row)]
    if pipe_rows:
        rows = pipe_rows

    diameter = [_read_number(row, "inner_mm", _INNER_DIAMETER, required=True) for row in rows]
    names = [row.cells.get("name", row.cells["inner_mm"]) for row in rows]
    catalogue = Catalogue(
        name=np.array(names, object),
        diameter=np.array(diameter),
        roughness=np.array([_read_number(row, "roughness", roughness) for row in rows]),
        price=np.array([_read_number(row, "price", _PRICE) for row in rows]),
    )
    order = np.lexsort((catalogue.price, -catalogue.roughness, catalogue.diameter))
    return take(catalogue, order)


def _columns_by_header(law: Friction) -> dict[str, str]:
    """Return the column that each accepted header stands for under this friction law."""
    columns = {}
    for column, headers in _HEADERS.items():
        for header in headers.split():
            columns[header] = column
    for header in _ROUGHNESS_HEADERS[law].split():
        columns[header] = "roughness"
    return columns


def _filled_columns(rows: list[Row]) -> set[str]:
    """Return the columns in which any row has a value."""
    return {column for row in rows for column in row.cells}


def _with_nominal_sizes_as_names(rows: list[Row]) -> list[Row]:
    """Rename the column of nominal sizes to "name", if there is just one and no pipe has a name."""
    columns = _filled_columns(rows)
    nominal_columns = columns & _NOMINAL_HEADERS
    if "name" in columns or len(nominal_columns) != 1:
        return rows
    nominal_column = nominal_columns.pop()
    renamed = []
    for row in rows:
        cells = dict(row.cells)
        if nominal_column in cells:
            cells["name"] = cells.pop(nominal_column)
        renamed.append(replace(row, cells=cells))
    return renamed


def _is_total(row: Row) -> bool:
    return row.cells.get("name", "").casefold().rstrip(":") in _TOTAL_ROW_NAMES


def _read_number(row: Row, column: str, number: Number, required: bool = False) -> float:
    """Return a cell in SI units, checked against the range of `number`.

    An empty cell gives NaN unless it is `required`.
    """
    if column not in row.cells and not required:
        return float("nan")
    cell = row.cells.get(column, "")
    if column == "price":
        cell = cell.strip("€$£₴ ")
    unit = number.unit
    value = parse_quantity(cell, unit, unit.size) / unit.size
    if number.low <= value <= number.high:
        return value * unit.size
    reason = why_unreadable(cell) if np.isnan(value) else out_of_range(number, value * unit.size)
    text = tr(
        "There is a fault in line {line}, column {column}: {reason}",
        line=row.line,
        column=column,
        reason=reason,
    )
    raise InputError(shared.CATALOGUE_FILE.name, text)
