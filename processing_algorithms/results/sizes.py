"""The result of pipe sizing, as a table, a bill of quantities and log messages.

Sizing cuts each input line into pieces, each of one catalogue size, and then assesses the pieces.
So there are two sets of lines here. `sized.site` holds the input's lines, and `site` holds the
pieces. Findings on the input's lines are copied to the pieces that they fall on.

A size is an index into the catalogue. The index just past its end, `len(catalogue)`, means that
the row has no size.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.catalogue import Catalogue
from ...hydraulics.design.sizing import SizedPipes, bill_of, saving
from ...hydraulics.findings import Findings, Kind, Status
from ...hydraulics.network.assessment import NetworkTotals
from ...hydraulics.numerics.arrays import Floats, Ints
from ...hydraulics.topology.problems import outlet_problems
from ..parameters.kinds import Unit
from ..reading.layout import Layout
from ..reading.sizes import size_records
from ..runtime.messages import tr
from . import fields
from .design import redrawn_design
from .log import log_layout, warn_of_fitted_rises
from .outcome import Outcome
from .shapes import redraw
from .wording import Wording

# Drainage rates in mm/day. Sizing for a rate outside the usual range suggests a wrong input.
_MIN_USUAL_RATE = 3.0
_MAX_USUAL_RATE = 30.0
_TYPICAL_RATE = 10  # The warning names the network that is off from this by the largest factor.
_TINY_RATE = 1e-3  # This stands in for a rate of zero, which has no logarithm.
_RATE_DECIMALS = 6  # Rounding keeps a rate that is exactly on a limit inside the range.
_MINIMUM_SAVING = 0.005  # A smaller share would be shown as 0%.
_TINY_FLOW = 1e-12  # m³/s: avoids a division by zero

# The assessment of the pieces finds these again, and on the right piece.
_FOUND_AGAIN_ON_PIECES = (Kind.GAP_FILLED, Kind.NEAR_MISS)


class SizedOutcome(Outcome):
    """A sizing, with a row for each piece of one size, and then for the rest of the input.

    Attributes:
        sized: The pieces, their sizes and their assessment.
        drawn: The geometry of each row, and the input line that it was cut from.
    """

    def __init__(self, layout: Layout, sized: SizedPipes, catalogue: Catalogue) -> None:
        """Collect the results of `sized`, which was sized from `layout` and `catalogue`."""
        self.sized = sized
        pieces = sized.assessment.site.drains.lines
        cut = (sized.line, sized.upper, sized.lower)
        drawn = redraw(layout, pieces, cut, layout.units.height)
        self.drawn = drawn

        self._findings_on_input = self._input_findings().without(_FOUND_AGAIN_ON_PIECES)
        notes = layout.features.notes.take(drawn.source)
        wording = Wording(layout.plane, sized.site.drains.lines)
        wording.note_pieces(notes, self._findings_on_input, drawn.line, drawn.upper, drawn.lower)
        super().__init__(layout, sized.assessment, catalogue, drawn.source, notes)

        no_size = len(catalogue)
        is_skipped = self.results.status == Status.SKIPPED
        self._size = np.where(is_skipped, no_size, drawn.padded(sized.size, no_size))
        self._exceeds_catalogue = (self._size == no_size) & ~is_skipped
        text = tr("No size is assigned. The results are for the largest catalogue size.")
        notes.add(np.flatnonzero(self._exceeds_catalogue), text)

    def _input_findings(self) -> Findings:
        """Return the findings on the input's lines, including outlets that look wrong."""
        return Findings(self.sized.site.findings, outlet_problems(self.sized.site))

    @property
    def findings(self) -> Findings:
        """The findings on the pieces. The outlets are judged on the input's lines instead."""
        return super().findings.without((Kind.UPHILL, Kind.OUTLET_NOT_LOWEST))

    @property
    def networks(self) -> NetworkTotals:
        """The totals of each network, with the design flow that its pipes are sized for."""
        return self.sized.networks

    def table(self) -> fields.Table:
        """Return the assessment of each row, with its installed size and the design fields."""
        has_size = self._size != len(self.catalogue)
        roughness = self.drawn.padded(self.site.drains.roughness / self.layout.roughness_unit)
        names = self.catalogue.names(self._size)
        diameters = self._diameters_of(self._size)
        sizes = {
            fields.SIZE: names,
            fields.DIAMETER: diameters,
            fields.ROUGHNESS: np.where(has_size, roughness, np.nan),
            fields.SIZE_RECORD: size_records(list(names), diameters),
            fields.DEFECT: self.defects.words(len(self.drawn)),
        }
        design = redrawn_design(
            self.layout, self.sized.site, self.drawn, self.sized.outlets, graded=True, sized=True
        )
        return super().table() | sizes | design

    def bill(self) -> fields.Table:
        """Return the bill of quantities: the length, cost and fittings of each size in use."""
        bill = bill_of(self.sized, self.catalogue)
        return {
            fields.SIZE: self.catalogue.names(bill.size),
            fields.DIAMETER: self._diameters_of(bill.size),
            fields.LENGTH: bill.length,
            fields.COST: bill.cost,
            fields.JUNCTIONS: bill.junctions,
            fields.REDUCERS: bill.reducers,
            fields.END_CAPS: bill.end_caps,
            fields.OUTLETS: bill.outlets,
        }

    def _diameters_of(self, size: Ints) -> Floats:
        """Return the inner diameter of each size in metres, or NaN where there is no size."""
        return np.append(self.catalogue.diameter, np.nan)[size]

    def summary(self) -> list[str]:
        """Return the assessment's summary, and the drainage rate that the pipes are sized for."""
        lines = super().summary()
        networks = self.networks
        has_area = networks.area > 0
        if has_area.any():
            area = networks.area[has_area].sum()
            design_flow = networks.design_flow[has_area].sum()
            text = tr(
                "The pipes are sized for {rate:.1f} mm/day over {area:.2f} ha.",
                rate=design_flow / area / Unit.RATE.size,
                area=area / Unit.AREA.size,
            )
            lines.append(text)
        return lines

    def log(self) -> None:
        """Write to the log about the input's lines, the assessed pieces and the chosen sizes."""
        log = self.layout.log
        log_layout(self.layout, self.sized.site, self._findings_on_input)
        warn_of_fitted_rises(log, self.sized.site)
        super().log()

        share = saving(self.sized, self.catalogue)
        if share >= _MINIMUM_SAVING:
            text = tr(
                "Stepping the sizes saves {share:.0%} compared with one size for each drain.",
                share=share,
            )
            log.inform(text)
        if self._exceeds_catalogue.any():
            text = tr(
                "Some flows are too large for the catalogue. Add larger sizes, or split the "
                "network."
            )
            log.warn(text)
        self._warn_of_unusual_rates()
        self.defects.warn_of_limits(log)

    def _warn_of_unusual_rates(self) -> None:
        """Warn of networks that are sized for a drainage rate outside the usual range.

        Only the water from the soil counts, as an inlet may rightly bring far more than the land.
        """
        networks = self.networks
        inlet_share = networks.inlet_flow / np.maximum(networks.design_flow, _TINY_FLOW)
        soil_rate = networks.rate * (1 - inlet_share)
        mm_per_day = (soil_rate / Unit.RATE.size).round(_RATE_DECIMALS)
        unusual = np.flatnonzero((mm_per_day < _MIN_USUAL_RATE) | (mm_per_day > _MAX_USUAL_RATE))
        if not len(unusual):
            return

        ratio = np.maximum(mm_per_day[unusual], _TINY_RATE) / _TYPICAL_RATE
        worst = unusual[np.abs(np.log(ratio)).argmax()]
        text = tr(
            "Network {number} is sized for {rate:.1f} mm/day, but usual practice is {low:g} to "
            "{high:g} mm/day.",
            number=self.site.network_number[worst],
            rate=mm_per_day[worst],
            low=_MIN_USUAL_RATE,
            high=_MAX_USUAL_RATE,
        )
        if len(unusual) > 1:
            text += " " + tr("{count} networks are outside this range.", count=len(unusual))
        if self.site.settings.rate:
            text += " " + tr("Check that DRAINAGE_RATE is in mm/day.")
        else:
            text += " " + tr("Check K and the water table, or give DRAINAGE_RATE.")
        self.layout.log.warn(text)
