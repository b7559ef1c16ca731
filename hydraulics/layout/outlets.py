"""Where the water leaves: at the user's points, where the lines are drawn to, or by a guess."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..arrays import Bools, Floats, Ints, best_in_group, group_any, group_max, group_min, take
from ..lines import Lines
from .joins import NEAR_MISS, Nodes
from .nearby import Hits, Pieces

OUTLET_REACH = 10.0  # m: how far from a line an outlet point may be set
_SAME_LEVEL = 1e-3  # m
_JUNCTION_HANDICAP = 0.02  # m: how much lower than any free end a junction must be
_STRAIGHT_ON = np.cos(np.radians(150))


@dataclass(frozen=True)
class Clues:
    """What a guess goes by: invert and water table at both ends (or NaN), and the diameter."""

    invert: Floats
    water: Floats
    diameter: Floats


def place_points(lines: Lines, pieces: Pieces, points: Floats, snap: float, usable: Bools) -> Hits:
    """The place that each outlet point means: on the nearest line, at its end if that is close."""
    hits = pieces.within(points, max(OUTLET_REACH, NEAR_MISS * snap))
    hits = take(hits, usable[hits.line])
    hits = take(hits, best_in_group(hits.point, hits.distance))
    length = lines.length[hits.line]
    close = np.minimum(hits.chainage, length - hits.chainage) <= max(2.5, NEAR_MISS * snap)
    chainage = np.where(close, (hits.chainage > length / 2) * length, hits.chainage)
    return Hits(hits.point, hits.line, chainage, hits.distance)


def components(size: int, one: Ints, other: Ints, connection: str = "weak") -> Ints:
    """Label the connected parts of a graph."""
    graph = csr_matrix((np.ones(len(one), bool), (one, other)), (size, size))
    return connected_components(graph, connection=connection)[1].astype(np.int64)


def _end_levels(nodes: Nodes, one: Ints, other: Ints, invert: Floats) -> Floats:
    """The level of each end. A line without one lies just under the lowest line that it meets."""
    level = invert.copy()
    line, met = nodes.line[np.append(one, other)], nodes.line[np.append(other, one)]
    for _ in range(20):
        unknown = np.isnan(level[line, 0]) & ~np.isnan(level[met, 0])
        if not unknown.any():
            break
        lowest = group_min(line[unknown], level[met[unknown]].min(axis=1), len(level))
        level = np.where(np.isnan(level), lowest[:, None], level)
    return np.nan_to_num(level.ravel(), nan=1e9)


def _runs_through(lines: Lines, nodes: Nodes, one: Ints, other: Ints, diameter: Floats) -> Bools:
    """For each node: whether its junction is on a line, or its widest pipes carry straight on."""
    junction = components(len(nodes), one, other)
    size = junction.max() + 1
    width = np.nan_to_num(diameter)[nodes.line]
    widest = width >= group_max(junction, width, size)[junction]
    through = group_any(junction, ~nodes.is_end, size)
    pair = widest[one] & widest[other] & ~through[junction[one]]
    away = [
        lines.heading(nodes.line[node], nodes.chainage[node], lines.length[nodes.line[node]] / 2)
        for node in (one[pair], other[pair])
    ]
    straight = (away[0] * away[1]).sum(axis=1) < _STRAIGHT_ON
    return (through | group_any(junction[one[pair]], straight, size))[junction]


def guess(
    lines: Lines, nodes: Nodes, one: Ints, other: Ints, part: Ints, free: Bools, clues: Clues
) -> Ints:
    """The likeliest outlet node of each connected `part`. `one` and `other` are joined nodes.

    It is the lowest free end, or a corner that lies lower still. Ties go to the wider pipe, then
    the lower water table, and only then to the direction of drawing.
    """
    end = nodes.end
    group, size = part[end], part.max() + 1
    level = _end_levels(nodes, one, other, clues.invert) + _JUNCTION_HANDICAP * ~free[end]
    level += 1e10 * (_runs_through(lines, nodes, one, other, clues.diameter)[end] & ~free[end])
    diameter = -np.repeat(np.nan_to_num(clues.diameter), 2)
    water = np.nan_to_num(clues.water.ravel(), nan=1e9)
    left = np.arange(len(end))
    for key, tolerance in ((level, _SAME_LEVEL), (diameter, 1e-6), (water, _SAME_LEVEL)):
        left = left[key[left] <= group_min(group[left], key[left], size)[group[left]] + tolerance]
    x, y = nodes.xy[end[left]].T
    return end[left[best_in_group(group[left], left % 2 == 0, x, y)]]


def drawn_to(nodes: Nodes, source: Ints, target: Ints, clues: Clues) -> Ints:
    """The nodes where flow along the arcs `source` → `target` ends. A ring ends at its lowest."""
    ring = components(len(nodes), source, target, "strong")
    leaves = group_any(ring[source], ring[source] != ring[target], ring.max() + 1)
    last = nodes.end[1::2]
    line = np.flatnonzero(~leaves[ring[last]])
    level = np.nan_to_num(clues.invert[line, 1], nan=1e9)
    x, y = nodes.xy[last[line]].T
    wide = -np.nan_to_num(clues.diameter[line])
    return last[line[best_in_group(ring[last[line]], level.round(3), wide, x, y)]]
