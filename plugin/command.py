"""The entry point of the `subdrain` command, which finds a Python that can import QGIS.

pip cannot install QGIS, so the Python that the command was installed into may lack it. The command
then looks for the Python of an installed QGIS, and carries on in that. The command's real work is
in terminal.py.
"""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess  # nosec B404: it starts Python, with no shell
import sys
from pathlib import Path

from ..processing_algorithms.runtime.compat.systems import installed_pythons, replace_process

# The other Python runs this script, which loads Subdrain from its path. It must be one line, and
# the arguments travel in the environment, because on Windows that Python is started by a batch
# file, which would act on any & or % in them.
_START_SCRIPT = (
    "import importlib.util, json, os, sys;"
    "package_file, *arguments = json.loads(os.environ.pop('SUBDRAIN_COMMAND'));"
    "spec = importlib.util.spec_from_file_location('subdrain', package_file);"
    "sys.modules['subdrain'] = importlib.util.module_from_spec(spec);"
    "spec.loader.exec_module(sys.modules['subdrain']);"
    "from subdrain.plugin.terminal import run;"
    "run(arguments)"
)
# This cannot be translated, as translation needs QGIS's Qt.
_NO_QGIS_MESSAGE = (
    "subdrain: QGIS's Python library was not found. Install QGIS (on Debian or Ubuntu: "
    "sudo apt install qgis python3-qgis python3-scipy), or run this from the OSGeo4W shell."
)


def main() -> None:
    """Run the command with the arguments in `sys.argv`, and end the process."""
    arguments = sys.argv[1:]
    if importlib.util.find_spec("qgis") is not None:
        from .terminal import run

        run(arguments)  # This does not return.

    package_file = Path(__file__).resolve().parents[1] / "__init__.py"
    for python in installed_pythons():
        if _can_import_qgis(python):
            os.environ["SUBDRAIN_COMMAND"] = json.dumps([str(package_file), *arguments])
            replace_process([python, "-c", _START_SCRIPT])
    sys.exit(_NO_QGIS_MESSAGE)


def _can_import_qgis(python: str) -> bool:
    """Return whether the Python at this path starts, and can import QGIS."""
    try:
        probe = subprocess.run([python, "-c", "import qgis.core"], capture_output=True)  # nosec B603
    except OSError:
        return False
    return probe.returncode == 0
