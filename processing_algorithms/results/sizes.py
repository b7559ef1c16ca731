"""A sizing as rows of fields, a bill and log lines."""

from __future__ import annotations

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.constants import COVER_TOLERANCE
from ...hydraulics.design.sizing import SizedPipes, bill_of, saving
from ...hydraulics.findings import Findings, Kind, Status
from ...hydraulics.network.assessment import NetworkTotals
from ...hydraulics.topology.problems import outlet_problems
from ..parameters.kinds import Unit
from ..reading.layout import Layout
from ..runtime.messages import tr
from . import fields as f
from .design import redrawn_design
from .log import log_layout, warn_of_fitted_rises
from .outcome import Outcome
from .shapes import redraw
from .wording import Wording

USUAL_RATES = (3.0, 30.0)  # mm/day
# The cut lines tell these again, and at the right piece.
_TOLD_AGAIN = (Kind.GAP_FILLED, Kind.NEAR_MISS)


class SizedOutcome(Outcome):
    """One row for each piece of one size, and then for each feature that has none."""

    def __init__(self, layout: Layout, sized: SizedPipes, catalogue: Catalogue) -> None:
        self.sized, site = sized, sized.site
        cut, unit = (sized.line, sized.upper, sized.lower), layout.units.height
        self.drawn = drawn = redraw(layout, sized.assessment.site.drains.lines, cut, unit)
        self._of_the_input = self._input_findings().without(_TOLD_AGAIN)
        notes = layout.features.notes.take(drawn.source)
        Wording(layout.plane, site.drains.lines).note_pieces(
            notes, self._of_the_input, drawn.line, drawn.upper, drawn.lower
        )
        super().__init__(layout, sized.assessment, catalogue, drawn.source, notes)

        none, skipped = len(catalogue), self.results.status == Status.SKIPPED
        self._size = np.where(skipped, none, drawn.padded(sized.size, none))
        self._too_large = (self._size == none) & ~skipped
        text = tr("It gets no size. Its results are those of the catalogue's largest.")
        notes.add(np.flatnonzero(self._too_large), text)

    def _input_findings(self) -> Findings:
        return Findings(self.sized.site.findings, outlet_problems(self.sized.site))

    @property
    def findings(self) -> Findings:
        return super().findings.without((Kind.UPHILL, Kind.OUTLET_NOT_LOWEST))

    @property
    def networks(self) -> NetworkTotals:
        return self.sized.networks

    def table(self) -> f.Table:
        roughness = self.site.drains.roughness / self.layout.roughness_unit
        sizes = {
            f.SIZE: self.catalogue.names(self._size),
            f.DIAMETER: np.append(self.catalogue.diameter, np.nan)[self._size],
            f.ROUGHNESS: np.where(
                self._size == len(self.catalogue), np.nan, self.drawn.padded(roughness)
            ),
        }
        design = redrawn_design(self.layout, self.sized.site, self.drawn, graded=True, sized=True)
        return super().table() | sizes | design

    def bill(self) -> f.Table:
        bill = bill_of(self.sized, self.catalogue)
        return {
            f.SIZE: self.catalogue.names(bill.size),
            f.DIAMETER: np.append(self.catalogue.diameter, np.nan)[bill.size],
            f.LENGTH: bill.length,
            f.COST: bill.cost,
            f.JUNCTIONS: bill.junctions,
            f.REDUCERS: bill.reducers,
            f.END_CAPS: bill.end_caps,
            f.OUTLETS: bill.outlets,
        }

    def summary(self) -> list[str]:
        lines, networks = super().summary(), self.networks
        known = networks.area > 0
        if known.any():
            area = networks.area[known].sum()
            text = tr(
                "The pipes are sized for {rate:.1f} mm/day over {area:.2f} ha.",
                rate=networks.design_flow[known].sum() / area / Unit.RATE.size,
                area=area / Unit.AREA.size,
            )
            lines.append(text)
        return lines

    def log(self) -> None:
        log = self.layout.log
        log_layout(self.layout, self.sized.site, self._of_the_input)
        warn_of_fitted_rises(log, self.sized.site)
        super().log()
        share = saving(self.sized, self.catalogue)
        log.inform(
            tr("Stepping the sizes saves {share:.0%} against one size for each drain.", share=share)
        )
        if self._too_large.any():
            log.warn(
                tr(
                    "Some flows are too large for the catalogue. Add larger sizes, or split the "
                    "network."
                )
            )
        self._warn_of_unusual_rates()
        self._warn_of_cover()

    def _warn_of_unusual_rates(self) -> None:
        """Of the water from the soil, as an inlet may rightly bring far more than its land."""
        networks, (low, high) = self.networks, USUAL_RATES
        rate = networks.rate * (1 - networks.inlet_flow / np.maximum(networks.design_flow, 1e-12))
        rate = (rate / Unit.RATE.size).round(6)
        unusual = np.flatnonzero((rate < low) | (rate > high))
        if len(unusual):
            worst = unusual[np.abs(np.log(np.maximum(rate[unusual], 1e-3) / 10)).argmax()]
            text = tr(
                "Network {number} is sized for {rate:.1f} mm/day, where practice is {low:g} to "
                "{high:g} (networks outside that: {count}). Check K and the water table, or give "
                "DRAINAGE_RATE.",
                number=self.site.network_number[worst],
                rate=rate[worst],
                low=low,
                high=high,
                count=len(unusual),
            )
            self.layout.log.warn(text)

    def _warn_of_cover(self) -> None:
        cover = self.results.cover
        thin = np.flatnonzero(cover < self.site.settings.least_cover - COVER_TOLERANCE)
        if len(thin):
            worst = thin[cover[thin].argmin()]
            text = tr(
                "Pipes with less than MIN_COVER over their size: {count}. {name} has "
                '{cover:.2f} m. Run "Design drawn drains", which leaves room for them.',
                count=len(thin),
                name=self.label(worst),
                cover=cover[worst],
            )
            self.layout.log.warn(text)
