"""The result of an assessment, as tables, totals and log messages.

The core returns an `Assessment`, which holds the flows and water levels of the solved networks.
An `Outcome` pairs it with the layer that it came from, and gives everything that is shown to the
user: a row for each feature, a row for each reach (a stretch of pipe between junctions), a point
for each outlet, the totals and the log. Layers, reports, exports and the panel all start from it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.drains import Method
from ...hydraulics.findings import Findings, Status
from ...hydraulics.network.assessment import Assessment, NetworkTotals
from ...hydraulics.network.results import Results
from ...hydraulics.numerics.arrays import Ints
from ..reading.layout import Layout
from ..reading.notes import Notes
from ..runtime.messages import tr, translatable
from . import fields
from .conversions import LITRES_PER_M3
from .defects import Defects
from .log import log_assumptions, log_layout, log_status, warn_of_fitted_rises, warn_of_troughs
from .shapes import Shapes, line_shapes, point_shapes
from .wording import Wording, status_words

# The ids and labels of the numbers that `Outcome.totals` returns.
TOTALS = {
    "TOTAL_FLOW": translatable("Total flow, l/s"),
    "NETWORKS": translatable("Networks"),
    "FLAGGED": translatable("Flagged drains"),
}


class Outcome:
    """An assessment, with one row for each feature of the result layer.

    Attributes:
        layout: The input layer and the settings that were read with it.
        assessment: The solved networks.
        catalogue: The pipe sizes from which a size is suggested for each row.
        site: The lines that were assessed, joined into networks.
        source: The input feature that each row comes from.
        notes: The sentences for each row's sd_notes.
        rows: The results of each row, with the verdicts behind its status.
        results: The results alone, in SI units.
        defects: The defects of the design, if the drains are one.
    """

    def __init__(
        self,
        layout: Layout,
        assessment: Assessment,
        catalogue: Catalogue,
        source: Ints | None = None,
        notes: Notes | None = None,
    ) -> None:
        """Summarise the assessment by row, and add its findings to the notes.

        By default there is one row for each input feature, which starts with that feature's notes.
        """
        if source is None:
            source = np.arange(len(layout.features))
        if notes is None:
            notes = layout.features.notes.take(source)
        self.layout = layout
        self.assessment = assessment
        self.catalogue = catalogue
        self.site = assessment.site
        self.source = source
        self.notes = notes
        self.rows = assessment.features(len(source))
        self.results = self.rows.results

        self.defects = Defects(self.site, layout.plane, self.label)

        # Defects come first, because a Shapefile cuts long notes off.
        self._wording = Wording(layout.plane, self.site.drains.lines)
        self._wording.note(notes, self.defects.findings, self.site.drains.feature)
        flow_findings = assessment.row_findings(self.rows, catalogue)
        flow_findings = self.defects.without_repeats(flow_findings, by_feature=True)
        Wording(label=self.label).note(notes, flow_findings)
        self._wording.note(notes, self.findings, self.site.drains.feature)

    @property
    def findings(self) -> Findings:
        """The findings about the layout, on the lines of `site`. Defects are not among them."""
        return self.defects.without_repeats(self.assessment.line_findings)

    @property
    def networks(self) -> NetworkTotals:
        """The flow, length and drained area of each network, in SI units."""
        return self.assessment.networks

    def label(self, row: int) -> str:
        """Return the name by which the user knows the input feature of a row."""
        return self.layout.features.label(int(self.source[row]))

    def table(self) -> fields.Table:
        """Return the status, the results and the notes of each row."""
        return self._table_of(self.results, self.notes)

    def _table_of(self, results: Results, notes: Notes) -> fields.Table:
        """Return these results as a table. The size is the next one above the optimal diameter."""
        size_names = self.catalogue.names(self.catalogue.next_size(results.optimal_diameter))
        table: fields.Table = {fields.STATUS: status_words(results.status)}
        for field in fields.ASSESSED:
            table[field] = size_names if field == fields.SIZE else field.values_in(results)
        table[fields.NOTES] = notes.column()
        return table

    def reaches(self) -> tuple[fields.Table, Ints, Shapes]:
        """Return the results for each reach, which is a stretch of pipe between junctions.

        Returns:
            The table, the input feature of each reach, and its line in the direction of flow.
        """
        tree = self.site.tree
        rows = self.assessment.reaches
        source = self.site.drains.feature[tree.line]
        lines = self.site.drains.lines.cut(tree.line, tree.upper, tree.lower)
        shapes = line_shapes(self.layout.plane, lines)

        notes = self.layout.features.notes.take(source)
        reach_wording = Wording(label=lambda reach: self.label(source[reach]))
        reach_wording.note(notes, self.assessment.row_findings(rows, self.catalogue))
        line_findings = Findings(self.defects.findings, self.findings)
        self._wording.note_pieces(notes, line_findings, tree.line, tree.upper, tree.lower)

        # No reach is drawn against the flow. A skipped reach keeps its NaN.
        against_drawing = np.where(np.isnan(rows.results.against_drawing), np.nan, 0.0)
        results = replace(rows.results, against_drawing=against_drawing)
        return self._table_of(results, notes), source, shapes

    def outlets(self) -> tuple[fields.Table, Shapes]:
        """Return the totals and the outlet point of each network that was not wholly skipped."""
        is_live = self.site.live_networks
        networks = self.networks
        outlets = self.site.tree.outlets
        columns = {
            fields.NETWORK: self.site.network_number,
            fields.FLOW: networks.flow,
            fields.DESIGN_FLOW: networks.design_flow,
            fields.LEVEL: networks.level,
            fields.LENGTH: networks.length,
            fields.AREA: networks.area,
            fields.RATE: networks.rate,
            fields.GUESSED: outlets.guessed,
        }
        table = {field: values[is_live] for field, values in columns.items()}
        return table, point_shapes(self.layout.plane, outlets.xy[is_live])

    def totals(self) -> dict[str, Any]:
        """Return the total flow in l/s, and the numbers of networks and of flagged rows.

        A row is flagged if it is not OK, or if it has a defect.
        """
        is_flagged = self.results.status != Status.OK
        for finding in self.defects.findings:
            is_flagged[self.site.drains.feature[finding.line]] = True
        outflow = self.assessment.outflow(self.assessment.flow.solution)
        return {
            "TOTAL_FLOW": LITRES_PER_M3 * float(np.nansum(outflow)),
            "NETWORKS": int(self.site.live_networks.sum()),
            "FLAGGED": int(is_flagged.sum()),
        }

    def summary(self) -> list[str]:
        """Return the lines that sum up the run in the log and the report. The totals come first."""
        totals = self.totals()
        headline = tr(
            "Drains: {drains}. Networks: {networks}. Total flow: {flow:.3f} l/s.",
            drains=len(self.source),
            networks=totals["NETWORKS"],
            flow=totals["TOTAL_FLOW"],
        )
        inlet_flow = LITRES_PER_M3 * self.assessment.model.intake.inlets.flow.sum()
        if inlet_flow:
            headline += " " + tr("Of that, inlets bring {flow:.3f} l/s.", flow=inlet_flow)
        if self.site.settings.method != Method.PUBLISHED:
            return [headline]

        network_outflow = self.assessment.outflow(self.assessment.network_solution)
        comparison = tr(
            "This total is from the published closed form. The network method gives "
            "{flow:.3f} l/s.",
            flow=LITRES_PER_M3 * np.nansum(network_outflow),
        )
        return [headline, comparison]

    def log(self) -> None:
        """Write the warnings, the summary and the count of each status to the run's log."""
        log = self.layout.log
        self.defects.warn(log)
        log_layout(self.layout, self.site, self.findings)
        log_assumptions(log, self.layout.assumptions(), self.results.status)
        warn_of_fitted_rises(log, self.site)
        warn_of_troughs(self.layout, self.assessment.model)
        for line in self.summary():
            log.inform(line)
        self._warn_of_exposed_pipes()
        log_status(log, self.results.status)

    def _warn_of_exposed_pipes(self) -> None:
        """Warn of pipes whose given inverts put their crowns above the ground."""
        basis = self.site.drains.basis
        if basis is not None and basis.knows_inverts:  # In a design, that is a defect.
            return
        line_row = self.site.drains.feature
        is_exposed = (self.results.cover < 0)[line_row] & ~self.site.fitted
        count = len(np.unique(line_row[is_exposed]))
        if count:
            text = tr(
                "The crown comes out of the ground on {count} of the pipes. Check the inverts "
                "where sd_cover_m is negative.",
                count=count,
            )
            self.layout.log.warn(text)
