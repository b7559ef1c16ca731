"""What a candidate would serve and cost, quickly enough to compare many."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..numerics import shapes
from ..numerics.arrays import Floats, spread, steps
from .collectors import Collectors
from .inputs import SERVED_WITHIN
from .land import MARGIN, Land
from .laterals import Laterals

# In metres of the catalogue's smallest pipe.
DIGGING, JUNCTION, OUTLET = 1.0, 6.0, 30.0
_GRADE_OVER = 25.0  # m: a pipe's grade is taken from the ground over this length
_STEEP = 0.005  # laterals are better across such a slope


@dataclass(frozen=True)
class Estimate:
    """`served` is in m². `lacks_cover` is the length of main that is too wide for its trench, and
    `runs_downhill` the share of the laterals that lie down a steep slope."""

    served: float
    cost: float
    length: float
    outlets: int
    lacks_cover: float
    runs_downhill: float


class Estimator:
    def __init__(self, land: Land) -> None:
        self._land, self._cell = land, land.spacing / 10
        west, south, east, north = land.parcel.area.bounds
        self._origin = complex(west, south)
        x, y = (
            np.arange(a + self._cell / 2, b + self._cell, self._cell)
            for a, b in ((west, east), (south, north))
        )
        self._in_field = shapes.mask(land.parcel.area, x, y)

    def __call__(self, collectors: Collectors, blocks: list[Laterals]) -> Estimate:
        land, cost = self._land, self._land.rules.catalogue.cost
        lower, upper = (np.concatenate(ends) for ends in zip(*(block.ends() for block in blocks)))
        into = np.concatenate([block.starts.collector for block in blocks])
        at = np.concatenate([block.starts.chainage for block in blocks])
        length = np.abs(upper - lower)
        count = steps(length, self._cell)
        line, index = spread(count + 1)
        xy = lower[line] + (upper - lower)[line] * index / count[line]

        probes = lower[:, None] + (upper - lower)[:, None] * np.linspace(0, 1, 5)
        rise = np.nan_to_num(np.diff(land.ground(probes), axis=1)) / (length[:, None] / 4)
        area = land.spacing * length
        grade = np.maximum(rise, land.rules.limits.minimum_grade)
        size = land.rules.size_for(area[:, None] * np.array([1, 0.75, 0.5, 0.25]), grade).max(
            axis=1
        )
        pipe, lacks_cover = self._collectors(collectors, into, at, area)

        total = length.sum() + sum(one.length for one in collectors.each)
        outlets = int((into < 0).sum()) + sum(one.parent < 0 for one in collectors.each)
        junctions = len(length) + len(collectors.each) - outlets
        work = DIGGING * total + JUNCTION * junctions + OUTLET * outlets
        return Estimate(
            self._served(np.concatenate([xy, *(one.xy for one in collectors.each)])),
            float(cost[size] @ length + pipe + cost[0] * work),
            float(total),
            outlets,
            lacks_cover,
            float(length @ (rise.mean(axis=1) > _STEEP) / max(length.sum(), 1)),
        )

    def _served(self, xy: Floats) -> float:
        local = (xy[self._land.zones(xy)[1]] - self._origin) / self._cell
        if not len(local):
            return 0.0
        no_pipe = np.ones(self._in_field.shape, bool)
        row, column = (
            np.clip(v.astype(int), 0, n - 1)
            for v, n in zip((local.imag, local.real), no_pipe.shape)
        )
        no_pipe[row, column] = False
        near = (
            ndimage.distance_transform_edt(no_pipe) * self._cell
            <= SERVED_WITHIN * self._land.spacing
        )
        return float(
            (near & self._in_field).sum() / self._in_field.sum() * self._land.parcel.area.area
        )

    def _collectors(
        self, collectors: Collectors, into: Floats, at: Floats, area: Floats
    ) -> tuple[float, float]:
        """The cost of their pipe, and the length that then lacks cover."""
        land, rules, cost, lacking = self._land, self._land.rules, 0.0, 0.0
        for number, one in reversed(list(enumerate(collectors.each))):
            own = into == number
            station = np.minimum(np.searchsorted(one.chainage, at[own]), len(one.xy) - 1)
            drained = np.bincount(station, area[own], len(one.xy))[::-1].cumsum()[::-1]
            below, above = (
                np.interp(one.chainage + way * _GRADE_OVER / 2, one.chainage, one.lowest)
                for way in (-1, 1)
            )
            grade = np.maximum((above - below) / _GRADE_OVER, rules.limits.minimum_grade)
            size = np.maximum.accumulate(rules.size_for(drained, grade)[::-1])[::-1]
            step = np.diff(one.chainage, append=one.length)
            cost += rules.catalogue.cost[size] @ step
            crown = one.lowest + rules.catalogue.diameter[size] - MARGIN
            lacking += (
                step
                @ ((crown > land.window(one.xy)[1]) & land.zones(one.xy)[1])
                * (not one.is_kept)
            )
            into, at, area = (
                np.append(into, one.parent),
                np.append(at, one.joins),
                np.append(area, drained[0]),
            )
        return float(cost), float(lacking)
