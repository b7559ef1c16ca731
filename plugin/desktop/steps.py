"""The dialogs that the panel opens: filled in from its choices, and teaching it in turn."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ...processing_algorithms.parameters.inputs import Inputs
from ...processing_algorithms.registry import ALGORITHMS
from ...processing_algorithms.writing.targets import TEMPORARY
from .choices import Choices

_DRAW_ANEW, _DESIGN = ("layoutfield", "checklayout", "design"), ("layoutfield", "design")


class Steps:
    def __init__(self, choices: Callable[[], Choices], changed: Callable[[], None]) -> None:
        self._choices, self._changed = choices, changed
        self._dialogs: dict[str, Any] = {}  # one stops working once Python lets go of it

    def open(self, step: str) -> Any:
        import processing

        key = "assess" if step == "report" else step
        kind = next(kind for kind in ALGORITHMS if kind.key == key)
        values = self._choices().for_dialog(kind)
        if step == "report":
            values |= {"REPORT": TEMPORARY, "OUTLET_POINTS": None}
        dialog = processing.createAlgorithmDialog(f"subdrain:{key}", values)
        dialog.algorithmFinished.connect(partial(self._learn, dialog, step))
        self._dialogs[f"{step}{len(self._dialogs)}"] = dialog
        dialog.show()
        return dialog

    def _learn(self, dialog: Any, step: str, succeeded: bool, results: dict[str, Any]) -> None:
        if not (succeeded and results and dialog in self._dialogs.values()):
            return
        algorithm, choices = dialog.algorithm(), self._choices()
        values, context = dialog.createProcessingParameters(), QgsProcessingContext()
        context.setProject(QgsProject.instance())
        choices.learn(
            algorithm, Inputs(algorithm, values, context, QgsProcessingFeedback()).plain_values()
        )
        made = results.get("OUTPUT") if step in _DRAW_ANEW else None
        for layer in QgsProject.instance().mapLayers().values():
            if made in (layer.id(), layer.source()):
                choices.set("INPUT", layer.id())
                if step in _DESIGN:
                    choices.forget_what_a_design_knows()
        self._changed()
        if page := results.get("REPORT" if step == "report" else "SHEET"):
            QDesktopServices.openUrl(QUrl.fromLocalFile(page))

    def forget(self) -> None:
        """What these dialogs still run belongs to another project, or to no panel."""
        _left_open.extend(self._dialogs.values())
        self._dialogs.clear()


_left_open: list[Any] = []
