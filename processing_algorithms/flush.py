"""The algorithm subdrain:flush, which checks whether an impulse scours a river intake's line.

Each feature is one gravity line from the river to the well. Water is drawn up a vacuum column at
the well and released, and the core calculates its first swing through the line. The line is
scoured if the peak velocity moves the sediment. Air gets in if the water in the column drops below
the line. The lines are not joined, and no raster is read.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..hydraulics import flushing
from ..hydraulics.findings import Findings, Kind, Status
from ..hydraulics.numerics.arrays import Floats, Ints, group_sum
from ..hydraulics.sediment import scouring_velocity
from .algorithm import Algorithm
from .parameters import shared
from .parameters.flushing import (
    AIR_DIAMETER,
    COLUMN_DIAMETER,
    DIAMETER,
    FITTINGS,
    GRAIN_SIZE,
    INPUT,
    LIFT,
    LOCAL_LOSS,
    OUTPUT,
    ROUGHNESS,
    SUBMERGENCE,
)
from .parameters.inputs import Inputs
from .parameters.kinds import with_column
from .reading.features import Features
from .reading.layout import read_drawing
from .reading.notes import Notes
from .reading.values import read_values
from .results import fields
from .results.log import log_status
from .results.wording import Wording, status_words
from .runtime.messages import InputError, tr, translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy


class Flush(Algorithm):
    """Calculates an impulse flush for each line, and writes a copy with the results."""

    key = "flush"
    title = translatable("Flush an intake line by impulse")
    section = "design"
    page = "flushing"
    about = (
        translatable(
            "Water is drawn up a vacuum column and released, so that it swings through the line. "
            "For each line, this finds the peak velocity, the deepest drop of the water, whether "
            "the sediment moves, whether air gets in, and the minimum lift that scours."
        ),
    )
    declared = (
        INPUT,
        *with_column(DIAMETER),
        *with_column(LIFT),
        *with_column(SUBMERGENCE),
        GRAIN_SIZE,
        *with_column(COLUMN_DIAMETER),
        *with_column(AIR_DIAMETER),
        *with_column(ROUGHNESS),
        *with_column(LOCAL_LOSS),
        *FITTINGS,
        *shared.UNITS,
        OUTPUT,
        shared.REPORT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        features, lines = _read_intake_lines(inputs)
        swings = _swings(inputs, features, lines)
        status, table = _judge(swings, features.notes)
        log_status(inputs.log, status)
        outputs: dict[str, Any] = {}
        if inputs.given(shared.REPORT):
            from .report.flush import flush_report

            usable = {row: line for row, line in lines.items() if not features.notes.skipped[row]}
            report = flush_report(inputs.describe(), features, usable, status, table)
            outputs |= write_text(inputs, shared.REPORT, report)
        return outputs | write_copy(inputs, OUTPUT, features, table)


@dataclass
class _Swings:
    """The first swing of each feature, in SI units. Each array is NaN for a skipped feature."""

    peak_velocity: Floats
    drop: Floats  # How far the water in the column falls below the river.
    scouring_velocity: Floats
    minimum_lift: Floats  # The lowest lift that scours, or NaN if no vacuum is enough.
    recommended_column: Floats
    column_diameter: Floats
    length: Floats
    submergence: Floats


def _swings(inputs: Inputs, features: Features, lines: dict[int, flushing.IntakeLine]) -> _Swings:
    """Calculate the swing of each line. A feature whose column would empty is skipped."""
    swings = _Swings(*np.full((len(_Swings.__dataclass_fields__), len(features)), np.nan))
    grain_size = inputs.number(GRAIN_SIZE)
    # Many features may have the same dimensions, and each swing takes an integration.
    first_swing = cache(flushing.first_swing)
    minimum_lift = cache(flushing.minimum_lift)
    for row, line in lines.items():
        inputs.log.progress(0.8 * row / len(features))
        peak_velocity, drop = first_swing(line)[:2]
        if peak_velocity == np.inf:
            features.notes.skip([row], tr("The column is so narrow that it empties. Widen it."))
            continue
        needed = float(scouring_velocity(grain_size, line.factor)) if line.factor else np.inf
        swings.peak_velocity[row] = peak_velocity
        swings.drop[row] = drop
        swings.scouring_velocity[row] = needed
        swings.minimum_lift[row] = minimum_lift(line, needed)
        swings.recommended_column[row] = flushing.recommended_column(line.diameter)
        swings.column_diameter[row] = line.column_diameter
        swings.length[row] = line.length
        swings.submergence[row] = line.submergence
    return swings


def _judge(swings: _Swings, notes: Notes) -> tuple[Ints, fields.Table]:
    """Add each feature's remarks to its notes, and return its Status and its result fields."""
    air_gets_in = swings.drop > swings.submergence
    too_slow = swings.peak_velocity < swings.scouring_velocity
    findings = Findings()
    findings.add_where(Kind.AIR, air_gets_in, value=swings.drop - swings.submergence)
    findings.add_where(Kind.NO_SCOUR, too_slow, value=swings.scouring_velocity)
    Wording().note(notes, findings)
    notes.add(
        np.flatnonzero(np.isnan(swings.minimum_lift) & ~notes.skipped),
        tr("No lift that a vacuum can hold will scour it."),
    )
    status = np.select(
        [notes.skipped, air_gets_in, too_slow],
        [Status.SKIPPED, Status.AIR, Status.SILTING],
        Status.OK,
    )
    table = {
        fields.STATUS: status_words(status),
        fields.PEAK: swings.peak_velocity,
        fields.DROP: swings.drop,
        fields.COLUMN: swings.recommended_column,
        fields.COLUMN_USED: swings.column_diameter,
        fields.LIFT: swings.minimum_lift,
        fields.SCOURING: swings.scouring_velocity,
        fields.SCOURS: np.where(notes.skipped, np.nan, ~too_slow),
        fields.AIR: np.where(notes.skipped, np.nan, air_gets_in),
        fields.LENGTH: swings.length,
        fields.NOTES: notes.column(),
    }
    return status, table


