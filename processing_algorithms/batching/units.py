"""Combining the values of a job's row with those of the dialog, where their units differ.

An assessment has one height unit and one diameter unit. But a row of the table may choose feet
while the dialog has metres, and the job takes values from both. A row's unit applies to that row's
numbers and layers, and the dialog's unit to the dialog's.

Numbers can be converted, but rasters and fields cannot. So a job runs in the unit of its layers,
and its numbers are converted to that unit. If its layers are in two units, the job fails.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..parameters import shared
from ..parameters.description import DIAMETER_SIZES, HEIGHT_SIZES
from ..parameters.kinds import Choice, Column, Number, Unit
from ..parameters.numbers import parse_choice, parse_number, parse_quantity, why_unreadable
from ..runtime.messages import InputError, tr
from .shared_inputs import JOB_PARAMETERS

# For each unit that can be switched: the parameter that chooses it, and each option's size in m.
_UNIT_CHOICES = {Unit.HEIGHT: shared.HEIGHT_UNIT, Unit.DIAMETER: shared.DIAMETER_UNIT}
_OPTION_SIZES = {Unit.HEIGHT: HEIGHT_SIZES, Unit.DIAMETER: DIAMETER_SIZES}
_DEFAULT_OPTION = 0  # metres for heights, and millimetres for diameters

_HEIGHT_RASTERS = (shared.DEM.name, shared.GROUNDWATER.name)
# These fields hold heights, but have no number of the same name to tell their unit.
_HEIGHT_FIELDS = (
    shared.INVERT_START_FIELD.name,
    shared.INVERT_END_FIELD.name,
    shared.SOILS_DEPTH_FIELD.name,
)
_INVERTS_FROM_VERTEX_Z = 2  # the option of INVERT_SOURCE


@dataclass(frozen=True)
class _UnitSizes:
    """The size in SI of one unit as the dialog uses it, as the row does, and as the job will."""

    dialog: float
    row: float
    job: float


def in_common_units(dialog_values: dict[str, Any], row_values: dict[str, str]) -> dict[str, Any]:
    """Return a job's values, with one unit for all heights and one for all diameters.

    Args:
        dialog_values: The dialog's values by parameter id. Its choices are option numbers.
        row_values: The texts of the row's cells by parameter id. They override the dialog's.

    Returns:
        The values by parameter id. Numbers are floats in the job's units, and choices are option
        numbers. A row's BARRIER_DEPTH that states its unit stays a text.

    Raises:
        InputError: A cell cannot be read, or the job's layers are in two different units.
    """
    values = dict(dialog_values)
    for name, text in row_values.items():
        parameter = JOB_PARAMETERS[name.lower()]
        values[name] = parse_choice(parameter, text) if isinstance(parameter, Choice) else text

    sizes_by_unit = {}
    for unit, choice in _UNIT_CHOICES.items():
        dialog_option = dialog_values.get(choice.name, _DEFAULT_OPTION)
        row_option = values.get(choice.name, _DEFAULT_OPTION)
        job_option = row_option
        if row_option != dialog_option and not _layers_come_from_row(unit, values, row_values):
            job_option = dialog_option
            values[choice.name] = job_option
        option_sizes = _OPTION_SIZES[unit]
        sizes_by_unit[unit] = _UnitSizes(
            dialog=option_sizes[dialog_option],
            row=option_sizes[row_option],
            job=option_sizes[job_option],
        )

    for name, value in values.items():
        parameter = JOB_PARAMETERS[name.lower()]
        if isinstance(parameter, Number):
            sizes = sizes_by_unit.get(parameter.unit)
            values[name] = _in_job_unit(parameter, value, sizes, is_from_row=name in row_values)

    barrier = shared.BARRIER_DEPTH.name
    if barrier in row_values and math.isnan(parse_number(row_values[barrier])):
        # The cell states its unit. A bare number would get a warning if heights are in feet.
        values[barrier] = row_values[barrier]
    return values


def _in_job_unit(
    parameter: Number, value: Any, sizes: _UnitSizes | None, is_from_row: bool
) -> float:
    """Return a number in the job's unit. `sizes` is None if its unit cannot be switched."""
    if sizes is None:
        size = parameter.unit.size
        sizes = _UnitSizes(dialog=size, row=size, job=size)
    given_size = sizes.row if is_from_row else sizes.dialog
    number = parse_quantity(value, parameter.unit, given_size) / sizes.job
    if math.isnan(number):
        raise InputError(parameter.name, why_unreadable(value))
    return float(f"{number:.14g}")  # This drops the rounding error of the trip through SI.


def _layers_come_from_row(unit: Unit, values: dict[str, Any], row_values: dict[str, str]) -> bool:
    """Return whether all the rasters and fields in this unit come from the row. True if none is.

    Raises:
        InputError: Some come from the row, and others from the dialog.
    """
    is_from_row = _origins_of_layers(unit, values, row_values)
    from_dialog = [name for name in is_from_row if not is_from_row[name]]
    if from_dialog and any(is_from_row.values()):
        text = tr(
            "The row has a different unit from the dialog, which supplies {names}. "
            "Give those values in the row too.",
            names=", ".join(from_dialog),
        )
        raise InputError(_UNIT_CHOICES[unit].name, text)
    return not from_dialog


def _origins_of_layers(
    unit: Unit, values: dict[str, Any], row_values: dict[str, str]
) -> dict[str, bool]:
    """Return the id of each raster, field or layer in this unit, with whether the row gave it."""
    is_from_row = {}
    if unit == Unit.HEIGHT:
        for name in _HEIGHT_RASTERS:
            if name in values:
                is_from_row[name] = name in row_values
    for name in values:
        parameter = JOB_PARAMETERS[name.lower()]
        if isinstance(parameter, Column) and _unit_of_field(name) == unit:
            # A field belongs to the row if the row names either the field or its layer.
            is_from_row[name] = name in row_values or parameter.parent in row_values
    if unit == Unit.HEIGHT and values.get(shared.INVERT_SOURCE.name) == _INVERTS_FROM_VERTEX_Z:
        is_from_row[shared.INPUT.name] = shared.INPUT.name in row_values
    return is_from_row


def _unit_of_field(name: str) -> Unit | None:
    """Return the unit of the values in a field parameter. DEPTH_FIELD has the unit of DEPTH."""
    if name in _HEIGHT_FIELDS:
        return Unit.HEIGHT
    number = JOB_PARAMETERS.get(name.lower().removesuffix("_field"))
    return number.unit if isinstance(number, Number) else None
