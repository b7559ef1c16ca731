"""The pipes under one piece of land, as the soil sees them: a water level at each drain point."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..network.model import NetworkModel
from ..network.solver import Pipes, level_response, solve
from ..numerics.arrays import Floats, Ints, spread, steps
from ..numerics.progress import no_progress
from .sinks import DrainPoints, Taken

_MOST_ROUNDS = 12
_SLIGHT = 0.1  # a level that follows the water table by less may lag behind it


@dataclass(frozen=True)
class Places:
    """Points along perforated pipe, each for `length` of it. `between` interpolates the nodes."""

    line: Ints
    chainage: Floats
    length: Floats
    between: csr_matrix

    @cached_property
    def to_nodes(self) -> csr_matrix:
        return self.between.T

    @classmethod
    def along(cls, model: NetworkModel, step: float) -> Places:
        cells = model.cells
        upper = np.flatnonzero((cells.link > 0) & model.intake.takes[cells.line])
        count = steps(cells.link[upper], step)
        link, index = spread(count)
        node, share = upper[link], (index + 0.5) / count[link]
        weights = np.column_stack([1 - share, share]).ravel()
        columns = np.column_stack([node - 1, node]).ravel()
        between = csr_matrix(
            (weights, columns, 2 * np.arange(len(node) + 1)), (len(node), len(cells))
        )
        return cls(
            cells.line[node], between @ cells.chainage, (cells.link[upper] / count)[link], between
        )


@dataclass(frozen=True)
class Drained:
    """`level` is at the nodes. `follow` gives its change when the points offer a little more."""

    taken: Taken
    level: Floats
    follow: Callable[[Floats], Floats] | None = None  # None if that hardly matters
    is_settled: bool = True


@dataclass(frozen=True)
class Pipework:
    """The levels are the network solver's, or without a `model` they stay as they are given."""

    points: DrainPoints
    places: Places
    model: NetworkModel | None

    def drain(self, psi: Floats, level: Floats, tolerance: float) -> Drained:
        """Solve the pipes against this water table, from a guess of their levels."""
        model, between = self.model, self.places.between
        taken = self.points.taken(psi, between @ level)
        if model is None:
            return Drained(taken, level)
        law, gather = model.site.settings.law, self.places.to_nodes
        for _ in range(_MOST_ROUNDS):
            pipes = self._with_straight_law(model.pipes, taken, level)
            solution = solve(model.cells, pipes, law, no_progress)
            level = solution.level
            taken = self.points.taken(psi, between @ level)
            mismatch = np.abs(gather @ taken.flow + pipes.supply - solution.inflow).sum()
            if agrees := mismatch <= tolerance * (solution.inflow.sum() + 1e-9):
                break
        is_settled = bool(agrees and solution.converged[np.unique(pipes.network)].all())

        response = level_response(model.cells, pipes, law, solution)
        rise = response(gather @ (taken.by_level * (taken.flow > 0)))  # for a metre more head
        follow = (lambda offered: response(gather @ offered)) if rise.max() > _SLIGHT else None
        return Drained(taken, level, follow, is_settled)

    def _with_straight_law(self, pipes: Pipes, taken: Taken, level: Floats) -> Pipes:
        """At each node, the law that agrees with its points near these levels."""
        gather = self.places.to_nodes
        wet, dry = gather @ (taken.by_level * (taken.flow > 0)), gather @ taken.by_level
        # A node whose points are all dry begins to take water once its level is under the soil's.
        head = np.where(
            wet > 0,
            gather @ taken.flow / np.maximum(wet, 1e-30),
            gather @ (taken.by_psi * taken.shortfall) / -np.maximum(dry, 1e-30),
        )
        return replace(pipes, water=level + head, intake=np.where(wet > 0, wet, dry))