def _read_intake_lines(inputs: Inputs) -> tuple[Features, dict[int, flushing.IntakeLine]]:
    """Return the features, and the dimensions of each usable one by its row."""
    too_high = tr(
        "No vacuum holds water higher than {most} m. Give a lower lift.", most=flushing.HIGHEST_LIFT
    )
    if inputs.number(LIFT) > flushing.HIGHEST_LIFT:
        raise InputError(LIFT.name, too_high)
    features, drawing = read_drawing(inputs)
    length = group_sum(drawing.feature, drawing.lines.length, len(features))
    diameter = read_values(features, inputs, DIAMETER)
    column_diameter = read_values(features, inputs, COLUMN_DIAMETER)
    air_diameter = read_values(features, inputs, AIR_DIAMETER)
    lift = read_values(features, inputs, LIFT)
    submergence = read_values(features, inputs, SUBMERGENCE)
    friction_factor = read_values(features, inputs, ROUGHNESS)
    local_loss = read_values(features, inputs, LOCAL_LOSS)
    features.notes.skip(np.flatnonzero(lift > flushing.HIGHEST_LIFT), too_high)
    if features.notes.skipped.all():
        raise features.notes.nothing_usable()

    loss_of_fittings = flushing.fittings_loss(*(inputs.number(fitting) for fitting in FITTINGS))
    local_loss = np.where(np.isnan(local_loss), loss_of_fittings, local_loss)
    air_diameter = np.where(np.isnan(air_diameter), diameter / 10, air_diameter)
    lines = {}
    for row in np.flatnonzero(~features.notes.skipped).tolist():
        column = column_diameter[row]
        if np.isnan(column):
            column = flushing.recommended_column(diameter[row])
        lines[row] = flushing.IntakeLine(
            length=float(length[row]),
            diameter=float(diameter[row]),
            column_diameter=float(column),
            air_diameter=float(air_diameter[row]),
            lift=float(lift[row]),
            submergence=float(submergence[row]),
            factor=float(friction_factor[row]),
            local_loss=float(local_loss[row]),
        )
    return features, lines
