"""The files for staking out a design: a DXF drawing, a KML file and a CSV point list.

All three describe the runs, which are the pipes that a machine lays in one go. Their elevations
are inverts, shifted to the site's benchmark. GDAL encodes each file in memory, because it would
not notice a full disk, and the caller writes the bytes.

If the design has defects, each file says so in a way that its format allows: the drawing has a
label at each defect, the KML file a placemark, and the point list a mark on every point.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

from osgeo import gdal, ogr, osr
from qgis.core import QgsCoordinateReferenceSystem

from ..parameters.display import Units
from ..parameters.numbers import FOOT
from ..reading.datasets import quiet_gdal
from ..results.defects import NOT_FOR_CONSTRUCTION, Defect
from ..results.shapes import line_z_wkb
from ..results.site_grid import WGS84, grid_unit
from ..results.staked import StakedDesign
from ..runtime.messages import InputError, tr
from ..writing.sinks import as_text

_POINT_COLUMNS = ("point", "northing", "easting", "elevation", "description")
_WGS84_CODE = 4326

# The values of $INSUNITS, with which a DXF header gives the drawing's unit.
_DXF_NO_UNIT = 0
_DXF_UNIT_CODES = {1.0: 6, FOOT: 2, 1200 / 3937: 21}  # metres, feet and US survey feet
_SAME_UNIT = 1e-7  # The two feet differ by twenty times this share,
_SAME_SCALE = 1e-5  # and by a fifth of this one, which is 1 mm in a level of 100 m.

_LABEL_HEIGHT = 4  # in the drawing's unit
_MAX_LAYER_NAME_LENGTH = 200  # characters
_RESERVED_LAYER_NAMES = ("", "0")  # "0" is the default layer of every drawing.


class _Row(NamedTuple):
    """One feature: a text for each column, any geometry as well-known binary, and any label."""

    cells: Sequence[str]
    wkb: bytes | None
    label: str = ""


def dxf_file(staked: StakedDesign) -> bytes:
    """Return a DXF drawing of 3D polylines in the site's CRS, with a layer for each pipe size.

    A drawing has one unit for all three axes, so the levels are in the unit of the CRS too.
    """
    z_factor = 1.0
    if _has_mixed_units(staked):
        z_factor = staked.layout.units.height / grid_unit(staked.crs)
        staked.layout.log.inform(
            tr("The levels in the drawing are in the unit of its CRS, and not in HEIGHT_UNIT.")
        )
    layer_of_size = _dxf_layer_names(staked.sizes)
    rows = []
    for piece in staked.pieces():
        xyz = staked.to_xyz(piece.run.xy[piece.vertices], piece.run.invert[piece.vertices])
        xyz[:, 2] *= z_factor
        rows.append(_Row(cells=[layer_of_size[piece.size]], wkb=line_z_wkb(xyz)))
    # GDAL writes a DXF file in a Western code page, so these labels are always in English.
    for defect in staked.defects.listed():
        label = f"{NOT_FOR_CONSTRUCTION}: {defect.word.replace('_', ' ')}"
        rows.append(_Row([NOT_FOR_CONSTRUCTION], _defect_point(staked, defect), label))
    data = _encode("DXF", ["Layer"], rows)

    # GDAL's header says inches, and CAD would scale the drawing to match.
    unit_code = _dxf_unit_code(staked.crs)
    return re.sub(rb"(\$INSUNITS\s+70\s+)\d+", rb"\g<1>%d" % unit_code, data, count=1)


def _defect_point(staked: StakedDesign, defect: Defect, crs: Any = None) -> bytes:
    """Return the place of a defect as well-known binary, in the site's CRS or in another."""
    x, y = staked.layout.plane.leave(defect.xy[None], crs or staked.crs)[0].tolist()
    point = ogr.Geometry(ogr.wkbPoint)
    point.AddPoint_2D(x, y)
    return bytes(point.ExportToWkb())


def _dxf_unit_code(crs: Any) -> int:
    """Return the value of $INSUNITS for the unit of a CRS."""
    unit_size = grid_unit(crs)
    for size, code in _DXF_UNIT_CODES.items():
        if math.isclose(unit_size, size, rel_tol=_SAME_UNIT):
            return code
    return _DXF_NO_UNIT


def _has_mixed_units(staked: StakedDesign) -> bool:
    """Return whether levels and coordinates are in different units. The two feet count as one."""
    return not math.isclose(grid_unit(staked.crs), staked.layout.units.height, rel_tol=_SAME_SCALE)


def warn_of_mixed_units(staked: StakedDesign) -> None:
    """Warn if the point list has its levels in another unit than its coordinates."""
    if _has_mixed_units(staked):
        text = tr(
            "The point list has its elevations in HEIGHT_UNIT, but its coordinates in another "
            "unit. An instrument may read all in one unit, so choose a TARGET_CRS in the height "
            "unit."
        )
        staked.layout.log.warn(text)


