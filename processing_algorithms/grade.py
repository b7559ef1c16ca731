"""subdrain:grade"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..hydraulics.design.grading import grade
from ..hydraulics.design.staking import check
from ..hydraulics.findings import Findings, Status
from ..hydraulics.network.remarks import skipped_neighbours
from ..hydraulics.numerics.arrays import group_any
from ..hydraulics.topology.problems import outlet_problems
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.designing import DEM, STATION_STEP, STATIONS
from .parameters.inputs import Inputs
from .parameters.kinds import Sink, Unit, with_column
from .reading.layout import GRADING_STEP, read_layout
from .results import fields as f
from .results.design import redrawn_design
from .results.log import log_layout, log_status
from .results.shapes import redraw
from .results.stations import station_table, warn_of_breaches
from .results.wording import Wording, status_words
from .runtime.messages import translatable
from .writing.sinks import write_copy, write_table

_FIRST_LIMITS = (p.MIN_GRADE, p.MAX_DEPTH, p.OUTLET_INVERT)
OUTPUT = Sink(
    "OUTPUT",
    "Graded drains",
    "Drawn downstream. Z is the invert, in the height unit.",
    required=True,
)


class Grade(Algorithm):
    key = "grade"
    title = translatable("Grade the drains")
    section = "design"
    page = "design"
    about = (
        translatable(
            "Sets the inverts of whole networks together. They keep the least grade, the least "
            "cover and the greatest depth, and laterals come in at or above their main. Within "
            "that they stay near the drain depth, with few grade breaks."
        ),
        translatable(
            "Where the ground allows no such design, the grade is kept, and the least breach of "
            "cover or depth is marked. An outlet comes out over its ditch, and a road is dug "
            "through."
        ),
    )
    declared = (
        p.INPUT,
        DEM,
        *with_column(p.DEPTH),
        *(replace(limit, basic=limit in _FIRST_LIMITS) for limit in p.LIMITS),
        *with_column(p.DIAMETER),
        p.PERFORATED_FIELD,
        *p.UNITS,
        *p.JOINS,
        *p.TAILWATER,
        STATION_STEP,
        OUTPUT,
        STATIONS,
    )
    numbers = {"NETWORKS": translatable("Networks"), "FLAGGED": translatable("Flagged drains")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, GRADING_STEP)
        site, features = layout.site(water_needed=False), layout.features
        limits = layout.limits(site)
        graded = grade(site, limits, inputs.log.stage(0.25, 0.85))
        checked = check(site, graded, limits, inputs.number(STATION_STEP))

        cut = graded.line, graded.upper, graded.lower
        drawn = redraw(layout, graded.lines, cut, inputs.size_of(Unit.HEIGHT))
        notes = features.notes.take(drawn.source)
        # Ground that rises to an outlet is no fault if the pipe can be laid against it.
        breached = group_any(graded.network, checked.status != Status.OK, len(site.outlet_level))
        findings = Findings(
            site.findings, outlet_problems(site, breached), skipped_neighbours(site, flows=False)
        )
        Wording(layout.plane, graded.lines).note(notes, checked.findings)
        Wording(layout.plane, site.drains.lines).note_pieces(
            notes, findings, drawn.line, drawn.upper, drawn.lower
        )
        status, ends = drawn.padded(checked.status, Status.SKIPPED), graded.invert.ends()
        numbers = np.arange(len(graded.line)) + 1
        columns = {
            f.BREACH: checked.breach,
            f.BREACH_LENGTH: checked.breach_length,
            f.COVER: checked.least_cover,
            f.CUT: checked.most_depth,
            f.GRADE: checked.least_grade,
            f.BREAKS: checked.breaks,
            f.INVERT_UP: ends[:, 0],
            f.INVERT_DOWN: ends[:, 1],
            f.LENGTH: graded.lines.length,
            f.LINE: numbers,
            f.NETWORK: site.network_number[graded.network],
            f.REVERSE: 0 * numbers,
        }
        table: f.Table = {field: drawn.padded(values) for field, values in columns.items()}
        table = {f.STATUS: status_words(status), **table, f.NOTES: notes.column()}
        table |= redrawn_design(layout, site, drawn, graded=True)
        log_layout(layout, site, findings)
        log_status(inputs.log, status)
        warn_of_breaches(inputs.log, checked.status)
        inputs.log.progress(0.9)

        outputs = write_copy(inputs, OUTPUT, features, table, drawn.source, drawn.shapes)
        if inputs.given(STATIONS):
            labels = [features.label(row) for row in drawn.source.tolist()]
            stakes = station_table(layout.plane, graded.lines, checked.stations, labels)
            outputs |= write_table(inputs, STATIONS, *stakes, features.crs)
        flagged = int((status != Status.OK).sum())
        return {**outputs, "NETWORKS": int(site.live_networks.sum()), "FLAGGED": flagged}
