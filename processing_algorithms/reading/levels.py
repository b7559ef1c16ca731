"""Checks the levels that the user gives for outlets and ditches against the ground around them.

The usual mistakes are a depth in place of an elevation, another datum or unit, and a slipped digit.
A level that is too high makes sound land look undrainable. One that is too low lets an outlet be
buried under the bed of its ditch.

Each level is compared with the lowest and the highest ground within 15 m of where it applies. One
value often serves a long ditch or many outlets on sloping land, so it is judged at the place where
it fits best. An impossible level stops a run that lays pipes by it. An assessment may well be of an
unusual state, such as a flood, and only gets a warning.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...hydraulics.drains import Ditches, Terrain
from ...hydraulics.numerics.arrays import Bools, Floats, Ints, best_in_group, take
from ...hydraulics.numerics.profiles import Profile
from ...hydraulics.topology.ditches import find_trenches, nearest_ditch
from ...hydraulics.topology.site import Site
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..runtime.messages import InputError, tr
from .plane import Plane
from .surroundings import Surroundings

# A level beyond these distances from the ground is impossible.
_MAX_HEIGHT = 5.0  # m
_MAX_DEPTH = 20.0  # m
# A level beyond these is doubtful.
_MAX_FLOOD_DEPTH = 2.0  # m above the ground, in an assessment
_MAX_USUAL_DEPTH = 5.0  # m under the ground, where the DEM shows no ditch
_BED_TOLERANCE = 0.3  # m under the bed. A DEM shows the water or the reeds, and not the true bed.
_BED_TOLERANCE_PER_CELL = 0.2  # m more for each metre by which the DEM's cells exceed 1 m

# The ground is read at these offsets (x, y) from a place: on five rings, in eight directions.
_BEARINGS = np.radians(np.arange(0, 360, 45))
_DIRECTIONS = np.column_stack([np.sin(_BEARINGS), np.cos(_BEARINGS)])
_WATER_OFFSETS = np.concatenate([[(0.0, 0.0)], 1.5 * _DIRECTIONS, 3 * _DIRECTIONS])
_OFFSETS = np.concatenate([_WATER_OFFSETS, 6 * _DIRECTIONS, 10 * _DIRECTIONS, 15 * _DIRECTIONS])

_DITCH_STEP = 10.0  # m between the places at which a ditch is checked
_DITCH_MARGIN = 50.0  # m. Ditches are checked this far beyond the box around the land.
_MAX_WARNINGS = 5


@dataclass(frozen=True)
class _Places:
    """Places at which a level applies, with the ground there. Levels are in m, or NaN if unknown.

    Attributes:
        xy: The coordinates, of shape (places, 2).
        level: The level that the user gives.
        lowest: The lowest ground nearby.
        highest: The highest ground nearby.
        bed: The bed of the ditch that the DEM shows.
    """

    xy: Floats
    level: Floats
    lowest: Floats
    highest: Floats
    bed: Floats


def name_of_level(inputs: Inputs, parameter: Number, level: float) -> str:
    """Return the id of the parameter that gave a level (m): the number, or else its field."""
    column = inputs.column_of(parameter)
    if column is None or level == inputs.optional(parameter):
        return parameter.name
    return column.name


def has_no_data_on_water(ground_at: Callable[[Floats], Floats], xy: Floats) -> Bools:
    """Return whether the DEM has a hole within 3 m of each point, and data elsewhere nearby."""
    is_hole = np.isnan(_ground_around(ground_at, xy))
    return is_hole[:, : len(_WATER_OFFSETS)].any(axis=1) & ~is_hole.all(axis=1)


class LevelChecks:
    """The checks of one run's OUTLET_LEVEL, OUTLET_INVERT and DITCH_LEVEL, and of their fields.

    Each check raises an InputError for an impossible level, if the run lays pipes by that level.
    """

    def __init__(
        self, inputs: Inputs, plane: Plane, surroundings: Surroundings, lays_pipes: bool
    ) -> None:
        """Prepare the checks. `lays_pipes` says whether inverts are designed to these levels."""
        self._inputs = inputs
        self._plane = plane
        self._surroundings = surroundings
        self._lays_pipes = lays_pipes
        self._reported: set[tuple[str, float]] = set()

    def at_outlets(self, site: Site) -> None:
        """Check the levels that are in force at the outlets of a site's networks."""
        outlets = site.tree.outlets
        surroundings = self._surroundings
        own_level = self._or_number(
            outlets.of_points(surroundings.outlet_levels), shared.OUTLET_LEVEL
        )
        _, ditch_level = nearest_ditch(surroundings.ditches, outlets.xy)
        ditch_level = self._or_number(ditch_level, shared.DITCH_LEVEL)
        is_own = own_level == site.outlet_level
        is_of_ditch = (ditch_level == site.outlet_level) & ~is_own
        self._at_outlets(site, shared.OUTLET_LEVEL, np.where(is_own, own_level, np.nan))
        self._at_outlets(site, shared.DITCH_LEVEL, np.where(is_of_ditch, ditch_level, np.nan))
        if self._lays_pipes:
            invert = outlets.of_points(surroundings.outlet_inverts)
            invert = self._or_number(invert, shared.OUTLET_INVERT)
            self._at_outlets(site, shared.OUTLET_INVERT, invert)

    def before_layout(self, terrain: Terrain, corners: Floats) -> None:
        """Check every outlet point and ditch that a layout of the land might use.

        A level that is only a little too low is left for `at_outlets`, when the outlets are known.

        Args:
            terrain: The DEM.
            corners: The lower left and the upper right corner of the box around the land.
        """
        surroundings = self._surroundings
        points = surroundings.outlets
        ditch_xy, _, ditch_level = _ditch_stations(surroundings.ditches, corners)
        if surroundings.ditches is None:
            ditch_xy = points
            ditch_level = np.full(len(points), self._inputs.number(shared.DITCH_LEVEL))
        for parameter, xy, level in (
            (shared.OUTLET_LEVEL, points, surroundings.outlet_levels),
            (shared.OUTLET_INVERT, points, surroundings.outlet_inverts),
            (shared.DITCH_LEVEL, ditch_xy, ditch_level),
        ):
            level = self._or_number(level, parameter)
            is_given = np.isfinite(level)
            no_bed = np.full(is_given.sum(), np.nan)
            places = _read_places(terrain, xy[is_given], level[is_given], no_bed)
            self._check_height(parameter, places)
            self._check_depth(parameter, places, _MAX_DEPTH)

    def along_ditches(self, terrain: Terrain, corners: Floats) -> None:
        """Check the ditches around the land, with the same arguments as `before_layout`."""
        xy, across, level = _ditch_stations(self._surroundings.ditches, corners)
        bed = np.fmin(*(find_trenches(terrain, xy, side * across).bed for side in (1, -1)))
        self._check(shared.DITCH_LEVEL, _read_places(terrain, xy, level, bed), terrain.cell)

    def _or_number(self, own_level: Floats, parameter: Number) -> Floats:
        """Return the features' own levels, with the parameter's number where they have none."""
        return np.where(np.isnan(own_level), self._inputs.number(parameter), own_level)

    def _at_outlets(self, site: Site, parameter: Number, level: Floats) -> None:
        """Check one parameter, whose level at each network's outlet is NaN if it plays no part."""
        network = np.flatnonzero(np.isfinite(level) & site.live_networks)
        if not len(network):
            return
        outlets = site.tree.outlets
        bed = site.dem_ditches.bed[network]
        places = _read_places(site.terrain, outlets.xy[network], level[network], bed)
        # Where the ground is not known, the pipe is taken to lie at its usual depth.
        invert = site.invert.at(outlets.line[network], outlets.chainage[network])
        is_unknown = np.isnan(places.lowest)
        places.lowest[is_unknown] = invert[is_unknown]
        places.highest[is_unknown] = invert[is_unknown] + self._inputs.number(shared.DEPTH)
        self._check(parameter, places, site.terrain.cell)

    def _check(self, parameter: Number, places: _Places, cell: float) -> None:
        """Report levels that are too high, or else too deep, or else under the bed."""
        is_reported = self._check_height(parameter, places)
        is_reported |= self._check_depth(parameter, places, _MAX_USUAL_DEPTH)
        self._check_bed(parameter, take(places, ~is_reported), cell)

    def _check_height(self, parameter: Number, places: _Places) -> Bools:
        """Report each level that is above the ground, and return the places that have one."""
        height = places.level - places.highest
        limit = 0.0 if self._lays_pipes else _MAX_FLOOD_DEPTH
        faulty = _faulty_levels(places.level, height, limit)
        for place in faulty[:_MAX_WARNINGS]:
            text = tr(
                "The level is {gap:.1f} m above the ground at {place}. Check it for a typing "
                "error. It must be an elevation in HEIGHT_UNIT, with the same datum as the DEM.",
                gap=height[place],
                place=self._plane.places(places.xy[[place]])[0],
            )
            self._report(parameter, places.level[place], text, height[place] > _MAX_HEIGHT)
        return np.isin(places.level, places.level[faulty])

    def _check_depth(self, parameter: Number, places: _Places, limit: float) -> Bools:
        """Report each level that is over `limit` (m) under the ground, and return its places."""
        depth = places.lowest - places.level
        faulty = _faulty_levels(places.level, depth, limit)
        for place in faulty[:_MAX_WARNINGS]:
            text = tr(
                "The level is {gap:.1f} m under the lowest ground at {place}. Give an elevation "
                "in HEIGHT_UNIT, with the same datum as the DEM, and not a depth.",
                gap=depth[place],
                place=self._plane.places(places.xy[[place]])[0],
            )
            self._report(parameter, places.level[place], text, depth[place] > _MAX_DEPTH)
        return np.isin(places.level, places.level[faulty])

    def _check_bed(self, parameter: Number, places: _Places, cell: float) -> None:
        """Warn of levels under the bed of a ditch, in a DEM with cells of this size (m)."""
        tolerance = _BED_TOLERANCE + _BED_TOLERANCE_PER_CELL * max(cell - 1, 0)
        depth = places.bed - places.level
        faulty = _faulty_levels(places.level, depth, tolerance)
        if self._lays_pipes and not len(faulty):
            # A level that suits the lower end of a ditch can still bury an outlet at its upper end.
            # The bed at one place is less certain than the lowest of many, so more is tolerated.
            is_in_reach = places.highest - places.bed < self._inputs.number(shared.MAX_DEPTH)
            faulty = np.flatnonzero(is_in_reach & (depth > 2 * tolerance))[:1]
        for place in faulty[:_MAX_WARNINGS]:
            text = tr(
                "The level is {gap:.1f} m under the bed of the ditch that the DEM shows at "
                "{place}. Check that it is an elevation in the DEM's datum, and not a depth. If it "
                "is right, check that the ditch is really that deep.",
                gap=depth[place],
                place=self._plane.places(places.xy[[place]])[0],
            )
            self._report(parameter, places.level[place], text, is_impossible=False)

    def _report(self, parameter: Number, level: float, text: str, is_impossible: bool) -> None:
        """Stop the run or warn, naming the parameter that gave this level (m)."""
        name = name_of_level(self._inputs, parameter, level)
        if is_impossible and self._lays_pipes:
            raise InputError(name, text)
        if (name, level) not in self._reported:
            self._reported.add((name, level))
            self._inputs.log.warn(f"{name}: {text}")


