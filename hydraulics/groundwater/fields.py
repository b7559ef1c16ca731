"""Builds the model of one field: its cells, soil, drains, ditches and hollows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats
from ..numerics.progress import Progress, no_progress
from ..numerics.sampling import with_holes_bridged
from ..numerics.shapes import Shape
from .conditions import Conditions
from .equations import Aquifer
from .field_drains import FieldDrains
from .fixed_levels import Boundaries, find_boundaries
from .grid import Grid
from .hollows import Hollows, find_hollows
from .land import Drainage, FieldLand
from .pipework import Pipework
from .ponds import Ponds
from .soil import Soil, smooth_ground

_BRIDGED_DISTANCE = 30.0  # m. A hole in a raster is filled this far from its edge.
_LOWEST_CONDUCTIVITY = 1e-12  # m/s. This stands for an impermeable soil.
_QUARTER_POINTS = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]) / 4  # cells from a cell's centre


@dataclass(frozen=True)
class FieldModel:
    """One field, ready to be solved.

    Attributes:
        land: Its polygons.
        aquifer: Everything that its cells gain or lose water by.
        drains: Its drains, or None if it has none.
        boundaries: Its ditches and its edge.
        hollows: Its closed hollows.
        drain_depth: The usual depth of its drains (m), or that which new ones would have.
        spacing: Likewise, the usual distance between them (m).
        has_all_cells: Whether the rasters cover all of its land.
    """

    land: Shape
    aquifer: Aquifer
    drains: FieldDrains | None
    boundaries: Boundaries
    hollows: Hollows
    drain_depth: float
    spacing: float
    has_all_cells: bool

    @property
    def grid(self) -> Grid:
        """The field's cells."""
        return self.aquifer.soil.grid

    @cached_property
    def is_land(self) -> Bools:
        """Whether each cell lies outside the ditches and their banks, and so should be dry."""
        return ~self.boundaries.is_in_ditch

    def without_drains(self) -> FieldModel:
        """Return the same field as it was before it was drained. The barrier stays where it is."""
        aquifer = replace(
            self.aquifer,
            pipework=Pipework.none(self.grid),
            ponds=self.aquifer.ponds.without_inlets(),
        )
        return replace(self, aquifer=aquifer, drains=None)

    def with_conductivity_times(self, factor: float) -> FieldModel:
        """Return the same field, with the conductivity of all its soil multiplied by `factor`."""
        aquifer = self.aquifer
        soil = aquifer.soil
        points = aquifer.pipework.points
        points = replace(points, conductivity=factor * points.conductivity)
        ties = aquifer.fixed_levels
        aquifer = replace(
            aquifer,
            soil=replace(soil, conductivity=factor * soil.conductivity),
            pipework=replace(aquifer.pipework, points=points),
            fixed_levels=replace(ties, conductance=factor * ties.conductance),
            ponds=replace(aquifer.ponds, bed_intake=factor * aquifer.ponds.bed_intake),
        )
        return replace(self, aquifer=aquifer)


def build_field(
    field: FieldLand,
    drainage: Drainage | None,
    conditions: Conditions,
    progress: Progress = no_progress,
) -> FieldModel | None:
    """Return the model of a field, or None if the rasters cover none of it.

    Args:
        field: The field's land, and the networks that drain it.
        drainage: All the drains of the run, or None if there are none.
        conditions: The land, the soil and the rain.
        progress: A function that may raise to cancel.
    """
    lattice_origin = complex(*conditions.land.bounds[:2])
    whole_grid = Grid.over(field.land, lattice_origin, conditions.cell)
    if not len(whole_grid):
        return None
    progress(0)
    drains = FieldDrains.of(drainage, field.networks, conditions.cell)
    drain_depth = drains.mean_depth if drains else conditions.drain_depth
    soil = _soil_of(whole_grid, drains, drain_depth, conditions)
    if soil is None:
        return None

    progress(0)
    boundaries = find_boundaries(soil, field.land, conditions)
    progress(0)
    hollows = find_hollows(soil.grid, soil.ground, conditions.ground, boundaries.ditch_strips)
    progress(0)
    # Under a ditch, the water that converges on it is under more pressure than the ditch's level.
    # So there the water table may rise above the bed, as far as the field beside it.
    in_ditch = np.fmax(soil.field_level, boundaries.ditch_level)
    highest_level = np.where(boundaries.is_in_ditch, np.maximum(soil.ground, in_ditch), soil.ground)
    inlets = drains.surface_inlets() if drains else None
    aquifer = Aquifer(
        soil=soil,
        ceiling=highest_level - soil.base,
        pipework=drains.pipework_in(soil) if drains else Pipework.none(soil.grid),
        fixed_levels=boundaries.ties,
        ponds=Ponds.of(hollows, soil, conditions.recharge, inlets),
    )
    return FieldModel(
        land=field.land,
        aquifer=aquifer,
        drains=drains,
        boundaries=boundaries,
        hollows=hollows,
        drain_depth=drain_depth,
        spacing=drains.median_spacing if drains else conditions.spacing,
        has_all_cells=len(soil.grid) == len(whole_grid),
    )


def _soil_of(
    grid: Grid, drains: FieldDrains | None, drain_depth: float, conditions: Conditions
) -> Soil | None:
    """Return the soil of the cells that the rasters cover, or None if they cover none."""
    conductivity = np.full(len(grid), np.nan)
    depth = np.full(len(grid), np.nan)
    if drains is not None:
        lines = drains.drainage.site.drains
        conductivity = drains.value_of_nearest(lines.conductivity, grid)
        depth = drains.value_of_nearest(lines.soil_depth, grid)

    centres = shapes.as_columns(grid.xy)
    if np.isnan(conductivity).any():
        mapped = _bridged(grid, conditions.conductivity(centres))
        conductivity = np.where(np.isnan(conductivity), mapped, conductivity)
    if np.isnan(depth).any() and conditions.soil_depth is not None:
        depth = np.where(np.isnan(depth), conditions.soil_depth(centres), depth)
    depth = np.where(np.isnan(depth), drain_depth + conditions.barrier_depth, depth)
    ground = _ground_of(grid, conditions)

    is_known = np.isfinite(ground) & np.isfinite(conductivity)
    known_grid = grid if is_known.all() else grid.only(is_known)
    if not len(known_grid):
        return None
    kept = grid.number[known_grid.has_cell]
    return Soil(
        grid=known_grid,
        ground=ground[kept],
        field_level=smooth_ground(known_grid, ground[kept]),
        depth=depth[kept],
        conductivity=np.maximum(conductivity[kept], _LOWEST_CONDUCTIVITY),
    )


def _ground_of(grid: Grid, conditions: Conditions) -> Floats:
    """Return the ground in each cell (m). On a fine DEM, a mean of four places evens out noise."""
    ground_at = conditions.ground
    if conditions.ground_cell >= grid.cell:
        return _bridged(grid, ground_at(shapes.as_columns(grid.xy)))
    places = grid.xy[:, None] + grid.cell * _QUARTER_POINTS
    ground = ground_at(shapes.as_columns(places)).reshape(places.shape).mean(axis=1)
    is_partly_known = np.isnan(ground)
    if is_partly_known.any():
        ground[is_partly_known] = ground_at(shapes.as_columns(grid.xy[is_partly_known]))
    return _bridged(grid, ground)


def _bridged(grid: Grid, values: Floats) -> Floats:
    """Return a value of each cell, where a NaN takes the nearest value if that is near enough."""
    if not np.isnan(values).any():
        return values
    return with_holes_bridged(grid.picture(values), _BRIDGED_DISTANCE / grid.cell)[grid.has_cell]
