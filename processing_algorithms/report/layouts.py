"""The part of a design's report that says how its layout was chosen.

For each parcel (one or more fields that are laid out together), the planner tries many candidate
layouts. They differ in their pattern, in the bearing of their laterals, and in the sideways offset
of those laterals. This section compares the best candidates, and lists the land left undrained.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.field_layout.estimates import JUNCTION, OUTLET
from ...hydraulics.field_layout.inputs import Pattern
from ...hydraulics.field_layout.planner import Candidate, Plan
from ..parameters.field_layout import PATTERN
from ..parameters.kinds import Unit
from ..reading.field_layout import LayoutRequest
from ..results import fields
from ..results.plans import REASON_TEXTS, parcel_name, served_summary, undrained_area
from ..runtime.messages import tr
from .page import Page

_MAX_PARCELS = 20
_MAX_CANDIDATES = 8
_MIN_LISTED_AREA = 50  # m²: a smaller area would show as 0.00 ha


def describe_choice(page: Page, request: LayoutRequest, plans: list[Plan]) -> None:
    """Add a section for each parcel to a report, with its candidates and its undrained land.

    Args:
        page: The report.
        request: The fields and the rules that the planner was given.
        plans: The plan of each parcel.
    """
    page.paragraph(served_summary(plans))
    has_prices = bool(np.isfinite(request.brief.rules.catalogue.price).all())
    for plan in plans[:_MAX_PARCELS]:
        page.heading(tr("Layouts for the field {name}", name=parcel_name(request, plan)))
        if plan.candidates:
            text = tr(
                "{count} layouts were compared at a spacing of {spacing:.1f} m. The first in this "
                "table was chosen.",
                count=len(plan.candidates),
                spacing=plan.parcel.spacing,
            )
            page.paragraph(text)
            _add_candidate_table(page, plan, has_prices)
        page.bullet_list(_undrained_sentences(plan))
    page.mention_omitted(len(plans) - _MAX_PARCELS)

    text = tr(
        "These costs are estimates for comparing layouts. Besides the pipe itself, they count "
        "digging at the price of the smallest pipe, each junction as {junction:g} m of that pipe, "
        "and each outlet as {outlet:g} m.",
        junction=JUNCTION,
        outlet=OUTLET,
    )
    page.paragraph(text)


def _add_candidate_table(page: Page, plan: Plan, has_prices: bool) -> None:
    """Add a table of a plan's candidates. Without prices, costs are relative to the chosen one."""
    # Of the candidates that differ only in their offset, keep the best, which comes first.
    distinct: dict[tuple[str, str], Candidate] = {}
    for candidate in plan.candidates:
        bearing = f"{candidate.sketch.bearing:.0f}°"
        distinct.setdefault((_pattern_name(candidate), bearing), candidate)

    chosen_cost = plan.candidates[0].estimate.cost
    rows = []
    for (pattern, bearing), candidate in list(distinct.items())[:_MAX_CANDIDATES]:
        estimate = candidate.estimate
        served = f"{estimate.served / plan.parcel.area.area:.1%}"
        length = page.units.text(fields.LENGTH, estimate.length)
        cost = f"{estimate.cost:.0f}" if has_prices else f"{estimate.cost / chosen_cost:.0%}"
        remark = "" if candidate.is_sound else tr("Its mains lack cover")
        rows.append((pattern, bearing, served, length, str(estimate.outlets), cost, remark))

    header = (
        tr("Pattern"),
        tr("Bearing"),
        tr("Land served"),
        page.units.field_label(fields.LENGTH),
        tr("Outlets"),
        tr("Cost"),
        "",
    )
    page.table(header, rows, numeric_columns=range(1, 6))


def _pattern_name(candidate: Candidate) -> str:
    """Return a candidate's pattern, or "Single drains" if laterals run straight into a ditch."""
    has_lateral_outlets = candidate.estimate.outlets > len(candidate.collectors.each)
    if candidate.sketch.singly and has_lateral_outlets:
        return tr("Single drains")
    return tr(PATTERN.options[Pattern(candidate.sketch.pattern)])


def _undrained_sentences(plan: Plan) -> list[str]:
    """Return the area that a plan leaves undrained for each reason, in words."""
    sentences = []
    for reason, reason_text in REASON_TEXTS.items():
        area = undrained_area(plan, reason)
        if area >= _MIN_LISTED_AREA:
            sentence = tr(
                "{area:.2f} ha stay undrained. {reason}",
                area=area / Unit.AREA.size,
                reason=tr(reason_text),
            )
            sentences.append(sentence)
    return sentences
