"""Dupuit flow between cells, over a barrier. The unknown is the saturated thickness."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..numerics.arrays import Floats, Ints, group_sum
from .grid import Grid

_THINNEST = 0.05  # m of soil over the barrier


def barrier_under(grid: Grid, ground: Floats, depth: float, spacing: float) -> Floats:
    """The ground smoothed over about a spacing, and lowered. A plane stays one up to its edge."""
    local = grid.xy - grid.xy.mean()
    terms = np.column_stack([np.ones(len(grid)), local.real, local.imag])
    plane = terms @ np.linalg.lstsq(terms, ground, rcond=None)[0]
    smooth = plane + grid.smoothed(ground - plane, grid.area, spacing / 2)
    return np.minimum(smooth - depth, ground - _THINNEST)


@dataclass(frozen=True)
class Soil:
    """`ceiling` is the thickness at which water comes to the surface."""

    grid: Grid
    ground: Floats
    base: Floats
    ceiling: Floats
    conductivity: Floats

    @cached_property
    def _sides(self) -> tuple[Ints, Ints, Floats, Floats]:
        """The cell with the higher base, the other one, the step between, and the conductance."""
        grid, k = self.grid, self.conductivity
        step = self.base[grid.one] - self.base[grid.other]
        high, low = np.where(step > 0, [grid.one, grid.other], [grid.other, grid.one])
        return high, low, np.abs(step), grid.opening * 2 / (1 / k[high] + 1 / k[low])

    @cached_property
    def _pattern(self) -> csr_matrix:
        """The matrix of `flow`, holding the place of each entry in the list of values."""
        high, low, size = *self._sides[:2], len(self.grid)
        where = (
            np.concatenate([high, low, np.arange(size)]),
            np.concatenate([low, high, np.arange(size)]),
        )
        return csr_matrix((np.arange(len(where[0])) + 1, where), (size, size))

    def flow(self, thickness: Floats) -> tuple[Floats, csr_matrix, Floats]:
        """What each cell loses to its neighbours, the matrix of its derivatives, and the diagonal.

        This is k times the mean thickness times the fall. But where the water is thinner than
        half the base's step, only the upper cell's counts, so no cell gives more than it has.
        """
        (high, low, step, conductance), size = self._sides, len(self.grid)
        upper = thickness.take(high)
        over, under = np.maximum(upper - step / 2, 0), np.maximum(thickness.take(low) - step / 2, 0)
        flow = conductance * (step * upper + (over * over - under * under) / 2)
        by_high, by_low = conductance * (step + over), conductance * under
        diagonal = group_sum(high, by_high, size) + group_sum(low, by_low, size)
        pattern = self._pattern
        values = np.concatenate([[0], -by_low, -by_high, diagonal]).take(pattern.data)
        matrix = csr_matrix((values, pattern.indices, pattern.indptr), pattern.shape)
        return group_sum(high, flow, size) - group_sum(low, flow, size), matrix, diagonal
