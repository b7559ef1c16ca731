"""The hydraulics core: numpy and scipy only, SI units only.

The names listed here are the public interface. Everything else may change between releases.
"""

from .drains import Drains, Method, Settings, Terrain
from .findings import Status
from .flushing import IntakeLine, Swing, flush
from .friction import Friction
from .inclined import end_velocity, exact_drain, limit_velocity
from .network.assessment import assess
from .network.results import Results
from .sediment import non_silting_velocity, settling_velocity
from .soil import drain_spacing, equivalent_depth, filtration_resistance
from .tapered import TaperedDrain, tapered_drain

__all__ = [
    "Drains",
    "Friction",
    "IntakeLine",
    "Method",
    "Results",
    "Settings",
    "Status",
    "Swing",
    "TaperedDrain",
    "Terrain",
    "assess",
    "drain_spacing",
    "end_velocity",
    "equivalent_depth",
    "exact_drain",
    "filtration_resistance",
    "flush",
    "limit_velocity",
    "non_silting_velocity",
    "settling_velocity",
    "tapered_drain",
]
