"""A finished design, in which the grades and the pipe sizes agree.

Grades and sizes depend on each other. The size of a pipe follows from its grade. But a wider pipe
must lie deeper to keep its cover, and the laterals that enter at its centre must lie higher above
its invert, which changes the grades.

So `finish` grades and sizes in turn. It first leaves room for the smallest pipe everywhere. If
sizing then chooses a wider pipe for some *reach* (a stretch between junctions), it grades again
with room for that pipe. The room only ever grows, so the rounds come to an end.

Each lateral gets one size throughout, while mains may change size along their length.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..catalogue import Catalogue
from ..drains import Survey
from ..numerics.arrays import Floats, Ints
from ..numerics.progress import Progress, no_progress, stage
from ..topology import forest
from ..topology.arms import STRAIGHT_ON
from ..topology.site import Site
from .grading import GradedLines, grade
from .limits import Limits, PipeClearance
from .sizing import SizedPipes, size_pipes
from .staking import LimitCheck, check

_MAXIMUM_ROUNDS = 8
_END_INSET = 1e-3  # m: the size at the end of a reach is read this far inside it


@dataclass(frozen=True)
class FinishedDesign:
    """Graded and sized pipes, with the check of their cover and depth.

    Attributes:
        sized: The pieces of one size, which have the graded inverts.
        checked: The check, with one row for each of those pieces.
    """

    sized: SizedPipes
    checked: LimitCheck


def finish(
    site: Site,
    survey: Survey,
    limits: Limits,
    catalogue: Catalogue,
    minimum_run: float,
    station_step: float,
    progress: Progress = no_progress,
) -> FinishedDesign:
    """Grade and size a site in turn, until no pipe is wider than the room that was left for it.

    Args:
        site: The site, whose ground must be known.
        survey: A function that returns the terrain along any drains.
        limits: The limits of grade, cover, depth and outlet level.
        catalogue: The sizes to choose from.
        minimum_run: The minimum length of one size (m).
        station_step: The distance between regular stations (m).
        progress: A function that receives the share of the work that is done.

    Returns:
        The design of the last round, checked with the pipes that were chosen.
    """
    lateral = _number_laterals(site)
    outlets = limits.graded_outlets(site)
    allowed_diameter = np.full(len(site.tree), catalogue.diameter[0])
    for rounds_done in range(_MAXIMUM_ROUNDS):
        # The number of rounds is not known. The progress stands still within a round, but is still
        # reported so that the user can cancel.
        share_done = 1 - 0.6**rounds_done
        round_progress = stage(progress, share_done, share_done)

        clearance = PipeClearance(
            diameter=allowed_diameter, entry_height=_entry_heights(site, lateral, allowed_diameter)
        )
        graded_site = grade(site, limits, round_progress, clearance).applied_to(site)
        sized = size_pipes(
            graded_site,
            survey,
            catalogue,
            minimum_run,
            round_progress,
            size_group=lateral,
            outlets=outlets,
        )
        chosen_diameter = _widest_pipe_by_reach(sized)
        if not (chosen_diameter > allowed_diameter).any():
            break
        allowed_diameter = np.fmax(allowed_diameter, chosen_diameter)
    return FinishedDesign(sized=sized, checked=_check_pieces(sized, limits, station_step))


def _number_laterals(site: Site) -> Ints:
    """Return a number that the reaches of each lateral share, and −1 for all other reaches.

    A lateral is a pipe that nothing joins, and that is not the top part of a main.
    """
    tree = site.tree
    is_top = forest.child_count(tree.parent) == 0
    tops_upstream = forest.upstream_sum(tree.parent, is_top)
    is_lateral = (tops_upstream <= 1) & ~site.mains[tree.line]
    next_in_lateral = np.where(is_lateral & is_lateral[tree.parent], tree.parent, -1)
    return np.where(is_lateral, forest.roots(next_in_lateral), -1)


def _entry_heights(site: Site, lateral: Ints, diameter: Floats) -> Floats:
    """Return how far (m) each reach should enter above the next pipe's invert.

    A lateral or a submain that enters from the side does so at that pipe's centre.
    """
    tree = site.tree
    is_straightest, cosine = tree.bends(site.drains.lines)
    is_same_pipe = np.where(lateral < 0, is_straightest, lateral == lateral[tree.parent])
    carries_straight_on = is_straightest & (cosine > STRAIGHT_ON)
    enters_from_side = (tree.parent >= 0) & ~is_same_pipe & ~carries_straight_on
    return np.where(enters_from_side, diameter[tree.parent] / 2, 0)


def _widest_pipe_by_reach(sized: SizedPipes) -> Floats:
    """Return the largest diameter (m) that is installed along each reach of the graded site."""
    tree = sized.site.tree
    # A key places all lines one after another on a single axis, so that one search serves them all.
    key = sized.site.invert.key
    reach_begin = key(tree.line, np.minimum(tree.upper, tree.lower))
    reach_end = key(tree.line, np.maximum(tree.upper, tree.lower))
    piece_begin = key(sized.line, np.minimum(sized.upper, sized.lower))
    order = np.argsort(piece_begin)
    piece_diameter = sized.assessment.site.drains.diameter

    def diameter_at(place: Floats) -> Floats:
        piece = order[np.searchsorted(piece_begin[order], place, "right") - 1]
        return piece_diameter[piece]

    # Sizes only grow downstream, so the widest pipe is at one of the reach's ends.
    inset = np.minimum((reach_end - reach_begin) / 4, _END_INSET)
    return np.fmax(diameter_at(reach_begin + inset), diameter_at(reach_end - inset))


def _check_pieces(sized: SizedPipes, limits: Limits, station_step: float) -> LimitCheck:
    """Check the cover and the depth of the sized pieces, each with its own diameter."""
    sized_site = sized.assessment.site
    lines = sized_site.drains.lines
    # Every piece is drawn downstream, so it is a graded run as it stands. Skipped pieces may have
    # no invert. They get 0 to keep their rows, and their findings are dropped.
    pieces = GradedLines(
        line=np.arange(len(lines)),
        upper=np.zeros(len(lines)),
        lower=lines.length,
        network=sized_site.line_network,
        lines=lines,
        invert=sized_site.invert.with_value(np.nan_to_num(sized_site.invert.value)),
    )
    checked = check(sized_site, pieces, limits, station_step)
    return replace(checked, findings=checked.findings.on(np.flatnonzero(~sized_site.skipped)))
