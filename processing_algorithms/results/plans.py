"""Planned pipes as a layout to finish, and the land that they leave as polygons and words."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np
from qgis.core import QgsWkbTypes

from ...hydraulics.drains import Drains
from ...hydraulics.field_layout.planner import Plan
from ...hydraulics.field_layout.undrained import Reason
from ...hydraulics.network.inflow import measured_spacing
from ...hydraulics.numerics import shapes
from ...hydraulics.topology.nearby import REACH
from ...hydraulics.topology.site import Site
from ..parameters import field_layout as q
from ..parameters import shared as p
from ..parameters.kinds import Unit
from ..reading.design import StoredDesign
from ..reading.features import Features
from ..reading.field_layout import LayoutRequest
from ..reading.inverts import FROM_DEM
from ..reading.layout import Layout
from ..reading.polygons import polygon_geometry
from ..reading.settings import roughness_of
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


def layout_of(task: LayoutRequest, plans: list[Plan]) -> Layout:
    """As if the planned pipes had been read from a layer, with a point at each outlet."""
    inputs, pipes = task.inputs, [pipe for plan in plans for pipe in plan.pipes]
    if not pipes:
        reason = max((x for plan in plans for x in plan.undrained), key=lambda x: x[0].area)[1]
        text = tr("no drain can be laid within the limits. {reason}", reason=tr(REASONS[reason]))
        raise InputError(q.FIELDS.name, text)
    counts, rows = Counter[str](), []
    for pipe in pipes:
        counts[pipe.role.value] += 1
        name = f"{pipe.role.value}{counts[pipe.role.value]}"
        rows += [(name, pipe.role.name.lower(), pipe.spacing, *piece) for piece in pipe.pieces]
    names, roles, spacing, vertices, perforated = zip(*rows)
    drains = Drains.of(
        [shapes.as_columns(line) for line in vertices],
        diameter=task.brief.rules.catalogue.diameter[0],
        roughness=inputs.number(roughness_of(inputs)) or 1e-12,
        perforated=perforated,
        spacing=spacing,
        depth=inputs.number(p.DEPTH),
    )
    scale = task.plane.scale(drains.lines.xy[drains.lines.start[:-1]])
    drains = replace(drains, lines=replace(drains.lines, scale=scale), designed_network=0 * scale)

    mouths = {pipe.mouth: pipe.outlet for pipe in pipes if pipe.outlet is not None}
    xy = shapes.as_columns(np.array(list(mouths)))
    surroundings, point = task.surroundings, np.array(list(mouths.values()))
    for mouth in np.flatnonzero(point < 0) if len(surroundings.outlets) else ():  # a kept main's
        distance = np.hypot(*(surroundings.outlets - xy[mouth]).T)
        point[mouth] = distance.argmin() if distance.min() <= REACH else -1
    levels, inverts = (
        np.append(v, np.nan)[point]
        for v in (surroundings.outlet_levels, surroundings.outlet_inverts)
    )
    surroundings = replace(surroundings, outlets=xy, outlet_levels=levels, outlet_inverts=inverts)
    settings = replace(task.settings, outlets=xy, outlet_levels=levels)
    columns = {f.NAME.name: list(names), f.ROLE.name: list(roles)}
    features = Features.made(task.features.name, task.features.crs, columns)
    design = StoredDesign.none(len(rows))
    return Layout(
        inputs,
        features,
        task.plane,
        drains,
        design,
        FROM_DEM,
        task.rasters,
        surroundings,
        settings,
        None,
    )


def as_planned(site: Site) -> Site:
    """The pipes were routed to keep their depth under every bank, so grading digs through none.

    And a lateral beside a gap takes water from farther away, as any assessment will find.
    """
    spacing = np.fmax(site.drains.spacing, measured_spacing(site).round(2))
    return replace(site, drains=replace(site.drains, spacing=spacing), field=site.terrain.ground)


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
    task.inputs.inform(summary(plans))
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
                task.inputs.warn(text)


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
