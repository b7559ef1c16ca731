"""The one check of a design, which every step runs on the design that it reads or makes.

A *defect* is something that must not be built. The check looks for these:

- An end that is neither joined to a pipe nor an outlet.
- A line that was added and has no inverts, that has no clear size, or that cannot be checked.
- An invert that rises along the flow, or a pipe that enters the next one from below.
- Two pipes that cross at the same level.
- A pipe above the ground, with too little cover, or too deep.
- An outlet under its ditch's water or bed, or under the lowest invert that it may have.

The check uses the lines, their basis (see `basis.py`), the ground and any ditches. It needs no
flow, so a step that calculates none finds the same defects. A cut through a road or a bank is no
excess depth, and a pipe needs no cover in the side of the ditch that it comes out of.

Cover and depth are compared with the ground at every metre. A laser DEM has a few centimetres of
noise from cell to cell, and splitting a line moves the places where it is read. So a breach counts
if it exceeds 1 cm at three of those places in a row, or 10 cm at any one.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..basis import DesignBasis, OutletSource
from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_sum
from ..numerics.profiles import Profile
from ..topology.ground import without_earthworks
from ..topology.outlet_sources import overshooting_reaches, present_outlets
from ..topology.problems import find_crossings
from ..topology.site import Site

_GROUND_STEP = 1.0  # m
_LASTING_BREACH = 0.01  # m, at three samples of the ground in a row
_LOCAL_BREACH = 0.10  # m, at a single sample
_MAXIMUM_RISE = 0.005  # m along one line, which allows for rounded inverts
_MAXIMUM_STEP_UP = 0.02  # m from the end of a pipe to the invert of the pipe that it enters
_OUTFALL_LENGTH = 3.0  # m of pipe at an outlet that need no cover
_INCLUDE_ENDS = -1e-3  # m: a negative margin makes a stretch include the points at its ends
_OUTLET_TOLERANCE = 0.005  # m


def find_defects(site: Site) -> Findings:
    """Check the design that a site holds.

    Args:
        site: The site. If its ground is not known, cover and depth are not checked.

    Returns:
        The defects, each with a line and a chainage. There are none if the drains are no design.
    """
    defects = Findings()
    basis = site.drains.basis
    if basis is None:
        return defects
    if basis.knows_outlets or basis.knows_inverts:
        _note_loose_ends(site, defects)
    if not basis.knows_inverts:
        return defects

    site = _with_ground_at_every_metre(site)
    is_checked = _note_unfinished_lines(site, basis, defects)
    _note_rises(site, is_checked, defects)
    _note_low_entries(site, is_checked, defects)
    _note_collisions(site, is_checked, defects)
    _note_cover_and_depth(site, basis, is_checked, defects)
    _note_low_outlets(site, is_checked, defects)
    return defects


def _with_ground_at_every_metre(site: Site) -> Site:
    """Return the site with its DEM read at every metre, however the calculation has read it."""
    terrain = site.terrain
    lines = site.drains.lines
    if terrain.ground is None or terrain.ground_at is None:
        return site
    points = Profile.regular(lines.length, _GROUND_STEP)
    if np.array_equal(points.start, terrain.ground.start):
        return site
    level = terrain.ground_at(lines.points_of(points))
    ground, _, has_long_gap = points.with_value(level).fill_gaps(terrain.gap)
    ground = ground.with_value(np.where(has_long_gap[ground.line], np.nan, ground.value))
    terrain = replace(terrain, ground=ground)
    return replace(site, terrain=terrain, field=without_earthworks(lines, terrain, ground))


def _note_loose_ends(site: Site, defects: Findings) -> None:
    """Report each network that ends where there is no outlet, and each stub past a junction."""
    tree = site.tree
    network = np.flatnonzero(site.outlet_source == OutletSource.NONE)
    stub = overshooting_reaches(site)
    line = np.append(tree.outlets.line[network], tree.line[stub])
    chainage = np.append(tree.outlets.chainage[network], tree.upper[stub])
    defects.add(Kind.LOOSE_END, line, chainage=chainage)


def _note_unfinished_lines(site: Site, basis: DesignBasis, defects: Findings) -> Bools:
    """Report the lines that lack an invert, a size or the ground. Return which can be checked."""
    middle = site.drains.lines.length / 2
    is_in_design = np.bincount(site.tree.line, minlength=len(middle)) > 0  # Copies are not.
    has_pipe = np.isfinite(site.invert.ends().sum(axis=1) + site.drains.diameter)
    has_ground = ~basis.was_breached
    if site.terrain.ground is not None:
        has_ground = np.isfinite(site.terrain.ground.ends()[:, 0])

    is_added = is_in_design & site.fitted & has_pipe
    is_checked = is_in_design & ~site.fitted & has_pipe
    defects.add_where(Kind.NOT_DESIGNED, is_added, chainage=middle)
    defects.add_where(Kind.NOT_CHECKED, is_in_design & ~(has_pipe & has_ground), chainage=middle)
    defects.add_where(Kind.UNCLEAR_SIZE, is_checked & basis.has_unclear_size, chainage=middle)
    return is_checked


def _note_rises(site: Site, is_checked: Bools, defects: Findings) -> None:
    """Report each line whose invert rises along the flow, at the top of its largest rise."""
    segments = site.segments
    upper_invert, lower_invert = segments.levels(site.invert)
    rise = np.where(is_checked[segments.line], np.maximum(lower_invert - upper_invert, 0), 0)
    rise_of_line = group_sum(segments.line, rise, len(is_checked))[segments.line]
    rising = np.flatnonzero(rise_of_line > _MAXIMUM_RISE)
    worst = rising[best_in_group(segments.line[rising], -rise[rising])]
    defects.add(Kind.RISES, segments.line[worst], rise_of_line[worst], segments.lower[worst])


def _note_low_entries(site: Site, is_checked: Bools, defects: Findings) -> None:
    """Report each pipe that ends under the invert of the pipe that it flows into."""
    tree = site.tree
    next_line = tree.line[tree.parent]
    next_invert = site.invert.at(next_line, tree.upper[tree.parent])
    step_up = next_invert - site.invert.at(tree.line, tree.lower)
    is_compared = (tree.parent >= 0) & is_checked[tree.line] & is_checked[next_line]
    is_low = is_compared & (step_up > _MAXIMUM_STEP_UP)
    defects.add_where(Kind.BELOW_MAIN, is_low, tree.line, step_up, tree.lower)


def _note_collisions(site: Site, is_checked: Bools, defects: Findings) -> None:
    """Report where two pipes cross with neither passing clear over the other.

    A lateral that overshoots its main crosses it too, but has been reported for its loose end.
    """
    line, chainage, other_line, other_chainage = find_crossings(site)
    diameter = site.drains.diameter
    height = site.invert.at(line, chainage) - site.invert.at(other_line, other_chainage)
    collides = (height < diameter[other_line]) & (-height < diameter[line])
    is_counted = is_checked.copy()
    is_counted[defects.lines(Kind.LOOSE_END)] = False
    is_defect = collides & is_counted[line] & is_counted[other_line]
    defects.add_where(Kind.COLLIDES, is_defect, line, chainage=chainage)


def _note_cover_and_depth(
    site: Site, basis: DesignBasis, is_checked: Bools, defects: Findings
) -> None:
    """Report each line's worst lack of cover, and its worst excess of depth."""
    ground = site.terrain.ground
    if ground is None or site.covering is None or site.field is None:
        return
    line = ground.line
    invert = np.where(is_checked[line], site.invert.along(ground), np.nan)
    cover = site.covering.value - invert - site.drains.diameter[line]
    missing_cover = basis.minimum_cover[line] - cover
    missing_cover[_points_in_outfalls(site, ground)] = 0
    is_shallow = _is_breach(ground, missing_cover)
    is_exposed = is_shallow & (cover < 0)
    comes_out = group_any(line, is_exposed, len(is_checked))
    _note_worst(Kind.ABOVE_GROUND, ground, -cover, is_exposed, defects)
    _note_worst(Kind.TOO_SHALLOW, ground, missing_cover, is_shallow & ~comes_out[line], defects)

    # Under a road or a bank, depth is measured from the field. That level is only an estimate
    # there, so it never shows a breach of a few centimetres.
    is_under_bank = ground.value > site.field.value
    depth = np.minimum(ground.value, site.field.value) - invert
    excess_depth = depth - basis.maximum_depth[line]
    is_deep = _is_breach(ground, excess_depth) & ~(is_under_bank & (excess_depth < _LOCAL_BREACH))
    _note_worst(Kind.TOO_DEEP, ground, excess_depth, is_deep, defects)


