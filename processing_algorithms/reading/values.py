"""Numbers and yes/no values as people keep them in attribute tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.numerics.arrays import Bools, Floats
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Column, Number, Unit
from ..parameters.numbers import nominal_size, parse_number, parse_quantity
from ..runtime.compat.versions import is_empty
from ..runtime.messages import InputError, tr
from .features import Features

_RESULT = re.compile(r"sd_(\w+_mm?|inv_up|inv_dn|invert|ground)", re.IGNORECASE)
_YES = {"true", "yes", "y", "t", "так", "да"}
_NO = {"false", "no", "n", "f", "ні", "нi", "нет"}
_SLIMMEST_USUAL = 0.025  # m: a layer of slimmer pipes is in some other unit


def parse_flag(value: Any) -> bool | None:
    """Yes or no; None if it is neither."""
    if isinstance(value, bool):
        return value
    if parse_number(value) in (0, 1):
        return parse_number(value) == 1
    words = {str(value).strip().casefold()}
    with suppress(UnicodeError):  # a Cyrillic table that names no code page is read as Latin-1
        words.add(str(value).encode("latin-1").decode("cp1251").strip().casefold())
    return True if words & _YES else False if words & _NO else None


def read_cells(
    features: Features,
    inputs: Inputs,
    column: Column,
    unit: Unit,
    catalogue: Callable[[], Catalogue] | None = None,
) -> tuple[Floats, Bools]:
    """A field's numbers in SI, and which cells are empty. An unreadable cell skips its feature.

    Nominal sizes are looked up in the `catalogue`, if there is one.
    """
    name = inputs.text(column)
    cells, size = features.column(column.name, name), size_in_field(inputs, name, unit)
    empty = np.zeros(len(cells), bool)
    if set(map(type, cells)) <= {int, float}:
        values = np.array(cells, float) * size
    else:
        empty = np.array([is_empty(cell) for cell in cells], bool)
        values = np.array([parse_quantity(cell, unit, size) for cell in cells], float)
    odd = np.flatnonzero(~np.isfinite(values) & ~empty).tolist()
    nominal = {row: number for row in odd if (number := nominal_size(cells[row]))}
    inner = _inner_diameters(catalogue()) if catalogue and nominal else {}
    for row in odd:
        said = {"value": _short(cells[row]), "field": name}
        if nominal.get(row) in inner:
            values[row] = inner[nominal[row]]
            text = tr("{value} is taken as {mm:g} mm inside.", mm=1000 * values[row], **said)
            features.notes.add([row], text)
        elif row in nominal:
            text = tr(
                '"{value}" in the field {field} is a nominal size that is not in the catalogue. '
                "Give the inner diameter.",
                **said,
            )
            features.notes.skip([row], text)
        else:
            features.notes.skip(
                [row], tr('"{value}" in the field {field} is not a number.', **said)
            )
    unreadable = ~np.isfinite(values) & ~empty
    if unreadable.any() and (unreadable | empty).all():
        text = tr('the field "{field}" holds no numbers. Choose another field.', field=name)
        raise InputError(column.name, features.notes.of(odd[0])[-1] if nominal else text)
    return np.where(unreadable, np.nan, values), empty


def _inner_diameters(catalogue: Catalogue) -> dict[str, float]:
    """By nominal size. One that stands for two pipes stands for neither."""
    names = [nominal_size(name) or name for name in catalogue.name.tolist()]
    return {name: width for name, width in zip(names, catalogue.diameter) if names.count(name) == 1}


def size_in_field(inputs: Inputs, name: str, unit: Unit) -> float:
    """What one unit of a field is in SI. Result fields are metric, whatever the user's units."""
    return unit.size if _RESULT.fullmatch(name) else inputs.size_of(unit)


def _short(cell: Any) -> str:
    text = " ".join(str(cell).split())
    return text if len(text) <= 30 else text[:27] + "..."


def read_values(
    features: Features,
    inputs: Inputs,
    number: Number,
    fallback: float | None = None,
    catalogue: Callable[[], Catalogue] | None = None,
) -> Floats:
    """Each feature's value in SI, from the field or the number. NaN if there is none, or it is bad.

    `fallback` serves in place of the number.
    """
    default = inputs.number(number) if fallback is None else fallback
    column, unit = inputs.column_of(number), number.unit
    if number.name == "DIAMETER" and default < _SLIMMEST_USUAL:
        _refuse_diameter(number.name, default)
    if column is None:
        return np.full(len(features), default)
    name = inputs.text(column)
    values, empty = read_cells(features, inputs, column, unit, catalogue)
    known = np.isfinite(values)
    impossible = known & ((values / unit.size < number.low) | (values / unit.size > number.high))
    if (values > 0).any():
        usual = float(np.median(values[values > 0]))
        if number.name == "DIAMETER" and usual < _SLIMMEST_USUAL:
            _refuse_diameter(column.name, usual)
    if impossible.any() and (impossible == known).all():
        text = tr('no value in the field "{field}" is usable.', field=name)
        raise InputError(column.name, f"{text} {out_of_range(number, np.median(values[known]))}")
    for row in np.flatnonzero(impossible):
        text = tr("Field {field}: {reason}", field=name, reason=out_of_range(number, values[row]))
        features.notes.skip([row], text)
    if np.isnan(default):
        text = tr("The field {field} is empty, so the default serves.", field=name)
    else:
        shown = unit.text(default)
        text = tr("The field {field} is empty, so {value} serves.", field=name, value=shown)
    features.notes.add(np.flatnonzero(empty), text)
    return np.where(empty, default, np.where(impossible, np.nan, values))


def _refuse_diameter(parameter: str, usual: float) -> None:
    text = tr(
        "a diameter of {value:g} mm looks like metres, centimetres or inches. Set DIAMETER_UNIT.",
        value=usual / Unit.DIAMETER.size,
    )
    raise InputError(parameter, text)


def read_flags(features: Features, inputs: Inputs, column: Column) -> Bools:
    """Each feature's yes or no. Yes where there is no field or no value."""
    flags = np.ones(len(features), bool)
    if inputs.given(column):
        name, empty = inputs.text(column), []
        for row, cell in enumerate(features.column(column.name, name)):
            if is_empty(cell):
                empty.append(row)
            elif (flag := parse_flag(cell)) is None:
                text = tr(
                    '"{value}" in the field {field} is neither yes nor no.',
                    value=_short(cell),
                    field=name,
                )
                features.notes.skip([row], text)
            else:
                flags[row] = flag
        features.notes.add(
            empty, tr("The field {field} is empty, so it counts as yes.", field=name)
        )
    return flags
