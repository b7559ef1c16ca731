"""Running algorithms without the QGIS desktop, for the command and for a batch's workers."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingUtils,
    QgsSettings,
)

from .messages import install_translation

_applications: list[Any] = []  # Python would destroy the QgsApplication if nothing referred to it.


def start_qgis(language: str) -> None:
    """Start QGIS with no window, and with a scratch folder in place of the user's profile.

    Args:
        language: The language of the messages, as a code or a locale such as "uk_UA".
    """
    profile = tempfile.mkdtemp(prefix="subdrain-")
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    os.environ.setdefault("XDG_RUNTIME_DIR", profile)
    application = QgsApplication([], False, profile)  # no arguments, and no graphical interface
    _applications.append(application)
    application.initQgis()
    # Switching the journal mode of a shared GeoPackage would lock out the other workers.
    QgsSettings().setValue("qgis/walForSqlite3", False)
    install_translation(language)


def leave(code: int) -> None:
    """Remove the temporary files, and end the process with this exit code.

    Python's usual shutdown is skipped, because QGIS can crash while it is unloaded, and that would
    spoil the exit code.
    """
    shutil.rmtree(QgsProcessingUtils.tempFolder(), ignore_errors=True)
    atexit._run_exitfuncs()
    os._exit(code)


def run_algorithm(algorithm: Any, values: dict[str, Any], feedback: Any) -> dict[str, Any]:
    """Run an algorithm in a context of its own, so that its files are closed afterwards.

    Args:
        algorithm: The QgsProcessingAlgorithm. A copy of it is run.
        values: The values of its parameters, by id.
        feedback: The QgsProcessingFeedback that receives the log and the progress.

    Returns:
        The algorithm's outputs. There are none if the run was cancelled.

    Raises:
        QgsProcessingException: A value was refused, or the run failed.
    """
    context = QgsProcessingContext()
    instance = algorithm.create()
    are_values_usable, problem = instance.checkParameterValues(values, context)
    if not are_values_usable:
        raise QgsProcessingException(problem)
    # The last two arguments mean no configuration, and that QGIS is not to catch exceptions.
    outputs, _succeeded = instance.run(values, context, feedback, {}, False)
    return dict(outputs)
