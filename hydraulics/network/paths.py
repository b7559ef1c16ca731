"""Sweeps over a tree of nodes, in compiled loops.

The tree is cut into paths that run upstream, each stored in one piece. Level 0 holds the paths
that reach an outlet, level 1 those that join them, and so on. Following the largest branch
keeps the number of levels under log₂ n, and a sweep takes one call a level.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtbsv
from scipy.linalg.lapack import dgtsv

from ..numerics.arrays import CHUNK, Bools, Floats, Ints, best_in_group, firsts, running_max
from ..topology import forest

# m per m³/s. It stands for none in Newton's matrix only, and so leaves the solution as it is.
_LEAST_RESISTANCE = 1e-5


def largest_branches(parent: Ints) -> Bools:
    """For each node, whether it is the child of its parent with the most upstream of it."""
    child = np.flatnonzero(parent >= 0)
    size = forest.upstream_sum(parent, np.ones(len(parent)))
    leads = np.zeros(len(parent), bool)
    leads[child[best_in_group(parent[child], -size[child])]] = True
    return leads


def path_order(parent: Ints, leads: Bools, block: Ints) -> tuple[Ints, Ints]:
    """An order by block, level, path and distance upstream, and each node's level.

    `leads` marks the one child that continues its parent's path.
    """
    level = forest.downstream(parent, (~leads & (parent >= 0)).astype(np.int64))
    along = np.where(leads, parent, -1)
    position = forest.downstream(along, leads.astype(np.int64))
    return np.lexsort((position, forest.roots(along), level, block)), level


@dataclass(frozen=True)
class Level:
    """Some paths of one level. Indices count from the start of `span`, but `joins` from 0."""

    span: slice
    heads: Ints  # the lowest node of each path
    joins: Ints  # the node that each path flows into
    path: Ints
    band: Floats  # the bidiagonal matrix whose solution is a running sum along each path

    @property
    def is_branch(self) -> bool:
        return bool(self.joins[0] >= 0)

    def pass_down(self, values: Floats, into: Floats) -> None:
        """Add one value for each path to the node that the path joins."""
        if self.is_branch:
            low = self.joins.min()
            sums = np.bincount(self.joins - low, values)
            into[low : low + len(sums)] += sums


class Paths:
    """Nodes in path order. `parent` is −1 at an outlet, and `level` does not decrease."""

    def __init__(self, parent: Ints, level: Ints) -> None:
        self.parent = parent
        head = (parent != np.arange(len(parent)) - 1) | firsts(level) | (parent < 0)
        starts = np.flatnonzero(head)
        bounds = [*starts[firsts(level[starts], starts // CHUNK)].tolist(), len(level)]
        self.levels = []
        for begin, end in zip(bounds, bounds[1:]):
            span = slice(begin, end)
            heads = np.flatnonzero(head[span])
            band = np.ones((2, end - begin), order="F")
            band[1, :-1] = head[span][1:] - 1.0
            path = np.cumsum(head[span]) - 1
            self.levels.append(Level(span, heads, parent[span][heads], path, band))

    def gather(self, inflow: Floats) -> Floats:
        """Each node's inflow plus all that arrives from upstream."""
        flow = inflow.astype(float)
        for level in reversed(self.levels):
            total = dtbsv(1, level.band, flow[level.span], lower=1, trans=1, diag=1)
            flow[level.span] = total
            level.pass_down(total[level.heads], flow)
        return flow

    def lift(self, floor: Floats, loss: Floats) -> Floats:
        """The lowest levels that keep each node at its `floor`, and `loss` above its parent."""
        result = np.empty(len(floor))
        for level in self.levels:
            lost = dtbsv(1, level.band, loss[level.span], lower=1, diag=1)
            base = floor[level.span] - lost
            if level.is_branch:
                base[level.heads] = np.maximum(base[level.heads], result[level.joins])
            result[level.span] = running_max(level.path, base) + lost
        return np.maximum(result, floor, out=result)

    def solve(
        self, by_parent: Floats, by_flow: Floats, rise: Floats, by_level: Floats, gain: Floats
    ) -> Floats:
        """The level changes p of the linear system, in p and the flow changes f,

            p = by_parent·p[parent] + by_flow·f + rise
            f = Σ f[children] − by_level·p + gain

        With f eliminated, a path is tridiagonal in p. Solved from the top level down for an
        unknown p at its junction, each path becomes a term of that junction's second equation.
        """
        by_level, gain = by_level.copy(), gain.copy()
        solved = []
        for level in reversed(self.levels):
            span, heads, inside = level.span, level.heads, level.band[1, :-1]
            conductance = 1 / np.maximum(by_flow[span], _LEAST_RESISTANCE)
            pulled, driven = conductance * by_parent[span], conductance * rise[span]
            below, above = inside * pulled[1:], inside * conductance[1:]
            diagonal = conductance + by_level[span]
            diagonal[:-1] -= below
            sides = np.zeros((len(level.path), 1 + level.is_branch), order="F")
            sides[:, 0] = gain[span] + driven
            sides[:-1, 0] += inside * driven[1:]
            if level.is_branch:
                sides[heads, 1] = pulled[heads]
            answer = dgtsv(below, diagonal, above, sides, True, True, True, True)[3]
            outflow = conductance[heads, None] * answer[heads]
            level.pass_down(outflow[:, 0] - driven[heads], gain)
            level.pass_down(pulled[heads] - outflow[:, -1], by_level)
            solved.append(answer)
        change = np.empty(len(rise))
        for level, answer in zip(self.levels, reversed(solved)):
            change[level.span] = answer[:, 0]
            if level.is_branch:
                change[level.span] += answer[:, 1] * change[level.joins][level.path]
        return change
