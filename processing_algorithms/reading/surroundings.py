"""Reads the layers that go with the drains: outlet points, ditches and inlets.

A faulty value in one of these layers stops the run. Skipping the feature, or using a default in
its place, would silently give a wrong answer for a whole network.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...hydraulics.drains import Ditches, Inlets
from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.topology.ditches import nearest_ditch
from ...hydraulics.topology.nearby import REACH, LineIndex
from ...hydraulics.topology.outlets import place_points
from ..parameters import shared, water
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number, Source
from ..runtime.messages import InputError, tr
from .ditch_lines import polygon_widths, read_ditch_lines
from .plane import Plane
from .points import read_points
from .values import read_values
from .vectors import VectorInput, no_features_text, read_vector

_MAX_WARNINGS = 10


@dataclass(frozen=True)
class Surroundings:
    """The outlet points, ditches and inlets of a run, in the plane and in SI units.

    Attributes:
        outlets: The outlet points (m), of shape (n, 2). n is 0 if there are none.
        outlet_levels: The water level at each outlet point (m), or NaN.
        outlet_inverts: The minimum invert at each outlet point (m), or NaN.
        ditches: The ditches with their water levels, or None.
        inlets: The points at which a fixed flow enters the drains, or None.
        water: The rings (m) of each polygon among the ditches that is near the site.
    """

    outlets: Floats
    outlet_levels: Floats
    outlet_inverts: Floats
    ditches: Ditches | None
    inlets: Inlets | None
    water: list[list[Floats]]


def read_surroundings(inputs: Inputs, plane: Plane) -> Surroundings:
    """Read those of OUTLETS, DITCHES and INLETS that the run gives, into its plane.

    Raises:
        InputError: If a layer has the wrong kind of geometry or a faulty value, or if a field is
            chosen without its layer.
    """
    outlet_numbers = [shared.OUTLET_LEVEL, shared.OUTLET_INVERT]
    outlets, (levels, inverts) = _read_points(inputs, plane, shared.OUTLETS, outlet_numbers)
    ditches, polygons = _read_ditches(inputs, plane)
    return Surroundings(
        outlets=outlets,
        outlet_levels=levels,
        outlet_inverts=inverts,
        ditches=ditches,
        inlets=_read_inlets(inputs, plane),
        water=polygons,
    )


def check_near_drains(
    surroundings: Surroundings, lines: Lines, plane: Plane, inputs: Inputs
) -> None:
    """Warn of ditches and points that are near none of the drains' `lines`.

    The core would otherwise ignore them without a word.

    Raises:
        InputError: If none of the outlet points, or none of the inlets, is near a drain.
    """
    # In the water-table model a ditch also drains the land, so `water_request.py` judges it there.
    if surroundings.ditches is not None and water.CELL.name not in inputs.declared:
        distance, _ = nearest_ditch(surroundings.ditches, lines.end_points())
        if np.isinf(distance).all():
            inputs.log.warn(tr("No drain ends within 10 m of DITCHES, so that layer is not used."))

    outlets = surroundings.outlets
    inlets = surroundings.inlets
    if not len(outlets) and inlets is None:
        return
    line_index = LineIndex(lines)
    all_lines = np.ones(len(lines), bool)
    placed = place_points(lines, line_index, outlets, inputs.number(shared.SNAP), all_lines)
    _report_unused_points(inputs, plane, shared.OUTLETS, outlets, placed.point)
    if inlets is not None:
        near = line_index.within(inlets.xy, REACH)
        _report_unused_points(inputs, plane, shared.INLETS, inlets.xy, near.point)


def _report_unused_points(
    inputs: Inputs, plane: Plane, layer: Source, xy: Floats, used: Ints
) -> None:
    """Warn of the points whose indices are not in `used`, or stop the run if none is used."""
    if len(xy) and not len(used):
        text = tr("No point is within 10 m of a drain. Move the points, or check the layer's CRS.")
        raise InputError(layer.name, text)
    unused = np.delete(xy, used, axis=0)
    for place in plane.places(unused[:_MAX_WARNINGS]):
        text = tr(
            "{layer}: The point at {place} is near no drain, and is not used.",
            layer=layer.name,
            place=place,
        )
        inputs.log.warn(text)


def _read_values_or_stop(layer: VectorInput, number: Number) -> Floats:
    """Return each feature's value in SI units, and stop at the first faulty one that is used."""
    features = layer.features
    with features.notes.only_for(layer.is_used):
        values = read_values(features, layer.inputs, number)
    if features.notes.skipped.any():
        first_faulty = int(np.argmax(features.notes.skipped))
        text = tr(
            "Correct the feature {name}: {reason}",
            name=features.label(first_faulty),
            reason=features.notes.of(first_faulty)[-1],
        )
        raise InputError(f"{number.name}_FIELD", text)
    return values


