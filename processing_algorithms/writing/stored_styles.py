"""Keeping a result's style in its GeoPackage, with the parameters that assess it again."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ..styles.choice import apply_style
from ..styles.loading import remember

# The table as QGIS makes it. Its own call would add a slow SLD, and hold the file open.
_TABLE = (
    "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
    "f_table_catalog TEXT(256), f_table_schema TEXT(256), f_table_name TEXT(256), "
    "f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT, "
    "useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30), "
    "update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')))"
)


def store_style(file: Path, remembered: dict[str, Any] | None) -> None:
    """For a new file of one table. A table without geometry has no style to keep."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer, document = QgsVectorLayer(str(file), "result", "ogr", options), QDomDocument()
    if not (layer.isValid() and layer.isSpatial()):
        return
    if remembered is not None:
        remember(layer, remembered)
    apply_style(layer, with_others=False)
    layer.exportNamedStyle(document)
    del layer
    with closing(sqlite3.connect(file)) as database, database:
        place = database.execute(
            "SELECT table_name, column_name FROM gpkg_geometry_columns"
        ).fetchone()
        if place[0].lower() == "layer_styles":
            return
        database.execute(_TABLE)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
        database.execute(
            "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, "
            "f_geometry_column, styleName, styleQML, styleSLD, useAsDefault, description, owner) "
            "VALUES ('', '', ?, ?, 'Subdrain', ?, '', 1, 'Subdrain', '')",
            (*place, document.toString()),
        )
