"""Faults of a layout that show without calculating any flow.

The checks look at the levels, the pipe sizes, the outlets and the drawing. Each returns *findings*:
records of a kind of fault, with the line that it is on, a value, and a chainage (the distance along
that line). Most work on *segments*, which are stretches of pipe on one grade between junctions.
"""

from __future__ import annotations

import numpy as np

from ..constants import COVER_TOLERANCE, LEVEL_SLOPE
from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_min, group_sum
from . import forest, line_ends
from .ditches import nearest_ditch
from .nearby import ROUNDING, NearestPoints
from .site import Site

_NOTICEABLE_HEIGHT = 0.02  # m: a shallower sag or a smaller step is not reported
_SAME_DIAMETER = 1e-4  # m
_MAXIMUM_UPHILL_SHARE = 0.3  # if more of a network's length runs uphill, its outlet looks wrong
_NOTICEABLY_LOWER = 0.1  # m, beyond chance, by which a free end may lie under the outlet
_CROSSING_MARGIN = 1e-3  # m, added to the snapping distance


def level_problems(site: Site) -> Findings:
    """Find sags, pipes that narrow, laterals that enter under their main, and suspect outlets."""
    findings = Findings()
    _note_sags(site, findings)
    _note_narrowings(site, findings)
    _note_low_entries(site, findings)
    return Findings(findings, outlet_problems(site))


def _note_sags(site: Site, findings: Findings) -> None:
    """Report each low point in which water stands, with the depth of that water."""
    segments = site.segments
    parent = segments.parent
    is_skipped = site.skipped[segments.line]
    upper_invert, lower_invert = segments.levels(site.invert)
    upper_invert = np.where(is_skipped, np.nan, upper_invert)
    lower_invert = np.where(is_skipped, np.nan, lower_invert)
    rises = (lower_invert - upper_invert) / segments.length >= LEVEL_SLOPE

    # Water stands in a sag up to the highest invert on its way to the outlet, wherever that is.
    spill_level = forest.downstream(parent, np.fmax(upper_invert, lower_invert), np.fmax)
    depth = spill_level - upper_invert
    is_before_rise = (parent >= 0) & ~rises & rises[parent]
    into_sag = np.flatnonzero(is_before_rise & (depth[parent] > _NOTICEABLE_HEIGHT))
    # Several segments can lead into one sag, which is reported once.
    out_of_sag = np.unique(parent[into_sag])
    findings.add(
        Kind.SAG,
        segments.line[out_of_sag],
        value=depth[out_of_sag],
        chainage=segments.upper[out_of_sag],
    )


def _note_narrowings(site: Site, findings: Findings) -> None:
    """Report each pipe that flows into a narrower one, with that narrower diameter."""
    segments = site.segments
    parent = segments.parent
    is_used = ~site.skipped[segments.line]
    diameter = site.drains.diameter[segments.line]
    has_used_parent = (parent >= 0) & is_used[parent]
    narrows = is_used & has_used_parent & (diameter[parent] < diameter - _SAME_DIAMETER)
    findings.add_where(
        Kind.NARROWS, narrows, segments.line, value=diameter[parent], chainage=segments.lower
    )


def _note_low_entries(site: Site, findings: Findings) -> None:
    """Report each pipe that enters another under that one's invert, with the difference."""
    # A lateral that overshoots is compared where it meets the main, and not at its tip.
    links = site.tree.links
    main_invert = site.invert.at(links.into_line, links.into_chainage)
    step_up = main_invert - site.invert.at(links.line, links.chainage)
    is_used = ~site.skipped[links.line] & ~site.skipped[links.into_line]
    is_low = is_used & (step_up > _NOTICEABLE_HEIGHT)
    findings.add_where(Kind.BELOW_MAIN, is_low, links.line, value=step_up, chainage=links.chainage)


def outlet_problems(site: Site, networks: Bools | bool = True) -> Findings:
    """Find outlets that look wrong, because much pipe runs uphill or another end lies lower.

    Args:
        site: The site.
        networks: Whether to check each network. By default all are checked.

    Returns:
        Findings at the outlets.
    """
    segments = site.segments
    outlets = site.tree.outlets
    used_length = np.where(site.skipped[segments.line], 0, segments.length)

    def mean_by_network(values: Floats) -> Floats:
        total = group_sum(segments.network, values * used_length, len(outlets.line))
        length = group_sum(segments.network, used_length, len(outlets.line))
        return total / np.maximum(length, 1e-9)

    scatter = mean_by_network(np.nan_to_num(site.level_scatter[segments.line]))
    uphill_share = mean_by_network(_runs_uphill(site, scatter))
    height = _height_above_lowest_end(site)
    # A guess has weighed the levels already.
    is_not_lowest = ~outlets.guessed & (height > _NOTICEABLY_LOWER + 2 * scatter)

    # Levels that only come from the ground say nothing against an outlet that is in a ditch.
    distance_to_ditch, _ = nearest_ditch(site.terrain.ditches, outlets.xy)
    is_in_ditch = np.isfinite(distance_to_ditch) | site.dem_ditches.is_reached
    is_checked = networks & site.live_networks & ~(is_in_ditch & site.fitted[outlets.line])

    findings = Findings()
    for kind, is_suspect, value in (
        (Kind.UPHILL, uphill_share > _MAXIMUM_UPHILL_SHARE, uphill_share),
        (Kind.OUTLET_NOT_LOWEST, is_not_lowest, height),
    ):
        findings.add_where(
            kind, is_suspect & is_checked, outlets.line, value=value, chainage=outlets.chainage
        )
    return findings


