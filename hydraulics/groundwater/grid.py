"""Square cells over a piece of land.

A cell on the edge of the land counts only for its part that lies inside, both for its area and for
the sides through which water passes. So the water table does not jump when a boundary is moved.

The cells are numbered in rows from the south-west, and most arrays have one value for each cell.
A *picture* holds the same values in rows and columns. All the grids of a run are cut from one
*lattice*, so that they fit together into one raster.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
from scipy import ndimage

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, Points, group_sum
from ..numerics.shapes import Shape

NO_CELL = -1

_SAMPLES_PER_SIDE = 4  # A cell's share of the land is found from 4 × 4 points.
_NEGLIGIBLE_WEIGHT = 1e-9  # as a share of the largest weight


@dataclass(frozen=True)
class Grid:
    """The cells of one piece of land, and the sides that they share.

    Attributes:
        origin: The centre of the lattice's first cell, as x + iy (m).
        corner: The row and the column in the lattice of this grid's south-west corner.
        cell: The side of a cell (m).
        number: A picture of the cells' numbers, with NO_CELL outside the land.
        area: The land in each cell (m²).
        one: For each shared side, the cell to its west or south.
        other: The cell to its east or north.
        opening: The share of that side which lies in the land.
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
        """Return the cells of a lattice that cover some land."""
        west, south, east, north = land.bounds
        first_column, x = _sample_coordinates(west, east, origin.real, cell)
        first_row, y = _sample_coordinates(south, north, origin.imag, cell)
        row_count = len(y) // _SAMPLES_PER_SIDE
        column_count = len(x) // _SAMPLES_PER_SIDE
        # The axes are: the cell's row, the sample's row in it, the cell's column, and its own.
        is_inside = shapes.mask(land, x, y).reshape(
            row_count, _SAMPLES_PER_SIDE, column_count, _SAMPLES_PER_SIDE
        )
        land_share = _count(_count(is_inside, axis=1), axis=2).ravel() / _SAMPLES_PER_SIDE**2

        # A side is open wherever the samples next to it are inside, in both of its cells.
        east_opening = _count(is_inside[:, :, :-1, -1] & is_inside[:, :, 1:, 0], axis=1)
        north_opening = _count(is_inside[:-1, -1] & is_inside[1:, 0], axis=2)
        opening = np.append(east_opening, north_opening) / _SAMPLES_PER_SIDE
        is_open = opening > 0
        number = np.arange(row_count * column_count).reshape(row_count, column_count)
        whole_box = cls(
            origin=origin,
            corner=(first_row, first_column),
            cell=cell,
            number=number,
            area=cell**2 * land_share,
            one=np.append(number[:, :-1], number[:-1])[is_open],
            other=np.append(number[:, 1:], number[1:])[is_open],
            opening=opening[is_open],
        )
        return whole_box.only(land_share > 0)._with_total_area(land.area)

    def _with_total_area(self, total_area: float) -> Grid:
        """Return the grid with its edge cells corrected for the land (m²) that the samples miss."""
        open_sides = group_sum(self.one, self.opening, len(self))
        open_sides = open_sides + group_sum(self.other, self.opening, len(self))
        edge_area = np.where(open_sides < 4, self.area, 0)
        if not edge_area.any():
            return self
        correction = (total_area - self.area.sum()) / edge_area.sum()
        correction = np.clip(correction, -1 / _SAMPLES_PER_SIDE, 1 / _SAMPLES_PER_SIDE)
        return replace(self, area=self.area + correction * edge_area)

    def only(self, is_wanted: Bools) -> Grid:
        """Return a grid of the wanted cells, less any that would be left without a neighbour."""
        is_kept_side = is_wanted[self.one] & is_wanted[self.other]
        is_kept = np.zeros(len(self), bool)
        is_kept[self.one[is_kept_side]] = True
        is_kept[self.other[is_kept_side]] = True
        new_number = np.where(is_kept, np.cumsum(is_kept) - 1, NO_CELL)
        return replace(
            self,
            number=self.picture(new_number, NO_CELL),
            area=self.area[is_kept],
            one=new_number[self.one[is_kept_side]],
            other=new_number[self.other[is_kept_side]],
            opening=self.opening[is_kept_side],
        )

    def __len__(self) -> int:
        return len(self.area)

    @cached_property
    def has_cell(self) -> Bools:
        """A picture of where there are cells. Indexing a picture by it gives each cell's value."""
        return self.number != NO_CELL

    @cached_property
    def first_centre(self) -> complex:
        """The centre of the picture's south-west corner cell, as x + iy (m)."""
        row, column = self.corner
        return self.origin + self.cell * complex(column, row)

    @cached_property
    def xy(self) -> Points:
        """The centre of each cell."""
        row, column = np.nonzero(self.has_cell)
        return self.first_centre + self.cell * (column + 1j * row)

    def picture(self, values: Floats, outside: float = np.nan) -> Floats:
        """Return a value of each cell in rows and columns, with `outside` where there is none."""
        return np.append(values, outside)[self.number]  # NO_CELL picks the appended value.

    def cell_at(self, xy: Points) -> Ints:
        """Return the number of the cell that holds each point, or NO_CELL."""
        local = (xy - self.first_centre) / self.cell
        return self.cell_in(np.round(local.imag), np.round(local.real))

    def cell_in(self, row: Floats, column: Floats) -> Ints:
        """Return the cell in each row and column of the picture, or NO_CELL if it is beyond it."""
        row_count, column_count = self.number.shape
        is_inside = (row >= 0) & (row < row_count) & (column >= 0) & (column < column_count)
        place = np.where(is_inside, row * column_count + column, 0).astype(np.int64)
        return np.where(is_inside, self.number.take(place), NO_CELL)

    def within(self, is_marked: Bools, distance: float) -> Bools:
        """Return whether each cell lies within about `distance` (m) of a marked one."""
        picture = self.picture(is_marked, False)
        return ndimage.maximum_filter(picture, self.window(distance))[self.has_cell]

    def window(self, distance: float) -> int:
        """Return the width in cells of a square that reaches about this far (m) from its middle."""
        return 2 * max(round(distance / self.cell), 1) + 1

    def smoothed(self, values: Floats, weights: Floats, length: float) -> Floats:
        """Return the weighted mean of the values within about `length` (m) of each cell.

        The result is NaN for a cell that has no weight nearby.
        """
        weight_nearby = self.blurred(weights, length)
        has_weight = weight_nearby > _NEGLIGIBLE_WEIGHT * weights.max(initial=0)
        return self.blurred(values * weights, length) / np.where(has_weight, weight_nearby, np.nan)

    def blurred(self, values: Floats, length: float) -> Floats:
        """Spread each cell's value as a bell curve whose standard deviation is `length` (m)."""
        picture = self.picture(values, 0.0)
        return ndimage.gaussian_filter(picture, length / self.cell, mode="constant")[self.has_cell]


def _count(samples: Bools | Ints, axis: int) -> Ints:
    """Add up a few samples along an axis. For so short an axis, numpy's own sum is far slower."""
    return reduce(np.add, np.moveaxis(samples.astype(np.uint8), axis, 0))


def _sample_coordinates(low: float, high: float, origin: float, cell: float) -> tuple[int, Floats]:
    """Return the first cell that covers a range of x or y, and the samples in all such cells."""
    first_cell = round((low - origin) / cell)
    last_cell = round((high - origin) / cell)
    sample = np.arange(_SAMPLES_PER_SIDE * (last_cell - first_cell + 1))
    in_cells = first_cell - 0.5 + (sample + 0.5) / _SAMPLES_PER_SIDE
    return first_cell, origin + cell * in_cells
