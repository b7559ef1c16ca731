"""Writes examples/design.model3. `scripts/update` runs it."""

from __future__ import annotations

import runpy
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF

INPUTS = (
    QgsProcessingParameterFeatureSource(
        "INPUT", "Drains", [QgsProcessing.SourceType.TypeVectorLine]
    ),
    QgsProcessingParameterRasterLayer("DEM", "Ground elevation (DEM)"),
    QgsProcessingParameterRasterLayer("GROUNDWATER", "Water table (elevation)"),
    QgsProcessingParameterNumber(
        "K", "Soil conductivity (m/day)", QgsProcessingParameterNumber.Type.Double, 1
    ),
    QgsProcessingParameterField(
        "K_FIELD", "Soil conductivity, from a field", None, "INPUT", optional=True
    ),
)
WATER = ("DEM", "GROUNDWATER", "K", "K_FIELD")
# Each step: the model's inputs that it takes, and the outputs that it shows.
STEPS: dict[str, tuple[tuple[str, ...], dict[str, str]]] = {
    "checklayout": (("INPUT", "DEM"), {"PROBLEMS": "Problems"}),
    "grade": (("DEM",), {"STATIONS": "Stations"}),
    "size": (WATER, {"BILL": "Bill"}),
    "assess": (WATER, {"OUTPUT": "Design"}),
}


def defaults(key: str) -> dict[str, Any]:
    """The designer calls a step invalid unless it sets each mandatory parameter, default or not."""
    algorithm = QgsApplication.processingRegistry().algorithmById(f"subdrain:{key}")
    return {
        definition.name(): definition.defaultValue()
        for definition in algorithm.parameterDefinitions()
        if definition.defaultValue() is not None
    }


def build() -> Any:
    model, previous = QgsProcessingModelAlgorithm("Design a drainage network", "Subdrain"), None
    for row, definition in enumerate(INPUTS):
        box = QgsProcessingModelParameter(definition.name())
        box.setPosition(QPointF(130, 60 + 110 * row))
        model.addModelParameter(definition, box)
    for row, (key, (taken, shown)) in enumerate(STEPS.items()):
        step = QgsProcessingModelChildAlgorithm(f"subdrain:{key}")
        step.setChildId(key)
        step.setDescription(key)
        step.setPosition(QPointF(470, 100 + 130 * row))
        sources = {name: Source.fromStaticValue(value) for name, value in defaults(key).items()}
        sources |= {name: Source.fromModelParameter(name) for name in taken}
        if previous:
            sources["INPUT"] = Source.fromChildOutput(previous, "OUTPUT")
        for name, source in sources.items():
            step.addParameterSources(name, [source])
        for name, label in shown.items():
            output = QgsProcessingModelOutput(label, label)
            output.setChildId(key)
            output.setChildOutputName(name)
            output.setPosition(QPointF(760, 140 + 130 * row))
            step.setModelOutputs({label: output})
        previous = model.addChildAlgorithm(step)
    return model


if __name__ == "__main__":
    runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "timed.py"))["start"]()
    build().toFile(str(Path(__file__).with_name("design.model3")))
