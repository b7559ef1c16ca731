"""Building the directed tree: which way each pipe flows, and into what.

The hydraulics need a tree, in which water has exactly one way from each place to an outlet. A
drawing gives only lines, in any direction and perhaps with loops. `build_tree` gets from the one to
the other in four steps:

1. It finds what each line end touches, and leaves out the lines that repeat others.
2. It joins the lines into a graph (see `joins.py`). The *nodes* are the line ends and the places
   where a line is met. A *pipe* runs along a line from one node to the next, and a *link* crosses
   the gap from a line end to whatever lies within the snapping distance.
3. It chooses the outlets (see `outlets.py`, and `remembered.py` for those of a design).
4. It lets the water take the shortest way from every node to an outlet, by Dijkstra's algorithm.
   Each pipe then becomes a *reach* of the tree, directed along that way.

Once the outlet is known, a network without loops can flow in only one way, even if some of its
pipes run uphill. Between several outlets, the ways are weighted so that systems that touch keep
their own water, and so that the water of a main divides at its high point.

Nodes that lie close together are linked and not merged, and a metre of gap counts for more than a
metre of pipe. So water stays in the pipes where it can, and pipes that are shorter than the
snapping distance keep their order.

A pipe that no shortest way uses closes a loop, or lies between two outlets. Its water divides at
the point from which both ways are equally long. The pipe becomes two reaches that flow apart from
there, and a finding reports it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, take
from ..numerics.lines import Lines
from . import forest, line_ends, outlets
from .duplicates import find_duplicates
from .evidence import OutletInputs
from .joins import TOUCH, LineGraph, LineNodes, build_graph, find_contacts
from .nearby import ROUNDING, LineIndex, NearestPoints
from .remembered import designed_outlet_nodes, wrong_way_weights
from .tree import Links, Outlets, Tree

_GAP_WEIGHT = 3.0  # a metre of gap counts as this many metres of pipe
_LINK_WEIGHT = 1e-3  # m, added for each link so that of two ways the one with fewer links wins
_MINIMUM_DIVIDED_REACH = 0.05  # m: a pipe is not divided closer than this to one of its ends
# The links at one junction can form a small loop of their own, which is not worth reporting.
_JUNCTION_LOOP_GAPS = 4  # such a loop is no longer than this many gaps of the snapping distance
_JUNCTION_LOOP_MARGIN = 0.01  # m, which allows for the weights of its links


@dataclass(frozen=True)
class _ShortestWays:
    """The shortest way from each node to an outlet.

    Attributes:
        distance: The weighted length of the way (m).
        next_node: The next node on the way, or −1 at an outlet and on a line that is left out.
        outlet: The position of the way's outlet in the list of outlet nodes.
    """

    distance: Floats
    next_node: Ints
    outlet: Ints


@dataclass(frozen=True)
class _DirectedPipes:
    """The reaches, before they are connected to each other.

    Attributes:
        upper: The chainage of each reach's upstream end (m).
        top_node: The node at that end, or −1 if the reach begins where a pipe's water divides.
        bottom_node: The node at its downstream end.
    """

    upper: Floats
    top_node: Ints
    bottom_node: Ints


def build_tree(
    line_index: LineIndex,
    inputs: OutletInputs,
    *,
    snap: float,
    as_drawn: bool,
    outlet_points: Floats,
    rank: Ints | None,
    findings: Findings,
) -> Tree:
    """Join the lines, choose their outlets, and direct every pipe towards one.

    Args:
        line_index: The spatial index of the drains' lines, without pasted copies.
        inputs: The drains, their land and their levels.
        snap: The snapping distance (m).
        as_drawn: Whether the user says that the lines are drawn downstream.
        outlet_points: The coordinates of the user's outlet points, with shape (points, 2).
        rank: The rank of each line. Of equal lines, only that with the lowest rank gets reaches.
            If this is None, all lines are kept.
        findings: Duplicates, doubtful outlets, loops and near misses are added to these.

    Returns:
        The reaches and outlets of all networks.
    """
    lines = inputs.drains.lines
    snap = max(snap, TOUCH)

    # Step 1: contacts and duplicates.
    contacts = find_contacts(lines, line_index, snap)
    is_touching = contacts.distance <= snap + ROUNDING
    is_duplicate = np.zeros(len(lines), bool)
    if rank is not None:
        apart = find_duplicates(
            lines, line_index, take(contacts, is_touching), snap + ROUNDING, rank
        )
        is_duplicate = np.isfinite(apart)
        findings.add_where(Kind.DUPLICATE, is_duplicate, value=apart, chainage=lines.length / 2)
    on_duplicate = is_duplicate[line_ends.line_of(contacts.point)] | is_duplicate[contacts.line]
    is_valid = ~on_duplicate & ~outlets.meet_in_ditch(contacts, inputs, as_drawn)
    touching = take(contacts, is_valid & is_touching)
    near_misses = take(contacts, is_valid & ~is_touching)

    # Step 2: the graph. The user's outlet points need nodes too.
    given = outlets.place_points(lines, line_index, outlet_points, snap, ~is_duplicate)
    nodes = LineNodes(
        lines,
        np.append(touching.line, given.line),
        np.append(touching.chainage, given.chainage),
        snap,
    )
    given_nodes = nodes.of_place[len(touching.point) :]
    graph = build_graph(lines, nodes, touching, is_duplicate, snap)

    # Step 3: the outlets, from west to east.
    needs_outlet = group_any(graph.component, ~is_duplicate[nodes.line], graph.component_count)
    decided_nodes = given_nodes
    if not as_drawn:
        designed_nodes = designed_outlet_nodes(graph, inputs.drains, inputs.terrain, given_nodes)
        decided_nodes = np.append(given_nodes, designed_nodes)
    needs_outlet[graph.component[decided_nodes]] = False
    choice = outlets.choose_outlets(graph, inputs, needs_outlet, as_drawn, findings, given_nodes)
    outlet_nodes = np.unique(np.append(decided_nodes, choice.outlet_nodes))
    x, y = nodes.xy[outlet_nodes].round(3).T
    outlet_nodes = outlet_nodes[np.lexsort((y, x))]

    # Step 4: the directions of flow.
    ways = _find_shortest_ways(graph, outlet_nodes, choice, wrong_way_weights(graph, inputs.drains))
    choice.touching_tips.note_used(graph, ways.next_node, findings)
    reaches = _direct_pipes(graph, ways, choice.flows_as_drawn)
    parent, links = _connect_reaches(nodes, reaches, ways)
    _note_unused_connections(graph, ways, choice.flows_as_drawn, snap, findings)
    _note_near_misses(lines, graph, near_misses, findings)

    # Two outlet points can share one junction. Only one of them then gets any pipe, and a network.
    used_outlets, network = np.unique(ways.outlet[reaches.bottom_node], return_inverse=True)
    outlet_nodes = outlet_nodes[used_outlets]
    point_of_node = np.full(len(nodes), -1)
    point_of_node[given_nodes] = given.point
    return Tree(
        line=nodes.line[reaches.bottom_node],
        upper=reaches.upper,
        lower=nodes.chainage[reaches.bottom_node],
        parent=parent,
        network=network,
        outlets=Outlets(
            line=nodes.line[outlet_nodes],
            chainage=nodes.chainage[outlet_nodes],
            xy=nodes.xy[outlet_nodes],
            point=point_of_node[outlet_nodes],
            guessed=choice.is_guessed[outlet_nodes],
        ),
        links=links,
        free_ends=np.flatnonzero(graph.is_free_end[nodes.of_end] & ~np.repeat(is_duplicate, 2)),
    )


def _allowed_steps(
    graph: LineGraph, flows_as_drawn: Bools, leaving_weight: Floats
) -> tuple[Ints, Ints, Floats]:
    """List every step that water may take between two nodes: its source, target and weight.

    Water may pass a pipe or a link in both directions. But where it must flow as drawn, it only
    goes forward along a pipe, and only leaves a line by the line's last end. A step along a
    link also gets the `leaving_weight` (m) of the node that it leaves.
    """
    nodes = graph.nodes
    pipe_start = graph.pipe_start
    pipe_end = pipe_start + 1
    pipe_weight = nodes.chainage[pipe_end] - nodes.chainage[pipe_start]
    gap = nodes.distance_between(graph.link_from, graph.link_to)
    link_weight = _GAP_WEIGHT * gap + _LINK_WEIGHT
    is_two_way_pipe = ~flows_as_drawn[pipe_start]
    is_two_way_link = ~flows_as_drawn[graph.link_from]

    # The four groups are pipes forward, pipes backward, links forward and links backward.
    source = np.concatenate([pipe_start, pipe_end, graph.link_from, graph.link_to])
    target = np.concatenate([pipe_end, pipe_start, graph.link_to, graph.link_from])
    forward_weight = link_weight + leaving_weight[graph.link_from]
    backward_weight = link_weight + leaving_weight[graph.link_to]
    weight = np.concatenate([pipe_weight, pipe_weight, forward_weight, backward_weight])
    is_allowed = np.concatenate(
        [
            np.ones(len(pipe_start), bool),
            is_two_way_pipe,
            is_two_way_link | graph.link_from_last_end,
            is_two_way_link,
        ]
    )
    step = np.flatnonzero(is_allowed & (source != target))
    # A sparse matrix would add up the weights of a step that is listed twice.
    _, first_listed = np.unique(source[step] * len(nodes) + target[step], return_index=True)
    step = step[first_listed]
    return source[step], target[step], weight[step]


def _find_shortest_ways(
    graph: LineGraph, outlet_nodes: Ints, choice: outlets.OutletChoice, leaving_weight: Floats
) -> _ShortestWays:
    """Find each node's shortest way to any outlet, by searching upstream from all outlets."""
    node_count = len(graph.nodes)
    source, target, weight = _allowed_steps(graph, choice.flows_as_drawn, leaving_weight)
    weight, handicap = choice.steer(graph, source, target, weight)
    upstream_steps = csr_matrix((weight, (target, source)), shape=(node_count, node_count))
    distance, next_node, outlet_node = dijkstra(
        upstream_steps, directed=True, indices=outlet_nodes, return_predecessors=True, min_only=True
    )
    position_in_list = np.full(node_count, -1)
    position_in_list[outlet_nodes] = np.arange(len(outlet_nodes))
    # scipy writes −9999 where there is no node.
    return _ShortestWays(
        distance=distance + handicap,
        next_node=np.maximum(next_node, -1).astype(np.int64),
        outlet=position_in_list[np.maximum(outlet_node, 0)],
    )


