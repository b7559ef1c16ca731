"""Presents the pipes of a new field layout as if they had been read from a layer of drains.

The planner only decides where the pipes lie. In this form they can be graded, sized and written
by the same code as drains that the user has drawn.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from ...hydraulics.basis import DesignBasis
from ...hydraulics.drains import Drains
from ...hydraulics.field_layout.pipes import Pipe
from ...hydraulics.field_layout.planner import Plan
from ...hydraulics.network.inflow import measured_spacing
from ...hydraulics.numerics import shapes
from ...hydraulics.topology.nearby import REACH
from ...hydraulics.topology.site import Site
from ..parameters import shared
from .design import NAME_FIELD, ROLE_FIELD, StoredDesign
from .features import Features
from .field_layout import LayoutRequest
from .inverts import FROM_DEM
from .layout import Layout
from .settings import roughness_of
from .stored_basis import StoredBasis
from .surroundings import Surroundings

_SMOOTH_WALL = 1e-12  # m. This replaces a Colebrook roughness of 0, which Drains.of refuses.
_NO_OUTLET_POINT = -1


def layout_of(request: LayoutRequest, plans: list[Plan]) -> Layout:
    """Return the planned pipes as a layout of drains, with an outlet point at each outlet.

    Args:
        request: What was read for laying out the fields.
        plans: The planner's results.

    Returns:
        A layout with one feature for each perforated or solid piece of a pipe. All have the
        smallest available diameter, and lie at the drain depth until they are graded.
    """
    pipes = [pipe for plan in plans for pipe in plan.pipes]
    drains = _as_drains(request, pipes)
    surroundings = _with_planned_outlets(request.surroundings, pipes)
    settings = replace(
        request.settings, outlets=surroundings.outlets, outlet_levels=surroundings.outlet_levels
    )
    return Layout(
        inputs=request.inputs,
        features=_as_features(request, pipes),
        plane=request.plane,
        drains=drains,
        design=StoredDesign.none(len(drains)),
        stored_basis=StoredBasis.none(len(drains)),
        invert_source=FROM_DEM,
        rasters=request.rasters,
        surroundings=surroundings,
        settings=settings,
        left_out_joins=None,
    )


def as_planned(site: Site, digs_through_banks: bool = False) -> Site:
    """Return the site of planned pipes, with two adjustments for grading and sizing.

    Unless the plan digs through banks, its pipes keep their depth under every one, and so must
    grading. The true ground then replaces the ground from which banks have been removed.

    A lateral beside a gap takes water from farther away than its planned spacing, as any later
    assessment will find. It is therefore sized for the measured spacing, where that is wider.
    """
    spacing = np.fmax(site.drains.spacing, measured_spacing(site).round(2))
    drains = replace(site.drains, spacing=spacing)
    field = site.field if digs_through_banks else site.terrain.ground
    return replace(site, drains=drains, field=field)


def _as_drains(request: LayoutRequest, pipes: list[Pipe]) -> Drains:
    """Return one line for each piece of each pipe."""
    polylines = []
    perforated = []
    spacing = []
    for pipe in pipes:
        for vertices, is_perforated in pipe.pieces:
            polylines.append(shapes.as_columns(vertices))
            perforated.append(is_perforated)
            spacing.append(pipe.spacing)

    inputs = request.inputs
    drains = Drains.of(
        polylines,
        diameter=request.brief.rules.catalogue.diameter[0],
        roughness=inputs.number(roughness_of(inputs)) or _SMOOTH_WALL,
        perforated=perforated,
        spacing=spacing,
        depth=inputs.number(shared.DEPTH),
    )
    first_vertices = drains.lines.xy[drains.lines.start[:-1]]
    lines = replace(drains.lines, scale=request.plane.scale(first_vertices))
    basis = DesignBasis.undecided(
        len(lines), inputs.number(shared.MIN_COVER), inputs.number(shared.MAX_DEPTH)
    )
    # Any network number marks a line as designed, which means that it is drawn downstream.
    return replace(drains, lines=lines, designed_network=np.zeros(len(lines)), basis=basis)


def _as_features(request: LayoutRequest, pipes: list[Pipe]) -> Features:
    """Return one row for each piece of each pipe, with the pipe's role and a name such as L3."""
    count_by_role: Counter[str] = Counter()
    names = []
    roles = []
    for pipe in pipes:
        letter = pipe.role.value
        count_by_role[letter] += 1
        for _ in pipe.pieces:
            names.append(f"{letter}{count_by_role[letter]}")
            roles.append(pipe.role.name.lower())
    columns = {NAME_FIELD: names, ROLE_FIELD: roles}
    return Features.from_columns(request.features.name, request.features.crs, columns)


def _with_planned_outlets(surroundings: Surroundings, pipes: list[Pipe]) -> Surroundings:
    """Replace the user's outlet points by the places where the planned pipes discharge.

    Each takes the water level and the minimum invert of the user's point that it belongs to. If
    it belongs to none, as at a ditch, these are NaN.
    """
    point_by_outlet = {pipe.mouth: pipe.outlet for pipe in pipes if pipe.outlet is not None}
    xy = shapes.as_columns(np.array(list(point_by_outlet)))
    point = np.array(list(point_by_outlet.values()))

    # The planner names no point for a main that was kept, so look for one within reach.
    if len(surroundings.outlets):
        for outlet in np.flatnonzero(point < 0):
            dx, dy = (surroundings.outlets - xy[outlet]).T
            distance = np.hypot(dx, dy)
            point[outlet] = distance.argmin() if distance.min() <= REACH else _NO_OUTLET_POINT

    has_point = point != _NO_OUTLET_POINT
    levels = np.full(len(point), np.nan)
    inverts = np.full(len(point), np.nan)
    levels[has_point] = surroundings.outlet_levels[point[has_point]]
    inverts[has_point] = surroundings.outlet_inverts[point[has_point]]
    return replace(surroundings, outlets=xy, outlet_levels=levels, outlet_inverts=inverts)
