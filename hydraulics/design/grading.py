"""Inverts for whole networks, as a linear program.

The unknowns are the inverts at knots: line ends, junctions, and where the ground bends. The
least grade, the junctions and the outlet are hard limits. The cost is the area between the
invert and its target, plus a price for each change of grade, plus a far higher price for the
area that lacks cover or lies too deep. So a design exists on any ground.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix, hstack, vstack

from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    group_any,
    group_max,
    group_min,
    group_sum,
    offsets,
)
from ..numerics.compat import solve_linear_program
from ..numerics.lines import Lines
from ..numerics.profiles import Profile
from ..numerics.progress import Progress, no_progress
from ..topology.arms import STRAIGHT_ON
from ..topology.segments import Segments, split_reaches
from ..topology.site import Site

BREAK_PRICE = 1000.0  # m² per unit of grade: a break of 0.1% must save 1 cm over 100 m
_VIOLATION_PRICE = 1e5
_LOW_ENTRY_PRICE = 2e3  # m² per m: more than any target depth, and less than any limit
_COARSE, _FINE = (0.04, 5.0), (0.008, 0.0)  # m: how closely knots trace the ground; least spacing
_CHUNK = 1500  # segments to a program: small networks share one


@dataclass(frozen=True)
class Limits:
    """Grade in m/m, the rest in metres. Cover is over the crown, and depth is to the invert.

    `outlet_inverts` go with the outlet points, and NaN in them stands for `outlet_invert`. An
    outlet lies `freeboard` over its ditch.
    """

    least_grade: float = 0.001
    least_cover: float = 0.7
    most_depth: float = 1.8
    outlet_invert: float = -np.inf
    outlet_inverts: Floats | None = None
    freeboard: float = 0.15

    def given_outlets(self, site: Site) -> Floats:
        """The lowest invert that the user gives each network's outlet, or −inf."""
        own = site.tree.outlets.of_points(self.outlet_inverts)
        return np.where(np.isnan(own), self.outlet_invert, own)

    def lowest_outlets(self, site: Site) -> Floats:
        """The same, but over the ditch's water; and over its bed if neither is given."""
        given, trenches = self.given_outlets(site), site.trenches
        lowest = np.maximum(given, site.outlet_level + self.freeboard)
        over_bed = trenches.bed + self.freeboard + self.least_grade * np.maximum(trenches.ahead, 0)
        return np.where(np.isinf(lowest) & np.isfinite(over_bed), over_bed, lowest)


@dataclass(frozen=True)
class Fit:
    """What each reach must fit: its pipe's diameter, and how far over the next invert it enters."""

    diameter: Floats
    step: Floats

    @classmethod
    def of(cls, site: Site) -> Fit:
        return cls(site.drains.diameter[site.tree.line], np.zeros(len(site.tree)))


@dataclass(frozen=True)
class GradedLines:
    """Runs drawn downstream, with Z the invert. `invert` has their grade breaks only."""

    line: Ints
    upper: Floats
    lower: Floats
    network: Ints
    lines: Lines
    invert: Profile

    def laid_in(self, site: Site) -> Site:
        """The site with these inverts on its lines, as they were drawn."""
        run, count = self.invert.line, len(site.drains)
        way = np.sign(self.lower - self.upper)[run]
        chainage = self.upper[run] + way * self.invert.chainage
        # Two runs of one line can meet at different levels, so their ends are kept apart.
        chainage[self.invert.start[:-1]] += 1e-6 * way[self.invert.start[:-1]]
        chainage[self.invert.start[1:] - 1] -= 1e-6 * way[self.invert.start[:-1]]
        laid = Profile.gathered(count, self.line[run], chainage, self.invert.value)
        invert = site.invert.replaced(np.bincount(self.line, minlength=count) > 0, laid)
        invert.chainage[invert.start[:-1]] = 0
        invert.chainage[invert.start[1:] - 1] = site.drains.lines.length
        return replace(site, invert=invert, fitted=np.zeros(count, bool))


def _rows(size: int, *terms: tuple[Ints, Floats | float]) -> csr_matrix:
    """A sparse matrix, from terms that give every row one column and its coefficient."""
    count = len(terms[0][0])
    values = np.concatenate([np.broadcast_to(value, count) for _, value in terms])
    where = np.tile(np.arange(count), len(terms)), np.concatenate([column for column, _ in terms])
    return csr_matrix((values, where), (count, size))


