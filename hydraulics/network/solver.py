"""Steady flow in a tree of drains, which may run part-full or under pressure.

The drains are cut into short *cells* between *nodes*. Each node has one *link* downstream: a cell
or, at the lower end of a *segment* (a stretch on one grade, between junctions), a step of no length
into the next segment. The solver applies eqs. 1 and 2 of paper 1 to the whole tree:

- At every node the soil gives the *seepage* q = c·max(H − P, 0). H is the water table, P is the
  water level in the pipe, and c is the node's intake. Nothing leaks out of the pipe.
- Over a cell of length dx, P rises upstream by (Q/K)²·dx. Q is the flow, and K is the conveyance at
  the depth of the cell's upper end.
- At a segment's lower end, P is the higher of the receiving level and the invert plus normal depth.
  A pipe that has no fall, or is overloaded, is full there.

Momentum and the losses at junctions are left out.

Inflow and level depend on each other, and plain iteration between them oscillates in a choked
network. So Newton's method is used. Its unknowns are the inflows, and so the flows always balance
exactly. Each step first raises P to two bounds that the solution obeys: normal depth, and full-bore
friction from downstream. That moves a backwater any distance at once, and keeps K away from zero.
The step then solves the linearised equations in one sweep over the tree (see `paths`).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..constants import LEVEL_SLOPE
from ..conveyance import part_full
from ..friction import Friction
from ..numerics.arrays import Bools, Floats, Ints, chunks, firsts, take
from ..numerics.progress import Progress
from ..numerics.threads import BackgroundTask, run_tasks
from .cells import Cells
from .paths import LinearSystem, Paths

MAXIMUM_STEPS = (
    400  # a network that has not converged after this many steps is reported as unsolved
)
NODES_FOR_TWO_THREADS = 200_000  # with fewer nodes, the threads mostly wait for each other

# A network has converged when a step is within both tolerances. That step is taken too, so the
# error that is left is far smaller.
_FLOW_TOLERANCE = 1e-5  # the sum of the changes in all inflows, as a share of the outflow
_LEVEL_TOLERANCE = 2e-4  # m: the largest change in a level

_TRICKLE = 1e-15  # m³/s: stands in for no flow, where depth against flow is infinitely steep
_NEGLIGIBLE_CHANGE = 100 * _TRICKLE  # m³/s: lets a network without outflow converge
_NO_FALL = 1e-100  # m/m: so small a slope makes any flow fill the pipe, as it does without fall
_TINY = 1e-300  # prevents a division by zero
# m per m³/s, for each diameter of water over the invert. Under a huge pressure, a link with no
# resistance would turn the rounding error of its level into flow.
_RESISTANCE_PER_FILL = 1e-7

_FIRST_GUESS_ROUNDS = 2
_FULL_STEPS = 40  # after these the steps shrink, as full ones can go round in a cycle
_OSCILLATION_SHARE = 0.5  # a network oscillates if a step undoes more than this of the one before
_STEP_RECOVERY = 1.3  # the factor by which a shortened step grows again


@dataclass(frozen=True)
class Pipes:
    """What the solver needs to know. Each array has one value for each node.

    Attributes:
        network: The number of the node's network.
        link: The length of the link downstream, in m. It is 0 at a segment's lower end.
        invert: The level of the invert, in m.
        slope: The fall of the invert along the flow, in m/m.
        diameter: The inner diameter, in m.
        roughness: The roughness, as the friction law takes it.
        water: The level H of the water table, in m.
        intake: The node's seepage c for each metre of head, in m²/s.
        supply: The inflow that does not depend on the head, in m³/s. It comes from a drainage rate
            or from inlets.
        outlet_level: The water level at the network's outlet, in m. It is −∞ at a free outfall.
    """

    network: Ints
    link: Floats
    invert: Floats
    slope: Floats
    diameter: Floats
    roughness: Floats
    water: Floats
    intake: Floats
    supply: Floats
    outlet_level: Floats


@dataclass(frozen=True)
class Solution:
    """The flows and the levels in some networks.

    Attributes:
        inflow: The inflow at each node, in m³/s: its seepage plus its supply.
        flow: The flow in each node's link downstream, in m³/s.
        level: The water level P in the pipe at each node, in m.
        converged: Whether each network has converged, by its number. If it has not, the values at
            its nodes are those of the last step, and must not be reported.
    """

    inflow: Floats
    flow: Floats
    level: Floats
    converged: Bools


def solve(
    cells: Cells,
    pipes: Pipes,
    law: Friction,
    progress: Progress,
    meanwhile: Sequence[BackgroundTask] = (),
) -> Solution:
    """Find the steady flow in every network. A large site is shared with a second thread.

    Args:
        cells: The nodes, and how they are connected.
        pipes: The pipe and the soil at each node.
        law: The friction law.
        progress: Receives the share of the work that is done. It may raise to cancel.
        meanwhile: Other tasks that do not need the solution. They are shared between the threads
            together with the solver's own.

    Returns:
        The solution. A network that does not converge is marked in it, and raises no error.
    """
    solution = Solution(
        inflow=np.empty(len(cells)),
        flow=np.empty(len(cells)),
        level=np.empty(len(cells)),
        converged=np.zeros(pipes.network.max() + 1, bool),
    )

    def solve_block(span: slice, paths: Paths) -> BackgroundTask:
        block = _BlockSolver(paths, take(pipes, span), law)
        block.make_first_guess()
        for _ in range(MAXIMUM_STEPS):
            yield
            block.step()
            if block.converged.all():
                break
        block.store_in(solution, span)

    tasks = list(meanwhile)
    tasks.extend(solve_block(span, paths) for span, paths in cells.blocks)
    run_tasks(tasks, progress, helped=len(cells) > NODES_FOR_TWO_THREADS)
    return solution


def level_response(
    cells: Cells, pipes: Pipes, law: Friction, solution: Solution
) -> Callable[[Floats], Floats]:
    """Linearise a solution, to tell how its water levels would respond to a little more inflow.

    Args:
        cells: The nodes, and how they are connected.
        pipes: The pipe and the soil at each node.
        law: The friction law.
        solution: What `solve` found for these.

    Returns:
        A function. It takes the extra inflow (m³/s) that is offered at each node at the present
        levels, and returns the rise of the level at each node (m).
    """
    seepage = solution.inflow - pipes.supply
    systems = []
    for span, paths in cells.blocks:
        block = _BlockSolver(paths, take(pipes, span), law)
        block.level = solution.level[span]
        block.seepage = seepage[span]
        block.linearise()
        systems.append(block.system._replace(level_residual=np.zeros(len(block.level))))

    def response(extra_inflow: Floats) -> Floats:
        rises = []
        for (span, paths), system in zip(cells.blocks, systems):
            rises.append(paths.solve(system._replace(inflow_residual=extra_inflow[span])))
        return np.concatenate(rises)

    return response


class _NodeEquations:
    """The equations of each node by itself, for few enough nodes to stay in the CPU's cache.

    In each step `bounds` is called first. `linearise` then reuses what it found for that flow.
    """

    def __init__(self, pipes: Pipes, law: Friction) -> None:
        self._pipes = pipes
        self._lower_ends = np.flatnonzero(pipes.link == 0)  # of segments
        self._friction = part_full(law, pipes.roughness, pipes.diameter)
        self._slope = np.maximum(pipes.slope, _NO_FALL)
        has_no_fall = pipes.slope[self._lower_ends] < LEVEL_SLOPE
        self._slope[self._lower_ends[has_no_fall]] = _NO_FALL

    def bounds(self, flow: Floats, level: Floats) -> tuple[Floats, Floats]:
        """Return the minimum level at each node, and the minimum loss of head over its link (m)."""
        pipes = self._pipes
        ends = self._lower_ends
        self._flow = np.maximum(flow, _TRICKLE)
        self._full_gradient = self._friction.full(self._flow)
        normal_fill = self._friction.normal_fill(self._flow, self._full_gradient, self._slope)
        normal_level = pipes.invert + pipes.diameter * normal_fill
        self._normal_level_at_ends = normal_level[ends]

        # Within a segment the present level is only raised. At a lower end it is found afresh.
        floor = np.maximum(normal_level, level)
        floor[ends] = np.maximum(self._normal_level_at_ends, pipes.outlet_level[ends])
        return floor, self._full_gradient * pipes.link

    def linearise(self, level: Floats, parent_level: Floats, seepage: Floats) -> LinearSystem:
        """Return the nodes' linear equations, at these levels and the flow that `bounds` had."""
        pipes = self._pipes
        ends = self._lower_ends
        fill = (level - pipes.invert) / pipes.diameter
        gradient, flow_sensitivity, fill_sensitivity = self._friction.gradient(
            self._flow, self._full_gradient, fill
        )
        # The relative changes in the friction gradient S.
        growth_with_flow = flow_sensitivity / self._flow  # d ln S/dQ
        decline_with_depth = fill_sensitivity / pipes.diameter  # −d ln S/dP

        # Over a cell, P = P_parent + loss. The loss itself shrinks as P rises, which scales down
        # all three terms.
        loss = gradient * pipes.link
        level_by_parent = 1 / (1 + loss * decline_with_depth)
        level_residual = (parent_level + loss - level) * level_by_parent
        level_by_flow = growth_with_flow * (loss * level_by_parent)

        # At a segment's lower end, P is the receiving level unless the water drops freely. Then it
        # is at normal depth, which grows with the flow until the pipe is full.
        drops_freely = self._normal_level_at_ends > parent_level[ends]
        deepens = drops_freely & (decline_with_depth[ends] > 0)
        growth_at_ends = np.where(deepens, growth_with_flow[ends], 0)
        level_by_flow[ends] = growth_at_ends / np.maximum(decline_with_depth[ends], _TINY)
        level_by_parent[ends] = np.where(drops_freely, 0, 1)
        level_residual[ends] = 0
        np.maximum(level_by_flow, _RESISTANCE_PER_FILL * fill, out=level_by_flow)

        # A node that is dry, and would stay so, does not respond to its level.
        head = pipes.water - level
        inflow_by_head = np.where((seepage > 0) | (head > 0), pipes.intake, 0.0)
        return LinearSystem(
            level_by_parent=level_by_parent,
            level_by_flow=level_by_flow,
            level_residual=level_residual,
            inflow_by_head=inflow_by_head,
            inflow_residual=inflow_by_head * head - seepage,
        )


