"""The water balance of every cell, and how it responds to a change of level.

A cell's *surplus* is what it gains less what it loses:

    supply + what a pond offers − what it stores − loss to neighbours, drains and fixed levels

The water table is found when every cell has no surplus, or else is *saturated*: its water stands at
its *ceiling*, which is the ground or the pond over it, and the surplus runs off.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix, diags

from ..numerics.arrays import Floats, Numbers, group_sum
from ..numerics.progress import Progress
from .fixed_levels import FixedLevels
from .pipework import PipeFlow, Pipework
from .ponds import Ponds
from .soil import Soil

_DRYING_THICKNESS = 0.02  # m. Under this thickness, a cell gives ever less water to the drains.
# A field whose drains are all dry has no level to settle at yet. So the linear equations give each
# cell this share of its transmissivity as storage, which lets the water rise towards one.
_INERTIA = 1e-6


@dataclass(frozen=True)
class Aquifer:
    """Everything by which the cells of one field gain or lose water.

    Attributes:
        soil: The soil.
        ceiling: The thickness at which each cell is saturated (m), if no pond covers it.
        pipework: The drains.
        fixed_levels: The ditches, and the edge of the land if it has a level.
        ponds: The ponds in closed hollows.
    """

    soil: Soil
    ceiling: Floats
    pipework: Pipework
    fixed_levels: FixedLevels
    ponds: Ponds

    def with_fixed_pipe_levels(self) -> Aquifer:
        """Return the same field, in which the water in the pipes stays at its given levels."""
        return replace(self, pipework=replace(self.pipework, model=None))

    def ceiling_under(self, pond_level: Floats) -> Floats:
        """Return the thickness at which each cell is saturated (m), with ponds at these levels."""
        ceiling = self.ceiling.copy()
        ceiling[self.ponds.bed_cell] += np.maximum(self.ponds.depth(pond_level), 0)
        return ceiling


class Levels(NamedTuple):
    """The unknowns of a field, all in metres.

    Attributes:
        thickness: The height of the water table over the barrier in each cell.
        pipe_level: The level of the water at each node of the pipes.
        pond_level: The level of each pond.
    """

    thickness: Floats
    pipe_level: Floats
    pond_level: Floats


class Sources(NamedTuple):
    """The water that a field gets from the rain, or from what it held a time step earlier.

    Attributes:
        supply: What each cell is given (m³/s).
        storage: What each cell keeps for a metre of thickness (m²/s). It is 0 in a steady state.
        pond_supply: What each pond is given (m³/s).
        pond_storage: The share of its volume that each pond keeps (1/s).
    """

    supply: Floats
    storage: Numbers = 0.0
    pond_supply: Numbers = 0.0
    pond_storage: float = 0.0


class CellBalances:
    """The balance of each cell at some levels.

    Attributes:
        pipe_flow: What the drains take, and the levels in the pipes that agree with it.
        to_fixed_levels: What each tie to a ditch or to the edge takes (m³/s).
        surplus: The surplus of each cell (m³/s).
        thickness: The thickness of each cell (m).
        ceiling: The ceiling of each cell (m).
        is_saturated: Whether each cell is at its ceiling, and has water to spare.
        self_response: How much more each cell would lose if it alone rose by a metre (m²/s).
    """

    def __init__(
        self,
        aquifer: Aquifer,
        sources: Sources,
        levels: Levels,
        earlier_flow: PipeFlow | None,
        tolerance: float,
        progress: Progress,
    ) -> None:
        """Add up the flows. The last three arguments are those of `Pipework.drain`."""
        self._aquifer = aquifer
        self.thickness = thickness = levels.thickness
        ties = aquifer.pipework.points.ties
        potential = thickness * thickness / 2

        self._wet_share, wet_share_slope = _wet_share(thickness)
        self._is_all_wet = wet_share_slope is None
        point_share = 1.0 if self._is_all_wet else self._wet_share_at_points()
        self.pipe_flow = aquifer.pipework.drain(
            ties.at_points(potential),
            point_share,
            levels.pipe_level,
            earlier_flow,
            tolerance,
            progress,
        )
        inflow = self.pipe_flow.inflow
        self._point_share = point_share
        self._by_potential = inflow.by_potential * (inflow.flow > 0) / point_share
        asked_by_drains = ties.to_cells(inflow.flow / point_share)

        fixed_cell = aquifer.fixed_levels.cell
        self.to_fixed_levels, by_potential = aquifer.fixed_levels.flow(potential)
        through_soil = aquifer.soil.flow(thickness)
        self._soil_response = through_soil.response

        self.surplus = sources.supply - sources.storage * thickness - through_soil.loss
        self.surplus -= self._wet_share * asked_by_drains
        # These are the responses in which no neighbour plays a part.
        self._own_response = (
            sources.storage + _INERTIA * aquifer.soil.conductivity * aquifer.ceiling
        )
        if len(fixed_cell):
            self.surplus -= group_sum(fixed_cell, self.to_fixed_levels, len(thickness))
            self._own_response += thickness * group_sum(fixed_cell, by_potential, len(thickness))
        if wet_share_slope is not None:
            self._own_response += wet_share_slope * asked_by_drains
        drain_response = self._wet_share * thickness * ties.self_response(self._by_potential)
        self.self_response = through_soil.self_response + self._own_response + drain_response

        ponds = aquifer.ponds
        self.surplus[ponds.bed_cell] += ponds.offer(levels.pond_level)
        self.ceiling = aquifer.ceiling_under(levels.pond_level)
        self.is_saturated = (thickness >= self.ceiling) & (self.surplus >= 0)

    def add_inertia(self, share: float) -> None:
        """Make the cells respond as if they stored water, which keeps Newton's step in bounds.

        This changes no balance, and fades as the cells come to balance. A thin cell that hardly
        responds at all always gets enough to keep it from leaving the soil in one step.

        Args:
            share: At 1, all the unbalanced water together would move the field by a metre.
        """
        unbalanced = np.abs(self.surplus) * ~self.is_saturated
        inertia = np.maximum(unbalanced / self.ceiling - self.self_response, 0)
        if share:
            area = self._aquifer.soil.grid.area
            inertia += share * unbalanced.sum() / area.sum() * area
        self._own_response += inertia
        self.self_response += inertia

    def extra_loss(self, rise: Floats) -> Floats:
        """Return how much more each cell would lose (m³/s) if the cells rose by `rise` (m)."""
        pipework = self._aquifer.pipework
        extra_inflow = self._extra_inflow(rise)
        level_rise = self.pipe_flow.level_rise
        if level_rise is not None:
            inflow = self.pipe_flow.inflow
            pipe_rise = pipework.places.at_points(level_rise(self._point_share * extra_inflow))
            extra_inflow -= inflow.by_level * (inflow.flow > 0) * pipe_rise / self._point_share
        loss = self._soil_response @ rise
        loss += self._own_response * rise
        to_drains = pipework.points.ties.to_cells(extra_inflow)
        loss += to_drains if self._is_all_wet else self._wet_share * to_drains
        return loss

    def pipe_level_after(self, rise: Floats) -> Floats:
        """Return the level that each node of the pipes would have (m) if the cells rose so."""
        level_rise = self.pipe_flow.level_rise
        if level_rise is None:
            return self.pipe_flow.level
        return self.pipe_flow.level + level_rise(self._point_share * self._extra_inflow(rise))

    def matrix(self) -> csr_matrix:
        """Return the matrix of `extra_loss`, as it is if the levels in the pipes do not move."""
        weights = self._aquifer.pipework.points.ties.weights
        response = self._soil_response + diags(self._own_response)
        if weights.shape[0]:
            wet_share = diags(np.broadcast_to(self._wet_share, len(self.surplus)))
            at_points = diags(self._by_potential) @ weights @ diags(self.thickness)
            response += wet_share @ weights.T @ at_points
        return response

    def _extra_inflow(self, rise: Floats) -> Floats:
        """Return how much more each point would take from wet soil, if no pipe's level moved."""
        ties = self._aquifer.pipework.points.ties
        return self._by_potential * ties.at_points(self.thickness * rise)

    def _wet_share_at_points(self) -> Floats:
        """Return the share of each point's soil that has not run dry, or 1 off the grid."""
        ties = self._aquifer.pipework.points.ties
        return np.where(ties.is_on_grid, ties.at_points(np.asarray(self._wet_share)), 1.0)


def _wet_share(thickness: Floats) -> tuple[Numbers, Floats | None]:
    """Return the share that each cell gives of what the drains ask of it, and its slope (1/m).

    The slope is None if no cell is running dry.
    """
    if thickness.min() >= _DRYING_THICKNESS:
        return 1.0, None
    fill = np.minimum(thickness / _DRYING_THICKNESS, 1)
    return fill * (2 - fill), 2 * (1 - fill) / _DRYING_THICKNESS
