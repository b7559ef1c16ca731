"""Finds the files and database tables that lie behind a layer.

A run must not write over its own inputs, and a batch must notice when an input has changed. Both
need to know everything that a layer reads. The layer's source text does not show side-car files,
or the files behind a virtual raster, so GDAL and the QGIS providers are asked instead.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsDataSourceUri, QgsProviderRegistry

from ..runtime.databases import as_qgis_spells

# GDAL names a file in an archive as /vsizip/farm.zip/dem.tif, or as /vsizip/{farm.zip}/dem.tif.
_ARCHIVE_PREFIX = re.compile(r"(/vsi(zip|tar|gzip|7z|rar)/)+\{?")


@dataclass(frozen=True)
class Dataset:
    """A file or a database, and the tables in it that are used.

    Attributes:
        place: The path of the file, or the address of the database.
        tables: The names of the tables, in lower case. None stands for the whole dataset.
    """

    place: Path | str
    tables: frozenset[str] | None = None


@contextmanager
def quiet_gdal() -> Iterator[None]:
    """Keep GDAL from printing its errors and warnings within a `with` block."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


def open_dataset(name: object, flags: int = 0) -> Any:
    """Open a path or a GDAL source with the `gdal.OF_*` flags, and return None if that fails.

    It behaves in the same way whether or not other code has turned GDAL's exceptions on.
    """
    with quiet_gdal(), suppress(RuntimeError):
        return gdal.OpenEx(as_qgis_spells(str(name)), flags)
    return None


def on_disk(name: str) -> Path | None:
    """Return the real path of the file or folder that GDAL calls `name`, or None if there is none.

    For a file within an archive, this is the path of the archive.
    """
    is_in_archive = _ARCHIVE_PREFIX.match(name) is not None
    if is_in_archive:
        name = _ARCHIVE_PREFIX.sub("", name, count=1).replace("}", "")
    if not name:
        return None
    candidates = [Path(name)]
    if is_in_archive:
        candidates.extend(Path(name).parents)
    for path in candidates:
        with suppress(OSError, ValueError):  # Not every source is a possible path.
            if path.is_file() or (not is_in_archive and path.is_dir()):
                return Path(os.path.realpath(path))
    return None


def database_of(provider: str, source: str) -> Dataset | None:
    """Return the table on a database server that a layer source names, or None if it names none."""
    uri = QgsDataSourceUri(source)
    if not uri.table():
        return None
    server_kind = provider.replace("postgis", "postgres")
    address = f"{server_kind}:{uri.service()}:{uri.host()}:{uri.database()}"
    schema = uri.schema() or "public"
    table = f"{schema}.{uri.table()}".lower()
    return Dataset(place=address, tables=frozenset([table]))


def behind_source(provider: str, source: str) -> list[Dataset]:
    """Return everything that is read for a layer.

    Args:
        provider: The key of the layer's QGIS provider, such as "ogr", "gdal" or "postgres".
        source: The layer's source text.

    Returns:
        The files or tables, including side-car files and the sources of a virtual file.
    """
    uri_parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    path = "".join(str(uri_parts.get(key) or "") for key in ("vsiPrefix", "path", "vsiSuffix"))
    main_file = on_disk(path)

    if provider == "gdal":
        files = _listed_files(source, gdal.OF_RASTER) or _listed_files(path, gdal.OF_RASTER)
        if main_file is not None and main_file not in files:
            files.append(main_file)
        # A raster uses no table that an output could replace.
        return [Dataset(place=file, tables=frozenset()) for file in files]

    if main_file is None:
        database = database_of(provider, source)
        return [] if database is None else [database]

    files = _listed_files(path, gdal.OF_VECTOR)
    others = [Dataset(place=file) for file in files if file != main_file]
    if main_file.is_dir():
        return others or [Dataset(place=file) for file in main_file.iterdir()]
    return [Dataset(place=main_file, tables=_tables_read(path, uri_parts)), *others]


def absolute_source(provider: str, source: str) -> str:
    """Return a layer source with an absolute path, which a process in another folder can open."""
    uri_parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    path = str(uri_parts.get("path") or "")
    if path and on_disk(path) and not Path(path).is_absolute():
        return source.replace(path, str(Path(path).absolute()), 1)
    return source


def _listed_files(name: str, flags: int) -> list[Path]:
    """Return each file that GDAL lists for a dataset once, following virtual (VRT) files."""
    files: dict[Path, None] = {}  # The keys serve as a set that keeps its order.
    pending = [name]
    seen = {name}
    while pending:
        dataset = open_dataset(pending.pop(), flags)
        if not dataset:
            continue
        is_virtual = "VRT" in dataset.GetDriver().ShortName
        for listed_name in dataset.GetFileList() or []:
            file = on_disk(listed_name)
            if file is not None:
                files[file] = None
            if is_virtual and listed_name not in seen:
                seen.add(listed_name)
                pending.append(listed_name)
    return list(files)


def _tables_read(path: str, uri_parts: dict[str, Any]) -> frozenset[str] | None:
    """Return the tables that a layer reads in a GeoPackage or SQLite file; None in other formats.

    A view or a query may read any table, so it counts as reading all of them.
    """
    dataset = open_dataset(path, gdal.OF_VECTOR)
    if dataset is None or dataset.GetDriver().ShortName not in ("GPKG", "SQLite"):
        return None
    tables = [dataset.GetLayer(index).GetName().lower() for index in range(dataset.GetLayerCount())]
    own_table = _own_table(uri_parts, tables)

    result = dataset.ExecuteSQL("SELECT lower(name) FROM sqlite_master WHERE type = 'view'")
    views = [row.GetField(0) for row in result]
    dataset.ReleaseResultSet(result)

    is_query = "select" in str(uri_parts.get("subset") or "").lower()
    if own_table in views or is_query:
        return frozenset(tables)
    return frozenset([own_table])


def _own_table(uri_parts: dict[str, Any], tables: list[str]) -> str:
    """Return the table that a source picks by name or by number. The default is the first."""
    if uri_parts.get("layerName"):
        return str(uri_parts["layerName"]).lower()
    index = uri_parts.get("layerId")
    if not isinstance(index, int):
        index = 0
    return tables[index] if 0 <= index < len(tables) else ""
