"""Further outlets of one system, at the other ends of its mains.

A main that lies between two ditches may discharge into both. It may just as well fall all the way
to one of them, with its top end near the other. So once the likeliest outlet is known, the other
tails of the system (see `branches.py`) are judged against it. The tips of laterals never count.

- A tail that reaches a ditch is an outlet if the levels show a high point on the way to it.
- Otherwise a tail is a top end if the main clearly rises towards it, or narrows towards it.
  If it is long, and the rise could be a swell of the ground, it puts the first outlet in doubt.
- Any other tail that reaches a ditch is an outlet, unless the layout speaks against it, or it is a
  short stub that stops well before its ditch. Then it only puts the first outlet in doubt.
- Where no ditch shows any outlet, a long tail or one beyond a high point also puts it in doubt.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Bools, Ints, group_any, group_min
from . import line_ends
from .branches import LONG_TAIL
from .evidence import IN_DITCH, OutletEvidence
from .guessing import CLEAR_LEAD, Guesses
from .high_points import find_high_points

# These are penalties for the level of a tail, against that of the first outlet.
_CLEAR_RISE = 3.5  # from here on the tail is a top end
_LIKELY_RISE = 1.5  # from here on it is in doubt as an outlet
_LONGEST_TOP_END = 25.0  # m: a main may run on by about one spacing, to drain the last strip
_NARROWER = 0.95  # the ratio of diameters under which a pipe is of a smaller size


def is_top_end(evidence: OutletEvidence, end: Ints) -> Bools:
    """Return whether the main clearly rises from another tail to each of these line ends.

    The ends must be in different components.
    """
    tail, position = _other_tails(evidence, end)
    is_lower = evidence.level_penalty(end[position], tail) >= _CLEAR_RISE
    return group_any(position, is_lower, len(end))


def with_second_outlets(evidence: OutletEvidence, first: Guesses) -> Guesses:
    """Add the further outlets that ditches show, and revise the doubts about the first ones.

    Args:
        evidence: The evidence.
        first: The likeliest outlets, with no more than one in each component.

    Returns:
        The first outlets, followed by the further ones.
    """
    tail, guess = _other_tails(evidence, first.end)
    # If a ditch shows the first outlet, then a ditch of the same kind would show a second one too.
    is_possible = np.ones(len(tail), bool)
    for gap in (evidence.drawn_ditch_gap, evidence.ditch_gap):
        is_possible &= np.isfinite(gap[tail]) | np.isinf(gap[first.end[guess]])
    tail = tail[is_possible]
    guess = guess[is_possible]
    if not len(tail):
        return first
    outlet = first.end[guess]
    branches = evidence.branches
    node = branches.graph.nodes.of_end

    high_points = find_high_points(branches.graph, evidence.inputs, node[outlet], node[tail])
    has_high_point = high_points.pipe_start >= 0
    rise = evidence.level_penalty(tail, outlet)
    narrows = _narrows(evidence, outlet, tail)
    is_top = ~has_high_point & ((rise >= _CLEAR_RISE) | narrows)

    gap = evidence.ditch_gap
    reaches_ditch = np.isfinite(gap[tail])
    length = branches.at_line_ends(branches.length_ahead)[tail]
    is_as_near = gap[tail] <= gap[outlet] + IN_DITCH
    suits_layout = evidence.second_outlet_penalty(tail, outlet) < CLEAR_LEAD
    is_as_likely = ((length >= LONG_TAIL) | is_as_near) & suits_layout
    is_outlet = reaches_ditch & ~is_top & (has_high_point | is_as_likely)
    is_outlet &= ~evidence.lacks_outlet_pipe[tail]
    leads_away = (has_high_point | (length > _LONGEST_TOP_END)) & suits_layout
    is_rival = ~is_outlet & ~is_top & (reaches_ditch | leads_away)
    # A long tail that only a swell of the ground may have made a top end stays a rival.
    may_be_swell = evidence.certain_level_penalty(tail, outlet) < _CLEAR_RISE
    is_rival |= is_top & leads_away & may_be_swell & ~narrows

    # A close call between two ends is settled if both are outlets.
    runner_up = first.runner_up.copy()
    is_in_doubt = first.is_in_doubt & ~np.isin(runner_up, tail[is_outlet])
    is_new_doubt = is_rival & ~is_in_doubt[guess]
    runner_up[guess[is_new_doubt]] = tail[is_new_doubt]
    is_in_doubt[guess[is_new_doubt]] = True
    may_be_top_end = ~has_high_point & (rise >= _LIKELY_RISE)
    return Guesses(
        end=np.append(first.end, tail[is_outlet]),
        runner_up=np.append(runner_up, outlet[is_outlet]),
        is_in_doubt=np.append(is_in_doubt, may_be_top_end[is_outlet]),
    )


def _other_tails(evidence: OutletEvidence, end: Ints) -> tuple[Ints, Ints]:
    """Return the other tails in the components of these ends, and each one's position in `end`."""
    position_of_component = np.full(evidence.branches.graph.component_count, -1)
    position_of_component[evidence.component[end]] = np.arange(len(end))
    is_tail = evidence.is_tail & evidence.is_undesigned
    is_tail[end] = False
    tail = np.flatnonzero(is_tail & (position_of_component[evidence.component] >= 0))
    return tail, position_of_component[evidence.component[tail]]


def _narrows(evidence: OutletEvidence, outlet: Ints, tail: Ints) -> Bools:
    """Return whether each tail is narrower than its outlet, and the narrowest pipe of its main."""
    branches = evidence.branches
    arms = branches.arms
    diameter = branches.drains.diameter
    narrowest = group_min(arms.stroke, diameter[arms.line], len(arms))[arms.stroke]
    own = diameter[line_ends.line_of(tail)]
    is_narrowest = own <= branches.at_line_ends(narrowest)[tail]
    return is_narrowest & (own < _NARROWER * diameter[line_ends.line_of(outlet)])
