"""One field's steady water table, its water balance, and its fall."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from .conditions import Conditions
from .fields import FieldModel
from .newton import Aquifer, State, settle
from .recession import Recession, recede

_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Balance:
    """In m³/s. Ditches and edge are negative where they bring water."""

    recharge: float
    drains: float
    runoff: float
    ditches: float
    edge: float


class WaterTable:
    """Arrays have a value for each cell. None of them means anything unless it `is_settled`."""

    def __init__(
        self,
        field: FieldModel,
        conditions: Conditions,
        progress: Progress = no_progress,
        guess: State | None = None,
    ) -> None:
        self.field, self.conditions, self._progress = field, conditions, progress
        soil, model = field.aquifer.soil, field.aquifer.pipework.model
        level = np.maximum(model.pipes.invert, model.pipes.outlet_level) if model else np.zeros(0)
        thickness = np.maximum(soil.ceiling - conditions.target, soil.ceiling / 2)
        self.state = self._settled(
            field.aquifer, *((guess.thickness, guess.level) if guess else (thickness, level))
        )
        self.is_settled = self.state.is_settled
        self.level = soil.base + self.state.thickness
        self.depth = self.depth_in(self.state)
        self.is_wet = (self.depth < conditions.target) & field.is_land

    def _settled(self, aquifer: Aquifer, thickness: Floats, level: Floats) -> State:
        area = aquifer.soil.grid.area
        return settle(
            aquifer,
            thickness,
            level,
            self.conditions.recharge * area,
            0 * area,
            _TOLERANCE,
            self._progress,
        )

    def depth_in(self, state: State) -> Floats:
        soil = self.field.aquifer.soil
        return np.maximum(soil.ground - soil.base - state.thickness, 0)

    @property
    def wet_area(self) -> float:
        return float(self.field.grid.area @ self.is_wet)

    @property
    def balance(self) -> Balance:
        state, is_ditch = self.state, self.field.aquifer.held.is_ditch
        return Balance(
            self.conditions.recharge * float(self.field.grid.area.sum()),
            float(state.drained.taken.flow.sum()),
            float(state.runoff.sum()),
            float(state.held[is_ditch].sum()),
            float(state.held[~is_ditch].sum()),
        )

    def recession(self, progress: Progress = no_progress) -> Recession:
        field, conditions = self.field, self.conditions
        return recede(
            field.aquifer,
            self.state.level,
            conditions.porosity,
            conditions.target,
            field.is_land,
            progress,
        )

    def in_other_soil(self, factor: float) -> WaterTable:
        """With every conductivity times this."""
        soil, pipework, held = (
            getattr(self.field.aquifer, name) for name in ("soil", "pipework", "held")
        )
        points = replace(pipework.points, conductivity=factor * pipework.points.conductivity)
        aquifer = Aquifer(
            replace(soil, conductivity=factor * soil.conductivity),
            replace(pipework, points=points),
            replace(held, conductance=factor * held.conductance),
        )
        return WaterTable(
            replace(self.field, aquifer=aquifer), self.conditions, self._progress, self.state
        )

    @cached_property
    def with_ample_pipes(self) -> State:
        """If no pipe stood under more pressure than its outlet's level makes."""
        return self._with_pipes_down_to(with_outlets=True)

    @cached_property
    def with_low_outlets(self) -> State:
        """If also no outlet drowned a pipe, and no ditch brought water in."""
        return self._with_pipes_down_to(with_outlets=False)

    def _with_pipes_down_to(self, with_outlets: bool) -> State:
        aquifer, state = self.field.aquifer, self.state
        level, held, model = state.level, aquifer.held, aquifer.pipework.model
        if model:
            crown = model.pipes.invert + model.pipes.diameter
            level = np.minimum(
                level, np.maximum(crown, model.pipes.outlet_level) if with_outlets else crown
            )
        if not with_outlets:
            held = replace(held, give=held.give & ~held.is_ditch)
        if (level > state.level - 1e-3).all() and (
            state.held[held.give != aquifer.held.give] >= 0
        ).all():
            return state
        ideal = Aquifer(aquifer.soil, replace(aquifer.pipework, model=None), held)
        return self._settled(ideal, state.thickness, level)

    @cached_property
    def midway(self) -> Floats:
        """The crest that each drain's inflow stands for, carried across its trough."""
        soil, pipework, state = self.field.aquifer.soil, self.field.aquifer.pipework, self.state
        points, taken = pipework.points, state.drained.taken
        if not points.taps.is_on_grid.any():
            return self.level
        beside = points.taps.weights @ state.thickness
        crest = np.where(
            taken.flow > 0,
            pipework.places.between @ state.level + taken.crest - points.base,
            beside,
        )
        weight = points.taps.weights.T @ points.length
        mean = points.taps.weights.T @ (points.length * crest) / np.maximum(weight, 1e-30)
        carried = soil.base + soil.grid.smoothed(mean, weight, float(np.median(points.spacing)) / 5)
        return np.fmax(self.level, np.minimum(carried, soil.ground))