def _direct_pipes(graph: LineGraph, ways: _ShortestWays, flows_as_drawn: Bools) -> _DirectedPipes:
    """Turn each pipe into one reach, or into two if its water divides."""
    chainage = graph.nodes.chainage
    start = graph.pipe_start
    end = start + 1
    flows_forward = flows_as_drawn[start] | (ways.next_node[start] == end)
    flows_backward = ~flows_forward & (ways.next_node[end] == start)
    is_unused = ~flows_forward & ~flows_backward

    # At this chainage, the way to an outlet is equally long through either end of the pipe.
    divide = (chainage[start] + chainage[end] + ways.distance[end] - ways.distance[start]) / 2
    backward_length = divide - chainage[start]
    forward_length = chainage[end] - divide
    is_divided = is_unused & (np.minimum(backward_length, forward_length) > _MINIMUM_DIVIDED_REACH)
    flows_backward |= is_unused & ~is_divided & (backward_length > forward_length)

    # From here on, arrays are by reach. The first reach of a divided pipe flows backward.
    pipe = np.repeat(np.arange(len(start)), np.where(is_divided, 2, 1))
    begins_at_divide = is_divided[pipe]
    is_backward = np.where(begins_at_divide, firsts(pipe), flows_backward[pipe])
    top_node = np.where(is_backward, end[pipe], start[pipe])
    return _DirectedPipes(
        upper=np.where(begins_at_divide, divide[pipe], chainage[top_node]),
        top_node=np.where(begins_at_divide, -1, top_node),
        bottom_node=np.where(is_backward, start[pipe], end[pipe]),
    )


