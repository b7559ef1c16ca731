"""Reads the size of the water-table model's cells, and checks that they are not too many.

The model's time and memory grow with the number of cells, so a grid that would be too large is
refused before it is built.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.shapes import Shape
from ..parameters import water
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr

# The limits on the number of cells, which are counted in bounding boxes.
_MAX_CELLS_PER_FIELD = 1.5e6
_MAX_CELLS_IN_ALL_FIELDS = 10e6
_MAX_CELLS_PER_RASTER = 2e9  # An output raster also covers the land between the fields.

_CELLS_PER_SPACING = 5  # This gives the cell size if the user does not.
_MAX_CELL_IN_SPACINGS = 0.41  # Larger cells miss the crest, and the wet area is off by over 10%.


def read_cell_size(inputs: Inputs, median_spacing: float) -> float:
    """Return the side of a cell (m), and warn if it is too coarse for the drain spacing (m)."""
    cell = inputs.optional(water.CELL) or round(median_spacing / _CELLS_PER_SPACING, 3)
    if cell > _MAX_CELL_IN_SPACINGS * median_spacing:
        text = tr(
            "CELL is over 0.4 times the spacing, so the cells miss the crest between the drains, "
            "and the wet area is unreliable. Use smaller cells."
        )
        inputs.log.warn(text)
    return cell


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
