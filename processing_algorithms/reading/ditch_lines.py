"""Reads the lines of DITCHES.

Topographic maps show narrow ditches as lines, and wider water as polygons. The edge of such a
polygon is the bank, which is where a pipe discharges and where the water holds the water table.
So each of its rings becomes a ditch line.
"""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY

from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.numerics.lines import Lines
from ..runtime.messages import InputError, tr
from .polylines import clean_lines
from .vectors import NEAR_SITE, VectorInput

_MAX_COVERED_SHARE = 0.5  # A polygon that covers more of the site than this is not water.
_EDGE_TOLERANCE = 1.0  # m. A point this near a polygon counts as covered by it.


def read_ditch_lines(layer: VectorInput) -> tuple[Lines, Ints, list[list[Floats]]]:
    """Read the ditches. Other features are left out and reported.

    Returns:
        The lines, the row of each, and the rings of each polygon of water that is near the site.

    Raises:
        InputError: If the layer has no ditch.
    """
    polylines = []
    water = []
    covering_rows = []
    for row, (figure, distance) in enumerate(zip(layer.figures, layer.distances())):
        polylines += [(row, line) for line in figure.lines]
        for rings in figure.polygons:
            if distance == 0 and _covers_site(rings, layer.plane.site_points):
                covering_rows.append(row)
                continue
            polylines += [(row, ring) for ring in rings]
            if distance <= NEAR_SITE:
                water.append(rings)

    if not polylines:
        text = tr(
            "The layer has no lines, and no polygons of water beside the land. Choose a layer of "
            "ditches."
        )
        raise InputError(layer.name, text)
    layer.leave_out(covering_rows, tr("It is a polygon that covers the site, so it is not water."))
    layer.keep_only([row for row, _ in polylines], tr("It has no length."))
    lines, line_row = clean_lines(layer, polylines)
    layer.report()
    return lines, line_row, water


def polygon_widths(layer: VectorInput) -> Floats:
    """Return the mean width (m) of each feature that is a polygon, and NaN for the others.

    It is twice the area over the perimeter, which is true of a long strip.
    """
    width = np.full(len(layer.figures), np.nan)
    for row, figure in enumerate(layer.figures):
        polygons = [
            QgsGeometry.fromPolygonXY([_as_qgis_points(ring) for ring in rings])
            for rings in figure.polygons
        ]
        area = sum(polygon.area() for polygon in polygons)
        if area > 0:
            width[row] = 2 * area / sum(polygon.length() for polygon in polygons)
    return width


def _covers_site(rings: list[Floats], site_points: Floats) -> bool:
    """Return whether a polygon covers most of the site, as a field's boundary would."""
    polygon = QgsGeometry.fromPolygonXY([_as_qgis_points(ring) for ring in rings]).makeValid()
    points = _as_qgis_points(site_points)
    site = QgsGeometry.fromMultiPointXY(points).convexHull()
    if polygon.intersection(site).area() <= _MAX_COVERED_SHARE * site.area():
        return False
    # A site may also lie all around a lake.
    distance = np.array([polygon.distance(QgsGeometry.fromPointXY(point)) for point in points])
    return bool((distance < _EDGE_TOLERANCE).mean() > _MAX_COVERED_SHARE)


def _as_qgis_points(xy: Floats) -> list[QgsPointXY]:
    """Return coordinates of the shape (n, 2) as QGIS's points."""
    return [QgsPointXY(x, y) for x, y in xy.tolist()]
