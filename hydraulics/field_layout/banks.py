"""Finds the roads and banks on a grid of the ground, so that a layout can dig through them.

This does for a grid what `topology/ground.py` does along a line, and uses the same limits. The
usual level of the land is the median within twice the width of the widest bank. A patch that stands
above it is a bank if it is both high and steep.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..numerics.arrays import Floats, group_any
from ..numerics.sampling import with_holes_bridged
from ..topology.ground import MAXIMUM_WIDTH, MINIMUM_HEIGHT, MINIMUM_SIDE_SLOPE

_MEDIAN_STEP = 6.0  # m between the cells that the median is taken from
_SLOPE_STEP = 2.0  # m. Slopes are measured over this distance either way, which evens out noise.
_FOOT_WIDTH = 2.0  # m. A bank reaches this far beyond its high part.


def bank_heights(ground: Floats, cell: float) -> Floats:
    """Return how far each cell of a road or a bank stands above the land (m), and 0 elsewhere.

    Args:
        ground: The ground (m), of shape (rows, columns), with NaN where it is not known.
        cell: The distance between cells (m).
    """
    is_known = np.isfinite(ground)
    if not is_known.any():
        return np.zeros(ground.shape)
    ground = with_holes_bridged(ground, np.inf)
    height = np.where(is_known, ground - _usual_level(ground, cell), 0)
    patch, patch_count = ndimage.label(height > MINIMUM_HEIGHT)
    if not patch_count:
        return np.zeros(ground.shape)

    smoothed = ndimage.uniform_filter(height, 2 * round(_SLOPE_STEP / cell / 2) + 1)
    slope = np.hypot(*np.gradient(smoothed, cell))
    is_steep = group_any(patch.ravel(), slope.ravel() > MINIMUM_SIDE_SLOPE, patch_count + 1)
    is_high_part = is_steep[patch] & (patch > 0)
    is_bank = ndimage.maximum_filter(is_high_part, 2 * round(_FOOT_WIDTH / cell) + 1)
    return np.where(is_bank, np.maximum(height, 0), 0)


def _usual_level(ground: Floats, cell: float) -> Floats:
    """Return the running median of the ground (m). For speed, it is taken on a coarser grid."""
    stride = max(round(_MEDIAN_STEP / cell), 1)
    window = 2 * round(MAXIMUM_WIDTH / (stride * cell)) + 1
    # Mirroring keeps a ditch or a bank at the edge of the grid from filling the window.
    coarse = ndimage.median_filter(ground[::stride, ::stride], window, mode="mirror")
    place = np.indices(ground.shape) / stride
    return ndimage.map_coordinates(coarse, place, order=1, mode="nearest")
