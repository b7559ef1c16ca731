"""Choosing the outlet of each network.

The lines have been joined into *components*, which are sets of connected lines. Each component
needs at least one outlet, and the first of these rules that applies to it decides:

1. The user's outlet points are outlets (`place_points`).
2. If a free line end reaches a ditch that the user drew, the outlet is at such an end.
3. If the user says that the lines are drawn downstream, or if they are an earlier design, the
   outlets are where the drawn flow ends. This also holds under rule 2, if the drawn flow ends at a
   ditch.
4. Otherwise the outlet is guessed.

`guessing.py` makes the guess, and also chooses among several ends at a ditch. A guess can be wrong,
so a close call is reported as a finding that names the runner-up.

A component without designed lines can have further outlets. If it consists of systems that touch
(`systems.py`), each system keeps the outlet that a point or a ditch shows. And a main can reach a
ditch at both ends (`second_outlets.py`), in which case its water divides at its high point
(`high_points.py`).

Line ends are numbered as in `line_ends.py`: 2j is the first vertex of line j, and 2j + 1 its last.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, take
from ..numerics.lines import Lines
from . import line_ends
from .branches import Branches
from .ditches import dem_ditches_at_ends, nearest_ditch
from .evidence import IN_DITCH, OutletEvidence, OutletInputs
from .guessing import Guesses, guess_outlets
from .high_points import HighPoints, find_high_points
from .joins import NEAR_MISS_FACTOR, LineGraph, label_components
from .nearby import REACH, LineIndex, NearestPoints
from .second_outlets import is_top_end, with_second_outlets
from .systems import TouchingTips, find_systems

_NEAR_LINE_END = 2.5  # m: an outlet point this close to the end of a line means that end
_UNKNOWN_LEVEL = 1e9  # m: an unknown level is never the lowest


@dataclass(frozen=True)
class OutletChoice:
    """The outlets that were chosen besides the user's points, and how water is shared among them.

    Attributes:
        outlet_nodes: The nodes of the graph that are outlets.
        flows_as_drawn: For each node, whether its component must flow in the direction of drawing.
        is_guessed: For each node, whether it is an outlet that is a guess.
        touching_tips: The tips of the laterals that touch another system.
        high_points: The places at which the water of a system with two outlets divides.
    """

    outlet_nodes: Ints
    flows_as_drawn: Bools
    is_guessed: Bools
    touching_tips: TouchingTips
    high_points: HighPoints

    def steer(
        self, graph: LineGraph, source: Ints, target: Ints, weight: Floats
    ) -> tuple[Floats, Floats]:
        """Weight the steps so that each system keeps its water, which divides at high points.

        Args:
            graph: The graph that joins the lines.
            source: The node at which each step that water may take begins.
            target: The node at which it ends.
            weight: The weighted length of the step (m).

        Returns:
            The new weight of each step (m), and the handicap of each node (m). The weight of a step
            into an outlet includes that outlet's handicap.
        """
        weight = weight + self.touching_tips.weight_of_steps(graph, source, target)
        handicap = self.high_points.handicaps(graph, source, target, weight)
        return weight + handicap[target], handicap


@dataclass(frozen=True)
class _FoundOutlets:
    """Some outlets: the node of each, and whether it is a guess."""

    node: Ints
    is_guessed: Bools


def place_points(
    lines: Lines, line_index: LineIndex, points: Floats, snap: float, usable: Bools
) -> NearestPoints:
    """Find the place that each of the user's outlet points means.

    That is the nearest place on the nearest line, or that line's end if the end is close by.

    Args:
        lines: All lines.
        line_index: Their spatial index.
        points: The coordinates of the outlet points, with shape (points, 2).
        snap: The snapping distance (m).
        usable: Whether each line may have an outlet.

    Returns:
        One place for each point that has a usable line nearby. Other points are left out.
    """
    near_miss = NEAR_MISS_FACTOR * snap
    near = line_index.within(points, max(REACH, near_miss))
    near = take(near, usable[near.line])
    nearest = take(near, best_in_group(near.point, near.distance))

    length = lines.length[nearest.line]
    distance_to_end = np.minimum(nearest.chainage, length - nearest.chainage)
    means_the_end = distance_to_end <= max(_NEAR_LINE_END, near_miss)
    end_chainage = np.where(nearest.chainage > length / 2, length, 0)
    return NearestPoints(
        point=nearest.point,
        line=nearest.line,
        chainage=np.where(means_the_end, end_chainage, nearest.chainage),
        distance=nearest.distance,
    )


def meet_in_ditch(contacts: NearestPoints, inputs: OutletInputs, as_drawn: bool) -> Bools:
    """Find the contacts between two line ends that both lie in a ditch.

    Drains that enter a ditch from opposite sides can be drawn to the same point. Each flows into
    the ditch and not into the other, so they must not be joined.

    Args:
        contacts: Pairs of a line end and a nearby place on a line.
        inputs: The drains and their land.
        as_drawn: Whether the user says that the lines are drawn downstream.

    Returns:
        Whether each contact is of that kind.
    """
    lines = inputs.drains.lines
    own_end = contacts.point
    is_in_last_half = contacts.chainage > lines.length[contacts.line] / 2
    other_end = line_ends.end_of(contacts.line, last=is_in_last_half)
    is_end_to_end = np.abs(contacts.chainage - lines.end_chainage(other_end)) <= IN_DITCH

    # If one line is known to end where the other begins, the pipe passes under the ditch.
    is_designed = np.isfinite(inputs.drains.designed_network)
    both_designed = is_designed[contacts.line] & is_designed[line_ends.line_of(own_end)]
    one_follows_other = line_ends.is_last(own_end) != line_ends.is_last(other_end)
    if inputs.drains.basis is not None and not as_drawn:
        is_reversed = inputs.drains.basis.is_reversed
        one_follows_other ^= is_reversed[contacts.line] != is_reversed[line_ends.line_of(own_end)]
    passes_under = (as_drawn | both_designed) & one_follows_other
    face_each_other = is_end_to_end & ~passes_under

    end = np.unique(np.append(own_end[face_each_other], other_end[face_each_other]))
    distance_to_ditch, _ = nearest_ditch(inputs.terrain.ditches, lines.end_points()[end])
    in_dem_ditch = dem_ditches_at_ends(inputs.terrain, lines, end).is_reached
    is_in_ditch = np.zeros(2 * len(lines), bool)
    is_in_ditch[end] = (distance_to_ditch <= IN_DITCH) | in_dem_ditch
    return face_each_other & is_in_ditch[own_end] & is_in_ditch[other_end]


def choose_outlets(
    graph: LineGraph,
    inputs: OutletInputs,
    needs_outlet: Bools,
    as_drawn: bool,
    findings: Findings,
    given_nodes: Ints,
) -> OutletChoice:
    """Choose outlets by the drawn ditches, the direction of drawing, or the evidence.

    Args:
        graph: The graph that joins the lines.
        inputs: The drains, their land and their levels.
        needs_outlet: Whether each component of the graph still needs an outlet.
        as_drawn: Whether the user says that the lines are drawn downstream.
        findings: Close calls are added to these.
        given_nodes: The nodes of the user's outlet points.

    Returns:
        The outlets of those components and of systems that touch, and how they were decided.
    """
    nodes = graph.nodes
    component = graph.component
    component_count = graph.component_count
    is_given = np.zeros(len(nodes), bool)
    is_given[given_nodes] = True

    outlet_nodes = np.zeros(0, np.int64)
    flows_as_drawn = np.zeros(component_count, bool)
    if as_drawn or np.isfinite(inputs.drains.designed_network).any():
        ditches = inputs.terrain.ditches
        free_gap, _ = nearest_ditch(ditches, nodes.xy[graph.is_free_end])
        has_ditch = group_any(component[graph.is_free_end], np.isfinite(free_gap), component_count)
        drawn_outlets = _drawn_outlets(graph, inputs)
        has_direction = as_drawn | _is_intact_design(graph, inputs, drawn_outlets)
        drawn_gap, _ = nearest_ditch(ditches, nodes.xy[drawn_outlets])
        ends_at_ditch = group_any(component[drawn_outlets], np.isfinite(drawn_gap), component_count)
        flows_as_drawn = needs_outlet & has_direction & (~has_ditch | ends_at_ditch)
        outlet_nodes = drawn_outlets[flows_as_drawn[component[drawn_outlets]]]

    is_undecided = needs_outlet & ~flows_as_drawn
    is_designed = np.isfinite(inputs.drains.designed_network)[nodes.line]
    has_point = group_any(component, is_given, component_count)
    is_existing = (is_undecided | has_point) & ~group_any(component, is_designed, component_count)
    tips = TouchingTips.none()
    high_points = HighPoints.none()
    is_guessed = np.zeros(len(nodes), bool)
    if is_undecided.any() or is_existing.any():
        branches = Branches(inputs.drains, graph)
        tips, systems = find_systems(branches, inputs.end_invert, is_existing)
        found = []
        if len(tips.node):
            is_touched = np.isin(component, component[tips.node])
            found.append(_outlets_of_systems(systems, inputs, is_touched, is_given, findings))
            is_undecided[component[found[0].node]] = False
        if is_undecided.any():
            evidence = OutletEvidence(branches, inputs, is_undecided)
            found.append(_accept(evidence, guess_outlets(evidence, inputs.drains.lines), findings))
        for some in found:
            outlet_nodes = np.append(outlet_nodes, some.node)
            is_guessed[some.node] = some.is_guessed
        all_outlets = np.union1d(given_nodes, outlet_nodes)
        high_points = _divides(systems, inputs, all_outlets[is_existing[component[all_outlets]]])
    return OutletChoice(
        outlet_nodes=outlet_nodes,
        flows_as_drawn=flows_as_drawn[component],
        is_guessed=is_guessed,
        touching_tips=tips,
        high_points=high_points,
    )


def _outlets_of_systems(
    systems: LineGraph, inputs: OutletInputs, is_touched: Bools, is_given: Bools, findings: Findings
) -> _FoundOutlets:
    """Find the outlets that ditches show, in the systems that touch and have no outlet point.

    Args:
        systems: The graph whose components are the systems.
        inputs: The drains, their land and their levels.
        is_touched: Whether each node is in a system that touches another.
        is_given: Whether each node is one of the user's outlet points.
        findings: Close calls are added to these.
    """
    needs_outlet = group_any(systems.component, is_touched, systems.component_count)
    needs_outlet[systems.component[is_given]] = False
    if not needs_outlet.any():
        return _FoundOutlets(node=np.zeros(0, np.int64), is_guessed=np.zeros(0, bool))
    evidence = OutletEvidence(Branches(inputs.drains, systems), inputs, needs_outlet)
    guesses = guess_outlets(evidence, inputs.drains.lines)
    end = guesses.end
    is_at_ditch = np.isfinite(evidence.ditch_gap[end])
    return _accept(evidence, take(guesses, is_at_ditch & ~is_top_end(evidence, end)), findings)


def _accept(evidence: OutletEvidence, first: Guesses, findings: Findings) -> _FoundOutlets:
    """Return these outlets with the further ones of their mains, and report those in doubt."""
    guesses = with_second_outlets(evidence, first)
    doubtful = take(guesses, guesses.is_in_doubt)
    findings.add(
        Kind.OUTLET_IN_DOUBT,
        line_ends.line_of(doubtful.end),
        value=doubtful.runner_up,
        chainage=evidence.inputs.drains.lines.end_chainage(doubtful.end),
    )
    return _FoundOutlets(
        node=evidence.branches.graph.nodes.of_end[guesses.end],
        is_guessed=np.isinf(evidence.drawn_ditch_gap[guesses.end]),
    )


def _divides(systems: LineGraph, inputs: OutletInputs, outlet_nodes: Ints) -> HighPoints:
    """Find the high point of each system that has exactly two of these outlets."""
    system = systems.component[outlet_nodes]
    order = np.argsort(system, kind="stable")
    is_one_of_two = np.bincount(system)[system[order]] == 2
    first, second = outlet_nodes[order[is_one_of_two]].reshape(-1, 2).T
    return find_high_points(systems, inputs, first, second)


def _drawn_outlets(graph: LineGraph, inputs: OutletInputs) -> Ints:
    """Return the nodes at which the flow ends, if every line flows as it is drawn."""
    nodes = graph.nodes
    source = np.append(graph.pipe_start, graph.link_from[graph.link_from_last_end])
    target = np.append(graph.pipe_start + 1, graph.link_to[graph.link_from_last_end])
    # Nodes among which water could circle form a group: a ring, or several last ends that touch.
    # Any other node is a group by itself. The flow ends in each group that has no way out.
    group = label_components(len(nodes), source, target, "strong")
    has_way_out = group_any(group[source], group[source] != group[target], group.max() + 1)
    last_node = nodes.of_end[1::2]
    line = np.flatnonzero(~has_way_out[group[last_node]])
    node = last_node[line]

    # The outlet is the lowest last end of the group. Ties go to the widest pipe, then to the west.
    level = np.nan_to_num(inputs.end_invert[line, 1], nan=_UNKNOWN_LEVEL)
    diameter = np.nan_to_num(inputs.drains.diameter[line])
    x, y = nodes.xy[node].T
    return node[best_in_group(group[node], level.round(3), -diameter, x, y)]


def _is_intact_design(graph: LineGraph, inputs: OutletInputs, drawn_outlets: Ints) -> Bools:
    """Return whether each component is wholly designed, and no edit has made a further outlet."""
    network = inputs.drains.designed_network
    count = graph.component_count
    first_node = graph.nodes.of_end[::2]
    component = graph.component[first_node]
    is_wholly_designed = ~group_any(component, np.isnan(network), count)

    order = np.lexsort((network, component))
    one_line_per_network = order[firsts(component[order], network[order])]
    network_count = np.bincount(component[one_line_per_network], minlength=count)
    outlet_count = np.bincount(graph.component[drawn_outlets], minlength=count)
    return is_wholly_designed & (outlet_count <= network_count)
