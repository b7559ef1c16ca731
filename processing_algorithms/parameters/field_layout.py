"""The parameters of laying out a field."""

from __future__ import annotations

from dataclasses import replace

from . import designing
from . import shared as p
from .kinds import ANY_GEOMETRY, Choice, Number, Source, Unit

FIELDS = replace(designing.FIELDS, basic=True, required=True)
OUTLETS = replace(
    p.OUTLETS, help="Points at which water may leave. Give these, or ditches.", basic=True
)
DITCHES = replace(p.DITCHES, help="Lines into which mains, or single drains, may run.", basic=True)
SPACING = replace(
    p.SPACING,
    help="If not set, from Hooghoudt's equation and the soil.",
    basic=True,
    low=2,
    high=200,
)
RATE = replace(p.DRAINAGE_RATE, help="What the drains must carry away.", basic=True, default=7)
WATER_DEPTH = replace(
    p.GROUNDWATER_DEPTH, help="Midway between the drains, in the height unit.", default=0.5
)
PATTERN = Choice(
    "PATTERN",
    "Pattern",
    "The cheapest tries both.",
    basic=True,
    options=("The cheapest", "Parallel", "Herringbone"),
)
BEARING = Number(
    "BEARING",
    "Bearing",
    "Clockwise from north: of the laterals, or of a herringbone's main. If not set, the best.",
    unit=Unit.DEGREE,
    low=-360,
    high=360,
)
MAINS = Source("MAINS", "Mains to keep", "They keep their place, and are graded and sized anew.")
AVOID = Source(
    "AVOID",
    "Things to avoid",
    "Points, lines or polygons: poles, cables, trees, buildings.",
    geometry=ANY_GEOMETRY,
)
CLEARANCE = Number(
    "CLEARANCE",
    "Clearance",
    "From any pipe to the things to avoid.",
    unit=Unit.METRE,
    default=5,
    low=0,
    high=500,
)
MAX_LATERAL = Number(
    "MAX_LATERAL",
    "Longest lateral",
    "Longer rows get another main.",
    unit=Unit.METRE,
    default=300,
    low=20,
    high=3000,
)
