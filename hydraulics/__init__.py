"""The hydraulics core: numpy and scipy only, SI units only.

The names listed here are the public interface. Everything else may change between releases.
"""

from .drains import Drains, Method, Settings, Terrain
from .findings import Status
from .friction import Friction
from .inclined import end_velocity, exact_drain, limit_velocity
from .network.assessment import assess
from .network.results import Results
from .sediment import non_silting_velocity, settling_velocity
from .soil import drain_spacing, equivalent_depth, filtration_resistance

__all__ = [
    "Drains",
    "Friction",
    "Method",
    "Results",
    "Settings",
    "Status",
    "Terrain",
    "assess",
    "drain_spacing",
    "end_velocity",
    "equivalent_depth",
    "exact_drain",
    "filtration_resistance",
    "limit_velocity",
    "non_silting_velocity",
    "settling_velocity",
]
