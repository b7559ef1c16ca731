"""Drains that a selection or a filter has cut off from the networks that are read."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsFeatureRequest,
    QgsRectangle,
)

from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.topology.joins import TOUCH
from ...hydraulics.topology.nearby import LineIndex, NearestPoints
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.layers import VectorSnapshot
from ..runtime.messages import tr
from .features import Features
from .geometry import Drawing, read_polylines


def cut_places(inputs: Inputs, features: Features, drawing: Drawing) -> NearestPoints | None:
    """Where a line that was left out ends on one that was read. Any cut is warned of."""
    layer = inputs.source(p.INPUT)
    is_part = layer.is_cut and len(features) != layer.layer_count
    others = _others(layer, features, drawing) if is_part or layer.is_filtered else None
    if others is None:
        return None
    snap = max(inputs.number(p.SNAP), TOUCH)
    joining = LineIndex(drawing.lines).within(others.end_points(), snap)
    cuts: Floats = drawing.lines.point_at(joining.line, joining.chainage)
    if is_part:  # a filter may rightly leave out the ditch or the boundary that a drain ends on
        ends = drawing.lines.end_points()
        cuts = np.concatenate([cuts, ends[LineIndex(others).within(ends, snap).point]])
    if len(cuts):
        text = tr(
            "The selection or the filter of INPUT cuts a network, as at {place}. What is left out "
            "brings no water and holds none back, so select whole networks.",
            place=drawing.plane.places(cuts[:1])[0],
        )
        inputs.log.warn(text)
    return joining


def _others(layer: VectorSnapshot, features: Features, drawing: Drawing) -> Lines | None:
    low, high = drawing.lines.xy.min(axis=0) - 30, drawing.lines.xy.max(axis=0) + 30
    corners = drawing.plane.leave(np.array([low, high, (low[0], high[1]), (high[0], low[1])]))
    near = QgsRectangle(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())
    read = {feature.id() for feature in features.features}
    request = QgsFeatureRequest().setFilterRect(near).setNoAttributes()
    rest = [
        feature for feature in layer.unfiltered.getFeatures(request) if feature.id() not in read
    ]
    found = read_polylines(rest, features.crs, drawing.plane)
    return found[0] if found else None
