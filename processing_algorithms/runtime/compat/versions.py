"""What differs between versions of QGIS, Qt and matplotlib."""

from __future__ import annotations

import importlib.util
from typing import Any

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QMetaType, QVariant

_FIRST_QGIS_WITH_QMETATYPE = 33800  # From QGIS 3.38, a field's type is a QMetaType.


def is_empty(value: Any) -> bool:
    """Return whether an attribute or a parameter has no value.

    That is None, a blank text, or the null QVariant by which Qt 5 gives a NULL.
    """
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, QVariant) and value.isNull())


def new_field(name: str, kind: type) -> QgsField:
    """Return a field of this name for values of one Python type: `float`, `int` or `str`."""
    if Qgis.QGIS_VERSION_INT >= _FIRST_QGIS_WITH_QMETATYPE:
        types = {float: QMetaType.Type.Double, int: QMetaType.Type.Int, str: QMetaType.Type.QString}
    else:
        types = {float: QVariant.Double, int: QVariant.Int, str: QVariant.String}
    return QgsField(name, types[kind])


def canvas_class() -> Any:
    """Return the class of matplotlib's Qt widget, which was in a module for Qt 5 before 3.5."""
    has_qt6_support = importlib.util.find_spec("matplotlib.backends.backend_qtagg") is not None
    backend = "backend_qtagg" if has_qt6_support else "backend_qt5agg"
    return importlib.import_module(f"matplotlib.backends.{backend}").FigureCanvasQTAgg
