"""Writing a vector layer through Processing.

Processing writes features to a sink, which stands for a file, a layer in memory or a table on a
database server. A layer that goes to a file is written to a draft (a temporary file that replaces
the output when the run has succeeded), and its rows are counted by reading it back. Any other
layer, and one that is appended to an existing layer, goes straight to its destination.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from osgeo import gdal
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
from .geometry_types import clear_empty_geometries
from .stored_crs import correct_stored_crs
from .stored_styles import store_style
from .targets import Target, cannot_write, target_of

# The names for a database's key and geometry columns, if the user's fields have the usual ones.
SPARE_KEY_COLUMN = "sd_fid"
_SPARE_GEOMETRY_COLUMN = "sd_geom"
_CHUNK_SIZE = 2000  # features. One call for each is slow, and one call for all takes much memory.
_RESULT_FIELD_NAMES = {field.name for field in ALL}
_FORMATS_THAT_KEEP_EVERY_ROW = ("GPKG", "ESRI Shapefile", "CSV")  # even one without geometry


@dataclass(frozen=True)
class LayerContents:
    """A layer that is to be written.

    Attributes:
        fields: A QgsField for each column.
        features: The QgsFeatures. They can be gone through only once.
        wkb_type: The type of geometry.
        crs: The coordinate reference system.
        fid_can_be_key: False if there is a field called fid whose values cannot be the layer's key.
    """

    fields: list[Any]
    features: Iterator[Any]
    wkb_type: Any
    crs: Any
    fid_can_be_key: bool = True


@dataclass(frozen=True)
class WrittenLayer:
    """A layer whose features have been handed to Processing.

    Attributes:
        source: The path or layer id by which QGIS opens it.
        row_count: The number of features that were handed over.
        required_count: The number that even a map format such as KML must have kept. That is those
            with geometry, or all of them if none has any or the format is GeoPackage.
    """

    source: str
    row_count: int
    required_count: int


def write_layer(
    inputs: Inputs,
    parameter: Sink,
    contents: LayerContents,
    assessment_values: dict[str, Any] | None = None,
) -> dict[str, str]:
    """Write a layer to the destination that the user chose, and arrange for its style.

    Args:
        inputs: The run.
        parameter: The output to write.
        contents: The fields and features.
        assessment_values: The parameter values that assess this layer again, to be kept with it.

    Returns:
        The algorithm's output, {parameter id: source}. It is empty if the layer is not wanted.
    """
    requested = inputs.values.get(parameter.name)
    target = target_for_draft(inputs, parameter)
    if target:
        with inputs.drafts.writing(parameter.name, target.file) as draft:
            destination = destination_in_draft(draft, target, requested)
            written = OpenSink(inputs, parameter, destination, contents, target.driver).fill()
        return finish_draft(inputs, parameter, target, written, assessment_values)

    if not inputs.given(parameter) and not parameter.required:
        return {}
    source = OpenSink(inputs, parameter, requested, contents, driver="").fill().source
    scratch_layer = inputs.context.temporaryLayerStore().mapLayer(source)
    if scratch_layer is not None:
        describe_fields(scratch_layer)
    style_when_loaded(inputs.context, source, assessment_values)
    return {parameter.name: source}


def target_for_draft(inputs: Inputs, parameter: Sink) -> Target | None:
    """Return an output's target, or None if it goes to no file or is appended to a layer."""
    requested = inputs.values.get(parameter.name)
    if isinstance(requested, QgsProcessingOutputLayerDefinition) and requested.useRemapping():
        return None
    return target_of(inputs, parameter)


def destination_in_draft(draft: Draft, target: Target, requested: Any) -> Any:
    """Return the destination that makes Processing write into a draft.

    If the target is one table of a file, the draft begins as a copy, to keep the other tables.

    Args:
        draft: The draft of the target's file.
        target: The file or table that the user chose.
        requested: The parameter's value as it was given. Its options, such as the encoding, apply.
    """
    sink_text = str(draft.path)
    if target.table:
        draft.start_from_copy([target.file])
        uri = QgsDataSourceUri()
        uri.setDatabase(str(draft.path))
        uri.setDataSource("", target.table, "geom")
        sink_text = f"ogr:{uri.uri()}"
    destination = QgsProcessingOutputLayerDefinition(sink_text)
    if isinstance(requested, QgsProcessingOutputLayerDefinition):
        destination.createOptions = requested.createOptions
    return destination


def finish_draft(
    inputs: Inputs,
    parameter: Sink,
    target: Target,
    written: WrittenLayer,
    assessment_values: dict[str, Any] | None,
) -> dict[str, str]:
    """Style a layer that has been written to a draft, verify it, and arrange for its loading.

    Returns:
        The algorithm's output, {parameter id: the source that the layer will have}.

    Raises:
        InputError: Rows are missing from the draft.
    """
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        # QGIS may have added a suffix to the draft's name.
        file = draft.path if target.table else Path(written.source.split("|")[0])
        if target.driver == "GPKG" and not target.table:
            clear_empty_geometries(str(file))
            store_style(file, assessment_values)
        stored_count = _count_stored_rows(file, target)
        keeps_every_row = target.driver in _FORMATS_THAT_KEEP_EVERY_ROW
        expected_count = written.row_count if keeps_every_row else written.required_count
        if stored_count < expected_count:
            raise missing_rows_error(int(stored_count), expected_count)

    if stored_count < written.row_count:
        text = tr(
            "{name}: This format leaves out features that have no geometry. Choose a GeoPackage "
            "to keep them.",
            name=parameter.name,
        )
        inputs.log.warn(text)

    has_chosen_name = file.name == draft.path.name
    source = target.source if has_chosen_name else str(target.file.with_name(file.name))
    load_when_done(inputs, parameter, source)
    style_when_loaded(inputs.context, source, assessment_values)
    return {parameter.name: source}


