"""A parcel's ground as a window for pipes, and the places where water can leave it.

A pipe is possible if its lowest invert, which rises from the outlet by the least grade and never
lies under the `floor`, leaves its crown under the `roof`. All pipes of a tree can lie at their
lowest at once, so a tree is possible if each of its pipes is.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage
from shapely.prepared import prep

from ..drains import Terrain
from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints
from ..numerics.sampling import stations, with_holes_bridged
from ..numerics.shapes import Shape
from ..topology.ditches import find_trenches
from .banks import bank_heights
from .inputs import Dem, LayoutInputs
from .parcels import Parcel

MARGIN = 0.02  # m that are left of each limit, as grading traces the ground less closely
FAR = 1e4  # m: stands for a level that nothing reaches
DITCH_WIDTH = 2.5  # m from a ditch's line, in which no pipe passes
_BRIDGED = 8.0  # m: holes in the DEM are filled this far from their edge
_COARSEST_FOR_BANKS = 5.0  # m: in larger cells, a road cannot be told from a rise
_MOST_CELLS = 4e6
_EXIT_STEP = 2.0  # m along a ditch


@dataclass(frozen=True)
class Exits:
    """Outlet points, and points along the ditches. `outlet` is −1 on a ditch.

    A pipe from one starts at `lowest` or above, and wants no cover for `bank` metres.
    """

    xy: Floats
    lowest: Floats
    bank: Floats
    outlet: Ints


class Land:
    """`open` is where pipes may lie, and `drainable` the part of that which is in the fields."""

    def __init__(self, parcel: Parcel, brief: LayoutInputs, dem: Dem, taken: Shape) -> None:
        self.parcel, self.rules, self.spacing = parcel, brief.rules, parcel.spacing
        west, south, east, north = parcel.bounds.buffer(20).bounds
        # Nodes on the DEM's own centres keep its peaks and pits, which decide depth and cover.
        self.cell = _cell_for(dem, (east - west) * (north - south))
        x, y = (
            np.arange(low - (low - centre) % self.cell, high, self.cell)
            for low, high, centre in (
                (west, east, dem.centre.real),
                (south, north, dem.centre.imag),
            )
        )
        self._origin = complex(x[0], y[0])
        raw = dem.at(shapes.as_columns(x + 1j * y[:, None])).reshape(len(y), len(x))
        self._ground = with_holes_bridged(raw, _BRIDGED / self.cell)
        self._terrain = Terrain(ground_at=dem.at, cell=dem.cell)

        self.avoided = brief.avoided.intersection(parcel.bounds)
        self.open = shapes.polygons_of(parcel.bounds.difference(self.avoided).difference(taken))
        self.drainable = shapes.polygons_of(self.open.intersection(parcel.area))
        self.ditches = shapes.union([shapes.line(vertices) for vertices, _ in parcel.ditches])
        self._is_open, self._crosses = prep(self.open.buffer(1e-3)), prep(self.ditches)
        self._in_field = shapes.mask(parcel.area.buffer(-max(self.cell, 1)), x, y)
        self._open = shapes.mask(self.open.buffer(-max(self.cell, 1)), x, y)
        self._in_ditch = shapes.mask(self.ditches.buffer(DITCH_WIDTH), x, y)
        bank_height = np.zeros(self._ground.shape)
        if dem.cell <= _COARSEST_FOR_BANKS:
            bank_height = bank_heights(self._ground, self.cell)
        self.has_banks = bool(bank_height[self._open].any())
        self._bank_height = bank_height if self.rules.digs_through_banks else None
        self.exits = self._find_exits(brief)

        self.lateral_width = self.rules.width_for(self.spacing * self.rules.longest_lateral)
        self.main_width = self.rules.width_for(parcel.area.area / 8) + self.rules.main_allowance

    def _index(self, xy: Floats) -> Floats:
        local = (xy - self._origin) / self.cell
        return np.array([local.imag, local.real])

    def ground(self, xy: Floats) -> Floats:
        """NaN where it is not known."""
        return ndimage.map_coordinates(self._ground, self._index(xy), order=1, cval=np.nan)

    def window(self, xy: Floats) -> tuple[Floats, Floats]:
        """The floor under the invert, and the roof over the crown."""
        ground, limits = self.ground(xy), self.rules.limits
        floor, roof = ground - limits.maximum_depth + MARGIN, ground - limits.minimum_cover - MARGIN
        if self._bank_height is not None:
            # Grading takes no notice of a bank that it digs through, for depth or for cover.
            bank_height = ndimage.map_coordinates(self._bank_height, self._index(xy), order=1)
            floor -= bank_height
            roof -= bank_height
        return np.nan_to_num(floor, nan=-FAR), np.nan_to_num(roof, nan=-FAR)

    def zones(self, xy: Floats) -> tuple[Bools, Bools, Bools]:
        """Which points are open, which are in the fields, and which are in a ditch."""
        row, column = (
            np.clip(index.round().astype(int), 0, size - 1)
            for index, size in zip(self._index(xy), self._open.shape)
        )
        return self._open[row, column], self._in_field[row, column], self._in_ditch[row, column]

    def allows(self, vertices: Floats) -> bool:
        """Whether a pipe along these vertices stays on open land, and crosses no ditch."""
        first = vertices[1] - vertices[0]
        start = vertices[0] + first * min(0.5, DITCH_WIDTH / abs(first))
        is_open = self._is_open.contains(shapes.line(vertices))
        return is_open and not self._crosses.intersects(shapes.line(np.append(start, vertices[1:])))

    def lowest_inverts(self, floor: Floats, chainage: Floats, start: Floats | float) -> Floats:
        """Along the last axis, of pipes that begin at the level `start`."""
        rise = self.rules.limits.minimum_grade * chainage
        return np.maximum.accumulate(np.maximum(floor - rise, start), axis=-1) + rise

    def _find_exits(self, brief: LayoutInputs) -> Exits:
        parcel, limits = self.parcel, self.rules.limits
        found: list[tuple[Any, ...]] = []
        for outlet in parcel.outlets:
            xy = np.full(7, brief.outlets[outlet])
            inland = shapes.vertices_of(parcel.area.convex_hull.centroid)[0] - xy[0]
            fan = -np.exp(1j * (np.angle(inland) + np.radians(np.arange(-75, 76, 25))))
            lowest, bank = self._over_trench(xy, fan, brief.lowest[outlet])
            found.append((xy[:1], [lowest.max()], [np.median(bank)], [outlet]))
        for vertices, level in parcel.ditches:
            xy = stations(vertices, _EXIT_STEP)[0]
            given = max(np.nan_to_num(level + limits.freeboard, nan=-np.inf), limits.outlet_invert)
            side = 1j * np.exp(1j * np.angle(np.gradient(xy)))
            both = [self._over_trench(xy, way * side, given) for way in (1, -1)]
            lowest, bank = (ndimage.maximum_filter1d(np.maximum(*v), 3) for v in zip(*both))
            found.append((xy, lowest, np.maximum(bank, DITCH_WIDTH + 1), np.full(len(xy), -1)))
        none = np.zeros(0, complex), np.zeros(0), np.zeros(0), np.zeros(0, int)
        return Exits(*(np.concatenate(column) for column in zip(none, *found)))

    def _over_trench(self, xy: Floats, heading: Floats, given: float) -> tuple[Floats, Floats]:
        """The lowest invert and the bank's width, for pipes that arrive with these headings."""
        limits = self.rules.limits
        trenches = find_trenches(self._terrain, shapes.as_columns(xy), shapes.as_columns(heading))
        bed = trenches.bed + limits.freeboard + limits.minimum_grade * np.maximum(trenches.ahead, 0)
        lowest = (
            np.nan_to_num(bed + MARGIN, nan=-FAR) if np.isinf(given) else np.full(len(xy), given)
        )
        return lowest, np.nan_to_num(np.where(trenches.bank > 0, trenches.bank + 1, 0))


def _cell_for(dem: Dem, area: float) -> float:
    """The DEM's cell, or a whole part or multiple of it."""
    fine, least = dem.cell / np.ceil(dem.cell / 2), max(0.5, np.sqrt(area / _MOST_CELLS))
    return float(fine * np.ceil(least / fine))
