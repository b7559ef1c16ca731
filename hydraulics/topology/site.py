"""The site: the drains placed in their land, joined, directed and given inverts.

Every calculation on a network starts from a `Site`, and `build_site` makes one from the user's
drains. It takes these steps:

1. It fills short gaps in the ground, the water table and the soil along the lines. A line that
   still lacks something that it needs, or that has an absurd invert, is *skipped*: it gets no
   results, but passes on the water from upstream.
2. It finds a rough invert for both ends of every line, as evidence of where the outlets are.
3. It builds the tree of *reaches*, which are the stretches of pipe between junctions, each with its
   direction of flow.
4. It fixes the inverts. Given inverts lose their survey noise. The other lines are *fitted*: each
   gets a straight grade at its depth under the field, such that the grades meet at the junctions.

What it notices on the way is kept as findings. A *profile* is a value along each line, and a
*chainage* is a distance along a line from its first vertex.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..basis import DesignBasis, DesignOutlets
from ..drains import EXACT, Drains, Settings, Terrain
from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats, Ints, group_any
from ..numerics.profiles import Profile
from . import noise
from .ditches import DemDitches, find_trenches, nearest_ditch
from .duplicates import find_pasted_copies
from .end_levels import ground_scatter
from .evidence import OutletInputs
from .ground import misfit_of_grade, without_earthworks
from .inverts import fit_joined_grades
from .line_ends import HEADING_LENGTH
from .nearby import LineIndex
from .odd_inverts import find_odd_inverts
from .outlet_sources import outlet_sources, remembered_outlets
from .segments import Segments, split_reaches
from .spacing import find_mains
from .tree import Tree
from .tree_building import build_tree

_INCLUDE_ENDS = -1e-3  # m: a negative margin makes a stretch include the points at its ends


@dataclass(frozen=True)
class Site:
    """Drains as a directed tree, with their levels.

    Attributes:
        drains: The drains. Those without a roughness have the friction law's usual value.
        terrain: The land along the drains, with its short gaps filled.
        settings: What holds for all drains.
        pieces: The spatial index of the lines.
        tree: The reaches, with their directions of flow and their outlets.
        invert: The invert along each line (m). It is NaN where it cannot be known.
        skipped: Whether each line gets no results. Such a line still passes water on.
        outlet_level: The water level at each network's outlet (m), or −inf for a free outfall.
        findings: What was noticed while the site was built.
        fitted: Whether each line has a straight grade under the ground, for want of known inverts.
        level_scatter: For each line, the difference in level (m) that may arise by chance.
        field: The ground without its roads, banks and ditches (m), if the ground is known.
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
    level_scatter: Floats
    field: Profile | None

    @cached_property
    def segments(self) -> Segments:
        """The reaches, cut at the grade breaks of the invert."""
        return split_reaches(self.tree, self.invert)

    @cached_property
    def live_networks(self) -> Bools:
        """Whether each network has at least one drain that is not skipped."""
        return group_any(self.tree.network, ~self.skipped[self.tree.line], len(self.outlet_level))

    @cached_property
    def network_number(self) -> Ints:
        """The number that users see for each network.

        Networks are counted from 1, from west to east by outlet. One that is wholly skipped has 0.
        """
        return np.where(self.live_networks, np.cumsum(self.live_networks), 0)

    @cached_property
    def mains(self) -> Bools:
        """Whether each line is part of a pipe that receives two or more others from the side."""
        return find_mains(self.tree, self.drains.lines)

    @cached_property
    def line_network(self) -> Ints:
        """The network of each line, or one of its networks if its water divides."""
        network = np.zeros(len(self.drains), np.int64)
        network[self.tree.line] = self.tree.network
        return network

    @cached_property
    def dem_ditches(self) -> DemDitches:
        """The ditch that the DEM shows at each network's outlet."""
        return find_trenches(self.terrain, self.tree.outlets.xy, self.outlet_heading)

    @cached_property
    def outlet_heading(self) -> Floats:
        """Unit vectors that point out of each network's last pipe, with shape (networks, 2)."""
        tree = self.tree
        reach = tree.outlet_reaches
        upstream = self.drains.lines.heading(
            tree.line[reach], tree.lower[reach], tree.upper[reach], HEADING_LENGTH
        )
        return -upstream

    @cached_property
    def remembered_outlets(self) -> DesignOutlets:
        """What the design remembers of the outlet at or near each network's end."""
        return remembered_outlets(self.tree.outlets, self.drains.basis)

    @cached_property
    def outlet_source(self) -> Ints:
        """The `OutletSource` of the place where each network ends. NONE is a loose end."""
        return outlet_sources(self)

    @cached_property
    def covering(self) -> Profile | None:
        """The ground that cover is measured from (m), if the ground is known.

        A pipe needs no cover where it comes out of the side of a ditch. So at each outlet, that
        side is filled in up to the top of the bank.
        """
        ground = self.terrain.ground
        if ground is None or not (self.dem_ditches.bank > 0).any():
            return ground
        tree = self.tree
        bank_left = self.dem_ditches.bank[tree.network] - tree.distance_to_outlet()
        length_in_bank = np.minimum(bank_left, tree.length)
        reach = np.flatnonzero(length_in_bank > 0)
        lower = tree.lower[reach]
        upper = lower + np.sign(tree.upper[reach] - lower) * length_in_bank[reach]
        stretch, point = ground.between(tree.line[reach], upper, lower, _INCLUDE_ENDS)

        bank_top = self.dem_ditches.bank_top[tree.network[reach[stretch]]]
        level = ground.value.copy()
        level[point] = np.maximum(level[point], bank_top)
        return ground.with_value(level)

    def minimum_cover(self, segments: Segments) -> Floats:
        """Return the minimum depth of soil (m) over the pipe's crown along each of these segments.

        The result is NaN if the ground is not known.
        """
        ground = self.covering
        if ground is None:
            return np.full(len(segments), np.nan)
        upper_ground, lower_ground = segments.levels(ground)
        upper_invert, lower_invert = segments.levels(self.invert)
        depth_at_ends = np.minimum(upper_ground - upper_invert, lower_ground - lower_invert)
        depth = ground.with_value(ground.value - self.invert.along(ground))
        depth_inside = depth.minimum(segments.line, segments.upper, segments.lower)
        return np.fmin(depth_at_ends, depth_inside) - self.drains.diameter[segments.line]


