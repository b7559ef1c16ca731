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

    # One lateral may happen to end in a ditch. That does not overrule an outlet pipe.
    pipe = end[evidence.is_outlet_pipe[end] & evidence.is_tail[end] & evidence.is_undesigned[end]]
    pipe = pipe[
        best_in_group(evidence.component[pipe], penalty[pipe].round(6), evidence.level[pipe])
    ]
    guess = np.searchsorted(evidence.component[best], evidence.component[pipe])
    is_lateral = evidence.is_one_of_many[best[guess]] & np.isfinite(evidence.ditch_gap[best[guess]])
    guess = guess[is_lateral]
    runner_up[guess] = best[guess]
    best[guess] = pipe[is_lateral]
    is_in_doubt[guess] = True

    # A single drain has no shape to speak for it, so neither a swell nor a habit may decide it.
    single = np.flatnonzero(evidence.is_single_drain[best] & np.isinf(evidence.ditch_gap[best]))
    single_lead = penalty[runner_up[single]] - penalty[best[single]]
    single_lead += evidence.certain_level_penalty(runner_up[single], best[single])
    is_in_doubt[single] |= single_lead < CLEAR_LEAD

    guess = np.flatnonzero(~is_in_doubt & evidence.lacks_outlet_pipe[best])
    if len(guess):
        contested, rival = _rivals_on_main(evidence, penalty + drawing_penalty, best[guess])
        is_in_doubt[guess[contested]] = True
        runner_up[guess[contested]] = rival
    return Guesses(end=best, runner_up=runner_up, is_in_doubt=is_in_doubt)


def _rivals_on_main(evidence: OutletEvidence, penalty: Floats, best: Ints) -> tuple[Ints, Ints]:
    """Find the guesses that only their shape sets clearly above a corner or the main's middle.

    Args:
        evidence: The evidence.
        penalty: The penalty of each line end, apart from its level.
        best: The likeliest ends of some components.

    Returns:
        The positions of those guesses in `best`, and the strongest rival of each.
    """
    guess_of_component = np.full(evidence.component.max() + 1, -1)
    guess_of_component[evidence.component[best]] = np.arange(len(best))
    rival, rival_penalty = evidence.joined_places(penalty, guess_of_component >= 0)
    guess = guess_of_component[evidence.component[rival]]
    leader = best[guess]
    leader_penalty = penalty[leader] - evidence.corner_penalty[leader]
    margin = rival_penalty - leader_penalty + evidence.certain_level_penalty(rival, leader)
    is_elsewhere = evidence.junction[rival] != evidence.junction[leader]
    close = np.flatnonzero(is_elsewhere & (margin < CLEAR_LEAD))
    closest = close[best_in_group(guess[close], margin[close].round(6))]
    return guess[closest], rival[closest]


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
