"""Planned pipes as a layout to finish, and the land that they leave as polygons and words."""

from __future__ import annotations

from qgis.core import QgsWkbTypes

from ...hydraulics.field_layout.planner import Plan
from ...hydraulics.field_layout.undrained import Reason
from ..parameters import field_layout as q
from ..parameters.kinds import Unit
from ..reading.field_layout import LayoutRequest
from ..reading.polygons import polygon_geometry
from ..runtime.messages import InputError, tr, translatable
from . import fields as f
from .shapes import Shapes

REASONS = {
    Reason.AVOIDED: translatable("It lies within the clearance of something to avoid."),
    Reason.NO_GROUND: translatable("The DEM does not cover it."),
    Reason.NO_OUTLET: translatable("There is no outlet or ditch within 1 km."),
    Reason.TOO_LOW: translatable(
        "No pipe from an outlet can reach it with its cover. It needs a lower or nearer outlet, "
        "a greater depth, or a pump."
    ),
    Reason.NO_ROUTE: translatable(
        "No main with straight laterals was found for it within the limits."
    ),
    Reason.TOO_SMALL: translatable("It is too small or too narrow for a lateral of its own."),
}
_WORTH_A_WARNING = 0.03  # of a parcel


def refuse_empty_plans(plans: list[Plan]) -> None:
    """Raise InputError, with the main reason, if the plans hold no pipe at all."""
    if any(plan.pipes for plan in plans):
        return
    reason = max((x for plan in plans for x in plan.undrained), key=lambda x: x[0].area)[1]
    text = tr("no drain can be laid within the limits. {reason}", reason=tr(REASONS[reason]))
    raise InputError(q.FIELDS.name, text)


def served_share(plans: list[Plan]) -> float:
    left = sum(patch.area for plan in plans for patch, _ in plan.undrained)
    return float(1 - left / sum(plan.parcel.area.area for plan in plans))


def parcel_name(task: LayoutRequest, plan: Plan) -> str:
    return ", ".join(task.label(field) for field in plan.parcel.fields[:5])


def summary(plans: list[Plan]) -> str:
    return tr(
        "The drains serve {share:.1%} of {area:.2f} ha.",
        share=served_share(plans),
        area=sum(plan.parcel.area.area for plan in plans) / Unit.AREA.size,
    )


def log_plans(task: LayoutRequest, plans: list[Plan]) -> None:
    """Margins and what the user has set aside are no cause for a warning."""
    task.log.inform(summary(plans))
    for plan in plans:
        for reason in (Reason.NO_GROUND, Reason.NO_OUTLET, Reason.TOO_LOW, Reason.NO_ROUTE):
            area = sum(patch.area for patch, why in plan.undrained if why == reason)
            if area > _WORTH_A_WARNING * plan.parcel.area.area:
                text = tr(
                    "Field {name}: {area:.2f} ha stay undrained. {reason}",
                    name=parcel_name(task, plan),
                    area=area / Unit.AREA.size,
                    reason=tr(REASONS[reason]),
                )
                task.log.warn(text)


def undrained_table(task: LayoutRequest, plans: list[Plan]) -> tuple[f.Table, Shapes]:
    """The largest patches first."""
    found = [(patch, reason, plan) for plan in plans for patch, reason in plan.undrained]
    found.sort(key=lambda row: -row[0].area)
    table = {
        f.REASON: [reason.name.lower() for _, reason, _ in found],
        f.PATCH_AREA: [patch.area for patch, _, _ in found],
        f.SOURCE: [parcel_name(task, plan) for _, _, plan in found],
        f.NOTES: [tr(REASONS[reason]) for _, reason, _ in found],
    }
    geometries = [polygon_geometry(task.plane, patch) for patch, _, _ in found]
    return table, Shapes(QgsWkbTypes.Type.Polygon, geometries)
