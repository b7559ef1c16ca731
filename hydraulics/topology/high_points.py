"""The high point between two outlets, at which the water of a main divides.

A main that discharges at both ends falls both ways from a high point. The levels are read along the
pipes from the one end to the other. They are the surveyed inverts if all drains have them, and
otherwise the ground without its roads, banks and ditches. The highest place counts as a high point
only if it stands above both ends by more than the scatter of the system's levels.

Water takes the shortest way to an outlet (see `tree_building.py`). To make it divide at the high
point, the nearer outlet gets a *handicap*: a length that is added to every way that ends there, so
that the two ways from the high point are equally long.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..numerics.arrays import Floats, Ints, best_in_group, group_median
from ..numerics.profiles import Profile
from . import forest
from .evidence import OutletInputs
from .ground import without_earthworks
from .joins import TOUCH, LineGraph

_MINIMUM_HEIGHT = 0.05  # m by which a high point stands above both ends
_GROUND_STEP = 2.0  # m between the levels that are read from the ground


@dataclass(frozen=True)
class HighPoints:
    """The highest places between pairs of nodes. Each array has one value for each pair.

    Attributes:
        first: The first node of the pair.
        second: Its second node.
        pipe_start: The node at which the pipe with the high point begins, or −1 if the levels show
            no high point.
        chainage: The chainage of the high point on that pipe's line (m).
    """

    first: Ints
    second: Ints
    pipe_start: Ints
    chainage: Floats

    @classmethod
    def none(cls) -> HighPoints:
        """Return the record for a site without any pairs."""
        no_nodes = np.zeros(0, np.int64)
        return cls(first=no_nodes, second=no_nodes, pipe_start=no_nodes, chainage=np.zeros(0))

    def handicaps(self, graph: LineGraph, source: Ints, target: Ints, weight: Floats) -> Floats:
        """Return the handicap (m) of each node, if both nodes of each pair are outlets.

        Args:
            graph: The graph that joins the lines.
            source: The node at which each step that water may take begins.
            target: The node at which it ends.
            weight: The weighted length of the step (m).
        """
        nodes = graph.nodes
        handicap = np.zeros(len(nodes))
        pair = np.flatnonzero(self.pipe_start >= 0)
        if not len(pair):
            return handicap
        first = self.first[pair]
        second = self.second[pair]
        start = self.pipe_start[pair]
        upstream_steps = csr_matrix((weight, (target, source)), shape=(len(nodes), len(nodes)))
        distance = dijkstra(upstream_steps, indices=first, min_only=True)
        by_start = distance[start] + self.chainage[pair] - nodes.chainage[start]
        by_end = distance[start + 1] + nodes.chainage[start + 1] - self.chainage[pair]
        to_first = np.minimum(by_start, by_end)
        to_second = distance[second] - to_first
        handicap[first] = np.maximum(to_second - to_first, 0)
        handicap[second] = np.maximum(to_first - to_second, 0)
        return handicap


def find_high_points(
    graph: LineGraph, inputs: OutletInputs, first: Ints, second: Ints
) -> HighPoints:
    """Find the high point on the way between each pair of nodes.

    Args:
        graph: The graph that joins the lines.
        inputs: The drains, their land and their levels.
        first: The first node of each pair. Pairs in one component must share it.
        second: The second node of each pair, in the same component.
    """
    if not len(first):
        return HighPoints.none()
    nodes = graph.nodes
    next_node = _ways_to(graph, np.unique(first))
    is_on_way = forest.upstream_sum(next_node, np.bincount(second, minlength=len(nodes))) > 0
    start = graph.pipe_start
    upper_node = np.where(next_node[start] == start + 1, start, start + 1)
    is_used = (next_node[start] == start + 1) | (next_node[start + 1] == start)
    pipe = np.flatnonzero(is_used & is_on_way[upper_node])
    start = start[pipe]
    if not len(start):
        return HighPoints(first, second, np.full(len(first), -1), np.zeros(len(first)))

    # Find the highest place of each pipe on the ways.
    level, line = _levels_of_lines(inputs, nodes.line[start])
    inner_pipe, point = level.between(line, nodes.chainage[start], nodes.chainage[start + 1], 0)
    place_pipe = np.concatenate([inner_pipe, np.arange(len(start)), np.arange(len(start))])
    chainage = np.concatenate(
        [level.chainage[point], nodes.chainage[start], nodes.chainage[start + 1]]
    )
    height = np.nan_to_num(level.at(line[place_pipe], chainage), nan=-np.inf)
    top = best_in_group(place_pipe, -height)

    # Number those places from the lowest to the highest, and take the highest on each way.
    top = top[np.argsort(height[top])]
    rank = np.full(len(nodes), -1)
    rank[upper_node[pipe][place_pipe[top]]] = np.arange(len(top))
    highest = top[forest.downstream(next_node, rank, np.maximum)[second]]

    node_level = np.full(len(nodes), np.nan)
    for node in (start, start + 1):
        node_level[node] = level.at(line, nodes.chainage[node])
    # An outlet at a junction may be on a line that the way does not follow.
    for node, linked in ((graph.link_from, graph.link_to), (graph.link_to, graph.link_from)):
        lacks_level = np.isnan(node_level[node]) & np.isfinite(node_level[linked])
        node_level[node[lacks_level]] = node_level[linked[lacks_level]]
    rise = height[highest] - np.maximum(node_level[first], node_level[second])

    # The median leaves out the main's own scatter, which the high point itself makes large.
    line_component = graph.component[nodes.of_end[::2]]
    scatter = group_median(line_component, inputs.scatter, graph.component_count)
    is_clear = rise > np.fmax(scatter[graph.component[first]], _MINIMUM_HEIGHT)
    return HighPoints(
        first=first,
        second=second,
        pipe_start=np.where(is_clear, start[place_pipe[highest]], -1),
        chainage=chainage[highest],
    )


def _ways_to(graph: LineGraph, destination: Ints) -> Ints:
    """Return the next node on each node's shortest way to one of these nodes, or −1."""
    nodes = graph.nodes
    start = graph.pipe_start
    source = np.append(start, graph.link_from)
    target = np.append(start + 1, graph.link_to)
    pipe_length = nodes.chainage[start + 1] - nodes.chainage[start]
    length = np.append(pipe_length, nodes.distance_between(graph.link_from, graph.link_to))
    steps = csr_matrix((length + TOUCH, (source, target)), shape=(len(nodes), len(nodes)))
    _, next_node, _ = dijkstra(
        steps, directed=False, indices=destination, return_predecessors=True, min_only=True
    )
    return np.maximum(next_node, -1).astype(np.int64)


def _levels_of_lines(inputs: OutletInputs, line: Ints) -> tuple[Profile, Ints]:
    """Return a profile of levels (m) that covers these lines, and the number of each in it."""
    if inputs.surveyed and inputs.drains.invert is not None:
        return inputs.drains.invert, line
    line, number = np.unique(line, return_inverse=True)
    lines = inputs.drains.lines.take(line)
    stations = Profile.regular(lines.length, _GROUND_STEP)
    if inputs.terrain.ground is None:
        return stations.with_value(np.full(len(stations.line), np.nan)), number
    ground = stations.with_value(inputs.terrain.ground.at(line[stations.line], stations.chainage))
    return without_earthworks(lines, inputs.terrain, ground), number
