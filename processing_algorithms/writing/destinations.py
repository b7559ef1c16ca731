"""Checks on where results go, made before any work; and writing a text file."""

from __future__ import annotations

import os
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingOutputLayerDefinition

from ..parameters.inputs import Inputs
from ..parameters.kinds import FileOutput, Parameter, Sink
from ..parameters.shared import REPORT
from ..runtime.compat.libraries import MATPLOTLIB, require
from ..runtime.messages import tr
from .folders import DraftFolder
from .targets import cannot_write, datasets_of, target_of


def check_folder(parameter: str, folder: Path) -> None:
    """Stop unless a file can be written in this folder, or where it would be made."""
    try:
        existing = next((place for place in (folder, *folder.parents) if place.exists()), folder)
        probe = DraftFolder(existing)
        try:
            probe.check_room()
        finally:
            probe.remove()
    except OSError as error:
        raise cannot_write(parameter, folder, error.strerror) from None


def check_destinations(inputs: Inputs) -> None:
    """Stop if an output would overwrite an input or another output, or cannot be written."""
    for name, parameter in inputs.declared.items():
        if not isinstance(parameter, (Sink, FileOutput)):
            continue
        inputs.drafts.guard.claim(name, datasets_of(inputs, parameter))
        if target := target_of(inputs, parameter):
            path, is_folder = (
                target.file,
                isinstance(parameter, FileOutput) and not parameter.pattern,
            )
            check_folder(name, path if is_folder else path.parent)
            if not is_folder and path.is_dir() and path.suffix != ".gdb":
                raise cannot_write(name, path, tr("it is a folder"))
            if path.exists() and not (
                os.access(path, os.W_OK) and (path.is_file() or path.is_dir())
            ):
                raise cannot_write(name, path, tr("it is read-only, or no ordinary file"))
    if inputs.given(REPORT):
        require(MATPLOTLIB, REPORT.name)


def write_text(
    inputs: Inputs, parameter: Parameter, text: str, encoding: str = "utf-8"
) -> dict[str, str]:
    """Draft a file, and return the algorithm's output for it."""
    target = target_of(inputs, parameter)
    if target is None:
        return {}
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        draft.path.write_text(text, encoding=encoding, errors="replace")
    return {parameter.name: target.shown}


def write_bytes(inputs: Inputs, parameter: Parameter, data: bytes) -> dict[str, str]:
    """Draft a file that is encoded already, and return the algorithm's output for it."""
    target = target_of(inputs, parameter)
    if target is None:
        return {}
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        draft.path.write_bytes(data)
    return {parameter.name: target.shown}


def load_when_done(inputs: Inputs, parameter: Parameter, source: str) -> None:
    """Have Processing load this output, if the user asked for that."""
    asked = inputs.values.get(parameter.name)
    if (
        isinstance(asked, QgsProcessingOutputLayerDefinition)
        and asked.destinationProject is not None
    ):
        name = asked.destinationName or parameter.title
        details = QgsProcessingContext.LayerDetails(name, asked.destinationProject, parameter.name)
        inputs.context.addLayerToLoadOnCompletion(source, details)
