"""Opening a GeoPackage or another SQLite database without dropping the locks that QGIS has on it.

On Linux and macOS, closing any handle of a file drops all of the process's locks on that file.
Another program then takes itself for the only user, and an edit that QGIS saves later can be lost.
SQLite avoids this among its own connections. So there are three rules:

- A file that may be a database is never read with Python's own file functions.
- Python's SQLite may open a file that QGIS has open only if both use the same copy of the library.
- GDAL reads the start of a file to learn its format, unless it has that very path open already. So
  it is given the path as QGIS spells it, and not another one that leads to the same file.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

from osgeo import ogr

from .compat.systems import is_windows
from .messages import tr

LOCK_TIMEOUT = 5.0  # s to wait for another program's lock
JOURNAL_SUFFIXES = ("-wal", "-shm", "-journal")  # SQLite keeps these beside a database in use.
_DATABASE_SUFFIXES = (".gpkg", ".sqlite", ".sqlite3", ".db", ".spatialite", ".mbtiles")
_SQLITE_BUSY = 5
_SQLITE_LOCKED = 6
_UNREACHABLE_HEAP_LIMIT = 2**50 + 1  # bytes

_loaded_paths: list[str] = []  # The files of the project's layers, as QGIS spells them.


def note_loaded_layers(sources: Iterable[str]) -> None:
    """Record the sources of the layers that QGIS has open, in place of the earlier record."""
    _loaded_paths[:] = sorted({source.split("|")[0] for source in sources})


def as_qgis_spells(source: str) -> str:
    """Return a path or a layer's source, with its path spelled as in a layer that has it open."""
    path, separator, options = source.partition("|")
    return (_loaded_spelling(path) or path) + separator + options


def _loaded_spelling(path: str) -> str:
    """Return the path by which a layer has this file open, or "" if none has."""
    loaded_paths = list(_loaded_paths)
    if path in loaded_paths:
        return path
    for loaded_path in loaded_paths:
        if loaded_path.lower().endswith(_DATABASE_SUFFIXES):
            with suppress(OSError, ValueError):  # Not every source is a possible path.
                if Path(path).samefile(loaded_path):
                    return loaded_path
    return ""


def is_database(file: Path) -> bool:
    """Return whether this is an SQLite file."""
    with suppress(sqlite3.Error, OSError, ValueError):
        if not (file.is_file() and file.stat().st_size):
            return False
        if _would_drop_locks(file):
            return file.suffix.lower() in _DATABASE_SUFFIXES
        database = sqlite3.connect(file, timeout=0)
        # This error means that it is a database, but one that is locked.
        with closing(database), suppress(sqlite3.OperationalError):
            database.execute("PRAGMA schema_version")
        return True
    return False


def connect(file: Path, timeout: float = LOCK_TIMEOUT) -> sqlite3.Connection:
    """Open a database that may be in use. Statements wait `timeout` seconds for another's lock.

    Raises:
        OSError: QGIS has the file open with another copy of SQLite.
    """
    if _would_drop_locks(file):
        text = tr(
            "This QGIS cannot safely share an open database with Python. Remove the file's layers "
            "from the project first."
        )
        raise OSError(text)
    return sqlite3.connect(file, timeout=timeout, isolation_level=None)


def copy_database(source: sqlite3.Connection, destination: sqlite3.Connection) -> None:
    """Replace the contents of `destination` with those of `source`, in one transaction."""

    def stop_if_locked(status: int, _remaining_pages: int, _total_pages: int) -> None:
        if status in (_SQLITE_BUSY, _SQLITE_LOCKED):  # Python would otherwise retry for ever.
            raise locked_error()

    source.backup(destination, progress=stop_if_locked)


def copy_to_new_file(source: sqlite3.Connection, file: Path) -> None:
    """Copy a database, with the changes that are still in its journal, to a new file."""
    with closing(sqlite3.connect(file)) as copy:
        copy_database(source, copy)


def locked_error() -> OSError:
    """Return the error for a database whose lock was not released in time."""
    return OSError(tr("Another program has locked the file."))


def _would_drop_locks(file: Path) -> bool:
    """Return whether Python's SQLite would drop QGIS's locks by opening and closing this file."""
    if is_windows():  # There a lock belongs to its own handle.
        return False
    return bool(_loaded_spelling(str(file))) and not _shares_sqlite_with_gdal()


@cache
def _shares_sqlite_with_gdal() -> bool:
    """Return whether Python and GDAL use one copy of SQLite, by whether they share a setting."""
    dataset = ogr.GetDriverByName("SQLite").CreateDataSource(":memory:")
    with closing(sqlite3.connect(":memory:")) as database:
        (usual_limit,) = database.execute("PRAGMA soft_heap_limit").fetchone()
        database.execute(f"PRAGMA soft_heap_limit = {_UNREACHABLE_HEAP_LIMIT}")
        try:
            answer = dataset.ExecuteSQL("PRAGMA soft_heap_limit")
            limit_in_gdal = answer.GetNextFeature().GetFieldAsInteger64(0)
            dataset.ReleaseResultSet(answer)
        finally:
            database.execute(f"PRAGMA soft_heap_limit = {usual_limit}")
    return bool(limit_in_gdal == _UNREACHABLE_HEAP_LIMIT)
