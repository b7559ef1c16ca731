"""Bilinear samples of a raster. Only the windows under the points are read."""

from __future__ import annotations

from enum import Enum
from typing import Any

import numpy as np
from qgis.core import QgsRectangle

from ...hydraulics.numerics.arrays import Floats, Ints, chunks, firsts, offsets
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from ..parameters.shared import K
from ..runtime.messages import InputError, tr
from .bands import Band
from .holes import HoleFinder
from .plane import Plane

TILE = 512
_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}
_LOWEST, _HIGHEST = -500.0, 9000.0  # m
_MARGIN = 4  # cells that are read around the points, to judge theirs against
# m between neighbours. A depth raster may be drawn in a few classes, with steps between them.
_CLIFF_IN_LEVELS, _CLIFF_IN_DEPTHS = 2.0, 5.0


class Holds(Enum):
    """What a raster's values are, and the range in SI outside which they are holes."""

    LEVELS = (_LOWEST, _HIGHEST)
    DEPTHS = (-np.inf, np.inf)
    CONDUCTIVITIES = (0.0, K.high * K.unit.size)


class RasterReader:
    """A raster's first band in SI. It is in `unit`, unless it declares its own, times `scale`."""

    def __init__(
        self,
        inputs: Inputs,
        parameter: Raster,
        plane: Plane,
        holds: Holds,
        unit: float,
        scale: float = 1.0,
    ) -> None:
        layer = inputs.raster(parameter)
        self.name, self._inputs, self._plane, self._holds = parameter.name, inputs, plane, holds
        self._band, self._crs = Band(self.name, layer), layer.crs
        provider, self._declared_holes = self._band.values, layer.holes
        self._size = np.array([provider.xSize(), provider.ySize()])
        if not self._size.all() or int(provider.dataType(1)) not in _TYPES:
            text = tr("this layer is a picture or a web map, not a grid of values. Choose a file.")
            raise InputError(self.name, text)
        if plane.crs.isValid() and not self._crs.isValid():
            inputs.log.warn(
                tr("{name} has no CRS, so it takes that of the drains.", name=self.name)
            )
        extent = provider.extent()
        self._origin = np.array([extent.xMinimum(), extent.yMaximum()])
        self._cell = np.array([extent.width(), -extent.height()]) / self._size
        self._factor = self._own_unit(unit, scale) * scale
        self._finder: HoleFinder | None = None
        self.is_too_high = False  # some values are above any land
        self._is_whole, self._varies = True, False

    def _own_unit(self, unit: float, scale: float) -> float:
        """A factor that the user gives has already turned the values into the height unit."""
        declared = self._band.unit
        if declared in (None, unit) or self._holds == Holds.CONDUCTIVITIES or abs(scale) != 1:
            return unit
        text = tr(
            '{name} says that its unit is "{unit}", and is read so. Other heights are read in '
            "HEIGHT_UNIT: check it.",
            name=self.name,
            unit=self._band.unit_name,
        )
        self._inputs.log.warn(text)
        return declared or unit

    @property
    def moves_in_whole_steps(self) -> bool:
        """Whether all that was read is in whole metres or feet, and not one level."""
        return self._is_whole and self._varies and abs(self._factor) > 0.3

    def cell_size(self, near: Floats) -> float:
        """The side of a cell in metres, near this point of the plane."""
        corners = self._plane.leave(near + np.array([(0, 0), (10, 0)]), self._crs)
        cells = np.hypot(*((corners[1] - corners[0]) / self._cell))
        return round(float(10 / cells), 2) if cells > 0 else 10.0

    def cell_centre(self, near: Floats) -> Floats:
        """That of the cell at this point of the plane."""
        cell = np.floor((self._plane.leave(near[None], self._crs) - self._origin) / self._cell)
        crs = self._crs if self._crs.isValid() else None
        return np.nan_to_num(self._plane.enter(self._origin + (cell + 0.5) * self._cell, crs)[0])

    def _block(self, provider: Any, low: Ints, high: Ints) -> tuple[Floats, float]:
        """The cells from column and row `low` to `high`, and their no-data value or NaN."""
        width, height = (high - low + 1).tolist()
        corners = self._origin + np.array([low, high + 1]) * self._cell
        block = provider.block(1, QgsRectangle(*corners.ravel().tolist()), width, height)
        if not block.isValid():
            text = tr("the raster cannot be read. Check that its file is whole.")
            raise InputError(self.name, text)
        cells = np.frombuffer(block.data().data(), _TYPES[int(block.dataType())])
        return cells.reshape(
            height, width
        ), block.noDataValue() if block.hasNoDataValue() else np.nan

    def _window(self, low: Ints, high: Ints) -> Floats:
        """The same in SI, with NaN in the holes."""
        raw, nodata = self._block(self._band.values, low, high)
        with np.errstate(over="ignore", invalid="ignore"):
            values = raw.astype(float)
            hole, near = ~((values < 1e9) & (values > -1e9)), 1e-7 * abs(nodata)
            hole |= (values >= nodata - near) & (values <= nodata + near)
            if raw.dtype.kind in "iu" and np.isnan(nodata):  # the ends of a type's range
                limits = np.iinfo(raw.dtype)
                hole |= (raw == limits.max) | (raw == limits.min) & (raw != 0)
            for extent in self._declared_holes:
                hole |= ~(values < extent.min()) & ~(values > extent.max())
            if self._band.mask:
                hole |= self._block(self._band.mask, low, high)[0] == 0
            values[hole] = np.nan
            self._is_whole = self._is_whole and not (values % 1 > 0).any()
            values *= self._factor
        lowest, highest = self._holds.value
        too_high = values > highest
        self.is_too_high |= bool(too_high.any())
        values[too_high | (values < lowest)] = np.nan
        if self._finder and (odd := self._finder.holes(values)) is not None:
            values[odd] = np.nan
        self._varies |= bool(np.fmin.reduce(values, None) < np.fmax.reduce(values, None))
        return values

    def sample(self, xy: Floats) -> Floats:
        """The value at points of the plane; NaN off the raster and in its holes."""
        if self._finder is None and self._holds != Holds.CONDUCTIVITIES and len(xy):
            least = _CLIFF_IN_LEVELS if self._holds == Holds.LEVELS else _CLIFF_IN_DEPTHS
            self._finder = HoleFinder(max(least, self.cell_size(xy[0]) / 2))
        values = self._sample(xy)
        return self._sample(xy) if self._finder and self._finder.learnt_too_late() else values

    def warn_of_undeclared_holes(self) -> None:
        if self._finder and self._finder.fillers:
            values = ", ".join(
                f"{v / self._factor + 0:.6g}" for v in sorted(self._finder.fillers)[:5]
            )
            text = tr(
                "{name}: cells that are {values} are taken as no data.",
                name=self.name,
                values=values,
            )
            self._inputs.log.warn(text)
        elif self._finder and self._finder.has_spikes:
            text = tr(
                "{name}: spikes that stand metres from all around them are taken as no data.",
                name=self.name,
            )
            self._inputs.log.warn(text)

    def _sample(self, xy: Floats) -> Floats:
        places, values = self._plane.leave(xy, self._crs), np.full(len(xy), np.nan)
        tile = np.empty(len(xy), np.int64)
        for span in chunks(len(xy)):
            tile[span] = self._tile_of(places[span])
        # Points come in runs within one tile, and sorting the runs is cheaper.
        begin = np.flatnonzero(firsts(tile))
        count, used = np.diff(begin, append=len(tile)), np.flatnonzero(tile[begin] >= 0)
        used = used[np.argsort(tile[begin[used]], kind="stable")]
        for runs in np.split(used, np.flatnonzero(firsts(tile[begin[used]])))[1:]:
            self._inputs.log.stop_if_cancelled()
            point = np.repeat(begin[runs] - offsets(count[runs])[:-1], count[runs])
            point += np.arange(len(point))
            column, row = self._in_cells(places.take(point, axis=0))
            values[point] = self._interpolate(column - 0.5, row - 0.5)
        return values

    def _in_cells(self, places: Floats) -> list[Floats]:
        """Columns and rows, from the raster's corner."""
        return [(places[:, axis] - self._origin[axis]) / self._cell[axis] for axis in (0, 1)]

    def _tile_of(self, places: Floats) -> Ints:
        """A number for each tile, and −1 off the raster."""
        column, row = self._in_cells(places)
        inside = (column >= -1e-3) & (column <= self._size[0] + 1e-3)
        inside &= (row >= -1e-3) & (row <= self._size[1] + 1e-3)
        with np.errstate(invalid="ignore"):
            tile = np.trunc(row / TILE) * (self._size[0] // TILE + 1) + np.trunc(column / TILE)
        return np.where(inside, tile, -1)

    def _interpolate(self, column: Floats, row: Floats) -> Floats:
        """Between the four nearest cell centres, and on in the same plane to the raster's edge."""
        last = np.maximum(self._size - 2, 0)
        left, top = (np.clip(v.astype(np.int64), 0, most) for v, most in zip((column, row), last))
        low = np.maximum(np.array([left.min(), top.min()]) - _MARGIN, 0)
        high = np.minimum(np.array([left.max(), top.max()]) + 1 + _MARGIN, self._size - 1)
        window = self._window(low, high)
        if 1 in window.shape:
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
