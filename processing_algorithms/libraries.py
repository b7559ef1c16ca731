"""Libraries that only some algorithms need."""

from __future__ import annotations

import importlib.util

from .messages import InputError, tr


def require_shapely(parameter: str) -> None:
    try:
        importlib.import_module("shapely.geometry")
    except (ImportError, OSError):  # version 1 raises OSError if it cannot find GEOS
        text = tr(
            "this needs shapely. Install it (python3-shapely in Debian, Ubuntu and OSGeo4W), and "
            "restart QGIS."
        )
        raise InputError(parameter, text) from None


def has_matplotlib() -> bool:
    return importlib.util.find_spec("matplotlib") is not None
