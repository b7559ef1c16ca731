"""Geometries of any kind as plain polylines in the plane."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    firsts,
    group_any,
    group_sum,
    offsets,
    spread,
)
from ...hydraulics.numerics.lines import SAME_POINT, Lines
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .features import Features, too_large
from .jitter import without_jitter
from .plane import Plane

LONGEST_LINE = 100e3  # m
LONGEST_LAYER = 500e6  # m
_HEADER = struct.Struct("<xII")
_COLLECTIONS = (5, 7)


@dataclass(frozen=True)
class Drawing:
    """Lines, with the feature of each. `in_order` features run from first vertex to last."""

    plane: Plane
    lines: Lines
    feature: Ints
    in_order: Bools


def _parts(wkb: bytes, begin: int, found: list[tuple[int, bool, bytes]]) -> int:
    """Collect each line's (width, has Z, coordinates). Returns where it ends; −1 if no line."""
    code, count = _HEADER.unpack_from(wkb, begin)
    family, kind = divmod(code & 0xFFFF, 1000)
    has_z = family % 2 == 1 or code >= 0x80000000
    begin += 9
    if kind == 2:
        width = 2 + has_z + (family >= 2)
        found.append((width, has_z, wkb[begin : begin + 8 * width * count]))
        return int(begin + 8 * width * count)
    for _ in range(count if kind in _COLLECTIONS else 0):
        if (begin := _parts(wkb, begin, found)) < 0:
            break
    return begin if kind in _COLLECTIONS else -1


def _plain_lines(shapes: list[bytes]) -> tuple[Floats, Ints] | None:
    """The vertices and the line of each, at once, if all are single lines with Z or all without."""
    for code, width in ((2, 2), (1002, 3)):
        head = struct.pack("<BI", 1, code)
        if shapes and all(wkb.startswith(head) for wkb in shapes):
            numbers = np.frombuffer(b"".join([wkb[9:] for wkb in shapes]), "<f8").reshape(-1, width)
            xyz = np.full((len(numbers), 3), np.nan)
            xyz[:, :width] = numbers
            counts = (np.array(list(map(len, shapes))) - 9) // (8 * width)
            return xyz, np.repeat(np.arange(len(shapes)), counts)
    return None


