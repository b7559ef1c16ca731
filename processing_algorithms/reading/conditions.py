"""What finding the water table reads beside the drains."""

from __future__ import annotations

import numpy as np

from ...hydraulics.groundwater.conditions import Conditions
from ...hydraulics.groundwater.fields import land_around
from ...hydraulics.network.inflow import Inflow
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.shapes import Shape
from ...hydraulics.topology.site import Site
from ..parameters import shared as p
from ..parameters import water as w
from ..runtime.messages import InputError, tr
from .features import Features
from .layout import Layout
from .polygons import read_polygons

MOST_IN_A_FIELD, MOST_IN_ALL = 1.5e6, 10e6  # cells, of the boxes around the fields
_MOST_IN_A_RASTER = 2e9
_CELLS_IN_A_SPACING = 5


def read_conditions(layout: Layout, site: Site, intake: Inflow) -> Conditions:
    inputs, rasters = layout.inputs, layout.rasters
    if not intake.takes.any():
        raise InputError(p.INPUT.name, tr("no pipe is perforated. Check PERFORATED_FIELD."))
    spacing, length = intake.spacing[intake.takes], site.drains.lines.length[intake.takes]
    cell = inputs.optional(w.CELL) or round(float(np.median(spacing)) / _CELLS_IN_A_SPACING, 3)
    if cell > 0.51 * np.median(spacing):
        inputs.log.warn(
            tr("CELL is over half the spacing, so the crests between drains come out too low.")
        )
    if inputs.given(w.FIELDS):
        land = _fields(layout)
    else:
        check_size(
            [], cell, spacing @ length / 4
        )  # before the strips are drawn, which takes a while
        land = land_around(site, intake)
    check_size(shapes.parts(land, "Polygon"), cell)
    if site.terrain.ditches is not None and np.isnan(site.terrain.ditches.level).any():
        inputs.log.warn(
            tr(
                "Some DITCHES have no level, and are taken as dry to their bed in the DEM. "
                "Give DITCH_LEVEL."
            )
        )
    has_edge = inputs.given(p.GROUNDWATER) or inputs.given(p.GROUNDWATER_DEPTH)
    return Conditions(
        land,
        cell,
        inputs.number(w.RECHARGE),
        inputs.number(w.POROSITY),
        inputs.number(w.TARGET_DEPTH),
        rasters.dem.sample,
        rasters.soil_at,
        rasters.water_at if has_edge else None,
    )


def _fields(layout: Layout) -> Shape:
    features = Features(layout.inputs, w.FIELDS)
    polygons = read_polygons(features, layout.plane)
    if all(polygon.is_empty for polygon in polygons):
        raise InputError(w.FIELDS.name, tr("the layer has no polygons. Choose a polygon layer."))
    for row in [row for row, polygon in enumerate(polygons) if polygon.is_empty][:10]:
        layout.log.warn(
            tr("The field {name} has no area, and is left out.", name=features.label(row))
        )
    # Neighbours that were drawn a hair apart still share their water.
    return shapes.union([polygon.buffer(0.05, **shapes.MITRE) for polygon in polygons]).buffer(
        -0.05, **shapes.MITRE
    )


def check_size(fields: list[Shape], cell: float, more_area: float = 0.0) -> None:
    boxes = np.array([field.bounds for field in fields]).reshape(-1, 4)
    cells = np.prod(boxes[:, 2:] - boxes[:, :2], axis=1) / cell**2
    around = np.prod(boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)) / cell**2 if fields else 0
    excess = max(
        cells.max(initial=0) / MOST_IN_A_FIELD,
        (cells.sum() + more_area / cell**2) / MOST_IN_ALL,
        around / _MOST_IN_A_RASTER,
    )
    if excess > 1:
        text = tr(
            "cells of {cell:g} m are too many. Give at least {least:.1f} m, or run fewer fields.",
            cell=cell,
            least=cell * np.sqrt(excess) + 0.05,
        )
        raise InputError(w.CELL.name, text)
