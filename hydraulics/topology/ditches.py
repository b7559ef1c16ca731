"""Ditches at the ends of drains: those that the user drew, and those that the DEM shows.

A drain that ends in a ditch very likely discharges there, and the ditch limits how low its outlet
can lie. Drawn ditches are simply looked up by distance.

To find a ditch in the DEM (the digital elevation model), the ground is read along a straight probe
through the end of the drain, in the drain's own direction. Distances along the probe are measured
from the end, and are positive beyond it:

    −51 m                     −15 m        0             +15 m
    ───────── field ──────────────────╮    ● end   ╭──────────
                                  top ╰─╮        ╭─╯
                                        ╰── bed ─╯

A straight trend is fitted to the field behind the end, and is extended over the 15 m on either side
of it. There is a ditch if the ground there lies well under that trend, and if it drops steeply on
the way in. A hollow may be as deep, but has no steep bank.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..drains import Ditches, Terrain
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, row_quantile, take
from ..numerics.lines import Lines
from . import line_ends
from .nearby import REACH, LineIndex

# The distances along the probe (m) at which the ground is read.
_FIELD_SAMPLES = np.arange(-51.0, -8.0, 3.0)  # in the field
_DITCH_SAMPLES = np.arange(-15.0, 16.0)  # where a ditch may be, one metre apart
_BED_SAMPLES = np.linspace(-1, 1, 11)  # measured from the deepest of those points

_MAXIMUM_CELL_SIZE = 5.0  # m: a coarser DEM does not show a ditch
_MINIMUM_DEPTH = 0.45  # m under the field
_MINIMUM_DROP = 0.4  # m within `_DROP_SAMPLES`, which makes it a bank and not a hollow
_DROP_SAMPLES = 4  # that is, four metres
_MAXIMUM_OVERSHOOT = 5.0  # m: a line may be drawn this far past the deepest point
_MAXIMUM_SHORTFALL = 2  # m: a line that stops this far before the bed still reaches the ditch
_FIELD_QUANTILE = 0.35  # under the median, because roads and spoil banks stand above the field
_AT_FIELD_LEVEL = 0.1  # m: ground that is less deep than this is part of the field
_MINIMUM_BANK_SLOPE = 0.08  # m/m: the side of a ditch ends where it becomes flatter than this


def nearest_ditch(ditches: Ditches | None, xy: Floats) -> tuple[Floats, Floats]:
    """Find the drawn ditch that is nearest to each point, if one lies within `REACH`.

    Args:
        ditches: The ditches that the user drew, if any.
        xy: The coordinates of the points, with shape (points, 2).

    Returns:
        The distance to the ditch (m), which is infinite if there is none, and its water level (m),
        which is NaN if there is no ditch or no level.
    """
    distance = np.full(len(xy), np.inf)
    level = np.full(len(xy), np.nan)
    if ditches is not None and len(xy):
        near = LineIndex(ditches.lines).within(xy, REACH)
        nearest = take(near, best_in_group(near.point, near.distance))
        distance[nearest.point] = nearest.distance
        level[nearest.point] = ditches.level[nearest.line]
    return distance, level


@dataclass(frozen=True)
class DemDitches:
    """The ditches that the DEM shows at some line ends. Values are NaN where it shows none.

    Attributes:
        bed: The level of the ditch's bed (m).
        ahead: How far past the line's end the bed lies (m). It is negative if the line overshoots.
        bank: The length of the last part of the line, which lies inside the ditch's side (m).
        bank_top: The level of the top of that side (m), which is about the level of the field.
    """

    bed: Floats
    ahead: Floats
    bank: Floats
    bank_top: Floats

    @property
    def is_reached(self) -> Bools:
        """Whether each line ends in its ditch, and does not stop short of it."""
        return (self.bank > 0) | (self.ahead <= _MAXIMUM_SHORTFALL)


def find_trenches(terrain: Terrain, xy: Floats, heading: Floats) -> DemDitches:
    """Look in the DEM for a ditch at each line end, or straight ahead of it.

    Args:
        terrain: The terrain. Without a DEM, or with a coarse one, no ditch is found.
        xy: The coordinates of the line ends, with shape (ends, 2).
        heading: Unit vectors that point out of the lines, with shape (ends, 2).

    Returns:
        What the DEM shows at each end.
    """
    ground_at = terrain.ground_at
    if ground_at is None or terrain.cell > _MAXIMUM_CELL_SIZE or not len(xy):
        return DemDitches(
            bed=np.full(len(xy), np.nan),
            ahead=np.full(len(xy), np.nan),
            bank=np.full(len(xy), np.nan),
            bank_top=np.full(len(xy), np.nan),
        )
    samples = _read_probes(ground_at, xy, heading, np.append(_FIELD_SAMPLES, _DITCH_SAMPLES))
    field, ground = np.split(samples, [len(_FIELD_SAMPLES)], axis=1)
    depth = np.nan_to_num(_field_trend(field) - ground, nan=-np.inf)

    probe = np.arange(len(xy))
    may_be_bed = _DITCH_SAMPLES >= -_MAXIMUM_OVERSHOOT
    deepest = np.where(may_be_bed, depth, -np.inf).argmax(axis=1)
    is_ditch = _has_steep_bank(depth, deepest) & (depth[probe, deepest] >= _MINIMUM_DEPTH)

    bed = ground[probe, deepest]
    ahead = _DITCH_SAMPLES[deepest]
    if is_ditch.any():  # the bed of a narrow ditch lies between two samples, so look closer
        deepest_xy = xy[is_ditch] + heading[is_ditch] * ahead[is_ditch, None]
        around_bed = _read_probes(ground_at, deepest_xy, heading[is_ditch], _BED_SAMPLES)
        bed[is_ditch] = np.fmin.reduce(around_bed, axis=1)

    top = _top_of_bank(depth, deepest)
    return DemDitches(
        bed=np.where(is_ditch, bed, np.nan),
        ahead=np.where(is_ditch, ahead, np.nan),
        bank=np.where(is_ditch, np.maximum(-_DITCH_SAMPLES[top], 0), np.nan),
        bank_top=np.where(is_ditch, ground[probe, top], np.nan),
    )


def dem_ditches_at_ends(terrain: Terrain, lines: Lines, end: Ints) -> DemDitches:
    """Look in the DEM for a ditch at each of these line ends, numbered as in `line_ends`."""
    inward = lines.heading(
        line_ends.line_of(end),
        lines.end_chainage(end),
        lines.end_chainage(line_ends.opposite(end)),
        line_ends.HEADING_LENGTH,
    )
    return find_trenches(terrain, lines.end_points()[end], -inward)


def _read_probes(
    ground_at: Callable[[Floats], Floats], xy: Floats, heading: Floats, distances: Floats
) -> Floats:
    """Return the ground at these distances ahead of each point, with a row for each point."""
    places = xy[:, None] + heading[:, None] * distances[:, None]
    return ground_at(places.reshape(-1, 2)).reshape(len(xy), -1)


def _field_trend(field: Floats) -> Floats:
    """Extend the field's straight trend to the samples where a ditch may be.

    The trend comes from quantiles, so that a road across the line does not tilt it.
    """
    slopes = (field[:, 2:] - field[:, :-2]) / (_FIELD_SAMPLES[2] - _FIELD_SAMPLES[0])
    slope = row_quantile(slopes, 0.5)
    level_at_end = row_quantile(field - slope * _FIELD_SAMPLES, _FIELD_QUANTILE)
    return level_at_end + slope * _DITCH_SAMPLES


def _has_steep_bank(depth: Floats, deepest: Ints) -> Bools:
    """Return whether the ground drops steeply between the field and the deepest sample."""
    # The depth is −inf off the DEM, and in the holes that open water leaves in it.
    with np.errstate(invalid="ignore"):
        drop = np.nan_to_num(depth[:, _DROP_SAMPLES:] - depth[:, :-_DROP_SAMPLES], posinf=0)
    is_before_bed = _DITCH_SAMPLES[_DROP_SAMPLES:] <= _DITCH_SAMPLES[deepest, None]
    return (is_before_bed & (drop >= _MINIMUM_DROP)).any(axis=1)


def _top_of_bank(depth: Floats, deepest: Ints) -> Ints:
    """Return the sample at the top of each bank.

    Going inland from the bed, that is the first one at the field's level, or the first one where
    the upper half of the side flattens out.
    """
    ditch_depth = depth[np.arange(len(depth)), deepest][:, None]
    with np.errstate(invalid="ignore"):
        is_flat = np.diff(depth, axis=1, prepend=np.inf) < _MINIMUM_BANK_SLOPE
    side_ends = is_flat & (depth < ditch_depth / 2)
    could_be_top = np.isfinite(depth) & ((depth < _AT_FIELD_LEVEL) | side_ends)
    sample = np.arange(depth.shape[1])
    is_inland = sample <= deepest[:, None]
    return np.where(could_be_top & is_inland, sample, 0).max(axis=1)
