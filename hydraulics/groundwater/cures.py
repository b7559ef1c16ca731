"""What each cure would achieve on wet land.

The field is solved once more for each of three cures: pipes so wide that none is under pressure, an
outlet and ditches that lie as deep as the drains, and twice as many drains in the wet land. A
cure's *gain* is how far it lowers the water table around a cell.

Saturated land may stay saturated under a cure that takes far more water from it. So runoff that a
cure prevents counts too: to prevent all the recharge from running off is worth one target depth.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Bools, Floats, take
from .new_drains import DrainSites, with_more_drains
from .newton import State
from .water_table import WaterTable

_TOLERANCE = 0.005  # m
_SMOOTHING = 0.5  # spacings over which a gain is averaged
_SLIGHT_CHANGE = 0.01  # m. An outlet or a ditch that could be lowered by less is left as it is.


@dataclass(frozen=True)
class Effect:
    """What one cure does to each cell of a field.

    Attributes:
        gain: Its gain (m). This is 0 far from wet land, or if the cure could not be solved.
        leaves_wet: Whether the cell is wet in spite of it.
        is_known: Whether the cure could be solved.
    """

    gain: Floats
    leaves_wet: Bools
    is_known: bool = True


def wider_pipes(table: WaterTable) -> Effect:
    """Return the effect of pipes that are never under pressure."""
    return _effect(table, table.with_ample_pipes)


def lower_outlet(table: WaterTable) -> Effect:
    """Return the effect of free outlets, and of ditches whose water lies as deep as the drains."""
    aquifer = table.field.aquifer
    soil = aquifer.soil
    cured = aquifer

    ties = aquifer.fixed_levels
    thickness = np.sqrt(2 * ties.potential)
    drain_level = soil.field_level[ties.cell] - table.field.drain_depth
    lowered = np.maximum(drain_level - soil.base[ties.cell], 0)
    is_high = ties.is_ditch & (thickness > lowered + _SLIGHT_CHANGE)
    if is_high.any():
        potential = np.where(is_high, lowered**2 / 2, ties.potential)
        cured = replace(cured, fixed_levels=replace(ties, potential=potential))

    model = aquifer.pipework.model
    if model is not None and (model.pipes.outlet_level > model.pipes.invert + _SLIGHT_CHANGE).any():
        free_pipes = model.pipes_at(np.full(len(model.pipes.invert), -np.inf))
        pipework = replace(aquifer.pipework, model=replace(model, pipes=free_pipes))
        cured = replace(cured, pipework=pipework)

    if cured is aquifer:
        return _effect(table, table.state)
    return _effect(table, table.solve(cured, table.state.levels, _TOLERANCE))


def closer_drains(table: WaterTable, sites: DrainSites) -> Effect:
    """Return the effect of one more set of drains at those of the sites that a pipe can reach."""
    if not sites.is_reachable.any():
        return _effect(table, table.state)
    pipework = with_more_drains(table.field, take(sites, sites.is_reachable))
    cured = replace(table.field.aquifer, pipework=pipework)
    return _effect(table, table.solve(cured, table.state.levels, _TOLERANCE))


def _effect(table: WaterTable, cured: State) -> Effect:
    """Compare the state of a field under a cure with its present one."""
    grid = table.field.grid
    is_wet = table.wet_land.is_wet
    if cured is table.state or not cured.has_converged:
        return Effect(gain=np.zeros(len(grid)), leaves_wet=is_wet, is_known=cured.has_converged)

    conditions = table.conditions
    length = _SMOOTHING * table.field.spacing
    fall = table.state.levels.thickness - cured.levels.thickness
    prevented_share = (table.state.runoff - cured.runoff) / (conditions.recharge * grid.area)
    gain = grid.smoothed(fall, grid.area * is_wet, length)
    gain += conditions.target_depth * grid.smoothed(prevented_share, grid.area, length)
    depth = table.field.aquifer.soil.ground - table.level + fall
    return Effect(gain=np.nan_to_num(gain), leaves_wet=depth < conditions.target_depth)
