"""Correcting the coordinate reference system (CRS) that GDAL has stored in a GeoPackage.

GDAL tries to match a CRS that has no name with one from the EPSG register. It takes a UTM grid in
feet for the EPSG grid in metres, which would put every drain in the wrong place.
"""

from __future__ import annotations

import math
import sqlite3
from contextlib import closing
from typing import Any

from osgeo import gdal, osr

from ..reading.datasets import open_dataset
from .triggers import quoted, without_triggers

_FIRST_CUSTOM_ID = 100_000  # GDAL numbers a GeoPackage's own definitions from here.
# A stored geometry begins with a header, which has these parts.
_FLAGS_BYTE = 3
_LITTLE_ENDIAN_FLAG = 1
_CRS_ID_BYTES = slice(4, 8)


def correct_stored_crs(source: str, crs: Any) -> None:
    """Store the right CRS for a GeoPackage layer, if GDAL has stored one with another unit.

    Args:
        source: The layer's path, followed by "|layername=" and its table if it needs that.
        crs: The QgsCoordinateReferenceSystem that the layer should have.
    """
    if not crs.isValid() or crs.authid().startswith("EPSG") or crs.isGeographic():
        return
    path, _, table = source.partition("|layername=")
    dataset = open_dataset(path, gdal.OF_VECTOR)
    if dataset is None:
        return
    layer = dataset.GetLayerByName(table) if table else dataset.GetLayer(0)
    if layer is None:
        return
    stored = layer.GetSpatialRef()
    wanted = osr.SpatialReference(crs.toWkt())
    if not stored or math.isclose(stored.GetLinearUnits(), wanted.GetLinearUnits()):
        return
    table = layer.GetName()
    dataset = None  # This closes the file before SQLite changes it.
    _assign_crs(path, table, wanted.ExportToWkt())


def _assign_crs(path: str, table: str, wkt: str) -> None:
    """Add a CRS definition to a GeoPackage, and make a table and each of its geometries use it."""
    with closing(sqlite3.connect(path)) as database, database, without_triggers(database):
        crs_id = _add_definition(database, wkt)
        database.execute(
            "UPDATE gpkg_contents SET srs_id = ? WHERE table_name = ?", (crs_id, table)
        )
        database.execute(
            "UPDATE gpkg_geometry_columns SET srs_id = ? WHERE table_name = ?", (crs_id, table)
        )
        (column_name,) = database.execute(
            "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ?", (table,)
        ).fetchone()
        column = quoted(column_name)
        database.create_function("with_crs_id", 2, _with_crs_id)
        statement = f"UPDATE {quoted(table)} SET {column} = with_crs_id({column}, ?)"  # nosec B608
        database.execute(statement, (crs_id,))


def _add_definition(database: sqlite3.Connection, wkt: str) -> int:
    """Add a CRS to a GeoPackage's own definitions, and return its id."""
    (crs_id,) = database.execute(
        "SELECT max(max(srs_id) + 1, ?) FROM gpkg_spatial_ref_sys", (_FIRST_CUSTOM_ID,)
    ).fetchone()
    cells = {
        "srs_name": "unknown",
        "srs_id": crs_id,
        "organization": "NONE",
        "organization_coordsys_id": crs_id,
        "definition": wkt,
    }
    # Some GeoPackages have a second column for the definition, which must not be empty.
    columns = database.execute("SELECT name FROM pragma_table_info('gpkg_spatial_ref_sys')")
    if ("definition_12_063",) in columns.fetchall():
        cells["definition_12_063"] = "undefined"
    names = ", ".join(cells)
    marks = ", ".join("?" for _ in cells)
    statement = f"INSERT INTO gpkg_spatial_ref_sys ({names}) VALUES ({marks})"  # nosec B608
    database.execute(statement, list(cells.values()))
    return int(crs_id)


def _with_crs_id(geometry: bytes | None, crs_id: int) -> bytes | None:
    """Return a stored geometry whose header names this CRS."""
    if geometry is None:
        return None
    is_little_endian = geometry[_FLAGS_BYTE] & _LITTLE_ENDIAN_FLAG
    changed = bytearray(geometry)
    changed[_CRS_ID_BYTES] = crs_id.to_bytes(4, "little" if is_little_endian else "big")
    return bytes(changed)
