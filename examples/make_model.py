"""Writes examples/design.model3. Run it with the Python that has QGIS."""

from __future__ import annotations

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
    QgsProcessingParameterRasterLayer("DEM", "Ground (DEM)"),
    QgsProcessingParameterRasterLayer("GROUNDWATER", "Water table (elevation)"),
    QgsProcessingParameterNumber(
        "K", "Soil conductivity (m/day)", QgsProcessingParameterNumber.Type.Double, 1
    ),
    QgsProcessingParameterField(
        "K_FIELD", "Soil conductivity, from a field", None, "INPUT", optional=True
    ),
)
WATER = ("DEM", "GROUNDWATER", "K", "K_FIELD")
GRADED = {"DIRECTION": 1, "INVERT_SOURCE": 2}
# Each step: the model's inputs that it takes, its fixed values, and the outputs that it shows.
STEPS: dict[str, tuple[tuple[str, ...], dict[str, Any], dict[str, str]]] = {
    "checklayout": (("INPUT", "DEM"), {}, {"PROBLEMS": "Problems"}),
    "grade": (("DEM",), {"DIRECTION": 1}, {"STATIONS": "Stations"}),
    "size": (WATER, GRADED, {"BILL": "Bill"}),
    "assess": (
        WATER,
        GRADED | {"DIAMETER_FIELD": "sd_d_mm", "ROUGHNESS_FIELD": "sd_rough"},
        {"OUTPUT": "Design"},
    ),
}


def build() -> Any:
    model, previous = QgsProcessingModelAlgorithm("Design a drainage network", "Subdrain"), None
    for row, definition in enumerate(INPUTS):
        box = QgsProcessingModelParameter(definition.name())
        box.setPosition(QPointF(130, 60 + 110 * row))
        model.addModelParameter(definition, box)
    for row, (key, (taken, fixed, shown)) in enumerate(STEPS.items()):
        step = QgsProcessingModelChildAlgorithm(f"subdrain:{key}")
        step.setChildId(key)
        step.setDescription(key)
        step.setPosition(QPointF(470, 100 + 130 * row))
        sources = {name: Source.fromModelParameter(name) for name in taken}
        sources |= {name: Source.fromStaticValue(value) for name, value in fixed.items()}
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
    application = QgsApplication([], False)
    build().toFile(str(Path(__file__).with_name("design.model3")))
