"""Values along lines: ground, water table, invert."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Bools, Floats, Ints, Numbers, chunks, group_any, offsets, spread, steps


@dataclass(frozen=True)
class Profile:
    """A piecewise linear value along each line.

    Line `j` owns the points `start[j]:start[j + 1]`: at least two, from chainage 0 to its length.
    """

    start: Ints
    chainage: Floats
    value: Floats

    @classmethod
    def regular(cls, length: Floats, step: Numbers) -> Profile:
        """Evenly spaced points, the same from either end, without values yet."""
        count = steps(length, step)
        line, start = np.repeat(np.arange(len(count)), count + 1), offsets(count + 1)
        chainage, each_step = np.arange(len(line), dtype=float), length / count
        for span in chunks(len(line)):
            chainage[span] = (chainage[span] - start[line[span]]) * each_step[line[span]]
        chainage[start[1:] - 1] = length
        profile = cls(start, chainage, np.broadcast_to(np.nan, len(line)))
        profile.__dict__["line"] = line
        return profile

    @classmethod
    def straight(cls, length: Floats, first: Floats, last: Floats) -> Profile:
        """One straight grade on each line."""
        chainage = np.column_stack([np.zeros(len(length)), length]).ravel()
        return cls(2 * np.arange(len(length) + 1), chainage, np.column_stack([first, last]).ravel())

    @classmethod
    def gathered(cls, count: int, line: Ints, chainage: Floats, value: Floats) -> Profile:
        """Points in any order, which include both ends of each of `count` lines."""
        order = np.lexsort((chainage, line))
        return cls(offsets(np.bincount(line, minlength=count)), chainage[order], value[order])

    def replaced(self, lines: Bools, other: Profile) -> Profile:
        """This profile, but with the points of another on these lines."""
        if not lines.any():
            return self
        if lines.all():
            return other
        own, others = ~lines[self.line], lines[other.line]
        columns = (
            np.append(getattr(self, name)[own], getattr(other, name)[others])
            for name in ("line", "chainage", "value")
        )
        return Profile.gathered(len(lines), *columns)

    def with_value(self, value: Floats) -> Profile:
        """Other values at the same points."""
        other = replace(self, value=value)
        for name in ("line", "length", "_base", "_key", "_weights"):
            other.__dict__[name] = getattr(self, name)
        return other

    @cached_property
    def line(self) -> Ints:
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    @cached_property
    def length(self) -> Floats:
        return self.chainage[self.start[1:] - 1]

    @cached_property
    def _base(self) -> Floats:
        return np.concatenate([[0], np.cumsum(np.ceil(self.length) + 1)])

    @cached_property
    def _key(self) -> Floats:
        """The lines laid end to end on one axis, so that one search serves them all."""
        return self._base[self.line] + self.chainage

    @cached_property
    def _weights(self) -> tuple[Floats, Floats]:
        """What each point's value adds to the integrals of the value, and of chainage times it."""
        step = np.maximum(np.diff(self.chainage, prepend=0, append=0), 0)
        before, after = step[:-1], step[1:]
        area = (before + after) / 2
        return area, area * (self.chainage + (after - before) / 3)

    def key(self, line: Ints, chainage: Numbers) -> Floats:
        """A place on a line as one sortable number."""
        key = np.minimum(np.maximum(chainage, 0), self.length.take(line))
        key += self._base.take(line)
        return key

    def at(self, line: Ints, chainage: Numbers) -> Floats:
        """The value at these places."""
        return self.at_key(self.key(line, chainage))

    def at_key(self, key: Floats) -> Floats:
        return np.interp(key, self._key, self.value)

    def along(self, points: Profile) -> Floats:
        """The value at the points of another profile of the same lines."""
        return self.at_key(points._key)

    def _inside(self, line: Ints, one: Floats, other: Floats, margin: float) -> tuple[Ints, Ints]:
        low = np.searchsorted(self._key, self.key(line, np.minimum(one, other)) + margin, "right")
        high = np.searchsorted(self._key, self.key(line, np.maximum(one, other)) - margin, "left")
        return low, high

    def least(self, line: Ints, one: Floats, other: Floats) -> Floats:
        """The least value at the points inside each stretch; NaN with none. None may overlap."""
        low, high = self._inside(line, one, other, 0.0)
        order = np.argsort(low, kind="stable")
        bounds = np.minimum(np.column_stack([low, high])[order].ravel(), len(self.value) - 1)
        least = np.empty(len(line))
        least[order] = np.minimum.reduceat(self.value, bounds)[::2]
        return np.where(high > low, least, np.nan)

    def between(self, line: Ints, one: Floats, other: Floats, margin: float) -> tuple[Ints, Ints]:
        """The points more than `margin` inside each stretch, as (stretch, point) in its order."""
        low, high = self._inside(line, one, other, margin)
        stretch, index = spread(np.maximum(high - low, 0))
        return stretch, np.where(
            (one < other)[stretch], low[stretch] + index, high[stretch] - 1 - index
        )

    def ends(self) -> Floats:
        """The first and last value of each line, as two columns."""
        return np.column_stack([self.value[self.start[:-1]], self.value[self.start[1:] - 1]])

    def fit(self) -> Floats:
        """The ends of each line's least-squares straight grade, as two columns."""
        first, (area, moment) = self.start[:-1], self._weights
        mean = np.add.reduceat(area * self.value, first) / self.length
        half_rise = 6 * np.add.reduceat(moment * self.value, first) / self.length**2 - 3 * mean
        return mean[:, None] + np.outer(half_rise, [-1, 1])

    def fill_gaps(self, longest: float) -> tuple[Profile, Bools, Bools]:
        """Replace NaN by straight lines. Also returns which lines had gaps, and which long ones.

        A gap at a line's end continues the trend of the rest. It counts as long if it exceeds
        `longest` or the known part. A line with no value at all stays NaN.
        """
        missing, count = np.isnan(self.value), len(self.length)
        gappy = group_any(self.line, missing, count)
        if not gappy.any() or missing.all():
            return self, gappy, gappy
        known, hole = np.flatnonzero(~missing), np.flatnonzero(missing)
        line = self.line[hole]
        low = np.searchsorted(known, self.start[line])
        high = np.searchsorted(known, self.start[line + 1]) - 1
        after = np.searchsorted(known, hole)
        inside = (after > low) & (after <= high)
        left = known[np.clip(np.where(inside, after - 1, low), 0, len(known) - 1)]
        right = known[np.clip(np.where(inside, after, high), 0, len(known) - 1)]
        span = self.chainage[right] - self.chainage[left]
        slope = (self.value[right] - self.value[left]) / np.where(span > 0, span, np.inf)
        nearest = np.where(after > high, right, left)
        away = self.chainage[hole] - self.chainage[nearest]
        value = self.value.copy()
        value[hole] = np.where(low > high, np.nan, self.value[nearest] + slope * away)
        too_long = np.where(inside, span > longest, np.abs(away) > np.minimum(longest, span))
        return self.with_value(value), gappy, group_any(line, too_long | (low > high), count)

    def simplified(self, tolerance: Numbers, shortest: Numbers = 0.0) -> Profile:
        """The fewest points that stay within `tolerance` (Douglas–Peucker, on all lines at once).

        No point is kept nearer than `shortest` to another. Both may differ from line to line.
        """
        tolerance, shortest = (np.broadcast_to(v, len(self.length)) for v in (tolerance, shortest))
        keep = np.zeros(len(self.value), bool)
        left, right = self.start[:-1], self.start[1:] - 1
        keep[left] = keep[right] = True
        while (has_inner_points := right - left > 1).any():
            left, right = left[has_inner_points], right[has_inner_points]
            error, first, last = self._farthest_from_chord(left, right, shortest)
            split = error > tolerance[self.line[left]]
            first, last = first[split], last[split]
            keep[first] = keep[last] = True
            left = np.concatenate([left[split], first, last])
            right = np.concatenate([first, last, right[split]])
        return self.only(keep)

    def _farthest_from_chord(
        self, left: Ints, right: Ints, shortest: Floats
    ) -> tuple[Floats, Ints, Ints]:
        """Between each pair of points: the largest error, and the first and last point with it.

        Keeping both of equally bad points gives the same result from either end of a line.
        """
        span, index = spread(right - left - 1)
        point, begin = left[span] + 1 + index, offsets(right - left - 1)[:-1]
        along = self.chainage[point] - self.chainage[left][span]
        width = self.chainage[right] - self.chainage[left]
        slope = (self.value[right] - self.value[left]) / width
        error = np.abs(self.value[point] - self.value[left][span] - slope[span] * along)
        crowded = np.minimum(along, width[span] - along) < shortest[self.line[point]]
        error[np.isnan(error) | crowded] = 0
        worst = np.maximum.reduceat(error, begin)
        tied = error >= worst[span] - 1e-9
        first = np.minimum.reduceat(np.where(tied, point, len(self.value)), begin)
        return worst, first, np.maximum.reduceat(np.where(tied, point, 0), begin)

    def only(self, keep: Bools) -> Profile:
        """These points, which must include the ends of every line."""
        count = np.add.reduceat(keep.astype(np.int64), self.start[:-1])
        return Profile(offsets(count), self.chainage[keep], self.value[keep])
