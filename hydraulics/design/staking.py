"""A graded design checked against the ground, and the stations at which to set it out."""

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
from ..topology.site import Site
from .grading import GradedLines, Limits

TOLERANCE = 0.01  # m: a smaller breach is not marked


@dataclass(frozen=True)
class Stations:
    """Places on the graded runs. Chainage is from a run's upper end, and grade is downstream."""

    run: Ints
    chainage: Floats
    ground: Floats
    invert: Floats
    cover: Floats
    grade: Floats
    shallow: Floats  # by how much, or 0
    deep: Floats
    bank: Floats  # the height of a road or a bank over the field

    @property
    def status(self) -> Ints:
        return _status(self.shallow, self.deep)


@dataclass(frozen=True)
class LimitCheck:
    """One row a graded run, and findings by run."""

    status: Ints
    breach: Floats
    breach_length: Floats
    least_cover: Floats
    most_depth: Floats
    least_grade: Floats
    breaks: Ints
    findings: Findings
    stations: Stations


def _status(shallow: Floats, deep: Floats) -> Ints:
    return np.where(shallow > deep, Status.SHALLOW, np.where(deep > 0, Status.DEEP, Status.OK))


def _stations(
    site: Site, graded: GradedLines, limits: Limits, run: Ints, along: Floats
) -> Stations:
    line, invert = graded.line[run], graded.invert
    chainage = graded.upper[run] + along * np.sign(graded.lower - graded.upper)[run]
    ground, covering, field = (
        profile.at(line, chainage) if profile else along * np.nan
        for profile in (site.terrain.ground, site.covering, site.field)
    )
    level = invert.at(run, along)
    cover = covering - level - site.drains.diameter[line]
    nudge = np.minimum(1e-3, invert.length[run])
    begin = np.minimum(along, invert.length[run] - nudge)
    grade = (invert.at(run, begin) - invert.at(run, begin + nudge)) / nudge
    shallow, deep = (
        np.where(breach > TOLERANCE, breach, 0)
        for breach in (limits.least_cover - cover, ground - level - limits.most_depth)
    )
    return Stations(run, along, ground, level, cover, grade, shallow, deep, ground - field)


def _in_order(run: Ints, along: Floats) -> tuple[Ints, Floats]:
    order = np.lexsort((along, run))
    order = order[firsts(run[order], np.round(along[order], 2))]
    return run[order], along[order]


def check(site: Site, graded: GradedLines, limits: Limits, step: float) -> LimitCheck:
    """Check at every known point of the ground; stake every `step`, break and worst breach."""
    invert, count = graded.invert, len(graded.line)
    ground = site.terrain.ground or invert
    run, point = ground.between(graded.line, graded.upper, graded.lower, 0.0)
    along = np.append(np.abs(ground.chainage[point] - graded.upper[run]), invert.chainage)
    fine = _stations(site, graded, limits, *_in_order(np.append(run, invert.line), along))
    run, findings = fine.run, Findings()

    breach = np.maximum(fine.shallow, fine.deep)
    for kind, values in ((Kind.TOO_SHALLOW, fine.shallow), (Kind.TOO_DEEP, fine.deep)):
        worst = np.flatnonzero(values)
        worst = worst[best_in_group(run[worst], -values[worst])]
        findings.add(kind, run[worst], values[worst], fine.chainage[worst])
    under_bank = worst[fine.bank[worst] > fine.deep[worst] - TOLERANCE]
    findings.add(Kind.UNDER_BANK, run[under_bank], chainage=fine.chainage[under_bank])
    stretch, bad = np.cumsum(firsts(run, fine.status)), np.flatnonzero(breach)
    marks = bad[best_in_group(stretch[bad], -breach[bad])]
    ahead = np.maximum(np.append(np.diff(fine.chainage), 0), 0)

    regular, index = spread((invert.length // step).astype(int) + 1)
    stakes = _in_order(
        np.concatenate([regular, invert.line, run[marks]]),
        np.concatenate([index * step, invert.chainage, fine.chainage[marks]]),
    )
    shallow, deep = (group_max(run, values, count) for values in (fine.shallow, fine.deep))
    _note_held_outlets(site, graded, limits, shallow, findings)
    return LimitCheck(
        _status(shallow, deep),
        np.maximum(shallow, deep),
        group_sum(run, ahead * (breach > 0), count),
        group_min(run, fine.cover, count),
        group_max(run, fine.ground - fine.invert, count),
        group_min(run, fine.grade, count),
        np.diff(invert.start) - 2,
        findings,
        _stations(site, graded, limits, *stakes),
    )


def _note_held_outlets(
    site: Site, graded: GradedLines, limits: Limits, shallow: Floats, findings: Findings
) -> None:
    """Where a network lacks cover and its outlet can go no lower, say so on the outlet's run."""
    lowest = limits.lowest_outlets(site)[graded.network]
    lacks_cover = group_any(graded.network, shallow > 0, len(site.outlet_level))[graded.network]
    held = lacks_cover & (graded.invert.ends()[:, 1] < lowest + 1e-4)
    findings.add_where(Kind.OUTLET_HELD, held, value=lowest, chainage=graded.invert.length)
