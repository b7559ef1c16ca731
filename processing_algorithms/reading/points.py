"""Reads the points of OUTLETS or INLETS.

In a CAD drawing, a point often comes with a symbol around it and a label beside it. The symbol is
a line, and the label is one more point. Neither is a second outlet or inlet.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...hydraulics.numerics.arrays import Floats, Ints
from ..runtime.messages import InputError, tr
from .figures import all_vertices
from .vectors import VectorInput

_CAD_CLASS_FIELD = "SubClasses"  # GDAL stores the kind of each DXF entity in this field.
_CAD_TEXT_CLASSES = ("AcDbText", "AcDbMText")
_SAME_PLACE = 0.01  # m


def read_points(layer: VectorInput) -> tuple[Floats, Ints]:
    """Return the layer's points (m), of shape (n, 2), and the row of each.

    Other features are left out and reported. A multipoint feature gives several points.

    Raises:
        InputError: If the layer has features, but no point among them.
    """
    rows = [row for row, figure in enumerate(layer.figures) if figure.points]
    if layer.figures and not rows:
        raise _no_points(layer)
    labels = _cad_labels(layer).intersection(rows)
    if len(labels) < len(rows):  # Otherwise the labels themselves mark the places.
        layer.leave_out(labels, tr("It is the text of a label."))
        rows = [row for row in rows if row not in labels]
    layer.keep_only(
        rows, tr("It is not a point. If it marks a place of its own, put a point there.")
    )
    layer.report()

    places = [_distinct(np.concatenate(layer.figures[row].points)) for row in rows]
    point_row = np.repeat(np.array(rows, int), np.array([len(own) for own in places], int))
    return np.concatenate([np.zeros((0, 2)), *places]), point_row


def _no_points(layer: VectorInput) -> InputError:
    """Return the error for a layer whose features give no point."""
    if len(all_vertices(layer.figures)):
        text = tr("The features must be points. Choose a point layer.")
    else:
        text = tr(
            "No feature has a place on the map. If the layer is a table of coordinates, add it "
            "to QGIS as a delimited text layer, with its X and Y fields and its CRS."
        )
    return InputError(layer.name, text)


def _cad_labels(layer: VectorInput) -> set[int]:
    """Return the rows that are text in a CAD drawing."""
    features = layer.features
    if features.fields.lookupField(_CAD_CLASS_FIELD) < 0:
        return set()
    classes = features.column(layer.name, _CAD_CLASS_FIELD)
    return {
        row
        for row, cell in enumerate(classes)
        if any(name in str(cell) for name in _CAD_TEXT_CLASSES)
    }


def _distinct(xy: Floats) -> Floats:
    """Return the points of one feature, without those that repeat an earlier one."""
    if len(xy) == 1:
        return xy
    repeats = [later for _, later in cKDTree(xy).query_pairs(_SAME_PLACE)]
    return np.delete(xy, np.array(repeats, int), axis=0)
