"""Finding the lines near a point."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, Floats, Ints, spread, steps
from ..numerics.lines import Lines

REACH = 10.0  # m: how far from a drain an outlet, an inlet or a ditch may be
PIECE = 25.0  # m: longer segments are indexed in pieces
_BATCH = 80_000  # pairs to a query, which bounds the memory that they take


@dataclass(frozen=True)
class NearestPoints:
    """Pairs of a point and a place on a line, with the distance between them."""

    point: Ints
    line: Ints
    chainage: Floats
    distance: Floats


class LineIndex:
    """The lines as short straight pieces, with a KD-tree of their middles.

    Positions and directions are complex numbers, x + iy.
    """

    def __init__(self, lines: Lines, included: Bools | None = None) -> None:
        vertices = lines.heights
        self.included = np.ones(len(lines), bool) if included is None else included
        first = np.flatnonzero((np.diff(vertices.line) == 0) & self.included[vertices.line[1:]])
        plane = lines.xy[:, 0] + 1j * lines.xy[:, 1]
        length = vertices.chainage[first + 1] - vertices.chainage[first]
        count = steps(length, PIECE)
        segment, index = spread(count)
        self.line = vertices.line[first][segment]
        self.length = (length / count)[segment]
        self.chainage = vertices.chainage[first][segment] + index * self.length
        self.vector = ((plane[first + 1] - plane[first]) / count)[segment]
        self.origin = plane[first][segment] + index * self.vector
        self.middle = (self.origin + self.vector / 2).view(float).reshape(-1, 2)
        self.half = float(np.abs(self.vector).max()) / 2
        self._tree = cKDTree(self.middle, leafsize=16, balanced_tree=False, compact_nodes=False)

    def around(self, points: Floats, radius: float) -> Iterator[tuple[Ints, Ints]]:
        """Batches of (point, piece) pairs where the piece's middle is within `radius`."""
        looking, wanted = np.arange(len(points)), int(4 + (radius / PIECE) ** 2 * 4.5)
        while len(looking):  # asking for the nearest few is faster than asking for all
            size, crowded = max(_BATCH // wanted, 1), []
            for batch in np.split(looking, range(size, len(looking), size)):
                piece = self._tree.query(points[batch], wanted, distance_upper_bound=radius)[1]
                found = piece < len(self.line)
                crowded.append(batch[found[:, -1]])
                found[found[:, -1]] = False
                yield batch[np.nonzero(found)[0]], piece[found]
            looking, wanted = np.concatenate(crowded), 4 * wanted

    def within(self, points: Floats, distance: float) -> NearestPoints:
        """The nearest place on every piece that comes within `distance` of a point."""
        plane = points[:, 0] + 1j * points[:, 1]
        found = [(np.zeros(0, int), np.zeros(0, int), np.zeros(0), np.zeros(0))]
        for point, piece in self.around(points, self.half + distance + 1e-6):
            offset, vector = plane[point] - self.origin[piece], self.vector[piece]
            share = np.clip((offset / vector).real, 0, 1)
            gap = np.abs(offset - share * vector)
            near = gap <= distance
            piece = piece[near]
            chainage = self.chainage[piece] + share[near] * self.length[piece]
            found.append((point[near], self.line[piece], chainage, gap[near]))
        return NearestPoints(*(np.concatenate(column) for column in zip(*found)))
