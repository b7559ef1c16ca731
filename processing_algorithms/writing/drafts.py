"""Drafts: every file is written under a temporary name before it replaces the old output.

A draft lies in a hidden folder beside its output. Whoever writes it also verifies it. When all of a
run's drafts are complete they are published, which means that each takes the place of its output.
So an error, a full disk or a kill during the writing leaves the old outputs as they were.

Most drafts are published by replacing files (folders.py). A GeoPackage that is in use is changed by
a transaction instead (transactions.py). The drafts of one run are published by output_set.py.
"""

from __future__ import annotations

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from osgeo import gdal

from ..reading.datasets import open_dataset
from ..runtime.compat.systems import is_windows
from ..runtime.databases import (
    JOURNAL_SUFFIXES,
    LOCK_TIMEOUT,
    connect,
    copy_to_new_file,
    is_database,
)
from ..runtime.messages import as_sentence, tr
from .exchange import has_same_contents
from .folders import DraftFolder
from .journal import Entry, signatures_of
from .transactions import copy_draft_into, data_version, match_page_size, take_lock

WRITE_ERRORS = (OSError, sqlite3.Error)
_RASTER_SIDECAR_SUFFIXES = (".aux.xml", ".ovr", ".msk")  # statistics, overviews and mask


def reason_of(error: Exception) -> str:
    """Return an error's message, without the number and path that an OSError adds."""
    return str(getattr(error, "strerror", None) or error)


