"""Reads the properties of a raster band that QGIS does not pass on with its cell values.

QGIS returns blocks of cells without the band's mask or its unit, and does not say whether the
raster is only a picture. This module asks GDAL for those.
"""

from __future__ import annotations

import re
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingUtils, QgsRasterLayer

from ..parameters.layers import RasterSnapshot
from ..parameters.numbers import FOOT, INCH
from ..runtime.messages import InputError, tr
from .datasets import absolute_source, open_dataset, quiet_gdal

# Patterns for the lower-case name of a unit, each with the unit's size in metres.
_UNIT_PATTERNS = (
    (r".*\b(ft|foot|feet|ftus|foot_us)\b.*", FOOT),
    (r"in|inch(es)?", INCH),
    (r"(dm|дм)( .*)?|decimet.*", 0.1),
    (r"(cm|см)( .*)?|centimet.*", 0.01),
    (r"(mm|мм)( .*)?|millimet.*", 0.001),
    (r"(m|м|met(er|re)s?)([ +_].*)?|ma[so][ld]|mahd", 1.0),  # A datum may follow, as in "m NAP".
)
_NO_UNIT = ("unknown", "unspecified", "undefined", "none", "n/a", "-", "1")
_COLOUR_BANDS = (gdal.GCI_RedBand, gdal.GCI_GreenBand, gdal.GCI_BlueBand, gdal.GCI_PaletteIndex)


class RasterBand:
    """The first band of a raster, with its mask and its unit.

    Attributes:
        values: The QGIS data provider from which the cell values are read.
        mask: A provider on the same grid whose cells are 0 where there is no data. It is None if
            the raster has neither a mask nor an alpha band.
        unit_name: The unit as the band or else its vertical CRS names it, or empty text.
        own_unit_name: The same, unless it is only the height unit of the CRS.
        unit: The size of that unit in metres, or None if it is missing or not recognised.
    """

    def __init__(self, parameter: str, layer: RasterSnapshot) -> None:
        """Inspect `layer`. If it is a picture, raise an InputError for the id `parameter`."""
        self.values: Any = layer.cells
        self.mask: Any = None
        self.unit_name = ""
        self.own_unit_name = ""
        self.unit: float | None = None
        if layer.provider != "gdal":
            return
        dataset = open_dataset(absolute_source("gdal", layer.source), gdal.OF_RASTER)
        if dataset is None or not dataset.RasterCount:
            return
        if _is_picture(dataset):
            text = tr(
                "This is a picture: its bands hold colours, not values. Choose the raster that it "
                "was drawn from."
            )
            raise InputError(parameter, text)

        band = dataset.GetRasterBand(1)
        if "Int64" in gdal.GetDataTypeName(band.DataType):
            # Older versions of QGIS cannot read 64-bit integers.
            self.values = _virtual_provider(dataset, outputType=gdal.GDT_Float64, bandList=[1])
        self.mask = _mask_provider(dataset)
        crs_unit_name = _vertical_unit_name(dataset.GetSpatialRef())
        self.unit_name = _band_unit_name(band) or crs_unit_name
        if self.unit_name != crs_unit_name:
            self.own_unit_name = self.unit_name
        self.unit = _unit_size(self.unit_name)


def _is_picture(dataset: Any) -> bool:
    """Return whether a GDAL dataset holds colours rather than measured values."""
    band = dataset.GetRasterBand(1)
    is_coloured = band.GetColorInterpretation() in _COLOUR_BANDS
    if band.DataType == gdal.GDT_Byte and band.GetScale() in (None, 1):
        return is_coloured or dataset.RasterCount in (3, 4)  # These are RGB and RGBA.
    return is_coloured and band.DataType == gdal.GDT_UInt16


def _mask_provider(dataset: Any) -> Any:
    """Return a provider for a dataset's alpha band or its mask, or None if it has neither."""
    # The alpha band is looked for first, because GDAL makes no mask of one that holds floats.
    last = dataset.RasterCount
    if last > 1 and dataset.GetRasterBand(last).GetColorInterpretation() == gdal.GCI_AlphaBand:
        return _virtual_provider(dataset, bandList=[last], noData="none")
    if dataset.GetRasterBand(1).GetMaskFlags() & (gdal.GMF_ALL_VALID | gdal.GMF_NODATA):
        return None
    return _virtual_provider(dataset, bandList=["mask"], noData="none")


def _band_unit_name(band: Any) -> str:
    """Return the unit that a GDAL band or its metadata states, or empty text."""
    metadata = {key.lower(): value for key, value in band.GetMetadata().items()}
    name = (band.GetUnitType() or metadata.get("units") or metadata.get("unit") or "").strip()
    return "" if name.lower() in _NO_UNIT else name


def _vertical_unit_name(crs: Any) -> str:
    """Return the height unit of a compound GDAL CRS, or empty text for any other CRS."""
    if crs is None or not crs.IsCompound():
        return ""
    return crs.GetAttrValue("VERT_CS|UNIT") or ""


def _unit_size(unit_name: str) -> float | None:
    """Return the size of a named unit in metres, or None if the name is not recognised."""
    name = unit_name.strip().lower()
    for pattern, size in _UNIT_PATTERNS:
        if re.fullmatch(pattern, name):
            return size
    return None


def _virtual_provider(dataset: Any, **options: Any) -> Any:
    """Return a QGIS provider for a virtual raster that gdal.Translate makes with these options."""
    path = QgsProcessingUtils.generateTempFilename("band.vrt")
    with quiet_gdal():
        gdal.Translate(path, dataset, format="VRT", **options)
    layer = QgsRasterLayer(path, "band", "gdal", QgsRasterLayer.LayerOptions(False))
    return layer.dataProvider().clone()
