"""Physical constants, and the tolerances that several methods share. All are in SI units."""

GRAVITY = 9.81  # m/s²
VISCOSITY = 1.3e-6  # m²/s: the kinematic viscosity of groundwater at 10 °C
WATER_DENSITY = 1000.0  # kg/m³
AIR_DENSITY = 1.293  # kg/m³
GRAIN_DENSITY = 2650.0  # kg/m³: quartz
SECONDS_PER_DAY = 86400.0

# m/m. A slope that is smaller than this counts as level.
LEVEL_SLOPE = 1e-5
# m. Cover that falls short of the minimum by less than this is accepted.
COVER_TOLERANCE = 0.005
# m. The usual snapping distance. Lines that lie farther apart are not true copies of each other.
USUAL_SNAP = 0.5
# m. The usual width of the water in a field ditch.
USUAL_DITCH_WIDTH = 2.0

# days. A recession is followed for this long, so this time stands for itself and anything longer.
MAXIMUM_RECESSION_DAYS = 60
