"""The evidence for and against each line end as the outlet of its network.

Where the user has not said where a network discharges, the outlet must be guessed. Taking the
lowest end is not enough, because drained land is often so flat that the lowest end lies in some
hollow. An engineer who looks at the plan also sees that laterals come in parallel sets, that a
herringbone points downstream, that the widest pipe is the last, and that one end lies in a ditch.

This module puts each such observation as a *penalty* on each line end. Penalties are natural
logarithms of odds, so that they can be added up:

    P(end a is the outlet) / P(end b is the outlet) = exp(penalty of b − penalty of a)

An end whose penalty is 2.3 higher than another's is thus a tenth as likely. Only differences within
one *component*, a set of joined lines, have a meaning. The values were set by judgement, on
synthetic fields (see docs/outlets.md).

There are four groups of penalties, which `guessing.py` combines:

- `layout_penalty` covers the network's shape, its pipes, ditches in the DEM and an earlier design.
- `drawn_ditch_penalty` covers the ditches that the user drew.
- `drawing_penalty` covers the habit of drawing lines downstream, or upstream.
- `level_penalty` compares the levels of two ends.

The shape is described in the terms of `arms.py`. An *arm* is one end of a pipe at a junction, and a
*stroke* is a chain of pipes that carry straight on.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr

from ..drains import Drains, Terrain
from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    group_any,
    group_max,
    group_median,
    group_min,
    group_sum,
)
from . import end_levels, line_ends
from .branches import LONG_TAIL, Branches
from .ditches import dem_ditches_at_ends, nearest_ditch

IN_DITCH = 2.5  # m: an end this close to the line of a drawn ditch lies in that ditch

# Penalties for the shape of the network.
_CORNER_PENALTY = 4.0  # the water would leave where two lines end
_SIDE_BRANCH_PENALTY = 1.5  # it would leave a pipe by a side branch that receives no other pipe
_LONG_BRANCH_PENALTY = 1.5  # in addition, if that branch is about as long as a lateral
_SUBMAIN_PENALTY = 3.5  # it would leave a pipe by a side branch that does receive others
_ONE_OF_MANY_PENALTY = 3.0  # the end is on one of a set of similar, parallel lines
_SET_SIZE_PENALTY = 1.3  # in addition, times the logarithm of the number of lines in the set
_MAXIMUM_ANGLE_PENALTY = 4.0  # laterals would point upstream
_SHARP_TURN = 110  # degrees: water is unlikely to turn by more than this at a junction
_SHARP_TURN_RANGE = 25  # degrees: a turn that is this much sharper still has a penalty of 1

# Lines are similar if their bearings and their lengths are in the same or in adjacent classes.
_BEARING_CLASS_WIDTH = 12  # degrees
_BEARING_CLASSES = 360 // _BEARING_CLASS_WIDTH
_LENGTH_CLASS_RATIO = 1.5
_LENGTH_CLASSES = 100  # more than can occur; the middle one holds a length of 1 m

# Penalties for the pipes and their surroundings. A bonus is subtracted.
_PERFORATED_PENALTY = 3.0  # the end is on perforated pipe, though the network has solid pipe
_NARROW_PIPE_PENALTY = 4.0  # its pipe is a size or more under the network's widest
_SIZE_RATIO = 1.25  # the usual ratio of the diameters of two successive pipe sizes
_IN_DITCH_BONUS = 8.0  # the end lies in a ditch that the DEM shows
_BEFORE_DITCH_BONUS = 2.5  # it stops short of such a ditch
_NO_DITCH_PENALTY = 1000.0  # the end reaches no drawn ditch; this rules it out if another does
_DITCH_GAP_PENALTY = 1.0  # for each metre by which an end falls short of its drawn ditch
_MINIMUM_SIBLINGS = 2  # a dead end with this many siblings is a lateral, even if it is at a ditch
_REVERSED_DESIGN_PENALTY = 20.0  # designed lines would flow backwards
_REVERSED_DESIGN_SCALE = 10  # so a tenth of a line that is reversed earns that penalty in full
_HIGHER_WATER_PENALTY = 0.6  # the water table is higher there; on dead level ground only
_SAME_LEVEL = 1e-3  # m
_UNKNOWN_WATER_LEVEL = 1e9  # m: an unknown level is never the lowest

# People draw downstream, upstream, or anyhow. These are the logarithms of how often they do so.
_DRAWS_DOWNSTREAM, _DRAWS_UPSTREAM, _DRAWS_ANYHOW = np.log([0.4, 0.15, 0.45])
_HABIT_KEPT = 0.9  # those who have a habit keep to it for nine lines in ten

# Penalties for levels.
_MAXIMUM_SLOPE_PENALTY = 3.5  # a clean slope says no more than this, as pipe can be laid against it
_MAXIMUM_DEVIATIONS = 10  # a larger ratio of rise to scatter makes no further difference
_GROUND_LEEWAY = 0.4  # m: a larger rise of the ground towards the outlet soon becomes impossible
_INVERT_LEEWAY = 0.05  # m: the same for surveyed inverts
_EXCESS_RISE_PENALTY = 4  # this sets how soon
_CERTAIN_DEVIATIONS = 3  # a rise of this many times the scatter is no swell of the ground
_CERTAIN_RISE = 1.0  # m: nor is one of this height, on however rough a field


@dataclass(frozen=True)
class OutletInputs:
    """What is known about the drains when their outlets are chosen.

    Attributes:
        drains: The drains.
        terrain: The land that they lie in.
        end_invert: The invert at both ends of each line (m), or NaN, with shape (lines, 2).
        scatter: For each line, the difference in level (m) that may arise by chance.
        surveyed: Whether all inverts were given. If not, some were only taken from the ground.
    """

    drains: Drains
    terrain: Terrain
    end_invert: Floats
    scatter: Floats
    surveyed: bool


class OutletEvidence:
    """The penalties of all line ends as outlets.

    Unless a method says otherwise, it returns one penalty for each line end. End 2j is the first
    vertex of line j, and end 2j + 1 is its last.

    Args:
        branches: The legs of the graph that joins the lines.
        inputs: The drains, their land and their levels.
        needs_outlet: Whether each component of the graph needs an outlet.

    Attributes:
        branches: The legs of the graph.
        inputs: The drains, their land and their levels.
        candidates: The line ends that could be the outlet of one of those components.
        component: The component of each line end.
        junction: The junction of each line end. Ends that meet share a junction.
        level: The level of each line end (m).
        is_tail: Whether each line end is the tip of a main's tail.
        is_undesigned: Whether each line end is in a component without designed lines.
        corner_penalty: The penalty of each line end for not being free.
    """

    def __init__(self, branches: Branches, inputs: OutletInputs, needs_outlet: Bools) -> None:
        graph = branches.graph
        self._graph = graph
        self.branches = branches
        self.inputs = inputs
        self._drains = inputs.drains
        self._arms = branches.arms
        self._component_count = graph.component_count
        self._node = graph.nodes.of_end
        self._line = line_ends.line_of(np.arange(len(self._node)))
        self._is_free = graph.is_free_end[self._node]
        self._needs_outlet = needs_outlet
        self.component = graph.component[self._node]
        self.junction = self._arms.junction_of_node[self._node]
        self.level = end_levels.fill_unknown_levels(graph, inputs.end_invert)
        self.is_tail = branches.at_line_ends(branches.is_tail)
        is_designed = np.isfinite(self._drains.designed_network)[self._line]
        self.is_undesigned = ~self._any_in_component(is_designed)
        self.corner_penalty = np.where(self._is_free, 0, _CORNER_PENALTY)
        self.candidates = np.flatnonzero(self._could_be_outlet() & needs_outlet[self.component])

    def _could_be_outlet(self) -> Bools:
        """Return which ends are free, or meet where no line and no widest pipe goes on."""
        arms = self._arms
        diameter = np.nan_to_num(self._drains.diameter)[arms.line]
        widest = group_max(arms.junction, diameter, arms.junction_count)
        is_widest = diameter >= widest[arms.junction]
        widest_goes_on = (arms.continuation >= 0) & is_widest & is_widest[arms.continuation]
        goes_on = arms.on_passing_line | widest_goes_on
        is_passed = group_any(arms.junction, goes_on, arms.junction_count)[self.junction]
        # A main without an outlet pipe may also discharge where it ends between two laterals.
        is_main = self.branches.is_main
        main_goes_on = group_any(
            arms.junction, is_main & (arms.continuation >= 0), arms.junction_count
        )
        main_ends = group_any(arms.junction, is_main, arms.junction_count) & ~main_goes_on
        has_outlet_pipe = self._any_in_component(self.is_outlet_pipe)
        is_passed &= ~(main_ends[self.junction] & self.is_undesigned & ~has_outlet_pipe)
        is_possible = self._is_free | ~is_passed
        # A plain ring has no such end, so any of its ends may be the outlet.
        return is_possible | ~self._any_in_component(is_possible)

    def _any_in_component(self, mask: Bools) -> Bools:
        """Return, for each line end, whether the mask holds for any end in its component."""
        return group_any(self.component, mask, self._component_count)[self.component]

    def _above_minimum(self, values: Floats) -> Floats:
        """Return by how much each end's value exceeds the lowest of its component's candidates."""
        end = self.candidates
        minimum = group_min(self.component[end], values[end], self._component_count, np.inf)
        return np.maximum(values - minimum[self.component], 0)

    def _total_by_end(self, arm_penalty: Floats) -> Floats:
        """Add up the penalties of the arms that water leaves by, if each end is the outlet."""
        return self._arms.total_by_outlet(arm_penalty)[self.junction]

    @cached_property
    def layout_penalty(self) -> Floats:
        """The penalties that depend neither on levels nor on the habit of drawing."""
        return (
            self._side_exit_penalty
            + self._angle_penalty
            + self._one_of_many_penalty
            + self.corner_penalty
            + self._pipe_penalty
            - self.ditch_bonus
            + self._design_penalty()
            + self._water_table_penalty()
        )

    def second_outlet_penalty(self, tail: Ints, outlet: Ints) -> Floats:
        """Return the layout's penalty for each tail as a further outlet, besides a known one.

        It would drain only a part of the system. So only the nearest laterals need point to it, and
        the way of the other water only counts against a short stub.
        """
        turns_at_foot = self.branches.at_line_ends(self._sharp_turns[self.branches.far_arm])
        for_angle = _MAXIMUM_ANGLE_PENALTY * np.minimum(turns_at_foot[tail], 1)
        for_pipe = self._pipe_penalty[tail] - self._pipe_penalty[outlet]
        for_way = self._side_exit_penalty[tail] - self._side_exit_penalty[outlet]
        return for_angle + for_pipe + np.where(self._is_stub[tail], for_way, 0)

    @cached_property
    def _side_exit_penalty(self) -> Floats:
        """Water follows a pipe that receives others, and seldom leaves it by the side."""
        arms = self._arms
        component = arms.component_of_junction[arms.junction]
        is_like_lateral = arms.stroke_meetings <= 1
        usual_length = group_median(
            component[is_like_lateral], arms.stroke_length[is_like_lateral], self._component_count
        )
        is_long = arms.stroke_length > usual_length[component] / 2
        by_branch = _SIDE_BRANCH_PENALTY + np.where(is_long, _LONG_BRANCH_PENALTY, 0)

        # A main may well start at the side of a header, which then has no free end of its own.
        # So leaving by such a pipe is only penalised if the pipe that goes on has a free end.
        at_free_end = self._graph.is_free_end[arms.node]
        has_free_end = group_any(arms.stroke, at_free_end, len(arms))[arms.stroke]
        is_other_way_out = has_free_end & ~arms.is_side_branch
        has_other_way_out = group_any(arms.junction, is_other_way_out, arms.junction_count)
        by_submain = np.where(has_other_way_out[arms.junction], _SUBMAIN_PENALTY, 0)

        penalty = np.where(is_like_lateral, by_branch, by_submain)
        return self._total_by_end(np.where(arms.is_side_branch, penalty, 0))

    @cached_property
    def _sharp_turns(self) -> Floats:
        """For each arm, how many pipes would turn sharply back if their water left by it."""
        arms = self._arms
        turn = np.degrees(np.arccos(np.clip(arms.straightness, -1, 1)))
        sharpness = np.clip((turn - _SHARP_TURN) / _SHARP_TURN_RANGE, 0, 1)
        return group_sum(arms.way_out, sharpness, len(arms))

    @cached_property
    def _angle_penalty(self) -> Floats:
        """The laterals of a herringbone point downstream, so water seldom turns sharply back."""
        total = self._above_minimum(self._total_by_end(self._sharp_turns))
        # One skewed field skews all of its laterals, so the total levels off at a maximum.
        return _MAXIMUM_ANGLE_PENALTY * np.tanh(total / _MAXIMUM_ANGLE_PENALTY)

    @cached_property
    def _one_of_many_penalty(self) -> Floats:
        """Laterals come in sets of similar bearing and length, and an outlet is the odd one out."""
        arms = self._arms
        tip = np.flatnonzero(self._graph.is_free_end[arms.node] & (arms.stroke_meetings <= 1))
        set_size = _count_similar(
            arms.component_of_junction[arms.junction[tip]],
            arms.heading[tip],
            arms.stroke_length[tip],
        )
        in_a_set = _ONE_OF_MANY_PENALTY + _SET_SIZE_PENALTY * np.log(set_size)
        node_penalty = np.zeros(len(self._graph.nodes))
        node_penalty[arms.node[tip]] = np.where(set_size > 1, in_a_set, 0)
        return node_penalty[self._node]

    @cached_property
    def _pipe_penalty(self) -> Floats:
        """An outlet is on the widest pipe, and on solid pipe if there is any."""
        diameter = self._drains.diameter[self._line]
        widest = group_max(self.component, diameter, self._component_count)[self.component]
        sizes_narrower = np.log(widest / diameter) / np.log(_SIZE_RATIO)
        for_size = _NARROW_PIPE_PENALTY * np.clip(np.nan_to_num(sizes_narrower), 0, 1)

        is_perforated = self._drains.perforated[self._line]
        has_solid_pipe = self._any_in_component(~is_perforated)
        return for_size + np.where(has_solid_pipe & is_perforated, _PERFORATED_PENALTY, 0)

    @cached_property
    def is_one_of_many(self) -> Bools:
        """Whether each end is the tip of one of several similar laterals of one main."""
        has_siblings = self.branches.at_line_ends(self.branches.sibling_count) > 0
        return has_siblings & (self._one_of_many_penalty > 0)

    @cached_property
    def is_outlet_pipe(self) -> Bools:
        """Whether each end is free, is not one of many, and is more than a main's short stub."""
        is_long = self.branches.at_line_ends(self.branches.length_ahead) >= LONG_TAIL
        is_odd = self._is_free & (self._one_of_many_penalty == 0)
        return np.where(self.is_tail, is_long, is_odd)

    @cached_property
    def lacks_outlet_pipe(self) -> Bools:
        """Whether each end is a corner, or a main's short stub that does not lead to a ditch."""
        leads_nowhere = self._is_stub & (np.isinf(self.ditch_gap) | self._is_stub_beside_ditch)
        return self.is_undesigned & (leads_nowhere | ~self._is_free)

    @cached_property
    def _is_stub(self) -> Bools:
        """Whether each end is the tip of a short tail."""
        return self.is_tail & ~self.is_outlet_pipe

    @cached_property
    def _is_stub_beside_ditch(self) -> Bools:
        """Whether each end is a stub that is no nearer to a drawn ditch than its main's middle."""
        ditches = self.inputs.terrain.ditches
        is_beside = np.zeros(len(self.component), bool)
        stub = np.flatnonzero(self._is_stub & self.is_undesigned)
        if ditches is not None and len(stub):
            middle, _ = self._middle_ends
            xy = self._graph.nodes.xy[self._node]
            gap, _ = nearest_ditch(ditches, xy[middle])
            middle_gap = group_min(self.component[middle], gap, self._component_count, np.inf)
            own_gap, _ = nearest_ditch(ditches, xy[stub])
            is_as_far = own_gap + IN_DITCH >= middle_gap[self.component[stub]]
            is_beside[stub] = np.isfinite(own_gap) & is_as_far
        return is_beside

    @cached_property
    def _middle_ends(self) -> tuple[Ints, Ints]:
        """The line ends at the middle junctions of mains, and the main's line at each of them."""
        arms = self._arms
        arm = self.branches.middles_of_mains()
        line_at_junction = np.full(arms.junction_count, -1)
        line_at_junction[arms.junction[arm]] = arms.line[arm]
        end = np.flatnonzero(line_at_junction[self.junction] >= 0)
        return end, line_at_junction[self.junction[end]]

    def joined_places(self, penalty: Floats, is_wanted: Bools) -> tuple[Ints, Floats]:
        """List the places where a main could discharge without a free end.

        These are the corners, and the middle junction of the main.

        Args:
            penalty: The penalty of each line end, apart from its level.
            is_wanted: Whether to list the places of each component.

        Returns:
            The line ends at those places, and their penalties without that for being joined.
        """
        corner = self.candidates[~self._is_free[self.candidates]]
        middle, main = self._middle_ends
        # At the middle, the pipe that counts is the main and not the lateral that ends there.
        of_main = self._pipe_penalty[line_ends.end_of(main, last=False)]
        middle_penalty = penalty[middle] - self._pipe_penalty[middle] + of_main
        end = np.append(corner, middle)
        end_penalty = np.append(penalty[corner], middle_penalty) - _CORNER_PENALTY
        is_listed = is_wanted[self.component[end]]
        return end[is_listed], end_penalty[is_listed]

    def _gap_to_ditches(self, measure: Callable[[Ints], Floats]) -> Floats:
        """Return each end's distance (m) from a ditch that it may discharge into, or infinity.

        Laterals often end near a ditch along the boundary, which says nothing about the outlet. So
        a lateral's tip counts only if it alone is at a ditch, and lies in it. A corner, a main's
        middle and the stub of a main that runs beside the ditch count only if their component has
        no outlet pipe, and no other end at a ditch.

        Args:
            measure: A function that returns the distance of some line ends from their ditches.
        """
        gap = np.full(len(self.component), np.inf)
        is_candidate = np.zeros(len(gap), bool)
        is_candidate[self.candidates] = True
        free_end = np.flatnonzero(is_candidate & self._is_free)
        gap[free_end] = measure(free_end)

        has_siblings = self.branches.at_line_ends(self.branches.sibling_count) >= _MINIMUM_SIBLINGS
        is_lateral = has_siblings & np.isfinite(gap) & self.is_undesigned
        lateral_count = np.bincount(self.component[is_lateral], minlength=self._component_count)
        stops_short = (self._one_of_many_penalty > 0) & (gap > IN_DITCH)
        gap[is_lateral & ((lateral_count[self.component] > 1) | stops_short)] = np.inf
        gap[self._is_stub_beside_ditch] = np.inf

        is_way_out = self.is_outlet_pipe | (np.isfinite(gap) & (self._one_of_many_penalty == 0))
        is_last_resort = self.is_undesigned & (~self._is_free | self._is_stub_beside_ditch)
        may_count = is_last_resort & ~self._any_in_component(is_way_out)
        if (may_count & is_candidate).any():
            middle, _ = self._middle_ends
            is_candidate[middle] = self._any_in_component(is_candidate)[middle]
            end = np.flatnonzero(may_count & is_candidate)
            gap[end] = measure(end)
        return gap

    @cached_property
    def drawn_ditch_gap(self) -> Floats:
        """Each end's distance (m) from a drawn ditch that it may discharge into, or infinity."""
        ditches = self.inputs.terrain.ditches
        if ditches is None:
            return np.full(len(self.component), np.inf)
        xy = self._graph.nodes.xy[self._node]
        return self._gap_to_ditches(lambda end: nearest_ditch(ditches, xy[end])[0])

    @cached_property
    def _dem_ditch_gap(self) -> Floats:
        """The same for the ditches that the DEM shows. It is 0 for an end that lies in one."""

        def measure(end: Ints) -> Floats:
            ditches = dem_ditches_at_ends(self.inputs.terrain, self._drains.lines, end)
            return np.where(ditches.is_reached, 0, np.nan_to_num(ditches.ahead, nan=np.inf))

        return self._gap_to_ditches(measure)

    @cached_property
    def ditch_gap(self) -> Floats:
        """Each end's distance (m) from a ditch of either kind, or infinity."""
        return np.minimum(self.drawn_ditch_gap, self._dem_ditch_gap)

    @cached_property
    def ditch_bonus(self) -> Floats:
        """An outlet lies in a ditch that the DEM shows, or just before one."""
        gap = self._dem_ditch_gap
        return np.select([gap == 0, np.isfinite(gap)], [_IN_DITCH_BONUS, _BEFORE_DITCH_BONUS], 0)

    def drawn_ditch_penalty(self) -> Floats:
        """Return the penalties for falling short of a ditch that the user drew."""
        gap = self.drawn_ditch_gap
        return np.where(np.isinf(gap), _NO_DITCH_PENALTY, _DITCH_GAP_PENALTY * gap)

    def _reversed_lines(self, counted: Bools) -> Floats:
        """Return how many of the counted lines would flow against their direction of drawing.

        If only a part of a line is reversed, it counts by its share of the line's length.
        """
        arms = self._arms
        share_of_line = arms.length / self._drains.lines.length[arms.line]
        # Water that leaves a junction by the last end of a pipe flows against the drawing.
        is_reversed = line_ends.is_last(np.arange(len(arms)))
        return self._total_by_end(np.where(counted[arms.line] & is_reversed, share_of_line, 0))

    def _design_penalty(self) -> Floats | float:
        """Lines that were added to a design do not turn it round."""
        is_designed = np.isfinite(self._drains.designed_network)
        if not is_designed.any():
            return 0.0
        reversed_lines = self._above_minimum(self._reversed_lines(is_designed))
        return _REVERSED_DESIGN_PENALTY * np.minimum(_REVERSED_DESIGN_SCALE * reversed_lines, 1)

    def _water_table_penalty(self) -> Floats | float:
        """Where the drains are dead level, the outlet is likelier where the water is lowest."""
        water = self.inputs.terrain.water
        if water is None:
            return 0.0
        is_dead_level = ~self._any_in_component(self._above_minimum(self.level) > _SAME_LEVEL)
        water_level = np.nan_to_num(water.ends().ravel(), nan=_UNKNOWN_WATER_LEVEL)
        is_higher = self._above_minimum(water_level) > _SAME_LEVEL
        return np.where(is_dead_level & is_higher, _HIGHER_WATER_PENALTY, 0)

    def drawing_penalty(self, drawn_downstream: int, drawn_upstream: int) -> Floats:
        """Return the penalties for breaking a habit of drawing.

        Each possible outlet makes some lines flow as drawn, and the others against their drawing.
        The penalty says how unlikely those two counts are, whatever the habit of the person who
        drew the lines.

        Args:
            drawn_downstream: How many networks have a clear outlet at the last vertex of a line.
            drawn_upstream: How many have a clear outlet at the first vertex of a line.
        """
        end_count = np.bincount(self.component, minlength=self._component_count)
        line_count = end_count[self.component] / 2
        reversed_lines = self._reversed_lines(np.ones(len(self._drains), bool))
        downstream = line_count - reversed_lines + drawn_downstream
        upstream = reversed_lines + drawn_upstream

        log_kept, log_broken = np.log([_HABIT_KEPT, 1 - _HABIT_KEPT])
        log_chance_by_habit = (
            _DRAWS_DOWNSTREAM + downstream * log_kept + upstream * log_broken,
            _DRAWS_UPSTREAM + downstream * log_broken + upstream * log_kept,
            _DRAWS_ANYHOW + (downstream + upstream) * np.log(0.5),
        )
        penalty = self._above_minimum(-np.logaddexp.reduce(log_chance_by_habit))
        # The pieces of one main are drawn alike, so together they say no more than one line does.
        return np.minimum(penalty, log_kept - log_broken)

    @cached_property
    def is_single_drain(self) -> Bools:
        """Whether each end is in a component that has neither branches nor designed lines."""
        is_branched = self._arms.arms_at_junction[self.junction] > 2
        return self.is_undesigned & ~self._any_in_component(is_branched)

    @cached_property
    def _scatter(self) -> Floats:
        """By how much (m) the levels of two ends of each component may differ by chance."""
        inputs = self.inputs
        lines = self._drains.lines
        count = self._component_count
        scatter = end_levels.component_scatter(
            self._graph, lines, inputs.end_invert, inputs.scatter, inputs.surveyed
        )
        if inputs.surveyed or inputs.terrain.ground_at is None:
            return scatter

        # A single drain that no ditch decides has only its levels, so they are checked more widely.
        has_invert = np.zeros(len(self._line), bool)
        if self._drains.invert is not None:
            has_invert = np.isfinite(self._drains.invert.ends().ravel())
        has_more = ~self.is_single_drain | has_invert | np.isfinite(self.ditch_gap)
        single = np.flatnonzero(self._needs_outlet & ~group_any(self.component, has_more, count))
        if len(single):
            end_count = np.bincount(self.component)[single]
            total = [
                group_sum(self.component, axis, count)[single] for axis in lines.end_points().T
            ]
            middle = np.column_stack(total) / end_count[:, None]
            around = end_levels.scatter_around(inputs.terrain.ground_at, middle)
            scatter[single] = np.fmax(scatter[single], around)
        return scatter

    def level_penalty(self, end: Ints, rival: Ints) -> Floats:
        """Return the penalty for the level of each end, against that of a rival.

        The penalty has two terms. The first is the logarithm of the odds that the difference in
        level is real, and not due to scatter. The second grows once the difference is more than
        pipes could overcome by lying deeper.

        Args:
            end: Some line ends.
            rival: For each of them, another end of the same component.

        Returns:
            One penalty for each pair. It is negative if the end is lower than its rival.
        """
        rise = self.level[end] - self.level[rival]
        scatter = self._scatter[self.component[end]]
        deviations = np.minimum(np.abs(rise) / scatter, _MAXIMUM_DEVIATIONS)
        # `log_ndtr` is the logarithm of the cumulative normal distribution.
        log_odds = log_ndtr(deviations) - log_ndtr(-deviations)
        for_slope = np.minimum(log_odds, _MAXIMUM_SLOPE_PENALTY)

        leeway = _INVERT_LEEWAY if self.inputs.surveyed else _GROUND_LEEWAY
        for_excess = _EXCESS_RISE_PENALTY * np.log1p((rise / (leeway + scatter)) ** 2)
        return np.sign(rise) * (for_slope + for_excess)

    def certain_level_penalty(self, end: Ints, rival: Ints) -> Floats:
        """Return `level_penalty`, but without counting a rise that swells could explain.

        This is the stricter test for levels that must decide an outlet all by themselves.
        """
        penalty = self.level_penalty(end, rival)
        if self.inputs.surveyed:
            return penalty
        swell = np.minimum(_CERTAIN_DEVIATIONS * self._scatter[self.component[end]], _CERTAIN_RISE)
        is_certain = self.level[end] - self.level[rival] > swell
        return np.where(is_certain, penalty, np.minimum(penalty, 0))


