"""Where an output will go, however it was spelled."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from osgeo import gdal, ogr, osr
from qgis.core import (
    QgsDataSourceUri,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorFileWriter,
)

from ..parameters.inputs import Inputs
from ..parameters.kinds import FileOutput, Parameter, RasterOutput
from ..reading.datasets import Dataset, database_of, quiet_gdal
from ..runtime.messages import InputError, tr

TEMPORARY = "TEMPORARY_OUTPUT"
_WITH_PROVIDER = re.compile(r"(\w{3,}):(?://)?(.*)", re.DOTALL)
_IN_A_FILE = ("ogr", "spatialite")


@dataclass(frozen=True)
class Target:
    """A whole file, or one `table` in it. `shown` is the path as the user spelled it."""

    shown: str
    table: str = ""
    provider: str = "ogr"

    @property
    def file(self) -> Path:
        return Path(os.path.realpath(self.shown))

    @property
    def source(self) -> str:
        """What opens it as a layer."""
        return f"{self.shown}|layername={self.table}" if self.table else self.shown

    @property
    def driver(self) -> str:
        return str(QgsVectorFileWriter.driverForExtension(Path(self.shown).suffix[1:].lower()))


def target_of(inputs: Inputs, parameter: Parameter) -> Target | None:
    """None for an output that is not wanted, or that goes to memory or to a database server."""
    if not inputs.given(parameter):
        return None
    text = str(inputs.value(parameter))
    if isinstance(parameter, FileOutput):
        text = _temporary_file(inputs, parameter) if text == TEMPORARY else text
        is_bare = isinstance(parameter, RasterOutput) and not Path(text).suffix
        return Target(f"{text}.tif" if is_bare else text)
    provider, rest = found.groups() if (found := _WITH_PROVIDER.fullmatch(text)) else ("ogr", text)
    if text == TEMPORARY or provider not in _IN_A_FILE:
        return None
    uri = QgsDataSourceUri(rest if found else "")
    path, _, table = (
        (uri.database(), "", uri.table()) if uri.database() else rest.partition("|layername=")
    )
    target = Target(path, table, provider)
    return target if target.driver or provider != "ogr" else Target(f"{path}.gpkg", table)


def _temporary_file(inputs: Inputs, parameter: Parameter) -> str:
    """Made up once, as each call would give another name."""
    asked = inputs.values[parameter.name]
    name = inputs.algorithm.parameterAsFileOutput(
        {parameter.name: TEMPORARY}, parameter.name, inputs.context
    )
    if isinstance(asked, QgsProcessingOutputLayerDefinition):
        asked = QgsProcessingOutputLayerDefinition(asked)
        asked.sink = QgsProperty.fromValue(name)
    inputs.imply(parameter, name if isinstance(asked, (str, QgsProperty)) else asked)
    return str(name)


def datasets_of(inputs: Inputs, parameter: Parameter) -> list[Dataset]:
    """All that an output would replace."""
    target = target_of(inputs, parameter)
    if target is None:
        found = inputs.given(parameter) and _WITH_PROVIDER.fullmatch(str(inputs.value(parameter)))
        return list(filter(None, [database_of(*found.groups())])) if found else []
    if target.table and (target.driver in ("GPKG", "SQLite") or target.provider != "ogr"):
        return [Dataset(target.file, frozenset([target.table.lower()]))]
    beside = [] if isinstance(parameter, FileOutput) else _files_made(target)
    return [Dataset(file) for file in dict.fromkeys([target.file, *beside])]


def _files_made(target: Target) -> list[Path]:
    """The files of this format, as GDAL makes them for an empty layer in memory."""
    driver, folder = gdal.GetDriverByName(target.driver), f"/vsimem/subdrain-{os.urandom(8).hex()}"
    if driver is None or target.driver == "GPKG":
        return []
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    with quiet_gdal():
        gdal.Mkdir(folder, 0o755)
        try:
            dataset = driver.Create(f"{folder}/{target.file.name}", 0, 0, 0, gdal.GDT_Unknown)
            dataset.CreateLayer(target.file.stem, crs, ogr.wkbLineString)
        except (RuntimeError, AttributeError):
            pass  # the files of the draft itself are checked before it takes its place
        dataset = None
        names = gdal.ReadDir(folder) or []
        gdal.RmdirRecursive(folder)
    return [Path(os.path.realpath(target.file.with_name(name))) for name in names]


def cannot_write(parameter: str, place: object, reason: object) -> InputError:
    reason = str(reason)
    if len(reason) > 200:  # GDAL quotes whole SQL statements, and names the cause last
        reason = f"{reason[:40]} ... {reason[-120:]}"
    text = tr(
        'cannot write to "{place}": {reason}. Choose a place that is writable and has room.',
        place=place,
        reason=reason.rstrip("."),
    )
    return InputError(parameter, text)
