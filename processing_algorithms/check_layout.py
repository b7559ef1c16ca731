"""subdrain:checklayout"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ..hydraulics.findings import Findings, Kind, Status
from ..hydraulics.topology.problems import crossings, drawing_problems, level_problems
from ..hydraulics.topology.repair import joined_reaches
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.designing import PROBLEMS
from .parameters.inputs import Inputs
from .parameters.kinds import Sink, Unit, with_column
from .reading.inverts import FROM_DEM, FROM_FIELDS
from .reading.layout import Layout, read_layout
from .reading.values import size_in_field
from .results import fields as f
from .results.design import redrawn_design
from .results.log import log_layout
from .results.problems import problem_points
from .results.shapes import RedrawnLines, redraw
from .results.wording import Wording, status_words
from .runtime.messages import tr, translatable
from .writing.sinks import write_copy, write_table

OUTPUT = Sink(
    "OUTPUT", "Repaired drains", "Joined, split at junctions, and drawn downstream.", required=True
)


class CheckLayout(Algorithm):
    key = "checklayout"
    title = translatable("Check and repair a layout")
    section = "data"
    page = "preparing-data"
    about = (
        translatable(
            "Makes a copy of the drains that is joined, split at junctions and drawn downstream, "
            "and a point for each problem: near misses, crossings, loops, duplicates, reversed "
            "lines, sags, pipes that narrow, laterals that enter too low, too little cover, and "
            "outlets that look wrong."
        ),
        translatable(
            "Where inverts come from two fields, the copy has each piece's own inverts in them."
        ),
    )
    declared = (
        p.INPUT,
        p.DEM,
        *p.INVERTS,
        *with_column(p.DIAMETER),
        *p.UNITS,
        *p.JOINS,
        p.PERFORATED_FIELD,
        OUTPUT,
        PROBLEMS,
    )
    numbers = {"NETWORKS": translatable("Networks"), "FLAGGED": translatable("Problems")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, levels_optional=True)
        site, features = layout.site(water_needed=False), layout.features
        tree, wording = site.tree, Wording(layout.plane, site.drains.lines)
        findings = Findings(
            site.findings, level_problems(site), crossings(site), drawing_problems(site)
        )
        log_layout(layout, site, findings)
        inputs.log.progress(0.7)

        z_unit = 1.0 if QgsWkbTypes.hasZ(features.wkb_type) else None
        drawn = redraw(
            layout, joined_reaches(site), (tree.line, tree.upper, tree.lower), z_unit, own_z=True
        )
        notes = features.notes.take(drawn.source)
        wording.note_pieces(notes, findings, drawn.line, drawn.upper, drawn.lower)
        skipped = drawn.padded(site.skipped[tree.line], True)
        table = {
            f.STATUS: status_words(np.where(skipped, Status.SKIPPED, Status.OK)),
            f.NETWORK: np.where(skipped, np.nan, drawn.padded(site.network_number[tree.network])),
            f.REVERSE: np.where(skipped, np.nan, 0),
            f.NOTES: notes.column(),
        }
        table |= redrawn_design(layout, site, drawn, graded=False)
        if layout.invert_source == FROM_DEM and not inputs.given(p.DEM):
            findings = findings.without([Kind.OUTLET_IN_DOUBT])  # the drawing is not to blame
        problems, points = problem_points(layout, findings)
        count = len(points.geometries)
        inputs.log.inform(tr("Problems found: {count}.", count=count))
        changed = _invert_fields(layout, site, drawn)
        outputs = write_copy(
            inputs, OUTPUT, features, table, drawn.source, drawn.shapes, changed=changed
        )
        if inputs.given(PROBLEMS):
            outputs |= write_table(inputs, PROBLEMS, problems, points, features.crs)
        return {**outputs, "NETWORKS": int(site.live_networks.sum()), "FLAGGED": count}


def _invert_fields(layout: Layout, site: Site, drawn: RedrawnLines) -> dict[str, Any]:
    """New cells for the user's invert fields, which would be wrong on a split or turned line."""
    if layout.invert_source != FROM_FIELDS:
        return {}
    cells = {}
    for column, chainage in (
        (p.INVERT_START_FIELD, drawn.upper),
        (p.INVERT_END_FIELD, drawn.lower),
    ):
        name = layout.inputs.text(column)
        level = site.invert.at(np.maximum(drawn.line, 0), chainage)
        cells[name] = np.where(
            drawn.line < 0, np.nan, level / size_in_field(layout.inputs, name, Unit.HEIGHT)
        )
    return cells
