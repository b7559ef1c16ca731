"""The drains cut into short cells, in the order in which the solver sweeps them.

A *segment* is a stretch of one line that has a single grade, and no junction between its ends. Each
segment is cut into equal *cells*, with a *node* at both ends of every cell. The solver finds the
water level and the inflow at each node.

    upstream   ●─────────●─────────●─────────●   ●─────────●──── …   downstream
              top                       bottom   top of the next segment

A segment's nodes are stored from its bottom upwards. So the node downstream of node n is n − 1,
except at a bottom. Each node has one *link* downstream. That is the cell below it or, at a bottom,
a step of no length into the next segment, across which the water may drop. For its inflow, each
node stands for half a cell on either side of it.

Whole networks are grouped into *blocks*, which are solved one at a time. Within a block the
segments are sorted into paths and tiers, as `paths` explains.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    Numbers,
    chunks,
    firsts,
    group_sum,
    offsets,
    steps,
)
from ..numerics.profiles import Profile
from ..topology.segments import Segments
from .paths import Paths, largest_branches, path_order

CELL = 10.0  # m: the maximum length of a cell
_BLOCK = 26_000  # nodes in a block, roughly: few enough that their arrays stay in the CPU's cache


class Cells:
    """The nodes and the cells of some whole networks.

    Args:
        segments: The segments of those networks, in any order.
        maximum_length: For each segment, the maximum length of its cells, in m.
        continues_path: Whether each segment is the one that continues the path of the segment which
            it flows into. By default that is the largest branch.

    Attributes:
        segments: The segments, sorted for the solver. All arrays by segment are in this order.
        level: The tier of each segment: 0 on a path to an outlet, 1 on its branches, and so on.
        count: The number of cells in each segment.
        start: The first node of each segment, followed by the number of nodes.
        bottom: The node at the lower end of each segment.
        top: The node at the upper end of each segment.
        chainage: The distance of each node along its line from the first vertex, in m.
        link: The length of each node's link downstream, in m. It is 0 at a segment's bottom.
        node_length: The length of pipe that each node stands for, in m.
        blocks: For each block, the slice of its nodes and their `Paths`.
    """

    def __init__(
        self, segments: Segments, maximum_length: Floats, continues_path: Bools | None = None
    ) -> None:
        cell_count = steps(segments.length, maximum_length)
        block = _assign_blocks(segments.network, cell_count + 1)
        if continues_path is None:
            continues_path = largest_branches(segments.parent)
        order, tier = path_order(segments.parent, continues_path, block)

        self.segments = segments.select(order)
        self.level = tier[order]
        self.count = cell_count[order]
        self.start = offsets(self.count + 1)
        self.bottom = self.start[:-1]
        self.top = self.start[1:] - 1
        self._segment = np.repeat(np.arange(len(order)), self.count + 1)  # of each node
        parent = self.segments.parent
        self._junction = np.where(parent < 0, -1, self.top[parent])  # the node below each segment

        # This is negative in a line that was drawn in the direction of flow.
        chainage_step = self.each((self.segments.upper - self.segments.lower) / self.count)
        self.chainage = self._node_chainages(chainage_step)
        self.link = np.abs(chainage_step, out=chainage_step)  # in place, to save a large array
        self.node_length = self.link.copy()
        self.node_length[self.bottom] /= 2
        self.node_length[self.top] /= 2
        self.link[self.bottom] = 0

        bounds = [*np.flatnonzero(firsts(block[order])).tolist(), len(order)]
        self.blocks = [self._make_block(first, stop) for first, stop in zip(bounds, bounds[1:])]

    def _node_chainages(self, chainage_step: Floats) -> Floats:
        """Return each node's chainage, given its change from one node to the next upstream."""
        chainage = np.empty(len(self))
        for span in chunks(len(self)):  # in chunks, to stay in the CPU's cache
            segment = self._segment[span]
            cells_below = np.arange(span.start, span.start + len(segment)) - self.bottom[segment]
            chainage[span] = cells_below * chainage_step[span] + self.segments.lower[segment]
        return chainage

    def _make_block(self, first_segment: int, stop_segment: int) -> tuple[slice, Paths]:
        """Return the slice of nodes, and their paths, for a range of segments."""
        begin = int(self.start[first_segment])
        end = int(self.start[stop_segment])
        bottom = self.bottom[first_segment:stop_segment]
        junction = self._junction[first_segment:stop_segment]
        # Within a block, the nodes are counted from its first one.
        parent = np.arange(-1, end - begin - 1)
        parent[bottom - begin] = np.where(junction < 0, -1, junction - begin)
        tier = self.level[self._segment[begin:end]]
        return slice(begin, end), Paths(parent, tier)

    @cached_property
    def line(self) -> Ints:
        """The line of each node."""
        return self.each(self.segments.line)

    def __len__(self) -> int:
        """Return the number of nodes."""
        return len(self._segment)

    def each(self, values: Floats) -> Floats:
        """Take one value for each segment, and repeat it at each of that segment's nodes."""
        return values.take(self._segment)

    def each_read_only(self, values: Floats) -> Floats:
        """Return the same as `each`, for a caller that will not change the result.

        If all segments have the same value, the result takes no memory.
        """
        if (values == values[0]).all():
            return np.broadcast_to(values[0], len(self))
        return self.each(values)

    def interpolate(self, upper: Floats, lower: Floats) -> Floats:
        """Return a value at each node, linear between those at each segment's two ends."""
        slope = (upper - lower) / (self.segments.upper - self.segments.lower)
        at_zero_chainage = lower - slope * self.segments.lower
        values = np.empty(len(self))
        for span in chunks(len(self)):  # in chunks, to stay in the CPU's cache
            segment = self._segment[span]
            values[span] = slope[segment] * self.chainage[span] + at_zero_chainage[segment]
        # The ends get their values exactly, without rounding.
        values[self.bottom] = lower
        values[self.top] = upper
        return values

    def sample(self, profile: Profile) -> Floats:
        """Return the value of a profile at each node."""
        # Interpolating the profile's search keys is cheaper than finding them node by node.
        upper_key = profile.key(self.segments.line, self.segments.upper)
        lower_key = profile.key(self.segments.line, self.segments.lower)
        return profile.at_key(self.interpolate(upper_key, lower_key))

    def within_share(self, running_total: Profile) -> Floats:
        """Return how much a running total grows over the pipe that each node stands for.

        For example, the area that each line serves from its start gives the area of each node.
        """
        segments = self.segments
        half_step = self.each((segments.upper - segments.lower) / self.count / 2)
        upper = self.chainage + half_step
        lower = self.chainage - half_step
        upper[self.top] = segments.upper
        lower[self.bottom] = segments.lower
        return np.abs(running_total.at(self.line, upper) - running_total.at(self.line, lower))

    def numbered(self, node: Ints) -> Ints:
        """Number some nodes from 0, for a model in which a junction is a single node.

        Args:
            node: The nodes to number, in order. None may be the bottom of a segment.

        Returns:
            The number of every node, or −1 if it has none. A segment's bottom takes the number of
            the node that it flows into. An extra −1 at the end makes the index −1 give −1.
        """
        number = np.full(len(self) + 1, -1)
        number[node] = np.arange(len(node))
        number[self.bottom] = number[self._junction]
        return number

    def total(self, values: Floats) -> Floats:
        """Take one value for each node, and return their sum for each segment."""
        return np.add.reduceat(values, self.bottom)

    def maximum(self, values: Floats) -> Floats:
        """Take one value for each node, and return their maximum for each segment, ignoring NaN."""
        return np.fmax.reduceat(values, self.bottom)

    def accumulate_flow(self, inflow: Floats) -> Floats:
        """Return the flow in each node's link downstream, given the inflow at each node (m³/s)."""
        return np.concatenate([paths.accumulate_flow(inflow[span]) for span, paths in self.blocks])

    def at_nodes(self, flow: Floats, inflow: Numbers) -> Floats:
        """Return the flow that passes each node itself, in m³/s.

        It is less than the flow in the node's link, because part of the node's inflow enters the
        pipe below the node.

        Args:
            flow: The flow in each node's link downstream, in m³/s.
            inflow: The inflow at each node, in m³/s.
        """
        inflow_below = inflow / 2
        inflow_below[self.bottom] = 0
        inflow_below[self.top] = inflow[self.top]
        return np.maximum(flow - inflow_below, 0)


def _assign_blocks(network: Ints, node_count: Ints) -> Floats:
    """Return each segment's block, given its network and its nodes. No network is split."""
    nodes_in_network = group_sum(network, node_count, 0)
    nodes_before_network = np.cumsum(nodes_in_network) - nodes_in_network
    return (nodes_before_network // _BLOCK)[network]
