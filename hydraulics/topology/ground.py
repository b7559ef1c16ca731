"""The level of the field: the ground without its roads, banks and ditches.

Drains are laid at a depth under the field, and do not climb over a road or a spoil bank. Such
*earthworks* must therefore be taken out of the ground's profile before inverts are estimated from
it, or before it is used to judge which end of a line is the lower.

The ground is sampled every 2 m along a line. A running median over twice the width of the widest
earthwork gives the usual level, because an earthwork fills less than half of that window. A stretch
that stands above or below the usual level is an earthwork if it is both high and steep. There the
usual level replaces the ground. Gentle swells and hollows are left exactly as they are.
"""

from __future__ import annotations

import numpy as np
from scipy.ndimage import median_filter

from ..drains import Terrain
from ..numerics.arrays import Bools, Floats, Ints, firsts, group_any, group_max, group_sum, spread
from ..numerics.lines import Lines
from ..numerics.profiles import Profile
from .line_ends import HEADING_LENGTH

MAXIMUM_WIDTH = 30.0  # m: a road, bank or ditch is narrower than this
MINIMUM_SIDE_SLOPE = 0.06  # m/m: its sides are steeper than the field by at least this much
MINIMUM_HEIGHT = 0.25  # m above or below the field
_FOOT_HEIGHT = 0.05  # m: an earthwork ends where it comes this near to the field's level
_SAMPLE_STEP = 2.0  # m
_SAMPLES_PER_WIDTH = round(MAXIMUM_WIDTH / _SAMPLE_STEP)


def misfit_of_grade(ground: Profile, end_levels: Floats) -> Floats:
    """Return the root mean square (m) of the ground about a straight grade, for each line.

    Args:
        ground: The ground along the lines.
        end_levels: The grade's level at both ends of each line (m), with shape (lines, 2).
    """
    first_level = end_levels[:, 0]
    slope = (end_levels[:, 1] - first_level) / ground.length
    error = ground.value - first_level.take(ground.line) - slope.take(ground.line) * ground.chainage
    sum_of_squares = np.add.reduceat(error * error, ground.start[:-1])
    return np.sqrt(sum_of_squares / np.diff(ground.start))


def without_earthworks(lines: Lines, terrain: Terrain, ground: Profile) -> Profile:
    """Level the roads, banks and ditches that the lines cross.

    Args:
        lines: All lines.
        terrain: The terrain. If it has a DEM, that is also read beyond the lines' ends.
        ground: The ground along the lines.

    Returns:
        The level of the field, at the same points as `ground`.
    """
    is_suspect = _may_cross_earthwork(ground)
    if not is_suspect.any():
        return ground
    line, chainage, level = _sample_past_ends(lines, terrain, ground, np.flatnonzero(is_suspect))
    usual_level = median_filter(level, 2 * _SAMPLES_PER_WIDTH + 1, mode="nearest")
    height = level - usual_level
    earthwork_height = np.where(_is_on_earthwork(line, height), np.abs(height), 0.0)

    # Go back from the samples to the profile's own points. The lines are placed one after another
    # on a single axis, with room for the samples past their ends, so one interpolation serves all.
    line_offset = np.cumsum(ground.length + 4 * MAXIMUM_WIDTH)
    sample_position = line_offset[line] + chainage
    point = np.flatnonzero(is_suspect[ground.line])
    position = line_offset[ground.line[point]] + ground.chainage[point]
    is_levelled = np.interp(position, sample_position, earthwork_height) > 0
    field_level = ground.value.copy()
    field_level[point[is_levelled]] = np.interp(position[is_levelled], sample_position, usual_level)
    return ground.with_value(field_level)


def _may_cross_earthwork(ground: Profile) -> Bools:
    """Return which lines are worth a closer look, as most lines cross no earthwork."""
    end_levels = ground.ends()
    line = ground.line[1:]
    mean_slope = (end_levels[:, 1] - end_levels[:, 0]) / ground.length
    distance = np.diff(ground.chainage)  # this is negative from one line to the next
    step = np.abs(np.diff(ground.value) - mean_slope.take(line) * distance)
    is_steep = (distance > 0) & (step > MINIMUM_SIDE_SLOPE * np.maximum(distance, _SAMPLE_STEP))
    has_steep_step = group_any(line, is_steep, len(ground.length))
    if not has_steep_step.any():
        return has_steep_step
    # Where there are earthworks, a short line may lie wholly on one, and so show no step.
    is_short = (ground.length < MAXIMUM_WIDTH) & np.isfinite(end_levels[:, 0])
    return has_steep_step | is_short


def _sample_past_ends(
    lines: Lines, terrain: Terrain, ground: Profile, chosen: Ints
) -> tuple[Ints, Floats, Floats]:
    """Sample the ground at even steps along the chosen lines, and straight on past both ends.

    A road at a line's end is thus seen against the field on its far side, wherever the line is cut.

    Returns:
        The line, the chainage (m) and the ground level (m) of each sample.
    """
    samples_past_end = _SAMPLES_PER_WIDTH + 1
    samples_on_line = (ground.length[chosen] // _SAMPLE_STEP).astype(int) + 1
    row, index = spread(samples_on_line + 2 * samples_past_end)
    line = chosen[row]
    chainage = (index - samples_past_end) * _SAMPLE_STEP
    length = ground.length[line]
    chainage_on_line = np.clip(chainage, 0, length)
    level = ground.at(line, chainage_on_line)

    outside = np.flatnonzero(chainage_on_line != chainage)
    outside_line = line[outside]
    end_chainage = chainage_on_line[outside]
    past_end = np.abs(chainage[outside] - end_chainage)
    # Where nothing is known past an end, the line's own ground is mirrored there.
    mirrored = ground.at(outside_line, np.abs(end_chainage - past_end))
    level[outside] = mirrored
    if terrain.ground_at:
        other_end_chainage = length[outside] - end_chainage
        inward = lines.heading(outside_line, end_chainage, other_end_chainage, HEADING_LENGTH)
        end_xy = lines.point_at(outside_line, end_chainage)
        from_dem = terrain.ground_at(end_xy - inward * past_end[:, None])
        level[outside] = np.where(np.isnan(from_dem), mirrored, from_dem)
    return line, chainage, level


def _is_on_earthwork(line: Ints, height: Floats) -> Bools:
    """Return which samples are in a high and steep stretch above or below the usual level."""
    side = np.sign(height) * (np.abs(height) > _FOOT_HEIGHT)  # 1 above, −1 below, 0 level with it
    stretch = np.cumsum(firsts(line, side)) - 1
    stretch_count = stretch[-1] + 1
    is_high = group_max(stretch, np.abs(height), stretch_count) > MINIMUM_HEIGHT

    step = np.abs(np.diff(height, prepend=height[0], append=height[-1]))
    is_by_steep_step = np.maximum(step[1:], step[:-1]) > MINIMUM_SIDE_SLOPE * _SAMPLE_STEP
    is_steep = group_sum(stretch, is_by_steep_step, stretch_count) > 0
    return (side != 0) & (is_high & is_steep)[stretch]
