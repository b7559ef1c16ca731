"""Turns a layer's geometries into plain polylines in the plane, which is in ground metres.

Drawings of drains come with curves, multipart features, repeated vertices and stray coordinates.
The hydraulic core needs lines that have at least two vertices, none of them repeated. A feature
that cannot give such a line is skipped, with a note that says why.

A part is one of the lines of a feature. A feature whose parts join end to end becomes one line,
and otherwise each part stays a line of its own. For speed, the vertices of the whole layer are
kept in three arrays, which have the same names throughout this module:

- `xyz` holds the x, y and z of every vertex, with shape (n, 3).
- `vertex_part` holds the part of each vertex. The vertices of a part are stored together.
- `part_feature` holds the feature (the row of the layer) of each part.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, Ints, firsts, group_any, group_sum
from ...hydraulics.numerics.lines import SAME_POINT, Lines
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .features import Features, layer_too_large
from .jitter import without_jitter
from .line_wkb import read_vertices
from .plane import MAX_LAYER_COORDINATE, MAX_PLANE_COORDINATE, Plane

_MIN_FEATURE_LENGTH = 10 * SAME_POINT  # m. A shorter feature counts as a point.
_MAX_FEATURE_LENGTH = 100e3  # m. A longer feature probably has a stray vertex.
_MAX_LAYER_LENGTH = 500e6  # m
_MAX_GAP_BETWEEN_PARTS = 5  # m. Parts that are closer than this follow each other.
_JOINT_DECIMALS = 3  # The ends of two parts join if they agree to the millimetre.

_Point = tuple[float, float]
_FIRST_END = 0
_LAST_END = 1


@dataclass(frozen=True)
class Drawing:
    """The lines of a layer of drains.

    Attributes:
        plane: The plane that the lines are in.
        lines: The lines, with x and y in metres and z in the layer's own unit.
        feature: For each line, the row of its feature.
        parts_in_order: For each feature, whether each part starts near the end of the one before,
            so that the feature runs from its first vertex to its last.
    """

    plane: Plane
    lines: Lines
    feature: Ints
    parts_in_order: Bools


def read_lines(features: Features, inputs: Inputs, crs: Any) -> Drawing:
    """Read the lines of INPUT, and choose the plane that the run works in.

    Args:
        features: The layer's features. Those without a usable line are skipped with a note, and
            `features.wkb` is emptied to free its memory.
        inputs: The run's parameters.
        crs: The CRS that the coordinates are in.

    Returns:
        The lines, from which any GPS jitter has been removed.

    Raises:
        InputError: If the layer has no usable line, or is too large.
    """
    notes = features.notes
    feature_count = len(features)
    xyz, vertex_part, part_feature, not_lines = read_vertices(features.features, features.wkb)
    features.wkb = []
    notes.skip(not_lines, tr("Its geometry is not a line."))
    has_vertices = np.bincount(part_feature[vertex_part], minlength=feature_count) > 0
    notes.skip(np.flatnonzero(~has_vertices & ~notes.skipped), tr("It has no geometry."))

    is_possible = (np.abs(xyz[:, :2]) < MAX_LAYER_COORDINATE).all(axis=1)
    if not is_possible.any():
        raise InputError("INPUT", tr("The layer has no lines. Choose a line layer."))
    plane = Plane(crs, xyz[is_possible, :2], inputs)
    xyz[:, :2] = plane.enter(np.where(is_possible[:, None], xyz[:, :2], np.nan))
    is_vertex_lost = np.isnan(xyz[:, :2]).any(axis=1)
    is_off_map = group_any(part_feature[vertex_part], is_vertex_lost, feature_count)
    text = tr("It has a coordinate that is not a place on the map.")
    notes.skip(np.flatnonzero(is_off_map), text)

    length = _feature_lengths(xyz, vertex_part, part_feature, feature_count)
    is_too_long = (length > _MAX_FEATURE_LENGTH) & ~is_off_map
    notes.skip(np.flatnonzero(is_too_long), tr("It is over 100 km long. Look for a stray vertex."))
    if length[~is_too_long].sum() > _MAX_LAYER_LENGTH:
        raise layer_too_large("INPUT")

    is_dropped = is_off_map | is_too_long | (length < _MIN_FEATURE_LENGTH)
    keep = ~is_dropped[part_feature[vertex_part]]
    xyz, vertex_part = _without_repeats(xyz[keep], vertex_part[keep])
    parts_in_order = _merge_parts_in_place(xyz, vertex_part, part_feature, feature_count)
    xyz, vertex_part = _without_repeats(xyz, vertex_part)  # Merging repeats each joint.

    has_line = np.bincount(part_feature[vertex_part], minlength=feature_count) > 0
    is_only_a_point = has_vertices & ~is_off_map & ~is_too_long & ~has_line
    notes.skip(np.flatnonzero(is_only_a_point), tr("It has no length."))
    if not len(vertex_part):
        raise notes.nothing_usable()
    lines, line_feature = _as_lines(xyz, vertex_part, part_feature, plane)
    return Drawing(
        plane=plane,
        lines=without_jitter(lines),
        feature=line_feature,
        parts_in_order=parts_in_order,
    )


def read_polylines(features: list[Any], crs: Any, plane: Plane) -> tuple[Lines, Ints] | None:
    """Read further drains, such as those that a selection left out, into the plane of the run.

    Each part becomes a line. Parts that are off the map or have no length are dropped silently.

    Args:
        features: A list of QgsFeature.
        crs: The CRS of their coordinates.
        plane: The plane of the run.

    Returns:
        The lines and, for each, the index of its feature. It is None if there are no lines.
    """
    wkbs = [feature.geometry().asWkb().data() for feature in features]
    xyz, vertex_part, part_feature, _ = read_vertices(features, wkbs)
    if not len(vertex_part):
        return None
    xyz[:, :2] = plane.enter(xyz[:, :2], crs)
    is_on_map = (np.abs(xyz[:, :2]) < MAX_PLANE_COORDINATE).all(axis=1)
    is_part_off_map = group_any(vertex_part, ~is_on_map, len(part_feature))
    keep = ~is_part_off_map[vertex_part]
    xyz, vertex_part = _without_repeats(xyz[keep], vertex_part[keep])
    if not len(vertex_part):
        return None
    return _as_lines(xyz, vertex_part, part_feature, plane)


def _step_lengths(xyz: Floats) -> Floats:
    """Return the distance in plan from each vertex to the next, with shape (n − 1,)."""
    dx, dy = np.diff(xyz[:, :2], axis=0).T
    return np.hypot(dx, dy)


def _group_bounds(keys: Ints) -> Ints:
    """Return the index at which each group of equal keys starts, followed by the total length."""
    return np.append(np.flatnonzero(firsts(keys)), len(keys))


def _feature_lengths(
    xyz: Floats, vertex_part: Ints, part_feature: Ints, feature_count: int
) -> Floats:
    """Return the length of each feature (m), without the jumps between its parts."""
    step_to_vertex = np.append(0, _step_lengths(xyz))
    step_to_vertex[firsts(vertex_part)] = 0
    return group_sum(part_feature[vertex_part], np.nan_to_num(step_to_vertex), feature_count)


def _without_repeats(xyz: Floats, vertex_part: Ints) -> tuple[Floats, Ints]:
    """Drop repeated vertices, and then the parts that are left with only one vertex."""
    is_new_point = firsts(vertex_part)
    is_new_point[1:] |= _step_lengths(xyz) > SAME_POINT
    xyz = xyz[is_new_point]
    vertex_part = vertex_part[is_new_point]
    is_in_line = np.bincount(vertex_part)[vertex_part] > 1
    return xyz[is_in_line], vertex_part[is_in_line]


def _merge_parts_in_place(
    xyz: Floats, vertex_part: Ints, part_feature: Ints, feature_count: int
) -> Bools:
    """Make one part of each feature whose parts join end to end, in `xyz` and `vertex_part`.

    Returns:
        For each feature, whether its parts followed each other as they were drawn.
    """
    parts_in_order = np.ones(feature_count, bool)
    part_bounds = _group_bounds(vertex_part)
    owner = part_feature[vertex_part[part_bounds[:-1]]]
    feature_bounds = _group_bounds(owner)
    for multipart in np.flatnonzero(np.diff(feature_bounds) > 1):
        first_part = feature_bounds[multipart]
        bounds = part_bounds[first_part : feature_bounds[multipart + 1] + 1]
        parts = [xyz[start:stop] for start, stop in zip(bounds, bounds[1:])]
        parts_in_order[owner[first_part]] = _widest_gap(parts) < _MAX_GAP_BETWEEN_PARTS

        sequence = _sequence_of_parts(parts)
        if sequence is None:
            continue
        oriented = [parts[part][::-1] if reverse else parts[part] for part, reverse in sequence]
        vertices = slice(bounds[0], bounds[-1])
        xyz[vertices] = np.concatenate(oriented)
        vertex_part[vertices] = vertex_part[bounds[0]]
    return parts_in_order


def _widest_gap(parts: list[Floats]) -> float:
    """Return the maximum distance in plan from the end of a part to the start of the next (m)."""
    jumps = [after[0, :2] - before[-1, :2] for before, after in zip(parts, parts[1:])]
    return float(max(np.hypot(dx, dy) for dx, dy in jumps))


def _sequence_of_parts(parts: list[Floats]) -> list[tuple[int, bool]] | None:
    """Return the order in which parts form one unbranched line, or None if they do not.

    Each entry is the index of a part, and whether it has to be reversed. The line keeps the
    direction in which the first part was drawn.
    """
    end_points: list[list[_Point]] = []
    ends_at_point: dict[_Point, list[tuple[int, int]]] = {}
    for part, vertices in enumerate(parts):
        first_point = tuple(vertices[0, :2].round(_JOINT_DECIMALS))
        last_point = tuple(vertices[-1, :2].round(_JOINT_DECIMALS))
        end_points.append([first_point, last_point])
        ends_at_point.setdefault(first_point, []).append((part, _FIRST_END))
        ends_at_point.setdefault(last_point, []).append((part, _LAST_END))

    free_ends = [ends[0] for ends in ends_at_point.values() if len(ends) == 1]
    has_branch = any(len(ends) > 2 for ends in ends_at_point.values())
    if len(free_ends) != 2 or has_branch:
        return None

    # Walk from one free end to the other. A part that is entered at its last end is reversed.
    sequence = []
    part, entry_end = free_ends[0]
    while True:
        reverse = entry_end == _LAST_END
        sequence.append((part, reverse))
        exit_point = end_points[part][_FIRST_END if reverse else _LAST_END]
        onward = [(other, end) for other, end in ends_at_point[exit_point] if other != part]
        if not onward:
            break
        part, entry_end = onward[0]
    if len(sequence) != len(parts):  # The other parts form a separate ring.
        return None

    is_first_part_reversed = (0, True) in sequence
    if is_first_part_reversed:
        return [(part, not reverse) for part, reverse in reversed(sequence)]
    return sequence


def _as_lines(
    xyz: Floats, vertex_part: Ints, part_feature: Ints, plane: Plane
) -> tuple[Lines, Ints]:
    """Return one line for each part that has vertices, and the feature of each line."""
    start = _group_bounds(vertex_part)
    first_vertex = start[:-1]
    xy = np.ascontiguousarray(xyz[:, :2])
    lines = Lines(xy=xy, z=xyz[:, 2].copy(), start=start, scale=plane.scale(xy[first_vertex]))
    return lines, part_feature[vertex_part[first_vertex]]
