"""What a calculation is given: the drains, the land that they lie in, and the settings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np

from .constants import SECONDS_PER_DAY
from .friction import Friction
from .numerics.arrays import Bools, Floats, Ints, Numbers, take
from .numerics.lines import Lines
from .numerics.profiles import Profile

EXACT = 1e-3  # m: the tolerance of inverts that were designed, not surveyed
Surface = Callable[[Floats, Floats], Numbers]


class Method(IntEnum):
    """How flows are found: over the whole network, or drain by drain with paper 1's eq. 16."""

    NETWORK = 0
    PUBLISHED = 1


@dataclass(frozen=True)
class Drains:
    """Lines with one value each, in SI units. Make them with `Drains.of`.

    NaN means "take it from elsewhere": conductivity from the terrain, resistance from Hooghoudt,
    spacing from the map. Without `invert`, inverts lie `depth` under the ground. Lines that
    share a `feature` number share a row of results. A `faulty` line only passes water on.

    A line whose `invert` is NaN, and which is not faulty, lies `depth` under the ground too.
    Wiggles in the invert under `z_tolerance` are noise; NaN estimates that. A line that a design
    has drawn downstream has the number of its network in `designed_network`, and others NaN.
    """

    lines: Lines
    feature: Ints
    diameter: Floats
    roughness: Floats
    perforated: Bools
    conductivity: Floats
    resistance: Floats
    spacing: Floats
    depth: Floats
    invert: Profile | None
    faulty: Bools
    z_tolerance: Floats
    designed_network: Floats

    @classmethod
    def of(
        cls,
        polylines: Sequence[Any],
        *,
        diameter: Numbers = 0.08,
        roughness: Numbers = np.nan,
        perforated: Any = True,
        conductivity: Numbers = 1 / SECONDS_PER_DAY,
        resistance: Numbers = np.nan,
        spacing: Numbers = np.nan,
        depth: Numbers = 1.1,
    ) -> Drains:
        """Drains from polylines of (x, y), or of (x, y, invert). Values are one for all, or a list.

        Without a roughness, the friction law's usual value serves.
        """
        lines = Lines.of(polylines)
        count = len(lines)

        def each(name: str, value: Numbers, optional: bool = False) -> Floats:
            values = np.broadcast_to(np.asarray(value, float), count).copy()
            if not ((values > 0) & np.isfinite(values) | optional & np.isnan(values)).all():
                raise ValueError(f"{name} must be positive and finite")
            return values

        known = np.isfinite(lines.z)
        if known.any() and not known.all():
            raise ValueError("give an invert at every vertex, or at none")
        return cls(
            lines,
            np.arange(count),
            each("diameter", diameter),
            each("roughness", roughness, optional=True),
            np.broadcast_to(np.asarray(perforated, bool), count).copy(),
            each("conductivity", conductivity),
            each("resistance", resistance, optional=True),
            each("spacing", spacing, optional=True),
            each("depth", depth),
            lines.heights if known.any() else None,
            np.zeros(count, bool),
            np.full(count, np.nan),
            np.full(count, np.nan),
        )

    def __len__(self) -> int:
        return len(self.lines)

    def moved(self, lines: Lines) -> Drains:
        """The same drains on lines that are slightly longer or shorter."""
        invert = self.invert
        if invert is not None:
            chainage = invert.chainage * (lines.length / invert.length)[invert.line]
            chainage[invert.start[1:] - 1] = lines.length
            invert = Profile(invert.start, chainage, invert.value)
        return replace(self, lines=lines, invert=invert)

    def recut(self, line: Ints, lines: Lines, network: Ints) -> Drains:
        """Designed lines, each a feature of its own, with Z for an invert and `line`'s values."""
        return replace(
            take(self, line),
            lines=lines,
            feature=np.arange(len(line)),
            invert=lines.heights,
            z_tolerance=np.full(len(line), EXACT),
            designed_network=network.astype(float),
        )


@dataclass(frozen=True)
class Ditches:
    """Open ditches, each with its water level or NaN."""

    lines: Lines
    level: Floats


@dataclass(frozen=True)
class Inlets:
    """Points at which a fixed flow (m³/s) enters the nearest drain."""

    xy: Floats
    flow: Floats


@dataclass(frozen=True)
class Terrain:
    """Ground, water table and conductivity along the lines. NaN up to `gap` m long is bridged.

    `ground_at` gives the ground at any points, from a DEM whose cells are `cell` m wide.
    """

    ground: Profile | None = None
    water: Profile | None = None
    conductivity: Profile | None = None
    gap: float = 30.0
    ground_at: Callable[[Floats], Floats] | None = None
    cell: float = 1.0
    ditches: Ditches | None = None
    inlets: Inlets | None = None

    @classmethod
    def of(
        cls, drains: Drains, *, ground: Surface | None = None, water: Surface | None = None
    ) -> Terrain:
        """Sample functions of (x, y) arrays along the drains."""
        stations = Profile.regular(drains.lines.length, 2.0)
        x, y = drains.lines.points_of(stations).T

        def along(surface: Surface | None) -> Profile | None:
            return stations.with_value(surface(x, y) + np.zeros(len(x))) if surface else None

        return cls(along(ground), along(water))


Survey = Callable[[Drains], Terrain]


@dataclass(frozen=True)
class Settings:
    """What holds for all drains, in SI units. The defaults are those of the dialog.

    `outlets` are points (x, y), and `outlet_levels` their water levels, where NaN stands for
    `outlet_level`. `rate` (m/s) is a fixed inflow in place of soil and water table. With a
    `grain` size (m), the least velocity comes from paper 2's eq. 10; `solids` is a volume share.
    """

    law: Friction = Friction.MANNING
    method: Method = Method.NETWORK
    as_drawn: bool = False
    snap: float = 0.5
    outlets: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    outlet_levels: Floats | None = None
    outlet_level: float = -np.inf
    rate: float | None = None
    barrier_depth: float = 2.0
    entry_radius: float | None = None
    least_velocity: float = 0.15
    most_velocity: float = 1.5
    grain: float | None = None
    solids: float = 0.01
    head_share: float = 0.25
    least_cover: float = 0.7
