"""Water that enters the drains at points: surface inlets, springs, and flow from land upstream."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Floats, Ints, best_in_group, group_sum, spread, take
from ..topology.nearby import REACH
from ..topology.site import Site
from .cells import Cells


@dataclass(frozen=True)
class InletEntries:
    """The places on the lines at which a flow enters."""

    line: Ints
    chainage: Floats
    flow: Floats


def place_inlets(site: Site, findings: Findings) -> InletEntries:
    """Each inlet on its nearest drain. The flow into a skipped drain is lost, like its own."""
    inlets = site.terrain.inlets
    if inlets is None:
        return InletEntries(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
    hits = site.pieces.within(inlets.xy, REACH)
    hits = take(hits, ~np.isin(hits.line, site.findings.lines(Kind.DUPLICATE)))
    # At a junction it enters the line that goes on.
    at_its_end = (
        np.minimum(hits.chainage, site.drains.lines.length[hits.line] - hits.chainage) < 0.01
    )
    hits = take(hits, best_in_group(hits.point, hits.distance.round(2), at_its_end))
    entries = InletEntries(hits.line, hits.chainage, inlets.flow[hits.point])
    lost = site.skipped[entries.line]
    for kind, mask in ((Kind.INLET, ~lost), (Kind.INLET_LOST, lost)):
        findings.add_where(kind, mask, entries.line, entries.flow, entries.chainage)
    return take(entries, ~lost)


def at_nodes(entries: InletEntries, cells: Cells) -> Floats:
    """The flow that enters at each node: the first at or above its inlet, so no pipe misses it."""
    segments = cells.segments
    order = np.argsort(segments.line, kind="stable")
    begin, end = np.searchsorted(segments.line[order], [entries.line, entries.line + 1])
    entry, index = spread(end - begin)
    segment = order[begin[entry] + index]
    upper, lower = segments.upper[segment], segments.lower[segment]
    share = (entries.chainage[entry] - lower) / (upper - lower)
    outside = (np.abs(share - 0.5) - 0.5).clip(0) * segments.length[segment]
    best = best_in_group(entry, outside.round(6), -share)
    best = best[outside[best] < 1e-3]  # the rest are in networks that these cells leave out
    above = np.ceil(share[best].clip(0, 1) * cells.count[segment[best]] - 1e-6).astype(np.int64)
    return group_sum(cells.bottom[segment[best]] + above, entries.flow[entry[best]], len(cells))