def _vertices(features: list[Any], shapes: list[bytes]) -> tuple[Floats, Ints, Ints, list[int]]:
    """All vertices as x, y, z; the part of each; the feature of each part; and who has no line."""
    if plain := _plain_lines(shapes):
        return *plain, np.arange(len(shapes)), []
    found: list[tuple[int, bool, bytes]] = []
    ends: list[int] = []
    other = []
    for row, wkb in enumerate(shapes):
        if len(wkb) > 9 and _parts(wkb, 0, found) < 0:
            del found[ends[-1] if ends else 0 :]
            straight = features[row].geometry()
            straight.convertToStraightSegment()
            if _parts(straight.asWkb().data(), 0, found) < 0:
                other.append(row)
        ends.append(len(found))
    width, has_z = (np.array([part[i] for part in found], int) for i in (0, 1))
    size = np.array([len(part[2]) // 8 for part in found], int)
    numbers = np.frombuffer(b"".join([part[2] for part in found] + [bytes(8)]), "<f8")
    part, index = spread(size // np.maximum(width, 1))
    at = offsets(size)[part] + index * width[part]
    z = np.where(has_z[part], numbers[at + 2], np.nan)
    return (
        np.column_stack([numbers[at], numbers[at + 1], z]),
        part,
        spread(np.diff(np.array(ends, int), prepend=0))[0],
        other,
    )


def _chain(ends: list[list[tuple[float, float]]]) -> list[tuple[int, bool]] | None:
    """The parts as (part, backwards) along one unbranched line, if that is what they form."""
    meeting: dict[tuple[float, float], list[tuple[int, int]]] = {}
    for part, pair in enumerate(ends):
        for side, point in enumerate(pair):
            meeting.setdefault(point, []).append((part, side))
    tips = [met[0] for met in meeting.values() if len(met) == 1]
    if len(tips) != 2 or any(len(met) > 2 for met in meeting.values()):
        return None
    chain, onward = [], tips[:1]
    while onward:
        part, side = onward[0]
        chain.append((part, side == 1))
        onward = [met for met in meeting[ends[part][1 - side]] if met[0] != part]
    if (0, True) in chain:
        chain = [(part, not backwards) for part, backwards in reversed(chain)]
    return chain if len(chain) == len(ends) else None


def _merge_parts(xyz: Floats, part: Ints, feature: Ints, in_order: Bools) -> tuple[Floats, Ints]:
    """Make one line of a multipart feature whose parts join end to end."""
    start = np.append(np.flatnonzero(firsts(part)), len(part))
    owner = feature[part[start[:-1]]]
    begin = np.append(np.flatnonzero(firsts(owner)), len(owner))
    for group in np.flatnonzero(np.diff(begin) > 1):
        bounds = start[begin[group] : begin[group + 1] + 1]
        pieces = [xyz[a:b] for a, b in zip(bounds, bounds[1:])]
        chain = _chain([[tuple(end[:2].round(3)) for end in (p[0], p[-1])] for p in pieces])
        gaps = [np.hypot(*(b[0] - a[-1])[:2]) for a, b in zip(pieces, pieces[1:])]
        in_order[owner[begin[group]]] = max(gaps) < 5
        if chain:
            span = slice(bounds[0], bounds[-1])
            xyz[span] = np.concatenate([pieces[i][:: -1 if back else 1] for i, back in chain])
            part[span] = part[bounds[0]]
    return xyz, part


def _without_repeats(xyz: Floats, part: Ints) -> tuple[Floats, Ints]:
    """Drop repeated vertices, and then the parts that are only a point."""
    moved = (
        firsts(part)
        | np.append(True, np.hypot(*np.diff(xyz[:, :2], axis=0).T) > SAME_POINT)[: len(part)]
    )
    xyz, part = xyz[moved], part[moved]
    long_enough = np.bincount(part)[part] > 1
    return xyz[long_enough], part[long_enough]


def read_polylines(features: list[Any], crs: Any, plane: Plane) -> tuple[Lines, Ints] | None:
    """Another layer's lines in the plane of the drains, and the feature of each; None if none."""
    xyz, part, feature, _ = _vertices(features, [row.geometry().asWkb().data() for row in features])
    if not len(part):
        return None
    xyz[:, :2] = plane.enter(xyz[:, :2], crs)
    on_map = ~group_any(part, ~(np.abs(xyz[:, :2]) < 1e8).all(axis=1), len(feature))[part]
    xyz, part = _without_repeats(xyz[on_map], part[on_map])
    return _as_lines(xyz, part, feature, plane) if len(part) else None


def _as_lines(xyz: Floats, part: Ints, feature: Ints, plane: Plane) -> tuple[Lines, Ints]:
    start = np.append(np.flatnonzero(firsts(part)), len(part))
    xy = np.ascontiguousarray(xyz[:, :2])
    lines = Lines(xy, xyz[:, 2].copy(), start, plane.scale(xy[start[:-1]]))
    return lines, feature[part[start[:-1]]]


def read_lines(features: Features, inputs: Inputs, crs: Any) -> Drawing:
    """The features' lines. One that has no usable line is skipped, with the reason."""
    notes, count = features.notes, len(features)
    xyz, part, feature, other = _vertices(features.features, features.wkb)
    features.wkb = []
    notes.skip(other, tr("Its geometry is not a line."))
    drawn = np.bincount(feature[part], minlength=count) > 0
    notes.skip(np.flatnonzero(~drawn & ~notes.skipped), tr("It has no geometry."))
    finite = np.isfinite(xyz[:, :2]).all(axis=1) & (np.abs(xyz[:, :2]) < 1e10).all(axis=1)
    if not finite.any():
        raise InputError("INPUT", tr("the layer has no lines. Choose a line layer."))
    plane = Plane(crs, xyz[finite, :2], inputs)
    xyz[:, :2] = plane.enter(np.where(finite[:, None], xyz[:, :2], np.nan))
    astray = group_any(feature[part], np.isnan(xyz[:, :2]).any(axis=1), count)
    notes.skip(np.flatnonzero(astray), tr("It has a coordinate that is not a place on the map."))

    step = np.append(0, np.hypot(*np.diff(xyz[:, :2], axis=0).T)) * ~firsts(part)
    length = group_sum(feature[part], np.nan_to_num(step), count)
    too_long = (length > LONGEST_LINE) & ~astray
    notes.skip(np.flatnonzero(too_long), tr("It is over 100 km long. Look for a stray vertex."))
    if length[~too_long].sum() > LONGEST_LAYER:
        raise too_large("INPUT")
    keep = ~(astray | too_long | (length < 10 * SAME_POINT))[feature[part]]
    in_order = np.ones(count, bool)
    xyz, part = _without_repeats(xyz[keep], part[keep])
    xyz, part = _without_repeats(*_merge_parts(xyz, part, feature, in_order))
    lineless = drawn & ~astray & ~too_long & (np.bincount(feature[part], minlength=count) == 0)
    notes.skip(np.flatnonzero(lineless), tr("It has no length."))
    if not len(part):
        raise notes.nothing_usable()
    lines, feature = _as_lines(xyz, part, feature, plane)
    return Drawing(plane, without_jitter(lines), feature, in_order)
