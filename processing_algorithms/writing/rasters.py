"""Writing the results of a water-table calculation as one raster.

The water table is solved on one grid for each piece of land. All grids are cut from the same
lattice of square cells, so they fit together into a mosaic without resampling. The mosaic is built
in memory, reprojected if the calculation used another plane than the layer's, and then copied to a
draft in the format that the user chose.
"""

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
# With sparse tiles, the empty land between distant fields takes no room.
_GEOTIFF_OPTIONS = [
    "TILED=YES",
    "SPARSE_OK=YES",
    "COMPRESS=DEFLATE",
    "PREDICTOR=3",
    "BIGTIFF=IF_SAFER",
]
# A GeoPackage would lose its other tables, and a VRT would lose its source, which is in memory.
_UNSUITABLE_FORMATS = ("GPKG", "VRT")


def raster_driver(inputs: Inputs, parameter: RasterOutput) -> str:
    """Return GDAL's name for the format of a raster output, or "" if the output is not wanted.

    Raises:
        InputError: The file's suffix is unknown, or stands for a format that is not suitable.
    """
    target = target_of(inputs, parameter)
    if target is None:
        return ""
    extension = Path(target.given_path).suffix[1:].lower()
    driver_name = QgsRasterFileWriter.driverForExtension(extension)
    if not _is_suitable(driver_name):
        text = tr("This raster cannot be written in that format. Choose a .tif file.")
        raise InputError(parameter.name, text)
    return str(driver_name)


def _is_suitable(driver_name: str) -> bool:
    """Return whether a format can safely be written, with decimal numbers in its cells."""
    driver = gdal.GetDriverByName(driver_name) if driver_name else None
    if driver is None or driver_name in _UNSUITABLE_FORMATS:
        return False
    data_types = driver.GetMetadataItem(gdal.DMD_CREATIONDATATYPES)
    return not data_types or "Float32" in data_types


def write_raster(
    inputs: Inputs,
    parameter: RasterOutput,
    plane: Plane,
    pieces: list[tuple[Grid, Floats]],
    style: Callable[[Any], None],
) -> dict[str, str]:
    """Write values on several grids as one raster, and verify it by reading it back.

    Args:
        inputs: The run.
        parameter: The output to write.
        plane: The plane in which the grids lie.
        pieces: Each grid with its values, of shape (cells of that grid,), which are written as
            they are. The grids share one lattice, and no cell belongs to two of them.
        style: A function that styles the QgsRasterLayer, if the raster is loaded after the run.

    Returns:
        The algorithm's output, {parameter id: path}. It is empty if the raster is not wanted.
    """
    target = target_of(inputs, parameter)
    if target is None:
        return {}
    driver_name = raster_driver(inputs, parameter)
    memory_path = f"/vsimem/subdrain-{id(pieces)}.tif"
    with inputs.drafts.writing(parameter.name, target.file) as draft, quiet_gdal():
        draft.is_raster = True
        try:
            mosaic = _build_mosaic(memory_path, plane, pieces)
            if plane.grid_crs != plane.crs:
                mosaic = gdal.Warp(
                    "", mosaic, format="VRT", dstSRS=plane.crs.toWkt(), resampleAlg="bilinear"
                )
            options = _GEOTIFF_OPTIONS if driver_name == "GTiff" else []
            gdal.GetDriverByName(driver_name).CreateCopy(str(draft.path), mosaic, options=options)
            written = open_dataset(draft.path, gdal.OF_RASTER)
            if written is None or written.RasterYSize != mosaic.RasterYSize or _is_damaged(written):
                raise OSError(tr("Verification failed: the raster could not be read back."))
        except RuntimeError as error:
            raise OSError(str(error)) from None
        finally:
            # GDAL closes a dataset when the last reference to it goes.
            mosaic = None
            written = None
            gdal.Unlink(memory_path)
    load_when_done(inputs, parameter, target.given_path)
    style_when_loaded(inputs.context, target.given_path, None, style)
    return {parameter.name: target.given_path}


def _is_damaged(dataset: Any) -> bool:
    """Return whether GDAL fails to read any cell of a raster. A checksum reads them all."""
    gdal.ErrorReset()
    checksum = dataset.GetRasterBand(1).Checksum()
    return bool(checksum < 0 or gdal.GetLastErrorType() >= gdal.CE_Failure)


def _build_mosaic(path: str, plane: Plane, pieces: list[tuple[Grid, Floats]]) -> Any:
    """Return an open GeoTIFF at `path` that covers all the grids and holds their values."""
    # Places in the lattice are (row, column). Rows count from the south, and ends are exclusive.
    starts = np.array([grid.corner for grid, _ in pieces])
    shapes = np.array([grid.number.shape for grid, _ in pieces])
    south, west = starts.min(axis=0).tolist()
    north, east = (starts + shapes).max(axis=0).tolist()
    dataset = gdal.GetDriverByName("GTiff").Create(
        path, east - west, north - south, 1, gdal.GDT_Float32, _GEOTIFF_OPTIONS
    )

    # Points are complex numbers x + iy, in metres. The lattice's origin is the centre of a cell,
    # so the raster's edges lie half a cell from whole rows and columns.
    first_grid, _ = pieces[0]
    top_left_metres = first_grid.origin + first_grid.cell * complex(west - 0.5, north - 0.5)
    top_left = top_left_metres / plane.grid_unit
    cell_size = first_grid.cell / plane.grid_unit
    dataset.SetGeoTransform((top_left.real, cell_size, 0, top_left.imag, 0, -cell_size))
    dataset.SetProjection(plane.grid_crs.toWkt())

    band = dataset.GetRasterBand(1)
    band.SetNoDataValue(NO_DATA)
    for grid, values in pieces:
        image = grid.picture(values)[::-1]  # A raster's rows count from the north.
        first_row, first_column = grid.corner
        top = north - (first_row + len(image))
        _paste(band, image, left=int(first_column - west), top=int(top))
    dataset.FlushCache()
    return dataset


def _paste(band: Any, image: Floats, left: int, top: int) -> None:
    """Write an image into a band. Where it is NaN, the values of other grids are kept."""
    height, width = image.shape
    existing = np.frombuffer(band.ReadRaster(left, top, width, height), np.float32)
    merged = np.where(np.isnan(image), existing.reshape(image.shape), image)
    band.WriteRaster(left, top, width, height, merged.astype(np.float32).tobytes())
