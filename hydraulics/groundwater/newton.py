"""The water balance of every cell, by Newton's method on the soil and the pipes together."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import LinearOperator, bicgstab, splu

from ..arrays import Bools, Floats, group_sum
from ..drains import Tick
from .pipework import Drained, Pipework
from .sinks import HeldLines
from .soil import Soil

MOST_STEPS = 300
_PLAIN_ITERATIONS, _FACTORED_ITERATIONS = 120, 25
_FORCING = 0.02  # of its error that a linear solve may leave
_RELATIVE = "rtol" if "rtol" in inspect.signature(bicgstab).parameters else "tol"


@dataclass(frozen=True)
class Aquifer:
    soil: Soil
    pipework: Pipework
    held: HeldLines


@dataclass(frozen=True)
class State:
    """`runoff` is by cell, `held` what each tie takes, and `level` by the pipes' nodes."""

    thickness: Floats
    level: Floats
    drained: Drained
    held: Floats
    runoff: Floats
    is_settled: bool


class _Linearised:
    """What each cell loses at one thickness, and how that changes with it."""

    def __init__(
        self, aquifer: Aquifer, thickness: Floats, level: Floats, tolerance: float
    ) -> None:
        self.thickness, self.pipework = thickness, aquifer.pipework
        self.at_drains, tied, size = (
            self.pipework.points.taps.weights,
            aquifer.held.cell,
            len(thickness),
        )
        psi = thickness * thickness / 2
        self.drained = self.pipework.drain(self.at_drains @ psi, level, tolerance)
        self.held, held_by_psi = aquifer.held.taken(psi)
        taken = self.drained.taken
        self.by_psi, self.by_level = (v * (taken.flow > 0) for v in (taken.by_psi, taken.by_level))
        self.loss, through_soil = aquifer.soil.flow(thickness)
        self.loss += self.at_drains.T @ taken.flow + group_sum(tied, self.held, size)
        by_psi = self.at_drains.T @ diags(self.by_psi) @ self.at_drains
        by_psi += diags(group_sum(tied, held_by_psi, size))
        self.matrix = through_soil + by_psi @ diags(thickness)

    def level_change(self, change: Floats) -> Floats | float:
        follow = self.drained.follow
        return follow(self.by_psi * (self.at_drains @ (self.thickness * change))) if follow else 0.0

    def held_back(self, change: Floats) -> Floats:
        """What the drains take less, as their levels follow this change of the water table."""
        return self.at_drains.T @ (
            self.by_level * (self.pipework.places.between @ self.level_change(change))
        )


class _Steps:
    """Drains are seldom many cells apart, so plain iteration is quick. Elsewhere it factorises."""

    def __init__(self) -> None:
        self._factors: Any = None

    def solve(
        self, linear: _Linearised, storage: Floats, surplus: Floats, is_free: Bools
    ) -> Floats:
        scale = is_free / (linear.matrix.diagonal() + storage)
        matrix = csr_matrix(
            diags(scale) @ linear.matrix + diags(np.where(is_free, scale * storage, 1))
        )
        side = scale * surplus
        if not (size := np.abs(side).max()):
            return side

        def coupled(change: Floats) -> Floats:
            return matrix @ change - scale * linear.held_back(change)

        operator = self._operator(coupled, matrix) if linear.drained.follow else matrix
        options = {_RELATIVE: _FORCING, "atol": 0}
        for is_fresh in (False, True):
            if is_fresh:
                self._factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0)
            inverse = self._operator(self._factors.solve, matrix) if self._factors else None
            most = _FACTORED_ITERATIONS if self._factors and not is_fresh else _PLAIN_ITERATIONS
            with np.errstate(all="ignore"):
                change, failed = bicgstab(operator, side / size, maxiter=most, M=inverse, **options)
            if not failed and np.isfinite(change).all():
                return size * change
        return self._factors.solve(side)  # the pipes then lag, which is slow but safe

    @staticmethod
    def _operator(apply: Callable[[Floats], Floats], like: csr_matrix) -> LinearOperator:
        return LinearOperator(like.shape, apply, dtype=float)


def settle(
    aquifer: Aquifer,
    thickness: Floats,
    level: Floats,
    supply: Floats,
    storage: Floats,
    tolerance: float,
    tick: Tick,
) -> State:
    """Where `supply` − `storage`·thickness equals the loss, or else runs off at the surface.

    It starts from a guess of the thickness and the levels. `tolerance` is in metres, and a
    steady state must also balance to that share of its flows.
    """
    soil, steps, is_steady = aquifer.soil, _Steps(), not storage.any()
    # A field whose drains are all dry has no answer yet. A little storage lets it rise to one.
    inertia = storage + 1e-6 * soil.conductivity * soil.ceiling
    damping: float = 1.0
    last = 0 * thickness
    for _ in range(MOST_STEPS):
        tick(0)
        linear = _Linearised(aquifer, thickness, level, tolerance)
        surplus = supply - storage * thickness - linear.loss
        is_free = (thickness < soil.ceiling) | (surplus < 0)
        change = steps.solve(linear, inertia, surplus, is_free)
        change = np.clip(thickness + change, thickness / 10, soil.ceiling) - thickness
        through = supply.sum() + np.abs(linear.held).sum()
        is_settled = np.abs(change).max() <= tolerance and linear.drained.is_settled
        is_settled &= not is_steady or np.abs(surplus[is_free]).sum() <= tolerance * through
        if is_settled and is_steady:
            break
        swings = float(change @ last) < -0.5 * float(last @ last)
        damping = damping / 2 if swings else min(1.0, 1.3 * damping)
        change *= np.where(is_settled, 1.0, damping)
        thickness = np.where(
            thickness + change > soil.ceiling - 1e-9, soil.ceiling, thickness + change
        )
        level, last = linear.drained.level + linear.level_change(change), change
        if is_settled:
            break
    level = linear.drained.level if is_steady else level
    return State(
        thickness, level, linear.drained, linear.held, surplus * ~is_free, bool(is_settled)
    )
