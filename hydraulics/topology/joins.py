"""Joining drawn lines into a graph, before the direction of flow is known.

Lines that were drawn by hand seldom meet exactly. A lateral stops a little short of its main, or
runs a little past it, and the main usually has no vertex there. The rule is that the *end* of a
line joins every line that passes within the snapping distance of it. Lines that merely cross are
not joined.

The joining takes three steps, and none of them moves or cuts a line:

1. `find_contacts` finds, for each line end, the nearest place on each line nearby. A place is given
   by its chainage, which is its distance along the line from the first vertex.
2. `LineNodes` puts a node at both ends of every line, and wherever a line is met along its length.
3. `build_graph` connects the nodes by two kinds of edges. A *pipe* runs along a line from one node
   to the next. A *link* crosses the gap, which may have no length, from a line end to the node
   that it touches.

In this drawing a lateral stops short of a main. There are five nodes, three pipes and one link:

                 3
                 │ pipe
                 4
                 ┊ link
    0────────────1────────────2
         pipe         pipe

Nodes that are connected through pipes and links form a *component*. A component becomes one
network, or several if it turns out to have several outlets.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, group_sum, take
from ..numerics.lines import Lines
from . import line_ends
from .nearby import ROUNDING, LineIndex, NearestPoints

NEAR_MISS_FACTOR = 5.0  # a gap of up to this many snapping distances may be a drawing mistake
TOUCH = 1e-3  # m: ends this close join even when snapping is off
# An end can meet its own line, but only after the line has gone away and come back. The place
# must lie this many search distances along the line from the end.
_SELF_CONTACT_FACTOR = 4


def label_components(node_count: int, source: Ints, target: Ints, connection: str = "weak") -> Ints:
    """Number the connected components of a graph.

    Args:
        node_count: The number of nodes.
        source: The node at which each edge begins.
        target: The node at which each edge ends.
        connection: With "weak", the edges have no direction. With "strong", two nodes share a
            component only if each can be reached from the other along the edges' direction.

    Returns:
        The component of each node, numbered from 0.
    """
    edges = np.ones(len(source), bool)
    graph = csr_matrix((edges, (source, target)), shape=(node_count, node_count))
    _, label = connected_components(graph, connection=connection)
    return label.astype(np.int64)


def find_contacts(lines: Lines, line_index: LineIndex, snap: float) -> NearestPoints:
    """Find the lines that each line end touches or narrowly misses.

    Args:
        lines: All lines.
        line_index: Their spatial index. Lines that it leaves out make no contacts.
        snap: The snapping distance (m). The search goes `NEAR_MISS_FACTOR` times as far.

    Returns:
        For each line end, the nearest place on each line nearby. `point` holds the number of the
        line end: 2j for the first vertex of line j, and 2j + 1 for its last.
    """
    search_distance = NEAR_MISS_FACTOR * snap
    end = np.flatnonzero(np.repeat(line_index.included, 2))
    contacts = line_index.within(lines.end_points()[end], search_distance + ROUNDING)
    contacts = replace(contacts, point=end[contacts.point])

    on_other_line = contacts.line != line_ends.line_of(contacts.point)
    along_own_line = np.abs(contacts.chainage - lines.end_chainage(contacts.point))
    has_come_back = along_own_line > _SELF_CONTACT_FACTOR * search_distance
    contacts = take(contacts, on_other_line | has_come_back)

    end_and_line = contacts.point * len(lines) + contacts.line  # one number for each pair
    return take(contacts, best_in_group(end_and_line, contacts.distance))


class LineNodes:
    """The places where lines end or are met, numbered along each line in turn.

    A place within the snapping distance of a line's end is taken to be that end. Places on one line
    that follow each other within the snapping distance share one node, at their mean chainage.

    Args:
        lines: All lines.
        line: The line of each place that is met, by a line end or by an outlet point.
        chainage: The chainage of each of those places (m).
        snap: The snapping distance (m).

    Attributes:
        line: The line that each node lies on.
        chainage: The chainage of each node (m).
        xy: The coordinates of each node, with shape (nodes, 2).
        is_end: Whether each node is an end of its line.
        of_end: The node of each line end.
        of_place: The node of each of the given places.
    """

    def __init__(self, lines: Lines, line: Ints, chainage: Floats, snap: float) -> None:
        length = lines.length[line]
        is_at_end = np.minimum(chainage, length - chainage) <= snap + ROUNDING

        # Sort the other places along their lines, and gather close ones into clusters.
        inner = np.flatnonzero(~is_at_end)
        inner = inner[np.lexsort((chainage[inner], line[inner]))]
        begins_cluster = firsts(line[inner])
        begins_cluster[1:] |= np.diff(chainage[inner]) > snap + ROUNDING
        cluster = np.cumsum(begins_cluster) - 1
        cluster_count = int(begins_cluster.sum())
        cluster_size = np.bincount(cluster, minlength=cluster_count)
        cluster_chainage = group_sum(cluster, chainage[inner], cluster_count) / cluster_size

        # List the line ends and then the clusters, and number them all along their lines.
        end_count = 2 * len(lines)
        end = np.arange(end_count)
        listed_line = np.concatenate([line_ends.line_of(end), line[inner][begins_cluster]])
        listed_chainage = np.concatenate([lines.end_chainage(end), cluster_chainage])
        order = np.lexsort((listed_chainage, listed_line))
        node_of_listed = np.empty(len(order), np.int64)
        node_of_listed[order] = np.arange(len(order))

        self.line = listed_line[order]
        self.chainage = listed_chainage[order]
        self.xy = lines.point_at(self.line, self.chainage)
        self.is_end = order < end_count
        self.of_end = node_of_listed[:end_count]
        nearer_end = line_ends.end_of(line, last=chainage > length / 2)
        self.of_place = self.of_end[nearer_end]
        self.of_place[inner] = node_of_listed[end_count + cluster]

    def __len__(self) -> int:
        return len(self.line)

    def distance_between(self, one: Ints, other: Ints) -> Floats:
        """Return the straight distance (m) between each pair of nodes."""
        offset = self.xy[one] - self.xy[other]
        return np.hypot(offset[:, 0], offset[:, 1])


@dataclass(frozen=True)
class LineGraph:
    """The lines as a graph of nodes, pipes and links, without directions of flow.

    Attributes:
        nodes: The nodes.
        pipe_start: For each pipe, the node n at which it begins. It ends at node n + 1.
        link_from: For each link, the node of the line end that touches something.
        link_to: For each link, the node that is touched.
        link_from_last_end: For each link, whether that line end is the last vertex of its line.
        component: The connected component of each node, numbered from 0.
        is_free_end: Whether each node is a line end that joins nothing.
    """

    nodes: LineNodes
    pipe_start: Ints
    link_from: Ints
    link_to: Ints
    link_from_last_end: Bools
    component: Ints
    is_free_end: Bools

    @property
    def component_count(self) -> int:
        """The number of connected components."""
        return int(self.component.max()) + 1


def build_graph(
    lines: Lines, nodes: LineNodes, touching: NearestPoints, left_out: Bools, snap: float
) -> LineGraph:
    """Connect the nodes by pipes and links.

    Args:
        lines: All lines.
        nodes: Their nodes. The first places that these were given must be those of `touching`.
        touching: The contacts that are close enough to join. Each becomes a link.
        left_out: Whether each line is left out, and so gets no pipes.
        snap: The snapping distance (m).

    Returns:
        The graph, with its connected components and its free ends.
    """
    link_from = nodes.of_end[touching.point]
    link_to = nodes.of_place[: len(touching.point)]
    pipe_start = np.flatnonzero((np.diff(nodes.line) == 0) & ~left_out[nodes.line[:-1]])
    component = label_components(
        len(nodes), np.append(pipe_start, link_from), np.append(pipe_start + 1, link_to)
    )

    # Both ends of a very short stub are near the line that it hangs on, but its tip is still free.
    # So on such a line, a link only counts if its gap is under half of the line's length.
    gap = nodes.distance_between(link_from, link_to)
    shorter_line = np.minimum(
        lines.length[nodes.line[link_from]], lines.length[nodes.line[link_to]]
    )
    link_counts = (shorter_line > 2 * snap) | (gap < shorter_line / 2)
    is_joined = group_any(np.append(link_from, link_to), np.tile(link_counts, 2), len(nodes))
    return LineGraph(
        nodes=nodes,
        pipe_start=pipe_start,
        link_from=link_from,
        link_to=link_to,
        link_from_last_end=line_ends.is_last(touching.point),
        component=component,
        is_free_end=nodes.is_end & ~is_joined,
    )
