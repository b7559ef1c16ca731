"""Finds abrupt steps in the ground, which suggest that a DEM does not show the soil's surface.

Two tiles that were flown apart can meet at a seam, and a survey from a drone shows a standing crop
as raised land. Pipes that follow such ground lose their cover on the high side.

    ───────────────╮ step                      ╭───╮ a road, which is none
                   ╰───────────────    ────────╯   ╰────────

Wherever the ground along a line changes abruptly, a straight trend is fitted to each side. There is
a step if the ground keeps close to both trends, and they miss each other by the same height as the
abrupt change. A road, a bank or a ditch fails this test, because the ground returns to its level.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Ints, best_in_group
from ..numerics.profiles import Profile

_MINIMUM_HEIGHT = 0.2  # m. A lower step takes little of a pipe's cover.
_MINIMUM_HEIGHT_PER_CELL = 0.06  # m per m of cell size, as large cells make any slope look abrupt
_MAXIMUM_HEIGHT = 3.5  # m. A higher step is taller than any crop, and is a real terrace or cliff.
_MINIMUM_HALF_WIDTH = 1.5  # m. A step is complete within this distance of its middle, or one cell.
_MINIMUM_SIDE = 30.0  # m of even ground on each side, which is more than a road is wide
_SIDE_IN_CELLS = 5
_SAMPLES_PER_SIDE = 16
_MAXIMUM_ROUGHNESS = 0.2  # The ground's scatter about a trend, as a share of the step's height.
_MINIMUM_ABRUPT_SHARE = 0.75  # of the step's height
_MAXIMUM_CANDIDATES = 20_000


@dataclass(frozen=True)
class GroundSteps:
    """The places where lines cross a step.

    Attributes:
        line: The line that crosses it.
        chainage: The distance along that line (m).
        height: The height of the step (m), which is positive.
    """

    line: Ints
    chainage: Floats
    height: Floats


def find_steps(ground: Profile, cell: float) -> GroundSteps:
    """Find the highest step that each line crosses, if any.

    Args:
        ground: The ground along the lines (m), at regular stations.
        cell: The size of the DEM's cells (m).
    """
    minimum_height = max(_MINIMUM_HEIGHT, _MINIMUM_HEIGHT_PER_CELL * cell)
    line, chainage, station_step = _abrupt_changes(ground, minimum_height)
    half_width = np.maximum(station_step, max(_MINIMUM_HALF_WIDTH, cell))
    side = max(_MINIMUM_SIDE, _SIDE_IN_CELLS * cell)
    has_room = np.minimum(chainage, ground.length[line] - chainage) >= half_width + side
    line = line[has_room]
    chainage = chainage[has_room]
    distance = half_width[has_room, None] + np.linspace(0, side, _SAMPLES_PER_SIDE)

    trend_before, edge_before, scatter_before = _fit_side(ground, line, chainage, -distance)
    trend_after, edge_after, scatter_after = _fit_side(ground, line, chainage, distance)
    rise = trend_after - trend_before
    height = np.abs(rise)
    abrupt_height = (edge_after - edge_before) * np.sign(rise)
    is_step = (height >= minimum_height) & (height <= _MAXIMUM_HEIGHT)
    is_step &= abrupt_height >= np.maximum(_MINIMUM_ABRUPT_SHARE * height, minimum_height)
    is_step &= np.maximum(scatter_before, scatter_after) <= _MAXIMUM_ROUGHNESS * height
    found = np.flatnonzero(is_step)
    found = found[best_in_group(line[found], -height[found])]
    return GroundSteps(line=line[found], chainage=chainage[found], height=height[found])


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


def _fit_side(
    ground: Profile, line: Ints, chainage: Floats, distance: Floats
) -> tuple[Floats, Floats, Floats]:
    """Fit a straight trend to the ground on one side of each place.

    Args:
        ground: The ground along the lines.
        line: The line of each place.
        chainage: Its chainage (m).
        distance: The signed distances (m) of the samples from it, nearest first, one row for each.

    Returns:
        The trend's level at the place, the level there by the two nearest samples alone, and the
        root mean square of the samples about the trend. All are in m.
    """
    sample_line = np.repeat(line, _SAMPLES_PER_SIDE)
    level = ground.at(sample_line, (chainage[:, None] + distance).ravel()).reshape(distance.shape)
    offset = distance - distance.mean(axis=1, keepdims=True)
    slope = (offset * level).sum(axis=1) / (offset * offset).sum(axis=1)
    level_at_place = level - slope[:, None] * distance
    return (
        level_at_place.mean(axis=1),
        level_at_place[:, :2].mean(axis=1),
        level_at_place.std(axis=1),
    )
