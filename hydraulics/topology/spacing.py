"""Drain spacing, measured on the map."""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_median, spread
from ..numerics.lines import Lines
from . import forest
from .arms import STRAIGHT_ON
from .nearby import LineIndex
from .tree import Tree

FARTHEST = 100.0  # m
_NEAREST = 1.0  # m: anything closer is the same drain, or one that joins it
_PARALLEL = np.radians(20)
# A distance of this many spacings is a gap. Within one network, a lateral may merely be missing.
_GAP_BETWEEN_NETWORKS, _GAP_IN_A_NETWORK = 1.5, 2.1


def _neighbours(
    lines: Lines, pieces: LineIndex, line: Ints, chainage: Floats, drains: Bools
) -> tuple[Floats, Ints]:
    """On both sides of each station: the distance to a parallel drain (or infinity), and which."""
    behind, ahead = (lines.point_at(line, chainage + step) for step in (-2.5, 2.5))
    points = lines.point_at(line, chainage)
    station = points.view(complex).ravel()
    heading = (ahead - behind).view(complex).ravel()
    turn = heading.conj() / np.maximum(np.abs(heading), 1e-12)

    sides, neighbour = np.full((len(line), 2), np.inf), np.zeros((len(line), 2), np.int64)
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
            neighbour.ravel()[slot[nearest]] = pieces.line[piece[hit[nearest]]]
        looking = looking[np.isinf(sides[looking]).any(axis=1)]
    return sides, neighbour


def mains(tree: Tree, lines: Lines) -> Bools:
    """The lines of a pipe that takes two or more others from the side, whole or in pieces."""
    leads, cosine = tree.bends(lines)
    goes_on = leads & (cosine > STRAIGHT_ON)
    pipe = forest.roots(np.where(goes_on, tree.parent, -1))
    entries = np.bincount(pipe[tree.parent[~goes_on & (tree.parent >= 0)]], minlength=len(tree))
    return group_any(tree.line, entries[pipe] >= 2, len(lines))


def measure_spacing(lines: Lines, pieces: LineIndex, drains: Bools, network: Ints) -> Floats:
    """The distance of each of these `drains` to its parallel neighbours; NaN with none.

    At a few stations, it looks square to the line on both sides and takes the mean of the
    distances that are no gaps. A line's spacing is the median of its stations.
    """
    line, sides, neighbour = _stations(lines, pieces, drains)
    sides = np.where(np.isinf(sides), np.nan, sides)
    if np.isnan(sides).all():
        return np.full(len(lines), np.nan)
    nearest = group_median(line, np.fmin(*sides.T), len(lines))
    spacing_nearby = np.fmin(nearest[line, None], nearest[neighbour])
    ratio = np.where(
        network[neighbour] == network[line, None], _GAP_IN_A_NETWORK, _GAP_BETWEEN_NETWORKS
    )
    # A line that merely runs close beside another does not make the usual spacing a gap.
    usual = np.nanmedian(nearest)
    sides[(sides > ratio * spacing_nearby) & (sides > _GAP_BETWEEN_NETWORKS * usual)] = np.nan
    mean = (np.fmin(*sides.T) + np.fmax(*sides.T)) / 2
    return group_median(line, mean, len(lines)) * lines.scale


def _stations(lines: Lines, pieces: LineIndex, drains: Bools) -> tuple[Ints, Floats, Ints]:
    """Each station's line, and its neighbours."""
    count = np.where(lines.length < 30, 1, np.where(lines.length < 500, 3, 7)) * drains
    line, index = spread(count)
    chainage = (index + 0.5) / count[line] * lines.length[line]
    sides, neighbour = np.empty((len(line), 2)), np.empty((len(line), 2), np.int64)

    def look(at: Ints) -> None:
        sides[at], neighbour[at] = _neighbours(lines, pieces, line[at], chainage[at], drains)

    is_middle = (count[line] == 3) & (index == 1)
    look(np.flatnonzero(~is_middle))
    # Where the outer two of three stations agree, the middle one cannot change their median.
    middle = np.flatnonzero(is_middle)
    sides[middle], neighbour[middle] = sides[middle - 1], neighbour[middle - 1]
    agree = np.isclose(sides[middle - 1], sides[middle + 1], rtol=0, atol=1e-3).all(axis=1)
    look(middle[~agree | np.isinf(sides[middle]).all(axis=1)])
    return line, sides, neighbour
