"""Numbers and yes/no values as people keep them in attribute tables."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from ...hydraulics.arrays import Bools, Floats
from ..compat import is_empty
from ..messages import InputError, tr
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Column, Number, Unit
from .features import Features

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?\d{1,3}([\s'’.,])\d{3}(\1\d{3})*([.,]\d*)?")
_RESULT = re.compile(r"sd_(\w+_mm?|inv_up|inv_dn|invert|ground)", re.IGNORECASE)
_YES = {"true", "yes", "y", "t", "так", "да"}
_NO = {"false", "no", "n", "f", "ні", "нi", "нет"}
_SLIMMEST_USUAL = 0.025  # m: a layer of slimmer pipes is in some other unit


def parse_number(value: Any) -> float:
    """A finite number, or NaN. A lone comma is a decimal comma: `0,8`, `1 200`, `1,200.5`."""
    if isinstance(value, str):
        text = value.strip().replace("\u2212", "-")
        if (grouped := _GROUPED.fullmatch(text)) and (
            grouped[1] not in ".," or grouped[2] or grouped[3]
        ):
            text = "" if (grouped[3] or "").startswith(grouped[1]) else text.replace(grouped[1], "")
        text = text.replace(",", ".")
        value = float(text) if _PLAIN.fullmatch(text) else math.nan
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return math.nan
    return float(value) if math.isfinite(value) else math.nan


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


def read_cells(features: Features, inputs: Inputs, column: Column) -> tuple[Floats, Bools]:
    """A field's numbers, and which cells are empty. An unreadable cell skips its feature."""
    name = inputs.text(column)
    cells = features.column(column.name, name)
    empty = np.zeros(len(cells), bool)
    if set(map(type, cells)) <= {int, float}:
        values = np.array(cells, float)
    else:
        empty = np.array([is_empty(cell) for cell in cells], bool)
        values = np.array([parse_number(cell) for cell in cells], float)
    unreadable = ~np.isfinite(values) & ~empty
    for row in np.flatnonzero(unreadable):
        text = tr(
            '"{value}" in the field {field} is not a number.', value=_short(cells[row]), field=name
        )
        features.notes.skip([row], text)
    if unreadable.any() and (unreadable | empty).all():
        text = tr('the field "{field}" holds no numbers. Choose another field.', field=name)
        raise InputError(column.name, text)
    return np.where(unreadable, np.nan, values), empty


def size_in_field(inputs: Inputs, name: str, unit: Unit) -> float:
    """What one unit of a field is in SI. Result fields are metric, whatever the user's units."""
    return unit.size if _RESULT.fullmatch(name) else inputs.size_of(unit)


def _short(cell: Any) -> str:
    text = " ".join(str(cell).split())
    return text if len(text) <= 30 else text[:27] + "..."


def read_values(
    features: Features, inputs: Inputs, number: Number, fallback: float | None = None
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
    values, empty = read_cells(features, inputs, column)
    values = values * size_in_field(inputs, name, unit)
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
        shown = f"{default / unit.size:.6g} {unit.symbol}".strip()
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
