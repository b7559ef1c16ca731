"""The findings about each drain that follow from the flow, or from skipped drains near it.

A drain has only one status, but may have many findings. They give the figure behind each verdict
that applies, and point out what no verdict covers, such as too little cover. A *row* is a row of
results, and a *segment* is one of the stretches on a single grade that make it up.
"""

from __future__ import annotations

import numpy as np

from ..catalogue import Catalogue
from ..constants import COVER_TOLERANCE
from ..findings import Findings, Kind, Status
from ..numerics.arrays import Bools, Numbers, best_in_group
from ..topology import forest
from ..topology.site import Site
from .flow import SolvedFlow
from .model import NO_FLOW
from .results import Results
from .verdicts import HELD_SHARE, Verdicts

_DIAMETER_ROUNDING = 1e-9  # as a share of the diameter
# A level must stand this far over the ground to be worth a remark.
_FLOODED_ABOVE = 0.01  # m: the water level in the pipe
_PONDED_ABOVE = 0.05  # m: the water table


def skipped_neighbours(site: Site, flows: bool = True) -> Findings:
    """Return the findings, by line, that skipped drains cause in their networks.

    A skipped drain takes no water in, but passes on the water of others. The findings say which
    drains lose a skipped drain's water, which drain through a skipped one, and which skipped drains
    pass water on.

    Args:
        site: The drains, joined into a tree.
        flows: Whether the caller reports flows. If not, only the second kind is returned.
    """
    findings = Findings()
    tree = site.tree
    is_skipped = site.skipped[tree.line]  # by reach, as are the masks below
    if not is_skipped.any():
        return findings

    def add(kind: Kind, reaches: Bools) -> None:
        findings.add(kind, np.unique(tree.line[reaches]))

    has_skipped_downstream = forest.downstream(tree.parent, is_skipped, np.logical_or)
    add(Kind.THROUGH_SKIPPED, has_skipped_downstream & ~is_skipped)
    if flows:
        loses_inflow = is_skipped & site.drains.perforated[tree.line]
        has_loss_upstream = forest.upstream_sum(tree.parent, loses_inflow) > 0
        add(Kind.FLOW_LOST, has_loss_upstream & ~is_skipped)
        has_assessed_upstream = forest.upstream_sum(tree.parent, ~is_skipped) > 0
        add(Kind.BRIDGED, has_assessed_upstream & is_skipped)
    return findings


def flow_remarks(
    flow: SolvedFlow, verdicts: Verdicts, results: Results, catalogue: Catalogue
) -> Findings:
    """Return the findings about the flow in each row of results.

    Args:
        flow: The solved flow.
        verdicts: The verdicts on the rows.
        results: The results for the same rows.
        catalogue: The pipe sizes with which the optimal diameters are compared.

    Returns:
        Findings whose `line` is the number of a row. They have no chainage.
    """
    remarks = _FlowRemarks(flow, verdicts, results)
    remarks.explain_verdicts()
    remarks.explain_silting()
    remarks.explain_low_flow()
    remarks.check_against_ground()
    remarks.check_against_catalogue(catalogue)
    remarks.count_ends()
    return remarks.findings


