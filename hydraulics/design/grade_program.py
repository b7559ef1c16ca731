"""The linear program that finds the inverts of whole networks.

A pipe cannot be graded by itself. A hollow on one lateral pushes that lateral down, which pushes
the main down from there to the outlet. So all inverts of a network are found together, as the
cheapest solution that keeps the rules.

The pipes are cut into *segments*, each of which gets one straight grade. The ends of segments are
called *knots*, and the unknowns are the inverts z at the knots. Where a pipe carries on, two
segments share a knot. Where a pipe enters another, it has a knot of its own, so it can enter
higher. Each knot has a window, with a target inside it:

    highest = ground − minimum cover − diameter
    target  = ground − the drain's depth
    lowest  = ground − maximum depth

Three rules are hard constraints:

    z(top of a segment) − z(its bottom) ≥ minimum grade × its length
    z(end of an entering pipe) ≥ z(the pipe that it enters)
    z(outlet) ≥ the lowest invert that the outlet may have

Everything else is a cost, in square metres of long section. From the dearest to the cheapest:

1. The area by which the pipe lies outside its windows, times a very large factor. Because this is
   a cost and not a constraint, a design exists on any ground, and its breach is as small as can be.
2. The height by which a lateral enters its main lower than it should, times a price.
3. The area between the invert and its target, plus a price for each change of grade. That price
   gives a few long straight grades in place of a pipe that follows every bump.

These costs are absolute values, which are not linear. The usual remedy is to split each quantity
into parts that cannot be negative, and to charge for each part:

    z = target + up − down + too_high − too_low
    change of grade = flattening − steepening

Here `up` and `down` are cheap, but end at the edges of the window. `too_high` and `too_low` are
dear, and have no bound. The cheapest solution never uses two opposite parts at once.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, hstack, vstack

from ..numerics.arrays import Bools, Floats, Ints, group_max, group_min, group_sum
from ..numerics.compat import solve_linear_program
from ..numerics.profiles import Profile
from ..topology.segments import Segments
from ..topology.site import Site
from .limits import Limits, PipeClearance

_GRADE_BREAK_PRICE = 1000.0  # m² per unit of grade: a break of 0.1% must save 1 cm over 100 m
_LOW_ENTRY_PRICE = 2e3  # m² per m: this outweighs any target depth, but no limit of cover or depth
_BREACH_FACTOR = 1e5  # area outside the window costs this many times as much as area inside it
_MINIMUM_BREACH_LENGTH = 1  # m: a breach at a knot is charged over at least this length
_NEGLIGIBLE_BREACH = 1e-4  # m


@dataclass(frozen=True)
class _Windows:
    """Where the invert should lie at each knot.

    Attributes:
        lowest: The lowest invert that keeps the maximum depth (m).
        target: The invert that is wanted (m).
        highest: The highest invert that keeps the minimum cover (m).
        length: The length of pipe that the knot stands for (m). It is 0 if only skipped lines meet
            there, and then the window has no effect.
    """

    lowest: Floats
    target: Floats
    highest: Floats
    length: Floats


@dataclass(frozen=True)
class _Inequalities:
    """Rules of the form `matrix @ z >= minimum`, where z holds the inverts at the knots."""

    matrix: csr_matrix
    minimum: Floats


class GradeProgram:
    """The linear program for some whole networks.

    A skipped line must keep the hard constraints, but has no window.

    Args:
        site: The site.
        ground: The ground that the pipes should follow (m).
        segments: The segments of those networks.
        reach_continues: For each reach of the site, whether it is one pipe with the next reach.
        clearance: The room to leave for the pipe in each reach of the site.
        limits: The limits of grade, cover, depth and outlet level.
    """

    def __init__(
        self,
        site: Site,
        ground: Profile,
        segments: Segments,
        reach_continues: Bools,
        clearance: PipeClearance,
        limits: Limits,
    ) -> None:
        self._site = site
        self._ground = ground
        self._segments = segments
        self._clearance = clearance
        self._limits = limits
        self._continues = segments.continuing(reach_continues)
        self._enters_other_pipe = ~self._continues & (segments.parent >= 0)

        # The knot at the top of a segment has that segment's number. The knot at its bottom is the
        # top of the next segment if the pipe continues, and otherwise gets a further number.
        ends_pipe = ~self._continues
        further_knot = len(segments) + np.cumsum(ends_pipe) - 1
        self._top_knot = np.arange(len(segments))
        self._bottom_knot = np.where(self._continues, segments.parent, further_knot)
        self._knot_count = len(segments) + int(ends_pipe.sum())

    def solve(self) -> tuple[Floats, Floats, Bools]:
        """Find the cheapest inverts.

        Returns:
            For each segment: the invert at its upstream end (m), the invert at its downstream end
            (m), and whether either of them lies outside its window.
        """
        windows = self._windows()
        invert, breach = _cheapest_inverts(
            windows, self._hard_constraints(), self._wanted_entries(), self._grade_changes()
        )
        is_outside = (breach > _NEGLIGIBLE_BREACH) & (windows.length > 0)
        top = self._top_knot
        bottom = self._bottom_knot
        return invert[top], invert[bottom], is_outside[top] | is_outside[bottom]

    def _windows(self) -> _Windows:
        """Return each knot's window, which must suit all the segments that end at that knot."""
        segments = self._segments
        limits = self._limits
        count = self._knot_count

        # These arrays list the tops and then the bottoms of the segments that are not skipped.
        used = np.flatnonzero(~self._site.skipped[segments.line])
        segment = np.tile(used, 2)
        knot = np.append(self._top_knot[used], self._bottom_knot[used])
        upper_ground, lower_ground = segments.levels(self._ground)
        ground = np.append(upper_ground[used], lower_ground[used])

        # Between two knots the ground strays from their chord, and the window shrinks by as much.
        bump, dip = self._bumps_and_dips(upper_ground, lower_ground)
        diameter = self._clearance.diameter[segments.reach]
        minimum_depth = (dip + diameter)[segment] + limits.minimum_cover
        lowest = group_max(knot, ground + bump[segment] - limits.maximum_depth, count)
        highest = group_min(knot, ground - minimum_depth, count)
        # Where no invert can keep both limits, the window closes halfway between them.
        halfway = (lowest + highest) / 2
        lowest = np.minimum(lowest, halfway)
        highest = np.maximum(highest, halfway)

        wanted_depth = self._site.drains.depth[segments.line[segment]]
        target = np.clip(group_min(knot, ground - wanted_depth, count), lowest, highest)
        # A knot on skipped lines has no cost, but the solver still needs a number for it.
        placeholder = np.nanmean(target) if len(knot) else 0.0
        return _Windows(
            lowest=np.nan_to_num(lowest, nan=placeholder),
            target=np.nan_to_num(target, nan=placeholder),
            highest=np.nan_to_num(highest, nan=placeholder),
            length=group_sum(knot, segments.length[segment] / 2, count),
        )

    def _bumps_and_dips(self, upper_ground: Floats, lower_ground: Floats) -> tuple[Floats, Floats]:
        """Return how far (m) the ground rises above, and sinks below, each segment's chord."""
        segments = self._segments
        ground = self._ground
        segment, point = ground.between(segments.line, segments.upper, segments.lower, 0.0)
        share = np.abs(ground.chainage[point] - segments.upper[segment]) / segments.length[segment]
        chord = upper_ground[segment] + share * (lower_ground - upper_ground)[segment]
        above_chord = ground.value[point] - chord
        bump = group_max(segment, above_chord, len(segments), 0.0)
        dip = group_max(segment, -above_chord, len(segments), 0.0)
        return bump, dip

    def _hard_constraints(self) -> _Inequalities:
        """Return the rules for the minimum grade, for the junctions and for the outlets."""
        segments = self._segments
        falls = self._rows((self._top_knot, 1.0), (self._bottom_knot, -1.0))
        minimum_fall = self._limits.minimum_grade * segments.length

        entering = np.flatnonzero(self._enters_other_pipe)

        lowest_outlet = self._limits.lowest_outlets(self._site)[segments.network]
        at_outlet = np.flatnonzero((segments.parent < 0) & np.isfinite(lowest_outlet))
        outlet_inverts = self._rows((self._bottom_knot[at_outlet], 1.0))
        return _Inequalities(
            matrix=vstack([falls, self._entry_heights(entering), outlet_inverts], "csr"),
            minimum=np.concatenate(
                [minimum_fall, np.zeros(len(entering)), lowest_outlet[at_outlet]]
            ),
        )

    def _wanted_entries(self) -> _Inequalities:
        """Return the heights at which pipes should enter their mains, where the depth allows."""
        height = self._clearance.entry_height[self._segments.reach]
        entering = np.flatnonzero(self._enters_other_pipe & (height > 0))
        return _Inequalities(matrix=self._entry_heights(entering), minimum=height[entering])

    def _entry_heights(self, entering: Ints) -> csr_matrix:
        """Return rows that give the height of these segments' ends above the pipes they enter."""
        entered = self._segments.parent[entering]
        return self._rows((self._bottom_knot[entering], 1.0), (self._top_knot[entered], -1.0))

    def _grade_changes(self) -> csr_matrix:
        """Return a row for each knot inside a pipe: the grade above it minus the grade below it."""
        above = np.flatnonzero(self._continues)
        below = self._segments.parent[above]
        per_length_above = 1 / self._segments.length[above]
        per_length_below = 1 / self._segments.length[below]
        return self._rows(
            (self._top_knot[above], per_length_above),
            (self._top_knot[below], -per_length_above - per_length_below),
            (self._bottom_knot[below], per_length_below),
        )

    def _rows(self, *terms: tuple[Ints, Floats | float]) -> csr_matrix:
        """Build a sparse matrix with a column for each knot.

        Each term is a pair of knots and coefficients, and puts one entry into every row.
        """
        row_count = len(terms[0][0])
        rows = np.tile(np.arange(row_count), len(terms))
        columns = np.concatenate([knot for knot, _ in terms])
        values = np.concatenate([np.broadcast_to(factor, row_count) for _, factor in terms])
        return csr_matrix((values, (rows, columns)), shape=(row_count, self._knot_count))


