"""Samples a raster at points of the plane, by bilinear interpolation.

A DEM can be far larger than the memory, while the drains cover only a little of it. The points
are therefore grouped by square tiles of the raster. For each tile, only the window of cells around
its points is read.

A cell's value belongs to its centre. Between four centres the value is

    (1 − x)(1 − y)·top left + x(1 − y)·top right + (1 − x)y·bottom left + xy·bottom right,

where x and y run from 0 to 1, across and down. In the outer half of the cells along the raster's
edge, the same surface is extended.

A point within a hole, which is a cell without data, gets NaN. A point beside one gets the weighted
mean of those of its four cells that have data.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.arrays import Floats, Ints, chunks, firsts, offsets
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from ..runtime.messages import tr
from .holes import HoleFinder
from .plane import Plane
from .raster_cells import RasterCells, RasterQuantity

_TILE_SIDE = 512  # cells
_OFF_RASTER = -1  # This is the tile number of a point that is outside the raster.
_EDGE_TOLERANCE = 1e-3  # cells. A point this little outside the raster counts as on its edge.
_WINDOW_MARGIN = 4  # cells. These are read around the points, to recognise holes against.

# A smaller step between neighbouring cells is never the edge of a hole. Depths are allowed more,
# because a depth raster may be drawn in a few classes with steps between them.
_MIN_CLIFF_IN_LEVELS = 2.0  # m
_MIN_CLIFF_IN_DEPTHS = 5.0  # m

_TEST_STEP = 10  # m. The cell size is measured over this distance.
_FALLBACK_CELL_SIZE = 10.0  # m. This is assumed if the cell size cannot be measured.
_WEIGHT_TOLERANCE = 1e-9


class RasterReader(RasterCells):
    """Samples the first band of one raster at points of the plane, in SI units."""

    def __init__(
        self,
        inputs: Inputs,
        parameter: Raster,
        plane: Plane,
        quantity: RasterQuantity,
        unit: float,
        scale: float = 1.0,
    ) -> None:
        """Open a raster as `RasterCells` does. The points to be sampled are in `plane`."""
        super().__init__(inputs, parameter, quantity, unit, scale)
        self._plane = plane
        if plane.crs.isValid() and not self.crs.isValid():
            inputs.log.warn(
                tr("{name} has no CRS, so it takes that of the drains.", name=self.name)
            )

    def cell_size(self, near: Floats) -> float:
        """Return the side of a cell (m, to the centimetre) near a point (x, y) of the plane."""
        test_line = near + np.array([(0, 0), (_TEST_STEP, 0)])
        start, end = self._plane.leave(test_line, self.crs)
        columns, rows = (end - start) / self.cell_step
        cells_crossed = np.hypot(columns, rows)
        if cells_crossed > 0:
            return round(float(_TEST_STEP / cells_crossed), 2)
        return _FALLBACK_CELL_SIZE

    def cell_centre(self, near: Floats) -> Floats:
        """Return the centre (x, y) of the cell that holds a point. Both are in the plane."""
        point = self._plane.leave(near[None], self.crs)
        cell = np.floor((point - self.origin) / self.cell_step)
        centre = self.origin + (cell + 0.5) * self.cell_step
        crs = self.crs if self.crs.isValid() else None
        return np.nan_to_num(self._plane.enter(centre, crs)[0])

    def sample(self, xy: Floats) -> Floats:
        """Interpolate the raster at points of the plane.

        Args:
            xy: The points (m), of shape (n, 2).

        Returns:
            The n values in SI units, with NaN off the raster and in its holes.
        """
        if self._hole_finder is None and len(xy):
            holds_levels = self._quantity == RasterQuantity.LEVELS
            minimum_cliff = _MIN_CLIFF_IN_LEVELS if holds_levels else _MIN_CLIFF_IN_DEPTHS
            # Between large cells, an ordinary slope makes large steps.
            minimum_cliff = max(minimum_cliff, self.cell_size(xy[0]) / 2)
            self._hole_finder = HoleFinder(minimum_cliff, may_show_water=holds_levels)
        values = self._sample_by_tile(xy)
        if self.has_found_more_holes():
            values = self._sample_by_tile(xy)
        return values

    def _sample_by_tile(self, xy: Floats) -> Floats:
        """Interpolate at points of the plane, reading one window for each tile that has any."""
        points = self._plane.leave(xy, self.crs)
        values = np.full(len(xy), np.nan)
        tile = np.empty(len(xy), np.int64)
        for chunk in chunks(len(xy)):  # Chunks keep the temporary arrays in the CPU's cache.
            tile[chunk] = self._tile_numbers(points[chunk])

        # Points along a drain come in batches that lie in one tile. Sorting these batches by tile
        # is much cheaper than sorting the points.
        batch_start = np.flatnonzero(firsts(tile))
        batch_size = np.diff(batch_start, append=len(tile))
        batch_tile = tile[batch_start]
        on_raster = np.flatnonzero(batch_tile != _OFF_RASTER)
        by_tile = on_raster[np.argsort(batch_tile[on_raster], kind="stable")]
        tile_starts = np.flatnonzero(firsts(batch_tile[by_tile]))

        for batches in np.split(by_tile, tile_starts)[1:]:  # The first piece is always empty.
            self._inputs.log.stop_if_cancelled()
            # List the index of every point in these batches.
            sizes = batch_size[batches]
            index = np.repeat(batch_start[batches] - offsets(sizes)[:-1], sizes)
            index += np.arange(len(index))
            column, row = self._grid_position(points.take(index, axis=0))
            values[index] = self._interpolate(column - 0.5, row - 0.5)
        return values

    def _grid_position(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the column and row, with fractions, of points in the raster's CRS.

        They are counted from the raster's top left corner.
        """
        column = (points[:, 0] - self.origin[0]) / self.cell_step[0]
        row = (points[:, 1] - self.origin[1]) / self.cell_step[1]
        return column, row

    def _tile_numbers(self, points: Floats) -> Ints:
        """Return the number of the tile that holds each point of the raster's CRS."""
        column, row = self._grid_position(points)
        column_count, row_count = self.cell_counts
        is_inside = (column >= -_EDGE_TOLERANCE) & (column <= column_count + _EDGE_TOLERANCE)
        is_inside &= (row >= -_EDGE_TOLERANCE) & (row <= row_count + _EDGE_TOLERANCE)
        tiles_per_row = column_count // _TILE_SIDE + 1
        with np.errstate(invalid="ignore"):
            tile = np.trunc(row / _TILE_SIDE) * tiles_per_row + np.trunc(column / _TILE_SIDE)
        return np.where(is_inside, tile, _OFF_RASTER)

    def _interpolate(self, column: Floats, row: Floats) -> Floats:
        """Interpolate at points of one tile, whose positions count from the first cell's centre."""
        # Find the top left of each point's four cells. Along the edge, the outermost four are used.
        max_left, max_top = np.maximum(self.cell_counts - 2, 0)
        left = np.clip(column.astype(np.int64), 0, max_left)
        top = np.clip(row.astype(np.int64), 0, max_top)
        across = column - left
        down = row - top

        first_cell = np.array([left.min(), top.min()]) - _WINDOW_MARGIN
        last_cell = np.array([left.max(), top.max()]) + 1 + _WINDOW_MARGIN
        first_cell = np.maximum(first_cell, 0)
        last_cell = np.minimum(last_cell, self.cell_counts - 1)
        window = self.read_window(first_cell, last_cell)
        for axis in (0, 1):
            if window.shape[axis] == 1:  # A single row or column is doubled, to give four cells.
                window = np.repeat(window, 2, axis=axis)

        # Indexing the flattened window is faster than indexing by row and column.
        width = window.shape[1]
        cells = window.ravel()
        index = (top - first_cell[1]) * width + (left - first_cell[0])
        corners = [cells[index + step] for step in (0, 1, width, width + 1)]
        top_left, top_right, bottom_left, bottom_right = corners
        upper = top_left + across * (top_right - top_left)
        lower = bottom_left + across * (bottom_right - bottom_left)
        values = upper + down * (lower - upper)

        near_hole = np.flatnonzero(np.isnan(values))
        if len(near_hole):
            corner_values = np.array([corner[near_hole] for corner in corners])
            values[near_hole] = _interpolate_near_holes(
                corner_values, across[near_hole], down[near_hole]
            )
        return values


def _interpolate_near_holes(corners: Floats, across: Floats, down: Floats) -> Floats:
    """Return the weighted mean of the cells that have data, or NaN for a point within a hole.

    Args:
        corners: The top left, top right, bottom left and bottom right cell of each point, with
            shape (4, n). Holes are NaN.
        across: Each point's distance to the right of its top left cell's centre, in cells.
        down: Its distance below that centre, in cells.
    """
    x = np.clip(across, 0, 1)
    y = np.clip(down, 0, 1)
    weight = np.array([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])
    known_weight = weight * np.isfinite(corners)
    # The cell that a point lies in is the one with the maximum weight.
    own_cell_has_data = known_weight.max(axis=0) >= weight.max(axis=0) - _WEIGHT_TOLERANCE
    total_weight = np.maximum(known_weight.sum(axis=0), _WEIGHT_TOLERANCE)
    mean = (known_weight * np.nan_to_num(corners)).sum(axis=0) / total_weight
    return np.where(own_cell_has_data, mean, np.nan)