def _points_in_outfalls(site: Site, ground: Profile) -> Ints:
    """Return the points of the ground that lie within a bank's width of a known outlet.

    A pipe comes out of the ground there. The DEM does not always show that as a ditch, as when it
    has no data on the water.
    """
    tree = site.tree
    length_left = _OUTFALL_LENGTH - tree.distance_to_outlet()
    is_known = site.outlet_source[tree.network] > OutletSource.FOUND
    reach = np.flatnonzero(is_known & (length_left > 0))
    lower = tree.lower[reach]
    upstream = np.sign(tree.upper[reach] - lower)
    upper = lower + upstream * np.minimum(length_left[reach], tree.length[reach])
    _, point = ground.between(tree.line[reach], upper, lower, _INCLUDE_ENDS)
    return point


def _is_breach(ground: Profile, excess: Floats) -> Bools:
    """Return at which points of the ground a limit is breached, given the excess (m) at each."""
    exceeds = excess > _LASTING_BREACH
    is_lasting = np.zeros(len(excess), bool)
    is_on_one_line = ground.line[:-2] == ground.line[2:]
    is_lasting[1:-1] = exceeds[:-2] & exceeds[1:-1] & exceeds[2:] & is_on_one_line
    # The worst point of a breach may be the first or the last of its row.
    is_in_row = is_lasting | np.roll(is_lasting, 1) | np.roll(is_lasting, -1)
    return is_in_row | (excess > _LOCAL_BREACH)


