"""The core's points and lines as QGIS geometries in the layer's CRS.

The core works in a `Plane`, whose coordinates are true ground metres. The functions here convert
its coordinates back, and build each geometry from well-known binary (WKB), which is much faster
than passing the vertices to QGIS one by one.
"""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.numerics.lines import Lines
from ..reading.layout import Layout
from ..reading.plane import Plane

# WKB starts with a byte order and a geometry type. A point then has its x and y. A line has its
# number of vertices, followed by their coordinates.
_POINT_FORMAT = "<BIdd"
_LINE_HEADER_FORMAT = "<BII"
_COORDINATE_TYPE = np.dtype("<f8")
_LITTLE_ENDIAN = 1
_WKB_POINT = 1
_WKB_LINE = 2
_WKB_LINE_Z = 1002

_NO_LINE = -1


@dataclass(frozen=True)
class Shapes:
    """The geometries of a result layer.

    Attributes:
        wkb_type: The layer's geometry type, from QgsWkbTypes.
        geometries: A QgsGeometry for each row. It is null if the row has no geometry.
    """

    wkb_type: Any
    geometries: list[Any]


def geometry_from_wkb(wkb: bytes) -> Any:
    """Return the QgsGeometry that this well-known binary describes."""
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def line_z_wkb(xyz: Floats) -> bytes:
    """Return the well-known binary of one 3D line, whose vertices have shape (n, 3)."""
    header = struct.pack(_LINE_HEADER_FORMAT, _LITTLE_ENDIAN, _WKB_LINE_Z, len(xyz))
    return header + xyz.astype(_COORDINATE_TYPE).tobytes()


def point_shapes(plane: Plane, xy: Floats) -> Shapes:
    """Return point geometries in the layer's CRS.

    Args:
        plane: The plane that the points are in.
        xy: The points in metres, with shape (n, 2). A point that is NaN gets no geometry.
    """
    geometries = []
    for x, y in plane.leave(xy).tolist():
        if np.isfinite(x):
            wkb = struct.pack(_POINT_FORMAT, _LITTLE_ENDIAN, _WKB_POINT, x, y)
            geometries.append(geometry_from_wkb(wkb))
        else:
            geometries.append(QgsGeometry())
    return Shapes(wkb_type=QgsWkbTypes.Type.Point, geometries=geometries)


def line_shapes(plane: Plane, lines: Lines, z_unit: float | None = None) -> Shapes:
    """Return line geometries in the layer's CRS.

    Args:
        plane: The plane that the lines are in.
        lines: The lines, in metres.
        z_unit: The size in metres of the unit in which Z is written, or None for lines without
            Z. A Z that is not known is written as 0.
    """
    vertices = plane.leave(lines.xy)
    if z_unit:
        vertices = np.column_stack([vertices, np.nan_to_num(lines.z) / z_unit])
    type_code = _WKB_LINE_Z if z_unit else _WKB_LINE
    wkb_type = QgsWkbTypes.Type.LineStringZ if z_unit else QgsWkbTypes.Type.LineString

    # All vertices are converted to bytes at once, for speed, and each line takes a slice of them.
    coordinates = vertices.astype(_COORDINATE_TYPE).tobytes()
    vertex_size = _COORDINATE_TYPE.itemsize * vertices.shape[1]
    starts = lines.start.tolist()
    geometries = []
    for begin, end in zip(starts, starts[1:]):
        header = struct.pack(_LINE_HEADER_FORMAT, _LITTLE_ENDIAN, type_code, end - begin)
        body = coordinates[vertex_size * begin : vertex_size * end]
        geometries.append(geometry_from_wkb(header + body))
    return Shapes(wkb_type=wkb_type, geometries=geometries)


@dataclass(frozen=True)
class RedrawnLines:
    """The rows of a result layer whose lines were cut from the input's lines.

    The new lines come first. They are followed by the input lines from which nothing was cut, and
    then by the features that have no line, so no input feature goes missing from the result.
    A chainage is a distance in metres along an input line, from its first vertex.

    Attributes:
        source: The input feature of each row.
        line: The input line of each row, or −1 if it has none.
        upper: The chainage at which each row starts, or −1 if it has no line.
        lower: The chainage at which each row ends, or −1 if it has no line.
        shapes: The geometry of each row.
        new_count: The number of rows that are new lines.
    """

    source: Ints
    line: Ints
    upper: Floats
    lower: Floats
    shapes: Shapes
    new_count: int

    def __len__(self) -> int:
        return len(self.source)

    def padded(self, values: Any, filler: Any = np.nan) -> Floats:
        """Return a column for all rows, from the `values` of the new lines and a filler."""
        return np.append(values, np.full(len(self) - len(values), filler))


def redraw(
    layout: Layout,
    lines: Lines,
    cut: tuple[Ints, Floats, Floats],
    z_unit: float | None,
    own_z: bool = False,
) -> RedrawnLines:
    """Return the rows of a result layer: the new lines, and then the rest of the input.

    Args:
        layout: The input layer.
        lines: The new lines.
        cut: For each new line, the input line that it was cut from, and the chainages in metres
            of its upper and lower ends on that line.
        z_unit: The size in metres of the unit in which Z is written, or None for no Z.
        own_z: Whether the new lines have the input's own Z. Only then do the remaining lines keep
            theirs, because Z must mean the same in every row.
    """
    drains = layout.drains
    line, upper, lower = cut
    uncut = np.setdiff1d(np.arange(len(drains)), line)
    lineless_features = np.setdiff1d(np.arange(len(layout.features)), drains.feature)

    new_shapes = line_shapes(layout.plane, lines, z_unit)
    uncut_lines = drains.lines.take(uncut)
    if not own_z:
        uncut_lines.z[:] = np.nan
    uncut_shapes = line_shapes(layout.plane, uncut_lines, z_unit)
    null_geometries = [QgsGeometry() for _ in lineless_features]
    geometries = new_shapes.geometries + uncut_shapes.geometries + null_geometries

    no_line = np.full(len(lineless_features), _NO_LINE)
    return RedrawnLines(
        source=np.concatenate([drains.feature[line], drains.feature[uncut], lineless_features]),
        line=np.concatenate([line, uncut, no_line]),
        upper=np.concatenate([upper, np.zeros(len(uncut)), no_line]),
        lower=np.concatenate([lower, drains.lines.length[uncut], no_line]),
        shapes=Shapes(wkb_type=new_shapes.wkb_type, geometries=geometries),
        new_count=len(line),
    )
