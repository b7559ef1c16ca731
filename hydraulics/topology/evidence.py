"""What speaks for or against each line end as its network's outlet.

Every piece of evidence is a price, in natural logarithms of odds: an end that costs 2.3 more than
another is a tenth as likely. Prices have one value for each line end.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from ..drains import Drains, Terrain
from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    group_any,
    group_max,
    group_median,
    group_min,
    group_sum,
)
from .arms import Arms
from .ditches import trenches_at_ends
from .joins import Joints

_IN_A_CORNER = 4.0  # the water would leave where two lines end
_OUT_BY_A_BRANCH = 1.5  # it would leave a pipe by a side branch that receives no other
_LONG_BRANCH = 1.5  # and that branch is as long as a lateral
_OUT_BY_A_SUBMAIN = 3.5
_ONE_OF_MANY = 3.0  # the end is one of a set of like, parallel lines
_AGAINST_THE_ANGLES = 4.0  # at most: laterals would point upstream
_PERFORATED = 3.0  # where the network has solid pipe
_NARROWER = 4.0  # for a pipe that is a size or more under the network's widest
_IN_A_TRENCH, _BEFORE_A_TRENCH = 8.0, 2.5
_AGAINST_A_DESIGN = 20.0
_HIGHER_WATER = 0.6  # on dead level ground only
# People draw downstream, upstream, or anyhow, and keep to a habit for nine lines in ten.
_HABITS, _KEPT = np.log([0.4, 0.15, 0.45]), 0.9
_CLEAREST_SLOPE = 3.5  # a clean slope says no more than this, as pipe can be laid against it
# Two ends differ by several times what the ground shows between them, as swells can be longer.
_SWELLS, _SCATTER_RANGE = 5.0, (0.02, 0.6)
_GROUND_LEEWAY, _INVERT_LEEWAY = 0.4, 0.05  # m: rises beyond these soon become impossible


def chance_difference(misfit: Floats) -> Floats:
    """By how much two levels may differ by chance, where the ground strays so far from a fit."""
    return np.clip(_SWELLS * misfit, *_SCATTER_RANGE)


@dataclass(frozen=True)
class Clues:
    """The drains and their land. `level` is the invert at both ends of each line, or NaN.

    Levels that differ by less than `scatter` may do so by chance. They are `surveyed`, or else
    only taken from the ground.
    """

    drains: Drains
    terrain: Terrain
    level: Floats
    scatter: Floats
    surveyed: bool


class Evidence:
    """The prices of one layout's line ends. `candidate` are the ends that could be an outlet."""

    def __init__(self, joints: Joints, clues: Clues, wanted: Bools) -> None:
        self._joints, self._clues, self._drains = joints, clues, clues.drains
        self._arms = arms = Arms(clues.drains.lines, joints)
        self._node = joints.nodes.end
        self.part, self.parts = joints.part[self._node], joints.parts
        self.junction = arms.junction_of_node[self._node]
        self._free = joints.free[self._node]
        self._line = np.arange(len(self._node)) // 2
        self.level, self._scatter = self._end_levels(), self._scatter_by_part()

        passed = group_any(arms.junction, self._widest_goes_on(), arms.junctions)[self.junction]
        possible = self._free | ~passed
        possible |= ~group_any(self.part, possible, self.parts)[self.part]  # a plain ring
        self.candidate = np.flatnonzero(possible & wanted[self.part])

    def _over_least(self, price: Floats) -> Floats:
        """Prices, less that of their part's cheapest candidate."""
        least = group_min(self.part[self.candidate], price[self.candidate], self.parts, np.inf)
        return np.maximum(price - least[self.part], 0)

    def _widest_goes_on(self) -> Bools:
        arms = self._arms
        width = np.nan_to_num(self._drains.diameter)[arms.line]
        widest = width >= group_max(arms.junction, width, arms.junctions)[arms.junction]
        return arms.on_passing_line | (arms.onward >= 0) & widest & widest[arms.onward]

    def of_the_layout(self) -> Floats:
        """All that depends neither on the levels nor on the direction of drawing."""
        shape = self._side_exits() + self._angles() + self._likeness() + _IN_A_CORNER * ~self._free
        return shape + self._pipes() + self._trenches() + self._design() + self._water_table()

    def _side_exits(self) -> Floats:
        """Water follows a pipe that receives others, and seldom leaves it by the side."""
        arms = self._arms
        bare, part = arms.meetings <= 1, arms.part[arms.junction]
        usual = group_median(part[bare], arms.stroke_length[bare], self.parts)[part]
        branch = _OUT_BY_A_BRANCH + _LONG_BRANCH * (arms.stroke_length > usual / 2)
        # A main may well start at the side of a header, which then has no free end of its own.
        has_free_end = group_any(arms.stroke, self._joints.free[arms.node], len(arms))[arms.stroke]
        way_on = group_any(arms.junction, has_free_end & ~arms.from_the_side, arms.junctions)
        submain = _OUT_BY_A_SUBMAIN * way_on[arms.junction]
        price = np.where(bare, branch, submain) * arms.from_the_side
        return arms.total_by_outlet(price)[self.junction]

    def _angles(self) -> Floats:
        """The laterals of a herringbone point downstream. One skewed field skews them all."""
        arms = self._arms
        turn = np.degrees(np.arccos(np.clip(arms.straightness, -1, 1)))
        sharp = group_sum(arms.way_out, np.clip((turn - 110) / 25, 0, 1), len(arms))
        total = self._over_least(arms.total_by_outlet(sharp)[self.junction])
        return _AGAINST_THE_ANGLES * np.tanh(total / _AGAINST_THE_ANGLES)

    def _likeness(self) -> Floats:
        """Laterals come in sets of like direction and length, and an outlet is the odd one out."""
        arms = self._arms
        arm = np.flatnonzero(self._joints.free[arms.node] & (arms.meetings <= 1))
        bearing = np.round(np.degrees(np.arctan2(*arms.heading[arm].T)) / 12).astype(np.int64)
        size = np.round(np.log(arms.stroke_length[arm]) / np.log(1.5)).astype(np.int64) + 50

        def key(turned: int, longer: int) -> Ints:
            part = arms.part[arms.junction[arm]]
            return (part * 30 + (bearing + turned) % 30) * 100 + size + longer

        kinds, first, kind, count = np.unique(key(0, 0), True, True, True)
        alike = np.zeros(len(kinds))
        for turned, longer in np.ndindex(3, 3):
            wanted = key(turned - 1, longer - 1)[first]
            at = np.minimum(np.searchsorted(kinds, wanted), len(kinds) - 1)
            alike += count[at] * (kinds[at] == wanted)
        price = np.zeros(len(self._joints.nodes))
        price[arms.node[arm]] = np.where(alike > 1, _ONE_OF_MANY + 1.3 * np.log(alike), 0)[kind]
        return price[self._node]

    def _pipes(self) -> Floats:
        """An outlet is on the widest pipe, and on solid pipe if there is any."""
        width, solid = self._drains.diameter[self._line], ~self._drains.perforated[self._line]
        narrower = np.log(group_max(self.part, width, self.parts)[self.part] / width) / np.log(1.25)
        has_solid = group_any(self.part, solid, self.parts)[self.part]
        return _NARROWER * np.clip(np.nan_to_num(narrower), 0, 1) + _PERFORATED * (
            has_solid & ~solid
        )

    def _trenches(self) -> Floats:
        lines, end = self._drains.lines, self.candidate[self._free[self.candidate]]
        found = trenches_at_ends(self._clues.terrain, lines, end)
        price = np.zeros(len(self.part))
        price[end] = -np.where(found.is_reached, _IN_A_TRENCH, _BEFORE_A_TRENCH * (found.ahead > 0))
        return price

    def _lines_against(self, counted: Bools) -> Floats:
        """How many of these lines would flow against their drawing. Parts of a line are shares."""
        arms = self._arms
        share = arms.length / self._drains.lines.length[arms.line] * counted[arms.line]
        return arms.total_by_outlet(share * (np.arange(len(arms)) % 2))[self.junction]

    def _design(self) -> Floats | float:
        """Lines that were added to a design do not turn it round."""
        designed = np.isfinite(self._drains.designed_network)
        if not designed.any():
            return 0.0
        return _AGAINST_A_DESIGN * np.minimum(
            10 * self._over_least(self._lines_against(designed)), 1
        )

    def _water_table(self) -> Floats | float:
        water = self._clues.terrain.water
        if water is None:
            return 0.0
        is_level = ~group_any(self.part, self._over_least(self.level) > 1e-3, self.parts)
        higher = self._over_least(np.nan_to_num(water.ends().ravel(), nan=1e9)) > 1e-3
        return _HIGHER_WATER * (higher & is_level[self.part])

    def of_the_drawing(self, downstream: int, upstream: int) -> Floats:
        """A habit of drawing, seen in this network and in so many others with a clear outlet."""
        against = self._lines_against(np.ones(len(self._drains), bool))
        along = np.bincount(self.part, minlength=self.parts)[self.part] / 2 - against
        along, against = along + downstream, against + upstream
        kept, broken = np.log([_KEPT, 1 - _KEPT])
        chances = (
            _HABITS[0] + along * kept + against * broken,
            _HABITS[1] + along * broken + against * kept,
            _HABITS[2] + (along + against) * np.log(0.5),
        )
        # The pieces of one main are drawn alike, so together they say no more than one line.
        return np.minimum(self._over_least(-np.logaddexp.reduce(chances)), kept - broken)

    def of_the_levels(self, end: Ints, rival: Ints) -> Floats:
        """What each end's level costs against its rival's. It is negative if the end is lower."""
        rise, scatter = self.level[end] - self.level[rival], self._scatter[self.part[end]]
        chance = np.minimum(np.abs(rise) / scatter, 10)
        is_real = np.minimum(log_ndtr(chance) - log_ndtr(-chance), _CLEAREST_SLOPE)
        leeway = (_INVERT_LEEWAY if self._clues.surveyed else _GROUND_LEEWAY) + scatter
        return np.sign(rise) * (is_real + 4 * np.log1p((rise / leeway) ** 2))

    def _scatter_by_part(self) -> Floats:
        scatter = self._clues.scatter[self._line]
        weight = self._drains.lines.length[self._line] * np.isfinite(scatter)
        square = group_sum(self.part, weight * np.nan_to_num(scatter) ** 2, self.parts)
        along_lines = np.sqrt(square / np.maximum(group_sum(self.part, weight, self.parts), 1e-9))
        if self._clues.surveyed:
            return along_lines + 1e-3
        return np.hypot(along_lines, chance_difference(self._off_a_plane()))

    def _off_a_plane(self) -> Floats:
        """How far each part's line ends stray from a plane: swells that no one line shows."""
        known = np.flatnonzero(np.isfinite(self._clues.level.ravel()))
        part, count = (
            self.part[known],
            np.maximum(np.bincount(self.part[known], None, self.parts), 1),
        )

        def mean(values: Floats) -> Floats:
            return group_sum(part, values, self.parts) / count

        x, y, z = (
            values[known] - mean(values[known])[part]
            for values in (*self._drains.lines.end_points().T, self._clues.level.ravel())
        )
        # Taking out one direction after the other is least squares, and is safe on a single line.
        y = y - x * (mean(x * y) / (mean(x * x) + 1e-6))[part]
        for axis in (x, y):
            z = z - axis * (mean(axis * z) / (mean(axis * axis) + 1e-6))[part]
        return np.sqrt(mean(z * z))

    def _end_levels(self) -> Floats:
        """A line without levels lies as low as the lowest line that it meets."""
        nodes, one, other = self._joints.nodes, self._joints.one, self._joints.other
        level = self._clues.level
        line, met = nodes.line[np.append(one, other)], nodes.line[np.append(other, one)]
        for _ in range(20):
            unknown = np.isnan(level[line, 0]) & ~np.isnan(level[met, 0])
            if not unknown.any():
                break
            lowest = group_min(line[unknown], level[met[unknown]].min(axis=1), len(level))
            level = np.where(np.isnan(level), lowest[:, None], level)
        return np.nan_to_num(level.ravel(), nan=1e4)
