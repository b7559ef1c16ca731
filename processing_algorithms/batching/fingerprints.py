"""What a job's result depends on, as one hash."""

from __future__ import annotations

import hashlib
import json
import re
import secrets
from contextlib import suppress
from html import unescape
from pathlib import Path
from typing import Any

from ..parameters.kinds import Path as PathParameter
from ..parameters.kinds import Raster, Source
from ..version import VERSION
from .jobs import COLUMNS

_HASHED = 200_000_000  # bytes: a larger file is known by its size and time
_SIDECARS = (".dbf", ".shx", ".prj", ".cpg", ".tfw", ".wld", ".hdr", ".sgrd", ".csvt")
_GEOREFERENCE = re.compile(r"<(SRS|GeoTransform|NoDataValue|Scale|Offset)\b[^>]*>([^<]*)")


class Fingerprints:
    """Reads each file once, however many jobs use it."""

    def __init__(self) -> None:
        self._known: dict[Path, str] = {}

    def of(self, values: dict[str, Any]) -> str:
        files = [
            self._dataset(Path(str(value).split("|")[0]))
            for name, value in sorted(values.items())
            if isinstance(COLUMNS[name.lower()], (Source, Raster, PathParameter))
        ]
        return hashlib.sha256(
            json.dumps([VERSION, values, files], sort_keys=True).encode()
        ).hexdigest()

    def _dataset(self, path: Path) -> str:
        if path not in self._known:
            # What is not a file, such as a database, cannot be watched, and so is always run.
            self._known[path] = secrets.token_hex()
            with suppress(OSError, ValueError):
                self._known[path] = self._read(path)
        return self._known[path]

    def _read(self, path: Path) -> str:
        parts = [_content(path)]
        beside = [
            path.with_suffix(case) for suffix in _SIDECARS for case in (suffix, suffix.upper())
        ]
        parts += [
            _content(file)
            for file in [*beside, Path(f"{path}-wal")]
            if file.is_file() and file.stat().st_size
        ]
        if (extra := Path(f"{path}.aux.xml")).is_file():  # QGIS also keeps statistics in it
            parts += map(str, _GEOREFERENCE.findall(extra.read_text(errors="replace")))
        if path.suffix.lower() == ".vrt":
            sources = re.findall(
                r"<(?:SourceFilename|SrcDataSource)[^>]*>([^<]+)", path.read_text(errors="replace")
            )
            parts += [self._dataset(path.parent / unescape(source)) for source in sources]
        return " ".join(parts)


def _content(path: Path) -> str:
    status = path.stat()
    if status.st_size > _HASHED:
        return f"{status.st_size}@{status.st_mtime_ns}"
    data = path.read_bytes()
    # Merely opening a GeoPackage in QGIS changes counters in its header.
    return hashlib.sha256(data[100:] if data.startswith(b"SQLite") else data).hexdigest()
