"""The plugin as QGIS loads and unloads it."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication

from ..processing_algorithms.messages import install_translation, tr
from .dependencies import complaint
from .provider import SubdrainProvider

MENU = "&Subdrain"


class SubdrainPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: SubdrainProvider | None = None
        self._actions: list[Any] = []
        self._windows: list[Any] = []  # a dialog stops working once Python lets go of it
        self._translator = install_translation(QgsApplication.locale())

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = SubdrainProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)
        if problem := complaint():
            QgsMessageLog.logMessage(problem, "Subdrain", Qgis.MessageLevel.Critical)
            if self.iface is None:  # qgis_process shows no log, and has taken over sys.stderr
                os.write(2, f"{problem}\n".encode())

    def initGui(self) -> None:
        self.initProcessing()
        if problem := complaint():
            self.iface.messageBar().pushMessage("Subdrain", problem, Qgis.MessageLevel.Critical, 0)
            return
        from .desktop import example, section

        self._add(tr("Load the example farm"), lambda: example.open_example(self.iface))
        self._add(tr("Lay out the example farm"), lambda: example.open_boundary(self.iface))
        self._add(
            tr("Long section from the selected drain"), lambda: section.show_section(self.iface)
        )

    def _add(self, text: str, run: Callable[[], object]) -> None:
        from qgis.PyQt.QtWidgets import QAction

        action = QAction(SubdrainProvider().icon(), text, self.iface.mainWindow())
        action.triggered.connect(lambda _checked: self._windows.append(run()))
        self.iface.addPluginToMenu(MENU, action)
        self._actions.append(action)

    def unload(self) -> None:
        for action in self._actions:
            self.iface.removePluginMenu(MENU, action)
        self._actions.clear()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("subdrain")
            self.provider = None
        QCoreApplication.removeTranslator(self._translator)
