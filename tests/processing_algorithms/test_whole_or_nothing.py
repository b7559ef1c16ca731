"""After a kill, and on a full disk, every file is wholly old or wholly new."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from osgeo import gdal

from subdrain.processing_algorithms.writing.folders import DraftFolder, clear_abandoned
from support.killing import ChildRuns
from support.layers import line, write_vector

# A case is an output's suffix; "table" for one table of a GeoPackage; or "back" and the suffix of
# an input that the results are written back onto.
FORMATS = ["gpkg", "shp", "geojson", "csv", "xlsx", "table", "html", "inp"]
CASES = [*FORMATS, "back.gpkg", "back.shp", "back.geojson"]


@pytest.fixture(scope="module")
def children():
    runs = ChildRuns()
    yield runs
    runs.close()


def contents(file):
    """Return all that can be read of a file, as a program that may repair it would see it."""
    if file.suffix in (".html", ".inp"):
        return re.sub(r'base64,[^"]+"', "", file.read_text())  # A plot's ids are random.
    flags = gdal.OF_VECTOR
    if file.suffix == ".gpkg":  # SQLite must be able to roll back an interrupted transaction.
        flags |= gdal.OF_UPDATE
    dataset = gdal.OpenEx(str(file), flags)
    layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
    tables = {layer.GetName(): [row.ExportToJson() for row in layer] for layer in layers}
    # A style has a date and random ids, so styles are only counted.
    return tables | {"layer_styles": len(tables.get("layer_styles", ()))}


class Scene:
    """A folder with an earlier result, and a run that would change it.

    Attributes:
        folder: The folder, which is reset before each run.
        file: The file that the run changes.
        old: The file's contents before the run.
        new: Its contents after a run in which nothing goes wrong.
        undisturbed: What `ChildRuns.run` returned for that run.
    """

    def __init__(self, field, children, case):
        self.children = children
        self.folder = field.folder / "home"
        self.folder.mkdir()
        suffix = "gpkg" if case == "table" else case.removeprefix("back.")
        self.file = self.folder / f"result.{suffix}"
        self.values = field.parameters | {"SPACING": 10}
        rows = [{"name": f"Д{x}", "d": 80.0, "wkt": line((x, 200), (x, 0))} for x in range(150)]
        if case.startswith("back"):
            self.algorithm = "assessinplace"
            options = ["ENCODING=UTF-8"] if case == "back.shp" else []
            self.values["INPUT"] = write_vector(self.file, rows, options=options)
        else:
            self.algorithm = "export" if case == "inp" else "assess"
            self._make_an_earlier_result(field, rows, case)

        self._saved_folder = shutil.copytree(self.folder, field.folder / "saved")
        self.old = contents(self.file)
        self.undisturbed = self.run()
        self.new = contents(self.file)
        assert self.undisturbed["message"] == "done"
        assert self.new != self.old

    def _make_an_earlier_result(self, field, rows, case):
        self.values |= {"INPUT": field.vector(rows), "OUTPUT": str(self.file)}
        earlier_row_count = 99
        if case == "table":
            write_vector(self.file, rows[:5])
            self.values["OUTPUT"] = f"ogr:dbname='{self.file}' table=\"result\" (geom)"
        elif case == "html":  # A report is slow to draw, so it gets only one drain.
            earlier_row_count = 1
            self.values |= {
                "INPUT": field.vector(rows[:1]),
                "OUTPUT": "memory:",
                "REPORT": str(self.file),
            }
        earlier_rows = rows[::-1][:earlier_row_count]
        earlier = {"INPUT": field.vector(earlier_rows), "K": 0.3}
        assert self.children.run(self.algorithm, self.values | earlier)["message"] == "done"

    def run(self, **mishap):
        """Reset the folder, and run in a child process. `ChildRuns.run` describes the mishaps."""
        shutil.rmtree(self.folder)
        shutil.copytree(self._saved_folder, self.folder)
        return self.children.run(self.algorithm, self.values, **mishap)


@pytest.mark.parametrize("case", CASES)
def test_a_kill_at_any_moment(field, children, case):
    scene = Scene(field, children, case)
    changes = range(1, scene.undisturbed["changes"] + 1)
    if case == "html":  # A report is slow to draw, so only its last steps are tried.
        mishaps = [{"kill_at": change} for change in changes[-6:]]
    else:
        shares = np.random.default_rng(1).random(6)
        mishaps = [{"kill_at": change} for change in changes]
        mishaps += [{"kill_after": share * scene.undisturbed["seconds"]} for share in shares]

    was_new = set()
    for mishap in mishaps:
        scene.run(**mishap)
        found = contents(scene.file)
        assert found in (scene.old, scene.new), mishap
        was_new.add(found == scene.new)
    assert was_new == {False, True}


def test_the_next_run_tidies_up_after_a_kill(field, children):
    scene = Scene(field, children, "shp")
    for change in range(1, scene.undisturbed["changes"], 3):
        scene.run(kill_at=change)
        before = contents(scene.file)
        children.run("assess", scene.values | {"OUTPUT": str(scene.folder / "other.csv")})
        assert contents(scene.file) == before
        assert not [file for file in scene.folder.iterdir() if file.is_symlink() or file.is_dir()]


@pytest.mark.parametrize("case", CASES)
def test_a_full_disk(field, children, case):
    """A limit on file size stands in for the disk, as it needs no privileges."""
    scene = Scene(field, children, case)
    largest = max(file.stat().st_size for file in scene.folder.iterdir())
    shares = np.random.default_rng(2).uniform(0.1, 1, 1 if case == "html" else 4)
    limits = (shares * largest).astype(int).tolist()
    for limit in [*limits, largest - 1]:
        message = scene.run(max_file_size=limit)["message"]
        assert contents(scene.file) == (scene.new if message == "done" else scene.old)
        assert message == "done" or "cannot write" in message or "The layer is unchanged" in message
        assert not list(scene.folder.glob(".*"))


def test_the_draft_of_a_dead_process_goes_before_its_parent_has_noticed(tmp_path, monkeypatch):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as worker:
        with monkeypatch.context() as as_the_worker:
            as_the_worker.setattr(os, "getpid", lambda: worker.pid)
            draft = DraftFolder(tmp_path)
        clear_abandoned(tmp_path)
        assert draft.new.exists()
        worker.kill()
        os.waitid(os.P_PID, worker.pid, os.WEXITED | os.WNOWAIT)  # leaves it a zombie
        clear_abandoned(tmp_path)
        assert not list(tmp_path.iterdir())
    draft.remove()
