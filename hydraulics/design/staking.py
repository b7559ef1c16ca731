"""Checking a graded design against the ground, and choosing the stations to stake.

Grading works with a simplified ground, and goes beyond the limits where it must. This module is the
independent check. It compares the inverts with the real ground at every point where that is known,
and finds each *breach*: a place with less than the minimum cover, or more than the maximum depth.

It also lists the *stations* at which to set the design out: at regular steps, at every grade break,
and at the worst point of every breach.

The results are by *run*, which is one of the graded lines. Runs are drawn downstream, so a chainage
in this module is a distance from a run's upstream end.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..findings import Findings, Kind, Status
from ..numerics.arrays import (
    Floats,
    Ints,
    best_in_group,
    firsts,
    group_any,
    group_max,
    group_min,
    group_sum,
    spread,
)
from ..numerics.profiles import Profile
from ..topology.site import Site
from .grading import GradedLines
from .limits import Limits

_BREACH_TOLERANCE = 0.01  # m: a smaller breach is not marked
_GRADE_LENGTH = 1e-3  # m of pipe over which the grade at a station is measured
_AT_LOWEST_INVERT = 1e-4  # m: an outlet this close to its limit can go no lower


@dataclass(frozen=True)
class Stations:
    """Places on the graded runs, in order along each run. Arrays have one value for each place.

    Attributes:
        run: The run that the station is on.
        chainage: Its distance from the run's upstream end (m).
        ground: The ground level (m).
        invert: The invert level (m).
        cover: The depth of soil over the crown (m). The side of an outlet's ditch counts as filled.
        grade: The fall of the pipe just downstream, or just upstream at the run's end (m/m).
        shallow: By how much the cover is under the minimum (m), or 0.
        deep: By how much the depth is over the maximum (m), or 0.
        bank_height: The height of a road or a bank above the field (m).
    """

    run: Ints
    chainage: Floats
    ground: Floats
    invert: Floats
    cover: Floats
    grade: Floats
    shallow: Floats
    deep: Floats
    bank_height: Floats

    @property
    def status(self) -> Ints:
        """The verdict at each station: `Status.OK`, `Status.SHALLOW` or `Status.DEEP`."""
        return _status(self.shallow, self.deep)


@dataclass(frozen=True)
class LimitCheck:
    """How well a design keeps its limits. Arrays have one value for each run.

    Attributes:
        status: `Status.OK`, or whichever of `Status.SHALLOW` and `Status.DEEP` is the worse breach.
        breach: The size of the worst breach (m), or 0.
        breach_length: The length of pipe that is outside the limits (m).
        minimum_cover: The minimum cover (m).
        maximum_depth: The maximum depth from the ground to the invert (m).
        minimum_grade: The minimum grade (m/m).
        breaks: The number of grade breaks.
        findings: The breaches and their causes. A finding's line is the number of its run.
        stations: The stations to stake.
    """

    status: Ints
    breach: Floats
    breach_length: Floats
    minimum_cover: Floats
    maximum_depth: Floats
    minimum_grade: Floats
    breaks: Ints
    findings: Findings
    stations: Stations


def check(site: Site, graded: GradedLines, limits: Limits, station_step: float) -> LimitCheck:
    """Check graded runs at every known point of the ground, and list their stations.

    Args:
        site: The site that was graded.
        graded: Its graded runs.
        limits: The limits of cover, depth and outlet level.
        station_step: The distance between regular stations (m).

    Returns:
        The verdict on each run, with the findings and the stations.
    """
    run_count = len(graded.line)
    points = _check_every_point(site, graded, limits)
    run = points.run
    shallow = group_max(run, points.shallow, run_count)
    deep = group_max(run, points.deep, run_count)

    findings = Findings()
    _note_breaches(points, findings)
    _note_held_outlets(site, graded, limits, shallow, findings)

    is_breached = np.maximum(points.shallow, points.deep) > 0
    # The chainage goes back to 0 from one run to the next, which counts as no length.
    length_to_next = np.maximum(np.append(np.diff(points.chainage), 0), 0)
    return LimitCheck(
        status=_status(shallow, deep),
        breach=np.maximum(shallow, deep),
        breach_length=group_sum(run, np.where(is_breached, length_to_next, 0), run_count),
        minimum_cover=group_min(run, points.cover, run_count),
        maximum_depth=group_max(run, points.ground - points.invert, run_count),
        minimum_grade=group_min(run, points.grade, run_count),
        breaks=np.diff(graded.invert.start) - 2,  # all of a run's points but its two ends
        findings=findings,
        stations=_stations_to_stake(site, graded, limits, points, station_step),
    )


def _status(shallow: Floats, deep: Floats) -> Ints:
    """Return the status that goes with the larger of two breaches."""
    return np.select([shallow > deep, deep > 0], [Status.SHALLOW, Status.DEEP], default=Status.OK)


def _check_every_point(site: Site, graded: GradedLines, limits: Limits) -> Stations:
    """Return stations at all points of the ground's profile and of the invert's."""
    invert = graded.invert
    ground = site.terrain.ground or invert
    run, point = ground.between(graded.line, graded.upper, graded.lower, 0.0)
    chainage = np.abs(ground.chainage[point] - graded.upper[run])
    return _stations_at(
        site, graded, limits, np.append(run, invert.line), np.append(chainage, invert.chainage)
    )


def _stations_to_stake(
    site: Site, graded: GradedLines, limits: Limits, points: Stations, step: float
) -> Stations:
    """Return stations at every step, at every end and grade break, and at each breach's worst."""
    invert = graded.invert
    regular_run, index = spread((invert.length // step).astype(int) + 1)

    breach = np.maximum(points.shallow, points.deep)
    stretch = np.cumsum(firsts(points.run, points.status))  # points in a row with one status
    breached = np.flatnonzero(breach)
    worst = breached[best_in_group(stretch[breached], -breach[breached])]

    run = np.concatenate([regular_run, invert.line, points.run[worst]])
    chainage = np.concatenate([index * step, invert.chainage, points.chainage[worst]])
    return _stations_at(site, graded, limits, run, chainage)


def _stations_at(
    site: Site, graded: GradedLines, limits: Limits, run: Ints, chainage: Floats
) -> Stations:
    """Work out the levels at these places. They are sorted, and merged to the centimetre."""
    order = np.lexsort((chainage, run))
    order = order[firsts(run[order], np.round(chainage[order], 2))]
    run = run[order]
    chainage = chainage[order]
    line = graded.line[run]
    chainage_on_line = graded.chainage_on_line(run, chainage)

    def level_of(profile: Profile | None) -> Floats:
        if profile is None:
            return np.full(len(run), np.nan)
        return profile.at(line, chainage_on_line)

    ground = level_of(site.terrain.ground)
    invert = graded.invert.at(run, chainage)
    cover = level_of(site.covering) - invert - site.drains.diameter[line]
    missing_cover = limits.minimum_cover - cover
    excess_depth = ground - invert - limits.maximum_depth
    return Stations(
        run=run,
        chainage=chainage,
        ground=ground,
        invert=invert,
        cover=cover,
        grade=_grade_at(graded.invert, run, chainage),
        shallow=np.where(missing_cover > _BREACH_TOLERANCE, missing_cover, 0),
        deep=np.where(excess_depth > _BREACH_TOLERANCE, excess_depth, 0),
        bank_height=ground - level_of(site.field),
    )


def _grade_at(invert: Profile, run: Ints, chainage: Floats) -> Floats:
    """Return the fall (m/m) just downstream of each place, or just upstream at a run's end."""
    length = np.minimum(_GRADE_LENGTH, invert.length[run])
    begin = np.minimum(chainage, invert.length[run] - length)
    return (invert.at(run, begin) - invert.at(run, begin + length)) / length


def _note_breaches(points: Stations, findings: Findings) -> None:
    """Report each run's shallowest and deepest breach, and whether a bank explains the latter."""

    def note_worst(kind: Kind, breach: Floats) -> Ints:
        breached = np.flatnonzero(breach)
        worst = breached[best_in_group(points.run[breached], -breach[breached])]
        findings.add(kind, points.run[worst], value=breach[worst], chainage=points.chainage[worst])
        return worst

    note_worst(Kind.TOO_SHALLOW, points.shallow)
    deepest = note_worst(Kind.TOO_DEEP, points.deep)
    is_due_to_bank = points.bank_height[deepest] > points.deep[deepest] - _BREACH_TOLERANCE
    under_bank = deepest[is_due_to_bank]
    findings.add(Kind.UNDER_BANK, points.run[under_bank], chainage=points.chainage[under_bank])


def _note_held_outlets(
    site: Site, graded: GradedLines, limits: Limits, shallow: Floats, findings: Findings
) -> None:
    """Where a network lacks cover and its outlet can go no lower, say so on the outlet's run."""
    lowest = limits.lowest_outlets(site)[graded.network]
    lacks_cover = group_any(graded.network, shallow > 0, len(site.outlet_level))[graded.network]
    end_invert = graded.invert.ends()[:, 1]
    is_held = lacks_cover & (end_invert < lowest + _AT_LOWEST_INVERT)
    findings.add_where(Kind.OUTLET_HELD, is_held, value=lowest, chainage=graded.invert.length)
