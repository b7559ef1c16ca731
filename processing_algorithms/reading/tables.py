"""Reads a table, such as a pipe catalogue or a list of jobs, however it was saved.

Spreadsheets save CSV with different delimiters and encodings, and people put titles above the
header. None of that has to be declared. A text file is split with each likely delimiter, and a
workbook is read sheet by sheet. The header is the row, in any of these readings, that has the
required column and the largest number of known ones.

The cells are returned as text, which the caller converts.
"""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..runtime.databases import is_database
from ..runtime.messages import InputError, tr
from .datasets import open_dataset

Warn = Callable[[str], None]  # A function that shows a warning to the user.
_NumberedRows = list[tuple[int, list[str]]]  # The line number and the cells of each row.

UNREADABLE_CHARACTER = "\ufffd"  # A decoder puts this in place of bytes that it cannot read.

_MAX_FILE_BYTES = 50_000_000
_HEADER_SEARCH_ROWS = 50  # The header must be among this many first rows.
_DELIMITERS = ",;\t|"
_DOS_END_OF_FILE = "\x1a"

# The first bytes of a ZIP file (.xlsx or .ods), an old Excel file, and a GeoPackage.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite")

# The mark of UTF-32 begins with that of UTF-16, so it has to be tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF16_SAMPLE_BYTES = 200


@dataclass(frozen=True)
class Row:
    """One row of a table.

    Attributes:
        line: Its line number in the file, counted from 1.
        cells: The text of each cell that is not empty, by the lower-case name of its column.
    """

    line: int
    cells: dict[str, str]


def read_table(
    parameter: str, path: str, known: Mapping[str, str], needed: str, warn: Warn
) -> list[Row]:
    """Read a table from a CSV file, or from any sheet of a workbook.

    Args:
        parameter: The id of the parameter that gives the file, for error messages.
        path: The path of the file.
        known: The column that each known header stands for. The headers are in the form that
            `header_key` returns. A column with any other header is named by that form.
        needed: The column that the table must have.
        warn: A function that shows a warning to the user.

    Returns:
        The rows under the header, without empty rows or repetitions of the header.

    Raises:
        InputError: If the file cannot be read, has no such table, or is ambiguous.
    """
    found = _find_header(_possible_readings(parameter, path, warn), known, needed)
    if found is None:
        text = tr('There is no column "{column}". Add it to the header row.', column=needed)
        raise InputError(parameter, text)
    columns, rows = found
    for column in known.values():
        if columns.count(column) > 1:
            text = tr('The column "{column}" is there twice. Remove one.', column=column)
            raise InputError(parameter, text)

    table = []
    for line, cells in rows:
        if any(cell and not column for cell, column in zip_longest(cells, columns)):
            text = tr(
                "Line {line} has more cells than the header. Put quotes around decimal commas, "
                "or save the table with semicolons.",
                line=line,
            )
            raise InputError(parameter, text)
        if any(cells) and _as_column_names(cells, known) != columns:
            filled_cells = {column: cell for column, cell in zip(columns, cells) if cell}
            table.append(Row(line=line, cells=filled_cells))
    if not table:
        raise InputError(parameter, tr("The table has no rows under its header. Add some."))
    _refuse_ambiguous_numbers(parameter, table)
    return table


def header_key(text: str) -> str:
    """Return a header in lower case, with underscores between its words and no punctuation.

    For example, "Inner diameter (mm)" gives "inner_diameter_mm", and "Manning's n" gives
    "manning_n". The signs % and ø count as words.
    """
    lower_case = text.lstrip("\ufeff").casefold()
    without_possessives = re.sub(r"['’]s\b", "", lower_case)
    words = re.findall(r"[^\W_]+|[%ø]", without_possessives)
    return "_".join(words) or text.strip()


def guess_code_page(data: bytes) -> str:
    """Guess whether text is in the Cyrillic or the Western code page of Windows, and name it.

    Both keep their own letters in the high bytes. Cyrillic letters follow each other, whereas
    Western accented letters stand among plain ones.
    """
    beside_high_byte = len(re.findall(rb"[\xc0-\xff](?=[\xb2-\xff])", data))
    beside_plain_letter = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
    return "windows-1251" if beside_high_byte > beside_plain_letter else "windows-1252"


def _as_column_names(cells: list[str], known: Mapping[str, str]) -> list[str]:
    """Return the names that the columns would have if these cells were the header."""
    keys = [header_key(cell) for cell in cells]
    return [known.get(key, key) for key in keys]


def _find_header(
    readings: list[_NumberedRows], known: Mapping[str, str], needed: str
) -> tuple[list[str], _NumberedRows] | None:
    """Return the best header's column names and the rows under it, or None if none has `needed`."""
    known_columns = set(known.values())
    best = None
    best_score = -1
    for rows in readings:
        for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
            columns = _as_column_names(cells, known)
            score = len(known_columns.intersection(columns))
            if needed in columns and score > best_score:
                best = (columns, rows[index + 1 :])
                best_score = score
    return best


