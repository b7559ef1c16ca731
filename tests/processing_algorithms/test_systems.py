"""Windows and macOS, by making the system's calls behave as their documentation says."""

import codecs
import errno
import os
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from pytest import approx
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayer,
)

from subdrain.processing_algorithms.runtime.compat import libraries, systems
from subdrain.processing_algorithms.writing import exchange
from subdrain.processing_algorithms.writing.destinations import check_folder
from subdrain.processing_algorithms.writing.folders import DraftFolder, clear_abandoned
from support.layers import batch, rows_of


def pretend_platform(monkeypatch, platform, **more):
    """Tell only Subdrain of another platform, as the loaded libraries are those for Linux."""
    attributes = vars(sys) | {"platform": platform} | more
    monkeypatch.setattr(systems, "sys", SimpleNamespace(**attributes))


def is_open(path):
    """Return whether this process has a file open, or any file within a folder."""
    held = {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}
    path = os.path.realpath(path)
    return any(name == path or name.startswith(path + os.sep) for name in held)


@pytest.fixture
def windows(monkeypatch):
    """An open file cannot be renamed, replaced or removed, and links need a privilege."""

    def unless_open(call):
        def checked(*paths, dir_fd=None):
            places = [f"/proc/self/fd/{dir_fd}/{path}" if dir_fd else path for path in paths]
            if any(map(is_open, places)):
                raise PermissionError(errno.EACCES, "It is being used by another process")
            return call(*places)

        return checked

    def no_privilege(*_, **__):
        raise OSError(errno.EINVAL, "A required privilege is not held by the client")

    pretend_platform(monkeypatch, "win32")
    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, unless_open(getattr(os, name)))
    monkeypatch.setattr(os, "symlink", no_privilege)
    monkeypatch.setattr(os, "kill", lambda *_: pytest.fail("this would end the process"))


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def files_in(folder):
    """Return the bytes of each file by name, with False for a subfolder."""
    return {file.name: file.is_file() and file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_windows_writes_back_onto_a_layer_that_is_open(field, windows, project, suffix):
    layer = project.addMapLayer(QgsVectorLayer(field.vector(suffix=suffix)))
    names = [row["name"] for row in rows_of(layer)]
    field.run("assessinplace", INPUT=layer, K=0.1)
    field.run("assessinplace", INPUT=layer)
    for rows in (rows_of(layer), rows_of(layer.source())):
        assert [row["sd_q_ls"] for row in rows] == approx(field.flows, rel=0.01)
        assert [row["name"] for row in rows] == names
    assert not list(field.folder.glob(".subdrain*"))


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".csv", ".geojson"])
def test_windows_replaces_a_result_that_is_not_open(field, windows, suffix):
    output = str(field.path(suffix))
    field.run(OUTPUT=output, K=0.1)
    flows = [float(flow) for flow in field.run(OUTPUT=output).column("sd_q_ls")]
    assert flows == approx(field.flows, rel=0.01)
    assert not list(field.folder.glob(".subdrain*"))


def test_windows_changes_a_loaded_geopackage_by_a_transaction(field, windows, project):
    output = field.run(OUTPUT=str(field.path(".gpkg")), K=0.1)["OUTPUT"]
    layer = project.addMapLayer(QgsVectorLayer(output))
    assert is_open(output)
    field.run(OUTPUT=output)
    assert [row["sd_q_ls"] for row in rows_of(layer)] == approx(field.flows, rel=0.01)


@pytest.mark.parametrize("held", [".shp", ".dbf", ".prj"])
def test_windows_leaves_a_shapefile_whole_if_one_of_its_files_is_open(field, windows, held):
    output = field.folder / "out" / "result.shp"
    field.run(OUTPUT=str(output), INPUT=field.vector(field.rows[:3]))
    before = files_in(output.parent)
    with output.with_suffix(held).open(), pytest.raises(QgsProcessingException, match="close it"):
        field.run(OUTPUT=str(output))
    assert files_in(output.parent) == before


@pytest.mark.parametrize("edited_since", [False, True])
def test_a_kill_while_an_open_file_is_written_over_is_undone(
    tmp_path, windows, monkeypatch, edited_since
):
    def half_a_copy(reader, writer):
        if writer.mode != "rb+":
            return shutil.copyfileobj(reader, writer)
        writer.write(reader.read(4))
        raise KeyboardInterrupt

    file = tmp_path / "drains.dbf"
    folder = DraftFolder(tmp_path)
    file.write_text("the old cells")
    (folder.new / file.name).write_text("NEW AND LONGER CELLS")
    monkeypatch.setattr(exchange, "shutil", SimpleNamespace(copyfileobj=half_a_copy))
    with file.open(), pytest.raises(KeyboardInterrupt):
        folder.publish([file.name], [], in_place=True)
    clear_abandoned(tmp_path)  # its process still lives
    assert file.read_text() == "NEW old cells"
    folder._held_file.close()
    if edited_since:
        file.write_text("what the user saved")
    clear_abandoned(tmp_path)
    expected = b"what the user saved" if edited_since else b"the old cells"
    assert files_in(tmp_path) == {file.name: expected}


