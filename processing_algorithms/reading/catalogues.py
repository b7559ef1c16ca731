"""The pipe catalogue of a run: a built-in one, or the user's CSV."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.arrays import take
from ...hydraulics.catalogue import Catalogue, built_in
from ...hydraulics.friction import Friction
from ..messages import InputError, tr
from ..parameters import shared as p
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Number, Unit
from .settings import roughness_of
from .tables import Row, Warn, read_table
from .values import parse_number

_TOTALS = {"total", "totals", "sum", "grand total", "разом", "усього", "всього", "итого"}
_PRICE = Number("price", "", "", low=0, high=1e9)
_INNER = replace(p.DIAMETER, unit=Unit.MILLIMETRE, low=25)


def read_catalogue(inputs: Inputs) -> Catalogue:
    """The catalogue. Its roughness is NaN where the run's own serves."""
    if inputs.given(p.CATALOGUE_FILE):
        catalogue = read_catalogue_file(
            inputs.text(p.CATALOGUE_FILE), roughness_of(inputs), inputs.warn
        )
        if np.isnan(catalogue.price).any() and not np.isnan(catalogue.price).all():
            inputs.warn(tr("Some sizes have no price, so diameter times length stands for cost."))
        return catalogue
    catalogue = built_in(inputs.choice(p.CATALOGUE))
    own = inputs.given(p.ROUGHNESS) or inputs.column_of(p.ROUGHNESS)
    if own or inputs.choice(p.FRICTION) != Friction.MANNING:
        return replace(catalogue, roughness=np.full(len(catalogue), np.nan))
    return catalogue


def _cell(row: Row, column: str, number: Number, required: bool = False) -> float:
    if column not in row.cells and not required:
        return float("nan")
    value = parse_number(row.cells.get(column, ""))
    if number.low <= value <= number.high:
        return value * number.unit.size
    if np.isnan(value):
        reason = tr('"{value}" is not a number. Correct it.', value=row.cells.get(column, ""))
    else:
        reason = out_of_range(number, value * number.unit.size)
    text = tr("line {line}, column {column}: {reason}", line=row.line, column=column, reason=reason)
    raise InputError(p.CATALOGUE_FILE.name, text)


def read_catalogue_file(path: str, roughness: Number, warn: Warn) -> Catalogue:
    """A CSV catalogue, whose roughness is in the terms of the run's friction law."""
    columns = ("name", "inner_mm", "roughness", "price")
    rows = read_table(p.CATALOGUE_FILE.name, path, columns, "inner_mm", warn)
    rows = [
        row for row in rows if row.cells.get("name", "").casefold().rstrip(":") not in _TOTALS
    ] or rows
    diameter = np.array([_cell(row, "inner_mm", _INNER, required=True) for row in rows])
    catalogue = Catalogue(
        np.array([row.cells.get("name", row.cells["inner_mm"]) for row in rows], object),
        diameter,
        np.array([_cell(row, "roughness", roughness) for row in rows]),
        np.array([_cell(row, "price", _PRICE) for row in rows]),
    )
    return take(catalogue, np.lexsort((catalogue.price, -catalogue.roughness, diameter)))
