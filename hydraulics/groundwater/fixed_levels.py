"""Lines that hold the water table at their own level: ditches, and the edge of the land.

A metre of such a line takes k·(ψ − ψ₀)/length from the cells beside it. Here ψ = thickness²/2 is a
cell's potential, ψ₀ is the same for the line's level, and the length is that of the soil in between
(the kink of `interpolation`).

A ditch does not reach down to the barrier, so the flow must converge on it. By Ernst, that costs as
much head as crossing a further length of soil,

    D·ln(D/u)/π,

where D is the thickness under the ditch's level, and u is the width of its water. No water crosses
the edge of the land, as if the field had a mirror image beyond it. A ditch on that edge carries the
image's water too, so its loss is doubled. This fades as the ditch lies farther in.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, Points
from ..numerics.shapes import Shape
from ..topology.nearby import REACH
from .conditions import Conditions, Map
from .ditch_points import (
    LinePoints,
    distance_inside,
    ditches_near,
    edge_points,
    is_copy,
    is_hidden,
    points_along,
)
from .grid import Grid
from .interpolation import line_weights
from .soil import Soil

_BANK_WIDTH = 3.5  # m beside a ditch's water. This land is not expected to be dry.
_BED_SEARCH = np.linspace(-2, 2, 5)  # m to the side of a ditch's line, where its bed is sought
_TINY = 1e-9  # prevents a division by zero


@dataclass(frozen=True)
class FixedLevels:
    """The ties from cells to lines of a fixed level. Each array has one value for each tie.

    Attributes:
        cell: The cell.
        conductance: The flow for each unit of difference in potential (m/s).
        potential: The potential ψ₀ of the line's level in that cell (m²).
        can_give: Whether water may also flow from the line into the soil. A dry ditch has none.
        is_ditch: Whether the line is a ditch, as opposed to the edge of the land.
    """

    cell: Ints
    conductance: Floats
    potential: Floats
    can_give: Bools
    is_ditch: Bools

    def flow(self, cell_potential: Floats) -> tuple[Floats, Floats]:
        """Return the flow out of the soil through each tie (m³/s), and its derivative by ψ."""
        difference = cell_potential.take(self.cell) - self.potential
        conductance = np.where(self.can_give | (difference > 0), self.conductance, 0)
        return conductance * difference, conductance


class Boundaries(NamedTuple):
    """The ditches and the edge of one field.

    Attributes:
        ties: Their ties to the cells.
        ditch_strips: The land that the ditches and their banks take up.
        is_in_ditch: Whether each cell lies in those strips.
        ditch_level: The level of the ditch that each such cell lies in (m), or else NaN.
        known_edge: The share of the edge that has a level. It is 1 if the edge is closed.
    """

    ties: FixedLevels
    ditch_strips: Shape
    is_in_ditch: Bools
    ditch_level: Floats
    known_edge: float


def find_boundaries(soil: Soil, land: Shape, conditions: Conditions) -> Boundaries:
    """Tie a field's cells to the ditches in or near it, and to its edge if that has a level."""
    grid = soil.grid
    ditches = ditches_near(conditions.ditches, land)
    needs_edge = ditches.lines or conditions.edge_level is not None
    edge = edge_points(land, grid.cell / 2) if needs_edge else points_along([], grid.cell)

    points = points_along(ditches.lines, grid.cell / 2)
    ditch = points.line
    has_water = np.isfinite(ditches.level[ditch])
    level = np.where(has_water, ditches.level[ditch], _bed_levels(points, conditions.ground))
    inside, inward = distance_inside(edge, points.xy)
    # A bank takes water from one side only, as a ditch on the edge does.
    distance_to_edge = np.where(ditches.is_bank[ditch], 0, np.maximum(inside, 0))
    radial_length = _radial_length(soil, points, level, ditches.width[ditch], distance_to_edge)
    is_idle = is_hidden(ditches, points, inside, inward)
    is_idle |= is_copy(ditches, points, counts=~is_idle)
    tied_level = np.where(is_idle, np.nan, level)
    ties = [_tie(soil, points, tied_level, radial_length, has_water, is_ditch=True)]

    known_edge = 1.0
    if conditions.edge_level is not None:
        edge_level = conditions.edge_level(shapes.as_columns(edge.xy))
        is_known = np.isfinite(edge_level)
        known_edge = float(is_known.mean())
        ties.append(_tie(soil, edge, edge_level, np.zeros(len(edge.xy)), is_known, is_ditch=False))

    half_width = np.where(ditches.is_bank[ditch], 0, ditches.width[ditch] / 2) + _BANK_WIDTH
    is_in_ditch, nearest = _cells_in_strips(grid, points.xy, half_width)
    ditch_level = np.full(len(grid), np.nan)
    ditch_level[is_in_ditch] = level[nearest[is_in_ditch]]
    first_point = np.searchsorted(points.line, np.arange(len(ditches.lines)))
    strips = [line.buffer(width, 2) for line, width in zip(ditches.lines, half_width[first_point])]
    return Boundaries(
        ties=_joined(ties),
        ditch_strips=shapes.union(strips),
        is_in_ditch=is_in_ditch,
        ditch_level=ditch_level,
        known_edge=known_edge,
    )


