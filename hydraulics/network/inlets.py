"""Water that enters the drains at points: surface inlets, springs, and flow from land upstream.

An inlet's flow is fixed, whatever the level in the pipe. Each inlet is first placed on its nearest
drain, and then given to one of the solver's nodes on that drain.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Floats, Ints, best_in_group, group_sum, spread, take
from ..topology.nearby import REACH
from ..topology.site import Site
from .cells import Cells

_AT_LINE_END = 0.01  # m: a place this near to the end of a line is at that end
_ON_SEGMENT = 1e-3  # m: a place this near to a segment is on it
_AT_NODE = 1e-6  # of a cell: a place this near above a node is at that node


@dataclass(frozen=True)
class InletEntries:
    """The places on the lines at which inlets enter. Each array has one value for each inlet.

    Attributes:
        line: The line that the inlet feeds.
        chainage: The distance along that line from its first vertex, in m.
        flow: The inlet's flow, in m³/s.
    """

    line: Ints
    chainage: Floats
    flow: Floats


def place_inlets(site: Site, findings: Findings) -> InletEntries:
    """Place each of the terrain's inlets on its nearest drain, and record that in `findings`.

    Returns:
        The inlets that feed a drain. One with no drain within 10 m is left out. So is one on a
        skipped drain: its flow is lost, like that drain's own.
    """
    inlets = site.terrain.inlets
    if inlets is None:
        return InletEntries(line=np.zeros(0, np.int64), chainage=np.zeros(0), flow=np.zeros(0))
    candidates = site.pieces.within(inlets.xy, REACH)
    is_on_duplicate = np.isin(candidates.line, site.findings.lines(Kind.DUPLICATE))
    candidates = take(candidates, ~is_on_duplicate)

    # At a junction, the lines are equally near to the centimetre. The inlet then enters the line
    # that goes on, and not one that ends there.
    to_last_vertex = site.drains.lines.length[candidates.line] - candidates.chainage
    is_at_end = np.minimum(candidates.chainage, to_last_vertex) < _AT_LINE_END
    best = best_in_group(candidates.point, candidates.distance.round(2), is_at_end)
    nearest = take(candidates, best)
    entries = InletEntries(
        line=nearest.line, chainage=nearest.chainage, flow=inlets.flow[nearest.point]
    )

    is_lost = site.skipped[entries.line]
    findings.add_where(Kind.INLET, ~is_lost, entries.line, entries.flow, entries.chainage)
    findings.add_where(Kind.INLET_LOST, is_lost, entries.line, entries.flow, entries.chainage)
    return take(entries, ~is_lost)


def inlet_flow_at_nodes(entries: InletEntries, cells: Cells) -> Floats:
    """Return the flow that the inlets bring to each of the solver's nodes, in m³/s.

    An inlet feeds the first node at or upstream of it, so that no pipe below it misses its flow.
    """
    segments = cells.segments

    # Pair each inlet with every segment of its line.
    by_line = np.argsort(segments.line, kind="stable")
    first, stop = np.searchsorted(segments.line[by_line], [entries.line, entries.line + 1])
    inlet, index_in_line = spread(stop - first)
    segment = by_line[first[inlet] + index_in_line]

    # The inlet's position is 0 at the segment's lower end, and 1 at its upper end.
    upper = segments.upper[segment]
    lower = segments.lower[segment]
    position = (entries.chainage[inlet] - lower) / (upper - lower)
    distance_outside = np.maximum(np.abs(position - 0.5) - 0.5, 0) * segments.length[segment]

    # Choose the segment that holds the inlet. Where two meet, choose the one downstream. An inlet
    # that is on no segment is in a network that these cells leave out.
    chosen = best_in_group(inlet, distance_outside.round(6), -position)
    chosen = chosen[distance_outside[chosen] < _ON_SEGMENT]
    segment = segment[chosen]
    cells_below = position[chosen].clip(0, 1) * cells.count[segment]
    node = cells.bottom[segment] + np.ceil(cells_below - _AT_NODE).astype(np.int64)
    return group_sum(node, entries.flow[inlet[chosen]], len(cells))
