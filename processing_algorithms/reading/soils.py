"""The soil under polygons."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from qgis.analysis import QgsZonalStatistics
from qgis.core import QgsCoordinateTransform, QgsCsException

from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..runtime.messages import tr
from .features import Features
from .values import read_values


def polygon_conductivity(features: Features, inputs: Inputs) -> Floats:
    """From the field, else the raster's mean over the polygon, else the number."""
    raster = inputs.raster(p.K_RASTER) if inputs.given(p.K_RASTER) else None
    values = read_values(features, inputs, p.K, np.nan if raster else None)
    if raster is None:
        return values
    to_raster = QgsCoordinateTransform(features.crs, raster.crs, inputs.context.transformContext())
    mean = QgsZonalStatistics.Statistic.Mean
    for row in np.flatnonzero(np.isnan(values) & ~features.notes.skipped):
        geometry, found = features.features[row].geometry(), None
        with suppress(QgsCsException):
            geometry.transform(to_raster)
            found = QgsZonalStatistics.calculateStatistics(
                raster.cells, geometry, *raster.cell_size, 1, mean
            ).get(mean)
        if isinstance(found, float) and p.K.low <= found <= p.K.high:
            values[row] = found * p.K.unit.size
        else:
            features.notes.skip([row], tr("The conductivity raster has no usable value under it."))
    return values
