"""The report of tapered drains."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.constants import GRAVITY
from ...hydraulics.design.tapering import TaperedLines, TaperSections
from ...hydraulics.findings import Status
from ...hydraulics.tapered import TaperedDrain, final_diameter, relative_diameter
from ..parameters.description import RunDescription
from ..reading.layout import Layout
from ..results import fields as f
from ..runtime.messages import tr
from .page import Page
from .plots import BLUE, GREY, ORANGE, new_figure
from .units import Units

MOST_ROWS = 60
MOST_PLOTS = 6
_OVERVIEW = (f.STATUS, f.VELOCITY, f.FLOW, f.END_DIAMETER, f.TOP_HEAD, f.EQ_12, f.EQ_13, f.SAVED)
_STEPS = (f.SIZE, f.DIAMETER, f.CHAINAGE, f.LENGTH, f.FLOW, f.TOP_VELOCITY, f.VELOCITY)


def _figure(
    units: Units, design: TaperedDrain, steps: TaperSections, own: Any, least: float
) -> Any:
    figure, (width, head, speed) = new_figure(3, height=5.6, sharex=True)
    diameter = design.end_diameter * np.linspace(1e-3, 1, 200)
    x, heads = design.distance_at(diameter), design.head_at(diameter)
    length, end_head = x[-1], heads[-1]
    final = final_diameter(design.factor, length, design.velocity, end_head)
    share = relative_diameter(
        design.factor * length / final, design.velocity / np.sqrt(GRAVITY * end_head), x / length
    )
    ends = np.column_stack([steps.begin[own], steps.end[own]]).ravel()
    x, ends, heads, length = (value / units.length for value in (x, ends, heads, length))
    width.plot(x, diameter / units.diameter, color=BLUE, label=tr("Balanced design"))
    width.plot(x, final * share / units.diameter, "--", color=GREY, label=tr("Published formula"))
    width.plot(
        ends,
        np.repeat(steps.diameter[own], 2) / units.diameter,
        color=ORANGE,
        label=tr("Catalogue steps"),
    )
    head.plot(x, heads, color=BLUE)
    speed.plot([0, length], [design.velocity] * 2, color=BLUE)
    speed.plot(
        ends, np.column_stack([steps.top_velocity[own], steps.velocity[own]]).ravel(), color=ORANGE
    )
    speed.axhline(least, color=GREY, linestyle=":", label=tr("Least velocity"))
    width.set(ylabel=units.across(tr("Diameter")), ylim=(0, None))
    head.set(ylabel=units.along(tr("Head")), ylim=(0, 1.1 * heads.max()))
    speed.set(ylabel=f.VELOCITY.alias, ylim=(0, None), xlabel=units.along(tr("Distance")))
    width.legend(fontsize="small")
    speed.legend(fontsize="small")
    return figure


def taper_report(
    run: RunDescription,
    layout: Layout,
    tapered: TaperedLines,
    steps: TaperSections,
    table: f.Table,
    sections: f.Table,
) -> str:
    """An overview, and for the worst drains their diameter, head and velocity along the line."""
    features = layout.features
    page = Page(tr("Tapered drains: {name}", name=features.name), run)
    status = np.array([Status[word.upper()] for word in table[f.STATUS]])
    page.verdict(status)
    rows = np.argsort(-status, kind="stable")[:MOST_ROWS].tolist()
    page.fields(
        {field: table[field] for field in _OVERVIEW}, rows, [features.label(row) for row in rows]
    )
    page.left_out(len(features) - MOST_ROWS)
    order = np.lexsort((-tapered.length, -tapered.status))
    designed = [(row, design) for row in order if (design := tapered.designs[row])]
    for row, design in designed[:MOST_PLOTS]:
        feature, own = (
            int(layout.drains.feature[tapered.runs.line[row]]),
            np.flatnonzero(steps.row == row),
        )
        page.heading(features.label(feature))
        page.items(features.notes.of(feature))
        figure = _figure(page.units, design, steps, own, tapered.least_velocity[row])
        page.figure(figure, tr("Diameter, head and velocity from the top of the drain."))
        page.fields({field: sections[field] for field in _STEPS}, own)
    page.left_out(len(designed) - MOST_PLOTS)
    method = (
        tr(
            "The design integrates eqs. 2 and 3 of Kravchuk and Kravchuk (2025), so inflow and "
            "friction balance."
        ),
        tr(
            "The published formulas (eqs. 12 and 13) ignore the water balance. They hold only at "
            "the highest velocity, under a level water table."
        ),
        tr("Each drain is taken alone and running full, in steady flow."),
    )
    return page.finish(method)
