"""Which line ends touch which lines, and which lines only repeat others."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    best_in_group,
    firsts,
    group_any,
    group_min,
    group_sum,
    take,
)
from ..numerics.lines import Lines
from .nearby import LineIndex, NearestPoints

NEAR_MISS = 5.0  # times the snapping distance
TOUCH = 1e-3  # m: ends this close join even when snapping is off


def components(size: int, one: Ints, other: Ints, connection: str = "weak") -> Ints:
    """Label the connected parts of a graph."""
    graph = csr_matrix((np.ones(len(one), bool), (one, other)), (size, size))
    return connected_components(graph, connection=connection)[1].astype(np.int64)


def contacts(lines: Lines, pieces: LineIndex, snap: float) -> NearestPoints:
    """For each end, the nearest place on every line within the near-miss distance."""
    reach = NEAR_MISS * snap
    end = np.flatnonzero(np.repeat(pieces.included, 2))
    hits = pieces.within(lines.end_points()[end], reach + 1e-6)
    hits = replace(hits, point=end[hits.point])
    # An end can meet its own line, but only after the line has gone away and come back.
    along = np.abs(hits.chainage - lines.end_chainage(hits.point))
    hits = take(hits, (hits.line != hits.point // 2) | (along > 4 * reach))
    return take(hits, best_in_group(hits.point * len(lines) + hits.line, hits.distance))


def pasted_copies(lines: Lines, rank: Ints, snap: float) -> Bools:
    """The lines that repeat another all but exactly. In pairs they would take for ever."""
    grid, copy = np.clip(snap / 2, TOUCH, 0.2), np.zeros(len(lines), bool)
    ends = lines.end_points().view(complex).reshape(-1, 2)
    middle = np.round(ends.sum(axis=1) / (2 * grid))
    _, kind, count = np.unique(middle, return_inverse=True, return_counts=True)
    line = np.flatnonzero((count[kind] > 1) & (lines.length > 4 * snap))
    if len(line):
        shares = np.linspace(0, 1, 9)
        probes = lines.point_at(np.repeat(line, 9), np.outer(lines.length[line], shares).ravel())
        cells = np.round(probes.view(complex).reshape(-1, 9) / grid)
        cells = np.where((cells[:, 0] > cells[:, -1])[:, None], cells[:, ::-1], cells)
        group = np.unique(
            np.ascontiguousarray(cells).view(float) + 0.0, axis=0, return_inverse=True
        )[1].ravel()
        copy[line] = True
        copy[line[best_in_group(group, rank[line])]] = False
    return copy


def duplicates(
    lines: Lines, pieces: LineIndex, touching: NearestPoints, snap: float, rank: Ints
) -> Floats:
    """How far each line that lies wholly along another is from it; NaN for the rest.

    Of two equal lines, the lower `rank` stays.
    """
    own = touching.point // 2
    order = np.lexsort((touching.point, touching.line, own))
    twice = np.flatnonzero(~firsts(own[order], touching.line[order]))
    line, other = own[order[twice]], touching.line[order[twice]]
    span = np.abs(touching.chainage[order[twice]] - touching.chainage[order[twice - 1]])
    length = lines.length[line]
    # A stub shorter than the snapping distance is near its neighbour, but does not run along it.
    along = (line != other) & ((span > length / 2) | (length > 10 * snap))
    line, other = line[along], other[along]
    probes = np.linspace(0, 1, 9)[1:-1]
    pair = np.repeat(np.arange(len(line)), len(probes))
    chainage = np.outer(lines.length[line], probes).ravel()
    hits = pieces.within(lines.point_at(line[pair], chainage), snap)
    hits = take(hits, hits.line == other[pair[hits.point]])
    apart = group_min(hits.point, hits.distance, len(pair)).reshape(-1, len(probes)).mean(axis=1)
    line, other, apart = (values[np.isfinite(apart)] for values in (line, other, apart))
    mutual = np.isin(other * len(lines) + line, line * len(lines) + other)
    shorter = lines.length[line] < lines.length[other]
    goes = np.where(mutual, rank[line] > rank[other], shorter)
    return np.where(pieces.included, group_min(line[goes], apart[goes], len(lines)), 0.0)


class Nodes:
    """The places where lines end or are met, numbered along each line in turn.

    A place within the snapping distance of a line's end is that end, and places that close to
    each other are one. `end` is the node of each line end, and `met` that of each given place.
    """

    def __init__(self, lines: Lines, line: Ints, chainage: Floats, snap: float) -> None:
        count, length = len(lines), lines.length[line]
        at_end = np.minimum(chainage, length - chainage) <= snap + 1e-6
        inner = np.flatnonzero(~at_end)
        inner = inner[np.lexsort((chainage[inner], line[inner]))]
        fresh = firsts(line[inner])
        fresh[1:] |= np.diff(chainage[inner]) > snap + 1e-6
        cluster, clusters = np.cumsum(fresh) - 1, int(fresh.sum())
        middle = group_sum(cluster, chainage[inner], clusters) / np.bincount(
            cluster, None, clusters
        )

        ends = np.arange(2 * count)
        every_line = np.concatenate([ends // 2, line[inner][fresh]])
        every_chainage = np.concatenate([lines.end_chainage(ends), middle])
        order = np.lexsort((every_chainage, every_line))
        number = np.empty(len(order), np.int64)
        number[order] = np.arange(len(order))
        self.line, self.chainage = every_line[order], every_chainage[order]
        self.end = number[: 2 * count]
        self.met = self.end[2 * line + (chainage > length / 2)]
        self.met[inner] = number[2 * count + cluster]
        self.is_end = order < 2 * count
        self.xy = lines.point_at(self.line, self.chainage)

    def __len__(self) -> int:
        return len(self.line)


@dataclass(frozen=True)
class Joints:
    """The lines as a graph of nodes, without directions.

    A `pipe` runs from its node to the next. A link joins the line end `one` to the node `other`,
    and `from_last` says that the end is its line's last. `part` labels each node's connected part,
    and `free` marks the line ends that join nothing.
    """

    nodes: Nodes
    pipe: Ints
    one: Ints
    other: Ints
    from_last: Bools
    part: Ints
    free: Bools

    @property
    def parts(self) -> int:
        return int(self.part.max()) + 1


def join(
    lines: Lines, nodes: Nodes, touching: NearestPoints, left_out: Bools, snap: float
) -> Joints:
    """The graph. The first places that `nodes` were given are those of `touching`."""
    one, other = nodes.end[touching.point], nodes.met[: len(touching.point)]
    pipe = np.flatnonzero((np.diff(nodes.line) == 0) & ~left_out[nodes.line[:-1]])
    part = components(len(nodes), np.append(pipe, one), np.append(pipe + 1, other))
    # A stub's tip is free, though it is near what it hangs on.
    gap = np.hypot(*(nodes.xy[one] - nodes.xy[other]).T)
    shortest = np.minimum(lines.length[nodes.line[one]], lines.length[nodes.line[other]])
    firm = (shortest > 2 * snap) | (gap < shortest / 2)
    free = nodes.is_end & ~group_any(np.append(one, other), np.tile(firm, 2), len(nodes))
    return Joints(nodes, pipe, one, other, touching.point % 2 == 1, part, free)
