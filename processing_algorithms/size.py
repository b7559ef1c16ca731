"""subdrain:size"""

from __future__ import annotations

from typing import Any

from ..hydraulics.design.sizing import size_pipes
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.designing import BILL, MIN_DIAMETER, MIN_RUN
from .parameters.inputs import Inputs
from .parameters.kinds import Sink
from .reading.catalogues import on_offer
from .reading.inverts import AUTOMATIC
from .reading.layout import read_layout
from .results.outcome import TOTALS
from .results.sizes import SizedOutcome
from .runtime.messages import translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

OUTPUT = Sink(
    "OUTPUT",
    "Sized drains",
    "Cut where the size changes, drawn downstream and assessed. Z is the invert.",
    required=True,
)


class Size(Algorithm):
    key = "size"
    title = translatable("Size the pipes")
    section = "design"
    page = "design"
    about = (
        translatable(
            "Chooses the cheapest catalogue pipes that carry the design flow: by price, or else "
            "by diameter times length. Sizes never shrink downstream, and a long main steps up "
            "along its length."
        ),
        translatable(
            "Graded drains keep their inverts. The result is assessed again, and has the same "
            "fields as an assessment."
        ),
    )
    declared = (
        *(
            parameter
            for parameter in p.ASSESSMENT
            if parameter.name not in ("DIAMETER", "DIAMETER_FIELD", "METHOD")
        ),
        MIN_DIAMETER,
        MIN_RUN,
        OUTPUT,
        BILL,
        p.OUTLET_POINTS,
        p.REPORT,
    )
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout, catalogue = read_layout(inputs), on_offer(inputs)
        sized = size_pipes(
            layout.site(),
            layout.survey,
            catalogue,
            inputs.number(MIN_RUN),
            inputs.log.stage(0.25, 0.7),
        )
        outcome = SizedOutcome(layout, sized, catalogue)
        outcome.log()

        outputs, bill, features = outcome.totals(), outcome.bill(), layout.features
        if inputs.given(p.REPORT):
            from .report.network import network_report

            outputs |= write_text(
                inputs, p.REPORT, network_report(inputs.describe(), outcome, bill)
            )
        inputs.log.progress(0.9)
        drawn, again = outcome.drawn, inputs.plain_values() | {p.INVERT_SOURCE.name: AUTOMATIC}
        outputs |= write_copy(
            inputs, OUTPUT, features, outcome.table(), drawn.source, drawn.shapes, again
        )
        if inputs.given(p.OUTLET_POINTS):
            outputs |= write_table(inputs, p.OUTLET_POINTS, *outcome.outlets(), features.crs)
        return outputs | write_table(inputs, BILL, bill)
