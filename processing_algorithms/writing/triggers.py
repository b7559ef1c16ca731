"""Changing the rows of a draft GeoPackage with plain SQL, which its triggers would prevent."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_triggers(database: sqlite3.Connection) -> Iterator[None]:
    """Begin a transaction, and remove the GeoPackage's triggers for the time of a `with` block.

    They watch the keys and the extents of the geometries, which the block must not change. They
    are slow, and they call functions that only GDAL provides.
    """
    query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
    triggers = database.execute(query).fetchall()
    database.execute("BEGIN")
    for name, _ in triggers:
        database.execute(f"DROP TRIGGER {quoted(name)}")
    yield
    for _, definition in triggers:
        database.execute(definition)


def quoted(name: str) -> str:
    """Return the name of a table, column or trigger, quoted for SQL."""
    escaped = name.replace('"', '""')
    return f'"{escaped}"'
