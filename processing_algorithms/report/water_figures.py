"""The figures of the water-table report: a cross-section and the falling outflow.

As in the groundwater model, a point of the plane is a complex number x + iy in metres, and a
direction is a complex number of length 1. Multiplying a direction by i turns it by a right angle.
Dividing a vector by a direction gives its parts along that direction (real) and across it
(imaginary).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...hydraulics.constants import SECONDS_PER_DAY
from ...hydraulics.groundwater.interpolation import line_weights
from ...hydraulics.groundwater.water_table import WaterTable
from ...hydraulics.numerics.arrays import Floats
from ..parameters.display import Units
from ..results import fields
from ..results.water import WaterOutcome
from ..runtime.messages import tr
from .plots import (
    BLUE,
    BROWN,
    GREY,
    SKY_BLUE,
    legend_on_the_right,
    new_figure,
)

_SECTION_HALF_LENGTH = 6  # drain spacings to each side of the section's centre
_NEARBY_DISTANCE = 3  # drain spacings: drains within about this distance set its direction
_OUTFLOW_POINTS = 80
_OUTFLOW_RANGE = 50  # The outflow is drawn until it has fallen by this factor.


@dataclass(frozen=True)
class CrossSection:
    """A straight section across the drains of one field.

    Attributes:
        table: The water table of that field.
        centre: The middle of the section, as x + iy in metres.
        direction: The direction in which it runs.
        half_length: The distance from the centre to each end, in metres.
    """

    table: WaterTable
    centre: complex
    direction: complex
    half_length: float


def choose_section(water: WaterOutcome) -> CrossSection | None:
    """Return a section at right angles to the nearby drains, or None if no field has a drain.

    It passes through the largest wet area. If no land is wet, it passes through the middle of the
    largest field.
    """
    drained = [
        table for table in water.tables if table.field.aquifer.pipework.points.ties.is_on_grid.any()
    ]
    if not drained:
        return None
    if water.wet_areas:
        target = water.wet_areas[0].middle
    else:
        largest = max(drained, key=lambda table: len(table.depth))
        target = largest.field.grid.xy.mean()

    # Centre the section on the nearest cell of a field that has drains.
    nearest = min(drained, key=lambda table: np.abs(table.field.grid.xy - target).min())
    cell_centres = nearest.field.grid.xy
    centre = cell_centres[np.abs(cell_centres - target).argmin()]

    # Average the headings of the drains, with more weight for the near ones. Squaring a heading
    # doubles its angle, so that drains which run in opposite directions count as parallel.
    points = nearest.field.aquifer.pipework.points
    spacing = float(np.median(points.spacing))
    weight = points.length / (np.abs(points.xy - centre) + _NEARBY_DISTANCE * spacing) ** 2
    doubled_angle = np.angle(weight @ points.heading**2)
    drain_direction = np.exp(0.5j * doubled_angle)
    return CrossSection(
        table=nearest,
        centre=centre,
        direction=1j * drain_direction,
        half_length=_SECTION_HALF_LENGTH * spacing,
    )


def section_figure(units: Units, section: CrossSection) -> Any:
    """Return a figure of the ground, the water table and the drains along a cross-section."""
    table = section.table
    soil = table.field.aquifer.soil
    half_length = section.half_length
    offset = np.arange(-half_length, half_length, soil.grid.cell / 2)  # m from the centre
    distance = (offset + half_length) / units.length
    # The ties hold the weights that interpolate between the cells. They ask for a heading at each
    # point, which makes no difference to those weights.
    ties = line_weights(
        soil.grid, section.centre + section.direction * offset, np.ones(len(offset))
    )

    figure, (axis,) = new_figure(1, height=3.2, right_margin=2.1)
    curves = (
        (soil.ground, tr("Ground"), BROWN, "-"),
        (soil.ground - table.conditions.target_depth, tr("Target depth"), GREY, ":"),
        (table.midway, tr("Midway level"), SKY_BLUE, "--"),
        (table.level, tr("Water table"), BLUE, "-"),
    )
    for cell_levels, label, colour, line_style in curves:
        level = np.where(ties.is_on_grid, ties.weights @ cell_levels, np.nan)
        axis.plot(distance, level / units.length, line_style, color=colour, label=label)

    pipe_distance, pipe_level = _pipe_crossings(section)
    axis.plot(
        pipe_distance / units.length,
        pipe_level / units.length,
        "ko",
        markersize=4,
        label=tr("Water level in the pipe"),
    )
    axis.set(xlabel=units.along(tr("Distance")), ylabel=units.along(tr("Elevation")))
    legend_on_the_right(axis, fontsize="small")
    return figure


def _pipe_crossings(section: CrossSection) -> tuple[Floats, Floats]:
    """Return the distance along a section of each drain that it crosses, and its water level.

    The model represents the perforated pipe by points, each at the middle of a short length of
    pipe. That length is crossed if it reaches sideways as far as the section. Both results are
    in metres.
    """
    pipework = section.table.field.aquifer.pipework
    points = pipework.points
    position = (points.xy - section.centre) / section.direction
    along = position.real
    aside = np.abs(position.imag)
    sideways_reach = np.abs((points.heading / section.direction).imag) * points.length / 2
    is_crossed = (aside <= sideways_reach) & (np.abs(along) < section.half_length)
    level = pipework.places.at_points(section.table.state.levels.pipe_level)
    return along[is_crossed] + section.half_length, level[is_crossed]


def outflow_figure(units: Units, water: WaterOutcome) -> Any:
    """Return a figure of the drains' total outflow while the fields drain from saturation.

    At least one field must have a recession in which the drains flow.
    """
    recessions = [recession for recession in water.recessions if recession.outflow.any()]
    # A field's calculation ends when it is dry, so the sum is known only until the first one is.
    start = max(recession.times[0] for recession in recessions)
    end = min(recession.times[-1] for recession in recessions)
    times = np.geomspace(start, end, _OUTFLOW_POINTS)
    outflows = [np.interp(times, recession.times, recession.outflow) for recession in recessions]
    flow = np.sum(outflows, axis=0)
    shown = flow >= np.max(flow) / _OUTFLOW_RANGE

    figure, (axis,) = new_figure(1, height=2.6)
    axis.plot(times[shown] / SECONDS_PER_DAY, flow[shown] / units.flow, color=BLUE)
    steady_flow = water.balance.drains / units.flow
    axis.axhline(steady_flow, color=GREY, linestyle=":", label=tr("Steady flow"))
    axis.set(
        xlabel=tr("Days"), ylabel=units.field_label(fields.FLOW), xlim=(0, None), ylim=(0, None)
    )
    axis.legend(fontsize="small")
    return figure