def _count_similar(component: Ints, heading: Floats, length: Floats) -> Floats:
    """Count the strokes of each stroke's component that are similar to it, itself included.

    Comparing all pairs would be too slow. So the strokes are sorted into bins by component, bearing
    and length, and each bin is added to its eight neighbours.
    """
    bearing = np.degrees(np.arctan2(heading[:, 0], heading[:, 1]))
    bearing_class = np.round(bearing / _BEARING_CLASS_WIDTH).astype(np.int64)
    length_class = np.round(np.log(length) / np.log(_LENGTH_CLASS_RATIO)).astype(np.int64)
    length_class += _LENGTH_CLASSES // 2

    def bin_number(bearing_shift: int, length_shift: int) -> Ints:
        shifted_bearing = (bearing_class + bearing_shift) % _BEARING_CLASSES
        component_and_bearing = component * _BEARING_CLASSES + shifted_bearing
        return component_and_bearing * _LENGTH_CLASSES + length_class + length_shift

    bins, first_in_bin, bin_of_stroke, bin_size = np.unique(
        bin_number(0, 0), return_index=True, return_inverse=True, return_counts=True
    )
    similar = np.zeros(len(bins))
    for bearing_shift in (-1, 0, 1):
        for length_shift in (-1, 0, 1):
            neighbour = bin_number(bearing_shift, length_shift)[first_in_bin]
            position = np.minimum(np.searchsorted(bins, neighbour), len(bins) - 1)
            similar += np.where(bins[position] == neighbour, bin_size[position], 0)
    return similar[bin_of_stroke]