class _FlowRemarks:
    """Collects the findings of `flow_remarks`. Each method adds those on one topic."""

    def __init__(self, flow: SolvedFlow, verdicts: Verdicts, results: Results) -> None:
        self.findings = Findings()
        self._flow = flow
        self._model = flow.model
        self._verdicts = verdicts
        self._results = results
        self._segment_slope = flow.model.pipes.slope[flow.model.cells.bottom]
        self._has_flow = ~np.isin(results.status, (Status.DRY, Status.UNSOLVED))
        self._has_design_flow = ~np.isnan(results.optimal_diameter)

    def _add(self, kind: Kind, rows: Bools, value: Numbers = np.nan) -> None:
        """Record a finding on the rows that the mask marks, unless they are skipped."""
        self.findings.add_where(kind, rows & (self._results.status != Status.SKIPPED), value=value)

    def explain_verdicts(self) -> None:
        """Give the figure or the reason behind each verdict, apart from silting."""
        flow = self._flow
        verdicts = self._verdicts
        applies = verdicts.applies
        status = self._results.status
        self._add(Kind.UNSOLVED, status == Status.UNSOLVED)
        self._add(Kind.OVERLOADED, applies[Status.OVERLOADED], self._results.optimal_diameter)
        self._add(Kind.BACKWATER, status == Status.BACKWATER, verdicts.held_by)

        fall = self._segment_slope * self._model.cells.segments.length
        rise = np.where(flow.is_adverse, -fall, 0.0)
        self._add(Kind.ADVERSE, applies[Status.ADVERSE], verdicts.total(rise))

        is_fast = self._has_flow & applies[Status.FAST]
        self._add(Kind.FAST, is_fast, verdicts.maximum(flow.peak_velocity))

        is_dry = status == Status.DRY
        self._add(Kind.DRY, is_dry & ~self._has_design_flow)
        self._add(Kind.BACKED_UP, is_dry & self._has_design_flow)

    def explain_silting(self) -> None:
        """Say how much of a drain silts up and what grade would cure it, or why it stays clean."""
        flow = self._flow
        verdicts = self._verdicts
        results = self._results
        minimum_velocity = verdicts.maximum(flow.minimum_velocity)
        silts = self._has_flow & verdicts.applies[Status.SILTING]
        self._add(Kind.SILTING, silts, minimum_velocity)
        self._add(Kind.UNCLEAN, silts, verdicts.unclean_length)

        is_too_flat = (flow.unclean_length > 0) & (self._segment_slope < flow.clean_grade)
        needs_more_fall = silts & verdicts.somewhere(is_too_flat)
        self._add(Kind.CLEAN_GRADE, needs_more_fall, verdicts.maximum(flow.clean_grade))

        # This keeps a good verdict from seeming to contradict the low velocity beside it.
        is_mostly_slow = results.silting_length > results.length / 2
        is_slow = (results.velocity < minimum_velocity) | is_mostly_slow
        self._add(Kind.SLOW_BUT_CLEAN, self._has_flow & is_slow & ~silts, minimum_velocity)

    def explain_low_flow(self) -> None:
        """Note a flow well under the design flow, which would seem to contradict a good verdict."""
        applies = self._verdicts.applies
        share = self._results.flow / np.maximum(self._results.design_flow, NO_FLOW)
        is_short = self._has_flow & self._has_design_flow & (share < HELD_SHARE)
        is_explained = applies[Status.OVERLOADED] | applies[Status.BACKWATER]
        self._add(Kind.SHORT_OF_DESIGN, is_short & ~is_explained, share)

    def check_against_ground(self) -> None:
        """Note too little cover, and a pressure or a water table that stands over the ground."""
        model = self._model
        cover = self._results.cover
        self._add(Kind.LOW_COVER, cover < model.site.settings.least_cover - COVER_TOLERANCE, cover)
        if model.site.terrain.ground is None:
            return

        flooding = self._verdicts.maximum(self._flow.level_over_ground)
        is_flooded = self._has_flow & (flooding > _FLOODED_ABOVE) & (cover > 0)
        self._add(Kind.FLOODED, is_flooded, flooding)

        takes_water = model.pipes.intake > 0
        ponding_at_nodes = np.where(takes_water, model.pipes.water - model.covering, np.nan)
        ponding = self._verdicts.maximum(model.cells.maximum(ponding_at_nodes))
        self._add(Kind.PONDED, ponding > _PONDED_ABOVE, ponding)

    def check_against_catalogue(self, catalogue: Catalogue) -> None:
        """Note where no size is wide enough, or the next size is too rough to carry the flow."""
        model = self._model
        row = self._verdicts.row
        optimal = self._results.optimal_diameter
        widest = catalogue.diameter[-1]
        self._add(Kind.NO_SIZE, optimal > widest * (1 + _DIAMETER_ROUNDING), optimal)

        # The optimal diameter assumes the installed pipe's roughness, but the size that it leads to
        # may be rougher. The appended values are for the rows that have no size.
        size = catalogue.next_size(optimal)[row]  # by segment, as are the arrays below
        size_roughness = np.append(catalogue.roughness, np.nan)[size]
        size_diameter = np.append(catalogue.diameter, 0)[size]
        assumed_roughness = model.pipes.roughness[model.cells.bottom]
        is_rougher = size_roughness > assumed_roughness
        if not is_rougher.any():
            return
        needed = model.diameter_for(np.where(is_rougher, size_roughness, assumed_roughness))
        too_small = np.flatnonzero(is_rougher & (needed > size_diameter))
        first_in_row = too_small[best_in_group(row[too_small], too_small)]
        self.findings.add(Kind.ROUGH_SIZE, row[first_in_row], size_roughness[first_in_row])

    def count_ends(self) -> None:
        """Note the rows that water leaves at more than one end."""
        end_count = self._verdicts.total(self._verdicts.is_exit)
        self._add(Kind.SEVERAL_ENDS, end_count > 1, end_count)
