"""The land that each drain serves: a strip one spacing wide, with no ground counted twice.

With a fixed drainage rate, a drain's inflow is that rate times its land. Strips overlap where
laterals meet a main, or where drains converge, and that ground must be shared out.

Polygon overlays would give each line a total, but the solver needs to know how the land is spread
along the line, and for tens of thousands of lines at once. So the method is this:

1. Cut each strip into rectangles, about 25 m long.
2. Find the pairs of rectangles that overlap.
3. Measure each overlapping rectangle along a few *transects*, which are straight lines from its one
   end to the other. Wherever a transect runs through other rectangles, the ground is split in
   proportion to their *claims*. Laterals have equal claims, and a main's claim is tiny.

Each transect slants across its own band of the rectangle. That makes the measure exact both for
neighbours that are parallel and for those that are square to the drain.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..numerics.arrays import Bools, Floats, Ints, Points, chunks, group_sum, spread, take
from ..numerics.lines import Lines
from ..numerics.profiles import Profile

_RECTANGLE_LENGTH = 25.0  # m, unless the strip is wider than that
_TRANSECT_COUNT = 8
_MAIN_CLAIM = 1e-4  # against 1 for a lateral: it keeps its whole strip, and a main gets the rest
_MINIMUM_OVERLAP = 1e-3  # m: rectangles that overlap by less merely touch


@dataclass(frozen=True)
class _Rectangles:
    """The parts of the strips, in order along each line. Lengths are in metres on the map.

    Attributes:
        line: The line that each rectangle belongs to.
        middle: Its centre.
        direction: The unit vector along the line.
        half_length: Half of its size along the line.
        half_width: Half of its size across the line.
        claim: Its weight where ground is shared.
    """

    line: Ints
    middle: Points
    direction: Points
    half_length: Floats
    half_width: Floats
    claim: Floats


def served_land(lines: Lines, spacing: Floats, is_main: Bools) -> Profile:
    """Find the area of land that each line serves.

    Args:
        lines: All lines.
        spacing: The width of each line's strip (m). A line with NaN serves no land.
        is_main: Whether each line is a main, which only gets the land that no lateral serves.

    Returns:
        A profile of the area (m²) that each line serves between its first vertex and each chainage.
    """
    width = np.nan_to_num(spacing)
    cuts = Profile.regular(lines.length, np.maximum(_RECTANGLE_LENGTH, width))
    cut_position = lines.points_of(cuts).view(complex).ravel()
    # Each rectangle lies along the chord from one cut to the next cut of the same line.
    first_cut = np.flatnonzero((np.diff(cuts.line) == 0) & (width[cuts.line[1:]] > 0))
    line = cuts.line[first_cut]
    chord = cut_position[first_cut + 1] - cut_position[first_cut]
    rectangles = _Rectangles(
        line=line,
        middle=cut_position[first_cut] + chord / 2,
        direction=np.exp(1j * np.angle(chord)),
        half_length=np.abs(chord) / 2 + 1e-9,  # never zero, even on a closed line
        half_width=(width / lines.scale)[line] / 2,
        claim=np.where(is_main, _MAIN_CLAIM, 1.0)[line],
    )

    area_before_cut = np.zeros(len(cut_position))
    if len(first_cut):
        length = np.diff(cuts.chainage)[first_cut]
        area_before_cut[first_cut + 1] = length * width[line] * _kept_share(rectangles)
    running_total = np.cumsum(area_before_cut)
    return cuts.with_value(running_total - running_total[cuts.start[cuts.line]])


def _kept_share(rectangles: _Rectangles) -> Floats:
    """Return the share of each rectangle's ground that it keeps."""
    one, other = _overlapping_pairs(rectangles)
    own = np.append(one, other)
    rival = np.append(other, one)
    order = np.argsort(own, kind="stable")
    own = own[order]
    rival = rival[order]

    # The pairs are taken in chunks, for speed. All pairs of one rectangle must share a chunk.
    rough_starts = [chunk.start for chunk in chunks(len(own))]
    starts = np.searchsorted(own, own[rough_starts])
    bounds = np.unique(np.append(starts, len(own)))
    share = np.ones(len(rectangles.line))
    for begin, end in zip(bounds, bounds[1:]):
        share -= _lost_share(rectangles, own[begin:end], rival[begin:end])
    return share


