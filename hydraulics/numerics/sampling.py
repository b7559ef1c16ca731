"""Points along a line, and grids with holes."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from .arrays import Floats, steps


def stations(vertices: Floats, step: float) -> tuple[Floats, Floats]:
    """Points along a line that include its vertices, and their chainage."""
    corner = np.append(0, np.cumsum(np.abs(np.diff(vertices))))
    counts = steps(np.diff(corner), step)
    chainage = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), corner)
    return np.interp(chainage, corner, vertices), chainage


def with_holes_bridged(ground: Floats, cells: float) -> Floats:
    """Each NaN takes the nearest value, if that is within so many cells."""
    hole = np.isnan(ground)
    if hole.all() or not hole.any():
        return ground
    distance, nearest = ndimage.distance_transform_edt(hole, return_indices=True)
    return np.where(distance <= cells, ground[tuple(nearest)], np.nan)
