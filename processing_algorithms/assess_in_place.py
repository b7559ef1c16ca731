"""The algorithm subdrain:assessinplace, which writes an assessment onto the user's own layer.

It calculates what subdrain:assess does. It changes a layer of the project, so it is the only
algorithm that stays on QGIS's main thread.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingOutputVectorLayer

from .algorithm import Algorithm
from .assess import assessed
from .parameters import shared
from .parameters.inputs import Inputs
from .parameters.layers import vector_layer
from .results.design import with_design
from .results.outcome import TOTALS
from .runtime.messages import tr, translatable
from .styles.loading import remember
from .writing.in_place import check_writable, write_back


class AssessInPlace(Algorithm):
    """Assesses a drainage network, and writes the result fields back onto the input layer."""

    key = "assessinplace"
    title = translatable("Assess and write back onto the layer")
    section = "assess"
    about = (
        translatable(
            "This assesses the network, and writes the result fields onto the drains themselves. "
            "Either every drain is updated, or none is. Your own fields and style stay as they "
            "are."
        ),
        translatable(
            "If the layer is being edited, the change is one undo step and is left for you to "
            "save. Otherwise it is saved at once."
        ),
    )
    declared = shared.ASSESSMENT
    numbers = TOTALS

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Assessed drains")))

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        inputs.source(shared.INPUT)  # This raises InputError if the layer cannot be opened.
        layer = vector_layer(
            self, shared.INPUT.name, inputs.values[shared.INPUT.name], inputs.context
        )
        check_writable(layer)
        outcome = assessed(inputs)
        outcome.log()
        ids = [feature.id() for feature in outcome.layout.features.features]
        write_back(inputs, layer, ids, with_design(outcome))
        values = inputs.plain_values()
        remember(layer, values)
        # A source that has lost its password would not open, so that layer is given by its id.
        reference = values[shared.INPUT.name]
        output = reference if reference == layer.source() else layer.id()
        return {"OUTPUT": output, **outcome.totals()}
