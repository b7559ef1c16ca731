"""What follows from the solved flows and levels: velocities, silting and backwater.

The solver works on *nodes*, with a short *cell* of pipe between each two. A *segment* is a stretch
of one line on a single grade, between junctions. This module goes from the values at the nodes to
facts about each segment, from which the verdicts are made.

A stretch of pipe is *kept clean* of silt in either of two ways. Its water may reach the minimum
velocity. Or it may lie free of backwater on a grade whose full-bore velocity reaches the minimum,
which is how the standards set their minimum grades.

A segment is *held full* if the water in the pipe that receives it stands at or above its crown. The
blame for that goes to one of the segments downstream, along which the water is backed up.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..constants import LEVEL_SLOPE
from ..conveyance import part_full
from ..drains import Method
from ..friction import full_gradient
from ..numerics.arrays import Bools, Floats, Ints, chunks
from ..section import full_area, wetted
from ..sediment import carrying_velocity
from ..topology import forest
from .model import NO_FLOW, NetworkModel
from .solver import Solution

_BACKWATER_FILL = 0.2  # of the diameter: water this much over its normal depth is backwater
_MINIMUM_STANDING_FILL = 1e-3  # of the diameter: with no flow and less water, a pipe is empty
_MINIMUM_DEEPENING = 0.01  # m: a segment along which the water deepens less gets no blame for it
_BLAME_IF_TOO_NARROW = 1e4  # m: counts for more than any deepening

# Allowances for rounding error.
_DIAMETER_ROUNDING = 1e-9  # as a share of the diameter
_GRADE_ROUNDING = 1e-6  # as a share of the grade
_LEVEL_ROUNDING = 1e-6  # m
_MINIMUM_VELOCITY_CHANGE = 1e-12  # m/s: prevents a division by zero


class SolvedFlow:
    """A solution, with what follows from it at each node and for each segment.

    Values for each segment are in the order of `model.cells.segments`.

    Attributes:
        model: The model that was solved.
        solution: Its flows and levels.
        fill: The depth of the water over the diameter at each node, from 0 to 1.
        velocity: The mean velocity over the wetted section at each node, in m/s.
        peak_velocity: The highest velocity in each segment, in m/s.
        minimum_velocity: The velocity that keeps each segment clean, in m/s.
        clean_grade: The grade on which each segment reaches that velocity when full, in m/m.
        is_adverse: Whether each segment's invert rises along the flow.
        is_too_narrow: Whether each segment is narrower than its optimal diameter.
        slow_length: The length of each segment that is below the minimum velocity, in m.
        unclean_length: The part of that length which its grade does not keep clean either, in m.
    """

    def __init__(self, model: NetworkModel, solution: Solution) -> None:
        self.model = model
        self.solution = solution
        cells = model.cells
        settings = model.site.settings
        diameter = model.pipes.diameter[cells.bottom]
        roughness = model.pipes.roughness[cells.bottom]

        self.fill, self.velocity = self._fill_and_velocity()
        self.peak_velocity = cells.maximum(self.velocity)
        self.is_adverse = model.pipes.slope[cells.bottom] <= -LEVEL_SLOPE
        self.is_too_narrow = model.optimal_diameter > diameter * (1 + _DIAMETER_ROUNDING)

        self.minimum_velocity = np.full(len(diameter), settings.least_velocity)
        if settings.grain:
            self.minimum_velocity = carrying_velocity(
                settings.law, roughness, diameter, settings.grain, settings.solids
            )
        cleansing_flow = self.minimum_velocity * full_area(diameter)
        self.clean_grade = full_gradient(settings.law, roughness, diameter, cleansing_flow)

        length_by_cell = self._slow_length_by_cell()
        self.slow_length = cells.total(length_by_cell)
        self._deduct_self_cleansing(length_by_cell)
        self.unclean_length = np.where(self.minimum_velocity > 0, cells.total(length_by_cell), 0.0)

    def _fill_and_velocity(self) -> tuple[Floats, Floats]:
        """Return the fill and the velocity at each node."""
        pipes = self.model.pipes
        node_count = len(self.model.cells)
        fill = np.empty(node_count)
        velocity = np.empty(node_count)
        for span in chunks(node_count):  # in chunks, to stay in the CPU's cache
            diameter = pipes.diameter[span]
            flow = self.solution.flow[span]
            is_flowing = flow > NO_FLOW
            depth = self.solution.level[span] - pipes.invert[span]
            # The factor keeps a level at the crown from rounding to just under it.
            chunk_fill = np.clip(depth / diameter * (1 + _DIAMETER_ROUNDING), 0, 1)
            holds_water = is_flowing | (chunk_fill > _MINIMUM_STANDING_FILL)
            fill[span] = np.where(holds_water, chunk_fill, 0)
            area_share, _ = wetted(chunk_fill)
            velocity[span] = np.where(is_flowing, flow / (full_area(diameter) * area_share), 0)
        return fill, velocity

    def _slow_length_by_cell(self) -> Floats:
        """Return how much of the cell below each node is slower than the minimum velocity, in m.

        The velocity is taken as linear along the cell, with the node's value at the cell's middle.
        The share that is too slow is then ½ + (minimum − velocity)/(change along the cell).
        """
        cells = self.model.cells
        # All of this is done in place, as there may be millions of nodes.
        change = np.abs(np.diff(self.velocity, prepend=0))
        change[cells.bottom + 1] *= 2  # the value at a segment's bottom is only half a cell away
        change += _MINIMUM_VELOCITY_CHANGE
        slow_share = cells.each(self.minimum_velocity)
        slow_share -= self.velocity
        slow_share /= change
        slow_share += 0.5
        np.clip(slow_share, 0, 1, out=slow_share)
        return np.multiply(slow_share, cells.link, out=slow_share)

    def _deduct_self_cleansing(self, slow_length: Floats) -> None:
        """Take off each cell's slow length what lies free of backwater on a self-cleansing grade.

        `slow_length` has a value for the cell below each node, and is changed in place.
        """
        cells = self.model.cells
        needed_grade = np.maximum(self.clean_grade * (1 - _GRADE_ROUNDING), LEVEL_SLOPE)
        is_steep_enough = self.model.pipes.slope[cells.bottom] >= needed_grade
        upper_node = np.flatnonzero((slow_length > 0) & cells.each(is_steep_enough))
        lower_node = upper_node - 1

        # Normal depth takes time to find, so only the ends of those cells are checked, each once.
        needs_check = np.zeros(len(cells), bool)
        needs_check[upper_node] = True
        needs_check[lower_node] = True
        checked = np.flatnonzero(needs_check)
        is_backed_up = np.zeros(len(cells), bool)
        for span in chunks(len(checked)):
            is_backed_up[checked[span]] = self._is_backed_up(checked[span])

        # Each end of a cell that is backed up leaves half of the cell's slow length unclean.
        backed_up_ends = is_backed_up[upper_node].astype(float) + is_backed_up[lower_node]
        slow_length[upper_node] *= backed_up_ends / 2

    def _is_backed_up(self, node: Ints) -> Bools:
        """Return whether the water at these nodes stands well above its normal depth."""
        pipes = self.model.pipes
        settings = self.model.site.settings
        # The published method takes every pipe as full, and knows no backwater but the ditch's.
        level = pipes.outlet_level if settings.method == Method.PUBLISHED else self.solution.level
        friction = part_full(settings.law, pipes.roughness[node], pipes.diameter[node])
        flow = np.maximum(self.solution.flow[node], NO_FLOW)
        normal_fill = friction.normal_fill(flow, friction.full(flow), pipes.slope[node])
        fill = (level[node] - pipes.invert[node]) / pipes.diameter[node]
        return fill > normal_fill + _BACKWATER_FILL

    @cached_property
    def level_over_ground(self) -> Floats:
        """The maximum height of each segment's water level over the ground, in m.

        It is negative if the level stays under the ground, and NaN if the ground is unknown.
        """
        return self.model.cells.maximum(self.solution.level - self.model.covering)

    @cached_property
    def held_by(self) -> Ints:
        """For each segment, the segment downstream that is to blame for holding it full.

        It is −1 if the segment is not held full, or if only the water in the ditch holds it.
        """
        cells = self.model.cells
        pipes = self.model.pipes
        level = self.solution.level
        parent = cells.segments.parent
        if self.model.site.settings.method == Method.PUBLISHED:
            return np.full(len(parent), -1)

        receiving_level = level[cells.top[parent]]
        crown = pipes.invert[cells.bottom] + pipes.diameter[cells.bottom]
        is_held_full = (parent >= 0) & (receiving_level >= crown)

        # Backwater does not pass a free drop, so the search for its cause stops at one.
        has_no_drop = receiving_level >= level[cells.bottom] - _LEVEL_ROUNDING
        backed_up_by = np.where(has_no_drop, parent, -1)
        culprit = self._worst_downstream(backed_up_by)[parent]

        # If the ditch drowns a pipe on that way, only a narrow or adverse pipe takes the blame.
        is_under_ditch_level = pipes.outlet_level[cells.bottom] >= crown
        is_drowned = forest.downstream(backed_up_by, is_under_ditch_level, np.logical_or)
        pipe_is_to_blame = ~is_drowned | self.is_too_narrow[culprit] | self.is_adverse[culprit]
        return np.where(is_held_full & pipe_is_to_blame, culprit, -1)

    def _worst_downstream(self, backed_up_by: Ints) -> Ints:
        """Return the worst segment from each one downwards, following `backed_up_by` until −1.

        The worst is one that is too narrow, or else the one in which the water deepens the most
        towards its top.
        """
        cells = self.model.cells
        invert = self.model.pipes.invert
        level = self.solution.level
        depth_at_top = level[cells.top] - invert[cells.top]
        depth_at_bottom = level[cells.bottom] - invert[cells.bottom]
        deepening = depth_at_top - depth_at_bottom
        blame = np.where(deepening > _MINIMUM_DEEPENING, deepening, 0)
        blame[self.is_too_narrow] += _BLAME_IF_TOO_NARROW

        def worse_of(upper: Ints, lower: Ints) -> Ints:
            return np.where(blame[lower] > blame[upper], lower, upper)

        return forest.downstream(backed_up_by, np.arange(len(blame)), worse_of)
