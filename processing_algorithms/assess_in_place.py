"""subdrain:assessinplace"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingOutputVectorLayer

from .algorithm import Algorithm
from .assess import assessed
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.layers import vector_layer
from .results.design import with_design
from .results.outcome import TOTALS
from .runtime.messages import tr, translatable
from .styles.loading import remember
from .writing.in_place import check_writable, write_back


class AssessInPlace(Algorithm):
    key = "assessinplace"
    title = translatable("Assess and write back onto the layer")
    section = "assess"
    about = (
        translatable(
            "Assesses the network, and writes the result fields onto the drains themselves: all "
            "of them, or nothing. Your own fields and style stay as they are."
        ),
        translatable(
            "On a layer that is being edited it is one undo step, left unsaved. Otherwise it saves."
        ),
    )
    declared = p.ASSESSMENT
    numbers = TOTALS

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Assessed drains")))

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        inputs.source(p.INPUT)
        layer = vector_layer(self, p.INPUT.name, inputs.values[p.INPUT.name], inputs.context)
        check_writable(layer)
        outcome = assessed(inputs)
        outcome.log()
        ids = [feature.id() for feature in outcome.layout.features.features]
        write_back(inputs, layer, ids, with_design(outcome))
        values = inputs.plain_values()
        remember(layer, values)
        return {"OUTPUT": values[p.INPUT.name], **outcome.totals()}