def _faulty_levels(level: Floats, misfit: Floats, limit: float) -> Ints:
    """Find the levels whose misfit (m) exceeds a limit at every place where it is known.

    Returns:
        For each such level, the place where it fits best. The worst level comes first.
    """
    known = np.flatnonzero(np.isfinite(misfit))
    _, group = np.unique(level[known], return_inverse=True)
    best = known[best_in_group(group, misfit[known])]
    faulty = best[misfit[best] > limit]
    return faulty[np.argsort(-misfit[faulty], kind="stable")]


def _ground_around(ground_at: Callable[[Floats], Floats], xy: Floats) -> Floats:
    """Return the ground (m) at the `_OFFSETS` from each point, with a row for each point."""
    samples = xy[:, None] + _OFFSETS
    return ground_at(samples.reshape(-1, 2)).reshape(len(xy), len(_OFFSETS))


def _read_places(terrain: Terrain, xy: Floats, level: Floats, bed: Floats) -> _Places:
    """Read the ground around places, each of which has a level and perhaps a bed (m)."""
    ground = np.full((len(xy), len(_OFFSETS)), np.nan)
    if terrain.ground_at is not None and len(xy):
        ground = _ground_around(terrain.ground_at, xy)
    # Where the DEM has no data on the water, its lowest ground is the bank and not the bed.
    shows_bed = np.isfinite(ground[:, : len(_WATER_OFFSETS)]).all(axis=1)
    return _Places(
        xy=xy,
        level=level,
        lowest=np.fmin(np.fmin.reduce(ground, axis=1), bed),
        highest=np.fmax.reduce(ground, axis=1),
        bed=np.where(shows_bed, bed, np.nan),
    )


def _ditch_stations(ditches: Ditches | None, corners: Floats) -> tuple[Floats, Floats, Floats]:
    """Place stations along the ditches that have a level and lie near a box.

    Returns:
        The stations' coordinates, a unit vector across the ditch at each, and their levels (m).
    """
    if ditches is None:
        return np.zeros((0, 2)), np.zeros((0, 2)), np.zeros(0)
    lines = ditches.lines
    stations = Profile.regular(lines.length, _DITCH_STEP)
    xy = lines.points_of(stations)
    is_near = (xy > corners[0] - _DITCH_MARGIN) & (xy < corners[1] + _DITCH_MARGIN)
    is_kept = is_near.all(axis=1) & np.isfinite(ditches.level[stations.line])
    line = stations.line[is_kept]
    chainage = stations.chainage[is_kept]
    far_end = np.where(chainage < lines.length[line] / 2, lines.length[line], 0)
    along = lines.heading(line, chainage, far_end)
    across = along[:, ::-1] * (1, -1)
    return xy[is_kept], across, ditches.level[line]