class Draft:
    """The next state of one file. Always call `discard` in the end, even after `publish`.

    Attributes:
        file: The output that the draft will replace.
        path: Where the draft is to be written. It has the same name as `file`.
        is_raster: Set this for a raster, so that the old one's statistics and overviews go too.
        needs_transaction: Whether `lock` found the output to be a database that is in use.
    """

    def __init__(self, file: Path, folder: DraftFolder | None = None) -> None:
        """Begin a draft of `file`, in a new hidden folder beside it unless one is given."""
        self.file = file
        self._folder = folder or DraftFolder(file.parent)
        self.path = self._folder.new / file.name
        self.is_raster = False
        self._is_copy = False
        # A database that was copied stays open, to notice changes by other programs.
        self._original_database: sqlite3.Connection | None = None
        self._original_version: object = None
        self.needs_transaction = False
        self._is_locked = False
        self._locked_database: sqlite3.Connection | None = None

    @classmethod
    def left_behind(cls, entry: Entry) -> Draft:
        """Return the complete draft that an interrupted run has recorded in its journal."""
        draft = cls(entry.file, DraftFolder(entry.file.parent, left_behind=entry.folder))
        draft.is_raster = entry.is_raster
        draft._is_copy = entry.is_copy
        return draft

    def journal_entry(self) -> Entry:
        """Return what a later run must know to publish this draft. Call it before `lock`."""
        main_file = self._main_file()
        try:
            old_signatures = signatures_of(main_file, self._names_to_replace())
        except OSError:  # A damaged file may still be replaced, but a later run will leave it be.
            old_signatures = {main_file.name: ""}
        return Entry(
            folder=self._folder.path,
            name=main_file.name,
            is_raster=self.is_raster,
            is_copy=self._is_copy,
            old_signatures=old_signatures,
        )

    def start_from_copy(self, files: list[Path]) -> None:
        """Begin with a copy of the existing output, in order to change only a part of it.

        It does nothing if the output does not exist or has been copied already.

        Args:
            files: All the files of the output, such as those of a Shapefile.
        """
        if self._is_copy or not self.file.exists():
            return
        self._is_copy = True
        if is_database(self.file):
            self._original_database = connect(self.file)
            self._original_version = data_version(self._original_database)
            copy_to_new_file(self._original_database, self.path)
        elif self.file.is_dir():
            shutil.copytree(self.file, self.path)
        else:
            for file in files:
                if is_database(file):  # A virtual layer can read a database that QGIS has open.
                    raise OSError(tr("The working copy of the layer's file could not be opened."))
                shutil.copyfile(file, self.path.with_name(file.name))

    def changed_names(self) -> list[str]:
        """Return the names of the files that publishing would write, with the main file last."""
        files = [
            file for file in self._folder.new.iterdir() if not file.name.endswith(JOURNAL_SUFFIXES)
        ]
        if self._is_copy and len(files) > 1 and not is_database(self.path):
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

    def lock(self, is_open: bool = False) -> None:
        """Make sure that the output can be replaced, without changing it.

        A database stays locked until `publish` or `discard`. Other files cannot be locked, but on
        Windows it is checked that they are not open.

        Args:
            is_open: Whether a layer in this QGIS has the output open.

        Raises:
            OSError: The output is locked, or another program has changed it since it was copied.
            sqlite3.Error: A database could not be read or written.
        """
        timeout = LOCK_TIMEOUT
        if self._original_database:
            take_lock(self._original_database)
            if data_version(self._original_database) != self._original_version:
                raise OSError(tr("Another program changed the file during this run."))
            self._original_database.close()
            self._original_database = None
            timeout = 0  # Whoever has the lock from here on is making a change that the copy lacks.

        # Opening the database also clears away the journal of a program that was killed.
        if is_database(self.file) and is_database(self.path):
            has_journals = any(journal.exists() for journal in self._sqlite_journals())
            is_in_use = (is_open and self._is_copy) or has_journals
            self.needs_transaction = is_in_use or self._refusal_to_replace() is not None
            self._locked_database = connect(self.file, timeout)
            take_lock(self._locked_database, against_readers=self.needs_transaction)
            if self.needs_transaction:
                match_page_size(self.path, self._locked_database)
        elif not self._is_copy:  # A copy may be written over a file that is open.
            refusal = self._refusal_to_replace()
            if refusal:
                raise _open_file_error(refusal)
        self._is_locked = True

    def publish(self, is_open: bool = False) -> None:
        """Replace the output with the draft. This calls `lock`, unless that has been done.

        Raises:
            OSError: The output could not be locked or replaced.
            sqlite3.Error: A database could not be read or written.
        """
        if not self._is_locked:
            self.lock(is_open)
        database = self._locked_database
        if database:
            with closing(database):
                if self.needs_transaction:
                    copy_draft_into(self.path, database)
                    return
        try:
            self._replace_files(in_place=self._is_copy and not database)
        except PermissionError as error:  # On Windows, this means that the file is open.
            raise _open_file_error(error) from None

    def _main_file(self) -> Path:
        """Return the file that is published last. QGIS may have added a suffix to its name."""
        names = self.changed_names()
        if self.path.exists() or not names:
            return self.file
        return self.file.with_name(names[-1])

    def _names_to_replace(self) -> list[str]:
        """Return the names of the files that publishing would write or remove."""
        return self.changed_names() + self.outdated_names()

    def _sqlite_journals(self) -> list[Path]:
        """Return the files that SQLite would keep beside the output while it is in use."""
        return [Path(f"{self.file}{suffix}") for suffix in JOURNAL_SUFFIXES]

    def _refusal_to_replace(self) -> PermissionError | None:
        """Return the error that Windows would give because one of the output's files is open."""
        if not is_windows():
            return None
        for name in self._names_to_replace():
            file = self.file.with_name(name)
            try:
                file.rename(file)  # This changes nothing, but is refused as a replacement would be.
            except PermissionError as error:
                return error
            except OSError:  # There is no such file yet.
                continue
        return None

    def _replace_files(self, in_place: bool) -> None:
        """Put the draft's files in the place of the output's."""
        names = self.changed_names()
        if not names:
            return
        # Any journal here belongs to a file that is gone, and would corrupt the new one.
        for journal in self._sqlite_journals():
            journal.unlink(missing_ok=True)
        outdated = [] if self._is_copy else self.outdated_names()
        self._folder.publish(names, outdated, in_place)

    def discard(self) -> None:
        """Release the lock, and remove the hidden folder with the draft if it is still there."""
        for database in (self._original_database, self._locked_database):
            if database:
                database.close()
        self._folder.remove()


def _open_file_error(error: PermissionError) -> OSError:
    """Return the error for an output that the system refuses to replace."""
    text = tr(
        "{reason} If the file is open in QGIS or another program, close it there.",
        reason=as_sentence(reason_of(error)),
    )
    return OSError(text)
