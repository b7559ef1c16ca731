"""Steady flow in a tree of drains, part-full or under pressure.

At every node the soil gives q = c·max(H − P, 0). Over a cell the water level P rises upstream
by (Q/K)²·dx, with K at the cell's upper end. At a segment's lower end P is the higher of the
receiving level and the invert plus normal depth.

The unknowns are the inflows, so the flows always balance exactly. Each step of Newton's method
first lifts P to two bounds that the solution obeys: normal depth, and full-bore friction from
downstream. That moves a backwater any distance at once, and keeps K away from zero.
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
from .paths import Paths

MOST_STEPS = 400
NODES_FOR_TWO_THREADS = 200_000  # with fewer, the threads mostly wait for each other
_FULL_STEPS = 40  # after these the steps shrink, as full ones can go round in a cycle
# Both bound the last step, which is taken too; the error that is left is far smaller.
_FLOW_TOLERANCE = 1e-5  # the last step's change in all inflows, as a share of the outflow
_LEVEL_TOLERANCE = 2e-4  # m
_TRICKLE = 1e-15  # m³/s: stands in for no flow, where depth against flow is infinitely steep


@dataclass(frozen=True)
class Pipes:
    """What the solver needs at each node, in SI units."""

    network: Ints
    link: Floats
    invert: Floats
    slope: Floats
    diameter: Floats
    roughness: Floats
    water: Floats  # H
    intake: Floats  # c: inflow per metre of head
    supply: Floats  # inflow that does not depend on the head
    outlet_level: Floats  # −inf at a free outfall


@dataclass(frozen=True)
class Solution:
    """Inflow, flow in the link down and water level at each node; and which networks settled."""

    inflow: Floats
    flow: Floats
    level: Floats
    settled: Bools


def solve(
    cells: Cells,
    pipes: Pipes,
    law: Friction,
    progress: Progress,
    meanwhile: Sequence[BackgroundTask] = (),
) -> Solution:
    """Solve every network. `meanwhile` are other jobs, which need no solution."""
    inflow, flow, level = (np.empty(len(cells)) for _ in range(3))
    settled = np.zeros(pipes.network.max() + 1, bool)

    def settle(span: slice, paths: Paths) -> BackgroundTask:
        block = _Block(paths, take(pipes, span), law)
        block.begin()
        for _ in range(MOST_STEPS):
            yield
            if block.step():
                break
        inflow[span], flow[span], level[span] = block.result()
        settled[block.first_network : block.first_network + len(block.done)] = block.done

    jobs = [*meanwhile, *(settle(span, paths) for span, paths in cells.blocks)]
    run_tasks(jobs, progress, helped=len(cells) > NODES_FOR_TWO_THREADS)
    return Solution(inflow, flow, level, settled)


def level_response(
    cells: Cells, pipes: Pipes, law: Friction, solution: Solution
) -> Callable[[Floats], Floats]:
    """How a solution's levels move if a little more is offered at each node."""
    linear = []
    for span, paths in cells.blocks:
        block = _Block(paths, take(pipes, span), law)
        block.level, block.seepage = solution.level[span], (solution.inflow - pipes.supply)[span]
        block.linearise()
        by_parent, by_flow, rise, by_level, _ = block.work
        linear.append((span, paths, (by_parent, by_flow, 0 * rise, by_level)))
    return lambda gain: np.concatenate(
        [paths.solve(*terms, gain[span]) for span, paths, terms in linear]
    )


class _Chunk:
    """The work that each node does by itself, on few enough nodes to stay in the CPU's cache."""

    def __init__(self, pipes: Pipes, law: Friction) -> None:
        self.pipes, self.ends = pipes, np.flatnonzero(pipes.link == 0)
        self.friction = part_full(law, pipes.roughness, pipes.diameter)
        # So small a slope makes any flow fill the pipe, as it does where there is no fall.
        self.slope = np.maximum(pipes.slope, 1e-100)
        self.slope[self.ends[pipes.slope[self.ends] < LEVEL_SLOPE]] = 1e-100

    def bounds(self, flow: Floats, level: Floats) -> tuple[Floats, Floats]:
        """The least level at each node, and the least loss over its link."""
        pipes, ends = self.pipes, self.ends
        self.flow = np.maximum(flow, _TRICKLE)
        self.full = self.friction.full(self.flow)
        fill = self.friction.normal_fill(self.flow, self.full, self.slope)
        normal = pipes.invert + pipes.diameter * fill
        floor, self.normal = np.maximum(normal, level), normal[ends]
        floor[ends] = np.maximum(self.normal, pipes.outlet_level[ends])
        return floor, self.full * pipes.link

    def linearise(self, level: Floats, below: Floats, seepage: Floats) -> tuple[Floats, ...]:
        """The coefficients of `Paths.solve`, at the flow that `bounds` was given."""
        pipes, ends = self.pipes, self.ends
        fill = (level - pipes.invert) / pipes.diameter
        gradient, flow_power, easing = self.friction.gradient(self.flow, self.full, fill)
        easing, by_flow = easing / pipes.diameter, flow_power / self.flow
        falls = self.normal > below[ends]
        deepens = np.where(falls & (easing[ends] > 0), by_flow[ends], 0)
        loss = gradient * pipes.link
        by_parent = 1 / (1 + loss * easing)
        rise = (below + loss - level) * by_parent
        by_flow *= loss * by_parent
        by_parent[ends], rise[ends] = ~falls, 0
        by_flow[ends] = deepens / np.maximum(easing[ends], 1e-300)
        # Beside a huge pressure, a link with no resistance would turn its rounding into flow.
        np.maximum(by_flow, 1e-7 * fill, out=by_flow)
        head = pipes.water - level
        by_level = pipes.intake * ((seepage > 0) | (head > 0))
        return by_parent, by_flow, rise, by_level, by_level * head - seepage


