"""subdrain:size"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..hydraulics.arrays import take
from ..hydraulics.catalogue import Catalogue
from ..hydraulics.design.sizing import Sized, bill_of, saving, size_pipes
from ..hydraulics.findings import Kind, Status
from .algorithm import Algorithm
from .messages import InputError, mark, tr
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import TABLE, Number, Sink, Unit
from .reading.catalogues import read_catalogue
from .reading.inverts import FROM_Z
from .reading.layout import read_layout, roughness_of
from .results import fields as f
from .results.log import log_layout
from .results.outcome import TOTALS, Outcome
from .results.shapes import redraw
from .results.wording import Wording
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

MIN_DIAMETER = Number(
    "MIN_DIAMETER",
    "Smallest inner diameter",
    "In the diameter unit. If not set, the catalogue's smallest.",
    basic=True,
    unit=Unit.DIAMETER,
    low=10,
    high=5000,
)
MIN_RUN = Number(
    "MIN_RUN",
    "Shortest run of one size",
    "A drain that is shorter has one size.",
    basic=True,
    unit=Unit.METRE,
    default=20,
    low=0,
    high=1e5,
)
OUTPUT = Sink(
    "OUTPUT",
    "Sized drains",
    "Cut where the size changes, drawn downstream and assessed. Z is the invert.",
    required=True,
)
BILL = Sink(
    "BILL", "Bill of quantities", "Length, cost and fittings by size.", basic=True, geometry=TABLE
)
_SKIPS = (Kind.DUPLICATE, Kind.OFF_GROUND, Kind.OFF_WATER, Kind.OFF_SOIL)


class Size(Algorithm):
    key = "size"
    title = mark("Size the pipes")
    section = "design"
    about = (
        mark(
            "Chooses the cheapest catalogue pipes that carry the design flow: by price, or else "
            "by diameter times length. Sizes never shrink downstream, and a long main steps up "
            "along its length."
        ),
        mark(
            "The result is assessed again, and has the same fields as an assessment. For graded "
            'drains, set "Inverts come from" to "Vertex Z".'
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
        p.REPORT,
    )
    numbers = TOTALS

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        catalogue, layout = _on_offer(inputs), read_layout(inputs)
        site = layout.resized(catalogue.diameter[0]).site()
        sized = size_pipes(
            site, layout.survey, catalogue, inputs.number(MIN_RUN), inputs.stage(0.25, 0.7)
        )
        cut = sized.assessment.site.drains
        drawn = redraw(
            layout, cut.lines, (sized.line, sized.upper, sized.lower), inputs.size_of(Unit.HEIGHT)
        )
        notes = layout.features.notes.take(drawn.source)
        skips = site.findings.only(_SKIPS)
        Wording().note_pieces(notes, skips, drawn.line, drawn.upper, drawn.lower)
        outcome = Outcome(layout, sized.assessment, catalogue, drawn.source, notes)

        none = len(catalogue)
        size = np.where(
            outcome.results.status == Status.SKIPPED, none, drawn.padded(sized.size, none)
        )
        notes.add(
            np.flatnonzero((size == none) & (outcome.results.status != Status.SKIPPED)),
            tr("It gets no size. Its results are those of the catalogue's largest."),
        )
        roughness = drawn.padded(cut.roughness) / roughness_of(inputs).unit.size
        table = outcome.table() | {
            f.SIZE: catalogue.names(size),
            f.DIAMETER: np.append(catalogue.diameter, np.nan)[size],
            f.ROUGHNESS: np.where(size == none, np.nan, roughness),
        }
        bill = _bill(sized, catalogue)
        log_layout(layout, site, skips)
        outcome.log()
        inputs.inform(
            tr(
                "Stepping the sizes saves {share:.0%} against one size for each drain.",
                share=saving(sized, catalogue),
            )
        )
        if None in list(bill[f.SIZE]):
            inputs.warn(
                tr(
                    "Some flows are too large for the catalogue. Add larger sizes, or split the "
                    "network."
                )
            )

        outputs = outcome.totals()
        if inputs.given(p.REPORT):
            from .report.network import network_report

            outputs |= write_text(inputs, p.REPORT, network_report(outcome, bill))
        inputs.tick(0.9)
        again = _to_assess_again(inputs)
        outputs |= write_copy(
            inputs, OUTPUT, layout.features, table, drawn.source, drawn.shapes, again
        )
        return outputs | write_table(inputs, BILL, bill)


def _on_offer(inputs: Inputs) -> Catalogue:
    catalogue = read_catalogue(inputs)
    catalogue = take(
        catalogue, slice(int(catalogue.next_size(inputs.optional(MIN_DIAMETER) or 0)), None)
    )
    if not len(catalogue):
        raise InputError(MIN_DIAMETER.name, tr("no catalogue size is that large. Lower it."))
    return catalogue


def _bill(sized: Sized, catalogue: Catalogue) -> f.Table:
    bill = bill_of(sized, catalogue)
    return {
        f.SIZE: catalogue.names(bill.size),
        f.DIAMETER: np.append(catalogue.diameter, np.nan)[bill.size],
        f.LENGTH: bill.length,
        f.COST: bill.cost,
        f.JUNCTIONS: bill.junctions,
        f.REDUCERS: bill.reducers,
        f.END_CAPS: bill.end_caps,
        f.OUTLETS: bill.outlets,
    }


def _to_assess_again(inputs: Inputs) -> dict[str, Any]:
    return inputs.plain_values() | {
        "INVERT_SOURCE": FROM_Z,
        "DIAMETER_UNIT": 0,
        "DIAMETER_FIELD": f.DIAMETER.name,
        "ROUGHNESS_FIELD": f.ROUGHNESS.name,
    }
