"""Reaches cut at their grade breaks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, firsts, offsets, spread, take
from ..numerics.profiles import Profile
from .tree import Tree


@dataclass(frozen=True)
class Segments:
    """Stretches on one grade, from chainage `upper` to `lower` of a line."""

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
        return np.abs(self.lower - self.upper)

    def continuing(self, reaches: Bools) -> Bools:
        """Which segments run on into their parent: within a reach, or out of these reaches."""
        return (self.parent >= 0) & (reaches[self.reach] | (self.reach[self.parent] == self.reach))

    def select(self, order: Ints) -> Segments:
        """These segments, in this order. They must be whole networks."""
        number = np.full(len(self) + 1, -1)
        number[order] = np.arange(len(order))
        return replace(take(self, order), parent=number[self.parent[order]])

    def levels(self, profile: Profile) -> tuple[Floats, Floats]:
        """A profile's value at the upper and the lower ends."""
        return profile.at(self.line, self.upper), profile.at(self.line, self.lower)


def split_reaches(tree: Tree, breaks: Profile, margin: float = 0.05) -> Segments:
    """The reaches cut at the points of a profile, each reach's segments from its top down."""
    inner, point = breaks.between(tree.line, tree.upper, tree.lower, margin)
    count = np.bincount(inner, minlength=len(tree)) + 1
    reach, first = spread(count)[0], offsets(count)
    upper, lower = tree.upper[reach], tree.lower[reach]
    after = np.flatnonzero(~firsts(reach))
    upper[after] = lower[after - 1] = breaks.chainage[point]
    parent = np.where(tree.parent < 0, -1, first[tree.parent])[reach]
    parent[after - 1] = after
    return Segments(reach, tree.line[reach], upper, lower, parent, tree.network[reach])
