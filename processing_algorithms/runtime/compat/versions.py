"""What differs between versions of QGIS and Qt."""

from __future__ import annotations

import importlib.util
from typing import Any

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QMetaType, QVariant


def is_empty(value: Any) -> bool:
    """Whether an attribute or a parameter has no value."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, QVariant) and value.isNull())


def new_field(name: str, kind: type) -> QgsField:
    """A field for Python's `float`, `int` or `str`."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        types = {float: QMetaType.Type.Double, int: QMetaType.Type.Int, str: QMetaType.Type.QString}
    else:
        types = {float: QVariant.Double, int: QVariant.Int, str: QVariant.String}
    return QgsField(name, types[kind])


def canvas_class() -> Any:
    """matplotlib's widget. Before version 3.5 it knew only Qt 5, and its module said so."""
    has_qt6_support = importlib.util.find_spec("matplotlib.backends.backend_qtagg") is not None
    name = "backend_qtagg" if has_qt6_support else "backend_qt5agg"
    return importlib.import_module(f"matplotlib.backends.{name}").FigureCanvasQTAgg
