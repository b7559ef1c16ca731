"""Prepares soil polygons for reading a conductivity raster or a soil map under them.

Their geometry matters only if there is one of those. Valid polygons are then used as they are,
which needs no shapely. Anything else is read in the same way as the boundary of a field.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsWkbTypes

from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..runtime.compat.libraries import SHAPELY, require
from .features import Features
from .missing_crs import fill_in_missing_crs
from .vectors import read_site_vector


def soil_polygons(features: Features, inputs: Inputs, parameter: Source) -> Features:
    """Return the features with a CRS, and with valid polygons as their geometry.

    The result shares its notes with `features`, whose geometry stays as it was drawn.

    Raises:
        InputError: If K_RASTER or SOILS is given, and the features' geometry encloses no land.
    """
    if not (inputs.given(shared.K_RASTER) or inputs.given(shared.SOILS)):
        return features
    fill_in_missing_crs(features, inputs, parameter.name)
    if all(_is_ready(feature.geometry()) for feature in features.features):
        return features

    require(SHAPELY, parameter.name)
    from .polygons import no_polygons, read_land, with_land

    layer = read_site_vector(inputs, parameter, features)
    if layer is None:
        raise no_polygons(parameter.name)
    land = read_land(layer)
    for row, reason in layer.left_out.items():
        features.notes.add([row], reason)
    return with_land(features, layer.plane, land)


def _is_ready(geometry: Any) -> bool:
    """Return whether a QgsGeometry is a valid polygon, or has nothing that could be repaired."""
    is_polygon = geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry
    return bool(geometry.isNull() or (is_polygon and geometry.isGeosValid()))