class _Block:
    """Newton's method on some whole networks, each with its own damping and its own end."""

    def __init__(self, paths: Paths, pipes: Pipes, law: Friction) -> None:
        self.paths, self.pipes = paths, pipes
        self.chunks = [(span, _Chunk(take(pipes, span), law)) for span in chunks(len(pipes.link))]
        self.first_network = int(pipes.network.min())
        self.network = pipes.network - self.first_network
        self.runs = np.flatnonzero(firsts(self.network))
        self.outlets = np.flatnonzero(paths.parent < 0)
        self.level = np.maximum(pipes.invert, pipes.outlet_level)
        # What empty pipes would let in. Without this bound, steps in a choked pipe can run away.
        self.most_seepage = pipes.intake * np.maximum(pipes.water - self.level, 0)
        self.seepage = self.most_seepage.copy()
        count = self.network.max() + 1
        self.done = np.zeros(count, bool)
        self.damping, self.steps = np.ones(count), 0
        self.change = np.zeros(len(self.level))
        self.work = np.empty((5, len(self.level)))

    def _lifted(self) -> tuple[Floats, Floats]:
        """The flow, and the level lifted to its bounds."""
        floor, loss = self.work[:2]
        flow = self.paths.gather(np.add(self.seepage, self.pipes.supply, out=loss))
        for span, chunk in self.chunks:
            floor[span], loss[span] = chunk.bounds(flow[span], self.level[span])
        return flow, self.paths.lift(floor, loss)

    def begin(self) -> None:
        """A cheap first guess: twice, move the inflow halfway to what its levels would let in."""
        for _ in range(2):
            let_in = self.pipes.intake * np.maximum(self.pipes.water - self._lifted()[1], 0)
            self.seepage = (self.seepage + let_in) / 2

    def linearise(self) -> Floats:
        """Put the coefficients of `Paths.solve` into `work`, and return the flow."""
        flow, self.level = self._lifted()
        below = self.level.take(self.paths.parent)
        below[self.outlets] = self.pipes.outlet_level[self.outlets]
        for span, chunk in self.chunks:
            terms = chunk.linearise(self.level[span], below[span], self.seepage[span])
            for row, term in zip(self.work, terms):
                row[span] = term
        return flow

    def step(self) -> bool:
        """Take one step, and say whether every network has settled.

        It works in place, as fresh arrays for one huge network cost more than the arithmetic.
        """
        flow = self.linearise()
        level_change = self.paths.solve(*self.work)
        moved, shifted, swing, by_level, gain = self.work
        for span, _ in self.chunks:
            gain[span] -= by_level[span] * level_change[span]
            change = np.maximum(gain[span], -self.seepage[span])
            moved[span], shifted[span] = np.abs(change), np.abs(level_change[span])
            swing[span] = (change + 0.5 * self.change[span]) * self.change[span]
            self.change[span] = change

        share = self._step_size(flow, moved, shifted, swing)
        for span, _ in self.chunks:
            own = share[self.network[span]] if np.ptp(share) else share[0]
            # Cut off at zero only now, so that a damped step, too, can leave a node dry.
            seepage = np.maximum(self.seepage[span] + own * gain[span], 0)
            np.minimum(seepage, self.most_seepage[span], out=self.seepage[span])
            self.level[span] += own * level_change[span]
        return bool(self.done.all())

    def _step_size(self, flow: Floats, moved: Floats, shifted: Floats, swing: Floats) -> Floats:
        """The share of the step that each network takes: less if it undoes half of the last one."""
        network, count = self.network, len(self.done)

        def total(values: Floats) -> Floats:
            return np.bincount(network[self.runs], np.add.reduceat(values, self.runs), count)

        outflow = np.bincount(network[self.outlets], flow[self.outlets], count)
        calm = total(moved) <= _FLOW_TOLERANCE * outflow + 100 * _TRICKLE
        moving = ~(np.maximum.reduceat(shifted, self.runs) <= _LEVEL_TOLERANCE)
        calm[network[self.runs[moving]]] = False
        self.steps += 1
        eased = np.minimum(self.damping * 1.3, min(_FULL_STEPS / self.steps, 1))
        self.damping = np.where(total(swing) < 0, self.damping / 2, eased)
        share = np.where(self.done, 0, self.damping)
        self.done |= calm
        return share

    def result(self) -> tuple[Floats, Floats, Floats]:
        """Inflow, flow and water level."""
        return self.seepage + self.pipes.supply, *self._lifted()
