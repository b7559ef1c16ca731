"""The land, the soil and the rain for which a water table is to be found."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..design.limits import Limits
from ..drains import Ditches
from ..numerics.arrays import Floats
from ..numerics.shapes import Shape

# A function that takes points of the shape (points, 2), and returns a value or NaN for each.
Map = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Conditions:
    """Everything that decides the water table, apart from the drains. All is in SI units.

    Attributes:
        land: The polygons in which the water table is found.
        cell: The side of a cell of the grid (m).
        recharge: The steady rate at which rain reaches the water table (m/s).
        porosity: The share of the soil's volume that empties as the water table falls.
        target_depth: Land is wet where the water table is shallower than this (m).
        ground: The level of the ground (m).
        conductivity: The soil's conductivity (m/s), for where the nearest drain has none.
        soil_depth: The depth from the ground to the barrier (m), likewise.
        barrier_depth: The depth of the barrier under the drains (m). It is used where the depth
            of the soil is not known.
        drain_depth: The depth of the drains (m), if there are none to measure it on.
        spacing: Likewise, the distance between them (m).
        ditches: The open ditches.
        edge_level: The level of the water table at the edge of the land (m). Without it, no water
            crosses that edge.
        ground_cell: The side of the DEM's cells (m), or 0 if the ground may hold any detail.
        outlets: The places, as x + iy (m), at which a field without drains could discharge.
        outlet_inverts: The lowest invert that each of them allows (m), or −infinity.
        limits: The limits of cover, depth and grade, which decide where new drains could go.
    """

    land: Shape
    cell: float
    recharge: float
    porosity: float
    target_depth: float
    ground: Map
    conductivity: Map
    soil_depth: Map | None = None
    barrier_depth: float = 2.0
    drain_depth: float = 1.1
    spacing: float = 20.0
    ditches: Ditches | None = None
    edge_level: Map | None = None
    ground_cell: float = 0.0
    outlets: tuple[complex, ...] = ()
    outlet_inverts: tuple[float, ...] = ()
    limits: Limits = Limits()
