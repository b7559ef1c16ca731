"""Why each wet cell is wet.

The blame goes to the cure that lowers the water most (see `cures`). If wider pipes or a lower
outlet do not win, the fault lies with the drains or the soil, and these questions are asked in
turn:

1. Does the barrier lie so high that the water could never fall to the target depth?
2. Could no pipe lie deep enough here? Then more drains are no advice to give.
3. Is there no drain nearby, or does it lie too shallow?
4. Otherwise the drains lie too far apart. If Hooghoudt's equation asks for a spacing that is too
   close to build, or the soil is much tighter than the rest of the field, the soil is to blame.

Where the first cure leaves a cell wet, the next best gives a second cause.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..numerics.arrays import Floats, Ints, take
from . import cures
from .new_drains import LEAST_HEAD, DrainSites, find_sites
from .water_table import WaterTable

NARROWEST_SPACING = 5.0  # m. Soil that needs closer drains than this is not cured by spacing.

_TIGHT_SHARE = 0.5  # of the field's median conductivity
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
    SPACING_INFLOW = 9  # The spacing suits the recharge, but water also comes from elsewhere.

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
    """

    cell: Ints
    first: Ints
    second: Ints
    spacing: Floats
    needed_spacing: Floats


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
    drain_cause, needed_spacing = _fault_of_drains_or_soil(table, wet_sites)

    # Of the two cures that give the water a better way out, find the better and the other.
    pipes_are_better = pipes.gain > outlet.gain
    better_cause = np.where(pipes_are_better, Cause.PIPE_FULL, Cause.OUTLET_HIGH)
    other_cause = np.where(pipes_are_better, Cause.OUTLET_HIGH, Cause.PIPE_FULL)
    better_gain = np.maximum(pipes.gain, outlet.gain)
    other_gain = np.minimum(pipes.gain, outlet.gain)
    better_leaves_wet = np.where(pipes_are_better, pipes.leaves_wet, outlet.leaves_wet)
    way_out_wins = better_gain > np.maximum(drains.gain, _LEAST_GAIN)

    other_is_next = other_gain > np.maximum(drains.gain, _LEAST_SECOND_GAIN)
    after_way_out = np.where(other_is_next, other_cause, drain_cause)
    after_drains = np.where(better_gain > _LEAST_SECOND_GAIN, better_cause, Cause.NONE)
    second = np.where(way_out_wins, after_way_out, after_drains)
    stays_wet = np.where(way_out_wins, better_leaves_wet, drains.leaves_wet)
    return Diagnosis(
        cell=cell,
        first=np.where(way_out_wins, better_cause, drain_cause),
        second=np.where(stays_wet, second, Cause.NONE),
        spacing=wet_sites.spacing,
        needed_spacing=needed_spacing,
    )


def _fault_of_drains_or_soil(table: WaterTable, sites: DrainSites) -> tuple[Ints, Floats]:
    """Return each site's cause if its water had a free way out, and the spacing it needs (m)."""
    soil = table.field.aquifer.soil
    conductivity = soil.conductivity[sites.cell]
    target_level = soil.ground[sites.cell] - table.conditions.target_depth
    drain_level = np.maximum(sites.invert, sites.base)
    head = np.maximum(target_level - drain_level, 0)
    equivalent_depth = np.maximum(drain_level - sites.base - sites.radial_depth, 0)
    flow_term = conductivity * (8 * equivalent_depth * head + 4 * head**2)
    needed_spacing = np.sqrt(flow_term / table.conditions.recharge)

    is_tighter_than_usual = conductivity < _TIGHT_SHARE * np.median(soil.conductivity)
    # Between bumps, a small head alone can ask for a very close spacing. The soil is judged as if
    # the drains lay at their usual depth.
    usual_head = np.maximum(table.field.drain_depth - table.conditions.target_depth, head)
    usual_term = conductivity * (8 * equivalent_depth * usual_head + 4 * usual_head**2)
    is_too_tight = np.sqrt(usual_term / table.conditions.recharge) < NARROWEST_SPACING
    answers = {
        Cause.SOIL_SHALLOW: target_level - soil.base[sites.cell] < LEAST_HEAD,
        Cause.OUTLET_OUT_OF_REACH: ~sites.is_reachable,
        Cause.SPACING_GAP: ~sites.is_near_drain,
        Cause.PIPE_SHALLOW: (head < LEAST_HEAD)
        | ((needed_spacing < NARROWEST_SPACING) & ~is_too_tight),
        Cause.SOIL_TIGHT: is_too_tight | is_tighter_than_usual,
    }
    cause = np.select(list(answers.values()), list(answers), default=Cause.SPACING_WIDE)
    return cause, needed_spacing