def build_site(
    drains: Drains,
    terrain: Terrain,
    settings: Settings,
    water_needed: bool = True,
    keep_duplicates: bool = False,
) -> Site:
    """Join the lines, find which way they flow, and fix their inverts.

    Args:
        drains: The drains as they were drawn.
        terrain: The land along them.
        settings: What holds for all drains, such as the snapping distance and the outlet points.
        water_needed: Whether inflows will be calculated. If so, and if there is no fixed drainage
            rate, a perforated line is skipped where the water table or the soil map leaves it out.
        keep_duplicates: Whether to keep lines that lie along others. By default they are skipped.

    Returns:
        The site.

    Raises:
        ValueError: If some drains have no inverts and the ground is not known.
    """
    lines = drains.lines
    findings = Findings()
    roughness = np.nan_to_num(drains.roughness, nan=settings.law.usual_roughness)
    drains = replace(drains, roughness=roughness)
    is_designed = drains.z_tolerance <= EXACT  # such inverts are neither absurd nor noisy

    # Step 1: the lines that must be skipped.
    given_invert, fitted = _given_inverts(drains)
    water_needed = water_needed and not settings.rate
    terrain, lacks_data = _fill_terrain_gaps(drains, terrain, findings, water_needed, fitted)
    has_odd_invert = find_odd_inverts(lines, given_invert, terrain.ground) & ~is_designed
    findings.add_where(Kind.ODD_INVERT, has_odd_invert)
    given_invert = _without_lines(given_invert, has_odd_invert)
    skipped = drains.faulty | lacks_data | has_odd_invert

    # Step 2: rough inverts at the line ends, and how much they may differ by chance.
    field_level = None
    if terrain.ground is not None:
        field_level = without_earthworks(lines, terrain, terrain.ground)
    survey_noise = np.where(is_designed, 0, noise.estimate_noise(given_invert))
    end_invert = given_invert.ends()
    scatter = noise.DEFAULT_TOLERANCE / 2 + 2 * survey_noise
    if fitted.any():
        if field_level is None:
            raise ValueError("drains without inverts need the ground's level")
        separate_fit = field_level.fit()
        end_invert[fitted] = (separate_fit - drains.depth[:, None])[fitted]
        scatter[fitted] = ground_scatter(misfit_of_grade(field_level, separate_fit))[fitted]

    # Step 3: the tree.
    rank = None
    is_pasted_copy = np.zeros(len(lines), bool)
    if not keep_duplicates:
        rank = _rank_for_duplicates(drains, skipped, end_invert)
        is_pasted_copy = find_pasted_copies(lines, rank, settings.snap)
    line_index = LineIndex(lines, ~is_pasted_copy)
    outlet_inputs = OutletInputs(
        drains=drains,
        terrain=terrain,
        end_invert=end_invert,
        scatter=scatter,
        surveyed=not fitted.any(),
    )
    tree = build_tree(
        line_index,
        outlet_inputs,
        snap=settings.snap,
        as_drawn=settings.as_drawn,
        outlet_points=np.asarray(settings.outlets, float).reshape(-1, 2),
        rank=rank,
        findings=findings,
    )
    skipped[findings.lines(Kind.DUPLICATE)] = True

    # Step 4: the final inverts.
    invert = noise.remove_noise(given_invert, drains.z_tolerance, survey_noise, tree, lines)
    if field_level is not None and fitted.any():
        fitted_invert = _fitted_inverts(drains, field_level, separate_fit, tree, fitted)
        invert = invert.replaced(fitted, fitted_invert)
    return Site(
        drains=drains,
        terrain=terrain,
        settings=settings,
        pieces=line_index,
        tree=tree,
        invert=invert,
        skipped=skipped,
        outlet_level=outlet_levels(tree, terrain, settings, drains.basis),
        findings=findings,
        fitted=fitted,
        level_scatter=scatter,
        field=field_level,
    )


