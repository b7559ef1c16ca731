"""Checking a run's destinations, and writing outputs that are plain files.

The checks are made before any work, so that a long run does not fail at its very end. The files are
written as drafts, which replace the old files when the whole run has succeeded.
"""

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
from .targets import cannot_write, datasets_replaced_by, target_of


def check_destinations(inputs: Inputs) -> None:
    """Check every output of a run, and reserve its files and tables for it.

    Outputs that an interrupted run has left half replaced in the same folders are finished too.

    Raises:
        InputError: An output would overwrite an input or another output, or cannot be written; or
            a report is wanted and matplotlib does not work.
    """
    outputs = {
        name: parameter
        for name, parameter in inputs.declared.items()
        if isinstance(parameter, (Sink, FileOutput))
    }
    # This comes first, as the guard would not recognise a file that is replaced after its claim.
    for name, parameter in outputs.items():
        target = target_of(inputs, parameter)
        if target:
            folder = target.file if _is_a_folder(parameter) else target.file.parent
            inputs.drafts.finish_interrupted(name, folder)

    for name, parameter in outputs.items():
        inputs.drafts.guard.claim(name, datasets_replaced_by(inputs, parameter))
        target = target_of(inputs, parameter)
        if target:
            _check_path(parameter, target.file)
    if inputs.given(REPORT):
        require(MATPLOTLIB, REPORT.name)


def _is_a_folder(parameter: Parameter) -> bool:
    """Return whether an output is a folder of files."""
    return isinstance(parameter, FileOutput) and not parameter.pattern


def _check_path(parameter: Parameter, path: Path) -> None:
    """Raise InputError unless this output can be written at this path."""
    wants_folder = _is_a_folder(parameter)
    check_folder(parameter.name, path if wants_folder else path.parent)
    # An Esri file geodatabase (.gdb) is a folder, though it is chosen as a file.
    if not wants_folder and path.is_dir() and path.suffix != ".gdb":
        raise cannot_write(parameter.name, path, tr("It is a folder, not a file."))
    if not path.exists():
        return
    is_ordinary = path.is_file() or path.is_dir()
    if not (is_ordinary and os.access(path, os.W_OK)):
        reason = tr("It is read-only, or it is not an ordinary file.")
        raise cannot_write(parameter.name, path, reason)


def check_folder(parameter_name: str, folder: Path) -> None:
    """Check that files can be written in a folder, by writing one.

    A folder that does not exist yet is not made. The nearest folder above it is tried instead.

    Raises:
        InputError: The folder is not writable, or its disk is full.
    """
    try:
        probe = DraftFolder(_nearest_existing(folder))
        try:
            probe.check_room()
        finally:
            probe.remove()
    except OSError as error:
        raise cannot_write(parameter_name, folder, error.strerror) from None


def _nearest_existing(folder: Path) -> Path:
    """Return the folder or its nearest parent that exists, or the folder if its drive is absent."""
    for candidate in (folder, *folder.parents):
        if candidate.exists():
            return candidate
    return folder


def write_text(
    inputs: Inputs, parameter: Parameter, text: str, encoding: str = "utf-8"
) -> dict[str, str]:
    """Write a text file as a draft. Letters that the encoding lacks become question marks.

    Returns:
        The algorithm's output, {parameter id: path}. It is empty if the file is not wanted.
    """
    target = target_of(inputs, parameter)
    if target is None:
        return {}
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        draft.path.write_text(text, encoding=encoding, errors="replace")
    return {parameter.name: target.given_path}


def write_bytes(inputs: Inputs, parameter: Parameter, data: bytes) -> dict[str, str]:
    """Write a file that is already encoded as a draft.

    Returns:
        The algorithm's output, {parameter id: path}. It is empty if the file is not wanted.
    """
    target = target_of(inputs, parameter)
    if target is None:
        return {}
    with inputs.drafts.writing(parameter.name, target.file) as draft:
        draft.path.write_bytes(data)
    return {parameter.name: target.given_path}


def load_when_done(inputs: Inputs, parameter: Parameter, source: str) -> None:
    """Have Processing load the layer at `source` after the run, if the user asked for that."""
    requested = inputs.values.get(parameter.name)
    if not isinstance(requested, QgsProcessingOutputLayerDefinition):
        return
    project = requested.destinationProject
    if project is not None:
        layer_name = requested.destinationName or parameter.title
        details = QgsProcessingContext.LayerDetails(layer_name, project, parameter.name)
        inputs.context.addLayerToLoadOnCompletion(source, details)
