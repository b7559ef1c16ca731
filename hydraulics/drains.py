"""What a calculation is given: the drains, the land that they lie in, and the settings.

All values are in SI units. A *line* is one polyline, in the direction in which it was drawn. A
*feature* is a row of the user's layer, which has one line or several. *Chainage* is the distance
along a line from its first vertex, and a `Profile` holds a value against chainage for every line.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np

from .basis import DesignBasis, DesignOutlets
from .constants import SECONDS_PER_DAY, USUAL_DITCH_WIDTH
from .friction import Friction
from .numerics.arrays import Bools, Floats, Ints, Numbers, take
from .numerics.lines import Lines
from .numerics.profiles import Profile

# m. The `z_tolerance` of inverts that were designed, and so are free of a survey's noise.
EXACT = 1e-3
# m. The distance between the points at which `Terrain.of` samples a surface.
_SAMPLING_STEP = 2.0

# A function of the arrays x and y that returns the level at those points, or one level for all.
Surface = Callable[[Floats, Floats], Numbers]


class Method(IntEnum):
    """How the flows are found.

    Attributes:
        NETWORK: Each network is solved as a whole. Pipes may run part-full or under pressure, and
            may hold back the water of the pipes upstream. This is the default.
        PUBLISHED: Each drain is taken alone and running full, and its inflow comes from eq. 16 of
            paper 1 (see `end_velocity`). The flows are then added up downstream. Use it only to
            compare: eq. 16 can give 39% too little flow, which is the unsafe side for sizing.
    """

    NETWORK = 0
    PUBLISHED = 1


@dataclass(frozen=True)
class Drains:
    """The drain lines, with their pipes and their soil. Make them with `Drains.of`.

    Every array has one value for each line. NaN means that the value is taken from elsewhere.

    Attributes:
        lines: The lines in plan.
        feature: The number of each line's feature. Lines that share it share a row of results.
        diameter: The inner diameter, in m.
        roughness: The roughness, as `Settings.law` takes it. NaN stands for the law's usual value.
        perforated: Whether the pipe takes water from the soil. A solid pipe only carries water.
        conductivity: The soil's conductivity k, in m/s. Where it is NaN, the terrain gives it.
        resistance: The filtration resistance Φ, which has no unit. Where it is NaN, it comes from
            Hooghoudt's equation.
        spacing: The distance between parallel drains, in m. Where it is NaN, it is measured on the
            map.
        depth: The depth from the ground to the invert, in m. It is used for all lines if `invert`
            is None. Otherwise it is used for each line whose invert is NaN and which is not faulty.
        invert: The level of the invert along each line, in m, or None if no invert is known.
        faulty: Whether the line's input is unusable. Such a line only passes water on.
        z_tolerance: The height, in m, under which a wiggle in the invert is noise. Where it is NaN,
            it is estimated.
        designed_network: The number of the line's network, if a design has drawn the line in the
            direction of flow. It is NaN for all other lines.
        basis: The outlets and the limits that a design of these drains is checked against.
        soil_depth: The depth from the ground to the impermeable layer, in m. Where it is NaN, the
            terrain gives it. By default it is NaN for every line.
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
    basis: DesignBasis | None = None
    soil_depth: Floats = field(default_factory=lambda: np.zeros(0))

    def __post_init__(self) -> None:
        """Give every line a soil depth of NaN, if the drains were made without any."""
        count = len(self.feature)
        if len(self.soil_depth) != count and np.isnan(self.soil_depth).all():
            object.__setattr__(self, "soil_depth", np.full(count, np.nan))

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
        soil_depth: Numbers = np.nan,
    ) -> Drains:
        """Make drains from coordinates. Each polyline becomes a feature of its own.

        Each keyword takes one value for all drains, or a list with one value for each. Numbers must
        be positive and finite, but `roughness`, `resistance`, `spacing` and `soil_depth` may be
        NaN.

        Args:
            polylines: For each drain, a sequence of vertices (x, y) or (x, y, invert), in m. They
                may be drawn in either direction.
            diameter: The inner diameter, in m.
            roughness: Manning's n, the sand roughness in m, or λ, as `Settings.law` takes it. By
                default it is the law's usual value.
            perforated: Whether the pipe takes water from the soil.
            conductivity: The soil's conductivity k, in m/s. The default is 1 m/day.
            resistance: The filtration resistance Φ, such that a metre of drain takes k·z/Φ under
                the head z. By default it comes from Hooghoudt's equation.
            spacing: The distance between parallel drains, in m. By default it is measured.
            depth: The depth from the ground to the invert, in m, if the vertices have no inverts.
            soil_depth: The depth from the ground to the impermeable layer, in m. By default that
                layer lies `Settings.barrier_depth` under the drains.

        Returns:
            The drains, in the order of `polylines`.

        Raises:
            ValueError: If a number is out of range, if a polyline has no length or has a coordinate
                that is not finite, or if only some of the vertices have an invert.

        Example:
            >>> main = [(40, 0), (0, 0)]
            >>> lateral = [(20, 150), (20, 0)]
            >>> drains = Drains.of([main, lateral], diameter=[0.16, 0.08], spacing=20)
            >>> drains.lines.length.tolist(), drains.spacing.tolist()
            ([40.0, 150.0], [20.0, 20.0])
        """
        lines = Lines.of(polylines)
        count = len(lines)
        has_invert = np.isfinite(lines.z)
        if has_invert.any() and not has_invert.all():
            raise ValueError("give an invert at every vertex, or at none")
        return cls(
            lines=lines,
            feature=np.arange(count),
            diameter=_positive_values("diameter", diameter, count),
            roughness=_positive_values("roughness", roughness, count, allow_nan=True),
            perforated=np.broadcast_to(np.asarray(perforated, bool), count).copy(),
            conductivity=_positive_values("conductivity", conductivity, count),
            resistance=_positive_values("resistance", resistance, count, allow_nan=True),
            spacing=_positive_values("spacing", spacing, count, allow_nan=True),
            depth=_positive_values("depth", depth, count),
            invert=lines.heights if has_invert.any() else None,
            faulty=np.zeros(count, bool),
            z_tolerance=np.full(count, np.nan),
            designed_network=np.full(count, np.nan),
            soil_depth=_positive_values("soil_depth", soil_depth, count, allow_nan=True),
        )

    def __len__(self) -> int:
        return len(self.lines)

    def moved(self, lines: Lines) -> Drains:
        """Return the same drains on other lines, which are slightly longer or shorter.

        `lines` has one line for each of the present ones. Each invert is stretched to fit.
        """
        invert = self.invert
        if invert is not None:
            stretch_factor = lines.length / invert.length
            chainage = invert.chainage * stretch_factor[invert.line]
            last_point = invert.start[1:] - 1
            chainage[last_point] = lines.length  # exactly, without the product's rounding
            invert = Profile(start=invert.start, chainage=chainage, value=invert.value)
        return replace(self, lines=lines, invert=invert)

    def recut(self, line: Ints, lines: Lines, network: Ints, outlets: DesignOutlets) -> Drains:
        """Return the drains that a design has cut from these. Each is a feature of its own.

        Args:
            line: For each new line, the present line whose pipe and soil it takes over.
            lines: The new lines, drawn in the direction of flow, with the invert as their Z.
            network: The number of each new line's network.
            outlets: The outlet that each new line drains to.
        """
        return replace(
            take(self, line),
            lines=lines,
            feature=np.arange(len(line)),
            invert=lines.heights,
            z_tolerance=np.full(len(line), EXACT),
            designed_network=network.astype(float),
            basis=None if self.basis is None else self.basis.for_pieces(line, outlets),
        )


