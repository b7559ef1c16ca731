"""What a raster says of itself, which QGIS's blocks leave out: its mask, its unit, its kind."""

from __future__ import annotations

import re
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingUtils, QgsRasterLayer

from ..parameters.layers import RasterSnapshot
from ..parameters.numbers import FOOT
from ..runtime.messages import InputError, tr
from .datasets import absolute_source, open_dataset, quiet_gdal

_UNITS = (
    (r".*\b(ft|foot|feet|ftus|foot_us)\b.*", FOOT),
    (r"cm|centimet.*", 0.01),
    (r"mm|millimet.*", 0.001),
    (r"m|met(er|re)s?", 1.0),
)


class Band:
    """A raster's first band. `values` and `mask` are providers of the same grid, and 0 masks."""

    def __init__(self, parameter: str, layer: RasterSnapshot) -> None:
        self.values, self.mask = layer.cells, None
        self.unit_name, self.unit = "", None
        source = absolute_source("gdal", layer.source)
        dataset = open_dataset(source, gdal.OF_RASTER) if layer.provider == "gdal" else None
        if dataset is None or not dataset.RasterCount:
            return
        band = dataset.GetRasterBand(1)
        if _is_a_picture(dataset):
            text = tr(
                "this is a picture: its bands hold colours, not values. Choose the raster that it "
                "was drawn from."
            )
            raise InputError(parameter, text)
        if "Int64" in gdal.GetDataTypeName(band.DataType):  # which older QGIS cannot read
            self.values = _derived(dataset, outputType=gdal.GDT_Float64, bandList=[1])
        last = dataset.RasterCount  # GDAL makes no mask of an alpha band of floats
        if last > 1 and dataset.GetRasterBand(last).GetColorInterpretation() == gdal.GCI_AlphaBand:
            self.mask = _derived(dataset, bandList=[last], noData="none")
        elif not band.GetMaskFlags() & (gdal.GMF_ALL_VALID | gdal.GMF_NODATA):
            self.mask = _derived(dataset, bandList=["mask"], noData="none")
        self.unit_name = band.GetUnitType() or _vertical_unit(dataset.GetSpatialRef())
        name = self.unit_name.strip().lower()
        self.unit = next((size for pattern, size in _UNITS if re.fullmatch(pattern, name)), None)


def _is_a_picture(dataset: Any) -> bool:
    band = dataset.GetRasterBand(1)
    colours = (gdal.GCI_RedBand, gdal.GCI_GreenBand, gdal.GCI_BlueBand, gdal.GCI_PaletteIndex)
    is_coloured = band.GetColorInterpretation() in colours
    is_bytes = band.DataType == gdal.GDT_Byte and band.GetScale() in (None, 1)
    return bool(
        is_bytes
        and (is_coloured or dataset.RasterCount in (3, 4))
        or is_coloured
        and band.DataType == gdal.GDT_UInt16
    )


def _vertical_unit(crs: Any) -> str:
    return (crs.GetAttrValue("VERT_CS|UNIT") or "") if crs is not None and crs.IsCompound() else ""


def _derived(dataset: Any, **options: Any) -> Any:
    path = QgsProcessingUtils.generateTempFilename("band.vrt")
    with quiet_gdal():
        gdal.Translate(path, dataset, format="VRT", **options)
    layer = QgsRasterLayer(path, "band", "gdal", QgsRasterLayer.LayerOptions(False))
    return layer.dataProvider().clone()
