"""The water balance of every cell, by Newton's method on the soil and the pipes together."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import LinearOperator, bicgstab, splu

from ..numerics.arrays import Bools, Floats, group_sum
from ..numerics.compat import RELATIVE_TOLERANCE
from ..numerics.progress import Progress
from .pipework import Drained, Pipework
from .sinks import HeldLines
from .soil import Soil

MAXIMUM_STEPS = 300
_PLAIN_ITERATIONS, _FACTORED_ITERATIONS = 120, 25
_LOOSEST_SHARE = 0.01  # of the flow, by which pipes and soil may disagree
_FORCING = 0.02  # of its error that a linear solve may leave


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

    def __init__(self, aquifer: Aquifer, thickness: Floats, level: Floats, share: float) -> None:
        self.thickness, self._between = thickness, aquifer.pipework.places.between
        self._taps, tied, size = aquifer.pipework.points.taps, aquifer.held.cell, len(thickness)
        psi = thickness * thickness / 2
        self.drained = aquifer.pipework.drain(self._taps.weights @ psi, level, share)
        self.held, held_by_psi = aquifer.held.taken(psi)
        taken = self.drained.taken
        self._by_psi, self._by_level = (
            v * (taken.flow > 0) for v in (taken.by_psi, taken.by_level)
        )
        self.loss, self._through_soil, in_soil = aquifer.soil.flow(thickness)
        self.loss += self._taps.shares @ taken.flow + group_sum(tied, self.held, size)
        self._to_held = thickness * group_sum(tied, held_by_psi, size)
        self.diagonal = in_soil + self._to_held + thickness * (self._taps.squares @ self._by_psi)

    def _offered(self, change: Floats) -> Floats:
        return self._by_psi * (self._taps.weights @ (self.thickness * change))

    def level_change(self, change: Floats) -> Floats | float:
        return self.drained.follow(self._offered(change)) if self.drained.follow else 0.0

    def more_lost(self, change: Floats, own: Floats) -> Floats:
        """For this change of the thickness. `own` is what a cell stores of a metre."""
        taken = self._offered(change)
        if self.drained.follow:
            taken -= self._by_level * (self._between @ self.drained.follow(taken))
        return self._through_soil @ change + self._taps.shares @ taken + own * change

    def own(self, storage: Floats) -> Floats:
        return self._to_held + storage

    def matrix(self, storage: Floats) -> csr_matrix:
        """Of `more_lost`, if the levels in the pipes stayed as they are."""
        to_drains = self._taps.shares @ diags(self._by_psi) @ self._taps.weights
        return self._through_soil + to_drains @ diags(self.thickness) + diags(self.own(storage))


class _Steps:
    """Drains are seldom many cells apart, so plain iteration is quick. Elsewhere it factorises."""

    def __init__(self) -> None:
        self._factors: Any = None

    def solve(
        self, linear: _Linearised, storage: Floats, surplus: Floats, is_free: Bools
    ) -> Floats:
        """Each row is divided by its diagonal. Cells that are not free do not change."""
        scale, own = is_free / (linear.diagonal + storage), linear.own(storage)
        side, shape = scale * surplus, (len(surplus), len(surplus))
        if not (size := np.abs(side).max()):
            return side
        operator = LinearOperator(shape, lambda x: scale * linear.more_lost(x, own), dtype=float)
        options = {RELATIVE_TOLERANCE: _FORCING, "atol": 0}
        for is_fresh in (False, True):
            if is_fresh:
                matrix = diags(scale) @ linear.matrix(storage) + diags(1.0 * ~is_free)
                self._factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0)
            inverse, most = None, _PLAIN_ITERATIONS
            if self._factors:
                inverse = LinearOperator(
                    shape, lambda x: is_free * self._factors.solve(x), dtype=float
                )
                most = most if is_fresh else _FACTORED_ITERATIONS
            with np.errstate(all="ignore"):
                change, failed = bicgstab(operator, side / size, maxiter=most, M=inverse, **options)
            if not failed and np.isfinite(change).all():
                return size * change
        return self._factors.solve(side)  # the pipes then lag, which is slow but safe


def settle(
    aquifer: Aquifer,
    thickness: Floats,
    level: Floats,
    supply: Floats,
    storage: Floats,
    tolerance: float,
    progress: Progress,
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
    for _ in range(MAXIMUM_STEPS):
        progress(0)
        linear = _Linearised(aquifer, thickness, level, min(tolerance, _LOOSEST_SHARE))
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
