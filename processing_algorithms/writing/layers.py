"""Writing a layer through Processing: into a verified draft, if it goes to a file."""

from __future__ import annotations

import math
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from osgeo import gdal, osr
from qgis.core import (
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
)

from ..parameters.inputs import Inputs
from ..parameters.kinds import Sink
from ..reading.datasets import open_dataset, quiet_gdal
from ..results.fields import ALL
from ..runtime.messages import tr
from ..styles.attributes import describe_fields
from ..styles.loading import style_when_loaded
from .destinations import load_when_done
from .drafts import Draft
from .stored_styles import store_style
from .targets import Target, cannot_write, target_of

SPARE_KEY, _SPARE_GEOMETRY = "sd_fid", "sd_geom"
_CHUNK = 2000
_OURS = {field.name for field in ALL}


@dataclass(frozen=True)
class Contents:
    """A layer to write. `key_fits` says that any field called fid can be its key."""

    fields: list[Any]
    features: Iterator[Any]
    wkb_type: Any
    crs: Any
    key_fits: bool = True


@dataclass(frozen=True)
class Filled:
    """A written layer: its name, its number of rows, and how many of them a map format keeps."""

    name: str
    count: int
    drawn: int


def write_layer(
    inputs: Inputs, parameter: Sink, contents: Contents, remembered: dict[str, Any] | None = None
) -> dict[str, str]:
    """Returns the algorithm's output for it. `remembered` are the parameters that assess it."""
    asked = inputs.values.get(parameter.name)
    if target := drafted_target(inputs, parameter):
        with inputs.drafts.writing(parameter.name, target.file) as draft:
            place = place_in(draft, target, asked)
            filled = OpenSink(inputs, parameter, place, contents, target.driver).fill()
        return finish_draft(inputs, parameter, target, filled, remembered)
    if not inputs.given(parameter) and not parameter.required:
        return {}
    name = OpenSink(inputs, parameter, asked, contents, "").fill().name
    if (scratch := inputs.context.temporaryLayerStore().mapLayer(name)) is not None:
        describe_fields(scratch)
    style_when_loaded(inputs.context, name, remembered)
    return {parameter.name: name}


def drafted_target(inputs: Inputs, parameter: Sink) -> Target | None:
    """None for an output that goes to no file, or that is appended to a layer."""
    asked = inputs.values.get(parameter.name)
    appends = isinstance(asked, QgsProcessingOutputLayerDefinition) and asked.useRemapping()
    return None if appends else target_of(inputs, parameter)


def place_in(draft: Draft, target: Target, asked: Any) -> Any:
    """What Processing must be given to write into the draft, with the user's options."""
    place = str(draft.path)
    if target.table:
        draft.start_from([target.file])
        uri = QgsDataSourceUri()
        uri.setDatabase(place)
        uri.setDataSource("", target.table, "geom")
        place = f"ogr:{uri.uri()}"
    destination = QgsProcessingOutputLayerDefinition(place)
    if isinstance(asked, QgsProcessingOutputLayerDefinition):
        destination.createOptions = asked.createOptions
    return destination


def finish_draft(
    inputs: Inputs,
    parameter: Sink,
    target: Target,
    filled: Filled,
    remembered: dict[str, Any] | None,
) -> dict[str, str]:
    """Style it and read it back. Returns the algorithm's output for it."""
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        # QGIS may have added a suffix.
        written = draft.path if target.table else Path(filled.name.split("|")[0])
        if target.driver == "GPKG" and not target.table:
            store_style(written, remembered)
        stored = _stored_rows(written, target)
        keeps_all = target.driver in ("GPKG", "ESRI Shapefile", "CSV")
        if stored < (filled.count if keeps_all else filled.drawn):
            raise OSError(tr("the file is not whole"))
    if stored < filled.count:
        text = tr(
            "{name}: this format leaves out features that have no geometry.", name=parameter.name
        )
        inputs.log.warn(text)
    is_as_asked = written.name == draft.path.name
    name = target.source if is_as_asked else str(target.file.with_name(written.name))
    load_when_done(inputs, parameter, name)
    style_when_loaded(inputs.context, name, remembered)
    return {parameter.name: name}


