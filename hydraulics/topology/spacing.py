"""Measuring the drain spacing on the map.

The inflow to a drain depends on its spacing, which a layer seldom records. It is measured as one
would with a ruler. At a few *sample points* along a drain, look square to it on both sides, and
note the distance to the nearest parallel drain: one that is 1 to 100 m away, and at under 20° to
it. A point's spacing is the mean of its two distances, and a drain's spacing is the median over its
points.

At the edge of a system, the nearest parallel drain on one side may belong to the next field. Such a
distance is a *gap* and not a spacing. It is recognised by being much wider than the spacing nearby,
and is left out.

The distance between two mains is no spacing either, so this module also tells mains from laterals.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_median, spread
from ..numerics.lines import Lines
from . import forest
from .nearby import ROUNDING, LineIndex
from .tree import Tree

_MINIMUM_SPACING = 1.0  # m: anything closer is the same drain, or one that joins it
_MAXIMUM_SPACING = 100.0  # m
# The search widens in steps, because most samples find both neighbours in the first.
_SEARCH_DISTANCES = (_MAXIMUM_SPACING / 4, _MAXIMUM_SPACING / 2, _MAXIMUM_SPACING * 1.001)
_MAXIMUM_ANGLE = np.radians(20)  # between drains that count as parallel
_HEADING_HALF_LENGTH = 2.5  # m on either side of a sample, over which the heading is measured

# A distance of more than this many spacings is a gap.
_GAP_BETWEEN_NETWORKS = 1.5
_GAP_WITHIN_NETWORK = 2.1  # within one network, a lateral may merely be missing

_SHORT_LINE = 30  # m: a shorter line has one sample
_LONG_LINE = 500  # m: a shorter line has three samples, and any other has seven
_SAME_DISTANCE = 1e-3  # m


def find_mains(tree: Tree, lines: Lines) -> Bools:
    """Return whether each line is a main, or a part of one.

    A main is a pipe that receives two or more others from the side. Lines that carry straight on
    count as one pipe, so it does not matter whether a main is drawn whole or in pieces.
    """
    carries_on = tree.carries_straight_on(lines)
    # A pipe is known by its last reach, which is found by following the reaches that carry on.
    pipe_of_reach = forest.roots(np.where(carries_on, tree.parent, -1))
    enters_from_side = ~carries_on & (tree.parent >= 0)
    receiving_pipe = pipe_of_reach[tree.parent[enters_from_side]]
    side_entries = np.bincount(receiving_pipe, minlength=len(tree))
    return group_any(tree.line, side_entries[pipe_of_reach] >= 2, len(lines))


def measure_spacing(lines: Lines, line_index: LineIndex, included: Bools, network: Ints) -> Floats:
    """Measure the distance of drains from their parallel neighbours.

    Args:
        lines: All lines.
        line_index: Their spatial index.
        included: Whether each line is measured, and counts as a neighbour of others.
        network: The network of each line.

    Returns:
        The spacing of each line (m). It is NaN if the line is not included, or has no neighbour.
    """
    line, distance, neighbour = _measure_at_samples(lines, line_index, included)
    distance = np.where(np.isinf(distance), np.nan, distance)
    if np.isnan(distance).all():
        return np.full(len(lines), np.nan)

    # Each line's distance to its nearer neighbour is a first estimate, by which gaps are judged.
    nearer_side = np.fmin(distance[:, 0], distance[:, 1])
    estimate = group_median(line, nearer_side, len(lines))
    spacing_nearby = np.fmin(estimate[line, None], estimate[neighbour])
    is_same_network = network[neighbour] == network[line, None]
    gap_ratio = np.where(is_same_network, _GAP_WITHIN_NETWORK, _GAP_BETWEEN_NETWORKS)
    is_wide_locally = distance > gap_ratio * spacing_nearby
    # A line that merely runs close beside another must not turn the usual spacing into a gap.
    is_wide_for_layer = distance > _GAP_BETWEEN_NETWORKS * np.nanmedian(estimate)
    distance[is_wide_locally & is_wide_for_layer] = np.nan

    # This is the mean of both sides, or the one side that is known.
    right, left = distance.T
    sample_spacing = (np.fmin(right, left) + np.fmax(right, left)) / 2
    # The scale turns distances on the map into distances on the ground.
    return group_median(line, sample_spacing, len(lines)) * lines.scale


def _measure_at_samples(
    lines: Lines, line_index: LineIndex, included: Bools
) -> tuple[Ints, Floats, Ints]:
    """Return the line of each sample, and its neighbours as `_find_neighbours` gives them."""
    sample_count = np.select(
        [~included, lines.length < _SHORT_LINE, lines.length < _LONG_LINE], [0, 1, 3], default=7
    )
    # Each sample point gets its line, and its number along that line.
    line, index = spread(sample_count)
    chainage = (index + 0.5) / sample_count[line] * lines.length[line]
    distance = np.empty((len(line), 2))
    neighbour = np.empty((len(line), 2), np.int64)

    def measure(sample: Ints) -> None:
        distance[sample], neighbour[sample] = _find_neighbours(
            lines, line_index, line[sample], chainage[sample], included
        )

    # Where the outer two of three samples agree, the middle one cannot change their median. To
    # save time, it then copies the first.
    is_middle = (sample_count[line] == 3) & (index == 1)
    measure(np.flatnonzero(~is_middle))
    middle = np.flatnonzero(is_middle)
    first_distance = distance[middle - 1]
    last_distance = distance[middle + 1]
    distance[middle] = first_distance
    neighbour[middle] = neighbour[middle - 1]
    agree = np.isclose(first_distance, last_distance, rtol=0, atol=_SAME_DISTANCE).all(axis=1)
    found_nothing = np.isinf(first_distance).all(axis=1)
    measure(middle[~agree | found_nothing])
    return line, distance, neighbour


def _find_neighbours(
    lines: Lines, line_index: LineIndex, line: Ints, chainage: Floats, included: Bools
) -> tuple[Floats, Ints]:
    """Find the nearest parallel drain to the right and to the left of each sample.

    The index holds the lines as short straight *pieces*, each with an origin and a vector to its
    end. It finds the pieces whose middles lie within a radius of a point.

    Args:
        lines: All lines.
        line_index: Their spatial index.
        line: The line of each sample point.
        chainage: Its distance along that line (m).
        included: Whether each line may be a neighbour.

    Returns:
        The distance to that drain, and its line. Both have shape (samples, 2). Where there is no
        such drain, the distance is infinite, and the line is 0 and has no meaning.
    """
    xy = lines.point_at(line, chainage)
    behind = lines.point_at(line, chainage - _HEADING_HALF_LENGTH)
    ahead = lines.point_at(line, chainage + _HEADING_HALF_LENGTH)
    # Points are complex numbers, x + iy. Multiplying by `rotation` turns the plan so that the
    # drain runs along the real axis. The imaginary part is then the distance to its left.
    position = xy.view(complex).ravel()
    heading = (ahead - behind).view(complex).ravel()
    rotation = heading.conj() / np.maximum(np.abs(heading), 1e-12)

    distance = np.full((len(line), 2), np.inf)
    neighbour = np.zeros((len(line), 2), np.int64)
    half_piece = line_index.maximum_half_length
    pending = np.arange(len(line))
    for search_distance in _SEARCH_DISTANCES:
        # The middle of a parallel piece that passes at the search distance lies within this radius.
        radius = np.hypot(search_distance + half_piece * np.sin(_MAXIMUM_ANGLE), half_piece)
        for point, piece in line_index.pieces_near(xy[pending], radius + ROUNDING):
            sample = pending[point]
            origin = (line_index.origin[piece] - position[sample]) * rotation[sample]
            vector = line_index.vector[piece] * rotation[sample]
            is_abreast = origin.real * (origin.real + vector.real) <= 1e-6  # an end on either side
            is_parallel = np.abs(vector.imag) < np.tan(_MAXIMUM_ANGLE) * np.abs(vector.real)
            hit = np.flatnonzero(is_abreast & is_parallel & included[line_index.line[piece]])
            origin = origin[hit]
            vector = vector[hit]
            to_the_left = origin.imag - origin.real * vector.imag / vector.real
            apart = np.abs(to_the_left)

            # This is the position of the sample and its side in the flattened results.
            slot = 2 * sample[hit] + (to_the_left > 0)
            in_range = np.flatnonzero((apart >= _MINIMUM_SPACING) & (apart <= search_distance))
            nearest = in_range[best_in_group(slot[in_range], apart[in_range])]
            distance.ravel()[slot[nearest]] = apart[nearest]
            neighbour.ravel()[slot[nearest]] = line_index.line[piece[hit[nearest]]]
        pending = pending[np.isinf(distance[pending]).any(axis=1)]
    return distance, neighbour
