"""Where the water leaves: at the user's points, at a ditch, as drawn, or where the evidence is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts, group_any, take
from ..numerics.lines import Lines
from .ditches import nearest_ditch, trenches_at_ends
from .evidence import Clues, Evidence
from .joins import NEAR_MISS, Joints, components
from .nearby import REACH, LineIndex, NearestPoints

CLEAR = 2.5  # odds of 12 to 1 over the runner-up, as a logarithm
_IN_THE_DITCH = 2.5  # m from its line
_OFF_THE_DITCH = 1000.0  # the price of an end that reaches no ditch, where another does
_SHORT_OF_THE_DITCH = 1.0  # the price of each metre by which an end falls short of its ditch


@dataclass(frozen=True)
class OutletChoice:
    """The outlet nodes of the parts that have no outlet point. By node: what was decided there."""

    sinks: Ints
    as_drawn: Bools
    guessed: Bools


def place_points(
    lines: Lines, pieces: LineIndex, points: Floats, snap: float, usable: Bools
) -> NearestPoints:
    """The place that each outlet point means: on the nearest line, at its end if that is close."""
    hits = pieces.within(points, max(REACH, NEAR_MISS * snap))
    hits = take(hits, usable[hits.line])
    hits = take(hits, best_in_group(hits.point, hits.distance))
    length = lines.length[hits.line]
    close = np.minimum(hits.chainage, length - hits.chainage) <= max(2.5, NEAR_MISS * snap)
    chainage = np.where(close, (hits.chainage > length / 2) * length, hits.chainage)
    return NearestPoints(hits.point, hits.line, chainage, hits.distance)


def face_each_other(near: NearestPoints, clues: Clues, as_drawn: bool) -> Bools:
    """The contacts between two ends in a ditch: each drain flows into it, not into the other."""
    lines, designed = clues.drains.lines, np.isfinite(clues.drains.designed_network)
    length = lines.length[near.line]
    met = 2 * near.line + (near.chainage > length / 2)
    end_to_end = np.abs(near.chainage - lines.end_chainage(met)) <= _IN_THE_DITCH
    has_direction = as_drawn | designed[near.line] & designed[near.point // 2]
    end_to_end &= ~(has_direction & (near.point % 2 != met % 2))  # it passes under the ditch
    end = np.unique(np.append(near.point[end_to_end], met[end_to_end]))
    in_ditch = np.zeros(2 * len(lines), bool)
    in_ditch[end] = (
        nearest_ditch(clues.terrain.ditches, lines.end_points()[end])[0] <= _IN_THE_DITCH
    )
    in_ditch[end] |= trenches_at_ends(clues.terrain, lines, end).is_reached
    return end_to_end & in_ditch[near.point] & in_ditch[met]


def choose(
    joints: Joints, clues: Clues, open_: Bools, as_drawn: bool, findings: Findings
) -> OutletChoice:
    """Outlets for the parts that are still `open_`."""
    nodes, part, parts = joints.nodes, joints.part, joints.parts
    to_ditch = np.full(len(nodes), np.inf)
    to_ditch[joints.free] = nearest_ditch(clues.terrain.ditches, nodes.xy[joints.free])[0]
    has_ditch = group_any(part, np.isfinite(to_ditch), parts)

    drawn, follows = np.zeros(0, np.int64), np.zeros(parts, bool)
    if as_drawn or np.isfinite(clues.drains.designed_network).any():
        drawn = _drawn_to(joints, clues)
        follows = open_ & (as_drawn | _is_a_whole_design(joints, clues, drawn))
        reaches = np.isfinite(nearest_ditch(clues.terrain.ditches, nodes.xy[drawn])[0])
        follows &= ~has_ditch | group_any(part[drawn], reaches, parts)
    sinks, left = drawn[follows[part[drawn]]], open_ & ~follows
    if left.any():
        gap = to_ditch[nodes.end]
        ditch_price = np.where(np.isinf(gap), _OFF_THE_DITCH, _SHORT_OF_THE_DITCH * gap)
        end = _weigh(Evidence(joints, clues, left), ditch_price, clues.drains.lines, findings)
        sinks = np.append(sinks, nodes.end[end])
    return OutletChoice(sinks, follows[part], (left & ~has_ditch)[part])


def _drawn_to(joints: Joints, clues: Clues) -> Ints:
    """The nodes where the flow as drawn ends. A ring ends at its lowest."""
    nodes, pipe = joints.nodes, joints.pipe
    source = np.append(pipe, joints.one[joints.from_last])
    target = np.append(pipe + 1, joints.other[joints.from_last])
    ring = components(len(nodes), source, target, "strong")
    leaves = group_any(ring[source], ring[source] != ring[target], ring.max() + 1)
    last = nodes.end[1::2]
    line = np.flatnonzero(~leaves[ring[last]])
    level = np.nan_to_num(clues.level[line, 1], nan=1e9)
    x, y = nodes.xy[last[line]].T
    wide = -np.nan_to_num(clues.drains.diameter[line])
    return last[line[best_in_group(ring[last[line]], level.round(3), wide, x, y)]]


def _is_a_whole_design(joints: Joints, clues: Clues, drawn: Ints) -> Bools:
    """The parts whose lines are all designed, and in which no edit has made a further outlet."""
    network, parts = clues.drains.designed_network, joints.parts
    part = joints.part[joints.nodes.end[::2]]
    order = np.lexsort((network, part))
    networks = np.bincount(part[order[firsts(part[order], network[order])]], minlength=parts)
    outlets = np.bincount(joints.part[drawn], minlength=parts)
    return ~group_any(part, np.isnan(network), parts) & (outlets <= networks)


def _weigh(evidence: Evidence, ditch_price: Floats, lines: Lines, findings: Findings) -> Ints:
    """The likeliest end of each part, with a finding where it is in doubt."""
    price = evidence.of_the_layout() + ditch_price
    best, _, lead = _contest(evidence, price, lines)
    drawn_to = best[lead >= CLEAR] % 2 == 1
    drawing = evidence.of_the_drawing(int(drawn_to.sum()), int((~drawn_to).sum()))
    best, second, lead = _contest(evidence, price + drawing, lines)

    # Low ground can be a hollow, so it never overrules a plain layout without a word.
    end = evidence.candidate
    plainest = end[best_in_group(evidence.part[end], price[end].round(6), evidence.level[end])]
    overruled = price[best] - price[plainest] >= CLEAR
    doubt = (lead < CLEAR) | overruled
    best_in_doubt, second = best[doubt], np.where(overruled, plainest, second)[doubt]
    chainage = lines.end_chainage(best_in_doubt)
    findings.add(Kind.OUTLET_IN_DOUBT, best_in_doubt // 2, second, chainage)
    return best


def _contest(evidence: Evidence, price: Floats, lines: Lines) -> tuple[Ints, Ints, Floats]:
    """For each part: the best end, the best one elsewhere, and the lead of one over the other.

    Levels are judged in pairs, so the leader meets all rivals until none beats it.
    """
    end = evidence.candidate
    group = np.unique(evidence.part[end], return_inverse=True)[1]
    x, y = lines.end_points()[end].T
    order = np.lexsort((y, x, group))  # ties must not depend on the order of the rows
    end, group = end[order], group[order]
    begin = np.flatnonzero(firsts(group))

    def cheapest(values: Floats) -> Ints:
        values = values.round(6)
        tied = np.flatnonzero(values <= np.minimum.reduceat(values, begin)[group])
        return tied[firsts(group[tied])]

    def behind(leader: Ints) -> Floats:
        rival = end[leader][group]
        return price[end] - price[rival] + evidence.of_the_levels(end, rival)

    leader = cheapest(price[end])
    margin = behind(leader)
    for _ in range(4):
        if (leader == (leader := cheapest(margin))).all():
            break
        margin = behind(leader)
    margin[evidence.junction[end] == evidence.junction[end[leader]][group]] = np.inf
    second = cheapest(margin)
    return end[leader], end[second], margin[second]
