"""Bilinear samples of a raster. Only the windows under the points are read."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsRectangle

from ...hydraulics.arrays import Bools, Floats, Ints, firsts, spread
from ..messages import InputError, tr
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from .plane import Plane

TILE = 512
_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}
# What fills the holes of rasters that declare no no-data value.
_FILLERS = (-99999, -32768, -32767, -9999, 9999, 32767, 65535)
_LOWEST, _HIGHEST = -500.0, 9000.0  # m
_SEA_LEVEL = 3.0  # m: land this near to zero makes zeros believable


class RasterReader:
    """A raster's first band, times `factor`. For an `elevation`, more values count as holes."""

    def __init__(
        self, inputs: Inputs, parameter: Raster, plane: Plane, factor: float, elevation: bool
    ) -> None:
        layer = inputs.raster(parameter)
        self.name, self._inputs, self._plane = parameter.name, inputs, plane
        self._factor, self._elevation = factor, elevation
        self._provider, self._crs = layer.dataProvider().clone(), layer.crs()
        self._holes = layer.dataProvider().userNoDataValues(1)
        self._extent = self._provider.extent()
        self._nearest_zero, self._has_zero, self._zero_is_hole = np.inf, False, False
        self._size = np.array([self._provider.xSize(), self._provider.ySize()])
        if not self._size.all() or int(self._provider.dataType(1)) not in _TYPES:
            text = tr("this layer is a picture or a web map, not a grid of values. Choose a file.")
            raise InputError(self.name, text)
        if plane.crs.isValid() and not self._crs.isValid():
            inputs.warn(tr("{name} has no CRS, so it takes that of the drains.", name=self.name))
        self._origin = np.array([self._extent.xMinimum(), self._extent.yMaximum()])
        self._cell = np.array([self._extent.width(), -self._extent.height()]) / self._size

    def cell_size(self, near: Floats) -> float:
        """The side of a cell in metres, near this point of the plane."""
        corners = self._plane.leave(near + np.array([(0, 0), (10, 0)]), self._crs)
        cells = np.hypot(*((corners[1] - corners[0]) / self._cell))
        return round(float(10 / cells), 2) if cells > 0 else 10.0

    def _window(self, low: Ints, high: Ints) -> Floats:
        """The cells from column and row `low` to `high`, with NaN in the holes."""
        width, height = (high - low + 1).tolist()
        corners = self._origin + np.array([low, high + 1]) * self._cell
        block = self._provider.block(1, QgsRectangle(*corners.ravel().tolist()), width, height)
        if not block.isValid():
            raise InputError(
                self.name, tr("the raster cannot be read. Check that its file is whole.")
            )
        raw = np.frombuffer(block.data().data(), _TYPES[int(block.dataType())])
        raw = raw.reshape(height, width)
        with np.errstate(over="ignore", invalid="ignore"):
            values = raw.astype(float)
            undeclared = 255 if raw.dtype == np.uint8 else np.nan
            nodata = block.noDataValue() if block.hasNoDataValue() else undeclared
            # Most windows have no hole, which their extremes and the fillers between them show.
            least, most = float(raw.min()), float(raw.max())
            between = [v for v in (*_FILLERS, -999, 0, nodata) if least <= v <= most]
            if self._holes or between or self._is_hole(np.array([least, most]), nodata).any():
                values[self._is_hole(values, nodata)] = np.nan
                if self._elevation:
                    self._has_zero |= bool((values == 0).any())
        values *= self._factor
        if self._elevation:
            heights = np.abs(values)
            self._nearest_zero = min(
                self._nearest_zero, heights.min(initial=np.inf, where=heights > 0)
            )
        return values

    def _is_hole(self, values: Floats, nodata: float) -> Bools:
        hole = np.isin(values, _FILLERS) | ~(np.abs(values) < 1e9)
        hole |= np.isclose(values, nodata, rtol=1e-7, atol=0)
        for extent in self._holes:
            hole |= ~(values < extent.min()) & ~(values > extent.max())
        if self._elevation:
            heights = values * self._factor
            hole |= (values == -999) | (heights < _LOWEST) | (heights > _HIGHEST)
        return hole | (values == 0) if self._zero_is_hole else hole

    def sample(self, xy: Floats) -> Floats:
        """The value at points of the plane; NaN off the raster and in its holes."""
        values = self._sample(xy)
        # Zeros with nothing near zero around them are holes, not land at sea level.
        if self._has_zero and not self._zero_is_hole and _SEA_LEVEL < self._nearest_zero < np.inf:
            self._zero_is_hole = True
            self._inputs.warn(tr("{name}: cells that are 0 are taken as no data.", name=self.name))
            return self._sample(xy)
        return values

    def _sample(self, xy: Floats) -> Floats:
        x, y = self._plane.leave(xy, self._crs).T
        column, row = (x - self._origin[0]) / self._cell[0], (y - self._origin[1]) / self._cell[1]
        inside = (column >= -1e-3) & (column <= self._size[0] + 1e-3)
        inside &= (row >= -1e-3) & (row <= self._size[1] + 1e-3)
        with np.errstate(invalid="ignore"):
            tile = (row / TILE).astype(np.int64) * (self._size[0] // TILE + 1)
            tile += (column / TILE).astype(np.int64)
        # Points come in runs within one tile, and sorting the runs is cheaper.
        begin = np.flatnonzero(firsts(tile, inside))
        count, used = np.diff(begin, append=len(tile)), np.flatnonzero(inside[begin])
        used = used[np.argsort(tile[begin[used]], kind="stable")]
        values = np.full(len(xy), np.nan)
        for runs in np.split(used, np.flatnonzero(firsts(tile[begin[used]])))[1:]:
            self._inputs.stop_if_cancelled()
            run, index = spread(count[runs])
            point = begin[runs][run] + index
            values[point] = self._interpolate(column[point] - 0.5, row[point] - 0.5)
        return values

    def _interpolate(self, column: Floats, row: Floats) -> Floats:
        """Between the four nearest cell centres, and on in the same plane to the raster's edge."""
        last = np.maximum(self._size - 2, 0)
        left, top = (np.clip(v.astype(np.int64), 0, most) for v, most in zip((column, row), last))
        low = np.array([left.min(), top.min()])
        window = self._window(low, np.minimum([left.max() + 1, top.max() + 1], self._size - 1))
        window = np.pad(window, [(0, int(side == 1)) for side in window.shape], "edge")
        width, cells = window.shape[1], window.ravel()
        at = (top - low[1]) * width + (left - low[0])
        across, down = column - left, row - top
        corners = [cells[at + step] for step in (0, 1, width, width + 1)]
        upper = corners[0] + across * (corners[1] - corners[0])
        values = upper + down * (corners[2] + across * (corners[3] - corners[2]) - upper)
        if (near_hole := np.flatnonzero(np.isnan(values))).size:
            known = np.array([corner[near_hole] for corner in corners])
            x, y = (np.clip(share[near_hole], 0, 1) for share in (across, down))
            weight = np.array([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])
            own = (weight * np.isfinite(known)).max(axis=0) >= weight.max(axis=0) - 1e-9
            weight *= np.isfinite(known)
            mean = (weight * np.nan_to_num(known)).sum(axis=0) / np.maximum(
                weight.sum(axis=0), 1e-9
            )
            values[near_hole] = np.where(own, mean, np.nan)
        return values
