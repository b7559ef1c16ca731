"""Subdrain: hydraulics of subsurface drainage networks, as a QGIS Processing plugin."""

from typing import Any


def classFactory(iface: Any) -> Any:  # noqa: N802
    """QGIS's entry point. Importing here keeps `subdrain.hydraulics` free of QGIS."""
    from .plugin.start import SubdrainPlugin

    return SubdrainPlugin(iface)
