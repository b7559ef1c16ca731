"""Converts between QGIS line geometries and arrays of vertices, through well-known binary (WKB).

Asking QGIS for one vertex at a time is far too slow for a large layer, whereas numpy can read
the coordinates straight from the bytes of WKB.

A geometry in WKB starts with a header of nine bytes: one for the byte order, four for the type
code and four for a count. In a line, the count is that of the vertices, whose coordinates follow
as eight-byte floats. In a collection, it is that of the members, each with a header of its own.
The type code is 2 for a line, plus 1000 if it has Z, 2000 if it has M, or 3000 if it has both.
"""

from __future__ import annotations

import struct
from typing import Any

import numpy as np
from qgis.core import QgsGeometry

from ...hydraulics.numerics.arrays import Floats, Ints, offsets, spread

_LITTLE_ENDIAN = 1
_HEADER = struct.Struct("<xII")  # It skips the byte order, and reads the type code and the count.
_HEADER_BYTES = 9
_FLOAT_BYTES = 8

_LINE = 2
_LINE_WITH_Z = 1002
_COLLECTIONS = (5, 7)  # These are a multi-line and a geometry collection.
_OLD_Z_FLAG = 0x80000000  # The older "2.5D" types mark Z with this bit instead of adding 1000.
_TYPE_BITS = 0xFFFF  # These bits hold the type code without that flag.

_NOT_A_LINE = -1

# A part is one line of a feature: its numbers per vertex, whether it has Z, and its coordinates.
_RawPart = tuple[int, bool, bytes]


def line_from_points(xy: Floats) -> Any:
    """Return the QgsGeometry of a line through points of shape (n, 2)."""
    header = struct.pack("<BII", _LITTLE_ENDIAN, _LINE, len(xy))
    geometry = QgsGeometry()
    geometry.fromWkb(header + xy.astype("<f8").tobytes())
    return geometry


def points_of_line(geometry: Any) -> Floats:
    """Return the vertices, of shape (n, 2), of a QgsGeometry that is one line without Z or M."""
    coordinates = geometry.asWkb().data()[_HEADER_BYTES:]
    return np.frombuffer(coordinates, "<f8").reshape(-1, 2)


def read_vertices(features: list[Any], wkbs: list[bytes]) -> tuple[Floats, Ints, Ints, list[int]]:
    """Read the vertices of all the features' lines. Curves are replaced by straight segments.

    Args:
        features: The QgsFeature of each row.
        wkbs: The geometry of each row, as WKB.

    Returns:
        Four things, in which a part is one line of a feature:

        - The x, y and z of all vertices, of shape (n, 3). z is NaN where there is none.
        - The part that each vertex belongs to.
        - The row that each part belongs to.
        - The rows whose geometry is something other than lines.
    """
    single_lines = _read_single_lines(wkbs)
    if single_lines is not None:
        xyz, vertex_part = single_lines
        return xyz, vertex_part, np.arange(len(wkbs)), []

    parts: list[_RawPart] = []
    part_counts = []
    rows_without_lines = []
    for row, wkb in enumerate(wkbs):
        first_part = len(parts)
        if len(wkb) > _HEADER_BYTES and _collect_parts(wkb, 0, parts) == _NOT_A_LINE:
            # It may hold curves, so let QGIS straighten it and try again.
            del parts[first_part:]
            geometry = features[row].geometry()
            geometry.convertToStraightSegment()
            if _collect_parts(geometry.asWkb().data(), 0, parts) == _NOT_A_LINE:
                rows_without_lines.append(row)
        part_counts.append(len(parts) - first_part)

    xyz, vertex_part = _unpack_parts(parts)
    part_row = np.repeat(np.arange(len(wkbs)), np.array(part_counts, int))
    return xyz, vertex_part, part_row, rows_without_lines


def _read_single_lines(wkbs: list[bytes]) -> tuple[Floats, Ints] | None:
    """Return the vertices and the line of each, by a short cut for the usual kind of layer.

    The result is None unless every geometry is a single line, and either all or none have Z.
    """
    if not wkbs:
        return None
    for type_code, dimensions in ((_LINE, 2), (_LINE_WITH_Z, 3)):
        prefix = struct.pack("<BI", _LITTLE_ENDIAN, type_code)
        if not all(wkb.startswith(prefix) for wkb in wkbs):
            continue
        data = b"".join([wkb[_HEADER_BYTES:] for wkb in wkbs])
        coordinates = np.frombuffer(data, "<f8").reshape(-1, dimensions)
        xyz = np.full((len(coordinates), 3), np.nan)
        xyz[:, :dimensions] = coordinates
        byte_counts = np.array(list(map(len, wkbs))) - _HEADER_BYTES
        vertex_counts = byte_counts // (_FLOAT_BYTES * dimensions)
        return xyz, np.repeat(np.arange(len(wkbs)), vertex_counts)
    return None


def _collect_parts(wkb: bytes, position: int, parts: list[_RawPart]) -> int:
    """Append to `parts` each line of the geometry that starts at this position in the bytes.

    Returns:
        The position at which the geometry ends, or _NOT_A_LINE on meeting anything but a line.
    """
    type_code, count = _HEADER.unpack_from(wkb, position)
    position += _HEADER_BYTES
    thousands, geometry_type = divmod(type_code & _TYPE_BITS, 1000)

    if geometry_type == _LINE:
        has_z = thousands % 2 == 1 or type_code >= _OLD_Z_FLAG
        has_m = thousands >= 2
        dimensions = 2 + int(has_z) + int(has_m)
        end: int = position + _FLOAT_BYTES * dimensions * count
        parts.append((dimensions, has_z, wkb[position:end]))
        return end

    if geometry_type not in _COLLECTIONS:
        return _NOT_A_LINE
    for _ in range(count):
        position = _collect_parts(wkb, position, parts)
        if position == _NOT_A_LINE:
            break
    return position


def _unpack_parts(parts: list[_RawPart]) -> tuple[Floats, Ints]:
    """Return the x, y and z of the vertices of these parts, and the part of each vertex."""
    dimensions = np.array([part_dimensions for part_dimensions, _, _ in parts], int)
    has_z = np.array([part_has_z for _, part_has_z, _ in parts], bool)
    coordinates = [data for _, _, data in parts]
    number_counts = np.array([len(data) // _FLOAT_BYTES for data in coordinates], int)

    # A third number is fetched for every vertex, so a last vertex without Z needs one to spare.
    spare_number = bytes(_FLOAT_BYTES)
    numbers = np.frombuffer(b"".join([*coordinates, spare_number]), "<f8")
    vertex_part, index_in_part = spread(number_counts // dimensions)
    x_index = offsets(number_counts)[vertex_part] + index_in_part * dimensions[vertex_part]
    z = np.where(has_z[vertex_part], numbers[x_index + 2], np.nan)
    return np.column_stack([numbers[x_index], numbers[x_index + 1], z]), vertex_part
