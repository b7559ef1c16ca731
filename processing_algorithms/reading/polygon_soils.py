"""Reads the soil under polygons that are to get a drain spacing, such as fields.

A polygon that takes its soil from SOILS is sampled on a regular grid, and the points that have the
same soil make one *patch*. Any other polygon is a single patch.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, Ints
from ...hydraulics.numerics.regions import spread_points
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..runtime.messages import InputError, tr
from .barrier import has_soil_depth, read_soil_depths, report_barrier, warn_of_barrier_field_in_feet
from .features import Features
from .land_soil import LandSoil
from .soil_map import check_soil_fields
from .soils import polygon_conductivity, report_raster_cover
from .values import read_values
from .vectors import VectorInput, read_site_vector

_POINTS_IN_ALL = 2_000_000  # The polygons share about this many points, within the limits below.
_MIN_POINTS_PER_POLYGON = 16
_MAX_POINTS_PER_POLYGON = 10_000


@dataclass(frozen=True)
class PolygonSoils:
    """The patches of a layer's features, in the order of its rows. Every row has one or more.

    Attributes:
        row: The row that each patch belongs to.
        share: Its share of that feature's area.
        conductivity: Its conductivity, in m/s.
        soil_depth: Its depth from the ground to the impermeable layer (m), or NaN if none applies.
        barrier_depth: The depth of that layer under the drains (m), for where no soil depth does.
    """

    row: Ints
    share: Floats
    conductivity: Floats
    soil_depth: Floats
    barrier_depth: Floats


def read_polygon_soils(
    features: Features, inputs: Inputs, parameter: Source, is_needed: Bools
) -> PolygonSoils:
    """Read the conductivity and the depth of the soil. A feature with a faulty one is skipped.

    Args:
        features: The features. If SOILS or K_RASTER is given, they must be valid polygons.
        inputs: The run's parameters.
        parameter: The parameter of their layer.
        is_needed: Whether the soil of each row is needed. The values of the others mean nothing.

    Raises:
        InputError: If a field is unusable, or a feature lies on a faulty polygon of SOILS.
    """
    check_soil_fields(inputs)
    if inputs.given(shared.SOILS_K_FIELD):
        conductivity = read_values(features, inputs, shared.K, fallback=np.nan)
    else:
        conductivity = polygon_conductivity(features, inputs)
    soil_depth = read_soil_depths(features, inputs, shared.SOIL_DEPTH)
    barrier_depth = _read_own_barriers(features, inputs, np.isnan(soil_depth))
    is_needed = is_needed & ~features.notes.skipped
    needs_depth = is_needed & np.isnan(soil_depth) & np.isnan(barrier_depth)

    row = np.arange(len(features))
    share = np.ones(len(features))
    if inputs.given(shared.SOILS) and is_needed.any():
        layer = read_site_vector(inputs, parameter, features)
        if layer is None:
            text = tr(
                "The layer has no polygons and no closed lines. Choose a layer of boundaries."
            )
            raise InputError(parameter.name, text)
        own_soil = np.column_stack([conductivity, soil_depth])
        needs = np.column_stack([is_needed & np.isnan(conductivity), needs_depth])
        row, share, conductivity, soil_depth = _mapped_patches(layer, own_soil, needs)
    else:
        soil_depth[needs_depth] = inputs.number(shared.SOIL_DEPTH)

    report_barrier(inputs, is_used=bool((needs_depth[row] & np.isnan(soil_depth)).any()))
    barrier_depth = np.nan_to_num(barrier_depth, nan=inputs.number(shared.BARRIER_DEPTH))
    return PolygonSoils(row, share, conductivity, soil_depth, barrier_depth[row])


def _read_own_barriers(features: Features, inputs: Inputs, lacks_soil_depth: Bools) -> Floats:
    """Return each feature's depth of the barrier under the drains (m), or NaN if it has none."""
    if inputs.column_of(shared.BARRIER_DEPTH) is None:
        return np.full(len(features), np.nan)
    fallback = np.nan if has_soil_depth(inputs) else None
    with features.notes.only_for(lacks_soil_depth):
        depth = read_values(features, inputs, shared.BARRIER_DEPTH, fallback)
    warn_of_barrier_field_in_feet(features, inputs, lacks_soil_depth)
    return depth


