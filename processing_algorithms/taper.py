"""The algorithm subdrain:taper, which designs drains that widen downstream.

In a drain of one size the water is slow near the top, and silt settles there. A tapered drain
widens as it collects water, so that the velocity is the same all along it (O. Kravchuk and
O. Kravchuk, 2025). The core finds that ideal shape for each line by itself, and then the sections
of catalogue pipe that come nearest to it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..hydraulics.catalogue import Catalogue
from ..hydraulics.design.tapering import TaperedLines, TaperSections, catalogue_steps, taper
from ..hydraulics.findings import Findings, Status
from ..hydraulics.numerics.arrays import Floats
from ..hydraulics.numerics.lines import Lines
from ..hydraulics.tapered import final_diameter, highest_velocity
from ..hydraulics.topology.problems import outlet_problems
from .algorithm import Algorithm
from .parameters import shared
from .parameters.groups import without
from .parameters.inputs import Inputs
from .parameters.kinds import Number, Sink, Unit
from .reading.catalogues import read_catalogue
from .reading.layout import read_layout
from .results import fields
from .results.log import log_layout, log_status
from .results.shapes import line_shapes
from .results.wording import Wording, status_words
from .runtime.messages import tr, translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy

VELOCITY = Number(
    "VELOCITY",
    "Velocity to hold",
    "If it is not set, each drain gets the highest velocity that its soil and head allow.",
    basic=True,
    unit=Unit.SPEED,
    low=0.001,
    high=20,
)
OUTPUT = Sink(
    "OUTPUT",
    "Tapered drains",
    "This is a copy of every input feature, with the result fields added.",
    required=True,
)
SECTIONS = Sink(
    "SECTIONS",
    "Sections",
    "Each drain is split into catalogue sizes, with the velocity that each section really has.",
)


class Taper(Algorithm):
    """Designs each line as a tapered drain, and as sections of catalogue pipe."""

    key = "taper"
    title = translatable("Design tapered drains")
    section = "design"
    page = "tapered-drains"
    about = (
        translatable(
            "This designs each line as a drain that widens downstream, so that its water keeps "
            "one velocity and carries silt along its whole length."
        ),
        translatable(
            "Each drain is calculated by itself, and is assumed to run full. The head at its "
            "lower end is measured from the crown of the inner diameter that you give, or from "
            "the outlet level."
        ),
    )
    declared = (
        *without(shared.NETWORK, shared.DRAINAGE_RATE, *shared.POINT_FLOWS),
        VELOCITY,
        *shared.VELOCITIES,
        *shared.CATALOGUES,
        OUTPUT,
        SECTIONS,
        shared.REPORT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs)
        catalogue = read_catalogue(inputs)
        site = layout.site()
        features = layout.features
        tapered = taper(site, inputs.optional(VELOCITY), inputs.log.stage(0.25, 0.7))
        sections = catalogue_steps(tapered, catalogue)
        feature_of_drain = site.drains.feature[tapered.runs.line]
        feature_of_section = feature_of_drain[sections.row]

        notes = features.notes
        findings = Findings(tapered.findings, outlet_problems(site))
        Wording(layout.plane, site.drains.lines).note(notes, findings, site.drains.feature)
        too_wide = feature_of_section[sections.size == len(catalogue)]
        notes.add(too_wide, tr("No catalogue size is large enough for its last section."))

        def by_feature(values: Floats, filler: Any = np.nan) -> Floats:
            """Spread one value for each tapered drain over all the layer's features."""
            column = np.full(len(features), filler)
            column[feature_of_drain] = np.where(tapered.status == Status.SKIPPED, filler, values)
            return column

        status = by_feature(tapered.status, Status.SKIPPED)
        table: fields.Table = {fields.STATUS: status_words(status)}
        for field, values in _drain_columns(tapered).items():
            table[field] = by_feature(values)
        table[fields.SAVED] = by_feature(sections.saving)
        table[fields.NOTES] = notes.column()
        section_table = _section_columns(sections, catalogue)

        log_layout(layout, site, findings)
        log_status(inputs.log, status)
        too_slow = int((status == Status.UNREACHABLE).sum())
        if too_slow:
            text = tr(
                "Some drains ({count}) cannot hold that velocity. Each is designed for the "
                "highest that it can hold.",
                count=too_slow,
            )
            inputs.log.warn(text)

        outputs: dict[str, Any] = {}
        if inputs.given(shared.REPORT):
            from .report.taper import taper_report

            report = taper_report(
                inputs.describe(), layout, tapered, sections, table, section_table
            )
            outputs |= write_text(inputs, shared.REPORT, report)
        inputs.log.progress(0.9)
        outputs |= write_copy(inputs, OUTPUT, features, table)
        if inputs.given(SECTIONS):
            shapes = line_shapes(layout.plane, _section_lines(site.drains.lines, tapered, sections))
            outputs |= write_copy(
                inputs, SECTIONS, features, section_table, feature_of_section, shapes
            )
        return outputs


def _drain_columns(tapered: TaperedLines) -> fields.Table:
    """Return the numeric result fields, in SI units and with one value for each tapered drain."""
    runs = tapered.runs
    length = tapered.length
    velocity = tapered.column("velocity")
    end_diameter = tapered.column("end_diameter")
    friction_factor = tapered.column("factor")
    head = np.where(np.isnan(velocity), np.nan, runs.head)
    return {
        fields.VELOCITY: velocity,
        fields.FLOW: tapered.column("flow"),
        fields.END_DIAMETER: end_diameter,
        fields.TOP_HEAD: tapered.column("top_head"),
        fields.HIGHEST: tapered.column("highest_velocity"),
        fields.EQ_12: highest_velocity(friction_factor * length / end_diameter, head),
        fields.EQ_13: final_diameter(friction_factor, length, velocity, head),
        fields.LEAST: tapered.least_velocity,
        fields.HEAD: runs.head,
        fields.PHI: tapered.intake.resistance[runs.line],
        fields.WATER_SLOPE: runs.water_slope,
        fields.LENGTH: length,
        fields.REVERSE: runs.upper > runs.lower,
    }


def _section_columns(sections: TaperSections, catalogue: Catalogue) -> fields.Table:
    """Return the result fields, in SI units, with one value for each section of catalogue pipe."""
    return {
        fields.SIZE: catalogue.names(sections.size),
        fields.DIAMETER: sections.diameter,
        fields.CHAINAGE: sections.begin,
        fields.LENGTH: sections.end - sections.begin,
        fields.FLOW: sections.flow,
        fields.TOP_VELOCITY: sections.top_velocity,
        fields.VELOCITY: sections.velocity,
        fields.SAVED: sections.saving[sections.row],
        fields.REVERSE: np.zeros(len(sections.row), int),
    }


def _section_lines(lines: Lines, tapered: TaperedLines, sections: TaperSections) -> Lines:
    """Cut the sections out of the drawn lines, so that each is drawn downstream."""
    runs = tapered.runs
    top = runs.upper[sections.row]
    # A section is measured from the drain's top, which may be either end of the drawn line.
    direction = np.sign(runs.lower - runs.upper)[sections.row]
    begin = top + direction * sections.begin
    end = top + direction * sections.end
    return lines.cut(runs.line[sections.row], begin, end)
