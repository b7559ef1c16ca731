"""What a job's result depends on, as one hash."""

from __future__ import annotations

import hashlib
import json
import re
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..reading.datasets import Dataset
from ..runtime.version import VERSION

_HASHED = 200_000_000  # bytes: a larger file is known by its size and time
_GEOREFERENCE = re.compile(r"<(SRS|GeoTransform|NoDataValue|Scale|Offset|UnitType)\b[^>]*>([^<]*)")


class Fingerprints:
    """Reads each file once, however many jobs use it."""

    def __init__(self) -> None:
        self._known: dict[Path | str, str] = {}

    def of(self, values: dict[str, Any], reads: dict[str, list[Dataset]]) -> str:
        # What is not a file, such as a database, cannot be watched, and so is always run.
        files = [
            [self._of_file(held.place) for held in holdings] or secrets.token_hex()
            for holdings in reads.values()
        ]
        files = [sorted(filter(None, parts)) for parts in files]
        return hashlib.sha256(
            json.dumps([VERSION, values, files], sort_keys=True).encode()
        ).hexdigest()

    def _of_file(self, path: Path | str) -> str:
        if path not in self._known:
            self._known[path] = secrets.token_hex()
            with suppress(OSError):
                if isinstance(path, Path):
                    self._known[path] = _essence(path)
        return self._known[path]


def _essence(path: Path) -> str:
    if path.name.endswith(".aux.xml"):  # QGIS also keeps statistics in it
        return "".join(map(str, _GEOREFERENCE.findall(path.read_text(errors="replace"))))
    if path.is_dir():
        return " ".join(_content(file) for file in sorted(path.rglob("*")) if file.is_file())
    log = Path(f"{path}-wal")
    return _content(path) + (_content(log) if log.is_file() and log.stat().st_size else "")


def _content(path: Path) -> str:
    status = path.stat()
    if status.st_size > _HASHED:
        return f"{status.st_size}@{status.st_mtime_ns}"
    data = path.read_bytes()
    # Merely opening a GeoPackage in QGIS changes counters in its header.
    return hashlib.sha256(data[100:] if data.startswith(b"SQLite") else data).hexdigest()
