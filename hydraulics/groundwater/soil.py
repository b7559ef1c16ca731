"""The soil of a field, and the flow through it from cell to cell.

By Dupuit's assumption, the flow through the side between two cells is

    conductivity × mean thickness of the water × difference in level.

Two cases need more care. Where the water is thin and the barrier is steep, only the thickness in
the upper cell counts, so that no cell gives more water than it has. And where a deep soil meets a
shallow one, water passes only through the depth that both of them have.
"""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from ..numerics.arrays import Floats, Ints, group_sum
from .grid import Grid

_THINNEST_SOIL = 0.05  # m between the ground and the barrier
_SMOOTHING_LENGTH = 10.0  # m. The barrier does not follow smaller bumps and dips in the ground.


def smooth_ground(grid: Grid, ground: Floats) -> Floats:
    """Return the ground (m) without its small bumps and dips. A plane stays one up to its edge."""
    local = grid.xy - grid.xy.mean()
    terms = np.array([np.ones(len(grid)), local.real, local.imag])
    coefficients = np.linalg.lstsq(terms @ terms.T, terms @ ground, rcond=None)[0]
    plane = coefficients @ terms
    return plane + grid.smoothed(ground - plane, grid.area, _SMOOTHING_LENGTH)


class SoilFlow(NamedTuple):
    """The flow through the soil at one water table.

    Attributes:
        loss: What each cell loses to its neighbours (m³/s).
        response: The matrix of the derivatives of each loss by each cell's thickness (m²/s).
        self_response: The diagonal of that matrix.
    """

    loss: Floats
    response: csr_matrix
    self_response: Floats


class _Sides(NamedTuple):
    """The sides that cells share. Each array has one value for each side.

    Attributes:
        upper: The cell in which the barrier, at the depth that both cells share, is higher.
        lower: The other cell.
        step: The fall of that barrier from one to the other (m).
        conductance: The conductivity times the side's opening (m/s).
        upper_blocked: The thickness in the upper cell that lies deeper than both cells share (m).
        lower_blocked: The same for the lower cell. Both are None if the soil has one depth.
    """

    upper: Ints
    lower: Ints
    step: Floats
    conductance: Floats
    upper_blocked: Floats | None
    lower_blocked: Floats | None


@dataclass(frozen=True)
class Soil:
    """The soil in each cell of a grid.

    Attributes:
        grid: The cells.
        ground: The level of the ground (m).
        field_level: The same without small bumps and dips (m).
        depth: The depth of the barrier under that level (m).
        conductivity: The conductivity k (m/s).
    """

    grid: Grid
    ground: Floats
    field_level: Floats
    depth: Floats
    conductivity: Floats

    @cached_property
    def base(self) -> Floats:
        """The level of the barrier in each cell (m)."""
        return np.minimum(self.field_level - self.depth, self.ground - _THINNEST_SOIL)

    def flow(self, thickness: Floats) -> SoilFlow:
        """Return the flow between the cells, given the thickness of the water in each (m)."""
        sides = self._sides
        upper = thickness.take(sides.upper)
        lower = thickness.take(sides.lower)
        if sides.upper_blocked is not None:
            upper = np.maximum(upper - sides.upper_blocked, 0)
            lower = np.maximum(lower - sides.lower_blocked, 0)

        # With the thicknesses a and b and the step s, the mean thickness times the fall is
        #     (a + b)/2·(s + a − b) = s·a + ((a − s/2)² − (b − s/2)²)/2.
        # On thin water the two brackets are taken as 0, which leaves the upper cell's s·a.
        half_step = sides.step / 2
        upper_excess = np.maximum(upper - half_step, 0)
        lower_excess = np.maximum(lower - half_step, 0)
        flow = sides.conductance * (sides.step * upper + (upper_excess**2 - lower_excess**2) / 2)
        by_upper = sides.conductance * (sides.step + upper_excess)
        by_lower = sides.conductance * lower_excess  # The flow falls by this as the lower rises.
        if sides.upper_blocked is not None:
            by_upper[upper == 0] = 0

        count = len(self.grid)
        loss = group_sum(sides.upper, flow, count) - group_sum(sides.lower, flow, count)
        diagonal = group_sum(sides.upper, by_upper, count) + group_sum(sides.lower, by_lower, count)
        pattern = self._matrix_pattern
        response = copy(pattern)  # This shares the pattern's rows and columns.
        response.data = np.concatenate([-by_lower, -by_upper, diagonal]).take(pattern.data)
        return SoilFlow(loss=loss, response=response, self_response=diagonal)

    @cached_property
    def _sides(self) -> _Sides:
        grid = self.grid
        one_is_upper = self._shared_base(grid.one, grid.other) > self._shared_base(
            grid.other, grid.one
        )
        upper = np.where(one_is_upper, grid.one, grid.other)
        lower = np.where(one_is_upper, grid.other, grid.one)
        upper_base = self._shared_base(upper, lower)
        lower_base = self._shared_base(lower, upper)
        harmonic_mean = 2 / (1 / self.conductivity[upper] + 1 / self.conductivity[lower])
        has_one_depth = np.ptp(self.depth) == 0
        return _Sides(
            upper=upper,
            lower=lower,
            step=upper_base - lower_base,
            conductance=grid.opening * harmonic_mean,
            upper_blocked=None if has_one_depth else upper_base - self.base[upper],
            lower_blocked=None if has_one_depth else lower_base - self.base[lower],
        )

    def _shared_base(self, cell: Ints, neighbour: Ints) -> Floats:
        """Return the barrier's level (m) in these cells, if it were no deeper than next door."""
        shared_depth = np.minimum(self.depth[cell], self.depth[neighbour])
        return np.minimum(self.field_level[cell] - shared_depth, self.ground[cell] - _THINNEST_SOIL)

    @cached_property
    def _matrix_pattern(self) -> csr_matrix:
        """A matrix shaped like that of `flow`, which holds each entry's place in `flow`'s list.

        Filling in this pattern is much faster than sorting the entries anew each time.
        """
        sides = self._sides
        every_cell = np.arange(len(self.grid))
        rows = np.concatenate([sides.upper, sides.lower, every_cell])
        columns = np.concatenate([sides.lower, sides.upper, every_cell])
        shape = (len(self.grid), len(self.grid))
        return csr_matrix((np.arange(len(rows)), (rows, columns)), shape=shape)
