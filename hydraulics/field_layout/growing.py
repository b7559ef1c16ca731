"""One candidate layout: collectors are added while they pay, and then cut back to what is used."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, group_max
from ..numerics.progress import Progress
from . import laterals as lateral
from . import seeds as seed
from .collectors import STEP, Collector, Collectors
from .inputs import SERVED_WITHIN, Pattern
from .land import Land
from .laterals import Laterals, Starts
from .routing import Route, Router
from .rows import Block, Rows

_MOST_FAILURES = 12


@dataclass(frozen=True)
class RowPattern:
    """What a candidate begins with. With `singly`, laterals may run straight into the ditches."""

    pattern: Pattern
    bearing: float
    blocks: tuple[Block, ...]
    collectors: Collectors
    singly: bool = False
    is_square: bool = False  # to a long side of the field
    is_between: bool = False  # two bearings that are tried first


@dataclass(frozen=True)
class Effort:
    """`land_worth` is what a metre of drained row earns, against the prices of collectors.

    Growing ends with the first collector that is worth under `least_share` of all rows.
    """

    land_worth: float = 1.0
    least_share: float = 0.0


@dataclass(frozen=True)
class _View:
    """Some collectors as a block sees them. Each node is `near` to a `station` of theirs."""

    starts: Starts
    near: Floats
    station: Ints
    longest: Laterals
    unserved: Bools


class Grower:
    """Adds collectors for one block."""

    def __init__(self, rows: Rows, singly: bool) -> None:
        self.rows, self._singly = rows, singly
        self._at_ditches = lateral.starts_on_ditches(rows)
        self._seen: tuple[Collectors, _View] | None = None

    @cached_property
    def _router(self) -> Router:
        return Router(self.rows)

    def _view(self, collectors: Collectors) -> _View:
        if self._seen is None or self._seen[0] is not collectors:
            rows = self.rows
            own = lateral.starts_on_collectors(rows, collectors)
            near, station = np.full(rows.xy.shape, np.inf), np.zeros(rows.xy.shape, int)
            found = collectors.nearest(rows.xy[rows.is_open], SERVED_WITHIN * rows.spacing + STEP)
            near[rows.is_open], station[rows.is_open] = found
            starts = Starts.joined(own, self._at_ditches) if self._singly else own
            longest = lateral.longest_laterals(rows, starts, near)
            view = _View(own, near, station, longest, lateral.unserved(longest, near))
            self._seen = collectors, view
        return self._seen[1]

    def laterals(self, collectors: Collectors) -> Laterals:
        return lateral.without_overlaps(self._view(collectors).longest)

    def undrained(self, collectors: Collectors) -> float:
        """The metres of row that are left."""
        return float(self._view(collectors).unserved.sum() * self.rows.step)

    def grown(self, collectors: Collectors, effort: Effort, progress: Progress) -> Collectors:
        rows, failures, left = self.rows, 0, self.undrained(collectors)
        small = effort.least_share * rows.wanted.sum() * rows.step
        enough = max(2 * rows.spacing, small / 4)
        if left < enough:
            return collectors
        router = self._router
        leads = seed.leads(rows, Collectors(tuple(c for c in collectors.each if c.is_kept)))
        while failures < _MOST_FAILURES and left >= enough:
            progress(0)
            view = self._view(collectors)
            leads = seed.still_clear(leads, rows, collectors, view.near)
            starts = Starts.joined(view.starts, self._at_ditches)
            seeds = seed.MainStarts.joined(
                leads,
                seed.on_collectors(rows, collectors, view.near, view.station),
                seed.along_rows(rows, starts, leads, view.near),
            )
            route = router.best(seeds, view.unserved, view.near, effort.land_worth)
            if route is None:
                break
            new, trouble = _laid(rows, route, collectors)
            more = collectors.with_one(new) if new else collectors
            if (now := self.undrained(more)) < left - 1.5 * rows.spacing:
                collectors, left = more, now
                if route.worth < small:
                    break
            else:  # the lattice promised what the ground between its nodes does not keep
                router.barred |= np.abs(rows.xy - trouble) < rows.spacing / 2
                failures += 1
        return collectors


def _laid(rows: Rows, route: Route, collectors: Collectors) -> tuple[Collector | None, complex]:
    """As much of a route as is possible, checked at every metre; and where it ends or fails."""
    land, origin = rows.land, route.seed
    vertices = np.append([origin.origin, origin.corner], rows.xy.take(route.nodes))
    vertices = vertices[np.append(True, np.abs(np.diff(vertices)) > 0.6 * STEP)]
    turn = np.abs(np.diff(np.unwrap(np.angle(np.diff(vertices)))))
    vertices = np.delete(vertices, np.flatnonzero(turn < 1e-6) + 1)
    if origin.exit >= 0:
        start, bank = float(land.exits.lowest[origin.exit]), float(land.exits.bank[origin.exit])
    else:
        parent = collectors.each[int(origin.collector)]
        start, bank = float(np.interp(origin.chainage, parent.chainage, parent.lowest)), 0.0
    new = Collector.along(land, vertices, start)
    new = replace(
        new, parent=int(origin.collector), joins=float(origin.chainage), exit=int(origin.exit)
    )
    length = new.possible_length(land, 1.2 * bank)
    apart = np.minimum(0.3 * rows.spacing, 0.35 * new.chainage - STEP)
    crowds = collectors.nearest(new.xy, rows.spacing)[0] < apart
    length = min(length, new.chainage[crowds].min(initial=np.inf) - rows.spacing / 4)
    trouble = complex(np.interp(max(length, STEP), new.chainage, new.xy))
    if length < 2 * STEP:
        return None, rows.xy.take(route.nodes[0])
    new = new.up_to(length)
    return (new, trouble) if land.allows(new.vertices) else (None, rows.xy.take(route.nodes[0]))


def grow(
    land: Land, sketch: RowPattern, efforts: list[Effort], progress: Progress
) -> tuple[Collectors, list[Laterals]]:
    growers = [Grower(Rows(land, block), sketch.singly) for block in sketch.blocks]
    collectors = sketch.collectors
    for effort in efforts:
        for grower in growers:
            collectors = grower.grown(collectors, effort, progress)
    if not effort.least_share:
        collectors = _without_idle(collectors, growers, effort.land_worth)
    return _with_laterals(collectors, growers)


def checked_closely(
    land: Land, sketch: RowPattern, collectors: Collectors
) -> tuple[Collectors, list[Laterals]]:
    """The laterals once more, with the ground at every metre."""
    growers = [Grower(Rows(land, block, STEP), sketch.singly) for block in sketch.blocks]
    return _with_laterals(collectors, growers)


def _with_laterals(
    collectors: Collectors, growers: list[Grower]
) -> tuple[Collectors, list[Laterals]]:
    """The collectors, cut back to their last junctions, and each block's laterals."""
    while True:
        laterals = [grower.laterals(collectors) for grower in growers]
        starts = Starts.joined(*(block.starts for block in laterals))
        used = group_max(starts.collector + 1, starts.chainage, len(collectors.each) + 1, 0.0)[1:]
        shorter = collectors.cut_back(used)
        if _length(shorter) > _length(collectors) - 1e-3 and len(shorter.each) == len(used):
            return collectors, laterals
        collectors = shorter


def _length(collectors: Collectors) -> float:
    return sum(one.length for one in collectors.each)


def _without_idle(collectors: Collectors, growers: list[Grower], land_worth: float) -> Collectors:
    """Without those whose work the later ones can do."""

    def price(some: Collectors) -> float:
        fixed = seed.BRANCH_PRICE * growers[0].rows.spacing * len(some.each)
        return (
            land_worth * sum(g.undrained(some) for g in growers)
            + seed.MAIN_PRICE / 2 * _length(some)
            + fixed
        )

    now = price(collectors)
    for number in reversed(range(len(collectors.each) - 1)):
        fewer = collectors.cut_back(np.where(np.arange(len(collectors.each)) == number, 0, np.inf))
        if _length(fewer) < _length(collectors) and (then := price(fewer)) < now:
            collectors, now = fewer, then
    return collectors
