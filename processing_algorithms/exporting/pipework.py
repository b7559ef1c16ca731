"""The solver's cells as the nodes and pipes of another program."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ...hydraulics.numerics.arrays import Ints
from ...hydraulics.topology import forest
from ..results.outcome import Outcome
from ..runtime.messages import InputError, tr
from ..runtime.version import VERSION


def plain(text: str) -> str:
    """A user's text that cannot start a section, end a line, or overflow one."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f\[\];\"]", " ", text).split())[:60]


def section(name: str, rows: Iterable[str]) -> str:
    return "\n".join([f"[{name}]", *rows, "", ""])


class ExportedNetwork:
    """Junction j is the upper end of pipe j, which leads to `below[j]`: a junction or an outlet.

    The soil at a segment's lowest node is moved one node up, with its head, since its own level
    is lost in the junction. Names are made here; users' text goes only into comments.
    """

    def __init__(self, outcome: Outcome) -> None:
        site, model, flow = outcome.site, outcome.assessment.model, outcome.assessment.flow
        cells, pipes, segments = model.cells, model.pipes, model.cells.segments
        used = forest.upstream_sum(segments.parent, ~site.skipped[segments.line]) > 0
        unknown = used & np.isnan(
            sum(segments.levels(site.invert)) + site.drains.diameter[segments.line]
        )
        if unknown.any():
            row = int(site.drains.feature[segments.line[unknown][0]])
            text = tr(
                "water passes through the drain {name}, which has no usable level or diameter. "
                "Correct it. {reason}",
                name=outcome.label(row),
                reason=" ".join(outcome.notes.of(row)),
            )
            raise InputError("INPUT", text)

        node = np.flatnonzero((cells.link > 0) & cells.each(used))
        last = cells.bottom[(segments.parent < 0) & used]
        number = cells.numbered(node)
        number[last] = len(node) + np.arange(len(last))
        self.count, self.below = len(node), number[node - 1]
        self.names = [f"J{j + 1}" for j in range(len(node))] + [
            f"OUT{j + 1}" for j in range(len(last))
        ]
        self.upper, self.lower = pipes.invert[node], pipes.invert[node - 1]
        self.floor = pipes.invert[np.append(node, last)]
        np.minimum.at(self.floor, self.below, self.lower)
        self.length, self.diameter = cells.link[node], pipes.diameter[node]
        self.law, self.roughness, self.flow = (
            site.settings.law,
            pipes.roughness[node],
            flow.solution.flow[node],
        )
        lowest, head = cells.link[node - 1] == 0, pipes.water - flow.solution.level
        intake = np.where(pipes.water > pipes.invert, pipes.intake, 0)
        moved = lowest * intake[node - 1] * (head[node - 1] > 0)
        self.intake = intake[node] + moved
        self.supply = pipes.supply[node] + lowest * pipes.supply[node - 1]
        share = moved / np.maximum(self.intake, 1e-300)
        self.water = pipes.water[node] + share * (head[node - 1] - head[node])
        self.backed_up = flow.solution.level[node] > self.water

        self.outlet_level = pipes.outlet_level[last]
        self.outlet_crown = pipes.invert[last] + pipes.diameter[last]
        self.outlet_fill = flow.fill[last]
        self.part_full = float(self.length[flow.fill[node] < 0.999].sum() / self.length.sum())
        places = np.append(node, last)
        self.xy = outcome.layout.plane.leave(
            site.drains.lines.point_at(cells.line[places], cells.chainage[places])
        )
        rows = site.drains.feature[cells.line[node]].tolist()
        labels = {row: plain(outcome.label(row)) for row in set(rows)}
        self.labels = [labels[row] for row in rows]
        self.title = [
            f"Subdrain {VERSION} export of {plain(outcome.layout.features.name)}",
            f"Outflow in Subdrain: {outcome.totals()['TOTAL_FLOW']:.4f} l/s",
        ]

    def coordinates(self, wet: Ints, *prefixes: str) -> list[str]:
        """Those of every node, and of the soil nodes that stand beside each wet junction."""
        names = self.names + [f"{prefix}{j + 1}" for prefix in prefixes for j in wet]
        points = np.concatenate([self.xy, *(self.xy[wet] for _ in prefixes)])
        return [f"{name} {x:.12g} {y:.12g}" for name, (x, y) in zip(names, points.tolist())]
