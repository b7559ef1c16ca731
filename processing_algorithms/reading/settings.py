"""Reads the parameters that apply to all the drains of a run, in SI units."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...hydraulics.design.grading import Limits
from ...hydraulics.drains import Method, Settings
from ...hydraulics.friction import Friction
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.topology.ditches import nearest_ditch
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Unit
from ..runtime.messages import InputError, tr
from .surroundings import Surroundings

# ROUGHNESS is Manning's n, Colebrook's k_s in mm, or the Darcy factor λ, depending on the law.
ROUGHNESS_BY_LAW = {
    Friction.MANNING: replace(shared.ROUGHNESS, default=0.015, low=0.005, high=0.2),
    Friction.COLEBROOK: replace(shared.ROUGHNESS, unit=Unit.MILLIMETRE, default=3),
    Friction.FIXED: replace(shared.ROUGHNESS, default=0.03, low=0.003, high=1),
}
_FLOW_AS_DRAWN = 1  # This is an option of DIRECTION.


def roughness_of(inputs: Inputs) -> Number:
    """Return the parameter ROUGHNESS with the unit, default and range of the run's friction law."""
    return ROUGHNESS_BY_LAW[Friction(inputs.choice(shared.FRICTION))]


def read_settings(inputs: Inputs, surroundings: Surroundings) -> Settings:
    """Return the settings of the hydraulic calculation, with the outlet points of `surroundings`.

    The water level at the outlets is OUTLET_LEVEL. Failing that it is DITCH_LEVEL, unless there
    is a layer of ditches to carry that level. With neither it is −inf, which is a free outfall.

    Raises:
        InputError: If a value is out of range, or the minimum velocity is not below the maximum.
    """
    minimum_velocity = inputs.number(shared.V_MIN)
    maximum_velocity = inputs.number(shared.V_MAX)
    if minimum_velocity >= maximum_velocity:
        text = tr("The value must be less than V_MAX. Lower it, or raise the maximum.")
        raise InputError(shared.V_MIN.name, text)

    outlet_level = inputs.optional(shared.OUTLET_LEVEL)
    if outlet_level is None and surroundings.ditches is None:
        outlet_level = inputs.optional(shared.DITCH_LEVEL)
    # A number that names its `setting` where it is declared needs no line of its own below.
    numbers: dict[str, Any] = {}
    for parameter in shared.ASSESSMENT:
        if isinstance(parameter, Number) and parameter.setting is not None:
            numbers[parameter.setting] = inputs.optional(parameter)
    return Settings(
        law=Friction(inputs.choice(shared.FRICTION)),
        method=Method(inputs.choice(shared.METHOD)),
        as_drawn=inputs.choice(shared.DIRECTION) == _FLOW_AS_DRAWN,
        outlets=surroundings.outlets,
        outlet_levels=surroundings.outlet_levels,
        outlet_level=-np.inf if outlet_level is None else outlet_level,
        **numbers,
    )


def read_limits(inputs: Inputs, surroundings: Surroundings, diameter: float) -> Limits:
    """Return the limits within which drains are graded.

    Args:
        inputs: The run's parameters.
        surroundings: The outlet points, which may have minimum inverts of their own.
        diameter: The diameter of the narrowest pipe (m).

    Raises:
        InputError: If that pipe does not fit between the minimum cover and the maximum depth.
    """
    limits = given_limits(inputs, surroundings)
    if limits.minimum_cover + diameter > limits.maximum_depth:
        text = tr(
            "The value is less than MIN_COVER plus the diameter. Raise it, or reduce the cover."
        )
        raise InputError(shared.MAX_DEPTH.name, text)
    depth = inputs.number(shared.DEPTH)
    if depth > limits.maximum_depth and not np.isclose(depth, shared.DEPTH.default or 0):
        inputs.log.warn(
            tr("DEPTH is more than MAX_DEPTH, so the drains are laid less deep. Check HEIGHT_UNIT.")
        )
    return limits


def given_limits(inputs: Inputs, surroundings: Surroundings) -> Limits:
    """Return the run's limits as they are given, for a run that lays no pipe by them."""
    outlet_invert = inputs.optional(shared.OUTLET_INVERT)
    return Limits(
        minimum_grade=inputs.number(shared.MIN_GRADE),
        minimum_cover=inputs.number(shared.MIN_COVER),
        maximum_depth=inputs.number(shared.MAX_DEPTH),
        outlet_invert=-np.inf if outlet_invert is None else outlet_invert,
        outlet_inverts=surroundings.outlet_inverts,
        freeboard=inputs.number(shared.FREEBOARD),
    )


def minimum_outlet_inverts(
    surroundings: Surroundings, settings: Settings, limits: Limits
) -> Floats:
    """Return the minimum invert at each outlet point (m), or −inf where nothing limits it.

    It is the higher of the invert that the user gives, and the water level plus the freeboard.
    The water level is the point's own, or else the run's, or else that of a ditch within reach.
    """
    own_level = surroundings.outlet_levels
    given_level = np.where(np.isnan(own_level), settings.outlet_level, own_level)
    _, ditch_level = nearest_ditch(surroundings.ditches, surroundings.outlets)
    ditch_level = np.nan_to_num(ditch_level, nan=-np.inf)
    water_level = np.where(np.isinf(given_level), ditch_level, given_level)

    own_invert = surroundings.outlet_inverts
    given_invert = np.where(np.isnan(own_invert), limits.outlet_invert, own_invert)
    return np.maximum(given_invert, water_level + limits.freeboard)
