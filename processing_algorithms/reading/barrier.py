"""Reads how deep the impermeable layer lies, and says when that may have been misunderstood.

There are two ways to give it. A *soil depth* is measured from the ground, in the height unit, and
comes from SOIL_DEPTH_FIELD, SOILS or SOIL_DEPTH. Where there is none, BARRIER_DEPTH applies, which
is measured from the drains and is always in metres.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Unit
from ..parameters.numbers import parse_number
from ..runtime.messages import tr
from .features import Features
from .values import read_values

_MAX_TYPICAL_DEPTH = 30.0  # m. If a field's soils are typically deeper, its unit is in doubt.


def has_soil_depth(inputs: Inputs) -> bool:
    """Return whether the run measures the impermeable layer from the ground anywhere."""
    columns = (inputs.column_of(shared.SOIL_DEPTH), inputs.column_of(shared.SOILS_DEPTH))
    return inputs.given(shared.SOIL_DEPTH) or any(columns)


def read_soil_depths(features: Features, inputs: Inputs, number: Number) -> Floats:
    """Return each feature's soil depth (m) from the field of `number`, or NaN if it has none.

    Raises:
        InputError: If the field has no usable value.
    """
    depth = read_values(features, inputs, number, fallback=np.nan)
    known = depth[np.isfinite(depth)]
    if len(known) and np.median(known) > _MAX_TYPICAL_DEPTH:
        text = tr(
            "{name}: The soil is typically {depth:.0f} m deep. If the field holds centimetres or "
            "elevations, convert it to depths in the height unit.",
            name=f"{number.name}_FIELD",
            depth=np.median(known),
        )
        inputs.log.warn(text)
    return depth


def is_chosen(inputs: Inputs, number: Number) -> bool:
    """Return whether the user gave a number, and it is not just the one that the dialog offers."""
    if not inputs.given(number):
        return False
    is_offered = number.default is not None and not number.unit.switchable
    return not (is_offered and parse_number(inputs.value(number)) == number.default)


def report_barrier(inputs: Inputs, is_used: bool) -> None:
    """Warn of a BARRIER_DEPTH that is in doubt, given whether any of the land uses it."""
    if is_used:
        _warn_of_barrier_in_feet(inputs)
    elif has_soil_depth(inputs):
        inputs.set_aside(shared.BARRIER_DEPTH)
        if is_chosen(inputs, shared.BARRIER_DEPTH):
            text = tr(
                "BARRIER_DEPTH is not used, because the depth of the soil is given everywhere, and "
                "takes its place. Give only one of them."
            )
            inputs.log.warn(text)


def warn_of_barrier_field_in_feet(features: Features, inputs: Inputs, is_used: Bools) -> None:
    """Warn if the cells of BARRIER_DEPTH_FIELD in the marked rows may have been meant as feet."""
    column = inputs.column_of(shared.BARRIER_DEPTH)
    if column is None or inputs.size_of(Unit.HEIGHT) == 1:
        return
    cells = features.column(column.name, inputs.text(column))
    if any(_is_bare_depth(cells[row]) for row in np.flatnonzero(is_used)):
        text = tr(
            "BARRIER_DEPTH_FIELD is read as metres under the drains, even where heights are in "
            "feet. To give feet from the ground, use SOIL_DEPTH_FIELD."
        )
        inputs.log.warn(text)


def _warn_of_barrier_in_feet(inputs: Inputs) -> None:
    """Warn if a BARRIER_DEPTH that plays a part may have been meant as feet."""
    if inputs.size_of(Unit.HEIGHT) == 1 or not is_chosen(inputs, shared.BARRIER_DEPTH):
        return
    if _is_bare_depth(inputs.value(shared.BARRIER_DEPTH)):
        text = tr(
            "BARRIER_DEPTH is in metres even where heights are in feet, so it is read as "
            "{value:g} metres under the drains. To give feet from the ground, use SOIL_DEPTH.",
            value=inputs.number(shared.BARRIER_DEPTH),
        )
        inputs.log.warn(text)


def _is_bare_depth(value: Any) -> bool:
    """Return whether a value is a number without a unit, and not 0, which needs none."""
    return parse_number(value) > 0
