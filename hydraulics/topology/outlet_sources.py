"""Telling the true outlets of a site from its loose ends, and finding their remembered levels.

Every network of a site ends somewhere, because its water must go somewhere. In drains that have
not been designed, that place is taken for an outlet. In a design it is one only if the design
remembers it, if the user marks it, or if it lies at a ditch. Otherwise an edit has cut the network
off, and its water would stop in the soil.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import cKDTree

from ..basis import DesignBasis, DesignOutlets, OutletSource
from ..findings import Kind
from ..numerics.arrays import Bools, Ints, take
from ..numerics.lines import SAME_POINT
from . import forest
from .ditches import nearest_ditch
from .remembered import SAME_OUTLET, bottom_ends, distance_between, is_confirmed
from .tree import Outlets

if TYPE_CHECKING:
    from .site import Site

_SAME_WATER = 50.0  # m: an outlet that has moved less than this keeps its levels
_IN_DITCH = 2.5  # m: an end this close to the line of a drawn ditch lies in that ditch


def remembered_outlets(outlets: Outlets, basis: DesignBasis | None) -> DesignOutlets:
    """Return what a design remembers of the outlet at or near each network's end.

    Args:
        outlets: The places at which the networks end now.
        basis: The basis of the design, if there is one.

    Returns:
        One row for each network. It has no outlet if none is remembered within 50 m.
    """
    nothing = DesignOutlets.none(len(outlets.line))
    if basis is None or not basis.outlets.source.any():
        return nothing
    stored = basis.outlets
    has_outlet = np.flatnonzero(stored.source != OutletSource.NONE)
    _, first_with_place = np.unique(stored.xy[has_outlet], axis=0, return_index=True)
    candidates = has_outlet[first_with_place]
    _, nearest = cKDTree(stored.xy[candidates]).query(outlets.xy)

    # All lines of a network hold the same values, but the user would edit those of its last line.
    is_own = distance_between(stored.xy[outlets.line], outlets.xy) <= SAME_OUTLET
    remembered = take(stored, np.where(is_own, outlets.line, candidates[nearest]))
    return remembered.replaced(distance_between(remembered.xy, outlets.xy) > _SAME_WATER, nothing)


def outlet_sources(site: Site) -> Ints:
    """Return the `OutletSource` of the place where each network ends. NONE is a loose end."""
    outlets = site.tree.outlets
    basis = site.drains.basis
    remembered = site.remembered_outlets
    is_remembered = distance_between(remembered.xy, outlets.xy) <= SAME_OUTLET
    is_open_choice = basis is None or not basis.knows_outlets
    source = np.where(is_remembered, remembered.source, OutletSource.NONE)
    if is_open_choice:
        source[:] = OutletSource.FOUND
    # A pipe that all but touches another was meant to join it.
    source[(source == OutletSource.FOUND) & _ends_in_near_miss(site)] = OutletSource.NONE

    is_at_ditch = _is_at_drawn_ditch(site) | site.dem_ditches.is_reached
    source[is_at_ditch] = np.maximum(source[is_at_ditch], OutletSource.DITCH)
    source[outlets.point >= 0] = OutletSource.POINT
    return source


def overshooting_reaches(site: Site) -> Ints:
    """Return the reaches by which designed lines run on past their junction, to a loose end.

    That happens where the end of another pipe touches a line's side. The line is then still
    joined, but the stub beyond the junction would have to flow backwards.
    """
    tree = site.tree
    drains = site.drains
    if drains.basis is None:
        return np.zeros(0, np.int64)
    bottom = drains.lines.end_chainage(bottom_ends(drains.basis.is_reversed))[tree.line]
    is_designed = (np.isfinite(drains.designed_network) & ~site.skipped)[tree.line]
    begins_at_bottom = is_designed & (np.abs(tree.upper - bottom) <= SAME_POINT)
    is_part_of_line = tree.length < drains.lines.length[tree.line] - SAME_POINT
    leaves_line = (tree.parent >= 0) & (tree.line[tree.parent] != tree.line)
    has_no_inflow = forest.child_count(tree.parent) == 0
    return np.flatnonzero(begins_at_bottom & is_part_of_line & leaves_line & has_no_inflow)


def present_outlets(site: Site) -> DesignOutlets:
    """Return the outlet of each network as a design would remember it, with its usual levels.

    The level of a drawn ditch replaces a remembered one, unless the run's outlet point has a level
    of its own. A level that is given for all outlets plays no part, as it may be that of a flood.
    """
    outlets = site.tree.outlets
    remembered = site.remembered_outlets
    _, ditch_level = nearest_ditch(site.terrain.ditches, outlets.xy)
    has_own_level = np.isfinite(outlets.of_points(site.settings.outlet_levels))
    keeps_level = has_own_level | np.isnan(ditch_level)
    return DesignOutlets(
        source=site.outlet_source,
        xy=outlets.xy,
        water_level=np.where(keeps_level, remembered.water_level, ditch_level),
        lowest_invert=remembered.lowest_invert,
    )


def outlets_of_pieces(
    site: Site, outlets: DesignOutlets, line: Ints, network: Ints
) -> DesignOutlets:
    """Return the outlet that each piece of a site's lines is to remember.

    A piece whose network has a loose end keeps the outlet that its line had. The loose end thus
    remains a defect, and the old outlet is known again once the pipe is restored.

    Args:
        site: The site.
        outlets: The outlet of each network.
        line: The line that each piece is cut from.
        network: The network of each piece.
    """
    basis = site.drains.basis
    earlier = DesignOutlets.none(len(line)) if basis is None else take(basis.outlets, line)
    return take(outlets, network).replaced(outlets.source[network] == OutletSource.NONE, earlier)


def _ends_in_near_miss(site: Site) -> Bools:
    """Return whether each network ends just short of, or just past, a line of another network."""
    outlets = site.tree.outlets
    lines = site.drains.lines
    result = np.zeros(len(outlets.line), bool)
    for finding in site.findings.only([Kind.NEAR_MISS]):
        missing_end = lines.point_at(finding.line, finding.chainage)
        network = site.line_network[finding.line]
        is_outlet = distance_between(missing_end, outlets.xy[network]) <= site.settings.snap
        result[network[is_outlet]] = True
    return result


def _is_at_drawn_ditch(site: Site) -> Bools:
    """Return whether each network ends at one of the drawn ditches.

    Any end within 10 m of a ditch may become a network's first outlet. But a main often runs beside
    its ditch, and a cut in it must not pass for an outlet. So where the design already has a good
    outlet, a new one must lie in the ditch itself.
    """
    ditches = site.terrain.ditches
    basis = site.drains.basis
    outlets = site.tree.outlets
    gap, _ = nearest_ditch(ditches, outlets.xy)
    is_near_ditch = np.isfinite(gap)
    if ditches is None or basis is None:
        return is_near_ditch

    designed = take(basis.outlets, outlets.line)
    has_moved = distance_between(designed.xy, outlets.xy) > SAME_OUTLET
    is_new_outlet = has_moved & is_confirmed(designed, ditches)
    return np.where(is_new_outlet, gap <= _IN_DITCH, is_near_ditch)
