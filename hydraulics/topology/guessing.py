"""Finding the likeliest outlet of each component, and saying when it is in doubt.

Every candidate end gets a *penalty* from `evidence.py`. It is a logarithm of odds, and the end with
the lowest penalty wins. The contest is held twice. The first round shows which networks have a
clear outlet, and so whether the lines tend to be drawn downstream or upstream. The second round
takes that habit into account.

A guess is in doubt if it leads by little, or if low ground has overruled a clear layout. A third
kind of doubt concerns a main that has no outlet pipe to speak of. If it ends in a corner or in a
short stub, its shape does not show whether it discharges at this end, at the other, or at a point
in its middle. The levels, the pipes or the angles must then rule those places out.
For that, and for a single drain, a fall only counts if it is too large to be a swell of the ground.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts
from ..numerics.lines import Lines
from . import line_ends
from .evidence import OutletEvidence

CLEAR_LEAD = 2.5  # the logarithm of odds of 12 to 1 over the runner-up
_MAXIMUM_LEADER_CHANGES = 4  # comparisons in pairs can go round in a circle


@dataclass(frozen=True)
class Guesses:
    """The likeliest outlets. Each array has one value for each outlet.

    Attributes:
        end: The line end that is the outlet.
        runner_up: The likeliest other line end.
        is_in_doubt: Whether the runner-up is likely enough to be named in a warning.
    """

    end: Ints
    runner_up: Ints
    is_in_doubt: Bools


def guess_outlets(evidence: OutletEvidence, lines: Lines) -> Guesses:
    """Return the likeliest end of each component that the evidence has candidates in."""
    penalty = evidence.layout_penalty + evidence.drawn_ditch_penalty()
    best, _, lead = _rank_candidates(evidence, penalty, lines)
    is_drawn_downstream = line_ends.is_last(best[lead >= CLEAR_LEAD])
    drawing_penalty = evidence.drawing_penalty(
        drawn_downstream=int(is_drawn_downstream.sum()),
        drawn_upstream=int((~is_drawn_downstream).sum()),
    )
    best, runner_up, lead = _rank_candidates(evidence, penalty + drawing_penalty, lines)

    # Low ground can be a mere hollow, so it never overrules a clear layout without a warning.
    end = evidence.candidates
    best_by_layout = end[
        best_in_group(evidence.component[end], penalty[end].round(6), evidence.level[end])
    ]
    overrules_layout = penalty[best] - penalty[best_by_layout] >= CLEAR_LEAD
    runner_up = np.where(overrules_layout, best_by_layout, runner_up)
    is_in_doubt = (lead < CLEAR_LEAD) | overrules_layout
    guesses = Guesses(end=best, runner_up=runner_up, is_in_doubt=is_in_doubt)

    _prefer_outlet_pipes(guesses, evidence, penalty)
    _doubt_single_drains(guesses, evidence, penalty)
    _doubt_corners_and_stubs(guesses, evidence, penalty + drawing_penalty)
    return guesses


def _prefer_outlet_pipes(guesses: Guesses, evidence: OutletEvidence, penalty: Floats) -> None:
    """Replace a lateral that happens to end in a ditch by the main's outlet pipe, with a doubt."""
    component = evidence.component
    is_pipe = evidence.is_outlet_pipe & evidence.is_tail & evidence.is_undesigned
    pipe = evidence.candidates[is_pipe[evidence.candidates]]
    pipe = pipe[best_in_group(component[pipe], penalty[pipe].round(6), evidence.level[pipe])]
    guess = np.searchsorted(component[guesses.end], component[pipe])
    end = guesses.end[guess]
    is_lateral = evidence.is_one_of_many[end] & np.isfinite(evidence.ditch_gap[end])
    guess = guess[is_lateral]
    guesses.end[guess] = pipe[is_lateral]
    guesses.runner_up[guess] = end[is_lateral]
    guesses.is_in_doubt[guess] = True


def _doubt_single_drains(guesses: Guesses, evidence: OutletEvidence, penalty: Floats) -> None:
    """Mark the single drains that only a swell of the ground or a habit of drawing decides."""
    is_at_ditch = np.isfinite(evidence.ditch_gap)
    ditch_decides = is_at_ditch[guesses.end] & ~is_at_ditch[guesses.runner_up]
    guess = np.flatnonzero(evidence.is_single_drain[guesses.end] & ~ditch_decides)
    end = guesses.end[guess]
    rival = guesses.runner_up[guess]
    lead = penalty[rival] - penalty[end] + evidence.certain_level_penalty(rival, end)
    guesses.is_in_doubt[guess[lead < CLEAR_LEAD]] = True


def _doubt_corners_and_stubs(guesses: Guesses, evidence: OutletEvidence, penalty: Floats) -> None:
    """Mark the guesses that only their shape sets clearly above a corner or the main's middle."""
    weak = np.flatnonzero(~guesses.is_in_doubt & evidence.lacks_outlet_pipe[guesses.end])
    if not len(weak):
        return
    guess_of_component = np.full(evidence.component.max() + 1, -1)
    guess_of_component[evidence.component[guesses.end[weak]]] = weak
    rival, rival_penalty = evidence.joined_places(penalty, guess_of_component >= 0)
    guess = guess_of_component[evidence.component[rival]]
    leader = guesses.end[guess]
    leader_penalty = penalty[leader] - evidence.corner_penalty[leader]
    margin = rival_penalty - leader_penalty + evidence.certain_level_penalty(rival, leader)
    is_elsewhere = evidence.junction[rival] != evidence.junction[leader]
    close = np.flatnonzero(is_elsewhere & (margin < CLEAR_LEAD))
    closest = close[best_in_group(guess[close], margin[close].round(6))]
    guesses.runner_up[guess[closest]] = rival[closest]
    guesses.is_in_doubt[guess[closest]] = True


def _rank_candidates(
    evidence: OutletEvidence, penalty: Floats, lines: Lines
) -> tuple[Ints, Ints, Floats]:
    """Find the best two ends of each component, by the given penalties and by their levels.

    Levels can only be judged in pairs. So the end with the lowest penalty becomes the leader, and
    is compared with all its rivals. If one of them beats it, that one becomes the leader in turn.

    Returns:
        For each component that needs an outlet: the best end, the best end at any other junction,
        and the lead of the one over the other.
    """
    end = evidence.candidates
    _, group = np.unique(evidence.component[end], return_inverse=True)
    x, y = lines.end_points()[end].T
    order = np.lexsort((y, x, group))  # ties must not depend on the order of the layer's rows
    end = end[order]
    group = group[order]
    group_start = np.flatnonzero(firsts(group))

    def lowest_in_group(values: Floats) -> Ints:
        values = values.round(6)  # rounding errors must not decide a tie
        tied = np.flatnonzero(values <= np.minimum.reduceat(values, group_start)[group])
        return tied[firsts(group[tied])]

    def margin_behind(leader: Ints) -> Floats:
        leading_end = end[leader][group]
        return penalty[end] - penalty[leading_end] + evidence.level_penalty(end, leading_end)

    leader = lowest_in_group(penalty[end])
    margin = margin_behind(leader)
    for _ in range(_MAXIMUM_LEADER_CHANGES):
        challenger = lowest_in_group(margin)
        if (challenger == leader).all():
            break
        leader = challenger
        margin = margin_behind(leader)

    is_at_same_junction = evidence.junction[end] == evidence.junction[end[leader]][group]
    margin[is_at_same_junction] = np.inf
    runner_up = lowest_in_group(margin)
    return end[leader], end[runner_up], margin[runner_up]
