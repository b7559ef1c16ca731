"""An assessed network as the junctions, pipes and outlets that SWMM and EPANET both need.

The solver divides each drain into segments of one grade, and each segment into cells of at most
10 m. A node stands at each end of a cell. The nodes of a segment are numbered from its lower end
up, so the cell below node n ends at node n − 1. The lowest node of a segment has no cell below it,
and stands at the same place as the top node of the next segment downstream.

In the export, each cell becomes a pipe, and its upper node a junction. So junction j is the upper
end of pipe j. A segment's lowest node is merged into the junction that it stands on, or becomes
an outlet.

The soil feeds each node with a flow of c·(H − h), where c is the conductance, H the water table
and h the water level in the pipe. A merged node loses its own level, so its conductance is moved
one node up, together with its head H − h. That keeps the inflow the same.

All names of nodes and pipes are made up here. The user's text goes only into comments and titles.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Ints
from ...hydraulics.topology import forest
from ..results.defects import NOT_FOR_CONSTRUCTION
from ..results.outcome import Outcome
from ..runtime.messages import InputError, tr
from ..runtime.version import VERSION

_MAX_COMMENT_LENGTH = 60  # characters
_FULL = 0.999  # A pipe runs full if its water depth is at least this share of its diameter.
_TINY_CONDUCTANCE = 1e-300  # m²/s: avoids a division by zero


def inp_text(sections: Mapping[str, Iterable[str]]) -> str:
    """Return the text of an .inp file, given the rows of each section by the section's name."""
    lines = []
    for name, rows in sections.items():
        lines += [f"[{name}]", *rows, ""]
    return "\n".join(lines) + "\n"


def _safe_comment(text: str) -> str:
    """Return a user's text in a form that cannot start a section, end a line or overflow one."""
    harmless = re.sub(r"[\x00-\x1f\x7f\[\];\"]", " ", text)
    return " ".join(harmless.split())[:_MAX_COMMENT_LENGTH]


