"""Reads the things that a new layout must avoid, such as cables, poles and buildings.

Every kind of geometry is an obstacle, and a speck counts as a point. Nothing is straightened here,
because a pipe must keep its distance from the obstacle as it was recorded.
"""

from __future__ import annotations

import numpy as np
from shapely.geometry import LineString, Point

from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.shapes import Shape
from ..parameters.field_layout import AVOID, CLEARANCE
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .figures import Figure
from .outlines import THINNING_TOLERANCE, land_inside, land_of_polygon, thinned
from .plane import Plane
from .vectors import NEAR_SITE, no_features_text, read_vector, report_reach

# The corners of a buffer are chords of a circle, and so lie a little too near the obstacle.
# The clearance is widened to make up for that.
_CLEARANCE_FACTOR = 1.002
_CLEARANCE_MARGIN = 0.01  # m

# Buffering a jagged line all at once can take many minutes, so it is done in pieces of this size.
_PIECE_VERTICES = 20

# A closed line around no more than this is a building or a yard, and is avoided as a whole.
_MAX_YARD_AREA = 10_000  # m²


def read_avoided_area(inputs: Inputs, plane: Plane) -> Shape:
    """Return the area that no pipe may enter: the features of AVOID, with their clearance.

    Raises:
        InputError: If an obstacle cannot be placed, as pipes might then be laid across it.
    """
    if not inputs.given(AVOID):
        return shapes.union([])
    layer = read_vector(inputs, AVOID, plane)
    if not layer.figures:
        inputs.log.warn(no_features_text(AVOID))
    elif layer.is_off_map.any() or not layer.is_used.any():
        text = tr("A feature has no usable place on the map. Correct it, or delete it.")
        raise InputError(AVOID.name, text)
    layer.report()
    distance = layer.distances()
    report_reach(inputs, AVOID, distance[layer.is_used])

    clearance = _CLEARANCE_FACTOR * inputs.number(CLEARANCE) + _CLEARANCE_MARGIN
    zones = []
    for figure, own_distance in zip(layer.figures, distance):
        # A main may run to a way out that is NEAR_SITE away, and may swing wide on the way.
        if own_distance <= 2 * NEAR_SITE + clearance:
            zones += _zones_around(figure, clearance)
    return shapes.union(zones)


def _zones_around(figure: Figure, clearance: float) -> list[Shape]:
    """Return polygons that together cover all land within the clearance (m) of one obstacle."""
    zones = [Point(point[0]).buffer(clearance) for point in figure.points]
    zones += [_zone_along(line, clearance) for line in figure.lines + figure.rings]
    zones += [land_of_polygon(rings) for rings in figure.polygons]
    # A building or a yard in a drawing is a closed line. A larger one may be a fence round a field.
    enclosed = [land_inside(line) for line in figure.lines if (line[0] == line[-1]).all()]
    zones += [land for land in enclosed if land.area <= _MAX_YARD_AREA]
    return [zone for zone in zones if not zone.is_empty]


def _zone_along(line: Floats, clearance: float) -> Shape:
    """Return the land within the clearance (m) of a line. Thinning the line only widens it."""
    vertices = thinned(line)
    if len(vertices) < len(line):
        clearance += THINNING_TOLERANCE
    if len(vertices) <= _PIECE_VERTICES or not _is_jagged(vertices):
        return LineString(vertices).buffer(clearance)
    starts = range(0, len(vertices) - 1, _PIECE_VERTICES)
    pieces = [LineString(vertices[start : start + _PIECE_VERTICES + 1]) for start in starts]
    return shapes.union([piece.buffer(clearance) for piece in pieces])


def _is_jagged(vertices: Floats) -> bool:
    """Return whether a line has many sharp turns, as a noisy GPS log has."""
    steps = np.diff(vertices, axis=0)
    turns_back = (steps[1:] * steps[:-1]).sum(axis=1) < 0
    return bool(turns_back.sum() > _PIECE_VERTICES)
