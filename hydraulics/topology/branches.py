"""Telling laterals from mains, before the direction of flow is known.

A lateral is known by its *siblings*: the dead ends that leave the same main in the same direction.
A dead end without siblings is usually the end of a main, or an outlet pipe.

This module adds three terms to those of `arms.py`:

- A *leg* is a part of a stroke that nothing joins along its length. A lateral is one leg, even if
  it was drawn in pieces. A *dead end* is a leg with a free end, which is its *tip*.
- The *host* of an arm is the stroke that it branches from. Of the other strokes at its junction,
  that is the one with the most junctions.
- A *tail* is a dead end by which a main runs on past its last branch.

    tip ●     ●     ●     ●
        │     │     │     │    four siblings, whose host is the main
    ●───┴─────┴─────┴─────┘
     tail                  corner
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..drains import Drains
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_max, group_min
from . import forest
from .arms import Arms
from .joins import LineGraph, label_components

LONG_TAIL = 20.0  # m: a main that runs on this far past its last branch is going somewhere
_LONGEST_BENT_TAIL = 50.0  # m
_MAIN_MEETINGS = 3  # a stroke that meets others at this many junctions is a main
# Legs are parallel if their bearings are in the same or in adjacent classes.
_BEARING_CLASS_WIDTH = 12  # degrees
_BEARING_CLASSES = 360 // _BEARING_CLASS_WIDTH


@dataclass(frozen=True)
class Siblings:
    """The dead ends that are parallel to some arms, and have the same host.

    Each array has one value for each of those arms. An arm that leads to a tip counts itself.

    Attributes:
        count: The number of these dead ends.
        shortest: The length of the shortest (m), or NaN if there is none.
        longest: The length of the longest (m), or NaN.
        widest: The diameter of the widest (m), or NaN if none is known.
        any_solid: Whether any of them is a solid pipe.
    """

    count: Ints
    shortest: Floats
    longest: Floats
    widest: Floats
    any_solid: Bools


class Branches:
    """The legs of a graph of lines, and which of them are laterals and tails.

    Args:
        drains: All drains.
        graph: The graph that joins their lines.

    Attributes:
        drains: The drains.
        graph: The graph.
        arms: The graph's junctions and arms. The arrays below have one value for each arm.
        is_inside_leg: Whether the arm is at a joint between two pieces of one leg.
        leg: The number of the arm's leg.
        length_ahead: The length of the leg (m) from the arm's junction on, in the arm's direction.
        far_arm: The arm at the end of the leg that lies in that direction.
        is_tip: Whether the arm is at a free end.
        host: An arm of the stroke that the arm branches from, or −1 if it meets no other stroke.
    """

    def __init__(self, drains: Drains, graph: LineGraph) -> None:
        self.drains = drains
        self.graph = graph
        arms = self.arms = Arms(drains.lines, graph)
        self.is_tip = graph.is_free_end[arms.node]

        is_joint = (arms.arms_at_junction[arms.junction] == 2) & (arms.continuation >= 0)
        joint = np.flatnonzero(is_joint)
        leg_of_pipe = label_components(len(arms) // 2, joint // 2, arms.continuation[joint] // 2)
        self.leg = np.repeat(leg_of_pipe, 2)
        # A smooth ring has no end to walk to, so each of its pipes stands alone.
        self.is_inside_leg = is_joint & group_any(self.leg, ~is_joint, len(arms))[self.leg]
        next_arm = np.where(self.is_inside_leg, arms.continuation, -1)[arms.opposite]
        self.length_ahead = forest.downstream(next_arm, arms.length).round(6)
        self.far_arm = arms.opposite[forest.roots(next_arm)]

        way = np.flatnonzero(arms.stroke[arms.way_in] != arms.stroke[arms.way_out])
        other = arms.way_out[way]
        # The length only breaks ties, so it is scaled to less than one meeting.
        length = arms.stroke_length[other]
        rank = arms.stroke_meetings[other] + length / (length + 1)
        is_best = rank == group_max(arms.way_in[way], rank, len(arms))[arms.way_in[way]]
        self.host = np.full(len(arms), -1)
        self.host[arms.way_in[way[is_best]]] = other[is_best]

    @cached_property
    def is_main(self) -> Bools:
        """Whether each arm's stroke meets several others, or is the host of a set of laterals."""
        arms = self.arms
        foot = self.far_arm[self.sibling_count > 0]
        hosts_laterals = np.zeros(len(arms), bool)
        hosts_laterals[arms.stroke[self.host[foot]]] = True
        return (arms.stroke_meetings >= _MAIN_MEETINGS) | hosts_laterals[arms.stroke]

    @cached_property
    def sibling_count(self) -> Ints:
        """For each arm at a tip, the number of its dead end's siblings. It is 0 for other arms."""
        foot = self._feet
        count = np.zeros(len(self.arms), np.int64)
        count[self.far_arm[foot]] = self.siblings(foot).count - 1
        return count

    @cached_property
    def is_tail(self) -> Bools:
        """Whether each arm is at the tip of a tail, which may carry straight on or turn off."""
        arms = self.arms
        foot = self.far_arm
        is_at_bend = (arms.arms_at_junction[arms.junction[foot]] == 2) & (self.host[foot] >= 0)
        # A long pipe that turns off at the end of a main may be its last lateral.
        is_short = self.length_ahead < _LONGEST_BENT_TAIL
        turns_off = is_at_bend & is_short & self.is_main[self.host[foot]]
        return self.is_tip & (self.sibling_count == 0) & (self.is_main | turns_off)

    def at_line_ends(self, values: np.ndarray) -> np.ndarray:
        """Return the value of the arm at each free line end, and zero at the other line ends."""
        of_node = np.zeros(len(self.graph.nodes), values.dtype)
        of_node[self.arms.node[self.is_tip]] = values[self.is_tip]
        return of_node[self.graph.nodes.of_end]

    def middles_of_mains(self) -> Ints:
        """Return an arm at the middle junction of the main, for each component that has a main.

        The main is the stroke that meets the most others. The arm lies on it.
        """
        arms = self.arms
        component = arms.component_of_junction[arms.junction]
        count = self.graph.component_count
        arm = np.flatnonzero(self.is_main & (arms.arms_at_junction[arms.junction] > 2))
        most = group_max(component[arm], arms.stroke_meetings[arm], count)
        arm = arm[arms.stroke_meetings[arm] == most[component[arm]]]
        component = component[arm]

        def offset_from_middle(coordinate: Floats) -> Floats:
            middle = (
                group_min(component, coordinate, count) + group_max(component, coordinate, count)
            ) / 2
            return coordinate - middle[component]

        x, y = self.graph.nodes.xy[arms.node[arm]].T
        distance = np.hypot(offset_from_middle(x), offset_from_middle(y))
        return arm[best_in_group(component, distance.round(3), x, y)]

    @cached_property
    def _feet(self) -> Ints:
        """The arms by which dead ends leave their hosts."""
        return np.flatnonzero(self.is_tip[self.far_arm] & (self.host >= 0))

    def _bin(self, arm: Ints, bearing_shift: int = 0) -> Ints:
        """Return one number for each arm's host and class of bearing."""
        heading = self.arms.heading[arm]
        bearing = np.degrees(np.arctan2(heading[:, 0], heading[:, 1]))
        bearing_class = np.round(bearing / _BEARING_CLASS_WIDTH).astype(np.int64) + bearing_shift
        return (
            self.arms.stroke[self.host[arm]] * _BEARING_CLASSES + bearing_class % _BEARING_CLASSES
        )

    @cached_property
    def _dead_ends_by_bin(self) -> tuple[Ints, Siblings]:
        """The bins that hold dead ends, in order, and what each holds. One more holds nothing."""
        foot = self._feet
        line = self.arms.line[foot]
        bins, bin_of_foot = np.unique(self._bin(foot), return_inverse=True)
        size = len(bins) + 1
        return bins, Siblings(
            count=np.bincount(bin_of_foot, minlength=size),
            shortest=group_min(bin_of_foot, self.length_ahead[foot], size),
            longest=group_max(bin_of_foot, self.length_ahead[foot], size),
            widest=group_max(bin_of_foot, self.drains.diameter[line], size),
            any_solid=group_any(bin_of_foot, ~self.drains.perforated[line], size),
        )

    def siblings(self, arm: Ints) -> Siblings:
        """Describe the dead ends that are parallel to these arms, each of which must have a host.

        Comparing all pairs would be too slow. So the dead ends are sorted into bins by host and
        bearing, and each arm looks into its own bin and the two beside it.
        """
        bins, content = self._dead_ends_by_bin
        wanted = np.array([self._bin(arm, shift) for shift in (-1, 0, 1)])
        position = np.searchsorted(bins, wanted)
        position[np.append(bins, -1)[position] != wanted] = len(bins)
        return Siblings(
            count=content.count[position].sum(axis=0),
            shortest=np.fmin.reduce(content.shortest[position]),
            longest=np.fmax.reduce(content.longest[position]),
            widest=np.fmax.reduce(content.widest[position]),
            any_solid=content.any_solid[position].any(axis=0),
        )
