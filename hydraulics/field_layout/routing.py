"""The next collector, by dynamic programming over the rows.

From a seed it crosses row after row, on one of a few slants. It earns the undrained length of row
that laterals could reach from it, and pays for its length and its bends. Each node and slant keeps
its one best way, with the lowest invert of that way.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, take
from .land import FAR
from .laterals import APPROACH, CLEARANCE
from .rows import NODES_IN_A_SPACING, Rows
from .seeds import BEND_PRICE, HEIGHT_PRICE, MAIN_PRICE, OUTSIDE_PRICE, MainStarts

_SLANTS = np.arange(1 - NODES_IN_A_SPACING, NODES_IN_A_SPACING)  # nodes along, for each row across
_SLANT_PRICE = 0.6  # spacings a row, at 45°: on one side, laterals would enter against the flow
_PROBES = 4  # from one row to the next
_LEVELS = 8  # of the invert, for which the reach of laterals is known
_NEVER = -1e9
_SEED = -1


@dataclass(frozen=True)
class Route:
    """From its one seed through these nodes, at which it bends or ends."""

    seed: MainStarts
    nodes: Ints
    worth: float


def _next_true(flags: Bools) -> Ints:
    """For each node, the next column after it that is true, or the number of columns."""
    count = flags.shape[1]
    own = np.minimum.accumulate(np.where(flags, np.arange(count), count)[:, ::-1], axis=1)[:, ::-1]
    return np.pad(own[:, 1:], [(0, 0), (0, 1)], constant_values=count)


def _first_under(values: Floats, level: Floats) -> Ints:
    """For each node and each of its levels, the next column whose value is under that level."""
    rows, count = values.shape
    least = [np.pad(values, [(0, 0), (0, 1)], constant_values=-np.inf)]
    while (span := 1 << len(least) - 1) < count:  # the least of the next 1, 2, 4, … columns
        least.append(
            np.minimum(least[-1], least[-1][:, np.minimum(np.arange(count + 1) + span, count)])
        )
    base = np.arange(rows)[:, None] * (count + 1)
    place = np.broadcast_to(base + np.arange(1, count + 1), level.shape).copy()
    for power, table in reversed(list(enumerate(least))):
        place += (table.take(place) >= level) << power
    return place - base


class _Reach:
    """How far laterals get from each node, for some levels of the invert there."""

    def __init__(self, rows: Rows) -> None:
        limits = rows.land.rules.limits
        self.rows, self.level_step = (
            rows,
            (limits.maximum_depth - limits.minimum_cover) / (_LEVELS - 1),
        )
        self._stops = [self._stop(slice(None, None, way)) for way in (1, -1)]

    def _stop(self, way: slice) -> Ints:
        rows, column = self.rows, np.arange(len(self.rows.along))
        wanted, rise = (
            rows.wanted[:, way],
            rows.land.rules.limits.minimum_grade * rows.step * column,
        )
        approaches = (_next_true(wanted) - column) * rows.step <= APPROACH * rows.spacing
        approaches &= rows.in_field[:, way] & rows.is_open[:, way] & ~np.roll(wanted, 1, axis=1)
        roof = np.where(wanted | approaches, rows.roof[:, way] - rows.land.lateral_width, -2 * FAR)
        levels = rows.floor[:, way] + self.level_step * np.arange(_LEVELS)[:, None, None]
        stop = _first_under(roof - rise, levels - rise)
        over_the_floor = np.minimum.accumulate(stop[0, :, ::-1], axis=1)[:, ::-1]
        return np.minimum(stop, np.minimum(over_the_floor, column + rows.longest))

    def gains(self, unserved: Bools, blocked: Bools) -> Floats:
        """The undrained metres that they reach: by level, row and column."""
        rows, total = self.rows, np.zeros(1)
        base = np.arange(len(rows.across))[:, None] * (len(rows.along) + 1)
        for way, stop in zip((slice(None), slice(None, None, -1)), self._stops):
            before = np.pad(unserved[:, way].cumsum(axis=1), [(0, 0), (1, 0)])
            stop = np.minimum(stop, _next_true(blocked[:, way]))
            total = total + (before.take(base + stop) - before[:, 1:])[..., way]
        return (total + unserved) * rows.step * rows.in_field


class _Steps:
    """From each node to the next row, on each slant: its price, and its limits on the invert."""

    def __init__(self, rows: Rows, way: int) -> None:
        land, count = rows.land, len(rows.along)
        length = np.hypot(rows.spacing, _SLANTS * rows.step)[:, None]
        rise = land.rules.limits.minimum_grade * length
        shape = len(rows.across), len(_SLANTS), count
        self.rise, self.price = rise, np.zeros(shape, np.float32)
        self.lift, self.ceiling = (np.full(shape, level, np.float32) for level in (-FAR, FAR))
        for share in np.arange(1, _PROBES + 1) / _PROBES:
            xy = rows.points(rows.along, rows.across[:, None] + way * share * rows.spacing)
            (floor, roof), (is_open, in_field, in_ditch) = land.window(xy), land.zones(xy)
            roof = np.where(is_open & ~in_ditch, roof - land.main_width, -2 * FAR)
            by_metre = np.where(in_field, MAIN_PRICE, OUTSIDE_PRICE)
            by_metre[in_field & ~np.roll(rows.wanted, -way, axis=0)] *= 1.5
            column = np.clip(
                np.arange(count) + np.round(share * _SLANTS)[:, None].astype(int), 0, count - 1
            )
            floor, roof, by_metre = (
                v.astype(np.float32)[:, column] for v in (floor, roof, by_metre)
            )
            floor -= share * rise
            roof -= share * rise
            np.maximum(self.lift, floor, out=self.lift)
            np.minimum(self.ceiling, np.where(self.lift > roof, -2 * FAR, roof), out=self.ceiling)
            self.price += by_metre * (length / _PROBES)
        self.price += _SLANT_PRICE * rows.step * np.abs(_SLANTS)[:, None]


class Router:
    """Finds collectors on one block's rows."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self._reach = rows, _Reach(rows)
        self._steps = {way: _Steps(rows, way) for way in (1, -1)}
        self.barred = np.zeros(rows.xy.shape, bool)  # where a route has failed
        source = np.arange(len(rows.along)) - _SLANTS[:, None]
        self._off_lattice = (source < 0) | (source >= len(rows.along))
        slant = np.arange(len(_SLANTS))[:, None]
        self._source = slant * len(rows.along) + np.clip(source, 0, len(rows.along) - 1)
        turn = np.abs(slant - slant.T) / NODES_IN_A_SPACING
        self._bend = BEND_PRICE * rows.spacing * (1 + 2 * turn**2)

    def best(
        self, seeds: MainStarts, unserved: Bools, near: Floats, land_worth: float
    ) -> Route | None:
        blocked = near < CLEARANCE * self.rows.spacing
        self._gains = land_worth * self._reach.gains(unserved, blocked)
        self._closed = blocked | self.barred
        seeds = take(seeds, ~self.barred.take(seeds.node))
        own: Floats = self._gain(seeds.node, seeds.lowest) * ~blocked.take(seeds.node) - seeds.price

        routes = []
        if (leads := np.flatnonzero(seeds.is_lead)).size:
            best = leads[own[leads].argmax()]
            routes.append(Route(take(seeds, best), seeds.node[[best]], own[best]))
        for way in (1, -1):
            seed = self._best_seeds(seeds, own, way)
            start = np.append(own, _NEVER)[seed], np.append(seeds.lowest, FAR)[seed]
            worth, nodes = self._sweep(way, *start)
            if worth > 0:
                routes.append(Route(take(seeds, seed.take(nodes[0])), nodes, worth))
        return max((r for r in routes if r.worth > 0), key=lambda r: r.worth, default=None)

    def _best_seeds(self, seeds: MainStarts, worth: Floats, way: int) -> Ints:
        """Each node's, or −1. None may lead one way across the rows, for its pipe to turn back."""
        across = way * ((seeds.corner - seeds.origin) / self.rows.direction).imag
        usable = np.flatnonzero(across > np.where(seeds.is_lead, -0.1, -0.5) * self.rows.spacing)
        order = usable[np.argsort((worth - HEIGHT_PRICE * seeds.lowest)[usable], kind="stable")]
        seed = np.full(self.rows.xy.size, -1)
        seed[seeds.node[order]] = order  # of several at one node, the last and best stays
        return seed.reshape(self.rows.xy.shape)

    def _gain(self, node: Ints, lowest: Floats) -> Floats:
        height = (lowest - self.rows.floor.take(node)) / self._reach.level_step
        level = np.minimum(np.maximum(height + 0.8, 0), _LEVELS - 1).astype(int)
        return self._gains.take(level * self.rows.xy.size + node)

    def _sweep(self, way: int, seed_worth: Floats, seed_level: Floats) -> tuple[float, Ints]:
        steps, count = self._steps[way], len(self.rows.along)
        column, slant = np.arange(count), np.arange(len(_SLANTS))[:, None]
        worth, level = np.full(self._source.shape, _NEVER), np.full(self._source.shape, FAR)
        came_by = np.empty((len(self.rows.across), *worth.shape), np.int8)
        best, end, is_alive = 0.0, (0, 0), False
        for row in np.arange(len(self.rows.across))[::way][:-1].tolist():
            if not (is_alive or (seed_worth[row] > _NEVER).any()):
                continue
            # Each slant goes straight on, bends off the node's best slant, or begins at its seed.
            lead = (worth - HEIGHT_PRICE * level).argmax(axis=0)
            bent = worth[lead, column] - self._bend[:, lead], level[lead, column], lead
            merit = np.where(level <= steps.ceiling[row], worth - HEIGHT_PRICE * level, _NEVER)
            came_by[row] = slant
            for other, its_level, code in (bent, (seed_worth[row], seed_level[row], _SEED)):
                its_merit = other - HEIGHT_PRICE * its_level
                better = (its_merit > merit) & (its_level <= steps.ceiling[row])
                for array, new in ((worth, other), (level, its_level), (merit, its_merit)):
                    np.copyto(array, new, where=better)
                np.copyto(came_by[row], code, where=better, casting="unsafe")

            is_dead = (merit < _NEVER / 2).take(self._source) | self._off_lattice
            is_dead |= self._closed[row + way]
            level = (np.maximum(level, steps.lift[row]) + steps.rise).take(self._source)
            worth = (worth - steps.price[row]).take(self._source)
            worth += self._gain((row + way) * count + column, level)
            worth[is_dead], is_alive = _NEVER, not is_dead.all()
            if worth.max() > best:
                best, end = worth.max(), (row + way, int(worth.argmax()))
        return best, self._traced(way, came_by, *end) if best else column[:0]

    def _traced(self, way: int, came_by: Ints, row: int, state: int) -> Ints:
        count = len(self.rows.along)
        slant, column = divmod(state, count)
        nodes = [row * count + column]
        while slant != _SEED:
            row, column = row - way, column - _SLANTS[slant]
            before = int(came_by[row, slant, column])
            if before != slant:
                nodes.append(row * count + column)
            slant = before
        return np.array(nodes[::-1])
