"""No password or token reaches a result, a report, a log or the project. All here are made up."""

import json
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsDataSourceUri, QgsProcessingException, QgsProject, QgsVectorLayer

from subdrain.plugin.desktop.choices import Choices
from subdrain.processing_algorithms.runtime.credentials import without_secrets
from subdrain.processing_algorithms.styles.loading import REMEMBERED
from support.layers import batch, point

SECRET = "made-up-word"


@pytest.mark.parametrize(
    ("source", "public"),
    [
        (r"dbname='f' password='a \' b' key='id'", "dbname='f' key='id'"),
        ("PG:dbname=f password=a&b;c user=me|layername=d", "PG:dbname=f user=me|layername=d"),
        ("PG:dbname=f password = abc|layername=d", "PG:dbname=f|layername=d"),
        ('Cannot open "PG:dbname=f password=abc". Check.', 'Cannot open "PG:dbname=f". Check.'),
        ("MSSQL:server=s;PWD={a;b};database=f", "MSSQL:server=s;database=f"),
        ("MySQL:f,user=me,password=abc,port=1", "MySQL:f,user=me,port=1"),
        ("OCI:me/abc@farm", "OCI:me@farm"),
        ("postgresql://me:a@b/c@farm.invalid/f", "postgresql://farm.invalid/f"),
        ("/vsicurl/https://abc@farm.invalid/d.tif", "/vsicurl/https://farm.invalid/d.tif"),
        ("/jobs/https:/me:abc@farm.invalid/d.tif", "/jobs/https:/farm.invalid/d.tif"),
        ("https://farm.invalid/d.tif?sv=1&sig=abc", "https://farm.invalid/d.tif"),
        ("https://farm.invalid/?t=abc&coverage=dem", "https://farm.invalid/?coverage=dem"),
        ("password=abc&url=x", "&url=x"),
        ("url=https%3A%2F%2Ffarm.invalid%2F%3Fkey%3Dabc", "url=https://farm.invalid/"),
        ("?layer=postgres:dbname%3Df%20password%3D%27abc%27:d", "?layer=postgres:dbname=f:d"),
        ("url='x' http-header:Authorization='Bearer abc'", "url='x'"),
    ],
)
def test_a_secret_is_removed_from_a_source(source, public):
    assert without_secrets(source) == public


@pytest.mark.parametrize(
    "text",
    [
        "/home/me@farm/token=1/100%25 done.gpkg|layername=drains|subset=\"key\" = 'a'",
        r"C:\Users\me@farm\drains.shp",
        "file:///home/me@farm/outlets.csv?delimiter=;&xField=x",
        "dbname='f' authcfg=abc1234 key='id' table=\"public\".\"drains\" (geom)",
    ],
)
def test_a_source_without_one_is_unchanged(text):
    assert without_secrets(text) == text


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def layer_with_password(field, project, rows=None):
    """Return a SpatiaLite layer, which keeps a password in its source as PostGIS does."""
    path = str(field.path(".sqlite"))
    options = ["SPATIALITE=YES"]
    gdal.VectorTranslate(path, field.vector(rows), format="SQLite", datasetCreationOptions=options)
    uri = QgsDataSourceUri()
    uri.setDatabase(path)
    uri.setDataSource("", "drains", "geom")
    uri.setUsername("planner")
    uri.setPassword(SECRET)
    layer = project.addMapLayer(QgsVectorLayer(uri.uri(False), "drains", "spatialite"))
    assert SECRET in layer.source()
    return layer


def files_with_the_secret(folder):
    files = [file for file in folder.rglob("*") if file.is_file()]
    return [file for file in files if SECRET.encode() in file.read_bytes()]


@pytest.mark.parametrize("algorithm", ["assess", "size", "design"])
def test_results_and_reports_keep_none(field, project, algorithm):
    out = field.folder / "out"
    drains = layer_with_password(field, project)
    drains.setName(drains.source())
    result = field.run(
        algorithm, INPUT=drains, OUTPUT=str(out / "a.gpkg"), REPORT=str(out / "a.html")
    )
    assert Path(result["OUTPUT"]).exists()
    assert not files_with_the_secret(out)
    assert SECRET not in " ".join(result.log.lines + result.log.warnings)


def test_writing_back_keeps_none(field, project):
    drains = layer_with_password(field, project)
    assert field.run("assessinplace", INPUT=drains)["OUTPUT"] in (drains.id(), drains)
    assert "planner" in json.loads(drains.customProperty(REMEMBERED))["INPUT"]
    assert SECRET not in drains.customProperty(REMEMBERED)


def test_the_panel_finds_a_layer_again_without_its_password(field, project):
    outlet = point(*field.case["drains"][0]["to"])
    outlets = layer_with_password(field, project, [{"name": "outlet", "wkt": outlet}])
    result = field.run(OUTLETS=outlets, OUTPUT=str(field.path(".gpkg")))
    choices = Choices(project)
    assert choices.adopt(project.addMapLayer(QgsVectorLayer(result["OUTPUT"], "result")))
    assert choices.layer("OUTLETS") is outlets
    choices.save()
    assert SECRET not in project.readEntry("subdrain", "choices")[0]


def test_errors_and_summaries_keep_none(field):
    missing = f"{field.folder}/missing.sqlite password={SECRET}"
    with pytest.raises(QgsProcessingException, match="missing.sqlite") as error:
        field.run(INPUT=missing)
    assert SECRET not in str(error.value)

    summary = field.folder / "out" / "summary.csv"
    result = batch(field, f"name,INPUT\na,{missing}\n", SUMMARY=str(summary))
    assert "missing.sqlite" in summary.read_text()
    assert not files_with_the_secret(summary.parent)
    assert SECRET not in " ".join(result.log.warnings)
