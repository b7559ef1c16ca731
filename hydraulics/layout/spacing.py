"""Drain spacing, measured on the map."""

from __future__ import annotations

import numpy as np

from ..arrays import Bools, Floats, Ints, best_in_group, offsets, spread
from ..lines import Lines
from .nearby import Pieces

FARTHEST = 100.0  # m
_NEAREST = 1.0  # m: anything closer is the same drain, or one that joins it
_PARALLEL = np.radians(20)


def _distances(lines: Lines, pieces: Pieces, line: Ints, chainage: Floats, drains: Bools) -> Floats:
    """At each station, the mean distance to the parallel drains on its two sides; NaN with none."""
    behind, ahead = (lines.point_at(line, chainage + step) for step in (-2.5, 2.5))
    points = lines.point_at(line, chainage)
    station = points.view(complex).ravel()
    heading = (ahead - behind).view(complex).ravel()
    turn = heading.conj() / np.maximum(np.abs(heading), 1e-12)

    sides = np.full((len(line), 2), np.inf)
    looking = np.arange(len(line))
    for reach in (FARTHEST / 4, FARTHEST / 2, FARTHEST * 1.001):  # most stop after the first
        radius = np.hypot(reach + pieces.half * np.sin(_PARALLEL), pieces.half) + 1e-6
        for point, piece in pieces.around(points[looking], radius):
            point = looking[point]
            # In the station's frame the line runs along the real axis.
            origin = (pieces.origin[piece] - station[point]) * turn[point]
            vector = pieces.vector[piece] * turn[point]
            abreast = origin.real * (origin.real + vector.real) <= 1e-6
            parallel = np.abs(vector.imag) < np.tan(_PARALLEL) * np.abs(vector.real)
            hit = np.flatnonzero(abreast & parallel & drains[pieces.line[piece]])
            origin, vector, point = origin[hit], vector[hit], point[hit]
            offset = origin.imag - origin.real * vector.imag / vector.real
            distance, slot = np.abs(offset), 2 * point + (offset > 0)
            valid = np.flatnonzero((distance >= _NEAREST) & (distance <= reach))
            nearest = valid[best_in_group(slot[valid], distance[valid])]
            sides.ravel()[slot[nearest]] = distance[nearest]
        looking = looking[np.isinf(sides[looking]).any(axis=1)]

    found = np.isfinite(sides)
    return np.where(found, sides, 0).sum(axis=1) / np.where(
        found.any(axis=1), found.sum(axis=1), np.nan
    )


def measure_spacing(lines: Lines, pieces: Pieces, wanted: Bools, drains: Bools) -> Floats:
    """Each `wanted` line's distance to its parallel neighbours among `drains`; NaN with none.

    At a few stations, it looks square to the line on both sides and takes the mean of the
    distances that it finds. A line's spacing is the median of its stations.
    """
    count = np.where(lines.length < 30, 1, np.where(lines.length < 500, 3, 7)) * wanted
    line, index = spread(count)
    chainage = (index + 0.5) / count[line] * lines.length[line]
    distance, middle = np.empty(len(line)), (count[line] == 3) & (index == 1)
    distance[~middle] = _distances(lines, pieces, line[~middle], chainage[~middle], drains)
    # Where the outer two of three stations agree, the middle one cannot change their median.
    at = np.flatnonzero(middle)
    distance[at] = distance[at - 1]
    at = at[~(np.abs(distance[at + 1] - distance[at]) < 1e-3)]
    distance[at] = _distances(lines, pieces, line[at], chainage[at], drains)

    seen = np.isfinite(distance)
    distance = np.append(distance[seen][np.lexsort((distance[seen], line[seen]))], np.nan)
    number = np.bincount(line[seen], minlength=len(lines))
    begin = offsets(number)[:-1]
    median = (distance[begin + (number - 1) // 2] + distance[begin + number // 2]) / 2
    return np.where(number > 0, median * lines.scale, np.nan)
