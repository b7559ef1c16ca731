"""The parameters that grading, sizing, designing and laying out share."""

from __future__ import annotations

from . import shared
from .kinds import LINES, POINTS, POLYGONS, TABLE, Number, Raster, Sink, Source, Unit

DEM = Raster(
    "DEM",
    shared.DEM.label,
    "The ground is read from this elevation model at every metre along the drains.",
    basic=True,
    required=True,
)
FIELDS = Source(
    "FIELDS",
    "Fields",
    "The fields are polygons or closed lines of any shape, and may have holes.",
    geometry=POLYGONS,
    also=(LINES,),
)
STATION_STEP = Number(
    "STATION_STEP",
    "Distance between stations",
    "Stations are also set at ends, at grade breaks, and where a limit is exceeded most.",
    unit=Unit.METRE,
    default=25,
    low=0.5,
    high=1e4,
)
MIN_DIAMETER = Number(
    "MIN_DIAMETER",
    "Minimum inner diameter",
    "Give it in the diameter unit. If it is not set, the smallest size in the catalogue may be "
    "used.",
    basic=True,
    unit=Unit.DIAMETER,
    low=10,
    high=5000,
)
MIN_RUN = Number(
    "MIN_RUN",
    "Minimum length of one size",
    "The size does not change again within this length, so a shorter drain has one size.",
    basic=True,
    unit=Unit.METRE,
    default=20,
    low=0,
    high=1e5,
)
SIZING = (MIN_DIAMETER, MIN_RUN)

BILL = Sink(
    "BILL",
    "Bill of quantities",
    "This table gives the length, the cost and the fittings of each pipe size.",
    basic=True,
    geometry=TABLE,
)
STATIONS = Sink(
    "STATIONS",
    "Stations",
    "Each station is a point with its chainage, ground level, invert, cut and grade.",
    geometry=POINTS,
)
PROBLEMS = Sink(
    "PROBLEMS",
    "Problems",
    "There is a point for each problem, with the most serious kinds first.",
    basic=True,
    geometry=POINTS,
)
DESIGNED = Sink(
    "OUTPUT",
    "Designed drains",
    "The lines are split where the size changes, drawn downstream and assessed. Their Z is the "
    "invert.",
    required=True,
)
DESIGN_OUTPUTS = (
    DESIGNED,
    BILL,
    STATIONS,
    PROBLEMS,
    shared.OUTLET_POINTS,
    shared.REPORT,
)
