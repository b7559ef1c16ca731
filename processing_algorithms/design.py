"""The algorithm subdrain:design, which turns drawn lines into a graded and sized design.

Grades and sizes depend on each other: a wider pipe must lie deeper to keep its cover, and a
flatter pipe must be wider. The core therefore repeats both steps until they agree. Laying out a
field ends with the same steps, and uses `finished` and `write_design` from this module.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..hydraulics.design.finishing import finish
from ..hydraulics.numerics.progress import Progress
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import designing, shared
from .parameters.groups import folded, with_variants, without
from .parameters.inputs import Inputs
from .reading.catalogues import sizes_on_offer
from .reading.inverts import AUTOMATIC
from .reading.layout import GRADING_STEP, Layout, read_layout
from .reading.repairs import repaired
from .results.finished import FinishedOutcome
from .results.outcome import TOTALS
from .runtime.messages import translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

# A design finds its own diameters and inverts, and always uses the network method.
_PARAMETERS = without(shared.ASSESSMENT, shared.DIAMETER, *shared.KNOWN_INVERTS, shared.METHOD)


class DesignDrains(Algorithm):
    """Joins, grades and sizes drawn drains, and writes the design with its bill and stations."""

    key = "design"
    title = translatable("Design drawn drains")
    section = "design"
    page = "design"
    about = (
        translatable(
            "This turns drawn lines into a finished design. It joins them, and trims or extends a "
            "lateral that just misses its main. It then grades and "
            "sizes them in turn until the chosen pipes have their cover."
        ),
        translatable(
            "A lateral has one size, and enters at or above its main's centre where the depth "
            "allows. The layer of problems shows what could not be mended."
        ),
    )
    declared = (
        *with_variants(_PARAMETERS, designing.DEM, replace(shared.DITCHES, basic=True)),
        *folded(designing.SIZING),
        designing.STATION_STEP,
        *designing.DESIGN_OUTPUTS,
    )
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout, site = repaired(read_layout(inputs, GRADING_STEP))
        outcome = finished(layout, site, inputs.log.stage(0.25, 0.7))
        outcome.log()
        return write_design(outcome, inputs.plain_values())


def finished(layout: Layout, site: Site, progress: Progress) -> FinishedOutcome:
    """Grade and size the drains of a site, and return the design with its assessment.

    Args:
        layout: The drains as they were read, with the run's parameters.
        site: The same drains, joined into networks and placed in the land.
        progress: A function that receives the share of this work that is done.
    """
    inputs = layout.inputs
    catalogue = sizes_on_offer(inputs)
    design = finish(
        site,
        layout.survey,
        layout.limits(site),
        catalogue,
        inputs.number(designing.MIN_RUN),
        inputs.number(designing.STATION_STEP),
        progress,
    )
    return FinishedOutcome(layout, design, catalogue)


def write_design(
    outcome: FinishedOutcome,
    parameters: dict[str, Any],
    preface: Callable[[Any], None] | None = None,
) -> dict[str, Any]:
    """Write every output of a design that was asked for, and return the outputs by id.

    Args:
        outcome: The finished design.
        parameters: The values with which the design can be assessed again. They are stored in
            the result layer, for the panel.
        preface: A function that is given the report's page, and adds to the top of it.
    """
    inputs = outcome.layout.inputs
    features = outcome.layout.features
    outputs = outcome.totals()
    bill = outcome.bill()
    if inputs.given(shared.REPORT):
        from .report.network import network_report

        report = network_report(inputs.describe(), outcome, bill, preface)
        outputs |= write_text(inputs, shared.REPORT, report)
    inputs.log.progress(0.9)

    drawn = outcome.drawn
    stored = parameters | {shared.INVERT_SOURCE.name: AUTOMATIC}
    outputs |= write_copy(
        inputs, designing.DESIGNED, features, outcome.table(), drawn.source, drawn.shapes, stored
    )
    point_layers = {
        designing.STATIONS: outcome.stations,
        designing.PROBLEMS: outcome.problems,
        shared.OUTLET_POINTS: outcome.outlets,
    }
    for sink, make_points in point_layers.items():
        if inputs.given(sink):
            table, points = make_points()
            outputs |= write_table(inputs, sink, table, points, features.crs)
    return outputs | write_table(inputs, designing.BILL, bill)
