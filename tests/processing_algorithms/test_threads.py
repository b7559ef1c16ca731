"""What runs on other threads: a whole run in the background, and the writing of a GeoPackage."""

import threading
import time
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

from subdrain.processing_algorithms import assess
from subdrain.processing_algorithms.assess import Assess
from subdrain.processing_algorithms.writing.layers import OpenSink
from support.layers import Log, batch, point, rows_of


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


def test_a_job_of_a_batch_does_not_write_while_it_solves(field, monkeypatch):
    solve, threads = assess._solved, []

    def counting(*arguments):
        threads.append(threading.active_count())
        return solve(*arguments)

    monkeypatch.setattr(assess, "_solved", counting)
    before, layout = threading.active_count(), field.vector()
    alone = field.run(INPUT=layout, OUTPUT=str(field.path(".gpkg")))
    batch(field, f"name,INPUT\na,{layout}\n")
    assert threads == [before + 1, before]
    in_a_batch = rows_of(field.folder / "out" / "a.gpkg")
    assert [row["sd_q_ls"] for row in in_a_batch] == alone.column("sd_q_ls")


def test_cancel_stops_a_run_that_waits_for_its_geopackage(field, monkeypatch):
    log, path, fill = Log(), field.path(".gpkg"), OpenSink.fill

    def cancel_and_wait(sink):
        while log.progress() < 80:
            time.sleep(0.01)
        log.cancel()
        time.sleep(0.3)
        return fill(sink)

    monkeypatch.setattr(OpenSink, "fill", cancel_and_wait)
    outputs, _ = Assess().create().run(field.values(OUTPUT=str(path)), QgsProcessingContext(), log)
    assert not outputs and not path.exists()
