"""The tree cut into short cells, in the order that the solver sweeps it.

A segment is a reach, or a part of one, on a single grade. Its nodes are stored from its lower
end upwards. Each node stands for half a cell on either side, and has one link downstream: a
cell or, at a segment's lower end, the step of no length into the next segment.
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

CELL = 10.0  # m, the longest
_BLOCK = 26_000  # nodes solved together: few enough that their arrays stay in the CPU's cache


class Cells:
    """Nodes along segments, in blocks of whole networks. `cell` is each one's longest cell.

    `leads` marks the segments that continue their parent's path: by default the largest branch.
    """

    def __init__(self, segments: Segments, cell: Floats, leads: Bools | None = None) -> None:
        count = steps(segments.length, cell)
        size = group_sum(segments.network, count + 1, 0)
        block = ((np.cumsum(size) - size) // _BLOCK)[segments.network]
        leads = largest_branches(segments.parent) if leads is None else leads
        order, level = path_order(segments.parent, leads, block)
        self.level, self.leads = level[order], leads[order]
        self.segments = segments.select(order)
        parent = self.segments.parent
        self.count = count[order]
        self.start = offsets(self.count + 1)
        self._segment = np.repeat(np.arange(len(order)), self.count + 1)
        self.bottom, self.top = self.start[:-1], self.start[1:] - 1

        rise = (self.segments.upper - self.segments.lower) / self.count
        self.link = self.each(rise)  # length of the link down
        self.chainage = np.empty(len(self))
        for span in chunks(len(self)):
            segment = self._segment[span]
            above = np.arange(span.start, span.start + len(segment)) - self.bottom[segment]
            self.chainage[span] = above * self.link[span] + self.segments.lower[segment]
        np.abs(self.link, out=self.link)
        self.share = self.link.copy()  # length of pipe that the node stands for
        self.share[self.bottom] /= 2
        self.share[self.top] /= 2
        self.link[self.bottom] = 0
        self._junction = np.where(parent < 0, -1, self.top[parent])  # under each segment

        bounds = np.append(np.flatnonzero(firsts(block[order])), len(order)).tolist()
        self.blocks = [self._block(slice(a, b)) for a, b in zip(bounds, bounds[1:])]

    def _block(self, segments: slice) -> tuple[slice, Paths]:
        begin, end = self.start[[segments.start, segments.stop]].tolist()
        parent = np.arange(-1, end - begin - 1)
        parent[self.bottom[segments] - begin] = np.maximum(self._junction[segments] - begin, -1)
        return slice(begin, end), Paths(parent, self.level[self._segment[begin:end]])

    @cached_property
    def line(self) -> Ints:
        return self.each(self.segments.line)

    def __len__(self) -> int:
        return len(self._segment)

    def each(self, values: Floats) -> Floats:
        """A value of each segment, at each of its nodes."""
        return values.take(self._segment)

    def each_to_read(self, values: Floats) -> Floats:
        """The same, but a value that all segments share takes no memory."""
        is_shared = (values == values[0]).all()
        return np.broadcast_to(values[0], len(self)) if is_shared else self.each(values)

    def between(self, upper: Floats, lower: Floats) -> Floats:
        """A value that runs straight along each segment, at each of its nodes."""
        slope = (upper - lower) / (self.segments.upper - self.segments.lower)
        values, at_start = np.empty(len(self)), lower - slope * self.segments.lower
        for span in chunks(len(self)):
            segment = self._segment[span]
            values[span] = slope[segment] * self.chainage[span] + at_start[segment]
        values[self.bottom], values[self.top] = lower, upper
        return values

    def key(self, profile: Profile) -> Floats:
        """Each node's place as a profile's key; cheaper than finding it node by node."""
        segments = self.segments
        return self.between(
            *(profile.key(segments.line, end) for end in (segments.upper, segments.lower))
        )

    def within_share(self, running_total: Profile) -> Floats:
        """How much a running total grows over the pipe that each node stands for."""
        upper = self.segments.upper
        half = self.each((upper - self.segments.lower) / self.count / 2)
        above, below = self.chainage + half, self.chainage - half
        above[self.top], below[self.bottom] = upper, self.segments.lower
        return np.abs(running_total.at(self.line, above) - running_total.at(self.line, below))

    def numbered(self, node: Ints) -> Ints:
        """Number these nodes. A segment's lowest node takes its junction's number; others −1."""
        number = np.full(len(self) + 1, -1)
        number[node] = np.arange(len(node))
        number[self.bottom] = number[self._junction]
        return number

    def total(self, values: Floats) -> Floats:
        """The sum over each segment's nodes."""
        return np.add.reduceat(values, self.bottom)

    def most(self, values: Floats) -> Floats:
        """The largest value at each segment's nodes, ignoring NaN."""
        return np.fmax.reduceat(values, self.bottom)

    def gather(self, inflow: Floats) -> Floats:
        """The flow in each node's link down."""
        return np.concatenate([paths.gather(inflow[span]) for span, paths in self.blocks])

    def at_nodes(self, flow: Floats, inflow: Numbers) -> Floats:
        """The flow that passes each node itself, from the flow in its link down."""
        lower_part = inflow / 2
        lower_part[self.bottom] = 0
        lower_part[self.top] = inflow[self.top]
        return np.maximum(flow - lower_part, 0)
