"""Keeping texts that are longer than their field says.

A GeoPackage, and any layer in edit mode, can hold a text that is longer than its field's length.
QGIS refuses to write such a feature to another layer. So the output's field is made long enough.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsField

from ..results.fields import ALL
from ..runtime.compat.versions import new_field
from ..runtime.log import RunLog
from ..runtime.messages import tr

MAX_SHAPEFILE_TEXT = 254  # bytes. MapInfo has the same limit.
FORMATS_WITH_SHORT_TEXTS = ("ESRI Shapefile", "MapInfo File", "MapInfo MIF")
_RESULT_FIELD_NAMES = {field.name for field in ALL if field.name.startswith("sd_")}


def wide_enough(fields: list[Any], rows: list[list[Any]]) -> list[Any]:
    """Return these QgsFields, with each text field lengthened to its longest text if need be.

    Args:
        fields: The fields, which are not changed.
        rows: The cells of each feature, in the order of the fields.
    """
    widened = [QgsField(field) for field in fields]
    for column, field in enumerate(widened):
        if not _is_text(field) or field.length() <= 0:
            continue
        texts = _texts_in(rows, column)
        if any(_length_in_qgis(text) > field.length() for text in texts):
            # The new length is in bytes, because some formats count those and not letters.
            field.setLength(max(len(text.encode(errors="replace")) for text in texts))
    return widened


def warn_of_cut_texts(
    log: RunLog, parameter_name: str, fields: list[Any], rows: list[list[Any]]
) -> None:
    """Warn of each of the user's fields whose texts one of FORMATS_WITH_SHORT_TEXTS would cut."""
    for column, field in enumerate(fields):
        if not _is_text(field) or field.name() in _RESULT_FIELD_NAMES:
            continue
        sizes = [len(text.encode(errors="replace")) for text in _texts_in(rows, column)]
        if max(sizes, default=0) > MAX_SHAPEFILE_TEXT:
            text = tr(
                '{name}: This format cuts the texts in the field "{field}" at {size} bytes. '
                "Choose a GeoPackage to keep them whole.",
                name=parameter_name,
                field=field.name(),
                size=MAX_SHAPEFILE_TEXT,
            )
            log.warn(text)


def _is_text(field: Any) -> bool:
    """Return whether a QgsField holds text."""
    return bool(field.type() == new_field("", str).type())


def _texts_in(rows: list[list[Any]], column: int) -> set[str]:
    """Return the distinct texts in one column."""
    return {row[column] for row in rows if isinstance(row[column], str)}


def _length_in_qgis(text: str) -> int:
    """Return a text's length as QGIS counts it, for which a rare sign such as an emoji is two."""
    return len(text.encode("utf-16-le", errors="replace")) // 2
