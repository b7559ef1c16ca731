"""Samples a raster at points of the plane, by bilinear interpolation.

A DEM can be far larger than the memory, while the drains cover only a little of it. The points
are therefore grouped by square tiles of the raster. For each tile, only the window of cells around
its points is read.

A cell's value belongs to its centre. Between four centres the value is

    (1 − x)(1 − y)·top left + x(1 − y)·top right + (1 − x)y·bottom left + xy·bottom right,

where x and y run from 0 to 1, across and down. In the outer half of the cells along the raster's
edge, the same surface is extended.

A hole is a cell without data. It may be declared by the raster or by the user, hold an impossible
value, or be recognised by `holes.py`. A point within a hole gets NaN. A point beside one gets the
weighted mean of those of its four cells that have data.
"""

from __future__ import annotations

from enum import Enum
from typing import Any

import numpy as np
from qgis.core import QgsRectangle

from ...hydraulics.numerics.arrays import Bools, Floats, Ints, chunks, firsts, offsets
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from ..parameters.shared import K
from ..runtime.messages import InputError, tr
from .bands import RasterBand
from .holes import HoleFinder, value_range
from .plane import Plane

_TILE_SIDE = 512  # cells
_OFF_RASTER = -1  # This is the tile number of a point that is outside the raster.
_EDGE_TOLERANCE = 1e-3  # cells. A point this little outside the raster counts as on its edge.
_WINDOW_MARGIN = 4  # cells. These are read around the points, to recognise holes against.

# The numpy type of each QGIS data type that holds plain numbers.
_NUMPY_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}

_LOWEST_LAND = -500.0  # m
_HIGHEST_LAND = 9000.0  # m
_MAX_CELL_VALUE = 1e9  # A value of this size, with either sign, is a code for no data.
_NO_DATA_TOLERANCE = 1e-7  # This relative error allows for rounding to single precision.

# A smaller step between neighbouring cells is never the edge of a hole. Depths are allowed more,
# because a depth raster may be drawn in a few classes with steps between them.
_MIN_CLIFF_IN_LEVELS = 2.0  # m
_MIN_CLIFF_IN_DEPTHS = 5.0  # m

_MIN_COARSE_UNIT = 0.3  # m. Whole feet and metres are too coarse; whole centimetres are not.
_TEST_STEP = 10  # m. The cell size is measured over this distance.
_FALLBACK_CELL_SIZE = 10.0  # m. This is assumed if the cell size cannot be measured.
_WEIGHT_TOLERANCE = 1e-9
_MAX_LISTED_FILL_VALUES = 5


class RasterQuantity(Enum):
    """What a raster holds. Each value is the range, in SI, outside which a cell is a hole."""

    LEVELS = (_LOWEST_LAND, _HIGHEST_LAND)
    DEPTHS = (-np.inf, np.inf)
    CONDUCTIVITIES = (0.0, K.high * K.unit.size)