def _cheapest_inverts(
    windows: _Windows, hard: _Inequalities, entries: _Inequalities, grade_changes: csr_matrix
) -> tuple[Floats, Floats]:
    """Put the program into the solver's standard form, and solve it.

    The unknowns come in seven blocks, and none is negative. `up`, `down`, `too_high` and `too_low`
    have a value for each knot. `steepening` and `flattening` have one for each change of grade. The
    last block holds the height by which each entry falls short of what is wanted.

    Returns:
        The invert at each knot (m), and how far it lies outside its window (m).
    """
    target = windows.target
    knot_count = len(target)
    change_count = grade_changes.shape[0]
    entry_count = len(entries.minimum)

    def in_blocks(by_knot: csr_matrix, steepening: csr_matrix, shortfall: csr_matrix) -> csr_matrix:
        blocks = [by_knot, -by_knot, by_knot, -by_knot, steepening, -steepening, shortfall]
        return hstack(blocks, "csr")

    # Inequalities: rules @ z + shortfall ≥ minimum. Only the entries, which come first, may fall
    # short. Both sides are negated below, because the solver takes upper bounds.
    rules = vstack([entries.matrix, hard.matrix], "csr")
    minimum = np.append(entries.minimum, hard.minimum)
    inequalities = in_blocks(
        rules,
        steepening=csr_matrix((len(minimum), change_count)),
        shortfall=_identity_on_top(len(minimum), entry_count),
    )
    # Equations: grade_changes @ z + steepening − flattening = 0.
    equations = in_blocks(
        grade_changes,
        steepening=_identity_on_top(change_count, change_count),
        shortfall=csr_matrix((change_count, entry_count)),
    )

    length = windows.length
    breach_length = np.where(length > 0, np.maximum(length, _MINIMUM_BREACH_LENGTH), 0)
    breach_price = _BREACH_FACTOR * breach_length
    break_price = np.full(change_count, _GRADE_BREAK_PRICE)
    entry_price = np.full(entry_count, _LOW_ENTRY_PRICE)
    cost = np.concatenate(
        [length, length, breach_price, breach_price, break_price, break_price, entry_price]
    )

    upper_bound = np.full(len(cost), np.inf)
    upper_bound[:knot_count] = windows.highest - target
    upper_bound[knot_count : 2 * knot_count] = target - windows.lowest
    solution = solve_linear_program(
        cost,
        A_ub=-inequalities,
        b_ub=rules @ target - minimum,
        A_eq=equations,
        b_eq=-(grade_changes @ target),
        bounds=np.column_stack([np.zeros(len(cost)), upper_bound]),
    )
    up, down, too_high, too_low = solution[: 4 * knot_count].reshape(4, knot_count)
    shift = up - down + too_high - too_low
    return target + shift, too_high + too_low


def _identity_on_top(row_count: int, column_count: int) -> csr_matrix:
    """Return an identity matrix of `column_count` columns, with any further rows left empty."""
    diagonal = np.arange(column_count)
    ones = np.ones(column_count)
    return csr_matrix((ones, (diagonal, diagonal)), shape=(row_count, column_count))
