"""Describes each closed hollow of a field as a planner needs to know it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics import shapes
from ..numerics.arrays import Bools, group_any
from ..numerics.shapes import Shape
from .hollows import OFF_THE_LAND
from .water_table import WaterTable

_BOTTOM_SHARE = 0.25  # A drain that passes under this lowest share of a hollow's depth reaches it.


@dataclass(frozen=True)
class Hollow:
    """One closed hollow.

    Attributes:
        shape: The field's land under its spill level.
        floor_xy: Its lowest place, as x + iy (m).
        depth: The height from its floor to that level (m).
        catchment_area: The land whose runoff reaches it (m²), as far as the ground was read.
        is_drained: Whether perforated pipe or a surface inlet reaches its bottom.
        pond_depth: The depth of the water that stands on its floor in the steady state (m).
    """

    shape: Shape
    floor_xy: complex
    depth: float
    catchment_area: float
    is_drained: bool
    pond_depth: float


def list_hollows(table: WaterTable) -> list[Hollow]:
    """Return the closed hollows of a field whose water table has been found."""
    hollows = table.field.hollows
    if not len(hollows):
        return []
    depth = hollows.spill_level - hollows.floor
    catchment_area = hollows.catchment_area + hollows.outside_area
    # A pond that spills stands a few millimetres over its sill, which is only a device of `ponds`.
    pond_depth = np.minimum(table.state.levels.pond_level - hollows.floor, depth)
    is_drained = _is_drained(table)
    found = [
        Hollow(
            shape=shapes.polygons_of(shape.intersection(table.field.land)),
            floor_xy=complex(hollows.floor_xy[number]),
            depth=float(depth[number]),
            catchment_area=float(catchment_area[number]),
            is_drained=bool(is_drained[number]),
            pond_depth=float(pond_depth[number]),
        )
        for number, shape in enumerate(hollows.outlines())
    ]
    return [hollow for hollow in found if not hollow.shape.is_empty]


def _is_drained(table: WaterTable) -> Bools:
    """Return whether each hollow has an inlet, or a drain in its bottom or beside its floor."""
    field = table.field
    hollows = field.hollows
    points = field.aquifer.pipework.points
    has_pipe = points.ties.to_cells(points.length) > 0

    cell = np.flatnonzero(hollows.of_cell != OFF_THE_LAND)
    hollow = hollows.of_cell[cell]
    bottom_level = hollows.floor + _BOTTOM_SHARE * (hollows.spill_level - hollows.floor)
    is_in_bottom = field.aquifer.soil.ground[cell] <= bottom_level[hollow]
    is_beside_floor = np.abs(field.grid.xy[cell] - hollows.floor_xy[hollow]) <= field.spacing / 2
    is_drained = group_any(hollow, has_pipe[cell] & (is_in_bottom | is_beside_floor), len(hollows))
    is_drained[field.aquifer.ponds.inlet_pond] = True
    return is_drained
