"""Reads what is needed to lay out new drains in fields.

The inputs are the field polygons, the drain spacing of each, the outlets or ditches that take the
water, any obstacles, and any existing mains that are to be kept.

Where a field has no spacing, it is found from the soil with Hooghoudt's equation,

    q·L² = 8·k·d·h + 4·k·h²

in which L is the spacing, q the drainage rate, k the conductivity, d the equivalent depth of the
impermeable layer, and h the height of the water table over the drains, midway between them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...hydraulics.drains import Settings
from ...hydraulics.field_layout.inputs import KeptMain, LayoutInputs, Pattern, Rules
from ...hydraulics.field_layout.parcels import Parcel, distances, ditch_lines, find_parcels
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.numerics.shapes import Shape
from ..parameters import field_layout, shared
from ..parameters.inputs import Inputs
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .catalogues import sizes_on_offer
from .features import Features
from .kept_mains import read_kept_mains
from .layout import GRADING_STEP
from .obstacles import read_avoided_area
from .plane import Plane
from .polygon_spacings import find_spacings
from .polygons import no_polygons, read_land, with_land, without_open_water
from .settings import minimum_outlet_inverts, read_limits, read_settings, roughness_of
from .surroundings import Surroundings, read_surroundings
from .terrain import TerrainReader
from .values import read_values
from .vectors import VectorInput, read_site_vector, report_reach

# The limits on the size of a run.
_MAX_LATERAL_LENGTH_PER_FIELD = 150e3  # m
_MAX_LATERAL_LENGTH_IN_ALL = 3000e3  # m
_MAX_FIELD_WIDTH = 10e3  # m

_MAX_LOGGED_SPACINGS = 10
_MAX_FIELD_WARNINGS = 10  # If more features have no land, they are reported together.


@dataclass(frozen=True)
class LayoutRequest:
    """The inputs of the layout planner, and what is needed to grade, size and write its pipes.

    Attributes:
        inputs: The run's parameters.
        features: All the features of FIELDS.
        rows: For each field that is laid out, its row in `features`. Each polygon of a
            multipart feature is a field of its own.
        plane: The plane, in ground metres, that all coordinates are in.
        rasters: The reader of the DEM.
        surroundings: The outlet points and the ditches.
        settings: The settings that apply to all drains.
        brief: The fields and the rules, as the planner takes them.
    """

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
        """Return what to call a field in a message, given its index among those laid out."""
        return self.features.label(self.rows[field])


def read_layout_request(inputs: Inputs) -> LayoutRequest:
    """Read and check everything that laying out the fields needs.

    A faulty field is left out with a warning, as long as another remains.

    Raises:
        InputError: If there is no outlet, no usable field or too much land, or an input is faulty.
    """
    outlet_layers = (shared.OUTLETS, shared.DITCHES, field_layout.MAINS)
    if not any(inputs.given(layer) for layer in outlet_layers):
        text = tr("The water needs a way out. Choose a layer of outlet points, or give DITCHES.")
        raise InputError(shared.OUTLETS.name, text)
    if not inputs.given(field_layout.RATE):
        # The settings are read as for any drains, where the drainage rate has no default.
        inputs.imply(field_layout.RATE, field_layout.RATE.default)

    layer, land = _read_fields(inputs)
    plane = layer.plane
    surroundings = read_surroundings(inputs, plane)
    land = without_open_water(land, surroundings.water)
    features = with_land(layer.features, plane, land)
    catalogue = sizes_on_offer(inputs)
    smallest_diameter = catalogue.diameter[0]
    has_land = np.array([not own.is_empty for own in land])
    with features.notes.only_for(has_land):
        spacing = _read_spacings(features, inputs, smallest_diameter, has_land)
    rows = []
    fields = []
    for row in _usable_rows(features, inputs, has_land):
        polygons = shapes.parts(land[row], "Polygon")
        rows += [row] * len(polygons)
        fields += polygons
    _check_size(fields, spacing[rows])

    rasters = TerrainReader(inputs, plane, GRADING_STEP)
    _check_ways_out(inputs, surroundings, fields)
    settings = read_settings(inputs, surroundings)
    limits = read_limits(inputs, surroundings, smallest_diameter)
    run_roughness = inputs.number(roughness_of(inputs))
    rules = Rules(
        limits=limits,
        catalogue=catalogue,
        law=settings.law,
        roughness=float(np.nan_to_num(catalogue.roughness[0], nan=run_roughness)),
        rate=inputs.number(field_layout.RATE),
        longest_lateral=inputs.number(field_layout.MAX_LATERAL),
        pattern=Pattern(inputs.choice(field_layout.PATTERN)),
        bearing=inputs.optional(field_layout.BEARING),
    )
    rasters.across(fields)  # This reports any fault in the DEM.

    ditches = surroundings.ditches
    if ditches is not None and np.isfinite(settings.outlet_level):
        ditches = replace(ditches, level=np.full(len(ditches.level), settings.outlet_level))
    avoided = read_avoided_area(inputs, plane)
    mains: list[KeptMain] = []
    if inputs.given(field_layout.MAINS):
        mains = read_kept_mains(inputs, plane, rasters, surroundings, settings, limits)

    planner_inputs = LayoutInputs(
        fields=fields,
        spacing=spacing[rows],
        outlets=shapes.as_points(surroundings.outlets),
        lowest=minimum_outlet_inverts(surroundings, settings, limits),
        ditches=ditches,
        avoided=avoided,
        mains=mains,
        rules=rules,
    )
    return LayoutRequest(
        inputs=inputs,
        features=features,
        rows=rows,
        plane=plane,
        rasters=rasters,
        surroundings=surroundings,
        settings=settings,
        brief=planner_inputs,
    )


def read_parcels(request: LayoutRequest) -> list[Parcel]:
    """Group the fields into parcels, which are the fields that share their pipes.

    Raises:
        InputError: If the parcels exceed the limits on the size of a run.
    """
    parcels = find_parcels(request.brief)
    areas = [parcel.area for parcel in parcels]
    spacing = np.array([parcel.spacing for parcel in parcels])
    _check_size(areas, spacing)
    return parcels


def _read_fields(inputs: Inputs) -> tuple[VectorInput, list[Shape]]:
    """Return the layer FIELDS in the plane around it, and the land of each feature."""
    features = Features(inputs, field_layout.FIELDS)
    layer = read_site_vector(inputs, field_layout.FIELDS, features)
    if layer is None:
        raise no_polygons(field_layout.FIELDS.name)
    land = read_land(layer)
    if len(layer.left_out) > _MAX_FIELD_WARNINGS:
        layer.report()
    else:
        for row, reason in layer.left_out.items():
            features.notes.skip([row], reason)
    return layer, land


def _check_ways_out(inputs: Inputs, surroundings: Surroundings, fields: list[Shape]) -> None:
    """Report the outlet points and ditches that are too far from the fields to serve them.

    Raises:
        InputError: If the run has no way out at all, because OUTLETS is empty.
    """
    outlets = [shapes.point(place) for place in shapes.as_points(surroundings.outlets)]
    ditches = ditch_lines(surroundings.ditches)
    if not (outlets or ditches or inputs.given(field_layout.MAINS)):
        text = tr("There are no features. Check the layer's filter and the selection.")
        raise InputError(shared.OUTLETS.name, text)
    for layer, ways in ((shared.OUTLETS, outlets), (shared.DITCHES, ditches)):
        report_reach(inputs, layer, distances(fields, ways).min(axis=0))


def _read_spacings(features: Features, inputs: Inputs, diameter: float, has_land: Bools) -> Floats:
    """Return each field's drain spacing (m): the given one, or else Hooghoudt's for its soil.

    The laterals' `diameter` (m) gives the entry radius if the run does not. A field whose soil
    needs a spacing outside the valid range is skipped. Only rows that have land get a spacing
    from their soil.
    """
    notes = features.notes
    spacing = read_values(features, inputs, field_layout.SPACING)
    needs_spacing = np.isnan(spacing) & has_land & ~notes.skipped
    if not needs_spacing.any():
        _set_soil_aside(inputs)
        return spacing

    head = inputs.number(shared.DEPTH) - inputs.number(field_layout.WATER_DEPTH)
    if head <= 0:
        text = tr("The water table must be above the drains. Give a value that is less than DEPTH.")
        raise InputError(field_layout.WATER_DEPTH.name, text)
    with notes.only_for(needs_spacing):
        exact, _ = find_spacings(
            features,
            inputs,
            field_layout.FIELDS,
            needs_spacing,
            rate=inputs.number(field_layout.RATE),
            drain_depth=inputs.number(shared.DEPTH),
            water_depth=inputs.number(field_layout.WATER_DEPTH),
            radius=inputs.optional(shared.ENTRY_RADIUS) or diameter / 2,
        )
    needs_spacing &= ~notes.skipped
    spacing[needs_spacing] = np.floor(10 * exact[needs_spacing]) / 10  # Round down to 10 cm.

    is_in_range = (spacing >= field_layout.SPACING.low) & (spacing <= field_layout.SPACING.high)
    text = tr("Its soil needs a spacing outside 2 to 200 m. Check K, or give SPACING.")
    notes.skip(np.flatnonzero(needs_spacing & ~is_in_range), text)
    for value in np.unique(spacing[needs_spacing & is_in_range])[:_MAX_LOGGED_SPACINGS]:
        inputs.log.inform(tr("Hooghoudt's equation gives a spacing of {value:.1f} m.", value=value))
    return spacing


def _set_soil_aside(inputs: Inputs) -> None:
    """Record that the soil plays no part, because every field has its spacing."""
    for parameter in shared.SOIL:
        inputs.set_aside(parameter)
    for parameter in (shared.SOILS, shared.SOIL_DEPTH):
        if inputs.given(parameter):
            text = tr(
                "{used} is given, so {unused} is not used.",
                used=field_layout.SPACING.name,
                unused=parameter.name,
            )
            inputs.log.inform(text)


def _usable_rows(features: Features, inputs: Inputs, has_land: Bools) -> list[int]:
    """Return the rows with land that are not skipped. Warn of the others, or stop if none is."""
    skipped = features.notes.skipped
    is_usable = has_land & ~skipped
    if not is_usable.any():
        skipped = skipped & has_land  # The run stops, and the cause lies with a real field.
    for row in np.flatnonzero(skipped).tolist():
        text = tr(
            "The field {name} is not laid out. {reason}",
            name=features.label(row),
            reason=features.notes.of(row)[-1],
        )
        if not is_usable.any():
            raise InputError(field_layout.FIELDS.name, text)
        inputs.log.warn(text)
    return list(np.flatnonzero(is_usable).tolist())


def _check_size(fields: list[Shape], spacing: Floats) -> None:
    """Refuse fields that are too wide, or that need too much pipe at their spacings (m)."""
    lateral_length = np.array([field.area for field in fields]) / spacing
    bounds = np.array([field.bounds for field in fields])
    box_sides = bounds[:, 2:] - bounds[:, :2]
    if (
        lateral_length.max() > _MAX_LATERAL_LENGTH_PER_FIELD
        or lateral_length.sum() > _MAX_LATERAL_LENGTH_IN_ALL
        or box_sides.max() > _MAX_FIELD_WIDTH
    ):
        text = tr(
            "There is too much land. The limits are 150 km of lateral for fields that share their "
            "pipes, 3,000 km in all, and 10 km from edge to edge of a field. Split the land, or "
            "check SPACING and the layer's CRS."
        )
        raise InputError(field_layout.FIELDS.name, text)
