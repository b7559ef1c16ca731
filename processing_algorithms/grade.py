"""subdrain:grade"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..hydraulics.design.grading import Limits, grade
from ..hydraulics.design.staking import check
from ..hydraulics.findings import Findings, Status
from ..hydraulics.layout.problems import outlet_problems
from ..hydraulics.network.remarks import skipped_neighbours
from .algorithm import Algorithm
from .messages import InputError, mark, tr
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import POINTS, Number, Raster, Sink, Unit, with_column
from .reading.layout import Layout, read_layout
from .results import fields as f
from .results.log import log_layout, log_status
from .results.shapes import point_shapes, redraw
from .results.wording import Wording, status_words
from .writing.sinks import write_copy, write_table

DEM = Raster(
    "DEM", p.DEM.label, "It is read at every metre along the drains.", basic=True, required=True
)
MIN_GRADE = Number(
    "MIN_GRADE",
    "Least grade",
    "0.001 is 0.1%.",
    basic=True,
    unit=Unit.SLOPE,
    default=0.001,
    low=0,
    high=0.09,
)
MAX_DEPTH = Number(
    "MAX_DEPTH",
    "Greatest depth",
    "From the ground to the invert, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=1.8,
    low=0.1,
    high=15,
)
OUTLET_INVERT = Number(
    "OUTLET_INVERT",
    "Lowest invert at the outlet",
    "An elevation, in the height unit, for every outlet.",
    basic=True,
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
STATION_STEP = Number(
    "STATION_STEP",
    "Distance between stations",
    "Ends, grade breaks and the worst breaches are staked too.",
    unit=Unit.METRE,
    default=25,
    low=0.5,
    high=1e4,
)
OUTPUT = Sink(
    "OUTPUT",
    "Graded drains",
    "Drawn downstream. Z is the invert, in the height unit.",
    required=True,
)
STATIONS = Sink(
    "STATIONS",
    "Stations",
    "The staking table: chainage, ground, invert, cut and grade.",
    geometry=POINTS,
)


class Grade(Algorithm):
    key = "grade"
    title = mark("Grade the drains")
    section = "design"
    about = (
        mark(
            "Sets the inverts of whole networks together. They keep the least grade, the least "
            "cover and the greatest depth, and laterals come in at or above their main. Within "
            "that they stay near the drain depth, with few grade breaks."
        ),
        mark(
            "Where the ground allows no such design, the grade is kept, and the least breach of "
            "cover or depth is marked."
        ),
    )
    declared = (
        p.INPUT,
        DEM,
        *with_column(p.DEPTH),
        MIN_GRADE,
        p.MIN_COVER,
        MAX_DEPTH,
        OUTLET_INVERT,
        *with_column(p.DIAMETER),
        *p.UNITS,
        *p.JOINS,
        STATION_STEP,
        OUTPUT,
        STATIONS,
    )
    numbers = {"NETWORKS": mark("Networks"), "FLAGGED": mark("Flagged drains")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, step=1.0)
        limits, site, features = (
            _limits(inputs, layout),
            layout.site(water_needed=False),
            layout.features,
        )
        outlets = site.tree.outlets
        above = limits.outlet_invert - site.invert.at(outlets.line, outlets.chainage)
        if np.isfinite(limits.outlet_invert) and np.nanmin(np.abs(above)) > 20:
            text = tr(
                "it is over 20 m from the ground at every outlet. Give an elevation, not a depth."
            )
            raise InputError(OUTLET_INVERT.name, text)
        graded = grade(site, limits, inputs.stage(0.25, 0.85))
        checked = check(site, graded, limits, inputs.number(STATION_STEP))

        cut = graded.line, graded.upper, graded.lower
        drawn = redraw(layout, graded.lines, cut, inputs.size_of(Unit.HEIGHT))
        notes = features.notes.take(drawn.source)
        findings = Findings(
            site.findings, outlet_problems(site), skipped_neighbours(site, flows=False)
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
        log_layout(layout, site, findings)
        log_status(inputs, status)
        inputs.tick(0.9)

        outputs = write_copy(inputs, OUTPUT, features, table, drawn.source, drawn.shapes)
        if inputs.given(STATIONS):
            at = checked.stations
            labels = np.array([features.label(row) for row in drawn.source.tolist()], object)
            stakes = {
                f.LINE: numbers[at.run],
                f.SOURCE: labels[at.run],
                f.CHAINAGE: at.chainage,
                f.GROUND: at.ground,
                f.INVERT: at.invert,
                f.CUT: at.ground - at.invert,
                f.GRADE: at.grade,
                f.STATUS: status_words(at.status),
                f.BREACH: np.maximum(at.shallow, at.deep),
            }
            points = point_shapes(layout.plane, graded.lines.point_at(at.run, at.chainage))
            outputs |= write_table(inputs, STATIONS, stakes, points, features.crs)
        flagged = int((status != Status.OK).sum())
        return {**outputs, "NETWORKS": int(site.live_networks.sum()), "FLAGGED": flagged}


def _limits(inputs: Inputs, layout: Layout) -> Limits:
    outlet = inputs.optional(OUTLET_INVERT)
    grade, cover, depth = (inputs.number(limit) for limit in (MIN_GRADE, p.MIN_COVER, MAX_DEPTH))
    if cover + np.nanmin(layout.drains.diameter) > depth:
        text = tr("it is less than MIN_COVER plus the diameter. Raise it, or lower MIN_COVER.")
        raise InputError(MAX_DEPTH.name, text)
    return Limits(grade, cover, depth, -np.inf if outlet is None else outlet)
