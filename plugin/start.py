"""The plugin as QGIS loads and unloads it."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication

from ..processing_algorithms.runtime.compat.libraries import complaint
from ..processing_algorithms.runtime.messages import install_translation
from .provider import SubdrainProvider


class SubdrainPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: SubdrainProvider | None = None
        self.desktop: Any = None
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
        from .desktop.menu import Desktop

        self.desktop = Desktop(self.iface, SubdrainProvider().icon())

    def unload(self) -> None:
        if self.desktop is not None:
            self.desktop.close()
            self.desktop = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("subdrain")
            self.provider = None
        QCoreApplication.removeTranslator(self._translator)
