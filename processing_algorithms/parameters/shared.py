"""The parameters that several algorithms share, and the groups in which they are declared.

A parameter means the same in every algorithm. The groups are at the end of this file. To give a
new parameter to every algorithm that deals with the soil, for example, add it to SOIL there.
"""

from __future__ import annotations

from dataclasses import replace

from .kinds import (
    LINES,
    POINTS,
    POLYGONS,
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

# The drains, the ground and the water.

INPUT = Source(
    "INPUT",
    "Drains",
    "The drain lines. They may be drawn in any direction.",
    basic=True,
    required=True,
)
DEM = Raster(
    "DEM",
    "Ground elevation",
    "A digital elevation model of the ground. It is needed unless all levels are given as "
    "elevations.",
    basic=True,
)

GROUNDWATER = Raster(
    "GROUNDWATER",
    "Water table",
    "This raster holds the elevation of the water table, or its depth below the ground.",
    basic=True,
)
GROUNDWATER_KIND = Choice(
    "GROUNDWATER_KIND",
    "Kind of water-table raster",
    "Choose what the raster holds. If it holds depths, the DEM is needed too.",
    basic=True,
    options=("Elevation", "Depth below ground"),
)
GROUNDWATER_SCALE = Number(
    "GROUNDWATER_SCALE",
    "Scale factor of the water-table raster",
    "Every cell is multiplied by this factor. For example, -0.01 turns negative centimetres into "
    "positive metres.",
    default=1,
    low=-1000,
    high=1000,
)
GROUNDWATER_DEPTH = Number(
    "GROUNDWATER_DEPTH",
    "Design depth of the water table",
    "The depth of the water table below the ground, in the height unit. It is used instead of a "
    "water-table raster.",
    basic=True,
    unit=Unit.HEIGHT,
    low=-2,
    high=30,
)
DRAINAGE_RATE = Number(
    "DRAINAGE_RATE",
    "Drainage rate",
    "The depth of water that the drains remove each day. If it is set, the inflow does not depend "
    "on the soil or the water table.",
    basic=True,
    unit=Unit.RATE,
    low=0.01,
    high=2000,
    setting="rate",
)

# The levels and sizes of the pipes.

INVERT_SOURCE = Choice(
    "INVERT_SOURCE",
    "Source of the inverts",
    '"DEM minus depth" fits one straight grade to the ground under each feature. "Laid to grade" '
    'suits drains whose levels nobody knows. "Automatic" uses the design in the layer if there is '
    'one, and otherwise "DEM minus depth".',
    options=("DEM minus depth", "Fields", "Vertex Z", "Laid to grade", "Automatic"),
    preset=4,
)
DEPTH = Number(
    "DEPTH",
    "Drain depth",
    "The depth is measured from the ground to the invert, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=1.1,
    low=0.05,
    high=15,
)
INVERT_START_FIELD = Column(
    "INVERT_START_FIELD",
    "Invert at the first vertex",
    "Give it as an elevation, in the height unit.",
)
INVERT_END_FIELD = Column(
    "INVERT_END_FIELD", "Invert at the last vertex", "Give it as an elevation, in the height unit."
)
Z_TOLERANCE = Number(
    "Z_TOLERANCE",
    "Noise in vertex Z",
    "Rises and dips in Z that are smaller than this are treated as survey noise. Give it in the "
    "height unit. If it is not set, it is estimated from each line's scatter, and is at least 1 "
    "cm.",
    unit=Unit.HEIGHT,
    low=0,
    high=2,
)
DIAMETER = Number(
    "DIAMETER",
    "Inner diameter",
    "Give the inside diameter of the pipe, in the diameter unit.",
    basic=True,
    unit=Unit.DIAMETER,
    default=80,
    low=10,
    high=5000,
)
HEIGHT_UNIT = Choice(
    "HEIGHT_UNIT",
    "Height unit",
    "This is the unit of your rasters, vertex Z, depths and levels. Result fields are always "
    "metric.",
    options=("Metres", "Feet"),
)
DIAMETER_UNIT = Choice(
    "DIAMETER_UNIT",
    "Diameter unit",
    "This is the unit of the diameters that you give. Result fields are always in millimetres.",
    options=("Millimetres", "Centimetres", "Metres", "Inches"),
)
DISPLAY_UNITS = Choice(
    "DISPLAY_UNITS",
    "Units to show",
    "Reports, sheets, the log and the panel use these units. The choice never changes how an input "
    "is read, and result fields are always metric.",
    options=("Height unit and diameter unit", "Metric", "US customary"),
)

# The soil, and how water enters the pipes.

K = Number(
    "K",
    "Soil conductivity",
    "This is the saturated hydraulic conductivity of the soil.",
    basic=True,
    unit=Unit.CONDUCTIVITY,
    default=1,
    low=1e-4,
    high=5000,
)
K_UNIT = Choice(
    "K_UNIT",
    "Unit of conductivity in fields and rasters",
    "It applies to attribute fields and rasters that do not state a unit themselves. A number that "
    "you type is in m/day, unless you write its unit after it.",
    options=("m/day", "cm/day", "mm/h", "µm/s", "in/h"),
)
K_RASTER = Raster(
    "K_RASTER",
    "Soil conductivity, from a raster",
    "The raster is read in the unit that it declares, or else in the unit of conductivity that "
    "you choose. A value from an attribute field overrides it.",
)
PERFORATED_FIELD = Column(
    "PERFORATED_FIELD",
    "Perforated, from a field",
    "The field holds no, false or 0 for solid pipe. If no field is chosen, all pipes are "
    "perforated.",
)
PHI = Number(
    "PHI",
    "Filtration resistance Φ",
    "The inflow per metre of drain is k·z/Φ. If Φ is not set, it comes from Hooghoudt's equation.",
    low=1e-3,
    high=1e6,
)
SPACING = Number(
    "SPACING",
    "Drain spacing",
    "If it is not set, it is measured on the map as the distance to parallel drains within 100 m.",
    unit=Unit.METRE,
    low=0.5,
    high=2000,
)
BARRIER_DEPTH = Number(
    "BARRIER_DEPTH",
    "Depth of the impermeable layer below the drains",
    "It is measured from the level of the drains, and is always in metres. It is used only where "
    "no soil depth is given.",
    unit=Unit.METRE,
    default=2,
    low=0,
    high=1000,
    setting="barrier_depth",
)
SOIL_DEPTH = Number(
    "SOIL_DEPTH",
    "Soil depth",
    "The depth is measured from the ground to the impermeable layer, in the height unit. It takes "
    "the place of the depth of that layer below the drains.",
    unit=Unit.HEIGHT,
    low=0.01,
    high=1000,
)
SOILS = Source(
    "SOILS",
    "Soil map",
    "These polygons give the soil's conductivity, its depth, or both. They need not match the "
    "fields or cover them. They override the raster and the numbers, but not a feature's own "
    "field.",
    geometry=POLYGONS,
    also=(LINES,),
)
SOILS_K_FIELD = Column(
    "SOILS_K_FIELD",
    "Conductivity in the soil map",
    "This field of the soil map holds the conductivity, in the unit of conductivity that you "
    "choose. A polygon whose cell is empty gives none.",
    parent="SOILS",
)
SOILS_DEPTH_FIELD = Column(
    "SOILS_DEPTH_FIELD",
    "Soil depth in the soil map",
    "This field of the soil map holds the depth from the ground to the impermeable layer, in the "
    "height unit. A polygon whose cell is empty gives none.",
    parent="SOILS",
)
# No algorithm declares these two numbers. They give the unit and the range of the two fields above.
SOILS_K = replace(K, name="SOILS_K", default=None)
SOILS_DEPTH = replace(SOIL_DEPTH, name="SOILS_DEPTH")
ENTRY_RADIUS = Number(
    "ENTRY_RADIUS",
    "Entry radius",
    "This is the effective radius of the pipe with its envelope. If it is not set, the pipe's own "
    "radius is used.",
    unit=Unit.METRE,
    low=1e-4,
    high=3,
    setting="entry_radius",
)

# The pipe wall.

FRICTION = Choice(
    "FRICTION",
    "Friction law",
    "The friction law decides which coefficient the roughness is.",
    options=("Manning", "Colebrook–White", "Fixed λ"),
)
ROUGHNESS = Number(
    "ROUGHNESS",
    "Roughness",
    "Give Manning's n (0.015 if not set), Colebrook's k_s in mm (3 if not set), or λ (0.03 if not "
    "set).",
    low=0,
    high=50,
)

# Where the lines join, and where water enters and leaves.

DIRECTION = Choice(
    "DIRECTION",
    "Flow direction",
    "A design keeps its own outlets. For other drains, the outlets are found from the layout, the "
    "pipes and the ground.",
    options=("Find each network's outlet", "Flow as drawn"),
)
OUTLETS = Source(
    "OUTLETS",
    "Outlets",
    "Each point marks an outlet, and must lie within 10 m of a drain. It sets the flow direction "
    "of that network.",
    basic=True,
    geometry=POINTS,
)
OUTLET_LEVEL = Number(
    "OUTLET_LEVEL",
    "Water level at the outlet",
    "Give it as an elevation, in the height unit. If it is not set, the outlet discharges freely.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
SNAP = Number(
    "SNAP",
    "Snapping distance",
    "The end of a line is joined to any other line within this distance.",
    unit=Unit.METRE,
    default=0.5,
    low=0,
    high=20,
    setting="snap",
)

DITCHES = Source(
    "DITCHES",
    "Ditches",
    "Draw the ditches as lines, or their water as polygons. A free end within 10 m of a ditch is "
    "its network's outlet, unless an outlet point marks another.",
    also=(POLYGONS,),
)
DITCH_LEVEL = Number(
    "DITCH_LEVEL",
    "Water level in the ditches",
    "Give it as an elevation, in the height unit. It applies to outlets that have no level of "
    "their own.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
INLETS = Source(
    "INLETS",
    "Inlets",
    "These points bring in water from surface inlets, springs or land upstream. Each must lie "
    "within 10 m of a drain.",
    geometry=POINTS,
)
INLET_FLOW = Number(
    "INLET_FLOW",
    "Flow into each inlet",
    "This flow is added to the water that comes from the soil.",
    unit=Unit.FLOW,
    low=0,
    high=1e5,
)
# The limits of a design.

MIN_GRADE = Number(
    "MIN_GRADE",
    "Minimum grade",
    "Give it as fall per unit of length, so that 0.001 means 0.1%.",
    unit=Unit.SLOPE,
    default=0.001,
    low=0,
    high=0.09,
)
MAX_DEPTH = Number(
    "MAX_DEPTH",
    "Maximum depth",
    "The depth is measured from the ground to the invert, in the height unit.",
    unit=Unit.HEIGHT,
    default=1.8,
    low=0.1,
    high=15,
)
OUTLET_INVERT = Number(
    "OUTLET_INVERT",
    "Lowest invert at the outlet",
    "Give it as an elevation, in the height unit.",
    unit=Unit.HEIGHT,
    low=-500,
    high=9000,
)
FREEBOARD = Number(
    "FREEBOARD",
    "Freeboard of the outlet",
    "The outlet's invert stays this high above the ditch's water, or above its bed in the DEM if "
    "no level is known. Give it in the height unit.",
    unit=Unit.HEIGHT,
    default=0.15,
    low=0,
    high=5,
)

METHOD = Choice(
    "METHOD",
    "Method",
    "The published closed form can underestimate the flow badly. Use it only for comparison.",
    options=("Network", "Published closed form"),
)
V_MIN = Number(
    "V_MIN",
    "Minimum velocity",
    "A drain silts up where neither its flow nor its grade gives this velocity.",
    unit=Unit.SPEED,
    default=0.15,
    low=0,
    high=10,
    setting="least_velocity",
)
V_MAX = Number(
    "V_MAX",
    "Maximum velocity",
    "Faster water can wash soil into the pipe.",
    unit=Unit.SPEED,
    default=1.5,
    low=0.01,
    high=100,
    setting="most_velocity",
)
GRAIN_SIZE = Number(
    "GRAIN_SIZE",
    "Grain size",
    "If it is set, the minimum velocity is the one that carries grains of this size.",
    unit=Unit.MILLIMETRE,
    low=0.001,
    high=100,
    setting="grain",
)
SOLIDS = Number(
    "SOLIDS",
    "Solids in the water",
    "This is the share of solids by volume. It is used together with the grain size.",
    unit=Unit.PERCENT,
    default=1,
    low=1e-4,
    high=50,
    setting="solids",
)
HEAD_SHARE = Number(
    "HEAD_SHARE",
    "Share of the head for friction",
    "A level pipe of the optimal diameter may lose this share of the water table's head to "
    "friction.",
    default=0.25,
    low=0.001,
    high=1,
    setting="head_share",
)
MIN_COVER = Number(
    "MIN_COVER",
    "Minimum cover",
    "Cover is the depth of soil over the pipe's crown, in the height unit.",
    unit=Unit.HEIGHT,
    default=0.7,
    low=0,
    high=10,
    setting="least_cover",
)
CATALOGUE = Choice(
    "CATALOGUE",
    "Pipe catalogue",
    "The catalogue lists the pipe sizes that can be bought.",
    basic=True,
    options=("European corrugated", "North American single-wall"),
)
CATALOGUE_FILE = Path(
    "CATALOGUE_FILE",
    "Your own catalogue",
    "This CSV file has the columns name and inner_mm. It may also have roughness, and price per "
    "metre.",
)

# Outputs.

REPORT = FileOutput(
    "REPORT",
    "Report",
    "The report is one HTML file, with its plots inside it.",
    pattern="HTML (*.html)",
)

OUTLET_POINTS = Sink(
    "OUTLET_POINTS",
    "Outlet points",
    "There is a point at each network's outlet, with its flow, pipe length, drained area and "
    "drainage rate.",
    basic=True,
    geometry=POINTS,
)


# The groups. An algorithm takes a group whole, and adapts it with the functions in groups.py.

WATER_TABLE = (GROUNDWATER, GROUNDWATER_KIND, GROUNDWATER_SCALE, GROUNDWATER_DEPTH)
LIMITS = (MIN_GRADE, MIN_COVER, MAX_DEPTH, *with_column(OUTLET_INVERT, "OUTLETS"), FREEBOARD)
KNOWN_INVERTS = (INVERT_SOURCE, INVERT_START_FIELD, INVERT_END_FIELD, Z_TOLERANCE)
INVERTS = (*with_column(DEPTH), *KNOWN_INVERTS, *LIMITS)
UNITS = (HEIGHT_UNIT, DIAMETER_UNIT, DISPLAY_UNITS)
SOIL_MAP = (SOILS, SOILS_K_FIELD, SOILS_DEPTH_FIELD)
SOIL = (
    *with_column(K),
    K_RASTER,
    K_UNIT,
    ENTRY_RADIUS,
    BARRIER_DEPTH,
    *with_column(SOIL_DEPTH),
    *SOIL_MAP,
)
WATER_ENTRY = (PERFORATED_FIELD, *with_column(PHI), *with_column(SPACING))
PIPE_WALL = (FRICTION, *with_column(ROUGHNESS))
OUTFALLS = (OUTLETS, DITCHES, *with_column(DITCH_LEVEL, "DITCHES"))
JOINS = (DIRECTION, *OUTFALLS, SNAP)
POINT_FLOWS = (INLETS, *with_column(INLET_FLOW, "INLETS"))
TAILWATER = with_column(OUTLET_LEVEL, "OUTLETS")
VELOCITIES = (V_MIN, V_MAX, GRAIN_SIZE, SOLIDS)
CATALOGUES = (CATALOGUE, CATALOGUE_FILE)
# What the pipes are judged and sized by.
CRITERIA = (*VELOCITIES, HEAD_SHARE, *CATALOGUES)

# Everything that describes a network and the water that reaches it.
NETWORK = (
    INPUT,
    DEM,
    *WATER_TABLE,
    DRAINAGE_RATE,
    *INVERTS,
    *with_column(DIAMETER),
    *UNITS,
    *SOIL,
    *WATER_ENTRY,
    *PIPE_WALL,
    *JOINS,
    *TAILWATER,
    *POINT_FLOWS,
)
ASSESSMENT = (*NETWORK, METHOD, *CRITERIA)