def _note_worst(
    kind: Kind, ground: Profile, excess: Floats, is_breach: Bools, defects: Findings
) -> None:
    """Report the point of each line at which a breach has its largest excess (m)."""
    point = np.flatnonzero(is_breach)
    worst = point[best_in_group(ground.line[point], -excess[point].round(4))]
    defects.add(kind, ground.line[worst], excess[worst], ground.chainage[worst])


def _note_low_outlets(site: Site, is_checked: Bools, defects: Findings) -> None:
    """Report each pipe that ends under its outlet's water, lowest invert or bed.

    As in grading, the bed that the DEM shows matters only where neither level is known.
    """
    tree = site.tree
    reach = np.flatnonzero((tree.parent < 0) & is_checked[tree.line])
    reach = reach[site.outlet_source[tree.network[reach]] != OutletSource.NONE]
    network = tree.network[reach]
    line = tree.line[reach]
    invert = site.invert.at(line, tree.lower[reach])

    outlets = present_outlets(site)
    has_level = np.isfinite(outlets.water_level) | np.isfinite(outlets.lowest_invert)
    is_reported = np.zeros(len(reach), bool)
    for kind, level in (
        (Kind.OUTLET_DROWNED, outlets.water_level),
        (Kind.OUTLET_TOO_LOW, outlets.lowest_invert),
        (Kind.OUTLET_BURIED, np.where(has_level, np.nan, site.dem_ditches.bed)),
    ):
        under = level[network] - invert
        is_low = (under > _OUTLET_TOLERANCE) & ~is_reported
        defects.add_where(kind, is_low, line, under, tree.lower[reach])
        is_reported |= is_low
