"""The drains placed in the land: joined, oriented and given inverts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints, group_any
from ..drains import Drains, Settings, Terrain
from ..findings import Findings, Kind
from ..profile import Profile
from .inverts import fit_ground
from .nearby import Pieces
from .outlets import Clues
from .segments import Segments, split_reaches
from .tree import Tree, build_tree

_SURVEY_NOISE = 0.01  # m: smaller wiggles in vertex Z are not grade breaks


@dataclass(frozen=True)
class Site:
    """Drains as a tree with levels. `skipped` lines get no results, but pass water on.

    `invert` is NaN along a line where it cannot be known. `outlet_level` has one value a network.
    """

    drains: Drains
    terrain: Terrain
    settings: Settings
    pieces: Pieces
    tree: Tree
    invert: Profile
    skipped: Bools
    outlet_level: Floats
    findings: Findings

    @cached_property
    def segments(self) -> Segments:
        return split_reaches(self.tree, self.invert)

    @cached_property
    def live_networks(self) -> Bools:
        """The networks that have a drain which is not skipped."""
        return group_any(self.tree.network, ~self.skipped[self.tree.line], len(self.outlet_level))

    @cached_property
    def network_number(self) -> Ints:
        """The number that users see: from 1, west to east by outlet. 0 if not live."""
        return np.cumsum(self.live_networks) * self.live_networks

    def least_cover(self, segments: Segments) -> Floats:
        """The least depth of soil over the crown along each segment; NaN without ground."""
        ground = self.terrain.ground
        if ground is None:
            return np.full(len(segments), np.nan)
        line = segments.line
        depth = ground.with_value(ground.value - self.invert.along(ground))
        ends = [
            ground.at(line, c) - self.invert.at(line, c) for c in (segments.upper, segments.lower)
        ]
        inside = depth.least(line, segments.upper, segments.lower)
        return np.fmin(np.minimum(*ends), inside) - self.drains.diameter[line]


def _bridge_gaps(
    drains: Drains, terrain: Terrain, findings: Findings, water_needed: bool
) -> tuple[Terrain, Bools]:
    """The terrain with its short gaps filled, and the lines that lack something which they need."""
    count = len(drains)
    takes_water = drains.perforated & water_needed
    lacking, bridged, off_ground = (np.zeros(count, bool) for _ in range(3))
    filled: list[Profile | None] = []
    for profile, kind, needed in (
        (terrain.ground, Kind.OFF_GROUND, np.full(count, drains.invert is None)),
        (terrain.water, Kind.OFF_WATER, takes_water),
        (terrain.conductivity, Kind.OFF_SOIL, takes_water & np.isnan(drains.conductivity)),
    ):
        if profile is not None:
            profile, gappy, off = profile.fill_gaps(terrain.gap)
            if off.any():
                profile = profile.with_value(np.where(off[profile.line], np.nan, profile.value))
            if kind == Kind.OFF_GROUND:
                off_ground = off
            fresh = off & needed & ~lacking
            findings.add_where(Kind.OFF_GROUND, fresh & off_ground)
            findings.add_where(kind, fresh & ~off_ground)
            lacking |= fresh
            bridged |= gappy & ~off & needed
        filled.append(profile)
    findings.add_where(Kind.GAP_FILLED, bridged & ~lacking)
    return Terrain(filled[0], filled[1], filled[2], terrain.gap), lacking


def _rank(drains: Drains, skipped: Bools, invert: Floats) -> Ints:
    """Which of two equal lines stays: by what they are, and only then by the order of the rows."""
    keys = (drains.roughness, drains.conductivity, drains.resistance, drains.spacing)
    low = invert.min(axis=1).round(3)
    return np.argsort(np.lexsort((*keys, ~drains.perforated, low, -drains.diameter, skipped)))


def lay_out(
    drains: Drains,
    terrain: Terrain,
    settings: Settings,
    water_needed: bool = True,
    keep_duplicates: bool = False,
) -> Site:
    """Join the lines, find which way they flow, and fix their inverts."""
    lines, findings = drains.lines, Findings()
    usual = settings.law.usual_roughness
    drains = replace(drains, roughness=np.nan_to_num(drains.roughness, nan=usual))
    terrain, lacking = _bridge_gaps(drains, terrain, findings, water_needed and not settings.rate)
    skipped = drains.faulty | lacking

    if drains.invert is not None:
        ends = drains.invert.ends()
    elif terrain.ground is not None:
        separate = terrain.ground.fit()
        ends = separate - drains.depth[:, None]
    else:
        raise ValueError("drains without inverts need the ground's level")
    water = terrain.water.ends() if terrain.water else np.full((len(lines), 2), np.nan)
    pieces = Pieces(lines)
    tree = build_tree(
        lines,
        pieces,
        Clues(ends, water, drains.diameter),
        snap=settings.snap,
        as_drawn=settings.as_drawn,
        points=np.asarray(settings.outlets, float).reshape(-1, 2),
        rank=None if keep_duplicates else _rank(drains, skipped, ends),
        findings=findings,
    )
    skipped[findings.lines(Kind.DUPLICATE)] = True

    if drains.invert is not None:
        invert = drains.invert.simplified(_SURVEY_NOISE)
    elif terrain.ground is not None:
        known = np.isfinite(separate).all(axis=1)
        fitted = fit_ground(terrain.ground, np.nan_to_num(separate), tree, known)
        ends = np.where(known[:, None], fitted, np.nan) - drains.depth[:, None]
        invert = Profile.straight(lines.length, ends[:, 0], ends[:, 1])

    given = np.append([] if settings.outlet_levels is None else settings.outlet_levels, np.nan)
    level = given[np.minimum(tree.outlets.point, len(given) - 1)]
    level = np.where(np.isnan(level), settings.outlet_level, level)
    return Site(drains, terrain, settings, pieces, tree, invert, skipped, level, findings)