def _possible_readings(parameter: str, path: str, warn: Warn) -> list[_NumberedRows]:
    """Return the rows of each sheet of a workbook, or those of a text file for each delimiter."""
    try:
        if is_database(Path(path)):  # Reading it as a plain file would drop QGIS's locks on it.
            data = b"SQLite"
        else:
            with Path(path).open("rb") as file:
                data = file.read(_MAX_FILE_BYTES + 1)
    except OSError as error:
        text = tr(
            'Subdrain cannot read "{path}": {reason}. Check the path.',
            path=path,
            reason=error.strerror,
        )
        raise InputError(parameter, text) from None

    not_a_table = tr("This is not a table that can be read. Save it as CSV.")
    if len(data) > _MAX_FILE_BYTES:
        raise InputError(parameter, not_a_table)
    if data.startswith(_WORKBOOK_SIGNATURES):
        workbook = open_dataset(path, gdal.OF_VECTOR)
        if workbook is None:
            raise InputError(parameter, not_a_table)
        return [_sheet_rows(workbook.GetLayer(index)) for index in range(workbook.GetLayerCount())]

    content = _decode(data, warn)
    _warn_of_damaged_letter(content, warn)
    content = unicodedata.normalize("NFC", content)
    content = content.replace("\0", "").rstrip(_DOS_END_OF_FILE)
    return [_csv_rows(content, delimiter) for delimiter in _DELIMITERS]


def _decode(data: bytes, warn: Warn) -> str:
    """Decode text that is in Unicode, or in the Cyrillic or Western code page of Windows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")

    # In UTF-16 each digit and plain letter has a zero byte, whose position shows the byte order.
    sample = data[:_UTF16_SAMPLE_BYTES]
    if sample.count(0) > len(sample) / 5:
        is_little_endian = data[1::2].count(0) > data[::2].count(0)
        return data.decode("utf-16-le" if is_little_endian else "utf-16-be", "replace")

    # It is UTF-8, perhaps with a stray byte, if at least two in three non-ASCII letters decode.
    content = data.decode("utf-8", "replace")
    unreadable_count = content.count(UNREADABLE_CHARACTER)
    readable_count = sum(not letter.isascii() for letter in content) - unreadable_count
    if readable_count >= 2 * unreadable_count:
        return content

    code_page = guess_code_page(data)
    text = tr(
        "The table is not in UTF-8, so it is read as {name}. If its names look wrong, save "
        "it as UTF-8.",
        name=code_page,
    )
    warn(text)
    return data.decode(code_page, "replace")


def _warn_of_damaged_letter(content: str, warn: Warn) -> None:
    """Warn of the first line that holds a character which could not be decoded."""
    position = content.find(UNREADABLE_CHARACTER)
    if position >= 0:
        text = tr(
            "Line {line} of the table has a damaged letter. Check it, and save it as UTF-8.",
            line=len(content[: position + 1].splitlines()),
        )
        warn(text)


def _csv_rows(content: str, delimiter: str) -> _NumberedRows:
    """Split text into rows of cells. There are none if it is not valid with this delimiter."""
    stream = io.StringIO(content, newline=None)
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            rows.append((reader.line_num, [cell.strip() for cell in cells]))
    except csv.Error:
        return []
    return rows


def _sheet_rows(sheet: Any) -> _NumberedRows:
    """Return all the rows of a sheet that GDAL has opened as a layer.

    GDAL takes a first row of text for the names of the fields, so that row is put back. Otherwise
    it makes up names such as "Field1", which are not a row of the sheet.
    """
    names = [field.GetName() for field in sheet.schema]
    first_row = ["" if re.fullmatch(r"Field\d+", name) else name for name in names]
    rows = [first_row] if any(first_row) else []
    for feature in sheet:
        rows.append([_as_text(feature.GetField(index)) for index in range(len(names))])
    return list(enumerate(rows, 1))


def _as_text(cell: object) -> str:
    """Return a workbook's cell as it would stand in a CSV file."""
    if cell is None:
        return ""
    if not isinstance(cell, float):
        return str(cell).strip()
    text = f"{cell:.15g}"
    if re.fullmatch(r"\d{1,3}\.\d{3}", text):
        return f"{cell:.4f}"  # A fourth decimal keeps 1.125 from looking like thousands.
    return text


def _refuse_ambiguous_numbers(parameter: str, table: list[Row]) -> None:
    """Stop the run at a number whose separator could mark either decimals or thousands.

    In a table that also holds 0.5, the cell 1,200 may mean 1200 or 1.2. The same goes for 1.200
    in a table that holds 0,5.
    """
    cells = []
    for row in table:
        cells += [(row.line, cell) for column, cell in row.cells.items() if column != "name"]

    for decimal_mark, other_mark in (("[.]", ","), (",", "[.]")):
        # A mark is certainly decimal if it follows a lone 0, or is not followed by three digits.
        certainly_decimal = rf"-?\d+{decimal_mark}(\d\d?|\d{{4,}})|0{decimal_mark}\d+"
        if not any(re.fullmatch(certainly_decimal, cell) for _, cell in cells):
            continue
        perhaps_thousands = rf"[1-9]\d?\d?{other_mark}\d{{3}}"
        for line, cell in cells:
            if re.fullmatch(perhaps_thousands, cell):
                text = tr(
                    'In line {line}, "{value}" could mean two numbers. Leave out thousands '
                    "separators, and use one decimal mark.",
                    line=line,
                    value=cell,
                )
                raise InputError(parameter, text)
