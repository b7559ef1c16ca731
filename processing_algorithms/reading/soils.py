"""Reads the hydraulic conductivity of the soil under polygons, such as fields or soil units."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.analysis import QgsZonalStatistics
from qgis.core import QgsCoordinateTransform, QgsCsException

from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.layers import RasterSnapshot
from ..runtime.messages import tr
from .features import Features
from .values import read_values


def polygon_conductivity(features: Features, inputs: Inputs) -> Floats:
    """Return the conductivity of each polygon feature (m/s).

    It comes from the feature's cell in K_FIELD if there is one. Otherwise it is the mean of
    K_RASTER over the polygon or, if no raster is given, the number K. A feature that gets no
    usable value has NaN, and is skipped with a note.
    """
    if not inputs.given(shared.K_RASTER):
        return read_values(features, inputs, shared.K)

    raster = inputs.raster(shared.K_RASTER)
    conductivity = read_values(features, inputs, shared.K, fallback=np.nan)
    to_raster = QgsCoordinateTransform(features.crs, raster.crs, inputs.context.transformContext())
    for row in np.flatnonzero(np.isnan(conductivity) & ~features.notes.skipped):
        mean = _mean_over_polygon(raster, features.features[row].geometry(), to_raster)
        if shared.K.low <= mean <= shared.K.high:
            conductivity[row] = mean * shared.K.unit.size
        else:
            features.notes.skip([row], tr("The conductivity raster has no usable value under it."))
    return conductivity


def _mean_over_polygon(raster: RasterSnapshot, geometry: Any, to_raster: Any) -> float:
    """Return the mean of the raster's first band over a QgsGeometry, or NaN if it has none."""
    statistic = QgsZonalStatistics.Statistic.Mean
    cell_width, cell_height = raster.cell_size
    try:
        geometry.transform(to_raster)
        statistics = QgsZonalStatistics.calculateStatistics(
            raster.cells, geometry, cell_width, cell_height, 1, statistic
        )
    except QgsCsException:
        return np.nan
    mean = statistics.get(statistic)
    return mean if isinstance(mean, float) else np.nan