def missing_rows_error(stored_count: int, expected_count: int) -> OSError:
    """Return the error for a draft that does not have the rows that were written to it."""
    text = tr(
        "Verification failed: {stored} of {expected} rows were written.",
        stored=stored_count,
        expected=expected_count,
    )
    return OSError(text)


class OpenSink:
    """An empty layer that Processing has made. Any one thread may then `fill` it, once."""

    def __init__(
        self,
        inputs: Inputs,
        parameter: Sink,
        destination: Any,
        contents: LayerContents,
        driver: str,
    ) -> None:
        """Have Processing make the layer.

        Args:
            inputs: The run.
            parameter: The output, which is named in any error.
            destination: Where to write, in any form that Processing takes.
            contents: The fields, and the features for `fill` to write.
            driver: GDAL's name for the file's format, or "" if the layer is not a draft.

        Raises:
            InputError: The layer could not be made.
        """
        self._parameter_name = parameter.name
        self._contents = contents
        self._driver = driver
        target = target_of(inputs, parameter)
        self._place_in_messages = target.given_path if target else parameter.title
        fields = _fields_for_format(contents, driver)
        flags, layer_options = _key_settings(fields, contents.fid_can_be_key, driver)
        if layer_options and isinstance(destination, QgsProcessingOutputLayerDefinition):
            # For one table of a file, QGIS takes the options only from here.
            destination.createOptions = destination.createOptions | {"layerOptions": layer_options}
        try:
            self._sink, self._source = inputs.algorithm.parameterAsSink(
                {parameter.name: destination},
                parameter.name,
                inputs.context,
                fields,
                contents.wkb_type,
                contents.crs,
                flags,
                {},  # creation options
                [],  # data source options
                layer_options,
            )
        except QgsProcessingException as error:
            raise cannot_write(parameter.name, self._place_in_messages, error) from None

    def fill(self) -> WrittenLayer:
        """Write the features, close the layer, and return what was written.

        Raises:
            InputError: A feature was refused.
        """
        is_geopackage = self._driver == "GPKG"
        row_count = 0
        required_count = 0
        problem = ""
        while not problem:
            chunk = list(islice(self._contents.features, _CHUNK_SIZE))
            if not chunk:
                break
            row_count += len(chunk)
            if is_geopackage:  # It keeps every row, so the slow look at each geometry is saved.
                required_count += len(chunk)
            else:
                required_count += sum(feature.hasGeometry() for feature in chunk)
            if not self._sink.addFeatures(chunk, QgsFeatureSink.Flag.FastInsert):
                problem = self._sink.lastError() or tr("The data source refused a feature.")
        self._sink.flushBuffer()
        del self._sink  # This closes the file, and does not report a full disk.
        if problem:
            raise cannot_write(self._parameter_name, self._place_in_messages, problem)
        if is_geopackage:
            correct_stored_crs(self._source, self._contents.crs)
        return WrittenLayer(
            source=self._source, row_count=row_count, required_count=required_count or row_count
        )


def _fields_for_format(contents: LayerContents, driver: str) -> Any:
    """Return the layer's QgsFields. Result fields keep their aliases only in a GeoPackage."""
    fields = QgsFields()
    for field in contents.fields:
        if driver != "GPKG" and field.name() in _RESULT_FIELD_NAMES:
            field.setAlias("")  # Newer QGIS warns of each alias that a format cannot keep.
        fields.append(field)
    return fields


def _key_settings(fields: Any, fid_can_be_key: bool, driver: str) -> tuple[Any, list[str]]:
    """Return the sink flags and layer options that keep fields apart from a format's columns."""
    flags = QgsFeatureSink.SinkFlags()
    layer_options = []
    if driver in ("GPKG", "SQLite"):
        names = {name.lower() for name in fields.names()}
        clashes_with_sqlite_key = driver == "SQLite" and "ogc_fid" in names
        if not fid_can_be_key or clashes_with_sqlite_key:
            layer_options.append(f"FID={SPARE_KEY_COLUMN}")
        if names & {"geom", "geometry"}:
            layer_options.append(f"GEOMETRY_NAME={_SPARE_GEOMETRY_COLUMN}")
    elif not fid_can_be_key:
        flags |= QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
    return flags, layer_options


def _count_stored_rows(file: Path, target: Target) -> float:
    """Return how many rows can be read back, or infinity for a format that GDAL cannot read."""
    driver = gdal.GetDriverByName(target.driver or "SQLite")
    if driver is None or not driver.GetMetadataItem(gdal.DCAP_OPEN):
        return math.inf
    dataset = open_dataset(file, gdal.OF_VECTOR)
    if dataset is None:
        return 0

    largest_count = 0
    with quiet_gdal(), suppress(RuntimeError):
        for index in range(dataset.GetLayerCount()):
            layer = dataset.GetLayer(index)
            if target.table and layer.GetName().lower() != target.table.lower():
                continue
            if layer.GetName() == "layer_styles" and dataset.GetLayerCount() > 1:
                continue
            # A GeoPackage's count can be trusted: it is part of the transaction that wrote the
            # rows. The rows of other formats are read one by one.
            count = layer.GetFeatureCount() if target.driver == "GPKG" else sum(1 for _ in layer)
            largest_count = max(largest_count, count)
    return largest_count
