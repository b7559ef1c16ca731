"""Fast sweeps up and down a tree of nodes.

Flows add up from the top of a network downwards, and water levels build up from its outlet. Such
sweeps go from node to node, which is far too slow in Python. So they are arranged in a form that
compiled routines can do.

The tree is cut into *paths*. A path starts at an outlet or a junction, and runs upstream to a free
end, along one branch at every junction. Its nodes are stored in one piece, from its lowest node
upwards. The paths are then sorted into *tiers*: tier 0 holds the paths that reach an outlet, tier 1
those that join them, and so on. The paths of one tier do not depend on each other, so a sweep takes
one compiled call for each tier. Following the largest branch keeps the number of tiers under log₂ n
for n nodes.

A node's *parent* is the next node downstream, or −1 at an outlet. Its *link* is the connection to
its parent.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dtbsv
from scipy.linalg.lapack import dgtsv

from ..numerics.arrays import CHUNK_SIZE, Bools, Floats, Ints, best_in_group, firsts, running_max
from ..topology import forest

# m per m³/s. It stands in for no resistance, which cannot be inverted. It enters only the matrix of
# Newton's method, and so leaves the solution as it is.
_MINIMUM_RESISTANCE = 1e-5


def largest_branches(parent: Ints) -> Bools:
    """Return whether each node is the child of its parent that has the most nodes upstream."""
    child = np.flatnonzero(parent >= 0)
    upstream_count = forest.upstream_sum(parent, np.ones(len(parent)))
    is_largest = np.zeros(len(parent), bool)
    is_largest[child[best_in_group(parent[child], -upstream_count[child])]] = True
    return is_largest


def path_order(parent: Ints, continues_path: Bools, block: Ints) -> tuple[Ints, Ints]:
    """Sort the nodes of a tree into the order that `Paths` needs.

    Args:
        parent: The next node downstream of each node, or −1 at an outlet.
        continues_path: Whether each node is the one child that continues its parent's path.
        block: The block of networks that each node belongs to. Each block is kept in one piece.

    Returns:
        The indices that sort the nodes by block, tier, path and distance upstream. Also the tier of
        each node, in the nodes' original order.
    """
    starts_branch = ~continues_path & (parent >= 0)
    tier = forest.downstream(parent, starts_branch.astype(np.int64))
    parent_in_path = np.where(continues_path, parent, -1)
    path = forest.roots(parent_in_path)
    position = forest.downstream(parent_in_path, continues_path.astype(np.int64))
    return np.lexsort((position, path, tier, block)), tier


class LinearSystem(NamedTuple):
    """The linear equations of one step of Newton's method. Each array has a value for each node.

    The unknowns are the change p in a node's water level, and the change f in its link's flow:

        p = level_by_parent·p[parent] + level_by_flow·f + level_residual
        f = Σ f[children] − inflow_by_head·p + inflow_residual

    Attributes:
        level_by_parent: How much the node's level rises for each metre that its parent's does.
        level_by_flow: How much it rises with the flow in its link, in m per m³/s.
        level_residual: How much it must rise to agree with the present flow and parent, in m.
        inflow_by_head: How much inflow the node loses as its level rises, in m³/s per m.
        inflow_residual: How much its inflow must grow to agree with its present level, in m³/s.
    """

    level_by_parent: Floats
    level_by_flow: Floats
    level_residual: Floats
    inflow_by_head: Floats
    inflow_residual: Floats


@dataclass(frozen=True)
class _Tier:
    """The paths of one tier. A large tier is split into several, to fit the CPU's cache.

    Attributes:
        span: The nodes of these paths.
        lowest: The lowest node of each path, counted from the start of `span`.
        junction: The node that each path flows into, counted among all nodes. It is −1 in tier 0.
        path: The path of each node of `span`, counted from 0.
        band: A lower bidiagonal matrix, in the band storage of BLAS. Row 0 is the diagonal of ones.
            Row 1 is −1 where the next node is on the same path, and 0 where it is not. Solving a
            system with this matrix gives a running sum along each path.
    """

    span: slice
    lowest: Ints
    junction: Ints
    path: Ints
    band: Floats

    @classmethod
    def of(cls, span: slice, starts_path: Bools, parent: Ints) -> _Tier:
        """Make the tier for a span of nodes. Both arrays cover just that span."""
        lowest = np.flatnonzero(starts_path)
        band = np.ones((2, len(parent)), order="F")
        band[1, :-1] = np.where(starts_path[1:], 0.0, -1.0)
        path = np.cumsum(starts_path) - 1
        return cls(span=span, lowest=lowest, junction=parent[lowest], path=path, band=band)

    @property
    def is_branch(self) -> bool:
        """Whether these paths flow into other paths, and not into outlets."""
        return bool(self.junction[0] >= 0)

    def sum_from_top(self, values: Floats) -> Floats:
        """Return each node's value plus those of the nodes above it on its path."""
        return dtbsv(1, self.band, values, lower=1, trans=1, diag=1)

    def sum_from_bottom(self, values: Floats) -> Floats:
        """Return each node's value plus those of the nodes below it on its path."""
        return dtbsv(1, self.band, values, lower=1, diag=1)

    def add_at_junctions(self, values: Floats, totals: Floats) -> None:
        """Add one value for each path to `totals`, at the node that the path flows into."""
        # Counting from the first junction keeps the array of sums short.
        first = self.junction.min()
        sums = np.bincount(self.junction - first, values)
        totals[first : first + len(sums)] += sums


