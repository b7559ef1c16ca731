"""Sums and extremes over a forest, given each node's parent (−1 at a root).

All use pointer doubling, so a chain of n nodes takes log n array steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..numerics.arrays import Floats, Ints


def _jumps(parent: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The nodes that have an ancestor 1, 2, 4, … steps away, with that ancestor."""
    jump = parent.copy()
    node = np.flatnonzero(jump >= 0)
    while len(node):
        ancestor = jump[node]
        yield node, ancestor
        jump[node] = jump[ancestor]
        node = node[jump[node] >= 0]


def upstream_sum(parent: Ints, values: Floats) -> Floats:
    """Each node's value plus those of all nodes that drain through it."""
    total = values.astype(float)
    for node, ancestor in _jumps(parent):
        total += np.bincount(ancestor, total[node], len(total))
    return total


def downstream(
    parent: Ints, values: Floats, combine: Callable[[Floats, Floats], Floats] = np.add
) -> Floats:
    """The sum, or another combination, of the values from each node down to its root."""
    result = values.copy()
    for node, ancestor in _jumps(parent):
        result[node] = combine(result[node], result[ancestor])
    return result


def roots(parent: Ints) -> Ints:
    """The root that each node drains to."""
    return downstream(parent, np.arange(len(parent)), lambda _own, lower: lower)


def meeting_point(parent: Ints, one: Ints, other: Ints) -> Ints:
    """The first node that each pair's ways down have in common; −1 in different trees."""
    depth = downstream(parent, (parent >= 0).astype(np.int64))
    table = [np.where(parent < 0, np.arange(len(parent)), parent)]
    while 1 << len(table) <= depth.max():
        table.append(table[-1][table[-1]])
    swap = depth[one] < depth[other]
    one, other = np.where(swap, other, one), np.where(swap, one, other)
    lead = depth[one] - depth[other]
    for power, jump in enumerate(table):
        one = np.where(lead >> power & 1, jump[one], one)
    for jump in reversed(table):
        apart = jump[one] != jump[other]
        one, other = np.where(apart, jump[one], one), np.where(apart, jump[other], other)
    return np.where(one == other, one, parent[one])