def _dxf_layer_names(sizes: list[str]) -> dict[str, str]:
    """Return a distinct layer name for each size name.

    CAD allows few characters in a layer name, and does not tell upper case from lower case.
    """
    names = {}
    taken = set(_RESERVED_LAYER_NAMES)
    for size in sorted(set(sizes)):
        without_inch_marks = size.replace('"', "in")
        name = re.sub(r"[^A-Za-z0-9 ._-]+", "_", without_inch_marks)
        name = name.strip()[:_MAX_LAYER_NAME_LENGTH]
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        names[size] = name
    return names


def kml_file(staked: StakedDesign) -> bytes:
    """Return a KML file with a line for each run, in WGS 84 and with its inverts in metres.

    Viewers draw the lines on the ground.

    Raises:
        InputError: If the drains have no CRS.
    """
    if not staked.crs.isValid():
        raise InputError("KML", tr("The drains have no CRS. Assign a CRS to their layer first."))
    wgs84 = QgsCoordinateReferenceSystem(WGS84)
    rows = []
    for run in staked.runs:
        text = ". ".join(filter(None, [staked.sizes_of(run), staked.note_on(run)]))
        description = escape(text, quote=False)  # Viewers read it as HTML.
        xyz = staked.to_xyz(run.xy, run.invert, wgs84)
        rows.append(_Row(cells=[run.name, description], wkb=line_z_wkb(xyz)))
    for defect in staked.defects.listed():
        cells = [tr(NOT_FOR_CONSTRUCTION), escape(defect.message, quote=False)]
        rows.append(_Row(cells=cells, wkb=_defect_point(staked, defect, wgs84)))
    return _encode("KML", ["Name", "Description"], rows)


def points_file(staked: StakedDesign, units: Units) -> bytes:
    """Return a CSV list of the inverts at all stakes, numbered as on the run sheet.

    Args:
        staked: The runs and their stakes.
        units: The units in which each point's description gives its station, which is its distance
            from the lower end of its run.
    """
    mark = f" {tr(NOT_FOR_CONSTRUCTION)}" if staked.defects else ""
    rows: list[_Row] = []
    for run, stakes in zip(staked.runs, staked.stakes):
        points = staked.to_xyz(stakes.xy, stakes.invert)
        for (easting, northing, elevation), station, line in zip(
            points, stakes.station, stakes.line
        ):
            description = f"{run.name} {units.station(station)} {staked.sizes[line]}{mark}"
            cells = [
                str(len(rows) + 1),
                f"{northing:.4f}",
                f"{easting:.4f}",
                f"{elevation:.4f}",
                as_text(description) or "",  # A spreadsheet must not take it for a formula.
            ]
            rows.append(_Row(cells=cells, wkb=None))
    return _encode("CSV", _POINT_COLUMNS, rows)


def _encode(driver: str, columns: Sequence[str], rows: list[_Row]) -> bytes:
    """Return the contents of a file that a GDAL driver writes from these rows."""
    folder = f"/vsimem/subdrain-{id(rows)}"  # The id keeps simultaneous runs apart.
    path = f"{folder}/drains.{driver.lower()}"
    gdal.Mkdir(folder, 0o755)
    try:
        with quiet_gdal():
            _write_dataset(path, driver, columns, rows)
        file = gdal.VSIFOpenL(path, "rb")
        data = bytes(gdal.VSIFReadL(1, gdal.VSIStatL(path).size, file))
        gdal.VSIFCloseL(file)
    finally:
        gdal.RmdirRecursive(folder)
    return data


def _write_dataset(path: str, driver: str, columns: Sequence[str], rows: list[_Row]) -> None:
    """Write the rows to a new file. GDAL completes the file when this function drops `dataset`."""
    dataset = ogr.GetDriverByName(driver).CreateDataSource(path)
    layer = _create_layer(dataset, driver)
    for column in columns:
        # The DXF and KML drivers have already made some fields of their own.
        if layer.GetLayerDefn().GetFieldIndex(column) < 0:
            layer.CreateField(ogr.FieldDefn(column, ogr.OFTString))
    for row in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, cell in zip(columns, row.cells):
            feature.SetField(column, cell)
        if row.wkb:
            feature.SetGeometry(ogr.CreateGeometryFromWkb(row.wkb))
        if row.label:
            feature.SetStyleString(f'LABEL(t:"{row.label}",s:{_LABEL_HEIGHT}g,c:#D7191C)')
        error_code = layer.CreateFeature(feature)
        if error_code:
            raise OSError(gdal.GetLastErrorMsg())


def _create_layer(dataset: Any, driver: str) -> Any:
    """Return a new layer: a plain table for CSV, and lines or points for the other drivers."""
    if driver == "CSV":
        return dataset.CreateLayer("drains", None, ogr.wkbNone, ["STRING_QUOTING=IF_NEEDED"])
    crs = None
    if driver == "KML":
        crs = osr.SpatialReference()
        crs.ImportFromEPSG(_WGS84_CODE)
        crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)  # longitude, then latitude
    return dataset.CreateLayer("drains", crs, ogr.wkbUnknown, [])