class ExportedNetwork:
    """The junctions, pipes and outlets of all networks, in SI units.

    The exported nodes are the junctions, followed by the outlets. Pipe j starts at junction j.

    Attributes:
        title: The lines of the file's title.
        law: The friction law.
        part_full: The share of the pipes' length that runs part-full, from 0 to 1.
        pipe_count: The number of pipes, which is also the number of junctions.
        node_names: The name of each node.
        node_invert: The lowest invert of the pipes that meet at each node, in metres.
        node_xy: The position of each node in the layer's CRS, with shape (nodes, 2).
        downstream_node: The node at the lower end of each pipe.
        upper_invert: The invert at the upper end of each pipe, in metres.
        lower_invert: The invert at its lower end, in metres.
        length: The length of each pipe, in metres.
        diameter: Its inner diameter, in metres.
        roughness: Its roughness under `law`.
        flow: Its flow as Subdrain solved it, in m³/s.
        comments: The name of the drain that each pipe belongs to.
        conductance: The inflow from the soil at each junction for a metre of head, in m²/s.
        water_table: The level that drives that inflow, in metres.
        fixed_inflow: The inflow at each junction that does not depend on the head, in m³/s.
        is_backed_up: Whether the water at each junction stands above its water table.
        outlet_level: The water level outside each outlet, in metres.
        outlet_crown: The level of the top of each outlet's pipe, in metres.
        outlet_fill: The water depth in each outlet's pipe, as a share of its diameter.
    """

    def __init__(self, outcome: Outcome) -> None:
        """Convert an assessment.

        Raises:
            InputError: If water passes through a drain that has no usable invert or diameter.
        """
        cells = outcome.assessment.model.cells
        is_exported = _segments_to_export(outcome)
        # These are the solver's nodes that become junctions, and those that become outlets.
        junctions = np.flatnonzero((cells.link > 0) & cells.each(is_exported))
        outlets = cells.bottom[(cells.segments.parent < 0) & is_exported]

        self._set_pipes(outcome, junctions)
        self._set_nodes(outcome, junctions, outlets)
        self._set_inflows(outcome, junctions)
        self._set_outlets(outcome, outlets)
        self.title = [
            f"Subdrain {VERSION} export of {_safe_comment(outcome.layout.features.name)}",
            f"Outflow in Subdrain: {outcome.totals()['TOTAL_FLOW']:.4f} l/s",
        ]
        if outcome.defects:
            self.title.append(
                f"{NOT_FOR_CONSTRUCTION}. Defects in the design: {len(outcome.defects)}."
            )

    def _set_pipes(self, outcome: Outcome, junctions: Ints) -> None:
        """Describe the cell below each junction as a pipe."""
        cells = outcome.assessment.model.cells
        pipes = outcome.assessment.model.pipes
        solved = outcome.assessment.flow
        self.law = outcome.site.settings.law
        self.pipe_count = len(junctions)
        self.upper_invert = pipes.invert[junctions]
        self.lower_invert = pipes.invert[junctions - 1]
        self.length = cells.link[junctions]
        self.diameter = pipes.diameter[junctions]
        self.roughness = pipes.roughness[junctions]
        self.flow = solved.solution.flow[junctions]
        is_part_full = solved.fill[junctions] < _FULL
        self.part_full = float(self.length[is_part_full].sum() / self.length.sum())

        rows = outcome.site.drains.feature[cells.line[junctions]].tolist()
        comment_of_row = {row: _safe_comment(outcome.label(row)) for row in set(rows)}
        self.comments = [comment_of_row[row] for row in rows]

    def _set_nodes(self, outcome: Outcome, junctions: Ints, outlets: Ints) -> None:
        """Name and place the nodes, and connect the pipes to them. The pipes must be set first."""
        cells = outcome.assessment.model.cells
        junction_names = [f"J{j + 1}" for j in range(len(junctions))]
        outlet_names = [f"OUT{j + 1}" for j in range(len(outlets))]
        self.node_names = junction_names + outlet_names

        # This gives a segment's lowest node the number of the junction that it is merged into.
        exported_number = cells.numbered(junctions)
        exported_number[outlets] = len(junctions) + np.arange(len(outlets))
        self.downstream_node = exported_number[junctions - 1]

        nodes = np.append(junctions, outlets)
        self.node_invert = outcome.assessment.model.pipes.invert[nodes]
        np.minimum.at(self.node_invert, self.downstream_node, self.lower_invert)
        xy = outcome.site.drains.lines.point_at(cells.line[nodes], cells.chainage[nodes])
        self.node_xy = outcome.layout.plane.leave(xy)

    def _set_inflows(self, outcome: Outcome, junctions: Ints) -> None:
        """Give each junction its own inflow, and that of a merged node just below it."""
        cells = outcome.assessment.model.cells
        pipes = outcome.assessment.model.pipes
        pipe_level = outcome.assessment.flow.solution.level
        head = pipes.water - pipe_level
        conductance = np.where(pipes.water > pipes.invert, pipes.intake, 0)

        below = junctions - 1
        is_merged = cells.link[below] == 0
        moved_conductance = np.where(is_merged & (head[below] > 0), conductance[below], 0.0)
        moved_inflow = np.where(is_merged, pipes.supply[below], 0.0)
        self.conductance = conductance[junctions] + moved_conductance
        self.fixed_inflow = pipes.supply[junctions] + moved_inflow

        # The junction's head becomes the mean of the two heads, weighted by their conductances.
        moved_share = moved_conductance / np.maximum(self.conductance, _TINY_CONDUCTANCE)
        self.water_table = pipes.water[junctions] + moved_share * (head[below] - head[junctions])
        self.is_backed_up = pipe_level[junctions] > self.water_table

    def _set_outlets(self, outcome: Outcome, outlets: Ints) -> None:
        pipes = outcome.assessment.model.pipes
        self.outlet_level = pipes.outlet_level[outlets]
        self.outlet_crown = pipes.invert[outlets] + pipes.diameter[outlets]
        self.outlet_fill = outcome.assessment.flow.fill[outlets]

    def coordinate_rows(self, wet_junctions: Ints, *prefixes: str) -> list[str]:
        """Return the rows of the section COORDINATES.

        Args:
            wet_junctions: The junctions that take water from the soil.
            *prefixes: The name prefixes of the extra nodes that model the soil. Each wet junction
                has one such node for each prefix, at its own position.
        """
        names = list(self.node_names)
        positions = [self.node_xy]
        for prefix in prefixes:
            names += [f"{prefix}{j + 1}" for j in wet_junctions]
            positions.append(self.node_xy[wet_junctions])
        points = np.concatenate(positions).tolist()
        return [f"{name} {x:.12g} {y:.12g}" for name, (x, y) in zip(names, points)]


def _segments_to_export(outcome: Outcome) -> Bools:
    """Return which segments are exported: those not skipped, and all that they drain through."""
    site = outcome.site
    segments = outcome.assessment.model.cells.segments
    is_exported = forest.upstream_sum(segments.parent, ~site.skipped[segments.line]) > 0

    upper_invert, lower_invert = segments.levels(site.invert)
    diameter = site.drains.diameter[segments.line]
    is_unusable = is_exported & np.isnan(upper_invert + lower_invert + diameter)
    if is_unusable.any():
        row = int(site.drains.feature[segments.line[is_unusable][0]])
        text = tr(
            "Water passes through the drain {name}, which has no usable level or diameter. "
            "Correct it. {reason}",
            name=outcome.label(row),
            reason=" ".join(outcome.notes.of(row)),
        )
        raise InputError("INPUT", text)
    return is_exported
