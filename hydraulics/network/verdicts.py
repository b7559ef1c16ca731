"""The status of each row of results."""

from __future__ import annotations

import numpy as np

from ..findings import ASSESSED, Status
from ..numerics.arrays import Bools, Floats, Ints, group_any, group_sum
from .flow import SolvedFlow, exits
from .model import NO_FLOW

UNCLEAN_SHARE = 0.1  # of a drain's length: with more it silts
HELD_SHARE = 0.8  # of the design flow: with less a drain is held back


class Verdicts:
    """`row` is the row of each segment, and `end` the segment by which water leaves each row."""

    def __init__(self, flow: SolvedFlow, row: Ints, count: int) -> None:
        model, cells = flow.model, flow.model.cells
        last, self.leaves = exits(flow, row)
        end = np.zeros(count, int)
        end[row[last]] = last
        self.row, self.end, self._count = row, end, count
        self.live = ~model.site.skipped[cells.segments.line]
        self.inflow = self.total(cells.total(flow.solution.inflow))
        self.length, self.unclean = (
            self.total(cells.segments.length),
            self.total(flow.unclean_length),
        )
        self.holder = np.where(flow.held_by[end] < 0, -1, row[flow.held_by[end]])

        starved = self.inflow < HELD_SHARE * self.total(cells.total(model.design_inflow))
        held = (self.holder >= 0) & (starved | self.somewhere(flow.over_ground >= 0))
        flows = self.somewhere(flow.solution.flow[cells.bottom] > NO_FLOW)
        self.applies = {
            Status.SILTING: self.unclean > UNCLEAN_SHARE * self.length,
            Status.FAST: self.somewhere(flow.peak > model.site.settings.most_velocity),
            Status.ADVERSE: self.somewhere(flow.rises),
            Status.BACKWATER: held,
            Status.OVERLOADED: self.somewhere(flow.too_narrow),
            Status.DRY: ~flows & ~held,
            Status.UNSOLVED: self.somewhere(~flow.solution.settled[cells.segments.network]),
            Status.SKIPPED: ~self.somewhere(self.live),
        }
        self.status = np.zeros(self._count, int)
        for verdict in ASSESSED[1:]:
            self.status[self.applies[verdict]] = verdict

    def total(self, values: Floats) -> Floats:
        """The sum of a value of the segments, for each row."""
        return group_sum(self.row[self.live], values[self.live], self._count)

    def somewhere(self, mask: Bools) -> Bools:
        return group_any(self.row, mask & self.live, self._count)
