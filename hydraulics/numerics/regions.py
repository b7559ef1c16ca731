"""Finds which of many points lie in polygons, with numpy alone.

A *region* is a list of polygons. A polygon is a list of closed rings, of which the first is the
outer one, and a ring is an array of vertices with the shape (vertices, 2). Polygons need not be
valid: a ring encloses all the land that it winds around, even if it crosses itself.

The points are first sorted from south to north. The points that lie level with an edge are then
one slice of them, so each point is compared only with the few edges that are level with it.
"""

from __future__ import annotations

import numpy as np

from .arrays import Bools, Floats, Ints, spread

Region = list[list[Floats]]

_MAX_PAIRS = 2_000_000  # At most about this many pairs of a point and an edge are held at once.
_MAX_REFINEMENTS = 4  # A grid is made finer this many times, to find points in a thin polygon.


class SortedPoints:
    """Points that are ready to be looked up in many regions."""

    def __init__(self, xy: Floats) -> None:
        """Sort points of shape (n, 2). A point with a NaN coordinate lies in no region."""
        self._order = np.argsort(xy[:, 1], kind="stable")
        self._x = xy[self._order, 0]
        self._y = xy[self._order, 1]

    def inside(self, polygon: list[Floats]) -> Ints:
        """Return the indices of the points that lie in a polygon, and not in one of its holes."""
        vertices = np.concatenate(polygon)
        west, south = vertices.min(axis=0)
        east, north = vertices.max(axis=0)
        first, stop = np.searchsorted(self._y, [south, north])
        level_x = self._x[first:stop]
        in_box = first + np.flatnonzero((level_x >= west) & (level_x <= east))
        if not len(in_box):
            return in_box
        x = self._x[in_box]
        y = self._y[in_box]
        is_inside = np.zeros(len(in_box), bool)
        for ring in polygon:
            is_inside ^= _is_enclosed(ring, x, y)
        return self._order[in_box[is_inside]]


def _is_enclosed(ring: Floats, x: Floats, y: Floats) -> Bools:
    """Return whether a closed ring winds around each point. The points must be in order of y.

    A ray runs east from each point. An edge that crosses it northwards counts as 1, and one that
    crosses it southwards as −1. The point is enclosed unless these add up to zero.
    """
    level_with_vertex = np.searchsorted(y, ring[:, 1])
    first_point = np.minimum(level_with_vertex[:-1], level_with_vertex[1:])
    point_count = np.abs(np.diff(level_with_vertex))
    step = np.diff(ring, axis=0)

    winding = np.zeros(len(x))
    batch_count = 1 + point_count.sum() // _MAX_PAIRS
    for edges in np.array_split(np.flatnonzero(point_count), batch_count):
        if not len(edges):
            continue
        owner, position = spread(point_count[edges])
        edge = edges[owner]
        point = first_point[edge] + position
        share_of_edge = (y[point] - ring[edge, 1]) / step[edge, 1]
        crossing_x = ring[edge, 0] + share_of_edge * step[edge, 0]
        turn = np.sign(step[edge, 1]) * (crossing_x > x[point])
        winding += np.bincount(point, turn, len(x))
    return winding != 0


def outline_area(region: Region) -> float:
    """Return the area inside the outer rings of a region, in m². Holes are not subtracted."""
    area = 0.0
    for polygon in region:
        x, y = (polygon[0] - polygon[0][0]).T
        area += abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
    return area


def spread_points(polygon: list[Floats], count: int) -> tuple[Floats, float]:
    """Return the points of a regular grid that lie in a polygon.

    Args:
        polygon: The polygon's rings.
        count: About how many points are wanted.

    Returns:
        The points, with the shape (n, 2), and the area that each stands for, in m². There are no
        points if the polygon has next to no area.
    """
    vertices = np.concatenate(polygon)
    corner = vertices.min(axis=0)
    size = vertices.max(axis=0) - corner
    side = 2 * int(np.ceil(np.sqrt(count) / 2))
    for _ in range(_MAX_REFINEMENTS + 1):
        shares = (np.arange(side) + 0.5) / side
        grid = corner + size * np.column_stack([np.tile(shares, side), np.repeat(shares, side)])
        xy = grid[SortedPoints(grid).inside(polygon)]
        if len(xy) >= count / 4:
            break
        side *= 2
    return xy, float(size.prod() / len(grid))
