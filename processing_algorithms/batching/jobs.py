"""Reading the jobs of a batch from a table or a folder, and naming their result files.

A job is one assessment. In a table, each row is a job and each column is a parameter. A row's
values override those of the batch's dialog. In a folder, each layout (a file of drain lines) is a
job that takes all its other values from the dialog.

A job must get the same result file in every run, even if the rows have been reordered, because a
second run looks there to see whether the job is up to date. So a file's name depends on the job's
name and cells, and never on its position.
"""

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

from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Choice, Column, Number, ValueColumn
from ..reading.datasets import open_dataset
from ..reading.tables import Row, header_key, read_table
from ..runtime.messages import InputError, tr
from .released_headers import RELEASED_HEADERS
from .shared_inputs import JOB_PARAMETERS
from .units import in_common_units

LAYOUT_SUFFIXES = (".gpkg", ".shp", ".geojson", ".kml", ".dxf", ".gml", ".fgb")

_NAME_COLUMN = "name"
_COLUMNS = (_NAME_COLUMN, *JOB_PARAMETERS)
_HEADER_SYNONYMS = {
    "job": _NAME_COLUMN,
    "job_name": _NAME_COLUMN,
    "назва": _NAME_COLUMN,
    "layout": "input",
    "layer": "input",
    "ground": "dem",
    "conductivity": "k",
}
_MIN_SIMILARITY = 0.8  # From 0 to 1. A header this like a parameter's id is taken for a mistyping.

# These are alternative ways to say how much water enters the drains.
_WATER_PARAMETERS = {
    shared.GROUNDWATER.name,
    shared.GROUNDWATER_DEPTH.name,
    shared.DRAINAGE_RATE.name,
}
# GDAL names one raster within a file like this: GPKG:farm.gpkg:dem, or NETCDF:"farm.nc":dem.
_SUBDATASET = re.compile(r'(?P<driver>\w{3,}:"?)(?P<path>.+?)(?P<name>"?:[^:]+)')
_SUMMARY_FIELDS = {"total_flow", "flagged", "file"}

# Windows reserves the names of its devices, and a GeoPackage reserves two prefixes for its tables.
_RESERVED_NAME = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)|gpkg|sqlite", re.IGNORECASE)
_MAX_STEM_SIZE = 100  # bytes. This leaves room for suffixes within any disk's limit on a name.
_SHORT_HASH_LENGTH = 6  # hexadecimal digits


@dataclass(frozen=True)
class Job:
    """One assessment of a batch. It is sent to other machines, so these names must not change.

    Attributes:
        name: What the log and the summary call it.
        values: Its parameter values by id, in a form that JSON can hold.
        fault: Why it cannot be run, or "" if it can.
        result: The path of its GeoPackage, once that has been chosen.
        fingerprint: The hash of all that its result depends on, once that has been computed.
        stem: The file name that it would like for its result, without the suffix.
        cells: Its row as JSON, which tells it from another job of the same name.
    """

    name: str
    values: dict[str, Any]
    fault: str = ""
    result: str = ""
    fingerprint: str = ""
    stem: str = ""
    cells: str = ""


def jobs_from_table(
    inputs: Inputs, parameter_name: str, path: str, dialog_values: dict[str, Any]
) -> list[Job]:
    """Return one job for each row of a table. A faulty row gives a job that has a `fault`.

    Args:
        inputs: The batch's run, whose log takes any warnings.
        parameter_name: The id of the parameter that names the table, for error messages.
        path: The table's file. Paths in its cells are relative to its folder.
        dialog_values: The values that apply where a row gives none, by parameter id.

    Raises:
        InputError: The table cannot be read, or a header looks like a mistyped parameter.
    """
    rows = read_table(parameter_name, path, columns_by_header(), _NAME_COLUMN, inputs.log.warn)
    _check_unknown_columns(inputs, parameter_name, rows)
    folder = Path(os.path.realpath(path)).parent
    return [_job_from_row(row, folder, dialog_values) for row in rows]


