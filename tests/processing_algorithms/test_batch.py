"""subdrain:batch: failures stay with their jobs, and a second run does only what has changed."""

import os
import shutil
import sys
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsFeatureRequest, QgsProcessingException, QgsVectorLayer

from support.layers import Log, batch, point, rows_of


def written(field):
    """Return when each file in the folder of results was last changed, by name."""
    return {path.name: path.stat().st_mtime_ns for path in (field.folder / "out").iterdir()}


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bad_job_fails_alone(field, workers, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/usr/bin/qgis")  # as in the desktop
    layout = Path(field.vector()).name
    table = "Name;input;K;method\na;@;;\nb;@;0,4;Network\nlost;no.gpkg;;\nbad;@;x;\nzero;@;0;\n"
    table = table.replace("@", layout)
    result = batch(field, table, WORKERS=workers)
    a, b, lost, bad, zero = result.rows("SUMMARY")
    assert a["status"] == "ok"
    assert a["total_flow"] == approx(field.flows[0], rel=0.01)
    assert a["networks"] == 1
    assert b["total_flow"] == approx(field.run(K=0.4)["TOTAL_FLOW"], rel=1e-12)
    assert [row["status"] for row in (lost, bad, zero)] == ["failed"] * 3
    assert "no.gpkg" in lost["message"]
    assert "not a number" in bad["message"]
    assert zero["message"].startswith("Soil conductivity (K): ")
    assert (result["FAILED"], sorted(written(field))) == (3, ["a.gpkg", "b.gpkg"])
    assert rows_of(field.folder / "out" / "a.gpkg")[0]["sd_q_ls"] == a["total_flow"]


def test_a_second_run_does_only_what_is_missing_or_changed(field):
    layouts = [field.vector(suffix=suffix) for suffix in (".gpkg", ".shp", ".gpkg", ".gpkg")]
    table = "name,INPUT,K\n" + "".join(f"{name},{path},\n" for name, path in zip("abcd", layouts))
    first = batch(field, table).column("total_flow", "SUMMARY")
    before = written(field)
    assert batch(field, table).column("total_flow", "SUMMARY") == first
    assert written(field) == before

    # Job b gets other diameters, the result of c is damaged, and d gets another K.
    field.rows[0]["d"] = 80.0
    shutil.copy(
        Path(field.vector(suffix=".shp")).with_suffix(".dbf"), Path(layouts[1]).with_suffix(".dbf")
    )
    os.truncate(field.folder / "out" / "c.gpkg", 5000)
    flows = batch(field, table[:-1] + "0.4\n").column("total_flow", "SUMMARY")
    is_untouched = [written(field)[name] == before[name] for name in sorted(before)]
    assert is_untouched == [True, False, False, False]
    assert (flows[1], flows[2]) == (approx(3.3757, rel=0.01), first[2])


def test_a_job_that_now_fails_leaves_no_result_that_looks_current(field):
    batch(field, "name,K\na,1\n", INPUT=field.vector())
    batch(field, "name,K\na,0\n", INPUT=field.vector())
    assert list(written(field)) == ["a.gpkg.outdated"]


def test_names_stay_in_the_folder_and_out_of_formulas(field):
    names = ["../up", "/abs", "=1+1", "a", "A", "a", "CON", "..", "поле 1", "x" * 400]
    summary = field.path(".csv")
    result = batch(field, "name\n" + "\n".join(names), INPUT=field.vector(), SUMMARY=str(summary))
    assert (result["FAILED"], len({name.lower() for name in written(field)})) == (0, len(names))
    assert not list(field.folder.glob("*up*"))
    assert "\n'=1+1," in summary.read_text()


def test_the_summary_does_not_replace_a_result(field):
    summary = str(field.folder / "out" / "all.gpkg")
    batch(field, "name\nall", INPUT=field.vector(), SUMMARY=summary)
    assert len(rows_of(field.folder / "out" / rows_of(summary)[0]["file"])) == 7


def test_a_folder_of_layouts_with_outlets_from_memory(field):
    folder = field.folder / "layouts"
    folder.mkdir()
    shutil.copy(field.vector(), folder / "north.gpkg")
    shutil.copy(field.vector(suffix=".geojson"), folder / "south.geojson")
    outlets = QgsVectorLayer(field.vector([{"wkt": point(0, 0)}])).materialize(QgsFeatureRequest())
    result = batch(field, FOLDER=str(folder), OUTLETS=outlets, WORKERS=2)
    assert result.column("name", "SUMMARY") == ["north", "south"]
    assert result.column("total_flow", "SUMMARY") == approx([field.flows[0]] * 2, rel=0.01)


def test_a_rows_water_table_beats_the_dialogs(field):
    table = f"name,GROUNDWATER\na,{field.parameters['GROUNDWATER']}\n"
    result = batch(field, table, INPUT=field.vector(), GROUNDWATER=None, GROUNDWATER_DEPTH=1)
    assert result.column("total_flow", "SUMMARY") == approx(field.flows[:1], rel=0.01)


def test_someone_elses_file_is_not_overwritten(field):
    layout = Path(field.vector())
    result = batch(field, f"name,INPUT\n{layout.stem},{layout}\n", OUTPUT_FOLDER=str(field.folder))
    assert "would be lost" in result.rows("SUMMARY")[0]["message"]
    assert "sd_q_ls" not in rows_of(layout)[0]


@pytest.mark.parametrize("workers", [1, 2])
def test_cancel_keeps_whole_results_only(field, workers):
    table = "name\n" + "\n".join(f"job{n}" for n in range(40))
    result = batch(field, table, Log(cancel_at=5), INPUT=field.vector(), WORKERS=workers)
    assert result.outputs == {}
    assert 2 <= len(written(field)) < 40
    assert all(len(rows_of(field.folder / "out" / name)) == 7 for name in written(field))


@pytest.mark.parametrize(
    "table, changes, message",
    [
        (None, {}, r"\(JOBS\): Give either"),
        ("name,DIAMETR\na,80", {}, 'perhaps to "DIAMETER"'),
        (
            "name\na",
            {"OUTPUT_FOLDER": "/proc/subdrain"},
            r"\(OUTPUT_FOLDER\): Subdrain cannot write",
        ),
    ],
)
def test_a_faulty_batch_stops(field, table, changes, message):
    with pytest.raises(QgsProcessingException, match=message):
        batch(field, table, **changes)


def test_a_result_that_was_opened_does_not_keep_its_old_record(field):
    """When a GeoPackage is only read, QGIS 3.40 has GDAL copy its metadata to a file beside it."""
    layout = field.vector()
    result = field.folder / "out" / "a.gpkg"

    def flow(k):
        return batch(field, f"name,INPUT,K\na,{layout},{k}\n").column("total_flow", "SUMMARY")[0]

    flow(0.3)
    record = escape(gdal.OpenEx(str(result)).GetMetadataItem("SUBDRAIN_JOB"))
    copy = f'<PAMDataset><Metadata><MDI key="SUBDRAIN_JOB">{record}</MDI></Metadata></PAMDataset>'
    for k in (0.6, 0.3):
        Path(f"{result}.aux.xml").write_text(copy)
        expected = approx(field.run(K=k)["TOTAL_FLOW"])
        assert flow(k) == expected
        assert rows_of(result)[0]["sd_q_ls"] == expected
