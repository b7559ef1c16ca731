"""Finds the levels at which every cell and every pond balances, by Newton's method.

Each step solves the balances as if they were linear, and moves the levels by the result. That is
only a good guide nearby, so the step is kept within bounds:

- A cell does not rise above its ceiling, nor lose more than nine tenths of its thickness.
- The ponds pass their sills in a small problem of their own (see `Ponds.balanced_levels`).
- When a step undoes the one before it, the following steps are shortened, and the cells are given
  some inertia.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.progress import Progress
from .equations import Aquifer, CellBalances, Levels, Sources
from .linear_solver import LinearSolver
from .pipework import PipeFlow
from .pond_equations import PondBalances
from .ponds import Overflow, Ponds

MAXIMUM_STEPS = 300

_KEPT_THICKNESS = 0.1  # the share of its thickness that a cell keeps in any step
_THINNEST = 1e-9  # m
_ROUNDING = 1e-9  # m. A cell that is this near to its ceiling is at it.
_OSCILLATION_SHARE = 0.5  # A step that undoes more than this of the one before is an oscillation.
_SHORTEST_STEP = 0.05  # of the whole step
_STEP_RECOVERY = 1.3  # the factor by which shortened steps grow again


@dataclass(frozen=True)
class State:
    """The levels and the flows of a field. They mean nothing unless it `has_converged`.

    Attributes:
        levels: The water table, and the levels in the pipes and the ponds.
        pipe_flow: What the drains take.
        to_fixed_levels: What each tie to a ditch or to the edge takes (m³/s).
        runoff: What each cell sheds over the surface (m³/s). It is negative where a pond soaks in.
        overflow: What leaves the ponds over their sills and into inlets, or None if all are empty.
        has_converged: Whether all the balances hold.
    """

    levels: Levels
    pipe_flow: PipeFlow
    to_fixed_levels: Floats
    runoff: Floats
    overflow: Overflow | None
    has_converged: bool


def settle(
    aquifer: Aquifer,
    sources: Sources,
    guess: Levels,
    tolerance: float,
    progress: Progress,
    earlier_flow: PipeFlow | None = None,
) -> State:
    """Find the levels at which a field balances.

    Args:
        aquifer: The field.
        sources: The rain of a steady state, or the stored water of a time step.
        guess: The levels to start from.
        tolerance: The search ends with a step that is no longer than this (m). A steady state must
            also balance to within the same number, taken as a share of all its flows.
        progress: A function that may raise to cancel.
        earlier_flow: The flow in the same pipes at a similar water table, if that is known.
    """
    is_steady = not np.any(sources.storage)
    solver = LinearSolver(aquifer.soil.grid, progress)
    levels = _first_estimate(aquifer, sources, guess, solver, progress) if is_steady else guess
    step_share = 1.0
    last_rise = np.zeros(len(levels.thickness))
    for _ in range(MAXIMUM_STEPS):
        progress(0)
        cells = CellBalances(aquifer, sources, levels, earlier_flow, tolerance, progress)
        cells.add_inertia(1 / step_share - 1)
        earlier_flow = cells.pipe_flow
        ponds = _active_ponds(aquifer.ponds, sources, levels.pond_level, cells)
        if ponds is None:
            rise = solver.cell_step(cells)
            pond_rise = np.zeros(len(aquifer.ponds))
        else:
            rise, pond_rise = solver.joint_step(cells, ponds)

        full_step = _moved(aquifer, levels, cells, rise, pond_rise)
        actual_rise = full_step.thickness - levels.thickness
        longest_move = max(np.abs(actual_rise).max(), np.abs(pond_rise).max(initial=0))
        has_converged = longest_move <= tolerance and cells.pipe_flow.has_converged
        if is_steady:
            has_converged = has_converged and _imbalance(sources, cells, ponds) <= tolerance
        if has_converged:
            # A steady state keeps the levels at which its flows were found, so that they agree.
            levels = levels._replace(pipe_level=cells.pipe_flow.level) if is_steady else full_step
            break

        oscillates = actual_rise @ last_rise < -_OSCILLATION_SHARE * (last_rise @ last_rise)
        step_share *= 0.5 if oscillates else _STEP_RECOVERY
        step_share = float(np.clip(step_share, _SHORTEST_STEP, 1))
        last_rise = step_share * actual_rise
        if step_share < 1:
            levels = _moved(aquifer, levels, cells, last_rise, step_share * pond_rise)
        else:
            levels = full_step

    runoff = cells.surplus * cells.is_saturated
    runoff[aquifer.ponds.bed_cell] -= aquifer.ponds.offer(levels.pond_level)
    return State(
        levels=levels,
        pipe_flow=cells.pipe_flow,
        to_fixed_levels=cells.to_fixed_levels,
        runoff=runoff,
        overflow=ponds.overflow if ponds else None,
        has_converged=bool(has_converged),
    )


def _first_estimate(
    aquifer: Aquifer, sources: Sources, guess: Levels, solver: LinearSolver, progress: Progress
) -> Levels:
    """Return the levels after one step in which the water in the pipes and the ponds stands still.

    At a guessed water table the drains may take far more than the rain, which would choke the
    pipes. A step from there would empty the soil to below the drains.
    """
    cells = CellBalances(aquifer.with_fixed_pipe_levels(), sources, guess, None, 0.0, progress)
    cells.add_inertia(0)
    return _moved(aquifer, guess, cells, solver.cell_step(cells), np.zeros(len(aquifer.ponds)))


def _active_ponds(
    ponds: Ponds, sources: Sources, level: Floats, cells: CellBalances
) -> PondBalances | None:
    """Return the balances of the ponds, or None if all are empty and get no water."""
    gets_water = cells.is_saturated[ponds.catchment_cell].any() or np.any(sources.pond_supply)
    if gets_water or (level > ponds.floor).any():
        return PondBalances(ponds.against(cells.pipe_flow.level), sources, level, cells)
    return None


def _moved(
    aquifer: Aquifer, levels: Levels, cells: CellBalances, rise: Floats, pond_rise: Floats
) -> Levels:
    """Return the levels after the cells and the ponds have risen (m), within their bounds."""
    pond_level = levels.pond_level + pond_rise
    ceiling = aquifer.ceiling_under(pond_level) if pond_rise.any() else cells.ceiling
    lowest = np.maximum(_KEPT_THICKNESS * levels.thickness, _THINNEST)
    thickness = np.maximum(levels.thickness + rise, lowest)
    is_full = cells.is_saturated | (thickness > ceiling - _ROUNDING)
    np.copyto(thickness, ceiling, where=is_full)
    pipe_level = cells.pipe_level_after(thickness - levels.thickness)
    return Levels(thickness=thickness, pipe_level=pipe_level, pond_level=pond_level)


def _imbalance(sources: Sources, cells: CellBalances, ponds: PondBalances | None) -> float:
    """Return the water that is not accounted for, as a share of all that passes the field."""
    unbalanced = np.abs(cells.surplus[~cells.is_saturated]).sum()
    if ponds is not None:
        unbalanced += np.abs(ponds.surplus).sum()
    return float(unbalanced / (sources.supply.sum() + np.abs(cells.to_fixed_levels).sum()))
