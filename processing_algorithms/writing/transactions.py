"""Locking an output that is a database, and replacing its contents while it is in use.

A GeoPackage must not be replaced as a file while a layer or another program is using it: that user
would keep the old file, and its journal would corrupt the new one. SQLite then copies the draft
into the existing file, in one transaction that respects the other users' locks.
"""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path

from ..runtime.databases import connect, copy_database, locked_error


def take_lock(database: sqlite3.Connection, against_readers: bool = False) -> None:
    """Keep other programs from writing to a database, until it is closed or rolled back.

    Args:
        database: The open database.
        against_readers: Whether to keep out those readers, too, that would hold up a transaction.

    Raises:
        OSError: Another program has the lock.
    """
    try:
        database.execute("BEGIN EXCLUSIVE" if against_readers else "BEGIN IMMEDIATE")
    except sqlite3.DatabaseError as error:
        # Any other fault means a damaged database, which a new file may well replace.
        if "locked" in str(error):
            raise locked_error() from None


def data_version(database: sqlite3.Connection) -> object:
    """Return a value that changes whenever another connection changes the database."""
    return database.execute("PRAGMA data_version").fetchone()


def match_page_size(draft: Path, database: sqlite3.Connection) -> None:
    """Give a draft the page size of the database that it is to be copied into.

    SQLite cannot change the page size of a database that QGIS has open for editing.
    """
    (page_size,) = database.execute("PRAGMA page_size").fetchone()
    with closing(connect(draft)) as draft_database:
        if draft_database.execute("PRAGMA page_size").fetchone() != (page_size,):
            draft_database.execute("PRAGMA journal_mode = DELETE")
            draft_database.execute(f"PRAGMA page_size = {page_size:d}")
            draft_database.execute("VACUUM")


def copy_draft_into(draft: Path, database: sqlite3.Connection) -> None:
    """Replace the contents of a database, which may hold a lock, with those of a draft."""
    with closing(connect(draft)) as draft_database:
        database.rollback()  # The copy takes the lock again at once, and cannot begin under ours.
        copy_database(draft_database, database)
