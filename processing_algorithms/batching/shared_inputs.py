"""The values of the batch's dialog, in a form that any process can open.

A job may run in another process or on another machine, where the user's QGIS project does not
exist. It must still see each layer as the user does. So a vector layer that differs from its file
(by unsaved edits, a selection, joined fields or an assigned CRS) is copied to a scratch GeoPackage.
A raster that differs from its file is described by a dictionary, from which the job sets it up.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)

from ..parameters import kinds, shared
from ..parameters.inputs import Inputs
from ..parameters.layers import RasterSnapshot, VectorSnapshot
from ..reading.datasets import Dataset, absolute_source, behind_source, on_disk
from ..reading.features import Features
from ..reading.geometry import read_lines
from ..reading.left_out import cut_places
from ..runtime.databases import as_qgis_spells
from ..writing.geometry_types import unify_geometries
from ..writing.layers import LayerContents, OpenSink
from ..writing.long_texts import wide_enough
from ..writing.sinks import can_be_a_key

# The parameters that a job can have, by their ids in lower case, which are the table's columns.
JOB_PARAMETERS = {parameter.name.lower(): parameter for parameter in shared.ASSESSMENT}
_BAND = 1  # Subdrain reads only a raster's first band.


def portable_values(inputs: Inputs, scratch_folder: Path, sink: kinds.Sink) -> dict[str, Any]:
    """Return the dialog's values for the jobs, as numbers, absolute paths and dictionaries.

    Args:
        inputs: The batch's run.
        scratch_folder: A folder that every worker can read, for copies of layers.
        sink: Any layer output of the batch. Processing makes a layer only on behalf of an output.

    Returns:
        The value of each job parameter that is set in the dialog, by id.
    """
    values = {}
    for name, value in inputs.plain_values().items():
        if name.lower() not in JOB_PARAMETERS:
            continue
        parameter = inputs.declared[name]
        if isinstance(parameter, kinds.Source):
            copy = scratch_folder / f"{name.lower()}.gpkg"
            value = _portable_vector(inputs, parameter, copy, sink)
        elif isinstance(parameter, kinds.Raster):
            value = _portable_raster(inputs.raster(parameter))
        elif isinstance(parameter, kinds.Path):
            value = str(Path(value).absolute())
        values[name] = value
    return values


def _portable_vector(inputs: Inputs, parameter: kinds.Source, copy: Path, sink: kinds.Sink) -> str:
    """Return a vector layer's own source, or else copy it to `copy` and return that source."""
    layer = inputs.source(parameter)
    if _is_same_as_its_file(layer):
        return absolute_source("ogr", layer.source)

    features = Features(inputs, parameter)
    if parameter.name == shared.INPUT.name:
        # Warn here if a selection or filter cuts a network. The jobs will see only the copy.
        cut_places(inputs, features, read_lines(features, inputs, features.crs))
    # These attributes have had their letters corrected, if the file's code page was wrong.
    for feature, attributes in zip(features.features, features.attributes):
        feature.setAttributes(attributes)
    contents = LayerContents(
        fields=wide_enough(list(features.fields), features.attributes),
        features=iter(features.features),
        wkb_type=unify_geometries(features),
        crs=features.crs,
        fid_can_be_key=can_be_a_key(features.attributes, features.fields.lookupField("fid")),
    )
    return OpenSink(inputs, sink, str(copy), contents, driver="GPKG").fill().source


def _is_same_as_its_file(layer: VectorSnapshot) -> bool:
    """Return whether opening a vector layer's source afresh would give what the user sees."""
    if layer.provider != "ogr" or layer.is_cut or layer.is_modified:
        return False
    if not (layer.has_own_crs and layer.has_own_fields):
        return False
    # The user may have chosen another code page than the one that the file opens with.
    reopened = QgsVectorLayer(layer.source, "", "ogr", QgsVectorLayer.LayerOptions(False))
    return bool(reopened.isValid() and reopened.dataProvider().encoding() == layer.encoding)


def _portable_raster(layer: RasterSnapshot) -> str | dict[str, Any]:
    """Return a raster's source, or a dictionary of that and what the user has set on it in QGIS.

    In the dictionary, "holes" are the ranges of values that the user has declared to be no data,
    and "own_holes" says whether the file's own no-data value applies too.
    """
    source = absolute_source(layer.provider, layer.source)
    if layer.provider == "gdal" and layer.has_own_crs and layer.uses_own_holes and not layer.holes:
        return source
    return {
        "source": source,
        "provider": layer.provider,
        "crs": layer.crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED),
        "holes": [[no_data.min(), no_data.max()] for no_data in layer.holes],
        "own_holes": layer.uses_own_holes,
    }


def as_parameter_value(value: Any) -> Any:
    """Return a job's value as the algorithm takes it. A raster's dictionary becomes a layer."""
    if isinstance(value, str):
        return as_qgis_spells(value)
    if not isinstance(value, dict):
        return value
    layer = QgsRasterLayer(value["source"], Path(value["source"]).stem, value["provider"])
    if not layer.isValid():
        return value["source"]  # The algorithm will say that it cannot be opened.
    layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(value["crs"]))
    no_data_ranges = [QgsRasterRange(minimum, maximum) for minimum, maximum in value["holes"]]
    layer.dataProvider().setUserNoDataValue(_BAND, no_data_ranges)
    layer.dataProvider().setUseSourceNoDataValue(_BAND, value["own_holes"])
    return layer


class DatasetFinder:
    """Finds the files and tables that jobs read. A source that many share is looked at once."""

    def __init__(self) -> None:
        """Begin with no source looked at."""
        self._by_source: dict[tuple[str, str], list[Dataset]] = {}

    def read_by(self, values: dict[str, Any]) -> dict[str, list[Dataset]]:
        """Return what a job with these values reads.

        Returns:
            For each layer or file parameter, in the order of their ids, the datasets behind it. A
            source that is not a file has a database's address, or else an empty list.
        """
        datasets = {}
        for name, value in sorted(values.items()):
            parameter = JOB_PARAMETERS[name.lower()]
            if isinstance(parameter, kinds.Path):
                file = on_disk(value)
                datasets[name] = [Dataset(file)] if file else []
            elif isinstance(parameter, kinds.Source):
                datasets[name] = self._behind_layer(value, usual_provider="ogr")
            elif isinstance(parameter, kinds.Raster):
                datasets[name] = self._behind_layer(value, usual_provider="gdal")
        return datasets

    def _behind_layer(self, value: str | dict[str, Any], usual_provider: str) -> list[Dataset]:
        """Return the datasets behind a layer, which is given by its source or as a dictionary."""
        if isinstance(value, dict):
            provider = value["provider"]
            source = value["source"]
        else:
            provider = usual_provider
            source = value
        if (provider, source) not in self._by_source:
            self._by_source[provider, source] = behind_source(provider, source)
        return self._by_source[provider, source]