def columns_by_header() -> dict[str, str]:
    """Return every header that a table of jobs may use, with the column that it stands for.

    The headers are in the form that `header_key` gives. A column is "name", or a parameter's id in
    lower case. A parameter is also known by its label, in English or in the user's language, and
    by every label that it has had in a release.
    """
    columns = {}
    for column, parameter in JOB_PARAMETERS.items():
        # A field that overrides a number shares that number's label, and differs only in caption.
        if not isinstance(parameter, ValueColumn):
            columns[header_key(parameter.label)] = column
        columns[header_key(parameter.caption)] = column
    # These come after the current labels, so that no new label can change what an old table means.
    for parameter_name, labels in RELEASED_HEADERS.items():
        for label in labels:
            columns[header_key(label)] = parameter_name.lower()
    columns.update(_HEADER_SYNONYMS)
    columns.update({column: column for column in _COLUMNS})
    return columns


def _check_unknown_columns(inputs: Inputs, parameter_name: str, rows: list[Row]) -> None:
    """Warn of each column that is not used, but stop if it looks like a mistyped parameter."""
    filled_columns = {column for row in rows for column in row.cells}
    for column in sorted(filled_columns - set(_COLUMNS)):
        similar = difflib.get_close_matches(column, JOB_PARAMETERS, n=1, cutoff=_MIN_SIMILARITY)
        if similar:
            text = tr(
                'The column "{column}" is not a parameter. Rename it, perhaps to "{meant}".',
                column=column,
                meant=similar[0].upper(),
            )
            raise InputError(parameter_name, text)
        text = tr('The column "{column}" is not a parameter, and is not used.', column=column)
        inputs.log.warn(text)


def _job_from_row(row: Row, folder: Path, dialog_values: dict[str, Any]) -> Job:
    """Return the job of one row, whose paths are relative to `folder`."""
    cells = json.dumps(row.cells, sort_keys=True)
    name = row.cells.get(_NAME_COLUMN, "")
    if name:
        stem = _safe_file_stem(name)
    else:  # The file is named after the cells, which stay the same when rows are reordered.
        name = tr("line {line}", line=row.line)
        stem = f"job_{_short_hash(cells)}"
    job = Job(name=name, values={}, stem=stem, cells=cells)

    row_values = _values_of_row(row, folder)
    try:
        values = in_common_units(_without_rivals(dialog_values, row_values), row_values)
    except InputError as error:
        return replace(job, fault=str(error))
    if shared.INPUT.name not in values:
        fault = tr("INPUT: The cell is empty. Name a layout in this row, or in the dialog.")
        return replace(job, values=values, fault=fault)
    return replace(job, values=values)


def _values_of_row(row: Row, folder: Path) -> dict[str, str]:
    """Return a row's cells by parameter id, with the paths of layers and files made absolute."""
    values = {}
    for column, text in row.cells.items():
        parameter = JOB_PARAMETERS.get(column)
        if parameter is None:
            continue
        is_path = not isinstance(parameter, (Number, Choice, Column))
        values[parameter.name] = _absolute_source(text, folder) if is_path else text
    return values


def _without_rivals(dialog_values: dict[str, Any], row_values: dict[str, str]) -> dict[str, Any]:
    """Return the dialog's values without those that would override what a row gives.

    For example, the dialog's K_FIELD would override the row's K.
    """
    rivals = {f"{name}_FIELD" for name in row_values} | {f"{name}_RASTER" for name in row_values}
    if _WATER_PARAMETERS & set(row_values):
        rivals |= _WATER_PARAMETERS
    rivals |= _soil_rivals(dialog_values, row_values)
    return {name: value for name, value in dialog_values.items() if name not in rivals}


def _soil_rivals(dialog_values: dict[str, Any], row_values: dict[str, str]) -> set[str]:
    """Return the ids of the dialog's soil map and soil depths that would override a row's soil."""
    in_row = set(row_values)
    rivals = set()
    if shared.BARRIER_DEPTH.name in in_row:
        rivals |= {shared.SOIL_DEPTH.name, f"{shared.SOIL_DEPTH.name}_FIELD"}
    if shared.SOILS.name in in_row:
        return rivals  # The row's own map needs the dialog's fields, and its numbers fill the gaps.

    if in_row & {shared.K.name, shared.K_RASTER.name}:
        rivals.add(shared.SOILS_K_FIELD.name)
    if in_row & {shared.SOIL_DEPTH.name, shared.BARRIER_DEPTH.name}:
        rivals.add(shared.SOILS_DEPTH_FIELD.name)
    map_fields = {shared.SOILS_K_FIELD.name, shared.SOILS_DEPTH_FIELD.name}
    chosen_fields = map_fields & set(dialog_values)
    remaining_fields = (chosen_fields - rivals) | (map_fields & in_row)
    if chosen_fields and not remaining_fields:
        rivals.add(shared.SOILS.name)
    return rivals


