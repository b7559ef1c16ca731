"""subdrain:assess"""

from __future__ import annotations

from typing import Any

from ..hydraulics.catalogue import Catalogue
from ..hydraulics.network.assessment import Assessment
from .algorithm import Algorithm
from .parameters import shared as p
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
    "OUTPUT", "Assessed drains", "Every input feature, with the result fields.", required=True
)
REACHES = Sink(
    "REACHES", "Reaches", "The same results for each stretch between junctions, drawn downstream."
)


class Assess(Algorithm):
    key = "assess"
    title = translatable("Assess a drainage network")
    section = "assess"
    about = (
        translatable(
            "Gives every drain its slopes, flow, velocity and optimal diameter, and says which "
            "are overloaded, backed up, silting, adverse or dry."
        ),
        translatable(
            "Choose the drains, a DEM, and a water table: a raster, or a design depth. Lines are "
            "joined and their outlets found for you. Read sd_status first, then sd_notes."
        ),
        translatable(
            "The flow is steady, and the water table is taken as given: the drains do not lower it."
        ),
    )
    declared = (*p.ASSESSMENT, OUTPUT, REACHES, p.OUTLET_POINTS, p.REPORT)
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout, catalogue = read_layout(inputs), read_catalogue(inputs)
        features = layout.features
        with EarlyCopy(inputs, OUTPUT, features, assessed_fields(layout)) as copy:
            outcome = _solved(layout, catalogue)
            outputs = outcome.totals()
            outcome.log()
            if inputs.given(p.REPORT):
                from .report.network import network_report  # matplotlib is optional, and slow

                outputs |= write_text(inputs, p.REPORT, network_report(inputs.describe(), outcome))
            inputs.log.progress(0.8)
            outputs |= copy.finish(with_design(outcome), inputs.plain_values())
        if inputs.given(REACHES):
            outputs |= write_copy(inputs, REACHES, features, *outcome.reaches())
        if inputs.given(p.OUTLET_POINTS):
            outputs |= write_table(inputs, p.OUTLET_POINTS, *outcome.outlets(), features.crs)
        return outputs


def assessed(inputs: Inputs) -> Outcome:
    return _solved(read_layout(inputs), read_catalogue(inputs))


def _solved(layout: Layout, catalogue: Catalogue) -> Outcome:
    return Outcome(layout, Assessment(layout.site(), layout.log.stage(0.2, 0.7)), catalogue)
