"""GeoPackages that are written are valid, and those that QGIS has open keep their locks."""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from pytest import approx
from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer

from subdrain.processing_algorithms.runtime import databases
from support.layers import batch, rows_of, run

NAMELESS_FEET = "+proj=utm +zone=35 +datum=WGS84 +units=us-ft +no_defs"


@pytest.fixture
def project():
    yield QgsProject.instance()
    for layer in QgsProject.instance().mapLayers().values():
        layer.rollBack()
    QgsProject.instance().clear()


def faults_of(path):
    return validate_gpkg.check(
        str(path), abort_at_first_error=False, extra_checks=True, warning_as_error=True
    )


def in_nameless_feet(field):
    path = str(field.path(".shp"))
    gdal.VectorTranslate(path, field.vector(), dstSRS=NAMELESS_FEET, reproject=True)
    return path


def as_geojson(field, change):
    """Return the drains as GeoJSON, after `change` has been applied to the list of features."""
    path = Path(field.vector(suffix=".geojson"))
    collection = json.loads(path.read_text())
    change(collection["features"])
    path.write_text(json.dumps(collection))
    return str(path)


def with_one_multiline(features):
    line = features[-1]["geometry"]["coordinates"]
    features[-1]["geometry"] = {"type": "MultiLineString", "coordinates": [line]}


def with_one_line_in_3d(features):
    for vertex in features[-1]["geometry"]["coordinates"]:
        vertex.append(0)


def with_empty_geometries(features):
    features.append(features[0] | {"geometry": None})
    features.append(features[0] | {"geometry": {"type": "LineString", "coordinates": []}})


def with_a_point(features):
    place = features[0]["geometry"]["coordinates"][0]
    features.append(features[0] | {"geometry": {"type": "Point", "coordinates": place}})


def with_dates_and_lists(features):
    for feature in features:
        feature["properties"] |= {"day": "2020-05-01", "seen": True, "tags": ["a", "b"]}


@pytest.mark.parametrize("as_table", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        None,
        with_one_multiline,
        with_one_line_in_3d,
        with_empty_geometries,
        with_a_point,
        with_dates_and_lists,
    ],
)
def test_a_result_is_a_valid_geopackage(field, change, as_table):
    drains = as_geojson(field, change) if change else in_nameless_feet(field)
    files = {name: field.path(".gpkg") for name in ("OUTPUT", "REACHES", "OUTLET_POINTS")}
    outputs = {name: str(file) for name, file in files.items()}
    if as_table:
        files = {"all": field.vector()}
        outputs = {name: f"ogr:dbname='{files['all']}' table=\"{name}\" (geom)" for name in outputs}
    field.run(INPUT=drains, **outputs)
    for file in files.values():
        assert not faults_of(file)


def test_designs_tables_and_batch_results_are_valid_geopackages(field):
    drains = in_nameless_feet(field)
    outputs = {name: str(field.path(".gpkg")) for name in ("OUTPUT", "BILL", "STATIONS")}
    field.run("design", INPUT=drains, **outputs)
    run(
        "assessinplace",
        {"INPUT": outputs["OUTPUT"], "DEM": field.parameters["DEM"]},
        DRAINAGE_RATE=5,
    )
    summary = field.path(".gpkg")
    batch(field, "name\na\n", INPUT=drains, SUMMARY=str(summary))
    for file in [*outputs.values(), summary, field.folder / "out" / "a.gpkg"]:
        assert not faults_of(file), file


def being_edited(project, path):
    layer = project.addMapLayer(QgsVectorLayer(str(path), "drains"))
    layer.startEditing()
    return layer


def is_locked(path):
    """Return whether Linux lists a lock of this process on a file."""
    inode = Path(path).stat().st_ino
    locks = Path("/proc/locks").read_text().splitlines()
    return any(f" {os.getpid()} " in lock and f":{inode} " in lock for lock in locks)


@pytest.mark.parametrize("through_a_link", [False, True])
def test_a_batch_keeps_the_locks_and_notices_only_real_changes(field, project, through_a_link):
    folder = field.folder / "layouts"
    folder.mkdir()
    file = Path(field.vector()).rename(folder / "north.gpkg")
    batch(field, FOLDER=str(folder))
    if through_a_link:
        (field.folder / "link").symlink_to(folder)
        file = field.folder / "link" / file.name

    layer = being_edited(project, file)
    assert is_locked(file)
    assert "Already up to date: 1." in " ".join(batch(field, FOLDER=str(folder)).log.lines)
    assert is_locked(file)
    assert "Already up to date: 0." in " ".join(batch(field, FOLDER=str(folder), K=2).log.lines)
    assert is_locked(file)
    layer.changeAttributeValue(1, layer.fields().indexOf("d"), 222.0)
    layer.commitChanges(False)
    batch(field, FOLDER=str(folder), K=2)
    assert rows_of(field.folder / "out" / "north.gpkg")[0]["d"] == 222


def test_a_table_of_jobs_keeps_the_locks(field, project):
    jobs = field.vector([{"name": "a"}])
    being_edited(project, jobs)
    assert batch(field, JOBS=jobs, INPUT=field.vector())["FAILED"] == 0
    assert is_locked(jobs)


def test_outputs_into_an_open_geopackage_keep_the_locks(field, project):
    file = field.vector()
    layer = being_edited(project, file)
    output = f"ogr:dbname='{file}' table=\"result\" (geom)"
    field.run(INPUT=layer, OUTPUT=output, REACHES=str(field.path(".gpkg")))
    assert is_locked(file)
    assert ogr.Open(file).GetLayerByName("result").GetFeatureCount() == len(field.rows)


def test_a_second_copy_of_sqlite_does_not_touch_an_open_file(field, project, monkeypatch):
    assert databases._shares_sqlite_with_gdal()
    file = field.vector()
    being_edited(project, file)
    monkeypatch.setattr(databases, "_shares_sqlite_with_gdal", lambda: False)
    with pytest.raises(QgsProcessingException, match="Remove the file's layers"):
        field.run(OUTPUT=file)
    assert batch(field, "name\na\n", INPUT=file)["FAILED"] == 0
    assert is_locked(file)


@pytest.mark.parametrize("page_size", [1024, 16384])
def test_an_open_geopackage_with_another_page_size_is_replaced(field, project, page_size):
    file = field.vector(field.rows[:1])
    with closing(sqlite3.connect(file)) as database:
        database.execute(f"PRAGMA page_size = {page_size}")
        database.execute("VACUUM")
    being_edited(project, file)
    assert field.run(OUTPUT=file).column("sd_q_ls") == approx(field.flows, rel=0.01)
