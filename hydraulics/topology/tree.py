"""Lines as a directed tree: which way each stretch flows, and into what.

Every line end is a node of its own, linked to whatever lies within the snapping distance. The
water takes the shortest way to an outlet, where a gap counts for more than pipe. So pipes
shorter than the snapping distance keep their order, and a loop opens at its far point.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, take
from ..numerics.lines import Lines
from . import forest, outlets
from .evidence import Clues
from .joins import TOUCH, Nodes, contacts, duplicates, join
from .nearby import LineIndex, NearestPoints

_GAP_WEIGHT = 3.0
_LINK_WEIGHT = 1e-3  # m, so that of two ways the one with fewer links wins


@dataclass(frozen=True)
class Outlets:
    """One row a network. `point` is the user's point that named it, or −1."""

    line: Ints
    chainage: Floats
    xy: Floats
    point: Ints
    guessed: Bools

    def of_points(self, values: Floats | None) -> Floats:
        """A value of the user's points, for each network; NaN where no point named its outlet."""
        padded = np.append([] if values is None else values, np.nan)
        return padded[np.minimum(self.point, len(padded) - 1)]


@dataclass(frozen=True)
class Links:
    """The junctions that water passes: from a place on one line to a place on another."""

    line: Ints
    chainage: Floats
    into_line: Ints
    into_chainage: Floats


@dataclass(frozen=True)
class Tree:
    """Reaches: stretches of one line between junctions, from chainage `upper` to `lower`.

    They are sorted by line and chainage. `parent` is the reach that each flows into, or −1.
    `free_ends` are the line ends that touch nothing.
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
        return np.abs(self.lower - self.upper)

    @cached_property
    def run(self) -> Ints:
        """Numbers the runs: the longest stretches of a line that water follows without a break."""
        reach = np.arange(len(self))
        backward = self.upper > self.lower
        linked = (self.parent[:-1] == reach[1:]) | (self.parent[1:] == reach[:-1])
        return np.cumsum(firsts(self.line, backward) | np.append(True, ~linked)) - 1

    def stretches(self, group: Ints) -> tuple[Ints, Floats, Floats]:
        """For reaches grouped along lines: each group's lowest reach, and its two chainages."""
        begin = np.flatnonzero(firsts(group))
        end = np.append(begin[1:], len(group)) - 1
        backward = self.upper[begin] > self.lower[begin]
        top, last = np.where(backward, end, begin), np.where(backward, begin, end)
        return last, self.upper[top], self.lower[last]

    @cached_property
    def mouths(self) -> Ints:
        """For each network, the longest reach that ends at its outlet."""
        last = np.flatnonzero(self.parent < 0)
        return last[best_in_group(self.network[last], -self.length[last])]

    def bends(self, lines: Lines) -> tuple[Bools, Floats]:
        """Which reach carries on most nearly straight into its parent, and each bend's cosine."""
        child = np.flatnonzero(self.parent >= 0)
        parent = self.parent[child]
        back = lines.heading(self.line[child], self.lower[child], self.upper[child])
        ahead = lines.heading(self.line[parent], self.upper[parent], self.lower[parent])
        cosine = np.full(len(self), -1.0)
        cosine[child] = np.where(self.run[child] == self.run[parent], 1, -(back * ahead).sum(1))
        other_run = self.run[child] != self.run[parent]
        leads = np.zeros(len(self), bool)
        leads[child[best_in_group(parent, other_run, -cosine[child].round(9), *back.T)]] = True
        return leads, cosine