def outlet_levels(
    tree: Tree, terrain: Terrain, settings: Settings, basis: DesignBasis | None
) -> Floats:
    """Return the water level (m) at each network's outlet, or −inf for a free outfall.

    The first of these that is given decides: the level of the network's own outlet point, the level
    for all outlets, the level of the drawn ditch that the outlet reaches, and the level that the
    design remembers.
    """
    level = tree.outlets.of_points(settings.outlet_levels)
    level = np.where(np.isnan(level), settings.outlet_level, level)
    _, ditch_level = nearest_ditch(terrain.ditches, tree.outlets.xy)
    for usual_level in (ditch_level, remembered_outlets(tree.outlets, basis).water_level):
        level = np.where(np.isinf(level) & np.isfinite(usual_level), usual_level, level)
    return level


def has_soil_depth(drains: Drains, terrain: Terrain) -> Bools:
    """Return whether each line has a soil depth anywhere: its own, or that of the terrain."""
    has_own = np.isfinite(drains.soil_depth)
    mapped = terrain.soil_depth
    if mapped is None:
        return has_own
    return has_own | group_any(mapped.line, np.isfinite(mapped.value), len(drains))


def _given_inverts(drains: Drains) -> tuple[Profile, Bools]:
    """Return the given inverts, with NaN where there are none, and which lines must be fitted."""
    if drains.invert is None:
        unknown = np.full(len(drains), np.nan)
        return Profile.straight(drains.lines.length, unknown, unknown), np.ones(len(drains), bool)
    has_no_invert = np.isnan(drains.invert.ends()[:, 0])
    return drains.invert, has_no_invert & ~drains.faulty


