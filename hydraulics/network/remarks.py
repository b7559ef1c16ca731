"""What there is to say about each drain, once the flow is known."""

from __future__ import annotations

import numpy as np

from ..catalogue import Catalogue
from ..constants import COVER_TOLERANCE
from ..findings import Findings, Kind, Status
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_max
from ..topology import forest
from ..topology.site import Site
from .flow import SolvedFlow
from .model import NO_FLOW
from .results import Results
from .verdicts import HELD_SHARE, Verdicts


def skipped_neighbours(site: Site, flows: bool = True) -> Findings:
    """Which drains lose a skipped drain's water, which drain through one, and which are bridged."""
    found, tree = Findings(), site.tree
    skipped = site.skipped[tree.line]
    if skipped.any():
        lost = forest.upstream_sum(tree.parent, skipped & site.drains.perforated[tree.line]) > 0
        through = forest.downstream(tree.parent, skipped, np.logical_or)
        fed = forest.upstream_sum(tree.parent, ~skipped) > 0
        for kind, mask in (
            (Kind.FLOW_LOST, lost & ~skipped & flows),
            (Kind.THROUGH_SKIPPED, through & ~skipped),
            (Kind.BRIDGED, fed & skipped & flows),
        ):
            found.add(kind, np.unique(tree.line[mask]))
    return found


def flow_remarks(
    flow: SolvedFlow, verdicts: Verdicts, results: Results, catalogue: Catalogue
) -> Findings:
    """Findings for the rows of `results`. Their `line` is the row, and they have no chainage."""
    model, found, status, applies = flow.model, Findings(), results.status, verdicts.applies
    cells, pipes, settings = model.cells, model.pipes, model.site.settings
    row, live = verdicts.row, verdicts.live
    running = ~np.isin(status, (Status.DRY, Status.UNSOLVED))

    def most(values: Floats) -> Floats:
        return group_max(row[live], values[live], len(status))

    def add(kind: Kind, mask: Bools, value: Floats | float = np.nan) -> None:
        found.add_where(kind, mask & (status != Status.SKIPPED), value=value)

    optimal, least = results.optimal_diameter, most(flow.least_velocity)
    rise = -pipes.slope[cells.bottom] * cells.segments.length * flow.rises
    add(Kind.UNSOLVED, status == Status.UNSOLVED)
    add(Kind.NO_SIZE, optimal > catalogue.diameter[-1] * (1 + 1e-9), optimal)
    add(Kind.OVERLOADED, applies[Status.OVERLOADED], optimal)
    add(Kind.BACKWATER, status == Status.BACKWATER, verdicts.holder)
    add(Kind.ADVERSE, applies[Status.ADVERSE], verdicts.total(rise))
    add(Kind.FAST, running & applies[Status.FAST], most(flow.peak))
    add(Kind.DRY, (status == Status.DRY) & np.isnan(optimal))
    add(Kind.BACKED_UP, (status == Status.DRY) & ~np.isnan(optimal))

    silts = running & applies[Status.SILTING]
    too_flat = verdicts.somewhere(
        (flow.unclean_length > 0) & (pipes.slope[cells.bottom] < flow.clean_grade)
    )
    add(Kind.SILTING, silts, least)
    add(Kind.UNCLEAN, silts, verdicts.unclean)
    add(Kind.CLEAN_GRADE, silts & too_flat, most(flow.clean_grade))

    # These keep a good verdict from seeming to contradict the figures beside it.
    is_slow = (results.velocity < least) | (results.silting_length > results.length / 2)
    share = results.flow / np.maximum(results.design_flow, NO_FLOW)
    explained = applies[Status.OVERLOADED] | applies[Status.BACKWATER] | np.isnan(optimal)
    add(Kind.SLOW_BUT_CLEAN, running & is_slow & ~silts, least)
    add(Kind.SHORT_OF_DESIGN, running & (share < HELD_SHARE) & ~explained, share)

    add(Kind.LOW_COVER, results.cover < settings.least_cover - COVER_TOLERANCE, results.cover)
    if model.site.terrain.ground is not None:
        flooded = most(flow.over_ground)
        add(Kind.FLOODED, running & (flooded > 0.01) & (results.cover > 0), flooded)
        ponded = most(cells.most(np.where(pipes.intake > 0, pipes.water - model.covering, np.nan)))
        add(Kind.PONDED, ponded > 0.05, ponded)
    ends = verdicts.total(verdicts.leaves)
    add(Kind.SEVERAL_ENDS, ends > 1, ends)
    _rough_sizes(flow, row, results, catalogue, found)
    return found


def _rough_sizes(
    flow: SolvedFlow, row: Ints, results: Results, catalogue: Catalogue, found: Findings
) -> None:
    """Note where the next catalogue size is rougher than was assumed, and so will not do."""
    size = catalogue.next_size(results.optimal_diameter)
    roughness = np.append(catalogue.roughness, np.nan)[size][row]
    assumed = flow.model.pipes.roughness[flow.model.cells.bottom]
    if (rougher := roughness > assumed).any():
        needed = flow.model.diameter_for(np.where(rougher, roughness, assumed))
        short = np.flatnonzero(rougher & (needed > np.append(catalogue.diameter, 0)[size][row]))
        short = short[best_in_group(row[short], short)]
        found.add(Kind.ROUGH_SIZE, row[short], roughness[short])
