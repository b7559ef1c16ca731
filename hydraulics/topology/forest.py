"""Sums and extremes over a forest, which is a set of trees such as drainage networks.

A forest is given as one array, `parent`. It holds the index of the node that each node drains
into, or −1 at a root (an outlet). A node can be anything: a reach, a junction or a cell.

Walking from node to node would be too slow in Python, so the functions use pointer doubling. In
the first step every node takes in the value of its parent, in the second that of the node two
steps away, then four, and so on. A chain of n nodes thus takes log₂ n array operations.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..numerics.arrays import Floats, Ints


def _doubling_steps(parent: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield the nodes that have an ancestor 1, 2, 4, … steps away, with those ancestors."""
    jump = parent.copy()
    node = np.flatnonzero(jump >= 0)
    while len(node):
        ancestor = jump[node]
        yield node, ancestor
        jump[node] = jump[ancestor]
        node = node[jump[node] >= 0]


def child_count(parent: Ints) -> Ints:
    """Return how many nodes drain directly into each node."""
    return np.bincount(parent[parent >= 0], minlength=len(parent))


def upstream_sum(parent: Ints, values: Floats) -> Floats:
    """Return each node's value plus the values of all nodes that drain through it.

    Args:
        parent: The node that each node drains into, or −1.
        values: One value for each node, such as its own inflow.
    """
    total = values.astype(float)
    for node, ancestor in _doubling_steps(parent):
        total += np.bincount(ancestor, weights=total[node], minlength=len(total))
    return total


def downstream(
    parent: Ints, values: Floats, combine: Callable[[Floats, Floats], Floats] = np.add
) -> Floats:
    """Combine the values on the way from each node down to its root, both included.

    Args:
        parent: The node that each node drains into, or −1.
        values: One value for each node, such as its length.
        combine: An associative function of an upstream and a downstream value. The default gives
            sums, and `np.fmax` gives the maximum on the way.

    Returns:
        One combined value for each node.
    """
    result = values.copy()
    for node, ancestor in _doubling_steps(parent):
        result[node] = combine(result[node], result[ancestor])
    return result


def roots(parent: Ints) -> Ints:
    """Return the root that each node drains to. A root drains to itself."""
    return downstream(parent, np.arange(len(parent)), lambda _upper, lower: lower)


def meeting_point(parent: Ints, one: Ints, other: Ints) -> Ints:
    """Find where the water from two nodes first meets (their lowest common ancestor).

    Args:
        parent: The node that each node drains into, or −1.
        one: The first node of each pair.
        other: The second node of each pair.

    Returns:
        The first node that both drain through, or −1 if they are in different trees.
    """
    steps_to_root = downstream(parent, (parent >= 0).astype(np.int64))
    # jumps[k] leads 2^k steps downstream from each node, but no farther than its root.
    jumps = [np.where(parent < 0, np.arange(len(parent)), parent)]
    while 2 ** len(jumps) <= steps_to_root.max():
        jumps.append(jumps[-1][jumps[-1]])

    # Move the farther node of each pair downstream until both are equally far from a root. Each
    # binary digit of the difference says whether to take the jump of that size.
    swap = steps_to_root[one] < steps_to_root[other]
    farther = np.where(swap, other, one)
    nearer = np.where(swap, one, other)
    difference = steps_to_root[farther] - steps_to_root[nearer]
    for power, jump in enumerate(jumps):
        takes_jump = (difference >> power) & 1
        farther = np.where(takes_jump, jump[farther], farther)

    # Move both as far as they can go without meeting. They then meet at the next node.
    for jump in reversed(jumps):
        still_apart = jump[farther] != jump[nearer]
        farther = np.where(still_apart, jump[farther], farther)
        nearer = np.where(still_apart, jump[nearer], nearer)
    return np.where(farther == nearer, farther, parent[farther])
