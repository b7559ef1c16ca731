"""The `subdrain` command's entry point, which finds a Python that has QGIS."""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess  # nosec B404: it starts Python, with no shell
import sys
from contextlib import suppress
from pathlib import Path

from ..processing_algorithms.runtime.compat.systems import become, installed_pythons

# Arguments travel in the environment, as a batch file would act on their & and %.
_BOOT = (
    "import importlib.util as u, json, os, sys;"
    "root, *arguments = json.loads(os.environ.pop('SUBDRAIN_COMMAND'));"
    "s = u.spec_from_file_location('subdrain', root);"
    "sys.modules['subdrain'] = m = u.module_from_spec(s); s.loader.exec_module(m);"
    "from subdrain.plugin.terminal import run; run(arguments)"
)
_NO_QGIS = (
    "subdrain: QGIS's Python library was not found. Install QGIS (on Debian or Ubuntu: "
    "sudo apt install qgis python3-qgis python3-scipy), or run this from the OSGeo4W shell."
)


def _has_qgis(python: str) -> bool:
    with suppress(OSError):
        probe = subprocess.run([python, "-c", "import qgis.core"], capture_output=True)  # nosec B603
        return probe.returncode == 0
    return False


def main() -> None:
    """pip cannot install QGIS, so a virtual environment may have to borrow the system's Python."""
    if importlib.util.find_spec("qgis") is not None:
        from .terminal import run

        run(sys.argv[1:])
    root = Path(__file__).resolve().parents[1] / "__init__.py"
    for python in filter(_has_qgis, installed_pythons()):
        os.environ["SUBDRAIN_COMMAND"] = json.dumps([str(root), *sys.argv[1:]])
        become([python, "-c", _BOOT])
    sys.exit(_NO_QGIS)
