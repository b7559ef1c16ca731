"""A check on the user's water table: does it dip along the drains?

The assessment needs the level of the water table midway between the drains, since that is the head
in Hooghoudt's equation. A map of a water table that the drains have already lowered has a trough
along each drain. Read there, it would give far too little flow, so the user must be warned.

The check compares the water table at points on the drains with its mean half a spacing away on both
sides. Taking the mean of both sides cancels any general slope.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Floats, Ints
from .model import NetworkModel

_MAXIMUM_LINES = 300  # a sample of this many lines is enough
_POSITIONS = np.array([0.25, 0.4, 0.6, 0.75])  # the places on each line, as shares of its length
_USUAL_SPACING = 16.0  # m: for a line whose spacing is unknown

# A dip is a trough if it exceeds both of these.
_MINIMUM_DIP = 0.04  # m
_MINIMUM_SHARE_OF_HEAD = 0.15  # of the water table's height over the invert, beside the drain


def usual_dip(model: NetworkModel, water_at: Callable[[Floats], Floats]) -> float:
    """Return how much lower the water table lies at the drains than midway beside them, in m.

    Args:
        model: The site, with the spacing of its drains.
        water_at: A function that takes points of the shape (points, 2), and returns the level of
            the water table at each, in m.

    Returns:
        The median dip, if more than half of the places that can be checked have a trough.
        Otherwise it is 0.
    """
    site = model.site
    line = np.flatnonzero(model.intake.takes)
    if not len(line):
        return 0.0
    stride = len(line) // _MAXIMUM_LINES + 1
    line = np.repeat(line[::stride], len(_POSITIONS))
    chainage = site.drains.lines.length[line] * np.resize(_POSITIONS, len(line))
    probes = _probe_points(model, line, chainage)

    dip, water_beside = _dip_and_level_beside(water_at(probes))
    if site.terrain.ground_at is not None and (dip > _MINIMUM_DIP).any():
        # A drain along a valley has not made that valley, so a dip in the ground is taken off.
        ground_dip, _ = _dip_and_level_beside(site.terrain.ground_at(probes))
        dip = np.fmin(dip, dip - ground_dip)

    head = water_beside - site.invert.at(line, chainage)
    is_usable = np.isfinite(dip) & (head > 0)
    if not is_usable.any():
        return 0.0
    dip = dip[is_usable]
    is_trough = dip > np.maximum(_MINIMUM_DIP, _MINIMUM_SHARE_OF_HEAD * head[is_usable])
    return float(np.median(dip)) if is_trough.mean() > 0.5 else 0.0


def _probe_points(model: NetworkModel, line: Ints, chainage: Floats) -> Floats:
    """Return the points at these places, then those half a spacing to the right, then the left."""
    lines = model.site.drains.lines
    on_drain = lines.point_at(line, chainage)
    heading = lines.heading(line, chainage, lines.length[line])
    leftward = np.column_stack([-heading[:, 1], heading[:, 0]])
    half_spacing = np.nan_to_num(model.intake.spacing[line], nan=_USUAL_SPACING) / 2
    offset = leftward * half_spacing[:, None]
    return np.concatenate([on_drain, on_drain - offset, on_drain + offset])


def _dip_and_level_beside(levels: Floats) -> tuple[Floats, Floats]:
    """Take a surface's levels at `_probe_points`. Return its dip, and its mean level beside."""
    on_drain, right, left = levels.reshape(3, -1)
    beside = (right + left) / 2
    return beside - on_drain, beside
