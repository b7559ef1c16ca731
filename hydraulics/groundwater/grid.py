"""Square cells over a piece of land. Those on its edge count for the part that is inside."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints
from ..numerics.shapes import Shape

_PARTS = 4  # along each side of a cell, for its share of the land
_LEAST_KINK, _DIAGONAL_KINK = 0.005, 0.2  # cells


@dataclass(frozen=True)
class Taps:
    """Points of lines that read the cells around them by `weights`, and take water in those shares.

    Interpolation hides the water table's kink at a line. `kink` is its size, as the length of
    soil that the line's water still has to cross. A point that is off the grid has no weights.
    """

    weights: csr_matrix
    kink: Floats
    is_on_grid: Bools

    @cached_property
    def shares(self) -> csr_matrix:
        """From the points to the cells."""
        return self.weights.T

    @cached_property
    def squares(self) -> csr_matrix:
        return self.weights.power(2).T


@dataclass(frozen=True)
class Grid:
    """`number` has the number of each cell, or −1, in rows from the south. `corner` is the place of
    its first one in the lattice that all grids of a run share, whose first centre is `origin`.

    Water passes from cell `one` to cell `other` through this `opening` of their common side.
    """

    origin: complex
    corner: tuple[int, int]
    cell: float
    number: Ints
    area: Floats
    one: Ints
    other: Ints
    opening: Floats

    @classmethod
    def over(cls, land: Shape, origin: complex, cell: float) -> Grid:
        west, south, east, north = (
            np.array(land.bounds) - np.tile([origin.real, origin.imag], 2)
        ) / cell
        first = round(south), round(west)
        y, x = (
            at + cell * (low - 0.5 + (np.arange(_PARTS * (round(high) - low + 1)) + 0.5) / _PARTS)
            for at, low, high in ((origin.imag, first[0], north), (origin.real, first[1], east))
        )
        inside = shapes.mask(land, x, y).reshape(len(y) // _PARTS, _PARTS, -1, _PARTS)
        eastward = (inside[:, :, :-1, -1] & inside[:, :, 1:, 0]).mean(axis=1)
        northward = (inside[:-1, -1] & inside[1:, 0]).mean(axis=2)
        every = np.arange(inside[:, 0, :, 0].size).reshape(len(inside), -1)
        one, other = np.append(every[:, :-1], every[:-1]), np.append(every[:, 1:], every[1:])
        opening = np.append(eastward, northward)
        share, is_open = inside.mean(axis=(1, 3)), opening > 0
        grid = cls(
            origin,
            first,
            cell,
            every,
            cell**2 * share.ravel(),
            one[is_open],
            other[is_open],
            opening[is_open],
        )
        return grid.only(share.ravel() > 0)

    def only(self, kept: Bools) -> Grid:
        """These cells, less any that would be left without a neighbour."""
        side = kept[self.one] & kept[self.other]
        kept = np.bincount(np.append(self.one[side], self.other[side]), minlength=len(kept)) > 0
        number = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)
        one, other = number[self.one[side]], number[self.other[side]]
        return Grid(
            self.origin,
            self.corner,
            self.cell,
            number[self.number],
            self.area[kept],
            one,
            other,
            self.opening[side],
        )

    def __len__(self) -> int:
        return len(self.area)

    @cached_property
    def first_centre(self) -> complex:
        return self.origin + self.cell * complex(self.corner[1], self.corner[0])

    @cached_property
    def xy(self) -> Floats:
        row, column = np.nonzero(self.number >= 0)
        return self.first_centre + self.cell * (column + 1j * row)

    def picture(self, values: Floats, outside: float = np.nan) -> Floats:
        """A value of each cell, in rows and columns."""
        return np.append(values, outside)[self.number]

    def smoothed(self, values: Floats, weights: Floats, length: float) -> Floats:
        """The weighted mean within about `length` of each cell; NaN where there is no weight."""
        total, weight = (
            ndimage.gaussian_filter(self.picture(v, 0.0), length / self.cell, mode="constant")[
                self.number >= 0
            ]
            for v in (values * weights, weights)
        )
        return total / np.where(weight > 1e-9 * weights.max(initial=0), weight, np.nan)

    def taps(
        self, xy: Floats, heading: Floats, reach: float = 0.0, spacing: Floats | None = None
    ) -> Taps:
        """Points of lines with these headings. Within `reach` of the grid they tap one cell.

        Drains come with their `spacing`.
        """
        local = ((xy - self.first_centre) / self.cell)[:, None]
        node = np.floor(local.real) + 1j * np.floor(local.imag) + np.array([0, 1, 1j, 1 + 1j])
        rows, columns = self.number.shape
        row, column = (
            np.clip(node.imag, -1, rows).astype(int),
            np.clip(node.real, -1, columns).astype(int),
        )
        cell = np.pad(self.number, [(0, 1), (0, 1)], constant_values=-1)[row, column]
        weight = (1 - np.abs((node - local).real)) * (1 - np.abs((node - local).imag)) * (cell >= 0)
        kept = weight.sum(axis=1)
        is_on_grid = kept > 0.2
        weight *= (is_on_grid / np.maximum(kept, 0.2))[:, None]
        across = np.abs(((node - local) / heading[:, None]).imag)
        kink = (weight * across).sum(axis=1) / 2
        if spacing is not None:
            kink = _of_drains(kink, (weight * across**2).sum(axis=1), heading, spacing / self.cell)
        kink /= np.maximum(kept, 0.5)  # along the land's edge all water comes from one side

        off = np.flatnonzero(~is_on_grid)
        if reach and len(off):
            distance, nearest = cKDTree(shapes.as_columns(self.xy)).query(
                shapes.as_columns(xy[off])
            )
            is_near = distance <= reach + self.cell / 2
            off, is_on_grid[off] = off[is_near], is_near
            cell[off, 0], weight[off, 0], kink[off] = (
                nearest[is_near],
                1,
                distance[is_near] / self.cell,
            )
        start = 4 * np.arange(len(xy) + 1)
        weights = csr_matrix(
            (weight.ravel(), np.maximum(cell, 0).ravel(), start), (len(xy), len(self))
        )
        weights.eliminate_zeros()
        return Taps(weights, self.cell * np.maximum(kink, _LEAST_KINK), is_on_grid)


def _of_drains(kink: Floats, mean_square: Floats, heading: Floats, spacing: Floats) -> Floats:
    """The kink in cells, from that of a line along the grid.

    On a diagonal, the cells' own solution has a kink of half the mean distance between two of
    the tapped cells. That is a fifth of a cell, wherever the line lies. And between drains the
    water table is a parabola, which lies under the kink's straight sides.
    """
    diagonal = np.sin(2 * np.angle(heading)) ** 2
    kink = (1 - diagonal) * kink + diagonal * _DIAGONAL_KINK
    return np.maximum(kink - mean_square / (2 * spacing), kink / 2)
