"""A finished design as rows of fields, stations, problems and log lines."""

from __future__ import annotations

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.design.finishing import FinishedDesign
from ...hydraulics.findings import Findings, Kind, Status
from ...hydraulics.numerics.arrays import group_any, take
from ...hydraulics.topology.problems import crossings, outlet_problems
from ..reading.layout import Layout
from . import fields as f
from .problems import problem_points
from .shapes import Shapes
from .sizes import SizedOutcome
from .stations import station_table, warn_of_breaches
from .wording import Wording


class FinishedOutcome(SizedOutcome):
    """A sizing that has also been checked against the ground."""

    def __init__(self, layout: Layout, finished: FinishedDesign, catalogue: Catalogue) -> None:
        self.checked, proof = finished.checked, finished.sized.assessment.site
        self._breach = np.where(proof.skipped, Status.OK, self.checked.status)
        super().__init__(layout, finished.sized, catalogue)
        # The assessment has told of a lack of cover already.
        breaches = self.checked.findings.without([Kind.TOO_SHALLOW])
        Wording(layout.plane, proof.drains.lines).note(self.notes, breaches)

    def _input_findings(self) -> Findings:
        """Ground that rises to an outlet is no fault if the pipe can be laid against it."""
        site, line = self.sized.site, self.sized.line
        count = len(site.outlet_level)
        breached = group_any(site.line_network[line], self._breach != Status.OK, count)
        return Findings(site.findings, outlet_problems(site, breached))

    def table(self) -> f.Table:
        checked, skipped = self.checked, self.site.skipped
        columns = {
            f.GRADE: checked.least_grade,
            f.CUT: checked.most_depth,
            f.BREACH: checked.breach,
            f.BREACH_LENGTH: checked.breach_length,
            f.LINE: np.arange(len(skipped)) + 1,
        }
        return super().table() | {
            field: self.drawn.padded(np.where(skipped, np.nan, values))
            for field, values in columns.items()
        }

    def stations(self) -> tuple[f.Table, Shapes]:
        at = take(self.checked.stations, ~self.site.skipped[self.checked.stations.run])
        labels = [self.label(row) for row in range(len(self.site.drains))]
        return station_table(self.layout.plane, self.site.drains.lines, at, labels)

    def problems(self) -> tuple[f.Table, Shapes]:
        """What the design could not mend."""
        sized = self.sized
        findings = Findings(self._input_findings(), crossings(sized.site))
        for found in self.checked.findings:
            piece = found.line
            along = np.sign(sized.lower - sized.upper)[piece] * found.chainage
            findings.add(found.kind, sized.line[piece], found.value, sized.upper[piece] + along)
        return problem_points(self.layout, findings)

    def _warn_of_cover(self) -> None:
        warn_of_breaches(self.layout.log, self._breach)
