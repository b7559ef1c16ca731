"""Reads the hydraulic conductivity of the soil under polygons, such as fields or soil units.

From a raster, a polygon gets the mean of the cells whose centres lie in it, leaving out holes and
fillers. A polygon that is too small for that gets the mean of the parts of cells that it covers.
"""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsRectangle, QgsWkbTypes

from ...hydraulics.numerics.arrays import Bools, Floats, Ints
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..runtime.messages import tr
from .datasets import quiet_gdal
from .features import Features
from .raster_cells import RasterCells, RasterQuantity
from .terrain_checks import MEDIAN_SAMPLE_SIZE, thinning
from .values import read_values

_TILE_SIDE = 512  # cells
_PARTS_PER_SIDE = 32  # Under a small polygon, each cell is divided into this many parts each way.
_MAX_DIVIDED_CELLS = 4096  # in the bounding box of such a polygon
_MIN_KNOWN_SHARE = 0.75  # With values under less of a polygon, its mean is in doubt.
_MAX_MEAN_OVER_MEDIAN = 1.5  # Above this ratio, the mean does not stand for most of a polygon.
_MAX_WARNINGS = 10


def polygon_conductivity(features: Features, inputs: Inputs) -> Floats:
    """Return the conductivity of each polygon feature (m/s).

    It comes from the feature's cell in K_FIELD if there is one. Otherwise it is the mean of
    K_RASTER over the polygon or, if no raster is given, the number K. A feature that gets no
    usable value has NaN, and is skipped with a note.
    """
    if not inputs.given(shared.K_RASTER):
        return read_values(features, inputs, shared.K)

    unit = inputs.size_of(Unit.CONDUCTIVITY)
    raster = RasterCells(inputs, shared.K_RASTER, RasterQuantity.CONDUCTIVITIES, unit)
    conductivity = read_values(features, inputs, shared.K, fallback=np.nan)
    rows = np.flatnonzero(np.isnan(conductivity) & ~features.notes.skipped)
    to_raster = QgsCoordinateTransform(features.crs, raster.crs, inputs.context.transformContext())
    polygons = [_transformed(features.features[row].geometry(), to_raster) for row in rows]
    averages = [_averages(raster, polygon) for polygon in polygons]
    if raster.has_found_more_holes():
        averages = [_averages(raster, polygon) for polygon in polygons]
    raster.warn_of_undeclared_holes()

    mean, median, known_share = np.reshape(averages, (-1, 3)).T
    is_usable = mean >= shared.K.low * shared.K.unit.size
    conductivity[rows[is_usable]] = mean[is_usable]
    is_uneven = is_usable & (mean > _MAX_MEAN_OVER_MEDIAN * median)
    for index in np.flatnonzero(is_uneven)[:_MAX_WARNINGS]:
        text = tr(
            'K_RASTER: High values under part of "{name}" raise its mean to {mean}, but half of it '
            "has {median} or less. The spacing is too wide for that half. Declare any fillers as "
            "no data, or split the polygon by soil.",
            name=features.label(int(rows[index])),
            mean=Unit.CONDUCTIVITY.text(mean[index]),
            median=Unit.CONDUCTIVITY.text(median[index]),
        )
        inputs.log.warn(text)
    report_raster_cover(features, inputs, rows, np.where(is_usable, known_share, 0))
    return conductivity


def report_raster_cover(
    features: Features, inputs: Inputs, rows: Ints, known_share: Floats
) -> None:
    """Skip the rows that have no conductivity, and warn of those that have it only in part.

    `known_share` is the share of each of these rows' area that has a usable value.
    """
    text = tr("The conductivity raster has no usable value under it.")
    features.notes.skip(rows[known_share == 0], text)
    is_doubtful = (known_share > 0) & (known_share < _MIN_KNOWN_SHARE)
    for index in np.flatnonzero(is_doubtful)[:_MAX_WARNINGS]:
        text = tr(
            'K_RASTER has usable values under only {share:.0%} of "{name}", and their mean is used '
            "for all of it. Check that the raster covers it, and holds no logarithms.",
            share=known_share[index],
            name=features.label(int(rows[index])),
        )
        inputs.log.warn(text)


