"""Values along lines, such as the level of the ground, the water table or the invert.

A `Profile` holds one such value for all lines at once, as points that are joined by straight
grades. A place on a line is given by the line's number and a *chainage*, which is the distance in
metres from the line's first vertex. A *stretch* is the part of a line between two chainages.

To look up places on many lines in one call, the lines are imagined end to end on a single axis,
with a gap after each. The position of a place on that axis is its *key*. One search or one
interpolation over the keys then serves all lines.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Bools, Floats, Ints, Numbers, chunks, group_any, offsets, spread, steps

_GAP_BETWEEN_LINES = 1  # m: the minimum gap on the axis of keys, so that no two lines share a key
_TIE_TOLERANCE = 1e-9  # in the value's unit: errors that differ by less are equally large

# The cached properties that depend on the points' places, but not on their values.
_CACHED_GEOMETRY = ("line", "length", "_line_key", "_point_key", "_integration_weights")


@dataclass(frozen=True)
class Profile:
    """A piecewise linear value along each of many lines.

    Line `j` owns the points `start[j]:start[j + 1]`. It has at least two, in order from chainage 0
    to its length.

    Attributes:
        start: The index of each line's first point, followed by the number of points.
        chainage: The distance of each point along its line, in m.
        value: The value at each point, or NaN where it is unknown.
    """

    start: Ints
    chainage: Floats
    value: Floats

    @classmethod
    def regular(cls, length: Floats, step: Numbers) -> Profile:
        """Return evenly spaced points whose values are still NaN. Fill them in with `with_value`.

        The points are the same whichever way a line was drawn.

        Args:
            length: The length of each line, in m.
            step: The approximate distance between points, in m: one for all, or one for each line.
        """
        step_count = steps(length, step)
        step_length = length / step_count
        start = offsets(step_count + 1)
        line = np.repeat(np.arange(len(step_count)), step_count + 1)

        # Each point's index is turned into its chainage. There may be millions of points, so that
        # is done in place, in chunks that stay in the CPU's cache.
        chainage = np.arange(len(line), dtype=float)
        for span in chunks(len(line)):
            chainage[span] = (chainage[span] - start[line[span]]) * step_length[line[span]]
        chainage[start[1:] - 1] = length  # exactly, without the product's rounding

        profile = cls(start=start, chainage=chainage, value=np.broadcast_to(np.nan, len(line)))
        profile.__dict__["line"] = line  # fills the cached property, which saves finding it again
        return profile

    @classmethod
    def straight(cls, length: Floats, first: Floats, last: Floats) -> Profile:
        """Return one straight grade along each line, from the value `first` to the value `last`."""
        return cls(
            start=2 * np.arange(len(length) + 1),
            chainage=np.column_stack([np.zeros(len(length)), length]).ravel(),
            value=np.column_stack([first, last]).ravel(),
        )

    @classmethod
    def gathered(cls, count: int, line: Ints, chainage: Floats, value: Floats) -> Profile:
        """Return a profile from points in any order, which must include both ends of every line.

        Args:
            count: The number of lines.
            line: The line of each point.
            chainage: The chainage of each point, in m.
            value: The value at each point.
        """
        order = np.lexsort((chainage, line))
        start = offsets(np.bincount(line, minlength=count))
        return cls(start=start, chainage=chainage[order], value=value[order])

    def replaced(self, lines: Bools, other: Profile) -> Profile:
        """Return this profile, but with the points of `other` on the lines that the mask marks."""
        if not lines.any():
            return self
        if lines.all():
            return other
        from_self = ~lines[self.line]
        from_other = lines[other.line]
        return Profile.gathered(
            count=len(lines),
            line=np.append(self.line[from_self], other.line[from_other]),
            chainage=np.append(self.chainage[from_self], other.chainage[from_other]),
            value=np.append(self.value[from_self], other.value[from_other]),
        )

    def with_value(self, value: Floats) -> Profile:
        """Return a profile with other values at the same points."""
        other = replace(self, value=value)
        # The two profiles share these large arrays, so that each is computed and stored only once.
        for name in _CACHED_GEOMETRY:
            other.__dict__[name] = getattr(self, name)
        return other

    def only(self, keep: Bools) -> Profile:
        """Return the points that the mask marks, which must include both ends of every line."""
        counts = np.add.reduceat(keep.astype(np.int64), self.start[:-1])
        return Profile(start=offsets(counts), chainage=self.chainage[keep], value=self.value[keep])

    @cached_property
    def line(self) -> Ints:
        """The line of each point."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    @cached_property
    def length(self) -> Floats:
        """The length of each line, in m."""
        return self.chainage[self.start[1:] - 1]

    @cached_property
    def _line_key(self) -> Floats:
        """The key at which each line begins."""
        return np.concatenate([[0], np.cumsum(np.ceil(self.length) + _GAP_BETWEEN_LINES)])

    @cached_property
    def _point_key(self) -> Floats:
        """The key of each point."""
        return self._line_key[self.line] + self.chainage

    @cached_property
    def _integration_weights(self) -> tuple[Floats, Floats]:
        """The weight of each point in the integrals of the value, and of chainage × value."""
        # The chainage drops from one line to the next, and such a step counts as zero.
        step = np.maximum(np.diff(self.chainage, prepend=0, append=0), 0)
        before = step[:-1]
        after = step[1:]
        area_weight = (before + after) / 2
        moment_weight = area_weight * (self.chainage + (after - before) / 3)
        return area_weight, moment_weight

    def key(self, line: Ints, chainage: Numbers) -> Floats:
        """Return each place as one number, which sorts by line and then by chainage.

        A chainage that lies beyond an end of its line is moved to that end.
        """
        key = np.minimum(np.maximum(chainage, 0), self.length.take(line))
        key += self._line_key.take(line)
        return key

    def at(self, line: Ints, chainage: Numbers) -> Floats:
        """Return the value at each place. Beyond an end of a line, it is the value at that end."""
        return self.at_key(self.key(line, chainage))

    def at_key(self, key: Floats) -> Floats:
        """Return the value at places that are given by their keys."""
        return np.interp(key, self._point_key, self.value)

    def along(self, points: Profile) -> Floats:
        """Return the value at each point of another profile of the same lines."""
        return self.at_key(points._point_key)

    def _points_inside(
        self, line: Ints, one: Floats, other: Floats, margin: float
    ) -> tuple[Ints, Ints]:
        """Return the range first:stop of the points that lie over `margin` inside each stretch."""
        low_key = self.key(line, np.minimum(one, other)) + margin
        high_key = self.key(line, np.maximum(one, other)) - margin
        first = np.searchsorted(self._point_key, low_key, "right")
        stop = np.searchsorted(self._point_key, high_key, "left")
        return first, stop

    def minimum(self, line: Ints, one: Floats, other: Floats) -> Floats:
        """Return the minimum value at the points inside each stretch, or NaN if it has no points.

        Args:
            line: The line of each stretch. No two stretches may overlap.
            one: The chainage of one end of each stretch, in m. The ends themselves do not count.
            other: The chainage of its other end, in m.
        """
        first, stop = self._points_inside(line, one, other, 0.0)
        order = np.argsort(first, kind="stable")
        bounds = np.column_stack([first, stop])[order].ravel()
        bounds = np.minimum(bounds, len(self.value) - 1)
        # reduceat works from each bound to the next, so every second result is between stretches.
        minimum = np.empty(len(line))
        minimum[order] = np.minimum.reduceat(self.value, bounds)[::2]
        return np.where(stop > first, minimum, np.nan)

    def between(self, line: Ints, one: Floats, other: Floats, margin: float) -> tuple[Ints, Ints]:
        """Find the points that lie inside each of some stretches.

        Args:
            line: The line of each stretch.
            one: The chainage at which each stretch begins, in m.
            other: The chainage at which it ends, in m. It may be less than `one`.
            margin: A point must lie more than this far inside both ends, in m.

        Returns:
            For each point that is found, the number of its stretch and its index in this profile.
            The points of a stretch are in order from `one` to `other`.
        """
        first, stop = self._points_inside(line, one, other, margin)
        stretch, position = spread(np.maximum(stop - first, 0))
        is_forward = (one < other)[stretch]
        point = np.where(is_forward, first[stretch] + position, stop[stretch] - 1 - position)
        return stretch, point

    def ends(self) -> Floats:
        """Return the first and the last value of each line, with the shape (lines, 2)."""
        return np.column_stack([self.value[self.start[:-1]], self.value[self.start[1:] - 1]])

    def fit(self) -> Floats:
        """Fit one straight grade to each line, by least squares over its whole length.

        Returns:
            The fitted values at the first and the last vertex, with the shape (lines, 2).
        """
        first_point = self.start[:-1]
        area_weight, moment_weight = self._integration_weights
        mean = np.add.reduceat(area_weight * self.value, first_point) / self.length
        moment = np.add.reduceat(moment_weight * self.value, first_point)
        half_rise = 6 * moment / self.length**2 - 3 * mean
        return np.column_stack([mean - half_rise, mean + half_rise])

    def fill_gaps(self, longest: float) -> tuple[Profile, Bools, Bools]:
        """Replace the NaN values by straight grades.

        A gap inside a line is bridged between the known points on either side. A gap at a line's
        end continues the trend from the line's first known point to its last. A line with no value
        at all stays NaN.

        Args:
            longest: The length, in m, above which a gap counts as long. A gap at a line's end also
                counts as long if it exceeds the known part. Long gaps are filled like the others.

        Returns:
            The filled profile, whether each line had a gap, and whether it had a long one.
        """
        is_missing = np.isnan(self.value)
        line_count = len(self.length)
        has_gap = group_any(self.line, is_missing, line_count)
        if not has_gap.any() or is_missing.all():
            return self, has_gap, has_gap
        known = np.flatnonzero(~is_missing)
        missing = np.flatnonzero(is_missing)
        line = self.line[missing]

        # For each missing point, find these three as positions in `known`.
        first_of_line = np.searchsorted(known, self.start[line])
        last_of_line = np.searchsorted(known, self.start[line + 1]) - 1
        following = np.searchsorted(known, missing)
        is_on_empty_line = first_of_line > last_of_line
        is_past_last = following > last_of_line
        is_inside = (following > first_of_line) & ~is_past_last

        # The grade runs through two known points, `left` and `right`.
        left = known.take(np.where(is_inside, following - 1, first_of_line), mode="clip")
        right = known.take(np.where(is_inside, following, last_of_line), mode="clip")
        span = self.chainage[right] - self.chainage[left]
        slope = (self.value[right] - self.value[left]) / np.where(span > 0, span, np.inf)
        anchor = np.where(is_past_last, right, left)
        distance = self.chainage[missing] - self.chainage[anchor]
        value = self.value.copy()
        value[missing] = np.where(is_on_empty_line, np.nan, self.value[anchor] + slope * distance)

        is_long = np.where(is_inside, span > longest, np.abs(distance) > np.minimum(longest, span))
        has_long_gap = group_any(line, is_long | is_on_empty_line, line_count)
        return self.with_value(value), has_gap, has_long_gap

    def simplified(self, tolerance: Numbers, shortest: Numbers = 0.0) -> Profile:
        """Return the profile with only the points that it needs to stay within a tolerance.

        This is the method of Douglas and Peucker, on all lines at once. Each line starts as one
        chord between its ends. A chord is split at the point that lies farthest from it, until no
        point lies too far.

        Args:
            tolerance: The maximum error in the value: one for all, or one for each line.
            shortest: A chord is not split nearer than this to its ends, in m. It is one for all, or
                one for each line.
        """
        tolerance = np.broadcast_to(tolerance, len(self.length))
        shortest = np.broadcast_to(shortest, len(self.length))
        # The chords that are still to be checked run from the points `left` to the points `right`.
        left = self.start[:-1]
        right = self.start[1:] - 1
        keep = np.zeros(len(self.value), bool)
        keep[left] = True
        keep[right] = True
        while True:
            has_inner_points = right - left > 1
            if not has_inner_points.any():
                return self.only(keep)
            left = left[has_inner_points]
            right = right[has_inner_points]
            error, first, last = self._farthest_from_chord(left, right, shortest)
            must_split = error > tolerance[self.line[left]]
            first = first[must_split]
            last = last[must_split]
            keep[first] = True
            keep[last] = True
            # Each becomes three chords. The middle one is empty unless two points were equally far.
            left = np.concatenate([left[must_split], first, last])
            right = np.concatenate([first, last, right[must_split]])

    def _farthest_from_chord(
        self, left: Ints, right: Ints, shortest: Floats
    ) -> tuple[Floats, Ints, Ints]:
        """Return each chord's maximum error, and the first and the last point that have that error.

        Keeping both of two equally bad points gives the same result from either end of a line.
        """
        inner_count = right - left - 1
        chord, position = spread(inner_count)
        chord_start = offsets(inner_count)[:-1]
        point = left[chord] + 1 + position

        along = self.chainage[point] - self.chainage[left][chord]
        width = self.chainage[right] - self.chainage[left]
        slope = (self.value[right] - self.value[left]) / width
        error = np.abs(self.value[point] - self.value[left][chord] - slope[chord] * along)
        is_near_an_end = np.minimum(along, width[chord] - along) < shortest[self.line[point]]
        error[np.isnan(error) | is_near_an_end] = 0

        maximum_error = np.maximum.reduceat(error, chord_start)
        is_worst = error >= maximum_error[chord] - _TIE_TOLERANCE
        first = np.minimum.reduceat(np.where(is_worst, point, len(self.value)), chord_start)
        last = np.maximum.reduceat(np.where(is_worst, point, 0), chord_start)
        return maximum_error, first, last