class RasterReader:
    """Reads the first band of one raster, in SI units.

    Attributes:
        name: The id of the raster's parameter.
        has_too_high_values: Whether any cell read so far was above the range of its quantity.
    """

    def __init__(
        self,
        inputs: Inputs,
        parameter: Raster,
        plane: Plane,
        quantity: RasterQuantity,
        unit: float,
        scale: float = 1.0,
    ) -> None:
        """Open a raster. No cells are read yet.

        Args:
            inputs: The run's parameters.
            parameter: The parameter that gives the raster.
            plane: The plane that the points to be sampled are in.
            quantity: What the raster holds.
            unit: The size in SI of the raster's unit, unless the raster declares its own.
            scale: A factor that the user gives for the values.

        Raises:
            InputError: If the layer is not a grid of values.
        """
        layer = inputs.raster(parameter)
        self.name = parameter.name
        self._inputs = inputs
        self._plane = plane
        self._quantity = quantity
        self._band = RasterBand(self.name, layer)
        self._crs = layer.crs
        self._no_data_ranges = layer.holes

        provider = self._band.values
        self._cell_counts = np.array([provider.xSize(), provider.ySize()])  # columns, rows
        if not self._cell_counts.all() or int(provider.dataType(1)) not in _NUMPY_TYPES:
            text = tr("This layer is a picture or a web map, not a grid of values. Choose a file.")
            raise InputError(self.name, text)
        if plane.crs.isValid() and not self._crs.isValid():
            inputs.log.warn(
                tr("{name} has no CRS, so it takes that of the drains.", name=self.name)
            )

        # Rows are counted down from the top left corner, so the step in y is negative.
        extent = provider.extent()
        self._origin = np.array([extent.xMinimum(), extent.yMaximum()])
        self._cell_step = np.array([extent.width(), -extent.height()]) / self._cell_counts
        self._factor_to_si = self._choose_unit(unit, scale) * scale

        # These record what has been seen in the windows that were read so far.
        self._hole_finder: HoleFinder | None = None
        self.has_too_high_values = False
        self._has_only_whole_numbers = True
        self._varies = False

    @property
    def has_coarse_values(self) -> bool:
        """Whether all that has been read is in whole metres or feet, and is not just one level."""
        is_coarse_unit = abs(self._factor_to_si) > _MIN_COARSE_UNIT
        return self._has_only_whole_numbers and self._varies and is_coarse_unit

    def cell_size(self, near: Floats) -> float:
        """Return the side of a cell (m, to the centimetre) near a point (x, y) of the plane."""
        test_line = near + np.array([(0, 0), (_TEST_STEP, 0)])
        start, end = self._plane.leave(test_line, self._crs)
        columns, rows = (end - start) / self._cell_step
        cells_crossed = np.hypot(columns, rows)
        if cells_crossed > 0:
            return round(float(_TEST_STEP / cells_crossed), 2)
        return _FALLBACK_CELL_SIZE

    def cell_centre(self, near: Floats) -> Floats:
        """Return the centre (x, y) of the cell that holds a point. Both are in the plane."""
        point = self._plane.leave(near[None], self._crs)
        cell = np.floor((point - self._origin) / self._cell_step)
        centre = self._origin + (cell + 0.5) * self._cell_step
        crs = self._crs if self._crs.isValid() else None
        return np.nan_to_num(self._plane.enter(centre, crs)[0])

    def sample(self, xy: Floats) -> Floats:
        """Interpolate the raster at points of the plane.

        Args:
            xy: The points (m), of shape (n, 2).

        Returns:
            The n values in SI units, with NaN off the raster and in its holes.
        """
        holds_heights = self._quantity != RasterQuantity.CONDUCTIVITIES
        if self._hole_finder is None and holds_heights and len(xy):
            holds_levels = self._quantity == RasterQuantity.LEVELS
            minimum_cliff = _MIN_CLIFF_IN_LEVELS if holds_levels else _MIN_CLIFF_IN_DEPTHS
            # Between large cells, an ordinary slope makes large steps.
            self._hole_finder = HoleFinder(max(minimum_cliff, self.cell_size(xy[0]) / 2))
        values = self._sample_by_tile(xy)
        if self._hole_finder is not None and self._hole_finder.review_level_windows():
            values = self._sample_by_tile(xy)
        return values

    def warn_of_undeclared_holes(self) -> None:
        """Warn of any fill values, or else of any spikes, that have been taken as missing data."""
        finder = self._hole_finder
        if finder is None:
            return
        if finder.fill_values:
            listed = sorted(finder.fill_values)[:_MAX_LISTED_FILL_VALUES]
            text = tr(
                "{name}: Cells that are {values} are taken as no data.",
                name=self.name,
                values=", ".join(self._as_stored(value) for value in listed),
            )
            self._inputs.log.warn(text)
        elif finder.has_spikes:
            text = tr(
                "{name}: Spikes that differ by metres from the cells around them are taken as no "
                "data.",
                name=self.name,
            )
            self._inputs.log.warn(text)

    def _as_stored(self, value: float) -> str:
        """Return an SI value as text, as the user would see it in the raster."""
        if value == 0:
            return "0"  # A negative factor would otherwise give "-0".
        return f"{value / self._factor_to_si:.6g}"

    def _choose_unit(self, run_unit: float, scale: float) -> float:
        """Return the size in SI of the raster's unit, and warn if it is not that of the run."""
        declared_unit = self._band.unit
        if declared_unit is None or declared_unit == run_unit:
            return run_unit
        # A factor that the user gives has already converted the values to the run's height unit.
        if self._quantity == RasterQuantity.CONDUCTIVITIES or abs(scale) != 1:
            return run_unit
        text = tr(
            '{name} says that its unit is "{unit}", so it is read in that unit. Check HEIGHT_UNIT, '
            "which applies to all other heights.",
            name=self.name,
            unit=self._band.unit_name,
        )
        self._inputs.log.warn(text)
        return declared_unit

    def _sample_by_tile(self, xy: Floats) -> Floats:
        """Interpolate at points of the plane, reading one window for each tile that has any."""
        points = self._plane.leave(xy, self._crs)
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
        column = (points[:, 0] - self._origin[0]) / self._cell_step[0]
        row = (points[:, 1] - self._origin[1]) / self._cell_step[1]
        return column, row

    def _tile_numbers(self, points: Floats) -> Ints:
        """Return the number of the tile that holds each point of the raster's CRS."""
        column, row = self._grid_position(points)
        column_count, row_count = self._cell_counts
        is_inside = (column >= -_EDGE_TOLERANCE) & (column <= column_count + _EDGE_TOLERANCE)
        is_inside &= (row >= -_EDGE_TOLERANCE) & (row <= row_count + _EDGE_TOLERANCE)
        tiles_per_row = column_count // _TILE_SIDE + 1
        with np.errstate(invalid="ignore"):
            tile = np.trunc(row / _TILE_SIDE) * tiles_per_row + np.trunc(column / _TILE_SIDE)
        return np.where(is_inside, tile, _OFF_RASTER)

    def _interpolate(self, column: Floats, row: Floats) -> Floats:
        """Interpolate at points of one tile, whose positions count from the first cell's centre."""
        # Find the top left of each point's four cells. Along the edge, the outermost four are used.
        max_left, max_top = np.maximum(self._cell_counts - 2, 0)
        left = np.clip(column.astype(np.int64), 0, max_left)
        top = np.clip(row.astype(np.int64), 0, max_top)
        across = column - left
        down = row - top

        first_cell = np.array([left.min(), top.min()]) - _WINDOW_MARGIN
        last_cell = np.array([left.max(), top.max()]) + 1 + _WINDOW_MARGIN
        first_cell = np.maximum(first_cell, 0)
        last_cell = np.minimum(last_cell, self._cell_counts - 1)
        window = self._read_window(first_cell, last_cell)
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

    def _read_window(self, first_cell: Ints, last_cell: Ints) -> Floats:
        """Return a window of cells in SI units, of shape (rows, columns), with NaN in the holes.

        The window runs from `first_cell` to `last_cell` inclusive. Each is a (column, row).
        """
        stored, no_data = self._read_block(self._band.values, first_cell, last_cell)
        # A window has up to a quarter of a million cells, so it is converted in place.
        with np.errstate(over="ignore", invalid="ignore"):
            values = stored.astype(float)
            is_hole = self._coded_holes(stored, values, no_data)
            if self._band.mask is not None:
                mask, _ = self._read_block(self._band.mask, first_cell, last_cell)
                is_hole |= mask == 0
            values[is_hole] = np.nan
            if self._has_only_whole_numbers:
                self._has_only_whole_numbers = not (values % 1 > 0).any()
            values *= self._factor_to_si

        lower_limit, upper_limit = self._quantity.value
        is_too_high = values > upper_limit
        self.has_too_high_values |= bool(is_too_high.any())
        values[is_too_high | (values < lower_limit)] = np.nan

        if self._hole_finder is not None:
            is_undeclared_hole = self._hole_finder.find_holes(values)
            if is_undeclared_hole is not None:
                values[is_undeclared_hole] = np.nan
        minimum, maximum = value_range(values)
        self._varies |= bool(minimum < maximum)
        return values

    def _coded_holes(self, stored: Floats, values: Floats, no_data: float) -> Bools:
        """Return which cells hold a code for no data. `values` is `stored`, converted to floats."""
        is_hole = ~((values < _MAX_CELL_VALUE) & (values > -_MAX_CELL_VALUE))
        tolerance = _NO_DATA_TOLERANCE * abs(no_data)
        is_hole |= (values >= no_data - tolerance) & (values <= no_data + tolerance)
        if stored.dtype.kind in "iu" and np.isnan(no_data):
            # Integer rasters often use an end of their type's range without declaring it.
            limits = np.iinfo(stored.dtype)
            is_hole |= stored == limits.max
            if limits.min != 0:
                is_hole |= stored == limits.min
        for no_data_range in self._no_data_ranges:
            # An open end of a range is NaN, which these negated comparisons allow for.
            is_hole |= ~(values < no_data_range.min()) & ~(values > no_data_range.max())
        return is_hole

    def _read_block(self, provider: Any, first_cell: Ints, last_cell: Ints) -> tuple[Floats, float]:
        """Return a window of a provider's cells as stored, and its no-data value or NaN."""
        width, height = (last_cell - first_cell + 1).tolist()
        corners = self._origin + np.array([first_cell, last_cell + 1]) * self._cell_step
        block = provider.block(1, QgsRectangle(*corners.ravel().tolist()), width, height)
        if not block.isValid():
            text = tr("The raster cannot be read. Check that its file is complete and undamaged.")
            raise InputError(self.name, text)
        cells = np.frombuffer(block.data().data(), _NUMPY_TYPES[int(block.dataType())])
        no_data = block.noDataValue() if block.hasNoDataValue() else np.nan
        return cells.reshape(height, width), no_data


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
