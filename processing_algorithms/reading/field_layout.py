"""Everything that laying out a field reads, as the core wants it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...hydraulics.design.grading import Limits
from ...hydraulics.drains import Drains, Settings
from ...hydraulics.field_layout.inputs import KeptMain, LayoutInputs, Pattern, Rules
from ...hydraulics.field_layout.land import FAR
from ...hydraulics.field_layout.parcels import Parcel, find_parcels
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.shapes import Shape
from ...hydraulics.soil import drain_spacing
from ...hydraulics.topology import forest
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.repair import with_gaps_closed
from ...hydraulics.topology.site import build_site
from ..parameters import field_layout as q
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .catalogues import on_offer
from .features import Features
from .geometry import read_polylines
from .layout import GRADING_STEP, settle_crs
from .plane import Plane
from .polygons import corners, read_polygons, read_shapes
from .settings import read_limits, read_settings, roughness_of
from .soils import polygon_conductivity
from .surroundings import Surroundings, read_surroundings
from .terrain import TerrainReader
from .values import read_values

MOST_IN_A_FIELD, MOST_IN_ALL = 150e3, 3000e3  # m of lateral
_WIDEST = 10e3  # m across a field


@dataclass(frozen=True)
class LayoutRequest:
    """The brief, and what it takes to finish its answer. `rows` are its fields' features."""

    inputs: Inputs
    features: Features
    rows: list[int]
    plane: Plane
    rasters: TerrainReader
    surroundings: Surroundings
    settings: Settings
    brief: LayoutInputs

    @property
    def log(self) -> RunLog:
        """The log of the run."""
        return self.inputs.log

    def label(self, field: int) -> str:
        return self.features.label(self.rows[field])


def read_layout_request(inputs: Inputs) -> LayoutRequest:
    if not any(inputs.given(layer) for layer in (p.OUTLETS, p.DITCHES, q.MAINS)):
        text = tr("the water needs a way out. Choose OUTLETS or DITCHES.")
        raise InputError(p.OUTLETS.name, text)
    if not inputs.given(q.RATE):
        inputs.imply(q.RATE, q.RATE.default)
    features = Features(inputs, q.FIELDS)
    settle_crs(features, inputs)
    no_polygons = InputError(
        q.FIELDS.name, tr("the layer has no polygons. Choose a polygon layer.")
    )
    if not len(places := corners(features)):
        raise no_polygons
    plane = Plane(features.crs, places, inputs, q.FIELDS.name)
    polygons = read_polygons(features, plane)
    if not any(polygon.area > 1 for polygon in polygons):
        raise no_polygons
    features.notes.skip([n for n, f in enumerate(polygons) if f.area <= 1], tr("It has no area."))
    catalogue = on_offer(inputs)
    spacing = _spacings(features, inputs, catalogue.diameter[0])
    rows = _usable(features, inputs)
    fields = [polygons[row] for row in rows]
    _check_size(fields, spacing[rows])

    rasters, surroundings = (
        TerrainReader(inputs, plane, GRADING_STEP),
        read_surroundings(inputs, plane),
    )
    settings, limits = (
        read_settings(inputs, surroundings),
        read_limits(inputs, surroundings, catalogue.diameter[0]),
    )
    rules = Rules(
        limits,
        catalogue,
        settings.law,
        float(np.nan_to_num(catalogue.roughness[0], nan=inputs.number(roughness_of(inputs)))),
        inputs.number(q.RATE),
        inputs.number(q.MAX_LATERAL),
        Pattern(inputs.choice(q.PATTERN)),
        inputs.optional(q.BEARING),
    )
    _check_ground(rasters, fields)
    ditches = surroundings.ditches
    if ditches is not None and np.isfinite(settings.outlet_level):
        ditches = replace(ditches, level=np.full(len(ditches.level), settings.outlet_level))
    brief = LayoutInputs(
        fields,
        spacing[rows],
        shapes.as_points(surroundings.outlets),
        _lowest_inverts(surroundings, settings, limits),
        ditches,
        _avoided(inputs, plane),
        [],
        rules,
    )
    task = LayoutRequest(inputs, features, rows, plane, rasters, surroundings, settings, brief)
    return replace(task, brief=replace(brief, mains=_kept_mains(task)))


def _spacings(features: Features, inputs: Inputs, diameter: float) -> Floats:
    """Each field's own, or Hooghoudt's for its soil, rounded down to 10 cm."""
    spacing = read_values(features, inputs, q.SPACING)
    wanted = np.isnan(spacing) & ~features.notes.skipped
    if not wanted.any():
        return spacing
    head = inputs.number(p.DEPTH) - inputs.number(q.WATER_DEPTH)
    if head <= 0:
        text = tr("the water table must be above the drains. Make it less than DEPTH.")
        raise InputError(q.WATER_DEPTH.name, text)
    with features.notes.only_for(wanted):
        conductivity = polygon_conductivity(features, inputs)
    barrier, solve = inputs.number(p.BARRIER_DEPTH), cache(drain_spacing)
    radius = inputs.optional(p.ENTRY_RADIUS) or diameter / 2
    for row in np.flatnonzero(wanted & ~features.notes.skipped):
        k = conductivity[row]
        spacing[row] = np.floor(10 * solve(inputs.number(q.RATE), head, k, k, barrier, radius)) / 10
    unfit = (
        wanted
        & ~features.notes.skipped
        & ~((spacing >= q.SPACING.low) & (spacing <= q.SPACING.high))
    )
    text = tr("Its soil needs a spacing outside 2 to 200 m. Check K, or give SPACING.")
    features.notes.skip(np.flatnonzero(unfit), text)
    for value in np.unique(spacing[wanted & ~features.notes.skipped])[:10]:
        inputs.log.inform(tr("Hooghoudt's equation gives a spacing of {value:.1f} m.", value=value))
    return spacing


