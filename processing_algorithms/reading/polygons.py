"""A layer's geometries as shapely's, in the plane."""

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
from .plane import Plane

_POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry


def corners(features: Features) -> Floats:
    """A point of each feature that has a place, in the layer's CRS."""
    drawn = [row.geometry() for row in features.features if not row.geometry().isEmpty()]
    xy = np.array([(p.x(), p.y()) for p in (shape.vertexAt(0) for shape in drawn)]).reshape(-1, 2)
    return xy[(np.abs(xy) < 1e10).all(axis=1)]


def read_shapes(features: Features, plane: Plane) -> list[Shape | None]:
    """Flat, straight and valid. None for a feature that has no place on the map."""
    return [_shape(QgsGeometry(row.geometry()), plane, features.crs) for row in features.features]


def _shape(geometry: Any, plane: Plane, crs: Any) -> Shape | None:
    if geometry.isEmpty():
        return None
    geometry.convertToStraightSegment()
    geometry.get().dropZValue()
    geometry.get().dropMValue()
    if geometry.type() == _POLYGON and not geometry.isGeosValid():
        geometry = geometry.makeValid()  # which keeps both halves of a boundary that crosses itself
    lost = []

    def enter(x: Any, y: Any) -> Any:
        xy = plane.enter(np.column_stack([x, y]).astype(float), crs)
        lost.append(not (np.abs(xy) < 1e8).all())
        return tuple(np.nan_to_num(xy).T)

    if geometry.isEmpty() or not geometry.isGeosValid():
        return None
    shape = transform(enter, wkb.loads(bytes(geometry.asWkb())))
    return None if any(lost) else shape if shape.is_valid else shape.buffer(0)


def read_polygons(features: Features, plane: Plane) -> list[Shape]:
    """The same, but empty for a feature that has no area."""
    return [
        shapes.polygons_of(shape) if shape is not None else shapes.union([])
        for shape in read_shapes(features, plane)
    ]


def polygon_geometry(plane: Plane, polygon: Shape) -> Any:
    """The way back, into the layer's CRS."""
    placed = transform(lambda x, y: tuple(plane.leave(np.column_stack([x, y])).T), polygon)
    geometry = QgsGeometry()
    geometry.fromWkb(placed.wkb)
    return geometry
