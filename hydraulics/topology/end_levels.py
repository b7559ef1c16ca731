"""The levels of line ends, and how far they can be trusted to show which end is the outlet.

On flat land, one end of a network can be lower than another just because it lies in a slight
hollow. A difference in level is therefore judged against the *scatter*, which is the difference
that may arise by chance. For surveyed inverts the scatter is the noise of the survey. For inverts
that are taken from the ground, it grows with the ground's departure from a smooth slope.

A *component* is a set of lines that are joined to each other. Arrays by line end hold the first and
the last end of each line in turn.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Floats, Ints, group_min, group_sum, row_quantile
from ..numerics.lines import Lines
from .joins import LineGraph

# Two ends differ by several times the roughness that the ground shows between them, because swells
# in the land can be longer than a line.
_SWELL_FACTOR = 5.0
_MINIMUM_GROUND_SCATTER = 0.02  # m
_MAXIMUM_GROUND_SCATTER = 0.6  # m
_EXTRA_SURVEY_SCATTER = 1e-3  # m, so that the scatter is never zero
_MAXIMUM_LINES_BRIDGED = 20  # a level is passed on through this many lines that have none
_UNKNOWN_LEVEL = 1e4  # m: higher than any land

# The ground around a single drain is read on a square grid. The grid is turned, so that a road or a
# ditch that runs north or east meets few of its points.
_GRID_OFFSETS = np.linspace(-100.0, 100.0, 5)  # m from its middle
_GRID_TURN = np.radians(25)
_RMS_PER_MEDIAN = 1.5  # the root mean square of normal errors, over the median of their sizes


def ground_scatter(misfit: Floats) -> Floats:
    """Return by how much (m) two levels that are taken from the ground may differ by chance.

    Args:
        misfit: The root mean square of the ground about a straight grade or a plane (m).
    """
    return np.clip(_SWELL_FACTOR * misfit, _MINIMUM_GROUND_SCATTER, _MAXIMUM_GROUND_SCATTER)


def scatter_around(ground_at: Callable[[Floats], Floats], xy: Floats) -> Floats:
    """Return the scatter (m) that the swells of the land around each point cause.

    A single drain can lie on the even side of one swell, and then shows no roughness itself. The
    land around it does. Its plane is fitted by medians, so that roads and ditches do not count.

    Args:
        ground_at: A function that returns the level of the ground (m), or NaN, at any points.
        xy: The coordinates of the points, with shape (points, 2).

    Returns:
        The scatter at each point, or NaN if too little of the land is known.
    """
    along, across = np.meshgrid(_GRID_OFFSETS, _GRID_OFFSETS, indexing="ij")
    east = along * np.cos(_GRID_TURN) - across * np.sin(_GRID_TURN)
    north = along * np.sin(_GRID_TURN) + across * np.cos(_GRID_TURN)
    places = xy[:, None] + np.column_stack([east.ravel(), north.ravel()])
    level = ground_at(places.reshape(-1, 2)).reshape(len(xy), *along.shape)

    def median(grids: Floats) -> Floats:
        return row_quantile(grids.reshape(len(xy), -1), 0.5)[:, :, None]

    step = _GRID_OFFSETS[1] - _GRID_OFFSETS[0]
    slope_along = median(np.diff(level, axis=1)) / step
    slope_across = median(np.diff(level, axis=2)) / step
    residual = level - slope_along * along - slope_across * across
    misfit = _RMS_PER_MEDIAN * median(np.abs(residual - median(residual)))
    return ground_scatter(misfit.ravel())


def fill_unknown_levels(graph: LineGraph, end_invert: Floats) -> Floats:
    """Give every line end a level. A line without levels lies as low as the lowest that it meets.

    Args:
        graph: The graph that joins the lines.
        end_invert: The invert at both ends of each line (m), or NaN, with shape (lines, 2).

    Returns:
        The level of each line end (m). It is very high where no level can be found.
    """
    line = graph.nodes.line[np.append(graph.link_from, graph.link_to)]
    neighbour = graph.nodes.line[np.append(graph.link_to, graph.link_from)]
    level = end_invert
    for _ in range(_MAXIMUM_LINES_BRIDGED):
        can_fill = np.isnan(level[line, 0]) & ~np.isnan(level[neighbour, 0])
        if not can_fill.any():
            break
        neighbour_level = level[neighbour[can_fill]].min(axis=1)
        lowest_neighbour = group_min(line[can_fill], neighbour_level, len(level))
        level = np.where(np.isnan(level), lowest_neighbour[:, None], level)
    return np.nan_to_num(level.ravel(), nan=_UNKNOWN_LEVEL)


def component_scatter(
    graph: LineGraph, lines: Lines, end_invert: Floats, line_scatter: Floats, surveyed: bool
) -> Floats:
    """Return by how much (m) the levels of two ends of each component may differ by chance.

    Args:
        graph: The graph that joins the lines.
        lines: All lines.
        end_invert: The invert at both ends of each line (m), or NaN, with shape (lines, 2).
        line_scatter: The scatter of each line by itself (m), or NaN.
        surveyed: Whether the inverts were given, and not taken from the ground.
    """
    component = graph.component[graph.nodes.of_end]
    count = graph.component_count

    # Take the root mean square over the lines, weighted by their lengths.
    scatter = np.repeat(line_scatter, 2)
    weight = np.where(np.isfinite(scatter), np.repeat(lines.length, 2), 0)
    sum_of_squares = group_sum(component, weight * np.nan_to_num(scatter) ** 2, count)
    total_weight = np.maximum(group_sum(component, weight, count), 1e-9)
    along_lines = np.sqrt(sum_of_squares / total_weight)
    if surveyed:
        return along_lines + _EXTRA_SURVEY_SCATTER

    # The ends' departure from a plane shows swells that no single line shows.
    misfit = _misfit_of_plane(lines.end_points(), end_invert.ravel(), component, count)
    return np.hypot(along_lines, ground_scatter(misfit))


def _misfit_of_plane(xy: Floats, level: Floats, component: Ints, component_count: int) -> Floats:
    """Return the root mean square of each component's known levels about their best plane."""
    known = np.flatnonzero(np.isfinite(level))
    component = component[known]
    point_count = np.maximum(np.bincount(component, minlength=component_count), 1)

    def mean(values: Floats) -> Floats:
        return group_sum(component, values, component_count) / point_count

    def centred(values: Floats) -> Floats:
        return values - mean(values)[component]

    def without_trend(values: Floats, axis: Floats) -> Floats:
        slope = mean(axis * values) / (mean(axis * axis) + 1e-6)
        return values - axis * slope[component]

    # Taking out one direction after the other gives the least-squares plane. Unlike solving for
    # both slopes at once, it also works if all the points lie on one straight line.
    x = centred(xy[known, 0])
    y = without_trend(centred(xy[known, 1]), x)
    residual = without_trend(centred(level[known]), x)
    residual = without_trend(residual, y)
    return np.sqrt(mean(residual * residual))
