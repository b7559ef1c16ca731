"""Finds the closed hollows in the ground, and the land that drains into each.

Water on the surface runs to the lowest of a cell's eight neighbours, until it reaches a *pit*. The
cells that share a pit form a *basin*. A basin that fills overflows at its lowest *sill*, into
another basin or off the land. Going through the sills from the lowest up shows how deep each basin
can fill. One that holds under 0.15 m is noise in the DEM, and its water just passes on. The others
are the hollows. Small hollows may lie in a large one, and share their water once they are full.

The ground is read somewhat beyond the field, as a hollow may lie across its boundary. Water leaves
for good at the edge of that ground, in ditches, where the DEM has no data, and in hollows that lie
almost wholly outside the field. Nothing is known of how those are drained.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, Points, best_in_group, group_max, group_sum
from ..numerics.contours import outlines
from ..numerics.shapes import Shape
from .conditions import Map
from .grid import Grid

MINIMUM_DEPTH = 0.15  # m
OFF_THE_LAND = -1  # Stands for a hollow's number where the water leaves instead.

_MARGIN = 60.0  # m of ground that is read around the field
_LEAST_OWN_SHARE = 0.2  # of a hollow's area, that must lie in the field if its floor does not
_EXIT = 0  # the basin of all the water that leaves
# The steps in rows and columns to half of a cell's neighbours. The others are the opposite steps.
_HALF_OF_THE_STEPS = ((0, 1), (1, -1), (1, 0), (1, 1))


@dataclass(frozen=True)
class Sills:
    """The places where hollows overflow, from the lowest up. Each array has a value for each sill.

    Attributes:
        one: The hollow on one side.
        other: The hollow on the other side, or OFF_THE_LAND.
        level: The level of the sill (m).
    """

    one: Ints
    other: Ints
    level: Floats


@dataclass(frozen=True)
class Hollows:
    """The closed hollows of one field.

    Attributes:
        floor: The field's lowest ground in each hollow (m).
        floor_xy: The place of that ground.
        spill_level: The level (m) to which each can fill before its water leaves it for good.
        sills: Where they overflow.
        of_cell: For each cell of the field's grid, the hollow that it drains to, or OFF_THE_LAND.
        catchment_area: The land of the field that drains to each hollow (m²).
        outside_area: The land outside the field that is seen to drain to it too (m²).
        ground: A picture of the ground (m) that reaches beyond the field.
        catchment: The same picture of the hollow that each place drains to.
        first_centre: The centre of the south-west cell of those pictures.
        cell: The side of their cells (m).
    """

    floor: Floats
    floor_xy: Points
    spill_level: Floats
    sills: Sills
    of_cell: Ints
    catchment_area: Floats
    outside_area: Floats
    ground: Floats
    catchment: Ints
    first_centre: complex
    cell: float

    def __len__(self) -> int:
        return len(self.floor)

    def outlines(self) -> list[Shape]:
        """Return the land of each hollow that lies under its spill level."""
        found = []
        for hollow, (rows, columns) in enumerate(ndimage.find_objects(self.catchment + 1)):
            # No catchment touches the edge of the picture, so there is room for a frame around it.
            window = np.s_[rows.start - 1 : rows.stop + 1, columns.start - 1 : columns.stop + 1]
            depth = np.nan_to_num(self.spill_level[hollow] - self.ground[window])
            depth = np.where(self.catchment[window] == hollow, depth, -np.abs(depth))
            corner = self.first_centre + self.cell * complex(columns.start - 1, rows.start - 1)
            found.append(shapes.union(outlines(depth, corner, self.cell).polygons))
        return found


def find_hollows(grid: Grid, cell_ground: Floats, ground_at: Map, ditches: Shape) -> Hollows:
    """Find the hollows of a field.

    Args:
        grid: The field's cells.
        cell_ground: The ground in each of them (m).
        ground_at: The ground anywhere else (m).
        ditches: The strips of land in which water runs off along a ditch.
    """
    margin = int(np.ceil(_MARGIN / grid.cell))
    is_field = np.pad(grid.has_cell, margin)
    first_centre = grid.first_centre - grid.cell * margin * (1 + 1j)
    x = first_centre.real + grid.cell * np.arange(is_field.shape[1])
    y = first_centre.imag + grid.cell * np.arange(is_field.shape[0])
    xy = x + 1j * y[:, None]

    # Ground that is far from the field is left unknown, so the water leaves there.
    is_near = ndimage.maximum_filter(is_field, 2 * margin - 1)
    ground = np.full(is_field.shape, np.nan)
    ground[is_field] = cell_ground
    ground[is_near & ~is_field] = ground_at(shapes.as_columns(xy[is_near & ~is_field]))
    is_exit = ndimage.maximum_filter(np.isnan(ground), 3) | shapes.mask(ditches, x, y)

    basin = _basins(ground, is_exit)
    pit = _lowest_cells(basin, ground)
    basin_floor = ground.take(pit)
    basin_floor[_EXIT] = -np.inf
    basin_sills = _lowest_sills(basin, ground)
    final_basin = _without_shallow_basins(basin_floor, basin_sills)

    # Some of these deep basins lie mostly outside the field, and are left out in a second pass.
    is_hollow = final_basin == np.arange(len(pit))
    is_hollow[_EXIT] = False
    hollow_of_basin = _numbered(is_hollow)[final_basin]
    spill_level = _spill_levels(_between_hollows(basin_sills, hollow_of_basin), is_hollow.sum())
    is_hollow[is_hollow] = _lies_in_field(hollow_of_basin[basin], spill_level, ground, is_field)

    count = int(is_hollow.sum())
    hollow_of_basin = _numbered(is_hollow)[final_basin]
    catchment = hollow_of_basin[basin]
    own_cells = np.flatnonzero(is_field & (catchment != OFF_THE_LAND))
    floor_cell = own_cells[best_in_group(catchment.take(own_cells), ground.take(own_cells))]
    floor = ground.take(floor_cell)
    sills = _above_floors(_between_hollows(basin_sills, hollow_of_basin), floor)

    of_cell = catchment[is_field]
    is_caught = of_cell != OFF_THE_LAND
    outside_catchment = catchment[~is_field & (catchment != OFF_THE_LAND)]
    return Hollows(
        floor=floor,
        floor_xy=xy.take(floor_cell),
        spill_level=_spill_levels(sills, count),
        sills=sills,
        of_cell=of_cell,
        catchment_area=group_sum(of_cell[is_caught], grid.area[is_caught], count),
        outside_area=grid.cell**2 * np.bincount(outside_catchment, minlength=count),
        ground=ground,
        catchment=catchment,
        first_centre=first_centre,
        cell=grid.cell,
    )


def _basins(ground: Floats, is_exit: Bools) -> Ints:
    """Return a picture of each cell's basin. All cells along the picture's edge must be exits."""
    level = ground.ravel()
    inner = np.flatnonzero(~is_exit)
    own_level = level[inner]
    receiver = inner.copy()
    steepest = np.zeros(len(inner))
    for row_step, column_step in _HALF_OF_THE_STEPS:
        for sign in (1, -1):
            neighbour = inner + sign * (row_step * ground.shape[1] + column_step)
            slope = (own_level - level.take(neighbour)) / np.hypot(row_step, column_step)
            np.copyto(receiver, neighbour, where=slope > steepest)
            steepest = np.maximum(steepest, slope)

    # Neighbours that both have no way down are level, and are one pit.
    is_pit = np.zeros(ground.size, bool)
    is_pit[inner[steepest == 0]] = True
    basin = ndimage.label(is_pit.reshape(ground.shape), np.ones((3, 3)))[0].ravel()

    # Follow the water to its end. Each round doubles the distance that has been followed.
    end = np.arange(ground.size)
    end[inner] = receiver
    while not np.array_equal(farther := end.take(end), end):
        end = farther
    return basin.take(end).reshape(ground.shape)


def _lowest_cells(basin: Ints, ground: Floats) -> Ints:
    """Return the place of each basin's lowest cell, as an index into the flattened picture."""
    inner = np.flatnonzero(basin != _EXIT)
    lowest = inner[best_in_group(basin.take(inner), ground.take(inner))]
    return np.append(0, lowest)  # The first cell of the picture is an exit.


