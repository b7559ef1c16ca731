"""The algorithm subdrain:grade, which sets the inverts of drains whose sizes are given.

The core finds the inverts of each whole network at once. They are then checked against the ground
at every metre, and written as 3D lines that are drawn downstream. No flow is calculated.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..hydraulics.design.grading import GradedLines, grade
from ..hydraulics.design.staking import LimitCheck, check
from ..hydraulics.findings import Findings, Kind, Status
from ..hydraulics.network.remarks import skipped_neighbours
from ..hydraulics.numerics.arrays import group_any
from ..hydraulics.topology.outlet_sources import outlets_of_pieces
from ..hydraulics.topology.problems import outlet_problems
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import shared
from .parameters.designing import DEM, STATION_STEP, STATIONS
from .parameters.groups import shown
from .parameters.inputs import Inputs
from .parameters.kinds import Sink, with_column
from .reading.layout import GRADING_STEP, read_layout
from .results import fields
from .results.defects import Defects
from .results.design import redrawn_design
from .results.log import log_layout, log_status
from .results.shapes import redraw
from .results.stations import station_table
from .results.wording import Wording, status_words
from .runtime.messages import translatable
from .writing.sinks import write_copy, write_table

OUTPUT = Sink(
    "OUTPUT",
    "Graded drains",
    "The lines are drawn downstream. Their Z is the invert, in the height unit.",
    required=True,
)


class Grade(Algorithm):
    """Grades drains within the limits of grade, cover and depth."""

    key = "grade"
    title = translatable("Grade the drains")
    section = "design"
    page = "design"
    about = (
        translatable(
            "This sets the inverts of whole networks together. The pipes keep the minimum grade, "
            "the minimum cover and the maximum depth, and laterals enter at or above their main. "
            "Within those limits they stay near the drain depth, with few grade breaks."
        ),
        translatable(
            "Where the ground does not allow that, the grade is kept. Cover or depth then misses "
            "its limit by as little as possible, and the place is marked. An outlet stays above "
            "its ditch, and a pipe is dug through a road embankment."
        ),
    )
    declared = (
        shared.INPUT,
        DEM,
        *with_column(shared.DEPTH),
        *shown(shared.LIMITS, shared.MIN_GRADE, shared.MAX_DEPTH, shared.OUTLET_INVERT),
        *with_column(shared.DIAMETER),
        shared.PERFORATED_FIELD,
        *shared.UNITS,
        *shared.JOINS,
        *shared.TAILWATER,
        STATION_STEP,
        OUTPUT,
        STATIONS,
    )
    numbers = {"NETWORKS": translatable("Networks"), "FLAGGED": translatable("Flagged drains")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, GRADING_STEP)
        site = layout.site(water_needed=False)
        features = layout.features
        limits = layout.limits(site)
        graded = grade(site, limits, inputs.log.stage(0.25, 0.85))
        checked = check(site, graded, limits, inputs.number(STATION_STEP))
        stretches = (graded.line, graded.upper, graded.lower)
        drawn = redraw(layout, graded.lines, stretches, inputs.units.height)

        # Ground that rises to an outlet is no fault if the pipe can be laid against it.
        breached = group_any(graded.network, checked.status != Status.OK, len(site.outlet_level))
        findings = Findings(
            site.findings, outlet_problems(site, breached), skipped_neighbours(site, flows=False)
        )
        defects = Defects(_as_design(graded.applied_to(site)), layout.plane, features.label)
        findings = defects.without_repeats(findings)
        notes = features.notes.take(drawn.source)
        Wording(layout.plane, graded.lines).note(notes, checked.findings)
        unstated_defects = defects.findings.without([Kind.TOO_SHALLOW, Kind.TOO_DEEP])
        Wording(layout.plane, site.drains.lines).note_pieces(
            notes, Findings(unstated_defects, findings), drawn.line, drawn.upper, drawn.lower
        )

        status = drawn.padded(checked.status, Status.SKIPPED)
        table: fields.Table = {fields.STATUS: status_words(status)}
        for field, values in _columns(site, graded, checked).items():
            table[field] = drawn.padded(values)
        table[fields.NOTES] = notes.column()
        table[fields.DEFECT] = defects.words(len(drawn), drawn.line)
        outlets = outlets_of_pieces(site, limits.graded_outlets(site), graded.line, graded.network)
        table |= redrawn_design(layout, site, drawn, outlets, graded=True)

        log_layout(layout, site, findings)
        log_status(inputs.log, status)
        defects.warn(inputs.log)
        defects.warn_of_limits(inputs.log)
        inputs.log.progress(0.9)

        outputs = write_copy(inputs, OUTPUT, features, table, drawn.source, drawn.shapes)
        if inputs.given(STATIONS):
            labels = [features.label(row) for row in drawn.source.tolist()]
            stations, points = station_table(layout.plane, graded.lines, checked.stations, labels)
            outputs |= write_table(inputs, STATIONS, stations, points, features.crs)
        has_defect = np.array([bool(cell) for cell in table[fields.DEFECT]])
        flagged = int(((status != Status.OK) | has_defect).sum())
        return {**outputs, "NETWORKS": int(site.live_networks.sum()), "FLAGGED": flagged}


def _as_design(graded_site: Site) -> Site:
    """Return a site that has just been graded, in the form in which its inverts are checked."""
    basis = graded_site.drains.basis
    if basis is None:
        return graded_site
    # Grading has kept the outlets above this run's levels, which replace the remembered ones.
    unknown = np.full(len(graded_site.drains), np.nan)
    outlets = replace(basis.outlets, water_level=unknown, lowest_invert=unknown)
    basis = replace(basis, outlets=outlets, knows_inverts=True)
    return replace(graded_site, drains=replace(graded_site.drains, basis=basis))


def _columns(site: Site, graded: GradedLines, checked: LimitCheck) -> fields.Table:
    """Return the numeric result fields, in SI units and with one value for each graded line."""
    count = len(graded.line)
    end_inverts = graded.invert.ends()
    return {
        fields.BREACH: checked.breach,
        fields.BREACH_LENGTH: checked.breach_length,
        fields.COVER: checked.minimum_cover,
        fields.CUT: checked.maximum_depth,
        fields.GRADE: checked.minimum_grade,
        fields.BREAKS: checked.breaks,
        fields.INVERT_UP: end_inverts[:, 0],
        fields.INVERT_DOWN: end_inverts[:, 1],
        fields.LENGTH: graded.lines.length,
        fields.LINE: np.arange(1, count + 1),
        fields.NETWORK: site.network_number[graded.network],
        fields.REVERSE: np.zeros(count, int),
    }
