"""Storing a result's style in its GeoPackage, so that it opens with that style in any project.

The style also carries the parameters that assess the layer again, which the long section needs.
It is stored with plain SQL, because QGIS's own call would add a slow SLD and hold the file open.
"""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ..styles.choice import apply_style
from ..styles.loading import remember

# This is the table as QGIS itself makes it.
_CREATE_STYLE_TABLE = (
    "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
    "f_table_catalog TEXT(256), f_table_schema TEXT(256), f_table_name TEXT(256), "
    "f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT, "
    "useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30), "
    "update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')))"
)


def store_style(file: Path, assessment_values: dict[str, Any] | None) -> None:
    """Store the default style in a new GeoPackage. A table without geometry gets none.

    Args:
        file: A GeoPackage that holds one table, and no styles yet.
        assessment_values: The parameter values that assess the layer again, if there are any.
    """
    options = QgsVectorLayer.LayerOptions(False)  # False: do not load a default style.
    options.skipCrsValidation = True
    layer = QgsVectorLayer(str(file), "result", "ogr", options)
    if not (layer.isValid() and layer.isSpatial()):
        return
    if assessment_values is not None:
        remember(layer, assessment_values)
    apply_style(layer, with_named_styles=False)
    style = QDomDocument()
    layer.exportNamedStyle(style)
    del layer  # This closes the file before SQLite changes it.
    _insert_style(file, style.toString())


def _insert_style(file: Path, qml: str) -> None:
    """Add the table of styles to a GeoPackage, with this QML as the default for its layer."""
    with closing(sqlite3.connect(file)) as database, database:
        table, geometry_column = database.execute(
            "SELECT table_name, column_name FROM gpkg_geometry_columns"
        ).fetchone()
        if table.lower() == "layer_styles":  # The result itself has taken that name.
            return
        database.execute(_CREATE_STYLE_TABLE)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
        database.execute(
            "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, "
            "f_geometry_column, styleName, styleQML, styleSLD, useAsDefault, description, owner) "
            "VALUES ('', '', ?, ?, 'Subdrain', ?, '', 1, 'Subdrain', '')",
            (table, geometry_column, qml),
        )
