"""Everything that a network algorithm reads, as the core wants it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ...hydraulics.arrays import Floats
from ...hydraulics.drains import Drains, Method, Settings, Survey
from ...hydraulics.friction import Friction
from ...hydraulics.layout.nearby import Pieces
from ...hydraulics.layout.outlets import place_points
from ...hydraulics.layout.site import Site, lay_out
from ...hydraulics.profile import Profile
from ..messages import InputError, tr
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Unit
from .design import BREAKS_FIELD, ROUGHNESS_FIELD
from .features import Features
from .geometry import Drawing, read_lines
from .inverts import read_inverts
from .plane import Plane
from .terrain import TerrainReader
from .values import read_flags, read_values

_ROUGHNESS = {
    Friction.MANNING: replace(p.ROUGHNESS, default=0.015, low=0.005, high=0.2),
    Friction.COLEBROOK: replace(p.ROUGHNESS, unit=Unit.MILLIMETRE, default=3),
    Friction.FIXED: replace(p.ROUGHNESS, default=0.03, low=0.003, high=1),
}


@dataclass(frozen=True)
class Layout:
    """The input layer, and what the core needs of it."""

    inputs: Inputs
    features: Features
    plane: Plane
    drains: Drains
    survey: Survey
    settings: Settings

    def site(self, water_needed: bool = True) -> Site:
        """The drains placed in the land."""
        terrain = self.survey(self.drains)
        self.inputs.tick(0.15)
        site = lay_out(self.drains, terrain, self.settings, water_needed)
        self.check(site)
        self.inputs.tick(0.25)
        return site

    def resized(self, diameter: float) -> Layout:
        """The same drains, all of one diameter."""
        return replace(
            self, drains=replace(self.drains, diameter=np.full(len(self.drains), diameter))
        )

    def check(self, site: Site) -> None:
        """Stop if no drain is left, or if an outlet's level cannot be an elevation there."""
        if site.skipped.all():
            text = tr(
                "every drain is faulty or lies partly off a raster. Use rasters that cover them."
            )
            raise InputError(p.INPUT.name, text)
        outlets = site.tree.outlets
        above = site.outlet_level - site.invert.at(outlets.line, outlets.chainage)
        above = above[np.isfinite(above)]
        if len(above) and np.abs(above).min() > 20:
            self.inputs.warn(
                tr(
                    "OUTLET_LEVEL is {gap:.0f} m from the nearest outlet's invert. "
                    "It must be an elevation, not a depth.",
                    gap=np.abs(above).min(),
                )
            )


def roughness_of(inputs: Inputs) -> Number:
    """ROUGHNESS with the unit, default and limits of the chosen law."""
    return _ROUGHNESS[Friction(inputs.choice(p.FRICTION))]


def read_drawing(inputs: Inputs) -> tuple[Features, Drawing]:
    """INPUT's features and lines. A layer without a CRS takes a raster's."""
    features = Features(inputs, p.INPUT)
    if not features.crs.isValid():
        rasters = [
            (r.name, inputs.raster(r).crs()) for r in (p.DEM, p.GROUNDWATER) if inputs.given(r)
        ]
        for name, crs in rasters:
            if crs.isValid():
                features.crs = crs
                inputs.warn(tr("The drains have no CRS, so they take that of {name}.", name=name))
                break
        else:
            inputs.warn(tr("The drains have no CRS. Their coordinates are taken as metres."))
    return features, read_lines(features, inputs, features.crs)


def read_layout(inputs: Inputs, step: float | None = None, levels_optional: bool = False) -> Layout:
    """Read and check the drains, the outlets and the settings. `step` is that of raster samples."""
    features, drawing = read_drawing(inputs)
    survey = TerrainReader(inputs, drawing.plane, step)
    invert, row, length = (
        read_inverts(features, inputs, drawing),
        drawing.feature,
        drawing.lines.length,
    )
    if invert is None and not inputs.given(p.DEM):
        if not levels_optional:
            text = tr(
                "inverts are measured from the ground. Choose a DEM, or set INVERT_SOURCE to "
                "fields or vertex Z."
            )
            raise InputError(p.DEM.name, text)
        inputs.warn(tr("Without a DEM or inverts, levels are not checked and outlets are a guess."))
        invert = Profile.straight(length, 0 * length, 0 * length)

    _warn_of_unused_design(inputs, features, invert is None)

    def values(number: Number, used: bool = True, fallback: float | None = None) -> Floats:
        if not used:
            return np.full(len(row), inputs.number(number))
        return read_values(features, inputs, number, fallback)[row]

    by_soil = not inputs.given(p.DRAINAGE_RATE)
    perforated = read_flags(features, inputs, p.PERFORATED_FIELD)
    with features.notes.only_for(perforated):  # a solid pipe needs no soil values
        conductivity = values(p.K, by_soil, np.nan if inputs.given(p.K_RASTER) else None)
        resistance, spacing = values(p.PHI, by_soil), values(p.SPACING)
    diameter, roughness = values(p.DIAMETER), values(roughness_of(inputs))
    depth = values(p.DEPTH, invert is None)
    if features.notes.skipped.all():
        raise features.notes.nothing_usable()
    drains = Drains(
        drawing.lines,
        row,
        diameter,
        roughness,
        perforated[row],
        conductivity,
        resistance,
        spacing,
        depth,
        invert,
        features.notes.skipped[row],
    )
    return Layout(inputs, features, drawing.plane, drains, survey, _settings(inputs, drawing))


