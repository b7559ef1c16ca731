"""Finding the outlets that a design remembers, in lines that may have been edited since.

Every line of a design carries the place of its outlet (see `basis.py`). A line end at that place
is the outlet again, whichever way the lines are drawn now. So reversing a line changes nothing.

A part of the design that no longer reaches its outlet still needs somewhere for its water to go,
or nothing could be calculated. It is given the *dead end* at which its designed flow now stops.
`outlet_sources.py` later recognises that this is no outlet, but a loose end.

The *bottom* of a designed line is the end that its water leaves by, and the *top* is the other.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..basis import DesignBasis, DesignOutlets, OutletSource
from ..drains import Ditches, Drains, Terrain
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, take
from ..numerics.lines import Lines
from . import line_ends
from .ditches import nearest_ditch
from .joins import LineGraph
from .nearby import LineIndex

SAME_OUTLET = 1.0  # m: a line end this near to the remembered place is still that outlet

# m. Leaving a designed line anywhere but at its bottom counts as this much pipe. So water does that
# only if it has no other way, and two systems whose pipes touch each keep their own water.
_WRONG_WAY_WEIGHT = 1e6
_ENDS_AT_ONE_PLACE = 8  # no more line ends than this are looked for at one outlet


def bottom_ends(is_reversed: Bools) -> Ints:
    """Return the number of each line's bottom end, given whether it is drawn upstream."""
    return line_ends.end_of(np.arange(len(is_reversed)), last=~is_reversed)


def designed_outlet_nodes(
    graph: LineGraph, drains: Drains, terrain: Terrain, given_nodes: Ints
) -> Ints:
    """Return the nodes at which the designed parts of a graph discharge.

    Args:
        graph: The graph that joins the lines.
        drains: The drains, with the basis of their design if they have one.
        terrain: The land, with any drawn ditches.
        given_nodes: The nodes that the user's outlet points mark.

    Returns:
        The remembered outlets, and a dead end for each component that has lost its outlet. A
        component is left out if the user's points or ditches give it another outlet.
    """
    basis = drains.basis
    if basis is None or not basis.outlets.source.any():
        return np.zeros(0, np.int64)
    component = graph.component
    count = graph.component_count
    is_bottom, is_top = _bottom_and_top_nodes(graph, drains, basis)
    remembered = _nodes_at_remembered_places(graph, basis.outlets, is_top)

    is_dead_end = is_bottom & ~group_any(graph.link_from, ~is_bottom[graph.link_to], len(is_bottom))
    has_outlet = group_any(component[remembered], np.ones(len(remembered), bool), count)
    has_outlet[component[given_nodes]] = True
    outlets = np.append(
        remembered, _nearest_dead_ends(graph, basis.outlets, is_dead_end, has_outlet)
    )

    is_overridden = _is_claimed_by_ditch(graph, basis.outlets, terrain, outlets)
    is_overridden[component[_away_from(graph, given_nodes, remembered)]] = True
    outlets = outlets[~is_overridden[component[outlets]]]
    return _away_from(graph, outlets, given_nodes)


def wrong_way_weights(graph: LineGraph, drains: Drains) -> Floats:
    """Return, for each node, the extra weight (m) of leaving it for another line."""
    if drains.basis is None or not drains.basis.outlets.source.any():
        return np.zeros(len(graph.nodes))
    is_bottom, _ = _bottom_and_top_nodes(graph, drains, drains.basis)
    is_designed = np.isfinite(drains.designed_network)[graph.nodes.line]
    return np.where(is_designed & ~is_bottom, _WRONG_WAY_WEIGHT, 0.0)


def infer_outlets(
    lines: Lines, network: Floats, is_reversed: Bools, lower_invert: Floats, snap: float
) -> Floats:
    """Work out the outlets of a design that has numbered its networks, but stored no outlets.

    Each network had one outlet. If its flow now stops at several places, it has fallen apart, and
    the lowest of those places is taken for the outlet.

    Args:
        lines: The lines of the design.
        network: The number of each line's network. It is NaN for a line that was not designed,
            and 0 for one that was skipped.
        is_reversed: Whether each line is drawn upstream.
        lower_invert: The invert that was designed for the bottom of each line (m), or NaN.
        snap: The snapping distance (m).

    Returns:
        The coordinates of each line's outlet, with shape (lines, 2), or NaN if it has none.
    """
    bottom = bottom_ends(is_reversed)
    bottom_xy = lines.end_points()[bottom]
    near = LineIndex(lines).within(bottom_xy, snap)
    from_its_bottom = np.abs(near.chainage - lines.end_chainage(bottom[near.line]))
    goes_on = (near.line != near.point) & (from_its_bottom > snap) & ~np.isnan(network[near.line])
    stops = np.flatnonzero(~group_any(near.point, goes_on, len(lines)) & ~np.isnan(network))

    # The numbers may be anything, so count them from 0. Each skipped line is a network by itself.
    number = np.where(network > 0, network, -1.0 - np.arange(len(lines)))
    _, group = np.unique(number, return_inverse=True)
    level = np.nan_to_num(lower_invert, nan=np.inf)
    z = np.nan_to_num(lines.heights.ends().ravel()[bottom])
    lowest = stops[best_in_group(group[stops], level[stops], z[stops], -lines.length[stops])]
    outlet_xy = np.full((group.max() + 1, 2), np.nan)
    outlet_xy[group[lowest]] = bottom_xy[lowest]
    return outlet_xy[group]


