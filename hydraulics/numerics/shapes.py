"""Conversions between shapely's geometries and arrays.

Only calls that shapely 1.7 and shapely 2 share are used, as QGIS may ship either. In arrays, a
point is the complex number x + iy, and a direction is a complex number of size 1.
"""

from __future__ import annotations

import struct
from typing import Any

import numpy as np
from shapely import wkb
from shapely.affinity import affine_transform
from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union

from .arrays import Bools, Floats, Points

Shape = Any  # any of shapely's geometries, in the plane

# The options of `buffer` that keep corners sharp. The join style 2 is a mitre.
MITRE = {"join_style": 2, "mitre_limit": 2}

HAIR_GAP = 0.5  # m: shapes that are closer than this were meant to touch
_MIN_CRACK = 2.0  # m: closing a crack between shapes shortens their outline by at least this

# Many short lines pass to and from shapely as well-known binary (WKB), which is many times as fast
# as handling each line by itself. A header holds the byte order, the type, and a count of members.
_WKB_LITTLE_ENDIAN = 1
_WKB_LINE = 2
_WKB_MULTILINE = 5
_WKB_HEADER = struct.Struct("<BII")
_WKB_TWO_POINT_LINE = struct.Struct("<BII4d")  # a header, and then x, y, x, y
_WKB_TWO_POINT_DTYPE = np.dtype([("header", "V9"), ("xy", "<f8", 4)])  # the same, for numpy

_SCAN_OVERHANG = 1  # m: a scan line passes the first and the last node of its row by this much
_ROW_TOLERANCE = 1e-6  # m: clipping may move a scan line off its row by rounding


def parts(shape: Shape, kind: str) -> list[Shape]:
    """Return the non-empty single geometries of one type, such as "Polygon", in any geometry."""
    if hasattr(shape, "geoms"):
        found = []
        for member in shape.geoms:
            found.extend(parts(member, kind))
        return found
    if shape.geom_type == kind and not shape.is_empty:
        return [shape]
    return []


def union(shapes: list[Shape]) -> Shape:
    """Return the union of some geometries, or an empty polygon if there are none."""
    return unary_union(shapes) if shapes else Polygon()


def polygons_of(shape: Shape) -> Shape:
    """Return the polygons of a geometry, without the lines and points that clipping can leave."""
    return union(parts(shape, "Polygon"))


def without_hair_gaps(polygons: list[Shape]) -> Shape:
    """Return the union of some polygons, with the gaps between them closed up to `HAIR_GAP`."""
    whole = union(polygons)
    closed = whole.buffer(HAIR_GAP / 2, **MITRE).buffer(-HAIR_GAP / 2, **MITRE)
    if _ring_count(closed) == _ring_count(whole) and whole.length - closed.length < _MIN_CRACK:
        return whole
    # A tiny hole that was drawn on purpose, as around a pole, is no gap.
    rings = [ring for part in parts(whole, "Polygon") for ring in part.interiors]
    tiny_holes = [Polygon(ring) for ring in rings if ring.length < 2 * _MIN_CRACK]
    return closed.difference(union(tiny_holes)) if tiny_holes else closed


def _ring_count(shape: Shape) -> int:
    """Return the number of a geometry's polygons and of their holes."""
    return sum(1 + len(polygon.interiors) for polygon in parts(shape, "Polygon"))


def as_columns(points: Points) -> Floats:
    """Return complex points, in an array of any shape, as coordinates of the shape (points, 2)."""
    return np.column_stack([np.real(points).ravel(), np.imag(points).ravel()])


def as_points(xy: Floats) -> Points:
    """Return coordinates of the shape (points, 2) as complex points."""
    return xy[:, 0] + 1j * xy[:, 1]


def point(place: complex) -> Shape:
    """Return a complex point as a shapely point."""
    return Point(place.real, place.imag)


def line(vertices: Points) -> Shape:
    """Return the shapely line through these complex points."""
    return LineString(as_columns(vertices))


def vertices_of(shape: Shape) -> Points:
    """Return the vertices of a line, a ring or a point, as complex points."""
    return as_points(np.array(shape.coords))


def turned(shape: Shape, direction: complex) -> Shape:
    """Return a geometry rotated about the origin, so that `direction` becomes the x axis."""
    cosine = direction.real
    sine = direction.imag
    return affine_transform(shape, [cosine, sine, -sine, cosine, 0, 0])


def mask(shape: Shape, along: Floats, across: Floats, direction: complex = 1) -> Bools:
    """Return which nodes of a regular grid lie in a polygon.

    A *scan line* is drawn along each row of the grid, and clipped to the polygon. The nodes on the
    pieces that remain are inside.

    Args:
        shape: A polygon, or several. It may be empty.
        along: The coordinates of the grid's columns in `direction`, in increasing order, in m.
        across: The coordinates of its rows, to the left of `direction`, in increasing order, in m.
        direction: The direction of the rows. With the default, `along` is x and `across` is y.

    Returns:
        A mask with the shape (len(across), len(along)).
    """
    # This is +1 at the first node of each piece, and −1 after its last node. So the running sum
    # along a row is positive inside the polygon.
    crossings = np.zeros((len(across), len(along) + 1), np.int8)
    if not shape.is_empty:
        scan_lines = _scan_lines(along[0] - _SCAN_OVERHANG, along[-1] + _SCAN_OVERHANG, across)
        polygon = turned(shape, direction)
        if not polygon.is_valid:
            polygon = polygon.buffer(0)  # shapely's way to repair a polygon
        begin, end, y = _extents(scan_lines.intersection(polygon))
        row = np.searchsorted(across, y - _ROW_TOLERANCE)
        np.add.at(crossings, (row, np.searchsorted(along, begin)), 1)
        np.add.at(crossings, (row, np.searchsorted(along, end, "right")), -1)
    return crossings.cumsum(axis=1, dtype=np.int8)[:, :-1] > 0


def _scan_lines(begin: float, end: float, across: Floats) -> Shape:
    """Return one geometry with a line from x = `begin` to x = `end` at each y of `across`."""
    point_count = 2
    lines = [
        _WKB_TWO_POINT_LINE.pack(_WKB_LITTLE_ENDIAN, _WKB_LINE, point_count, begin, y, end, y)
        for y in across.tolist()
    ]
    header = _WKB_HEADER.pack(_WKB_LITTLE_ENDIAN, _WKB_MULTILINE, len(lines))
    return wkb.loads(header + b"".join(lines))


def _extents(pieces: Shape) -> tuple[Floats, Floats, Floats]:
    """Return the minimum x, the maximum x and the y of each piece of the clipped scan lines."""
    data = pieces.wkb
    # Either way, `ends` gets a row (x, y, x, y) for each piece.
    if _holds_only_two_point_lines(data):
        ends = np.frombuffer(data, _WKB_TWO_POINT_DTYPE, offset=_WKB_HEADER.size)["xy"]
    else:
        ends = np.array([piece.bounds for piece in parts(pieces, "LineString")]).reshape(-1, 4)
    minimum_x = np.minimum(ends[:, 0], ends[:, 2])
    maximum_x = np.maximum(ends[:, 0], ends[:, 2])
    return minimum_x, maximum_x, ends[:, 1]


def _holds_only_two_point_lines(data: bytes) -> bool:
    """Return whether some WKB is a little-endian multi-line whose lines have two points each."""
    byte_order, geometry_type, count = _WKB_HEADER.unpack_from(data)
    return (
        byte_order == _WKB_LITTLE_ENDIAN
        and geometry_type == _WKB_MULTILINE
        and len(data) == _WKB_HEADER.size + count * _WKB_TWO_POINT_LINE.size
    )