def _overlapping_pairs(rectangles: _Rectangles) -> tuple[Ints, Ints]:
    """Return each pair of rectangles that overlap, once.

    The rectangles are sorted into classes of size, and each class looks for partners of its own
    size or smaller. Otherwise one wide strip would widen the search for all.
    """
    radius = np.hypot(rectangles.half_length, rectangles.half_width)
    size_class = np.ceil(np.log2(np.maximum(radius, _RECTANGLE_LENGTH) / _RECTANGLE_LENGTH))
    xy = rectangles.middle.view(float).reshape(-1, 2)
    ones = []
    others = []
    for current_class in np.unique(size_class):
        members = np.flatnonzero(size_class == current_class)
        partners = np.flatnonzero(size_class <= current_class)
        partner_tree = cKDTree(xy[partners], balanced_tree=False)
        search_distance = 2 * radius[members].max()
        for chunk in chunks(len(members)):
            member_tree = cKDTree(xy[members[chunk]], balanced_tree=False)
            near = member_tree.sparse_distance_matrix(
                partner_tree, search_distance, output_type="ndarray"
            )
            one = members[chunk][near["i"]]
            other = partners[near["j"]]
            # A pair within one class is found from both sides, and is only kept from one.
            is_first_listing = (one < other) | (size_class[other] < current_class)
            # Successive rectangles of a line overlap inside a bend, but what the strip loses there
            # it gains outside.
            is_same_line = rectangles.line[one] == rectangles.line[other]
            is_successive = is_same_line & (np.abs(one - other) == 1)
            is_candidate = is_first_listing & ~is_successive
            one = one[is_candidate]
            other = other[is_candidate]

            first = take(rectangles, one)
            second = take(rectangles, other)
            overlaps = _reaches_into(first, second) & _reaches_into(second, first)
            ones.append(one[overlaps])
            others.append(other[overlaps])
    return np.concatenate(ones), np.concatenate(others)


def _reaches_into(one: _Rectangles, other: _Rectangles) -> Bools:
    """Return whether no side of `other` separates it from `one`.

    Two rectangles overlap if this holds both ways round (the separating axis theorem).
    """
    offset = (one.middle - other.middle) / other.direction
    turn = one.direction / other.direction
    cosine = np.abs(turn.real)
    sine = np.abs(turn.imag)
    extent_along = other.half_length + cosine * one.half_length + sine * one.half_width
    extent_across = other.half_width + sine * one.half_length + cosine * one.half_width
    overlaps_along = np.abs(offset.real) < extent_along - _MINIMUM_OVERLAP
    overlaps_across = np.abs(offset.imag) < extent_across - _MINIMUM_OVERLAP
    return overlaps_along & overlaps_across


def _lost_share(rectangles: _Rectangles, own_index: Ints, rival_index: Ints) -> Floats:
    """Return the share of every rectangle that it loses to its rivals in these pairs."""
    pair, band = spread(np.full(len(own_index), _TRANSECT_COUNT))
    own = take(rectangles, own_index[pair])
    rival = take(rectangles, rival_index[pair])

    # Each transect is a diagonal of one lengthwise band. They slant left and right in turn.
    band_width = 2 * own.half_width / _TRANSECT_COUNT
    slant = np.where(band % 2, -1, 1)
    band_middle = own.middle + 1j * own.direction * ((band + 0.5) * band_width - own.half_width)
    vector = own.direction * (2 * own.half_length + 1j * slant * band_width)
    enters, leaves = _part_inside(rival, band_middle - vector / 2, vector)

    # List the places where a transect enters or leaves a rival, in order along each transect.
    crossing = np.flatnonzero(leaves > enters)
    transect = np.tile((own_index[pair] * _TRANSECT_COUNT + band)[crossing], 2)
    place = np.append(enters[crossing], leaves[crossing])
    change_of_claim = np.append(rival.claim[crossing], -rival.claim[crossing])
    order = np.lexsort((place, transect))
    transect = transect[order]

    # From one such place to the next, the rivals' total claim is constant.
    rival_claim = np.cumsum(change_of_claim[order])[:-1]
    stretch_length = np.where(np.diff(transect) == 0, np.diff(place[order]), 0)
    owner = transect[:-1] // _TRANSECT_COUNT
    lost = stretch_length * rival_claim / (rival_claim + rectangles.claim[owner])
    return group_sum(owner, lost / _TRANSECT_COUNT, len(rectangles.line))


def _part_inside(rectangle: _Rectangles, origin: Points, vector: Points) -> tuple[Floats, Floats]:
    """Return the shares of each transect's length at which it enters and leaves a rectangle.

    If the transect misses the rectangle, the second share is no larger than the first.
    """
    origin = (origin - rectangle.middle) / rectangle.direction
    vector = vector / rectangle.direction
    enters = np.zeros(len(origin))
    leaves = np.ones(len(origin))
    for start, step, half_size in (
        (origin.real, vector.real, rectangle.half_length),
        (origin.imag, vector.imag, rectangle.half_width),
    ):
        step = np.where(np.abs(step) < 1e-12, 1e-12, step)  # it may be parallel to these sides
        at_one_side = (-half_size - start) / step
        at_other_side = (half_size - start) / step
        enters = np.maximum(enters, np.minimum(at_one_side, at_other_side))
        leaves = np.minimum(leaves, np.maximum(at_one_side, at_other_side))
    return enters, leaves
