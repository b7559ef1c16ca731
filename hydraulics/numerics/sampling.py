"""Two helpers for sampling the ground: placing points along a line, and filling holes in a grid."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from .arrays import Floats, Points, steps


def stations(vertices: Points, step: float) -> tuple[Points, Floats]:
    """Place points along a polyline: at every vertex, and evenly between each two.

    Args:
        vertices: The polyline's vertices, as complex numbers x + iy in m.
        step: The approximate maximum distance between two points, in m.

    Returns:
        The points as complex numbers, and the distance of each along the line, in m.
    """
    vertex_chainage = np.append(0, np.cumsum(np.abs(np.diff(vertices))))
    step_counts = steps(np.diff(vertex_chainage), step)
    station_of_vertex = np.append(0, np.cumsum(step_counts))
    every_station = np.arange(step_counts.sum() + 1)
    chainage = np.interp(every_station, station_of_vertex, vertex_chainage)
    return np.interp(chainage, vertex_chainage, vertices), chainage


def with_holes_bridged(ground: Floats, cells: float) -> Floats:
    """Return a grid in which each NaN has taken the nearest known value, if one is near enough.

    Args:
        ground: The values, with the shape (rows, columns). The array is not changed.
        cells: The maximum distance to a known value, in cells. Anything farther stays NaN.
    """
    is_hole = np.isnan(ground)
    if is_hole.all() or not is_hole.any():
        return ground
    distance, nearest = ndimage.distance_transform_edt(is_hole, return_indices=True)
    return np.where(distance <= cells, ground[tuple(nearest)], np.nan)