def _usable(features: Features, inputs: Inputs) -> list[int]:
    skipped = features.notes.skipped
    for row in np.flatnonzero(skipped).tolist():
        said = {"name": features.label(row), "reason": features.notes.of(row)[-1]}
        text = tr("The field {name} is not laid out. {reason}", **said)
        if skipped.all():
            raise InputError(q.FIELDS.name, text)
        inputs.log.warn(text)
    return list(np.flatnonzero(~skipped).tolist())


def _check_size(fields: list[Shape], spacing: Floats) -> None:
    length = np.array([field.area for field in fields]) / spacing
    width = max(np.ptp(np.reshape(field.bounds, (2, 2)), axis=0).max() for field in fields)
    if length.max() > MOST_IN_A_FIELD or length.sum() > MOST_IN_ALL or width > _WIDEST:
        raise _too_much_land()


def read_parcels(task: LayoutRequest) -> list[Parcel]:
    parcels = find_parcels(task.brief)
    _check_size([parcel.area for parcel in parcels], np.array([one.spacing for one in parcels]))
    return parcels


def _too_much_land() -> InputError:
    text = tr(
        "there is too much land. The limits are 150 km of lateral for fields that share their "
        "pipes, and 3,000 km in all. Split the land, or check SPACING and the layer's CRS."
    )
    return InputError(q.FIELDS.name, text)


def _check_ground(rasters: TerrainReader, fields: list[Shape]) -> None:
    """Read the DEM once across and around the fields, which says what is wrong with it."""
    parts = [part for field in fields for part in shapes.parts(field, "Polygon")]
    rings = [np.array(part.exterior.coords) for part in parts]
    spokes = [[part.representative_point().coords[0], ring[0]] for part, ring in zip(parts, rings)]
    rasters(Drains.of(rings + spokes))


def _lowest_inverts(surroundings: Surroundings, settings: Settings, limits: Limits) -> Floats:
    level = np.where(
        np.isnan(surroundings.outlet_levels), settings.outlet_level, surroundings.outlet_levels
    )
    in_ditch = np.nan_to_num(
        nearest_ditch(surroundings.ditches, surroundings.outlets)[1], nan=-np.inf
    )
    given = np.where(
        np.isnan(surroundings.outlet_inverts), limits.outlet_invert, surroundings.outlet_inverts
    )
    return np.maximum(given, np.where(np.isinf(level), in_ditch, level) + limits.freeboard)


def _avoided(inputs: Inputs, plane: Plane) -> Shape:
    found = read_shapes(Features(inputs, q.AVOID), plane) if inputs.given(q.AVOID) else []
    if any(shape is None for shape in found):
        text = tr("a feature has no usable place on the map. Correct it, or delete it.")
        raise InputError(q.AVOID.name, text)
    # A buffer's corners are chords of its circle, and so a little too near.
    clearance = 1.002 * inputs.number(q.CLEARANCE) + 0.01
    return shapes.union([shape.buffer(clearance) for shape in found if shape is not None])


def _kept_mains(task: LayoutRequest) -> list[KeptMain]:
    """MAINS joined and oriented as any drains are, each after the one that it flows into."""
    inputs = task.inputs
    if not inputs.given(q.MAINS):
        return []
    features = Features(inputs, q.MAINS)
    if (found := read_polylines(features.features, features.crs, task.plane)) is None:
        raise InputError(q.MAINS.name, tr("the layer has no lines. Choose a line layer."))
    drains = Drains.of(np.split(found[0].xy, found[0].start[1:-1]))
    terrain = replace(task.rasters(drains), ditches=task.surroundings.ditches)
    site = build_site(drains, terrain, task.settings, water_needed=False)
    tree, lines = site.tree, with_gaps_closed(site)
    if site.skipped[tree.line].any():
        raise InputError(q.MAINS.name, tr("a main lies off the DEM. Use a DEM that covers it."))
    guessed = tree.outlets.guessed
    for place in task.plane.places(tree.outlets.xy[guessed])[:10]:
        text = tr(
            "A main to keep reaches neither OUTLETS nor DITCHES. Its outlet is taken to be at "
            "{place}.",
            place=place,
        )
        inputs.log.warn(text)
    last, upper, lower = tree.stretches(tree.run)
    stretch = (lines or drains.lines).length[tree.line[last]] / drains.lines.length[tree.line[last]]
    cut = (lines or drains.lines).cut(tree.line[last], lower * stretch, upper * stretch)
    vertices = np.split(shapes.as_points(cut.xy), cut.start[1:-1])
    parent = np.where(tree.parent[last] < 0, -1, tree.run[tree.parent[last]])
    order = np.argsort(forest.downstream(parent, np.ones(len(parent))), kind="stable")
    number = np.append(np.argsort(order), -1)
    lowest = np.maximum(task.brief.rules.limits.lowest_outlets(site), -FAR)[tree.network[last]]
    return [KeptMain(vertices[run], int(number[parent[run]]), lowest[run]) for run in order]
