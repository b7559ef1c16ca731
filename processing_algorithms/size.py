"""The algorithm subdrain:size, which chooses catalogue pipes for drains whose inverts are known.

The core picks the cheapest sizes that carry the design flow, and splits a line where its size
changes. The sized pipes are then assessed, so the result has the fields of an assessment.
"""

from __future__ import annotations

from typing import Any

from ..hydraulics.design.sizing import size_pipes
from .algorithm import Algorithm
from .parameters import shared
from .parameters.designing import BILL, MIN_RUN, SIZING
from .parameters.groups import without
from .parameters.inputs import Inputs
from .parameters.kinds import Sink
from .reading.catalogues import sizes_on_offer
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
    "The lines are split where the size changes, drawn downstream and assessed. Their Z is the "
    "invert.",
    required=True,
)


class Size(Algorithm):
    """Sizes the pipes of a network, and writes them with a bill of quantities."""

    key = "size"
    title = translatable("Size the pipes")
    section = "design"
    page = "design"
    about = (
        translatable(
            "This chooses the cheapest catalogue pipes that carry the design flow. Without "
            "prices, diameter times length stands for the cost. A pipe never narrows downstream, "
            "and a long main widens in steps."
        ),
        translatable(
            "Graded drains keep their inverts. The result is assessed again, and has the same "
            "fields as an assessment."
        ),
    )
    declared = (
        *without(shared.ASSESSMENT, shared.DIAMETER, shared.METHOD),
        *SIZING,
        OUTPUT,
        BILL,
        shared.OUTLET_POINTS,
        shared.REPORT,
    )
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs)
        catalogue = sizes_on_offer(inputs)
        progress = inputs.log.stage(0.25, 0.7)
        sized = size_pipes(
            layout.site(), layout.survey, catalogue, inputs.number(MIN_RUN), progress
        )
        outcome = SizedOutcome(layout, sized, catalogue)
        outcome.log()

        outputs = outcome.totals()
        bill = outcome.bill()
        if inputs.given(shared.REPORT):
            from .report.network import network_report

            report = network_report(inputs.describe(), outcome, bill)
            outputs |= write_text(inputs, shared.REPORT, report)
        inputs.log.progress(0.9)

        features = layout.features
        drawn = outcome.drawn
        # The layer stores the values with which the panel can assess it again.
        stored = inputs.plain_values() | {shared.INVERT_SOURCE.name: AUTOMATIC}
        outputs |= write_copy(
            inputs, OUTPUT, features, outcome.table(), drawn.source, drawn.shapes, stored
        )
        if inputs.given(shared.OUTLET_POINTS):
            table, points = outcome.outlets()
            outputs |= write_table(inputs, shared.OUTLET_POINTS, table, points, features.crs)
        return outputs | write_table(inputs, BILL, bill)
