"""Physical constants, in SI units."""

GRAVITY = 9.81
VISCOSITY = 1.3e-6  # kinematic, m²/s: groundwater at 10 °C
WATER_DENSITY = 1000.0
AIR_DENSITY = 1.293
GRAIN_DENSITY = 2650.0  # quartz
SECONDS_PER_DAY = 86400.0
LEVEL_SLOPE = 1e-5  # a slope smaller than this counts as level
COVER_TOLERANCE = 0.005  # m: cover that is short by less is enough
USUAL_SNAP = 0.5  # m: lines that are farther apart than this are no copies of each other
