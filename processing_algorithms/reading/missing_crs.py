"""Finds a coordinate reference system (CRS) for a layer that has none.

A DXF never has one, and a Shapefile loses it with its .prj file. The likely systems are tried in
turn: those of the rasters, those of the run's other layers, and longitude and latitude. The first
that puts the layer near the site is taken, with a warning that names it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.layers import RasterSnapshot
from ..runtime.messages import tr
from .features import Features
from .plane import transform

_RASTERS = (shared.DEM, shared.GROUNDWATER, shared.K_RASTER)  # These are in order of preference.
_SAMPLE_FEATURES = 200  # This many features show where a layer lies.


class Candidate(NamedTuple):
    """A CRS that a layer may be in, and the id of the parameter that has it, if any."""

    crs: Any
    parameter: str | None


def fitting_crs(inputs: Inputs, fits: Callable[[Any], bool]) -> Candidate | None:
    """Return the first likely CRS for which `fits` is true, or None."""
    layers = [(raster.name, inputs.layers.of(raster.name)) for raster in _RASTERS]
    layers += inputs.layers.vectors.items()
    candidates = [Candidate(layer.crs, name) for name, layer in layers if layer is not None]
    candidates.append(Candidate(QgsCoordinateReferenceSystem("EPSG:4326"), None))
    for candidate in candidates:
        if candidate.crs.isValid() and fits(candidate.crs):
            return candidate
    return None


def assumption_text(candidate: Candidate) -> str:
    """Return the sentence that tells which CRS a layer has been given."""
    if candidate.parameter is None:
        return tr("The layer has no CRS, so it is read as longitude and latitude on WGS 84.")
    return tr("The layer has no CRS, so it takes that of {name}.", name=candidate.parameter)


def fill_in_missing_crs(features: Features, inputs: Inputs, parameter: str = "INPUT") -> None:
    """Give a CRS to the layer that defines the site, if it has none, with a warning.

    It is one that puts the layer on the first raster, or else that raster's own. If no raster has
    a CRS, the warning says that the coordinates are taken as metres.

    Args:
        features: The drains, the fields or the soil polygons.
        inputs: The run's parameters.
        parameter: The id of the layer's parameter, for the warning.
    """
    if features.crs.isValid():
        return
    text = tr("The layer has no CRS. Its coordinates are taken as metres.")
    for raster in _RASTERS:
        if inputs.given(raster) and inputs.raster(raster).crs.isValid():
            layer = inputs.raster(raster)
            chosen = _crs_on_raster(features, layer, inputs) or Candidate(layer.crs, raster.name)
            features.crs = chosen.crs
            text = assumption_text(chosen)
            break
    inputs.log.warn(f"{parameter}: {text}")


def _crs_on_raster(features: Features, raster: RasterSnapshot, inputs: Inputs) -> Candidate | None:
    """Return the first likely CRS in which some of the features lie on a raster, or None."""
    sample = _sample_vertices(features)
    extent = raster.cells.extent()
    lower_left = (extent.xMinimum(), extent.yMinimum())
    upper_right = (extent.xMaximum(), extent.yMaximum())

    def fits(crs: Any) -> bool:
        xy = transform(sample, crs, raster.crs, inputs.context)
        return bool(((xy >= lower_left) & (xy <= upper_right)).all(axis=1).any())

    return fitting_crs(inputs, fits)


def _sample_vertices(features: Features) -> Floats:
    """Return the middles of the boxes around some of the features, with the shape (n, 2)."""
    step = len(features) // _SAMPLE_FEATURES + 1
    geometries = [feature.geometry() for feature in features.features[::step]]
    middles = [shape.boundingBox().center() for shape in geometries if not shape.isEmpty()]
    return np.array([(middle.x(), middle.y()) for middle in middles]).reshape(-1, 2)
