"""The pipes under a field, as the soil meets them.

Each point of a drain takes water against the level in its own pipe, and that level depends on all
the water that the network carries. For a given water table, the two are brought to agree in rounds.
Each round replaces the points' law of inflow by a straight line, which is the law that the network
solver knows, and solves the network with it.

Solving the network takes longer than a step for the soil. So it is left out while the flows stay so
near to those that were last solved that the levels cannot have moved noticeably.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ..network.model import NetworkModel
from ..network.solver import Pipes, Solution, level_response, solve
from ..numerics.arrays import Floats, Ints, Numbers, spread, steps
from ..numerics.progress import Progress
from .drain_inflow import DrainInflow, DrainPoints
from .grid import Grid

NO_LINE = -1

_MAXIMUM_ROUNDS = 12
_LOOSEST_AGREEMENT = 0.01  # of the flow, by which the pipes and the soil may differ
_FINEST_LEVEL_TOLERANCE = 1e-4  # m
_LEVEL_TOLERANCE_SHARE = 0.05  # of the tolerance on the water table
# If the level in the pipes follows a rise of the water table by less than this share, Newton's
# method does as well without knowing of it.
_SLIGHT_RESPONSE = 0.1
_SLIGHT_LIFT = 0.005  # m. If the flow lifts the water by less, that response is not even sought.
_TRICKLE = 1e-7  # m³/s
_TINY = 1e-30  # prevents a division by zero


@dataclass(frozen=True)
class PipePlaces:
    """Where the points of the drains lie in the pipe network.

    Attributes:
        line: The line of each point, or NO_LINE for a point that has an outlet of its own.
        chainage: Its distance along that line (m).
        length: The length of pipe that it stands for (m).
        node_weights: A matrix of the shape (points, nodes), which interpolates between the nodes
            of the network solver.
    """

    line: Ints
    chainage: Floats
    length: Floats
    node_weights: csr_matrix

    @classmethod
    def none(cls) -> PipePlaces:
        """Return the places of a field without drains."""
        return cls(
            line=np.zeros(0, np.int64),
            chainage=np.zeros(0),
            length=np.zeros(0),
            node_weights=csr_matrix((0, 0)),
        )

    @classmethod
    def along(cls, model: NetworkModel, step: float) -> PipePlaces:
        """Place points along all the perforated pipe of a model, at most about `step` (m) apart."""
        cells = model.cells
        # Each link of pipe runs from its upper node to the node before that one.
        upper_node = np.flatnonzero((cells.link > 0) & model.intake.takes[cells.line])
        point_count = steps(cells.link[upper_node], step)
        link, place_in_link = spread(point_count)
        node = upper_node[link]
        upper_weight = (place_in_link + 0.5) / point_count[link]

        weights = np.column_stack([1 - upper_weight, upper_weight]).ravel()
        columns = np.column_stack([node - 1, node]).ravel()
        row_start = 2 * np.arange(len(node) + 1)
        node_weights = csr_matrix((weights, columns, row_start), shape=(len(node), len(cells)))
        return cls(
            line=cells.line[node],
            chainage=node_weights @ cells.chainage,
            length=cells.link[node] / point_count[link],
            node_weights=node_weights,
        )

    def at_points(self, node_values: Floats) -> Floats:
        """Interpolate a value of each node at the points."""
        return self.node_weights @ node_values

    def level_at_points(self, node_level: Floats) -> Floats:
        """Return the level in the pipe at each point (m), or −infinity if it has no line."""
        return np.where(self.line == NO_LINE, -np.inf, self.at_points(node_level))

    def to_nodes(self, point_values: Floats) -> Floats:
        """Share out a value of each point, such as its flow, between its two nodes."""
        return self._transposed @ point_values

    @cached_property
    def _transposed(self) -> csr_matrix:
        return self.node_weights.T


@dataclass(frozen=True)
class PipeFlow:
    """The water in the pipes at one water table.

    Attributes:
        inflow: What each point of the drains takes.
        level: The water level at each node (m).
        solved_flow: The flow at each node (m³/s) for which those levels were solved, if they were.
        level_rise: A function that takes the extra water that each point would take at the present
            levels (m³/s), and returns the rise at each node (m). It is None if that rise is slight.
        has_converged: Whether the inflows and the levels agree.
    """

    inflow: DrainInflow
    level: Floats
    solved_flow: Floats | None = None
    level_rise: Callable[[Floats], Floats] | None = None
    has_converged: bool = True


@dataclass(frozen=True)
class Pipework:
    """The drains of one field.

    Attributes:
        points: The points at which they take water.
        places: Where those points lie in the network.
        model: The network. If it is None, the levels in the pipes stay as they are given.
    """

    points: DrainPoints
    places: PipePlaces
    model: NetworkModel | None

    @classmethod
    def none(cls, grid: Grid) -> Pipework:
        """Return the pipework of a field without drains."""
        return cls(points=DrainPoints.none(grid), places=PipePlaces.none(), model=None)

    @cached_property
    def resting_level(self) -> Floats:
        """The level at each node (m) when nothing flows: its invert, or its outlet's level."""
        if self.model is None:
            return np.zeros(0)
        return np.maximum(self.model.pipes.invert, self.model.pipes.outlet_level)

    def drain(
        self,
        potential: Floats,
        wet_share: Numbers,
        level: Floats,
        earlier: PipeFlow | None,
        tolerance: float,
        progress: Progress,
    ) -> PipeFlow:
        """Find the inflows and the levels that agree with each other at a given water table.

        Args:
            potential: The potential that each point reads from its cells (m²).
            wet_share: The share of each point's soil that has not run dry.
            level: A guess of the level at each node (m).
            earlier: The result for an earlier water table, whose levels may still hold.
            tolerance: The tolerance on the water table (m). The flows agree to the same share.
            progress: A function that may raise to cancel.
        """

        def inflow_at(node_level: Floats) -> DrainInflow:
            return self.points.inflow(potential, self.places.level_at_points(node_level), wet_share)

        model = self.model
        if model is None:
            return PipeFlow(inflow=inflow_at(level), level=level)
        if earlier is not None and earlier.has_converged:
            inflow = inflow_at(earlier.level)
            level_tolerance = max(_LEVEL_TOLERANCE_SHARE * tolerance, _FINEST_LEVEL_TOLERANCE)
            if self._level_change_since(model, earlier, inflow) <= level_tolerance:
                return replace(earlier, inflow=inflow)

        inflow = inflow_at(level)
        allowed_share = min(tolerance, _LOOSEST_AGREEMENT)
        for _ in range(_MAXIMUM_ROUNDS):
            pipes = self._with_straight_law(model.pipes, inflow, level)
            solution = solve(model.cells, pipes, model.site.settings.law, progress)
            level = solution.level
            inflow = inflow_at(level)
            mismatch = self.places.to_nodes(inflow.flow) + pipes.supply - solution.inflow
            agrees = np.abs(mismatch).sum() <= allowed_share * (solution.inflow.sum() + _TRICKLE)
            if agrees:
                break
        return PipeFlow(
            inflow=inflow,
            level=level,
            solved_flow=solution.flow,
            level_rise=self._level_rise(model, pipes, solution, inflow),
            has_converged=bool(agrees and solution.converged[pipes.network].all()),
        )

    def _level_change_since(
        self, model: NetworkModel, earlier: PipeFlow, inflow: DrainInflow
    ) -> float:
        """Return a generous estimate of how far a new inflow would move the earlier levels (m).

        The flow lifts the water over its resting level, at most by the square of that flow.
        """
        if earlier.solved_flow is None:
            return np.inf
        flow = model.cells.accumulate_flow(self.places.to_nodes(inflow.flow) + model.pipes.supply)
        growth = ((flow + _TRICKLE) / (earlier.solved_flow + _TRICKLE)) ** 2 - 1
        lift = np.maximum(earlier.level - self.resting_level, _FINEST_LEVEL_TOLERANCE)
        return float(np.max(lift * np.abs(growth)))

    def _with_straight_law(self, pipes: Pipes, inflow: DrainInflow, level: Floats) -> Pipes:
        """Give each node the straight law of inflow that agrees with its points at these levels."""
        to_nodes = self.places.to_nodes
        wet_intake = to_nodes(np.where(inflow.flow > 0, inflow.by_level, 0))
        wet_head = to_nodes(inflow.flow) / np.maximum(wet_intake, _TINY)
        # A node whose points are all dry begins to take water once its level is under the soil's.
        dry_intake = to_nodes(inflow.by_level)
        dry_head = -to_nodes(inflow.by_level * inflow.excess_level) / np.maximum(dry_intake, _TINY)
        is_wet = wet_intake > 0
        return replace(
            pipes,
            water=level + np.where(is_wet, wet_head, dry_head),
            intake=np.where(is_wet, wet_intake, dry_intake),
        )

    def _level_rise(
        self, model: NetworkModel, pipes: Pipes, solution: Solution, inflow: DrainInflow
    ) -> Callable[[Floats], Floats] | None:
        """Return the function `PipeFlow.level_rise` for a solution."""
        if np.max(solution.level - self.resting_level) < _SLIGHT_LIFT:
            return None
        response = level_response(model.cells, pipes, model.site.settings.law, solution)

        def level_rise(extra_inflow: Floats) -> Floats:
            return response(self.places.to_nodes(extra_inflow))

        for_a_metre_of_head = np.where(inflow.flow > 0, inflow.by_level, 0)
        return level_rise if level_rise(for_a_metre_of_head).max() > _SLIGHT_RESPONSE else None
