"""The dialog's inputs as values that any process can open, and see as the user does."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)

from ..parameters import kinds
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.layers import RasterSnapshot, VectorSnapshot
from ..reading.datasets import Dataset, absolute_source, behind_source, on_disk
from ..reading.features import Features
from ..reading.geometry import read_lines
from ..reading.left_out import cut_places
from ..writing.layers import Contents, OpenSink
from ..writing.sinks import can_be_a_key

COLUMNS = {parameter.name.lower(): parameter for parameter in p.ASSESSMENT}


def shared_values(inputs: Inputs, scratch: Path, sink: kinds.Sink) -> dict[str, Any]:
    """A layer that is more than its file is copied into `scratch`, by way of `sink`."""
    values = {
        name: value for name, value in inputs.plain_values().items() if name.lower() in COLUMNS
    }
    for name in values:
        parameter = inputs.declared[name]
        if isinstance(parameter, kinds.Source):
            values[name] = _vector(inputs, parameter, scratch / f"{name.lower()}.gpkg", sink)
        elif isinstance(parameter, kinds.Raster):
            values[name] = _raster(inputs.raster(parameter))
        elif isinstance(parameter, kinds.Path):
            values[name] = str(Path(values[name]).absolute())
    return values


def _is_just_its_file(layer: VectorSnapshot) -> bool:
    is_plain = (
        layer.has_own_crs and layer.has_own_fields and not (layer.is_cut or layer.is_modified)
    )
    return layer.provider == "ogr" and is_plain and _is_read_as_usual(layer)


def _is_read_as_usual(layer: VectorSnapshot) -> bool:
    """Whether the user has left its code page as it is."""
    afresh = QgsVectorLayer(layer.source, "", "ogr", QgsVectorLayer.LayerOptions(False))
    return bool(afresh.isValid() and afresh.dataProvider().encoding() == layer.encoding)


def _vector(inputs: Inputs, parameter: kinds.Source, copy: Path, sink: kinds.Sink) -> str:
    if _is_just_its_file(layer := inputs.source(parameter)):
        return absolute_source("ogr", layer.source)
    features = Features(inputs, parameter)
    if parameter.name == p.INPUT.name:  # the jobs will not see what the copy leaves out
        cut_places(inputs, features, read_lines(features, inputs, features.crs))
    for feature, attributes in zip(features.features, features.attributes):
        feature.setAttributes(attributes)
    key_fits = can_be_a_key(features.attributes, features.fields.lookupField("fid"))
    contents = Contents(
        list(features.fields), iter(features.features), features.wkb_type, features.crs, key_fits
    )
    return OpenSink(inputs, sink, str(copy), contents, "GPKG").fill().name


def _raster(layer: RasterSnapshot) -> str | dict[str, Any]:
    """Its source, or that with what the user has set on it in QGIS."""
    source = absolute_source(layer.provider, layer.source)
    if layer.provider == "gdal" and layer.has_own_crs and layer.uses_own_holes and not layer.holes:
        return source
    return {
        "source": source,
        "provider": layer.provider,
        "crs": layer.crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED),
        "holes": [[extent.min(), extent.max()] for extent in layer.holes],
        "own_holes": layer.uses_own_holes,
    }


def opened(value: Any) -> Any:
    """A job's value as the algorithm takes it."""
    if not isinstance(value, dict):
        return value
    layer = QgsRasterLayer(value["source"], Path(value["source"]).stem, value["provider"])
    if not layer.isValid():
        return value["source"]
    layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(value["crs"]))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(*ends) for ends in value["holes"]])
    layer.dataProvider().setUseSourceNoDataValue(1, value["own_holes"])
    return layer


class Reads:
    """What each job reads. A source that many jobs share is looked at once."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], list[Dataset]] = {}

    def of(self, values: dict[str, Any]) -> dict[str, list[Dataset]]:
        """By parameter. A source that is no file has an empty list, or a database's address."""
        found = {}
        for name, value in sorted(values.items()):
            parameter = COLUMNS[name.lower()]
            if isinstance(parameter, kinds.Path):
                found[name] = [Dataset(file) for file in filter(None, [on_disk(value)])]
            elif isinstance(parameter, (kinds.Source, kinds.Raster)):
                usual = "gdal" if isinstance(parameter, kinds.Raster) else "ogr"
                key = (
                    (value["provider"], value["source"])
                    if isinstance(value, dict)
                    else (usual, value)
                )
                if key not in self._known:
                    self._known[key] = behind_source(*key)
                found[name] = self._known[key]
        return found
