"""How a line, such as a drain or a ditch, exchanges water with the cells around it.

A line is represented by points, about half a cell apart. Each point reads the water table from the
four nearest cell centres by bilinear interpolation, and takes its water from those cells in the
same shares.

The true water table has a sharp trough, or *kink*, along the line. Interpolation cuts across it:

    ●╲       ╱●      ● cell centres
    ┄┄╲┄┄○┄┄╱┄┄      ○ what interpolation reads
        ╲ ╱
         ▼           the line

So the point reads too high, as if its water still had some soil to cross. The length of that soil
is κ = ½·Σ w·|distance of the cell's centre from the line|, where w are the four weights.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Points
from .grid import NO_CELL, Grid

_CORNERS = np.array([0, 1, 1j, 1 + 1j])  # of the square of four centres around a point
_MINIMUM_WEIGHT = 0.2  # A point with less weight on cells of the grid is off the grid.
_MINIMUM_KINK = 0.005  # cells
_DIAGONAL_KINK = 0.2  # cells


@dataclass(frozen=True)
class LineWeights:
    """The ties between the points of some lines and the cells of a grid.

    Attributes:
        weights: A matrix of the shape (points, cells). A point that is off the grid has none.
        kink: The length κ of each point (m).
        is_on_grid: Whether each point has weights.
    """

    weights: csr_matrix
    kink: Floats
    is_on_grid: Bools

    def at_points(self, cell_values: Floats) -> Floats:
        """Interpolate a value of each cell at the points. It is 0 at a point off the grid."""
        return self.weights @ cell_values

    def to_cells(self, point_values: Floats) -> Floats:
        """Share out a value of each point, such as its flow, among its cells."""
        return self._transposed @ point_values

    def self_response(self, point_values: Floats) -> Floats:
        """Return the diagonal of the matrix that interpolates, multiplies and shares out again."""
        return self._squares @ point_values

    @cached_property
    def _transposed(self) -> csr_matrix:
        return self.weights.T

    @cached_property
    def _squares(self) -> csr_matrix:
        return self.weights.power(2).T


def line_weights(
    grid: Grid, xy: Points, heading: Points, reach: float = 0.0, spacing: Floats | None = None
) -> LineWeights:
    """Tie the points of lines to the cells of a grid.

    Args:
        grid: The grid.
        xy: The points.
        heading: The direction of the line at each point, as a complex number of size 1.
        reach: A point that is off the grid by less than this (m) is tied to the nearest cell.
        spacing: For drains, the distance to the next drain at each point (m).
    """
    # These arrays have the shape (points, 4), and their lengths are in cells.
    local = ((xy - grid.first_centre) / grid.cell)[:, None]
    centre = np.floor(local.real) + 1j * np.floor(local.imag) + _CORNERS
    cell = grid.cell_in(centre.imag, centre.real)
    to_centre = centre - local
    weight = (1 - np.abs(to_centre.real)) * (1 - np.abs(to_centre.imag))
    weight[cell == NO_CELL] = 0
    distance_from_line = np.abs((to_centre * heading.conj()[:, None]).imag)

    weight_on_grid = weight.sum(axis=1)
    is_on_grid = weight_on_grid > _MINIMUM_WEIGHT
    weight[~is_on_grid] = 0
    weight /= np.maximum(weight_on_grid, _MINIMUM_WEIGHT)[:, None]

    kink = (weight * distance_from_line).sum(axis=1) / 2
    if spacing is not None:
        mean_square = (weight * distance_from_line**2).sum(axis=1)
        kink = _kink_of_drains(kink, mean_square, heading, spacing / grid.cell)
    # Along the edge of the land, all the water comes from one side, which doubles its loss.
    kink /= np.maximum(weight_on_grid, 0.5)

    off_grid = np.flatnonzero(~is_on_grid)
    if reach and len(off_grid):
        centres = cKDTree(shapes.as_columns(grid.xy), balanced_tree=False)
        distance, nearest_cell = centres.query(shapes.as_columns(xy[off_grid]))
        is_near = distance <= reach + grid.cell / 2
        near = off_grid[is_near]
        is_on_grid[near] = True
        cell[near, 0] = nearest_cell[is_near]
        weight[near, 0] = 1
        kink[near] = distance[is_near] / grid.cell

    row_start = len(_CORNERS) * np.arange(len(xy) + 1)
    columns = np.maximum(cell, 0).ravel()
    weights = csr_matrix((weight.ravel(), columns, row_start), shape=(len(xy), len(grid)))
    weights.eliminate_zeros()
    return LineWeights(
        weights=weights, kink=grid.cell * np.maximum(kink, _MINIMUM_KINK), is_on_grid=is_on_grid
    )


def _kink_of_drains(kink: Floats, mean_square: Floats, heading: Points, spacing: Floats) -> Floats:
    """Correct the kink of drains for their angle and their spacing. All lengths are in cells.

    On a diagonal, the cells' own solution has a kink of half the mean distance between two of the
    four cells. That is a fifth of a cell, wherever the line lies. And between drains the water
    table is a parabola, which lies under the kink's straight sides. The difference grows with
    `mean_square`, the weighted mean of the squared distances of the cells from the line.
    """
    diagonal_share = np.sin(2 * np.angle(heading)) ** 2
    kink = (1 - diagonal_share) * kink + diagonal_share * _DIAGONAL_KINK
    return np.maximum(kink - mean_square / (2 * spacing), kink / 2)
