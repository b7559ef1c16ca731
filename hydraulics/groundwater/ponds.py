"""The water that stands in closed hollows.

Rain that saturated soil cannot take runs off. In the catchment of a closed hollow it collects in a
*pond*, whose level is one more unknown of the water table. The pond rises until it loses as much
as it gets, in three ways:

- It soaks into the cells that it covers. It *offers* each of them water in proportion to its depth
  there. A cell that cannot pass all of it on is saturated up to the pond's level, and the rest
  goes back to the pond, like any other runoff.
- It overflows a sill, into another hollow or off the land. A sill is so wide that the pond rises
  only millimetres above it.
- It enters a surface inlet, if it stands above the water in the pipe, up to that inlet's flow. The
  pipe carries the whole of that flow in any case, as it does in an assessment.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, csc_matrix, diags
from scipy.sparse.linalg import splu

from ..numerics.arrays import Floats, Ints, Points, group_min, group_sum
from .grid import NO_CELL
from .hollows import OFF_THE_LAND, Hollows, Sills
from .soil import Soil

# m. Soil under standing water takes at least its conductivity k. A cell is offered that much once
# the pond is this deep on it, as its own unevenness is then under water.
_SOAKING_DEPTH = 0.05
_HEAD_OVER_SILL = 0.01  # m. At this head, a sill passes the recharge of all the catchments.
_LEAST_RECHARGE = 1e-7  # m/s. Sills are sized for this much at least, as water also seeps out.
_MAXIMUM_ROUNDS = 100
_LEVEL_TOLERANCE = 1e-7  # m
_FREEBOARD = 0.1  # m over its spill level. No pond rises so far.


class SurfaceInlets(NamedTuple):
    """The place of each inlet, its flow (m³/s), and the node of the pipes that it feeds."""

    xy: Points
    flow: Floats
    node: Ints


class Overflow(NamedTuple):
    """The water that leaves the ponds over the surface, at some levels. Flows are in m³/s.

    Attributes:
        loss: What each pond loses, less what other ponds spill into it.
        response: The matrix of the derivatives of each loss by each pond's level (m²/s).
        over_sills: The flow over each sill, from its `one` side to its `other`.
        into_inlets: The flow from each pond into its inlets.
    """

    loss: Floats
    response: csc_matrix
    over_sills: Floats
    into_inlets: Floats


@dataclass(frozen=True)
class Ponds:
    """The ponds of one field, with one for each hollow. A pond at the level of its floor is empty.

    Attributes:
        floor: The lowest ground under each pond (m).
        sills: Where the ponds overflow.
        sill_conductance: The flow over a sill, or into an inlet, for a metre of head (m²/s).
        catchment_cell: The cells whose runoff reaches a pond.
        catchment_pond: The pond that it reaches.
        bed_cell: The cells that a pond may cover.
        bed_pond: That pond.
        bed_level: The ground in those cells (m).
        bed_area: Their area (m²).
        bed_intake: What each is offered for a metre of depth (m²/s).
        inlet_pond: The pond of each surface inlet that lies in a hollow.
        inlet_node: The node of the pipes that it feeds.
        inlet_level: The level above which the pond enters it (m).
        inlet_capacity: Its flow (m³/s).
    """

    floor: Floats
    sills: Sills
    sill_conductance: float
    catchment_cell: Ints
    catchment_pond: Ints
    bed_cell: Ints
    bed_pond: Ints
    bed_level: Floats
    bed_area: Floats
    bed_intake: Floats
    inlet_pond: Ints
    inlet_node: Ints
    inlet_level: Floats
    inlet_capacity: Floats

    @classmethod
    def of(
        cls, hollows: Hollows, soil: Soil, recharge: float, inlets: SurfaceInlets | None
    ) -> Ponds:
        """Return the ponds of a field's hollows, under a recharge (m/s)."""
        catchment_cell = np.flatnonzero(hollows.of_cell != OFF_THE_LAND)
        catchment_pond = hollows.of_cell[catchment_cell]
        highest_level = hollows.spill_level[catchment_pond] + _FREEBOARD
        bed_cell = catchment_cell[soil.ground[catchment_cell] < highest_level]
        bed_area = soil.grid.area[bed_cell]

        inlets = inlets or SurfaceInlets(np.zeros(0, complex), np.zeros(0), np.zeros(0, np.int64))
        inlet_cell = soil.grid.cell_at(inlets.xy)
        is_in_hollow = (inlet_cell != NO_CELL) & np.isin(inlet_cell, bed_cell)
        inlet_cell = inlet_cell[is_in_hollow]
        catchment_flow = max(recharge, _LEAST_RECHARGE) * hollows.catchment_area.sum()
        return cls(
            floor=hollows.floor,
            sills=hollows.sills,
            sill_conductance=catchment_flow / _HEAD_OVER_SILL,
            catchment_cell=catchment_cell,
            catchment_pond=catchment_pond,
            bed_cell=bed_cell,
            bed_pond=hollows.of_cell[bed_cell],
            bed_level=soil.ground[bed_cell],
            bed_area=bed_area,
            bed_intake=bed_area * soil.conductivity[bed_cell] / _SOAKING_DEPTH,
            inlet_pond=hollows.of_cell[inlet_cell],
            inlet_node=inlets.node[is_in_hollow],
            inlet_level=soil.ground[inlet_cell],
            inlet_capacity=inlets.flow[is_in_hollow],
        )

    def __len__(self) -> int:
        return len(self.floor)

    def without_inlets(self) -> Ponds:
        """Return the same ponds without their surface inlets."""
        return replace(
            self,
            inlet_pond=self.inlet_pond[:0],
            inlet_node=self.inlet_node[:0],
            inlet_level=self.inlet_level[:0],
            inlet_capacity=self.inlet_capacity[:0],
        )

    def against(self, pipe_level: Floats) -> Ponds:
        """Return the ponds with inlets that are drowned up to the level at each pipe's node (m)."""
        if not len(self.inlet_node):
            return self
        return replace(self, inlet_level=np.maximum(self.inlet_level, pipe_level[self.inlet_node]))

    def depth(self, level: Floats) -> Floats:
        """Return the depth of water (m) on each bed cell. It is negative where that is dry."""
        return level[self.bed_pond] - self.bed_level

    def offer(self, level: Floats) -> Floats:
        """Return the water that each bed cell is offered (m³/s) at these levels (m)."""
        return self.bed_intake * np.maximum(self.depth(level), 0)

    def sum_over_bed(self, bed_values: Floats) -> Floats:
        """Return the sum for each pond of a value of each bed cell."""
        return group_sum(self.bed_pond, bed_values, len(self))

    def sum_over_catchment(self, cell_values: Floats) -> Floats:
        """Return the sum over each pond's catchment of a value of every cell of the grid."""
        return group_sum(self.catchment_pond, cell_values[self.catchment_cell], len(self))

    def volume(self, level: Floats) -> Floats:
        """Return the water in each pond (m³) at these levels (m)."""
        return self.sum_over_bed(self.bed_area * np.maximum(self.depth(level), 0))

    def surface_area(self, level: Floats) -> Floats:
        """Return the area of each pond (m²) at these levels (m)."""
        return self.sum_over_bed(np.where(self.depth(level) >= 0, self.bed_area, 0))

    def balanced_levels(self, level: Floats, supply: Floats, response: Floats) -> Floats:
        """Return the levels (m) at which each pond overflows with just the water that it has spare.

        A sill passes much water for a small rise, and none below its level. Newton's method for
        the whole field would stumble over that, so this small problem is solved by itself.

        Args:
            level: The present level of each pond (m).
            supply: What it has spare at that level, before any overflow (m³/s).
            response: How much less it would have for each metre of rise (m²/s).
        """
        new_level = level
        for _ in range(_MAXIMUM_ROUNDS):
            overflow = self.overflow(new_level)
            surplus = supply - response * (new_level - level) - overflow.loss
            rise = splu((overflow.response + diags(response)).tocsc()).solve(surplus)
            new_level = np.minimum(new_level + rise, self._next_threshold(new_level))
            if np.abs(rise).max() < _LEVEL_TOLERANCE:
                break
        return new_level

    def _next_threshold(self, level: Floats) -> Floats:
        """Return the level (m) of the lowest sill or inlet above each pond, or infinity."""
        sills = self.sills
        is_inner = sills.other != OFF_THE_LAND
        pond = np.concatenate([sills.one, sills.other[is_inner], self.inlet_pond])
        threshold = np.concatenate([sills.level, sills.level[is_inner], self.inlet_level])
        is_above = threshold > level[pond]
        return group_min(pond[is_above], threshold[is_above], len(self), empty=np.inf)

    def overflow(self, level: Floats) -> Overflow:
        """Return what flows over the sills and into the inlets at these levels (m)."""
        count = len(self)
        sills = self.sills
        # Here the land outside is one more pond, which is always far under its sills.
        other = np.where(sills.other == OFF_THE_LAND, count, sills.other)
        every_level = np.append(level, -np.inf)
        one_head = every_level[sills.one] - sills.level
        other_head = every_level[other] - sills.level
        flow = self.sill_conductance * (np.maximum(one_head, 0) - np.maximum(other_head, 0))
        by_one = np.where(one_head >= 0, self.sill_conductance, 0)
        by_other = np.where(other_head >= 0, self.sill_conductance, 0)

        unlimited = self.sill_conductance * (level[self.inlet_pond] - self.inlet_level)
        inlet_flow = np.clip(unlimited, 0, self.inlet_capacity)
        by_inlet = np.where(inlet_flow == unlimited, self.sill_conductance, 0)
        into_inlets = group_sum(self.inlet_pond, inlet_flow, count)

        spilled = group_sum(sills.one, flow, count + 1) - group_sum(other, flow, count + 1)
        rows = np.concatenate([sills.one, other, sills.one, other, self.inlet_pond])
        columns = np.concatenate([sills.one, sills.one, other, other, self.inlet_pond])
        entries = np.concatenate([by_one, -by_one, -by_other, by_other, by_inlet])
        response = coo_matrix((entries, (rows, columns)), shape=(count + 1, count + 1)).tocsc()
        return Overflow(
            loss=spilled[:count] + into_inlets,
            response=response[:count, :count],
            over_sills=flow,
            into_inlets=into_inlets,
        )
