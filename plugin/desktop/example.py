"""The menu entries that load the example farm."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsLineSymbol,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...processing_algorithms.runtime.messages import tr
from ...processing_algorithms.runtime.version import ROOT
from .workbench import Workbench


def _copy_of_the_farm() -> Path:
    folder = Path(QgsProcessingUtils.tempFolder()) / f"farm-{os.urandom(4).hex()}"
    return Path(shutil.copytree(ROOT / "examples" / "farm", folder))


def _add(layers: dict[str, Any]) -> None:
    if not QgsProject.instance().count():
        QgsProject.instance().setCrs(layers["DEM"].crs())
    for layer in layers.values():
        QgsProject.instance().addMapLayer(layer)
    layers["DEM"].renderer().setOpacity(0.3)


def load_example() -> dict[str, Any]:
    """Add a scratch copy of the farm to the project, and return the parameters that assess it."""
    folder = _copy_of_the_farm()
    layers = {
        "GROUNDWATER": QgsRasterLayer(str(folder / "groundwater.tif"), tr("Example water table")),
        "DEM": QgsRasterLayer(str(folder / "dem.tif"), tr("Example ground")),
        "INPUT": QgsVectorLayer(str(folder / "drains.geojson"), tr("Example drains")),
    }
    _add(layers)
    root = QgsProject.instance().layerTreeRoot()
    root.findLayer(layers["GROUNDWATER"]).setItemVisibilityChecked(False)
    return {**layers, "DIAMETER_FIELD": "d_mm", "K_FIELD": "k"}


def load_boundary() -> dict[str, Any]:
    """The same farm before it had drains, and the parameters that lay it out."""
    folder = _copy_of_the_farm()
    layers = {
        "DEM": QgsRasterLayer(str(folder / "dem.tif"), tr("Example ground")),
        "FIELDS": QgsVectorLayer(str(folder / "boundary.geojson"), tr("Example boundary")),
        "DITCHES": QgsVectorLayer(str(folder / "ditch.geojson"), tr("Example ditch")),
    }
    layers["FIELDS"].renderer().setSymbol(QgsFillSymbol.createSimple({"style": "no"}))
    water = QgsLineSymbol.createSimple({"color": "#56b4e9", "width": "1.2"})
    layers["DITCHES"].renderer().setSymbol(water)
    _add(layers)
    return {**layers, "DITCH_LEVEL_FIELD": "level", "K": 0.4}


def show(bench: Workbench, parameters: dict[str, Any]) -> None:
    """Make these the panel's choices, and zoom to them."""
    bench.choices.values = {"DRAINAGE_RATE": 7.0}
    for name, value in parameters.items():
        bench.choices.set(name, value.id() if hasattr(value, "id") else value)
    bench.choices_changed()
    bench.iface.setActiveLayer(parameters.get("INPUT", parameters.get("FIELDS")))
    bench.iface.zoomToActiveLayer()
