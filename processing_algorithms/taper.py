"""subdrain:taper"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..hydraulics.design.tapering import TaperedLines, catalogue_steps, taper
from ..hydraulics.findings import Findings, Status
from ..hydraulics.numerics.arrays import Floats
from ..hydraulics.tapered import final_diameter, highest_velocity
from ..hydraulics.topology.problems import outlet_problems
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import Number, Sink, Unit
from .reading.catalogues import read_catalogue
from .reading.layout import read_layout
from .results import fields as f
from .results.log import log_layout, log_status
from .results.shapes import line_shapes
from .results.wording import Wording, status_words
from .runtime.messages import tr, translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy

VELOCITY = Number(
    "VELOCITY",
    "Velocity to hold",
    "If not set, the highest that soil and head allow.",
    basic=True,
    unit=Unit.SPEED,
    low=0.001,
    high=20,
)
OUTPUT = Sink("OUTPUT", "Tapered drains", "Every input feature, with its design.", required=True)
SECTIONS = Sink(
    "SECTIONS",
    "Sections",
    "Each drain in catalogue sizes, with the velocity that each step really has.",
)


class Taper(Algorithm):
    key = "taper"
    title = translatable("Design tapered drains")
    section = "design"
    page = "tapered-drains"
    about = (
        translatable(
            "Designs each line as a drain that widens downstream, so that its water keeps one "
            "velocity and carries silt along its whole length."
        ),
        translatable(
            "Each drain is taken alone and running full. The head at its lower end is measured "
            "from the crown of the inner diameter that you give, or from the outlet level."
        ),
    )
    declared = (
        *(
            parameter
            for parameter in p.NETWORK
            if parameter not in (p.DRAINAGE_RATE, *p.POINT_FLOWS)
        ),
        VELOCITY,
        *p.VELOCITIES,
        *p.CATALOGUES,
        OUTPUT,
        SECTIONS,
        p.REPORT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout, catalogue = read_layout(inputs), read_catalogue(inputs)
        site, features = layout.site(), layout.features
        tapered = taper(site, inputs.optional(VELOCITY), inputs.log.stage(0.25, 0.7))
        steps, runs = catalogue_steps(tapered, catalogue), tapered.runs
        source, notes = site.drains.feature[runs.line], features.notes
        findings = Findings(tapered.findings, outlet_problems(site))
        Wording(layout.plane, site.drains.lines).note(notes, findings, site.drains.feature)
        too_wide = source[steps.row[steps.size == len(catalogue)]]
        notes.add(too_wide, tr("No catalogue size is large enough for its last section."))

        def by_feature(values: Floats, filler: Any = np.nan) -> Floats:
            column = np.full(len(features), filler)
            column[source] = np.where(tapered.status == Status.SKIPPED, filler, values)
            return column

        status = by_feature(tapered.status, Status.SKIPPED)
        columns = _columns(tapered) | {f.SAVED: steps.saving}
        table: f.Table = {field: by_feature(values) for field, values in columns.items()}
        table = {f.STATUS: status_words(status), **table, f.NOTES: notes.column()}
        sections = {
            f.SIZE: catalogue.names(steps.size),
            f.DIAMETER: steps.diameter,
            f.CHAINAGE: steps.begin,
            f.LENGTH: steps.end - steps.begin,
            f.FLOW: steps.flow,
            f.TOP_VELOCITY: steps.top_velocity,
            f.VELOCITY: steps.velocity,
            f.SAVED: steps.saving[steps.row],
            f.REVERSE: 0 * steps.row,
        }
        log_layout(layout, site, findings)
        log_status(inputs.log, status)
        if unheld := int((status == Status.UNREACHABLE).sum()):
            inputs.log.warn(
                tr(
                    "Drains that cannot hold that velocity: {count}. They are designed at their "
                    "highest.",
                    count=unheld,
                )
            )

        outputs: dict[str, Any] = {}
        if inputs.given(p.REPORT):
            from .report.taper import taper_report

            outputs |= write_text(
                inputs,
                p.REPORT,
                taper_report(inputs.describe(), layout, tapered, steps, table, sections),
            )
        inputs.log.progress(0.9)
        outputs |= write_copy(inputs, OUTPUT, features, table)
        if inputs.given(SECTIONS):
            top, way = runs.upper[steps.row], np.sign(runs.lower - runs.upper)[steps.row]
            lines = site.drains.lines.cut(
                runs.line[steps.row], top + way * steps.begin, top + way * steps.end
            )
            shapes = line_shapes(layout.plane, lines)
            outputs |= write_copy(inputs, SECTIONS, features, sections, source[steps.row], shapes)
        return outputs


def _columns(tapered: TaperedLines) -> f.Table:
    runs, length = tapered.runs, tapered.length
    speed, end, factor = (tapered.column(name) for name in ("velocity", "end_diameter", "factor"))
    head = np.where(np.isnan(speed), np.nan, runs.head)
    return {
        f.VELOCITY: speed,
        f.FLOW: tapered.column("flow"),
        f.END_DIAMETER: end,
        f.TOP_HEAD: tapered.column("top_head"),
        f.HIGHEST: tapered.column("highest_velocity"),
        f.EQ_12: highest_velocity(factor * length / end, head),
        f.EQ_13: final_diameter(factor, length, speed, head),
        f.LEAST: tapered.least_velocity,
        f.HEAD: runs.head,
        f.PHI: tapered.intake.resistance[runs.line],
        f.WATER_SLOPE: runs.water_slope,
        f.LENGTH: length,
        f.REVERSE: runs.upper > runs.lower,
    }
