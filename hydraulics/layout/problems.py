"""Faults of a layout that show without any water: levels, sizes and outlets that look wrong."""

from __future__ import annotations

import numpy as np

from ..arrays import Bools, Floats, best_in_group, group_max, group_min, group_sum
from ..constants import LEVEL_SLOPE
from ..findings import Findings, Kind
from . import forest
from .site import Site

UPHILL_SHARE = 0.3
_NOTICEABLE = 0.02  # m


def level_problems(site: Site) -> Findings:
    """Sags, narrowings, laterals that enter under their main, and outlets that look wrong."""
    found, segments, links = Findings(), site.segments, site.tree.links
    line, parent = segments.line, segments.parent
    live = ~site.skipped[line]
    upper, lower = (np.where(live, level, np.nan) for level in segments.levels(site.invert))
    rises = (lower - upper) / segments.length >= LEVEL_SLOPE

    # Water stands in a sag up to the highest invert on its way down, wherever that is.
    sill = forest.downstream(parent, np.fmax(upper, lower), np.fmax)
    dips = (parent >= 0) & ~rises & rises[parent] & (sill[parent] - upper[parent] > _NOTICEABLE)
    dips = np.flatnonzero(dips)
    low = parent[dips[best_in_group(parent[dips], lower[dips])]]
    found.add(Kind.SAG, line[low], sill[low] - upper[low], segments.upper[low])

    joins = (parent >= 0) & live & live[parent]
    diameter = site.drains.diameter[line]
    narrows = joins & (diameter[parent] < diameter - 1e-4)
    found.add_where(Kind.NARROWS, narrows, line, diameter[parent], segments.lower)
    # A lateral that overshoots is compared where it meets the main, not at its tip.
    step = site.invert.at(links.into_line, links.into_chainage)
    step -= site.invert.at(links.line, links.chainage)
    below = (step > _NOTICEABLE) & ~site.skipped[links.line] & ~site.skipped[links.into_line]
    found.add_where(Kind.BELOW_MAIN, below, links.line, step, links.chainage)
    return Findings(found, outlet_problems(site))


def outlet_problems(site: Site) -> Findings:
    """Outlets that look wrong."""
    found, live = Findings(), ~site.skipped[site.segments.line]
    upper, lower = site.segments.levels(site.invert)
    rises = live & ((lower - upper) / site.segments.length >= LEVEL_SLOPE)
    tree, segments, outlets = site.tree, site.segments, site.tree.outlets
    count, drains = len(outlets.line), site.drains

    def add(kind: Kind, mask: Bools, value: Floats | float = np.nan) -> None:
        found.add_where(kind, mask & site.live_networks, outlets.line, value, outlets.chainage)

    total = group_sum(segments.network, segments.length * live, count)
    uphill = group_sum(segments.network, segments.length * rises, count) / np.maximum(total, 1e-9)
    add(Kind.UPHILL, uphill > UPHILL_SHARE, uphill)
    add(Kind.OUTLET_IN_JUNCTION, outlets.guessed & outlets.in_junction)
    widest = group_max(segments.network[live], drains.diameter[segments.line[live]], count)
    add(
        Kind.NARROW_OUTLET,
        outlets.guessed & (drains.diameter[outlets.line] < widest - 1e-4),
        widest,
    )

    network = np.zeros(len(drains), int)
    network[tree.line] = tree.network
    whole = np.bincount(tree.line, tree.network != network[tree.line], len(drains)) == 0
    end = tree.free_ends[(whole & ~site.skipped)[tree.free_ends // 2]]
    level = site.invert.at(end // 2, drains.lines.end_chainage(end))
    lowest = group_min(network[end // 2], level, count)
    lower_by = site.invert.at(outlets.line, outlets.chainage) - lowest
    add(Kind.OUTLET_NOT_LOWEST, lower_by > 5 * _NOTICEABLE, lower_by)
    return found


def crossings(site: Site) -> Findings:
    """Places where two lines cross without being joined."""
    pieces, lines, found = site.pieces, site.drains.lines, Findings()
    present = np.bincount(site.tree.line, minlength=len(lines)) > 0
    clear = site.settings.snap + 1e-3
    for one, other in pieces.around(pieces.middle, 2 * pieces.half + 1e-6):
        pair = (one < other) & present[pieces.line[one]] & present[pieces.line[other]]
        one, other = one[pair], other[pair]
        offset = pieces.origin[other] - pieces.origin[one]
        turn = (pieces.vector[one].conj() * pieces.vector[other]).imag
        turn = np.where(np.abs(turn) > 1e-9, turn, np.nan)
        cross = np.ones(len(one), bool)
        places = []
        for piece, against in ((one, other), (other, one)):
            share = (offset.conj() * pieces.vector[against]).imag / turn
            chainage = pieces.chainage[piece] + share * pieces.length[piece]
            inside = np.minimum(chainage, lines.length[pieces.line[piece]] - chainage) > clear
            cross &= (share >= -1e-9) & (share < 1 - 1e-9) & inside
            places.append(chainage)
        cross &= (pieces.line[one] != pieces.line[other]) | (np.abs(places[0] - places[1]) > clear)
        found.add_where(Kind.CROSSING, cross, pieces.line[one], chainage=places[0])
    return found


def drawing_problems(site: Site) -> Findings:
    """Lines drawn against the flow, and the shallowest place of each that lacks cover."""
    found, tree, ground = Findings(), site.tree, site.terrain.ground
    last, upper, lower = tree.stretches(tree.run)
    line = tree.line[last]
    found.add_where(Kind.REVERSED, upper > lower, line, chainage=(upper + lower) / 2)
    if ground is not None:
        crown = site.invert.along(ground) + site.drains.diameter[ground.line]
        cover = ground.value - crown
        thin = np.flatnonzero(
            (cover < site.settings.least_cover - 0.005) & ~site.skipped[ground.line]
        )
        worst = thin[best_in_group(ground.line[thin], cover[thin])]
        found.add(Kind.LOW_COVER, ground.line[worst], cover[worst], ground.chainage[worst])
    return found
