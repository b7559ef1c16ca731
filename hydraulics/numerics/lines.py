"""Many polylines in one set of arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Floats, Ints, Numbers, offsets, spread
from .profiles import Profile

SAME_POINT = 1e-4  # m


@dataclass(frozen=True)
class Lines:
    """Polylines in a conformal plane, in metres.

    Line `j` owns the vertices `start[j]:start[j + 1]`: at least two, none repeated. `z` is NaN
    where there is none. `scale` is each line's ground metres per metre of the plane.
    """

    xy: Floats
    z: Floats
    start: Ints
    scale: Floats

    @classmethod
    def of(cls, polylines: Sequence[Any]) -> Lines:
        """Lines from sequences of (x, y) or (x, y, z), in metres.

        >>> Lines.of([[(0, 0), (3, 4)]]).length.tolist()
        [5.0]
        """
        kept: list[Floats] = []
        for polyline in polylines:
            points = np.array([(*point, np.nan)[:3] for point in polyline], float).reshape(-1, 3)
            moved = np.hypot(*np.diff(points[:, :2], axis=0).T) > SAME_POINT
            if not (np.isfinite(points[:, :2]).all() and moved.any()):
                raise ValueError(f"line {len(kept)} needs finite coordinates and some length")
            kept.append(points[np.append(True, moved)])
        xyz = np.concatenate(kept)
        count = np.array([len(points) for points in kept])
        return cls(xyz[:, :2], xyz[:, 2], offsets(count), np.ones(len(kept)))

    def __len__(self) -> int:
        return len(self.start) - 1

    @cached_property
    def heights(self) -> Profile:
        """The vertices' Z against their chainage."""
        step = np.append(0, np.hypot(*np.diff(self.xy, axis=0).T))
        step[self.start[:-1]] = 0
        line = np.repeat(np.arange(len(self)), np.diff(self.start))
        travelled = np.cumsum(step)
        chainage = (travelled - travelled[self.start[line]]) * self.scale[line]
        return Profile(self.start, chainage, self.z)

    @property
    def length(self) -> Floats:
        return self.heights.length

    def end_points(self) -> Floats:
        """The ends' coordinates. End 2j is line j's first vertex, and 2j + 1 its last."""
        return self.xy[np.column_stack([self.start[:-1], self.start[1:] - 1]).ravel()]

    def end_chainage(self, end: Ints) -> Floats:
        return (end % 2) * self.length[end // 2]

    def point_at(self, line: Ints, chainage: Numbers) -> Floats:
        """Coordinates of these places."""
        return self._plan.at(line, chainage).view(float).reshape(-1, 2)

    def points_of(self, stations: Profile) -> Floats:
        """Coordinates of a profile's points."""
        return self._plan.along(stations).view(float).reshape(-1, 2)

    @cached_property
    def _plan(self) -> Profile:
        return self.heights.with_value(self.xy[:, 0] + 1j * self.xy[:, 1])

    def heading(self, line: Ints, origin: Floats, towards: Floats, reach: float = 5.0) -> Floats:
        """Unit vectors from the chainage `origin` to a point at most `reach` nearer `towards`."""
        ahead = origin + np.clip(towards - origin, -reach, reach)
        vector = self.point_at(line, ahead) - self.point_at(line, origin)
        return vector / np.maximum(np.hypot(*vector.T), 1e-12)[:, None]

    def take(self, line: Ints) -> Lines:
        """These lines only."""
        count = np.diff(self.start)[line]
        row, index = spread(count)
        vertex = self.start[line][row] + index
        return Lines(self.xy[vertex], self.z[vertex], offsets(count), self.scale[line])

    def cut(self, line: Ints, begin: Floats, end: Floats, level: Profile | None = None) -> Lines:
        """The stretches from `begin` to `end`, in that direction.

        With `level`, Z comes from that profile, and its points become vertices too.
        """
        every = np.arange(len(line))
        pieces, places = [every, every], [begin, end]
        for profile in (self.heights, level):
            if profile is not None:
                piece, point = profile.between(line, begin, end, 10 * SAME_POINT)
                pieces.append(piece)
                places.append(profile.chainage[point])
        piece, chainage = np.concatenate(pieces), np.concatenate(places)
        order = np.lexsort((np.abs(chainage - begin[piece]), piece))
        piece, chainage = piece[order], chainage[order]
        apart = (np.abs(np.diff(chainage)) > 2 * SAME_POINT) | (np.diff(piece) != 0)
        keep = np.append(True, apart)[: len(piece)] | (order < 2 * len(line))
        piece, chainage = piece[keep], chainage[keep]
        z = (level or self.heights).at(line[piece], chainage)
        start = offsets(np.bincount(piece, minlength=len(line)))
        return Lines(self.point_at(line[piece], chainage), z, start, self.scale[line])
