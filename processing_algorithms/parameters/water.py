"""The parameters of the water table that the drains leave."""

from __future__ import annotations

from dataclasses import replace

from . import designing
from . import shared as p
from .kinds import Number, Unit

RECHARGE = Number(
    "RECHARGE",
    "Recharge",
    "The steady rain that reaches the water table.",
    basic=True,
    unit=Unit.RATE,
    default=7,
    low=0.01,
    high=2000,
)
FIELDS = replace(
    designing.FIELDS,
    help="The land to solve. If not set, half a spacing around the drains.",
    basic=True,
)
DITCHES = replace(
    p.DITCHES, help="They hold their level, in the fields and up to 10 m outside them.", basic=True
)
GROUNDWATER = replace(
    p.GROUNDWATER,
    label="Water table at the edge",
    help="If not set, no water crosses the edge of the fields.",
    basic=False,
)
GROUNDWATER_DEPTH = replace(
    p.GROUNDWATER_DEPTH, label="Depth of the water table at the edge", basic=False
)
POROSITY = Number(
    "POROSITY",
    "Drainable porosity",
    "The share of the soil's volume that drains as the water table falls.",
    basic=True,
    default=0.05,
    low=0.001,
    high=0.5,
)
TARGET_DEPTH = Number(
    "TARGET_DEPTH",
    "Target depth",
    "Land is wet where the water table is nearer the surface. In the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=0.5,
    low=0.01,
    high=10,
)
CELL = Number(
    "CELL", "Cell size", "If not set, a fifth of the spacing.", unit=Unit.METRE, low=0.1, high=500
)
