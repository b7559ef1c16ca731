"""What runs on other threads: a whole run in the background, and the writing of a GeoPackage."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx
from qgis.core import (
    QgsFeatureSource,
    QgsGeometry,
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


@pytest.mark.parametrize("keys", [None, [9, 3, 70, 0, 5, 12, 4], [1, 1, 2, 2, 3, 3, 4]])
@pytest.mark.parametrize("step_before", [None, "assess", "size"])
def test_a_geopackage_that_is_begun_early_has_the_cells_of_a_scratch_layer(
    field, keys, step_before
):
    for row, key in zip(field.rows, keys or ()):
        row["fid"] = key
    field.rows[3]["d"] = 1.0  # skipped, and so with empty cells
    source = field.vector(suffix=".shp")
    source = field.run(step_before, INPUT=source)["OUTPUT"] if step_before else source

    def cells(output):
        rows = field.run(INPUT=source, OUTPUT=output).rows()
        return {row.pop("geometry").asWkt(): row for row in rows}

    early, plain = cells(str(field.folder / 'it\'s "here".gpkg')), cells("memory:")
    assert len(early) == len(plain) >= 7
    for line, row in plain.items():
        assert repr({name: early[line][name] for name in row}) == repr(row)


def test_the_spatial_index_of_a_result_follows_later_edits(field):
    layer = QgsVectorLayer(field.run(OUTPUT=str(field.path(".gpkg")))["OUTPUT"])
    far = QgsGeometry.fromWkt("LineString (10 10, 20 20)")
    assert layer.dataProvider().changeGeometryValues({2: far})
    assert layer.dataProvider().deleteFeatures([1])
    reopened = QgsVectorLayer(layer.source())
    assert reopened.hasSpatialIndex() == QgsFeatureSource.SpatialIndexPresence.SpatialIndexPresent
    assert [row.id() for row in reopened.getFeatures(far.boundingBox())] == [2]
    assert reopened.featureCount() == len(field.rows) - 1
