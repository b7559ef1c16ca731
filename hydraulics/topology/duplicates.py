"""Finding lines that only repeat other lines.

A line that was pasted or digitised twice would double the inflow and make a loop, so only one of
the two is kept. The search has two stages:

1. `find_pasted_copies` finds lines that are all but identical, by rounding points along them to a
   grid and sorting. It runs before the lines are indexed and joined, because comparing a stack of
   many copies pair by pair would take far too long.
2. `find_duplicates` finds the remaining lines that lie within the snapping distance of another
   line, which may be longer. That is tested at both ends and at seven points between them.

Both take a `rank` for each line. Of several equal lines, the one with the lowest rank is kept. The
caller ranks them by their own values, so that a usable and wider pipe comes first.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_min, take
from ..numerics.lines import Lines
from . import line_ends
from .joins import TOUCH
from .nearby import LineIndex, NearestPoints

_SAMPLE_SHARES = np.linspace(0, 1, 9)  # lines are compared at these shares of their length
_MAXIMUM_GRID = 0.2  # m, so that a wide snapping distance does not make distinct lines equal
_MINIMUM_COPY_LENGTH = 4  # snapping distances: shorter lines are left to the second stage
_MAXIMUM_STUB_LENGTH = 10  # snapping distances: a longer line is never taken for a stub


def find_pasted_copies(lines: Lines, rank: Ints, snap: float) -> Bools:
    """Find the lines that repeat another all but exactly, in either direction of drawing.

    Args:
        lines: All lines.
        rank: The rank of each line.
        snap: The snapping distance (m). The grid is half as wide, within limits.

    Returns:
        Whether each line is a copy that should be left out.
    """
    # Even with no snapping, points within the tiny distance TOUCH count as the same.
    grid = np.clip(snap / 2, TOUCH, _MAXIMUM_GRID)
    is_copy = np.zeros(len(lines), bool)

    # As a quick first test, copies share the point halfway between their ends. Points are
    # complex numbers, x + iy, so that they can be sorted.
    ends = lines.end_points().view(complex).reshape(-1, 2)
    halfway = np.round(ends.sum(axis=1) / (2 * grid))
    _, group, group_size = np.unique(halfway, return_inverse=True, return_counts=True)
    is_long_enough = lines.length > _MINIMUM_COPY_LENGTH * snap
    suspect = np.flatnonzero((group_size[group] > 1) & is_long_enough)
    if not len(suspect):
        return is_copy

    sample_count = len(_SAMPLE_SHARES)
    chainage = np.outer(lines.length[suspect], _SAMPLE_SHARES).ravel()
    samples = lines.point_at(np.repeat(suspect, sample_count), chainage)
    outline = np.round(samples.view(complex).reshape(-1, sample_count) / grid)
    # List each line from its western end, so that the direction of drawing does not matter.
    is_backwards = outline[:, 0] > outline[:, -1]
    outline = np.where(is_backwards[:, None], outline[:, ::-1], outline)
    rows = np.ascontiguousarray(outline).view(float)
    rows[rows == 0] = 0.0  # rounding can give −0.0, which must not differ from 0.0
    _, same_outline = np.unique(rows, axis=0, return_inverse=True)

    kept = suspect[best_in_group(same_outline.ravel(), rank[suspect])]
    is_copy[suspect] = True
    is_copy[kept] = False
    return is_copy


def find_duplicates(
    lines: Lines, line_index: LineIndex, touching: NearestPoints, snap: float, rank: Ints
) -> Floats:
    """Find the lines that lie along another line, and should be left out.

    Args:
        lines: All lines.
        line_index: Their spatial index, from which the pasted copies have been left out.
        touching: For each line end, the places on lines that are within the snapping distance.
        snap: The snapping distance (m).
        rank: The rank of each line.

    Returns:
        For each duplicate, its mean distance from the other line (m), which is 0 for a pasted
        copy. Lines that are kept have NaN.
    """
    line, other = _touching_at_both_ends(lines, touching, snap)
    distance = _mean_distance(lines, line_index, line, other, snap)
    lies_along = np.isfinite(distance)
    line = line[lies_along]
    other = other[lies_along]
    distance = distance[lies_along]

    # If each of two lines lies along the other, the rank decides. Otherwise the shorter one goes.
    pair = line * len(lines) + other
    reversed_pair = other * len(lines) + line
    is_mutual = np.isin(reversed_pair, pair)
    is_shorter = lines.length[line] < lines.length[other]
    is_dropped = np.where(is_mutual, rank[line] > rank[other], is_shorter)
    distance_by_line = group_min(line[is_dropped], distance[is_dropped], len(lines))
    return np.where(line_index.included, distance_by_line, 0.0)


def _touching_at_both_ends(lines: Lines, touching: NearestPoints, snap: float) -> tuple[Ints, Ints]:
    """Return the lines whose two ends touch the same other line, and those other lines."""
    end = touching.point  # Each contact is between a numbered line end and a place on a line.
    own_line = line_ends.line_of(end)
    # After sorting, two contacts between the same pair of lines follow each other.
    order = np.lexsort((end, touching.line, own_line))
    begins_new_pair = firsts(own_line[order], touching.line[order])
    repeated = np.flatnonzero(~begins_new_pair)
    first_contact = order[repeated - 1]
    second_contact = order[repeated]
    line = own_line[second_contact]
    other = touching.line[second_contact]

    # A stub shorter than the snapping distance is near its neighbour, but does not run along it.
    length_along_other = np.abs(
        touching.chainage[second_contact] - touching.chainage[first_contact]
    )
    length = lines.length[line]
    runs_along = (length_along_other > length / 2) | (length > _MAXIMUM_STUB_LENGTH * snap)
    is_suspect = (line != other) & runs_along
    return line[is_suspect], other[is_suspect]


def _mean_distance(
    lines: Lines, line_index: LineIndex, line: Ints, other: Ints, snap: float
) -> Floats:
    """Return each line's mean distance from the other, or NaN if a sample is beyond `snap`."""
    shares = _SAMPLE_SHARES[1:-1]  # the ends are known to touch
    pair_of_sample = np.repeat(np.arange(len(line)), len(shares))
    chainage = np.outer(lines.length[line], shares).ravel()
    near = line_index.within(lines.point_at(line[pair_of_sample], chainage), snap)
    other_of_sample = other[pair_of_sample]
    is_on_other_line = near.line == other_of_sample[near.point]
    near = take(near, is_on_other_line)
    distance = group_min(near.point, near.distance, len(pair_of_sample))
    return distance.reshape(-1, len(shares)).mean(axis=1)
