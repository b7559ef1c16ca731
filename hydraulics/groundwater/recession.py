"""How a field drains after it has been saturated to the surface, with no further rain.

Time advances in steps that grow, by second-order backward differences: the rate at which a cell
stores water is the slope, at the end of the step, of a parabola through its last three thicknesses.
The same parabola tells when in a step the cell passed the target depth. Hollows start empty, and
keep the water that seeps into them until it soaks in again.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..constants import MAXIMUM_RECESSION_DAYS, SECONDS_PER_DAY
from ..numerics.arrays import Floats, Ints
from ..numerics.progress import Progress, stage
from .conditions import Conditions
from .equations import Levels, Sources
from .fields import FieldModel
from .newton import settle

LONGEST_TIME = MAXIMUM_RECESSION_DAYS * SECONDS_PER_DAY

_FIRST_STEP = 0.1  # of the time in which the head between drains falls by the factor e
_LONGEST_FIRST_STEP = LONGEST_TIME / 300
_STEP_GROWTH = 1.4
# In one step, the fall of the cells that have yet to reach the target may slow by about this share.
_MAXIMUM_DECAY = 0.3
# A cell may reach the target if it has this many times its expected fall left.
_ARRIVAL_MARGIN = 1.5
_NEGLIGIBLE_CELLS = 0.002  # the share of the waiting cells for which no step is shortened
# Newton's last step is at most this share of the target depth, which leaves a far smaller error.
_TOLERANCE = 0.1
_GUESSED_SHARE = 0.8  # of its last rate, at which a cell is guessed to go on falling


@dataclass(frozen=True)
class Recession:
    """The fall of one field's water table.

    Attributes:
        time: When each cell reaches the target depth (s), or `LONGEST_TIME` if it has not by then.
            It is NaN if a step did not converge.
        times: The end of each time step (s).
        outflow: What the drains take at each of those times (m³/s).
    """

    time: Floats
    times: Floats
    outflow: Floats


class _History(NamedTuple):
    """The last three thicknesses of some cells (m), and the two time steps between them (s)."""

    earlier: Floats
    before: Floats
    now: Floats
    earlier_step: float  # This is 0 after the first step.
    step: float

    def of(self, cells: Ints) -> _History:
        """Return the history of only these cells."""
        return self._replace(
            earlier=self.earlier[cells], before=self.before[cells], now=self.now[cells]
        )


def recede(field: FieldModel, conditions: Conditions, progress: Progress) -> Recession:
    """Follow the fall until all the land has reached the target depth, or the time is up."""
    aquifer = field.aquifer
    soil = aquifer.soil
    ponds = aquifer.ponds
    capacity = conditions.porosity * soil.grid.area  # m³ for each metre of thickness
    dry_thickness = soil.ground - soil.base - conditions.target_depth
    first_step = _first_step(field, conditions.porosity)

    earlier = before = Levels(aquifer.ceiling, aquifer.pipework.resting_level, ponds.floor)
    pipe_flow = None
    time = np.where(before.thickness <= dry_thickness, 0.0, LONGEST_TIME)
    is_waiting = time == LONGEST_TIME
    times = [0.0]
    outflow = []
    earlier_step = 0.0
    step = first_step
    while times[-1] < LONGEST_TIME and (is_waiting & field.is_land).any():
        # The rate of storing is (new_weight·new − before_weight·before + old_weight·earlier)/step.
        ratio = step / earlier_step if earlier_step else 0.0
        new_weight = (1 + 2 * ratio) / (1 + ratio)
        before_weight = 1 + ratio
        old_weight = ratio**2 / (1 + ratio)
        held = before_weight * before.thickness - old_weight * earlier.thickness
        held_in_ponds = before_weight * ponds.volume(before.pond_level)
        held_in_ponds -= old_weight * ponds.volume(earlier.pond_level)
        sources = Sources(
            supply=capacity * np.maximum(held, 0) / step,
            storage=capacity * new_weight / step,
            pond_supply=np.maximum(held_in_ponds, 0) / step,
            pond_storage=new_weight / step,
        )
        expected_rise = _GUESSED_SHARE * ratio * (before.thickness - earlier.thickness)
        ceiling = aquifer.ceiling_under(before.pond_level)
        guess = np.clip(before.thickness + expected_rise, before.thickness / 2, ceiling)

        share_done = np.log1p(times[-1] / first_step) / np.log1p(LONGEST_TIME / first_step)
        state = settle(
            aquifer,
            sources,
            before._replace(thickness=guess),
            _TOLERANCE * conditions.target_depth,
            stage(progress, share_done, share_done),
            pipe_flow,
        )
        if not state.has_converged:
            return Recession(np.full(len(time), np.nan), times=np.zeros(0), outflow=np.zeros(0))

        now = state.levels
        history = _History(earlier.thickness, before.thickness, now.thickness, earlier_step, step)
        arrived = np.flatnonzero(is_waiting & (now.thickness <= dry_thickness))
        share_of_step = _share_of_step(history.of(arrived), dry_thickness[arrived])
        time[arrived] = np.minimum(times[-1] + step * share_of_step, LONGEST_TIME)
        is_waiting[arrived] = False
        times.append(times[-1] + step)
        pipe_flow = state.pipe_flow
        outflow.append(pipe_flow.inflow.flow.sum())

        waiting = np.flatnonzero(is_waiting & field.is_land)
        earlier, before = before, now
        earlier_step, step = step, _next_step(history.of(waiting), dry_thickness[waiting])
    return Recession(time=time, times=np.array(times[1:]), outflow=np.array(outflow))


def _first_step(field: FieldModel, porosity: float) -> float:
    """Return the length of the first time step (s), which suits the field's quickest soil."""
    aquifer = field.aquifer
    transmissivity = np.quantile(aquifer.soil.conductivity * aquifer.ceiling, 0.9)
    reaction_time = porosity * field.spacing**2 / (np.pi**2 * transmissivity)  # Glover and Dumm's
    return min(float(_FIRST_STEP * reaction_time), _LONGEST_FIRST_STEP)


