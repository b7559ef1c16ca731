"""Writing values on the grids of a water table as one raster."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ...hydraulics.groundwater.grid import Grid
from ...hydraulics.numerics.arrays import Floats
from ..parameters.inputs import Inputs
from ..parameters.kinds import RasterOutput
from ..reading.datasets import open_dataset, quiet_gdal
from ..reading.plane import Plane
from ..runtime.messages import InputError, tr
from ..styles.loading import style_when_loaded
from .destinations import load_when_done
from .targets import target_of

NO_DATA = -9999.0
_TILED = ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE", "PREDICTOR=3", "BIGTIFF=IF_SAFER"]


def raster_driver(inputs: Inputs, parameter: RasterOutput) -> str:
    """The format that the file's name asks for; empty if the output is not wanted."""
    if (target := target_of(inputs, parameter)) is None:
        return ""
    name = QgsRasterFileWriter.driverForExtension(Path(target.shown).suffix[1:].lower())
    driver = gdal.GetDriverByName(name) if name else None
    types = driver and driver.GetMetadataItem(gdal.DMD_CREATIONDATATYPES)
    # A GeoPackage would lose its other tables, and a VRT its source.
    if driver is None or name in ("GPKG", "VRT") or types and "Float32" not in types:
        raise InputError(parameter.name, tr("this format will not do. Choose a .tif file."))
    return str(name)


def write_raster(
    inputs: Inputs,
    parameter: RasterOutput,
    plane: Plane,
    pieces: list[tuple[Grid, Floats]],
    style: Callable[[Any], None],
) -> dict[str, str]:
    """Returns the algorithm's output for it. The grids share one lattice, and no cell."""
    target, driver = target_of(inputs, parameter), raster_driver(inputs, parameter)
    if target is None:
        return {}
    scratch = f"/vsimem/subdrain-{id(pieces)}.tif"
    with inputs.drafts.writing(parameter.name, target.file) as draft, quiet_gdal():
        draft.is_raster = True
        try:
            mosaic = _mosaic(scratch, plane, pieces)
            if plane.grid_crs != plane.crs:
                mosaic = gdal.Warp(
                    "", mosaic, format="VRT", dstSRS=plane.crs.toWkt(), resampleAlg="bilinear"
                )
            options = _TILED * (driver == "GTiff")
            gdal.GetDriverByName(driver).CreateCopy(str(draft.path), mosaic, options=options)
            written = open_dataset(draft.path, gdal.OF_RASTER)
            if written is None or written.RasterYSize != mosaic.RasterYSize or _is_damaged(written):
                raise OSError(tr("the file is not whole"))
        except RuntimeError as error:
            raise OSError(str(error)) from None
        finally:
            mosaic = written = None
            gdal.Unlink(scratch)
    load_when_done(inputs, parameter, target.shown)
    style_when_loaded(inputs.context, target.shown, None, style)
    return {parameter.name: target.shown}


def _is_damaged(dataset: Any) -> bool:
    gdal.ErrorReset()
    return bool(
        dataset.GetRasterBand(1).Checksum() < 0 or gdal.GetLastErrorType() >= gdal.CE_Failure
    )


def _mosaic(path: str, plane: Plane, pieces: list[tuple[Grid, Floats]]) -> Any:
    corners = np.array([grid.corner for grid, _ in pieces])
    ends = corners + [grid.number.shape for grid, _ in pieces]
    low, high, any_grid = corners.min(axis=0), ends.max(axis=0), pieces[0][0]
    rows, columns = (high - low).tolist()
    dataset = gdal.GetDriverByName("GTiff").Create(path, columns, rows, 1, gdal.GDT_Float32, _TILED)
    top_left = any_grid.origin + any_grid.cell * complex(low[1] - 0.5, high[0] - 0.5)
    top_left, cell = top_left / plane.grid_unit, any_grid.cell / plane.grid_unit
    dataset.SetGeoTransform((top_left.real, cell, 0, top_left.imag, 0, -cell))
    dataset.SetProjection(plane.grid_crs.toWkt())
    band = dataset.GetRasterBand(1)
    band.SetNoDataValue(NO_DATA)
    for (grid, values), corner, end in zip(pieces, corners, ends):
        picture = grid.picture(values)[::-1]
        window = int(corner[1] - low[1]), int(high[0] - end[0]), *picture.shape[::-1]
        others = np.frombuffer(band.ReadRaster(*window), "f4").reshape(picture.shape)
        band.WriteRaster(
            *window, np.where(np.isnan(picture), others, picture).astype("f4").tobytes()
        )
    dataset.FlushCache()
    return dataset
