"""The land that each drain serves: a strip one spacing wide, with no ground counted twice.

Polygon overlays would give each line a total, but the solver needs the land along it, and for
tens of thousands of lines at once. So strips are cut into rectangles, and those that overlap
another are measured along a few threads. The threads slant, which makes the measure exact for
neighbours that are parallel and for those that are square.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, Floats, Ints, chunks, group_sum, spread, take
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

_LENGTH = 25.0  # m, of a rectangle
_THREADS = 8
_MAIN_CLAIM = 1e-4  # a lateral keeps its whole strip, and a main gets what is left
_TOUCH = 1e-3  # m


@dataclass(frozen=True)
class _Rectangles:
    """Middles and unit directions are complex numbers, x + iy."""

    line: Ints
    middle: Floats
    direction: Floats
    half_length: Floats
    half_width: Floats
    claim: Floats


def served_land(lines: Lines, spacing: Floats, is_main: Bools) -> Profile:
    """The area (m²) that each line serves from its start. A line of NaN spacing serves none."""
    width = np.nan_to_num(spacing)
    cuts = Profile.regular(lines.length, np.maximum(_LENGTH, width))
    corner = lines.points_of(cuts).view(complex).ravel()
    start = np.flatnonzero((np.diff(cuts.line) == 0) & (width[cuts.line[1:]] > 0))
    line, chord = cuts.line[start], corner[start + 1] - corner[start]
    rectangles = _Rectangles(
        line,
        corner[start] + chord / 2,
        np.exp(1j * np.angle(chord)),
        np.abs(chord) / 2 + 1e-9,
        (width / lines.scale)[line] / 2,
        np.where(is_main, _MAIN_CLAIM, 1.0)[line],
    )
    area = np.zeros(len(corner))
    if len(start):
        area[start + 1] = np.diff(cuts.chainage)[start] * width[line] * _own_share(rectangles)
    total = np.cumsum(area)
    return cuts.with_value(total - total[cuts.start[cuts.line]])


def _own_share(rectangles: _Rectangles) -> Floats:
    one, other = (np.concatenate(column) for column in zip(*_overlaps(rectangles)))
    one, other = np.append(one, other), np.append(other, one)
    order = np.argsort(one, kind="stable")
    one, other = one[order], other[order]
    share = np.ones(len(rectangles.line))
    bounds = np.unique([*np.searchsorted(one, one[[s.start for s in chunks(len(one))]]), len(one)])
    for begin, end in zip(bounds, bounds[1:]):
        share -= _lost_share(rectangles, one[begin:end], other[begin:end])
    return share


def _overlaps(rectangles: _Rectangles) -> Iterator[tuple[Ints, Ints]]:
    """Each pair that overlaps, once. Sizes go in classes, lest a wide strip widen all searches."""
    radius = np.hypot(rectangles.half_length, rectangles.half_width)
    size = np.ceil(np.log2(np.maximum(radius, _LENGTH) / _LENGTH))
    xy = rectangles.middle.view(float).reshape(-1, 2)
    for largest in np.unique(size):
        own, smaller = np.flatnonzero(size == largest), np.flatnonzero(size <= largest)
        index = cKDTree(xy[smaller], balanced_tree=False)
        for span in chunks(len(own)):
            near = cKDTree(xy[own[span]], balanced_tree=False).sparse_distance_matrix(
                index, 2 * radius[own].max(), output_type="ndarray"
            )
            one, other = own[span][near["i"]], smaller[near["j"]]
            # What a line's strip loses inside a bend it gains outside.
            follows = (np.abs(one - other) == 1) & (rectangles.line[one] == rectangles.line[other])
            pair = ((one < other) | (size[other] < largest)) & ~follows
            one, other = one[pair], other[pair]
            a, b = take(rectangles, one), take(rectangles, other)
            pair = _reaches_into(a, b) & _reaches_into(b, a)
            yield one[pair], other[pair]


def _reaches_into(one: _Rectangles, other: _Rectangles) -> Bools:
    """Whether neither side of `other` separates the two."""
    apart, turn = (one.middle - other.middle) / other.direction, one.direction / other.direction
    cosine, sine = np.abs(turn.real), np.abs(turn.imag)
    along = other.half_length + cosine * one.half_length + sine * one.half_width
    across = other.half_width + sine * one.half_length + cosine * one.half_width
    return (np.abs(apart.real) < along - _TOUCH) & (np.abs(apart.imag) < across - _TOUCH)


def _lost_share(rectangles: _Rectangles, one: Ints, other: Ints) -> Floats:
    """The share of each rectangle that goes to others. Shared ground is split by their claims."""
    pair, number = spread(np.full(len(one), _THREADS))
    own, rival = take(rectangles, one[pair]), take(rectangles, other[pair])
    across = 2 * own.half_width / _THREADS
    slant = np.where(number % 2, -1, 1)
    middle = own.middle + 1j * own.direction * ((number + 0.5) * across - own.half_width)
    vector = own.direction * (2 * own.half_length + 1j * slant * across)
    enters, leaves = _inside(rival, middle - vector / 2, vector)

    crosses = np.flatnonzero(leaves > enters)
    thread = np.tile((one[pair] * _THREADS + number)[crosses], 2)
    place = np.append(enters[crosses], leaves[crosses])
    order = np.lexsort((place, thread))
    rivals = np.cumsum(np.append(rival.claim[crosses], -rival.claim[crosses])[order])[:-1]
    owner = thread[order][:-1] // _THREADS
    stretch = np.diff(place[order]) * (np.diff(thread[order]) == 0)
    lost = stretch * rivals / (rivals + rectangles.claim[owner])
    return group_sum(owner, lost / _THREADS, len(rectangles.line))


def _inside(box: _Rectangles, origin: Floats, vector: Floats) -> tuple[Floats, Floats]:
    """The shares of a thread's length at which it enters and leaves a rectangle."""
    origin, vector = (origin - box.middle) / box.direction, vector / box.direction
    enters, leaves = np.zeros(len(origin)), np.ones(len(origin))
    for start, step, half in (
        (origin.real, vector.real, box.half_length),
        (origin.imag, vector.imag, box.half_width),
    ):
        step = np.where(np.abs(step) < 1e-12, 1e-12, step)
        sides = (-half - start) / step, (half - start) / step
        enters, leaves = (
            np.maximum(enters, np.minimum(*sides)),
            np.minimum(leaves, np.maximum(*sides)),
        )
    return enters, leaves
