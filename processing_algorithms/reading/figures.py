"""Takes any geometry apart into points, lines and polygons, which are held as arrays.

The type that a layer declares says little. A DXF, a KML or a GeoJSON may mix all kinds, and one
feature may be a collection of them. So each geometry is read from its well-known binary (WKB),
whose format `line_wkb.py` describes, and is sorted by what it really holds.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Floats

_TYPE_CODE = struct.Struct("<xI")  # It skips the byte order.
_COUNT = struct.Struct("<I")
_OLD_Z_FLAG = 0x80000000
_TYPE_BITS = 0xFFFF

_POINT = 1
_LINE = 2
_POLYGONS = (3, 17)  # The second is a triangle.
_COLLECTIONS = (4, 5, 6, 7, 15, 16)  # The last two are surfaces that are made of polygons.


class _CurveError(Exception):
    """The WKB holds a curve, which must first be replaced by straight segments."""


@dataclass
class Figure:
    """The geometry of one feature in plan. Every array has the shape (vertices, 2).

    Attributes:
        points: The points, each as an array of one vertex.
        lines: The lines.
        polygons: The rings of each polygon, of which the first is the outer one.
    """

    points: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)
    polygons: list[list[Floats]] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        """Whether the feature has no geometry."""
        return not (self.points or self.lines or self.polygons)

    @property
    def rings(self) -> list[Floats]:
        """The rings of all polygons."""
        return [ring for rings in self.polygons for ring in rings]

    @property
    def parts(self) -> list[Floats]:
        """All points, lines and rings."""
        return self.points + self.lines + self.rings

    def with_parts(self, parts: Iterator[Floats]) -> Figure:
        """Return a figure of the same build, whose `parts` are the next ones of this iterator."""
        return Figure(
            points=[next(parts) for _ in self.points],
            lines=[next(parts) for _ in self.lines],
            polygons=[[next(parts) for _ in rings] for rings in self.polygons],
        )


def read_figure(geometry: Any) -> Figure:
    """Return what a QgsGeometry holds, without curves, Z or M."""
    figure = Figure()
    if geometry.isNull():
        return figure
    try:
        _collect(geometry.asWkb().data(), 0, figure)
    except _CurveError:
        figure = Figure()
        straight = geometry.constGet().segmentize()
        _collect(straight.asWkb().data(), 0, figure)
    return figure


def all_vertices(figures: list[Figure]) -> Floats:
    """Return the vertices of all the figures' parts in order, with the shape (n, 2)."""
    parts = [part for figure in figures for part in figure.parts]
    return np.concatenate([np.zeros((0, 2)), *parts])


def with_vertices(figures: list[Figure], xy: Floats) -> list[Figure]:
    """Return the figures with other coordinates, which are in the order of `all_vertices`."""
    counts = [len(part) for figure in figures for part in figure.parts]
    parts = iter(np.split(xy, np.cumsum(counts, dtype=int)))
    return [figure.with_parts(parts) for figure in figures]


def _collect(wkb: bytes, position: int, figure: Figure) -> int:
    """Add to `figure` the geometry that starts at this position, and return where it ends."""
    (type_code,) = _TYPE_CODE.unpack_from(wkb, position)
    position += _TYPE_CODE.size
    thousands, kind = divmod(type_code & _TYPE_BITS, 1000)
    has_z = thousands % 2 == 1 or type_code >= _OLD_Z_FLAG
    has_m = thousands >= 2
    dimensions = 2 + int(has_z) + int(has_m)

    if kind == _POINT:
        numbers = np.frombuffer(wkb, "<f8", dimensions, position)
        if not np.isnan(numbers[:2]).all():  # An empty point is stored as NaN.
            figure.points.append(numbers[None, :2])
        return position + numbers.nbytes
    if kind == _LINE:
        return _collect_vertices(wkb, position, dimensions, figure.lines)
    if kind not in _POLYGONS + _COLLECTIONS:
        raise _CurveError

    (count,) = _COUNT.unpack_from(wkb, position)
    position += _COUNT.size
    rings: list[Floats] = []
    for _ in range(count):
        if kind in _POLYGONS:
            position = _collect_vertices(wkb, position, dimensions, rings)
        else:
            position = _collect(wkb, position, figure)
    if rings:
        figure.polygons.append(rings)
    return position


def _collect_vertices(wkb: bytes, position: int, dimensions: int, found: list[Floats]) -> int:
    """Append the line or ring at this position to `found`, and return where it ends."""
    (count,) = _COUNT.unpack_from(wkb, position)
    position += _COUNT.size
    if not count:
        return position
    numbers = np.frombuffer(wkb, "<f8", count * dimensions, position)
    found.append(numbers.reshape(count, dimensions)[:, :2])
    return position + numbers.nbytes