def test_windows_refuses_a_forbidden_folder_at_once(field, windows, monkeypatch):
    """`os.access` ignores its permissions, and so `tempfile` tries again 2³¹ times."""
    forbidden = field.folder / "Program Files"
    forbidden.mkdir()
    mkdir = os.mkdir
    tries = []

    def guarded(path, *more):
        if forbidden in Path(path).parents:
            tries.append(path)
            raise PermissionError(errno.EACCES, "Access is denied")
        return mkdir(path, *more)

    monkeypatch.setattr(os, "mkdir", guarded)
    with pytest.raises(
        QgsProcessingException, match=r"\(OUTPUT\): Subdrain cannot write.*Access is denied"
    ):
        field.run(OUTPUT=str(forbidden / "result.gpkg"))
    assert len(tries) == 1


def test_a_missing_drive_is_named(monkeypatch):
    def missing(*_, **__):
        raise FileNotFoundError(errno.ENOENT, "The system cannot find the path specified")

    with monkeypatch.context() as drive, pytest.raises(QgsProcessingException, match="cannot find"):
        for name in ("stat", "mkdir"):
            drive.setattr(os, name, missing)
        check_folder("OUTPUT", Path("/Z/plans"))


def test_batch_results_are_not_made_in_a_private_folder(field, windows, monkeypatch):
    """From Python 3.12.4, what is made under a folder of mode 700 stays its owner's alone."""
    mkdir = os.mkdir
    modes = []

    def noted(path, mode=0o777):
        if field.folder in Path(path).parents:
            modes.append(mode)
        return mkdir(path, mode)

    monkeypatch.setattr(os, "mkdir", noted)
    assert batch(field, "name,K\na,1\n", INPUT=field.vector())["FAILED"] == 0
    assert modes
    assert 0o700 not in modes


def test_a_scratch_layers_source_is_not_taken_for_a_path(field, windows, monkeypatch):
    def strict(call):
        def checked(path, *more, **options):
            if "?" in str(path):
                raise OSError(errno.EINVAL, "The filename syntax is incorrect")
            return call(path, *more, **options)

        return checked

    scratch = QgsVectorLayer(field.vector()).materialize(QgsFeatureRequest())
    assert "?" in scratch.source()
    monkeypatch.setattr(os, "stat", strict(os.stat))
    monkeypatch.setattr(Path, "resolve", strict(Path.resolve))
    result = field.run(INPUT=scratch, OUTPUT=str(field.path(".gpkg")))
    assert result.column("sd_q_ls") == approx(field.flows, rel=0.01)
    assert batch(field, "name,K\na,1\n", INPUT=scratch)["FAILED"] == 0


@pytest.mark.parametrize("form", [0, 1])
def test_windows_exports_in_its_ansi_code_page(field, windows, form):
    def ukrainian_windows(name):
        return codecs.lookup("cp1251") if name == "mbcs" else None

    codecs.register(ukrainian_windows)
    field.rows[0]["name"] = "Колектор 排"
    path = field.run("export", FORMAT=form, OUTPUT=str(field.path(".inp")))["OUTPUT"]
    codecs.unregister(ukrainian_windows)
    assert ";Колектор ?" in Path(path).read_text("cp1251")


@pytest.mark.parametrize("place", ["python", "bin/python3"])
def test_workers_find_the_python_of_a_macos_bundle(field, monkeypatch, place):
    bundle = field.folder / "QGIS.app" / "Contents" / "MacOS"
    python = bundle / place
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\ntouch "$0.ran"\nexec {sys.executable} "$@"\n')
    python.chmod(0o755)
    pretend_platform(monkeypatch, "darwin", executable=str(bundle / "QGIS"))
    assert batch(field, "name,K\na,1\n", INPUT=field.vector(), WORKERS=2)["FAILED"] == 0
    assert Path(f"{python}.ran").exists()


@pytest.mark.parametrize(
    ("platform", "cure"),
    [("win32", "python3-scipy in the OSGeo4W"), ("darwin", "macOS"), ("linux", "apt install")],
)
def test_a_scipy_whose_submodule_fails_is_found_with_its_cure(monkeypatch, platform, cure):
    assert not libraries.startup_problem()
    pretend_platform(monkeypatch, platform)
    monkeypatch.setitem(sys.modules, "scipy.spatial", None)
    assert "scipy.spatial cannot be loaded" in libraries.startup_problem()
    assert cure in libraries.startup_problem()


def test_a_library_that_is_too_old_is_named(monkeypatch):
    monkeypatch.setattr("scipy.__version__", "1.4.1")
    assert "version 1.4.1, but 1.5 or later" in libraries.startup_problem()


def test_a_broken_library_stops_only_what_needs_it(field, monkeypatch):
    for name in ("matplotlib.figure", "shapely.geometry"):
        monkeypatch.setitem(sys.modules, name, None)
    assert field.run().column("sd_q_ls") == approx(field.flows, rel=0.01)
    with pytest.raises(
        QgsProcessingException, match=r"\(REPORT\): This needs the library matplotlib.*apt install"
    ):
        field.run(REPORT=str(field.path(".html")))
    with pytest.raises(QgsProcessingException, match="This needs the library shapely.*apt install"):
        field.run("watertable", WATER_DEPTH=str(field.path(".tif")))


@pytest.mark.filterwarnings("ignore")
def test_a_failure_of_scipys_older_solver_names_the_cure(field, monkeypatch):
    monkeypatch.setattr("subdrain.hydraulics.numerics.compat.HAS_HIGHS", False)
    assert set(field.run("grade").column("sd_status")) == {"ok"}
    monkeypatch.setattr("subdrain.hydraulics.numerics.compat._ATTEMPTS", ((1e5, 1e-300),))
    with pytest.raises(QgsProcessingException, match="scipy 1.6 or later"):
        field.run("grade")
