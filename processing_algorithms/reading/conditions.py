"""Reads what the water-table model needs besides the drains: the land, the grid and the recharge.

The model solves the water table on a grid of square cells. Its time and memory grow with the
number of cells, so a grid that would be too large is refused before it is built.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.drains import Ditches
from ...hydraulics.field_layout.parcels import distances, ditch_lines
from ...hydraulics.groundwater.conditions import Conditions
from ...hydraulics.groundwater.fields import land_around
from ...hydraulics.network.inflow import Inflow
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.shapes import Shape
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.nearby import REACH
from ...hydraulics.topology.site import Site
from ..parameters import shared, water
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .layout import Layout
from .polygons import read_land, without_open_water
from .vectors import read_vector

# The limits on the number of cells, which are counted in bounding boxes.
_MAX_CELLS_PER_FIELD = 1.5e6
_MAX_CELLS_IN_ALL_FIELDS = 10e6
_MAX_CELLS_PER_RASTER = 2e9  # An output raster also covers the land between the fields.

_CELLS_PER_SPACING = 5  # This gives the cell size if the user does not.
_MAX_CELL_IN_SPACINGS = 0.51  # This is half a spacing, with room for rounding.
_STRIP_OVERLAP = 4  # The strips along the drains may overlap, so their area is divided by this.


def read_conditions(layout: Layout, site: Site, intake: Inflow) -> Conditions:
    """Read the conditions under which the water table is to be found.

    Args:
        layout: The drains and rasters that the run has read.
        site: The same drains, joined into networks and given their levels.
        intake: Which lines take water from the soil, and the spacing of each (m).

    Returns:
        The conditions in SI units. The land is that of FIELDS, or else a strip along each drain.

    Raises:
        InputError: If no pipe is perforated, FIELDS has no polygons, or there are too many cells.
    """
    inputs = layout.inputs
    if not intake.takes.any():
        raise InputError(shared.INPUT.name, tr("No pipe is perforated. Check PERFORATED_FIELD."))
    spacing = intake.spacing[intake.takes]
    cell = _read_cell_size(inputs, float(np.median(spacing)))

    if inputs.given(water.FIELDS):
        land = _read_fields(layout)
    else:
        # Drawing the strips takes a while, so a low estimate of their area is checked first.
        strip_area = spacing @ site.drains.lines.length[intake.takes]
        check_size([], cell, extra_area=strip_area / _STRIP_OVERLAP)
        land = land_around(site, intake)
    (land,) = without_open_water([land], layout.surroundings.water)
    check_size(shapes.parts(land, "Polygon"), cell)

    ditches = site.terrain.ditches
    if ditches is not None and not _has_ditch_in_reach(ditches, land, site):
        text = tr(
            "No ditch lies within 10 m of the land or of a drain's end, so DITCHES is not used. "
            "Check its CRS."
        )
        inputs.log.warn(text)
    elif ditches is not None and np.isnan(ditches.level).any():
        text = tr(
            "Some lines of DITCHES have no water level, so they are taken as dry down to their "
            "bed in the DEM. Give DITCH_LEVEL."
        )
        inputs.log.warn(text)

    has_edge_level = inputs.given(shared.GROUNDWATER) or inputs.given(shared.GROUNDWATER_DEPTH)
    return Conditions(
        land=land,
        cell=cell,
        recharge=inputs.number(water.RECHARGE),
        porosity=inputs.number(water.POROSITY),
        target=inputs.number(water.TARGET_DEPTH),
        ground=layout.rasters.dem.sample,
        conductivity=layout.rasters.soil_at,
        edge=layout.rasters.water_at if has_edge_level else None,
    )


def check_size(fields: list[Shape], cell: float, extra_area: float = 0.0) -> None:
    """Refuse a grid that would have too many cells.

    Args:
        fields: The polygons that are to be solved, with coordinates in metres.
        cell: The side of a cell (m).
        extra_area: Land that counts towards the total but has no polygon yet (m²).

    Raises:
        InputError: If a limit is exceeded. The message gives a cell size that would fit.
    """
    bounds = np.array([field.bounds for field in fields]).reshape(-1, 4)
    lower_left = bounds[:, :2]
    upper_right = bounds[:, 2:]
    field_cells = np.prod(upper_right - lower_left, axis=1) / cell**2
    total_cells = field_cells.sum() + extra_area / cell**2
    raster_cells = 0.0
    if fields:
        raster_cells = np.prod(upper_right.max(axis=0) - lower_left.min(axis=0)) / cell**2

    share_of_limit = max(
        field_cells.max(initial=0) / _MAX_CELLS_PER_FIELD,
        total_cells / _MAX_CELLS_IN_ALL_FIELDS,
        raster_cells / _MAX_CELLS_PER_RASTER,
    )
    if share_of_limit > 1:
        text = tr(
            "There would be too many cells of {cell:g} m. Give at least {minimum:.1f} m, or run "
            "fewer fields.",
            cell=cell,
            minimum=cell * np.sqrt(share_of_limit) + 0.05,  # This rounds up to one decimal.
        )
        raise InputError(water.CELL.name, text)


def _has_ditch_in_reach(ditches: Ditches, land: Shape, site: Site) -> bool:
    """Return whether any ditch takes water from the end of a drain, or from the land."""
    distance, _ = nearest_ditch(ditches, site.drains.lines.end_points())
    if np.isfinite(distance).any():
        return True
    return bool(distances([land], ditch_lines(ditches)).min() <= REACH)


def _read_cell_size(inputs: Inputs, median_spacing: float) -> float:
    """Return the side of a cell (m), and warn if it is too coarse for the drain spacing (m)."""
    cell = inputs.optional(water.CELL) or round(median_spacing / _CELLS_PER_SPACING, 3)
    if cell > _MAX_CELL_IN_SPACINGS * median_spacing:
        text = tr(
            "CELL is over half the spacing, so the water table between the drains comes out too "
            "low. Use smaller cells."
        )
        inputs.log.warn(text)
    return cell


def _read_fields(layout: Layout) -> Shape:
    """Return the land of FIELDS, merged into one shape."""
    layer = read_vector(layout.inputs, water.FIELDS, layout.plane)
    land = read_land(layer)
    layer.report()
    # Neighbours that were drawn slightly apart still share their groundwater.
    return shapes.without_hair_gaps([own for own in land if not own.is_empty])
