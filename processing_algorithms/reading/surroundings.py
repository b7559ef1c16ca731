"""The layers that go with the drains: outlets, ditches and inlets."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsWkbTypes

from ...hydraulics.drains import Ditches, Inlets
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.nearby import REACH, LineIndex
from ...hydraulics.topology.outlets import place_points
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Source
from ..runtime.messages import InputError, tr
from .features import Features
from .geometry import read_polylines
from .plane import Plane
from .values import read_values


@dataclass(frozen=True)
class Surroundings:
    """The outlet points come with their water levels and lowest inverts, or NaN."""

    outlets: Floats
    outlet_levels: Floats
    outlet_inverts: Floats
    ditches: Ditches | None
    inlets: Inlets | None


def read_surroundings(inputs: Inputs, plane: Plane) -> Surroundings:
    outlets, (levels, inverts) = _points(inputs, plane, p.OUTLETS, p.OUTLET_LEVEL, p.OUTLET_INVERT)
    return Surroundings(outlets, levels, inverts, _ditches(inputs, plane), _inlets(inputs, plane))


def _values(features: Features, inputs: Inputs, number: Number) -> Floats:
    """A bad value stops the run, as a default in its place would be a silent wrong answer."""
    values = read_values(features, inputs, number)
    if features.notes.skipped.any():
        bad = int(np.argmax(features.notes.skipped))
        text = tr(
            "{name}: {reason} Correct it.",
            name=features.label(bad),
            reason=features.notes.of(bad)[-1],
        )
        raise InputError(f"{number.name}_FIELD", text)
    return values


def _is_given(inputs: Inputs, layer: Source, *numbers: Number) -> bool:
    for number in () if inputs.given(layer) else numbers:
        if column := inputs.column_of(number):
            text = tr("this is a field of {layer}. Choose that layer too.", layer=layer.name)
            raise InputError(column.name, text)
    return inputs.given(layer)


def _points(inputs: Inputs, plane: Plane, layer: Source, *numbers: Number) -> tuple[Floats, Floats]:
    """A layer's points in the plane, and a row of their values for each number."""
    if not _is_given(inputs, layer, *numbers):
        return np.zeros((0, 2)), np.zeros((len(numbers), 0))
    features = Features(inputs, layer)
    if QgsWkbTypes.geometryType(features.wkb_type) in (
        QgsWkbTypes.GeometryType.LineGeometry,
        QgsWkbTypes.GeometryType.PolygonGeometry,
    ):
        raise InputError(layer.name, tr("these must be points. Choose a point layer."))
    values = np.array([_values(features, inputs, number) for number in numbers])
    found = [
        (vertex.x(), vertex.y(), row)
        for row, feature in enumerate(features.features)
        for vertex in feature.geometry().vertices()
    ]
    table = np.array(found, float).reshape(-1, 3)
    xy, row = plane.enter(table[:, :2], features.crs), table[:, 2].astype(int)
    on_map = np.isfinite(xy).all(axis=1)
    if lost := len(features) - len(np.unique(row[on_map])):
        text = tr(
            "{layer}: points that have no place on the map are not used: {count}.",
            layer=layer.name,
            count=lost,
        )
        inputs.log.warn(text)
    return xy[on_map], values[:, row[on_map]]


def _ditches(inputs: Inputs, plane: Plane) -> Ditches | None:
    if not _is_given(inputs, p.DITCHES, p.DITCH_LEVEL):
        return None
    features = Features(inputs, p.DITCHES)
    level, found = (
        _values(features, inputs, p.DITCH_LEVEL),
        read_polylines(features.features, features.crs, plane),
    )
    if found is None:
        raise InputError(p.DITCHES.name, tr("the layer has no lines. Choose a line layer."))
    return Ditches(found[0], level[found[1]])


def _inlets(inputs: Inputs, plane: Plane) -> Inlets | None:
    if inputs.given(p.INLET_FLOW) and not inputs.given(p.INLETS):
        raise InputError(p.INLET_FLOW.name, tr("it has no points to enter at. Choose INLETS too."))
    xy, (flow,) = _points(inputs, plane, p.INLETS, p.INLET_FLOW)
    if np.isnan(flow).any():
        text = tr(
            "the inlet at {place} has no flow. Give one here, or in INLET_FLOW_FIELD.",
            place=plane.places(xy[np.isnan(flow)])[0],
        )
        raise InputError(p.INLET_FLOW.name, text)
    return Inlets(xy, flow) if len(xy) else None


def check_reach(surroundings: Surroundings, lines: Lines, plane: Plane, inputs: Inputs) -> None:
    """Points and ditches that are near no drain would otherwise be left out in silence."""
    if (
        surroundings.ditches
        and np.isinf(nearest_ditch(surroundings.ditches, lines.end_points())[0]).all()
    ):
        inputs.log.warn(tr("No drain ends within 10 m of DITCHES, so they are not used."))
    if not len(surroundings.outlets) and surroundings.inlets is None:
        return
    pieces, every = LineIndex(lines), np.ones(len(lines), bool)
    placed = place_points(lines, pieces, surroundings.outlets, inputs.number(p.SNAP), every).point
    checks = [(p.OUTLETS, surroundings.outlets, placed)]
    if surroundings.inlets:
        checks.append(
            (p.INLETS, surroundings.inlets.xy, pieces.within(surroundings.inlets.xy, REACH).point)
        )
    for layer, points, placed in checks:
        if len(points) and not len(placed):
            text = tr("no point is within 10 m of a drain. Move them, or check the layer's CRS.")
            raise InputError(layer.name, text)
        for place in plane.places(np.delete(points, placed, axis=0)[:10]):
            text = tr(
                "{layer}: the point at {place} is near no drain, and is not used.",
                layer=layer.name,
                place=place,
            )
            inputs.log.warn(text)
