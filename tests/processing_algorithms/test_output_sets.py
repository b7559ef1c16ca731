"""The outputs of a run are replaced together, or the next run finishes the job."""

import errno
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from osgeo import ogr
from qgis.core import QgsProcessingException

from subdrain.processing_algorithms.writing import drafts
from support.killing import ChildRuns

HOLD_A_LOCK = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.executescript(sys.argv[2])
print(flush=True)
sys.stdin.read()
"""


@contextmanager
def in_another_program(file, statements):
    """Keep a database open in another process for a `with` block, after these SQL statements."""
    command = [sys.executable, "-c", HOLD_A_LOCK, str(file), statements]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        program.stdout.readline()
        yield


class Outputs:
    """Three outputs in two folders, which are old if they have been assessed with a low K."""

    def __init__(self, field, suffix=".gpkg"):
        self.field = field
        self.home = field.folder / "home"
        self.files = {
            "OUTPUT": self.home / "a" / "drains.gpkg",
            "REACHES": self.home / "b" / f"reaches{suffix}",
            "OUTLET_POINTS": self.home / "a" / "outlets.gpkg",
        }
        self.values = field.values(**{name: str(file) for name, file in self.files.items()})
        field.run(**self.values)
        self.new = self.flows()
        field.run(**self.values | {"K": 0.05})
        self.old = self.flows()
        assert all(old != new for old, new in zip(self.old, self.new))

    def flows(self):
        """Return the flows in each of the outputs."""
        datasets = [ogr.Open(str(file), update=1) for file in self.files.values()]
        return [[row["sd_q_ls"] for row in dataset.GetLayer(0)] for dataset in datasets]

    def next_run(self, folder="b", **changes):
        """Write something else into one of the folders."""
        return self.field.run(OUTPUT=str(self.home / folder / "other.csv"), **changes)

    def hidden_folders(self):
        return list(self.home.glob("*/.subdrain*"))


@pytest.mark.parametrize(
    "statements", ["PRAGMA journal_mode = WAL; BEGIN IMMEDIATE", "BEGIN IMMEDIATE"]
)
def test_a_locked_output_leaves_all_as_they_were(field, monkeypatch, statements):
    monkeypatch.setattr(drafts, "LOCK_TIMEOUT", 0.1)
    outputs = Outputs(field)
    locked = in_another_program(outputs.files["OUTLET_POINTS"], statements)
    with locked, pytest.raises(QgsProcessingException, match="OUTLET_POINTS.*has locked"):
        field.run(**outputs.values)
    assert outputs.flows() == outputs.old
    assert not outputs.hidden_folders()


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
def test_the_next_run_finishes_a_set_after_a_kill(field, suffix):
    outputs = Outputs(field, suffix)
    saved = shutil.copytree(outputs.home, field.folder / "saved")
    children = ChildRuns()
    was_mixed = False
    try:
        change_count = children.run("assess", outputs.values)["changes"]
        for change in range(1, change_count + 1):
            shutil.rmtree(outputs.home)
            shutil.copytree(saved, outputs.home)
            children.run("assess", outputs.values, kill_at=change)
            was_mixed |= outputs.flows() not in (outputs.old, outputs.new)
            for folder in "ab" if change % 2 else "ba":
                assert not outputs.next_run(folder).log.warnings
                assert outputs.flows() in (outputs.old, outputs.new), change
            assert not outputs.hidden_folders()
    finally:
        children.close()
    assert was_mixed


@pytest.fixture
def mixed(field, monkeypatch):
    """Outputs of which only the first was replaced, because the disk then failed."""
    outputs = Outputs(field)
    publish = drafts.Draft.publish

    def failing(draft):
        if draft.file == outputs.files["REACHES"]:
            raise OSError(errno.EIO, "Input/output error")
        publish(draft)

    with monkeypatch.context() as disk:
        disk.setattr(drafts.Draft, "publish", failing)
        with pytest.raises(QgsProcessingException, match="replaced already.*drains.gpkg"):
            field.run(**outputs.values)
    assert outputs.flows() == [outputs.new[0], *outputs.old[1:]]
    return outputs


def test_the_next_run_finishes_a_set_after_a_failure(mixed):
    assert "have now been replaced" in " ".join(mixed.next_run().log.lines)
    assert mixed.flows() == mixed.new
    assert not mixed.hidden_folders()


def test_an_output_that_was_edited_since_is_kept(mixed):
    dataset = ogr.Open(str(mixed.files["REACHES"]), update=1)
    dataset.ExecuteSQL("UPDATE reaches SET sd_q_ls = 77")
    del dataset
    (warning,) = mixed.next_run().log.warnings
    assert 'reaches.gpkg" may not match' in warning
    assert set(mixed.flows()[1]) == {77}


def test_an_output_that_is_locked_is_finished_later(mixed, monkeypatch):
    monkeypatch.setattr(drafts, "LOCK_TIMEOUT", 0.1)
    with in_another_program(mixed.files["REACHES"], "BEGIN IMMEDIATE"):
        (warning,) = mixed.next_run().log.warnings
    assert "has locked" in warning
    assert not mixed.next_run().log.warnings
    assert mixed.flows() == mixed.new


def test_a_run_does_not_go_on_with_an_input_that_it_has_replaced(mixed):
    with pytest.raises(QgsProcessingException, match="Load it again"):
        mixed.next_run(INPUT=str(mixed.files["REACHES"]))
    assert mixed.flows() == mixed.new


def test_a_journal_of_a_later_version_is_left_alone(mixed):
    for folder in mixed.hidden_folders():
        journal = folder / "journal.json"
        journal.write_text(journal.read_text().replace('"format": 1', '"format": 2'))
    mixed.next_run()
    assert len(mixed.hidden_folders()) == 3
