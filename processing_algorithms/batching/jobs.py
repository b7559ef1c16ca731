"""The jobs of a batch: from a table, or from a folder of layouts."""

from __future__ import annotations

import difflib
import hashlib
import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..messages import InputError, tr
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Choice, Column, Number, Parameter
from ..reading.tables import Row, read_table
from ..reading.values import parse_number

COLUMNS = {parameter.name.lower(): parameter for parameter in p.ASSESSMENT}
LAYOUT_SUFFIXES = (".gpkg", ".shp", ".geojson", ".kml", ".dxf", ".gml", ".fgb")
_WATER = {p.GROUNDWATER.name, p.GROUNDWATER_DEPTH.name, p.DRAINAGE_RATE.name}
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)|gpkg|sqlite", re.IGNORECASE)


@dataclass(frozen=True)
class Job:
    """One assessment. One with a `fault` fails without being run."""

    name: str
    values: dict[str, Any]
    fault: str = ""
    result: str = ""  # the path of its GeoPackage
    fingerprint: str = ""


def parse_value(parameter: Parameter, text: str) -> Any:
    """What a number or a choice written as text means. A choice is its number or its label."""
    number = parse_number(text)
    if isinstance(parameter, Number):
        if math.isnan(number):
            raise InputError(
                parameter.name, tr('"{value}" is not a number. Correct it.', value=text)
            )
        return number
    if not isinstance(parameter, Choice):
        return text
    for index, option in enumerate(parameter.options):
        if number == index or text.casefold() in (option.casefold(), tr(option).casefold()):
            return index
    options = ", ".join(f"{index} ({tr(option)})" for index, option in enumerate(parameter.options))
    raise InputError(
        parameter.name,
        tr('"{value}" is not a choice. Give one of: {options}.', value=text, options=options),
    )


def _path(text: str, folder: Path) -> str:
    file, bar, options = text.partition("|")
    if not (folder / file).exists():
        file = file.replace("\\", "/")  # the table may have been written on Windows
    return str(folder / file) + bar + options


def _job(row: Row, folder: Path, defaults: dict[str, Any]) -> Job:
    name, own = row.cells.get("name", tr("line {line}", line=row.line)), {}
    for key, text in row.cells.items():
        if parameter := COLUMNS.get(key):
            try:
                is_value = isinstance(parameter, (Number, Choice, Column))
                own[parameter.name] = (
                    parse_value(parameter, text) if is_value else _path(text, folder)
                )
            except InputError as error:
                return Job(name, {}, str(error))
    # What a row gives must not be overridden by another way in which the dialog gives the same.
    beaten = {f"{key}_{kind}" for key in own for kind in ("FIELD", "RASTER")}
    beaten |= _WATER if _WATER & set(own) else set()
    values = {key: value for key, value in defaults.items() if key not in beaten} | own
    return Job(
        name,
        values,
        "" if p.INPUT.name in values else tr("INPUT: the cell is empty. Name a layout."),
    )


def from_table(inputs: Inputs, parameter: str, path: str, defaults: dict[str, Any]) -> list[Job]:
    rows = read_table(parameter, path, ["name", *COLUMNS], "name", inputs.warn)
    for key in sorted({key for row in rows for key in row.cells} - {"name", *COLUMNS}):
        if meant := difflib.get_close_matches(key, COLUMNS, 1, 0.8):
            text = tr(
                'the column "{column}" is not a parameter. Rename it, perhaps to {meant}.',
                column=key,
                meant=meant[0].upper(),
            )
            raise InputError(parameter, text)
        inputs.warn(tr('The column "{column}" is not a parameter, and is not used.', column=key))
    return [_job(row, Path(path).resolve().parent, defaults) for row in rows]


def from_folder(parameter: str, path: str, defaults: dict[str, Any]) -> list[Job]:
    shared = {str(value).split("|")[0] for key, value in defaults.items() if key != p.INPUT.name}
    files = [
        file
        for file in sorted(Path(path).resolve().glob("[!.]*"))
        if file.suffix.lower() in LAYOUT_SUFFIXES and str(file) not in shared
    ]
    if not files:
        text = tr(
            "the folder has no layouts. Choose one with files of these kinds: {kinds}.",
            kinds=" ".join(LAYOUT_SUFFIXES),
        )
        raise InputError(parameter, text)
    stems = Counter(file.stem for file in files)
    return [
        Job(file.stem if stems[file.stem] == 1 else file.name, defaults | {p.INPUT.name: str(file)})
        for file in files
    ]


def file_stem(name: str) -> str:
    """A file name that stays in its folder on any system, and is the same in every run."""
    stem = re.sub(r"[^\w .()-]", "_", name).lstrip(" .-").rstrip(" .").replace("..", "_")
    stem = stem.encode()[:100].decode(errors="ignore")
    if stem == name and not _RESERVED.match(stem):
        return stem
    return f"job_{stem}_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def with_results(jobs: list[Job], folder: Path, summary: Path | None) -> list[Job]:
    """The jobs, each with a result file of its own."""
    clashes = summary and summary.parent == folder and summary.suffix.lower() in ("", ".gpkg")
    taken, placed = {summary.stem.casefold()} if summary and clashes else set(), []
    for job in jobs:
        stem, copy = file_stem(job.name), 1
        while (name := stem if copy == 1 else f"{stem}_{copy}").casefold() in taken:
            copy += 1
        taken.add(name.casefold())
        placed.append(replace(job, result=str(folder / f"{name}.gpkg")))
    return placed
