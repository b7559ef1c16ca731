"""The polygons in which a surface on a grid is positive, by the method of marching squares.

The outline crosses each side between a positive *node* and another node where a straight line
between their values passes zero. In each square of four nodes, it runs from a side on which it
leaves the positive nodes to the side on which it came to them, so that they stay on its left:

    − ───── −
    │       │
    ▲╲      │       The sides are taken anticlockwise: south, east, north, west.
    │ ╲     │
    + ─●─── −

Neither numpy, scipy nor shapely does this, and the core cannot use GDAL or matplotlib.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage
from shapely.geometry import Polygon

from . import shapes
from .arrays import Bools, Floats, Ints, Points
from .shapes import Shape

_END_MARGIN = 1e-3  # of a side. The outline keeps this far from a node, so that rings never touch.
_STRAIGHT = 1e-9  # A vertex at which the outline turns by less than this (radians) is dropped.


class Outlines(NamedTuple):
    """The patches in which a surface is positive.

    Attributes:
        polygons: One polygon for each patch, with its holes.
        patch: For each node, the index of its polygon, or −1 if it is not positive.
    """

    polygons: list[Shape]
    patch: Ints


def outlines(
    values: Floats, first_node: complex, step: float, minimum_area: float = 0.0
) -> Outlines:
    """Trace the patches in which a surface is positive.

    Args:
        values: The surface, in rows from the south. No value along the edge may be positive.
        first_node: The place of the south-west node, as x + iy (m).
        step: The distance between nodes (m).
        minimum_area: A smaller hole (m²) is filled, and a smaller patch gets an empty polygon.
    """
    is_positive = values > 0
    patch, patch_count = ndimage.label(is_positive)
    patch -= 1
    inner_node, outer_node, following = _crossings(is_positive)
    inner_value = values.take(inner_node).astype(float)
    share = inner_value / (inner_value - values.take(outer_node))
    share = np.clip(share, _END_MARGIN, 1 - _END_MARGIN)

    def place_of(node: Ints) -> Points:
        row, column = np.divmod(node, values.shape[1])
        return column + 1j * row

    xy = (1 - share) * place_of(inner_node) + share * place_of(outer_node)
    shells: dict[int, Floats] = {}
    holes: list[list[Floats]] = [[] for _ in range(patch_count)]
    for crossings in _rings(following):
        ring = xy[crossings]
        area = step**2 * np.vdot(ring - ring[0], np.roll(ring, -1) - ring[0]).imag / 2
        if abs(area) < minimum_area:
            continue
        coordinates = shapes.as_columns(first_node + step * _without_straight_vertices(ring))
        own_patch = int(patch.take(inner_node[crossings[0]]))
        if area > 0:  # The ring runs anticlockwise.
            shells[own_patch] = coordinates
        else:
            holes[own_patch].append(coordinates)
    polygons = [Polygon(shells.get(index), holes[index]) for index in range(patch_count)]
    return Outlines(polygons=polygons, patch=patch)


def _crossings(is_positive: Bools) -> tuple[Ints, Ints, Ints]:
    """Find the sides that the outlines cross.

    Returns:
        The positive node and the other node of each such side, as indices into the flattened
        grid, and the index of the crossing that follows it along its outline.
    """
    column_count = is_positive.shape[1]
    flat = is_positive.ravel()
    # The steps from a square's south-west node to its four corners, anticlockwise.
    corner_steps = np.array([0, 1, column_count + 1, column_count])
    square_count = len(flat) - column_count - 1
    is_mixed = np.zeros(square_count, bool)
    for step in corner_steps[1:]:
        is_mixed |= flat[:square_count] != flat[step : step + square_count]
    corners = np.flatnonzero(is_mixed)[:, None] + corner_steps
    is_inside = flat[corners]

    # Side k runs from corner k to corner k + 1. Go back from it through the positive corners.
    square, side = np.nonzero(is_inside & ~np.roll(is_inside, -1, axis=1))
    first_inside = side.copy()
    for _ in range(2):
        first_inside -= is_inside[square, (first_inside - 1) % 4]
    inner_node = corners[square, side]
    outer_node = corners[square, (side + 1) % 4]
    next_inner = corners[square, first_inside % 4]
    next_outer = corners[square, (first_inside - 1) % 4]

    # A side is known by its two nodes.
    key = inner_node * len(flat) + outer_node
    order = np.argsort(key)
    following = order[np.searchsorted(key[order], next_inner * len(flat) + next_outer)]
    return inner_node, outer_node, following


def _rings(following: Ints) -> list[list[int]]:
    """Return the crossings of each closed outline, in their order along it."""
    next_of = following.tolist()
    is_used = [False] * len(next_of)
    rings = []
    for crossing in range(len(next_of)):
        ring = []
        while not is_used[crossing]:
            is_used[crossing] = True
            ring.append(crossing)
            crossing = next_of[crossing]
        if ring:
            rings.append(ring)
    return rings


def _without_straight_vertices(ring: Points) -> Points:
    """Return a closed ring without the vertices at which it goes straight on."""
    to_next = np.roll(ring, -1) - ring
    turn = np.angle(to_next / np.roll(to_next, 1))
    return ring[np.abs(turn) > _STRAIGHT]
