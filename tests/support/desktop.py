"""Runs inside the QGIS desktop: clicks through the example, and records what it saw."""

import json
import os
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QAction, QApplication, QDialog


def click(text):
    actions = qgis.utils.iface.mainWindow().findChildren(QAction)
    next(action for action in actions if action.text() == text).trigger()
    return [w for w in QApplication.topLevelWidgets() if isinstance(w, QDialog) and w.isVisible()]


def visit():
    import processing
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    qgis.utils.loadPlugin("subdrain")
    qgis.utils.startPlugin("subdrain")
    (dialog,) = click("Load the example farm")
    dialog.runButton().click()
    deadline = time.time() + 120
    while not (found := QgsProject.instance().mapLayersByName("Assessed drains")):
        assert time.time() < deadline
        QApplication.processEvents()
    dialog.close()
    layer = found[0]
    qgis.utils.iface.setActiveLayer(layer)
    layer.selectByExpression("name = 'West 7'")
    (section,) = click("Long section from the selected drain")
    seen = {
        "features": layer.featureCount(),
        "style": layer.renderer().classAttribute(),
        "section": section.windowTitle(),
    }

    registry = QgsApplication.processingRegistry()
    dialogs = [
        (
            processing.createAlgorithmDialog(algorithm.id(), {}),
            BatchAlgorithmDialog(algorithm.create()),
        )
        for algorithm in registry.providerById("subdrain").algorithms()
    ]
    qgis.utils.unloadPlugin("subdrain")
    return seen | {"dialogs": len(dialogs), "unloaded": registry.providerById("subdrain") is None}


def main():
    try:
        seen = visit()
    except Exception:
        seen = traceback.format_exc()
    Path(os.environ["SUBDRAIN_SEEN"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(1000, main)
