"""The laterals that follow from the collectors: one each way from where a row meets one."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, firsts, spread, take
from .collectors import STEP, Collectors
from .inputs import SERVED_WITHIN
from .land import DITCH_WIDTH
from .rows import NODES_IN_A_SPACING, Rows

CLEARANCE = 0.55  # spacings from a lateral to any collector but its own
APPROACH = 0.9  # spacings that it may run through the field's margin, from its collector
_DITCH_APPROACH = 45.0  # m more, from a ditch
_LEAST_ANGLE = np.radians(45)
_SPREAD = 0.6  # a lateral leaves its own collector by at least this much a metre
_RIDGE_SLOPE = 0.002  # on flatter land, two laterals share their row evenly


@dataclass(frozen=True)
class Starts:
    """Places on the rows from which a pipe can go one `way`, −1 or 1, along its row.

    Each is on a `collector` at a chainage, or else at the `exit` of a ditch.
    """

    row: Ints
    along: Floats
    way: Ints
    lowest: Floats
    bank: Floats
    collector: Ints
    chainage: Floats
    exit: Ints

    def __len__(self) -> int:
        return len(self.row)

    @classmethod
    def joined(cls, *groups: Starts) -> Starts:
        return cls(*(np.concatenate([getattr(g, f.name) for g in groups]) for f in fields(cls)))


@dataclass(frozen=True)
class Runs:
    """For each start, the nodes along its row in order: their distance, and the invert there."""

    column: Ints
    distance: Floats
    lowest: Floats
    is_possible: Bools


@dataclass(frozen=True)
class Laterals:
    rows: Rows
    starts: Starts
    length: Floats

    def ends(self) -> tuple[Floats, Floats]:
        """The lower and the upper ones."""
        starts, across = self.starts, self.rows.across[self.starts.row]
        top = starts.along + starts.way * self.length
        return self.rows.points(starts.along, across), self.rows.points(top, across)


def _meetings(rows: Rows, lines: list[Floats]) -> tuple[Ints, Floats, Ints, Floats, Bools]:
    """Where lines meet the rows: row, place along it, line, chainage, and whether squarely."""
    local = np.concatenate([np.zeros(0), *lines]) / rows.direction
    line = spread(np.array([len(vertices) for vertices in lines], int))[0]
    travelled = np.append(0, np.cumsum(np.abs(np.diff(local))))[: len(line)]
    travelled -= travelled[np.flatnonzero(firsts(line))][line]
    leg = np.flatnonzero(line[1:] == line[:-1])
    across = np.sort([local.imag[leg], local.imag[leg + 1]], axis=0)
    low = np.searchsorted(rows.across, across[0] - 1e-4)
    count = np.searchsorted(rows.across, across[1] + 1e-4) - low
    which, index = spread(count * (across[1] - across[0] > 1e-3))
    leg, row = leg[which], low[which] + index
    vector = local[leg + 1] - local[leg]
    share = np.clip((rows.across[row] - local.imag[leg]) / vector.imag, 0, 1)
    is_square = np.abs(vector.imag) >= np.sin(_LEAST_ANGLE) * np.abs(vector)
    along, chainage = (local[leg] + share * vector).real, travelled[leg] + share * np.abs(vector)
    # At a corner two legs meet the row, and it must be square to both.
    order = np.lexsort((is_square, chainage.round(2), line[leg]))
    order = order[firsts(line[leg][order], chainage[order].round(2))]
    return row[order], along[order], line[leg][order], chainage[order], is_square[order]


def _both_ways(*columns: Floats) -> Starts:
    row, along, *rest = (np.repeat(column, 2) for column in columns)
    return Starts(row, along, np.tile([-1, 1], len(row) // 2), *rest)


def starts_on_collectors(rows: Rows, collectors: Collectors) -> Starts:
    row, along, line, chainage, is_square = _meetings(rows, [c.vertices for c in collectors.each])
    xy = rows.points(along, rows.across[row])
    lowest = collectors.at_stations(collectors.nearest(xy, STEP)[1])[2]
    length = np.array([one.length for one in collectors.each])[line]
    is_usable = (is_square | (chainage > length - 1e-3)) & (chainage > STEP)
    found = row, along, lowest, 0 * lowest, line, chainage, np.full(len(row), -1)
    return _both_ways(*(column[is_usable & rows.land.zones(xy)[1]] for column in found))


def starts_on_ditches(rows: Rows) -> Starts:
    exits = rows.land.exits
    row, along, _, _, is_square = _meetings(rows, [xy for xy, _ in rows.land.parcel.ditches])
    row, along = row[is_square], along[is_square]
    xy, on_ditch = rows.points(along, rows.across[row]), np.flatnonzero(exits.outlet < 0)
    nearest = np.array([np.abs(exits.xy[on_ditch] - place).argmin() for place in xy], int)
    at, none = on_ditch[nearest], np.full(len(row), -1)
    return _both_ways(row, along, exits.lowest[at], 1.2 * exits.bank[at], none, 0.0 * none, at)


def runs_from(rows: Rows, starts: Starts, near: Floats, width: float, count: int) -> Runs:
    """Follow each start's row for `count` nodes. `near` is each node's distance to a collector."""
    way, row = starts.way[:, None], starts.row[:, None]
    first = way * (np.floor(way * (starts.along[:, None] - rows.along[0]) / rows.step + 1e-3) + 1)
    column = first.astype(int) + way * np.arange(count)
    distance = way * (rows.along[0] + rows.step * column - starts.along[:, None])
    on_lattice = (column >= 0) & (column < len(rows.along))
    column = np.clip(column, 0, len(rows.along) - 1)
    node = row * len(rows.along) + column
    lowest = rows.land.lowest_inverts(rows.floor.take(node), distance, starts.lowest[:, None])
    in_bank = distance <= starts.bank[:, None]
    is_fine = on_lattice & rows.is_open.take(node)
    is_fine &= in_bank | (lowest + width <= rows.roof.take(node))
    is_fine &= (
        ~rows.in_ditch.take(node) | (distance < 2 * DITCH_WIDTH) & (starts.exit >= 0)[:, None]
    )
    is_fine &= near.take(node) >= np.minimum(
        CLEARANCE * rows.spacing, _SPREAD * distance - STEP / 2
    )
    return Runs(column, distance, lowest, np.logical_and.accumulate(is_fine, axis=1))


def longest_laterals(rows: Rows, starts: Starts, near: Floats) -> Laterals:
    """Each as long as it can be, though two may then share a row."""
    runs = runs_from(rows, starts, near, rows.land.lateral_width, rows.longest)
    wanted = rows.wanted[starts.row[:, None], runs.column]
    has_entered = np.logical_or.accumulate(wanted, axis=1)
    approach = APPROACH * rows.spacing + _DITCH_APPROACH * (starts.exit >= 0)
    approach += 2 * (rows.spacing / NODES_IN_A_SPACING - rows.step)  # as a coarse lattice allows
    is_fine = wanted | ~has_entered & (runs.distance <= approach[:, None])
    is_fine &= runs.is_possible & (runs.distance <= rows.land.rules.longest_lateral + 1e-6)
    is_laid = np.logical_and.accumulate(is_fine, axis=1) & wanted
    length = (runs.distance * is_laid).max(axis=1, initial=0)
    useful = is_laid.sum(axis=1) * rows.step
    kept = np.flatnonzero((length >= rows.shortest) & (useful >= rows.shortest / 2))
    return Laterals(rows, take(starts, kept), length[kept])


def unserved(laterals: Laterals, near: Floats) -> Bools:
    """The wanted nodes that neither these laterals nor the collectors serve."""
    rows, starts = laterals.rows, laterals.starts
    reach = SERVED_WITHIN * rows.spacing
    ends = np.sort([starts.along, starts.along + starts.way * (laterals.length + reach)], axis=0)
    edges = np.zeros((len(rows.across), len(rows.along) + 1), np.int16)
    np.add.at(edges, (starts.row, np.searchsorted(rows.along, ends[0])), 1)
    np.add.at(edges, (starts.row, np.searchsorted(rows.along, ends[1])), -1)
    return rows.wanted & (edges.cumsum(axis=1)[:, :-1] == 0) & (near > reach)


def without_overlaps(laterals: Laterals) -> Laterals:
    """Where two laterals run towards each other, one takes the row or they part at its top."""
    rows = laterals.rows
    order = np.lexsort((laterals.starts.way, laterals.starts.along.round(3), laterals.starts.row))
    starts, length = take(laterals.starts, order), laterals.length[order]
    gap = np.diff(starts.along)
    faces = (np.diff(starts.row) == 0) & (starts.way[:-1] > 0) & (starts.way[1:] < 0)
    for one in np.flatnonzero(faces & (length[:-1] + length[1:] > gap - 0.9 * rows.spacing)):
        length[one : one + 2] = _shared(
            rows, take(starts, slice(one, one + 2)), length[one : one + 2]
        )
    kept = np.flatnonzero(length >= rows.shortest)
    return Laterals(rows, take(starts, kept), length[kept])


def _shared(rows: Rows, pair: Starts, longest: Floats) -> Floats:
    gap, apart = pair.along[1] - pair.along[0], 0.9 * rows.spacing
    between = (rows.along > pair.along[0]) & (rows.along < pair.along[1])
    along, ground = rows.along[between] - pair.along[0], rows.roof[pair.row[0], between]
    takes_all = longest >= gap - 1.1 * rows.spacing
    if takes_all.any():
        uphill = int(ground[0] > ground[-1] + _RIDGE_SLOPE * gap)
        return longest * (np.arange(2) == (uphill if takes_all[uphill] else 1 - uphill))
    least = max(gap - longest[1] - apart / 2, rows.shortest + apart / 2)
    most = min(longest[0] + apart / 2, gap - rows.shortest - apart / 2)
    if least > most:
        return longest * (np.arange(2) == longest.argmax())
    ridge = along[(ground - _RIDGE_SLOPE * np.abs(along - gap / 2)).argmax()]
    divide = np.clip(ridge, least, most)
    return np.array([divide, gap - divide]) - apart / 2 + 1e-9
