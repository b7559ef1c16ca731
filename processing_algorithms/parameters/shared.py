"""The parameters that several algorithms share. Each means the same wherever it appears."""

from __future__ import annotations

from .kinds import (
    POINTS,
    Choice,
    Column,
    FileOutput,
    Number,
    Path,
    Raster,
    Source,
    Unit,
    with_column,
)

INPUT = Source("INPUT", "Drains", "Drain lines, drawn in any direction.", basic=True, required=True)
DEM = Raster(
    "DEM", "Ground (DEM)", "Not needed when nothing is measured from the ground.", basic=True
)

GROUNDWATER = Raster(
    "GROUNDWATER", "Water table", "Its elevation, or its depth below ground.", basic=True
)
GROUNDWATER_KIND = Choice(
    "GROUNDWATER_KIND",
    "The water-table raster holds",
    "A depth needs the DEM too.",
    basic=True,
    options=("Elevation", "Depth below ground"),
)
GROUNDWATER_SCALE = Number(
    "GROUNDWATER_SCALE",
    "Factor on the water-table raster",
    "-0.01 reads negative centimetres.",
    default=1,
    low=-1000,
    high=1000,
)
GROUNDWATER_DEPTH = Number(
    "GROUNDWATER_DEPTH",
    "Design depth of the water table",
    "Below the ground, in the height unit. It takes the place of the water-table raster.",
    basic=True,
    unit=Unit.HEIGHT,
    low=-2,
    high=30,
)
DRAINAGE_RATE = Number(
    "DRAINAGE_RATE",
    "Drainage rate",
    "A fixed inflow, in place of soil and water table.",
    unit=Unit.RATE,
    low=0.01,
    high=2000,
)

INVERT_SOURCE = Choice(
    "INVERT_SOURCE",
    "Inverts come from",
    "From the DEM, each feature is one straight grade, fitted to the ground.",
    options=("DEM minus depth", "Fields", "Vertex Z"),
)
DEPTH = Number(
    "DEPTH",
    "Drain depth",
    "From the ground to the invert, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=1.1,
    low=0.05,
    high=15,
)
INVERT_START_FIELD = Column(
    "INVERT_START_FIELD", "Invert at the first vertex", "An elevation, in the height unit."
)
INVERT_END_FIELD = Column(
    "INVERT_END_FIELD", "Invert at the last vertex", "An elevation, in the height unit."
)
DIAMETER = Number(
    "DIAMETER",
    "Inner diameter",
    "In the diameter unit.",
    basic=True,
    unit=Unit.DIAMETER,
    default=80,
    low=10,
    high=5000,
)
HEIGHT_UNIT = Choice(
    "HEIGHT_UNIT",
    "Height unit",
    "Of rasters, Z, depths and levels. Result fields stay metric.",
    options=("Metres", "Feet"),
)
DIAMETER_UNIT = Choice(
    "DIAMETER_UNIT",
    "Diameter unit",
    "Of the diameters that you give. Result fields stay in mm.",
    options=("Millimetres", "Centimetres", "Metres", "Inches"),
)

K = Number(
    "K",
    "Soil conductivity",
    "Saturated hydraulic conductivity.",
    basic=True,
    unit=Unit.CONDUCTIVITY,
    default=1,
    low=1e-4,
    high=5000,
)
K_RASTER = Raster(
    "K_RASTER", "Soil conductivity, from a raster", "In m/day. A value in the field overrides it."
)
PERFORATED_FIELD = Column(
    "PERFORATED_FIELD",
    "Perforated, from a field",
    "No, false or 0 for solid pipe. Without it, all pipes are perforated.",
)
PHI = Number(
    "PHI",
    "Filtration resistance Φ",
    "Inflow per metre is k·z/Φ. If not set, from Hooghoudt.",
    low=1e-3,
    high=1e6,
)
SPACING = Number(
    "SPACING",
    "Drain spacing",
    "If not set, the distance to parallel drains within 100 m.",
    unit=Unit.METRE,
    low=0.5,
    high=2000,
)
BARRIER_DEPTH = Number(
    "BARRIER_DEPTH",
    "Impermeable layer under the drains",
    "Its depth below drain level.",
    unit=Unit.METRE,
    default=2,
    low=0,
    high=1000,
)
ENTRY_RADIUS = Number(
    "ENTRY_RADIUS",
    "Entry radius",
    "Effective radius with the envelope. If not set, the pipe's.",
    unit=Unit.METRE,
    low=1e-4,
    high=3,
)

