"""How a field that is full to the surface drains, without recharge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..constants import MAXIMUM_RECESSION_DAYS, SECONDS_PER_DAY
from ..numerics.arrays import Bools, Floats
from ..numerics.progress import Progress, stage
from .newton import Aquifer, settle

LONGEST = MAXIMUM_RECESSION_DAYS * SECONDS_PER_DAY
_FIRST_STEP = 0.05  # of the time in which the head between drains falls to 1/e
_GROWTH = 1.4
_MOST_DECAY = 0.3  # in one step, of the rate of fall of cells that will reach the target
_TOLERANCE = 0.1  # of the target depth: Newton's last step, which leaves a far smaller error


@dataclass(frozen=True)
class Recession:
    """`time` is when each cell reaches the target depth, or `LONGEST`; NaN if it did not settle.

    The drains took `outflow` at these `times`.
    """

    time: Floats
    times: Floats
    outflow: Floats


def _first_step(aquifer: Aquifer, porosity: float) -> float:
    soil, points = aquifer.soil, aquifer.pipework.points
    spacing = np.median(points.spacing) if len(points.spacing) else 5 * soil.grid.cell
    transmissivity = np.quantile(soil.conductivity * soil.ceiling, 0.9)
    return min(
        float(_FIRST_STEP * porosity * spacing**2 / (np.pi**2 * transmissivity)), LONGEST / 300
    )


def _share_of_step(fall: list[Floats], steps: list[float], target: float) -> Floats:
    """When in the last step the target was reached, on a parabola through the last three falls."""
    earlier, before, now = fall
    rate = (now - before) / steps[-1]
    bend = (rate - (before - earlier) / steps[-2]) / (steps[-1] + steps[-2]) if steps[-2] else 0.0
    share = (target - before) / (now - before)
    for _ in range(3):
        share = (target - before + bend * steps[-1] ** 2 * share * (1 - share)) / (now - before)
        share = np.clip(share, 0, 1)
    return share


def _next_step(thicknesses: list[Floats], steps: list[float]) -> float:
    """Steps grow, but not while that would hurry a fall that is still to reach the target."""
    (earlier, before, now, dry_at), step = thicknesses, steps[-1]
    if not steps[-2]:
        return _GROWTH * step
    was, rate = (earlier - before) / steps[-2], (before - now) / step
    slows = np.flatnonzero((was > rate) & (rate > 0))
    decay = np.log(was[slows] / rate[slows]) * 2 / (step + steps[-2])
    gap = (now - dry_at)[slows]
    arrives = gap < 1.5 * rate[slows] / decay
    if arrives.sum() <= 0.002 * len(now):
        return _GROWTH * step
    return float(np.clip(_MOST_DECAY / np.median(decay[arrives]), step, _GROWTH * step))


def recede(
    aquifer: Aquifer,
    level: Floats,
    porosity: float,
    target: float,
    counts: Bools,
    progress: Progress,
) -> Recession:
    """By second-order backward differences in growing steps, until all that `counts` is dry."""
    soil = aquifer.soil
    capacity, dry_at = porosity * soil.grid.area, soil.ground - soil.base - target
    earlier = before = soil.ceiling
    time = np.where(before <= dry_at, 0.0, LONGEST)
    times, outflow, steps = [0.0], [], [0.0, _first_step(aquifer, porosity)]
    while times[-1] < LONGEST and (time[counts] == LONGEST).any():
        step = steps[-1]
        ratio = step / steps[-2] if steps[-2] else 0.0
        new, old = (1 + 2 * ratio) / (1 + ratio), ratio**2 / (1 + ratio)
        stored = np.maximum((1 + ratio) * before - old * earlier, 0)
        guess = np.clip(before + 0.8 * ratio * (before - earlier), before / 2, soil.ceiling)
        done = np.log1p(times[-1] / steps[1]) / np.log1p(LONGEST / steps[1])
        state = settle(
            aquifer,
            guess,
            level,
            capacity * stored / step,
            capacity * new / step,
            _TOLERANCE * target,
            stage(progress, done, done),
        )
        if not state.is_settled:
            return Recession(np.full(len(time), np.nan), np.zeros(0), np.zeros(0))
        now, level = state.thickness, state.level
        cell = np.flatnonzero((time == LONGEST) & (now <= dry_at) & (before > dry_at))
        fall = [(dry_at + target - thickness)[cell] for thickness in (earlier, before, now)]
        time[cell] = np.minimum(times[-1] + step * _share_of_step(fall, steps, target), LONGEST)
        pending = counts & (time == LONGEST)
        steps.append(_next_step([v[pending] for v in (earlier, before, now, dry_at)], steps))
        earlier, before = before, now
        times.append(times[-1] + step)
        outflow.append(state.drained.taken.flow.sum())
    return Recession(time, np.array(times[1:]), np.array(outflow))
