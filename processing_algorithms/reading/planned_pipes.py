"""The pipes of a field layout, as if they had been read from a layer of drains."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from ...hydraulics.drains import Drains
from ...hydraulics.field_layout.planner import Plan
from ...hydraulics.network.inflow import measured_spacing
from ...hydraulics.numerics import shapes
from ...hydraulics.topology.nearby import REACH
from ...hydraulics.topology.site import Site
from ..parameters import shared as p
from .design import NAME_FIELD, ROLE_FIELD, StoredDesign
from .features import Features
from .field_layout import LayoutRequest
from .inverts import FROM_DEM
from .layout import Layout
from .settings import roughness_of


def layout_of(task: LayoutRequest, plans: list[Plan]) -> Layout:
    """As if the planned pipes had been read from a layer, with a point at each outlet."""
    inputs, pipes = task.inputs, [pipe for plan in plans for pipe in plan.pipes]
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
    columns = {NAME_FIELD: list(names), ROLE_FIELD: list(roles)}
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
