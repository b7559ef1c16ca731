"""subdrain:design"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..hydraulics.design.finishing import finish
from ..hydraulics.numerics.progress import Progress
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import designing as d
from .parameters import shared as p
from .parameters.inputs import Inputs
from .reading.catalogues import on_offer
from .reading.inverts import AUTOMATIC
from .reading.layout import GRADING_STEP, Layout, read_layout
from .results.finished import FinishedOutcome
from .results.outcome import TOTALS
from .runtime.messages import translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

_DECIDED_HERE = ("DIAMETER", "INVERT_SOURCE", "INVERT_START", "INVERT_END", "Z_TOLERANCE", "METHOD")


class DesignDrains(Algorithm):
    key = "design"
    title = translatable("Design drawn drains")
    section = "design"
    page = "design"
    about = (
        translatable(
            "Turns drawn lines into a finished design. It joins them, and then grades and sizes "
            "them until both agree, so that cover holds over the pipes that were chosen."
        ),
        translatable(
            "A lateral has one size, and enters at or above its main's centre where the depth "
            "allows. What could not be mended is in the problems."
        ),
    )
    declared = (
        p.INPUT,
        d.DEM,
        *(
            replace(parameter, basic=True) if parameter == p.DITCHES else parameter
            for parameter in p.ASSESSMENT[2:]
            if parameter.name.removesuffix("_FIELD") not in _DECIDED_HERE
        ),
        replace(d.MIN_DIAMETER, basic=False),
        replace(d.MIN_RUN, basic=False),
        d.STATION_STEP,
        *d.DESIGN_OUTPUTS,
    )
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout, site = read_layout(inputs, GRADING_STEP).repaired()
        outcome = finished(layout, site, inputs.log.stage(0.25, 0.7))
        outcome.log()
        return write_design(outcome, inputs.plain_values())


def finished(layout: Layout, site: Site, progress: Progress) -> FinishedOutcome:
    inputs, catalogue = layout.inputs, on_offer(layout.inputs)
    lengths = inputs.number(d.MIN_RUN), inputs.number(d.STATION_STEP)
    design = finish(site, layout.survey, layout.limits(site), catalogue, *lengths, progress)
    return FinishedOutcome(layout, design, catalogue)


def write_design(
    outcome: FinishedOutcome, again: dict[str, Any], preface: Callable[[Any], None] | None = None
) -> dict[str, Any]:
    """`again` are the parameters that assess it, and `preface` adds to the top of its report."""
    inputs, features, drawn = outcome.layout.inputs, outcome.layout.features, outcome.drawn
    outputs, bill = outcome.totals(), outcome.bill()
    if inputs.given(p.REPORT):
        from .report.network import network_report

        outputs |= write_text(
            inputs, p.REPORT, network_report(inputs.describe(), outcome, bill, preface)
        )
    inputs.log.progress(0.9)
    again = again | {p.INVERT_SOURCE.name: AUTOMATIC}
    outputs |= write_copy(
        inputs, d.DESIGNED, features, outcome.table(), drawn.source, drawn.shapes, again
    )
    for sink, points in (
        (d.STATIONS, outcome.stations),
        (d.PROBLEMS, outcome.problems),
        (p.OUTLET_POINTS, outcome.outlets),
    ):
        if inputs.given(sink):
            outputs |= write_table(inputs, sink, *points(), features.crs)
    return outputs | write_table(inputs, d.BILL, bill)
