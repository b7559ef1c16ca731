"""Trimming or extending laterals that miss their main.

When a planner moves a main, its laterals stay behind: those on one side now cross it, and those on
the other stop short. The intent is clear, so a design mends them. For each end that needs it, the
search goes back along the pipe and straight on past its end, and takes the nearest main that it
meets. Failing that, it takes a main that is close by in any direction.

An end is left alone if the pipe that it meets runs the same way, because that is another lateral
or the far side of a gap in a main. It is also left alone if it is a known outlet.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ..basis import OutletSource
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, spread, take
from ..numerics.lines import SAME_POINT, Lines
from .nearby import NearestPoints
from .outlet_sources import overshooting_reaches
from .remembered import distance_between
from .site import Site

_MAXIMUM_GAP = 10.0  # m by which a pipe is extended
_MAXIMUM_OVERSHOOT = 50.0  # m by which a loose end is trimmed, and never by over half of its reach
_MAXIMUM_SIDE_GAP = 5.0  # m by which a loose end is moved to a main that is not straight ahead
_PARALLEL = np.cos(np.radians(20))  # pipes run the same way if their angle has a larger cosine
_SEARCH_STEP = 0.2  # m
_HEADING_LENGTH = 1.0  # m of pipe over which its direction is measured


@dataclass(frozen=True)
class MendedLines:
    """Lines of which some have been trimmed or extended.

    Attributes:
        lines: All lines of the site, with those ends moved.
        line: The lines that were changed.
        change: The length by which each was extended (m). It is negative if it was trimmed.
        into_line: The line that each now ends on.
    """

    lines: Lines
    line: Ints
    change: Floats
    into_line: Ints


@dataclass(frozen=True)
class _Ends:
    """The line ends that may need mending.

    Attributes:
        line: The line of each end.
        chainage: Its chainage (m), which is 0 or the length of the line.
        inner_chainage: The chainage of the other end of its reach (m).
        network: Its network.
        is_loose: Whether it is known to be no outlet. Any other is only mended on better evidence.
    """

    line: Ints
    chainage: Floats
    inner_chainage: Floats
    network: Ints
    is_loose: Bools


@dataclass(frozen=True)
class _Junctions:
    """The junctions that mending will make.

    Attributes:
        line: The line whose end is to be moved.
        chainage: The chainage of that end (m), which is 0 or the length of the line.
        overshoot: The length by which the line runs past the junction (m), or 0.
        into_line: The line that it is to join.
        into_chainage: The chainage of the junction on that line (m).
    """

    line: Ints
    chainage: Floats
    overshoot: Floats
    into_line: Ints
    into_chainage: Floats

    @classmethod
    def concatenate(cls, parts: list[_Junctions]) -> _Junctions:
        """Join several lists of junctions into one."""
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))


def mend_loose_ends(site: Site) -> MendedLines | None:
    """Trim or extend the pipes that cross a main near their end, or stop a little short of one.

    Returns:
        The mended lines, or None if there is nothing to mend.
    """
    junctions = _Junctions.concatenate([_missed_junctions(site), _passed_junctions(site)])
    if not len(junctions.line):
        return None
    lines = site.drains.lines
    junction_xy = lines.point_at(junctions.into_line, junctions.into_chainage)
    gap = distance_between(junction_xy, lines.point_at(junctions.line, junctions.chainage))
    return MendedLines(
        lines=_with_ends_moved(lines, junctions, junction_xy),
        line=junctions.line,
        change=np.where(junctions.overshoot > 0, -gap, gap),
        into_line=junctions.into_line,
    )


def _passed_junctions(site: Site) -> _Junctions:
    """Find the designed lines that run a little past the end of a main, which touches them."""
    tree = site.tree
    stub = overshooting_reaches(site)
    half_length = site.drains.lines.length[tree.line[stub]] / 2
    stub = stub[tree.length[stub] < np.minimum(half_length, _MAXIMUM_OVERSHOOT)]
    return _Junctions(
        line=tree.line[stub],
        chainage=tree.upper[stub],
        overshoot=tree.length[stub],
        into_line=tree.line[tree.parent[stub]],
        into_chainage=tree.upper[tree.parent[stub]],
    )


def _missed_junctions(site: Site) -> _Junctions:
    """Find the main that each loose end crosses or stops short of, if there is one."""
    ends = _ends_to_mend(site)
    lines = site.drains.lines
    outward = -lines.heading(ends.line, ends.chainage, ends.inner_chainage, _HEADING_LENGTH)
    along, along_offset = _meetings_along(site, ends, outward)
    beside = site.pieces.within(lines.point_at(ends.line, ends.chainage), _MAXIMUM_SIDE_GAP)
    beside = take(beside, ends.is_loose[beside.point])

    # From here on, the arrays have one value for each meeting of an end with a line.
    end = np.append(along.point, beside.point)
    into_line = np.append(along.line, beside.line)
    into_chainage = np.append(along.chainage, beside.chainage)
    change = np.append(along_offset, beside.distance)
    is_beside = np.arange(len(end)) >= len(along.point)
    possible = np.flatnonzero(_may_join(site, ends, outward, end, into_line, into_chainage))
    own_line = ends.line[end[possible]]
    chosen = possible[best_in_group(own_line, is_beside[possible], np.abs(change[possible]))]
    chosen = chosen[_is_main(site, into_line[chosen], ends.is_loose[end[chosen]])]
    return _Junctions(
        line=ends.line[end[chosen]],
        chainage=ends.chainage[end[chosen]],
        overshoot=np.maximum(-change[chosen], 0),
        into_line=into_line[chosen],
        into_chainage=into_chainage[chosen],
    )


def _ends_to_mend(site: Site) -> _Ends:
    """List the loose ends, and both ends of each lone line whose outlet has only been guessed."""
    tree = site.tree
    lines = site.drains.lines
    is_loose = (site.outlet_source == OutletSource.NONE)[tree.network]
    is_alone = (np.bincount(tree.network) == 1)[tree.network]
    is_new = np.isnan(site.drains.designed_network[tree.line])
    is_unproven = (site.outlet_source <= OutletSource.FOUND)[tree.network]
    is_used = ~site.skipped[tree.line]
    either_end = is_used & is_alone & is_new & is_unproven

    at_bottom = np.flatnonzero(either_end | (is_used & is_loose & (tree.parent < 0)))
    at_top = np.flatnonzero(either_end)
    reach = np.append(at_bottom, at_top)
    ends = _Ends(
        line=tree.line[reach],
        chainage=np.append(tree.lower[at_bottom], tree.upper[at_top]),
        inner_chainage=np.append(tree.upper[at_bottom], tree.lower[at_top]),
        network=tree.network[reach],
        is_loose=is_loose[reach],
    )
    to_line_end = np.minimum(ends.chainage, lines.length[ends.line] - ends.chainage)
    return take(ends, to_line_end <= SAME_POINT)


def _meetings_along(site: Site, ends: _Ends, outward: Floats) -> tuple[NearestPoints, Floats]:
    """Find the lines that each end's pipe crosses near that end, or would meet straight ahead.

    Returns:
        One place for each end and line that it meets, where `point` is the index of the end. Then
        the distance of each place past the end (m), which is negative if it lies back on the pipe.
    """
    lines = site.drains.lines
    reach_length = np.abs(ends.inner_chainage - ends.chainage)
    overshoot = np.where(ends.is_loose, _MAXIMUM_OVERSHOOT, _MAXIMUM_GAP)
    steps_back = (np.minimum(overshoot, reach_length / 2) // _SEARCH_STEP).astype(int)
    steps_ahead = np.where(ends.is_loose, round(_MAXIMUM_GAP / _SEARCH_STEP), 0)
    end, step = spread(steps_back + steps_ahead + 1)
    offset = (step - steps_back[end]) * _SEARCH_STEP

    inward = np.sign(ends.inner_chainage - ends.chainage)[end]
    on_pipe = lines.point_at(ends.line[end], ends.chainage[end] + inward * np.maximum(-offset, 0))
    samples = on_pipe + outward[end] * np.maximum(offset, 0)[:, None]
    near = site.pieces.within(samples, _SEARCH_STEP)
    near = take(near, best_in_group(end[near.point] * len(lines) + near.line, near.distance))
    return replace(near, point=end[near.point]), offset[near.point]


def _may_join(
    site: Site, ends: _Ends, outward: Floats, end: Ints, into_line: Ints, into_chainage: Floats
) -> Bools:
    """Return whether each end meets a usable line of another network, and does so from the side."""
    lines = site.drains.lines
    length = lines.length[into_line]
    towards = np.where(into_chainage < length / 2, length, 0.0)
    heading = lines.heading(into_line, into_chainage, towards, _HEADING_LENGTH)
    is_parallel = np.abs((heading * outward[end]).sum(axis=1)) > _PARALLEL
    is_other_network = site.line_network[into_line] != ends.network[end]
    return is_other_network & ~is_parallel & ~site.skipped[into_line]


def _is_main(site: Site, into_line: Ints, is_loose: Bools) -> Bools:
    """Return whether the line that each end meets is a main.

    A main that has lost all its laterals is known by its solid pipe, or by several loose ends that
    meet its network.
    """
    network = site.line_network[into_line]
    meeting_count = np.bincount(network[is_loose], minlength=len(site.outlet_level))[network]
    has_lost_laterals = ~site.drains.perforated[into_line] | (meeting_count > 1)
    return site.mains[into_line] | (is_loose & has_lost_laterals)


def _with_ends_moved(lines: Lines, ends: _Junctions, junction: Floats) -> Lines:
    """Trim each line that overshoots, and then put every end on its junction, of shape (n, 2)."""
    is_first = ends.chainage <= SAME_POINT
    # Trimming a step more leaves no vertex beyond the junction, or very close to it.
    trim = np.where(ends.overshoot > 0, ends.overshoot + _SEARCH_STEP, 0)
    begin = np.zeros(len(lines))
    finish = lines.length.copy()
    begin[ends.line[is_first]] = trim[is_first]
    finish[ends.line[~is_first]] -= trim[~is_first]
    trimmed = lines.cut(np.arange(len(lines)), begin, finish)

    vertex = np.where(is_first, trimmed.start[ends.line], trimmed.start[ends.line + 1] - 1)
    xy = trimmed.xy.copy()
    xy[vertex] = junction
    return replace(trimmed, xy=xy)
