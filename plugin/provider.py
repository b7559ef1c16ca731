"""The Processing provider, which lists Subdrain's algorithms in QGIS's toolbox."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..processing_algorithms.runtime.compat.libraries import startup_problem
from ..processing_algorithms.runtime.version import VERSION


class SubdrainProvider(QgsProcessingProvider):
    """Subdrain's branch of the toolbox. If numpy or scipy does not work, it is empty."""

    def id(self) -> str:
        """Return the prefix of the algorithms' ids, as in "subdrain:assess"."""
        return "subdrain"

    def name(self) -> str:
        """Return the name that the toolbox shows."""
        return "Subdrain"

    def versionInfo(self) -> str:
        """Return Subdrain's version."""
        return VERSION

    def icon(self) -> Any:
        """Return Subdrain's icon."""
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def warningMessage(self) -> str:
        """Return why Subdrain cannot run, or "" if it can."""
        return startup_problem()

    def loadAlgorithms(self) -> None:
        """Add the algorithms. They are imported only once numpy and scipy are known to work."""
        if startup_problem():
            return
        from ..processing_algorithms.registry import ALGORITHMS

        for algorithm_class in ALGORITHMS:
            self.addAlgorithm(algorithm_class())