FRICTION = Choice(
    "FRICTION",
    "Friction law",
    "It decides what the roughness means.",
    options=("Manning", "Colebrook–White", "Fixed λ"),
)
ROUGHNESS = Number(
    "ROUGHNESS",
    "Roughness",
    "Manning's n (0.015 if not set), Colebrook's k_s in mm (3), or λ (0.03).",
    low=0,
    high=50,
)

DIRECTION = Choice(
    "DIRECTION",
    "Flow direction",
    "The outlet that is found is the network's lowest free end.",
    options=("Find each network's outlet", "Flow as drawn"),
)
OUTLETS = Source(
    "OUTLETS",
    "Outlets",
    "Points within 10 m of a drain. They override the flow direction of their networks.",
    geometry=POINTS,
)
OUTLET_LEVEL = Number(
    "OUTLET_LEVEL",
    "Water level at the outlet",
    "An elevation, in the height unit. If not set, the outfall is free.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
SNAP = Number(
    "SNAP",
    "Snapping distance",
    "A line's end joins any line within this distance.",
    unit=Unit.METRE,
    default=0.5,
    low=0,
    high=20,
)

METHOD = Choice(
    "METHOD",
    "Method",
    "The closed form can give much too little flow. Use it to compare.",
    options=("Network", "Published closed form"),
)
V_MIN = Number(
    "V_MIN",
    "Least velocity",
    "A drain that never reaches it silts up.",
    unit=Unit.SPEED,
    default=0.15,
    low=0,
    high=10,
)
V_MAX = Number(
    "V_MAX",
    "Greatest velocity",
    "Faster water can wash soil into the pipe.",
    unit=Unit.SPEED,
    default=1.5,
    low=0.01,
    high=100,
)
GRAIN_SIZE = Number(
    "GRAIN_SIZE",
    "Grain size",
    "If set, the least velocity is the one that carries these grains.",
    unit=Unit.MILLIMETRE,
    low=0.001,
    high=100,
)
SOLIDS = Number(
    "SOLIDS",
    "Solids in the water",
    "By volume. Used with the grain size.",
    unit=Unit.PERCENT,
    default=1,
    low=1e-4,
    high=50,
)
HEAD_SHARE = Number(
    "HEAD_SHARE",
    "Share of the head for friction",
    "How much of the water table's head a level pipe of optimal diameter may use.",
    default=0.25,
    low=0.001,
    high=1,
)
MIN_COVER = Number(
    "MIN_COVER",
    "Least cover",
    "Soil over the crown, in the height unit.",
    unit=Unit.HEIGHT,
    default=0.7,
    low=0,
    high=10,
)
CATALOGUE = Choice(
    "CATALOGUE",
    "Pipe catalogue",
    "The sizes that can be bought.",
    options=("European corrugated", "North American single-wall"),
)
CATALOGUE_FILE = Path(
    "CATALOGUE_FILE",
    "Your own catalogue (CSV)",
    "Columns: name, inner_mm, and if you like roughness and price per metre.",
)
REPORT = FileOutput("REPORT", "Report", "One HTML file, with plots.", pattern="HTML (*.html)")

WATER_TABLE = (GROUNDWATER, GROUNDWATER_KIND, GROUNDWATER_SCALE, GROUNDWATER_DEPTH)
INVERTS = (*with_column(DEPTH), INVERT_SOURCE, INVERT_START_FIELD, INVERT_END_FIELD)
UNITS = (HEIGHT_UNIT, DIAMETER_UNIT)
SOIL = (
    *with_column(K),
    K_RASTER,
    PERFORATED_FIELD,
    *with_column(PHI),
    *with_column(SPACING),
    BARRIER_DEPTH,
    ENTRY_RADIUS,
)
PIPE_WALL = (FRICTION, *with_column(ROUGHNESS))
JOINS = (DIRECTION, OUTLETS, SNAP)
TAILWATER = with_column(OUTLET_LEVEL, "OUTLETS")
VELOCITIES = (V_MIN, V_MAX, GRAIN_SIZE, SOLIDS)
CATALOGUES = (CATALOGUE, CATALOGUE_FILE)

NETWORK = (
    INPUT,
    DEM,
    *WATER_TABLE,
    DRAINAGE_RATE,
    *INVERTS,
    *with_column(DIAMETER),
    *UNITS,
    *SOIL,
    *PIPE_WALL,
    *JOINS,
    *TAILWATER,
)
ASSESSMENT = (*NETWORK, METHOD, *VELOCITIES, HEAD_SHARE, MIN_COVER, *CATALOGUES)