def _absolute_source(source: str, folder: Path) -> str:
    """Return a layer's source with the path in it taken relative to `folder`."""
    subdataset = _SUBDATASET.fullmatch(source)
    if subdataset:
        path = _absolute_source(subdataset["path"], folder)
        return subdataset["driver"] + path + subdataset["name"]
    path, separator, options = source.partition("|")
    if not (folder / path).exists():
        path = path.replace("\\", "/")  # The table may have been written on Windows.
    return str(folder / path) + separator + options


def jobs_from_folder(parameter_name: str, path: str, dialog_values: dict[str, Any]) -> list[Job]:
    """Return one job for each layout in a folder.

    Hidden files, the summaries of earlier batches, and files that the dialog uses for something
    else (such as the outlets) are not layouts.

    Args:
        parameter_name: The id of the parameter that names the folder, for error messages.
        path: The folder.
        dialog_values: The values of the other parameters, by id.

    Raises:
        InputError: The folder holds no layouts.
    """
    other_inputs = {
        str(value).split("|")[0]
        for name, value in dialog_values.items()
        if name != shared.INPUT.name
    }
    layouts = []
    for file in sorted(Path(os.path.realpath(path)).glob("[!.]*")):
        has_layout_format = file.suffix.lower() in LAYOUT_SUFFIXES
        if has_layout_format and str(file) not in other_inputs and not _is_a_summary(file):
            layouts.append(file)
    if not layouts:
        text = tr(
            "The folder holds no layouts. Choose one with files of these kinds: {kinds}.",
            kinds=" ".join(LAYOUT_SUFFIXES),
        )
        raise InputError(parameter_name, text)

    stem_counts = Counter(file.stem for file in layouts)
    jobs = []
    for file in layouts:
        name = file.stem if stem_counts[file.stem] == 1 else file.name
        values = dialog_values | {shared.INPUT.name: str(file)}
        jobs.append(Job(name=name, values=values, stem=_safe_file_stem(name)))
    return jobs


def _is_a_summary(file: Path) -> bool:
    """Return whether a file holds just one table, with the fields of a batch's summary."""
    dataset = open_dataset(file, gdal.OF_VECTOR)
    if dataset is None or dataset.GetLayerCount() != 1:
        return False
    field_names = {field.GetName() for field in dataset.GetLayer(0).schema}
    return _SUMMARY_FIELDS.issubset(field_names)


def with_result_paths(jobs: list[Job], folder: Path, summary: Path | None) -> list[Job]:
    """Return the jobs, each with a result file of its own that does not depend on their order.

    Args:
        jobs: The jobs, with the file names that they would like.
        folder: The folder of results.
        summary: The summary's file, whose name no result may take; or None if there is none.
    """
    # Names are compared without case, as Windows and macOS compare them.
    claim_counts = Counter(job.stem.casefold() for job in jobs)
    if summary and summary.parent == folder and summary.suffix.lower() == ".gpkg":
        claim_counts[summary.stem.casefold()] += 1

    use_counts: Counter[str] = Counter()
    placed_jobs = []
    for job in jobs:
        stem = job.stem
        if claim_counts[stem.casefold()] > 1:
            stem += f"_{_short_hash(job.name + job.cells)}"
        # Rows that are the same in every cell are numbered. Their order cannot matter, because
        # they have the same result.
        use_counts[stem] += 1
        if use_counts[stem] > 1:
            stem += f"_{use_counts[stem]}"
        placed_jobs.append(replace(job, result=str(folder / f"{stem}.gpkg")))
    return placed_jobs


def _safe_file_stem(name: str) -> str:
    """Return a job's name as a file name that is valid, and stays in its folder, on any system.

    A name that has to be changed gets a hash, so that two names do not become the same.
    """
    stem = re.sub(r"[^\w .()-]", "_", name)
    stem = stem.lstrip(" .-").rstrip(" .").replace("..", "_")
    stem = stem.encode()[:_MAX_STEM_SIZE].decode(errors="ignore")
    if stem == name and not _RESERVED_NAME.match(stem):
        return stem
    return f"job_{stem}_{_short_hash(name)}"


def _short_hash(text: str) -> str:
    """Return a few hexadecimal digits that stand for a text, and are the same in every run."""
    return hashlib.sha256(text.encode()).hexdigest()[:_SHORT_HASH_LENGTH]
