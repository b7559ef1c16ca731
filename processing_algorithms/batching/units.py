"""A job's values in one height unit and one diameter unit, where its row and the dialog differ."""

from __future__ import annotations

import math
from typing import Any

from ..parameters import shared as p
from ..parameters.inputs import DIAMETER_SIZES, HEIGHT_SIZES
from ..parameters.kinds import Choice, Column, Number, Unit
from ..parameters.numbers import parse_choice, parse_quantity, why_unreadable
from ..runtime.messages import InputError, tr
from .shared_inputs import COLUMNS

_SWITCHES = {
    Unit.HEIGHT: (p.HEIGHT_UNIT, HEIGHT_SIZES),
    Unit.DIAMETER: (p.DIAMETER_UNIT, DIAMETER_SIZES),
}
_INVERT_FIELDS = (p.INVERT_START_FIELD.name, p.INVERT_END_FIELD.name)


def in_one_unit(dialog: dict[str, Any], row: dict[str, str]) -> dict[str, Any]:
    """Numbers can be converted and layers cannot, so the job runs in the unit of its layers."""
    own: dict[str, Any] = dict(row)
    for name, text in row.items():
        if isinstance(parameter := COLUMNS[name.lower()], Choice):
            own[name] = parse_choice(parameter, text)
    values = dialog | own
    sizes: dict[Unit, list[float]] = {}
    for unit, (switch, size) in _SWITCHES.items():
        of_dialog, of_row = dialog.get(switch.name, 0), values.get(switch.name, 0)
        if of_dialog != of_row:
            values[switch.name] = of_row if _layers_are_the_rows(unit, values, row) else of_dialog
        sizes[unit] = [size[index] for index in (of_dialog, of_row, values.get(switch.name, 0))]
    for name, value in values.items():
        if isinstance(parameter := COLUMNS[name.lower()], Number):
            *given, wanted = sizes.get(parameter.unit, [parameter.unit.size] * 3)
            number = parse_quantity(value, parameter.unit, given[name in row]) / wanted
            if math.isnan(number):
                raise InputError(name, why_unreadable(value))
            values[name] = float(f"{number:.14g}")
    return values


def _layers_are_the_rows(unit: Unit, values: dict[str, Any], row: dict[str, str]) -> bool:
    """Whether the rasters and fields that hold this unit come from the row, not the dialog."""
    holders = {
        name: name in row
        for name in (p.DEM.name, p.GROUNDWATER.name)
        if name in values and unit == Unit.HEIGHT
    }
    for name in values:
        column, number = COLUMNS[name.lower()], COLUMNS.get(name.lower().removesuffix("_field"))
        its_unit = Unit.HEIGHT if name in _INVERT_FIELDS else getattr(number, "unit", None)
        if isinstance(column, Column) and its_unit == unit:
            holders[name] = name in row or column.parent in row
    if unit == Unit.HEIGHT and values.get(p.INVERT_SOURCE.name) == 2:
        holders[p.INPUT.name] = p.INPUT.name in row
    if len(set(holders.values())) > 1:
        text = tr(
            "the row's unit is not the dialog's, but {names} comes from the dialog. Give that in "
            "the row too.",
            names=", ".join(name for name, is_own in holders.items() if not is_own),
        )
        raise InputError(_SWITCHES[unit][0].name, text)
    return all(holders.values())
