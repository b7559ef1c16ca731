"""Grading: designing the inverts of whole networks.

A graded pipe always keeps the minimum grade, enters its main at or above the main's invert, and
ends no lower than its outlet allows. Wherever the ground permits, it also keeps the minimum cover
and the maximum depth. Within those limits it lies near its wanted depth, with few grade breaks.
`grade_program.py` states this as a linear program. This module prepares that program, and turns its
solution into lines.

The grade can only change at *knots*: line ends, junctions, and the places where the ground bends.
Fewer knots make a smaller program, so `grade` works in two passes:

1. All networks are graded with knots that trace the ground to within about 4 cm.
2. If a line then breaches its cover or its depth, the coarse knots may be to blame. So its network
   is graded again, with knots that trace the ground along that line to within 8 mm.

The result has one line for each *run*, which is a stretch of a drawn line that flows one way, and
usually the whole of it. A *reach* is the part of a run between two junctions. A *chainage* is a
distance along a line from its first vertex.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, group_any, offsets, take
from ..numerics.lines import Lines
from ..numerics.profiles import Profile
from ..numerics.progress import Progress, no_progress, stage
from ..topology.segments import split_reaches
from ..topology.site import Site
from .grade_program import GradeProgram
from .limits import Limits, PipeClearance

_COARSE_TOLERANCE = 0.04  # m: how closely the knots of the first pass trace the ground
_COARSE_KNOT_SPACING = 5.0  # m, at least
_FINE_TOLERANCE = 0.008  # m: the same for the second pass
_FINE_KNOT_SPACING = 0.0  # m
_KNOT_MARGIN = 0.4  # m: a bend in the ground this close to the end of a reach gets no knot
_SEGMENTS_PER_PROGRAM = 1500  # small networks share one program of about this size
_STRAIGHT_TOLERANCE = 2e-5  # m: a knot this close to a straight grade is no grade break
_RUN_END_INSET = 1e-6  # m


@dataclass(frozen=True)
class GradedLines:
    """The graded runs of a site. Arrays have one value for each run.

    Attributes:
        line: The line of the site that the run is a part of.
        upper: The chainage of the run's upstream end on that line (m).
        lower: The chainage of its downstream end (m).
        network: Its network.
        lines: The runs as lines of their own, drawn downstream, with the invert as Z.
        invert: The invert along those lines (m), with points only at ends and grade breaks.
    """

    line: Ints
    upper: Floats
    lower: Floats
    network: Ints
    lines: Lines
    invert: Profile

    def chainage_on_line(self, run: Ints, along_run: Floats) -> Floats:
        """Convert distances from the upstream ends of runs (m) to chainages on the site's lines."""
        direction = np.sign(self.lower - self.upper)
        return self.upper[run] + direction[run] * along_run

    def applied_to(self, site: Site) -> Site:
        """Return the site with these inverts on its lines, which stay as they were drawn."""
        line_count = len(site.drains)
        run = self.invert.line
        chainage = self.chainage_on_line(run, self.invert.chainage)
        # Two runs of one line can meet at different levels, so their ends are kept apart.
        inset = _RUN_END_INSET * np.sign(self.lower - self.upper)
        chainage[self.invert.start[:-1]] += inset
        chainage[self.invert.start[1:] - 1] -= inset
        graded_invert = Profile.gathered(line_count, self.line[run], chainage, self.invert.value)

        is_graded = np.bincount(self.line, minlength=line_count) > 0
        invert = site.invert.replaced(is_graded, graded_invert)
        # A profile must still reach both ends of each line exactly.
        invert.chainage[invert.start[:-1]] = 0
        invert.chainage[invert.start[1:] - 1] = site.drains.lines.length
        return replace(site, invert=invert, fitted=np.zeros(line_count, bool))


@dataclass(frozen=True)
class _GradedKnots:
    """The solved knots, listed once for each end of each segment between two knots.

    Attributes:
        reach: The reach that the segment is a part of.
        chainage: The knot's chainage on the site's line (m).
        invert: Its invert (m).
        is_breached: Whether the segment breaches the limit of cover or depth.
    """

    reach: Ints
    chainage: Floats
    invert: Floats
    is_breached: Bools

    @classmethod
    def concatenate(cls, parts: list[_GradedKnots]) -> _GradedKnots:
        """Join several lists of knots into one."""
        return cls(
            reach=np.concatenate([part.reach for part in parts]),
            chainage=np.concatenate([part.chainage for part in parts]),
            invert=np.concatenate([part.invert for part in parts]),
            is_breached=np.concatenate([part.is_breached for part in parts]),
        )


def grade(
    site: Site,
    limits: Limits,
    progress: Progress = no_progress,
    clearance: PipeClearance | None = None,
) -> GradedLines:
    """Design the inverts of every line of a site that is not skipped.

    Args:
        site: The site. Its ground should be known at every metre along the lines.
        limits: The limits of grade, cover, depth and outlet level.
        progress: A function that receives the share of the work that is done.
        clearance: The room to leave for the pipes. By default, that for the site's own diameters.

    Returns:
        The graded runs. They may breach the cover or the depth, which `staking.check` reports.

    Raises:
        ValueError: If the ground is not known.
    """
    tree = site.tree
    ground = _ground_to_follow(site)
    if clearance is None:
        clearance = PipeClearance.of(site)

    knots = _grade_networks(
        site,
        ground,
        limits,
        clearance,
        networks=site.live_networks,
        has_fine_knots=np.zeros(len(site.drains), bool),
        progress=stage(progress, 0.0, 0.5),
    )
    if knots.is_breached.any():
        network = tree.network[knots.reach]
        is_regraded = group_any(network, knots.is_breached, len(site.outlet_level))
        regraded_knots = _grade_networks(
            site,
            ground,
            limits,
            clearance,
            networks=is_regraded,
            has_fine_knots=group_any(tree.line[knots.reach], knots.is_breached, len(site.drains)),
            progress=stage(progress, 0.5, 1.0),
        )
        knots = _GradedKnots.concatenate([take(knots, ~is_regraded[network]), regraded_knots])
    return _as_lines(site, knots)


