"""What holds for all drains of a run, as the core wants it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.design.grading import Limits
from ...hydraulics.drains import Method, Settings
from ...hydraulics.friction import Friction
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Unit
from ..runtime.messages import InputError, tr
from .surroundings import Surroundings

_ROUGHNESS = {
    Friction.MANNING: replace(p.ROUGHNESS, default=0.015, low=0.005, high=0.2),
    Friction.COLEBROOK: replace(p.ROUGHNESS, unit=Unit.MILLIMETRE, default=3),
    Friction.FIXED: replace(p.ROUGHNESS, default=0.03, low=0.003, high=1),
}


def roughness_of(inputs: Inputs) -> Number:
    """ROUGHNESS with the unit, default and limits of the chosen law."""
    return _ROUGHNESS[Friction(inputs.choice(p.FRICTION))]


def read_settings(inputs: Inputs, surroundings: Surroundings) -> Settings:
    if inputs.number(p.V_MIN) >= inputs.number(p.V_MAX):
        raise InputError(p.V_MIN.name, tr("it must be less than V_MAX. Lower it, or raise V_MAX."))
    level = inputs.optional(p.OUTLET_LEVEL)
    if level is None and surroundings.ditches is None:
        level = inputs.optional(p.DITCH_LEVEL)
    return Settings(
        law=Friction(inputs.choice(p.FRICTION)),
        method=Method(inputs.choice(p.METHOD)),
        as_drawn=inputs.choice(p.DIRECTION) == 1,
        snap=inputs.number(p.SNAP),
        outlets=surroundings.outlets,
        outlet_levels=surroundings.outlet_levels,
        outlet_level=-np.inf if level is None else level,
        rate=inputs.optional(p.DRAINAGE_RATE),
        barrier_depth=inputs.number(p.BARRIER_DEPTH),
        entry_radius=inputs.optional(p.ENTRY_RADIUS),
        least_velocity=inputs.number(p.V_MIN),
        most_velocity=inputs.number(p.V_MAX),
        grain=inputs.optional(p.GRAIN_SIZE),
        solids=inputs.number(p.SOLIDS),
        head_share=inputs.number(p.HEAD_SHARE),
        least_cover=inputs.number(p.MIN_COVER),
    )


def read_limits(inputs: Inputs, surroundings: Surroundings, diameter: float) -> Limits:
    """The limits of grading, which must leave room for a pipe of this diameter."""
    outlet = inputs.optional(p.OUTLET_INVERT)
    grade, cover, depth = (
        inputs.number(limit) for limit in (p.MIN_GRADE, p.MIN_COVER, p.MAX_DEPTH)
    )
    if cover + diameter > depth:
        text = tr("it is less than MIN_COVER plus the diameter. Raise it, or lower MIN_COVER.")
        raise InputError(p.MAX_DEPTH.name, text)
    outlet = -np.inf if outlet is None else outlet
    return Limits(
        grade, cover, depth, outlet, surroundings.outlet_inverts, inputs.number(p.FREEBOARD)
    )
