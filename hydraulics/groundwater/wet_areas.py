"""The patches that stay wet, and what is to blame for each."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.geometry import box

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_min, group_sum
from ..numerics.shapes import Shape
from .grid import Grid
from .water_table import WaterTable

NARROWEST = 5.0  # m: soil that needs drains closer than this cannot be cured by spacing
_FAR = 0.6  # spacings from a drain
_LEAST_HEAD = 0.05  # m between the target depth and the water in the pipes


class Cause(Enum):
    PIPE_FULL = auto()
    PIPE_SHALLOW = auto()
    OUTLET_HIGH = auto()
    SOIL_TIGHT = auto()
    SPACING_GAP = auto()
    SPACING_WIDE = auto()
    SPACING_INFLOW = auto()  # from a margin, or from upslope

    @property
    def blame(self) -> str:
        return self.name.split("_")[0].lower()


@dataclass(frozen=True)
class WetArea:
    """`depth` is the least. `spacing` is what Hooghoudt's equation asks for there, or NaN."""

    shape: Shape
    area: float
    depth: float
    cause: Cause
    spacing: float
    middle: complex


def _outline(grid: Grid, inside: Bools, window: tuple[slice, slice], land: Shape) -> Shape:
    """The cells of a window as one polygon, from their runs in each row."""
    row, column = np.nonzero(np.diff(inside.astype(np.int8), axis=1, prepend=0, append=0))
    corner = grid.first_centre - grid.cell * (0.5 + 0.5j)
    x = corner.real + grid.cell * (column + window[1].start)
    south, north = (corner.imag + grid.cell * (row[::2] + window[0].start + up) for up in (0, 1))
    cells = shapes.union([box(*sides) for sides in zip(x[::2], south, x[1::2], north)])
    return shapes.polygons_of(cells.simplify(0).intersection(land))


def wet_areas(table: WaterTable) -> list[WetArea]:
    """The largest first."""
    grid, target = table.field.grid, table.conditions.target
    labels, count = ndimage.label(grid.picture(table.is_wet, False))
    if not count:
        return []
    cell = np.flatnonzero(table.is_wet)
    patch = labels[grid.number >= 0][cell] - 1
    area = group_sum(patch, grid.area[cell], count)

    def mean(values: Floats) -> Floats:
        return group_sum(patch, grid.area[cell] * values, count) / area

    by_pipes, by_outlets = (
        mean(table.depth_in(state)[cell] >= target) > 0.5
        for state in (table.with_ample_pipes, table.with_low_outlets)
    )
    columns = zip(by_pipes, by_outlets, *(mean(values) for values in _surroundings(table, cell)))
    middle = mean(grid.xy[cell].real) + 1j * mean(grid.xy[cell].imag)
    middle = grid.xy[cell[best_in_group(patch, np.abs(grid.xy[cell] - middle[patch]))]]
    depth, found = group_min(patch, table.depth[cell], count), []
    for number, (window, facts) in enumerate(zip(ndimage.find_objects(labels), columns)):
        shape = _outline(grid, labels[window] == number + 1, window, table.field.land)
        cause, spacing = _cause(table, *facts)
        found.append(WetArea(shape, area[number], depth[number], cause, spacing, middle[number]))
    return sorted(found, key=lambda wet: -wet.area)


def _surroundings(table: WaterTable, cell: Ints) -> tuple[Floats, ...]:
    """For these cells, the facts that `_cause` takes, of the nearest drain and of the soil."""
    soil, pipework = table.field.aquifer.soil, table.field.aquifer.pipework
    points, conductivity = pipework.points, soil.conductivity[cell]
    relative, nothing = conductivity / np.median(soil.conductivity), np.zeros(len(cell))
    if not len(points.xy):
        return nothing + np.inf, nothing, nothing, nothing, conductivity, relative
    distance, near = cKDTree(shapes.as_columns(points.xy)).query(
        shapes.as_columns(soil.grid.xy[cell])
    )
    level = (pipework.places.between @ table.with_low_outlets.level)[near]
    head = soil.ground[cell] - table.conditions.target - level
    equivalent = np.maximum(level - points.base[near] - points.radial[near], 0)
    return (
        distance / points.spacing[near],
        points.spacing[near],
        head,
        equivalent,
        conductivity,
        relative,
    )


def _cause(
    table: WaterTable,
    by_pipes: bool,
    by_outlets: bool,
    distance: float,
    laid: float,
    head: float,
    equivalent: float,
    conductivity: float,
    relative: float,
) -> tuple[Cause, float]:
    """`distance` is in spacings, and `relative` is the conductivity against the usual one."""
    if by_pipes or by_outlets:
        return Cause.PIPE_FULL if by_pipes else Cause.OUTLET_HIGH, np.nan
    if distance > _FAR:
        return Cause.SPACING_GAP, np.nan
    if head < _LEAST_HEAD:
        return Cause.PIPE_SHALLOW, np.nan
    spacing = np.sqrt(conductivity * (8 * equivalent + 4 * head) * head / table.conditions.recharge)
    if spacing > 0.95 * laid:
        return Cause.SPACING_INFLOW, np.nan
    is_tight = spacing < NARROWEST or relative < 0.5
    return Cause.SOIL_TIGHT if is_tight else Cause.SPACING_WIDE, spacing
