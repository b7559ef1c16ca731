"""The plugin as QGIS loads and unloads it.

The desktop calls `initGui`. The program `qgis_process` has no window, and calls only
`initProcessing`. If numpy or scipy does not work, the plugin still loads, and says what to do.
"""

from __future__ import annotations

import os
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication

from ..processing_algorithms.runtime.compat.libraries import startup_problem
from ..processing_algorithms.runtime.messages import install_translation
from .provider import SubdrainProvider

_STDERR = 2  # the file descriptor
_UNTIL_CLOSED = 0  # the duration of a message that stays until the user closes it


class SubdrainPlugin:
    """The object through which QGIS starts and stops Subdrain.

    Attributes:
        iface: QGIS's desktop interface, or None if there is no desktop.
        provider: The Processing provider, while it is registered.
        desktop: The menu and the panel, while they are installed.
    """

    def __init__(self, iface: Any) -> None:
        """Install the translation for QGIS's language."""
        self.iface = iface
        self.provider: SubdrainProvider | None = None
        self.desktop: Any = None
        self._translator = install_translation(QgsApplication.locale())

    def initProcessing(self) -> None:
        """Register the algorithms with Processing, and log any problem with the libraries."""
        if self.provider is None:
            self.provider = SubdrainProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)
        problem = startup_problem()
        if problem:
            QgsMessageLog.logMessage(problem, "Subdrain", Qgis.MessageLevel.Critical)
            if self.iface is None:  # qgis_process shows no log, and has taken over sys.stderr.
                os.write(_STDERR, f"{problem}\n".encode())

    def initGui(self) -> None:
        """Register the algorithms, and add Subdrain's menu and panel to the desktop."""
        self.initProcessing()
        problem = startup_problem()
        if problem:
            message_bar = self.iface.messageBar()
            message_bar.pushMessage("Subdrain", problem, Qgis.MessageLevel.Critical, _UNTIL_CLOSED)
            return
        from .desktop.menu import Desktop  # It needs numpy and scipy.

        self.desktop = Desktop(self.iface, SubdrainProvider().icon())

    def unload(self) -> None:
        """Remove everything that the plugin has added to QGIS."""
        if self.desktop is not None:
            self.desktop.close()
            self.desktop = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("subdrain")
            self.provider = None
        QCoreApplication.removeTranslator(self._translator)
