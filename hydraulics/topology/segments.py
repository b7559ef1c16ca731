"""Segments: the reaches of the tree, cut at their grade breaks.

A *reach* is a stretch of a line between junctions, and its grade may change along the way. A
*segment* is a part of a reach that lies on one straight grade. Segments form a tree of their own,
on which the hydraulics and the grading work.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, firsts, offsets, spread, take
from ..numerics.profiles import Profile
from .tree import Tree

_MINIMUM_END_SEGMENT = 0.05  # m: a grade break closer than this to a reach's end is ignored


@dataclass(frozen=True)
class Segments:
    """Stretches of pipe on one grade. Each array has one value for each segment.

    Attributes:
        reach: The reach of the tree that the segment is a part of.
        line: The line that it lies on.
        upper: The chainage of its upstream end, which is the distance along that line (m).
        lower: The chainage of its downstream end (m).
        parent: The segment that it flows into, or −1 at an outlet.
        network: The network that it belongs to.
    """

    reach: Ints
    line: Ints
    upper: Floats
    lower: Floats
    parent: Ints
    network: Ints

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def length(self) -> Floats:
        """The length of each segment (m)."""
        return np.abs(self.lower - self.upper)

    def continuing(self, reach_continues: Bools) -> Bools:
        """Return whether each segment is one pipe with its parent.

        Args:
            reach_continues: Whether each reach is one pipe with its parent. The segments within a
                reach always are.
        """
        is_within_reach = self.reach[self.parent] == self.reach
        return (self.parent >= 0) & (is_within_reach | reach_continues[self.reach])

    def select(self, order: Ints) -> Segments:
        """Return the segments with these indices, in this order. They must be whole networks."""
        # The spare last element keeps a parent of −1 as it is.
        new_index = np.full(len(self) + 1, -1)
        new_index[order] = np.arange(len(order))
        return replace(take(self, order), parent=new_index[self.parent[order]])

    def levels(self, profile: Profile) -> tuple[Floats, Floats]:
        """Return a profile's values at the segments' upstream ends and at their downstream ends."""
        return profile.at(self.line, self.upper), profile.at(self.line, self.lower)


def split_reaches(tree: Tree, breaks: Profile, margin: float = _MINIMUM_END_SEGMENT) -> Segments:
    """Cut the reaches of a tree into segments.

    Args:
        tree: The tree.
        breaks: A profile along the tree's lines. The reaches are cut at its points.
        margin: No cut is made within this distance (m) of a reach's end.

    Returns:
        The segments in the order of the reaches, and within each reach from its upstream end down.
    """
    cut_reach, cut_point = breaks.between(tree.line, tree.upper, tree.lower, margin)
    segment_count = np.bincount(cut_reach, minlength=len(tree)) + 1
    reach, _ = spread(segment_count)
    below_cut = np.flatnonzero(~firsts(reach))
    above_cut = below_cut - 1

    upper = tree.upper[reach]
    lower = tree.lower[reach]
    upper[below_cut] = breaks.chainage[cut_point]
    lower[above_cut] = breaks.chainage[cut_point]

    # The last segment of a reach flows into the first segment of that reach's parent.
    first_segment = offsets(segment_count)
    parent = np.where(tree.parent < 0, -1, first_segment[tree.parent])[reach]
    parent[above_cut] = below_cut
    return Segments(
        reach=reach,
        line=tree.line[reach],
        upper=upper,
        lower=lower,
        parent=parent,
        network=tree.network[reach],
    )
