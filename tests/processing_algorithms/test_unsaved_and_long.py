"""Features that are not saved yet, and texts that are longer than their field, lose nothing."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import (
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)
from qgis.PyQt.QtCore import QEventLoop

from subdrain.plugin.desktop.calculator import Calculator
from support.layers import batch, rows_of

LONG_TEXT = "Re-laid after the flood, колектор біля мосту"
OUTPUTS = ["memory:", ".gpkg", "table", ".shp", ".geojson", ".csv", ".sqlite", ".fgb", ".xlsx"]


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def with_short_field(path, name, text):
    """Add a field of five letters to a GeoPackage, and put a text into it in the first row."""
    dataset = ogr.Open(path, update=1)
    definition = ogr.FieldDefn(name, ogr.OFTString)
    definition.SetWidth(5)
    dataset.GetLayer(0).CreateField(definition)
    dataset.ExecuteSQL(f"UPDATE drains SET {name} = '{text}' WHERE fid = 1")
    return path


@pytest.fixture
def drains(field, project):
    """The reference network, whose first drain has a long remark and whose last is not saved."""
    *saved_rows, last = field.rows
    path = with_short_field(field.vector(saved_rows), "remark", LONG_TEXT)
    layer = project.addMapLayer(QgsVectorLayer(path, "drains"))
    layer.startEditing()
    feature = QgsVectorLayerUtils.createFeature(layer, QgsGeometry.fromWkt(last["wkt"]))
    feature.setAttributes(["Autogenerate", last["name"], last["d"], LONG_TEXT])
    assert layer.addFeature(feature)
    yield layer
    layer.rollBack()


def assert_complete(rows, field):
    by_name = {row["name"]: row for row in rows}
    in_order = [by_name[row["name"]] for row in field.rows]
    assert len(rows) == len(field.rows)
    assert [float(row["sd_q_ls"]) for row in in_order] == approx(field.flows, rel=0.01)
    assert in_order[0]["remark"] == in_order[-1]["remark"] == LONG_TEXT


@pytest.mark.parametrize("kind", OUTPUTS)
def test_every_format_gets_all_rows_and_whole_texts(field, drains, kind):
    output = kind
    if kind == "table":
        output = f"ogr:dbname='{field.vector()}' table=\"result\" (geom)"
    elif kind.startswith("."):
        output = str(field.path(kind))
    result = field.run(INPUT=drains, OUTPUT=output, REACHES=str(field.path(".gpkg")))
    assert_complete(result.rows(), field)
    assert LONG_TEXT in result.column("remark", "REACHES")
    assert result.log.warnings == field.run().log.warnings


@pytest.mark.parametrize("algorithm", ["checklayout", "size", "grade", "design"])
def test_the_other_algorithms_keep_them_too(field, drains, algorithm):
    rows = field.run(algorithm, INPUT=drains, OUTPUT=str(field.path(".gpkg"))).rows()
    with_remark = {row["name"] for row in rows if row["remark"] == LONG_TEXT}
    assert with_remark == {field.rows[0]["name"], field.rows[-1]["name"]}


def test_a_selection_keeps_them(field, drains):
    drains.selectAll()
    selection = QgsProcessingFeatureSourceDefinition(drains.id(), selectedFeaturesOnly=True)
    assert_complete(field.run(INPUT=selection).rows(), field)


def test_a_batch_keeps_them(field, drains):
    assert batch(field, "name\na\n", INPUT=drains)["FAILED"] == 0
    assert_complete(rows_of(field.folder / "out" / "a.gpkg"), field)


def test_writing_back_keeps_them(field, drains):
    drains.selectAll()
    before = [feature.attributes() for feature in drains.getFeatures()]
    field.run("assessinplace", INPUT=drains)
    assert set(drains.selectedFeatureIds()) == set(drains.allFeatureIds())
    drains.undoStack().undo()
    assert [feature.attributes() for feature in drains.getFeatures()] == before
    drains.undoStack().redo()
    assert drains.commitChanges()
    assert_complete(rows_of(drains.source()), field)
    field.run("assessinplace", INPUT=drains)
    assert_complete(rows_of(drains.source()), field)


def test_writing_back_lengthens_a_result_field_that_is_too_short(field):
    field.rows[0]["d"] = 20.0
    expected = field.run().column("sd_status")
    path = with_short_field(field.vector(), "sd_status", "old")
    field.run("assessinplace", INPUT=path)
    with closing(sqlite3.connect(path)) as database:
        stored = [status for (status,) in database.execute("SELECT sd_status FROM drains")]
    assert stored == expected
    assert max(map(len, expected)) > 5


def test_a_shapefile_says_that_it_cuts_a_text(field):
    path = with_short_field(field.vector(), "remark", "x" * 300)
    result = field.run(INPUT=path, OUTPUT=str(field.path(".shp")))
    assert result.column("remark")[0] == "x" * 254
    assert any('"remark" at 254 bytes' in warning for warning in result.log.warnings)


def test_the_panel_ties_each_result_to_its_own_drain(field, drains):
    calculator = Calculator()
    answers = []
    waiting = QEventLoop()
    calculator.answered.connect(answers.append)
    calculator.answered.connect(waiting.quit)
    calculator.start(field.values(INPUT=drains))
    waiting.exec()

    (answer,) = answers
    table = answer.rows["drains"]
    column = [definition.name() for definition in table.fields].index("sd_q_ls")
    names = [drains.getFeature(feature_id)["name"] for feature_id in answer.ids]
    flows = {name: row.attribute(column) for name, row in zip(names, table.features)}
    assert [flows[row["name"]] for row in field.rows] == approx(field.flows, rel=0.01)
