"""Between shapely's geometries and arrays, in the calls that its versions 1.7 and 2 share."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.affinity import affine_transform
from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.ops import unary_union

from .arrays import Bools, Floats

Shape = Any  # one of shapely's geometries, in the plane
MITRE = {"join_style": 2, "mitre_limit": 2}  # of a buffer that keeps its corners


def parts(shape: Shape, kind: str) -> list[Shape]:
    """The plain geometries of one type, such as "Polygon", in any geometry."""
    if hasattr(shape, "geoms"):
        return [part for member in shape.geoms for part in parts(member, kind)]
    return [shape] if shape.geom_type == kind and not shape.is_empty else []


def union(shapes: list[Shape]) -> Shape:
    return unary_union(shapes) if shapes else Polygon()


def polygons_of(shape: Shape) -> Shape:
    """Without the lines and points that clipping can leave."""
    return union(parts(shape, "Polygon"))


def as_columns(points: Floats) -> Floats:
    return np.column_stack([np.real(points).ravel(), np.imag(points).ravel()])


def as_points(xy: Floats) -> Floats:
    return xy[:, 0] + 1j * xy[:, 1]


def point(place: complex) -> Shape:
    return Point(place.real, place.imag)


def line(vertices: Floats) -> Shape:
    return LineString(as_columns(vertices))


def vertices_of(shape: Shape) -> Floats:
    """Of a line or a ring."""
    return as_points(np.array(shape.coords))


def turned(shape: Shape, direction: complex) -> Shape:
    """In the frame whose first axis points in this direction."""
    cosine, sine = direction.real, direction.imag
    return affine_transform(shape, [cosine, sine, -sine, cosine, 0, 0])


def mask(shape: Shape, along: Floats, across: Floats, direction: complex = 1) -> Bools:
    """Which nodes of an even grid lie in a polygon: a row for each of `across`."""
    edges = np.zeros((len(across), len(along) + 1), np.int8)
    if not shape.is_empty:
        rows = MultiLineString([[(along[0] - 1, v), (along[-1] + 1, v)] for v in across.tolist()])
        framed = turned(shape, direction)
        inside = rows.intersection(framed if framed.is_valid else framed.buffer(0))
        bounds = np.array([part.bounds for part in parts(inside, "LineString")]).reshape(-1, 4)
        row = np.searchsorted(across, bounds[:, 1] - 1e-6)
        np.add.at(edges, (row, np.searchsorted(along, bounds[:, 0])), 1)
        np.add.at(edges, (row, np.searchsorted(along, bounds[:, 2], "right")), -1)
    return edges.cumsum(axis=1)[:, :-1] > 0
