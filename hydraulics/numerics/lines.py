"""Many polylines, stored in one set of arrays so that all can be handled at once.

A place on a line is given by the line's number and a *chainage*, which is the distance in metres
along the line from its first vertex. A *stretch* is the part of a line between two chainages.

The ends of the lines are numbered too: end 2j is the first vertex of line j, and end 2j + 1 is its
last. So `end // 2` is an end's line, and `end % 2` is 1 at a last vertex.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Floats, Ints, Numbers, Points, firsts, offsets, spread
from .profiles import Profile

SAME_POINT = 1e-4  # m: vertices that are no farther apart than this count as one

# In `Lines.cut`, an inner vertex is dropped if it is this near to an end, or to the vertex before.
_CUT_END_MARGIN = 10 * SAME_POINT  # m
_CUT_VERTEX_MARGIN = 2 * SAME_POINT  # m
_MINIMUM_VECTOR_LENGTH = 1e-12  # m: prevents a division by zero


@dataclass(frozen=True)
class Lines:
    """Polylines in a conformal plane (a map projection that keeps angles), in metres.

    Line `j` owns the vertices `start[j]:start[j + 1]`. It has at least two, and none is repeated.

    Attributes:
        xy: The coordinates of all vertices, with the shape (vertices, 2).
        z: The level of each vertex, in m, or NaN where there is none.
        start: The index of each line's first vertex, followed by the number of vertices.
        scale: For each line, the metres on the ground per metre of the plane. Lengths and chainages
            are on the ground.
    """

    xy: Floats
    z: Floats
    start: Ints
    scale: Floats

    @classmethod
    def of(cls, polylines: Sequence[Any]) -> Lines:
        """Make lines from sequences of (x, y) or (x, y, z), in m. Repeated vertices are dropped.

        Raises:
            ValueError: If a line has no length, or has an x or a y that is not finite.

        Example:
            >>> Lines.of([[(0, 0), (3, 4)]]).length.tolist()
            [5.0]
        """
        vertices_by_line: list[Floats] = []
        for number, polyline in enumerate(polylines):
            # A vertex without a Z gets NaN as its third coordinate.
            padded = [(*vertex, np.nan)[:3] for vertex in polyline]
            vertices = np.array(padded, float).reshape(-1, 3)
            xy = vertices[:, :2]
            moves_on = _vector_lengths(np.diff(xy, axis=0)) > SAME_POINT
            if not (np.isfinite(xy).all() and moves_on.any()):
                raise ValueError(f"line {number} needs finite coordinates and some length")
            vertices_by_line.append(vertices[np.append(True, moves_on)])
        xyz = np.concatenate(vertices_by_line)
        counts = np.array([len(vertices) for vertices in vertices_by_line])
        return cls(xy=xyz[:, :2], z=xyz[:, 2], start=offsets(counts), scale=np.ones(len(counts)))

    def __len__(self) -> int:
        return len(self.start) - 1

    @cached_property
    def heights(self) -> Profile:
        """The Z of the vertices, as a profile against their chainage."""
        from_previous = np.append(0, _vector_lengths(np.diff(self.xy, axis=0)))
        from_previous[self.start[:-1]] = 0  # the jump from one line to the next does not count
        line = np.repeat(np.arange(len(self)), np.diff(self.start))
        travelled = np.cumsum(from_previous)
        chainage = (travelled - travelled[self.start[line]]) * self.scale[line]
        return Profile(start=self.start, chainage=chainage, value=self.z)

    @property
    def length(self) -> Floats:
        """The length of each line on the ground, in m."""
        return self.heights.length

    def end_points(self) -> Floats:
        """Return the coordinates of all ends, with the shape (2 × lines, 2).

        Row 2j is the first vertex of line j, and row 2j + 1 is its last.
        """
        first_vertex = self.start[:-1]
        last_vertex = self.start[1:] - 1
        return self.xy[np.column_stack([first_vertex, last_vertex]).ravel()]

    def end_chainage(self, end: Ints) -> Floats:
        """Return the chainage of each numbered end: 0 at a first vertex, or else the length."""
        line = end // 2
        is_last_vertex = end % 2 == 1
        return np.where(is_last_vertex, self.length[line], 0.0)

    def point_at(self, line: Ints, chainage: Numbers) -> Floats:
        """Return the coordinates of places on the lines, with the shape (places, 2).

        A chainage that lies beyond an end of its line gives that end.
        """
        return _view_as_columns(self._plan.at(line, chainage))

    def points_of(self, stations: Profile) -> Floats:
        """Return the coordinates of a profile's points, with the shape (points, 2)."""
        return _view_as_columns(self._plan.along(stations))

    @cached_property
    def _plan(self) -> Profile:
        """The vertices as a profile of x + iy, so that one interpolation gives both coordinates."""
        return self.heights.with_value(self.xy[:, 0] + 1j * self.xy[:, 1])

    def heading(self, line: Ints, origin: Floats, towards: Floats, reach: float = 5.0) -> Floats:
        """Return the direction in which each line runs from a place on it.

        Args:
            line: The line of each place.
            origin: The chainage of each place, in m.
            towards: The chainage to look towards, in m.
            reach: The maximum distance to look along the line, in m.

        Returns:
            Unit vectors from each place to the point that is seen, with the shape (places, 2).
        """
        ahead = origin + np.clip(towards - origin, -reach, reach)
        vector = self.point_at(line, ahead) - self.point_at(line, origin)
        return vector / np.maximum(_vector_lengths(vector), _MINIMUM_VECTOR_LENGTH)[:, None]

    def take(self, line: Ints) -> Lines:
        """Return the lines that have these numbers, in this order."""
        counts = np.diff(self.start)[line]
        new_line, position = spread(counts)
        vertex = self.start[line][new_line] + position
        return Lines(
            xy=self.xy[vertex], z=self.z[vertex], start=offsets(counts), scale=self.scale[line]
        )

    def cut(self, line: Ints, begin: Floats, end: Floats, level: Profile | None = None) -> Lines:
        """Return stretches of these lines as new lines, one for each stretch.

        Args:
            line: The line of each stretch.
            begin: The chainage at which each new line begins, in m.
            end: The chainage at which it ends, in m. If that is less than `begin`, the new line
                runs against the old one.
            level: A profile along the old lines. If it is given, Z comes from it, and its points
                become vertices too.
        """
        # List the new vertices: first both ends of every stretch, and then the points between them.
        every_stretch = np.arange(len(line))
        stretch_parts = [every_stretch, every_stretch]
        chainage_parts = [begin, end]
        for profile in (self.heights, level):
            if profile is not None:
                stretch, point = profile.between(line, begin, end, _CUT_END_MARGIN)
                stretch_parts.append(stretch)
                chainage_parts.append(profile.chainage[point])
        stretch = np.concatenate(stretch_parts)
        chainage = np.concatenate(chainage_parts)

        # Sort them along each stretch.
        order = np.lexsort((np.abs(chainage - begin[stretch]), stretch))
        stretch = stretch[order]
        chainage = chainage[order]
        is_an_end = order < 2 * len(line)

        # Drop an inner vertex that repeats the one before, as where both profiles have a point.
        keep = is_an_end | firsts(stretch)
        keep[1:] |= np.abs(np.diff(chainage)) > _CUT_VERTEX_MARGIN
        stretch = stretch[keep]
        chainage = chainage[keep]

        heights = self.heights if level is None else level
        return Lines(
            xy=self.point_at(line[stretch], chainage),
            z=heights.at(line[stretch], chainage),
            start=offsets(np.bincount(stretch, minlength=len(line))),
            scale=self.scale[line],
        )


def _vector_lengths(vectors: Floats) -> Floats:
    """Return the length of each row (x, y)."""
    return np.hypot(vectors[:, 0], vectors[:, 1])


def _view_as_columns(points: Points) -> Floats:
    """Return the complex points x + iy as rows (x, y), without copying them."""
    return points.view(float).reshape(-1, 2)
