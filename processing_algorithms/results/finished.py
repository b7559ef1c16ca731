"""The result of a complete design: its table, its stations, its problems and its warnings.

A finished design has been graded, sized, and then checked against the ground with the sizes that
were chosen. A breach is a place where that check finds a pipe with less than the minimum cover,
or deeper than the maximum depth. This module adds the check to the results of the sizing.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.design.finishing import FinishedDesign
from ...hydraulics.findings import Findings, Kind, Status
from ...hydraulics.numerics.arrays import group_any, take
from ...hydraulics.topology.problems import crossings, outlet_problems
from ..reading.layout import Layout
from . import fields
from .problems import problem_points
from .shapes import Shapes
from .sizes import SizedOutcome
from .stations import station_table
from .wording import Wording


class FinishedOutcome(SizedOutcome):
    """A sizing that has also been checked against the ground.

    Attributes:
        checked: The check of cover and depth, with a row for each piece of one pipe size.
    """

    def __init__(self, layout: Layout, finished: FinishedDesign, catalogue: Catalogue) -> None:
        """Collect the results of `finished`, which was designed from `layout` and `catalogue`."""
        sized_site = finished.sized.assessment.site
        self.checked = finished.checked
        # This must be set first, because the base class calls `_input_findings`.
        self._breach_status = np.where(sized_site.skipped, Status.OK, self.checked.status)
        super().__init__(layout, finished.sized, catalogue)

        # A breach that is no defect, such as a cut through a road, is still worth a note.
        breaches = self.defects.without_repeats(self.checked.findings.without([Kind.TOO_SHALLOW]))
        Wording(layout.plane, sized_site.drains.lines).note(self.notes, breaches)

    def _input_findings(self) -> Findings:
        """Return the findings on the input's lines, and question only the outlets that matter.

        Ground that rises towards an outlet is no fault if the pipe can be laid against it. So an
        outlet is questioned only if its network breaches a limit.
        """
        site = self.sized.site
        piece_network = site.line_network[self.sized.line]
        network_count = len(site.outlet_level)
        has_breach = group_any(piece_network, self._breach_status != Status.OK, network_count)
        return Findings(site.findings, outlet_problems(site, has_breach))

    def table(self) -> fields.Table:
        """Return the sizing's table, with each piece's minimum grade, maximum cut and breach."""
        checked = self.checked
        skipped = self.site.skipped
        columns = {
            fields.GRADE: checked.minimum_grade,
            fields.CUT: checked.maximum_depth,
            fields.BREACH: checked.breach,
            fields.BREACH_LENGTH: checked.breach_length,
            fields.LINE: np.arange(len(skipped)) + 1,
        }
        table = super().table()
        for field, values in columns.items():
            table[field] = self.drawn.padded(np.where(skipped, np.nan, values))
        return table

    def stations(self) -> tuple[fields.Table, Shapes]:
        """Return a row and a point for each station along the pieces that were not skipped."""
        all_stations = self.checked.stations
        stations = take(all_stations, ~self.site.skipped[all_stations.run])
        labels = [self.label(row) for row in range(len(self.site.drains))]
        return station_table(self.layout.plane, self.site.drains.lines, stations, labels)

    def problems(self) -> tuple[fields.Table, Shapes]:
        """Return a row and a point for each problem that the design could not remove."""
        sized = self.sized
        findings = Findings(self._input_findings(), crossings(sized.site))
        # A loose end has a defect of its own.
        loose_ends = sized.line[self.defects.findings.lines(Kind.LOOSE_END)]
        findings = findings.without_on([Kind.NEAR_MISS], loose_ends)
        return problem_points(self.layout, findings, self.defects.listed())
