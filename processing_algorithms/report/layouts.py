"""The part of a design's report that tells how its layout was chosen."""

from __future__ import annotations

import numpy as np

from ...hydraulics.field_layout.estimates import JUNCTION, OUTLET
from ...hydraulics.field_layout.inputs import Pattern
from ...hydraulics.field_layout.planner import Candidate, Plan
from ..parameters.field_layout import PATTERN
from ..reading.field_layout import LayoutRequest
from ..results import fields as f
from ..results.plans import REASONS, parcel_name, summary
from ..runtime.messages import tr
from .page import Page

MOST_PARCELS, MOST_CANDIDATES = 20, 8


def _pattern(candidate: Candidate) -> str:
    if candidate.sketch.singly and candidate.estimate.outlets > len(candidate.collectors.each):
        return tr("Single drains")
    return tr(PATTERN.options[Pattern(candidate.sketch.pattern)])


def _candidates(page: Page, plan: Plan, is_priced: bool) -> None:
    chosen = plan.candidates[0].estimate
    unlike: dict[tuple[str, str], Candidate] = {}
    for candidate in plan.candidates:  # the best of those that differ only in their rows' offset
        unlike.setdefault((_pattern(candidate), f"{candidate.sketch.bearing:.0f}°"), candidate)
    rows = [
        (
            *kind,
            f"{one.estimate.served / plan.parcel.area.area:.1%}",
            page.units.text(f.LENGTH, one.estimate.length),
            str(one.estimate.outlets),
            f"{one.estimate.cost:.0f}" if is_priced else f"{one.estimate.cost / chosen.cost:.0%}",
            "" if one.is_sound else tr("Its mains lack cover"),
        )
        for kind, one in list(unlike.items())[:MOST_CANDIDATES]
    ]
    header = (tr("Pattern"), tr("Bearing"), tr("Land served"), page.units.alias(f.LENGTH))
    page.table((*header, tr("Outlets"), tr("Cost"), ""), rows, range(1, 6))


def describe_choice(page: Page, task: LayoutRequest, plans: list[Plan]) -> None:
    page.paragraph(summary(plans))
    for plan in plans[:MOST_PARCELS]:
        page.heading(tr("Layouts for the field {name}", name=parcel_name(task, plan)))
        if plan.candidates:
            text = tr(
                "Of {count} layouts at a spacing of {spacing:.1f} m, the first here was chosen.",
                count=len(plan.candidates),
                spacing=plan.parcel.spacing,
            )
            page.paragraph(text)
            _candidates(page, plan, bool(np.isfinite(task.brief.rules.catalogue.price).all()))
        left = {why: sum(x.area for x, its in plan.undrained if its == why) for why in REASONS}
        page.items(
            tr("{area:.2f} ha stay undrained. {reason}", area=area / 1e4, reason=tr(REASONS[why]))
            for why, area in left.items()
            if area >= 50
        )
    page.left_out(len(plans) - MOST_PARCELS)
    text = tr(
        "These costs are estimates for comparing layouts. Beside the pipe, digging costs as much "
        "as the smallest pipe, a junction as {junction:g} m of it, and an outlet as {outlet:g} m.",
        junction=JUNCTION,
        outlet=OUTLET,
    )
    page.paragraph(text)
