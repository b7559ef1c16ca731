"""The report of impulse flushing."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...hydraulics.flushing import IntakeLine, first_swing, flush
from ...hydraulics.numerics.arrays import Ints
from ..parameters.description import RunDescription
from ..reading.features import Features
from ..results import fields as f
from ..runtime.messages import tr
from .page import Page
from .plots import BLUE, GREY, RED, new_figure
from .units import Units

MOST_ROWS = 60
MOST_PLOTS = 5
_OVERVIEW = (f.STATUS, f.LENGTH, f.PEAK, f.SCOURING, f.DROP, f.LIFT, f.COLUMN, f.NOTES)


def swing_figure(units: Units, line: IntakeLine, scouring: float) -> Any:
    """V(t) and Z(t)."""
    swing = flush(line)
    figure, (speed, level) = new_figure(2, height=4.2, sharex=True)
    speed.plot(swing.time, swing.velocity, color=BLUE)
    speed.axhline(scouring, color=GREY, linestyle=":", label=tr("Velocity that scours"))
    level.plot(swing.time, swing.level / units.length, color=BLUE)
    level.axhline(
        -line.submergence / units.length, color=GREY, linestyle=":", label=tr("Air gets in")
    )
    speed.set(ylabel=f.VELOCITY.alias)
    level.set(ylabel=units.along(tr("Over the river")), xlabel=tr("Time (s)"))
    speed.legend(fontsize="small")
    level.legend(fontsize="small")
    return figure


def maxima_figure(units: Units, line: IntakeLine) -> Any:
    """Both maxima against length, and against diameter with column and air tube in proportion."""
    figure, axes = new_figure(2, 2, height=4.2, sharex="col")
    scales = np.linspace(0.25, 2.5, 19)
    longer = [replace(line, length=scale * line.length) for scale in scales]
    wider = [
        replace(
            line,
            diameter=s * line.diameter,
            column_diameter=s * line.column_diameter,
            air_diameter=s * line.air_diameter,
        )
        for s in scales
    ]
    per_unit = np.array([1, units.length])
    own = np.array(first_swing(line)[:2]) / per_unit
    sizes = line.length / units.length, line.diameter / units.diameter
    for column, (lines, size) in enumerate(zip((longer, wider), sizes)):
        maxima = np.array([first_swing(other)[:2] for other in lines]) / per_unit
        for which in (0, 1):
            axes[2 * which + column].plot(scales * size, maxima[:, which], color=BLUE)
            axes[2 * which + column].plot(size, own[which], "o", color=RED)
    axes[0].set(ylabel=tr("Peak (m/s)"))
    axes[2].set(ylabel=units.along(tr("Drop")), xlabel=units.alias(f.LENGTH))
    axes[3].set(xlabel=units.across(tr("Diameter")))
    return figure


def flush_report(
    run: RunDescription,
    features: Features,
    lines: dict[int, IntakeLine],
    status: Ints,
    table: f.Table,
) -> str:
    """An overview, and for the worst lines the swing and what length and diameter do to it."""
    page = Page(tr("Impulse flushing: {name}", name=features.name), run)
    page.verdict(status)
    order = np.argsort(-status, kind="stable").tolist()
    rows = order[:MOST_ROWS]
    page.fields(
        {field: table[field] for field in _OVERVIEW}, rows, [features.label(row) for row in rows]
    )
    page.left_out(len(features) - MOST_ROWS)
    for row in [row for row in order if row in lines][:MOST_PLOTS]:
        run.log.progress(0.9)
        page.heading(features.label(row))
        page.figure(
            swing_figure(page.units, lines[row], table[f.SCOURING][row]),
            tr("Velocity in the line, and the water level in the column."),
        )
        page.figure(
            maxima_figure(page.units, lines[row]),
            tr(
                "Peak velocity and deepest drop at other lengths and diameters. The dot is this "
                "line."
            ),
        )
    page.left_out(len(lines) - MOST_PLOTS)
    method = (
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
    )
    return page.finish(method)
