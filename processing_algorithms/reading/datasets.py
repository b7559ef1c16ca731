"""Which files and tables lie behind a layer. GDAL and the providers are asked, not the names."""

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

_ARCHIVE = re.compile(r"(/vsi(zip|tar|gzip|7z|rar)/)+\{?")


@dataclass(frozen=True)
class Dataset:
    """A file, or a database's address. `tables` are in lower case; None stands for all of it."""

    place: Path | str
    tables: frozenset[str] | None = None


@contextmanager
def quiet_gdal() -> Iterator[None]:
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


def open_dataset(name: object, flags: int = 0) -> Any:
    """The dataset, or None, whether or not someone has turned GDAL's exceptions on."""
    with quiet_gdal(), suppress(RuntimeError):
        return gdal.OpenEx(str(name), flags)
    return None


def on_disk(name: str) -> Path | None:
    """The file or folder that holds what GDAL calls `name`, which may be in an archive."""
    inner = _ARCHIVE.sub("", name, count=1).replace("}", "") if _ARCHIVE.match(name) else name
    places = [Path(inner), *(Path(inner).parents if inner != name else ())]
    for place in places if inner else ():
        with suppress(OSError, ValueError):  # not every source is a possible path
            if place.is_file() or inner == name and place.is_dir():
                return Path(os.path.realpath(place))
    return None


def database_of(provider: str, source: str) -> Dataset | None:
    """The table behind a source in a database server."""
    uri = QgsDataSourceUri(source)
    if not uri.table():
        return None
    address = (
        f"{provider.replace('postgis', 'postgres')}:{uri.service()}:{uri.host()}:{uri.database()}"
    )
    return Dataset(address, frozenset([f"{uri.schema() or 'public'}.{uri.table()}".lower()]))


def behind_source(provider: str, source: str) -> list[Dataset]:
    """All that is read for this source: side-car files, and the sources of a virtual file too."""
    parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    path = (
        str(parts.get("vsiPrefix") or "")
        + str(parts.get("path") or "")
        + str(parts.get("vsiSuffix") or "")
    )
    file = on_disk(path)
    if provider == "gdal":
        # A raster is no table that an output could replace.
        names = _file_list(source, gdal.OF_RASTER) or _file_list(path, gdal.OF_RASTER)
        return [
            Dataset(found, frozenset()) for found in dict.fromkeys([*names, *filter(None, [file])])
        ]
    if file is None:
        return list(filter(None, [database_of(provider, source)]))
    others = [Dataset(found) for found in _file_list(path, gdal.OF_VECTOR) if found != file]
    if file.is_dir():
        return others or [Dataset(found) for found in file.iterdir()]
    return [Dataset(file, _tables_read(path, parts)), *others]


def _file_list(name: str, kind: int) -> list[Path]:
    found: dict[Path, None] = {}
    todo, seen = [name], {name}
    while todo:
        dataset = open_dataset(todo.pop(), kind)
        is_virtual = dataset is not None and "VRT" in dataset.GetDriver().ShortName
        for listed in (dataset.GetFileList() if dataset else None) or ():
            if file := on_disk(listed):
                found[file] = None
            if is_virtual and listed not in seen:
                seen.add(listed)
                todo.append(listed)
    return list(found)


def _tables_read(path: str, parts: dict[str, Any]) -> frozenset[str] | None:
    """The layer's own table; or all that there are, for a view or a query, which may read any."""
    dataset = open_dataset(path, gdal.OF_VECTOR)
    if dataset is None or dataset.GetDriver().ShortName not in ("GPKG", "SQLite"):
        return None
    names = [dataset.GetLayer(index).GetName().lower() for index in range(dataset.GetLayerCount())]
    index = parts.get("layerId") if isinstance(parts.get("layerId"), int) else 0
    own = str(parts.get("layerName") or "".join(names[index : index + 1])).lower()  # type: ignore[operator]
    result = dataset.ExecuteSQL("SELECT lower(name) FROM sqlite_master WHERE type = 'view'")
    views = [row.GetField(0) for row in result]
    dataset.ReleaseResultSet(result)
    is_query = "select" in str(parts.get("subset") or "").lower()
    return frozenset(names if own in views or is_query else [own])


def absolute_source(provider: str, source: str) -> str:
    """The source as another process, in another folder, can open it."""
    path = str(QgsProviderRegistry.instance().decodeUri(provider, source).get("path") or "")
    is_relative = path and on_disk(path) and not Path(path).is_absolute()
    return source.replace(path, str(Path(path).absolute()), 1) if is_relative else source
