"""The `subdrain` command's entry point, which finds a Python that has QGIS."""

from __future__ import annotations

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

_BOOT = (
    "import importlib.util as u, sys;"
    "s = u.spec_from_file_location('subdrain', sys.argv.pop(1));"
    "sys.modules['subdrain'] = m = u.module_from_spec(s); s.loader.exec_module(m);"
    "from subdrain.plugin.terminal import run; run(sys.argv[1:])"
)
_NO_QGIS = (
    "subdrain: QGIS's Python library was not found. Install QGIS (on Debian or Ubuntu: "
    "sudo apt install qgis python3-qgis python3-scipy), or run this from the OSGeo4W shell."
)


def main() -> None:
    """pip cannot install QGIS, so a virtual environment may have to borrow the system's Python."""
    if importlib.util.find_spec("qgis") is not None:
        from .terminal import run

        run(sys.argv[1:])
    root = Path(__file__).resolve().parents[1] / "__init__.py"
    for python in filter(None, map(shutil.which, ("/usr/bin/python3", "python-qgis", "python3"))):
        probe = subprocess.run([python, "-c", "import qgis.core"], capture_output=True)  # nosec
        if probe.returncode == 0:
            os.execv(python, [python, "-c", _BOOT, str(root), *sys.argv[1:]])  # nosec
    sys.exit(_NO_QGIS)