def _bed_levels(points: LinePoints, ground: Map) -> Floats:
    """Return the lowest ground (m) across a ditch at each of its points."""
    if not len(points.xy):
        return np.zeros(0)
    across = points.xy[:, None] + 1j * points.heading[:, None] * _BED_SEARCH
    return np.fmin.reduce(ground(shapes.as_columns(across)).reshape(across.shape), axis=1)


def _radial_length(
    soil: Soil, points: LinePoints, level: Floats, width: Floats, distance_to_edge: Floats
) -> Floats:
    """Return the length of soil (m) that costs as much head as the convergence on a ditch."""
    base = line_weights(soil.grid, points.xy, points.heading, REACH).at_points(soil.base)
    thickness = np.fmax(level - base, _TINY)
    own_loss = np.maximum(np.log(thickness / width), 0)
    # The mirror image lies at twice the distance to the edge. At a distance s from a ditch, the
    # convergence on it still costs −D·ln(1 − exp(−π·s/D))/π, which is at most its own loss.
    closeness = np.maximum(-np.expm1(-2 * np.pi * distance_to_edge / thickness), _TINY)
    loss_from_image = np.minimum(-np.log(closeness), own_loss)
    return thickness * (own_loss + loss_from_image) / np.pi


def _tie(
    soil: Soil,
    points: LinePoints,
    level: Floats,
    radial_length: Floats,
    can_give: Bools,
    is_ditch: bool,
) -> FixedLevels:
    """Tie each point that has a level (m) to its cells."""
    weights = line_weights(soil.grid, points.xy, points.heading, REACH)
    entries = weights.weights.tocoo()
    has_level = np.isfinite(level[entries.row])
    point = entries.row[has_level]
    cell = entries.col[has_level]
    length_of_line = entries.data[has_level] * points.length[point]
    length_of_soil = weights.kink[point] + radial_length[point]
    return FixedLevels(
        cell=cell,
        conductance=soil.conductivity[cell] * length_of_line / length_of_soil,
        potential=np.maximum(level[point] - soil.base[cell], 0) ** 2 / 2,
        can_give=can_give[point],
        is_ditch=np.full(len(cell), is_ditch),
    )


def _joined(parts: list[FixedLevels]) -> FixedLevels:
    """Return several sets of ties as one."""
    columns = {
        name: np.concatenate([getattr(part, name) for part in parts])
        for name in FixedLevels.__dataclass_fields__
    }
    return FixedLevels(**columns)


def _cells_in_strips(grid: Grid, xy: Points, half_width: Floats) -> tuple[Bools, Ints]:
    """Return whether each cell is within the `half_width` (m) of its nearest point, and which."""
    if not len(xy):
        return np.zeros(len(grid), bool), np.zeros(len(grid), np.int64)
    half_width = np.maximum(half_width, grid.cell / np.sqrt(2))  # Even large cells form a strip.
    distance, nearest = cKDTree(shapes.as_columns(xy)).query(
        shapes.as_columns(grid.xy), distance_upper_bound=half_width.max()
    )
    nearest = np.minimum(nearest, len(xy) - 1)  # The index is past the end if no point is near.
    return distance <= half_width[nearest], nearest