def _positive_values(name: str, value: Numbers, count: int, allow_nan: bool = False) -> Floats:
    """Return an argument of `Drains.of` as one value for each line, after checking its range."""
    values = np.broadcast_to(np.asarray(value, float), count).copy()
    is_valid = (values > 0) & np.isfinite(values)
    if allow_nan:
        is_valid |= np.isnan(values)
    if not is_valid.all():
        raise ValueError(f"{name} must be positive and finite")
    return values


@dataclass(frozen=True)
class Ditches:
    """Open ditches, into which drains may discharge.

    Attributes:
        lines: The ditches in plan.
        level: The water level in each ditch, in m, or NaN if it is unknown.
        width: The width of each one's water, in m. One number stands for them all.
        is_bank: Whether each line is the bank of some water, and not its middle. Likewise.
    """

    lines: Lines
    level: Floats
    width: Floats | float = USUAL_DITCH_WIDTH
    is_bank: Bools | bool = False


@dataclass(frozen=True)
class Inlets:
    """Points at which a fixed flow enters the nearest drain, such as surface inlets and springs.

    Attributes:
        xy: The coordinates, in m, with the shape (inlets, 2).
        flow: The flow of each inlet, in m³/s.
    """

    xy: Floats
    flow: Floats


@dataclass(frozen=True)
class Terrain:
    """The ground, the water table and the soil along the drains. Make it with `Terrain.of`.

    Any part may be missing. The ground is needed for drains without inverts, and to find the cover.
    The water table is needed unless `Settings.rate` is given.

    Attributes:
        ground: The level of the ground along each line, in m.
        water: The level of the water table along each line, in m. It is the level midway between
            the drains, without the trough that each drain draws down.
        conductivity: The soil's conductivity along each line, in m/s. It is used for the lines
            whose own conductivity is NaN.
        gap: The longest stretch of NaN in those three profiles that is bridged, in m.
        ground_at: A function that takes any points, with the shape (points, 2), and returns the
            level of the ground at each from the DEM.
        cell: The width of that DEM's cells, in m.
        ditches: The open ditches.
        inlets: The points at which a fixed flow enters the drains.
        soil_depth: The depth from the ground to the impermeable layer along each line, in m. It is
            used for the lines whose own is NaN. Where it is NaN too, `Settings.barrier_depth` is.
    """

    ground: Profile | None = None
    water: Profile | None = None
    conductivity: Profile | None = None
    gap: float = 30.0
    ground_at: Callable[[Floats], Floats] | None = None
    cell: float = 1.0
    ditches: Ditches | None = None
    inlets: Inlets | None = None
    soil_depth: Profile | None = None

    @classmethod
    def of(
        cls, drains: Drains, *, ground: Surface | None = None, water: Surface | None = None
    ) -> Terrain:
        """Make a terrain by sampling surfaces along the drains, about every 2 m.

        Args:
            drains: The drains that will be assessed in this terrain.
            ground: A function that takes the arrays x and y (m), and returns the level of the
                ground at those points (m). It may return one number for a level surface.
            water: The same for the water table.

        Returns:
            A terrain with a profile for each surface that is given.

        Example:
            >>> drains = Drains.of([[(0, 0), (100, 0)]])
            >>> terrain = Terrain.of(drains, ground=lambda x, y: 10 - x / 200)
            >>> terrain.ground.ends().tolist()
            [[10.0, 9.5]]
        """
        stations = Profile.regular(drains.lines.length, _SAMPLING_STEP)
        x, y = drains.lines.points_of(stations).T

        def sample(surface: Surface | None) -> Profile | None:
            if not surface:
                return None
            return stations.with_value(np.full(len(x), surface(x, y), float))

        return cls(ground=sample(ground), water=sample(water))