class _BlockSolver:
    """Newton's method on a block of whole networks. Each has its own step size and its own end.

    The steps work in place and in chunks, because for one huge network, fresh arrays cost more time
    than the arithmetic. For the same reason, the arrays of `system` serve as scratch space whenever
    its equations are not needed.

    Attributes:
        level: The present water level at each node, in m.
        seepage: The present inflow from the soil at each node, in m³/s.
        system: The linear equations, as `linearise` leaves them.
        converged: Whether each of the block's networks has converged.
    """

    def __init__(self, paths: Paths, pipes: Pipes, law: Friction) -> None:
        node_count = len(pipes.link)
        self._paths = paths
        self._pipes = pipes
        self._chunks = [
            (span, _NodeEquations(take(pipes, span), law)) for span in chunks(node_count)
        ]
        self._outlets = np.flatnonzero(paths.parent < 0)
        self._first_network = int(pipes.network.min())
        self._network = pipes.network - self._first_network  # counted within the block
        # The nodes are sorted by tier, so those of one network lie in several separate ranges.
        self._range_start = np.flatnonzero(firsts(self._network))

        self.level = np.maximum(pipes.invert, pipes.outlet_level)
        # What empty pipes would let in. Without this bound, steps in a choked pipe can run away.
        self._maximum_seepage = pipes.intake * np.maximum(pipes.water - self.level, 0)
        self.seepage = self._maximum_seepage.copy()
        self.system = LinearSystem(*np.empty((len(LinearSystem._fields), node_count)))

        network_count = self._network.max() + 1
        self.converged = np.zeros(network_count, bool)
        self._step_share = np.ones(network_count)  # how much of Newton's full step is taken
        self._steps_taken = 0
        self._previous_change = np.zeros(node_count)  # in the seepage

    def _flow_and_bounded_level(self) -> tuple[Floats, Floats]:
        """Return the flows for the present seepage, and the levels raised to their bounds."""
        floor = self.system.level_by_parent  # scratch space
        loss = self.system.level_by_flow  # scratch space, which first holds the inflow
        inflow = np.add(self.seepage, self._pipes.supply, out=loss)
        flow = self._paths.accumulate_flow(inflow)
        for span, equations in self._chunks:
            floor[span], loss[span] = equations.bounds(flow[span], self.level[span])
        return flow, self._paths.lowest_levels(floor, loss)

    def make_first_guess(self) -> None:
        """Start cheaply: move the seepage halfway to what its own levels would let in, twice."""
        for _ in range(_FIRST_GUESS_ROUNDS):
            level = self._flow_and_bounded_level()[1]
            admitted = self._pipes.intake * np.maximum(self._pipes.water - level, 0)
            self.seepage = (self.seepage + admitted) / 2

    def linearise(self) -> Floats:
        """Raise the levels to their bounds, fill in `system`, and return the flow in each link."""
        flow, self.level = self._flow_and_bounded_level()
        parent_level = self.level.take(self._paths.parent)
        parent_level[self._outlets] = self._pipes.outlet_level[self._outlets]
        for span, equations in self._chunks:
            part = equations.linearise(self.level[span], parent_level[span], self.seepage[span])
            for whole_term, part_term in zip(self.system, part):
                whole_term[span] = part_term
        return flow

    def step(self) -> None:
        """Take one step of Newton's method, and mark the networks that have converged."""
        flow = self.linearise()
        level_change = self._paths.solve(self.system)

        seepage_change = self.system.inflow_residual  # turned into the change in place
        for span, _ in self._chunks:
            seepage_change[span] -= self.system.inflow_by_head[span] * level_change[span]

        is_small, oscillates = self._judge_step(flow, seepage_change, level_change)
        self._adapt_step_share(oscillates)
        share = np.where(self.converged, 0, self._step_share)
        self._apply_step(share, seepage_change, level_change)
        self.converged |= is_small

    def _judge_step(
        self, flow: Floats, seepage_change: Floats, level_change: Floats
    ) -> tuple[Bools, Bools]:
        """Return whether each network's full step is within tolerance, and whether it oscillates.

        The step is remembered, to judge the next one.
        """
        seepage_movement = self.system.level_by_parent  # scratch space
        level_movement = self.system.level_by_flow  # scratch space
        agreement = self.system.level_residual  # scratch space
        for span, _ in self._chunks:
            change = np.maximum(seepage_change[span], -self.seepage[span])  # no seepage is negative
            previous = self._previous_change[span]
            seepage_movement[span] = np.abs(change)
            level_movement[span] = np.abs(level_change[span])
            # This is negative where the step undoes too much of the previous one.
            agreement[span] = (change + _OSCILLATION_SHARE * previous) * previous
            self._previous_change[span] = change

        outlets = self._outlets
        outflow = np.bincount(self._network[outlets], flow[outlets], len(self.converged))
        allowed_movement = _FLOW_TOLERANCE * outflow + _NEGLIGIBLE_CHANGE
        is_small = self._network_totals(seepage_movement) <= allowed_movement
        # A NaN fails this test too.
        range_is_still = np.maximum.reduceat(level_movement, self._range_start) <= _LEVEL_TOLERANCE
        is_small[self._network[self._range_start[~range_is_still]]] = False
        return is_small, self._network_totals(agreement) < 0

    def _network_totals(self, values: Floats) -> Floats:
        """Take one value for each node, and return their sum for each network."""
        range_totals = np.add.reduceat(values, self._range_start)
        return np.bincount(self._network[self._range_start], range_totals, len(self.converged))

    def _adapt_step_share(self, oscillates: Bools) -> None:
        """Halve the step of each network that oscillates, and let the others' steps recover."""
        self._steps_taken += 1
        maximum_share = min(_FULL_STEPS / self._steps_taken, 1)
        recovered = np.minimum(self._step_share * _STEP_RECOVERY, maximum_share)
        self._step_share = np.where(oscillates, self._step_share / 2, recovered)

    def _apply_step(self, share: Floats, seepage_change: Floats, level_change: Floats) -> None:
        """Move the seepage and the levels by each network's share of the full step."""
        shares_differ = np.ptp(share) != 0  # if they do not, a look-up for each node is saved
        for span, _ in self._chunks:
            node_share = share[self._network[span]] if shares_differ else share[0]
            # The cut at zero comes after the share, so that a short step can leave a node dry too.
            seepage = np.maximum(self.seepage[span] + node_share * seepage_change[span], 0)
            np.minimum(seepage, self._maximum_seepage[span], out=self.seepage[span])
            self.level[span] += node_share * level_change[span]

    def store_in(self, solution: Solution, span: slice) -> None:
        """Write the present state into the solution of all blocks, at this block's nodes."""
        solution.inflow[span] = self.seepage + self._pipes.supply
        solution.flow[span], solution.level[span] = self._flow_and_bounded_level()
        networks = slice(self._first_network, self._first_network + len(self.converged))
        solution.converged[networks] = self.converged
