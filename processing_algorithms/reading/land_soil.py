"""Gives the soil at any point of the land, from whichever of the run's inputs comes first.

The conductivity comes from SOILS, else from K_RASTER, and else from K. The soil depth comes from
SOILS, and else from SOIL_DEPTH. A feature's own field overrides all of these, and is read with that
feature's other values.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...hydraulics.drains import Drains
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..runtime.messages import tr
from .barrier import has_soil_depth, report_barrier_overridden, warn_of_barrier_in_feet
from .plane import Plane
from .raster_cells import RasterQuantity
from .rasters import RasterReader
from .soil_coverage import SoilCoverage
from .soil_map import SoilMap, read_soil_map
from .terrain_checks import check_conductivity, typical_value


class LandSoil:
    """The soil of one run. Each layer is read when it is first needed."""

    def __init__(self, inputs: Inputs, plane: Plane) -> None:
        """Prepare to look up points of this plane."""
        self._inputs = inputs
        self._plane = plane

    @cached_property
    def map(self) -> SoilMap:
        """The polygons of SOILS."""
        return read_soil_map(self._inputs, self._plane)

    @cached_property
    def raster(self) -> RasterReader | None:
        """The reader of K_RASTER, or None if the run does not give it."""
        inputs = self._inputs
        if not inputs.given(shared.K_RASTER):
            return None
        quantity = RasterQuantity.CONDUCTIVITIES
        unit = inputs.size_of(Unit.CONDUCTIVITY)
        return RasterReader(inputs, shared.K_RASTER, self._plane, quantity, unit, 1.0)

    @cached_property
    def coverage(self) -> SoilCoverage:
        """The check of what SOILS covers."""
        return SoilCoverage(self._inputs, self._plane, self.map)

    def conductivity_at(self, xy: Floats) -> Floats:
        """Return the conductivity (m/s) at points of shape (n, 2).

        It is NaN only where K_RASTER is to give it, and has no data.
        """
        if self.map.conductivity is None:
            return self.unmapped_conductivity_at(xy)
        return self.completed(xy, self.map.conductivity.at(xy))

    def completed(self, xy: Floats, mapped: Floats) -> Floats:
        """Return the conductivities (m/s) that SOILS gives at points, with their NaN filled in.

        Raises:
            InputError: If the values that K_RASTER fills in cannot be conductivities.
        """
        is_bare = np.isnan(mapped)
        if not is_bare.any():
            return mapped
        filling = self.unmapped_conductivity_at(xy[is_bare])
        if self.raster is not None and np.isfinite(filling).any():
            check_conductivity(typical_value(filling))
        conductivity = mapped.copy()
        conductivity[is_bare] = filling
        return conductivity

    def unmapped_conductivity_at(self, xy: Floats) -> Floats:
        """Return the conductivity (m/s) at points of shape (n, 2), from K_RASTER or else from K."""
        if self.raster is None:
            return np.full(len(xy), self._inputs.number(shared.K))
        conductivity = self.raster.sample(xy)
        if np.isnan(conductivity).any():
            self.raster.warn_of_undeclared_holes()
        return conductivity

    def depth_at(self, xy: Floats) -> Floats:
        """Return the soil depth (m) at points of shape (n, 2), or NaN where none is given."""
        number = self._inputs.number(shared.SOIL_DEPTH)
        if self.map.depth is None:
            return np.full(len(xy), number)
        depth = self.map.depth.at(xy)
        return np.where(np.isnan(depth), number, depth)

    def report_barrier(self, is_used: bool) -> None:
        """Warn of a BARRIER_DEPTH that is in doubt, given whether any of the land uses it."""
        if is_used:
            warn_of_barrier_in_feet(self._inputs)
        elif has_soil_depth(self._inputs):
            report_barrier_overridden(self._inputs)

    def report_along(
        self, drains: Drains, stations: Profile, xy: Floats, depth: Floats | None
    ) -> None:
        """Give the messages about the soil along the drains of a network.

        Args:
            drains: The drains, with their own values.
            stations: Points along them.
            xy: The coordinates of those points, of shape (n, 2).
            depth: The result of `depth_at` for those points, or None if the run gives none.
        """
        takes_water = drains.perforated & ~drains.faulty
        needs_conductivity = takes_water & np.isnan(drains.conductivity)
        needs_depth = takes_water & np.isnan(drains.soil_depth)
        if self._inputs.given(shared.SOILS):
            length_per_station = stations.length / np.diff(stations.start)
            self.coverage.report(
                xy,
                conductivity_weight=(length_per_station * needs_conductivity)[stations.line],
                depth_weight=(length_per_station * needs_depth)[stations.line],
            )
        uses_barrier = needs_depth & np.isnan(drains.resistance)
        if depth is not None:
            uses_barrier &= _has_nan(stations, depth)
        self.report_barrier(bool(uses_barrier.any()))

    def report_missing_ground(
        self, drains: Drains, stations: Profile, ground: Floats | None
    ) -> None:
        """Say that DEPTH places the drains in the soil, where the ground (m) is not known."""
        inputs = self._inputs
        if not has_soil_depth(inputs) or drains.invert is None:
            return  # Drains without inverts need the ground anyway.
        if ground is None:
            text = tr(
                "There is no DEM, so the ground is taken to lie DEPTH above the inverts, and the "
                "depth of the soil is measured from there."
            )
            if inputs.given(shared.DEPTH) or inputs.column_of(shared.DEPTH):
                inputs.log.inform(text)
                return
            cure = tr(
                "That depth is assumed to be {value}. Give it, or choose a DEM.",
                value=inputs.shown(shared.DEPTH),
            )
            inputs.log.warn(f"{text} {cure}")


def _has_nan(stations: Profile, values: Floats) -> Bools:
    """Return whether each line has a NaN among the values at its stations."""
    return np.logical_or.reduceat(np.isnan(values), stations.start[:-1])
