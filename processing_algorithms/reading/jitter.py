"""Removes the jitter from lines that were logged by GPS.

A receiver on a drainage machine logs a position, called a fix, every metre or so. The noise in
the fixes makes the line zigzag, and each halt leaves a knot. Both add to the line's length, and
so to its inflow and its friction.

A line is taken for a log if many of its short steps turn left and right alternately, or if it
doubles back several times. Other lines are left as they are.

The noise is estimated from four fixes in a row, p₀ to p₃. Their third difference,

    p₃ − 3·p₂ + 3·p₁ − p₀,

is the change in the bend of the line. Its sideways component is noise alone, because a steady
curve does not change its bend, and an uneven pace acts only along the line. If the fixes have a
standard deviation σ, that component has σ·√(1² + 3² + 3² + 1²) = σ·√20.

The line is then simplified with a tolerance of several σ, which leaves its true corners. If it
has heights, they are averaged over each metre, so that the long section is kept.

Points and steps are held as complex numbers x + iy. The modulus of a step is then its length,
and the angle of the ratio of two steps is the turn between them.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, Ints, group_median, group_sum, offsets
from ...hydraulics.numerics.lines import SAME_POINT, Lines
from .line_wkb import line_from_points, points_of_line

_MAX_STEP = 6.0  # m. Vertices that are farther apart were drawn on purpose.
_MIN_TURNS = 8  # Fewer turns are too few to show a zigzag.
_MIN_ZIGZAG_ANGLE = np.radians(2)  # Two opposite turns must differ by more than this.
_MIN_ZIGZAG_SHARE = 0.4  # In a log, more than this share of the turns are zigzags.

# A line doubles back where it turns sharply into a short step, as it does during a halt.
_MIN_REVERSAL_ANGLE = np.radians(120)
_MAX_REVERSAL_STEP = 1  # m
_MIN_REVERSALS = 3

_SIGMA_PER_MEDIAN = 1.4826  # For normal noise, σ is this many times the median absolute value.
_TOLERANCE_IN_SIGMAS = 5.5  # Noise alone hardly ever puts a fix this far from the line.
_MIN_TOLERANCE = 0.15  # m
_MAX_TOLERANCE = 3.0  # m
_MIN_CORNER_SPACING = 10 * SAME_POINT  # m. Corners that are closer count as one.
_AVERAGING_LENGTH = 1.0  # m. The heights of the fixes are averaged over this length.


def without_jitter(lines: Lines) -> Lines:
    """Return the same lines in the same order, with those that a GPS logged straightened."""
    vertex_counts = np.diff(lines.start)
    if vertex_counts.max() < _MIN_TURNS + 2:  # A line does not turn at its two ends.
        return lines
    is_logged, noise = _find_logged_lines(lines)
    if not is_logged.any():
        return lines

    polylines = np.split(np.column_stack([lines.xy, lines.z]), lines.start[1:-1])
    for line in np.flatnonzero(is_logged):
        tolerance = np.clip(_TOLERANCE_IN_SIGMAS * noise[line], _MIN_TOLERANCE, _MAX_TOLERANCE)
        polylines[line] = _straightened(polylines[line], float(tolerance))
    xyz = np.concatenate(polylines)
    return Lines(
        xy=np.ascontiguousarray(xyz[:, :2]),
        z=xyz[:, 2].copy(),
        start=offsets(np.array([len(polyline) for polyline in polylines])),
        scale=lines.scale,
    )


def _as_complex(xy: Floats) -> Floats:
    """Return points of shape (n, 2) as n complex numbers x + iy."""
    return np.ascontiguousarray(xy).view(complex).ravel()


def _find_logged_lines(lines: Lines) -> tuple[Bools, Floats]:
    """Return whether each line is a GPS log, and the standard deviation of its fixes (m)."""
    line_count = len(lines)
    vertex_line = lines.heights.line
    step = np.diff(_as_complex(lines.xy))

    # Look at every three steps in a row that lie on one line and have a short step in the middle.
    is_on_one_line = vertex_line[3:] == vertex_line[:-3]
    first_vertex = np.flatnonzero(is_on_one_line & (np.abs(step[1:-1]) < _MAX_STEP))
    line = vertex_line[first_vertex]
    first_step = step[first_vertex]
    middle_step = step[first_vertex + 1]
    last_step = step[first_vertex + 2]
    turn = np.angle(middle_step / first_step)
    next_turn = np.angle(last_step / middle_step)

    is_zigzag = (turn * next_turn < 0) & (np.abs(turn - next_turn) > _MIN_ZIGZAG_ANGLE)
    turn_count = np.bincount(line, minlength=line_count)
    zigzag_count = group_sum(line, is_zigzag, line_count)
    zigzags = (turn_count >= _MIN_TURNS) & (zigzag_count > _MIN_ZIGZAG_SHARE * turn_count)

    is_reversal = (np.abs(turn) > _MIN_REVERSAL_ANGLE) & (np.abs(middle_step) < _MAX_REVERSAL_STEP)
    doubles_back = group_sum(line, is_reversal, line_count) >= _MIN_REVERSALS

    # Dividing by the heading turns the line onto the real axis, so sideways is imaginary.
    heading = np.exp(1j * np.angle(first_step + middle_step + last_step))
    third_difference = first_step - 2 * middle_step + last_step
    sideways = (third_difference / heading).imag
    noise = _SIGMA_PER_MEDIAN * group_median(line, np.abs(sideways), line_count) / np.sqrt(20)
    return zigzags | doubles_back, noise


def _straightened(xyz: Floats, tolerance: float) -> Floats:
    """Return the vertices that replace one line's fixes. Both have the shape (n, 3).

    They are the corners that stand out by more than `tolerance` (m). If every fix has a height,
    there is also a vertex about every metre between the corners.
    """
    fixes = _as_complex(xyz[:, :2])
    simplified = line_from_points(xyz[:, :2]).simplify(tolerance)
    inner_corners = _as_complex(points_of_line(simplified))[1:-1]
    is_corner = np.isin(fixes, inner_corners)
    is_corner[[0, -1]] = True
    corner_index = np.flatnonzero(is_corner)
    is_clear_of_next = np.abs(np.diff(fixes[corner_index])) > _MIN_CORNER_SPACING
    corner_index = corner_index[np.append(is_clear_of_next, True)]

    if len(corner_index) < 2:
        return xyz
    if np.isnan(xyz[:, 2]).any():
        return xyz[corner_index]
    return _with_mean_heights(fixes, xyz[:, 2], corner_index)


def _with_mean_heights(fixes: Floats, heights: Floats, corner_index: Ints) -> Floats:
    """Return the x, y and z of a line through the corners, with the mean height of each metre.

    A leg is the straight stretch between two corners, and a chainage is a distance along the legs.
    """
    corners = fixes[corner_index]
    leg_vector = np.diff(corners)
    leg_length = np.abs(leg_vector)
    corner_chainage = np.append(0, np.cumsum(leg_length))

    # Project each fix onto its leg.
    leg = np.searchsorted(corner_index, np.arange(len(fixes)), "right") - 1
    leg = np.clip(leg, 0, len(leg_vector) - 1)
    share_of_leg = np.clip(((fixes - corners[leg]) / leg_vector[leg]).real, 0, 1)
    fix_chainage = corner_chainage[leg] + share_of_leg * leg_length[leg]

    # Average the fixes that fall in the same metre.
    _, group = np.unique(np.round(fix_chainage / _AVERAGING_LENGTH), return_inverse=True)
    fix_count = np.bincount(group)
    mean_chainage = np.bincount(group, fix_chainage) / fix_count
    mean_height = np.bincount(group, heights) / fix_count

    # Put a vertex at each corner, and at each mean that is not too near a corner.
    next_corner = np.clip(np.searchsorted(corner_chainage, mean_chainage), 1, len(corners) - 1)
    distance_back = mean_chainage - corner_chainage[next_corner - 1]
    distance_ahead = corner_chainage[next_corner] - mean_chainage
    is_clear_of_corners = np.minimum(distance_back, distance_ahead) > _AVERAGING_LENGTH / 2
    chainage = np.sort(np.append(corner_chainage, mean_chainage[is_clear_of_corners]))

    points = np.interp(chainage, corner_chainage, corners)
    z = np.interp(chainage, mean_chainage, mean_height)
    return np.column_stack([points.real, points.imag, z])
