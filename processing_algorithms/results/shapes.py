"""Lines and points of the plane as geometries in the layer's CRS."""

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


@dataclass(frozen=True)
class Shapes:
    """One geometry for each row."""

    wkb_type: Any
    geometries: list[Any]


def _geometry(wkb: bytes) -> Any:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def point_shapes(plane: Plane, xy: Floats) -> Shapes:
    """Points. One that is NaN has no geometry."""
    found = [
        _geometry(struct.pack("<BIdd", 1, 1, x, y)) if np.isfinite(x) else QgsGeometry()
        for x, y in plane.leave(xy).tolist()
    ]
    return Shapes(QgsWkbTypes.Type.Point, found)


def line_shapes(plane: Plane, lines: Lines, z_unit: float | None = None) -> Shapes:
    """Lines, with Z in this unit if one is given. An unknown Z is 0."""
    vertices = plane.leave(lines.xy)
    if z_unit:
        vertices = np.column_stack([vertices, np.nan_to_num(lines.z) / z_unit])
    data, size = vertices.astype("<f8").tobytes(), 8 * vertices.shape[1]
    code, start = 1002 if z_unit else 2, lines.start.tolist()
    found = [
        _geometry(struct.pack("<BII", 1, code, end - begin) + data[size * begin : size * end])
        for begin, end in zip(start, start[1:])
    ]
    return Shapes(QgsWkbTypes.Type.LineStringZ if z_unit else QgsWkbTypes.Type.LineString, found)


@dataclass(frozen=True)
class RedrawnLines:
    """New lines, followed by a row for every line and feature that they leave out.

    Each row has a `source` feature, and the `line` and chainages that it was cut from (or −1).
    """

    source: Ints
    line: Ints
    upper: Floats
    lower: Floats
    shapes: Shapes
    new: int  # how many of the rows are new lines

    def __len__(self) -> int:
        return len(self.source)

    def padded(self, values: Any, filler: Any = np.nan) -> Floats:
        """A column of the new lines, filled out for the rows that were left over."""
        return np.append(values, np.full(len(self) - len(values), filler))


def redraw(
    layout: Layout,
    lines: Lines,
    cut: tuple[Ints, Floats, Floats],
    z_unit: float | None,
    own_z: bool = False,
) -> RedrawnLines:
    """Rows for `lines`, which were cut from the layout's as (line, upper, lower), and the rest.

    The lines left over keep their Z only if it means the same as that of the new ones: `own_z`.
    """
    drains, (line, upper, lower) = layout.drains, cut
    rest = np.setdiff1d(np.arange(len(drains)), line)
    lineless = np.setdiff1d(np.arange(len(layout.features)), drains.feature)
    shapes = line_shapes(layout.plane, lines, z_unit)
    others = drains.lines.take(rest)
    if not own_z:
        others.z[:] = np.nan
    geometries = shapes.geometries + line_shapes(layout.plane, others, z_unit).geometries
    none = np.full(len(lineless), -1)
    return RedrawnLines(
        np.concatenate([drains.feature[line], drains.feature[rest], lineless]),
        np.concatenate([line, rest, none]),
        np.concatenate([upper, 0 * rest, none]),
        np.concatenate([lower, drains.lines.length[rest], none]),
        Shapes(shapes.wkb_type, geometries + [QgsGeometry() for _ in lineless]),
        len(line),
    )
