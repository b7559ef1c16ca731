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
    Sink,
    Source,
    Unit,
    with_column,
)

INPUT = Source("INPUT", "Drains", "Drain lines, drawn in any direction.", basic=True, required=True)
DEM = Raster(
    "DEM", "Ground elevation", "Not needed when nothing is measured from the ground.", basic=True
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
    basic=True,
    unit=Unit.RATE,
    low=0.01,
    high=2000,
)

INVERT_SOURCE = Choice(
    "INVERT_SOURCE",
    "Inverts come from",
    "DEM minus depth fits one straight grade to the ground under each feature. Laid to grade "
    "suits drains whose levels nobody knows. Automatic takes the layer's design if it holds one, "
    "and else DEM minus depth.",
    options=("DEM minus depth", "Fields", "Vertex Z", "Laid to grade", "Automatic"),
    preset=4,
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
    "A design keeps its own outlets. Others are found from the layout, the pipes and the ground.",
    options=("Find each network's outlet", "Flow as drawn"),
)
OUTLETS = Source(
    "OUTLETS",
    "Outlets",
    "Points within 10 m of a drain. They override the flow direction of their networks.",
    basic=True,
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

DITCHES = Source(
    "DITCHES",
    "Ditches",
    "Lines. A network's outlet is the free end within 10 m of one, unless an outlet point names "
    "another.",
)
DITCH_LEVEL = Number(
    "DITCH_LEVEL",
    "Water level in the ditches",
    "An elevation, in the height unit. It serves for outlets that have no level of their own.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
INLETS = Source(
    "INLETS",
    "Inlets",
    "Points within 10 m of a drain: surface inlets, springs, or flow from land upstream.",
    geometry=POINTS,
)
INLET_FLOW = Number(
    "INLET_FLOW",
    "Flow into each inlet",
    "It adds to the water from the soil.",
    unit=Unit.FLOW,
    low=0,
    high=1e5,
)
Z_TOLERANCE = Number(
    "Z_TOLERANCE",
    "Noise in vertex Z",
    "Smaller wiggles are noise, in the height unit. If not set, it is estimated from each line's "
    "scatter, and is at least 1 cm.",
    unit=Unit.HEIGHT,
    low=0,
    high=2,
)
MIN_GRADE = Number(
    "MIN_GRADE",
    "Least grade",
    "0.001 is 0.1%.",
    unit=Unit.SLOPE,
    default=0.001,
    low=0,
    high=0.09,
)
MAX_DEPTH = Number(
    "MAX_DEPTH",
    "Greatest depth",
    "From the ground to the invert, in the height unit.",
    unit=Unit.HEIGHT,
    default=1.8,
    low=0.1,
    high=15,
)
OUTLET_INVERT = Number(
    "OUTLET_INVERT",
    "Lowest invert at the outlet",
    "An elevation, in the height unit.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
FREEBOARD = Number(
    "FREEBOARD",
    "Outlet over the ditch",
    "From the ditch's water, or else from its bed in the DEM, up to the outlet's invert. In the "
    "height unit.",
    unit=Unit.HEIGHT,
    default=0.15,
    low=0,
    high=5,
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
    "A drain silts up where neither its flow nor its grade gives this velocity.",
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
    basic=True,
    options=("European corrugated", "North American single-wall"),
)
CATALOGUE_FILE = Path(
    "CATALOGUE_FILE",
    "Your own catalogue (CSV)",
    "Columns: name, inner_mm, and if you like roughness and price per metre.",
)
REPORT = FileOutput("REPORT", "Report", "One HTML file, with plots.", pattern="HTML (*.html)")

OUTLET_POINTS = Sink(
    "OUTLET_POINTS",
    "Outlet points",
    "Each network's outlet, with flow, pipe length, drained area and the rate that they imply.",
    basic=True,
    geometry=POINTS,
)

WATER_TABLE = (GROUNDWATER, GROUNDWATER_KIND, GROUNDWATER_SCALE, GROUNDWATER_DEPTH)
LIMITS = (MIN_GRADE, MIN_COVER, MAX_DEPTH, *with_column(OUTLET_INVERT, "OUTLETS"), FREEBOARD)
INVERTS = (
    *with_column(DEPTH),
    INVERT_SOURCE,
    INVERT_START_FIELD,
    INVERT_END_FIELD,
    Z_TOLERANCE,
    *LIMITS,
)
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
JOINS = (DIRECTION, OUTLETS, DITCHES, *with_column(DITCH_LEVEL, "DITCHES"), SNAP)
POINT_FLOWS = (INLETS, *with_column(INLET_FLOW, "INLETS"))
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
    *POINT_FLOWS,
)
ASSESSMENT = (*NETWORK, METHOD, *VELOCITIES, HEAD_SHARE, *CATALOGUES)
