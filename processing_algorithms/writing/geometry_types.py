"""Giving the features of a copy the one geometry type that a GeoPackage's table must have.

GeoJSON, KML, DXF and layers in edit mode can mix single lines with multi-lines, or lines with
points. QGIS would write them all into a table of single lines, which stricter programs refuse.
"""

from __future__ import annotations

import sqlite3
from contextlib import closing
from typing import Any

from qgis.core import QgsGeometry, QgsWkbTypes

from ..reading.features import Features
from .triggers import quoted, without_triggers

# The fourth byte of a stored geometry holds its flags, of which 0x10 means that it is empty.
_IS_EMPTY = "hex(substr({column}, 4, 1)) LIKE '1_'"


def unify_geometries(features: Features) -> Any:
    """Convert the features' geometries to a type that can hold them all, and return that type.

    No vertex moves. An empty geometry is removed. If lines are mixed with points or polygons, or
    with curves, they stay as they are and the type is the one that allows any geometry.
    """
    found_types = set()
    for feature in features.features:
        geometry = feature.geometry()
        if not geometry.isEmpty():
            found_types.add(geometry.wkbType())
        elif not geometry.isNull():
            feature.clearGeometry()
    if found_types <= {features.wkb_type}:
        return features.wkb_type

    wkb_type = _common_type(found_types)
    if wkb_type != QgsWkbTypes.Type.Unknown:
        for feature in features.features:
            if feature.hasGeometry():
                feature.setGeometry(_converted(feature.geometry(), wkb_type))
    return wkb_type


def clear_empty_geometries(path: str) -> None:
    """Store NULL for each missing geometry in a draft GeoPackage that has only one table.

    QGIS writes an empty geometry for it, which GDAL's validator does not accept.
    """
    with closing(sqlite3.connect(path)) as database, database:
        query = "SELECT table_name, column_name FROM gpkg_geometry_columns"
        for table_name, column_name in database.execute(query).fetchall():
            table = quoted(table_name)
            column = quoted(column_name)
            is_empty = _IS_EMPTY.format(column=column)
            search = f"SELECT 1 FROM {table} WHERE {is_empty} LIMIT 1"  # nosec B608
            update = f"UPDATE {table} SET {column} = NULL WHERE {is_empty}"  # nosec B608
            if database.execute(search).fetchall():
                with without_triggers(database):
                    database.execute(update)


def _common_type(found_types: set[Any]) -> Any:
    """Return the simplest geometry type that can hold geometries of all these types."""
    single_types = {QgsWkbTypes.singleType(QgsWkbTypes.flatType(found)) for found in found_types}
    if len(single_types) > 1 or QgsWkbTypes.Type.Unknown in single_types:
        return QgsWkbTypes.Type.Unknown
    (wkb_type,) = single_types
    if any(map(QgsWkbTypes.isMultiType, found_types)):
        wkb_type = QgsWkbTypes.multiType(wkb_type)
    if any(map(QgsWkbTypes.hasZ, found_types)):
        wkb_type = QgsWkbTypes.addZ(wkb_type)
    if any(map(QgsWkbTypes.hasM, found_types)):
        wkb_type = QgsWkbTypes.addM(wkb_type)
    return wkb_type


def _converted(geometry: Any, wkb_type: Any) -> Any:
    """Return a copy of a geometry in this type. A missing Z or M is 0, as in QGIS's own export."""
    copy = QgsGeometry(geometry)
    if QgsWkbTypes.isMultiType(wkb_type):
        copy.convertToMultiType()
    if QgsWkbTypes.hasZ(wkb_type):
        copy.get().addZValue(0)
    if QgsWkbTypes.hasM(wkb_type):
        copy.get().addMValue(0)
    return copy
