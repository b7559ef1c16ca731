"""A spatial index that finds the lines near a point.

A KD-tree can only index points. So the lines are cut into short straight pieces, and the tree
holds the middle of each piece. A piece can only come within a distance d of a point if its middle
lies within d plus half its length. The tree finds those pieces, and the exact distance is then
worked out for them alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, Floats, Ints, spread, steps
from ..numerics.lines import Lines

REACH = 10.0  # m: how far from a drain an outlet, an inlet or a ditch may be
ROUNDING = 1e-6  # m, added to a limiting distance so that rounding errors exclude nothing
_PIECE_LENGTH = 25.0  # m: longer straight parts of a line are indexed in pieces
_PAIRS_PER_QUERY = 80_000  # this bounds the memory that a query takes


@dataclass(frozen=True)
class NearestPoints:
    """Pairs of a point and a nearby place on a line. Each array has one value for each pair.

    Attributes:
        point: The index of the point. A point may occur in several pairs, or in none.
        line: The index of the line.
        chainage: The distance of the place along that line, from its first vertex (m).
        distance: The distance between the point and the place (m).
    """

    point: Ints
    line: Ints
    chainage: Floats
    distance: Floats


class LineIndex:
    """Lines cut into short straight pieces, with a KD-tree of the pieces' middles.

    Args:
        lines: The lines to index.
        included: Whether to index each line. By default all are indexed.

    Attributes:
        included: Whether each line is in the index.
        line: The line that each piece belongs to.
        chainage: The distance along that line at which each piece begins (m).
        length: The length of each piece (m).
        origin: The point at which each piece begins, as a complex number x + iy.
        vector: The vector from the beginning of each piece to its end, also complex.
        middle: The coordinates of each piece's middle, with shape (pieces, 2).
        maximum_half_length: Half the length of the longest piece (m).
    """

    def __init__(self, lines: Lines, included: Bools | None = None) -> None:
        self.included = np.ones(len(lines), bool) if included is None else included
        vertices = lines.heights
        position = lines.xy[:, 0] + 1j * lines.xy[:, 1]

        # An edge runs from one vertex to the next vertex of the same line.
        begins_edge = (np.diff(vertices.line) == 0) & self.included[vertices.line[1:]]
        edge_start = np.flatnonzero(begins_edge)
        edge_length = vertices.chainage[edge_start + 1] - vertices.chainage[edge_start]
        edge_vector = position[edge_start + 1] - position[edge_start]
        piece_count = steps(edge_length, _PIECE_LENGTH)
        edge, index_in_edge = spread(piece_count)

        self.line = vertices.line[edge_start][edge]
        self.length = (edge_length / piece_count)[edge]
        self.chainage = vertices.chainage[edge_start][edge] + index_in_edge * self.length
        self.vector = (edge_vector / piece_count)[edge]
        self.origin = position[edge_start][edge] + index_in_edge * self.vector
        self.middle = (self.origin + self.vector / 2).view(float).reshape(-1, 2)
        self.maximum_half_length = float(np.abs(self.vector).max()) / 2
        self._tree = cKDTree(self.middle, leafsize=16, balanced_tree=False, compact_nodes=False)

    def pieces_near(self, points: Floats, radius: float) -> Iterator[tuple[Ints, Ints]]:
        """Find the pieces whose middles lie within a radius of each point.

        Args:
            points: Coordinates, with shape (points, 2).
            radius: The search radius (m).

        Yields:
            Batches of pairs, as an array of point indices and an array of piece indices. All the
            pairs of one point are in the same batch.
        """
        # Asking the tree for the nearest few pieces is faster than asking for all within the
        # radius. The first request is a guess at how many there are. A point that fills its
        # request may have more, so it is asked about again with a larger one.
        requested = int(4 + (radius / _PIECE_LENGTH) ** 2 * 4.5)
        pending = np.arange(len(points))
        while len(pending):
            batch_size = max(_PAIRS_PER_QUERY // requested, 1)
            ask_again = []
            for batch in np.split(pending, range(batch_size, len(pending), batch_size)):
                _, piece = self._tree.query(points[batch], requested, distance_upper_bound=radius)
                found = piece < len(self.line)  # the tree pads its answer with the piece count
                is_full = found[:, -1].copy()
                ask_again.append(batch[is_full])
                found[is_full] = False
                row, _ = np.nonzero(found)
                yield batch[row], piece[found]
            pending = np.concatenate(ask_again)
            requested *= 4

    def within(self, points: Floats, distance: float) -> NearestPoints:
        """Find the nearest place on every piece that comes within a distance of each point.

        Args:
            points: Coordinates, with shape (points, 2).
            distance: The maximum distance (m).

        Returns:
            One pair for each point and piece. A line can occur several times for one point.
        """
        position = points[:, 0] + 1j * points[:, 1]
        found_points = [np.zeros(0, int)]
        found_lines = [np.zeros(0, int)]
        chainages = [np.zeros(0)]
        distances = [np.zeros(0)]
        radius = self.maximum_half_length + distance + ROUNDING
        for point, piece in self.pieces_near(points, radius):
            offset = position[point] - self.origin[piece]
            vector = self.vector[piece]
            # The real part of this quotient is the projection of the offset onto the piece.
            share_along = np.clip((offset / vector).real, 0, 1)
            gap = np.abs(offset - share_along * vector)
            is_near = gap <= distance
            near_piece = piece[is_near]
            along_piece = share_along[is_near] * self.length[near_piece]
            found_points.append(point[is_near])
            found_lines.append(self.line[near_piece])
            chainages.append(self.chainage[near_piece] + along_piece)
            distances.append(gap[is_near])
        return NearestPoints(
            point=np.concatenate(found_points),
            line=np.concatenate(found_lines),
            chainage=np.concatenate(chainages),
            distance=np.concatenate(distances),
        )
