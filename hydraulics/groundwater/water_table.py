"""The steady water table of one field, and its water balance."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from .conditions import Conditions
from .equations import Aquifer, Levels, Sources
from .fields import FieldModel
from .hollows import OFF_THE_LAND
from .newton import State, settle
from .recession import Recession, recede
from .wet_land import WetLand, find_wet_land

_TOLERANCE = 1e-4  # m, and the same share of the flows
_UNDER_PRESSURE = 1e-3  # m. Water that stands less far over a pipe's crown is not under pressure.
_MIDWAY_SMOOTHING = 0.2  # spacings
_TINY = 1e-30  # prevents a division by zero


@dataclass(frozen=True)
class Balance:
    """Where the water of a field goes. All flows are in m³/s, and the first equals the next four.

    Attributes:
        recharge: The rain that reaches the land.
        drains: What the drains take from the soil, and their inlets from the ponds.
        runoff: What leaves the land over the surface.
        ditches: What the ditches take. It is negative if they bring water.
        edge: What leaves through the soil at the edge of the land, likewise.
        from_ponds: The part of `drains` that enters inlets from the ponds.
        inlets: The whole flow of the inlets, which the pipes carry on top of what the soil gives.
        into_hollows: The runoff that collects in closed hollows.
        spill: The part of `runoff` that spills from those hollows.
    """

    recharge: float
    drains: float
    runoff: float
    ditches: float
    edge: float
    from_ponds: float
    inlets: float
    into_hollows: float
    spill: float


class WaterTable:
    """The steady water table of one field. Nothing else means anything unless it `has_converged`.

    Attributes:
        field: The field.
        conditions: The land, the soil and the rain.
        progress: A function that may raise to cancel the calculations that are made on demand.
        state: The levels and the flows.
        has_converged: Whether the solution was found.
        level: The level of the water table in each cell (m). In a pond, it is the pond's level.
        depth: Its depth under the ground (m), which is 0 in a pond.
    """

    def __init__(
        self,
        field: FieldModel,
        conditions: Conditions,
        progress: Progress = no_progress,
        guess: Levels | None = None,
    ) -> None:
        """Solve the field, starting from the levels of a similar one if they are given."""
        self.field = field
        self.conditions = conditions
        self.progress = progress
        aquifer = field.aquifer
        if guess is None:
            thickness = np.maximum(aquifer.ceiling - conditions.target_depth, aquifer.ceiling / 2)
            guess = Levels(thickness, aquifer.pipework.resting_level, aquifer.ponds.floor)
        self.state = self.solve(aquifer, guess, _TOLERANCE)
        self.has_converged = self.state.has_converged
        self.level = aquifer.soil.base + self.state.levels.thickness
        self.depth = np.maximum(aquifer.soil.ground - self.level, 0)

    def solve(self, aquifer: Aquifer, guess: Levels, tolerance: float) -> State:
        """Return the steady state of a variant of this field, to within a tolerance (m)."""
        rain = Sources(supply=self.conditions.recharge * self.field.grid.area)
        return settle(aquifer, rain, guess, tolerance, self.progress)

    @cached_property
    def wet_land(self) -> WetLand:
        """The land in which the water table is shallower than the target depth."""
        return find_wet_land(self.field, self.conditions.target_depth - self.depth, self.progress)

    @cached_property
    def balance(self) -> Balance:
        """Where the water goes."""
        state = self.state
        aquifer = self.field.aquifer
        is_caught = self.field.hollows.of_cell != OFF_THE_LAND
        spill = into_inlets = 0.0
        if state.overflow is not None:
            leaves_land = aquifer.ponds.sills.other == OFF_THE_LAND
            spill = float(state.overflow.over_sills[leaves_land].sum())
            into_inlets = float(state.overflow.into_inlets.sum())
        model = aquifer.pipework.model
        is_ditch = aquifer.fixed_levels.is_ditch
        return Balance(
            recharge=self.conditions.recharge * float(self.field.grid.area.sum()),
            drains=float(state.pipe_flow.inflow.flow.sum()) + into_inlets,
            runoff=float(state.runoff[~is_caught].sum()) + spill,
            ditches=float(state.to_fixed_levels[is_ditch].sum()),
            edge=float(state.to_fixed_levels[~is_ditch].sum()),
            from_ponds=into_inlets,
            inlets=float(model.pipes.supply.sum()) if model else 0.0,
            into_hollows=float(np.maximum(state.runoff[is_caught], 0).sum()),
            spill=spill,
        )

    def recession(self, progress: Progress = no_progress) -> Recession:
        """Return how the field drains after it has been saturated."""
        return recede(self.field, self.conditions, progress)

    def with_conductivity_times(self, factor: float) -> WaterTable:
        """Return the water table of the same field in a more or a less permeable soil."""
        field = self.field.with_conductivity_times(factor)
        return WaterTable(field, self.conditions, self.progress, self.state.levels)

    def without_drains(self) -> WaterTable:
        """Return the water table of the same field before it was drained."""
        if self.field.drains is None:
            return self
        return WaterTable(self.field.without_drains(), self.conditions, self.progress)

    @cached_property
    def with_ample_pipes(self) -> State:
        """The state in which no pipe is under more pressure than its outlet's level puts on it."""
        aquifer = self.field.aquifer
        model = aquifer.pipework.model
        if model is None:
            return self.state
        levels = self.state.levels
        crown = model.pipes.invert + model.pipes.diameter
        highest_level = np.maximum(crown, model.pipes.outlet_level)
        if (levels.pipe_level < highest_level + _UNDER_PRESSURE).all():
            return self.state
        guess = levels._replace(pipe_level=np.minimum(levels.pipe_level, highest_level))
        return self.solve(aquifer.with_fixed_pipe_levels(), guess, _TOLERANCE)

    @cached_property
    def midway(self) -> Floats:
        """The level midway between the drains (m), carried across their troughs to each cell.

        Each point of a drain stands for a crest, by the water that it takes. The crests of the
        nearby points are averaged as heights over the barrier, so that they follow the ground.
        """
        soil = self.field.aquifer.soil
        points = self.field.aquifer.pipework.points
        if not points.ties.is_on_grid.any():
            return self.level
        inflow = self.state.pipe_flow.inflow
        beside_drain = points.ties.at_points(self.state.levels.thickness)
        crest = np.where(inflow.flow > 0, inflow.crest - points.base, beside_drain)
        pipe_length = points.ties.to_cells(points.length)
        cell_crest = points.ties.to_cells(points.length * crest) / np.maximum(pipe_length, _TINY)
        carried = soil.grid.smoothed(
            cell_crest, pipe_length, _MIDWAY_SMOOTHING * self.field.spacing
        )
        return np.fmax(self.level, np.minimum(soil.base + carried, soil.ground))