def _share_of_step(history: _History, dry_thickness: Floats) -> Floats:
    """Return how far through the last step each cell fell to its `dry_thickness` (m)."""
    fall = history.before - history.now
    needed_fall = history.before - dry_thickness
    share = needed_fall / fall
    if not history.earlier_step:
        return share
    rate = fall / history.step
    earlier_rate = (history.earlier - history.before) / history.earlier_step
    curvature = (rate - earlier_rate) / (history.step + history.earlier_step)
    for _ in range(3):
        parabola_under_chord = curvature * history.step**2 * share * (1 - share)
        share = np.clip((needed_fall + parabola_under_chord) / fall, 0, 1)
    return share


def _next_step(waiting: _History, dry_thickness: Floats) -> float:
    """Return the length of the next time step (s), from the cells that are still wet.

    Steps grow, but not while that would blur the slow end of a fall that is to reach the target.
    """
    longest = _STEP_GROWTH * waiting.step
    if not waiting.earlier_step:
        return longest
    earlier_rate = (waiting.earlier - waiting.before) / waiting.earlier_step
    rate = (waiting.before - waiting.now) / waiting.step
    slowing = np.flatnonzero((earlier_rate > rate) & (rate > 0))
    time_between_rates = (waiting.step + waiting.earlier_step) / 2
    decay = np.log(earlier_rate[slowing] / rate[slowing]) / time_between_rates  # 1/s
    needed_fall = (waiting.now - dry_thickness)[slowing]
    may_arrive = needed_fall * decay < _ARRIVAL_MARGIN * rate[slowing]
    if may_arrive.sum() <= _NEGLIGIBLE_CELLS * len(waiting.now):
        return longest
    return float(np.clip(_MAXIMUM_DECAY / np.median(decay[may_arrive]), waiting.step, longest))
