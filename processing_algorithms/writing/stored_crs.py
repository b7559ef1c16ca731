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

_FIRST_CUSTOM_ID = 100_000  # GDAL numbers a GeoPackage's own definitions from here.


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
    """Add a CRS definition to a GeoPackage, and make one of its tables use it."""
    with closing(sqlite3.connect(path)) as database, database:
        (crs_id,) = database.execute(
            "SELECT max(max(srs_id) + 1, ?) FROM gpkg_spatial_ref_sys", (_FIRST_CUSTOM_ID,)
        ).fetchone()
        database.execute(
            "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
            "organization_coordsys_id, definition) VALUES ('unknown', ?, 'NONE', ?, ?)",
            (crs_id, crs_id, wkt),
        )
        database.execute(
            "UPDATE gpkg_contents SET srs_id = ? WHERE table_name = ?", (crs_id, table)
        )
        database.execute(
            "UPDATE gpkg_geometry_columns SET srs_id = ? WHERE table_name = ?", (crs_id, table)
        )
