"""The libraries that QGIS may lack, and how to get them."""

from __future__ import annotations

import importlib

from ..processing_algorithms.messages import tr

NEEDED = ("numpy", "scipy")


def complaint() -> str:
    """What is missing and the cure; empty if nothing is."""
    missing = []
    for name in NEEDED:
        try:
            importlib.import_module(name)
        except ImportError:
            missing.append(name)
    if not missing:
        return ""
    return tr(
        'Subdrain needs {names}. On Debian or Ubuntu, run "sudo apt install {packages}". '
        "On Windows, choose {packages} in the OSGeo4W installer. Then restart QGIS.",
        names=", ".join(missing),
        packages=" ".join(f"python3-{name}" for name in missing),
    )
