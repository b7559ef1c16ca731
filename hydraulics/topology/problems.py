"""Faults of a layout that show without any water: levels, sizes and outlets that look wrong."""

from __future__ import annotations

import numpy as np

from ..constants import COVER_TOLERANCE, LEVEL_SLOPE
from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, best_in_group, group_min, group_sum
from . import forest
from .ditches import nearest_ditch
from .nearby import NearestPoints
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


def outlet_problems(site: Site, networks: Bools | bool = True) -> Findings:
    """Outlets of these networks that look wrong."""
    found, live = Findings(), ~site.skipped[site.segments.line]
    tree, segments, outlets = site.tree, site.segments, site.tree.outlets
    count, drains = len(outlets.line), site.drains
    total = np.maximum(group_sum(segments.network, segments.length * live, count), 1e-9)
    chance = np.nan_to_num(site.scatter[segments.line]) * segments.length * live
    scatter = group_sum(segments.network, chance, count) / total

    # The ground says nothing against an outlet that is in a ditch.
    in_ditch = (
        np.isfinite(nearest_ditch(site.terrain.ditches, outlets.xy)[0]) | site.trenches.is_reached
    )
    in_question = networks & site.live_networks & ~(in_ditch & site.fitted[outlets.line])

    def add(kind: Kind, mask: Bools, value: Floats) -> None:
        found.add_where(kind, mask & in_question, outlets.line, value, outlets.chainage)

    upper, lower = segments.levels(site.invert)
    rise = group_sum(segments.line, lower - upper, len(drains))[segments.line]
    rises = live & ((lower - upper) / segments.length >= LEVEL_SLOPE)
    rises &= ~site.fitted[segments.line] | (rise > scatter[segments.network])
    uphill = group_sum(segments.network, segments.length * rises, count) / total
    add(Kind.UPHILL, uphill > UPHILL_SHARE, uphill)

    network = site.line_network
    whole = np.bincount(tree.line, tree.network != network[tree.line], len(drains)) == 0
    end = tree.free_ends[(whole & ~site.skipped)[tree.free_ends // 2]]
    level = site.invert.at(end // 2, drains.lines.end_chainage(end))
    lowest = group_min(network[end // 2], level, count)
    lower_by = site.invert.at(outlets.line, outlets.chainage) - lowest
    # A guess has weighed the levels already.
    add(Kind.OUTLET_NOT_LOWEST, ~outlets.guessed & (lower_by > 0.1 + 2 * scatter), lower_by)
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
    found, tree, ground = Findings(), site.tree, site.covering
    last, upper, lower = tree.stretches(tree.run)
    line = tree.line[last]
    found.add_where(Kind.REVERSED, upper > lower, line, chainage=(upper + lower) / 2)
    if ground is not None:
        crown = site.invert.along(ground) + site.drains.diameter[ground.line]
        cover = ground.value - crown
        thin = np.flatnonzero(
            (cover < site.settings.least_cover - COVER_TOLERANCE) & ~site.skipped[ground.line]
        )
        worst = thin[best_in_group(ground.line[thin], cover[thin])]
        found.add(Kind.LOW_COVER, ground.line[worst], cover[worst], ground.chainage[worst])
    return found


def note_left_out(site: Site, joining: NearestPoints) -> None:
    """Add a finding to every line below a place where a drain that was not read joins."""
    tree = site.tree
    fed = forest.upstream_sum(tree.parent, np.isin(tree.line, joining.line)) > 0
    site.findings.add(Kind.LEFT_OUT, np.unique(tree.line[fed]))
