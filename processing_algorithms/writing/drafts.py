"""Drafts: every file is written under a temporary name before it replaces the old output.

A draft lies in a hidden folder beside its output. Whoever writes it also verifies it. When all of a
run's drafts are complete they are published, which means that each takes the place of its output.
So an error, a full disk or a kill during the writing leaves the old outputs as they were.

Most drafts are published by replacing files (see folders.py). A GeoPackage is an SQLite database,
and must not be replaced while a layer or another program is using it: that user would keep the old
file, and its journal would corrupt the new one. The draft is then copied into the existing file by
SQLite, in one transaction that respects the other users' locks.

A database is opened through SQLite, and not as a plain file. On Linux and macOS, closing any other
handle of the file would drop all the locks that QGIS holds on it.
"""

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
from ..runtime.messages import as_sentence, tr
from .exchange import has_same_contents
from .folders import DraftFolder
from .guard import Guard, file_identity
from .targets import cannot_write

WRITE_ERRORS = (OSError, sqlite3.Error)
_JOURNAL_SUFFIXES = ("-wal", "-shm", "-journal")  # SQLite keeps these beside a database in use.
_RASTER_SIDECAR_SUFFIXES = (".aux.xml", ".ovr", ".msk")  # statistics, overviews and mask
_LOCK_TIMEOUT = 5  # s to wait for another program's lock
_SQLITE_BUSY = 5
_SQLITE_LOCKED = 6


def reason_of(error: Exception) -> str:
    """Return an error's message, without the number and path that an OSError adds."""
    return str(getattr(error, "strerror", None) or error)


class Draft:
    """The next state of one file. Always call `discard` in the end, even after `publish`.

    Attributes:
        file: The output that the draft will replace.
        path: Where the draft is to be written. It has the same name as `file`.
        is_raster: Set this for a raster, so that the old one's statistics and overviews go too.
    """

    def __init__(self, file: Path) -> None:
        """Make a hidden folder for the draft beside `file`."""
        self.file = file
        self._folder = DraftFolder(file.parent)
        self.path = self._folder.new / file.name
        self.is_raster = False
        self._is_copy = False
        # A database that was copied stays open, to notice changes by other programs.
        self._original_database: sqlite3.Connection | None = None
        self._original_version: object = None

    def start_from_copy(self, files: list[Path]) -> None:
        """Begin with a copy of the existing output, in order to change only a part of it.

        It does nothing if the output does not exist or has been copied already.

        Args:
            files: All the files of the output, such as those of a Shapefile.
        """
        if self._is_copy or not self.file.exists():
            return
        self._is_copy = True
        if _is_database(self.file):
            self._original_database = sqlite3.connect(self.file, timeout=_LOCK_TIMEOUT)
            self._original_version = _data_version(self._original_database)
            _copy_database(self._original_database, self.path)
        elif self.file.is_dir():
            shutil.copytree(self.file, self.path)
        else:
            for file in files:
                shutil.copyfile(file, self.path.with_name(file.name))

    def changed_names(self) -> list[str]:
        """Return the names of the files that publishing would write, with the main file last."""
        files = [
            file for file in self._folder.new.iterdir() if not file.name.endswith(_JOURNAL_SUFFIXES)
        ]
        if self._is_copy and len(files) > 1:
            files = [
                file
                for file in files
                if not has_same_contents(file, self.file.with_name(file.name))
            ]
        names = [file.name for file in files]
        return sorted(names, key=lambda name: name == self.file.name)

    def outdated_names(self) -> list[str]:
        """Return the names of the old output's files that the draft lacks, such as an index."""
        old_names = []
        if self.is_raster:
            old_names = [f"{self.file.name}{suffix}" for suffix in _RASTER_SIDECAR_SUFFIXES]
        is_shapefile = self.path.with_suffix(".shx").exists()
        if is_shapefile:
            old_shapefile = open_dataset(self.file, gdal.OF_VECTOR)
            if old_shapefile:
                old_names = [Path(path).name for path in old_shapefile.GetFileList()]
        return [
            name
            for name in old_names
            if self.file.with_name(name).exists() and not self.path.with_name(name).exists()
        ]

    def check_room(self) -> None:
        """Raise OSError if the draft may have been cut short by a full disk."""
        self._folder.check_room()

    def publish(self, is_open: bool = False) -> None:
        """Replace the output with the draft.

        Args:
            is_open: Whether a layer in this QGIS has the output open.

        Raises:
            OSError: The output is locked, or another program has changed it since it was copied.
            sqlite3.Error: A database could not be read or written.
        """
        if self._original_database:
            if _data_version(self._original_database) != self._original_version:
                raise OSError(tr("Another program changed the file during this run."))
            self._original_database.close()

        # Opening the database also clears away the journal of a program that was killed.
        is_database = _is_database(self.file)
        journals = [Path(f"{self.file}{suffix}") for suffix in _JOURNAL_SUFFIXES]
        is_in_use = (is_open and self._is_copy) or any(journal.exists() for journal in journals)
        can_use_transaction = is_database and _is_database(self.path)
        if can_use_transaction and is_in_use:
            self._publish_by_transaction()
            return

        try:
            self._replace_files(journals, in_place=self._is_copy and not is_database)
            return
        except PermissionError as error:  # On Windows, this means that the file is open.
            if not can_use_transaction:
                text = tr(
                    "{reason} If the file is open in QGIS or another program, close it there.",
                    reason=as_sentence(reason_of(error)),
                )
                raise OSError(text) from None
        self._publish_by_transaction()

    def _publish_by_transaction(self) -> None:
        """Copy the draft's contents into the existing database."""
        with closing(sqlite3.connect(self.path)) as draft_database:
            _copy_database(draft_database, self.file)

    def _replace_files(self, journals: list[Path], in_place: bool) -> None:
        """Put the draft's files in the place of the output's."""
        names = self.changed_names()
        if not names:
            return
        # Any journal here belongs to a file that is gone, and would corrupt the new one.
        for journal in journals:
            journal.unlink(missing_ok=True)
        outdated = [] if self._is_copy else self.outdated_names()
        self._folder.publish(names, outdated, in_place)

    def discard(self) -> None:
        """Remove the hidden folder, with the draft if it has not been published."""
        if self._original_database:
            self._original_database.close()
        self._folder.remove()


