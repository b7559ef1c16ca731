"""Reads the features of a vector layer once, and keeps them for writing the output.

A feature is a row of the user's layer. Elsewhere in this package a feature is referred to by its
`row`, which is its position in the order of reading and not its QGIS id.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import Any

from qgis.core import QgsFeature, QgsFields, QgsVectorLayer

from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..parameters.layers import VectorSnapshot
from ..runtime.compat.versions import new_field
from ..runtime.messages import InputError, tr
from .notes import Notes
from .tables import UNREADABLE_CHARACTER, guess_code_page

# A larger layer is refused before it can exhaust the memory.
MAXIMUM_FEATURES = 2_000_000
MAXIMUM_VERTICES = 50_000_000

# The fields that may hold a feature's name, in order of preference.
NAME_FIELDS = ("name", "назва", "sd_name", "label", "id")

_CHUNK_FEATURES = 500  # This many are read between checks of the limits and of Cancel.
_FIRST_CHUNK_FEATURES = 10  # The first chunk is small, as its lines may be very long.
_SHORT_LINE_BYTES = 64  # The WKB of a line of two or three vertices is shorter than this.
_BYTES_PER_VERTEX = 16  # WKB stores x and y in eight bytes each.


def layer_too_large(parameter: str) -> InputError:
    """Return the error for a layer that exceeds a size limit, given its parameter's id."""
    text = tr(
        "The layer is too large. The limits are 2 million lines, 50 million vertices and "
        "500,000 km. Split it by catchment, or simplify its lines."
    )
    return InputError(parameter, text)


