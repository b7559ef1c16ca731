"""The hydraulics of subsurface drains. It needs only numpy and scipy, and not QGIS.

All units are SI: lengths and levels are in m, flows in m³/s, and velocities, soil conductivities
and drainage rates in m/s. To solve a network, describe it with `Drains.of` and `Terrain.of`, and
pass both to `assess`. The other functions each treat one drain, one intake line or one soil.

The docstrings cite three papers. docs/equations.md gives the function for each of their equations.

- Paper 1: A. Kravchuk, O. Kravchuk and O. Voznyi (2024), on inclined drains. See `inclined`.
- Paper 2: O. Kravchuk and O. Kravchuk (2025), on drains of variable diameter. See `tapered`.
- Paper 3: a paper of 2016 on the impulse flushing of a river intake's line. See `flushing`.

The names in `__all__` are the public interface. Everything else may change between releases.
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
