"""The jobs of a batch: from a table, or from a folder of layouts."""

from __future__ import annotations

import difflib
import hashlib
import json
import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Choice, Column, Number, ValueColumn
from ..reading.datasets import open_dataset
from ..reading.tables import Row, header_key, read_table
from ..runtime.messages import InputError, tr
from .shared_inputs import COLUMNS
from .units import in_one_unit

_SYNONYMS = {
    **dict.fromkeys(("job", "job_name", "назва"), "name"),
    **dict.fromkeys(("layout", "layer"), "input"),
    "ground": "dem",
    "conductivity": "k",
}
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
    stem: str = ""  # the file name that it would like
    cells: str = ""  # what tells it from another job of its name


def _path(text: str, folder: Path) -> str:
    if found := re.fullmatch(r'(\w{3,}:"?)(.+?)("?:[^:]+)', text):  # a subdataset, as in GPKG:f:dem
        return found[1] + _path(found[2], folder) + found[3]
    file, bar, options = text.partition("|")
    if not (folder / file).exists():
        file = file.replace("\\", "/")  # the table may have been written on Windows
    return str(folder / file) + bar + options


def _job(row: Row, folder: Path, defaults: dict[str, Any]) -> Job:
    # A row without a name is known by its cells, which stay the same when rows are reordered.
    name, cells = row.cells.get("name", ""), json.dumps(row.cells, sort_keys=True)
    job = Job(
        name or tr("line {line}", line=row.line),
        {},
        stem=file_stem(name) if name else f"job_{_digest(cells)}",
        cells=cells,
    )
    own = {COLUMNS[key].name: text for key, text in row.cells.items() if key in COLUMNS}
    # What a row gives must not be overridden by another way in which the dialog gives the same.
    beaten = {f"{key}_{kind}" for key in own for kind in ("FIELD", "RASTER")}
    beaten |= _WATER if _WATER & set(own) else set()
    for key, text in own.items():
        if not isinstance(COLUMNS[key.lower()], (Number, Choice, Column)):
            own[key] = _path(text, folder)
    try:
        values = in_one_unit(
            {key: value for key, value in defaults.items() if key not in beaten}, own
        )
    except InputError as error:
        return replace(job, fault=str(error))
    fault = "" if p.INPUT.name in values else tr("INPUT: the cell is empty. Name a layout.")
    return replace(job, values=values, fault=fault)


def from_table(inputs: Inputs, parameter: str, path: str, defaults: dict[str, Any]) -> list[Job]:
    headers = {
        header_key(label): key
        for key, column in COLUMNS.items()
        for label in (column.label, column.caption)
        if not isinstance(column, ValueColumn) or label != column.label
    }
    headers |= _SYNONYMS | {key: key for key in ("name", *COLUMNS)}
    rows = read_table(parameter, path, headers, "name", inputs.log.warn)
    for key in sorted({key for row in rows for key in row.cells} - {"name", *COLUMNS}):
        if meant := difflib.get_close_matches(key, COLUMNS, 1, 0.8):
            text = tr(
                'the column "{column}" is not a parameter. Rename it, perhaps to {meant}.',
                column=key,
                meant=meant[0].upper(),
            )
            raise InputError(parameter, text)
        inputs.log.warn(
            tr('The column "{column}" is not a parameter, and is not used.', column=key)
        )
    return [_job(row, Path(os.path.realpath(path)).parent, defaults) for row in rows]


def from_folder(parameter: str, path: str, defaults: dict[str, Any]) -> list[Job]:
    shared = {str(value).split("|")[0] for key, value in defaults.items() if key != p.INPUT.name}
    files = [
        file
        for file in sorted(Path(os.path.realpath(path)).glob("[!.]*"))
        if file.suffix.lower() in LAYOUT_SUFFIXES
        and str(file) not in shared
        and not _is_a_summary(file)
    ]
    if not files:
        text = tr(
            "the folder has no layouts. Choose one with files of these kinds: {kinds}.",
            kinds=" ".join(LAYOUT_SUFFIXES),
        )
        raise InputError(parameter, text)
    stems = Counter(file.stem for file in files)
    return [
        Job(name, defaults | {p.INPUT.name: str(file)}, stem=file_stem(name))
        for file in files
        for name in [file.stem if stems[file.stem] == 1 else file.name]
    ]


def _is_a_summary(file: Path) -> bool:
    dataset = open_dataset(file, gdal.OF_VECTOR)
    tables = [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())] if dataset else []
    return len(tables) == 1 and {"total_flow", "flagged", "file"} <= {
        field.GetName() for field in tables[0].schema
    }


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:6]


def file_stem(name: str) -> str:
    """A file name that stays in its folder on any system, and is the same in every run."""
    stem = re.sub(r"[^\w .()-]", "_", name).lstrip(" .-").rstrip(" .").replace("..", "_")
    stem = stem.encode()[:100].decode(errors="ignore")
    if stem == name and not _RESERVED.match(stem):
        return stem
    return f"job_{stem}_{_digest(name)}"


def with_results(jobs: list[Job], folder: Path, summary: Path | None) -> list[Job]:
    """The jobs, each with a result file of its own, whatever their order."""
    wanted = Counter(job.stem.casefold() for job in jobs)
    if summary and summary.parent == folder and summary.suffix.lower() == ".gpkg":
        wanted[summary.stem.casefold()] += 1
    copies, placed = Counter[str](), []
    for job in jobs:
        stem = (
            job.stem
            if wanted[job.stem.casefold()] == 1
            else f"{job.stem}_{_digest(job.name + job.cells)}"
        )
        copies[stem] += 1  # rows that are the same in every cell have the same result
        stem += f"_{copies[stem]}" * (copies[stem] > 1)
        placed.append(replace(job, result=str(folder / f"{stem}.gpkg")))
    return placed
