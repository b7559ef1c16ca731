"""The Processing provider."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..processing_algorithms.runtime.compat.libraries import complaint
from ..processing_algorithms.runtime.version import VERSION


class SubdrainProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "subdrain"

    def name(self) -> str:
        return "Subdrain"

    def versionInfo(self) -> str:
        return VERSION

    def icon(self) -> Any:
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def warningMessage(self) -> str:
        return complaint()

    def loadAlgorithms(self) -> None:
        if not complaint():
            from ..processing_algorithms.registry import ALGORITHMS

            for algorithm in ALGORITHMS:
                self.addAlgorithm(algorithm())
