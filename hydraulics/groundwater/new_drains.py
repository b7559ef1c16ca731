"""Where new drains could lie in a field, and how they would take water.

To judge whether more drains would help, it is not necessary to draw them. Each cell is given the
length of pipe that drains at the usual spacing L would put in it. A cell then stands for the mean
of the water table between two such drains, which gives its pipe the kink κ = L/12.

Near an existing drain, the new pipe lies as deep as that drain and sends its water into it, so it
adds to the load on the same main. Farther away, it has an outlet of its own.
"""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from scipy import ndimage
from scipy.sparse import csr_matrix, diags, vstack
from scipy.spatial import cKDTree

from ..design.reach import lowest_reachable_inverts
from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, Points
from ..numerics.progress import Progress
from ..soil import equivalent_depth
from ..topology.nearby import REACH
from .conditions import Conditions
from .drain_inflow import DrainPoints
from .fields import FieldModel
from .grid import NO_CELL
from .interpolation import LineWeights
from .pipework import NO_LINE, PipePlaces, Pipework

# m. A drain that lies less far under the target depth cannot hold the water there.
LEAST_HEAD = 0.05

_NEAR = 0.6  # spacings. A cell that is farther from every drain is not served by one.
_SERVED = 0.25  # spacings. A pipe that can lie this near to a cell counts as reaching it.
NEW_DIAMETER = 0.08  # m, of a new drain


@dataclass(frozen=True)
class DrainSites:
    """What more drains would meet in some cells. Each array has one value for each of those cells.

    Attributes:
        cell: The cell.
        is_reachable: Whether a pipe could lie under the target depth there, and fall to an outlet.
        is_near_drain: Whether an existing drain serves the cell.
        nearest_point: The point of that drain. It means nothing for the other cells.
        spacing: The spacing of that drain, or else the usual one (m).
        invert: The invert of that drain, or else of a new one (m).
        base: The level of the barrier there (m).
        radial_depth: The height of that invert over the barrier, less its equivalent depth (m).
    """

    cell: Ints
    is_reachable: Bools
    is_near_drain: Bools
    nearest_point: Ints
    spacing: Floats
    invert: Floats
    base: Floats
    radial_depth: Floats


def find_sites(
    field: FieldModel, conditions: Conditions, cell: Ints, progress: Progress
) -> DrainSites:
    """Find out how more drains could lie in these cells of a field."""
    soil = field.aquifer.soil
    lowest_invert = _lowest_inverts(field, conditions, progress)[cell]
    is_reachable = lowest_invert < soil.ground[cell] - conditions.target_depth - LEAST_HEAD
    usual_invert = soil.field_level[cell] - field.drain_depth
    invert = np.where(is_reachable, np.maximum(lowest_invert, usual_invert), usual_invert)
    base = soil.base[cell]
    spacing = np.full(len(cell), field.spacing)
    height = np.maximum(invert - base, 0)
    radial_depth = height - equivalent_depth(height, spacing, NEW_DIAMETER / 2)

    is_near = np.zeros(len(cell), bool)
    nearest = np.zeros(len(cell), np.int64)
    points = field.aquifer.pipework.points
    on_grid = np.flatnonzero(points.ties.is_on_grid)
    if field.drains is not None and len(on_grid):
        distance, index = _nearest(points.xy[on_grid], field.grid.xy[cell])
        nearest = on_grid[index]
        is_near = distance <= _NEAR * points.spacing[nearest]
        point = nearest[is_near]
        spacing[is_near] = points.spacing[point]
        invert[is_near] = field.drains.invert[point]
        base[is_near] = points.base[point]
        radial_depth[is_near] = points.radial_depth[point]
    return DrainSites(
        cell=cell,
        is_reachable=is_reachable,
        is_near_drain=is_near,
        nearest_point=nearest,
        spacing=spacing,
        invert=invert,
        base=base,
        radial_depth=radial_depth,
    )


def with_more_drains(field: FieldModel, sites: DrainSites) -> Pipework:
    """Return a field's pipework with one more set of drains at all of these sites."""
    grid = field.grid
    old = field.aquifer.pipework
    count = len(sites.cell)
    length = grid.area[sites.cell] / sites.spacing
    in_own_cell = csr_matrix((np.ones(count), (np.arange(count), sites.cell)), (count, len(grid)))
    ties = LineWeights(
        weights=vstack([old.points.ties.weights, in_own_cell], format="csr"),
        kink=np.append(old.points.ties.kink, sites.spacing / 12),
        is_on_grid=np.append(old.points.ties.is_on_grid, np.ones(count, bool)),
    )
    new_values = {
        "xy": grid.xy[sites.cell],
        "heading": np.ones(count),
        "length": length,
        "spacing": sites.spacing,
        "conductivity": field.aquifer.soil.conductivity[sites.cell],
        "base": sites.base,
        "radial_depth": sites.radial_depth,
        "lowest_level": np.where(
            sites.is_near_drain, sites.base, np.fmax(sites.base, sites.invert)
        ),
    }
    names = [column.name for column in fields(DrainPoints) if column.name != "ties"]
    joined = {name: np.append(getattr(old.points, name), new_values[name]) for name in names}
    return Pipework(
        points=DrainPoints(ties=ties, **joined),
        places=_with_more_places(old.places, sites, length),
        model=old.model,
    )


