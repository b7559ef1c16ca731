"""Tables as spreadsheets and people save them."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..runtime.messages import InputError, tr
from .datasets import open_dataset

Warn = Callable[[str], None]
LARGEST = 50_000_000  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Row:
    """A row's line number in the file, and its cells that are not empty, by lower-case header."""

    line: int
    cells: dict[str, str]


def decode(data: bytes, warn: Warn) -> str:
    """Text in UTF-8, UTF-16, or the Cyrillic or Western code page of Windows."""
    text = _decode(data, warn)
    if (damaged := text.find("\ufffd")) >= 0:
        line = len((text[:damaged] + ".").splitlines())
        warn(
            tr(
                "Line {line} of the table has a damaged letter. Check it, and save it as UTF-8.",
                line=line,
            )
        )
    return text


def _decode(data: bytes, warn: Warn) -> str:
    for start, encoding in _MARKS:
        if data.startswith(start):
            return data.decode(encoding, "replace")
    if data[:200].count(0) > len(data[:200]) / 5:
        return data.decode(
            "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", "replace"
        )
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if damaged * 2 <= sum(not letter.isascii() for letter in text) - damaged:
        return text  # UTF-8, perhaps with a stray byte
    name = legacy_code_page(data)
    warn(
        tr(
            "The table is not in UTF-8, so it is read as {name}. If its names look wrong, save "
            "it as UTF-8.",
            name=name,
        )
    )
    return data.decode(name, "replace")


def legacy_code_page(data: bytes) -> str:
    """A guess: Cyrillic letters come in runs, while Western accents stand among plain letters."""
    runs = len(re.findall(rb"[\xc0-\xff](?=[\xb2-\xff])", data))
    mixed = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
    return "windows-1251" if runs > mixed else "windows-1252"


def header_key(text: str) -> str:
    """A header in lower case, with underscores between its words."""
    words = re.sub(r"['’]s\b", "", text.lstrip("\ufeff").casefold())
    return "_".join(re.findall(r"[^\W_]+|[%ø]", words)) or text.strip()


def _split(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error:
        return []


def _readings(parameter: str, path: str, warn: Warn) -> list[list[tuple[int, list[str]]]]:
    """The numbered rows of a file, once for each way in which it might be meant."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST + 1)
    except OSError as error:
        text = tr(
            'cannot read "{path}": {reason}. Check the path.', path=path, reason=error.strerror
        )
        raise InputError(parameter, text) from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite")) or len(data) > LARGEST:
        book = open_dataset(path, gdal.OF_VECTOR)
        if book is None or len(data) > LARGEST:
            raise InputError(parameter, tr("this is not a table that can be read. Save it as CSV."))
        return [_sheet(book.GetLayer(index)) for index in range(book.GetLayerCount())]
    text = unicodedata.normalize("NFC", decode(data, warn)).replace("\0", "").rstrip("\x1a")
    return [_split(text, delimiter) for delimiter in ",;\t|"]


def _sheet(sheet: Any) -> list[tuple[int, list[str]]]:
    """GDAL takes a first row of text for the header, and else makes up names that are no row."""
    names = [field.GetName() for field in sheet.schema]
    header = ["" if re.fullmatch(r"Field\d+", name) else name for name in names]
    rows = [[_as_text(row.GetField(index)) for index in range(len(names))] for row in sheet]
    return list(enumerate([header] * any(header) + rows, 1))


def _as_text(cell: object) -> str:
    if isinstance(cell, float):  # a fourth decimal keeps 1.125 from looking like thousands
        return (
            f"{cell:.15g}" if not re.fullmatch(r"\d{1,3}\.\d{3}", f"{cell:.15g}") else f"{cell:.4f}"
        )
    return "" if cell is None else str(cell).strip()


def read_table(
    parameter: str, path: str, known: Mapping[str, str], needed: str, warn: Warn
) -> list[Row]:
    """The rows under the header, which is the row that has `needed` and most `known` columns.

    `known` gives the column that each header stands for. The table may be on any sheet.
    """

    def keys_of(cells: list[str]) -> list[str]:
        return [known.get(key, key) for key in map(header_key, cells)]

    best: tuple[int, list[str], list[tuple[int, list[str]]]] | None = None
    for rows in _readings(parameter, path, warn):
        for index, (_, cells) in enumerate(rows[:50]):
            keys = keys_of(cells)
            score = len(set(keys) & set(known.values()))
            if needed in keys and (best is None or score > best[0]):
                best = (score, keys, rows[index + 1 :])
    if best is None:
        text = tr('there is no column "{column}". Add it to the header row.', column=needed)
        raise InputError(parameter, text)
    _, keys, rows = best
    for key in known.values():
        if keys.count(key) > 1:
            raise InputError(
                parameter, tr('the column "{column}" is there twice. Remove one.', column=key)
            )
    table = []
    for line, cells in rows:
        if any(cell for cell, key in zip(cells, keys + [""] * len(cells)) if not key):
            text = tr(
                "line {line} has more cells than the header. Put quotes around decimal commas, "
                "or save the table with semicolons.",
                line=line,
            )
            raise InputError(parameter, text)
        if any(cells) and keys_of(cells) != keys:
            table.append(Row(line, {key: cell for key, cell in zip(keys, cells) if cell}))
    if not table:
        raise InputError(parameter, tr("the table has no rows under its header. Add some."))
    _refuse_ambiguous(parameter, table)
    return table


def _refuse_ambiguous(parameter: str, table: list[Row]) -> None:
    """Beside 0.5, a 1,200 may be either 1200 or 1.2; and so may 1.200 beside 0,5."""
    cells = [(row.line, cell) for row in table for key, cell in row.cells.items() if key != "name"]
    for decimal, other in (("[.]", ","), (",", "[.]")):
        if any(
            re.fullmatch(rf"-?\d+{decimal}(\d\d?|\d{{4,}})|0{decimal}\d+", cell)
            for _, cell in cells
        ):
            for line, cell in cells:
                if re.fullmatch(rf"[1-9]\d?\d?{other}\d{{3}}", cell):
                    text = tr(
                        'line {line}: "{value}" could mean two numbers. Leave out thousands '
                        "separators, and use one decimal mark.",
                        line=line,
                        value=cell,
                    )
                    raise InputError(parameter, text)
