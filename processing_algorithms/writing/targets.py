"""Working out which file or table an output will be written to.

Processing accepts many spellings of one destination: a path with or without a suffix,
`farm.gpkg|layername=drains`, `ogr:dbname='farm.gpkg' table="drains" (geom)`, an expression, or a
request for a temporary file. This module reduces them all to a Target.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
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
from ..runtime.credentials import without_secrets
from ..runtime.messages import InputError, as_sentence, tr

TEMPORARY = "TEMPORARY_OUTPUT"  # The value by which Processing asks for a temporary output.
# A provider's name has three letters or more, so that a Windows drive is not taken for one.
_WITH_PROVIDER = re.compile(r"(?P<provider>\w{3,}):(?://)?(?P<source>.*)", re.DOTALL)
_FILE_PROVIDERS = ("ogr", "spatialite")

# GDAL quotes whole SQL statements and names the cause last, so a long reason loses its middle.
_MAX_REASON_LENGTH = 200  # characters
_KEPT_AT_START = 40  # characters
_KEPT_AT_END = 120  # characters


@dataclass(frozen=True)
class Target:
    """The file, or the table in a file, to which an output is written.

    Attributes:
        given_path: The file's path as the user spelled it, with a suffix added if it needs one.
        table: The name of the table. It is empty if the output is the whole file.
        provider: The QGIS data provider that the user named.
    """

    given_path: str
    table: str = ""
    provider: str = "ogr"

    @property
    def file(self) -> Path:
        """The file's absolute path, with symbolic links followed."""
        return Path(os.path.realpath(self.given_path))

    @property
    def source(self) -> str:
        """The text by which QGIS opens the output as a layer."""
        return f"{self.given_path}|layername={self.table}" if self.table else self.given_path

    @property
    def driver(self) -> str:
        """The name of GDAL's vector driver for the file's suffix, or "" if there is none."""
        return _driver_for(Path(self.given_path).suffix[1:].lower())


@cache
def _driver_for(extension: str) -> str:
    """Return the vector driver for an extension. QGIS searches all the drivers each time."""
    return str(QgsVectorFileWriter.driverForExtension(extension))


def target_of(inputs: Inputs, parameter: Parameter) -> Target | None:
    """Return the file or table to which an output parameter points.

    Returns:
        The target, or None if the output is not wanted, or goes to memory or a database server.
    """
    if not inputs.given(parameter):
        return None
    destination = str(inputs.value(parameter))
    if not isinstance(parameter, FileOutput):
        return _layer_target(destination)
    if destination == TEMPORARY:
        destination = _choose_temporary_file(inputs, parameter)
    if isinstance(parameter, RasterOutput) and not Path(destination).suffix:
        destination += ".tif"
    return Target(given_path=destination)


def _layer_target(destination: str) -> Target | None:
    """Return the target of a vector layer, or None if the layer does not go to a file."""
    with_provider = _WITH_PROVIDER.fullmatch(destination)
    provider = with_provider["provider"] if with_provider else "ogr"
    source = with_provider["source"] if with_provider else destination
    if destination == TEMPORARY or provider not in _FILE_PROVIDERS:
        return None

    uri = QgsDataSourceUri(source if with_provider else "")
    if uri.database():
        path = uri.database()
        table = uri.table()
    else:
        path, _, table = source.partition("|layername=")

    target = Target(given_path=path, table=table, provider=provider)
    if provider == "ogr" and not target.driver:  # An unknown suffix means a GeoPackage.
        return Target(given_path=f"{path}.gpkg", table=table)
    return target


def _choose_temporary_file(inputs: Inputs, parameter: Parameter) -> str:
    """Return a temporary path, and keep it as the value, because each call gives another one."""
    requested = inputs.values[parameter.name]
    path = inputs.algorithm.parameterAsFileOutput(
        {parameter.name: TEMPORARY}, parameter.name, inputs.context
    )
    if isinstance(requested, QgsProcessingOutputLayerDefinition):
        requested = QgsProcessingOutputLayerDefinition(requested)
        requested.sink = QgsProperty.fromValue(path)
    inputs.imply(parameter, path if isinstance(requested, (str, QgsProperty)) else requested)
    return str(path)


def datasets_replaced_by(inputs: Inputs, parameter: Parameter) -> list[Dataset]:
    """Return every file or table that an output would replace, such as a Shapefile's .dbf."""
    target = target_of(inputs, parameter)
    if target is None:
        return _server_tables_replaced_by(inputs, parameter)
    holds_several_tables = target.driver in ("GPKG", "SQLite") or target.provider != "ogr"
    if target.table and holds_several_tables:
        return [Dataset(target.file, frozenset([target.table.lower()]))]
    files = [target.file]
    if not isinstance(parameter, FileOutput):
        files += _files_of_format(target)
    return [Dataset(file) for file in dict.fromkeys(files)]


def _server_tables_replaced_by(inputs: Inputs, parameter: Parameter) -> list[Dataset]:
    """Return the table on a database server that an output names, or nothing if it names none."""
    if not inputs.given(parameter):
        return []
    with_provider = _WITH_PROVIDER.fullmatch(str(inputs.value(parameter)))
    if with_provider is None:
        return []
    table = database_of(with_provider["provider"], with_provider["source"])
    return [table] if table else []


def _files_of_format(target: Target) -> list[Path]:
    """Return the files that make up this format, by having GDAL write an empty layer in memory."""
    driver = gdal.GetDriverByName(target.driver)
    if driver is None or target.driver == "GPKG":
        return []
    folder = f"/vsimem/subdrain-{os.urandom(8).hex()}"
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)  # Any CRS will do to bring out a .prj file.
    with quiet_gdal():
        gdal.Mkdir(folder, 0o755)
        # A failure does no harm, as the draft's own files are checked before they are published.
        with suppress(RuntimeError, AttributeError):
            dataset = driver.Create(f"{folder}/{target.file.name}", 0, 0, 0, gdal.GDT_Unknown)
            dataset.CreateLayer(target.file.stem, crs, ogr.wkbLineString)
        dataset = None  # This closes the files.
        names = gdal.ReadDir(folder) or []
        gdal.RmdirRecursive(folder)
    return [Path(os.path.realpath(target.file.with_name(name))) for name in names]


def cannot_write(
    parameter_name: str, place: object, reason: object, consequence: str = ""
) -> InputError:
    """Return the error for an output that could not be written.

    Args:
        parameter_name: The id of the output parameter.
        place: The path that could not be written.
        reason: The cause, as a text or an exception.
        consequence: Any sentences to add about what became of the other outputs.
    """
    cause = without_secrets(str(reason))  # A password could not be recognised once it is cut.
    if len(cause) > _MAX_REASON_LENGTH:
        cause = f"{cause[:_KEPT_AT_START]} ... {cause[-_KEPT_AT_END:]}"
    text = tr(
        'Subdrain cannot write to "{place}". {reason} Choose a place that is writable and has '
        "room.",
        place=place,
        reason=as_sentence(cause),
    )
    return InputError(parameter_name, f"{text} {consequence}".rstrip())
