"""The parameters that grading, sizing, designing and laying out share."""

from __future__ import annotations

from . import shared as p
from .kinds import POINTS, POLYGONS, TABLE, Number, Raster, Sink, Source, Unit

DEM = Raster(
    "DEM", p.DEM.label, "It is read at every metre along the drains.", basic=True, required=True
)
FIELDS = Source(
    "FIELDS", "Fields", "Polygons of any shape, with or without holes.", geometry=POLYGONS
)
STATION_STEP = Number(
    "STATION_STEP",
    "Distance between stations",
    "Ends, grade breaks and the worst breaches are staked too.",
    unit=Unit.METRE,
    default=25,
    low=0.5,
    high=1e4,
)
MIN_DIAMETER = Number(
    "MIN_DIAMETER",
    "Smallest inner diameter",
    "In the diameter unit. If not set, the catalogue's smallest.",
    basic=True,
    unit=Unit.DIAMETER,
    low=10,
    high=5000,
)
MIN_RUN = Number(
    "MIN_RUN",
    "Shortest run of one size",
    "A drain that is shorter has one size.",
    basic=True,
    unit=Unit.METRE,
    default=20,
    low=0,
    high=1e5,
)
BILL = Sink(
    "BILL", "Bill of quantities", "Length, cost and fittings by size.", basic=True, geometry=TABLE
)
STATIONS = Sink(
    "STATIONS",
    "Stations",
    "The staking table: chainage, ground, invert, cut and grade.",
    geometry=POINTS,
)
PROBLEMS = Sink(
    "PROBLEMS",
    "Problems",
    "A point for each problem, the worst kinds first.",
    basic=True,
    geometry=POINTS,
)
DESIGNED = Sink(
    "OUTPUT",
    "Designed drains",
    "Cut where the size changes, drawn downstream and assessed. Z is the invert.",
    required=True,
)
DESIGN_OUTPUTS = (
    DESIGNED,
    BILL,
    STATIONS,
    PROBLEMS,
    p.OUTLET_POINTS,
    p.REPORT,
)
