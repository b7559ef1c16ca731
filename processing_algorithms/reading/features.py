"""A vector layer's features, read once and kept for the output."""

from __future__ import annotations

from functools import cached_property
from itertools import chain, islice
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsVectorLayer,
)

from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..parameters.layers import VectorSnapshot
from ..runtime.compat.versions import new_field
from ..runtime.messages import InputError, tr
from .notes import Notes
from .tables import legacy_code_page

MOST_FEATURES = 2_000_000
MOST_VERTICES = 50_000_000
NAME_FIELDS = ("name", "назва", "sd_name", "label", "id")
_CHUNK = 500


def too_large(parameter: str) -> InputError:
    text = tr(
        "the layer is too large. The limits are 2 million lines, 50 million vertices and "
        "500,000 km. Split it by catchment, or simplify its lines."
    )
    return InputError(parameter, text)


def _count_vertices(features: list[Any]) -> int:
    shapes = [feature.geometry() for feature in features]
    return sum(shape.constGet().nCoordinates() for shape in shapes if not shape.isNull())


def _as_wkb(features: list[Any]) -> list[bytes]:
    return [feature.geometry().asWkb().data() for feature in features]


class Features:
    """Features with their geometries as WKB, and the notes that reading them brings."""

    is_recoded = False  # `attributes` then has other letters than the features themselves

    def __init__(self, inputs: Inputs, parameter: Source) -> None:
        source = inputs.source(parameter)
        if source.count > MOST_FEATURES:
            raise too_large(parameter.name)
        self.fields, self.crs, self.wkb_type = source.fields, source.crs, source.wkb_type
        self.name = source.name
        self.features: list[Any] = []
        self.wkb: list[bytes] = []
        self._read(inputs, source, parameter.name)
        if parameter.required and not self.features:
            text = tr("there are no features. Check the layer's filter and the selection.")
            raise InputError(parameter.name, text)
        self.notes = Notes(len(self.features))
        self._mend_code_page(inputs, source)

    def _read(self, inputs: Inputs, source: VectorSnapshot, parameter: str) -> None:
        """Read within the limits. Only short lines become WKB before the whole is known to fit."""
        iterator, vertices, are_short = source.features(), 0, True
        while chunk := list(islice(iterator, _CHUNK if self.features else 10)):
            inputs.log.progress(0)
            self.features += chunk
            if are_short:
                self.wkb += _as_wkb(chunk)
                size = sum(map(len, self.wkb[-len(chunk) :]))
                are_short = size < 64 * len(chunk)
            # For the shortest lines an estimate will do: they are far from the limit.
            vertices += size // 16 if are_short else _count_vertices(chunk)
            if len(self.features) > MOST_FEATURES or vertices > MOST_VERTICES:
                raise too_large(parameter)
        for start in range(len(self.wkb), len(self.features), _CHUNK):
            inputs.log.progress(0)
            self.wkb += _as_wkb(self.features[start : start + _CHUNK])

    @classmethod
    def made(cls, name: str, crs: Any, columns: dict[str, list[str]]) -> Features:
        """Rows of text, for lines that a run has drawn itself."""
        made = cls.__new__(cls)
        made.name, made.crs, made.fields, made.wkb = name, crs, QgsFields(), []
        for column in columns:
            made.fields.append(new_field(column, str))
        made.attributes = [list(row) for row in zip(*columns.values())]
        made.features = [QgsFeature(row) for row in range(len(made.attributes))]
        made.notes = Notes(len(made.features))
        return made

    def _mend_code_page(self, inputs: Inputs, layer: VectorSnapshot) -> None:
        """QGIS reads a Shapefile that names no code page as UTF-8, and so loses its letters."""
        if "Shapefile" not in layer.storage:
            return
        texts = chain(self.fields.names(), chain.from_iterable(self.attributes))
        if layer.is_modified or not any(isinstance(t, str) and "\ufffd" in t for t in texts):
            return
        raw = QgsVectorLayer(layer.source.split("|")[0], "raw", "ogr")
        raw.setProviderEncoding("ISO-8859-1")
        if len(raw.fields()) != len(self.fields):
            return
        rows = (row.attributes() for row in raw.getFeatures())
        texts = chain(raw.fields().names(), chain.from_iterable(rows))
        code_page = legacy_code_page(
            " ".join(t for t in texts if isinstance(t, str)).encode("latin-1")
        )
        raw.setProviderEncoding(code_page)
        cells = {row.id(): row.attributes() for row in raw.getFeatures()}
        self.fields, self.attributes = raw.fields(), [cells[row.id()] for row in self.features]
        self.is_recoded = True
        inputs.log.warn(
            tr("The Shapefile names no code page, so it is read as {name}.", name=code_page)
        )

    def __len__(self) -> int:
        return len(self.features)

    @cached_property
    def attributes(self) -> list[list[Any]]:
        return [feature.attributes() for feature in self.features]

    def column(self, parameter: str, name: str) -> list[Any]:
        """The cells of a field."""
        index = self.fields.lookupField(name)
        if index < 0:
            text = tr(
                'there is no field "{field}". Choose one of: {fields}.',
                field=name,
                fields=", ".join(self.fields.names()),
            )
            raise InputError(parameter, text)
        return [row[index] for row in self.attributes]

    def label(self, row: int) -> str:
        """What to call a feature: its name if it has one, else its id."""
        for name in NAME_FIELDS:
            index = self.fields.lookupField(name)
            if (
                index >= 0
                and isinstance(value := self.attributes[row][index], (str, int))
                and value
            ):
                return str(value)
        return f"#{self.features[row].id()}"
