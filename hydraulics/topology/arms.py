"""The shape of a network before its direction of flow is known.

To guess an outlet one must tell mains from laterals, however the lines happen to be drawn. A main
may be one line, or a separate line between each two laterals. This module describes the network in
terms that do not depend on that:

- A *junction* is a place where pipes meet or end. A free end is a junction with a single pipe.
- A *pipe* is the part of a line between two junctions.
- An *arm* is one end of a pipe, seen from its junction. A tee has three arms.
- A *stroke* is a chain of pipes that carry straight on through their junctions. A straight main is
  one stroke, whether it was drawn whole or in pieces.

Once an outlet is chosen, water leaves every other junction by exactly one arm. Much of the evidence
about outlets can thus be put as a penalty for leaving by a certain arm, and
`Arms.total_by_outlet` adds up those penalties for every possible outlet at once.
"""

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
from . import forest, line_ends
from .joins import LineGraph, label_components

STRAIGHT_ON = np.cos(np.radians(30))  # a pipe carries straight on if its bend has a larger cosine


class Arms:
    """The junctions of a graph of lines, and the arms that meet at them.

    Arms are numbered like the ends of lines: arm 2k is at the end of pipe k that was drawn first,
    and arm 2k + 1 is at its other end.

    Args:
        lines: All lines.
        graph: The graph that joins them.

    Attributes:
        junction_of_node: The junction of each node of the graph. Linked nodes share a junction.
        junction_count: The number of junctions.
        component_of_junction: The connected component of the graph that each junction is in.
        arms_at_junction: The number of arms at each junction.
        node: The node of each arm.
        junction: The junction of each arm.
        line: The line of each arm.
        opposite: The arm at the other end of each arm's pipe.
        length: The length of each arm's pipe (m).
        heading: Unit vectors from the junction along each arm, with shape (arms, 2).
        on_passing_line: Whether each arm's line passes through the junction without ending there.
        way_in: For each possible way through a junction, the arm by which it enters.
        way_out: The arm by which that way leaves.
        straightness: The cosine of that way's bend: 1 is straight on, and 0 is a right angle. A
            way along one line counts as straight.
    """

    def __init__(self, lines: Lines, graph: LineGraph) -> None:
        nodes = graph.nodes
        self.junction_of_node = label_components(len(nodes), graph.link_from, graph.link_to)
        self.junction_count = int(self.junction_of_node.max()) + 1
        self.component_of_junction = np.zeros(self.junction_count, np.int64)
        self.component_of_junction[self.junction_of_node] = graph.component

        # A pipe that has both ends at the same junction gets no arms.
        start = graph.pipe_start
        start = start[self.junction_of_node[start] != self.junction_of_node[start + 1]]
        self.node = np.column_stack([start, start + 1]).ravel()
        self.junction = self.junction_of_node[self.node]
        self.line = nodes.line[self.node]
        self.opposite = line_ends.opposite(np.arange(len(self.node)))
        near_chainage = nodes.chainage[self.node]
        far_chainage = near_chainage[self.opposite]
        self.length = np.abs(far_chainage - near_chainage)
        self.heading = lines.heading(
            self.line, near_chainage, far_chainage, line_ends.HEADING_LENGTH
        )
        self.on_passing_line = ~nodes.is_end[self.node]
        self.arms_at_junction = np.bincount(self.junction, minlength=self.junction_count)

        self.way_in, self.way_out = pairs_in_groups(self.junction)
        # Both headings point away from the junction, so they are opposed on a straight way.
        cosine = -(self.heading[self.way_in] * self.heading[self.way_out]).sum(axis=1)
        self._way_is_on_one_line = self.node[self.way_in] == self.node[self.way_out]
        self.straightness = np.where(self._way_is_on_one_line, 1, cosine)

    def __len__(self) -> int:
        return len(self.node)

    @cached_property
    def continuation(self) -> Ints:
        """The arm that carries straight on from each arm, or −1 if there is none.

        Each arm chooses its straightest way, and prefers its own line. Two arms continue each other
        only if each has chosen the other.
        """
        way = np.flatnonzero(self.straightness > STRAIGHT_ON)
        preference = self.straightness[way].round(6) + self._way_is_on_one_line[way]
        way = way[best_in_group(self.way_in[way], -preference)]
        choice = np.full(len(self), -1)
        choice[self.way_in[way]] = self.way_out[way]
        is_mutual = (choice >= 0) & (choice[choice] == np.arange(len(self)))
        return np.where(is_mutual, choice, -1)

    @cached_property
    def is_side_branch(self) -> Bools:
        """Whether each arm meets the side of a pipe that goes on through the junction."""
        is_continued = self.continuation >= 0
        line_passes = self._any_at_same_junction(self.on_passing_line)
        stroke_passes = self._any_at_same_junction(is_continued)
        return np.where(line_passes, ~self.on_passing_line, stroke_passes & ~is_continued)

    def _any_at_same_junction(self, mask: Bools) -> Bools:
        """Return, for each arm, whether the mask holds for any arm at its junction."""
        return group_any(self.junction, mask, self.junction_count)[self.junction]

    @cached_property
    def stroke(self) -> Ints:
        """The number of the stroke that each arm belongs to."""
        pipe_of_arm = np.arange(len(self)) // 2
        arm = np.flatnonzero(self.continuation >= 0)
        stroke_of_pipe = label_components(
            len(self) // 2, pipe_of_arm[arm], pipe_of_arm[self.continuation[arm]]
        )
        return stroke_of_pipe[pipe_of_arm]

    @cached_property
    def stroke_length(self) -> Floats:
        """The length of each arm's stroke (m)."""
        return self._sum_over_stroke(self.length / 2)  # each pipe has two arms

    @cached_property
    def stroke_meetings(self) -> Floats:
        """At how many junctions each arm's stroke meets another stroke. A lateral meets one."""
        own_arms = np.where(self.continuation >= 0, 2, 1)  # the stroke's arms at this junction
        meets_another = self.arms_at_junction[self.junction] > own_arms
        return self._sum_over_stroke(meets_another / own_arms)

    def _sum_over_stroke(self, values: Floats) -> Floats:
        """Return, for each arm, the sum of the values of all arms in its stroke."""
        return group_sum(self.stroke, values, 0)[self.stroke]

    @cached_property
    def _spanning_tree(self) -> tuple[Ints, Ints]:
        """Each junction's parent, and its arm that leads there; both are −1 at a root.

        The root of each component is an arbitrary junction.
        """
        far_junction = self.junction[self.opposite]
        _, roots = np.unique(self.component_of_junction, return_index=True)
        # One extra node, which leads to every root, lets one search serve all components.
        extra = self.junction_count
        source = np.append(self.junction, np.full(len(roots), extra))
        target = np.append(far_junction, roots)
        graph = csr_matrix((np.ones(len(source)), (source, target)), shape=(extra + 1, extra + 1))
        _, predecessor = breadth_first_order(graph, extra)
        parent = predecessor[:extra]
        parent = np.where((parent >= 0) & (parent < extra), parent, -1)

        leads_to_parent = np.flatnonzero(parent[self.junction] == far_junction)
        arm = np.full(self.junction_count, -1)
        arm[self.junction[leads_to_parent]] = leads_to_parent
        return parent.astype(np.int64), arm

    def total_by_outlet(self, penalty: Floats) -> Floats:
        """Add up the penalties of the arms that water leaves by, for every possible outlet.

        The total is first found with the outlet at the root of each component. Moving the outlet
        across one pipe reverses the flow in that pipe alone, which changes the total by the
        difference between the penalties of its two arms. So one sweep gives every total.

        Args:
            penalty: For each arm, the penalty if water leaves its junction by that arm.

        Returns:
            For each junction, the total over its component if that junction is the outlet.
        """
        parent, arm = self._spanning_tree
        has_parent = arm >= 0
        towards_root = np.zeros(self.junction_count)
        towards_root[has_parent] = penalty[arm[has_parent]]
        away_from_root = np.zeros(self.junction_count)
        away_from_root[has_parent] = penalty[self.opposite[arm[has_parent]]]

        component = self.component_of_junction
        total_at_root = group_sum(component, towards_root, 0)[component]
        return total_at_root + forest.downstream(parent, away_from_root - towards_root)