def _refuse_fields_without_layer(inputs: Inputs, layer: Source, numbers: list[Number]) -> None:
    """Stop the run if a field is chosen for any of these numbers, whose layer is not given."""
    for number in numbers:
        column = inputs.column_of(number)
        if column is not None:
            text = tr("This is a field of {layer}. Choose that layer too.", layer=layer.name)
            raise InputError(column.name, text)


def _read_points(
    inputs: Inputs, plane: Plane, layer: Source, numbers: list[Number]
) -> tuple[Floats, Floats]:
    """Return a layer's points in the plane, of shape (n, 2), and their values in SI units.

    The values have one row of n for each of `numbers`. A multipoint feature gives several points.
    """
    if not inputs.given(layer):
        _refuse_fields_without_layer(inputs, layer, numbers)
        return np.zeros((0, 2)), np.zeros((len(numbers), 0))
    points = read_vector(inputs, layer, plane)
    if not points.figures:
        # The panel keeps a layer for the outlets that the user sets, and it may well be empty.
        tell = inputs.log.inform if layer.name == shared.OUTLETS.name else inputs.log.warn
        tell(no_features_text(layer))
    xy, point_row = read_points(points)
    values = np.array([_read_values_or_stop(points, number) for number in numbers])
    return xy, values[:, point_row]


def _read_ditches(inputs: Inputs, plane: Plane) -> tuple[Ditches | None, list[list[Floats]]]:
    """Return the ditches with their levels, if the run gives any, and their polygons of water."""
    if not inputs.given(shared.DITCHES):
        _refuse_fields_without_layer(
            inputs, shared.DITCHES, [shared.DITCH_LEVEL, water.DITCH_WIDTH]
        )
        return None, []
    layer = read_vector(inputs, shared.DITCHES, plane)
    lines, line_row, polygons = read_ditch_lines(layer)
    level = _read_values_or_stop(layer, shared.DITCH_LEVEL)
    ditches = Ditches(lines=lines, level=level[line_row])
    if water.DITCH_WIDTH.name not in inputs.declared:
        return ditches, polygons
    drawn_width = polygon_widths(layer)
    is_bank = np.isfinite(drawn_width)
    width = np.where(is_bank, drawn_width, _read_values_or_stop(layer, water.DITCH_WIDTH))
    return replace(ditches, width=width[line_row], is_bank=is_bank[line_row]), polygons


def _read_inlets(inputs: Inputs, plane: Plane) -> Inlets | None:
    """Return the inlets with their flows, or None if there are none."""
    if inputs.given(shared.INLET_FLOW) and not inputs.given(shared.INLETS):
        text = tr("The flow has no points to enter at. Choose INLETS too.")
        raise InputError(shared.INLET_FLOW.name, text)
    xy, (flow,) = _read_points(inputs, plane, shared.INLETS, [shared.INLET_FLOW])
    if np.isnan(flow).any():
        text = tr(
            "The inlet at {place} has no flow. Give one here, or in INLET_FLOW_FIELD.",
            place=plane.places(xy[np.isnan(flow)])[0],
        )
        raise InputError(shared.INLET_FLOW.name, text)
    return Inlets(xy=xy, flow=flow) if len(xy) else None
