"""The drains placed in the land: joined, oriented and given inverts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..drains import EXACT, Drains, Settings, Terrain
from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, group_any
from ..numerics.profiles import Profile
from . import forest, noise
from .ditches import Trenches, find_trenches, nearest_ditch
from .evidence import Clues, chance_difference
from .ground import field_level, misfit
from .inverts import fit_ground
from .joins import pasted_copies
from .nearby import LineIndex
from .odd_inverts import odd_inverts
from .segments import Segments, split_reaches
from .spacing import mains
from .tree import Tree, build_tree


@dataclass(frozen=True)
class Site:
    """Drains as a tree with levels. `skipped` lines get no results, but pass water on.

    `invert` is NaN along a line where it cannot be known. `outlet_level` has one value a network.
    `fitted` lines have a straight grade under the ground, for want of known inverts, and levels
    that differ by less than a line's `scatter` may do so by chance. `field` is the ground without
    its roads, banks and ditches.
    """

    drains: Drains
    terrain: Terrain
    settings: Settings
    pieces: LineIndex
    tree: Tree
    invert: Profile
    skipped: Bools
    outlet_level: Floats
    findings: Findings
    fitted: Bools
    scatter: Floats
    field: Profile | None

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

    @cached_property
    def mains(self) -> Bools:
        return mains(self.tree, self.drains.lines)

    @cached_property
    def line_network(self) -> Ints:
        """Each line's network, or one of them if its water divides."""
        network = np.zeros(len(self.drains), np.int64)
        network[self.tree.line] = self.tree.network
        return network

    @cached_property
    def trenches(self) -> Trenches:
        """The ditch that the DEM shows at each network's outlet."""
        tree, mouth = self.tree, self.tree.mouths
        inward = self.drains.lines.heading(
            tree.line[mouth], tree.lower[mouth], tree.upper[mouth], 10.0
        )
        return find_trenches(self.terrain, tree.outlets.xy, -inward)

    @cached_property
    def covering(self) -> Profile | None:
        """The ground that cover is measured from. An outlet wants none in its ditch's bank."""
        ground, tree = self.terrain.ground, self.tree
        if ground is None or not (self.trenches.bank > 0).any():
            return ground
        from_outlet = forest.downstream(tree.parent, tree.length) - tree.length
        in_bank = np.minimum(self.trenches.bank[tree.network] - from_outlet, tree.length)
        reach = np.flatnonzero(in_bank > 0)
        lower = tree.lower[reach]
        upper = lower + np.sign(tree.upper - tree.lower)[reach] * in_bank[reach]
        which, point = ground.between(tree.line[reach], upper, lower, -1e-3)
        value = ground.value.copy()
        value[point] = np.maximum(value[point], self.trenches.top[tree.network[reach[which]]])
        return ground.with_value(value)

    def least_cover(self, segments: Segments) -> Floats:
        """The least depth of soil over the crown along each segment; NaN without ground."""
        ground = self.covering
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
    drains: Drains, terrain: Terrain, findings: Findings, water_needed: bool, fitted: Bools
) -> tuple[Terrain, Bools]:
    """The terrain with its short gaps filled, and the lines that lack something which they need."""
    count = len(drains)
    takes_water = drains.perforated & water_needed
    lacking, bridged, off_ground = (np.zeros(count, bool) for _ in range(3))
    filled: list[Profile | None] = []
    for profile, kind, needed in (
        (terrain.ground, Kind.OFF_GROUND, fitted),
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
    return replace(terrain, ground=filled[0], water=filled[1], conductivity=filled[2]), lacking


def _rank(drains: Drains, skipped: Bools, invert: Floats) -> Ints:
    """Which of two equal lines stays: by what they are, and only then by the order of the rows."""
    keys = (drains.roughness, drains.conductivity, drains.resistance, drains.spacing)
    low = invert.min(axis=1).round(3)
    return np.argsort(np.lexsort((*keys, ~drains.perforated, low, -drains.diameter, skipped)))


def build_site(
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
    unknown = np.full(len(lines), np.nan)
    given = drains.invert or Profile.straight(lines.length, unknown, unknown)
    fitted = np.isnan(given.ends()[:, 0]) & (~drains.faulty | (drains.invert is None))
    water_needed = water_needed and not settings.rate
    terrain, lacking = _bridge_gaps(drains, terrain, findings, water_needed, fitted)
    odd = odd_inverts(lines, given, terrain.ground) & ~(drains.z_tolerance <= EXACT)
    findings.add_where(Kind.ODD_INVERT, odd)
    given = given.with_value(np.where(odd[given.line], np.nan, given.value))
    skipped = drains.faulty | lacking | odd

    field = field_level(lines, terrain, terrain.ground) if terrain.ground else None
    z_noise = np.where(drains.z_tolerance <= EXACT, 0, noise.scatter(given))
    ends, scatter = given.ends(), noise.LEAST_TOLERANCE / 2 + 2 * z_noise
    if fitted.any():
        if field is None:
            raise ValueError("drains without inverts need the ground's level")
        separate = field.fit()
        ends[fitted] = (separate - drains.depth[:, None])[fitted]
        scatter[fitted] = chance_difference(misfit(field, separate))[fitted]
    rank = None if keep_duplicates else _rank(drains, skipped, ends)
    pasted = (
        np.zeros(len(lines), bool) if rank is None else pasted_copies(lines, rank, settings.snap)
    )
    pieces = LineIndex(lines, ~pasted)
    tree = build_tree(
        lines,
        pieces,
        Clues(drains, terrain, ends, scatter, surveyed=not fitted.any()),
        snap=settings.snap,
        as_drawn=settings.as_drawn,
        points=np.asarray(settings.outlets, float).reshape(-1, 2),
        rank=rank,
        findings=findings,
    )
    skipped[findings.lines(Kind.DUPLICATE)] = True

    invert = noise.without_noise(given, drains.z_tolerance, z_noise, tree, lines)
    if field is not None and fitted.any():
        known = np.isfinite(separate).all(axis=1) & fitted
        ends = fit_ground(field, np.nan_to_num(separate), tree, known)
        ends = np.where(known[:, None], ends, np.nan) - drains.depth[:, None]
        invert = invert.replaced(fitted, Profile.straight(lines.length, ends[:, 0], ends[:, 1]))
    level = outlet_levels(tree, terrain, settings)
    return Site(
        drains,
        terrain,
        settings,
        pieces,
        tree,
        invert,
        skipped,
        level,
        findings,
        fitted,
        scatter,
        field,
    )


def outlet_levels(tree: Tree, terrain: Terrain, settings: Settings) -> Floats:
    """The outlet point's own level, else the one for all outlets, else that of the ditch."""
    level = tree.outlets.of_points(settings.outlet_levels)
    level = np.where(np.isnan(level), settings.outlet_level, level)
    in_ditch = nearest_ditch(terrain.ditches, tree.outlets.xy)[1]
    return np.where(np.isinf(level) & np.isfinite(in_ditch), in_ditch, level)
