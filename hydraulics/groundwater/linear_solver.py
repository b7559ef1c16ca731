"""Solves the linear equations of one step of Newton's method, by iteration (BiCGSTAB).

Drains are seldom many cells apart, so a change in one cell reaches only its surroundings. Then it
is enough to divide each equation by its cell's own response, and a few iterations will do. Where
there are no drains, a change spreads far. The iteration is then helped by a *coarse solution*: the
same equations for blocks of cells, of which there are few enough to be solved exactly. Both ways
take time and memory in proportion to the area, which solving for all cells exactly does not.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import LinearOperator, bicgstab, splu

from ..numerics.arrays import Floats, group_sum
from ..numerics.compat import RELATIVE_TOLERANCE
from ..numerics.progress import Progress
from .equations import CellBalances
from .grid import Grid
from .pond_equations import PondBalances

_REMAINING_ERROR = 0.02  # the share of its error that a solution may leave
_NEGLIGIBLE_RISE = 1e-10  # m
_PLAIN_ITERATIONS = 40
_HELPED_ITERATIONS = 200
_MAXIMUM_BLOCKS = 8000

_Linear = Callable[[Floats], Floats]


class LinearSolver:
    """Finds the steps of one field. It remembers whether that field needs a coarse solution."""

    def __init__(self, grid: Grid, progress: Progress) -> None:
        """Prepare for a grid. `progress` is called in each iteration, and may raise to cancel."""
        self._grid = grid
        self._progress = progress
        self._needs_help = False

    def cell_step(self, cells: CellBalances) -> Floats:
        """Return the rise of each cell (m) that would cancel its surplus, while no pond moves."""
        row_scale = ~cells.is_saturated / cells.self_response

        def left_side(rise: Floats) -> Floats:
            loss = cells.extra_loss(rise)
            loss *= row_scale
            return loss

        return self._solve(left_side, row_scale * cells.surplus, cells)

    def joint_step(self, cells: CellBalances, balances: PondBalances) -> tuple[Floats, Floats]:
        """Return the rise of each cell and of each pond (m) that would cancel their surpluses."""
        ponds = balances.ponds
        cell_count = len(cells.surplus)
        row_scale = ~cells.is_saturated / cells.self_response

        # The ponds first find their levels by themselves, which shows the sills that overflow.
        level, response = balances.prepare_step()
        overflow = ponds.overflow(level)
        is_free = level > balances.lowest_level
        factors = splu((overflow.response + diags(response)).tocsc())

        def in_metres(cell_flow: Floats, pond_flow: Floats) -> Floats:
            return np.append(row_scale * cell_flow, is_free * factors.solve(is_free * pond_flow))

        def left_side(rise: Floats) -> Floats:
            cell_loss, pond_loss = balances.extra_losses(rise[:cell_count], rise[cell_count:])
            return in_metres(cell_loss, pond_loss + overflow.response @ rise[cell_count:])

        # The cells then rise, and the ponds follow them, while the same sills overflow.
        cell_loss, pond_loss = balances.extra_losses(np.zeros(cell_count), level - balances.level)
        pond_surplus = balances.spare - pond_loss - overflow.loss
        rise = self._solve(left_side, in_metres(cells.surplus - cell_loss, pond_surplus), cells)
        cell_rise = rise[:cell_count]
        level = level + rise[cell_count:]

        # Last, the ponds make up for any sill that they have passed on the way.
        spare = balances.spare - balances.extra_losses(cell_rise, level - balances.level)[1]
        level = np.maximum(ponds.balanced_levels(level, spare, response), balances.lowest_level)
        pond_rise = level - balances.level
        return cell_rise + balances.rise_of_shore(pond_rise), pond_rise

    def _solve(self, left_side: _Linear, right_side: Floats, cells: CellBalances) -> Floats:
        """Return the unknowns, which begin with the cells, for equations that are in metres."""
        size = float(np.abs(right_side).max())
        if size < _NEGLIGIBLE_RISE:
            return right_side
        right_side = right_side / size  # Older versions of scipy take small numbers for a failure.
        if not self._needs_help:
            solution, has_converged = self._iterate(left_side, right_side, None, _PLAIN_ITERATIONS)
            if has_converged:
                return size * solution
            self._needs_help = True

        estimate = _coarse_solver(self._grid, cells)
        solution, has_converged = self._iterate(left_side, right_side, estimate, _HELPED_ITERATIONS)
        if not has_converged:
            error = np.linalg.norm(left_side(solution) - right_side)
            if not error < np.linalg.norm(right_side):
                solution = estimate(right_side) / 2  # This is a slow step, but a safe one.
        return size * solution

    def _iterate(
        self, left_side: _Linear, right_side: Floats, estimate: _Linear | None, iterations: int
    ) -> tuple[Floats, bool]:
        """Run the iteration, and return its result and whether that is good enough."""

        def cancellable(rise: Floats) -> Floats:
            self._progress(0)
            return left_side(rise) if rise.any() else rise.copy()  # scipy begins with zeros.

        shape = (len(right_side), len(right_side))
        with np.errstate(all="ignore"):
            solution, failure = bicgstab(
                LinearOperator(shape, cancellable, dtype=float),
                right_side,
                maxiter=iterations,
                M=LinearOperator(shape, estimate, dtype=float) if estimate else None,
                atol=0,
                **{RELATIVE_TOLERANCE: _REMAINING_ERROR},
            )
        return solution, not failure and bool(np.isfinite(solution).all())


def _coarse_solver(grid: Grid, cells: CellBalances) -> _Linear:
    """Return a function that estimates the unknowns from a right side, by a coarse solution."""
    free_cell = np.flatnonzero(~cells.is_saturated)
    if not len(free_cell):
        return np.copy
    block_side = int(np.ceil(np.sqrt(len(free_cell) / _MAXIMUM_BLOCKS)))  # cells
    row, column = np.nonzero(grid.has_cell)
    place = row // block_side * grid.number.shape[1] + column // block_side
    used_places, block = np.unique(place[free_cell], return_inverse=True)
    block_count = len(used_places)
    to_cells = csr_matrix((np.ones(len(block)), (free_cell, block)), (len(grid), block_count))
    block_matrix = (to_cells.T @ cells.matrix() @ to_cells).tocsc()
    # The matrix is nearly symmetric and needs no pivoting. Saying so is many times faster.
    factors = splu(
        block_matrix,
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        options={"SymmetricMode": True},
    )
    self_response = cells.self_response[free_cell]

    def estimate(right_side: Floats) -> Floats:
        own_rise = right_side[free_cell]
        block_rise = factors.solve(group_sum(block, self_response * own_rise, block_count))
        rise = right_side.copy()
        # Blocks of one cell leave nothing for the cells to add.
        rise[free_cell] = block_rise[block] + (own_rise if block_side > 1 else 0)
        return rise

    return estimate
