"""Reads rectangular windows of a raster's cells, in SI units and with NaN in the holes.

A hole is a cell without data. It may be declared by the raster or by the user, hold an impossible
value, or be recognised by `holes.py` in heights and by `fillers.py` in conductivities.
"""

from __future__ import annotations

from enum import Enum
from typing import Any

import numpy as np
from qgis.core import QgsRectangle

from ...hydraulics.numerics.arrays import Bools, Floats, Ints
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from ..parameters.shared import K
from ..runtime.messages import InputError, tr
from .bands import RasterBand
from .fillers import FillerFinder
from .holes import HoleFinder, value_range
from .raster_units import conductivity_unit, height_unit

# The numpy type of each QGIS data type that holds plain numbers.
_NUMPY_TYPES = {1: "u1", 2: "u2", 3: "i2", 4: "u4", 5: "i4", 6: "f4", 7: "f8", 14: "i1"}

_LOWEST_LAND = -500.0  # m
_HIGHEST_LAND = 9000.0  # m
_MAX_CELL_VALUE = 1e9  # A value of this size, with either sign, is a code for no data.
_NO_DATA_TOLERANCE = 1e-7  # This relative error allows for rounding to single precision.

_MIN_COARSE_UNIT = 0.3  # m. Whole feet and metres are too coarse; whole centimetres are not.
_MAX_LISTED_FILL_VALUES = 5


class RasterQuantity(Enum):
    """What a raster holds. Each value is the range, in SI, outside which a cell is a hole."""

    LEVELS = (_LOWEST_LAND, _HIGHEST_LAND)
    DEPTHS = (-np.inf, np.inf)
    CONDUCTIVITIES = (0.0, K.high * K.unit.size)


class RasterCells:
    """Reads the first band of one raster, in SI units.

    Attributes:
        name: The id of the raster's parameter.
        crs: The raster's CRS, which may be invalid.
        origin: Its top left corner (x, y), in that CRS.
        cell_step: The step (x, y) from one column and row to the next.
        cell_counts: The numbers of columns and of rows.
        has_too_high_values: Whether any cell read so far was above the range of its quantity.
    """

    def __init__(
        self,
        inputs: Inputs,
        parameter: Raster,
        quantity: RasterQuantity,
        unit: float,
        scale: float = 1.0,
    ) -> None:
        """Open a raster. No cells are read yet.

        Args:
            inputs: The run's parameters.
            parameter: The parameter that gives the raster.
            quantity: What the raster holds.
            unit: The size in SI of the raster's unit, unless the raster declares its own.
            scale: A factor that the user gives for the values.

        Raises:
            InputError: If the layer is not a grid of values.
        """
        layer = inputs.raster(parameter)
        self.name = parameter.name
        self._inputs = inputs
        self._quantity = quantity
        self._band = RasterBand(self.name, layer)
        self.crs = layer.crs
        self._no_data_ranges = layer.holes

        provider = self._band.values
        self.cell_counts = np.array([provider.xSize(), provider.ySize()])  # columns, rows
        if not self.cell_counts.all() or int(provider.dataType(1)) not in _NUMPY_TYPES:
            text = tr("This layer is a picture or a web map, not a grid of values. Choose a file.")
            raise InputError(self.name, text)

        # Rows are counted down from the top left corner, so the step in y is negative.
        extent = provider.extent()
        self.origin = np.array([extent.xMinimum(), extent.yMaximum()])
        self.cell_step = np.array([extent.width(), -extent.height()]) / self.cell_counts
        if quantity == RasterQuantity.CONDUCTIVITIES:
            raster_unit = conductivity_unit(inputs, self.name, self._band, unit)
        elif abs(scale) == 1:
            raster_unit = height_unit(inputs, self.name, self._band, self.crs, unit)
        else:  # The user's factor converts the values to the run's height unit.
            raster_unit = unit
        self._factor_to_si = raster_unit * scale

        # These record what has been seen in the windows that were read so far.
        self._hole_finder: HoleFinder | FillerFinder | None = None
        if quantity == RasterQuantity.CONDUCTIVITIES:
            self._hole_finder = FillerFinder(self._factor_to_si)
        self.has_too_high_values = False
        self._has_only_whole_numbers = True
        self._varies = False

    @property
    def has_coarse_values(self) -> bool:
        """Whether all that has been read is in whole metres or feet, and is not just one level."""
        is_coarse_unit = abs(self._factor_to_si) > _MIN_COARSE_UNIT
        return self._has_only_whole_numbers and self._varies and is_coarse_unit

    def has_found_more_holes(self) -> bool:
        """Return whether cells that passed for data are now known as holes, and must be reread."""
        return self._hole_finder is not None and self._hole_finder.review()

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

    def read_window(self, first_cell: Ints, last_cell: Ints) -> Floats:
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
        corners = self.origin + np.array([first_cell, last_cell + 1]) * self.cell_step
        block = provider.block(1, QgsRectangle(*corners.ravel().tolist()), width, height)
        if not block.isValid():
            text = tr("The raster cannot be read. Check that its file is complete and undamaged.")
            raise InputError(self.name, text)
        cells = np.frombuffer(block.data().data(), _NUMPY_TYPES[int(block.dataType())])
        no_data = block.noDataValue() if block.hasNoDataValue() else np.nan
        return cells.reshape(height, width), no_data
