"""The base class of every Subdrain algorithm.

An algorithm declares its id, help and parameters as class attributes, and does its work in
`execute`: read the inputs, call the core, and write the outputs. This class does the rest. It
builds the dialog, checks every number before the work starts, and turns faults into messages.

While a run works, its outputs are only drafts. They replace the earlier files together once
`execute` has returned, so a run that fails or is cancelled leaves everything as it was.
"""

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
from ..hydraulics.numerics.compat import OldSolverError, save_solver_memory
from .parameters.inputs import Inputs
from .parameters.kinds import Choice, FileOutput, Number, Parameter
from .parameters.layers import Layers
from .reading.not_rasters import vector_in_place_of_raster
from .runtime.manual import manual_url
from .runtime.messages import CancelledError, InputError, tr, translatable
from .writing.destinations import check_destinations
from .writing.output_set import Drafts

ICON = Path(__file__).parents[1] / "plugin" / "icon.svg"
# The errors that come from the user's data or machine. They are explained without a traceback.
FAULTS = (InputError, SpacingUnknownError, OldSolverError, MemoryError)
# The sections of the Processing Toolbox, by id.
GROUPS = {
    "assess": translatable("Assess"),
    "design": translatable("Design"),
    "data": translatable("Prepare and export"),
}


class Algorithm(QgsProcessingAlgorithm):
    """A Processing algorithm. The methods with camel-case names are those that QGIS calls.

    Attributes:
        key: The id, without the prefix "subdrain:". It never changes after a release.
        title: The name in the Toolbox, in English.
        section: The Toolbox's section, as a key of GROUPS.
        about: The paragraphs of help beside the dialog.
        declared: The parameters, in the order of the dialog.
        numbers: The labels of the numbers that it returns, by id.
        holds_features: Whether it keeps a whole layer in memory. Python's garbage collector is
            then paused, as its search through the features would slow down a large run.
        page: The page of the manual that the Help button opens.
    """

    key: ClassVar[str]
    title: ClassVar[str]
    section: ClassVar[str]
    about: ClassVar[tuple[str, ...]]
    declared: ClassVar[tuple[Parameter, ...]]
    numbers: ClassVar[dict[str, str]] = {}
    holds_features: ClassVar[bool] = True
    page: ClassVar[str] = "results"
    _writes_html = False
    _layers: Layers | None = None
    _layer_fault: InputError | None = None

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        """Do the algorithm's work, and return its outputs by id: paths of files, and numbers."""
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
        """Return whether QGIS accepts the values, and its complaint if it does not.

        Numbers and choices are kept from QGIS, which would refuse "0,5" or an option's label.
        The run reads those itself, and explains any that it cannot read.
        """
        inputs = Inputs(self, values, context, None)
        left_to_qgis = dict(values)
        self._writes_html = False
        for parameter in self.declared:
            if isinstance(parameter, (Number, Choice)):
                left_to_qgis.pop(parameter.name, None)
            elif isinstance(parameter, FileOutput) and "html" in parameter.pattern:
                self._writes_html |= inputs.given(parameter)
        usable, complaint = super().checkParameterValues(left_to_qgis, context)
        if not usable:
            complaint = str(vector_in_place_of_raster(inputs) or complaint)
        return usable, inputs.log.with_labels(complaint)

    def hasHtmlOutputs(self) -> bool:
        """Return whether the values that were last checked ask for an HTML file.

        Without this, the dialog would announce a report whenever the algorithm could write one.
        """
        return self._writes_html

    def helpUrl(self) -> str:
        return manual_url(self.page)

    def prepareAlgorithm(self, values: dict[str, Any], context: Any, feedback: Any) -> bool:
        """Take snapshots of the layers. QGIS calls this on the main thread, which owns them."""
        inputs = Inputs(self, values, context, feedback)
        self._layers = inputs.take_layers()
        # A model runs its steps without checking their values first.
        self._layer_fault = vector_in_place_of_raster(inputs)
        self._layers.move_to(None)
        return True

    def processAlgorithm(
        self, values: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        """Run the algorithm, perhaps on a background thread, and return its outputs by id."""
        inputs = Inputs(self, values, context, feedback or QgsProcessingFeedback())
        if self._layers is not None:
            inputs.taken = self._layers
            self._layers = None
            inputs.layers.move_to(QThread.currentThread())
        try:
            return self._check_and_execute(inputs)
        except CancelledError:
            return {}
        except FAULTS as error:  # QGIS shows a traceback for any class but its own.
            raise QgsProcessingException(explained(error, inputs)) from None
        finally:
            inputs.layers.release()

    def _check_and_execute(self, inputs: Inputs) -> dict[str, Any]:
        """Refuse bad values and destinations before any work, and publish the outputs after it."""
        if self._layer_fault is not None:
            raise self._layer_fault
        for parameter in self.declared:
            # Reading a value raises InputError if it is bad.
            if isinstance(parameter, Number):
                inputs.optional(parameter)
            elif isinstance(parameter, Choice):
                inputs.choice(parameter)
        inputs.drafts = Drafts(inputs)
        check_destinations(inputs)
        paused = self.holds_features and gc.isenabled()
        if paused:
            gc.disable()
        try:
            with save_solver_memory():
                outputs = self.execute(inputs)
            inputs.drafts.publish()
            return outputs
        finally:
            inputs.drafts.discard()
            if paused:
                gc.enable()


def explained(error: Exception, inputs: Inputs) -> str:
    """Return the message for one of the FAULTS, which names its cause and its cure."""
    text = str(error)
    if isinstance(error, SpacingUnknownError):
        text = "SPACING: " + tr(
            "No perforated drain has a parallel neighbour within 100 m, so the spacing cannot be "
            "measured. Give the spacing, or give PHI if you use a water table."
        )
        # A wide snapping distance can be the real cause, as it merges parallel drains.
        about_snap = [warning for warning in inputs.log.warnings if "(SNAP):" in warning]
        text = " ".join([*about_snap, text])
    elif isinstance(error, OldSolverError):
        text = tr(
            "The scipy of this QGIS has only an older solver, which could not grade these drains. "
            "Use a QGIS that has scipy 1.6 or later, or grade one network at a time."
        )
    elif isinstance(error, MemoryError):
        text = "INPUT: " + tr("There is not enough memory for this layer. Run it in parts.")
    return inputs.log.with_labels(text)
