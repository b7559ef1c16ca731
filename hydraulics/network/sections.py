"""Two views of a solved network, for plots: long sections and rating curves.

A *long section* follows the water from the top of a drain down to the outlet. A *rating curve*
gives a network's outflow against the water level at its outlet, and so shows how much a high ditch
matters. A *segment* is a stretch of one line on a single grade, between junctions. Segments are
numbered as in the assessment's `model.cells.segments`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..drains import Method
from ..numerics.arrays import Floats, Ints, best_in_group, spread
from ..numerics.progress import Progress, no_progress
from ..topology import forest
from .assessment import Assessment
from .cells import Cells
from .model import NetworkModel, build_model
from .published import describe, solve_published
from .solver import Solution, solve

# A rating curve reaches the higher of these two levels.
_RATING_OVER_INVERT = 1.5  # m over the outlet's invert
_RATING_OVER_GIVEN_LEVEL = 0.2  # m over the outlet's given water level


@dataclass(frozen=True)
class LongSection:
    """The values at the solver's nodes, from the top of a drain down to its outlet.

    Each array has one value for each node, or NaN where it is unknown. Where two segments meet
    there are two nodes at the same distance, so that a drop shows as a vertical step.

    Attributes:
        distance: The distance from the top of the section, in m.
        line: The line that the node lies on.
        ground: The level of the ground, in m.
        water: The level of the water table, in m.
        invert: The level of the pipe's invert, in m.
        crown: The level of the pipe's crown, in m.
        level: The water level in the pipe, in m.
        flow: The flow, in m³/s.
        velocity: The mean velocity, in m/s.
        chainage: The distance along the node's own line from its first vertex, in m.
        slope: The fall of the invert along the flow, in m/m.
    """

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
    """Return the segment of each group whose top is farthest from its outlet, along the pipes.

    `group` gives the group of each segment. The result has one segment for each group that occurs,
    in the order of the groups' numbers.
    """
    segments = assessment.model.cells.segments
    distance_to_outlet = forest.downstream(segments.parent, segments.length)
    # The rounding keeps noise from deciding between ways of equal length.
    return best_in_group(group, -distance_to_outlet.round(6))


def long_section(assessment: Assessment, segment: int) -> LongSection:
    """Return the long section from the top of a segment down to the outlet."""
    site = assessment.site
    cells = assessment.model.cells
    pipes = assessment.model.pipes
    solution = assessment.flow.solution
    node = _nodes_to_outlet(cells, segment)
    line = cells.line[node]
    chainage = cells.chainage[node]

    if site.terrain.water is None or site.settings.rate:
        water = np.full(len(node), np.nan)
    else:
        water = site.terrain.water.at(line, chainage)

    # A skipped pipe may have a made-up size and level in the model, which must not be shown.
    has_pipe = ~site.skipped[line]
    has_flow = has_pipe & solution.converged[pipes.network[node]]
    flow = cells.at_nodes(solution.flow, solution.inflow)[node]
    return LongSection(
        distance=np.cumsum(cells.link[node]) - cells.link[node],
        line=line,
        ground=assessment.model.ground[node],
        water=water,
        invert=np.where(has_pipe, pipes.invert[node], np.nan),
        crown=np.where(has_pipe, pipes.invert[node] + pipes.diameter[node], np.nan),
        level=np.where(has_flow, solution.level[node], np.nan),
        flow=np.where(has_flow, flow, np.nan),
        velocity=np.where(has_flow, assessment.flow.velocity[node], np.nan),
        chainage=chainage,
        slope=np.where(has_pipe, pipes.slope[node], np.nan),
    )


def _nodes_to_outlet(cells: Cells, segment: int) -> Ints:
    """Return the nodes from the top of a segment down to the outlet, in that order."""
    parent = cells.segments.parent
    is_start = np.arange(len(parent)) == segment
    on_the_way = np.flatnonzero(forest.upstream_sum(parent, is_start) > 0)
    segments_to_outlet = forest.downstream(parent, np.ones(len(parent), int))
    way = on_the_way[np.argsort(-segments_to_outlet[on_the_way])]
    place_in_way, nodes_from_top = spread(cells.count[way] + 1)
    return cells.top[way][place_in_way] - nodes_from_top


def rating_curves(
    assessment: Assessment, networks: Ints, points: int = 13, progress: Progress = no_progress
) -> tuple[Floats, Floats]:
    """Solve some networks again for a range of water levels at their outlets.

    The levels run evenly from the outlet's invert to 1.5 m above it, or to 0.2 m above the outlet's
    given level if that is higher.

    Args:
        assessment: The assessed site.
        networks: The indices of the networks, as in `site.tree.outlets`.
        points: The number of levels.
        progress: Receives the share of the work that is done. It may raise to cancel.

    Returns:
        The levels in m, and the outflows in m³/s, each with the shape (networks, points). An
        outflow is NaN where the solver did not converge.
    """
    site = assessment.site
    chosen = site.segments.select(np.flatnonzero(np.isin(site.segments.network, networks)))
    model = build_model(site, assessment.model.intake, chosen)
    outlet_node = model.cells.bottom[model.cells.segments.parent < 0]
    outlet_network = model.pipes.network[outlet_node]

    invert = site.invert.at(site.tree.outlets.line, site.tree.outlets.chainage)
    highest = np.maximum(invert + _RATING_OVER_INVERT, site.outlet_level + _RATING_OVER_GIVEN_LEVEL)
    levels = np.linspace(invert, highest, points)  # a column for every network of the site

    outflows = []
    for done, outlet_level in enumerate(levels):
        progress(done / points)
        solution = _solve_at_outlet_level(model, outlet_level)
        outflow = np.bincount(outlet_network, solution.flow[outlet_node], len(outlet_level))
        outflows.append(np.where(solution.converged[networks], outflow[networks], np.nan))
    return levels.T[networks], np.array(outflows).T


def _solve_at_outlet_level(model: NetworkModel, outlet_level: Floats) -> Solution:
    """Solve a model with another level for each of the site's networks. NaN is a free outfall."""
    site = model.site
    outlet_level = np.nan_to_num(outlet_level, nan=-np.inf)
    pipes = model.pipes_at(outlet_level[model.pipes.network])
    if site.settings.method == Method.PUBLISHED:
        changed = replace(model, site=replace(site, outlet_level=outlet_level), pipes=pipes)
        return solve_published(changed, describe(changed, site.tree.run))
    return solve(model.cells, pipes, site.settings.law, no_progress)
