"""Surveyed inverts without their noise: straight grades, with the breaks that the data prove."""

from __future__ import annotations

import numpy as np
from scipy.linalg import solveh_banded

from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    best_in_group,
    firsts,
    group_any,
    group_median,
    group_sum,
)
from ..numerics.lines import Lines
from ..numerics.profiles import Profile
from . import forest
from .arms import STRAIGHT_ON
from .tree import Tree

LEAST_TOLERANCE = 0.01  # m
_MOST_NOISE = 0.06  # m: more than this between neighbours is the pipe's own shape
_FEWEST_WIGGLES = 6  # that an estimate of the noise rests on
_PROOF = 4.2  # standard errors: chance passes this at one place in 40,000
_MEDIAN_TO_DEVIATION = 1.4826


def scatter(invert: Profile) -> Floats:
    """The standard deviation of each line's noise; 0 where there are too few vertices to tell.

    A vertex's distance from the chord of its neighbours shows noise, but also the curve of a pipe
    that follows the ground. How that distance changes from vertex to vertex shows noise alone.
    """
    x, z, line, count = invert.chainage, invert.value, invert.line, len(invert.length)
    at = np.flatnonzero(line[2:] == line[:-2]) + 1
    share = (x[at] - x[at - 1]) / (x[at + 1] - x[at - 1])
    off_chord = z[at] - (1 - share) * z[at - 1] - share * z[at + 1]
    off_chord /= np.sqrt(1 + share**2 + (1 - share) ** 2)
    inner = np.flatnonzero(line[at[2:]] == line[at[:-2]]) + 1
    wiggle = np.abs(np.diff(off_chord, 2)[inner - 1]) / np.sqrt(70 / 6)
    owner, weight = line[at[inner]], np.bincount(line[at[inner]], minlength=count)
    own = _MEDIAN_TO_DEVIATION * group_median(owner, wiggle, count)
    with_curve = _MEDIAN_TO_DEVIATION * group_median(line[at], np.abs(off_chord), count)
    noisy = np.isfinite(wiggle) & ((own > LEAST_TOLERANCE / 10) & (own > with_curve / 3))[owner]
    if noisy.sum() < _FEWEST_WIGGLES:
        return np.zeros(count)

    # One survey has one noise, so a line with few vertices leans on the others that are noisy.
    # An estimate from few errs high, as too low a one would turn noise into grade breaks.
    pooled = np.median(wiggle[noisy])
    pooled = np.clip(np.median(np.abs(off_chord[inner][noisy])), pooled, 1.5 * pooled)
    pooled *= _MEDIAN_TO_DEVIATION * (1 + 2 / np.sqrt(noisy.sum()))
    blended = (weight * np.nan_to_num(own) + 30 * pooled) / (weight + 30)
    step = invert.length / (np.diff(invert.start) - 1)
    logged_alike = step < 2 * np.median(step[owner[noisy]])
    looks_noisy = group_any(owner, noisy, count) & (own > pooled / 5)
    is_noisy = np.where(weight >= _FEWEST_WIGGLES, looks_noisy, logged_alike)
    return np.where(is_noisy, np.minimum(blended, _MOST_NOISE), 0)


def without_noise(
    invert: Profile, tolerance: Floats, noise: Floats, tree: Tree, lines: Lines
) -> Profile:
    """The inverts with their true grade breaks only. Where `tolerance` is NaN the noise decides."""
    noise = np.fmin(noise, tolerance / 3)
    tolerance = np.nan_to_num(tolerance, nan=LEAST_TOLERANCE)
    plain = invert.simplified(tolerance)
    noisy = (noise > LEAST_TOLERANCE / 5) & np.isfinite(invert.ends()).all(axis=1)
    if not noisy.any():
        return plain
    chain, base, way = _chains(invert, noise, noisy, tree, lines)
    point = np.flatnonzero(noisy[invert.line])
    line = invert.line[point]
    distance = base[line] + way[line] * invert.chainage[point]
    order = np.lexsort((distance, chain[line]))
    point, line, distance = point[order], line[order], distance[order]
    fit = _Fit(chain[line], distance, invert.value[point], noise[line], tolerance[line])
    is_knot, level = np.zeros(len(invert.value), bool), invert.value.copy()
    is_knot[point], level[point] = fit.grades()
    is_knot[invert.start[:-1]] = is_knot[invert.start[1:] - 1] = True
    return plain.replaced(noisy, invert.with_value(level).only(is_knot))


def _chains(
    invert: Profile, noise: Floats, noisy: Bools, tree: Tree, lines: Lines
) -> tuple[Ints, Floats, Floats]:
    """Noisy lines that carry straight on without a drop are one pipe, and are fitted together.

    Returns each line's chain, and (base, way) such that base + way·chainage is the distance from
    the chain's lower end.
    """
    last, upper, lower = tree.stretches(tree.run)
    line, into = tree.line[last], tree.parent[last]
    leads, cosine = tree.bends(lines)
    whole = np.bincount(tree.line[last], minlength=len(lines)) == 1
    below = tree.line[into]
    at_its_top = tree.upper[into] == upper[tree.run[into]]
    drop = np.abs(invert.at(line, lower) - invert.at(below, tree.upper[into]))
    goes_on = leads[last] & (cosine[last] > STRAIGHT_ON) & at_its_top & (drop < 5 * noise[line])
    goes_on &= (whole & noisy)[line] & (whole & noisy)[below]
    parent, way = np.full(len(lines), -1), np.ones(len(lines))
    parent[line[goes_on]], way[line] = below[goes_on], np.sign(upper - lower)
    apart = invert.length + 1e-3
    lower_end = forest.downstream(parent, apart) - apart
    return forest.roots(parent), lower_end + (way < 0) * invert.length, way


