"""Checks on where results go, made before any work; and writing a file whole."""

from __future__ import annotations

import importlib.util
import os
import re
import tempfile
from pathlib import Path

from qgis.core import QgsProcessingOutputLayerDefinition

from ..messages import InputError, tr
from ..parameters.inputs import Inputs
from ..parameters.kinds import FileOutput, Parameter, Raster, Sink, Source
from ..parameters.kinds import Path as PathParameter
from ..parameters.shared import REPORT


def file_of(inputs: Inputs, parameter: Parameter) -> Path | None:
    """The file that an output will replace, if it is one."""
    value = inputs.values.get(parameter.name) if inputs.given(parameter) else None
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink.staticValue()
    if not isinstance(value, str) or value == "TEMPORARY_OUTPUT" or re.match(r"\w\w+:", value):
        return None
    return Path(value).resolve()


def _files_read(inputs: Inputs) -> dict[Path, str]:
    read = {}
    for name, parameter in inputs.declared.items():
        if isinstance(parameter, (Source, Raster)) and inputs.given(parameter):
            if layer := inputs.whole_layer(parameter):
                read[Path(layer.source().split("|")[0]).resolve()] = name
        elif isinstance(parameter, PathParameter) and inputs.given(parameter):
            read[Path(inputs.text(parameter)).resolve()] = name
    return read


def check_folder(parameter: str, folder: Path) -> None:
    """Stop unless a file can be written in this folder, or where it would be made."""
    existing = next(place for place in (folder, *folder.parents) if place.exists())
    try:
        with tempfile.TemporaryFile(dir=existing, buffering=0) as probe:
            probe.write(bytes(4096))
    except OSError as error:
        raise cannot_write(parameter, folder, error.strerror) from None


def cannot_write(parameter: str, place: object, reason: object) -> InputError:
    reason = str(reason)
    if len(reason) > 200:  # GDAL quotes whole SQL statements, and names the cause last
        reason = f"{reason[:40]} ... {reason[-120:]}"
    text = tr(
        'cannot write to "{place}": {reason}. Choose a place that is writable and has room.',
        place=place,
        reason=reason.rstrip("."),
    )
    return InputError(parameter, text)


def check_destinations(inputs: Inputs) -> None:
    """Stop if an output would overwrite an input or another output, or cannot be written."""
    taken = _files_read(inputs)
    for name, parameter in inputs.declared.items():
        if isinstance(parameter, (Sink, FileOutput)) and (path := file_of(inputs, parameter)):
            if path in taken:
                text = tr(
                    "this is also {other}, which would be lost. Choose another place.",
                    other=taken[path],
                )
                raise InputError(name, text)
            taken[path] = name
            is_folder = isinstance(parameter, FileOutput) and not parameter.pattern
            if not is_folder and path.is_dir() and path.suffix != ".gdb":
                raise cannot_write(name, path, tr("it is a folder"))
            check_folder(name, path if is_folder else path.parent)
    if inputs.given(REPORT) and importlib.util.find_spec("matplotlib") is None:
        text = tr(
            "plots need matplotlib. Install it (python3-matplotlib in Debian, Ubuntu and OSGeo4W), "
            "or leave the report out."
        )
        raise InputError(REPORT.name, text)


def write_text(inputs: Inputs, parameter: Parameter, text: str) -> dict[str, str]:
    """Write a file whole or not at all, and return the algorithm's output for it."""
    path = Path(inputs.path(parameter))
    partial = path.with_name(f".{os.getpid()}-{id(text)}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise cannot_write(parameter.name, path, error.strerror) from None
    return {parameter.name: str(path)}
