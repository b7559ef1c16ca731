"""Gives the soil at any point of the land, from whichever of the run's inputs comes first.

The conductivity comes from SOILS, else from K_RASTER, and else from K. The soil depth comes from
SOILS, and else from SOIL_DEPTH. A feature's own field overrides all of these, and is read with that
feature's other values.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...hydraulics.drains import Drains
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..runtime.messages import tr
from .barrier import has_soil_depth, report_barrier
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

        Raises:
            InputError: If the values that K_RASTER adds to SOILS cannot be conductivities.
        """
        if self.map.conductivity is None:
            return self._unmapped_conductivity_at(xy)
        conductivity = self.map.conductivity.at(xy)
        is_bare = np.isnan(conductivity)
        if is_bare.any():
            filling = self._unmapped_conductivity_at(xy[is_bare])
            if self.raster is not None and np.isfinite(filling).any():
                check_conductivity(typical_value(filling))
            conductivity[is_bare] = filling
        return conductivity

    def _unmapped_conductivity_at(self, xy: Floats) -> Floats:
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

    def report_along(self, drains: Drains, stations: Profile, xy: Floats) -> None:
        """Give the messages about the soil along the drains of a network.

        Args:
            drains: The drains, with their own values.
            stations: Points along them.
            xy: The coordinates of those points, of shape (n, 2).
        """
        inputs = self._inputs
        takes_water = drains.perforated & ~drains.faulty
        needs_conductivity = takes_water & np.isnan(drains.conductivity)
        needs_barrier = takes_water & np.isnan(drains.resistance)
        needs_depth = needs_barrier & np.isnan(drains.soil_depth)
        if inputs.given(shared.SOILS):
            length_per_station = stations.length / np.diff(stations.start)
            self.coverage.report(
                xy,
                conductivity_weight=(length_per_station * needs_conductivity)[stations.line],
                depth_weight=(length_per_station * needs_depth)[stations.line],
            )
        if not has_soil_depth(inputs):
            report_barrier(inputs, is_used=bool(needs_barrier.any()))
        elif needs_barrier.any():
            depth = self.depth_at(xy[needs_depth[stations.line]])
            report_barrier(inputs, is_used=bool(np.isnan(depth).any()))
            if not inputs.given(shared.DEM):
                self._report_missing_ground()
        elif takes_water.any():
            inputs.log.inform(tr("Every drain has its Φ, so the depth of the soil is not used."))
            inputs.set_aside(shared.SOIL_DEPTH)
            inputs.set_aside(shared.BARRIER_DEPTH)

    def _report_missing_ground(self) -> None:
        """Say that DEPTH places the drains in the soil, as the run has no DEM."""
        inputs = self._inputs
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
