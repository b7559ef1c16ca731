"""A run in the background reads its layers as they were when it began."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from subdrain.processing_algorithms.assess import Assess
from support.layers import Log, point, rows_of


@pytest.mark.parametrize("way", ["whole", "selected", "filtered"])
def test_layers_can_be_edited_and_removed_once_the_run_is_prepared(field, way):
    project, context, log = QgsProject(), QgsProcessingContext(), Log()
    context.setProject(project)
    drains = project.addMapLayer(QgsVectorLayer(field.vector()))
    outlets = project.addMapLayer(QgsVectorLayer(field.vector([{"wkt": point(0, 0)}])))
    values = field.values(INPUT=drains.id(), OUTLETS=outlets.id(), OUTPUT=str(field.path(".gpkg")))
    for name in ("DEM", "GROUNDWATER"):
        values[name] = project.addMapLayer(QgsRasterLayer(values[name])).id()
    if way == "selected":
        drains.selectAll()
        values["INPUT"] = QgsProcessingFeatureSourceDefinition(drains.id(), True)
    elif way == "filtered":
        drains.setSubsetString("d > 0")

    algorithm = Assess().create()
    assert algorithm.prepare(values, context, log)
    drains.startEditing()
    drains.deleteFeature(1)
    project.removeAllMapLayers()
    with ThreadPoolExecutor(1) as pool:
        outputs = pool.submit(algorithm.runPrepared, values, context, log).result()
    assert [row["sd_q_ls"] for row in rows_of(outputs["OUTPUT"])] == approx(field.flows, rel=0.01)
    assert not log.warnings
