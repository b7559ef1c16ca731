"""Signatures: short texts that change when the data in a file do.

A batch uses them to tell whether an input has changed, and a run to tell whether an output has been
edited since a kill. What QGIS changes merely by opening a GeoPackage is left out.
"""

from __future__ import annotations

import hashlib
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ..runtime.databases import JOURNAL_SUFFIXES, connect, copy_to_new_file, is_database

_MAX_HASHED_SIZE = 200_000_000  # bytes. A larger file is known by its size and time, for speed.
_SQLITE_HEADER_SIZE = 100  # bytes. Opening a GeoPackage in QGIS changes counters in these.


def signature_of(path: Path) -> str:
    """Return the signature of a file, or of all the files in a folder.

    Raises:
        OSError: A file cannot be read, or is a database that another program has locked.
    """
    if path.is_dir():
        files = [file for file in sorted(path.rglob("*")) if file.is_file()]
        data_files = [file for file in files if not file.name.endswith(JOURNAL_SUFFIXES)]
        return " ".join(signature_of(file) for file in data_files)
    if path.stat().st_size > _MAX_HASHED_SIZE:
        return _size_and_time(path)
    data = _pages_of_database(path) if is_database(path) else path.read_bytes()
    return hashlib.sha256(data).hexdigest()


def _size_and_time(file: Path) -> str:
    """Return the size and time of a file, and of a database's log of its latest changes."""
    status = file.stat()
    signature = f"{status.st_size}@{status.st_mtime_ns}"
    write_ahead_log = Path(f"{file}-wal")
    if write_ahead_log.is_file() and write_ahead_log.stat().st_size:
        signature += _size_and_time(write_ahead_log)
    return signature


def _pages_of_database(file: Path) -> bytes:
    """Return a database's bytes without its header. SQLite copies them, to keep QGIS's locks."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy"
        try:
            with closing(connect(file)) as database:
                copy_to_new_file(database, copy)
        except sqlite3.Error as error:
            raise OSError(str(error)) from None
        return copy.read_bytes()[_SQLITE_HEADER_SIZE:]
