"""The parameters of laying out a field."""

from __future__ import annotations

from dataclasses import replace

from . import designing, shared
from .kinds import ANY_GEOMETRY, Choice, Number, Source, Unit

FIELDS = replace(designing.FIELDS, basic=True, required=True)
OUTLETS = replace(
    shared.OUTLETS,
    help="Water may leave the field at these points. Give outlets, ditches, or both.",
    basic=True,
)
DITCHES = replace(
    shared.DITCHES,
    help="Mains, or single drains, may discharge anywhere along these lines, or along the banks of "
    "these polygons of water.",
    basic=True,
)
SPACING = replace(
    shared.SPACING,
    help="If it is not set, it is calculated from the soil by Hooghoudt's equation.",
    basic=True,
    low=2,
    high=200,
)
RATE = replace(
    shared.DRAINAGE_RATE,
    help="This is the depth of water that the drains must remove each day.",
    basic=True,
    default=7,
)
WATER_DEPTH = replace(
    shared.GROUNDWATER_DEPTH,
    help="The water table is kept this deep midway between the drains. Give it in the height unit.",
    default=0.5,
)
PATTERN = Choice(
    "PATTERN",
    "Pattern",
    '"The cheapest" tries both patterns, and keeps the one that costs less.',
    basic=True,
    options=("The cheapest", "Parallel", "Herringbone"),
)
BEARING = Number(
    "BEARING",
    "Bearing",
    "This is the direction of the laterals, or of a herringbone's main, clockwise from north. If "
    "it is not set, the best one is chosen.",
    unit=Unit.DEGREE,
    low=-360,
    high=360,
)
MAINS = Source(
    "MAINS",
    "Mains to keep",
    "These mains keep their place on the map, but are graded and sized again.",
)
AVOID = Source(
    "AVOID",
    "Things to avoid",
    "No pipe is laid near these points, lines or polygons, such as poles, cables, trees and "
    "buildings.",
    geometry=ANY_GEOMETRY,
)
CLEARANCE = Number(
    "CLEARANCE",
    "Clearance",
    "Every pipe stays at least this far from the things to avoid.",
    unit=Unit.METRE,
    default=5,
    low=0,
    high=500,
)
MAX_LATERAL = Number(
    "MAX_LATERAL",
    "Maximum length of a lateral",
    "Where laterals would be longer, another main is added.",
    unit=Unit.METRE,
    default=300,
    low=20,
    high=3000,
)
