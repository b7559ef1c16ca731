"""subdrain:assessinplace: all or nothing."""

import sqlite3
from contextlib import closing

import pytest
from pytest import approx
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from support.layers import Log, rows_of

KINDS = [".gpkg", ".shp", ".geojson", "memory"]


def open_layer(field, kind):
    """Return the field's drains as a layer in a file with this suffix, or in memory."""
    layer = QgsVectorLayer(field.vector(suffix=".gpkg" if kind == "memory" else kind))
    return layer.materialize(QgsFeatureRequest()) if kind == "memory" else layer


def cells(layer):
    """Return a layer's rows in a form that can be compared."""
    return [{**row, "geometry": row["geometry"].asWkt()} for row in rows_of(layer)]


@pytest.mark.parametrize("kind", KINDS)
def test_it_saves_and_a_second_run_adds_nothing(field, kind):
    field.rows.append({"name": "nowhere", "d": 80.0})
    layer = open_layer(field, kind)
    before = cells(layer)
    symbol = layer.renderer().dump()
    field.run("assessinplace", INPUT=layer, K=0.1)
    names = layer.fields().names()
    field.run("assessinplace", INPUT=layer)
    saved = cells(layer if kind == "memory" else layer.source())
    assert not layer.isEditable()
    assert layer.fields().names() == names
    assert [row["sd_q_ls"] for row in saved[:7]] == approx(field.flows, rel=0.01)
    assert [row["sd_notes"] for row in saved[1:]] == [None] * 6 + ["It has no geometry."]
    assert [{name: row[name] for name in before[0]} for row in saved] == before
    assert layer.renderer().dump() == symbol
    assert layer.attributeDisplayName(names.index("sd_q_ls")) == "Flow (l/s)"


@pytest.mark.parametrize("kind", KINDS)
def test_in_edit_mode_it_is_one_unsaved_undo_step(field, kind):
    layer = open_layer(field, kind)
    layer.startEditing()
    layer.changeAttributeValue(
        next(layer.getFeatures()).id(), layer.fields().indexOf("name"), "mine"
    )
    before = cells(layer)
    field.run("assessinplace", INPUT=layer)
    assert rows_of(layer)[0]["sd_q_ls"] == approx(field.flows[0], rel=0.01)
    assert layer.dataProvider().fields().indexOf("sd_q_ls") < 0
    layer.undoStack().undo()
    assert cells(layer) == before
    assert layer.isEditable()
    layer.rollBack()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("moment", [30, 100])
def test_cancel_leaves_the_layer_as_it_was(field, kind, moment):
    layer = open_layer(field, kind)
    before = cells(layer)
    field.run("assessinplace", Log(cancel_at=moment), INPUT=layer)
    assert cells(layer) == before
    assert not layer.isEditable()


@pytest.mark.parametrize("assessed_before", [False, True])
def test_a_write_that_fails_halfway_is_taken_back(field, assessed_before):
    path = field.vector()
    if assessed_before:
        field.run("assessinplace", INPUT=path, K=0.1)
    with closing(sqlite3.connect(path)) as database:
        database.execute(
            "CREATE TRIGGER refuse BEFORE UPDATE ON drains WHEN NEW.name = 'L4' "
            "BEGIN SELECT RAISE(ABORT, 'refused'); END"
        )
    layer = QgsVectorLayer(path)
    before = cells(layer)
    with pytest.raises(QgsProcessingException, match="The layer is unchanged"):
        field.run("assessinplace", INPUT=layer)
    assert cells(layer) == cells(path) == before
    assert not layer.isEditable()


def test_a_read_only_layer_is_refused(field):
    layer = open_layer(field, ".gpkg")
    layer.setReadOnly(True)
    with pytest.raises(QgsProcessingException, match=r"\(INPUT\): .*read-only.*new layer"):
        field.run("assessinplace", INPUT=layer)


@pytest.mark.parametrize("kind", [".gpkg", ".shp"])
def test_an_old_field_of_the_wrong_type_is_replaced(field, kind):
    field.rows[0]["sd_q_ls"] = 3
    layer = open_layer(field, kind)
    field.run("assessinplace", INPUT=layer)
    assert [row["sd_q_ls"] for row in rows_of(layer.source())] == approx(field.flows, rel=0.01)


def test_only_selected_features_are_written(field):
    layer = QgsProject.instance().addMapLayer(open_layer(field, ".gpkg"))
    layer.selectByExpression("name <> 'L1'")
    field.run("assessinplace", INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True))
    assert [row["sd_q_ls"] is None for row in rows_of(layer)] == [False, True] + [False] * 5
    QgsProject.instance().removeMapLayer(layer)
