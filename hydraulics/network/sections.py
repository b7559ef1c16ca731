"""Views of a solved network: long sections, and outflow against the outlet's level."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..drains import Method
from ..numerics.arrays import Floats, Ints, best_in_group, spread
from ..numerics.progress import Progress, no_progress
from ..topology import forest
from .assessment import Assessment
from .model import build_model
from .published import describe, solve_published
from .solver import solve


@dataclass(frozen=True)
class LongSection:
    """Values from the top of a path down to its outlet; NaN where they are not known."""

    distance: Floats
    line: Ints
    ground: Floats
    water: Floats
    invert: Floats
    crown: Floats
    level: Floats
    flow: Floats
    velocity: Floats
    chainage: Floats
    slope: Floats


def farthest_segments(assessment: Assessment, group: Ints) -> Ints:
    """Of each group of segments, the one whose top is farthest from its outlet."""
    segments = assessment.model.cells.segments
    return best_in_group(group, -forest.downstream(segments.parent, segments.length).round(6))


def long_section(assessment: Assessment, segment: int) -> LongSection:
    """The section from the top of a segment down to the outlet."""
    model, flow, site = assessment.model, assessment.flow, assessment.site
    cells, pipes = model.cells, model.pipes
    start = np.arange(len(cells.segments)) == segment
    below = forest.upstream_sum(cells.segments.parent, start) > 0
    height = forest.downstream(cells.segments.parent, np.ones(len(start), int))
    path = np.flatnonzero(below)[np.argsort(-height[below])]
    row, index = spread(cells.count[path] + 1)
    node = cells.top[path][row] - index
    line = cells.line[node]
    unknown = np.where(site.skipped[line], np.nan, 0)
    unsolved = unknown + np.where(flow.solution.settled[pipes.network[node]], 0, np.nan)
    water = site.terrain.water if not site.settings.rate else None
    return LongSection(
        np.cumsum(cells.link[node]) - cells.link[node],
        line,
        model.ground[node],
        water.at(line, cells.chainage[node]) if water else np.full(len(node), np.nan),
        pipes.invert[node] + unknown,
        pipes.invert[node] + pipes.diameter[node] + unknown,
        flow.solution.level[node] + unsolved,
        cells.at_nodes(flow.solution.flow, flow.solution.inflow)[node] + unsolved,
        flow.velocity[node] + unsolved,
        cells.chainage[node],
        pipes.slope[node] + unknown,
    )


def rating_curves(
    assessment: Assessment, networks: Ints, points: int = 13, progress: Progress = no_progress
) -> tuple[Floats, Floats]:
    """Outlet levels and the outflow at each, one row a network.

    The levels run from the outlet's invert to 1.5 m above it, or to a given level if higher.
    """
    site, intake = assessment.site, assessment.model.intake
    chosen = site.segments.select(np.flatnonzero(np.isin(site.segments.network, networks)))
    model = build_model(site, intake, chosen)
    cells, pipes, outlets = model.cells, model.pipes, site.tree.outlets
    bottom = site.invert.at(outlets.line, outlets.chainage)
    levels = np.linspace(bottom, np.maximum(bottom + 1.5, site.outlet_level + 0.2), points)
    last = cells.bottom[cells.segments.parent < 0]
    flows = []
    for done, level in enumerate(levels):
        progress(done / points)
        known = np.nan_to_num(level, nan=-np.inf)
        raised = replace(pipes, outlet_level=known[pipes.network])
        if site.settings.method == Method.PUBLISHED:
            other = replace(model, site=replace(site, outlet_level=known), pipes=raised)
            solution = solve_published(other, describe(other, site.tree.run))
        else:
            solution = solve(cells, raised, site.settings.law, no_progress)
        outflow = np.bincount(pipes.network[last], solution.flow[last], len(level))[networks]
        flows.append(np.where(solution.settled[networks], outflow, np.nan))
    return levels.T[networks], np.array(flows).T
