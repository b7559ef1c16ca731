"""Fitting straight grades to noisy levels, with no more grade breaks than the data prove.

The levels lie along *chains*, each of which is one continuous pipe. The fit is a polyline whose
corners, the *knots*, are at some of the surveyed points. For a given set of knots, their levels
follow from least squares. The knots themselves are found in three steps:

1. Start with one straight grade for each chain. Wherever the mean residual of some window of points
   is too large to be chance, put knots at that window's middle and just outside its ends. Windows
   of 1, 3, 7, 15, … points find short deep sags as well as long shallow ones. Repeat until no such
   window is left.
2. That adds more knots than are needed, so drop those whose bend chance can explain.
3. Make level any grade that runs uphill by less than can be measured.

All chains are fitted at once, in the same arrays.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import solveh_banded

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_sum

_SIGNIFICANT = 4.2  # standard errors: chance exceeds this at one place in 40,000
_SIGNIFICANT_RISE = 2.5  # standard errors: a grade that runs uphill by less is taken to be level
_MAXIMUM_ROUNDS = 40  # of adding knots, and again of dropping them


def fit_grades(
    chain: Ints, distance: Floats, level: Floats, noise: Floats, tolerance: Floats
) -> tuple[Bools, Floats]:
    """Fit continuous straight grades to surveyed points.

    All arrays have one value for each point, and are sorted by chain and then by distance.

    Args:
        chain: The chain that the point belongs to.
        distance: Its distance from the chain's downstream end (m).
        level: Its surveyed level (m).
        noise: The standard deviation of that level (m).
        tolerance: The size of a bend that is ignored even if it is real (m).

    Returns:
        Whether each point is a knot, and its fitted level (m).
    """
    fit = _GradeFit(chain, distance, level, noise, tolerance)
    for _ in range(_MAXIMUM_ROUNDS):
        if not fit.add_knots():
            break
    for _ in range(_MAXIMUM_ROUNDS):
        if not fit.drop_knots():
            break
    knot_level = fit.knot_levels()
    fit.flatten_chance_rises(knot_level)
    return fit.is_knot, fit.interpolate(knot_level)


class _GradeFit:
    """The points of `fit_grades`, with the current choice of knots in `is_knot`."""

    def __init__(
        self, chain: Ints, distance: Floats, level: Floats, noise: Floats, tolerance: Floats
    ) -> None:
        self.chain = chain
        self.distance = distance
        self.level = level
        self.noise = noise
        self.tolerance = tolerance
        self.begins_chain = firsts(chain)
        self.is_chain_end = self.begins_chain | np.roll(self.begins_chain, -1)
        self.is_knot = self.is_chain_end.copy()

    def _places_between_knots(self) -> tuple[Ints, Floats]:
        """Return the knot at or before each point, and the point's share of the way to the next."""
        knot_distance = self.distance[self.is_knot]
        previous_knot = np.cumsum(self.is_knot) - 1
        width = np.append(np.diff(knot_distance), 1)[previous_knot]
        past_knot = self.distance - knot_distance[previous_knot]
        # A knot's own share is 0, and the width that follows the end of a chain has no meaning.
        return previous_knot, past_knot / np.where(self.is_knot, 1, width)

    def knot_levels(self) -> Floats:
        """Return the least-squares level of each knot.

        Each point depends only on the knots before and after it, so the normal equations are
        tridiagonal.
        """
        previous_knot, share = self._places_between_knots()
        count = int(self.is_knot.sum())

        def sum_by_knot(for_previous: Floats, for_next: Floats) -> Floats:
            total = group_sum(previous_knot, for_previous, count + 1)
            total += group_sum(previous_knot + 1, for_next, count + 1)
            return total[:count]

        diagonal = sum_by_knot((1 - share) ** 2, share**2)
        off_diagonal = group_sum(previous_knot, share * (1 - share), count)
        right_side = sum_by_knot((1 - share) * self.level, share * self.level)
        return solveh_banded(np.array([diagonal, off_diagonal]), right_side, lower=True)

    def interpolate(self, knot_level: Floats) -> Floats:
        """Return the level at every point, from the levels of the knots."""
        previous_knot, share = self._places_between_knots()
        rise_to_next = np.append(np.diff(knot_level), 0)
        return knot_level[previous_knot] + share * rise_to_next[previous_knot]

    def add_knots(self) -> bool:
        """Put knots around the window that strays most clearly from each grade.

        Returns:
            Whether any knot was added.
        """
        significance, half_width = self._most_significant_windows()
        straying = np.flatnonzero(significance > _SIGNIFICANT)
        grade = np.cumsum(self.is_knot)[straying]
        middle = straying[best_in_group(grade, -significance[straying])]
        count_before = self.is_knot.sum()
        for side in (-1, 0, 1):
            point = middle + side * (half_width[middle] + 1)
            self.is_knot[np.clip(point, 0, len(self.level) - 1)] = True
        return bool(self.is_knot.sum() > count_before)

    def _most_significant_windows(self) -> tuple[Floats, Ints]:
        """Find, among the windows centred on each point, the one that strays most from the fit.

        Returns:
            That window's mean residual in standard errors, and its points on each side.
        """
        residual = self.level - self.interpolate(self.knot_levels())
        running_sum = np.append(0, np.cumsum(residual))
        point_count = len(residual)
        significance = np.zeros(point_count)
        half_width = np.zeros(point_count, np.int64)
        width = 1
        while width <= point_count:
            is_in_one_chain = self.chain[width - 1 :] == self.chain[: point_count - width + 1]
            first = np.flatnonzero(is_in_one_chain)
            if not len(first):
                break
            middle = first + width // 2
            mean = np.abs(running_sum[first + width] - running_sum[first]) / width
            standard_errors = mean * np.sqrt(width) / self.noise[middle]
            is_large_enough = mean > self.tolerance[middle] / 2
            is_better = is_large_enough & (standard_errors > significance[middle])
            significance[middle[is_better]] = standard_errors[is_better]
            half_width[middle[is_better]] = width // 2
            width = 2 * width + 1
        return significance, half_width

    def drop_knots(self) -> bool:
        """Drop the knots whose bend is due to chance or is within the tolerance.

        Two neighbours are never dropped at once, because dropping one may make the other needed.

        Returns:
            Whether any knot was dropped.
        """
        knot_point = np.flatnonzero(self.is_knot)
        level = self.knot_levels()
        distance = self.distance[knot_point]
        inner = np.flatnonzero(~self.is_chain_end[knot_point])
        before = inner - 1
        after = inner + 1
        share = (distance[inner] - distance[before]) / (distance[after] - distance[before])
        offset = np.abs(level[inner] - (1 - share) * level[before] - share * level[after])

        # The standard error of a knot's offset from its neighbours' chord is about
        # noise / √(n/12 + 0.5), where n is the number of points between those neighbours.
        point = knot_point[inner]
        point_count = knot_point[after] - knot_point[before]
        over_chance = offset * np.sqrt(point_count / 12 + 0.5) / (_SIGNIFICANT * self.noise[point])
        over_tolerance = offset / self.tolerance[point]
        need = np.full(len(knot_point), np.inf)  # a knot is needed if this is 1 or more
        need[inner] = np.minimum(over_chance, over_tolerance)

        is_weaker_than_neighbours = (need <= np.roll(need, 1)) & (need < np.roll(need, -1))
        is_dropped = (need < 1) & is_weaker_than_neighbours
        self.is_knot[knot_point[is_dropped]] = False
        return bool(is_dropped.any())

    def flatten_chance_rises(self, knot_level: Floats) -> None:
        """Make level, in place, each grade that rises along the flow by too little to measure."""
        knot_point = np.flatnonzero(self.is_knot)
        upstream_point = knot_point[1:]
        rise = -np.diff(knot_level)  # the knots are listed against the flow
        # The rise of a straight line through n points has a standard error of noise·√(12/n).
        point_count = np.diff(knot_point) + 1
        standard_error = self.noise[upstream_point] * np.sqrt(12 / point_count)
        is_chance = (rise > 0) & (rise < _SIGNIFICANT_RISE * standard_error)
        lower_knot = np.flatnonzero(is_chance & ~self.begins_chain[upstream_point])
        mean_level = (knot_level[lower_knot] + knot_level[lower_knot + 1]) / 2
        knot_level[lower_knot] = mean_level
        knot_level[lower_knot + 1] = mean_level
