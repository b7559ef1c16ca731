"""The cheapest sizes for a tree of cells, by dynamic programming.

Sizes never shrink downstream, and along a path each size lasts at least the shortest run. The
best cost of a path down to a cell, ending in a given size, follows from the best costs in smaller
sizes further up. So the work is one running minimum for each size and each level of branching.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, running_max


@dataclass(frozen=True)
class _Level:
    """The paths of one level, each from its top down. Tables have a row for each size."""

    cell: Ints
    first: Bools
    last: Ints
    start: Ints  # where the run that ends at this cell begins
    before: Ints  # the size above a run that begins at this cell
    total: Floats  # the best cost of each whole path, by its last size


def _sweep(cell: Ints, first: Bools, length: Floats, cost: Floats, shortest: float) -> _Level:
    index, path = np.arange(len(cell)), np.cumsum(first) - 1
    head = np.flatnonzero(first)
    last = np.append(head[1:], len(cell)) - 1
    travelled = np.cumsum(length)
    latest = np.searchsorted(travelled - length, travelled - shortest + 1e-6, "right") - 1
    latest = np.minimum(latest, index)
    latest[last] = np.maximum(latest[last], head)  # a short path is one run

    start, before = (np.zeros(cost.shape, np.int32) for _ in range(2))
    total = np.empty((len(cost), len(head)))
    above, above_size = np.where(first, 0, np.inf), np.zeros(len(cell), np.int32)
    for size, own in enumerate(cost):
        fits = np.isfinite(own)
        paid = np.cumsum(np.where(fits, own, 0))
        stretch = np.cumsum(first | ~fits | ~np.roll(fits, 1))
        opening = np.where(fits, above - paid + np.where(fits, own, 0), np.inf)
        lowest = -running_max(stretch, -opening)
        where = np.maximum.accumulate(np.where(opening <= lowest, index, 0))
        allowed = (latest >= head[path]) & (stretch[latest] == stretch)
        best = np.where(allowed, paid + lowest[latest], np.inf)
        start[size], before[size], total[size] = where[latest], above_size, best[last]
        better = ~first & (np.roll(best, 1) < above)
        above[better], above_size[better] = np.roll(best, 1)[better], size
    return _Level(cell, first, last, start, before, total)


def cheapest_sizes(
    parent: Ints, level: Ints, length: Floats, price: Floats, fits: Bools, shortest: float
) -> Ints:
    """The size of each cell. `fits` is sizes × cells, and its last row must be all true.

    Cells are in path order: a path's cells follow each other upstream, and share a `level`,
    which is one more than that of the path that they join.
    """
    cost = np.where(fits, np.outer(price, length), np.inf)
    index = np.arange(len(parent))
    continued = np.append((parent[1:] == index[:-1]) & (level[1:] == level[:-1]), False)
    levels = []
    for cell in reversed(
        np.split(np.argsort(level, kind="stable"), np.cumsum(np.bincount(level))[:-1])
    ):
        cell = cell[::-1]
        swept = _sweep(cell, ~continued[cell], length[cell], cost[:, cell], shortest)
        levels.append(swept)
        joins = parent[cell[swept.last]]
        if joins[0] >= 0:
            np.add.at(cost.T, joins, np.minimum.accumulate(swept.total).T)

    chosen = np.zeros(len(parent) + 1, int)
    chosen[-1] = len(price) - 1  # an outlet takes any size
    for swept in reversed(levels):
        widest = chosen[parent[swept.cell[swept.last]]]
        allowed = np.arange(len(price))[:, None] <= widest
        size, end = np.where(allowed, swept.total, np.inf).argmin(axis=0), swept.last
        begins = np.full(len(swept.cell), -1)
        while len(end):
            begin = swept.start[size, end]
            begins[begin] = size
            more = ~swept.first[begin]
            size, end = swept.before[size, begin][more], begin[more] - 1
        marked = np.flatnonzero(begins >= 0)
        chosen[swept.cell] = np.repeat(begins[marked], np.diff(marked, append=len(begins)))
    return chosen[:-1]