def _runs_uphill(site: Site, network_scatter: Floats) -> Bools:
    """Return whether each segment rises along the flow.

    If its inverts only come from the ground, its whole line must rise by more than chance explains.
    """
    segments = site.segments
    upper_invert, lower_invert = segments.levels(site.invert)
    rise = lower_invert - upper_invert
    rise_of_line = group_sum(segments.line, rise, len(site.drains))[segments.line]
    is_certain = ~site.fitted[segments.line] | (rise_of_line > network_scatter[segments.network])
    return is_certain & (rise / segments.length >= LEVEL_SLOPE)


def _height_above_lowest_end(site: Site) -> Floats:
    """Return how far (m) each network's outlet lies above the lowest of its free line ends."""
    tree = site.tree
    network = site.line_network
    is_in_two_networks = group_any(tree.line, tree.network != network[tree.line], len(site.drains))
    is_usable = ~is_in_two_networks & ~site.skipped
    end = tree.free_ends[is_usable[line_ends.line_of(tree.free_ends)]]
    line = line_ends.line_of(end)
    end_invert = site.invert.at(line, site.drains.lines.end_chainage(end))
    lowest = group_min(network[line], end_invert, len(tree.outlets.line))
    return site.invert.at(tree.outlets.line, tree.outlets.chainage) - lowest


def crossings(site: Site) -> Findings:
    """Find the places where two lines cross without being joined, or a line crosses itself."""
    line, chainage, _, _ = find_crossings(site)
    findings = Findings()
    findings.add(Kind.CROSSING, line, chainage=chainage)
    return findings


def find_crossings(site: Site) -> tuple[Ints, Floats, Ints, Floats]:
    """Return the line and the chainage (m) of each such crossing, and those of the other line."""
    index = site.pieces
    lines = site.drains.lines
    is_in_tree = np.bincount(site.tree.line, minlength=len(lines)) > 0
    # Within this distance of a line's end, a crossing is a junction that overshoots.
    end_margin = site.settings.snap + _CROSSING_MARGIN

    def locate(piece: Ints, share: Floats) -> tuple[Floats, Bools]:
        """Return the chainage at a share of each piece, and whether a crossing there counts."""
        chainage = index.chainage[piece] + share * index.length[piece]
        # A piece includes its beginning but not its end, so that no crossing is found twice.
        is_on_piece = (share >= -1e-9) & (share < 1 - 1e-9)
        distance_to_end = np.minimum(chainage, lines.length[index.line[piece]] - chainage)
        return chainage, is_on_piece & (distance_to_end > end_margin)

    found = [(np.zeros(0, int), np.zeros(0), np.zeros(0, int), np.zeros(0))]
    radius = 2 * index.maximum_half_length + ROUNDING
    for one, other in index.pieces_near(index.middle, radius):
        is_candidate = (one < other) & is_in_tree[index.line[one]] & is_in_tree[index.line[other]]
        one = one[is_candidate]
        other = other[is_candidate]

        # Intersect the two straight pieces. Parallel ones get NaN, which fails every test.
        offset = index.origin[other] - index.origin[one]
        determinant = _cross_product(index.vector[one], index.vector[other])
        determinant = np.where(np.abs(determinant) > 1e-9, determinant, np.nan)
        share_of_one = _cross_product(offset, index.vector[other]) / determinant
        share_of_other = _cross_product(offset, index.vector[one]) / determinant
        chainage, is_on_one = locate(one, share_of_one)
        other_chainage, is_on_other = locate(other, share_of_other)

        is_other_line = index.line[one] != index.line[other]
        is_other_place = is_other_line | (np.abs(chainage - other_chainage) > end_margin)
        is_crossing = is_on_one & is_on_other & is_other_place
        one = one[is_crossing]
        other = other[is_crossing]
        found.append(
            (index.line[one], chainage[is_crossing], index.line[other], other_chainage[is_crossing])
        )
    line, chainage, other_line, other_chainage = map(np.concatenate, zip(*found))
    return line, chainage, other_line, other_chainage


def _cross_product(one: Floats, other: Floats) -> Floats:
    """Return the cross products of plane vectors that are given as complex numbers, x + iy."""
    return (one.conj() * other).imag


def drawing_problems(site: Site) -> Findings:
    """Find the lines that are drawn against the flow, and those that lack cover.

    A lack of cover is reported once for each line, at its shallowest place.
    """
    findings = Findings()
    tree = site.tree
    bottom_reach, upper, lower = tree.stretches(tree.run)
    line = tree.line[bottom_reach]
    findings.add_where(Kind.REVERSED, upper > lower, line, chainage=(upper + lower) / 2)

    ground = site.covering
    if ground is not None:
        crown = site.invert.along(ground) + site.drains.diameter[ground.line]
        cover = ground.value - crown
        lacks_cover = cover < site.settings.least_cover - COVER_TOLERANCE
        point = np.flatnonzero(lacks_cover & ~site.skipped[ground.line])
        worst = point[best_in_group(ground.line[point], cover[point])]
        findings.add(
            Kind.LOW_COVER, ground.line[worst], value=cover[worst], chainage=ground.chainage[worst]
        )
    return findings


def note_left_out(site: Site, joining: NearestPoints) -> None:
    """Mark the lines that miss the water of drains which a selection or a filter has left out.

    Args:
        site: The site, whose findings are added to.
        joining: The places where those drains join the site's lines. These lines are marked, and
            so are all lines downstream of them.
    """
    tree = site.tree
    is_joined = np.isin(tree.line, joining.line)
    misses_water = forest.upstream_sum(tree.parent, is_joined) > 0
    site.findings.add(Kind.LEFT_OUT, np.unique(tree.line[misses_water]))
