"""Reads what the water-table model needs: the land, its soil and ditches, and any drains.

With drains, they decide where the site lies, and the land is that of FIELDS or else a strip along
each drain. Without them, FIELDS decides both.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...hydraulics.drains import Ditches, Drains
from ...hydraulics.field_layout.parcels import distances, ditch_lines
from ...hydraulics.groundwater.conditions import Conditions
from ...hydraulics.groundwater.land import Drainage, land_around
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.regions import spread_points
from ...hydraulics.numerics.shapes import Shape
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.nearby import REACH
from ..parameters import shared, water
from ..parameters.description import ChosenUnits
from ..parameters.inputs import Inputs
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .assumptions import Assumption, find_assumptions
from .features import Features
from .grid_size import check_size, read_cell_size
from .layout import Layout, read_layout
from .levels import LevelChecks
from .plane import Plane
from .polygons import no_polygons, read_land, without_open_water
from .settings import given_limits, minimum_outlet_inverts, read_settings
from .surroundings import Surroundings, read_surroundings
from .terrain import TerrainReader
from .vectors import VectorInput, read_site_vector, read_vector

_STRIP_OVERLAP = 4  # The strips along the drains may overlap, so their area is divided by this.
_SOIL_SAMPLES = 10_000  # About this many points show what SOILS covers of the land.
_MIN_SAMPLES_PER_POLYGON = 16


@dataclass(frozen=True)
class WaterRequest:
    """The inputs of one run of the water-table model.

    Attributes:
        inputs: The run's parameters.
        features: The features of the drains, or of the fields if there are no drains.
        plane: The plane, in ground metres, that all coordinates are in.
        conditions: The land, the soil and the rain.
        layout: The drains as they were read, or None if the run has none.
        drainage: The same drains, joined into networks and given their levels.
    """

    inputs: Inputs
    features: Features
    plane: Plane
    conditions: Conditions
    layout: Layout | None = None
    drainage: Drainage | None = None

    @property
    def log(self) -> RunLog:
        """The log of the run."""
        return self.inputs.log

    @property
    def units(self) -> ChosenUnits:
        """The units of the user's heights and diameters."""
        return self.inputs.units

    @property
    def crs(self) -> Any:
        """The coordinate reference system of the results."""
        return self.features.crs

    def soil_assumptions(self) -> list[Assumption]:
        """Return the default of the conductivity, if the result rests on it."""
        assumptions = find_assumptions(self.inputs, self.features, uses_depth=False)
        return [assumption for assumption in assumptions if assumption.parameter == shared.K]


def read_water_request(inputs: Inputs) -> WaterRequest:
    """Read and check all the inputs of the water-table model.

    Raises:
        InputError: If there are neither drains nor fields, no pipe is perforated, there would be
            too many cells, or an input is faulty.
    """
    if inputs.given(water.INPUT):
        return _with_drains(inputs)
    if inputs.given(water.FIELDS):
        return _without_drains(inputs)
    text = tr("There is no land to map. Choose the drains, or give FIELDS, or both.")
    raise InputError(water.INPUT.name, text)


def _with_drains(inputs: Inputs) -> WaterRequest:
    """Read a run that has drains."""
    layout = read_layout(inputs)
    site = layout.site(water_needed=False, progress=inputs.log.stage(0, 0.2))
    # A water table that was given holds only at the edge, and not along the drains.
    drainage = Drainage.of(replace(site, terrain=replace(site.terrain, water=None)))
    takes_water = drainage.intake.takes
    if not takes_water.any():
        raise InputError(shared.INPUT.name, tr("No pipe is perforated. Check PERFORATED_FIELD."))
    spacing = drainage.intake.spacing[takes_water]
    cell = read_cell_size(inputs, float(np.median(spacing)))

    if inputs.given(water.FIELDS):
        land = _land_of(read_vector(inputs, water.FIELDS, layout.plane))
    else:
        # Drawing the strips takes a while, so a low estimate of their area is checked first.
        strip_area = spacing @ site.drains.lines.length[takes_water]
        check_size([], cell, extra_area=strip_area / _STRIP_OVERLAP)
        land = land_around(drainage)
    conditions = _read_conditions(inputs, land, cell, layout.rasters, layout.surroundings)
    _check_ditches(inputs, conditions, site.drains)
    return WaterRequest(inputs, layout.features, layout.plane, conditions, layout, drainage)


