"""After a kill, and on a full disk, every file is wholly old or wholly new."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from osgeo import gdal

from subdrain.processing_algorithms.writing.folders import DraftFolder, clear_abandoned
from support.killing import Children
from support.layers import line, write_vector

FORMATS = ["gpkg", "shp", "geojson", "csv", "xlsx", "table", "html", "inp"]
CASES = [*FORMATS, "back.gpkg", "back.shp", "back.geojson"]


@pytest.fixture(scope="module")
def children():
    server = Children()
    yield server
    server.close()


def contents(file):
    """All that can be read of a file, as a program that may repair it sees it."""
    if file.suffix in (".html", ".inp"):
        return re.sub(r'base64,[^"]+"', "", file.read_text())  # a plot's ids are random
    dataset = gdal.OpenEx(str(file), gdal.OF_VECTOR | gdal.OF_UPDATE * (file.suffix == ".gpkg"))
    layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
    tables = {layer.GetName(): [row.ExportToJson() for row in layer] for layer in layers}
    return tables | {"layer_styles": len(tables.get("layer_styles", ()))}  # dated, with random ids


class Scene:
    """A folder with an earlier result, and a run that would change it."""

    def __init__(self, field, children, case):
        self.children, self.home = children, field.folder / "home"
        self.home.mkdir()
        rows = [{"name": f"Д{x}", "d": 80.0, "wkt": line((x, 200), (x, 0))} for x in range(150)]
        self.algorithm, self.values = "assess", field.parameters | {"SPACING": 10}
        self.file = self.home / f"result.{'gpkg' if case == 'table' else case.split('.')[-1]}"
        if case.startswith("back"):
            self.algorithm = "assessinplace"
            self.values["INPUT"] = write_vector(
                self.file, rows, options=["ENCODING=UTF-8"] * (case == "back.shp")
            )
        else:
            self._make_an_earlier_result(field, rows, case)
        self.saved, self.old = (
            shutil.copytree(self.home, field.folder / "saved"),
            contents(self.file),
        )
        self.whole = self.run()
        self.new = contents(self.file)
        assert self.whole["said"] == "done"
        assert self.new != self.old

    def _make_an_earlier_result(self, field, rows, case):
        self.values |= {"INPUT": field.vector(rows), "OUTPUT": str(self.file)}
        if case == "table":
            write_vector(self.file, rows[:5])
            self.values["OUTPUT"] = f"ogr:dbname='{self.file}' table=\"result\" (geom)"
        elif case == "html":
            self.values |= {
                "INPUT": field.vector(rows[:1]),
                "OUTPUT": "memory:",
                "REPORT": str(self.file),
            }
        self.algorithm = "export" if case == "inp" else "assess"
        earlier = {"INPUT": field.vector(rows[:0:-1][: 1 if case == "html" else 99]), "K": 0.3}
        assert self.children.run(self.algorithm, self.values | earlier)["said"] == "done"

    def run(self, **fate):
        shutil.rmtree(self.home)
        shutil.copytree(self.saved, self.home)
        return self.children.run(self.algorithm, self.values, **fate)


@pytest.mark.parametrize("case", CASES)
def test_a_kill_at_any_moment(field, children, case):
    scene, rng, seen = Scene(field, children, case), np.random.default_rng(1), set()
    changes = range(1, scene.whole["changes"] + 1)
    fates = [{"kill_at": n} for n in changes[-6 if case == "html" else None :]]
    fates += [
        {"kill_after": share * scene.whole["seconds"]} for share in rng.random(6 * (case != "html"))
    ]
    for fate in fates:
        scene.run(**fate)
        found = contents(scene.file)
        assert found in (scene.old, scene.new), fate
        seen.add(found == scene.new)
    assert seen == {False, True}


def test_the_next_run_tidies_up_after_a_kill(field, children):
    scene = Scene(field, children, "shp")
    for moment in range(1, scene.whole["changes"], 3):
        scene.run(kill_at=moment)
        before = contents(scene.file)
        children.run("assess", scene.values | {"OUTPUT": str(scene.home / "other.csv")})
        assert contents(scene.file) == before
        assert not [file for file in scene.home.iterdir() if file.is_symlink() or file.is_dir()]


@pytest.mark.parametrize("case", CASES)
def test_a_full_disk(field, children, case):
    """A limit on file size stands in for the disk, as it needs no privileges."""
    scene = Scene(field, children, case)
    largest = max(file.stat().st_size for file in scene.home.iterdir())
    shares = np.random.default_rng(2).uniform(0.1, 1, 1 if case == "html" else 4)
    for room in [*(shares * largest).astype(int).tolist(), largest - 1]:
        said = scene.run(room=room)["said"]
        assert contents(scene.file) == (scene.new if said == "done" else scene.old)
        assert said == "done" or "cannot write" in said or "The layer is unchanged" in said
        assert not list(scene.home.glob(".*"))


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
