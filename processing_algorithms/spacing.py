"""subdrain:spacing"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ..hydraulics.findings import Status
from ..hydraulics.soil import drain_spacing, equivalent_depth
from .algorithm import Algorithm
from .parameters import shared as p
from .parameters.field_layout import RATE, WATER_DEPTH
from .parameters.inputs import Inputs
from .parameters.kinds import POLYGONS, Sink, Source, with_column
from .reading.features import Features
from .reading.soils import polygon_conductivity
from .reading.values import read_values
from .results import fields as f
from .results.log import log_status
from .results.wording import status_words
from .runtime.messages import InputError, tr, translatable
from .writing.sinks import write_copy

INPUT = Source(
    "INPUT",
    "Soil polygons",
    "Each gets a spacing of its own.",
    basic=True,
    required=True,
    geometry=POLYGONS,
)
K_BELOW = replace(
    p.K,
    name="K_BELOW",
    label="Soil conductivity under the drains",
    help="For a soil of two layers. If not set, the same as above the drains.",
    basic=False,
    default=None,
)
OUTPUT = Sink(
    "OUTPUT", "Spacing", "The polygons, with spacing and Φ.", required=True, geometry=POLYGONS
)


class Spacing(Algorithm):
    key = "spacing"
    title = translatable("Find the drain spacing")
    section = "design"
    page = "design"
    about = (
        translatable(
            "Gives each soil polygon the spacing at which drains carry the drainage rate away "
            "with the water table at its design depth, by Hooghoudt's equation, for one or two "
            "soil layers."
        ),
        translatable("With two layers, Φ goes with the conductivity above the drains."),
    )
    declared = (
        INPUT,
        *with_column(RATE),
        *with_column(WATER_DEPTH),
        *with_column(p.DEPTH),
        *with_column(p.K),
        p.K_RASTER,
        *with_column(K_BELOW),
        *with_column(p.BARRIER_DEPTH),
        p.ENTRY_RADIUS,
        *with_column(p.DIAMETER),
        *p.UNITS,
        OUTPUT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        features = Features(inputs, INPUT)
        notes = features.notes
        rate, water, depth, below, barrier, diameter = (
            read_values(features, inputs, number)
            for number in (RATE, WATER_DEPTH, p.DEPTH, K_BELOW, p.BARRIER_DEPTH, p.DIAMETER)
        )
        above, head = polygon_conductivity(features, inputs), depth - water
        below = np.where(np.isnan(below), above, below)
        radius = np.where(inputs.given(p.ENTRY_RADIUS), inputs.number(p.ENTRY_RADIUS), diameter / 2)
        if (head <= 0).all():
            text = tr("the water table must be above the drains. Make it less than DEPTH.")
            raise InputError(WATER_DEPTH.name, text)
        notes.skip(np.flatnonzero(head <= 0), tr("The design water table is not above the drains."))

        spacing, solve = np.full(len(features), np.nan), cache(drain_spacing)
        for row in np.flatnonzero(~notes.skipped):
            inputs.log.progress(row / len(features))
            spacing[row] = solve(*(v[row] for v in (rate, head, above, below, barrier, radius)))
        text = tr("No spacing from 1 to 2000 m fits. Check the conductivity and the rate.")
        notes.skip(np.flatnonzero(np.isnan(spacing) & ~notes.skipped), text)
        if notes.skipped.all():
            raise notes.nothing_usable()
        status = np.where(notes.skipped, Status.SKIPPED, Status.OK)
        log_status(inputs.log, status)
        table = {
            f.STATUS: status_words(status),
            f.SPACING: spacing,
            f.PHI: above * head / (rate * spacing),
            f.EQUIVALENT_DEPTH: equivalent_depth(barrier, spacing, radius),
            f.NOTES: notes.column(),
        }
        return write_copy(inputs, OUTPUT, features, table)
