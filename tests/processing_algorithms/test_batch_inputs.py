"""A batch computes what a single run would, and replaces nothing that a job reads."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from qgis.PyQt.QtCore import QCoreApplication

from subdrain.processing_algorithms.batching.cluster import run_on_worker
from subdrain.processing_algorithms.batching.jobs import columns_by_header
from subdrain.processing_algorithms.batching.released_headers import RELEASED_HEADERS
from subdrain.processing_algorithms.batching.shared_inputs import JOB_PARAMETERS
from subdrain.processing_algorithms.reading.tables import header_key
from subdrain.processing_algorithms.runtime.compat.versions import new_field
from subdrain.processing_algorithms.runtime.messages import install_translation
from support.layers import batch, rows_of


def unsaved_edits(field):
    layer = QgsVectorLayer(field.vector())
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("d"), 70.0)
    return {"INPUT": layer}


def virtual_field(field):
    layer = QgsVectorLayer(field.vector())
    layer.addExpressionField("d * 0.7", new_field("worn", float))
    return {"INPUT": layer, "DIAMETER_FIELD": "worn"}


def joined_field(field):
    layer = QgsVectorLayer(field.vector())
    join = QgsVectorLayerJoinInfo()
    other = QgsVectorLayer(field.vector([row | {"d": 65.0} for row in field.rows]), "sizes")
    join.setJoinLayer(QgsProject.instance().addMapLayer(other))
    join.setJoinFieldName("name")
    join.setTargetFieldName("name")
    layer.addJoin(join)
    return {"INPUT": layer, "DIAMETER_FIELD": "sizes_d"}


def repeated_fid_and_assigned_crs(field):
    feet = "+proj=utm +zone=35 +datum=WGS84 +units=us-ft"
    path = field.path(".shp")
    gdal.VectorTranslate(
        str(path), field.vector([row | {"fid": 1} for row in field.rows], ".shp"), dstSRS=feet
    )
    path.with_suffix(".prj").unlink()
    layer = QgsVectorLayer(str(path))
    layer.setCrs(QgsCoordinateReferenceSystem.fromProj(feet))
    return {"INPUT": layer}


def no_data_set_in_qgis(field):
    water = QgsRasterLayer(field.raster(lambda x, y: np.where(abs(y - 100) < 9, 0, 0.4)))
    water.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    return {"INPUT": field.vector(), "GROUNDWATER": water, "GROUNDWATER_KIND": 1}


@pytest.mark.parametrize(
    "view",
    [
        unsaved_edits,
        virtual_field,
        joined_field,
        repeated_fid_and_assigned_crs,
        no_data_set_in_qgis,
    ],
)
def test_a_batch_sees_the_layers_as_the_user_does(field, view):
    values = view(field)
    (job,) = batch(field, "name\none", **values).rows("SUMMARY")
    assert job["total_flow"] == approx(field.run(**values)["TOTAL_FLOW"], rel=1e-9)
    assert job["message"] is None
    QgsProject.instance().removeAllMapLayers()


def test_a_rows_unit_is_that_of_its_own_numbers_and_layers(field):
    feet = field.raster(lambda x, y: field.ground(x, y) / 0.3048)
    table = "name,HEIGHT_UNIT,DIAMETER_UNIT,DEPTH,DIAMETER,DEM\n"
    table += f"a,,Inches,,,\nb,Feet,Inches,4,4,\nc,Feet,,,,{feet}\n"
    dialog = {
        "DIAMETER_FIELD": None,
        "DIAMETER": 90,
        "DEPTH": 1.2,
        "GROUNDWATER": None,
        "GROUNDWATER_DEPTH": 0.4,
    }
    batch(field, table, INPUT=field.vector(), **dialog)
    mains = [rows_of(field.folder / "out" / f"{name}.gpkg")[0] for name in "abc"]
    assert [row["sd_d_mm"] for row in mains] == approx([90, 101.6, 90])
    assert [row["sd_inv_dn"] for row in mains] == approx([98.8, 100 - 4 * 0.3048, 98.8], abs=1e-3)
    mixed = batch(field, table, INPUT=field.vector()).rows("SUMMARY")[2]
    assert "supplies Water table (GROUNDWATER)" in mixed["message"]


def test_a_job_keeps_its_file_when_rows_are_reordered(field):
    header = "Job,Soil conductivity"
    rows = ["a,0.1", "A,0.2", "a,0.3", ",0.4"]
    layout = field.vector()
    first = batch(field, "\n".join([header, *rows]), INPUT=layout)
    second = batch(field, "\n".join([header, *reversed(rows)]), INPUT=layout)
    assert first.column("file", "SUMMARY") == second.column("file", "SUMMARY")[::-1]
    assert "Already up to date: 4" in second.log.lines[0]


@pytest.mark.parametrize(
    "headers",
    [
        "name;Ground (DEM);Least grade;Soil conductivity, from a field",
        "назва;Рельєф (ЦМР);Найменший похил;Коефіцієнт фільтрації, з поля",
    ],
)
def test_a_table_may_use_the_labels_of_an_earlier_release(field, headers):
    layout = field.vector([row | {"soil": 0.2} for row in field.rows])
    cells = f"a;{field.parameters['DEM']};0.002;soil"
    dialog = {"INPUT": layout, "DEM": None}
    by_id = batch(field, f"name;DEM;MIN_GRADE;K_FIELD\n{cells}", **dialog)
    by_label = batch(field, f"{headers}\n{cells}", **dialog)
    assert by_id["FAILED"] == 0
    assert by_label.column("total_flow", "SUMMARY") == by_id.column("total_flow", "SUMMARY")
    # The job is up to date only if every column has given the same parameter the same value.
    assert "Already up to date: 1" in by_label.log.lines[0]
    assert not by_label.log.warnings


@pytest.fixture(params=["en", "uk"])
def each_language(request, qgis_app):
    translator = install_translation(request.param)
    yield
    QCoreApplication.removeTranslator(translator)


def test_every_released_and_current_label_stands_for_its_own_parameter(each_language):
    """This fails if a parameter is given a label that another one has, or has had."""
    columns = columns_by_header()
    for name, labels in RELEASED_HEADERS.items():
        for label in labels:
            assert JOB_PARAMETERS[columns[header_key(label)]].name == name, label
    for column, parameter in JOB_PARAMETERS.items():
        assert columns[header_key(parameter.caption)] == column, parameter.caption


def test_a_change_behind_a_virtual_raster_runs_the_job_again(field):
    warped = str(field.path(".vrt"))
    gdal.Warp(warped, field.parameters["GROUNDWATER"], format="VRT")
    values = {"INPUT": field.vector(), "GROUNDWATER": warped}
    before = batch(field, "name\na", **values).column("total_flow", "SUMMARY")
    shutil.copy(field.raster(lambda x, y: field.water(x, y) - 0.3), field.parameters["GROUNDWATER"])
    assert batch(field, "name\na", **values).column("total_flow", "SUMMARY")[0] < 0.7 * before[0]


def test_neither_the_summary_nor_a_result_replaces_a_jobs_input(field):
    layout = Path(field.vector())
    message = r'\(SUMMARY\): This output would overwrite [^.:]+ \(INPUT\) of the job "a"'
    with pytest.raises(QgsProcessingException, match=message):
        batch(field, f"name,INPUT\na,{layout.name}", SUMMARY=str(layout))
    dem = str(field.folder / "north.gpkg")
    gdal.Translate(dem, field.parameters["DEM"])
    result = batch(
        field, f"name,INPUT,DEM\nnorth,{layout.name},north.gpkg", OUTPUT_FOLDER=str(field.folder)
    )
    assert 'is DEM of the job "north"' in result.rows("SUMMARY")[0]["message"]
    assert gdal.Open(dem).RasterCount == 1


def test_jobs_get_absolute_paths(field, monkeypatch):
    from subdrain.processing_algorithms import batch as algorithm

    run_job = algorithm.run_job
    jobs = []

    def note_and_run(job, feedback):
        jobs.append(job)
        return run_job(job, feedback)

    monkeypatch.setattr(algorithm, "run_job", note_and_run)
    monkeypatch.chdir(field.folder)
    batch(
        field,
        "name\na",
        INPUT=Path(field.vector()).name,
        DEM=os.path.relpath(field.parameters["DEM"]),
    )
    assert all(Path(jobs[0].values[name]).is_absolute() for name in ("INPUT", "DEM"))


def test_a_worker_of_another_version_does_no_job():
    assert run_on_worker({}, "en", "0.9") is None