def _warn_of_unused_design(inputs: Inputs, features: Features, from_ground: bool) -> None:
    """A graded or sized layer that is read with the defaults would quietly lose its design."""
    graded, sized = (features.fields.lookupField(n) >= 0 for n in (BREAKS_FIELD, ROUGHNESS_FIELD))
    if (graded or sized) and from_ground and p.INVERT_SOURCE.name in inputs.declared:
        inputs.warn(
            tr('These drains have designed inverts. To use them, set INVERT_SOURCE to "Vertex Z".')
        )
    chosen = inputs.given(p.DIAMETER) or inputs.column_of(p.DIAMETER)
    if sized and not chosen and p.DIAMETER.name in inputs.declared:
        inputs.warn(
            tr("These drains have designed sizes. To use them, set DIAMETER_FIELD to sd_d_mm.")
        )


def _settings(inputs: Inputs, drawing: Drawing) -> Settings:
    if inputs.number(p.V_MIN) >= inputs.number(p.V_MAX):
        raise InputError(p.V_MIN.name, tr("it must be less than V_MAX. Lower it, or raise V_MAX."))
    points, levels = _outlets(inputs, drawing)
    level = inputs.optional(p.OUTLET_LEVEL)
    return Settings(
        law=Friction(inputs.choice(p.FRICTION)),
        method=Method(inputs.choice(p.METHOD)),
        as_drawn=inputs.choice(p.DIRECTION) == 1,
        snap=inputs.number(p.SNAP),
        outlets=points,
        outlet_levels=levels,
        outlet_level=-np.inf if level is None else level,
        rate=inputs.optional(p.DRAINAGE_RATE),
        barrier_depth=inputs.number(p.BARRIER_DEPTH),
        entry_radius=inputs.optional(p.ENTRY_RADIUS),
        least_velocity=inputs.number(p.V_MIN),
        most_velocity=inputs.number(p.V_MAX),
        grain=inputs.optional(p.GRAIN_SIZE),
        solids=inputs.number(p.SOLIDS),
        head_share=inputs.number(p.HEAD_SHARE),
        least_cover=inputs.number(p.MIN_COVER),
    )


def _outlets(inputs: Inputs, drawing: Drawing) -> tuple[Floats, Floats]:
    """The outlet points in the plane, and their water levels."""
    column = inputs.column_of(p.OUTLET_LEVEL)
    if not inputs.given(p.OUTLETS):
        if column:
            raise InputError(column.name, tr("this is a field of OUTLETS. Choose that layer too."))
        return np.zeros((0, 2)), np.zeros(0)
    features = Features(inputs, p.OUTLETS)
    if QgsWkbTypes.geometryType(features.wkb_type) in (
        QgsWkbTypes.GeometryType.LineGeometry,
        QgsWkbTypes.GeometryType.PolygonGeometry,
    ):
        raise InputError(p.OUTLETS.name, tr("outlets must be points. Choose a point layer."))
    levels = read_values(features, inputs, p.OUTLET_LEVEL)
    if features.notes.skipped.any():  # a free outfall in its place would be a silent wrong answer
        bad = int(np.argmax(features.notes.skipped))
        text = tr(
            "outlet {name}: {reason} Correct it.",
            name=features.label(bad),
            reason=features.notes.of(bad)[0],
        )
        raise InputError(f"{p.OUTLET_LEVEL.name}_FIELD", text)
    found: list[Any] = [
        (vertex.x(), vertex.y(), level)
        for feature, level in zip(features.features, levels)
        for vertex in feature.geometry().vertices()
    ]
    table = np.array(found, float).reshape(-1, 3)
    points = drawing.plane.enter(table[:, :2], features.crs)
    on_map = np.isfinite(points).all(axis=1)
    points, lines = points[on_map], drawing.lines
    usable = np.ones(len(lines), bool)
    placed = place_points(lines, Pieces(lines), points, inputs.number(p.SNAP), usable).point
    if len(features) and not len(placed):
        text = tr("no point is within 10 m of a drain. Move them, or check the layer's CRS.")
        raise InputError(p.OUTLETS.name, text)
    for place in drawing.plane.places(np.delete(points, placed, axis=0)[:10]):
        inputs.warn(
            tr("The outlet point at {place} is near no drain, and is not used.", place=place)
        )
    return points, table[on_map, 2]
