"""The exact search for the cheapest pipe sizes on a tree, by dynamic programming.

The network is cut into *cells*, which are a few metres of pipe each. Every cell must get a size
that carries its flow. Taking the smallest such size in each cell will not do, for two reasons: a
pipe must never become narrower downstream, and a size must last for a minimum length.

The cells are grouped into *paths*. A path is a row of cells that make one continuous pipe, such as
a main or a lateral. Its *level* is 0 if it ends at an outlet, 1 if it joins a path of level 0, and
so on. A *run* is a part of a path that has one size.

**Along one path.** Number the cells from the top down. Let best(s, i) be the lowest cost of the
cells down to i, given that a run of size s ends at cell i. If that run begins at cell j, then

    best(s, i) = min over j of [ above(s, j) + cost(s, j) + … + cost(s, i) ]

where above(s, j) is the lowest best(r, j − 1) of any smaller size r, or 0 at the top of the path.
Cell j must lie at least the minimum length above the end of cell i, and the size must be large
enough all the way between them. With total(s, i) for the running sum of the costs, this is

    best(s, i) = total(s, i) + min over j of [ above(s, j) − total(s, j − 1) ]

The bracket does not depend on i. So one running minimum gives best(s, i) for all cells of all paths
of a level at once, and the sizes are taken in turn from the smallest up.

**Over the tree.** The highest level is solved first. A branch may end in any size up to that of the
cell which it joins, so its lowest cost under that condition is added to that cell's cost for each
size. When level 0 is solved, the choices are traced back up from the outlets.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, running_max

_LENGTH_ROUNDING = 1e-6  # m: a run that is short by less than this is long enough


@dataclass(frozen=True)
class _SolvedLevel:
    """The best choices for all paths of one level.

    A *position* is an index into `cell`, which lists each path from its top down.

    Attributes:
        cell: The cell at each position.
        is_top: Whether each position is the top of its path.
        bottom: The position of each path's last cell.
        run_start: Where the best run of each size that ends at each position begins, with shape
            (sizes, positions).
        size_above: The best size above a run of each size that begins at each position, with shape
            (sizes, positions).
        path_cost: The lowest cost of each path with its branches, for each size that it may end in,
            with shape (sizes, paths).
    """

    cell: Ints
    is_top: Bools
    bottom: Ints
    run_start: Ints
    size_above: Ints
    path_cost: Floats


def cheapest_sizes(
    parent: Ints, level: Ints, length: Floats, price: Floats, fits: Bools, minimum_run: float
) -> Ints:
    """Choose the cheapest sizes that never become smaller downstream.

    The cells of each path must follow each other in the arrays, from its downstream end up.

    Args:
        parent: The cell that each cell flows into, or −1 at an outlet.
        level: The level of each cell's path.
        length: The length of each cell (m).
        price: The price of a metre of each size, from the smallest size to the largest.
        fits: Whether each size is large enough for each cell, with shape (sizes, cells). The last
            row must be true throughout, so that a solution exists.
        minimum_run: The minimum length of one size (m). A shorter path gets a single size.

    Returns:
        The size of each cell, as an index into `price`.
    """
    cost = np.where(fits, np.outer(price, length), np.inf)
    cell_number = np.arange(len(parent))
    next_is_same_path = (parent[1:] == cell_number[:-1]) & (level[1:] == level[:-1])
    is_top = np.append(~next_is_same_path, True)
    level_ends = np.cumsum(np.bincount(level))
    cells_by_level = np.split(np.argsort(level, kind="stable"), level_ends[:-1])

    # Solve from the outermost branches down to the outlets.
    solved_levels = []
    for cells_upwards in reversed(cells_by_level):
        cell = cells_upwards[::-1]
        solved = _solve_level(cell, is_top[cell], length[cell], cost[:, cell], minimum_run)
        solved_levels.append(solved)
        joined_cell = parent[cell[solved.bottom]]
        if joined_cell[0] >= 0:  # the paths of level 0 join nothing
            cost_up_to_size = np.minimum.accumulate(solved.path_cost)
            np.add.at(cost.T, joined_cell, cost_up_to_size.T)

    # Trace the choices back up from the outlets, which take any size.
    size = np.zeros(len(parent), int)
    for solved in reversed(solved_levels):
        joined_cell = parent[solved.cell[solved.bottom]]
        maximum_size = np.where(joined_cell >= 0, size[joined_cell], len(price) - 1)
        size[solved.cell] = _trace_back(solved, maximum_size)
    return size


def _solve_level(
    cell: Ints, is_top: Bools, length: Floats, cost: Floats, minimum_run: float
) -> _SolvedLevel:
    """Find best(s, i) for the paths of one level. The arguments are ordered by position."""
    position = np.arange(len(cell))
    top = np.flatnonzero(is_top)
    bottom = np.append(top[1:], len(cell)) - 1
    path = np.cumsum(is_top) - 1

    # Find the last position at which a run can begin, if it is to end at each position.
    cell_end = np.cumsum(length)
    cell_begin = cell_end - length
    latest_begin = cell_end - minimum_run + _LENGTH_ROUNDING
    latest_start = np.searchsorted(cell_begin, latest_begin, "right") - 1
    latest_start = np.minimum(latest_start, position)
    latest_start[bottom] = np.maximum(latest_start[bottom], top)  # a short path is one run
    is_long_enough = latest_start >= top[path]

    run_start = np.zeros(cost.shape, np.int32)
    size_above = np.zeros(cost.shape, np.int32)
    path_cost = np.empty((len(cost), len(top)))
    # These hold above(s, j) and the size that gives it, over the sizes that have been tried.
    cost_above = np.where(is_top, 0, np.inf)
    best_size_above = np.zeros(len(cell), np.int32)
    for size, cell_cost in enumerate(cost):
        fits = np.isfinite(cell_cost)
        cell_cost = np.where(fits, cell_cost, 0)
        running_total = np.cumsum(cell_cost)
        # A run must stay within one stretch: a row of cells of one path where this size fits.
        stretch = np.cumsum(is_top | ~fits | ~np.roll(fits, 1))

        # `start_cost` is the bracket in the module's second equation.
        start_cost = np.where(fits, cost_above - running_total + cell_cost, np.inf)
        lowest_start_cost = -running_max(stretch, -start_cost)
        best_start = np.maximum.accumulate(np.where(start_cost <= lowest_start_cost, position, 0))
        can_end_here = is_long_enough & (stretch[latest_start] == stretch)
        best = np.where(can_end_here, running_total + lowest_start_cost[latest_start], np.inf)

        run_start[size] = best_start[latest_start]
        size_above[size] = best_size_above
        path_cost[size] = best[bottom]

        best_one_cell_up = np.roll(best, 1)
        is_better = ~is_top & (best_one_cell_up < cost_above)
        cost_above[is_better] = best_one_cell_up[is_better]
        best_size_above[is_better] = size
    return _SolvedLevel(
        cell=cell,
        is_top=is_top,
        bottom=bottom,
        run_start=run_start,
        size_above=size_above,
        path_cost=path_cost,
    )


def _trace_back(solved: _SolvedLevel, maximum_size: Ints) -> Ints:
    """Return the size at each position of a level, given the largest that each path may end in."""
    is_allowed = np.arange(len(solved.path_cost))[:, None] <= maximum_size
    size = np.where(is_allowed, solved.path_cost, np.inf).argmin(axis=0)

    # Go up all paths together, one run at a time, and note each run's size where it begins.
    size_at_start = np.full(len(solved.cell), -1)
    run_end = solved.bottom
    while len(run_end):
        start = solved.run_start[size, run_end]
        size_at_start[start] = size
        has_run_above = ~solved.is_top[start]
        size = solved.size_above[size, start][has_run_above]
        run_end = start[has_run_above] - 1

    start = np.flatnonzero(size_at_start >= 0)
    cells_in_run = np.diff(start, append=len(size_at_start))
    return np.repeat(size_at_start[start], cells_in_run)
