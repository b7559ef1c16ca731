"""Runs inside the QGIS desktop and saves the pictures for the docs. Start it with scripts/pictures.

SUBDRAIN_PICTURES is the folder to write to. With SUBDRAIN_DIALOGS it saves every dialog, style and
map tip too.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.gui import QgsMapTip
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtWidgets import QDockWidget, QGroupBox

sys.path.append(os.environ["SUBDRAIN_TESTS"])
from support.driving import bench, choose, click, current, iface, pause, run_dialog, start  # noqa: E402

FOLDER, REVIEW = Path(os.environ["SUBDRAIN_PICTURES"]), os.environ.get("SUBDRAIN_DIALOGS")


def save(widget: Any, name: str, width: int = 1280, height: int = 860) -> None:
    widget.show()
    pause(0.2)
    widget.resize(width, height)
    pause(1.2)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def save_window(name: str, expanded: Any, hidden: Any = ()) -> None:
    for node in QgsProject.instance().layerTreeRoot().children():
        node.setExpanded(False)
        node.setExpanded(node.layer() == expanded)
        if node.layer() in hidden:
            node.setItemVisibilityChecked(False)
    iface().mainWindow().resizeDocks([bench().panel], [270], Qt.Orientation.Vertical)
    pause(0.5)
    iface().mapCanvas().setExtent(bench().choices.layer("DEM").extent())
    iface().mapCanvas().refresh()
    iface().messageBar().clearWidgets()
    save(iface().mainWindow(), name)


def assessed() -> None:
    choose("Load the example farm")
    current()
    drains, results = bench().choices.layer("INPUT"), bench().overlay.layer()
    drains.selectByExpression("name = 'West 11'")
    save_window("panel", results)
    if REVIEW:
        tip, place = QgsMapTip(), QgsPointXY(500_390, 5_700_200)
        tip.showMapTip(results, place, QPoint(500, 60), iface().mapCanvas())
        save(iface().mainWindow(), "tip")
        tip.clear(iface().mapCanvas())
        for number, name in enumerate(results.styleManager().styles()):
            results.styleManager().setCurrentStyle(name)
            save_window(f"style-{number}", results)


def laid_out() -> None:
    iface().newProject(False)
    choose("Lay out the example farm")
    run_dialog()
    current()
    design, results = bench().choices.layer("INPUT"), bench().overlay.layer()
    design.selectByIds([30])
    save_window("layout", design, [results])
    click(bench().panel.steps["watertable"])
    made = run_dialog()[0]
    layers = {layer.source(): layer for layer in QgsProject.instance().mapLayers().values()}
    lines = [
        layer
        for layer in layers.values()
        if layer.providerType() == "memory" and layer.name() != design.name()
    ]
    if REVIEW:
        save_window("water", layers[made["WATER_DEPTH"]], [*lines, layers[made["DAYS"]]])


def dialogs() -> None:
    import processing

    for algorithm in QgsApplication.processingRegistry().providerById("subdrain").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id(), {})
        save(dialog, algorithm.name(), 800, 1500)
        for box in dialog.findChildren(QGroupBox):
            box.setProperty("collapsed", False)
        save(dialog, f"{algorithm.name()}-advanced", 800, 2900)
        dialog.close()


def visit() -> str:
    iface().mainWindow().findChild(QDockWidget, "Browser").hide()
    assessed()
    laid_out()
    if REVIEW:
        dialogs()
    return "done"


start(visit)