def _lowest_sills(basin: Ints, ground: Floats) -> Sills:
    """Return the sills over which the basins would first overflow, as they all fill.

    These form the minimum spanning tree of all the places where two basins meet.
    """
    column_count = basin.shape[1]
    flat_basin = basin.ravel()
    cells = []
    neighbours = []
    for row_step, column_step in _HALF_OF_THE_STEPS:
        step = row_step * column_count + column_step
        cell = np.flatnonzero(flat_basin[:-step] != flat_basin[step:])
        cells.append(cell)
        neighbours.append(cell + step)
    pair = np.array([np.concatenate(cells), np.concatenate(neighbours)])
    level = ground.take(pair).max(axis=0)
    one, other = np.sort(flat_basin.take(pair), axis=0).astype(np.int64)

    basin_count = int(basin.max()) + 1
    lowest = best_in_group(one * basin_count + other, level)
    lowest = lowest[np.argsort(level[lowest], kind="stable")]
    rank = np.arange(1, len(lowest) + 1)  # scipy takes a weight of 0 for no connection.
    meetings = coo_matrix((rank, (one[lowest], other[lowest])), shape=(basin_count, basin_count))
    chosen = lowest[np.sort(minimum_spanning_tree(meetings).data).astype(np.int64) - 1]
    return Sills(one=one[chosen], other=other[chosen], level=level[chosen])


