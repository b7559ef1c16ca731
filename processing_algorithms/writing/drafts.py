"""The one way to write: a draft, which is verified and then takes the place of the old output."""

from __future__ import annotations

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsVectorLayer

from ..parameters.inputs import Inputs
from ..reading.datasets import Dataset, on_disk, open_dataset
from ..runtime.messages import tr
from .exchange import has_same_contents
from .folders import DraftFolder
from .guard import Guard, identity
from .targets import cannot_write

FAILURES = (OSError, sqlite3.Error)
_JOURNALS = ("-wal", "-shm", "-journal")
_RASTER_CARS = (".aux.xml", ".ovr", ".msk")
_PATIENCE = 5  # s to wait for another program's lock


def reason_of(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def _is_database(file: Path) -> bool:
    """Asks SQLite, as closing a file that it has open elsewhere would drop this process's locks."""
    with suppress(sqlite3.Error):
        if file.is_file() and file.stat().st_size:
            with closing(sqlite3.connect(file, timeout=_PATIENCE)) as database:
                try:
                    database.execute("PRAGMA schema_version")
                except sqlite3.OperationalError:
                    return True  # it is locked
            return True
    return False


class Draft:
    """The next state of `file`, at `path`."""

    def __init__(self, file: Path) -> None:
        self.file, self._folder = file, DraftFolder(file.parent)
        self.path = self._folder.new / file.name
        self._original: sqlite3.Connection | None = None
        self._is_copy, self._version, self.is_raster = False, None, False

    def start_from(self, files: list[Path]) -> None:
        """Begin with a copy of what is there, to change a part of it."""
        if self._is_copy or not self.file.exists():
            return
        self._is_copy = True
        if _is_database(self.file):
            self._original = sqlite3.connect(self.file, timeout=_PATIENCE)
            self._version = self._original.execute("PRAGMA data_version").fetchone()
            _copy_database(self._original, self.path)
        elif self.file.is_dir():
            shutil.copytree(self.file, self.path)
        else:
            for file in files:
                shutil.copyfile(file, self.path.with_name(file.name))

    def names(self) -> list[str]:
        """Of the files that would change, with the main one last."""
        made = [file for file in self._folder.new.iterdir() if not file.name.endswith(_JOURNALS)]
        if self._is_copy and len(made) > 1:
            made = [
                file for file in made if not has_same_contents(file, self.file.with_name(file.name))
            ]
        return sorted((file.name for file in made), key=lambda name: name == self.file.name)

    def check_room(self) -> None:
        self._folder.check_room()

    def outdated(self) -> list[str]:
        """The files of an earlier output that the new one lacks: an index, or statistics."""
        listed = [f"{self.file.name}{suffix}" for suffix in _RASTER_CARS if self.is_raster]
        if self.path.with_suffix(".shx").exists() and (
            old := open_dataset(self.file, gdal.OF_VECTOR)
        ):
            listed = [Path(name).name for name in old.GetFileList()]
        return [
            name
            for name in listed
            if self.file.with_name(name).exists() and not self.path.with_name(name).exists()
        ]

    def publish(self, is_open: bool = False) -> None:
        """A database that a layer or a program has open is changed by a transaction of its own."""
        if self._original:
            if self._original.execute("PRAGMA data_version").fetchone() != self._version:
                raise OSError(tr("another program has changed it meanwhile"))
            self._original.close()
        is_database = _is_database(self.file)  # which also clears a killed program's journal
        journals = [Path(f"{self.file}{suffix}") for suffix in _JOURNALS]
        in_use = is_open and self._is_copy or any(journal.exists() for journal in journals)
        by_transaction = is_database and _is_database(self.path)
        if not (by_transaction and in_use):
            try:
                return self._replace(journals, in_place=self._is_copy and not is_database)
            except PermissionError as error:
                if not by_transaction:
                    raise OSError(_why_locked(error)) from None
        with closing(sqlite3.connect(self.path)) as draft:
            return _copy_database(draft, self.file)

    def _replace(self, journals: list[Path], in_place: bool) -> None:
        if names := self.names():
            for journal in journals:  # of a file that is gone, and would corrupt the new one
                journal.unlink(missing_ok=True)
            self._folder.publish(names, [] if self._is_copy else self.outdated(), in_place)

    def discard(self) -> None:
        if self._original:
            self._original.close()
        self._folder.remove()


def _why_locked(error: PermissionError) -> str:
    return tr(
        "{reason}. If it is open in QGIS or another program, close it there",
        reason=reason_of(error),
    )


def _copy_database(source: sqlite3.Connection, file: Path) -> None:
    def stop_if_locked(status: int, _left: int, _pages: int) -> None:
        if status in (5, 6):  # busy or locked: Python would try for ever
            raise OSError(tr("another program has locked it"))

    with closing(sqlite3.connect(file, timeout=_PATIENCE)) as copy:
        source.backup(copy, progress=stop_if_locked)


def _forget_tables(path: str) -> None:
    """QGIS remembers the tables of a file that is open, and could not load one that was added."""
    if _is_database(Path(path)) and (layer := QgsVectorLayer(path, "", "ogr")).isValid():
        layer.dataProvider().reloadData()


class Drafts:
    """All the files of one run. None takes its place until every one is whole."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self.guard = inputs, Guard(inputs)
        self._drafts: dict[object, tuple[str, Draft]] = {}

    @contextmanager
    def writing(self, parameter: str, file: Path) -> Iterator[Draft]:
        """The draft of a file, which several tables may share."""
        try:
            if (key := identity(file)) not in self._drafts:
                self._drafts[key] = parameter, Draft(file)
            yield self._drafts[key][1]
            self._drafts[key][1].check_room()
        except FAILURES as error:
            raise cannot_write(parameter, file, reason_of(error)) from None

    def publish(self) -> None:
        for parameter, draft in self._drafts.values():
            beside = [name for name in draft.names() + draft.outdated() if name != draft.file.name]
            self.guard.claim(parameter, [Dataset(draft.file.with_name(name)) for name in beside])
        for parameter, draft in self._drafts.values():
            loaded = self._loaded_from(draft.file)
            try:
                draft.publish(bool(loaded) or self._is_read(draft.file))
            except FAILURES as error:
                raise cannot_write(parameter, draft.file, reason_of(error)) from None
            for spelling in loaded:
                _forget_tables(spelling)

    def _is_read(self, file: Path) -> bool:
        return bool(self.guard.holder(Dataset(file), [name for name, _ in self._drafts.values()]))

    def _loaded_from(self, file: Path) -> set[str]:
        """This file's path, as each of the layers that have it open spells it."""
        paths = {source.split("|")[0] for source in self._inputs.layers.loaded}
        return {path for path in paths if on_disk(path) == file}

    def discard(self) -> None:
        for _, draft in self._drafts.values():
            draft.discard()
