"""Ditches at the ends of drains: those that the user drew, and those that the DEM shows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..drains import Ditches, Terrain
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, take
from ..numerics.lines import Lines
from .nearby import REACH, LineIndex

COARSEST_CELL = 5.0  # m: a coarser DEM does not show a ditch
_LEAST_DEPTH = 0.45  # m under the field
_LEAST_DROP = 0.4  # m within four metres: a bank, and not a hollow
# Metres past a line's end at which the ground is read: in the field, and where a ditch may be.
_FIELD = np.arange(-51.0, -8.0, 3.0)
_NEAR = np.arange(-15.0, 16.0)
_CLOSER = np.linspace(-1, 1, 11)
_OVERSHOOT = 5.0  # m: a line may be drawn this far past the deepest point


def nearest_ditch(ditches: Ditches | None, xy: Floats) -> tuple[Floats, Floats]:
    """Each point's distance to the ditch that it reaches (or infinity), and that ditch's level."""
    distance, level = np.full(len(xy), np.inf), np.full(len(xy), np.nan)
    if ditches is not None and len(xy):
        hits = LineIndex(ditches.lines).within(xy, REACH)
        hits = take(hits, best_in_group(hits.point, hits.distance))
        distance[hits.point], level[hits.point] = hits.distance, ditches.level[hits.line]
    return distance, level


@dataclass(frozen=True)
class Trenches:
    """What the DEM shows at some line ends; NaN where it shows no ditch.

    The `bed` lies `ahead` metres past the end. The last `bank` metres of the line are in the
    ditch's side, whose `top` is at the field's level.
    """

    bed: Floats
    ahead: Floats
    bank: Floats
    top: Floats

    @property
    def is_reached(self) -> Bools:
        return (self.bank > 0) | (self.ahead <= 2)


def find_trenches(terrain: Terrain, xy: Floats, heading: Floats) -> Trenches:
    """Look for a ditch at each point, and straight on in the direction of `heading`."""
    found = np.full((4, len(xy)), np.nan)
    if terrain.ground_at is None or terrain.cell > COARSEST_CELL or not len(xy):
        return Trenches(*found)
    ground = _read(terrain.ground_at, xy, heading, np.append(_FIELD, _NEAR))
    field, near = np.split(ground, [len(_FIELD)], axis=1)
    level = _field_trend(field)
    depth = np.nan_to_num(level - near, nan=-np.inf)

    deepest = np.where(_NEAR >= -_OVERSHOOT, depth, -np.inf).argmax(axis=1)
    every = np.arange(len(xy))
    with np.errstate(invalid="ignore"):  # off the DEM, and in the holes that water leaves in it
        drop = np.nan_to_num(depth[:, 4:] - depth[:, :-4], posinf=0)
    steep = (drop * (_NEAR[4:] <= _NEAR[deepest, None]) >= _LEAST_DROP).any(axis=1)
    is_ditch = steep & (depth[every, deepest] >= _LEAST_DEPTH)

    top = _top_of_bank(depth, deepest)
    bed, at = near[every, deepest], np.flatnonzero(is_ditch)
    if len(at):  # the foot of a narrow ditch lies between two of those points
        closer = _read(
            terrain.ground_at, xy[at] + heading[at] * _NEAR[deepest[at], None], heading[at], _CLOSER
        )
        bed[at] = np.fmin.reduce(closer, axis=1)
    values = bed, _NEAR[deepest], np.maximum(-_NEAR[top], 0), near[every, top]
    return Trenches(*np.where(is_ditch, values, np.nan))


def trenches_at_ends(terrain: Terrain, lines: Lines, end: Ints) -> Trenches:
    inward = lines.heading(end // 2, lines.end_chainage(end), lines.end_chainage(end ^ 1), 10.0)
    return find_trenches(terrain, lines.end_points()[end], -inward)


def _read(
    ground_at: Callable[[Floats], Floats], xy: Floats, heading: Floats, ahead: Floats
) -> Floats:
    """A row for each point: the ground at these distances ahead of it."""
    probes = xy[:, None] + heading[:, None] * ahead[:, None]
    return ground_at(probes.reshape(-1, 2)).reshape(len(xy), -1)


def _quantile(rows: Floats, share: float) -> Floats:
    """Of each row, ignoring NaN."""
    index = (share * np.maximum(np.isfinite(rows).sum(axis=1) - 1, 0)).round().astype(int)
    return np.sort(rows, axis=1)[np.arange(len(rows)), index]


def _field_trend(field: Floats) -> Floats:
    """The field's level, carried on to the near points. A road across the line does not tilt it."""
    slope = _quantile((field[:, 2:] - field[:, :-2]) / (_FIELD[2] - _FIELD[0]), 0.5)[:, None]
    return _quantile(field - slope * _FIELD, 0.35)[:, None] + slope * _NEAR


def _top_of_bank(depth: Floats, deepest: Floats) -> Floats:
    """Going inland from the bed, the first point at the field's level, or where the side ends."""
    most = depth[np.arange(len(depth)), deepest][:, None]
    with np.errstate(invalid="ignore"):
        flattens = np.diff(depth, axis=1, prepend=np.inf) < 0.08
    index = np.arange(depth.shape[1])
    is_top = np.isfinite(depth) & ((depth < 0.1) | flattens & (depth < most / 2))
    return (index * (is_top & (index <= deepest[:, None]))).max(axis=1)
