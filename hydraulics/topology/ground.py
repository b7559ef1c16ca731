"""The ground as a drainage engineer reads it: the field's level, apart from roads and ditches."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import median_filter

from ..drains import Terrain
from ..numerics.arrays import Bools, Floats, Ints, firsts, group_any, group_max, group_sum, spread
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

WIDEST_WORK = 30.0  # m: a road, bank or ditch is narrower than this
_STEP = 2.0  # m
_STEEP = 0.06  # a work has sides that are steeper than the field by this much
_LEAST_HEIGHT = 0.25  # m, of a work
_FOOT = 0.05  # m: a work ends where it is this near the field's level


def misfit(ground: Profile, ends: Floats) -> Floats:
    """For each line: the root mean square of the ground about a straight grade with these ends."""
    slope = (ends[:, 1] - ends[:, 0]) / ground.length
    error = ground.value - ends[:, 0].take(ground.line) - slope.take(ground.line) * ground.chainage
    return np.sqrt(np.add.reduceat(error * error, ground.start[:-1]) / np.diff(ground.start))


def field_level(lines: Lines, terrain: Terrain, ground: Profile) -> Profile:
    """The ground with its earthworks levelled. Elsewhere it stays exactly as it is."""
    suspect = _may_cross_a_work(ground)
    if not suspect.any():
        return ground
    line, chainage, level = _with_run_ups(lines, terrain, ground, np.flatnonzero(suspect))
    usual = median_filter(level, 2 * round(WIDEST_WORK / _STEP) + 1, mode="nearest")
    height = np.where(_on_a_work(line, level - usual), level - usual, 0.0)

    # Lines that are laid end to end on one axis let one interpolation serve them all.
    base = np.cumsum(ground.length + 4 * WIDEST_WORK)
    point = np.flatnonzero(suspect[ground.line])
    there, known = base[ground.line[point]] + ground.chainage[point], base[line] + chainage
    point, there = (v[np.interp(there, known, np.abs(height)) > 0] for v in (point, there))
    value = ground.value.copy()
    value[point] = np.interp(there, known, usual)
    return ground.with_value(value)


def _may_cross_a_work(ground: Profile) -> Bools:
    """The lines with a steep step, and then also those short enough to lie wholly on a work."""
    ends, count = ground.ends(), len(ground.length)
    slope = ((ends[:, 1] - ends[:, 0]) / ground.length).take(ground.line[1:])
    run = np.diff(ground.chainage)
    step = np.abs(np.diff(ground.value) - slope * run)
    steep = group_any(ground.line[1:], (run > 0) & (step > _STEEP * np.maximum(run, _STEP)), count)
    return steep | (steep.any() & (ground.length < WIDEST_WORK) & np.isfinite(ends[:, 0]))


def _with_run_ups(
    lines: Lines, terrain: Terrain, ground: Profile, chosen: Ints
) -> tuple[Ints, Floats, Floats]:
    """Line, chainage and ground at even steps, and straight on past both ends.

    So a road at a line's end is seen against the field on its far side, however the line is cut.
    """
    extra = round(WIDEST_WORK / _STEP) + 1
    row, index = spread((ground.length[chosen] // _STEP).astype(int) + 1 + 2 * extra)
    line, chainage = chosen[row], (index - extra) * _STEP
    length = ground.length[line]
    end = np.clip(chainage, 0, length)
    level, beyond = ground.at(line, end), np.flatnonzero(end != chainage)
    own, end, away = line[beyond], end[beyond], np.abs(chainage - end)[beyond]
    # Where nothing is known past an end, the line's own ground is mirrored there.
    mirrored = ground.at(own, np.abs(end - away))
    level[beyond] = mirrored
    if terrain.ground_at:
        inward = lines.heading(own, end, length[beyond] - end, 10.0)
        seen = terrain.ground_at(lines.point_at(own, end) - inward * away[:, None])
        level[beyond] = np.where(np.isnan(seen), mirrored, seen)
    return line, chainage, level


def _on_a_work(line: Ints, height: Floats) -> Bools:
    """The points in a stretch over or under the field's level that is both high and steep."""
    side = np.sign(height) * (np.abs(height) > _FOOT)
    stretch = np.cumsum(firsts(line, side)) - 1
    count = stretch[-1] + 1
    step = np.abs(np.diff(height, prepend=height[0], append=height[-1]))
    high = group_max(stretch, np.abs(height), count) > _LEAST_HEIGHT
    steep = group_sum(stretch, np.maximum(step[1:], step[:-1]) > _STEEP * _STEP, count) > 0
    return (side != 0) & (high & steep)[stretch]