class OpenSink:
    """A layer that Processing has made. Any one thread may then `fill` it."""

    def __init__(
        self, inputs: Inputs, parameter: Sink, destination: Any, contents: Contents, driver: str
    ) -> None:
        self._parameter, self._contents, self._driver = parameter.name, contents, driver
        self._place = getattr(target_of(inputs, parameter), "shown", parameter.title)
        fields, flags, options = _fields_and_keys(contents, driver)
        try:
            self._sink, self.name = inputs.algorithm.parameterAsSink(
                {parameter.name: destination},
                parameter.name,
                inputs.context,
                fields,
                contents.wkb_type,
                contents.crs,
                flags,
                {},
                [],
                options,
            )
        except QgsProcessingException as error:
            raise cannot_write(parameter.name, self._place, error) from None

    def fill(self) -> Filled:
        count, drawn, problem, is_package = 0, 0, "", self._driver == "GPKG"
        while not problem and (chunk := list(islice(self._contents.features, _CHUNK))):
            count += len(chunk)
            drawn += len(chunk) if is_package else sum(row.hasGeometry() for row in chunk)
            if not self._sink.addFeatures(chunk, QgsFeatureSink.Flag.FastInsert):
                problem = self._sink.lastError() or tr("a feature was refused")
        self._sink.flushBuffer()
        del self._sink  # this closes the file, and tells nobody if the disk is full
        if problem:
            raise cannot_write(self._parameter, self._place, problem)
        if is_package:
            _keep_units(self.name, self._contents.crs)
        return Filled(self.name, count, drawn or count)


def _fields_and_keys(contents: Contents, driver: str) -> tuple[Any, Any, list[str]]:
    """The fields; and the flags and options that keep them apart from a format's own columns."""
    fields, flags, options = QgsFields(), QgsFeatureSink.SinkFlags(), []
    for field in contents.fields:
        if driver != "GPKG" and field.name() in _OURS:
            field.setAlias("")  # newer QGIS warns of each alias that a format cannot keep
        fields.append(field)
    if driver in ("GPKG", "SQLite"):
        names = {name.lower() for name in fields.names()}
        options += [f"FID={SPARE_KEY}"] * (
            not contents.key_fits or "ogc_fid" in names and driver != "GPKG"
        )
        options += [f"GEOMETRY_NAME={_SPARE_GEOMETRY}"] * bool(names & {"geom", "geometry"})
    elif not contents.key_fits:
        flags |= QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    return fields, flags, options


def _keep_units(name: str, crs: Any) -> None:
    """GDAL stores a nameless UTM grid in feet as the EPSG one in metres. Put the right one back."""
    if not crs.isValid() or crs.authid().startswith("EPSG") or crs.isGeographic():
        return
    path, _, table = name.partition("|layername=")
    dataset = open_dataset(path, gdal.OF_VECTOR)
    layer = dataset and (dataset.GetLayerByName(table) if table else dataset.GetLayer(0))
    stored, wanted = layer is not None and layer.GetSpatialRef(), osr.SpatialReference(crs.toWkt())
    if not stored or math.isclose(stored.GetLinearUnits(), wanted.GetLinearUnits()):
        return
    table, dataset = layer.GetName(), None
    with closing(sqlite3.connect(path)) as database, database:
        (number,) = database.execute(
            "SELECT max(max(srs_id) + 1, 100000) FROM gpkg_spatial_ref_sys"
        ).fetchone()
        database.execute(
            "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
            "organization_coordsys_id, definition) VALUES ('unknown', ?, 'NONE', ?, ?)",
            (number, number, wanted.ExportToWkt()),
        )
        database.execute(
            "UPDATE gpkg_contents SET srs_id = ? WHERE table_name = ?", (number, table)
        )
        database.execute(
            "UPDATE gpkg_geometry_columns SET srs_id = ? WHERE table_name = ?", (number, table)
        )


def _stored_rows(file: Path, target: Target) -> float:
    """How many rows can be read back. There is no telling for a format that GDAL only writes."""
    driver = gdal.GetDriverByName(target.driver or "SQLite")
    if driver is None or not driver.GetMetadataItem(gdal.DCAP_OPEN):
        return float("inf")
    dataset, counts = open_dataset(file, gdal.OF_VECTOR), [0]
    with quiet_gdal(), suppress(RuntimeError):
        for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())) if dataset else ():
            if target.table and layer.GetName().lower() != target.table.lower():
                continue
            if layer.GetName() == "layer_styles" and dataset.GetLayerCount() > 1:
                continue
            # A GeoPackage's count is part of the transaction that wrote its rows.
            is_counted = target.driver == "GPKG"
            counts.append(layer.GetFeatureCount() if is_counted else sum(1 for _ in layer))
    return max(counts)
