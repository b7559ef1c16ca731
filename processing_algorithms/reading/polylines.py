"""Turns the lines of ditches or of mains to keep into the lines that the hydraulic core takes.

Stray specks are dropped, GPS jitter is removed, and very dense lines are thinned.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...hydraulics.numerics.arrays import Bools, Floats, Ints, offsets
from ...hydraulics.numerics.lines import Lines
from ..runtime.messages import tr
from .jitter import without_jitter
from .line_wkb import line_from_points, points_of_line
from .vectors import VectorInput

_STRAY_SIZE = 1.0  # m. A smaller line is a stray, unless another has a vertex this near it.
_MIN_DENSE_VERTICES = 50  # A line with fewer vertices is never thinned.
_MAX_DENSE_STEP = 1.0  # m. In a dense line, most steps are shorter.
_THINNING_TOLERANCE = 0.02  # m. Thinning moves a line by no more than this.


def clean_lines(layer: VectorInput, polylines: list[tuple[int, Floats]]) -> tuple[Lines, Ints]:
    """Return the cleaned lines, and the row of each. A row that has only strays is left out.

    Args:
        layer: The layer that the lines come from.
        polylines: The row and the vertices (m) of each line. There must be at least one.
    """
    rows = np.array([row for row, _ in polylines])
    tracks = [vertices for _, vertices in polylines]
    is_stray = _find_strays(tracks)
    text = tr("It is under 1 m long, and joins nothing.")
    layer.leave_out(np.setdiff1d(rows, rows[~is_stray]), text)

    tracks = [track for track, stray in zip(tracks, is_stray) if not stray]
    straightened = without_jitter(_as_lines(tracks, layer))
    tracks = np.split(straightened.xy, straightened.start[1:-1])
    return _as_lines([_thinned(track) for track in tracks], layer), rows[~is_stray]


def _find_strays(tracks: list[Floats]) -> Bools:
    """Return which lines are tiny and lie by themselves. If all do, none counts as a stray."""
    is_stray = np.array([np.abs(track - track[0]).max() < _STRAY_SIZE for track in tracks])
    if is_stray.any():
        vertex_line = np.repeat(np.arange(len(tracks)), [len(track) for track in tracks])
        vertices = cKDTree(np.concatenate(tracks))
        for line in np.flatnonzero(is_stray):
            near = np.concatenate(vertices.query_ball_point(tracks[line][[0, -1]], _STRAY_SIZE))
            is_stray[line] = (vertex_line[near] == line).all()
    return np.zeros(len(tracks), bool) if is_stray.all() else is_stray


def _thinned(track: Floats) -> Floats:
    """Return a dense line without the vertices that it does not need, and any other as it is."""
    if len(track) < _MIN_DENSE_VERTICES:
        return track
    steps = np.linalg.norm(np.diff(track, axis=0), axis=1)
    if np.median(steps) >= _MAX_DENSE_STEP:
        return track
    simplified = line_from_points(track).simplify(_THINNING_TOLERANCE)
    return points_of_line(simplified) if simplified.length() > 0 else track


def _as_lines(tracks: list[Floats], layer: VectorInput) -> Lines:
    """Return arrays of vertices as lines in the layer's plane, without levels."""
    xy = np.concatenate(tracks)
    start = offsets(np.array([len(track) for track in tracks]))
    scale = layer.plane.scale(xy[start[:-1]])
    return Lines(xy=xy, z=np.full(len(xy), np.nan), start=start, scale=scale)