def _mapped_patches(
    layer: VectorInput, own_soil: Floats, needs: Bools
) -> tuple[Ints, Floats, Floats, Floats]:
    """Divide the features into patches by the soil of the land, and report what SOILS covers.

    Args:
        layer: The features, with their polygons.
        own_soil: Each one's own conductivity (m/s) and soil depth (m), with the shape (rows, 2).
        needs: Whether the land must give each of those values, with the same shape.

    Returns:
        The row, the share, the conductivity and the soil depth of each patch.
    """
    inputs = layer.inputs
    features = layer.features
    count = len(features)
    land = LandSoil(inputs, layer.plane)
    # A polygon needs no points for a depth that is the same everywhere.
    own_soil = own_soil.copy()
    if not inputs.given(shared.SOILS_DEPTH_FIELD):
        own_soil[needs[:, 1], 1] = inputs.number(shared.SOIL_DEPTH)
        needs = needs & (True, False)

    row, xy, area = _sample_points(layer, needs.any(axis=1))
    total_area = np.bincount(row, area, count)
    text = tr("It has no area, so its soil cannot be found in SOILS.")
    features.notes.skip(np.flatnonzero(needs.any(axis=1) & (total_area == 0)), text)
    needs_conductivity, needs_depth = needs[row].T
    land.coverage.report(xy, area * needs_conductivity, area * needs_depth)

    conductivity, soil_depth = own_soil[row].T
    if needs_conductivity.any():
        conductivity[needs_conductivity] = land.conductivity_at(xy[needs_conductivity])
    soil_depth[needs_depth] = land.depth_at(xy[needs_depth])

    # Only K_RASTER can leave a point without a conductivity. The other points then stand for it.
    is_known = np.isfinite(conductivity)
    known_area = np.bincount(row, area * is_known, count)
    sampled = np.flatnonzero(total_area)
    report_raster_cover(features, inputs, sampled, known_area[sampled] / total_area[sampled])

    whole_rows = np.flatnonzero(known_area == 0)
    points = np.column_stack([row, conductivity, soil_depth])[is_known]
    points = np.vstack([points, np.column_stack([whole_rows, own_soil[whole_rows]])])
    share = np.append(area[is_known] / known_area[row[is_known]], np.ones(len(whole_rows)))
    return _merged(points, share)


def _sample_points(layer: VectorInput, chosen: Bools) -> tuple[Ints, Floats, Floats]:
    """Return the row, the coordinates and the area (m²) of points spread over the chosen rows."""
    polygons = [
        (row, polygon) for row in np.flatnonzero(chosen) for polygon in layer.figures[row].polygons
    ]
    count = _POINTS_IN_ALL // max(len(polygons), 1)
    count = min(max(count, _MIN_POINTS_PER_POLYGON), _MAX_POINTS_PER_POLYGON)
    rows = [np.zeros(0, int)]
    points = [np.zeros((0, 2))]
    areas = [np.zeros(0)]
    for row, polygon in polygons:
        layer.inputs.log.stop_if_cancelled()
        xy, area = spread_points(polygon, count)
        rows.append(np.full(len(xy), row))
        points.append(xy)
        areas.append(np.full(len(xy), area))
    return np.concatenate(rows), np.concatenate(points), np.concatenate(areas)


def _merged(points: Floats, share: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """Merge equal points into patches, and return their row, share, conductivity and soil depth.

    `points` has the columns row, conductivity and soil depth. `share` is that of each point.
    """
    keys = np.nan_to_num(points, nan=-1.0)  # Otherwise no NaN would equal another.
    order = np.lexsort(keys.T[::-1])
    differs = np.diff(keys[order], axis=0).any(axis=1)
    first = np.flatnonzero(np.append(True, differs))
    row, conductivity, soil_depth = points[order[first]].T
    return row.astype(int), np.add.reduceat(share[order], first), conductivity, soil_depth