def build_tree(
    lines: Lines,
    pieces: LineIndex,
    clues: Clues,
    *,
    snap: float,
    as_drawn: bool,
    points: Floats,
    rank: Ints | None,
    findings: Findings,
) -> Tree:
    """Join and orient the lines.

    Duplicates get no reach; of equal ones the lowest `rank` stays. Without ranks, all stay.
    """
    snap = max(snap, TOUCH)
    near = contacts(lines, pieces, snap)
    joined = near.distance <= snap + 1e-6
    apart = np.full(len(lines), np.nan)
    if rank is not None:
        apart = duplicates(lines, pieces, take(near, joined), snap + 1e-6, rank)
    copy = np.isfinite(apart)
    findings.add_where(Kind.DUPLICATE, copy, value=apart, chainage=lines.length / 2)
    real = (
        ~copy[near.point // 2] & ~copy[near.line] & ~outlets.face_each_other(near, clues, as_drawn)
    )
    touching, missed = take(near, joined & real), take(near, ~joined & real)
    named = outlets.place_points(lines, pieces, points, snap, ~copy)

    met_line = np.append(touching.line, named.line)
    nodes = Nodes(lines, met_line, np.append(touching.chainage, named.chainage), snap)
    joints, named_node = join(lines, nodes, touching, copy, snap), nodes.met[len(touching.point) :]
    pipe, one, other, part = joints.pipe, joints.one, joints.other, joints.part
    without_point = group_any(part, ~copy[nodes.line], joints.parts)
    without_point[part[named_node]] = False
    chosen = outlets.choose(joints, clues, without_point, as_drawn, findings)
    directed = chosen.as_drawn

    source, target, weight = _arcs(nodes, pipe, one, other, joints.from_last, directed)
    sinks = np.unique(np.append(named_node, chosen.sinks))
    sinks = sinks[np.lexsort(nodes.xy[sinks].round(3).T[::-1])]
    graph = csr_matrix((weight, (target, source)), (len(nodes), len(nodes)))
    distance, onward, sink = dijkstra(graph, True, sinks, True, min_only=True)
    onward = np.maximum(onward, -1).astype(np.int64)
    network = np.full(len(nodes), -1)
    network[sinks] = np.arange(len(sinks))
    network = network[np.maximum(sink, 0)]

    line, upper, lower, top, bottom = _orient(nodes, pipe, distance, onward, directed)
    leaving = np.full(len(nodes), -1)
    used = (top >= 0) & (onward[top] == bottom)
    leaving[top[used]] = np.flatnonzero(used)
    by_link = np.where(leaving < 0, onward, -1)
    parent = leaving[forest.roots(by_link)[bottom]]
    link = np.flatnonzero(by_link >= 0)

    # Two outlet points can share one junction, and then only one of them gets any pipe.
    drained, reach_network = np.unique(network[bottom], return_inverse=True)
    sinks = sinks[drained]
    point = np.full(len(nodes), -1)
    point[named_node] = named.point
    where = (nodes.line[sinks], nodes.chainage[sinks], nodes.xy[sinks])
    tree = Tree(
        line,
        upper,
        lower,
        parent,
        reach_network,
        Outlets(*where, point[sinks], chosen.guessed[sinks]),
        Links(
            *(
                column[node]
                for node in (link, by_link[link])
                for column in (nodes.line, nodes.chainage)
            )
        ),
        np.flatnonzero(joints.free[nodes.end] & ~np.repeat(copy, 2)),
    )
    _note_openings(nodes, pipe, one, other, distance, onward, directed, snap, findings)
    _note_near_misses(lines, nodes, part, missed, findings)
    return tree


def _arcs(
    nodes: Nodes, pipe: Ints, one: Ints, other: Ints, from_last: Bools, directed: Bools
) -> tuple[Ints, Ints, Floats]:
    """Every step that water may take between nodes, with its weight."""
    length = nodes.chainage[pipe + 1] - nodes.chainage[pipe]
    gap = _GAP_WEIGHT * np.hypot(*(nodes.xy[one] - nodes.xy[other]).T) + _LINK_WEIGHT
    source = np.concatenate([pipe, pipe + 1, one, other])
    target = np.concatenate([pipe + 1, pipe, other, one])
    weight = np.concatenate([length, length, gap, gap])
    allowed = [
        np.ones(len(pipe), bool),
        ~directed[pipe],
        from_last | ~directed[one],
        ~directed[one],
    ]
    keep = np.flatnonzero(np.concatenate(allowed) & (source != target))
    keep = keep[np.unique(source[keep] * len(nodes) + target[keep], return_index=True)[1]]
    return source[keep], target[keep], weight[keep]


def _orient(
    nodes: Nodes, pipe: Ints, distance: Floats, onward: Ints, directed: Bools
) -> tuple[Ints, Floats, Floats, Ints, Ints]:
    """Reaches as (line, upper and lower chainage, top and bottom node). An opened top is −1."""
    begin, end = nodes.chainage[pipe], nodes.chainage[pipe + 1]
    far = (begin + end + distance[pipe + 1] - distance[pipe]) / 2
    forward = directed[pipe] | (onward[pipe] == pipe + 1)
    backward = ~forward & (onward[pipe + 1] == pipe)
    opened = ~forward & ~backward & (np.minimum(far - begin, end - far) > 0.05)
    backward |= ~forward & ~opened & (far - begin > end - far)
    row = np.repeat(np.arange(len(pipe)), 1 + opened)
    backward = np.where(opened[row], firsts(row), backward[row])
    top = np.where(opened[row], -1, pipe[row] + backward)
    bottom = pipe[row] + ~backward
    upper = np.where(opened[row], far[row], nodes.chainage[top])
    return nodes.line[bottom], upper, nodes.chainage[bottom], top, bottom


def _note_openings(
    nodes: Nodes,
    pipe: Ints,
    one: Ints,
    other: Ints,
    distance: Floats,
    onward: Ints,
    directed: Bools,
    snap: float,
    findings: Findings,
) -> None:
    """Report the connections that the water does not use: loops, divides and forks."""
    one, other = np.append(one, pipe), np.append(other, pipe + 1)
    unused = (onward[one] != other) & (onward[other] != one)
    one, other = one[unused], other[unused]
    if not len(one):
        return
    meeting = forest.meeting_point(onward, one, other)
    around = distance[one] + distance[other] - 2 * distance[meeting]
    at_outlet = np.maximum(distance[one], distance[other]) <= 4 * _GAP_WEIGHT * snap
    real = np.where(meeting < 0, ~at_outlet, around > 4 * _GAP_WEIGHT * snap + 0.01)
    in_pipe = (other == one + 1) & (nodes.line[one] == nodes.line[other])
    far = (distance[other] - distance[one] + nodes.chainage[one] + nodes.chainage[other]) / 2
    chainage = np.where(in_pipe, far, nodes.chainage[one])
    for kind, mask in (
        (Kind.FORK, directed[one]),
        (Kind.DIVIDE, ~directed[one] & (meeting < 0)),
        (Kind.LOOP, ~directed[one] & (meeting >= 0)),
    ):
        findings.add_where(kind, real & mask, nodes.line[one], chainage=chainage)


def _note_near_misses(
    lines: Lines, nodes: Nodes, part: Ints, missed: NearestPoints, findings: Findings
) -> None:
    missed = take(missed, part[nodes.end[missed.point]] != part[nodes.end[2 * missed.line]])
    missed = take(missed, best_in_group(missed.point, missed.distance))
    chainage = lines.end_chainage(missed.point)
    findings.add(Kind.NEAR_MISS, missed.point // 2, missed.distance, chainage)
