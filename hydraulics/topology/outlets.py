"""Choosing the outlet of each network.

The lines have been joined into *components*, which are sets of connected lines. Each component
needs at least one outlet, and the first of these rules that applies to it decides:

1. The user's outlet points are outlets (`place_points`).
2. If a free line end reaches a ditch that the user drew, the outlet is at such an end.
3. If the user says that the lines are drawn downstream, or if they are an earlier design, the
   outlets are where the drawn flow ends. This also holds under rule 2, if the drawn flow ends at a
   ditch.
4. Otherwise the outlet is guessed.

To guess, and to choose among several ends at a ditch, every candidate end gets a *penalty* from
`evidence.py`. It is a logarithm of odds, and the end with the lowest penalty wins. The contest is
held twice. The first round shows which networks have a clear outlet, and so whether the lines tend
to be drawn downstream or upstream. The second round takes that habit into account.

A guess can be wrong, so a close call is reported as a finding that names the runner-up.

Line ends are numbered as in `line_ends.py`: 2j is the first vertex of line j, and 2j + 1 its last.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, take
from ..numerics.lines import Lines
from . import line_ends
from .ditches import dem_ditches_at_ends, nearest_ditch
from .evidence import OutletEvidence, OutletInputs
from .joins import NEAR_MISS_FACTOR, LineGraph, label_components
from .nearby import REACH, LineIndex, NearestPoints

_CLEAR_LEAD = 2.5  # the logarithm of odds of 12 to 1 over the runner-up
_NEAR_LINE_END = 2.5  # m: an outlet point this close to the end of a line means that end
_IN_DITCH = 2.5  # m: an end this close to the line of a drawn ditch lies in that ditch
_NO_DITCH_PENALTY = 1000.0  # for an end that reaches no ditch; it rules out the end if another does
_DITCH_GAP_PENALTY = 1.0  # for each metre by which an end falls short of its ditch
_MAXIMUM_LEADER_CHANGES = 4  # comparisons in pairs can go round in a circle
_UNKNOWN_LEVEL = 1e9  # m: an unknown level is never the lowest


@dataclass(frozen=True)
class OutletChoice:
    """The outlets that were chosen for the components without an outlet point.

    Attributes:
        outlet_nodes: The nodes of the graph that are outlets.
        flows_as_drawn: For each node, whether its component must flow in the direction of drawing.
        is_guessed: For each node, whether the outlet of its component is a guess.
    """

    outlet_nodes: Ints
    flows_as_drawn: Bools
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
    is_end_to_end = np.abs(contacts.chainage - lines.end_chainage(other_end)) <= _IN_DITCH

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
    is_in_ditch[end] = (distance_to_ditch <= _IN_DITCH) | in_dem_ditch
    return face_each_other & is_in_ditch[own_end] & is_in_ditch[other_end]


def choose_outlets(
    graph: LineGraph, inputs: OutletInputs, needs_outlet: Bools, as_drawn: bool, findings: Findings
) -> OutletChoice:
    """Choose outlets by the drawn ditches, the direction of drawing, or the evidence.

    Args:
        graph: The graph that joins the lines.
        inputs: The drains, their land and their levels.
        needs_outlet: Whether each component of the graph still needs an outlet.
        as_drawn: Whether the user says that the lines are drawn downstream.
        findings: Close calls are added to these.

    Returns:
        The outlets of those components, and how they were decided.
    """
    nodes = graph.nodes
    component = graph.component
    component_count = graph.component_count
    ditches = inputs.terrain.ditches
    distance_to_ditch = np.full(len(nodes), np.inf)
    distance_to_ditch[graph.is_free_end], _ = nearest_ditch(ditches, nodes.xy[graph.is_free_end])
    has_ditch = group_any(component, np.isfinite(distance_to_ditch), component_count)

    outlet_nodes = np.zeros(0, np.int64)
    flows_as_drawn = np.zeros(component_count, bool)
    if as_drawn or np.isfinite(inputs.drains.designed_network).any():
        drawn_outlets = _drawn_outlets(graph, inputs)
        has_direction = as_drawn | _is_intact_design(graph, inputs, drawn_outlets)
        drawn_gap, _ = nearest_ditch(ditches, nodes.xy[drawn_outlets])
        ends_at_ditch = group_any(component[drawn_outlets], np.isfinite(drawn_gap), component_count)
        flows_as_drawn = needs_outlet & has_direction & (~has_ditch | ends_at_ditch)
        outlet_nodes = drawn_outlets[flows_as_drawn[component[drawn_outlets]]]

    is_undecided = needs_outlet & ~flows_as_drawn
    if is_undecided.any():
        gap = distance_to_ditch[nodes.of_end]
        ditch_penalty = np.where(np.isinf(gap), _NO_DITCH_PENALTY, _DITCH_GAP_PENALTY * gap)
        evidence = OutletEvidence(graph, inputs, is_undecided)
        end = _likeliest_ends(evidence, ditch_penalty, inputs.drains.lines, findings)
        outlet_nodes = np.append(outlet_nodes, nodes.of_end[end])
    return OutletChoice(
        outlet_nodes=outlet_nodes,
        flows_as_drawn=flows_as_drawn[component],
        is_guessed=(is_undecided & ~has_ditch)[component],
    )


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


def _likeliest_ends(
    evidence: OutletEvidence, ditch_penalty: Floats, lines: Lines, findings: Findings
) -> Ints:
    """Return the likeliest end of each component, and add a finding where it is in doubt."""
    penalty = evidence.layout_penalty() + ditch_penalty
    best, _, lead = _rank_candidates(evidence, penalty, lines)
    is_drawn_downstream = line_ends.is_last(best[lead >= _CLEAR_LEAD])
    drawing_penalty = evidence.drawing_penalty(
        drawn_downstream=int(is_drawn_downstream.sum()),
        drawn_upstream=int((~is_drawn_downstream).sum()),
    )
    best, runner_up, lead = _rank_candidates(evidence, penalty + drawing_penalty, lines)

    # Low ground can be a mere hollow, so it never overrules a clear layout without a warning.
    end = evidence.candidates
    best_by_layout = end[
        best_in_group(evidence.component[end], penalty[end].round(6), evidence.level[end])
    ]
    overrules_layout = penalty[best] - penalty[best_by_layout] >= _CLEAR_LEAD
    runner_up = np.where(overrules_layout, best_by_layout, runner_up)

    is_in_doubt = (lead < _CLEAR_LEAD) | overrules_layout
    doubtful = best[is_in_doubt]
    findings.add(
        Kind.OUTLET_IN_DOUBT,
        line_ends.line_of(doubtful),
        value=runner_up[is_in_doubt],
        chainage=lines.end_chainage(doubtful),
    )
    return best


def _rank_candidates(
    evidence: OutletEvidence, penalty: Floats, lines: Lines
) -> tuple[Ints, Ints, Floats]:
    """Find the best two ends of each component, by the given penalties and by their levels.

    Levels can only be judged in pairs. So the end with the lowest penalty becomes the leader, and
    is compared with all its rivals. If one of them beats it, that one becomes the leader in turn.

    Returns:
        For each component that needs an outlet: the best end, the best end at any other junction,
        and the lead of the one over the other.
    """
    end = evidence.candidates
    _, group = np.unique(evidence.component[end], return_inverse=True)
    x, y = lines.end_points()[end].T
    order = np.lexsort((y, x, group))  # ties must not depend on the order of the layer's rows
    end = end[order]
    group = group[order]
    group_start = np.flatnonzero(firsts(group))

    def lowest_in_group(values: Floats) -> Ints:
        values = values.round(6)  # rounding errors must not decide a tie
        tied = np.flatnonzero(values <= np.minimum.reduceat(values, group_start)[group])
        return tied[firsts(group[tied])]

    def margin_behind(leader: Ints) -> Floats:
        leading_end = end[leader][group]
        return penalty[end] - penalty[leading_end] + evidence.level_penalty(end, leading_end)

    leader = lowest_in_group(penalty[end])
    margin = margin_behind(leader)
    for _ in range(_MAXIMUM_LEADER_CHANGES):
        challenger = lowest_in_group(margin)
        if (challenger == leader).all():
            break
        leader = challenger
        margin = margin_behind(leader)

    is_at_same_junction = evidence.junction[end] == evidence.junction[end[leader]][group]
    margin[is_at_same_junction] = np.inf
    runner_up = lowest_in_group(margin)
    return end[leader], end[runner_up], margin[runner_up]
