"""The drains as a directed tree, which says which way each pipe flows, and into what.

The unit of the tree is the *reach*: a stretch of one drawn line between two junctions, or between
a junction and the line's end. A main that receives two laterals along its length has three reaches.
Each reach flows into at most one other, its *parent*. All reaches that drain to one outlet form a
*network*. A *run* is a row of reaches of one line that water follows without a break. Usually that
is the whole line, but a line whose water divides has two runs.

A place on a line is given by its *chainage*, the distance from the line's first vertex. The lines
stay as they were drawn, so a reach whose upper chainage is larger than its lower one flows against
the direction of drawing.

This module holds the result. `tree_building.py` explains how it is found.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts
from ..numerics.lines import Lines
from . import forest
from .arms import STRAIGHT_ON


@dataclass(frozen=True)
class Outlets:
    """The outlets, with one row for each network, from west to east.

    Attributes:
        line: The line that the outlet lies on.
        chainage: Its chainage on that line (m).
        xy: Its coordinates, with shape (networks, 2).
        point: The index of the user's outlet point that named it, or −1.
        guessed: Whether it was guessed from the evidence.
    """

    line: Ints
    chainage: Floats
    xy: Floats
    point: Ints
    guessed: Bools

    def of_points(self, values: Floats | None) -> Floats:
        """Look up a value of the user's outlet points for each network.

        Args:
            values: One value for each outlet point, such as its water level, or None.

        Returns:
            One value for each network. It is NaN if no point with a value named its outlet.
        """
        result = np.full(len(self.point), np.nan)
        if values is not None:
            has_value = (self.point >= 0) & (self.point < len(values))
            result[has_value] = np.asarray(values)[self.point[has_value]]
        return result


@dataclass(frozen=True)
class Links:
    """The connections by which water passes from a place on one line to a place on another.

    Attributes:
        line: The line that the water leaves.
        chainage: Where it leaves that line (m).
        into_line: The line that it enters.
        into_chainage: Where it enters that line (m).
    """

    line: Ints
    chainage: Floats
    into_line: Ints
    into_chainage: Floats


@dataclass(frozen=True)
class Tree:
    """The reaches of all networks, sorted by line and then by chainage.

    Attributes:
        line: The line that each reach is a part of.
        upper: The chainage of each reach's upstream end (m).
        lower: The chainage of its downstream end (m).
        parent: The reach that it flows into, or −1 at an outlet.
        network: Its network, which is a row of `outlets`.
        outlets: The outlet of each network.
        links: The connections between lines that carry water.
        free_ends: The line ends that touch nothing. End 2j is the first vertex of line j, and end
            2j + 1 is its last.
    """

    line: Ints
    upper: Floats
    lower: Floats
    parent: Ints
    network: Ints
    outlets: Outlets
    links: Links
    free_ends: Ints

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def length(self) -> Floats:
        """The length of each reach (m)."""
        return np.abs(self.lower - self.upper)

    @cached_property
    def run(self) -> Ints:
        """The run that each reach belongs to. Runs are numbered in the order of the reaches."""
        reach = np.arange(len(self))
        is_reversed = self.upper > self.lower
        joins_previous = (self.parent[:-1] == reach[1:]) | (self.parent[1:] == reach[:-1])
        begins_run = firsts(self.line, is_reversed) | np.append(True, ~joins_previous)
        return np.cumsum(begins_run) - 1

    @cached_property
    def outlet_reaches(self) -> Ints:
        """For each network, the longest reach that ends at its outlet."""
        reach = np.flatnonzero(self.parent < 0)
        return reach[best_in_group(self.network[reach], -self.length[reach])]

    def distance_to_outlet(self) -> Floats:
        """Return the length of pipe (m) from the downstream end of each reach to its outlet."""
        return forest.downstream(self.parent, self.length) - self.length

    def stretches(self, group: Ints) -> tuple[Ints, Floats, Floats]:
        """Merge groups of consecutive reaches into longer stretches.

        Args:
            group: The group of each reach, such as `run`. The reaches of a group must follow each
                other within one run.

        Returns:
            For each group: its most downstream reach, and the chainages (m) of its upstream end
            and of its downstream end.
        """
        first = np.flatnonzero(firsts(group))
        last = np.append(first[1:], len(group)) - 1
        is_reversed = self.upper[first] > self.lower[first]
        top_reach = np.where(is_reversed, last, first)
        bottom_reach = np.where(is_reversed, first, last)
        return bottom_reach, self.upper[top_reach], self.lower[bottom_reach]

    def bends(self, lines: Lines) -> tuple[Bools, Floats]:
        """Measure how the flow bends where each reach enters its parent.

        Args:
            lines: The lines that the tree was built from.

        Returns:
            Two arrays by reach. The first says whether the reach is the straightest of those that
            enter its parent; a reach of the parent's own run always is. The second is the cosine of
            the bend, which is 1 within a run, 0 at a right angle and −1 for a reach with no parent.
        """
        child = np.flatnonzero(self.parent >= 0)
        parent = self.parent[child]
        upstream = lines.heading(self.line[child], self.lower[child], self.upper[child])
        downstream = lines.heading(self.line[parent], self.upper[parent], self.lower[parent])
        is_other_run = self.run[child] != self.run[parent]
        cosine = np.full(len(self), -1.0)
        cosine[child] = np.where(is_other_run, -(upstream * downstream).sum(axis=1), 1)

        # The heading breaks ties, so that they do not depend on the order of the layer's rows.
        straightest = best_in_group(
            parent, is_other_run, -cosine[child].round(9), upstream[:, 0], upstream[:, 1]
        )
        is_straightest = np.zeros(len(self), bool)
        is_straightest[child[straightest]] = True
        return is_straightest, cosine

    def carries_straight_on(self, lines: Lines) -> Bools:
        """Return whether each reach is the straightest into its parent, and bends by under 30°."""
        is_straightest, cosine = self.bends(lines)
        return is_straightest & (cosine > STRAIGHT_ON)