def is_confirmed(outlets: DesignOutlets, ditches: Ditches | None) -> Bools:
    """Return whether each outlet is more than a guess: it was marked, or it lies at a ditch."""
    gap, _ = nearest_ditch(ditches, np.nan_to_num(outlets.xy))
    is_found_at_ditch = (outlets.source == OutletSource.FOUND) & np.isfinite(gap)
    return is_found_at_ditch | (outlets.source > OutletSource.FOUND)


def distance_between(one: Floats, other: Floats) -> Floats:
    """Return the distances (m) between points of shape (n, 2). They are infinite for NaN."""
    offset = one - other
    return np.nan_to_num(np.hypot(offset[:, 0], offset[:, 1]), nan=np.inf)


def _bottom_and_top_nodes(
    graph: LineGraph, drains: Drains, basis: DesignBasis
) -> tuple[Bools, Bools]:
    """Return whether each node is the bottom of a designed line, and whether it is the top."""
    nodes = graph.nodes
    has_pipe = np.bincount(nodes.line[graph.pipe_start], minlength=len(drains)) > 0
    bottom = bottom_ends(basis.is_reversed)[np.isfinite(drains.designed_network) & has_pipe]
    is_bottom = np.zeros(len(nodes), bool)
    is_bottom[nodes.of_end[bottom]] = True
    is_top = np.zeros(len(nodes), bool)
    is_top[nodes.of_end[line_ends.opposite(bottom)]] = True
    return is_bottom, is_top


def _nodes_at_remembered_places(graph: LineGraph, outlets: DesignOutlets, is_top: Bools) -> Ints:
    """Return the line end that is nearest to each remembered place, in each component there."""
    nodes = graph.nodes
    places = np.unique(outlets.xy[outlets.source != OutletSource.NONE], axis=0)
    has_pipe = np.isin(nodes.line, nodes.line[graph.pipe_start])
    end_node = np.flatnonzero(nodes.is_end & has_pipe)
    distance, found = cKDTree(nodes.xy[end_node]).query(
        places, _ENDS_AT_ONE_PLACE, distance_upper_bound=SAME_OUTLET
    )
    place, rank = np.nonzero(np.isfinite(distance))
    node = end_node[found[place, rank]]
    _, group = np.unique(place * graph.component_count + graph.component[node], return_inverse=True)
    node = node[best_in_group(group, distance[place, rank].round(3), is_top[node])]

    # An end that has since been joined to another network, or to a new pipe, is an outlet no more.
    other_outlet = outlets.xy[nodes.line[graph.link_to]]
    is_foreign = distance_between(other_outlet, nodes.xy[graph.link_from]) > 2 * SAME_OUTLET
    is_joined = group_any(graph.link_from, is_foreign & ~is_top[graph.link_to], len(nodes))
    return np.unique(node[~is_joined[node]])


def _nearest_dead_ends(
    graph: LineGraph, outlets: DesignOutlets, is_dead_end: Bools, has_outlet: Bools
) -> Ints:
    """Return, for each component without an outlet, the dead end nearest to the one that it had."""
    nodes = graph.nodes
    node = np.flatnonzero(is_dead_end & ~has_outlet[graph.component])
    distance = distance_between(nodes.xy[node], outlets.xy[nodes.line[node]])
    had_outlet = np.isfinite(distance)
    node = node[had_outlet]
    return node[best_in_group(graph.component[node], distance[had_outlet])]


def _is_claimed_by_ditch(
    graph: LineGraph, outlets: DesignOutlets, terrain: Terrain, outlet_nodes: Ints
) -> Bools:
    """Return whether a drawn ditch overrules the remembered outlet of each component.

    It does if that outlet was only a guess, and some free end of the component reaches the ditch.
    """
    nodes = graph.nodes
    count = graph.component_count
    free_end = np.flatnonzero(graph.is_free_end)
    end_gap, _ = nearest_ditch(terrain.ditches, nodes.xy[free_end])
    reaches_ditch = group_any(graph.component[free_end], np.isfinite(end_gap), count)

    is_certain = is_confirmed(take(outlets, nodes.line[outlet_nodes]), terrain.ditches)
    return reaches_ditch & ~group_any(graph.component[outlet_nodes], is_certain, count)


def _away_from(graph: LineGraph, chosen: Ints, others: Ints) -> Ints:
    """Return those of the chosen nodes that are not at the same outlet as any of the others."""
    if not len(chosen) or not len(others):
        return chosen
    xy = graph.nodes.xy
    distance, nearest = cKDTree(xy[others]).query(xy[chosen])
    is_same_component = graph.component[others[nearest]] == graph.component[chosen]
    is_same = np.isin(chosen, others) | (is_same_component & (distance <= SAME_OUTLET))
    return chosen[~is_same]
