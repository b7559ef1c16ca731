"""An assessment as rows of fields, totals and log lines."""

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
from . import fields as f
from .log import log_layout, log_status, warn_of_fitted_rises, warn_of_troughs
from .shapes import Shapes, line_shapes, point_shapes
from .wording import Wording, status_words

TOTALS = {
    "TOTAL_FLOW": translatable("Total flow, l/s"),
    "NETWORKS": translatable("Networks"),
    "FLAGGED": translatable("Flagged drains"),
}


class Outcome:
    """One row for each feature of the assessment. `source` is the input feature behind each."""

    def __init__(
        self,
        layout: Layout,
        assessment: Assessment,
        catalogue: Catalogue,
        source: Ints | None = None,
        notes: Notes | None = None,
    ) -> None:
        source = np.arange(len(layout.features)) if source is None else source
        notes = layout.features.notes.take(source) if notes is None else notes
        self.layout, self.assessment, self.catalogue = layout, assessment, catalogue
        self.source, self.notes, self.site = source, notes, assessment.site
        self.rows = assessment.features(len(source))
        self.results = self.rows.results
        Wording(label=self.label).note(notes, assessment.row_findings(self.rows, catalogue))
        self._wording = Wording(layout.plane, self.site.drains.lines)
        self._wording.note(notes, self.findings, self.site.drains.feature)

    @property
    def findings(self) -> Findings:
        """Those about the layout, by line."""
        return self.assessment.line_findings

    @property
    def networks(self) -> NetworkTotals:
        return self.assessment.networks

    def label(self, row: int) -> str:
        return self.layout.features.label(int(self.source[row]))

    def _table(self, results: Results, notes: Notes) -> f.Table:
        sizes = self.catalogue.names(self.catalogue.next_size(results.optimal_diameter))
        values: f.Table = {}
        for field in f.ASSESSED:
            values[field] = sizes if field == f.SIZE else field.values_in(results)
        return {f.STATUS: status_words(results.status), **values, f.NOTES: notes.column()}

    def table(self) -> f.Table:
        return self._table(self.results, self.notes)

    def reaches(self) -> tuple[f.Table, Ints, Shapes]:
        """Each stretch between junctions, drawn downstream."""
        tree, rows = self.site.tree, self.assessment.reaches
        cut = tree.line, tree.upper, tree.lower
        shapes = line_shapes(self.layout.plane, self.site.drains.lines.cut(*cut))
        source = self.site.drains.feature[tree.line]
        notes = self.layout.features.notes.take(source)
        by_reach = Wording(label=lambda reach: self.label(source[reach]))
        by_reach.note(notes, self.assessment.row_findings(rows, self.catalogue))
        self._wording.note_pieces(notes, self.assessment.line_findings, *cut)
        results = replace(rows.results, against_drawing=0 * rows.results.against_drawing)
        return self._table(results, notes), source, shapes

    def outlets(self) -> tuple[f.Table, Shapes]:
        live, networks, outlets = (
            self.site.live_networks,
            self.networks,
            self.site.tree.outlets,
        )
        table = {
            f.NETWORK: self.site.network_number,
            f.FLOW: networks.flow,
            f.DESIGN_FLOW: networks.design_flow,
            f.LEVEL: networks.level,
            f.LENGTH: networks.length,
            f.AREA: networks.area,
            f.RATE: networks.rate,
            f.GUESSED: outlets.guessed,
        }
        shapes = point_shapes(self.layout.plane, outlets.xy[live])
        return {field: values[live] for field, values in table.items()}, shapes

    def totals(self) -> dict[str, Any]:
        return {
            "TOTAL_FLOW": 1000
            * float(np.nansum(self.assessment.outflow(self.assessment.flow.solution))),
            "NETWORKS": int(self.site.live_networks.sum()),
            "FLAGGED": int((self.results.status != Status.OK).sum()),
        }

    def summary(self) -> list[str]:
        totals = self.totals()
        text = tr(
            "Drains: {drains}. Networks: {networks}. Total flow: {flow:.3f} l/s.",
            drains=len(self.source),
            networks=totals["NETWORKS"],
            flow=totals["TOTAL_FLOW"],
        )
        if by_inlets := 1000 * self.assessment.model.intake.inlets.flow.sum():
            text += " " + tr("Of that, inlets bring {flow:.3f} l/s.", flow=by_inlets)
        if self.site.settings.method != Method.PUBLISHED:
            return [text]
        flow = 1000 * np.nansum(self.assessment.outflow(self.assessment.network_solution))
        return [
            text,
            tr(
                "That is by the published closed form. The network method gives {flow:.3f} l/s.",
                flow=flow,
            ),
        ]

    def log(self) -> None:
        log_layout(self.layout, self.site, self.findings)
        warn_of_fitted_rises(self.layout.log, self.site)
        warn_of_troughs(self.layout, self.assessment.model)
        for line in self.summary():
            self.layout.log.inform(line)
        in_the_air = (self.results.cover < 0)[self.site.drains.feature] & ~self.site.fitted
        if count := len(np.unique(self.site.drains.feature[in_the_air])):
            text = tr(
                "Pipes that come out of the ground: {count}. Their cover is in sd_cover_m.",
                count=count,
            )
            self.layout.log.warn(text)
        log_status(self.layout.log, self.results.status)
