"""The shape of a network before its direction is known: junctions, and the arms that meet there."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order

from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    best_in_group,
    group_any,
    group_sum,
    pairs_in_groups,
)
from ..numerics.lines import Lines
from . import forest
from .joins import Joints, components

STRAIGHT_ON = np.cos(np.radians(30))


class Arms:
    """Each pipe between two junctions has an arm at either end, which points along the pipe.

    Arm 2k is at the end of pipe k that was drawn first, and arm 2k + 1 at the other.
    """

    def __init__(self, lines: Lines, joints: Joints) -> None:
        nodes = joints.nodes
        self.junction_of_node = components(len(nodes), joints.one, joints.other)
        self.junctions = int(self.junction_of_node.max()) + 1
        self.part = np.zeros(self.junctions, np.int64)
        self.part[self.junction_of_node] = joints.part

        pipe = joints.pipe
        pipe = pipe[self.junction_of_node[pipe] != self.junction_of_node[pipe + 1]]
        self.node = np.column_stack([pipe, pipe + 1]).ravel()
        self.junction, self.line = self.junction_of_node[self.node], nodes.line[self.node]
        here, there = nodes.chainage[self.node], nodes.chainage[self.node[self.opposite]]
        self.length, self.heading = (
            np.abs(there - here),
            lines.heading(self.line, here, there, 10.0),
        )
        self.on_passing_line = ~nodes.is_end[self.node]
        self.count = np.bincount(self.junction, minlength=self.junctions)

        # Each way through each junction, and how straight it is: 1 is straight on.
        self.way_in, self.way_out = pairs_in_groups(self.junction)
        cosine = -(self.heading[self.way_in] * self.heading[self.way_out]).sum(axis=1)
        self._on_one_line = self.node[self.way_in] == self.node[self.way_out]
        self.straightness = np.where(self._on_one_line, 1, cosine)

    def __len__(self) -> int:
        return len(self.node)

    @cached_property
    def opposite(self) -> Ints:
        """The arm at the other end of the same pipe."""
        return np.arange(len(self.node)) ^ 1

    @cached_property
    def onward(self) -> Ints:
        """The arm that carries straight on from each, or −1."""
        way = np.flatnonzero(self.straightness > STRAIGHT_ON)
        rank = -(self.straightness[way].round(6) + self._on_one_line[way])
        way = way[best_in_group(self.way_in[way], rank)]
        choice = np.full(len(self) + 1, -1)
        choice[self.way_in[way]] = self.way_out[way]
        return np.where(choice[choice[:-1]] == np.arange(len(self)), choice[:-1], -1)

    @cached_property
    def from_the_side(self) -> Bools:
        """The arms that meet the side of a pipe which goes on."""
        passed = group_any(self.junction, self.on_passing_line, self.junctions)[self.junction]
        continued = group_any(self.junction, self.onward >= 0, self.junctions)[self.junction]
        return np.where(passed, ~self.on_passing_line, continued & (self.onward < 0))

    @cached_property
    def stroke(self) -> Ints:
        """Numbers the strokes: pipes that carry straight on, whether drawn whole or in pieces."""
        arm = np.flatnonzero(self.onward >= 0)
        return np.repeat(components(len(self) // 2, arm // 2, self.onward[arm] // 2), 2)

    @cached_property
    def stroke_length(self) -> Floats:
        return group_sum(self.stroke, self.length / 2, 0)[self.stroke]

    @cached_property
    def meetings(self) -> Floats:
        """At how many junctions each arm's stroke meets another. A lateral has one."""
        goes_on = self.onward >= 0
        meets = self.count[self.junction] > 1 + goes_on
        return group_sum(self.stroke, meets / (1 + goes_on), 0)[self.stroke]

    @cached_property
    def _spanning_tree(self) -> tuple[Ints, Ints]:
        """Towards some root of each part: each junction's parent, and its arm that leads there."""
        beyond, size = self.junction[self.opposite], self.junctions
        roots = np.unique(self.part, return_index=True)[1]
        # One more node, which leads to every root, lets one search serve all parts.
        links = np.append(self.junction, np.full(len(roots), size)), np.append(beyond, roots)
        graph = csr_matrix((np.ones(len(links[0])), links), (size + 1, size + 1))
        parent = breadth_first_order(graph, size)[1][:size]
        parent = np.where(parent < size, np.maximum(parent, -1), -1)
        leads = np.flatnonzero(parent[self.junction] == beyond)
        arm = np.full(size, -1)
        arm[self.junction[leads]] = leads
        return parent.astype(np.int64), arm

    def total_by_outlet(self, price: Floats) -> Floats:
        """For each junction as the outlet: the sum of the prices of the arms that water leaves by.

        Moving the outlet across one pipe turns that pipe alone, so one sweep gives every sum.
        """
        parent, arm = self._spanning_tree
        price = np.append(price, [0.0, 0.0])  # for a root's arm, −1, and its opposite
        at_root = group_sum(self.part, price[arm], 0)[self.part]
        return at_root + forest.downstream(parent, price[arm ^ 1] - price[arm])