def _without_shallow_basins(floor: Floats, sills: Sills) -> Ints:
    """Return, for each basin, the deep basin (or the exit) in which its water ends up.

    As the water rises, basins join into lakes. When two lakes meet, the one with the higher floor
    has reached its full depth. If that is too shallow, it drains into the basin across the sill.
    """
    floors = floor.tolist()
    joined_to = list(range(len(floor)))  # Following this leads to the deepest basin of a lake.

    def deepest_of_lake(basin: int) -> int:
        while joined_to[basin] != basin:
            joined_to[basin] = joined_to[joined_to[basin]]  # This shortens later searches.
            basin = joined_to[basin]
        return basin

    is_deep = np.ones(len(floor), bool)
    is_passed = np.zeros(len(sills.level), bool)
    rows = zip(sills.one.tolist(), sills.other.tolist(), sills.level.tolist())
    for sill, (one, other, level) in enumerate(rows):
        lakes = (deepest_of_lake(one), deepest_of_lake(other))
        lower_lake, higher_lake = sorted(lakes, key=floors.__getitem__)
        joined_to[higher_lake] = lower_lake
        if level - floors[higher_lake] < MINIMUM_DEPTH:
            is_deep[higher_lake] = False
            is_passed[sill] = True

    # The sills that water passes join the basins into groups, with one deep basin in each.
    passages = (np.ones(is_passed.sum()), (sills.one[is_passed], sills.other[is_passed]))
    group_count, group = connected_components(coo_matrix(passages, (len(floor), len(floor))), False)
    deep_basin_of_group = np.zeros(group_count, np.int64)
    deep_basin_of_group[group[is_deep]] = np.flatnonzero(is_deep)
    return deep_basin_of_group[group]


def _numbered(is_hollow: Bools) -> Ints:
    """Return a hollow's number for each of the marked basins, and OFF_THE_LAND for the others."""
    return np.where(is_hollow, np.cumsum(is_hollow) - 1, OFF_THE_LAND)


def _lies_in_field(catchment: Ints, spill_level: Floats, ground: Floats, is_field: Bools) -> Bools:
    """Return whether each hollow counts as the field's, given a picture of their catchments.

    It does if its floor is in the field, or a good share of its area and some of its depth.
    """
    count = len(spill_level)
    is_caught = catchment != OFF_THE_LAND
    hollow = catchment[is_caught]
    depth = spill_level[hollow] - ground[is_caught]
    is_own = is_field[is_caught]
    own_depth = group_max(hollow[is_own], depth[is_own], count, empty=-np.inf)
    has_floor = own_depth == group_max(hollow, depth, count)
    area = np.bincount(hollow[depth > 0], minlength=count)
    own_area = np.bincount(hollow[(depth > 0) & is_own], minlength=count)
    return has_floor | ((own_area >= _LEAST_OWN_SHARE * area) & (own_depth >= MINIMUM_DEPTH))


def _above_floors(sills: Sills, floor: Floats) -> Sills:
    """Raise any sill outside the field that lies under a hollow's lowest ground within it (m)."""
    every_floor = np.append(floor, -np.inf)  # The last is OFF_THE_LAND.
    higher_floor = np.maximum(every_floor[sills.one], every_floor[sills.other])
    return replace(sills, level=np.maximum(sills.level, higher_floor))


def _between_hollows(basin_sills: Sills, hollow_of_basin: Ints) -> Sills:
    """Return the sills that part a hollow from another, or from the land that drains away."""
    sides = hollow_of_basin[np.array([basin_sills.one, basin_sills.other])]
    other, one = np.sort(sides, axis=0)  # OFF_THE_LAND is the lowest number.
    is_kept = one != other
    return Sills(one=one[is_kept], other=other[is_kept], level=basin_sills.level[is_kept])


def _spill_levels(sills: Sills, count: int) -> Floats:
    """Return for each hollow the highest sill (m) on its lowest way off the land."""
    spill_level = np.append(np.full(count, np.inf), -np.inf)  # The last is OFF_THE_LAND.
    while True:
        earlier = spill_level.copy()
        for near, far in ((sills.one, sills.other), (sills.other, sills.one)):
            np.minimum.at(spill_level, near, np.maximum(sills.level, spill_level[far]))
        if np.array_equal(earlier, spill_level):
            return spill_level[:count]