def _ground_to_follow(site: Site) -> Profile:
    """Return the ground that the grades should follow.

    A road or a spoil bank is dug through, so the grade takes no notice of it. A ditch that is
    crossed stays, as the pipe must pass under it. The side of the ditch at an outlet is filled in.
    """
    ground = site.terrain.ground
    field_level = site.field
    cover_ground = site.covering
    if ground is None or field_level is None or cover_ground is None:
        raise ValueError("grading needs the ground's level")
    is_in_outlet_bank = cover_ground.value > ground.value
    without_banks = np.minimum(ground.value, field_level.value)
    return ground.with_value(np.where(is_in_outlet_bank, cover_ground.value, without_banks))


def _continues_as_one_pipe(site: Site) -> Bools:
    """Return whether each reach is graded as one pipe with the next, without a step between them.

    That holds within a run, and for lines that carry straight on at the same depth and diameter.
    """
    tree = site.tree
    drains = site.drains
    next_line = tree.line[tree.parent]
    has_same_depth = np.isclose(drains.depth[tree.line], drains.depth[next_line])
    has_same_diameter = np.isclose(drains.diameter[tree.line], drains.diameter[next_line])
    is_same_run = tree.run == tree.run[tree.parent]
    is_alike = is_same_run | (has_same_depth & has_same_diameter)
    return tree.carries_straight_on(drains.lines) & is_alike


def _grade_networks(
    site: Site,
    ground: Profile,
    limits: Limits,
    clearance: PipeClearance,
    *,
    networks: Bools,
    has_fine_knots: Bools,
    progress: Progress,
) -> _GradedKnots:
    """Grade the marked networks, with fine knots on the marked lines and coarse ones elsewhere."""
    tolerance = np.where(has_fine_knots, _FINE_TOLERANCE, _COARSE_TOLERANCE)
    knot_spacing = np.where(has_fine_knots, _FINE_KNOT_SPACING, _COARSE_KNOT_SPACING)
    ground_bends = ground.simplified(tolerance, knot_spacing)
    all_segments = split_reaches(site.tree, ground_bends, margin=_KNOT_MARGIN)
    reach_continues = _continues_as_one_pipe(site)

    parts = []
    batches = _batches_of_networks(all_segments.network, networks)
    for done, batch in enumerate(batches):
        progress(done / len(batches))
        segments = all_segments.select(batch)
        program = GradeProgram(site, ground, segments, reach_continues, clearance, limits)
        upper_invert, lower_invert, is_breached = program.solve()
        parts.append(
            _GradedKnots(
                reach=np.tile(segments.reach, 2),
                chainage=np.append(segments.upper, segments.lower),
                invert=np.append(upper_invert, lower_invert),
                is_breached=np.tile(is_breached, 2),
            )
        )
    return _GradedKnots.concatenate(parts)


def _batches_of_networks(segment_network: Ints, networks: Bools) -> list[Ints]:
    """Return the segments of the marked networks, in batches that each hold whole networks."""
    segment = np.flatnonzero(networks[segment_network])
    segment = segment[np.argsort(segment_network[segment], kind="stable")]
    network = segment_network[segment]
    segments_before_network = offsets(np.bincount(network))[:-1]
    batch = (segments_before_network // _SEGMENTS_PER_PROGRAM)[network]
    return np.split(segment, np.flatnonzero(np.diff(batch)) + 1)


def _as_lines(site: Site, knots: _GradedKnots) -> GradedLines:
    """Gather the knots into one profile and one line for each run that is not skipped."""
    tree = site.tree
    bottom_reach, upper, lower = tree.stretches(tree.run)
    is_graded = ~site.skipped[tree.line[bottom_reach]]
    knots = take(knots, is_graded[tree.run[knots.reach]])

    # Sort the knots down each run. One that two segments share is listed twice, and is kept once.
    run = tree.run[knots.reach]
    along_run = np.abs(knots.chainage - upper[run])
    order = np.lexsort((along_run, run))
    is_new_place = (np.diff(run[order]) != 0) | (np.diff(along_run[order]) > 0)
    order = order[np.append(True, is_new_place)]
    knot_count = np.bincount(run[order], minlength=len(is_graded))[is_graded]
    invert = Profile(offsets(knot_count), along_run[order], knots.invert[order])
    invert = invert.simplified(_STRAIGHT_TOLERANCE)

    bottom_reach = bottom_reach[is_graded]
    upper = upper[is_graded]
    lower = lower[is_graded]
    line = tree.line[bottom_reach]
    plan = site.drains.lines.cut(line, upper, lower)
    # Cutting each line again, at its full length, adds the grade breaks as vertices and sets Z.
    lines = plan.cut(np.arange(len(line)), np.zeros(len(line)), plan.length, invert)
    return GradedLines(
        line=line,
        upper=upper,
        lower=lower,
        network=tree.network[bottom_reach],
        lines=lines,
        invert=invert,
    )