def _transformed(geometry: Any, to_raster: Any) -> Any:
    """Return a QgsGeometry in the raster's CRS. It is empty unless it is a polygon there."""
    geometry.convertGeometryCollectionToSubclass(QgsWkbTypes.GeometryType.PolygonGeometry)
    if geometry.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
        return QgsGeometry()
    try:
        geometry.transform(to_raster)
    except QgsCsException:
        return QgsGeometry()
    return geometry


def _averages(raster: RasterCells, polygon: Any) -> tuple[float, float, float]:
    """Return the mean and the median (m/s) under a QgsGeometry, and the share that has values.

    The first two are NaN if it covers no data.
    """
    box = polygon.boundingBox()
    corners = np.array([(box.xMinimum(), box.yMaximum()), (box.xMaximum(), box.yMinimum())])
    if polygon.isEmpty() or not np.isfinite(corners).all():
        return np.nan, np.nan, 0.0
    cells = np.floor((corners - raster.origin) / raster.cell_step)
    first_cell, last_cell = np.clip(cells, 0, raster.cell_counts - 1).astype(int)

    total = 0.0
    count = 0
    covered_count = 0
    samples = []
    columns = range(first_cell[0], last_cell[0] + 1, _TILE_SIDE)
    rows = range(first_cell[1], last_cell[1] + 1, _TILE_SIDE)
    box_cell_count = int(np.prod(last_cell - first_cell + 1))
    for corner in product(columns, rows):
        first = np.array(corner)
        window = raster.read_window(first, np.minimum(first + _TILE_SIDE - 1, last_cell))
        is_inside = _covered_cells(raster, polygon, first, window.shape, 1)
        if is_inside.sum() <= 1 and box_cell_count <= _MAX_DIVIDED_CELLS:
            is_inside = _covered_cells(raster, polygon, first, window.shape, _PARTS_PER_SIDE)
            window = window.repeat(_PARTS_PER_SIDE, axis=0).repeat(_PARTS_PER_SIDE, axis=1)
        values = window[is_inside & np.isfinite(window)]
        total += values.sum()
        count += len(values)
        covered_count += int(is_inside.sum())
        samples.append(values[thinning(box_cell_count, MEDIAN_SAMPLE_SIZE)])
    if count:
        known_share = _share_on_raster(raster, polygon) * count / covered_count
        return total / count, float(np.median(np.concatenate(samples))), known_share
    if (cells == first_cell).all():  # The polygon is a speck within one cell.
        value = float(raster.read_window(first_cell, last_cell)[0, 0])
        return value, value, 1.0
    return np.nan, np.nan, 0.0


def _share_on_raster(raster: RasterCells, polygon: Any) -> float:
    """Return the share of a QgsGeometry's area that lies within the raster's extent."""
    far_corner = raster.origin + raster.cell_counts * raster.cell_step
    extent = QgsRectangle(*raster.origin.tolist(), *far_corner.tolist())
    if extent.contains(polygon.boundingBox()) or not polygon.area():
        return 1.0
    return float(polygon.clipped(extent).area() / polygon.area())


def _covered_cells(
    raster: RasterCells, polygon: Any, first_cell: Ints, shape: tuple[int, ...], parts: int
) -> Bools:
    """Return which cells of a window have their centre in a polygon.

    Args:
        raster: The raster.
        polygon: A QgsGeometry in the raster's CRS.
        first_cell: The column and the row of the window's top left cell.
        shape: The window's numbers of rows and columns.
        parts: The number of parts into which each side of a cell is first divided.
    """
    height = shape[0] * parts
    width = shape[1] * parts
    left, top = raster.origin + first_cell * raster.cell_step
    step_x, step_y = raster.cell_step / parts
    with quiet_gdal():
        canvas = gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_Byte)
        canvas.SetGeoTransform((left, step_x, 0, top, 0, step_y))
        source = ogr.GetDriverByName("Memory").CreateDataSource("")
        layer = source.CreateLayer("polygon")
        feature = ogr.Feature(layer.GetLayerDefn())
        shape_in_gdal = ogr.CreateGeometryFromWkb(bytes(polygon.asWkb()))
        feature.SetGeometry(shape_in_gdal.GetLinearGeometry())
        layer.CreateFeature(feature)
        gdal.RasterizeLayer(canvas, [1], layer, burn_values=[1])
    return np.frombuffer(canvas.ReadRaster(), np.uint8).reshape(height, width) > 0