def _without_drains(inputs: Inputs) -> WaterRequest:
    """Read a run that has only fields."""
    features = Features(inputs, water.FIELDS)
    layer = read_site_vector(inputs, water.FIELDS, features)
    if layer is None:
        raise no_polygons(water.FIELDS.name)
    land = _land_of(layer)
    _set_aside_inputs_of_drains(inputs)
    surroundings = read_surroundings(inputs, layer.plane)
    rasters = TerrainReader(inputs, layer.plane)
    spacing = inputs.optional(shared.SPACING) or Conditions.spacing
    cell = read_cell_size(inputs, spacing)
    check_size(shapes.parts(land, "Polygon"), cell)

    terrain = rasters.across(shapes.parts(land, "Polygon"))
    if surroundings.ditches is not None:
        checks = LevelChecks(inputs, layer.plane, surroundings, lays_pipes=False)
        checks.along_ditches(terrain, np.reshape(land.bounds, (2, 2)))
    conditions = _read_conditions(inputs, land, cell, rasters, surroundings)
    settings = read_settings(inputs, surroundings)
    limits = conditions.limits
    outlet_inverts = minimum_outlet_inverts(surroundings, settings, limits)
    lowest_invert = max(limits.outlet_invert, settings.outlet_level + limits.freeboard)
    conditions = replace(
        conditions,
        spacing=spacing,
        drain_depth=inputs.number(shared.DEPTH),
        outlets=tuple(shapes.as_points(surroundings.outlets)),
        outlet_inverts=tuple(outlet_inverts),
        limits=replace(limits, outlet_invert=lowest_invert),
    )
    _check_ditches(inputs, conditions, drains=None)
    return WaterRequest(inputs, features, layer.plane, conditions)


def _set_aside_inputs_of_drains(inputs: Inputs) -> None:
    """Leave the pipes' settings out of the report, and tell of the inputs that need drains."""
    for parameter in (*shared.PIPE_WALL, *shared.CRITERIA, shared.DIAMETER, shared.SNAP):
        inputs.set_aside(parameter)
    if inputs.given(shared.INLETS):
        inputs.log.inform(tr("There are no drains, so INLETS is not used."))
    if inputs.given(shared.DITCH_LEVEL) and not inputs.given(shared.DITCHES):
        inputs.log.warn(tr("DITCH_LEVEL drains no land without the ditches. Choose DITCHES too."))
    for number in (shared.K, shared.SOIL_DEPTH):
        column = inputs.column_of(number)
        if column is not None:
            text = tr(
                "{name} is a field of the drains, and there are none, so it is not used. Give the "
                "soil of the land as SOILS.",
                name=column.name,
            )
            inputs.log.warn(text)
            inputs.imply(column, None)


def _land_of(layer: VectorInput) -> Shape:
    """Return the land of FIELDS, merged into one shape."""
    land = read_land(layer)
    layer.report()
    # Neighbours that were drawn slightly apart still share their groundwater.
    return shapes.without_hair_gaps([own for own in land if not own.is_empty])


def _read_conditions(
    inputs: Inputs, land: Shape, cell: float, rasters: TerrainReader, surroundings: Surroundings
) -> Conditions:
    """Return the conditions of some land, for cells of this size (m)."""
    (land,) = without_open_water([land], surroundings.water)
    check_size(shapes.parts(land, "Polygon"), cell)
    if inputs.given(shared.SOILS):
        _report_soil_coverage(rasters, land)
    has_edge_level = inputs.given(shared.GROUNDWATER) or inputs.given(shared.GROUNDWATER_DEPTH)
    return Conditions(
        land=land,
        cell=cell,
        recharge=inputs.number(water.RECHARGE),
        porosity=inputs.number(water.POROSITY),
        target_depth=inputs.number(water.TARGET_DEPTH),
        ground=rasters.dem.sample,
        conductivity=rasters.soil_at,
        soil_depth=rasters.soil_depth_at,
        barrier_depth=inputs.number(shared.BARRIER_DEPTH),
        ditches=surroundings.ditches,
        edge_level=rasters.water_at if has_edge_level else None,
        ground_cell=rasters.dem.cell_size(np.array(land.bounds[:2])),
        limits=given_limits(inputs, surroundings),
    )


def _report_soil_coverage(rasters: TerrainReader, land: Shape) -> None:
    """Say what SOILS leaves uncovered of the land."""
    points = [np.zeros((0, 2))]
    areas = [np.zeros(0)]
    for polygon in shapes.parts(land, "Polygon"):
        rings = [np.array(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]
        count = max(round(_SOIL_SAMPLES * polygon.area / land.area), _MIN_SAMPLES_PER_POLYGON)
        xy, area = spread_points(rings, count)
        points.append(xy)
        areas.append(np.full(len(xy), area))
    rasters.report_soil_coverage(np.concatenate(points), np.concatenate(areas))


def _check_ditches(inputs: Inputs, conditions: Conditions, drains: Drains | None) -> None:
    """Warn if the ditches play no part, or have no water level."""
    ditches = conditions.ditches
    if ditches is None:
        inputs.set_aside(water.DITCH_WIDTH)
    elif not _has_ditch_in_reach(ditches, conditions.land, drains):
        text = tr(
            "No ditch lies within 10 m of the land or of a drain's end, so DITCHES is not used. "
            "Check its CRS."
        )
        inputs.log.warn(text)
    elif np.isnan(ditches.level).any():
        text = tr(
            "Some lines of DITCHES have no water level, so they are taken as dry down to their "
            "bed in the DEM. Give DITCH_LEVEL."
        )
        inputs.log.warn(text)


def _has_ditch_in_reach(ditches: Ditches, land: Shape, drains: Drains | None) -> bool:
    """Return whether any ditch takes water from the end of a drain, or from the land."""
    if drains is not None:
        distance, _ = nearest_ditch(ditches, drains.lines.end_points())
        if np.isfinite(distance).any():
            return True
    return bool(distances([land], ditch_lines(ditches)).min() <= REACH)
