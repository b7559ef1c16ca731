"""Runs inside the QGIS desktop and saves the pictures for the docs. Start it with scripts/pictures.

SUBDRAIN_PICTURES is the folder to write to. With SUBDRAIN_DIALOGS it saves every dialog too.
"""

from __future__ import annotations

import os
import time
import traceback
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QGroupBox

FOLDER = Path(os.environ.get("SUBDRAIN_PICTURES", "."))


def pause(seconds: float) -> None:
    end = time.time() + seconds
    while time.time() < end:
        QApplication.processEvents()


def save(widget: Any, name: str, width: int, height: int) -> None:
    widget.show()
    pause(0.2)
    widget.resize(width, height)
    pause(1.5)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def main() -> None:
    import processing

    qgis.utils.loadPlugin("subdrain")
    qgis.utils.startPlugin("subdrain")
    from subdrain.plugin.desktop import example, section

    iface, project = qgis.utils.iface, QgsProject.instance()
    dialog = example.open_example(iface)
    save(dialog, "dialog", 900, 860)
    dialog.runButton().click()
    while len(project.mapLayers()) < 4:
        pause(0.2)
    dialog.close()
    (layer,) = (one for one in project.mapLayers().values() if one.providerType() == "memory")
    for node in project.layerTreeRoot().children():
        node.setExpanded(False)
        node.setExpanded(node.layer() == layer)
        if node.layer() != layer:
            node.setItemVisibilityChecked(node.layer().source().endswith("dem.tif"))
    iface.setActiveLayer(layer)
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    iface.messageBar().clearWidgets()
    iface.mainWindow().resize(1280, 720)
    pause(1)
    iface.zoomToActiveLayer()
    save(iface.mainWindow(), "map", 1280, 720)
    layer.selectByExpression("name = 'West 11'")
    (FOLDER / "section.png").write_bytes(section.draw_section(layer))

    if os.environ.get("SUBDRAIN_DIALOGS"):
        layer.removeSelection()
        for number, name in enumerate(layer.styleManager().styles()):
            layer.styleManager().setCurrentStyle(name)
            save(iface.mainWindow(), f"style-{number}", 1280, 720)
        for algorithm in QgsApplication.processingRegistry().providerById("subdrain").algorithms():
            other = processing.createAlgorithmDialog(algorithm.id(), {})
            save(other, algorithm.name(), 900, 860)
            for box in other.findChildren(QGroupBox):
                box.setProperty("collapsed", False)
            save(other, f"{algorithm.name()}-advanced", 900, 2900)
            other.close()
    lay_out(iface, example)


def lay_out(iface: Any, example: Any) -> None:
    project = QgsProject.instance()
    project.removeAllMapLayers()
    dialog = example.open_boundary(iface)
    dialog.runButton().click()
    while len(project.mapLayers()) < 8:
        pause(0.2)
    dialog.close()
    for node in project.layerTreeRoot().children():
        node.setExpanded(False)
        node.setExpanded(node.layer().labelsEnabled() if hasattr(node.layer(), "fields") else False)
    iface.messageBar().clearWidgets()
    save(iface.mainWindow(), "layout", 1280, 720)


def guarded() -> None:
    try:
        main()
    except Exception:
        os.write(2, traceback.format_exc().encode())
        os._exit(1)
    os._exit(0)


QTimer.singleShot(1000, guarded)