class Paths:
    """A tree of nodes that is ready for sweeps. The nodes must be in the order of `path_order`.

    Every array that the methods take or return has one value for each node.

    Args:
        parent: The next node downstream of each node, or −1 at an outlet.
        tier: The tier of each node. It must not decrease from one node to the next.
    """

    def __init__(self, parent: Ints, tier: Ints) -> None:
        self.parent = parent
        previous_node = np.arange(len(parent)) - 1
        starts_path = (parent != previous_node) | firsts(tier) | (parent < 0)
        path_start = np.flatnonzero(starts_path)
        starts_tier = firsts(tier[path_start], path_start // CHUNK_SIZE)
        bounds = [*path_start[starts_tier].tolist(), len(tier)]
        self._tiers: list[_Tier] = []
        for begin, end in zip(bounds, bounds[1:]):
            span = slice(begin, end)
            self._tiers.append(_Tier.of(span, starts_path[span], parent[span]))

    def accumulate_flow(self, inflow: Floats) -> Floats:
        """Return the flow in each link: its node's `inflow`, plus all inflows upstream of it."""
        flow = inflow.astype(float)
        for tier in reversed(self._tiers):
            tier_flow = tier.sum_from_top(flow[tier.span])
            flow[tier.span] = tier_flow
            if tier.is_branch:
                tier.add_at_junctions(tier_flow[tier.lowest], flow)
        return flow

    def lowest_levels(self, floor: Floats, loss: Floats) -> Floats:
        """Return the lowest water levels, in m, that obey two bounds at every node.

        Args:
            floor: The minimum level at each node, in m.
            loss: The minimum height of each node's level over that of its parent, in m.
        """
        level = np.empty(len(floor))
        for tier in self._tiers:
            # With the losses along its path taken off, the level must never fall upstream. That
            # makes it a running maximum.
            loss_from_bottom = tier.sum_from_bottom(loss[tier.span])
            net_floor = floor[tier.span] - loss_from_bottom
            if tier.is_branch:
                net_floor[tier.lowest] = np.maximum(net_floor[tier.lowest], level[tier.junction])
            level[tier.span] = running_max(tier.path, net_floor) + loss_from_bottom
        return np.maximum(level, floor, out=level)  # rounding may have left it just under the floor

    def solve(self, system: LinearSystem) -> Floats:
        """Solve the equations of one Newton step, and return the change in each level, in m.

        With the flow changes eliminated, the equations of a path are tridiagonal in the level
        changes. The tiers are solved from the highest down, each path for a still unknown change at
        its junction. A path's outflow is linear in that change, so the whole path becomes part of
        its junction's inflow. A second pass, from the outlets upwards, then fills in the changes.
        """
        # Branches are added into these two, so they are copied.
        system = system._replace(
            inflow_by_head=system.inflow_by_head.copy(),
            inflow_residual=system.inflow_residual.copy(),
        )
        solutions = []
        for tier in reversed(self._tiers):
            solutions.append(_eliminate(tier, system))

        change = np.empty(len(self.parent))
        for tier, solution in zip(self._tiers, reversed(solutions)):
            change[tier.span] = solution[:, 0]
            if tier.is_branch:
                change[tier.span] += solution[:, 1] * change[tier.junction][tier.path]
        return change


def _eliminate(tier: _Tier, system: LinearSystem) -> Floats:
    """Solve the paths of one tier, and add them to the inflow terms of their junctions in `system`.

    Returns:
        A row for each node of the tier. Column 0 is its level change if the level at its path's
        junction stays as it is. Branches have a column 1, which is the further change for each
        metre that the junction's level rises.
    """
    span = tier.span
    lowest = tier.lowest

    # Solved for the flow, the first equation is
    #     f = conductance·p − parent_conductance·p[parent] − flow_offset
    conductance = 1 / np.maximum(system.level_by_flow[span], _MINIMUM_RESISTANCE)
    parent_conductance = conductance * system.level_by_parent[span]
    flow_offset = conductance * system.level_residual[span]

    # Put that into the second equation, for a node's own link and for the link above it.
    coupling = tier.band[1, :-1]  # −1 where the next node is on the same path, and otherwise 0
    lower_diagonal = coupling * parent_conductance[1:]
    upper_diagonal = coupling * conductance[1:]
    diagonal = conductance + system.inflow_by_head[span]
    diagonal[:-1] -= lower_diagonal
    column_count = 2 if tier.is_branch else 1
    right_sides = np.zeros((len(tier.path), column_count), order="F")
    right_sides[:, 0] = system.inflow_residual[span] + flow_offset
    right_sides[:-1, 0] += coupling * flow_offset[1:]
    if tier.is_branch:
        right_sides[lowest, 1] = parent_conductance[lowest]

    # LAPACK may overwrite all four arrays, which saves copying them.
    _, _, _, solution, _ = dgtsv(
        lower_diagonal,
        diagonal,
        upper_diagonal,
        right_sides,
        overwrite_dl=True,
        overwrite_d=True,
        overwrite_du=True,
        overwrite_b=True,
    )

    if tier.is_branch:
        outflow_change = conductance[lowest] * solution[lowest, 0] - flow_offset[lowest]
        outflow_by_head = parent_conductance[lowest] - conductance[lowest] * solution[lowest, 1]
        tier.add_at_junctions(outflow_change, system.inflow_residual)
        tier.add_at_junctions(outflow_by_head, system.inflow_by_head)
    return solution
