"""What there is to say about each drain, once the flow is known."""

from __future__ import annotations

import numpy as np

from ..arrays import Bools, Floats, Ints, best_in_group, group_any, group_max, group_sum
from ..catalogue import Catalogue
from ..findings import Findings, Kind, Status
from ..layout import forest
from ..layout.site import Site
from .results import Flow, Results, exits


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


def flow_remarks(flow: Flow, row: Ints, results: Results, catalogue: Catalogue) -> Findings:
    """Findings for the rows of `results`. Their `line` is the row, and they have no chainage."""
    model, found, status = flow.model, Findings(), results.status
    cells, pipes, settings = model.cells, model.pipes, model.site.settings
    count, live = len(status), ~model.site.skipped[cells.segments.line]
    solved = status < Status.UNSOLVED
    running = solved & (status != Status.DRY)

    def most(values: Floats) -> Floats:
        return group_max(row[live], values[live], count)

    def add(kind: Kind, mask: Bools, value: Floats | float = np.nan) -> None:
        found.add_where(kind, mask & (status != Status.SKIPPED), value=value)

    optimal = results.optimal_diameter
    add(Kind.UNSOLVED, status == Status.UNSOLVED)
    add(Kind.NO_SIZE, optimal > catalogue.diameter[-1] * (1 + 1e-9), optimal)
    add(Kind.OVERLOADED, group_any(row, flow.too_narrow & live, count), optimal)
    rise = -pipes.slope[cells.bottom] * cells.segments.length * (flow.rises & live)
    add(Kind.ADVERSE, group_any(row, rise > 0, count), group_sum(row, rise, count))
    add(Kind.FAST, solved & (most(flow.peak) > settings.most_velocity), most(flow.peak))
    slow = running & (most(flow.peak - flow.least_velocity) < 0)
    add(Kind.SILTING, slow, most(flow.least_velocity))
    add(Kind.NEVER_CLEAN, running & (results.cleansing_diameter < optimal) & slow)
    add(Kind.DRY, (status == Status.DRY) & np.isnan(optimal))
    add(Kind.BACKED_UP, (status == Status.DRY) & ~np.isnan(optimal))
    add(Kind.LOW_COVER, results.cover < settings.least_cover - 0.005, results.cover)
    if model.site.terrain.ground is not None:
        flooded = most(cells.most(flow.solution.level - model.ground))
        add(Kind.FLOODED, running & (flooded > 0.01) & (results.cover > 0), flooded)
        ponded = most(cells.most(np.where(pipes.intake > 0, pipes.water - model.ground, np.nan)))
        add(Kind.PONDED, ponded > 0.05, ponded)
    ends = group_sum(row, exits(flow, row)[1] & live, count)
    add(Kind.SEVERAL_ENDS, ends > 1, ends)
    _rough_sizes(flow, row, results, catalogue, found)
    return found


def _rough_sizes(
    flow: Flow, row: Ints, results: Results, catalogue: Catalogue, found: Findings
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