class _Fit:
    """Continuous straight grades through points, by least squares. Arrays have a value a point."""

    def __init__(self, chain: Ints, x: Floats, z: Floats, noise: Floats, tolerance: Floats) -> None:
        self.x, self.z, self.noise, self.tolerance = x, z, noise, tolerance
        self.chain, self.is_first = chain, firsts(chain)
        self.is_end = self.is_first | np.roll(self.is_first, -1)
        self.is_knot = self.is_end.copy()

    def grades(self) -> tuple[Bools, Floats]:
        """Which points are knots, and the fitted level at every point."""
        for change in (self._add_knots, self._drop_knots):
            for _ in range(40):
                if not change():
                    break
        return self.is_knot, self._at_points(self._without_chance_rises(self._levels()))

    def _spans(self) -> tuple[Ints, Ints, Floats]:
        """The knots; each point's knot before it; and its share of the way to the next."""
        knot, before = np.flatnonzero(self.is_knot), np.cumsum(self.is_knot) - 1
        width = np.append(np.diff(self.x[knot]), 1)[before]
        return knot, before, (self.x - self.x[knot][before]) / np.where(self.is_knot, 1, width)

    def _levels(self) -> Floats:
        """The best level of each knot."""
        knot, before, share = self._spans()

        def by_knot(own: Floats, following: Floats) -> Floats:
            return (group_sum(before, own, len(knot) + 1) + group_sum(before + 1, following, 0))[
                :-1
            ]

        diagonal, beside = (
            by_knot((1 - share) ** 2, share**2),
            group_sum(before, share * (1 - share), 0),
        )
        right_side = by_knot((1 - share) * self.z, share * self.z)
        return solveh_banded(np.array([diagonal, beside]), right_side, lower=True)

    def _at_points(self, levels: Floats) -> Floats:
        _, before, share = self._spans()
        return levels[before] + share * np.append(np.diff(levels), 0)[before]

    def _add_knots(self) -> bool:
        """Frame the stretch of each grade that strays most clearly, at any scale."""
        total = np.append(0, np.cumsum(self.z - self._at_points(self._levels())))
        size, width = len(self.z), 1
        proof, reach = np.zeros(size), np.zeros(size, np.int64)
        while (
            begin := np.flatnonzero(
                self.chain[width - 1 :] == self.chain[: max(size - width + 1, 0)]
            )
        ).size:
            middle, mean = begin + width // 2, np.abs(total[begin + width] - total[begin]) / width
            errors = (
                mean * np.sqrt(width) / self.noise[middle] * (mean > self.tolerance[middle] / 2)
            )
            better = errors > proof[middle]
            proof[middle[better]], reach[middle[better]] = errors[better], width // 2
            width = 2 * width + 1
        strays = np.flatnonzero(proof > _PROOF)
        worst = strays[best_in_group(np.cumsum(self.is_knot)[strays], -proof[strays])]
        before = self.is_knot.sum()
        for side in (-1, 0, 1):
            self.is_knot[np.clip(worst + side * (reach[worst] + 1), 0, size - 1)] = True
        return bool(self.is_knot.sum() > before)

    def _drop_knots(self) -> bool:
        """Drop the knots that chance explains, but no two neighbours at once."""
        knot, level = np.flatnonzero(self.is_knot), self._levels()
        inner = np.flatnonzero(~self.is_end[knot])
        x = self.x[knot]
        share = (x[inner] - x[inner - 1]) / (x[inner + 1] - x[inner - 1])
        off = np.abs(level[inner] - (1 - share) * level[inner - 1] - share * level[inner + 1])
        points, at = knot[inner + 1] - knot[inner - 1], knot[inner]
        worth = np.full(len(knot), np.inf)
        worth[inner] = np.minimum(
            off * np.sqrt(points / 12 + 0.5) / (_PROOF * self.noise[at]), off / self.tolerance[at]
        )
        weakest = (worth < 1) & (worth <= np.roll(worth, 1)) & (worth < np.roll(worth, -1))
        self.is_knot[knot[weakest]] = False
        return bool(weakest.any())

    def _without_chance_rises(self, level: Floats) -> Floats:
        """A grade that rises along the flow by less than it can be measured is level."""
        knot = np.flatnonzero(self.is_knot)
        rise, upper = -np.diff(level), knot[1:]
        error = self.noise[upper] * np.sqrt(12 / (np.diff(knot) + 1))
        chance = np.flatnonzero((rise > 0) & (rise < 2.5 * error) & ~self.is_first[upper])
        level[chance] = level[chance + 1] = (level[chance] + level[chance + 1]) / 2
        return level
