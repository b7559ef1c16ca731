"""What a water table is asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..numerics.arrays import Floats
from ..numerics.shapes import Shape

Map = Callable[[Floats], Floats]  # values at points (x, y); NaN where there are none


@dataclass(frozen=True)
class Conditions:
    """In SI units. `land` is what is solved, and its edge is closed unless `edge` gives its level.

    `conductivity` serves where a drain has none of its own. `target` is the depth of dry land.
    """

    land: Shape
    cell: float
    recharge: float
    porosity: float
    target: float
    ground: Map
    conductivity: Map
    edge: Map | None = None