def _connect_reaches(
    nodes: LineNodes, reaches: _DirectedPipes, ways: _ShortestWays
) -> tuple[Ints, Links]:
    """Return the parent of each reach, and the links that the water passes on its way there."""
    top_node = reaches.top_node
    drains_top_node = (top_node >= 0) & (ways.next_node[top_node] == reaches.bottom_node)
    reach_leaving_node = np.full(len(nodes), -1)
    reach_leaving_node[top_node[drains_top_node]] = np.flatnonzero(drains_top_node)

    # Water that does not leave a node by a reach leaves it by a link. It follows links until it
    # comes to an outlet, or to a node that a reach does leave.
    next_by_link = np.where(reach_leaving_node < 0, ways.next_node, -1)
    node_after_links = forest.roots(next_by_link)
    parent = reach_leaving_node[node_after_links[reaches.bottom_node]]

    link_from = np.flatnonzero(next_by_link >= 0)
    link_to = next_by_link[link_from]
    links = Links(
        line=nodes.line[link_from],
        chainage=nodes.chainage[link_from],
        into_line=nodes.line[link_to],
        into_chainage=nodes.chainage[link_to],
    )
    return parent, links


def _note_unused_connections(
    graph: LineGraph, ways: _ShortestWays, flows_as_drawn: Bools, snap: float, findings: Findings
) -> None:
    """Report the pipes and links that no shortest way uses.

    Such a connection is a *fork* if the lines flow as drawn, a *divide* if its two sides drain to
    different outlets, and otherwise a *loop*.
    """
    nodes = graph.nodes
    distance = ways.distance
    one = np.append(graph.link_from, graph.pipe_start)
    other = np.append(graph.link_to, graph.pipe_start + 1)
    is_unused = (ways.next_node[one] != other) & (ways.next_node[other] != one)
    one = one[is_unused]
    other = other[is_unused]
    if not len(one):
        return

    meeting_node = forest.meeting_point(ways.next_node, one, other)
    has_two_outlets = meeting_node < 0
    junction_size = _JUNCTION_LOOP_GAPS * _GAP_WEIGHT * snap
    is_at_outlet = np.maximum(distance[one], distance[other]) <= junction_size
    loop_length = distance[one] + distance[other] - 2 * distance[meeting_node]
    is_long_loop = loop_length > junction_size + _JUNCTION_LOOP_MARGIN
    is_worth_reporting = np.where(has_two_outlets, ~is_at_outlet, is_long_loop)

    is_pipe = (other == one + 1) & (nodes.line[one] == nodes.line[other])
    divide = (distance[other] - distance[one] + nodes.chainage[one] + nodes.chainage[other]) / 2
    chainage = np.where(is_pipe, divide, nodes.chainage[one])
    is_fork = flows_as_drawn[one]
    for kind, is_kind in (
        (Kind.FORK, is_fork),
        (Kind.DIVIDE, ~is_fork & has_two_outlets),
        (Kind.LOOP, ~is_fork & ~has_two_outlets),
    ):
        findings.add_where(kind, is_worth_reporting & is_kind, nodes.line[one], chainage=chainage)


def _note_near_misses(
    lines: Lines, graph: LineGraph, near_misses: NearestPoints, findings: Findings
) -> None:
    """Report each line end that narrowly misses a line to which it is not connected at all."""
    component_of_end = graph.component[graph.nodes.of_end]
    end_of_missed_line = line_ends.end_of(near_misses.line, last=False)
    is_unconnected = component_of_end[near_misses.point] != component_of_end[end_of_missed_line]
    misses = take(near_misses, is_unconnected)
    nearest = take(misses, best_in_group(misses.point, misses.distance))
    findings.add(
        Kind.NEAR_MISS,
        line_ends.line_of(nearest.point),
        value=nearest.distance,
        chainage=lines.end_chainage(nearest.point),
    )