# A function that samples the terrain along any drains. A design calls it for the lines it draws.
Survey = Callable[[Drains], Terrain]


@dataclass(frozen=True)
class Settings:
    """The choices that hold for all drains, in SI units. The defaults are those of the dialog.

    Attributes:
        law: The friction law, which decides what `Drains.roughness` means.
        method: How the flows are found.
        as_drawn: Whether water flows in the direction of drawing, in the networks that have no
            outlet point or ditch. If not, their outlets are guessed from their shape and levels.
        snap: The snapping distance, in m. A line's end joins any line that is this near.
        outlets: The outlet points (x, y), in m, with the shape (points, 2). Each must lie within
            10 m of a drain.
        outlet_levels: The water level at each of those points, in m. NaN stands for
            `outlet_level`.
        outlet_level: The water level at all other outlets, in m. With the default, −∞, an outlet
            takes the level of its ditch if that is known, and is otherwise a free outfall.
        rate: The drainage rate, in m/s. If it is given, each perforated drain takes this rate from
            the land that it serves, and neither the soil nor the water table is used.
        barrier_depth: The depth of the impermeable layer under the drains, in m. It is used where
            neither the drains nor the terrain give a soil depth.
        entry_radius: The effective radius of a drain with its envelope, in m. By default it is half
            of the pipe's inner diameter.
        least_velocity: The minimum velocity that keeps a pipe free of silt, in m/s.
        most_velocity: The maximum velocity, in m/s. A drain that exceeds it is `Status.FAST`.
        grain: The diameter of the silt's grains, in m. If it is given, the minimum velocity comes
            from eq. 10 of paper 2 (see `non_silting_velocity`), and `least_velocity` is not used.
        solids: The share of the silty water's volume that is grains. It is used only with `grain`.
        head_share: The share of the water table's head, above 0 and up to 1, that a level pipe of
            optimal diameter may lose to friction.
        least_cover: The minimum depth of soil over a pipe's crown, in m.

    Example:
        These settings drain 10 mm a day into a ditch whose water stands at 98.6 m.

        >>> settings = Settings(rate=0.010 / 86400, outlet_level=98.6)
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
