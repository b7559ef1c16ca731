"""Inverts that cannot be: placeholders such as −99, and slips of the keyboard."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, group_any
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

_DEEPER, _HIGHER = 10.0, 3.0  # m: under the layer's usual depth, and over the ground
_APART, _STEEPEST = 15.0, 0.3  # m, and m/m: from the inverts nearby, where no ground is known
_NEIGHBOURS = 7


def odd_inverts(lines: Lines, invert: Profile, ground: Profile | None) -> Bools:
    """The lines with an invert that is absurd beside the ground, or else beside the others."""
    known = np.flatnonzero(np.isfinite(invert.value))
    depth = (
        np.full(len(invert.value), np.nan)
        if ground is None
        else ground.along(invert) - invert.value
    )
    odd = depth < -_HIGHER
    if np.isfinite(depth).any():
        odd |= depth > np.nanmedian(depth) + _DEEPER
    alone = known[np.isnan(depth[known])]
    if len(alone) and len(known) > 3 and np.ptp(invert.value[known]) > _APART:
        xy = lines.points_of(invert)
        distance, other = cKDTree(xy[known]).query(xy[alone], min(_NEIGHBOURS, len(known)))
        gap = np.abs(invert.value[known][other] - invert.value[alone, None])
        odd[alone] = np.median(gap - _STEEPEST * np.minimum(distance, 300), axis=1) > _APART
    return group_any(invert.line, odd, len(lines))
