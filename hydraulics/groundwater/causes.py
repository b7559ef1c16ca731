"""Why each wet cell is wet.

The blame goes to the cure that lowers the water most (see `cures`). If wider pipes or a lower
outlet do not win, the fault lies with the drains or the soil, and these questions are asked in
turn:

1. Does the barrier lie above the target depth, so that the water could never fall to it?
2. Could no pipe lie deep enough here? Then more drains are no advice to give.
3. Is there no drain nearby?
4. Would the drains have to lie too close to build? Then the soil is too tight, or there is too
   little head, because the drains or the barrier lie too high.
5. Otherwise the drains lie too far apart. If the soil is much tighter than in the rest of the
   field, it gets the blame for that.

Where the first cure leaves a cell wet, the next best gives a second cause.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..numerics.arrays import Floats, Ints, take
from ..soil import equivalent_depth
from . import cures
from .new_drains import LEAST_HEAD, NEW_DIAMETER, DrainSites, find_sites
from .water_table import WaterTable

NARROWEST_SPACING = 5.0  # m. Soil that needs closer drains than this is not cured by spacing.

_TIGHT_SHARE = 0.5  # of the field's median conductivity
_AMPLE_HEAD = 0.6  # m. A soil is too tight if even this head would ask for the narrowest spacing.
_SPACING_ROUNDS = 8
_LEAST_GAIN = 0.01  # m. A cure that gains less is not named.
_LEAST_SECOND_GAIN = 0.03  # m


class Cause(IntEnum):
    """A reason why land is wet. The first word of its name says what is to blame."""

    NONE = 0
    PIPE_FULL = 1  # The pipes are under pressure.
    PIPE_SHALLOW = 2  # The drains lie too near to the target depth, or above it.
    OUTLET_HIGH = 3  # The water at the outlet or in a ditch stands too high.
    OUTLET_OUT_OF_REACH = 4  # No pipe could lie deep enough, and still fall to an outlet.
    SOIL_TIGHT = 5
    SOIL_SHALLOW = 6  # The barrier lies too near to the target depth, or above it.
    SPACING_GAP = 7  # No drain is near.
    SPACING_WIDE = 8
    SPACING_LOCAL = 9  # The spacing suits the soil, but not this place, such as a field's margin.

    @property
    def blame(self) -> str:
        """What is to blame: "pipe", "outlet", "soil" or "spacing"."""
        return self.name.split("_")[0].lower()


@dataclass(frozen=True)
class Diagnosis:
    """The causes of a field's wet cells. Each array has one value for each of them.

    Attributes:
        cell: The cell.
        first: Its first `Cause`.
        second: Its second, or `Cause.NONE` if one cure is enough or no other helps.
        spacing: The spacing of the drains there (m).
        needed_spacing: The spacing that Hooghoudt's equation asks for there (m).
        is_certain: Whether all the cures could be solved. This is one value for the field.
    """

    cell: Ints
    first: Ints
    second: Ints
    spacing: Floats
    needed_spacing: Floats
    is_certain: bool


def diagnose(table: WaterTable) -> Diagnosis:
    """Find the causes of all the wet cells of a field, which must have some."""
    field = table.field
    is_wet = table.wet_land.is_wet
    is_beside_wet = field.grid.within(is_wet, field.spacing / 2) & field.is_land
    sites = find_sites(field, table.conditions, np.flatnonzero(is_beside_wet), table.progress)
    wet_sites = take(sites, is_wet[sites.cell])
    cell = wet_sites.cell

    pipes = take(cures.wider_pipes(table), cell)
    outlet = take(cures.lower_outlet(table), cell)
    drains = take(cures.closer_drains(table, sites), cell)
    drainable_cause, needed_spacing = _fault_of_drains_or_soil(table, wet_sites)
    is_out_of_reach = ~wet_sites.is_reachable & (drainable_cause != Cause.SOIL_SHALLOW)
    drain_cause = np.where(is_out_of_reach, Cause.OUTLET_OUT_OF_REACH, drainable_cause)

    # The three cures are the rows of these arrays. Closer drains come first, and so win a tie.
    gain = np.array([np.maximum(drains.gain, _LEAST_GAIN), pipes.gain, outlet.gain])
    leaves_wet = np.array([drains.leaves_wet, pipes.leaves_wet, outlet.leaves_wet])
    cause = np.array(np.broadcast_arrays(drain_cause, Cause.PIPE_FULL, Cause.OUTLET_HIGH))
    each_cell = np.arange(len(cell))
    best = gain.argmax(axis=0)
    first = cause[best, each_cell]

    # More drains may be the second cure even if they gain nothing until the first is made. And once
    # the outlet is lower, a pipe may reach land that it cannot reach now.
    gain[0] = np.maximum(gain[0], _LEAST_SECOND_GAIN)
    cause[0] = np.where(first == Cause.OUTLET_HIGH, drainable_cause, drain_cause)
    gain[best, each_cell] = 0
    gain[2, first == Cause.OUTLET_OUT_OF_REACH] = 0  # That cause already asks for a lower outlet.
    has_second = leaves_wet[best, each_cell] & (gain.max(axis=0) >= _LEAST_SECOND_GAIN)
    return Diagnosis(
        cell=cell,
        first=first,
        second=np.where(has_second, cause[gain.argmax(axis=0), each_cell], Cause.NONE),
        spacing=wet_sites.spacing,
        needed_spacing=needed_spacing,
        is_certain=pipes.is_known and outlet.is_known and drains.is_known,
    )


def _fault_of_drains_or_soil(table: WaterTable, sites: DrainSites) -> tuple[Ints, Floats]:
    """Return each site's cause if its water had a free way out, and the spacing it needs (m)."""
    soil = table.field.aquifer.soil
    conductivity = soil.conductivity[sites.cell]
    base = soil.base[sites.cell]
    target_level = soil.ground[sites.cell] - table.conditions.target_depth
    invert, water_level, radius = _drains_at(table, sites)
    head = np.maximum(target_level - np.maximum(water_level, base), 0)

    def spacing_for(own_head: Floats) -> Floats:
        """Solve Hooghoudt's equation, in which the equivalent depth depends on the spacing."""
        under_invert = np.maximum(invert - base, 0)
        over_invert = np.maximum(water_level - np.maximum(invert, base), 0)
        spacing = sites.spacing
        for _ in range(_SPACING_ROUNDS):
            depth = equivalent_depth(under_invert, np.maximum(spacing, 1), radius) + over_invert
            flow = conductivity * (8 * depth * own_head + 4 * own_head**2)
            spacing = np.sqrt(flow / table.conditions.recharge)
        return spacing

    needed_spacing = spacing_for(head)
    is_too_close = needed_spacing < NARROWEST_SPACING
    is_too_tight = is_too_close.copy()
    if is_too_close.any():
        is_too_tight &= spacing_for(np.maximum(head, _AMPLE_HEAD)) < NARROWEST_SPACING
    lacks_head = (head < LEAST_HEAD) | (is_too_close & ~is_too_tight)
    is_tighter_than_usual = conductivity < _TIGHT_SHARE * np.median(soil.conductivity)
    # The first of these that holds decides.
    questions = [
        (target_level - base < LEAST_HEAD, Cause.SOIL_SHALLOW),
        (~sites.is_near_drain, Cause.SPACING_GAP),
        (lacks_head & (invert < base + LEAST_HEAD), Cause.SOIL_SHALLOW),
        (lacks_head, Cause.PIPE_SHALLOW),
        (is_too_tight | is_tighter_than_usual, Cause.SOIL_TIGHT),
    ]
    holds, causes = zip(*questions)
    return np.select(holds, causes, default=Cause.SPACING_WIDE), needed_spacing


def _drains_at(table: WaterTable, sites: DrainSites) -> tuple[Floats, Floats, Floats]:
    """Return the invert, the water level and the entry radius (m) of a drain at each site.

    Near an existing drain it is like that one, at the same depth under the field. Its water is not
    under pressure.
    """
    invert = sites.invert.copy()
    water_depth = np.zeros(len(invert))
    radius = np.full(len(invert), NEW_DIAMETER / 2)
    drains = table.field.drains
    if drains is not None:
        is_near = sites.is_near_drain
        point = sites.nearest_point[is_near]
        field_level = table.field.aquifer.soil.field_level
        level_at_drain = table.field.aquifer.pipework.points.ties.at_points(field_level)[point]
        invert[is_near] += field_level[sites.cell[is_near]] - level_at_drain
        pipes = drains.model.pipes
        at_nodes = np.clip(table.state.levels.pipe_level - pipes.invert, 0, pipes.diameter)
        water_depth[is_near] = drains.places.at_points(at_nodes)[point]
        radius[is_near] = drains.entry_radius[point]
    return invert, invert + water_depth, radius
