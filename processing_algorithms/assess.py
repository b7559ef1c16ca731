"""The algorithm subdrain:assess, which finds the flow in drains that are already drawn.

It reads the drains and the rasters, joins the lines into networks, solves the flow, and writes a
copy of the layer with the result fields added. The geometry and the user's own fields are kept.
"""

from __future__ import annotations

from typing import Any

from ..hydraulics.catalogue import Catalogue
from ..hydraulics.network.assessment import Assessment
from .algorithm import Algorithm
from .parameters import shared
from .parameters.inputs import Inputs
from .parameters.kinds import Sink
from .reading.catalogues import read_catalogue
from .reading.layout import Layout, read_layout
from .results.design import assessed_fields, with_design
from .results.outcome import TOTALS, Outcome
from .runtime.messages import translatable
from .writing.destinations import write_text
from .writing.early_copy import EarlyCopy
from .writing.sinks import write_copy, write_table

OUTPUT = Sink(
    "OUTPUT",
    "Assessed drains",
    "This is a copy of every input feature, with the result fields added.",
    required=True,
)
REACHES = Sink(
    "REACHES",
    "Reaches",
    "This layer has the same results for each stretch between junctions, drawn downstream.",
)


class Assess(Algorithm):
    """Assesses a drainage network, and writes the results to a new layer."""

    key = "assess"
    title = translatable("Assess a drainage network")
    section = "assess"
    about = (
        translatable(
            "This gives every drain its slopes, flow, velocity and optimal diameter. It says "
            "which drains are overloaded, backed up, silting, adverse or dry."
        ),
        translatable(
            "Choose the drains, a DEM, and a water table: a raster, or a design depth. Lines are "
            "joined and their outlets found for you. Read sd_status first, then sd_notes."
        ),
        translatable(
            "The flow is steady, and the water table is taken as given: the drains do not lower it."
        ),
    )
    declared = (*shared.ASSESSMENT, OUTPUT, REACHES, shared.OUTLET_POINTS, shared.REPORT)
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs)
        catalogue = read_catalogue(inputs)
        features = layout.features
        # A second thread copies the features to the output while this one solves the flow.
        with EarlyCopy(inputs, OUTPUT, features, assessed_fields(layout)) as copy:
            outcome = _solved(layout, catalogue)
            outputs = outcome.totals()
            outcome.log()
            if inputs.given(shared.REPORT):
                # It is imported here because matplotlib is optional, and slow to load.
                from .report.network import network_report

                report = network_report(inputs.describe(), outcome)
                outputs |= write_text(inputs, shared.REPORT, report)
            inputs.log.progress(0.8)
            outputs |= copy.finish(with_design(outcome), inputs.plain_values())
        if inputs.given(REACHES):
            table, source, shapes = outcome.reaches()
            outputs |= write_copy(inputs, REACHES, features, table, source, shapes)
        if inputs.given(shared.OUTLET_POINTS):
            table, points = outcome.outlets()
            outputs |= write_table(inputs, shared.OUTLET_POINTS, table, points, features.crs)
        return outputs


def assessed(inputs: Inputs) -> Outcome:
    """Read and solve a run's drains, and return the results without writing anything."""
    return _solved(read_layout(inputs), read_catalogue(inputs))


def _solved(layout: Layout, catalogue: Catalogue) -> Outcome:
    assessment = Assessment(layout.site(), layout.log.stage(0.2, 0.7))
    return Outcome(layout, assessment, catalogue)
