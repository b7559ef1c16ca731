"""The status of each row of results.

A *row* of results stands for a feature of the user's layer, or for a reach (a stretch between
junctions). It consists of *segments*, which are stretches on one grade. This module gathers the
facts about a row's segments, and finds which verdicts apply to the row. Its status is the one that
comes last in `ASSESSED`. `Status` describes each verdict.
"""

from __future__ import annotations

import numpy as np

from ..findings import ASSESSED, Status
from ..numerics.arrays import (
    Bools,
    Floats,
    Ints,
    best_in_group,
    group_any,
    group_max,
    group_min,
    group_sum,
)
from .flow import SolvedFlow
from .model import NO_FLOW

UNCLEAN_SHARE = 0.1  # a drain silts up if more than this share of its length is not kept clean
HELD_SHARE = 0.8  # a drain is held back if it gets less than this share of its design flow


class Verdicts:
    """The verdicts on some rows of results, and the totals that they rest on.

    Skipped segments count for nothing in the totals.

    Args:
        flow: The solved flow.
        row: The row of each segment.
        count: The number of rows. A row without segments is skipped.

    Attributes:
        row: The row of each segment.
        is_assessed: Whether each segment is assessed, and not skipped.
        is_exit: Whether the water leaves its row at the lower end of each segment.
        main_exit: For each row, the segment by which the most water leaves it.
        inflow: Each row's own inflow, in m³/s.
        length: Each row's length, in m.
        unclean_length: The length of each row that is not kept clean of silt, in m.
        held_by: For each row, the row downstream that holds it full, or −1 if none does.
        applies: For each status but OK, whether it applies to each row.
        status: The number of each row's `Status`.
    """

    def __init__(self, flow: SolvedFlow, row: Ints, count: int) -> None:
        cells = flow.model.cells
        segments = cells.segments
        self._count = count
        self.row = row
        self.is_assessed = ~flow.model.site.skipped[segments.line]
        self.is_exit = (segments.parent < 0) | (row[segments.parent] != row)
        self.main_exit = self._find_main_exits(flow)

        self.inflow = self.total(cells.total(flow.solution.inflow))
        self.length = self.total(segments.length)
        self.unclean_length = self.total(flow.unclean_length)
        holding_segment = flow.held_by[self.main_exit]
        self.held_by = np.where(holding_segment < 0, -1, row[holding_segment])

        self.applies = self._find_what_applies(flow)
        self.status = np.full(count, Status.OK.value)
        for verdict in ASSESSED[1:]:  # each overrules those before it
            self.status[self.applies[verdict]] = verdict

    def _find_main_exits(self, flow: SolvedFlow) -> Ints:
        """Return the segment by which the most water leaves each row, or 0 if the row has none.

        A skipped segment comes last. Ties go to the larger design flow, and then to the longer one.
        """
        model = flow.model
        exits = np.flatnonzero(self.is_exit)
        node = model.cells.bottom[exits]
        best = best_in_group(
            self.row[exits],
            ~self.is_assessed[exits],
            -flow.solution.flow[node],
            -model.design_flow[node],
            -model.cells.segments.length[exits],
        )
        chosen = exits[best]
        main_exit = np.zeros(self._count, int)
        main_exit[self.row[chosen]] = chosen
        return main_exit

    def _find_what_applies(self, flow: SolvedFlow) -> dict[Status, Bools]:
        """Return, for each status but OK, whether it applies to each row."""
        model = flow.model
        cells = model.cells
        design_inflow = self.total(cells.total(model.design_inflow))
        takes_too_little = self.inflow < HELD_SHARE * design_inflow
        pressure_reaches_ground = self.somewhere(flow.level_over_ground >= 0)
        has_backwater = (self.held_by >= 0) & (takes_too_little | pressure_reaches_ground)
        has_flow = self.somewhere(flow.solution.flow[cells.bottom] > NO_FLOW)
        return {
            Status.SILTING: self.unclean_length > UNCLEAN_SHARE * self.length,
            Status.FAST: self.somewhere(flow.peak_velocity > model.site.settings.most_velocity),
            Status.ADVERSE: self.somewhere(flow.is_adverse),
            Status.BACKWATER: has_backwater,
            Status.OVERLOADED: self.somewhere(flow.is_too_narrow),
            Status.DRY: ~has_flow & ~has_backwater,
            Status.UNSOLVED: self.somewhere(~flow.solution.converged[cells.segments.network]),
            Status.SKIPPED: ~self.somewhere(self.is_assessed),
        }

    def total(self, values: Floats) -> Floats:
        """Take one value for each segment, and return their sum for each row."""
        return group_sum(self.row[self.is_assessed], values[self.is_assessed], self._count)

    def maximum(self, values: Floats) -> Floats:
        """Take one value for each segment, and return their maximum for each row, or NaN."""
        return group_max(self.row[self.is_assessed], values[self.is_assessed], self._count)

    def minimum(self, values: Floats) -> Floats:
        """Take one value for each segment, and return their minimum for each row, or NaN."""
        return group_min(self.row[self.is_assessed], values[self.is_assessed], self._count)

    def somewhere(self, mask: Bools) -> Bools:
        """Take a condition for each segment, and return whether it holds anywhere in each row."""
        return group_any(self.row, mask & self.is_assessed, self._count)
