"""The pipe catalogue of a run: a built-in one, or the user's CSV."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.catalogue import Catalogue, built_in
from ...hydraulics.friction import Friction
from ...hydraulics.numerics.arrays import take
from ..parameters import shared as p
from ..parameters.designing import MIN_DIAMETER
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Number, Unit
from ..parameters.numbers import parse_quantity, why_unreadable
from ..runtime.messages import InputError, tr
from .settings import roughness_of
from .tables import Row, Warn, read_table

_TOTALS = {"total", "totals", "sum", "grand total", "разом", "усього", "всього", "итого"}
_HEADERS = {
    "name": "name size_name pipe product назва найменування",
    "inner_mm": "inner_mm inner inner_diameter inner_diameter_mm inner_d_mm id_mm di_mm "
    "inside_diameter inside_diameter_mm internal_diameter internal_diameter_mm "
    "внутрішній_діаметр внутрішній_діаметр_мм",
    "roughness": "roughness шорсткість",
    "price": "price price_m price_per_m price_per_metre price_per_meter unit_price cost cost_m "
    "cost_per_m cost_per_metre cost_per_meter ціна ціна_за_м ціна_за_метр",
}
_ROUGHNESS_HEADERS = {  # one law's coefficient must not pass for another's
    Friction.MANNING: "n manning manning_n n_manning roughness_n",
    Friction.COLEBROOK: "ks k_s ks_mm k_s_mm roughness_mm",
    Friction.FIXED: "lambda λ friction_factor",
}
_NOMINAL_HEADERS = {
    "size",
    "dn",
    "nominal",
    "nominal_size",
    "nominal_mm",
    "розмір",
}  # may name a pipe
_PRICE = Number("price", "", "", low=0, high=1e9)
_INNER = replace(p.DIAMETER, unit=Unit.MILLIMETRE, low=25)


def read_catalogue(inputs: Inputs) -> Catalogue:
    """The catalogue. Its roughness is NaN where the run's own serves."""
    if inputs.given(p.CATALOGUE_FILE):
        catalogue = read_catalogue_file(
            inputs.text(p.CATALOGUE_FILE),
            roughness_of(inputs),
            inputs.log.warn,
            Friction(inputs.choice(p.FRICTION)),
        )
        if np.isnan(catalogue.price).any() and not np.isnan(catalogue.price).all():
            inputs.log.warn(
                tr("Some sizes have no price, so diameter times length stands for cost.")
            )
        return catalogue
    catalogue = built_in(inputs.choice(p.CATALOGUE))
    own = inputs.given(p.ROUGHNESS) or inputs.column_of(p.ROUGHNESS)
    if own or inputs.choice(p.FRICTION) != Friction.MANNING:
        return replace(catalogue, roughness=np.full(len(catalogue), np.nan))
    return catalogue


def _cell(row: Row, column: str, number: Number, required: bool = False) -> float:
    if column not in row.cells and not required:
        return float("nan")
    text = row.cells.get(column, "")
    text = text.strip("€$£₴ ") if column == "price" else text
    value = parse_quantity(text, number.unit, number.unit.size) / number.unit.size
    if number.low <= value <= number.high:
        return value * number.unit.size
    if np.isnan(value):
        reason = why_unreadable(text)
    else:
        reason = out_of_range(number, value * number.unit.size)
    text = tr("line {line}, column {column}: {reason}", line=row.line, column=column, reason=reason)
    raise InputError(p.CATALOGUE_FILE.name, text)


def read_catalogue_file(
    path: str, roughness: Number, warn: Warn, law: Friction = Friction.MANNING
) -> Catalogue:
    """A CSV catalogue, whose roughness is in the terms of the run's friction law."""
    headers = {header: column for column, words in _HEADERS.items() for header in words.split()}
    headers |= dict.fromkeys(_ROUGHNESS_HEADERS[law].split(), "roughness")
    rows = read_table(p.CATALOGUE_FILE.name, path, headers, "inner_mm", warn)
    used = {column for row in rows for column in row.cells}
    if "name" not in used and len(nominal := used & _NOMINAL_HEADERS) == 1:
        rows = [
            replace(row, cells={("name" if k in nominal else k): v for k, v in row.cells.items()})
            for row in rows
        ]
        used -= nominal
    for column in sorted(used - set(_HEADERS)):
        text = tr(
            'The catalogue\'s column "{column}" is not used. Its columns are name, inner_mm, '
            "roughness and price.",
            column=column,
        )
        warn(text)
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


def on_offer(inputs: Inputs) -> Catalogue:
    """The sizes that a design may choose from."""
    catalogue = read_catalogue(inputs)
    catalogue = take(
        catalogue, slice(int(catalogue.next_size(inputs.optional(MIN_DIAMETER) or 0)), None)
    )
    if not len(catalogue):
        raise InputError(MIN_DIAMETER.name, tr("no catalogue size is that large. Lower it."))
    return catalogue
