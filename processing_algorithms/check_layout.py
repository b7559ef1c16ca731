"""The algorithm subdrain:checklayout, which repairs a drawing and marks its problems.

No flow is calculated. The lines are joined into networks as in an assessment, and are written out
with one feature for each reach, which is the stretch of a line between two junctions.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ..hydraulics.findings import Findings, Kind, Status
from ..hydraulics.topology.outlet_sources import outlets_of_pieces, present_outlets
from ..hydraulics.topology.problems import crossings, drawing_problems, level_problems
from ..hydraulics.topology.repair import joined_reaches
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import shared
from .parameters.designing import PROBLEMS
from .parameters.inputs import Inputs
from .parameters.kinds import Sink, Unit, with_column
from .reading.inverts import FROM_DEM, FROM_FIELDS
from .reading.layout import Layout, read_layout
from .reading.values import size_in_field
from .results import fields
from .results.defects import Defects
from .results.design import redrawn_design
from .results.log import log_layout
from .results.problems import problem_points
from .results.shapes import RedrawnLines, redraw
from .results.wording import Wording, status_words
from .runtime.messages import tr, translatable
from .writing.sinks import write_copy, write_table

OUTPUT = Sink(
    "OUTPUT",
    "Repaired drains",
    "The lines are joined, split at junctions, and drawn downstream.",
    required=True,
)


class CheckLayout(Algorithm):
    """Writes a repaired copy of the drains, and a point for each problem."""

    key = "checklayout"
    title = translatable("Check and repair a layout")
    section = "data"
    page = "preparing-data"
    about = (
        translatable(
            "This makes a copy of the drains that is joined, split at junctions and drawn "
            "downstream. It also marks each problem with a point: near misses, crossings, loops, "
            "duplicates, reversed lines, sags, pipes that narrow, laterals that enter too low, "
            "too little cover, and outlets that look wrong."
        ),
        translatable(
            "Where inverts come from two fields, the copy has each piece's own inverts in them."
        ),
    )
    declared = (
        shared.INPUT,
        shared.DEM,
        *shared.INVERTS,
        *with_column(shared.DIAMETER),
        *shared.UNITS,
        *shared.JOINS,
        shared.PERFORATED_FIELD,
        OUTPUT,
        PROBLEMS,
    )
    numbers = {"NETWORKS": translatable("Networks"), "FLAGGED": translatable("Problems")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, levels_optional=True)
        site = layout.site(water_needed=False)
        features = layout.features
        defects = Defects(site, layout.plane, features.label)
        findings = Findings(
            site.findings, level_problems(site), crossings(site), drawing_problems(site)
        )
        if layout.design.has_inverts and layout.invert_source != FROM_DEM:
            # The check of a design has judged these, against the design's own limits.
            findings = findings.without([Kind.LOW_COVER, Kind.BELOW_MAIN])
        findings = defects.without_repeats(findings)
        defects.warn(inputs.log)
        log_layout(layout, site, findings)
        inputs.log.progress(0.7)

        tree = site.tree
        # The Z of the vertices is copied as it is, in whatever unit it has.
        z_unit = 1.0 if QgsWkbTypes.hasZ(features.wkb_type) else None
        reaches = (tree.line, tree.upper, tree.lower)
        drawn = redraw(layout, joined_reaches(site), reaches, z_unit, own_z=True)
        table = _result_table(layout, site, drawn, Findings(defects.findings, findings))
        if layout.design.exists:
            table[fields.DEFECT] = defects.words(len(drawn), drawn.line)

        if layout.invert_source == FROM_DEM and not inputs.given(shared.DEM):
            # Without any levels an outlet is always in doubt, and the drawing is not to blame.
            findings = findings.without([Kind.OUTLET_IN_DOUBT])
        problems, points = problem_points(layout, findings, defects.listed())
        count = len(points.geometries)
        inputs.log.inform(tr("Problems found: {count}.", count=count))

        changed = _invert_fields(layout, site, drawn)
        outputs = write_copy(
            inputs, OUTPUT, features, table, drawn.source, drawn.shapes, changed=changed
        )
        if inputs.given(PROBLEMS):
            outputs |= write_table(inputs, PROBLEMS, problems, points, features.crs)
        return {**outputs, "NETWORKS": int(site.live_networks.sum()), "FLAGGED": count}


def _result_table(
    layout: Layout, site: Site, drawn: RedrawnLines, findings: Findings
) -> fields.Table:
    """Return the result fields of the repaired lines, with one row for each row of `drawn`."""
    notes = layout.features.notes.take(drawn.source)
    wording = Wording(layout.plane, site.drains.lines)
    wording.note_pieces(notes, findings, drawn.line, drawn.upper, drawn.lower)
    skipped = drawn.padded(site.skipped[site.tree.line], True)
    network = drawn.padded(site.network_number[site.tree.network])
    table = {
        fields.STATUS: status_words(np.where(skipped, Status.SKIPPED, Status.OK)),
        fields.NETWORK: np.where(skipped, np.nan, network),
        fields.REVERSE: np.where(skipped, np.nan, 0),
        fields.NOTES: notes.column(),
    }
    outlets = outlets_of_pieces(site, present_outlets(site), site.tree.line, site.tree.network)
    return table | redrawn_design(layout, site, drawn, outlets, graded=False)


def _invert_fields(layout: Layout, site: Site, drawn: RedrawnLines) -> dict[str, Any]:
    """Return new values for the user's own invert fields, by field name and in the user's unit.

    The old values would be wrong on a line that has been split or reversed.
    """
    if layout.invert_source != FROM_FIELDS:
        return {}
    has_no_line = drawn.line < 0
    line = np.where(has_no_line, 0, drawn.line)
    ends = {shared.INVERT_START_FIELD: drawn.upper, shared.INVERT_END_FIELD: drawn.lower}
    cells = {}
    for column, chainage in ends.items():
        name = layout.inputs.text(column)
        invert = site.invert.at(line, chainage) / size_in_field(layout.inputs, name, Unit.HEIGHT)
        cells[name] = np.where(has_no_line, np.nan, invert)
    return cells
