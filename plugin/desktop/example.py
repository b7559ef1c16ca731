"""The menu entry that loads the example farm."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingUtils, QgsProject, QgsRasterLayer, QgsVectorLayer

from ...processing_algorithms.messages import tr
from ...processing_algorithms.version import ROOT


def load_example() -> dict[str, Any]:
    """Add a scratch copy of the farm to the project, and return the parameters that assess it."""
    folder = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder())) / "farm"
    shutil.copytree(ROOT / "examples" / "farm", folder)
    layers = {
        "GROUNDWATER": QgsRasterLayer(str(folder / "groundwater.tif"), tr("Example water table")),
        "DEM": QgsRasterLayer(str(folder / "dem.tif"), tr("Example ground")),
        "INPUT": QgsVectorLayer(str(folder / "drains.geojson"), tr("Example drains")),
    }
    project = QgsProject.instance()
    for layer in layers.values():
        project.addMapLayer(layer)
    project.layerTreeRoot().findLayer(layers["GROUNDWATER"]).setItemVisibilityChecked(False)
    layers["DEM"].renderer().setOpacity(0.3)
    return {**layers, "DIAMETER_FIELD": "d_mm", "K_FIELD": "k"}


def open_example(iface: Any) -> Any:
    """Load the farm, and open the assessment's dialog on it."""
    import processing

    parameters = load_example()
    iface.setActiveLayer(parameters["INPUT"])
    iface.zoomToActiveLayer()
    dialog = processing.createAlgorithmDialog("subdrain:assess", parameters)
    dialog.show()
    return dialog
