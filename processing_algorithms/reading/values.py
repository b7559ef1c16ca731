"""Reads numbers and yes/no values from a layer's fields, in the forms in which people keep them.

A number may be text, with a decimal comma or a unit ("0,8", "58 mm"), and a diameter may be a
nominal size ("DN65"). An empty cell takes the number from the dialog. A cell that cannot be read
never does: its feature is skipped with a note. If a whole field is unusable, the wrong field or
unit was probably chosen, and the run stops.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.numerics.arrays import Bools, Floats
from ..parameters import shared
from ..parameters.inputs import Inputs, out_of_range
from ..parameters.kinds import Column, Number, Unit
from ..parameters.numbers import nominal_size, parse_number, parse_quantity
from ..runtime.compat.versions import is_empty
from ..runtime.messages import InputError, tr
from .features import Features

# Subdrain's own result fields that hold a length, a diameter or a level.
_METRIC_RESULT_FIELD = re.compile(r"sd_(\w+_mm?|inv_up|inv_dn|invert|ground)", re.IGNORECASE)

_YES_WORDS = {"true", "yes", "y", "t", "так", "да"}
_NO_WORDS = {"false", "no", "n", "f", "ні", "нi", "нет"}  # One "ні" is typed with a Latin i.

_MIN_TYPICAL_DIAMETER = 0.025  # m. If the pipes are typically narrower, the unit is wrong.
_MAX_QUOTED_CHARACTERS = 30


def read_values(
    features: Features,
    inputs: Inputs,
    number: Number,
    fallback: float | None = None,
    catalogue: Callable[[], Catalogue] | None = None,
    corrected: Floats | None = None,
) -> Floats:
    """Read each feature's value of a parameter that can be given as a number or as a field.

    Args:
        features: The features. Those with an unreadable or impossible value are skipped.
        inputs: The run's parameters.
        number: The number parameter. The id of its field parameter ends in "_FIELD".
        fallback: A value in SI units to use in place of the number.
        catalogue: A function that returns the pipe catalogue, for looking up nominal sizes.
        corrected: Values in SI units that replace the field's cells, except where they are NaN.

    Returns:
        One value for each feature in SI units, which is NaN if it is faulty or there is none.

    Raises:
        InputError: If the field has no usable value, or diameters seem to be in another unit.
    """
    default = inputs.number(number) if fallback is None else fallback
    is_diameter = number.name == "DIAMETER"
    if is_diameter:
        _check_diameter_unit(number.name, default)
    column = inputs.column_of(number)
    if column is None:
        is_unit_idle = inputs.choice(shared.K_UNIT) and not inputs.uses_conductivity_unit
        if number == shared.K and is_unit_idle:
            text = tr(
                "K_UNIT is only for fields and rasters, so K is read as {value}.",
                value=inputs.shown(number),
            )
            inputs.log.warn(text)
        return np.full(len(features), default)

    field = inputs.text(column)
    if corrected is not None and features.fields.lookupField(field) < 0:
        values = np.full(len(features), np.nan)  # The design's own field has been deleted.
        is_empty_cell = np.ones(len(features), bool)
    else:
        values, is_empty_cell = read_cells(features, inputs, column, number.unit, catalogue)
    if corrected is not None:
        values = np.where(np.isnan(corrected), values, corrected)
        is_empty_cell = is_empty_cell & np.isnan(corrected)
    if is_diameter and (values > 0).any():
        _check_diameter_unit(column.name, float(np.median(values[values > 0])))

    is_known = np.isfinite(values)
    in_parameter_unit = values / number.unit.size
    is_out_of_range = (in_parameter_unit < number.low) | (in_parameter_unit > number.high)
    is_impossible = is_known & is_out_of_range
    if is_impossible.any() and is_impossible[is_known].all():
        text = tr('No value in the field "{field}" is usable.', field=field)
        reason = out_of_range(number, np.median(values[is_known]))
        raise InputError(column.name, f"{text} {reason}")
    for row in np.flatnonzero(is_impossible):
        text = tr("Field {field}: {reason}", field=field, reason=out_of_range(number, values[row]))
        features.notes.skip([row], text)
    values[is_impossible] = np.nan

    if np.isnan(default):
        text = tr("The field {field} is empty, so the default is used.", field=field)
    else:
        shown = number.unit.text(default)
        text = tr("The field {field} is empty, so {value} is used.", field=field, value=shown)
    features.notes.add(np.flatnonzero(is_empty_cell), text)
    values[is_empty_cell] = default
    return values


def read_cells(
    features: Features,
    inputs: Inputs,
    column: Column,
    unit: Unit,
    catalogue: Callable[[], Catalogue] | None = None,
) -> tuple[Floats, Bools]:
    """Read the numbers in a field, without checking their range or filling its empty cells.

    Args:
        features: The features. Those with an unreadable cell are skipped.
        inputs: The run's parameters.
        column: The parameter that names the field.
        unit: The kind of unit that a bare number is in.
        catalogue: A function that returns the pipe catalogue. It is called only if a cell holds
            a nominal size.

    Returns:
        Each feature's number in SI units, or NaN if it has none; and whether its cell is empty.

    Raises:
        InputError: If the field does not exist, or holds nothing but unreadable and empty cells.
    """
    field = inputs.text(column)
    cells = features.column(column.name, field)
    unit_size = size_in_field(inputs, field, unit)
    if set(map(type, cells)) <= {int, float}:  # Plain numbers are converted at once, for speed.
        is_empty_cell = np.zeros(len(cells), bool)
        values = np.array(cells, float) * unit_size
    else:
        is_empty_cell = np.array([is_empty(cell) for cell in cells], bool)
        values = np.array([parse_quantity(cell, unit, unit_size) for cell in cells], float)

    unparsed_rows = np.flatnonzero(~np.isfinite(values) & ~is_empty_cell).tolist()
    has_nominal_sizes = any(nominal_size(cells[row]) for row in unparsed_rows)
    inner_diameters = {}
    if catalogue is not None and has_nominal_sizes:
        inner_diameters = _inner_diameters_by_nominal_size(catalogue())
    for row in unparsed_rows:
        values[row] = _look_up_or_skip(features, row, field, cells[row], inner_diameters)

    is_unreadable = np.isnan(values) & ~is_empty_cell
    if is_unreadable.any() and (is_unreadable | is_empty_cell).all():
        if has_nominal_sizes:
            text = features.notes.of(unparsed_rows[0])[-1]
        else:
            text = tr('The field "{field}" holds no numbers. Choose another field.', field=field)
        raise InputError(column.name, text)
    return values, is_empty_cell


def size_in_field(inputs: Inputs, name: str, unit: Unit) -> float:
    """Return the size in SI of the unit that the field called `name` is in.

    That is the user's choice for this kind of `unit`, except that result fields are always metric.
    """
    return unit.size if _METRIC_RESULT_FIELD.fullmatch(name) else inputs.size_of(unit)


def read_flags(features: Features, inputs: Inputs, column: Column) -> Bools:
    """Return each feature's yes or no from the field that the parameter `column` names.

    The answer is yes if no field is chosen or the cell is empty. A feature whose cell is neither
    yes nor no is skipped.
    """
    flags = np.ones(len(features), bool)
    if not inputs.given(column):
        return flags
    field = inputs.text(column)
    empty_rows = []
    for row, cell in enumerate(features.column(column.name, field)):
        if is_empty(cell):
            empty_rows.append(row)
            continue
        flag = parse_flag(cell)
        if flag is None:
            text = tr(
                '"{value}" in the field {field} is neither yes nor no.',
                value=_shortened(cell),
                field=field,
            )
            features.notes.skip([row], text)
        else:
            flags[row] = flag
    text = tr("The field {field} is empty, so it counts as yes.", field=field)
    features.notes.add(empty_rows, text)
    return flags


def parse_flag(value: Any) -> bool | None:
    """Return True for a cell that means yes, False for one that means no, and otherwise None."""
    if isinstance(value, bool):
        return value
    number = parse_number(value)
    if number in (0, 1):
        return number == 1

    spellings = [str(value)]
    # A Cyrillic table that names no code page may have been read as Latin-1.
    with suppress(UnicodeError):
        spellings.append(str(value).encode("latin-1").decode("cp1251"))
    words = {spelling.strip().casefold() for spelling in spellings}
    if words & _YES_WORDS:
        return True
    if words & _NO_WORDS:
        return False
    return None


def _look_up_or_skip(
    features: Features, row: int, field: str, cell: Any, inner_diameters: dict[str, float]
) -> float:
    """Return the inner diameter (m) of a cell that holds a known nominal size.

    For any other cell, skip its feature and return NaN. The feature gets a note in either case.
    """
    size = nominal_size(cell)
    shown = _shortened(cell)
    if size and size in inner_diameters:
        diameter = inner_diameters[size]
        text = tr("{value} is taken as {mm:g} mm inside.", value=shown, mm=1000 * diameter)
        features.notes.add([row], text)
        return diameter
    if size:
        text = tr(
            '"{value}" in the field {field} is a nominal size that is not in the catalogue. '
            "Give the inner diameter.",
            value=shown,
            field=field,
        )
    else:
        text = tr('"{value}" in the field {field} is not a number.', value=shown, field=field)
    features.notes.skip([row], text)
    return np.nan


def _inner_diameters_by_nominal_size(catalogue: Catalogue) -> dict[str, float]:
    """Return the inner diameter (m) of each nominal size, except those shared by several pipes."""
    sizes = [nominal_size(name) or name for name in catalogue.name.tolist()]
    return {
        size: diameter
        for size, diameter in zip(sizes, catalogue.diameter)
        if sizes.count(size) == 1
    }


def _check_diameter_unit(parameter: str, typical_diameter: float) -> None:
    """Stop the run if the typical diameter (m) is so small that its unit must be wrong."""
    if typical_diameter < _MIN_TYPICAL_DIAMETER:
        text = tr(
            "A diameter of {value:g} mm looks like metres, centimetres or inches. Set "
            "DIAMETER_UNIT.",
            value=typical_diameter / Unit.DIAMETER.size,
        )
        raise InputError(parameter, text)


def _shortened(cell: Any) -> str:
    """Return a cell as one short line of text, to quote in a note."""
    text = " ".join(str(cell).split())
    if len(text) <= _MAX_QUOTED_CHARACTERS:
        return text
    ending = "..."
    return text[: _MAX_QUOTED_CHARACTERS - len(ending)] + ending
