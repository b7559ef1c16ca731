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
from qgis.PyQt.QtCore import QThread
from qgis.PyQt.QtGui import QIcon

from ..hydraulics.findings import SpacingUnknownError
from ..hydraulics.numerics.compat import OldSolverError, thrifty_memory
from .parameters.inputs import Inputs
from .parameters.kinds import Choice, FileOutput, Number, Parameter
from .parameters.layers import Layers
from .runtime.manual import manual_url
from .runtime.messages import CancelledError, InputError, tr, translatable
from .writing.destinations import check_destinations
from .writing.drafts import Drafts

ICON = Path(__file__).parents[1] / "plugin" / "icon.svg"
FAULTS = (InputError, SpacingUnknownError, OldSolverError, MemoryError)
GROUPS = {
    "assess": translatable("Assess"),
    "design": translatable("Design"),
    "data": translatable("Prepare and export"),
}


class Algorithm(QgsProcessingAlgorithm):
    """Subclasses declare these attributes, and do their work in `execute`."""

    key: ClassVar[str]
    title: ClassVar[str]
    section: ClassVar[str]
    about: ClassVar[tuple[str, ...]]  # paragraphs of help
    declared: ClassVar[tuple[Parameter, ...]]
    numbers: ClassVar[dict[str, str]] = {}  # the numeric outputs, with their labels
    holds_features: ClassVar[bool] = True
    page: ClassVar[str] = "results"  # of the manual
    _writes_html = False
    _layers: Layers | None = None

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

    def checkParameterValues(self, values: dict[str, Any], context: Any) -> tuple[bool, str]:
        """QGIS would refuse `0,5` and a choice's label. The run reads them, or says why not."""
        own = {p.name for p in self.declared if isinstance(p, (Number, Choice))}
        others = {name: value for name, value in values.items() if name not in own}
        usable, complaint = super().checkParameterValues(others, context)
        inputs = Inputs(self, values, context, None)
        pages = [p for p in self.declared if isinstance(p, FileOutput) and "html" in p.pattern]
        self._writes_html = any(map(inputs.given, pages))
        return usable, inputs.log.with_labels(complaint)

    def hasHtmlOutputs(self) -> bool:
        """The dialog announces a report if there could be one. It has just checked its values."""
        return self._writes_html

    def helpUrl(self) -> str:
        return manual_url(self.page)

    def prepareAlgorithm(self, values: dict[str, Any], context: Any, feedback: Any) -> bool:
        """This is on the main thread, and `processAlgorithm` may not be."""
        self._layers = Inputs(self, values, context, feedback).take_layers()
        self._layers.move_to(None)
        return True

    def processAlgorithm(
        self, values: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        inputs = Inputs(self, values, context, feedback or QgsProcessingFeedback())
        if self._layers is not None:
            inputs.taken, self._layers = self._layers, None
            inputs.layers.move_to(QThread.currentThread())
        try:
            return self._checked(inputs)
        except CancelledError:
            return {}
        except FAULTS as error:  # QGIS shows a traceback for any other class than its own
            raise QgsProcessingException(explained(error, inputs)) from None
        finally:
            inputs.layers.release()

    def _checked(self, inputs: Inputs) -> dict[str, Any]:
        for parameter in self.declared:
            if isinstance(parameter, Number):
                inputs.optional(parameter)
            elif isinstance(parameter, Choice):
                inputs.choice(parameter)
        inputs.drafts = Drafts(inputs)
        check_destinations(inputs)
        paused = self.holds_features and gc.isenabled()
        if paused:  # the features form no cycles, and searching them for some slows a large run
            gc.disable()
        try:
            with thrifty_memory():
                outputs = self.execute(inputs)
            inputs.drafts.publish()
            return outputs
        finally:
            inputs.drafts.discard()
            if paused:
                gc.enable()


def explained(error: Exception, inputs: Inputs) -> str:
    """One of the `FAULTS`, with its cause and its cure."""
    text = str(error)
    if isinstance(error, SpacingUnknownError):
        text = "SPACING: " + tr(
            "no perforated drain has a parallel neighbour within 100 m, so the spacing cannot "
            "be measured. Give SPACING, or with a water table PHI."
        )
        text = " ".join([*(w for w in inputs.log.warnings if "(SNAP):" in w), text])
    elif isinstance(error, OldSolverError):
        text = tr(
            "The scipy of this QGIS has only an older solver, which could not grade these drains. "
            "Use a QGIS that has scipy 1.6 or later, or grade one network at a time."
        )
    elif isinstance(error, MemoryError):
        text = "INPUT: " + tr("there is not enough memory for this layer. Run it in parts.")
    return inputs.log.with_labels(text)
