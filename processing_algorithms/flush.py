"""subdrain:flush"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ..hydraulics import flushing
from ..hydraulics.findings import Findings, Kind, Status
from ..hydraulics.numerics.arrays import group_sum
from ..hydraulics.sediment import scouring_velocity
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import Number, Sink, Source, Unit, with_column
from .reading.features import Features
from .reading.layout import read_drawing
from .reading.values import read_values
from .results import fields as f
from .results.log import log_status
from .results.wording import Wording, status_words
from .runtime.messages import InputError, tr, translatable
from .writing.destinations import write_text
from .writing.sinks import write_copy

INPUT = Source(
    "INPUT",
    "Intake lines",
    "Gravity lines from the river to the well. Only their length counts.",
    basic=True,
    required=True,
)
DIAMETER = replace(p.DIAMETER, default=600)
COLUMN_DIAMETER = Number(
    "COLUMN_DIAMETER",
    "Column diameter",
    "In the diameter unit. If not set, the recommended one.",
    unit=Unit.DIAMETER,
    low=25,
    high=10000,
)
AIR_DIAMETER = Number(
    "AIR_DIAMETER",
    "Air tube diameter",
    "In the diameter unit. If not set, a tenth of the line's diameter.",
    unit=Unit.DIAMETER,
    low=2,
    high=10000,
)
LIFT = Number(
    "LIFT",
    "Lift",
    "How high over the river the vacuum draws the water, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=5,
    low=0.01,
    high=1e4,
)
SUBMERGENCE = Number(
    "SUBMERGENCE",
    "Submergence",
    "Depth of the line under the river level, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=2,
    low=0,
    high=99,
)
ROUGHNESS = Number(
    "ROUGHNESS", "Friction factor λ", "Of the line and the column.", default=0.023, low=0, high=1
)
LOCAL_LOSS = Number(
    "LOCAL_LOSS",
    "Sum of local losses",
    "Σζ, with the exit's 1. If not set, from the fittings.",
    low=0,
    high=1e4,
)
FITTINGS = (
    Number(
        "TEE_LOSS",
        "Loss in the tee",
        "ζ from the column into the line.",
        default=1.3,
        low=0,
        high=100,
    ),
    Number("BEND_LOSS", "Loss in the bend", "ζ of a 30° bend.", default=0.1, low=0, high=100),
    Number(
        "DIFFUSER_LOSS",
        "Loss in the diffuser",
        "ζ of a 10° diffuser.",
        default=0.1,
        low=0,
        high=100,
    ),
    Number(
        "SCREEN_BAR",
        "Thickness of the screen's bars",
        "The bars are round and upright.",
        unit=Unit.MILLIMETRE,
        default=6,
        low=0,
        high=200,
    ),
    Number(
        "SCREEN_GAP",
        "Gap between the screen's bars",
        "The clear width.",
        unit=Unit.MILLIMETRE,
        default=50,
        low=0.5,
        high=1000,
    ),
)
GRAIN_SIZE = replace(
    p.GRAIN_SIZE, help="Of the sediment that is to be moved.", basic=True, default=2
)
OUTPUT = Sink("OUTPUT", "Flushed lines", "Every input feature, with the results.", required=True)


class Flush(Algorithm):
    key = "flush"
    title = translatable("Flush an intake line by impulse")
    section = "design"
    page = "flushing"
    about = (
        translatable(
            "Water is drawn up a vacuum column and let fall, and swings through the line. This "
            "gives each line the peak velocity and the deepest drop, whether the sediment moves, "
            "whether air gets in, and the least lift that scours."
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
        *p.UNITS,
        OUTPUT,
        p.REPORT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        features, lines = _read(inputs)
        values, grain = np.full((len(features), 8), np.nan), inputs.number(GRAIN_SIZE)
        swing, lift = cache(flushing.first_swing), cache(flushing.least_lift)
        for row, line in list(lines.items()):
            inputs.log.progress(0.8 * row / len(features))
            if swing(line)[0] == np.inf:
                features.notes.skip([row], tr("The column is so narrow that it empties. Widen it."))
                del lines[row]
                continue
            needed = float(scouring_velocity(grain, line.factor)) if line.factor else np.inf
            advised = flushing.recommended_column(line.diameter)
            sizes = advised, line.column_diameter, line.length, line.submergence
            values[row] = *swing(line)[:2], needed, lift(line, needed), *sizes
        peak, drop, needed, least, advised, column, length, submergence = values.T

        findings, skipped, unknown = Findings(), features.notes.skipped, 0 * peak
        findings.add_where(Kind.AIR, drop > submergence, value=drop - submergence)
        findings.add_where(Kind.NO_SCOUR, peak < needed, value=needed)
        Wording().note(features.notes, findings)
        features.notes.add(
            np.flatnonzero(np.isnan(least) & ~skipped),
            tr("No lift that a vacuum can hold will scour it."),
        )
        verdicts = Status.SKIPPED, Status.AIR, Status.SILTING
        status = np.select([skipped, drop > submergence, peak < needed], verdicts, Status.OK)
        table = {
            f.STATUS: status_words(status),
            f.PEAK: peak,
            f.DROP: drop,
            f.COLUMN: advised,
            f.COLUMN_USED: column,
            f.LIFT: least,
            f.SCOURING: needed,
            f.SCOURS: (peak >= needed) + unknown,
            f.AIR: (drop > submergence) + unknown,
            f.LENGTH: length,
            f.NOTES: features.notes.column(),
        }
        log_status(inputs.log, status)
        outputs: dict[str, Any] = {}
        if inputs.given(p.REPORT):
            from .report.flush import flush_report

            outputs |= write_text(
                inputs, p.REPORT, flush_report(inputs.describe(), features, lines, status, table)
            )
        return outputs | write_copy(inputs, OUTPUT, features, table)


def _read(inputs: Inputs) -> tuple[Features, dict[int, flushing.IntakeLine]]:
    too_high = tr(
        "no vacuum holds water higher than {most} m. Give a lower lift.", most=flushing.HIGHEST_LIFT
    )
    if inputs.number(LIFT) > flushing.HIGHEST_LIFT:
        raise InputError(LIFT.name, too_high)
    features, drawing = read_drawing(inputs)
    length = group_sum(drawing.feature, drawing.lines.length, len(features))
    diameter, column, air, lift, submergence, factor, loss = (
        read_values(features, inputs, number).tolist()
        for number in (
            DIAMETER,
            COLUMN_DIAMETER,
            AIR_DIAMETER,
            LIFT,
            SUBMERGENCE,
            ROUGHNESS,
            LOCAL_LOSS,
        )
    )
    features.notes.skip(
        np.flatnonzero(np.greater(lift, flushing.HIGHEST_LIFT)), f"{LIFT.name}: {too_high}"
    )
    if features.notes.skipped.all():
        raise features.notes.nothing_usable()
    fittings = flushing.fittings_loss(*(inputs.number(fitting) for fitting in FITTINGS))
    lines = {
        row: flushing.IntakeLine(
            length=float(length[row]),
            diameter=diameter[row],
            column_diameter=column[row]
            if column[row] > 0
            else flushing.recommended_column(diameter[row]),
            air_diameter=air[row] if air[row] > 0 else diameter[row] / 10,
            lift=lift[row],
            submergence=submergence[row],
            factor=factor[row],
            local_loss=loss[row] if loss[row] >= 0 else fittings,
        )
        for row in np.flatnonzero(~features.notes.skipped).tolist()
    }
    return features, lines