class _Program:
    """The linear program of some whole networks. A skipped line is bound by the grade alone."""

    def __init__(
        self, site: Site, ground: Profile, segments: Segments, goes_on: Bools, fit: Fit
    ) -> None:
        self.site, self.ground, self.segments, self.fit = site, ground, segments, fit
        parent, count = segments.parent, len(segments)
        self.joined = segments.continuing(goes_on)
        self.top = np.arange(count)
        self.bottom = np.where(self.joined, parent, count + np.cumsum(~self.joined) - 1)
        self.size = count + int((~self.joined).sum())

    def _window(self, limits: Limits) -> tuple[Floats, Floats, Floats, Floats]:
        """Lowest, target and highest invert at each knot, and the length that it stands for."""
        segments, ground, drains = self.segments, self.ground, self.site.drains
        line, count = segments.line, len(segments)
        upper, lower = segments.levels(ground)
        # Between knots the ground strays from their chord; the window shrinks by as much.
        segment, station = ground.between(line, segments.upper, segments.lower, 0.0)
        share = (
            np.abs(ground.chainage[station] - segments.upper[segment]) / segments.length[segment]
        )
        stray = ground.value[station] - (upper[segment] + share * (lower - upper)[segment])
        above, below = (group_max(segment, side, count, 0.0) for side in (stray, -stray))

        live = np.tile(~self.site.skipped[line], 2)
        knot, level = np.append(self.top, self.bottom)[live], np.append(upper, lower)[live]

        def both(values: Floats) -> Floats:
            return np.tile(values, 2)[live]

        low = group_max(knot, level + both(above) - limits.most_depth, self.size)
        roof = both(below + self.fit.diameter[segments.reach]) + limits.least_cover
        high = group_min(knot, level - roof, self.size)
        low, high = np.minimum(low, (low + high) / 2), np.maximum(high, (low + high) / 2)
        target = np.clip(group_min(knot, level - both(drains.depth[line]), self.size), low, high)
        weight = group_sum(knot, both(segments.length) / 2, self.size)
        anywhere = np.nanmean(target) if len(knot) else 0.0
        low, target, high = (np.nan_to_num(v, nan=anywhere) for v in (low, target, high))
        return low, target, high, weight

    def _hard_limits(self, limits: Limits) -> tuple[csr_matrix, Floats]:
        """Rows which say that one invert lies at least so much above another, or above zero."""
        segments, top, bottom = self.segments, self.top, self.bottom
        parent = segments.parent
        enters = np.flatnonzero(~self.joined & (parent >= 0))
        lowest = limits.lowest_outlets(self.site)[segments.network]
        leaves = np.flatnonzero((parent < 0) & np.isfinite(lowest))
        rules = (
            (_rows(self.size, (top, 1.0), (bottom, -1.0)), limits.least_grade * segments.length),
            (_rows(self.size, (bottom[enters], 1.0), (parent[enters], -1.0)), 0.0 * enters),
            (_rows(self.size, (bottom[leaves], 1.0)), lowest[leaves]),
        )
        return vstack([rows for rows, _ in rules], "csr"), np.concatenate([b for _, b in rules])

    def _entries(self) -> tuple[csr_matrix, Floats]:
        """Rows for the steps by which laterals should enter, where the depth allows."""
        parent, step = self.segments.parent, self.fit.step[self.segments.reach]
        enters = np.flatnonzero(~self.joined & (parent >= 0) & (step > 0))
        return _rows(self.size, (self.bottom[enters], 1.0), (parent[enters], -1.0)), step[enters]

    def _changes_of_grade(self) -> csr_matrix:
        """A row for each knot inside a pipe: the grade above it less the grade below."""
        upper = np.flatnonzero(self.joined)
        lower = self.segments.parent[upper]
        before, after = 1 / self.segments.length[upper], 1 / self.segments.length[lower]
        return _rows(
            self.size, (upper, before), (lower, -before - after), (self.bottom[lower], after)
        )

    def solve(self, limits: Limits) -> tuple[Floats, Floats, Bools]:
        """Each segment's upper and lower invert, and whether either is outside its window."""
        low, target, high, weight = self._window(limits)
        shift, breach = _cheapest_shift(
            target,
            (target - low, high - target),
            weight,
            self._hard_limits(limits),
            self._entries(),
            self._changes_of_grade(),
        )
        invert, outside = target + shift, (breach > 1e-4) & (weight > 0)
        return invert[self.top], invert[self.bottom], outside[self.top] | outside[self.bottom]


def _cheapest_shift(
    target: Floats,
    room: tuple[Floats, Floats],
    weight: Floats,
    hard_limits: tuple[csr_matrix, Floats],
    entries: tuple[csr_matrix, Floats],
    bend: csr_matrix,
) -> tuple[Floats, Floats]:
    """How far each knot moves from its target, and how far past its `room` (down, up) that is.

    The shift is up − down + too high − too low, and a change of grade is steeper − flatter. With
    all six positive, the cost is linear. The last unknowns are what each entry falls short by.
    """
    size, bends, wishes = len(target), bend.shape[0], len(entries[1])
    drop, least = vstack([entries[0], hard_limits[0]], "csr"), np.append(entries[1], hard_limits[1])

    def in_parts(by_knot: csr_matrix, bent: int, short: int) -> csr_matrix:
        """Row by row, the first `bent` have a change of grade, or the first `short` a shortfall."""
        by_bend, by_entry = (
            csr_matrix((np.ones(used), (np.arange(used),) * 2), (by_knot.shape[0], count))
            for used, count in ((bent, bends), (short, wishes))
        )
        return hstack([by_knot, -by_knot, by_knot, -by_knot, by_bend, -by_bend, by_entry], "csr")

    breach = _VIOLATION_PRICE * np.where(weight > 0, np.maximum(weight, 1), 0)
    prices = np.repeat([BREAK_PRICE, _LOW_ENTRY_PRICE], [2 * bends, wishes])
    cost = np.concatenate([weight, weight, breach, breach, prices])
    bounds = np.column_stack([np.zeros(len(cost)), np.full(len(cost), np.inf)])
    bounds[: 2 * size, 1] = np.append(room[1], room[0])
    answer = solve_linear_program(
        cost,
        A_ub=-in_parts(drop, 0, wishes),
        b_ub=drop @ target - least,
        A_eq=in_parts(bend, bends, 0),
        b_eq=-(bend @ target),
        bounds=bounds,
    )
    up, down, too_high, too_low = answer[: 4 * size].reshape(4, size)
    return up - down + too_high - too_low, too_high + too_low


