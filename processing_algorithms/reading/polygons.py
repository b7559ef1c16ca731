"""Converts between a layer's geometries and shapely shapes in the plane, in ground metres.

Only the field layout and the water table need shapely, so this module is imported when they run.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes
from shapely import wkb
from shapely.ops import transform

from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.shapes import Shape
from .features import Features
from .plane import MAX_LAYER_COORDINATE, MAX_PLANE_COORDINATE, Plane

_POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry


def first_vertices(features: Features) -> Floats:
    """Return the first vertex of each feature that has a place, in the layer's CRS.

    The result has the shape (n, 2), and is enough to choose a plane for the layer.
    """
    points = []
    for feature in features.features:
        geometry = feature.geometry()
        if not geometry.isEmpty():
            vertex = geometry.vertexAt(0)
            points.append((vertex.x(), vertex.y()))
    xy = np.array(points).reshape(-1, 2)
    return xy[(np.abs(xy) < MAX_LAYER_COORDINATE).all(axis=1)]


def read_shapes(features: Features, plane: Plane) -> list[Shape | None]:
    """Return each feature's geometry as a valid shape in the plane, without curves, Z or M.

    The entry is None for a feature that is empty, cannot be made valid, or lies off the map.
    """
    return [
        _as_shape(QgsGeometry(feature.geometry()), plane, features.crs)
        for feature in features.features
    ]


def read_polygons(features: Features, plane: Plane) -> list[Shape]:
    """Return the polygons of each feature in the plane, or an empty shape if it has no area."""
    return [
        shapes.union([]) if shape is None else shapes.polygons_of(shape)
        for shape in read_shapes(features, plane)
    ]


def polygon_geometry(plane: Plane, polygon: Shape) -> Any:
    """Return a shape of the plane as a QgsGeometry in the layer's CRS."""

    def to_layer_crs(x: Any, y: Any) -> tuple[Floats, Floats]:
        xy = plane.leave(np.column_stack([x, y]))
        return xy[:, 0], xy[:, 1]

    geometry = QgsGeometry()
    geometry.fromWkb(transform(to_layer_crs, polygon).wkb)
    return geometry


def _as_shape(geometry: Any, plane: Plane, crs: Any) -> Shape | None:
    """Convert one QgsGeometry in `crs`, as `read_shapes` describes. The geometry is modified."""
    if geometry.isEmpty():
        return None
    geometry.convertToStraightSegment()
    geometry.get().dropZValue()
    geometry.get().dropMValue()
    if geometry.type() == _POLYGON and not geometry.isGeosValid():
        # This keeps both halves of a boundary that crosses itself.
        geometry = geometry.makeValid()
    if geometry.isEmpty() or not geometry.isGeosValid():
        return None

    is_on_map = True

    def into_plane(x: Any, y: Any) -> tuple[Floats, Floats]:
        nonlocal is_on_map
        xy = plane.enter(np.column_stack([x, y]).astype(float), crs)
        if not (np.abs(xy) < MAX_PLANE_COORDINATE).all():
            is_on_map = False
        xy = np.nan_to_num(xy)  # shapely cannot close a ring that holds NaN.
        return xy[:, 0], xy[:, 1]

    shape = transform(into_plane, wkb.loads(bytes(geometry.asWkb())))
    if not is_on_map:
        return None
    # A buffer of no width repairs a shape that the transformation has made invalid.
    return shape if shape.is_valid else shape.buffer(0)