def _without_lines(profile: Profile, is_removed: Bools) -> Profile:
    """Return the profile with NaN all along the marked lines."""
    return profile.with_value(np.where(is_removed[profile.line], np.nan, profile.value))


def _fill_terrain_gaps(
    drains: Drains, terrain: Terrain, findings: Findings, water_needed: bool, fitted: Bools
) -> tuple[Terrain, Bools]:
    """Fill the short gaps in the terrain's profiles, and report the gaps that matter.

    Returns:
        The terrain, and whether each line has a long gap in a profile that it needs.
    """
    takes_water = drains.perforated & water_needed
    # A soil depth is measured from the ground, and is needed unless Φ is given.
    places_barrier = takes_water & np.isnan(drains.resistance) & has_soil_depth(drains, terrain)
    lacks_data = np.zeros(len(drains), bool)
    was_filled = np.zeros(len(drains), bool)
    is_off_ground = np.zeros(len(drains), bool)
    filled_profiles: list[Profile | None] = []
    for profile, kind, is_needed in (
        (terrain.ground, Kind.OFF_GROUND, fitted | places_barrier),
        (terrain.water, Kind.OFF_WATER, takes_water),
        (terrain.conductivity, Kind.OFF_SOIL, takes_water & np.isnan(drains.conductivity)),
    ):
        if profile is None:
            filled_profiles.append(None)
            continue
        filled, has_gap, has_long_gap = profile.fill_gaps(terrain.gap)
        if has_long_gap.any():
            filled = _without_lines(filled, has_long_gap)
        filled_profiles.append(filled)
        if kind == Kind.OFF_GROUND:
            is_off_ground = has_long_gap

        # Each line is reported once. If it is off the DEM too, that is given as the cause.
        is_newly_lacking = has_long_gap & is_needed & ~lacks_data
        findings.add_where(Kind.OFF_GROUND, is_newly_lacking & is_off_ground)
        findings.add_where(kind, is_newly_lacking & ~is_off_ground)
        lacks_data |= is_newly_lacking
        was_filled |= has_gap & ~has_long_gap & is_needed
    findings.add_where(Kind.GAP_FILLED, was_filled & ~lacks_data)
    ground, water, conductivity = filled_profiles
    return replace(terrain, ground=ground, water=water, conductivity=conductivity), lacks_data


def _rank_for_duplicates(drains: Drains, skipped: Bools, end_invert: Floats) -> Ints:
    """Rank the lines, so that of two equal lines the one with the lower rank is kept.

    The lines' own values decide, and the order of the layer's rows only breaks the last tie.
    """
    keys_by_priority = (
        skipped,  # a usable line comes first,
        -drains.diameter,  # then the wider,
        end_invert.min(axis=1).round(3),  # then the lower,
        ~drains.perforated,  # then the perforated one
        drains.spacing,
        drains.resistance,
        drains.conductivity,
        drains.roughness,
        drains.soil_depth,
    )
    order = np.lexsort(keys_by_priority[::-1])  # `lexsort` takes the most important key last
    return np.argsort(order)


def _fitted_inverts(
    drains: Drains, field_level: Profile, separate_fit: Floats, tree: Tree, fitted: Bools
) -> Profile:
    """Return straight grades at the drains' depth, with NaN on lines that cannot be fitted."""
    can_be_fitted = fitted & np.isfinite(separate_fit).all(axis=1)
    end_level = fit_joined_grades(field_level, np.nan_to_num(separate_fit), tree, can_be_fitted)
    end_invert = np.where(can_be_fitted[:, None], end_level, np.nan) - drains.depth[:, None]
    return Profile.straight(drains.lines.length, end_invert[:, 0], end_invert[:, 1])
