"""Lines that a GPS logged, without the jitter and the halts that would add to their length."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry

from ...hydraulics.numerics.arrays import Bools, Floats, group_median, group_sum, offsets
from ...hydraulics.numerics.lines import SAME_POINT, Lines

_LONGEST_STEP = 6.0  # m between fixes: sparser vertices were drawn on purpose
_FEWEST_TURNS = 8
_TOLERANCES = (0.15, 3.0)  # m
_LEVEL_STEP = 1.0  # m: the heights of fixes are averaged over this much


def without_jitter(lines: Lines) -> Lines:
    """Only lines that zigzag in short steps, or double back, are changed."""
    if np.diff(lines.start).max() < _FEWEST_TURNS + 2:
        return lines
    jitters, noise = _jitter(lines)
    if not jitters.any():
        return lines
    every = np.split(np.column_stack([lines.xy, lines.z]), lines.start[1:-1])
    for line in np.flatnonzero(jitters):
        every[line] = _straightened(every[line], float(np.clip(5.5 * noise[line], *_TOLERANCES)))
    xyz = np.concatenate(every)
    start = offsets(np.array([len(points) for points in every]))
    return Lines(np.ascontiguousarray(xyz[:, :2]), xyz[:, 2].copy(), start, lines.scale)


def _jitter(lines: Lines) -> tuple[Bools, Floats]:
    """Which lines jitter, and the standard deviation of their fixes."""
    owner, count = lines.heights.line, len(lines)
    step = np.diff(lines.xy.view(complex).ravel())
    at = np.flatnonzero((owner[3:] == owner[:-3]) & (np.abs(step[1:-1]) < _LONGEST_STEP))
    turn, next_turn = np.angle(step[at + 1] / step[at]), np.angle(step[at + 2] / step[at + 1])
    line, turns = owner[at], np.bincount(owner[at], minlength=count)
    zigzags = (turn * next_turn < 0) & (np.abs(turn - next_turn) > np.radians(2))
    doubles_back = (np.abs(turn) > np.radians(120)) & (np.abs(step[at + 1]) < 1)
    jitters = (turns >= _FEWEST_TURNS) & (group_sum(line, zigzags, count) > 0.4 * turns)
    # The change of the bend is noise alone: a curve has none, and an uneven pace has no side.
    heading = np.exp(1j * np.angle(step[at] + step[at + 1] + step[at + 2]))
    sideways = ((step[at] - 2 * step[at + 1] + step[at + 2]) / heading).imag
    noise = 1.4826 * group_median(line, np.abs(sideways), count) / np.sqrt(20)
    return jitters | (group_sum(line, doubles_back, count) >= 3), noise


def _straightened(xyz: Floats, tolerance: float) -> Floats:
    """The line's true corners, and between them a vertex for each metre's mean height."""
    geometry = QgsGeometry()
    geometry.fromWkb(struct.pack("<BII", 1, 2, len(xyz)) + xyz[:, :2].astype("<f8").tobytes())
    simple = np.frombuffer(geometry.simplify(tolerance).asWkb().data()[9:], "<c16")
    fixes = np.ascontiguousarray(xyz[:, :2]).view(complex).ravel()
    is_corner = np.isin(fixes, simple[1:-1])
    is_corner[[0, -1]] = True
    corner = np.flatnonzero(is_corner)
    corner = corner[np.append(np.abs(np.diff(fixes[corner])) > 10 * SAME_POINT, True)]
    if len(corner) < 2:
        return xyz
    if np.isnan(xyz[:, 2]).any():
        return xyz[corner]

    leg = np.clip(np.searchsorted(corner, np.arange(len(fixes)), "right") - 1, 0, len(corner) - 2)
    origin, vector = fixes[corner[:-1]], np.diff(fixes[corner])
    at_corners = np.append(0, np.cumsum(np.abs(vector)))
    share = np.clip(((fixes - origin[leg]) / vector[leg]).real, 0, 1)
    along = at_corners[leg] + share * np.abs(vector)[leg]
    metre = np.unique(np.round(along / _LEVEL_STEP), return_inverse=True)[1]
    middle, level = (
        np.bincount(metre, values) / np.bincount(metre) for values in (along, xyz[:, 2])
    )
    after = np.clip(np.searchsorted(at_corners, middle), 1, len(corner) - 1)
    clear = np.minimum(middle - at_corners[after - 1], at_corners[after] - middle) > _LEVEL_STEP / 2
    places = np.sort(np.append(at_corners, middle[clear]))
    plan = np.interp(places, at_corners, fixes[corner])
    return np.column_stack([plan.real, plan.imag, np.interp(places, middle, level)])
