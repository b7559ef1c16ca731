"""What a layout is asked to do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..catalogue import Catalogue
from ..design.grading import Limits
from ..drains import Ditches
from ..friction import Friction, required_diameter
from ..numerics.arrays import Floats, Ints, Numbers
from ..numerics.shapes import Shape

SERVED_WITHIN = 0.75  # spacings from perforated pipe


class Pattern(IntEnum):
    CHEAPEST = 0
    PARALLEL = 1
    HERRINGBONE = 2


@dataclass(frozen=True)
class Rules:
    """In SI units. `bearing` is in degrees from north: of the laterals, or a herringbone's main.

    `main_allowance` is the height that is left for each main beyond its estimated diameter.
    With `digs_through_banks`, the depth under a road or a bank is measured from the field.
    """

    limits: Limits
    catalogue: Catalogue
    law: Friction
    roughness: float
    rate: float
    longest_lateral: float = 300.0
    pattern: Pattern = Pattern.CHEAPEST
    bearing: float | None = None
    main_allowance: float = 0.0
    digs_through_banks: bool = False

    def size_for(self, area: Numbers, grade: Numbers) -> Ints:
        """About the catalogue size that drains this area on this grade."""
        flow = np.maximum(self.rate * area, 1e-9)
        needed = required_diameter(self.law, self.roughness, flow, np.maximum(grade, 5e-4))
        return np.minimum(self.catalogue.next_size(needed), len(self.catalogue) - 1)

    def width_for(self, area: float) -> float:
        """The diameter that drains this area on the least grade."""
        return float(self.catalogue.diameter[self.size_for(area, self.limits.minimum_grade)])


@dataclass(frozen=True)
class Dem:
    """`at` gives the ground at points (x, y). One of its cells has this `centre`."""

    at: Callable[[Floats], Floats]
    cell: float
    centre: complex


@dataclass(frozen=True)
class KeptMain:
    """Its vertices run from its lower end up. `parent` is the kept main that it joins, or −1.

    One that joins none may lie no lower than `lowest` at its outlet.
    """

    vertices: Floats
    parent: int
    lowest: float


@dataclass(frozen=True)
class LayoutInputs:
    """The fields, each with its spacing, and what lies around them.

    `lowest` is each outlet's lowest invert, or −inf if only the DEM can tell. Pipes keep out of
    `avoided`. A parent in `mains` comes before the mains that join it.
    """

    fields: list[Shape]
    spacing: Floats
    outlets: Floats
    lowest: Floats
    ditches: Ditches | None
    avoided: Shape
    mains: list[KeptMain]
    rules: Rules
