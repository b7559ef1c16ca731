"""What follows from a solution at each node and for each segment."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..constants import LEVEL_SLOPE
from ..conveyance import part_full
from ..drains import Method
from ..friction import full_gradient
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, chunks
from ..section import full_area, wetted
from ..sediment import carrying_velocity
from ..topology import forest
from .model import NO_FLOW, NetworkModel
from .solver import Solution

_BACKED_UP = 0.2  # of the diameter: water this much over its normal depth is backwater


class SolvedFlow:
    """A solution, with what follows from it at each node and for each segment."""

    def __init__(self, model: NetworkModel, solution: Solution) -> None:
        self.model, self.solution = model, solution
        cells, pipes, settings = model.cells, model.pipes, model.site.settings
        bottom = cells.bottom
        self.fill, self.velocity = np.empty((2, len(cells)))
        for span in chunks(len(cells)):
            diameter, moving = pipes.diameter[span], solution.flow[span] > NO_FLOW
            # The factor keeps a level at the crown from rounding to just under it.
            fill = np.clip(
                (solution.level[span] - pipes.invert[span]) / diameter * (1 + 1e-9), 0, 1
            )
            self.fill[span] = np.where(moving | (fill > 1e-3), fill, 0)
            area = full_area(diameter) * wetted(fill)[0]
            self.velocity[span] = np.where(moving, solution.flow[span] / area, 0)

        self.least_velocity = np.full(len(bottom), settings.least_velocity)
        if settings.grain:
            pipe = pipes.roughness[bottom], pipes.diameter[bottom]
            self.least_velocity = carrying_velocity(
                settings.law, *pipe, settings.grain, settings.solids
            )
        self.peak = cells.most(self.velocity)
        self.rises = pipes.slope[bottom] <= -LEVEL_SLOPE
        self.too_narrow = model.optimal_diameter > pipes.diameter[bottom] * (1 + 1e-9)
        self.cover = model.cover
        diameter = pipes.diameter[bottom]
        least_flow = self.least_velocity * full_area(diameter)
        self.clean_grade = full_gradient(
            settings.law, pipes.roughness[bottom], diameter, least_flow
        )
        slow = self._slow_lengths()
        self.silting_length = cells.total(slow)
        self.unclean_length = cells.total(self._not_flushed(slow)) * (self.least_velocity > 0)

    def _slow_lengths(self) -> Floats:
        """How much of each cell is too slow, taking velocity as linear about the cell's middle."""
        cells = self.model.cells
        change = np.abs(np.diff(self.velocity, prepend=0))
        change[cells.bottom + 1] *= 2
        change += 1e-12
        slow = cells.each(self.least_velocity)
        slow -= self.velocity
        slow /= change
        slow += 0.5
        return np.multiply(np.clip(slow, 0, 1, out=slow), cells.link, out=slow)

    def _not_flushed(self, slow: Floats) -> Floats:
        """The slow lengths, less those that lie free of backwater on a self-cleansing grade."""
        cells, pipes = self.model.cells, self.model.pipes
        steep = pipes.slope[cells.bottom] >= np.maximum(self.clean_grade * (1 - 1e-6), LEVEL_SLOPE)
        node = np.flatnonzero((slow > 0) & cells.each(steep))
        is_an_end, backed_up = np.zeros((2, len(cells)), bool)
        is_an_end[node] = is_an_end[node - 1] = True
        ends = np.flatnonzero(is_an_end)
        for span in chunks(len(ends)):
            backed_up[ends[span]] = self._is_backed_up(ends[span])
        slow[node] *= backed_up[node] / 2 + backed_up[node - 1] / 2
        return slow

    def _is_backed_up(self, node: Ints) -> Bools:
        pipes, settings = self.model.pipes, self.model.site.settings
        # The published method takes every pipe as full, and knows no backwater but the ditch's.
        level = pipes.outlet_level if settings.method == Method.PUBLISHED else self.solution.level
        friction = part_full(settings.law, pipes.roughness[node], pipes.diameter[node])
        flow = np.maximum(self.solution.flow[node], NO_FLOW)
        normal = friction.normal_fill(flow, friction.full(flow), pipes.slope[node])
        return (level[node] - pipes.invert[node]) / pipes.diameter[node] > normal + _BACKED_UP

    @cached_property
    def over_ground(self) -> Floats:
        """How high the water in each segment would rise over the ground; NaN without ground."""
        return self.model.cells.most(self.solution.level - self.model.covering)

    @cached_property
    def held_by(self) -> Ints:
        """The segment downstream that holds each one full; −1 if none, or only the ditch, does."""
        cells, pipes, level = self.model.cells, self.model.pipes, self.solution.level
        parent, bottom, top = cells.segments.parent, cells.bottom, cells.top
        if self.model.site.settings.method == Method.PUBLISHED:
            return np.full(len(parent), -1)
        receiving, crown = level[top[parent]], pipes.invert[bottom] + pipes.diameter[bottom]
        backed_into = np.where(receiving >= level[bottom] - 1e-6, parent, -1)

        # The worst is a pipe that is too narrow, or else the one in which the water deepens most.
        deepens = (level - pipes.invert)[top] - (level - pipes.invert)[bottom]
        blame = np.where(deepens > 0.01, deepens, 0) + 1e4 * self.too_narrow
        every = np.arange(len(parent))
        worst = forest.downstream(
            backed_into, every, lambda a, b: np.where(blame[b] > blame[a], b, a)
        )
        worst = worst[parent]
        drowned = forest.downstream(backed_into, pipes.outlet_level[bottom] >= crown, np.logical_or)
        at_fault = ~drowned | self.too_narrow[worst] | self.rises[worst]
        return np.where((parent >= 0) & (receiving >= crown) & at_fault, worst, -1)


def exits(flow: SolvedFlow, row: Ints) -> tuple[Ints, Bools]:
    """Of each row that has segments, the one by which most water leaves; and all that leave."""
    model = flow.model
    segments, bottom = model.cells.segments, model.cells.bottom
    leaves = (segments.parent < 0) | (row[segments.parent] != row)
    end = np.flatnonzero(leaves)
    outflow, design = flow.solution.flow[bottom[end]], model.design_flow[bottom[end]]
    skipped = model.site.skipped[segments.line[end]]
    return end[best_in_group(row[end], skipped, -outflow, -design, -segments.length[end])], leaves
