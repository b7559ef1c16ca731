"""What every Subdrain algorithm has in common."""

from __future__ import annotations

import gc
from html import escape
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
)
from qgis.PyQt.QtGui import QIcon

from ..hydraulics.findings import SpacingUnknownError
from .messages import CancelledError, InputError, mark, tr
from .parameters.inputs import Inputs
from .parameters.kinds import Number, Parameter
from .writing.destinations import check_destinations

ICON = Path(__file__).parents[1] / "plugin" / "icon.svg"
GROUPS = {"assess": mark("Assess"), "design": mark("Design"), "data": mark("Prepare and export")}


class Algorithm(QgsProcessingAlgorithm):
    """Subclasses declare these attributes, and do their work in `execute`."""

    key: ClassVar[str]
    title: ClassVar[str]
    section: ClassVar[str]
    about: ClassVar[tuple[str, ...]]  # paragraphs of help
    declared: ClassVar[tuple[Parameter, ...]]
    numbers: ClassVar[dict[str, str]] = {}  # the numeric outputs, with their labels
    holds_features: ClassVar[bool] = True

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return tr(GROUPS[self.section])

    def icon(self) -> Any:
        return QIcon(str(ICON))

    def shortHelpString(self) -> str:
        return "\n".join(escape(tr(paragraph), quote=False) for paragraph in self.about)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, _configuration: Any = None) -> None:
        for parameter in self.declared:
            self.addParameter(parameter.define())
        for name, label in self.numbers.items():
            self.addOutput(QgsProcessingOutputNumber(name, tr(label)))

    def processAlgorithm(
        self, values: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        try:
            return self._checked(Inputs(self, values, context, feedback or QgsProcessingFeedback()))
        except CancelledError:
            return {}
        except InputError as error:
            text = str(error)
        except SpacingUnknownError:
            text = "SPACING: " + tr(
                "no perforated drain has a parallel neighbour within 100 m, so the spacing cannot "
                "be measured. Give SPACING, or with a water table PHI."
            )
        except MemoryError:
            text = "INPUT: " + tr("there is not enough memory for this layer. Run it in parts.")
        raise QgsProcessingException(text)  # QGIS shows a traceback for any other class

    def _checked(self, inputs: Inputs) -> dict[str, Any]:
        for parameter in self.declared:
            if isinstance(parameter, Number):
                inputs.optional(parameter)
        check_destinations(inputs)
        paused = self.holds_features and gc.isenabled()
        if paused:  # the features form no cycles, and searching them for some slows a large run
            gc.disable()
        try:
            return self.execute(inputs)
        finally:
            if paused:
                gc.enable()
