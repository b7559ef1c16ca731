"""Separate drainage systems that touch in the drawing.

Where two systems lie side by side, the tip of a lateral is easily drawn onto the other system: onto
its main, onto one of its laterals, or tip to tip. The lines then form one component, although each
system has its own outlet.

Such a *touching lateral* is a leg (see `branches.py`) that is joined at both ends, but is otherwise
like its siblings: parallel to them, about as long, and of no other pipe. It belongs to the main at
which it has such siblings. If it has them at both ends, it belongs to the lower end. If it is made
of two lines that each match the siblings at their own end, it is two laterals that meet tip to tip.

A main can also run parallel to laterals, from one submain to the next. It is told from a lateral
because it carries straight on into a pipe that is no lateral, or passes the foot of a submain.

The *systems* are what remains connected without the links at the tips of touching laterals. Those
links stay in the graph, so that a system without an outlet of its own still drains. But water
only takes them if it has no other way, and a finding then reports it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any
from .branches import LONG_TAIL, Branches
from .joins import LineGraph, label_components

_SAME_LENGTH = np.log(1.2)  # a leg within this ratio of its siblings' lengths matches them fully
_SIMILAR_LENGTH = np.log(1.6)  # beyond this ratio it is not one of them
_WIDER = 1.05  # the ratio of diameters from which a pipe is of a larger size
_TOUCH_WEIGHT = 1e6  # m: a link at a touching tip counts as more pipe than any network has


@dataclass(frozen=True)
class TouchingTips:
    """The tips of the laterals that touch another system.

    Attributes:
        node: The node of each tip.
        may_be_main: Whether the lateral may instead be a main that turns a corner. That is so if it
            meets the very end of a main that has no free end.
    """

    node: Ints
    may_be_main: Bools

    @classmethod
    def none(cls) -> TouchingTips:
        """Return the record for a site on which no systems touch."""
        return cls(node=np.zeros(0, np.int64), may_be_main=np.zeros(0, bool))

    def weight_of_steps(self, graph: LineGraph, source: Ints, target: Ints) -> Floats:
        """Return the extra weight (m) of each step between two nodes, which keeps systems apart."""
        is_tip = np.zeros(len(graph.nodes), bool)
        is_tip[self.node] = True
        is_link = graph.nodes.line[source] != graph.nodes.line[target]
        return np.where(is_link & (is_tip[source] | is_tip[target]), _TOUCH_WEIGHT, 0)

    def note_used(self, graph: LineGraph, next_node: Ints, findings: Findings) -> None:
        """Report each tip through which the water of a whole system passes.

        Args:
            graph: The graph that joins the lines.
            next_node: The next node on each node's way to its outlet, or −1.
            findings: The findings, which are added to.
        """
        if not len(self.node):
            return
        nodes = graph.nodes
        source = np.flatnonzero(next_node >= 0)
        source = source[self.weight_of_steps(graph, source, next_node[source]) > 0]
        is_reported = np.zeros(len(nodes), bool)
        is_reported[self.node[~self.may_be_main]] = True
        # Where two tips meet, one finding serves for both.
        tip = np.where(is_reported[source], source, next_node[source])
        tip = np.unique(tip[is_reported[tip]])
        findings.add(Kind.SYSTEMS_TOUCH, nodes.line[tip], chainage=nodes.chainage[tip])


def find_systems(
    branches: Branches, end_invert: Floats, is_examined: Bools
) -> tuple[TouchingTips, LineGraph]:
    """Find the laterals that touch another system, and part the systems there.

    Args:
        branches: The legs of the graph that joins the lines.
        end_invert: The invert at both ends of each line (m), or NaN, with shape (lines, 2).
        is_examined: Whether to look at each component of the graph.

    Returns:
        The touching tips, and the graph without their links. Its components are the systems.
    """
    arms = branches.arms
    graph = branches.graph
    tip = _tips_of_joined_laterals(branches, end_invert, is_examined)
    if not len(tip):
        return TouchingTips.none(), graph

    # A tip parts two systems only if there is a main on both sides. Otherwise it closes a loop, or
    # the lateral merely goes on in another direction.
    system = _without_links_at(graph, arms.node[tip]).component
    has_main = group_any(system[arms.node], branches.is_main, len(system))
    has_main[system[arms.node[tip]]] = True
    own_system = system[arms.node[arms.way_in]]
    other_system = system[arms.node[arms.way_out]]
    meets_system = (own_system != other_system) & has_main[other_system]
    tip = tip[group_any(arms.way_in, meets_system, len(arms))[tip]]
    if not len(tip):
        return TouchingTips.none(), graph

    has_free_end = group_any(arms.stroke, branches.is_tip, len(arms))[arms.stroke]
    is_at_bend = (arms.arms_at_junction[arms.junction] == 2) & (branches.host >= 0)
    is_last_way_out = is_at_bend & (branches.is_main & ~has_free_end)[branches.host]
    tips = TouchingTips(
        node=arms.node[tip],
        may_be_main=is_last_way_out[tip] | is_last_way_out[branches.far_arm[tip]],
    )
    return tips, _without_links_at(graph, tips.node)


def _tips_of_joined_laterals(branches: Branches, end_invert: Floats, is_examined: Bools) -> Ints:
    """Return the arm at the tip of each leg that is like a lateral, but is joined at both ends."""
    arms = branches.arms
    nodes = branches.graph.nodes
    is_dead_end = group_any(branches.leg, branches.is_tip, len(arms))[branches.leg]
    is_possible = ~is_dead_end & ~arms.on_passing_line & (branches.host[branches.far_arm] >= 0)
    tip = np.flatnonzero(is_possible & is_examined[branches.graph.component[arms.node]])

    misfit = np.full(len(arms), np.inf)
    misfit[tip] = _misfit_as_lateral(branches, tip)
    # A tip inside a leg makes two laterals, and both must match their siblings.
    misfit += np.where(branches.is_inside_leg, misfit[arms.continuation], 0)
    tip = np.flatnonzero(np.isfinite(misfit))
    if not len(tip):
        return tip

    level = np.zeros(len(nodes))
    level[nodes.of_end] = np.nan_to_num(end_invert.ravel()).round(3)
    node = arms.node[tip]
    is_at_leg_end = ~branches.is_inside_leg[tip]
    x, y = nodes.xy[node].T  # ties must not depend on the order of the layer's rows
    tip = tip[best_in_group(branches.leg[tip], misfit[tip], is_at_leg_end, -level[node], x, y)]

    is_lateral = group_any(branches.leg, branches.sibling_count > 0, len(arms))
    is_lateral[branches.leg[tip]] = True
    passes_submain = (arms.continuation >= 0) & (branches.host >= 0)
    is_long_tail = branches.is_tail & (branches.length_ahead >= LONG_TAIL)
    has_long_tail = group_any(arms.stroke, is_long_tail, len(arms))[arms.stroke]
    passes_submain &= (arms.is_side_branch & branches.is_main & ~has_long_tail)[branches.host]
    shows_main = ~is_lateral[branches.leg] | passes_submain
    return tip[~group_any(arms.stroke, shows_main, len(arms))[arms.stroke[tip]]]


def _misfit_as_lateral(branches: Branches, tip: Ints) -> Floats:
    """Return how unlike its siblings each leg is, if it is a lateral with its tip at this arm.

    The misfit is the logarithm of a ratio of lengths. It is infinite if the leg is no lateral.
    """
    foot = branches.far_arm[tip]
    line = branches.arms.line[foot]
    siblings = branches.siblings(foot)
    length = branches.length_ahead[tip]
    misfit = np.log(np.maximum(length / siblings.longest, siblings.shortest / length))
    is_wider = branches.drains.diameter[line] > _WIDER * siblings.widest
    is_only_solid = ~branches.drains.perforated[line] & ~siblings.any_solid
    is_lateral = (misfit <= _SIMILAR_LENGTH) & ~is_wider & ~is_only_solid
    return np.where(is_lateral, np.maximum(misfit - _SAME_LENGTH, 0).round(6), np.inf)


def _without_links_at(graph: LineGraph, tip_node: Ints) -> LineGraph:
    """Return the graph without the links at these nodes, which become free ends."""
    node_count = len(graph.nodes)
    is_tip = np.zeros(node_count, bool)
    is_tip[tip_node] = True
    is_kept = ~is_tip[graph.link_from] & ~is_tip[graph.link_to]
    link_from = graph.link_from[is_kept]
    link_to = graph.link_to[is_kept]
    is_linked = np.zeros(node_count, bool)
    is_linked[np.append(link_from, link_to)] = True
    source = np.append(graph.pipe_start, link_from)
    target = np.append(graph.pipe_start + 1, link_to)
    return replace(
        graph,
        link_from=link_from,
        link_to=link_to,
        link_from_last_end=graph.link_from_last_end[is_kept],
        component=label_components(node_count, source, target),
        is_free_end=graph.is_free_end | (graph.nodes.is_end & ~is_linked),
    )