def _with_more_places(old: PipePlaces, sites: DrainSites, length: Floats) -> PipePlaces:
    """Add the places of new points, which stand for these lengths of pipe (m)."""
    count = len(sites.cell)
    line = np.full(count, NO_LINE)
    chainage = np.zeros(count)
    node_weights = csr_matrix((count, old.node_weights.shape[1]))
    if sites.is_near_drain.any():
        line = np.where(sites.is_near_drain, old.line[sites.nearest_point], NO_LINE)
        chainage = old.chainage[sites.nearest_point]
        only_near = diags(sites.is_near_drain.astype(float))
        node_weights = only_near @ old.node_weights[sites.nearest_point]
    return PipePlaces(
        line=np.append(old.line, line),
        chainage=np.append(old.chainage, chainage),
        length=np.append(old.length, length),
        node_weights=vstack([old.node_weights, node_weights], format="csr"),
    )


def _lowest_inverts(field: FieldModel, conditions: Conditions, progress: Progress) -> Floats:
    """Return the lowest invert (m) that a pipe could have in or beside each cell, or infinity.

    Its water may go to a ditch, into an existing pipe, or to an outlet. If the field has
    none of these, an outlet is taken to be possible anywhere along its edge.
    """
    grid = field.grid
    soil = field.aquifer.soil
    limits = conditions.limits
    ditch_level = np.nan_to_num(field.boundaries.ditch_level, nan=np.inf)
    start = grid.picture(ditch_level + limits.freeboard, np.inf)
    start = np.minimum(start, grid.picture(_joins(field, conditions), np.inf))
    if np.isinf(start).all():
        is_on_edge = ~ndimage.binary_erosion(ndimage.binary_fill_holes(grid.has_cell))
        start[is_on_edge] = limits.outlet_invert
    start = ndimage.minimum_filter(start, grid.window(REACH))  # This crosses a ditch's bank.

    floor = soil.ground - max(limits.maximum_depth, field.drain_depth)
    roof = soil.ground - limits.minimum_cover - NEW_DIAMETER
    lowest = lowest_reachable_inverts(
        start,
        floor=grid.picture(floor, 0.0),
        roof=grid.picture(roof, -np.inf),
        rise=limits.minimum_grade * grid.cell,
        progress=progress,
    )
    window = grid.window(_SERVED * field.spacing)
    return ndimage.minimum_filter(lowest, window)[grid.has_cell]


def _joins(field: FieldModel, conditions: Conditions) -> Floats:
    """Return the lowest invert (m) from which each cell could feed a pipe or an outlet directly."""
    grid = field.grid
    limits = conditions.limits
    lowest = np.full(len(grid), np.inf)
    outlet_xy = np.array(conditions.outlets, complex)
    outlet_invert = np.array(conditions.outlet_inverts, float)
    if field.drains is not None:
        node_cell = grid.cell_at(field.drains.node_xy)
        is_inside = node_cell != NO_CELL
        np.minimum.at(lowest, node_cell[is_inside], field.aquifer.pipework.resting_level[is_inside])
        site = field.drains.drainage.site
        network = np.unique(field.drains.model.pipes.network)
        outlet_xy = shapes.as_points(site.tree.outlets.xy[network])
        outlet_invert = limits.lowest_outlets(site)[network]

    if len(outlet_xy):  # A new main could run to each outlet, from the cell that is nearest to it.
        maximum_depth = max(limits.maximum_depth, field.drain_depth)
        deepest = conditions.ground(shapes.as_columns(outlet_xy)) - maximum_depth
        distance, cell = _nearest(grid.xy, outlet_xy)
        invert = np.fmax(outlet_invert, deepest) + limits.minimum_grade * distance
        np.minimum.at(lowest, cell, invert)
    return lowest


def _nearest(candidates: Points, xy: Points) -> tuple[Floats, Ints]:
    """Return the distance (m) from each point to the nearest candidate, and its index."""
    tree = cKDTree(shapes.as_columns(candidates), balanced_tree=False)
    distance, index = tree.query(shapes.as_columns(xy))
    return distance, index
