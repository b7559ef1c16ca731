"""The algorithm subdrain:spacing, which finds the drain spacing for each soil polygon.

Hooghoudt's equation gives the spacing L at which drains remove a steady rate q while the water
table stands at the height h above them, midway between two drains:

    L² = (8·k_below·d·h + 4·k_above·h²) / q

Here d is the equivalent depth of the soil under the drains. The filtration resistance
Φ = k_above·h / (q·L) is written too, so that an assessment can use the same soil.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..hydraulics.findings import Status
from .algorithm import Algorithm
from .parameters import shared
from .parameters.field_layout import RATE, WATER_DEPTH
from .parameters.inputs import Inputs
from .parameters.kinds import LINES, POLYGONS, Sink, Source, field_for, with_column
from .reading.features import Features
from .reading.polygon_spacings import find_spacings
from .reading.soil_polygons import soil_polygons
from .reading.values import read_values
from .results import fields
from .results.log import log_status
from .results.wording import status_words
from .runtime.messages import InputError, tr, translatable
from .writing.sinks import write_copy

INPUT = Source(
    "INPUT",
    "Soil polygons",
    "Each polygon gets its own drain spacing.",
    basic=True,
    required=True,
    geometry=POLYGONS,
    also=(LINES,),
)
K_BELOW = replace(
    shared.K,
    name="K_BELOW",
    label="Soil conductivity under the drains",
    help="Give this for a soil of two layers. If it is not set, the conductivity is the same as "
    "above the drains.",
    basic=False,
    default=None,
)
OUTPUT = Sink(
    "OUTPUT",
    "Spacing",
    "This is a copy of the polygons, with the spacing and the filtration resistance Φ.",
    required=True,
    geometry=POLYGONS,
)


class Spacing(Algorithm):
    """Finds the drain spacing of soil polygons, for one or two soil layers."""

    key = "spacing"
    title = translatable("Find the drain spacing")
    section = "design"
    page = "design"
    about = (
        translatable(
            "For each soil polygon, this finds the spacing at which drains remove the drainage "
            "rate while the water table stays at its design depth. It uses Hooghoudt's equation, "
            "for one or two soil layers."
        ),
        translatable("With two layers, use Φ together with the conductivity above the drains."),
    )
    declared = (
        INPUT,
        *with_column(RATE),
        *with_column(WATER_DEPTH),
        *with_column(shared.DEPTH),
        *shared.SOIL,
        field_for(shared.BARRIER_DEPTH),
        *with_column(K_BELOW),
        *with_column(shared.DIAMETER),
        *shared.UNITS,
        OUTPUT,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        features = Features(inputs, INPUT)
        notes = features.notes
        rate = read_values(features, inputs, RATE)
        water_depth = read_values(features, inputs, WATER_DEPTH)
        drain_depth = read_values(features, inputs, shared.DEPTH)
        k_below = read_values(features, inputs, K_BELOW)
        radius = read_values(features, inputs, shared.DIAMETER) / 2
        if inputs.given(shared.ENTRY_RADIUS):
            radius = np.full(len(features), inputs.number(shared.ENTRY_RADIUS))
        polygons = soil_polygons(features, inputs, INPUT)

        head = drain_depth - water_depth
        if (head <= 0).all():
            text = tr(
                "The water table must be above the drains. Give a value that is less than DEPTH."
            )
            raise InputError(WATER_DEPTH.name, text)
        notes.skip(np.flatnonzero(head <= 0), tr("The design water table is not above the drains."))

        spacing, soil = find_spacings(
            polygons,
            inputs,
            INPUT,
            ~notes.skipped,
            rate=rate,
            drain_depth=drain_depth,
            water_depth=water_depth,
            radius=radius,
            k_below=k_below,
            progress=inputs.log.progress,
        )
        text = tr("No spacing from 1 to 2000 m fits. Check the conductivity and the rate.")
        notes.skip(np.flatnonzero(np.isnan(spacing) & ~notes.skipped), text)
        if notes.skipped.all():
            raise notes.nothing_usable()

        status = np.where(notes.skipped, Status.SKIPPED, Status.OK)
        log_status(inputs.log, status)
        table = {
            fields.STATUS: status_words(status),
            fields.SPACING: spacing,
            fields.PHI: soil.mean(soil.k_above) * head / (rate * spacing),
            fields.EQUIVALENT_DEPTH: soil.equivalent_depths(spacing),
            fields.NOTES: notes.column(),
        }
        return write_copy(inputs, OUTPUT, features, table)
