"""The parameters of the water table that the drains leave."""

from __future__ import annotations

from dataclasses import replace

from ...hydraulics.constants import USUAL_DITCH_WIDTH
from . import designing, shared
from .kinds import Number, Unit

INPUT = replace(
    shared.INPUT,
    help="The drain lines. Leave them out to see the fields as they are without drains.",
    required=False,
)
RECHARGE = Number(
    "RECHARGE",
    "Recharge",
    "This is the steady rate at which rain reaches the water table.",
    basic=True,
    unit=Unit.RATE,
    default=7,
    low=0.01,
    high=2000,
)
FIELDS = replace(
    designing.FIELDS,
    help="The water table is found within these polygons. If they are not given, it is found "
    "within half a spacing of the drains.",
    basic=True,
)
DITCHES = replace(
    shared.DITCHES,
    help="Ditches in the fields, or up to 10 m outside them, hold the water table at their own "
    "level.",
    basic=True,
)
DITCH_WIDTH = Number(
    "DITCH_WIDTH",
    "Width of the water in the ditches",
    "A narrow ditch drains less well than a wide one, as the flow must converge on it. Water that "
    "is drawn as a polygon has its own width.",
    unit=Unit.METRE,
    default=USUAL_DITCH_WIDTH,
    low=0.05,
    high=1000,
)
GROUNDWATER = replace(
    shared.GROUNDWATER,
    label="Water table at the edge",
    help="If it is not set, no water crosses the edge of the fields.",
    basic=False,
)
GROUNDWATER_DEPTH = replace(
    shared.GROUNDWATER_DEPTH, label="Depth of the water table at the edge", basic=False
)
POROSITY = Number(
    "POROSITY",
    "Drainable porosity",
    "This is the share of the soil's volume that empties as the water table falls.",
    basic=True,
    default=0.05,
    low=0.001,
    high=0.5,
)
TARGET_DEPTH = Number(
    "TARGET_DEPTH",
    "Target depth",
    "Land counts as wet where the water table is shallower than this. Give it in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=0.5,
    low=0.01,
    high=10,
)
CELL = Number(
    "CELL",
    "Cell size",
    "If it is not set, a cell is a fifth of the drain spacing.",
    unit=Unit.METRE,
    low=0.1,
    high=500,
)
