"""The report on tapered drains, which widen downstream so that their water keeps one velocity.

Each figure compares three diameters along a drain. The balanced design integrates eqs. 2 and 3 of
Kravchuk and Kravchuk (2025). The published formula is that paper's closed form (eqs. 7, 8 and 13).
The catalogue steps are the real pipe sizes that stand in for the smooth taper.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...hydraulics.constants import GRAVITY
from ...hydraulics.design.tapering import TaperedLines, TaperSections
from ...hydraulics.findings import Status
from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.tapered import TaperedDrain, final_diameter, relative_diameter
from ..parameters.description import RunDescription
from ..parameters.display import Units
from ..reading.layout import Layout
from ..results import fields
from ..runtime.messages import tr
from .page import Page
from .plots import BLUE, GREY, ORANGE, new_figure

_MAX_TABLE_ROWS = 60
_MAX_PLOTTED_DRAINS = 6
_DIAMETER_SHARES = np.linspace(1e-3, 1, 200)  # of the end diameter: where the curves are computed
_OVERVIEW_FIELDS = (
    fields.STATUS,
    fields.VELOCITY,
    fields.FLOW,
    fields.END_DIAMETER,
    fields.TOP_HEAD,
    fields.EQ_12,
    fields.EQ_13,
    fields.SAVED,
)
_STEP_FIELDS = (
    fields.SIZE,
    fields.DIAMETER,
    fields.CHAINAGE,
    fields.LENGTH,
    fields.FLOW,
    fields.TOP_VELOCITY,
    fields.VELOCITY,
)


def taper_report(
    run: RunDescription,
    layout: Layout,
    tapered: TaperedLines,
    steps: TaperSections,
    table: fields.Table,
    step_table: fields.Table,
) -> str:
    """Return the report as HTML: an overview, and a figure and the steps of the worst drains.

    Args:
        run: The run's units, inputs and log.
        layout: The input layer.
        tapered: The design of each drain.
        steps: The stretches of one catalogue size, for all drains.
        table: The results, with a row for each input feature.
        step_table: The results, with a row for each of `steps`.
    """
    features = layout.features
    page = Page(tr("Tapered drains: {name}", name=features.name), run)
    status = np.array([Status[word.upper()] for word in table[fields.STATUS]])
    page.verdict(status)

    listed = np.argsort(-status, kind="stable")[:_MAX_TABLE_ROWS].tolist()
    overview = {field: table[field] for field in _OVERVIEW_FIELDS}
    page.result_table(overview, listed, [features.label(row) for row in listed])
    page.mention_omitted(len(features) - _MAX_TABLE_ROWS)

    # Drains are ordered by their status, and then with the longest first.
    designed = []
    for drain in np.lexsort((-tapered.length, -tapered.status)):
        design = tapered.designs[drain]
        if design is not None:
            designed.append((drain, design))

    step_columns = {field: step_table[field] for field in _STEP_FIELDS}
    for drain, design in designed[:_MAX_PLOTTED_DRAINS]:
        feature = int(layout.drains.feature[tapered.runs.line[drain]])
        own_steps = np.flatnonzero(steps.row == drain)
        page.heading(features.label(feature))
        page.bullet_list(features.notes.of(feature))
        figure = _taper_figure(page.units, design, steps, own_steps, tapered.least_velocity[drain])
        page.figure(figure, tr("Diameter, head and velocity from the top of the drain."))
        page.result_table(step_columns, own_steps)
    page.mention_omitted(len(designed) - _MAX_PLOTTED_DRAINS)
    return page.finish(_method())


def _method() -> list[str]:
    """Return the sentences that describe the method and its assumptions."""
    return [
        tr(
            "The design integrates eqs. 2 and 3 of Kravchuk and Kravchuk (2025), so inflow and "
            "friction balance."
        ),
        tr(
            "The published formulas (eqs. 12 and 13) ignore the water balance. They hold only at "
            "the maximum velocity, under a level water table."
        ),
        tr("Each drain is designed on its own, running full in steady flow."),
    ]


def _taper_figure(
    units: Units,
    design: TaperedDrain,
    steps: TaperSections,
    own_steps: Ints,
    minimum_velocity: float,
) -> Any:
    """Return a figure of one drain's diameter, head and velocity. `own_steps` indexes `steps`."""
    figure, (diameter_axis, head_axis, velocity_axis) = new_figure(3, height=5.6, sharex=True)
    diameter = design.end_diameter * _DIAMETER_SHARES
    distance = design.distance_at(diameter)
    head = design.head_at(diameter)
    published = _published_diameter(design, distance, end_head=head[-1])

    # Each catalogue step is drawn through two points: its top and its lower end.
    step_distance = _interleave(steps.begin[own_steps], steps.end[own_steps])
    step_diameter = np.repeat(steps.diameter[own_steps], 2)
    step_velocity = _interleave(steps.top_velocity[own_steps], steps.velocity[own_steps])

    x = distance / units.length
    step_x = step_distance / units.length
    diameter_axis.plot(x, diameter / units.diameter, color=BLUE, label=tr("Balanced design"))
    diameter_axis.plot(
        x, published / units.diameter, "--", color=GREY, label=tr("Published formula")
    )
    diameter_axis.plot(
        step_x, step_diameter / units.diameter, color=ORANGE, label=tr("Catalogue steps")
    )
    diameter_axis.set(ylabel=units.diameter_label(tr("Diameter")), ylim=(0, None))
    diameter_axis.legend(fontsize="small")

    shown_head = head / units.length
    head_axis.plot(x, shown_head, color=BLUE)
    head_axis.set(ylabel=units.along(tr("Head")), ylim=(0, 1.1 * shown_head.max()))

    velocity_axis.plot([0, x[-1]], np.full(2, design.velocity / units.speed), color=BLUE)
    velocity_axis.plot(step_x, step_velocity / units.speed, color=ORANGE)
    velocity_axis.axhline(
        minimum_velocity / units.speed, color=GREY, linestyle=":", label=tr("Minimum velocity")
    )
    velocity_axis.set(
        ylabel=units.field_label(fields.VELOCITY),
        ylim=(0, None),
        xlabel=units.along(tr("Distance")),
    )
    velocity_axis.legend(fontsize="small")
    return figure


def _published_diameter(design: TaperedDrain, distance: Floats, end_head: float) -> Floats:
    """Return the closed form's diameter at each distance from the top, all in metres.

    The last distance is the drain's length, and `end_head` is the head there.
    """
    length = distance[-1]
    end_diameter = final_diameter(design.factor, length, design.velocity, end_head)
    friction_number = design.factor * length / end_diameter
    relative_velocity = design.velocity / np.sqrt(GRAVITY * end_head)
    return end_diameter * relative_diameter(friction_number, relative_velocity, distance / length)


def _interleave(first: Floats, second: Floats) -> Floats:
    """Return first[0], second[0], first[1], second[1] and so on."""
    return np.column_stack([first, second]).ravel()
