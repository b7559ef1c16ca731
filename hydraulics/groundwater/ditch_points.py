"""Cuts the ditches and the edge of a field into points, and finds those that drain the land.

A ditch that is drawn as a polygon has two banks, and a map may hold the same line twice. Each ditch
must count once, or it would drain too well.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString
from shapely.ops import orient
from shapely.prepared import prep

from ..drains import Ditches
from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, Points
from ..numerics.sampling import stations
from ..numerics.shapes import Shape
from ..topology.nearby import REACH

_HAIR = 0.05  # m. A line that is this near to the edge of the land lies on it.
# m. The opposite bank is sought this far. Wider water is not part of the land.
_FARTHEST_BANK = 7.0
_SAME_LEVEL = 0.1  # m
_PARALLEL = 0.9  # the least cosine of the angle between lines that are copies of each other


class NearDitches(NamedTuple):
    """Some parts of ditches, each with the level (m), width (m) and `is_bank` of `Ditches`."""

    lines: list[Shape]
    level: Floats
    width: Floats
    is_bank: Bools


class LinePoints(NamedTuple):
    """The middles of short pieces of some lines, with each one's direction, length (m) and line."""

    xy: Points
    heading: Points
    length: Floats
    line: Ints


def ditches_near(ditches: Ditches | None, land: Shape) -> NearDitches:
    """Return the parts of the ditches that lie within reach of the land."""
    if ditches is None:
        return NearDitches([], level=np.zeros(0), width=np.zeros(0), is_bank=np.zeros(0, bool))
    parts: list[Shape] = []
    ditch_of_part: list[int] = []
    surroundings = land.buffer(REACH)
    for ditch, xy in enumerate(np.split(ditches.lines.xy, ditches.lines.start[1:-1])):
        own_parts = shapes.parts(LineString(xy).intersection(surroundings), "LineString")
        parts += own_parts
        ditch_of_part += [ditch] * len(own_parts)
    index = np.array(ditch_of_part, np.int64)
    count = len(ditches.lines)
    return NearDitches(
        lines=parts,
        level=ditches.level[index],
        width=np.broadcast_to(ditches.width, count)[index],
        is_bank=np.broadcast_to(ditches.is_bank, count)[index],
    )


def points_along(lines: list[Shape], step: float) -> LinePoints:
    """Cut lines into pieces of at most about `step` (m), and return the middle of each."""
    ends = [stations(shapes.vertices_of(line), step)[0] for line in lines]
    no_points = np.zeros(0, complex)
    begin = np.concatenate([no_points, *(xy[:-1] for xy in ends)])
    end = np.concatenate([no_points, *(xy[1:] for xy in ends)])
    piece_counts = np.array([len(xy) - 1 for xy in ends], np.int64)
    return LinePoints(
        xy=(begin + end) / 2,
        heading=np.exp(1j * np.angle(end - begin)),
        length=np.abs(end - begin),
        line=np.repeat(np.arange(len(lines)), piece_counts),
    )


def edge_points(land: Shape, step: float) -> LinePoints:
    """Return points along the edge of some land, which lies to the left of their heading."""
    polygons = [orient(polygon) for polygon in shapes.parts(land, "Polygon")]
    rings = [ring for polygon in polygons for ring in (polygon.exterior, *polygon.interiors)]
    return points_along(rings, step)


def distance_inside(edge: LinePoints, xy: Points) -> tuple[Floats, Points]:
    """Return how far each point lies inside the land (m), and the direction into the land there.

    The distance is negative outside. It is taken square to the edge, as the edge's own points lie
    some way apart.
    """
    if not len(xy):
        return np.zeros(0), xy
    nearest = cKDTree(shapes.as_columns(edge.xy)).query(shapes.as_columns(xy))[1]
    inward = 1j * edge.heading[nearest]
    return ((xy - edge.xy[nearest]) / inward).real, inward


def is_hidden(ditches: NearDitches, points: LinePoints, inside: Floats, inward: Points) -> Bools:
    """Return whether another line lies between each point and the land, as for a far bank.

    A line whose water stands higher hides nothing. The last two arguments are the results of
    `distance_inside`.
    """
    width = ditches.width[points.line]
    to_other_bank = np.minimum(1.5 * width, _FARTHEST_BANK)
    is_at_edge = np.where(ditches.is_bank[points.line], inside < to_other_bank / 2, inside < -_HAIR)
    hidden = np.zeros(len(inside), bool)
    way = np.maximum(-inside, 0) + to_other_bank
    level = np.nan_to_num(ditches.level, nan=np.inf)
    for line in np.unique(points.line[is_at_edge]):
        as_deep = np.flatnonzero(level <= level[line] + _SAME_LEVEL)
        screen = prep(MultiLineString([ditches.lines[other] for other in as_deep]))
        for point in np.flatnonzero(is_at_edge & (points.line == line)):
            ends = points.xy[point] + inward[point] * np.array([_HAIR, _HAIR + way[point]])
            hidden[point] = screen.intersects(shapes.line(ends))
    return hidden


def is_copy(ditches: NearDitches, points: LinePoints, counts: Bools) -> Bools:
    """Return whether each point lies in the water of an earlier, parallel line that `counts`."""
    copies = np.zeros(len(points.xy), bool)
    is_line = np.flatnonzero(~ditches.is_bank[points.line] & counts)
    if len(is_line):
        tree = cKDTree(shapes.as_columns(points.xy[is_line]))
        pairs = tree.query_pairs(points.length.max(), output_type="ndarray")
        earlier, later = is_line[pairs].T
        offset = (points.xy[later] - points.xy[earlier]) / points.heading[earlier]
        is_beside = np.abs(offset.real) <= points.length[earlier] / 2 + _HAIR
        is_in_water = np.abs(offset.imag) < ditches.width[points.line[earlier]] / 2
        is_parallel = np.abs((points.heading[later] / points.heading[earlier]).real) > _PARALLEL
        is_other_line = points.line[earlier] != points.line[later]
        copies[later[is_beside & is_in_water & is_parallel & is_other_line]] = True
    return copies
