"""Divides the wet land into areas that each have one cause.

A cell first takes the cause that is commonest around it, so that no area is a mere speck. A wet
patch is then cut where that cause changes. Last, the strips between neighbouring drains are joined
into one area if they have the same cause, as they need the same cure.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.geometry import MultiPolygon
from shapely.prepared import prep

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, take
from ..numerics.contours import outlines
from ..numerics.shapes import Shape
from .causes import Cause, Diagnosis, diagnose
from .water_table import WaterTable
from .wet_land import SPECK_AREA

_NEIGHBOURHOOD = 0.5  # spacings
# The spacing that is advised is close enough for this share of a wet area.
_CURED_SHARE = 0.8
_PONDED_DEPTH = 0.01  # m


@dataclass(frozen=True)
class WetArea:
    """Wet land that has one cause.

    Attributes:
        shape: Its polygons.
        middle: A place well inside its largest polygon, as x + iy (m).
        minimum_depth: The depth of the water table where it is shallowest (m).
        cause: Why it is wet.
        second_cause: What else must be cured on most of it, or `Cause.NONE`.
        needed_spacing: The drain spacing that Hooghoudt's equation asks for on most of it (m).
        is_certain: Whether all the cures could be solved, so that the causes can be relied on.
        is_ponded: Whether water stands on some of it, in a closed hollow.
    """

    shape: Shape
    middle: complex
    minimum_depth: float
    cause: Cause
    second_cause: Cause
    needed_spacing: float
    is_certain: bool
    is_ponded: bool

    @property
    def area(self) -> float:
        """Its area (m²)."""
        return float(self.shape.area)


def wet_areas(table: WaterTable) -> list[WetArea]:
    """Return the wet areas of a field, with the largest first. Together they are its wet land."""
    if not table.wet_land.polygons:
        return []
    diagnosis = diagnose(table)
    causes, votes = _votes(table, diagnosis)
    chosen = causes[votes.argmax(axis=0)]
    cell_cause = chosen[table.field.grid.has_cell][diagnosis.cell]

    areas = []
    remaining = table.wet_land.polygons
    # The commonest cause comes last, and takes whatever the others have left.
    rarest_first = sorted(np.unique(cell_cause), key=lambda cause: np.sum(cell_cause == cause))
    for cause in rarest_first:
        table.progress(0)
        own = remaining
        if cause != rarest_first[-1]:
            lead = votes[causes == cause][0] - votes[causes != cause].max(axis=0)
            own, remaining = _divided(remaining, _region(table, lead))
        areas += _grouped(table, Cause(cause), own, take(diagnosis, cell_cause == cause))
    return sorted(areas, key=lambda wet: -wet.area)


def _votes(table: WaterTable, diagnosis: Diagnosis) -> tuple[Ints, Floats]:
    """Return the first causes that occur, and for each a picture of how common it is nearby."""
    grid = table.field.grid
    causes = np.unique(diagnosis.first)
    pictures = []
    for cause in causes:
        has_cause = np.zeros(len(grid))
        has_cause[diagnosis.cell[diagnosis.first == cause]] = 1
        length = _NEIGHBOURHOOD * table.field.spacing / grid.cell
        pictures.append(ndimage.gaussian_filter(grid.picture(has_cause, 0.0), length))
    return causes, np.array(pictures)


def _region(table: WaterTable, lead: Floats) -> Shape:
    """Return the land in which a picture of a field is positive, continued beyond its edge."""
    grid = table.field.grid
    framed = np.pad(np.pad(lead, 1, mode="edge"), 1)
    first_node = grid.first_centre - 2 * grid.cell * (1 + 1j)
    return MultiPolygon(outlines(framed, first_node, grid.cell).polygons)


def _divided(polygons: list[Shape], region: Shape) -> tuple[list[Shape], list[Shape]]:
    """Return the parts of some polygons inside a region and outside it. No speck is cut off."""
    prepared = prep(region)
    inside = []
    outside = []
    for polygon in polygons:
        if not prepared.intersects(polygon):
            outside.append(polygon)
        elif prepared.contains(polygon):
            inside.append(polygon)
        else:
            large_inside = _large_parts(polygon.intersection(region))
            if not large_inside:
                outside.append(polygon)
                continue
            large_outside = _large_parts(polygon.difference(shapes.union(large_inside)))
            outside += large_outside
            rest = polygon.difference(shapes.union(large_outside))
            inside += [part for part in shapes.parts(rest, "Polygon") if part.area > 1e-6]
    return inside, outside


def _large_parts(shape: Shape) -> list[Shape]:
    """Return the polygons of a shape that are no specks."""
    return [part for part in shapes.parts(shape, "Polygon") if part.area >= SPECK_AREA]


def _grouped(
    table: WaterTable, cause: Cause, polygons: list[Shape], diagnosis: Diagnosis
) -> list[WetArea]:
    """Join the polygons of one cause that lie within a spacing of each other into wet areas."""
    if not polygons:
        return []
    grid = table.field.grid
    has_cause = np.zeros(len(grid), bool)
    has_cause[diagnosis.cell] = True
    is_nearby = grid.within(has_cause, _NEIGHBOURHOOD * table.field.spacing)
    groups = ndimage.label(grid.picture(is_nearby, False), np.ones((3, 3)))[0]
    group_of_cell = groups[grid.has_cell][diagnosis.cell]

    inner_points = [polygon.representative_point().coords[0] for polygon in polygons]
    nearest = cKDTree(shapes.as_columns(grid.xy[diagnosis.cell])).query(inner_points)[1]
    members: dict[int, list[Shape]] = {}
    for group, polygon in zip(group_of_cell[nearest].tolist(), polygons):
        members.setdefault(group, []).append(polygon)

    is_ponded = table.level > table.field.aquifer.soil.ground + _PONDED_DEPTH
    return [
        _wet_area(table, cause, own, take(diagnosis, group_of_cell == group), is_ponded)
        for group, own in members.items()
    ]


def _wet_area(
    table: WaterTable, cause: Cause, polygons: list[Shape], cells: Diagnosis, is_ponded: Bools
) -> WetArea:
    """Sum up the diagnosis of the cells that belong to some polygons."""
    largest = max(polygons, key=lambda polygon: polygon.area)
    needed_spacing = float(np.quantile(cells.needed_spacing, 1 - _CURED_SHARE))
    is_close_enough = needed_spacing > np.median(cells.spacing)

    second_cause = Cause.NONE
    others = cells.second[(cells.second != Cause.NONE) & (cells.second != cause)]
    if len(others) > len(cells.cell) / 2:
        second_cause = Cause(int(np.bincount(others).argmax()))

    def refined(own: Cause) -> Cause:
        return Cause.SPACING_LOCAL if own == Cause.SPACING_WIDE and is_close_enough else own

    return WetArea(
        shape=MultiPolygon(polygons),
        middle=complex(*largest.representative_point().coords[0]),
        minimum_depth=float(table.depth[cells.cell].min()),
        cause=refined(cause),
        second_cause=refined(second_cause),
        needed_spacing=needed_spacing,
        is_certain=cells.is_certain,
        is_ponded=bool(is_ponded[cells.cell].any()),
    )
