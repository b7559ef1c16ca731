"""Samples the ground, the water table and the soil along the drains.

Each comes from a raster, which is sampled at regular stations along every line. The soil may also
come from polygons (`land_soil.py`). The samples are checked with `terrain_checks.py` for mistakes
such as a wrong unit or datum.

The water that reaches the drains can be given in three ways. If there are several, the first of
these is used: a fixed drainage rate, one depth of the water table below the ground, or a raster
of the water table. That raster may hold either elevations or depths.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...hydraulics.drains import Drains, Terrain
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.numerics.profiles import Profile
from ...hydraulics.topology.ground_steps import find_steps
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster, Unit
from ..parameters.water import RECHARGE
from ..runtime.messages import InputError, tr
from . import terrain_checks
from .barrier import report_barrier
from .land_soil import LandSoil
from .plane import Plane
from .raster_cells import RasterQuantity
from .rasters import RasterReader
from .soil_map import check_soil_fields
from .terrain_checks import MEDIAN_SAMPLE_SIZE, thinning, typical_value

# Unless a step is given, the stations are one raster cell apart, within these limits.
_MIN_STEP = 2.0  # m
_MAX_STEP = 10.0  # m

# A hole in a raster is bridged if it is within either limit. A longer one skips the drain.
_MAX_BRIDGED_LENGTH = 30.0  # m
_MAX_BRIDGED_CELLS = 3

_CENTRE_SAMPLE_SIZE = 1000  # The middle of the drains is found from about this many vertices.
_DEPTH_BELOW_GROUND = 1  # This is an option of GROUNDWATER_KIND.


class TerrainReader:
    """Opens the rasters that a run needs. Call it with any drains to sample along them.

    Attributes:
        finds_water: Whether the run calculates the water table itself. Any water table that is
            given is then only the level at the edge of the fields.
    """

    def __init__(self, inputs: Inputs, plane: Plane, step: float | None = None) -> None:
        """Open the rasters.

        Args:
            inputs: The run's parameters.
            plane: The plane that the drains are in.
            step: The distance between stations (m). By default it follows the finest raster.

        Raises:
            InputError: If a raster is unusable, or the run needs water or a DEM and has none.
        """
        self._inputs = inputs
        self._plane = plane
        self._step = step
        self._height_unit = inputs.size_of(Unit.HEIGHT)
        self._water_raster_is_depth = inputs.choice(shared.GROUNDWATER_KIND) == _DEPTH_BELOW_GROUND
        self._water_depth = inputs.optional(shared.GROUNDWATER_DEPTH)
        self._ground = self._open(shared.DEM, RasterQuantity.LEVELS, self._height_unit)
        self._water: RasterReader | None = None
        self._soil: RasterReader | None = None
        self._land_soil = LandSoil(inputs, plane)
        self._samples_soil = False
        self._has_reported_soil = False
        self._land_gives_conductivity = True  # Both are false if every drain has its own value.
        self._land_gives_depth = True
        self._has_warned_of_step = False
        self.finds_water = RECHARGE.name in inputs.declared
        if shared.GROUNDWATER.name in inputs.declared:
            self._open_water_and_soil()

    @property
    def dem(self) -> RasterReader:
        """The reader of the DEM. Asking for it raises an InputError if the run has no DEM."""
        if self._ground is None:
            raise InputError(shared.DEM.name, tr("A DEM is required. Choose a raster layer."))
        return self._ground

    @property
    def has_water_raster(self) -> bool:
        """Whether the run takes its water table from a raster."""
        return self._water is not None

    def water_at(self, xy: Floats) -> Floats:
        """Return the water table's level (m) at points of shape (n, 2), or NaN if none is given."""
        if self._water is None:
            depth = np.nan if self._water_depth is None else self._water_depth
            return self.dem.sample(xy) - depth
        values = self._water.sample(xy)
        if self._water_raster_is_depth:
            return self.dem.sample(xy) - values
        return values

    def soil_at(self, xy: Floats) -> Floats:
        """Return the conductivity (m/s) at points of shape (n, 2), from SOILS, K_RASTER or K.

        The first of these that is given decides. The result is NaN where K_RASTER has no data.
        """
        return self._land_soil.conductivity_at(xy)

    def soil_depth_at(self, xy: Floats) -> Floats:
        """Return the depth from the ground to the impermeable layer (m) at points of shape (n, 2).

        It comes from SOILS, or else from SOIL_DEPTH. It is NaN where neither gives it.
        """
        return self._land_soil.depth_at(xy)

    def report_soil_coverage(self, xy: Floats, weight: Floats) -> None:
        """Say, once in a run, what SOILS leaves uncovered, and which soil inputs play no part.

        If drains have been sampled, and all have their own value of a quantity, the land is taken
        not to need that quantity.

        Args:
            xy: Points that stand for the land, of shape (n, 2).
            weight: The length (m) or the area (m²) that each point stands for.

        Raises:
            InputError: If a point lies in a polygon of SOILS that has a faulty cell.
        """
        weight = np.broadcast_to(weight, len(xy))
        depth_weight = weight * self._land_gives_depth
        self._land_soil.coverage.report(xy, weight * self._land_gives_conductivity, depth_weight)
        if not self._has_reported_soil:
            lacks_depth = np.isnan(self.soil_depth_at(xy[depth_weight > 0]))
            report_barrier(self._inputs, is_used=bool(lacks_depth.any()))
        self._has_reported_soil = True

    def __call__(self, drains: Drains) -> Terrain:
        """Sample the rasters along the drains, and check that the values are plausible.

        Returns:
            The ground level (m), the water table's level (m), the conductivity (m/s) and the soil
            depth (m) along each line. Each is None if the run does not give it.

        Raises:
            InputError: If a raster has no data under the drains, or its values cannot be right.
        """
        readers = [reader for reader in (self._ground, self._water, self._soil) if reader]
        if not readers:
            return Terrain()
        lines = drains.lines
        middle = np.median(lines.xy[thinning(len(lines.xy), _CENTRE_SAMPLE_SIZE)], axis=0)
        cell_sizes = [reader.cell_size(middle) for reader in readers]
        step = self._step or np.clip(min(cell_sizes), _MIN_STEP, _MAX_STEP)
        stations = Profile.regular(lines.length, step)

        xy = lines.points_of(stations)
        ground = self._sample(self._ground, xy)
        water_values = self._sample(self._water, xy)
        if self._samples_soil and self._inputs.given(shared.SOILS_K_FIELD):
            conductivity: Floats | None = self.soil_at(xy)
            self._check_each_raster(stations, ground, None)
        else:
            conductivity = self._sample(self._soil, xy)
            self._check_each_raster(stations, ground, conductivity)
        self._check_datums(drains, stations, ground, water_values)
        water_level = self._water_level(ground, water_values)
        soil_depth = None
        if self._samples_soil:
            if any(map(self._inputs.given, (shared.SOIL_DEPTH, shared.SOILS_DEPTH_FIELD))):
                soil_depth = self.soil_depth_at(xy)
            self._report_soil(drains, stations, xy)

        def as_profile(values: Floats | None) -> Profile | None:
            return None if values is None else stations.with_value(values)

        terrain = Terrain(
            ground=as_profile(ground),
            water=as_profile(water_level),
            conductivity=as_profile(conductivity),
            soil_depth=as_profile(soil_depth),
            gap=max(_MAX_BRIDGED_LENGTH, _MAX_BRIDGED_CELLS * max(cell_sizes)),
        )
        if self._ground is None:
            return terrain
        dem_cell_size = cell_sizes[0]
        return replace(terrain, ground_at=self._ground.sample, cell=dem_cell_size)

    def across(self, polygons: list[Any]) -> Terrain:
        """Sample and check the rasters around and across some shapely polygons, as for drains."""
        boundaries = [np.array(polygon.exterior.coords) for polygon in polygons]
        cross_lines = [
            [polygon.representative_point().coords[0], boundary[0]]
            for polygon, boundary in zip(polygons, boundaries)
        ]
        lines = Drains.of([*boundaries, *cross_lines])
        return self(replace(lines, conductivity=np.full(len(lines), np.nan)))

    def warn_of_steps(self, lines: Lines, ground: Profile, cell: float, land: Floats) -> None:
        """Warn, once in a run, if the ground has a step such as a seam or the edge of a crop.

        Args:
            lines: Lines across the land.
            ground: The ground along them (m).
            cell: The size of the DEM's cells (m).
            land: The lower left and the upper right corner of the land. Steps outside it are
                passed over, as there is often a real one at the edge of a field.
        """
        if self._has_warned_of_step:
            return
        xy, height = find_steps(lines, ground, self.dem.sample, cell)
        is_on_land = ((xy >= land[0] - cell) & (xy <= land[1] + cell)).all(axis=1)
        if not is_on_land.any():
            return
        highest = np.where(is_on_land, height, 0).argmax()
        text = tr(
            "DEM: The ground has a step of {height:.1f} m at {place}. If that is a seam between "
            "tiles, or the edge of a crop, the depths of the pipes are wrong on one side of it. "
            "Use a DEM of the bare ground, from one survey.",
            height=height[highest],
            place=self._plane.places(xy[[highest]])[0],
        )
        self._inputs.log.warn(text)
        self._has_warned_of_step = True

    def _report_soil(self, drains: Drains, stations: Profile, xy: Floats) -> None:
        """Give the messages about the soil, for the first drains that are sampled at `xy`."""
        if self._has_reported_soil:
            return
        if not self.finds_water:
            self._land_soil.report_along(drains, stations, xy)
            self._has_reported_soil = True
            return
        # Here the soil of all the land matters, so `report_soil_coverage` gives the messages.
        takes_water = drains.perforated & ~drains.faulty
        if takes_water.any():
            self._land_gives_conductivity = bool(np.isnan(drains.conductivity[takes_water]).any())
            self._land_gives_depth = bool(np.isnan(drains.soil_depth[takes_water]).any())
        if not self._inputs.given(shared.SOILS_DEPTH_FIELD):
            lacks_depth = self._land_gives_depth and not self._inputs.given(shared.SOIL_DEPTH)
            report_barrier(self._inputs, is_used=lacks_depth)

    def _open(
        self, parameter: Raster, quantity: RasterQuantity, unit: float, scale: float = 1.0
    ) -> RasterReader | None:
        """Return a reader for a raster, or None if the run does not give it."""
        if not self._inputs.given(parameter):
            return None
        return RasterReader(self._inputs, parameter, self._plane, quantity, unit, scale)

    def _open_water_and_soil(self) -> None:
        """Decide which way of giving the water is used, and open the rasters that it needs."""
        inputs = self._inputs
        by_priority = (shared.DRAINAGE_RATE, shared.GROUNDWATER_DEPTH, shared.GROUNDWATER)
        given = [parameter for parameter in by_priority if inputs.given(parameter)]
        if not given and not self.finds_water:
            text = tr(
                "No water is given. Choose a water-table raster, or give GROUNDWATER_DEPTH or "
                "DRAINAGE_RATE."
            )
            raise InputError(shared.GROUNDWATER.name, text)
        for unused in given[1:]:
            text = tr(
                "{used} is given, so {unused} is not used.", used=given[0].name, unused=unused.name
            )
            inputs.log.warn(text)
        if shared.DRAINAGE_RATE in given:
            self._water_depth = None
            if inputs.given(shared.SOILS):
                text = tr(
                    "{used} is given, so {unused} is not used.",
                    used=shared.DRAINAGE_RATE.name,
                    unused=shared.SOILS.name,
                )
                inputs.log.inform(text)
            return

        check_soil_fields(inputs)
        self._samples_soil = True
        self._soil = self._land_soil.raster
        if not given:
            return
        if given[0] == shared.GROUNDWATER:
            self._water = self._open_water_raster()
        is_given_as_depth = self._water is None or self._water_raster_is_depth
        if is_given_as_depth and self._ground is None:
            text = tr("The water table is given as a depth, which needs the ground. Choose a DEM.")
            raise InputError(shared.DEM.name, text)

    def _open_water_raster(self) -> RasterReader | None:
        """Open the water-table raster, with the user's factor on its values."""
        scale = self._inputs.number(shared.GROUNDWATER_SCALE)
        if scale == 0:
            text = tr("A factor of 0 wipes out the raster. Give 1 to use its values as they are.")
            raise InputError(shared.GROUNDWATER_SCALE.name, text)
        quantity = RasterQuantity.DEPTHS if self._water_raster_is_depth else RasterQuantity.LEVELS
        return self._open(shared.GROUNDWATER, quantity, self._height_unit, scale)

    def _sample(self, reader: RasterReader | None, xy: Floats) -> Floats | None:
        """Return a raster's values at the stations, or None if there is no raster to use."""
        if reader is None:
            return None
        values = reader.sample(xy)
        is_missing = np.isnan(values)
        if is_missing.all():
            if reader is self._water and self.finds_water:
                return None  # The raster only has to cover the edge of the fields.
            raise InputError(reader.name, self._why_no_data(reader))
        if is_missing.any():
            reader.warn_of_undeclared_holes()
        return values

    def _why_no_data(self, reader: RasterReader) -> str:
        """Return the message for a raster that has no usable value under any drain."""
        if reader is self._ground and reader.has_too_high_values:
            text = tr("The raster's values are higher than any land.")
            return f"{text} {terrain_checks.centimetre_advice()}"
        if reader is self._soil and reader.has_too_high_values:
            return tr("The raster's values are too large for a conductivity. Check K_UNIT.")
        reader.warn_of_undeclared_holes()
        text = tr(
            "The raster has no data under any drain. Check that it covers them, and that the "
            "CRS of both layers is right."
        )
        if reader is self._water:
            text += " " + tr("Check GROUNDWATER_KIND and GROUNDWATER_SCALE too.")
        return text

    def _check_each_raster(
        self, stations: Profile, ground: Floats | None, conductivity: Floats | None
    ) -> None:
        """Check each raster by itself, for a wrong unit and for values that are too coarse."""
        log = self._inputs.log
        if ground is not None:
            is_coarse = self.dem.has_coarse_values
            terrain_checks.warn_of_steep_ground(log, stations.with_value(ground), is_coarse)
            if is_coarse:
                terrain_checks.warn_of_whole_numbers(log, shared.DEM.name)
        if self._water and self._water.has_coarse_values and not self._water_raster_is_depth:
            terrain_checks.warn_of_whole_numbers(log, self._water.name)
        if conductivity is not None:
            terrain_checks.check_conductivity(typical_value(conductivity))

    def _check_datums(
        self, drains: Drains, stations: Profile, ground: Floats | None, water: Floats | None
    ) -> None:
        """Check the ground, the water-table raster and the inverts against each other.

        `ground` and `water` are the two rasters' values at the stations (m).
        """
        subset = thinning(len(stations.chainage), MEDIAN_SAMPLE_SIZE)
        invert = None
        if drains.invert is not None:
            invert = drains.invert.at(stations.line[subset], stations.chainage[subset])

        if ground is not None and invert is not None:
            invert_depth = typical_value(ground[subset] - invert)
            terrain_checks.check_inverts(self._inputs, typical_value(invert), invert_depth)
            terrain_checks.warn_of_other_datum(self._inputs, drains, invert_depth)
        if water is None:
            return

        water_value = typical_value(water)
        if ground is not None and self._water_raster_is_depth:
            terrain_checks.check_water_depths(water_value, level=typical_value(ground - water))
        elif ground is not None:
            water_depth = typical_value(ground - water)
            terrain_checks.check_water_levels(water_value, water_depth)
            if water_depth <= 0:
                text = tr(
                    "The water table is at or above the ground along most drains. "
                    "Check that the DEM and GROUNDWATER are the right way round."
                )
                self._inputs.log.warn(text)
        elif invert is not None:
            # Without a DEM, the higher of the water table and the inverts stands for the ground.
            invert_depth = max(typical_value(water[subset] - invert), 0)
            water_depth = max(typical_value(invert - water[subset]), 0)
            terrain_checks.check_inverts(self._inputs, typical_value(invert), invert_depth)
            terrain_checks.check_water_levels(water_value, water_depth)

    def _water_level(self, ground: Floats | None, water: Floats | None) -> Floats | None:
        """Return the water table's level at the stations (m), given the two rasters' values."""
        if ground is not None and self._water_depth is not None:
            return ground - self._water_depth
        if ground is not None and water is not None and self._water_raster_is_depth:
            return ground - water
        return water
