"""Finds the defaults that a run uses in place of values that the user did not give.

Drains that are already in the ground have a real diameter, depth and soil. If the user gives none,
the result rests on a default, and must say so. Often the layer does have a field with the real
values, which the user has merely not chosen. Such a field is recognised by its name.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..parameters.numbers import nominal_size, parse_quantity
from .features import Features
from .tables import header_key

_UNIT_SUFFIX = r"(_?(mm|cm|m|in|inch|inches|ft|мм|см|м))?"
# The usual names of fields, in the form that `header_key` gives them.
_DIAMETER_NAMES = re.compile(
    rf"((pipe|tile|drain|inner|inside|nom|nominal)_?)?(d|dn|di|ø|dia|size){_UNIT_SUFFIX}"
    r"|(id|inner)_(mm|cm|in)|.*(diam|durchm|діам|диам).*"
)
_CONDUCTIVITY_NAMES = re.compile(
    r"(soil_?)?(k|к)_?(s|sat|f|h|ф)?(_(m|cm|mm|um|in|м)_?(d|day|h|hr|s|доб.*))?"
    r"|.*(ksat|conduct|hydr_?cond|permeab|фільтр|фильтр).*"
)
_DEPTH_NAMES = re.compile(
    rf"((pipe|tile|drain|inv|invert)_?)?(depth|dep|tiefe|глиб\w*|глуб\w*){_UNIT_SUFFIX}"
)
_INVERT_NAMES = re.compile(
    r"(inv|invert|z|il)_?(up|us|dn|ds|down|start|end|top|from|to|in|out|[12])|(up|us|start)_?inv(ert)?"
)
_CELLS_TO_TRY = 200


@dataclass(frozen=True)
class Assumption:
    """A default that stands in for the real values of the drains.

    Attributes:
        parameter: The parameter whose default is used.
        value: That default with its unit, such as "80 mm".
        field: A field of the layer that looks as if it holds the real values, or empty text.
        field_parameter: The id of the parameter with which to choose that field.
    """

    parameter: Number
    value: str
    field: str
    field_parameter: str


def find_assumptions(inputs: Inputs, features: Features, uses_depth: bool) -> list[Assumption]:
    """Return the defaults of diameter, conductivity and depth that decide this run's result.

    Args:
        inputs: The run's parameters, with those that a design supplies.
        features: The features of the drains.
        uses_depth: Whether the run estimates the inverts of existing drains from their depth.
    """
    # Where SOILS leaves land to the default, `soil_coverage.py` says so.
    in_place_of_k = (shared.DRAINAGE_RATE, shared.K_RASTER, shared.SOILS_K_FIELD)
    uses_soil = not any(inputs.given(parameter) for parameter in in_place_of_k)
    assumptions = []
    for parameter, is_used, names in (
        (shared.DIAMETER, True, _DIAMETER_NAMES),
        (shared.K, uses_soil, _CONDUCTIVITY_NAMES),
        (shared.DEPTH, uses_depth, _DEPTH_NAMES),
    ):
        if not (is_used and _is_left_at_default(inputs, parameter)):
            continue
        field = _field_named_like(features, names, parameter)
        field_parameter = f"{parameter.name}_FIELD"
        if parameter == shared.DEPTH and not field:
            field = _field_named_like(features, _INVERT_NAMES, parameter)
            field_parameter = shared.INVERT_START_FIELD.name if field else field_parameter
        assumptions.append(Assumption(parameter, inputs.shown(parameter), field, field_parameter))
    return assumptions


def _is_left_at_default(inputs: Inputs, parameter: Number) -> bool:
    """Return whether the drains could have their own values, but the run gives them none."""
    column = inputs.declared.get(f"{parameter.name}_FIELD")
    if getattr(column, "parent", None) != shared.INPUT.name or inputs.column_of(parameter):
        return False
    if not inputs.given(parameter):
        return True
    # The dialog fills in a default unless the user can switch its unit.
    default = (parameter.default or np.nan) * parameter.unit.size
    return not parameter.unit.switchable and inputs.number(parameter) == default


def _field_named_like(features: Features, names: re.Pattern[str], parameter: Number) -> str:
    """Return the first field that has one of these names and holds numbers, or empty text."""
    for index, name in enumerate(features.fields.names()):
        if name.lower().startswith("sd_") or not names.fullmatch(header_key(name)):
            continue
        step = max(len(features) // _CELLS_TO_TRY, 1)
        for row in features.attributes[::step]:
            number = parse_quantity(row[index], parameter.unit, 1.0)
            if nominal_size(row[index]) or (np.isfinite(number) and number != 0):
                return str(name)
    return ""
