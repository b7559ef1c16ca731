"""Finds where a selection or a filter cuts through a network of drains.

A run sees only the features that are selected, or that pass the layer's filter. A drain that is
left out brings no water and holds none back, so the results for the rest of its network are
wrong. To warn of that, the nearby features that were left out are read too.
"""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFeatureRequest, QgsRectangle

from ...hydraulics.numerics.lines import Lines
from ...hydraulics.topology.joins import TOUCH
from ...hydraulics.topology.nearby import LineIndex, NearestPoints
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.layers import VectorSnapshot
from ..runtime.messages import tr
from .features import Features
from .geometry import Drawing, read_polylines

_SEARCH_MARGIN = 30  # m around the lines that were read. It exceeds any snapping distance.


def cut_places(inputs: Inputs, features: Features, drawing: Drawing) -> NearestPoints | None:
    """Find where lines that were left out join those that were read, and warn of any cut.

    Args:
        inputs: The run's parameters.
        features: The features of INPUT that were read.
        drawing: Their lines.

    Returns:
        The places on the lines of `drawing` at which a left-out line ends, each as a line and a
        distance along it. The result is None if no line nearby was left out.
    """
    layer = inputs.source(shared.INPUT)
    is_partial_selection = layer.is_cut and len(features) != layer.layer_count
    if not (is_partial_selection or layer.is_filtered):
        return None
    left_out = _read_left_out_lines(layer, features, drawing)
    if left_out is None:
        return None

    snap = max(inputs.number(shared.SNAP), TOUCH)
    joins = LineIndex(drawing.lines).within(left_out.end_points(), snap)
    cut_points = drawing.lines.point_at(joins.line, joins.chainage)
    if is_partial_selection:
        # A selected drain that ends on a left-out line is a cut too. Under a filter it need not
        # be, as a filter may rightly leave out the ditch or the boundary that a drain ends on.
        ends = drawing.lines.end_points()
        ends_on_left_out = LineIndex(left_out).within(ends, snap).point
        cut_points = np.concatenate([cut_points, ends[ends_on_left_out]])
    if len(cut_points):
        text = tr(
            "The selection or the filter of INPUT cuts a network, as at {place}. What is left out "
            "brings no water and holds none back, so select whole networks.",
            place=drawing.plane.places(cut_points[:1])[0],
        )
        inputs.log.warn(text)
    return joins


def _read_left_out_lines(
    layer: VectorSnapshot, features: Features, drawing: Drawing
) -> Lines | None:
    """Return the layer's other lines around those that were read, or None if there are none."""
    west, south = drawing.lines.xy.min(axis=0) - _SEARCH_MARGIN
    east, north = drawing.lines.xy.max(axis=0) + _SEARCH_MARGIN
    # All four corners are needed, as the box may be turned in the layer's CRS.
    corners = np.array([(west, south), (east, north), (west, north), (east, south)])
    corners = drawing.plane.leave(corners)
    box = QgsRectangle(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())

    read_ids = {feature.id() for feature in features.features}
    request = QgsFeatureRequest().setFilterRect(box).setNoAttributes()
    nearby = layer.unfiltered.getFeatures(request)
    left_out = [feature for feature in nearby if feature.id() not in read_ids]
    polylines = read_polylines(left_out, features.crs, drawing.plane)
    if polylines is None:
        return None
    lines, _ = polylines
    return lines
