"""The outline of the land in which the water table is too shallow.

Between two drains only a strip along the crest may be wet, and that strip can be narrower than a
cell. Counting whole cells would make its area jump with the grid. So the depth is interpolated
between the cells by cubic curves, which follow the crest's parabola, and the outline is traced at
the target depth.

Noise in the DEM scatters specks along that outline. Wet specks count as dry, and dry specks as wet.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import MultiPolygon
from shapely.prepared import prep

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats
from ..numerics.contours import outlines
from ..numerics.progress import Progress
from ..numerics.sampling import with_holes_bridged
from ..numerics.shapes import Shape
from .fields import FieldModel
from .grid import Grid

SPECK_AREA = 60.0  # m²

_SPECK_SHARE = 0.01  # In a very small field, a speck is smaller than this share of it.
_SLIVER_SHARE = 0.25  # of a speck's area. A patch that the boundary cuts down to less is dropped.
_NODES_PER_CELL = 4  # along each side
_MARGIN = 3  # cells around the wet ones, which the cubic curves need
_DRY = -1e-3  # m. This is the excess that is given to a place which is not to count as wet.


@dataclass(frozen=True)
class WetLand:
    """The wet land of one field.

    Attributes:
        polygons: Its patches. They do not overlap, and leave out the ditches and their banks.
        is_wet: Whether the centre of each cell is wet.
    """

    polygons: list[Shape]
    is_wet: Bools

    @property
    def area(self) -> float:
        """Its area (m²)."""
        return sum((polygon.area for polygon in self.polygons), 0.0)


def find_wet_land(field: FieldModel, excess: Floats, progress: Progress) -> WetLand:
    """Outline the land where the water table stands above the target depth.

    Args:
        field: The field.
        excess: How far the water table stands above that depth in each cell (m).
        progress: A function that may raise to cancel.
    """
    grid = field.grid
    is_wet = (excess > 0) & field.is_land
    if not is_wet.any():
        return WetLand(polygons=[], is_wet=is_wet)

    picture = _continued(grid.picture(np.where(field.is_land, excess, np.nan)))
    nodes = _refined(_refined(picture.astype(np.float32).T).T)
    nodes[[0, -1], :] = nodes[:, [0, -1]] = _DRY  # Every outline must close.
    progress(0)
    step = grid.cell / _NODES_PER_CELL
    # The cubic curves begin at the second cell of the picture.
    first_centre = (_MARGIN - 1) * _NODES_PER_CELL
    first_node = grid.first_centre - step * first_centre * (1 + 1j)
    speck_area = min(SPECK_AREA, _SPECK_SHARE * grid.area.sum())
    found = outlines(nodes, first_node, step, minimum_area=speck_area)
    progress(0)

    patch = found.patch[first_centre::_NODES_PER_CELL, first_centre::_NODES_PER_CELL]
    row_count, column_count = grid.number.shape
    is_kept = np.array([*(not polygon.is_empty for polygon in found.polygons), False])
    is_wet &= is_kept[patch[:row_count, :column_count][grid.has_cell]]
    if not is_wet.any():
        return WetLand(polygons=[], is_wet=is_wet)
    patches = [polygon for polygon in found.polygons if not polygon.is_empty]
    polygons = _clipped(patches, _land_that_counts(field), _SLIVER_SHARE * speck_area)
    return WetLand(polygons=polygons, is_wet=is_wet)


def _continued(picture: Floats) -> Floats:
    """Return a picture with a margin, in which each NaN has taken the nearest known value."""
    picture = np.pad(picture, _MARGIN, constant_values=np.nan)
    return np.nan_to_num(with_holes_bridged(picture, 2 * _MARGIN), nan=_DRY)


def _refined(picture: Floats) -> Floats:
    """Put more rows between those of a picture, on a cubic curve through each four of them."""
    row_count = len(picture) - 3
    refined = np.zeros((row_count, _NODES_PER_CELL, picture.shape[1]), picture.dtype)
    for node in range(_NODES_PER_CELL):
        x = node / _NODES_PER_CELL
        # These are Lagrange's weights for the rows at −1, 0, 1 and 2.
        weights = (
            -x * (x - 1) * (x - 2) / 6,
            (x + 1) * (x - 1) * (x - 2) / 2,
            -(x + 1) * x * (x - 2) / 2,
            (x + 1) * x * (x - 1) / 6,
        )
        for offset, weight in enumerate(weights):
            if weight:
                refined[:, node] += weight * picture[offset : offset + row_count]
    return refined.reshape(-1, picture.shape[1])


def _land_that_counts(field: FieldModel) -> Shape:
    """Return a field's land without its ditches, and without what the rasters do not cover."""
    land = field.land
    if not field.boundaries.ditch_strips.is_empty:
        land = land.difference(field.boundaries.ditch_strips)
    if not field.has_all_cells:
        land = land.intersection(_outline_of_cells(field.grid))
    return shapes.polygons_of(land)


def _outline_of_cells(grid: Grid) -> Shape:
    """Return the polygons that the cells of a grid cover."""
    inside = np.pad(np.where(grid.has_cell, 1.0, -1.0), 1, constant_values=-1)
    return MultiPolygon(
        outlines(inside, grid.first_centre - grid.cell * (1 + 1j), grid.cell).polygons
    )


def _clipped(patches: list[Shape], land: Shape, minimum_area: float) -> list[Shape]:
    """Return the parts of some patches that lie in the land, and have this area (m²) or more."""
    inside = prep(land)
    polygons = []
    for patch in patches:
        if inside.contains(patch):
            polygons.append(patch)
        else:
            parts = shapes.parts(patch.intersection(land), "Polygon")
            polygons += [part for part in parts if part.area >= minimum_area]
    return polygons