def _goes_on(site: Site) -> Bools:
    """The reaches that are one pipe with their parent, however the lines were drawn."""
    tree, drains = site.tree, site.drains
    leads, cosine = tree.bends(drains.lines)
    alike = [
        np.isclose(v[tree.line], v[tree.line[tree.parent]]) for v in (drains.depth, drains.diameter)
    ]
    return (
        leads & (cosine > STRAIGHT_ON) & (alike[0] & alike[1] | (tree.run == tree.run[tree.parent]))
    )


def _knots(
    site: Site,
    ground: Profile,
    limits: Limits,
    fit: Fit,
    networks: Bools,
    fine: Bools,
    progress: Progress,
) -> tuple[Ints, Floats, Floats, Bools]:
    """Grade these networks: (reach, chainage, invert, outside) at both ends of every segment."""
    tracing = (np.where(fine, close, loose) for close, loose in zip(_FINE, _COARSE))
    every = split_reaches(site.tree, ground.simplified(*tracing), margin=0.4)
    chosen = np.flatnonzero(networks[every.network])
    chosen = chosen[np.argsort(every.network[chosen], kind="stable")]
    size = np.bincount(every.network[chosen])
    chunk = (offsets(size)[:-1] // _CHUNK)[every.network[chosen]]
    goes_on, parts = _goes_on(site), []
    groups = np.split(chosen, np.flatnonzero(np.diff(chunk)) + 1)
    for done, group in enumerate(groups):
        progress(done / len(groups))
        segments = every.select(group)
        upper, lower, outside = _Program(site, ground, segments, goes_on, fit).solve(limits)
        parts.append((segments.reach, segments.upper, upper, outside))
        parts.append((segments.reach, segments.lower, lower, outside))
    reach, chainage, invert, outside = (np.concatenate(column) for column in zip(*parts))
    return reach, chainage, invert, outside


def _ground_to_follow(site: Site) -> Profile:
    """A road or a spoil bank is dug through, so the grade takes no notice of it."""
    ground, field, covering = site.terrain.ground, site.field, site.covering
    if ground is None or field is None or covering is None:
        raise ValueError("grading needs the ground's level")
    in_bank = covering.value > ground.value
    return ground.with_value(
        np.where(in_bank, covering.value, np.minimum(ground.value, field.value))
    )


def grade(
    site: Site, limits: Limits, progress: Progress = no_progress, fit: Fit | None = None
) -> GradedLines:
    """Grade every line of a site that is not skipped. Its ground should be known every metre."""
    tree, ground, fit = site.tree, _ground_to_follow(site), fit or Fit.of(site)
    none = np.zeros(len(site.drains), bool)
    reach, chainage, invert, outside = _knots(
        site, ground, limits, fit, site.live_networks, none, lambda done: progress(done / 2)
    )
    if outside.any():  # the coarse knots may be to blame, so look closer before giving in
        again = group_any(tree.network[reach], outside, len(site.outlet_level))
        fine = group_any(tree.line[reach], outside, len(none))
        closer = _knots(
            site, ground, limits, fit, again, fine, lambda done: progress((1 + done) / 2)
        )
        keep = ~again[tree.network[reach]]
        reach, chainage, invert = (
            np.append(old[keep], new) for old, new in zip((reach, chainage, invert), closer)
        )

    last, upper, lower = tree.stretches(tree.run)
    live = ~site.skipped[tree.line[last]]
    knot = np.flatnonzero(live[tree.run[reach]])
    run = tree.run[reach[knot]]
    along = np.abs(chainage[knot] - upper[run])
    order = np.lexsort((along, run))
    order = order[np.append(True, (np.diff(run[order]) != 0) | (np.diff(along[order]) > 0))]
    start = offsets(np.bincount(run[order], minlength=len(live))[live])
    profile = Profile(start, along[order], invert[knot][order]).simplified(2e-5)
    line, upper, lower = tree.line[last][live], upper[live], lower[live]
    plan = site.drains.lines.cut(line, upper, lower)
    lines = plan.cut(np.arange(len(line)), np.zeros(len(line)), plan.length, profile)
    return GradedLines(line, upper, lower, tree.network[last][live], lines, profile)
