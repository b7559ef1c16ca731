"""Labels along drains."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsPalLayerSettings,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
)


def label_lines(layer: Any, expression: str) -> None:
    settings, look, halo = QgsPalLayerSettings(), QgsTextFormat(), QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(0.7)
    look.setBuffer(halo)
    look.setSize(8)
    settings.setFormat(look)
    settings.fieldName, settings.isExpression = expression, True
    settings.placement = getattr(QgsPalLayerSettings, "Placement", QgsPalLayerSettings).Line
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