class Drafts:
    """All the drafts of one run. None is published until every one has been written.

    Attributes:
        guard: The register of the files and tables that the run reads and writes.
    """

    def __init__(self, inputs: Inputs) -> None:
        """Begin with no drafts, and with the run's inputs guarded."""
        self._inputs = inputs
        self.guard = Guard(inputs)
        # For each file, the id of the first output that is written to it, and its draft.
        self._by_file: dict[object, tuple[str, Draft]] = {}

    @contextmanager
    def writing(self, parameter_name: str, file: Path) -> Iterator[Draft]:
        """Give a `with` block the draft of a file. Outputs that are tables of one file share it.

        Raises:
            InputError: The block failed to write, or the disk is full when it ends.
        """
        try:
            identity = file_identity(file)
            if identity not in self._by_file:
                self._by_file[identity] = (parameter_name, Draft(file))
            _, draft = self._by_file[identity]
            yield draft
            draft.check_room()
        except WRITE_ERRORS as error:
            raise cannot_write(parameter_name, file, reason_of(error)) from None

    def publish(self) -> None:
        """Replace the outputs with their drafts, one after another.

        Raises:
            InputError: A draft would overwrite an input, or an output could not be replaced.
        """
        # Only the finished drafts show for certain which side-car files their formats have.
        for parameter_name, draft in self._by_file.values():
            names = draft.changed_names() + draft.outdated_names()
            sidecars = [draft.file.with_name(name) for name in names if name != draft.file.name]
            self.guard.claim(parameter_name, [Dataset(file) for file in sidecars])

        for parameter_name, draft in self._by_file.values():
            loaded_paths = self._loaded_spellings(draft.file)
            try:
                draft.publish(is_open=bool(loaded_paths) or self._is_also_used(draft.file))
            except WRITE_ERRORS as error:
                raise cannot_write(parameter_name, draft.file, reason_of(error)) from None
            for path in loaded_paths:
                _refresh_table_list(path)

    def _is_also_used(self, file: Path) -> bool:
        """Return whether the run has another use for this file, such as reading a table of it."""
        writers = [parameter_name for parameter_name, _ in self._by_file.values()]
        return bool(self.guard.user_of(Dataset(file), apart_from=writers))

    def _loaded_spellings(self, file: Path) -> set[str]:
        """Return this file's path as each of the layers that have it open spells it."""
        paths = {source.split("|")[0] for source in self._inputs.layers.loaded}
        return {path for path in paths if on_disk(path) == file}

    def discard(self) -> None:
        """Remove the hidden folders, with any drafts that have not been published."""
        for _, draft in self._by_file.values():
            draft.discard()


def _is_database(file: Path) -> bool:
    """Return whether this is an SQLite file. Reading its header here would drop QGIS's locks."""
    with suppress(sqlite3.Error):
        if file.is_file() and file.stat().st_size:
            with closing(sqlite3.connect(file, timeout=_LOCK_TIMEOUT)) as database:
                try:
                    database.execute("PRAGMA schema_version")
                except sqlite3.OperationalError:
                    return True  # It is a database, but it is locked.
            return True
    return False


def _data_version(database: sqlite3.Connection) -> object:
    """Return a value that changes whenever another connection changes the database."""
    return database.execute("PRAGMA data_version").fetchone()


def _copy_database(source: sqlite3.Connection, file: Path) -> None:
    """Replace the contents of a database file with those of `source`, in one transaction."""

    def stop_if_locked(status: int, _remaining_pages: int, _total_pages: int) -> None:
        if status in (_SQLITE_BUSY, _SQLITE_LOCKED):  # Python would otherwise retry for ever.
            raise OSError(tr("Another program has locked the file."))

    with closing(sqlite3.connect(file, timeout=_LOCK_TIMEOUT)) as destination:
        source.backup(destination, progress=stop_if_locked)


def _refresh_table_list(path: str) -> None:
    """Make QGIS read the tables of an open database again, or it could not load a new one."""
    if not _is_database(Path(path)):
        return
    layer = QgsVectorLayer(path, "", "ogr")
    if layer.isValid():
        layer.dataProvider().reloadData()
