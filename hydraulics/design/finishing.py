"""A finished design: grades and sizes that agree, so that cover holds over the chosen pipes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..catalogue import Catalogue
from ..drains import Survey
from ..numerics.arrays import Floats, Ints, group_max
from ..numerics.progress import Progress, no_progress, stage
from ..topology import forest
from ..topology.arms import STRAIGHT_ON
from ..topology.site import Site
from .grading import Fit, GradedLines, Limits, grade
from .sizing import SizedPipes, size_pipes
from .staking import LimitCheck, check

_MOST_ROUNDS = 8


@dataclass(frozen=True)
class FinishedDesign:
    """`checked` has a row for each piece of `sized`."""

    sized: SizedPipes
    checked: LimitCheck


def finish(
    site: Site,
    survey: Survey,
    limits: Limits,
    catalogue: Catalogue,
    shortest: float,
    station_step: float,
    progress: Progress = no_progress,
) -> FinishedDesign:
    """Grade and size in turn. The room left for each pipe only grows, so the rounds end."""
    lateral, room = _laterals(site), np.full(len(site.tree), catalogue.diameter[0])
    fit = Fit(room, _steps_to_centre(site, lateral, room))
    for done in range(_MOST_ROUNDS):
        hold = stage(progress, 1 - 0.6**done, 1 - 0.6**done)
        laid = grade(site, limits, hold, fit).laid_in(site)
        sized = size_pipes(laid, survey, catalogue, shortest, hold, lateral)
        chosen = _widest_in_reaches(sized)
        if not (chosen > room).any():
            break
        room = np.fmax(room, chosen)
        fit = Fit(room, _steps_to_centre(site, lateral, room))
    return FinishedDesign(sized, _checked(sized, limits, station_step))


def _laterals(site: Site) -> Ints:
    """One number for the reaches of each pipe that nothing joins, and −1 for all others."""
    tree = site.tree
    is_top = np.bincount(tree.parent + 1, minlength=len(tree) + 1)[1:] == 0
    joined = forest.upstream_sum(tree.parent, is_top) > 1
    is_lateral = ~joined & ~site.mains[tree.line]
    lowest = forest.roots(np.where(is_lateral & is_lateral[tree.parent], tree.parent, -1))
    return np.where(is_lateral, lowest, -1)


def _steps_to_centre(site: Site, lateral: Ints, diameter: Floats) -> Floats:
    """Half of the next pipe, for each lateral or submain that enters it from the side."""
    tree = site.tree
    leads, cosine = tree.bends(site.drains.lines)
    is_same_pipe = np.where(lateral < 0, leads, lateral == lateral[tree.parent])
    enters = (tree.parent >= 0) & ~is_same_pipe & ~(leads & (cosine > STRAIGHT_ON))
    return np.where(enters, diameter[tree.parent] / 2, 0)


def _widest_in_reaches(sized: SizedPipes) -> Floats:
    """The widest pipe that is laid along each reach of the site that was sized."""
    tree, axis = sized.site.tree, sized.site.invert
    first = axis.key(tree.line, np.minimum(tree.upper, tree.lower))
    last = axis.key(tree.line, np.maximum(tree.upper, tree.lower))
    begin = axis.key(sized.line, np.minimum(sized.upper, sized.lower))
    order, diameter = np.argsort(begin), sized.assessment.site.drains.diameter
    # Sizes only grow downstream, so the widest is at one of the reach's ends.
    inset = np.minimum((last - first) / 4, 1e-3)
    ends = np.searchsorted(begin[order], np.append(first + inset, last - inset), "right") - 1
    return group_max(np.tile(np.arange(len(tree)), 2), diameter[order[ends]], len(tree))


def _checked(sized: SizedPipes, limits: Limits, station_step: float) -> LimitCheck:
    proof = sized.assessment.site
    lines = proof.drains.lines
    line = np.arange(len(lines))
    invert = proof.invert.with_value(np.nan_to_num(proof.invert.value))
    pieces = GradedLines(line, 0 * lines.length, lines.length, proof.line_network, lines, invert)
    live = np.flatnonzero(~proof.skipped)
    checked = check(proof, pieces, limits, station_step)
    return replace(checked, findings=checked.findings.on(live))