class Features:
    """The features of one layer, and the notes that arise while they are read.

    Attributes:
        name: The name of the layer.
        fields: Its QgsFields.
        crs: Its coordinate reference system, which may be invalid.
        wkb_type: Its QGIS geometry type.
        features: The QgsFeature of each row.
        wkb: The geometry of each row as well-known binary (WKB). `geometry.read_lines` empties
            this list once it has read it.
        notes: The notes on each row, and which rows are skipped.
        is_recoded: Whether the text was read again in another code page. If so, `attributes` has
            the correct letters and `features` does not.
    """

    is_recoded = False

    def __init__(self, inputs: Inputs, parameter: Source) -> None:
        """Read the layer that the run gives for `parameter`.

        Raises:
            InputError: If the layer is too large, or if it is required and has no features.
        """
        layer = inputs.source(parameter)
        if layer.count > MAXIMUM_FEATURES:
            raise layer_too_large(parameter.name)
        self.name = layer.name
        self.fields = layer.fields
        self.crs = layer.crs
        self.wkb_type = layer.wkb_type
        self.features: list[Any] = []
        self.wkb: list[bytes] = []
        self._read_within_limits(inputs, layer, parameter.name)
        if parameter.required and not self.features:
            text = tr("There are no features. Check the layer's filter and the selection.")
            raise InputError(parameter.name, text)
        self.notes = Notes(len(self.features))
        self._correct_code_page(inputs, layer)

    @classmethod
    def from_columns(cls, name: str, crs: Any, columns: dict[str, list[str]]) -> Features:
        """Return features without geometry, to go with lines that a run has drawn itself.

        Args:
            name: The name of the layer.
            crs: Its coordinate reference system.
            columns: The text in each row, by the name of the field.
        """
        result = cls.__new__(cls)  # This bypasses __init__, as there is no layer to read.
        result.name = name
        result.crs = crs
        result.wkb = []
        result.fields = QgsFields()
        for field_name in columns:
            result.fields.append(new_field(field_name, str))
        result.attributes = [list(row) for row in zip(*columns.values())]
        result.features = [QgsFeature(row) for row in range(len(result.attributes))]
        result.notes = Notes(len(result.features))
        return result

    def __len__(self) -> int:
        """Return the number of features."""
        return len(self.features)

    @cached_property
    def attributes(self) -> list[list[Any]]:
        """The cells of each row, in the order of `fields`."""
        return [feature.attributes() for feature in self.features]

    def column(self, parameter: str, name: str) -> list[Any]:
        """Return each row's cell in the field called `name`.

        Raises:
            InputError: If there is no such field. It is reported for the id `parameter`.
        """
        index = self.fields.lookupField(name)
        if index < 0:
            text = tr(
                'There is no field "{field}". Choose one of: {fields}.',
                field=name,
                fields=", ".join(self.fields.names()),
            )
            raise InputError(parameter, text)
        return [row[index] for row in self.attributes]

    def label(self, row: int) -> str:
        """Return what to call a feature in a message: its name if it has one, or else its id."""
        for field_name in NAME_FIELDS:
            index = self.fields.lookupField(field_name)
            if index < 0:
                continue
            value = self.attributes[row][index]
            if isinstance(value, (str, int)) and value:
                return str(value)
        return f"#{self.features[row].id()}"

    def _read_within_limits(self, inputs: Inputs, layer: VectorSnapshot, parameter: str) -> None:
        """Fill `features` and `wkb`, and stop as soon as the layer proves to be too large.

        The WKB is a second copy of each geometry. Long lines are therefore converted only when
        the whole layer is known to fit. Short lines are converted at once, and their vertices
        are estimated from the size of the WKB. That is enough, as they are far from the limit.
        """
        unread = layer.features()
        vertex_count = 0
        lines_are_short = True
        chunk = list(islice(unread, _FIRST_CHUNK_FEATURES))
        while chunk:
            inputs.log.progress(0)
            self.features += chunk
            if lines_are_short:
                chunk_wkb = _as_wkb(chunk)
                self.wkb += chunk_wkb
                byte_count = sum(map(len, chunk_wkb))
                lines_are_short = byte_count < _SHORT_LINE_BYTES * len(chunk)
            if lines_are_short:
                vertex_count += byte_count // _BYTES_PER_VERTEX
            else:
                vertex_count += _count_vertices(chunk)
            if len(self.features) > MAXIMUM_FEATURES or vertex_count > MAXIMUM_VERTICES:
                raise layer_too_large(parameter)
            chunk = list(islice(unread, _CHUNK_FEATURES))

        for start in range(len(self.wkb), len(self.features), _CHUNK_FEATURES):
            inputs.log.progress(0)
            self.wkb += _as_wkb(self.features[start : start + _CHUNK_FEATURES])

    def _correct_code_page(self, inputs: Inputs, layer: VectorSnapshot) -> None:
        """Read a Shapefile's text again if it is in a Windows code page.

        QGIS reads a Shapefile that names no code page as UTF-8, which loses its accented and
        Cyrillic letters.
        """
        if "Shapefile" not in layer.storage or layer.is_modified:
            return
        if not any(UNREADABLE_CHARACTER in text for text in _texts(self.fields, self.attributes)):
            return

        # Latin-1 has one character for each byte, so it gives access to the file's own bytes.
        path = layer.source.split("|")[0]
        reopened = QgsVectorLayer(path, "raw", "ogr")
        reopened.setProviderEncoding("ISO-8859-1")
        if len(reopened.fields()) != len(self.fields):
            return
        rows = (feature.attributes() for feature in reopened.getFeatures())
        all_text = " ".join(_texts(reopened.fields(), rows))
        code_page = guess_code_page(all_text.encode("latin-1"))

        reopened.setProviderEncoding(code_page)
        cells_by_id = {feature.id(): feature.attributes() for feature in reopened.getFeatures()}
        self.fields = reopened.fields()
        self.attributes = [cells_by_id[feature.id()] for feature in self.features]
        self.is_recoded = True
        inputs.log.warn(
            tr("The Shapefile names no code page, so it is read as {name}.", name=code_page)
        )


def _texts(fields: Any, rows: Iterable[list[Any]]) -> Iterator[str]:
    """Return the names of the fields, followed by every cell that holds text."""
    values = chain(fields.names(), chain.from_iterable(rows))
    return (value for value in values if isinstance(value, str))


def _count_vertices(features: list[Any]) -> int:
    geometries = [feature.geometry() for feature in features]
    return sum(
        geometry.constGet().nCoordinates() for geometry in geometries if not geometry.isNull()
    )


def _as_wkb(features: list[Any]) -> list[bytes]:
    return [feature.geometry().asWkb().data() for feature in features]
