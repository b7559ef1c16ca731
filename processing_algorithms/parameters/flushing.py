"""The parameters of flushing a river intake's gravity line by an impulse."""

from __future__ import annotations

from dataclasses import replace

from . import shared
from .kinds import Number, Sink, Source, Unit

INPUT = Source(
    "INPUT",
    "Intake lines",
    "These are the gravity lines from the river to the well. Only their length is used.",
    basic=True,
    required=True,
)
DIAMETER = replace(shared.DIAMETER, default=600)
COLUMN_DIAMETER = Number(
    "COLUMN_DIAMETER",
    "Column diameter",
    "Give it in the diameter unit. If it is not set, the recommended diameter is used.",
    unit=Unit.DIAMETER,
    low=25,
    high=10000,
)
AIR_DIAMETER = Number(
    "AIR_DIAMETER",
    "Air tube diameter",
    "Give it in the diameter unit. If it is not set, it is a tenth of the line's diameter.",
    unit=Unit.DIAMETER,
    low=2,
    high=10000,
)
LIFT = Number(
    "LIFT",
    "Lift",
    "The vacuum draws the water this high above the river. Give it in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=5,
    low=0.01,
    high=1e4,
)
SUBMERGENCE = Number(
    "SUBMERGENCE",
    "Submergence",
    "The line lies this deep under the river's level. Give it in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=2,
    low=0,
    high=99,
)
ROUGHNESS = Number(
    "ROUGHNESS",
    "Friction factor λ",
    "The same factor applies to the line and to the column.",
    default=0.023,
    low=0,
    high=1,
)
LOCAL_LOSS = Number(
    "LOCAL_LOSS",
    "Sum of local losses",
    "This is Σζ, including 1 for the exit. If it is not set, it is summed from the fittings.",
    low=0,
    high=1e4,
)
FITTINGS = (
    Number(
        "TEE_LOSS",
        "Loss in the tee",
        "This is the loss coefficient ζ from the column into the line.",
        default=1.3,
        low=0,
        high=100,
    ),
    Number(
        "BEND_LOSS",
        "Loss in the bend",
        "This is the loss coefficient ζ of a 30° bend.",
        default=0.1,
        low=0,
        high=100,
    ),
    Number(
        "DIFFUSER_LOSS",
        "Loss in the diffuser",
        "This is the loss coefficient ζ of a 10° diffuser.",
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
        "Give the clear width between two bars.",
        unit=Unit.MILLIMETRE,
        default=50,
        low=0.5,
        high=1000,
    ),
)
GRAIN_SIZE = replace(
    shared.GRAIN_SIZE,
    help="This is the grain size of the sediment that is to be moved.",
    basic=True,
    default=2,
)
OUTPUT = Sink(
    "OUTPUT",
    "Flushed lines",
    "This is a copy of every input feature, with the result fields added.",
    required=True,
)
