"""The report on the impulse flushing of river intake lines.

A vacuum lifts water in an upright column at the end of the line. When an air tube is opened, the
water falls and swings to and fro through the line. The peak velocity of the swing decides whether
the sediment is scoured out. The maximum drop of the column below the river decides whether air
gets into the line.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...hydraulics.flushing import IntakeLine, first_swing, flush
from ...hydraulics.numerics.arrays import Floats, Ints
from ..parameters.description import RunDescription
from ..parameters.display import Units
from ..parameters.kinds import Unit
from ..reading.features import Features
from ..results import fields
from ..runtime.messages import tr
from .page import Page
from .plots import BLUE, GREY, RED, new_figure

_MAX_TABLE_ROWS = 60
_MAX_PLOTTED_LINES = 5
_SCALES = np.linspace(0.25, 2.5, 19)  # The multiples of a line's length and diameter to compare.
_OVERVIEW_FIELDS = (
    fields.STATUS,
    fields.LENGTH,
    fields.PEAK,
    fields.SCOURING,
    fields.DROP,
    fields.LIFT,
    fields.COLUMN,
    fields.NOTES,
)


def flush_report(
    run: RunDescription,
    features: Features,
    lines: dict[int, IntakeLine],
    status: Ints,
    table: fields.Table,
) -> str:
    """Return the report as HTML: an overview, and two figures for each of the worst lines.

    Args:
        run: The run's units, inputs and log.
        features: The input features.
        lines: The intake line of each feature that was not skipped, by its row.
        status: The `Status` of each feature.
        table: The results of each feature.
    """
    page = Page(tr("Impulse flushing: {name}", name=features.name), run)
    page.verdict(status)

    worst_first = np.argsort(-status, kind="stable").tolist()
    listed = worst_first[:_MAX_TABLE_ROWS]
    overview = {field: table[field] for field in _OVERVIEW_FIELDS}
    page.result_table(overview, listed, [features.label(row) for row in listed])
    page.mention_omitted(len(features) - _MAX_TABLE_ROWS)

    solved = [row for row in worst_first if row in lines]
    for row in solved[:_MAX_PLOTTED_LINES]:
        run.log.progress(0.9)  # This also lets the user cancel.
        page.heading(features.label(row))
        swing = _swing_figure(page.units, lines[row], table[fields.SCOURING][row])
        page.figure(swing, tr("Velocity in the line, and the water level in the column."))
        caption = tr(
            "Peak velocity and maximum drop at other lengths and diameters. The dot marks this "
            "line."
        )
        page.figure(_sensitivity_figure(page.units, lines[row]), caption)
    page.mention_omitted(len(lines) - _MAX_PLOTTED_LINES)
    return page.finish(_method())


def _method() -> list[str]:
    """Return the sentences that describe the method and its assumptions."""
    return [
        tr(
            "The water moves as one rigid column, with friction, local losses and the resistance "
            "of the air tube."
        ),
        tr(
            "The sediment moves when the wall shear passes Shields' threshold for loose quartz "
            "grains. Cohesive deposits need more."
        ),
        tr(
            "Once the column drops below the line, air gets in and the rest of the swing is only "
            "indicative."
        ),
    ]


def _swing_figure(units: Units, line: IntakeLine, scouring_velocity: float) -> Any:
    """Return a figure of the velocity in the line and the level in the column against time."""
    swing = flush(line)
    figure, (velocity_axis, level_axis) = new_figure(2, height=4.2, sharex=True)

    velocity_axis.plot(swing.time, swing.velocity / units.speed, color=BLUE)
    label = tr("Scouring velocity")
    velocity_axis.axhline(scouring_velocity / units.speed, color=GREY, linestyle=":", label=label)
    velocity_axis.set(ylabel=units.field_label(fields.VELOCITY))
    velocity_axis.legend(fontsize="small")

    level_axis.plot(swing.time, swing.level / units.length, color=BLUE)
    line_level = -line.submergence / units.length
    level_axis.axhline(line_level, color=GREY, linestyle=":", label=tr("Air gets in"))
    level_axis.set(ylabel=units.along(tr("Level above the river")), xlabel=tr("Time (s)"))
    level_axis.legend(fontsize="small")
    return figure


def _sensitivity_figure(units: Units, line: IntakeLine) -> Any:
    """Return a figure of the peak velocity and the maximum drop against length and diameter."""
    figure, axes = new_figure(2, 2, height=4.2, sharex="col")
    peak_by_length, peak_by_diameter, drop_by_length, drop_by_diameter = axes
    (own_peak,), (own_drop,) = _peaks_and_drops(units, [line])

    def draw(peak_axis: Any, drop_axis: Any, variants: list[IntakeLine], own_size: float) -> None:
        peaks, drops = _peaks_and_drops(units, variants)
        peak_axis.plot(_SCALES * own_size, peaks, color=BLUE)
        peak_axis.plot(own_size, own_peak, "o", color=RED)
        drop_axis.plot(_SCALES * own_size, drops, color=BLUE)
        drop_axis.plot(own_size, own_drop, "o", color=RED)

    other_lengths = [replace(line, length=scale * line.length) for scale in _SCALES]
    other_diameters = [_with_scaled_diameters(line, scale) for scale in _SCALES]
    draw(peak_by_length, drop_by_length, other_lengths, line.length / units.length)
    draw(peak_by_diameter, drop_by_diameter, other_diameters, line.diameter / units.diameter)

    peak_by_length.set(ylabel=units.label(tr("Peak"), Unit.SPEED))
    drop_by_length.set(ylabel=units.along(tr("Drop")), xlabel=units.field_label(fields.LENGTH))
    drop_by_diameter.set(xlabel=units.diameter_label(tr("Diameter")))
    return figure


def _with_scaled_diameters(line: IntakeLine, scale: float) -> IntakeLine:
    """Return the line with another diameter, and with its column and air tube in proportion."""
    return replace(
        line,
        diameter=scale * line.diameter,
        column_diameter=scale * line.column_diameter,
        air_diameter=scale * line.air_diameter,
    )


def _peaks_and_drops(units: Units, lines: list[IntakeLine]) -> tuple[Floats, Floats]:
    """Return each line's peak velocity and its maximum drop, in the reader's units."""
    peaks, drops, _ = np.array([first_swing(line) for line in lines]).T
    return peaks / units.speed, drops / units.length
