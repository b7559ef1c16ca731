"""Between shapely's geometries and arrays, in the calls that its versions 1.7 and 2 share."""

from __future__ import annotations

import struct
from typing import Any

import numpy as np
from shapely import wkb
from shapely.affinity import affine_transform
from shapely.geometry import LineString, Point, Polygon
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


def _rows(begin: float, end: float, across: Floats) -> Shape:
    """Level lines, by way of WKB, which is many times as quick as making each."""
    lines = [struct.pack("<BII4d", 1, 2, 2, begin, v, end, v) for v in across.tolist()]
    return wkb.loads(struct.pack("<BII", 1, 5, len(lines)) + b"".join(lines))


def _spans(lines: Shape) -> Floats:
    """The west, east and north of each level line in a geometry."""
    data = lines.wkb
    if data[:5] == b"\x01\x05\0\0\0" and len(data) == 9 + 41 * struct.unpack_from("<I", data, 5)[0]:
        ends = np.frombuffer(data, [("head", "V9"), ("xy", "<f8", 4)], offset=9)["xy"]
    else:
        ends = np.array([part.bounds for part in parts(lines, "LineString")]).reshape(-1, 4)
    return np.column_stack([np.sort(ends[:, ::2]), ends[:, 1]])


def mask(shape: Shape, along: Floats, across: Floats, direction: complex = 1) -> Bools:
    """Which nodes of an even grid lie in a polygon: a row for each of `across`."""
    edges = np.zeros((len(across), len(along) + 1), np.int8)
    if not shape.is_empty:
        rows = _rows(along[0] - 1, along[-1] + 1, across)
        framed = turned(shape, direction)
        inside = rows.intersection(framed if framed.is_valid else framed.buffer(0))
        first, last, level = _spans(inside).T
        row = np.searchsorted(across, level - 1e-6)
        np.add.at(edges, (row, np.searchsorted(along, first)), 1)
        np.add.at(edges, (row, np.searchsorted(along, last, "right")), -1)
    return edges.cumsum(axis=1, dtype=np.int8)[:, :-1] > 0
