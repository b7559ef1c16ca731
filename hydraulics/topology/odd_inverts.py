"""Finding inverts that cannot be right, such as a placeholder of −99 or a typing mistake.

One such value would give its line an absurd grade. Where the ground is known, an invert is judged
by its depth. Elsewhere it is compared with the nearest other inverts.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, group_any
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

_MAXIMUM_EXTRA_DEPTH = 10.0  # m deeper than the median depth of the layer
_MAXIMUM_HEIGHT = 3.0  # m above the ground

# Where no ground is known, an invert may differ from its neighbours by a fixed amount, plus what a
# steep slope explains over the distance between them.
_MAXIMUM_DIFFERENCE = 15.0  # m
_MAXIMUM_SLOPE = 0.3  # m/m
_MAXIMUM_SLOPE_LENGTH = 300  # m: a greater distance explains no more
_NEIGHBOUR_COUNT = 7  # this includes the point itself
_MINIMUM_KNOWN_INVERTS = 4  # with fewer, there is no telling which is the odd one


def find_odd_inverts(lines: Lines, invert: Profile, ground: Profile | None) -> Bools:
    """Find the lines that have an absurd invert.

    Args:
        lines: All lines.
        invert: The given inverts along them (m), which are NaN where they are not known.
        ground: The ground along them (m), if it is known.

    Returns:
        Whether each line has at least one absurd invert.
    """
    if ground is None:
        depth = np.full(len(invert.value), np.nan)
    else:
        depth = ground.along(invert) - invert.value
    is_odd = depth < -_MAXIMUM_HEIGHT
    if np.isfinite(depth).any():
        is_odd |= depth > np.nanmedian(depth) + _MAXIMUM_EXTRA_DEPTH

    known = np.flatnonzero(np.isfinite(invert.value))
    known_level = invert.value[known]
    without_ground = known[np.isnan(depth[known])]
    can_compare = len(without_ground) > 0 and len(known) >= _MINIMUM_KNOWN_INVERTS
    if can_compare and np.ptp(known_level) > _MAXIMUM_DIFFERENCE:
        xy = lines.points_of(invert)
        neighbour_count = min(_NEIGHBOUR_COUNT, len(known))
        distance, neighbour = cKDTree(xy[known]).query(xy[without_ground], neighbour_count)
        difference = np.abs(known_level[neighbour] - invert.value[without_ground, None])
        explained = _MAXIMUM_SLOPE * np.minimum(distance, _MAXIMUM_SLOPE_LENGTH)
        is_odd[without_ground] = np.median(difference - explained, axis=1) > _MAXIMUM_DIFFERENCE
    return group_any(invert.line, is_odd, len(lines))
