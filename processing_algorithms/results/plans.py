"""The land that a planned layout leaves undrained, as totals, warnings and polygons.

The planner makes one `Plan` for each parcel, which is one or more of the user's fields that are
laid out together. Besides its pipes, a plan lists the patches of land that no drain serves, each
with a `Reason`. This module reports those patches. The pipes go on to be designed like any others.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsWkbTypes

from ...hydraulics.field_layout.planner import Plan
from ...hydraulics.field_layout.undrained import Reason
from ..parameters.field_layout import FIELDS
from ..parameters.kinds import Unit
from ..reading.field_checks import why_too_low
from ..reading.field_layout import LayoutRequest
from ..reading.polygons import polygon_geometry
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr, translatable
from . import fields
from .shapes import Shapes

_NOTICEABLE_SHARE = 0.01  # of the land

REASON_TEXTS = {
    Reason.AVOIDED: translatable("The land lies within the clearance around an obstacle."),
    Reason.NO_GROUND: translatable("The DEM does not cover the land."),
    Reason.NO_OUTLET: translatable("There is no outlet or ditch within 1 km."),
    Reason.TOO_LOW: translatable(
        "The land is too low for a pipe to reach it with enough cover. It needs a lower or nearer "
        "outlet, a greater depth, or a pump."
    ),
    Reason.NO_ROUTE: translatable(
        "No route for a main with straight laterals was found within the design limits."
    ),
    Reason.TOO_SMALL: translatable("The land is too small or too narrow for a lateral of its own."),
}

# Narrow margins, and land that the user has asked to avoid, are no cause for a warning.
_REASONS_TO_WARN_OF = (Reason.NO_GROUND, Reason.NO_OUTLET, Reason.TOO_LOW, Reason.NO_ROUTE)
_WARNING_SHARE = 0.03  # A reason gets a warning if it accounts for more of a parcel than this.
_MAX_FIELDS_IN_NAME = 5


class _Patch(NamedTuple):
    """A shapely polygon of undrained land, with the reason for it and the plan that leaves it."""

    polygon: Any
    reason: Reason
    plan: Plan


def _patches(plans: list[Plan]) -> list[_Patch]:
    """Return the undrained patches of all plans, in the order of the plans."""
    patches = []
    for plan in plans:
        for polygon, reason in plan.undrained:
            patches.append(_Patch(polygon=polygon, reason=reason, plan=plan))
    return patches


def _total_area(plans: list[Plan]) -> float:
    """Return the area of all parcels, in m²."""
    return float(sum(plan.parcel.area.area for plan in plans))


def undrained_area(plan: Plan, reason: Reason) -> float:
    """Return the area in m² that a plan leaves undrained for one reason."""
    areas = [polygon.area for polygon, own_reason in plan.undrained if own_reason == reason]
    return float(sum(areas))


def _reason_text(request: LayoutRequest, plan: Plan, reason: Reason) -> str:
    """Return why land is undrained. A faulty input is named in place of the land's lowness."""
    fault = why_too_low(request, plan.parcel) if reason == Reason.TOO_LOW else None
    return fault or tr(REASON_TEXTS[reason])


def refuse_empty_plans(request: LayoutRequest, plans: list[Plan]) -> None:
    """Raise InputError if no plan has a pipe. It gives the reason for the largest patch."""
    if any(plan.pipes for plan in plans):
        return
    largest = max(_patches(plans), key=lambda patch: patch.polygon.area)
    text = tr(
        "No drain can be laid within the design limits. {reason}",
        reason=_reason_text(request, largest.plan, largest.reason),
    )
    raise InputError(FIELDS.name, text)


def served_share(plans: list[Plan]) -> float:
    """Return the share of all the parcels' area that the drains serve, from 0 to 1."""
    undrained = sum(patch.polygon.area for patch in _patches(plans))
    return float(1 - undrained / _total_area(plans))


def is_held_back_by_bank(plan: Plan) -> bool:
    """Return whether a plan leaves sizeable land that digging through a bank might reach."""
    area = undrained_area(plan, Reason.TOO_LOW) + undrained_area(plan, Reason.NO_ROUTE)
    return plan.has_banks and area > _WARNING_SHARE * plan.parcel.area.area


def serves_more(plans: list[Plan], others: list[Plan]) -> bool:
    """Return whether some plans serve noticeably more land than others."""
    return served_share(plans) - served_share(others) >= _NOTICEABLE_SHARE


def parcel_name(request: LayoutRequest, plan: Plan) -> str:
    """Return a name for a plan's parcel, made from the names of its first few fields."""
    names = dict.fromkeys(request.label(field) for field in plan.parcel.fields)
    return ", ".join(list(names)[:_MAX_FIELDS_IN_NAME])


def served_summary(plans: list[Plan]) -> str:
    """Return a sentence that says how much of the land the drains serve."""
    return tr(
        "The drains serve {share:.1%} of {area:.2f} ha.",
        share=served_share(plans),
        area=_total_area(plans) / Unit.AREA.size,
    )


def log_new_plan(log: RunLog, first: list[Plan], chosen: list[Plan], missing_room: float) -> None:
    """Warn if land was given up because a main of the first plans lacked this much room (m)."""
    if not serves_more(first, chosen):
        return
    text = tr(
        "Another layout would serve {first:.0%} of the land and not {chosen:.0%}, but its main "
        "misses the limits of cover and depth by {room:.2f} m. To allow it, raise MAX_DEPTH.",
        first=served_share(first),
        chosen=served_share(chosen),
        room=missing_room,
    )
    log.warn(text)


def log_plans(request: LayoutRequest, plans: list[Plan]) -> None:
    """Log how much land is served, and warn of each sizeable area that could not be drained."""
    request.log.inform(served_summary(plans))
    for plan in plans:
        for reason in _REASONS_TO_WARN_OF:
            area = undrained_area(plan, reason)
            if area > _WARNING_SHARE * plan.parcel.area.area:
                text = tr(
                    "Field {name}: {area:.2f} ha stay undrained. {reason}",
                    name=parcel_name(request, plan),
                    area=area / Unit.AREA.size,
                    reason=_reason_text(request, plan, reason),
                )
                request.log.warn(text)


def undrained_table(request: LayoutRequest, plans: list[Plan]) -> tuple[fields.Table, Shapes]:
    """Return a row and a polygon for each undrained patch, with the largest first."""
    patches = sorted(_patches(plans), key=lambda patch: -patch.polygon.area)
    # Finding the cause reads the DEM, so it is done once for all of a plan's patches.
    notes: dict[tuple[int, Reason], str] = {}
    for _, reason, plan in patches:
        if (id(plan), reason) not in notes:
            notes[id(plan), reason] = request.log.with_labels(_reason_text(request, plan, reason))
    table = {
        fields.REASON: [patch.reason.name.lower() for patch in patches],
        fields.PATCH_AREA: [patch.polygon.area for patch in patches],
        fields.SOURCE: [parcel_name(request, patch.plan) for patch in patches],
        fields.NOTES: [notes[id(patch.plan), patch.reason] for patch in patches],
    }
    geometries = [polygon_geometry(request.plane, patch.polygon) for patch in patches]
    return table, Shapes(wkb_type=QgsWkbTypes.Type.Polygon, geometries=geometries)
