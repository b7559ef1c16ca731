"""Finds abrupt steps in the ground, which suggest that a DEM does not show the soil's surface.

Two tiles that were flown apart can meet at a seam, and a survey from a drone shows a standing crop
as raised land. Pipes that follow such ground lose their cover on the high side.

    ───────────────╮ step                      ╭───╮ a road, which is none
                   ╰───────────────    ────────╯   ╰────────

Wherever the ground along a line changes abruptly, a straight trend is fitted to each side. There is
a step if the ground keeps close to both trends, and they are about parallel and miss each other by
the height of the abrupt change. A road, a bank or a ditch fails this test, because the ground
returns to its level.

Rough land passes it now and then by chance. A seam or a crop runs on with the same height, so a
step only counts if it shows again on two parallel probes beside the line.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, take
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

_MAXIMUM_CELL_SIZE = 5.0  # m. In a coarser DEM, a step cannot be told from a slope.
_MINIMUM_HEIGHT = 0.2  # m. A lower step takes little of a pipe's cover.
_MINIMUM_HEIGHT_PER_CELL = 0.1  # m per m of cell size, as large cells make any slope look abrupt
_MAXIMUM_HEIGHT = 3.5  # m. A higher step is taller than any crop, and is a real terrace or cliff.
_MINIMUM_HALF_WIDTH = 1.5  # m. A step is complete within this distance of its middle, or one cell.
_SIDE_LENGTH = 30.0  # m of even ground on each side, which is more than a road is wide
_SAMPLES_PER_SIDE = 16
_MAXIMUM_ROUGHNESS = 0.2  # The ground's scatter about a trend, as a share of the step's height.
# Over the length of a side, the trends may part by a natural swell plus a share of the height.
_SWELL = 0.2  # m
_MAXIMUM_BEND = 0.5
_HEIGHT_TOLERANCE = 0.25  # Two measures of one step may differ by this share.
_MAXIMUM_CANDIDATES = 20_000

_PROBE_OFFSETS = np.array([-2.0, -1.0, 1.0, 2.0])  # Two probes lie on each side of the line.
_PROBE_SPACING = 15.0  # m
_PROBE_HALF_LENGTH = 75.0  # m, which leaves room for a step that runs askew
_MAXIMUM_PROBED_STEPS = 200


@dataclass(frozen=True)
class _Crossings:
    """The places where lines cross what may be a step.

    Attributes:
        line: The line that crosses it.
        chainage: The distance along that line (m).
        rise: The height of the step (m), which is negative if the line goes down it.
    """

    line: Ints
    chainage: Floats
    rise: Floats


@dataclass(frozen=True)
class _Side:
    """The straight trend of the ground on one side of each of some places.

    Attributes:
        trend: The trend's level at the place (m).
        edge: The level there by the nearest sample alone (m).
        slope: The trend's slope along the line (m/m).
        scatter: The root mean square of the samples about the trend (m).
    """

    trend: Floats
    edge: Floats
    slope: Floats
    scatter: Floats


def find_steps(
    lines: Lines, ground: Profile, ground_at: Callable[[Floats], Floats], cell: float
) -> tuple[Floats, Floats]:
    """Find places where the lines cross a step in the DEM.

    Args:
        lines: The lines.
        ground: The ground along them (m), at regular stations.
        ground_at: A function that returns the ground (m) at points of shape (points, 2).
        cell: The size of the DEM's cells (m).

    Returns:
        The coordinates of the places, with shape (places, 2), and the step's height at each (m).
    """
    if cell > _MAXIMUM_CELL_SIZE:
        return np.zeros((0, 2)), np.zeros(0)
    crossings = _find_crossings(ground, cell)
    highest = best_in_group(crossings.line, -np.abs(crossings.rise))
    crossings = take(crossings, highest[:: len(highest) // _MAXIMUM_PROBED_STEPS + 1])
    if not len(crossings.line):
        return np.zeros((0, 2)), np.zeros(0)
    xy = lines.point_at(crossings.line, crossings.chainage)
    heading = lines.heading(crossings.line, crossings.chainage, lines.length[crossings.line])
    runs_on = _shows_beside(ground_at, xy, heading, crossings.rise, cell)
    return xy[runs_on], np.abs(crossings.rise[runs_on])


def _shows_beside(
    ground_at: Callable[[Floats], Floats], xy: Floats, heading: Floats, rise: Floats, cell: float
) -> Bools:
    """Return whether each rise (m) shows on two neighbouring probes beside its line."""
    step = np.repeat(np.arange(len(xy)), len(_PROBE_OFFSETS))  # the step that each probe is for
    offset = np.tile(_PROBE_OFFSETS, len(xy)) * _PROBE_SPACING
    across = heading[:, ::-1] * (1, -1)
    middle = xy[step] + across[step] * offset[:, None]
    reach = heading[step] * _PROBE_HALF_LENGTH
    probes = Lines.of(list(np.stack([middle - reach, middle + reach], axis=1)))
    stations = Profile.regular(probes.length, max(cell, 1.0))
    found = _find_crossings(stations.with_value(ground_at(probes.points_of(stations))), cell)

    is_alike = np.abs(found.rise / rise[step[found.line]] - 1) <= _HEIGHT_TOLERANCE
    shows = group_any(found.line, is_alike, len(step)).reshape(len(xy), -1)
    return (shows[:, 1:] & shows[:, :-1]).any(axis=1)


def _find_crossings(ground: Profile, cell: float) -> _Crossings:
    """Find where the ground along lines looks like a step, in a DEM with this cell size (m)."""
    minimum_height = max(_MINIMUM_HEIGHT, _MINIMUM_HEIGHT_PER_CELL * cell)
    line, chainage, station_step = _abrupt_changes(ground, minimum_height)
    half_width = np.maximum(station_step, max(_MINIMUM_HALF_WIDTH, cell))
    has_room = np.minimum(chainage, ground.length[line] - chainage) >= half_width + _SIDE_LENGTH
    line = line[has_room]
    chainage = chainage[has_room]
    distance = half_width[has_room, None] + np.linspace(0, _SIDE_LENGTH, _SAMPLES_PER_SIDE)

    before = _fit_side(ground, line, chainage, -distance)
    after = _fit_side(ground, line, chainage, distance)
    rise = after.trend - before.trend
    height = np.abs(rise)
    abrupt_height = (after.edge - before.edge) * np.sign(rise)
    is_step = (np.minimum(height, abrupt_height) >= minimum_height) & (height <= _MAXIMUM_HEIGHT)
    is_step &= np.abs(abrupt_height - height) <= _HEIGHT_TOLERANCE * height
    is_step &= np.maximum(before.scatter, after.scatter) <= _MAXIMUM_ROUGHNESS * height
    is_step &= np.abs(after.slope - before.slope) * _SIDE_LENGTH <= _SWELL + _MAXIMUM_BEND * height
    return _Crossings(line=line[is_step], chainage=chainage[is_step], rise=rise[is_step])


def _abrupt_changes(ground: Profile, minimum_height: float) -> tuple[Ints, Floats, Floats]:
    """Find where the ground may have a step.

    Returns:
        The line, the chainage (m) and the distance between stations (m) of each such place.
    """
    rise = np.diff(ground.value)
    # Interpolation spreads a step over two or three stations, so each has a part of its height.
    point = np.flatnonzero(np.abs(rise[2:-2] - (rise[:-4] + rise[4:]) / 2) > minimum_height / 3) + 2
    point = point[ground.line[point] == ground.line[point + 1]]
    point = point[:: len(point) // _MAXIMUM_CANDIDATES + 1]
    station_step = ground.chainage[point + 1] - ground.chainage[point]
    return ground.line[point], ground.chainage[point] + station_step / 2, station_step


def _fit_side(ground: Profile, line: Ints, chainage: Floats, distance: Floats) -> _Side:
    """Fit a straight trend to the ground on one side of each place.

    Args:
        ground: The ground along the lines.
        line: The line of each place.
        chainage: Its chainage (m).
        distance: The signed distances (m) of the samples from it, nearest first, one row for each.
    """
    sample_line = np.repeat(line, _SAMPLES_PER_SIDE)
    level = ground.at(sample_line, (chainage[:, None] + distance).ravel()).reshape(distance.shape)
    offset = distance - distance.mean(axis=1, keepdims=True)
    slope = (offset * level).sum(axis=1) / (offset * offset).sum(axis=1)
    level_at_place = level - slope[:, None] * distance
    return _Side(
        trend=level_at_place.mean(axis=1),
        edge=level_at_place[:, 0],
        slope=slope,
        scatter=level_at_place.std(axis=1),
    )
