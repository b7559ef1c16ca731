"""Running algorithms without the desktop: for the command and for batch workers."""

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

_running: list[Any] = []


def start_qgis(language: str) -> None:
    """Start QGIS with no window, and with a scratch folder in place of the user's profile."""
    profile = tempfile.mkdtemp(prefix="subdrain-")
    atexit.register(shutil.rmtree, profile, True)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    os.environ.setdefault("XDG_RUNTIME_DIR", profile)
    _running.append(QgsApplication([], False, profile))
    _running[0].initQgis()
    # Switching a shared GeoPackage's journal would lock out the other workers.
    QgsSettings().setValue("qgis/walForSqlite3", False)
    install_translation(language)


def leave(code: int) -> None:
    """End the process. QGIS can crash while Python unloads it, which would spoil the exit code."""
    shutil.rmtree(QgsProcessingUtils.tempFolder(), ignore_errors=True)
    atexit._run_exitfuncs()
    os._exit(code)


def run_algorithm(algorithm: Any, values: dict[str, Any], feedback: Any) -> dict[str, Any]:
    """Run it in a context of its own, so that its files are closed afterwards. It may raise."""
    context, algorithm = QgsProcessingContext(), algorithm.create()
    usable, complaint = algorithm.checkParameterValues(values, context)
    if not usable:
        raise QgsProcessingException(complaint)
    return dict(algorithm.run(values, context, feedback, {}, False)[0])
