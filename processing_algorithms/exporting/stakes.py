"""The files of a stake-out: a DXF, a KML and a point list. GDAL writes them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from osgeo import gdal, ogr, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsUnitTypes

from ..reading.datasets import quiet_gdal
from ..results.staked import GLOBE, StakedDesign, line_wkb
from ..runtime.messages import InputError, tr
from ..writing.sinks import as_text

Row = tuple[Sequence[str], Any]  # cells, and a line's WKB or None
_POINT_COLUMNS = ("point", "northing", "easting", "elevation", "description")


def _encode(driver: str, columns: Sequence[str], rows: list[Row]) -> bytes:
    """GDAL writes into memory, as it would not notice a full disk."""
    folder = f"/vsimem/subdrain-{id(rows)}"
    scratch = f"{folder}/drains.{driver.lower()}"
    gdal.Mkdir(folder, 0o755)
    try:
        with quiet_gdal():
            _fill(ogr.GetDriverByName(driver).CreateDataSource(scratch), driver, columns, rows)
        file = gdal.VSIFOpenL(scratch, "rb")
        data = bytes(gdal.VSIFReadL(1, gdal.VSIStatL(scratch).size, file))
        gdal.VSIFCloseL(file)
    finally:
        gdal.RmdirRecursive(folder)
    return data


def _fill(dataset: Any, driver: str, columns: Sequence[str], rows: list[Row]) -> None:
    globe = osr.SpatialReference()
    globe.ImportFromEPSG(4326)
    globe.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    kind = ogr.wkbNone if driver == "CSV" else ogr.wkbLineString25D
    options = ["STRING_QUOTING=IF_NEEDED"] * (driver == "CSV")
    layer = dataset.CreateLayer("drains", globe if driver == "KML" else None, kind, options)
    for column in columns:
        if layer.GetLayerDefn().GetFieldIndex(column) < 0:
            layer.CreateField(ogr.FieldDefn(column, ogr.OFTString))
    for cells, wkb in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, cell in zip(columns, cells):
            feature.SetField(column, cell)
        if wkb:
            feature.SetGeometry(ogr.CreateGeometryFromWkb(wkb))
        if layer.CreateFeature(feature):
            raise OSError(gdal.GetLastErrorMsg())


def dxf_file(staked: StakedDesign) -> bytes:
    """3D polylines, with a layer for each size."""
    layers = _layer_names(staked.sizes)
    rows: list[Row] = []
    for piece in staked.pieces():
        run, own = piece.run, piece.vertices
        rows.append(([layers[piece.size]], line_wkb(staked.placed(run.xy[own], run.invert[own]))))
    kinds = QgsUnitTypes.DistanceUnit
    metres = QgsUnitTypes.fromUnitToUnitFactor(staked.crs.mapUnits(), kinds.DistanceMeters)
    code = 6 if metres == 1 else 2 if abs(metres - 0.3048) < 1e-3 else 0

    # GDAL's header says inches, and CAD would scale the drawing to match.
    data = _encode("DXF", ["Layer"], rows)
    return re.sub(rb"(\$INSUNITS\s+70\s+)\d+", rb"\g<1>%d" % code, data, count=1)


def _layer_names(sizes: list[str]) -> dict[str, str]:
    """CAD allows few characters, and takes upper and lower case for the same."""
    names: dict[str, str] = {}
    for size in sorted(set(sizes)):
        name = re.sub(r"[^A-Za-z0-9 ._-]+", "_", size.replace('"', "in")).strip()[:200]
        while name.casefold() in {"", "0", *map(str.casefold, names.values())}:
            name += "_"
        names[size] = name
    return names


def kml_file(staked: StakedDesign) -> bytes:
    """A line for each run, with its inverts in metres. Viewers lay it on the ground."""
    if not staked.crs.isValid():
        raise InputError("KML", tr("the drains have no CRS. Assign theirs first."))
    globe = QgsCoordinateReferenceSystem(GLOBE)
    rows: list[Row] = [  # viewers read a description as HTML
        (
            [run.name, escape(staked.sizes_of(run), quote=False)],
            line_wkb(staked.placed(run.xy, run.invert, globe)),
        )
        for run in staked.runs
    ]
    return _encode("KML", ["Name", "Description"], rows)


def points_file(staked: StakedDesign, unit: float) -> bytes:
    """The inverts at the stakes, numbered as on the run sheet. Stations are in `unit`."""
    rows: list[Row] = []
    for run, at in zip(staked.runs, staked.stakes):
        for (x, y, z), station, line in zip(staked.placed(at.xy, at.invert), at.station, at.line):
            text = as_text(f"{run.name} {station / unit:.1f} {staked.sizes[line]}") or ""
            rows.append(([str(len(rows) + 1), f"{y:.4f}", f"{x:.4f}", f"{z:.4f}", text], None))
    return _encode("CSV", _POINT_COLUMNS, rows)
