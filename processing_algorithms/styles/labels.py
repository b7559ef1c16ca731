"""Labels that run along the drains on the map, such as their sizes or their names."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsPalLayerSettings,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
)

_FONT_SIZE = 8  # points
_HALO_WIDTH = 0.7  # mm


def label_lines(layer: Any, expression: str) -> None:
    """Label each line of a layer with the value of a QGIS expression, in small haloed text."""
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(_HALO_WIDTH)
    text_format = QgsTextFormat()
    text_format.setBuffer(halo)
    text_format.setSize(_FONT_SIZE)

    settings = QgsPalLayerSettings()
    settings.setFormat(text_format)
    settings.fieldName = expression
    settings.isExpression = True
    # Depending on the version of QGIS, the placements are in an enum or on the class itself.
    placements = getattr(QgsPalLayerSettings, "Placement", QgsPalLayerSettings)
    settings.placement = placements.Line
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
