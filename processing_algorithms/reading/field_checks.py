"""Checks the DEM and the levels of a field before it is laid out, and explains land that is low.

The planner takes the ground and the levels as they are, so a fault in either makes sound land look
as if it needed a pump. These checks find the real cause.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.drains import Terrain
from ...hydraulics.field_layout.parcels import Parcel
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.numerics.profiles import Profile
from ...hydraulics.numerics.sampling import stations
from ...hydraulics.numerics.shapes import Shape
from ..parameters import shared
from ..runtime.messages import tr
from .field_layout import LayoutRequest
from .layout import GRADING_STEP
from .levels import LevelChecks, has_no_data_on_water, name_of_level
from .terrain_checks import typical_value

_SECTIONS_EACH_WAY = 8  # across a field, from west to east and from south to north
_MIN_SECTION_LENGTH = 1.0  # m
_STEP_MARGIN = 30.0  # m of ground past the boundary, against which a step just inside it shows
_DITCH_STEP = 10.0  # m
_MIN_UNSEEN_SHARE = 0.5  # A ditch's water is unseen if at least this much of it has no data.


def check_fields(request: LayoutRequest, cell: float) -> None:
    """Check the levels against the ground, and look for steps in a DEM with this cell size (m).

    Raises:
        InputError: If a level is impossibly far from the ground.
    """
    fields = request.brief.fields
    bounds = np.array([field.bounds for field in fields])
    land = np.array([bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)])
    terrain = Terrain(ground_at=request.rasters.dem.sample, cell=cell)
    checks = LevelChecks(request.inputs, request.plane, request.surroundings, lays_pipes=True)
    checks.before_layout(terrain, land)
    if any(_sections(field) for field in fields):
        lines, ground = _ground_across(request, fields, _STEP_MARGIN)
        request.rasters.warn_of_steps(lines, ground, cell, land)


def why_too_low(request: LayoutRequest, parcel: Parcel) -> str | None:
    """Return the sentences that blame an input for a parcel's low land, if one is at fault."""
    if _has_unseen_water(request, parcel):
        return tr(
            "The DEM has no data on the water, so outlets are kept above the lowest point of the "
            "bank. Give DITCH_LEVEL."
        )
    levels = _given_levels(request, parcel)
    if not levels or not _sections(parcel.area):
        return None
    lowest_level, name = min(levels)
    _, ground = _ground_across(request, [parcel.area])
    height = lowest_level - typical_value(ground.value)
    if height > 0:
        text = tr("{name} is {height:.1f} m above most of the land.", name=name, height=height)
    elif -height < request.brief.rules.limits.minimum_cover:
        text = tr(
            "{name} leaves no room for a pipe and its cover under most of the land.", name=name
        )
    else:
        return None
    cure = tr(
        "Check it for a typing error, and check its datum and HEIGHT_UNIT. If it is right, the "
        "land needs a lower or nearer outlet."
    )
    return f"{text} {cure}"


def _given_levels(request: LayoutRequest, parcel: Parcel) -> list[tuple[float, str]]:
    """Return the level (m) that limits each of a parcel's ways out, with its parameter's id.

    The list is empty if any way out has no level.
    """
    inputs = request.inputs
    surroundings = request.surroundings
    parameters = (shared.OUTLET_LEVEL, shared.DITCH_LEVEL, shared.OUTLET_INVERT)
    numbers = np.array([inputs.number(parameter) for parameter in parameters])
    own_levels = [(np.nan, level, np.nan) for _, level in parcel.ditches]
    for point in parcel.outlets:
        own_levels.append(
            (surroundings.outlet_levels[point], np.nan, surroundings.outlet_inverts[point])
        )

    found = []
    for own in own_levels:
        levels = np.where(np.isnan(own), numbers, own)
        if np.isfinite(levels[0]):  # OUTLET_LEVEL overrides DITCH_LEVEL.
            levels[1] = np.nan
        if np.isnan(levels).all():
            return []
        highest = int(np.nanargmax(levels))
        level = float(levels[highest])
        found.append((level, name_of_level(inputs, parameters[highest], level)))
    return found


def _has_unseen_water(request: LayoutRequest, parcel: Parcel) -> bool:
    """Return whether a ditch or an outlet of a parcel has neither a level nor data in the DEM."""
    brief = request.brief
    if np.isfinite(brief.rules.limits.outlet_invert):
        return False
    ways_out = [brief.outlets[[point]] for point in parcel.outlets if np.isinf(brief.lowest[point])]
    for vertices, level in parcel.ditches:
        if np.isnan(level):
            ways_out.append(stations(vertices, _DITCH_STEP)[0])
    for points in ways_out:
        is_unseen = has_no_data_on_water(request.rasters.dem.sample, shapes.as_columns(points))
        if is_unseen.mean() >= _MIN_UNSEEN_SHARE:
            return True
    return False


def _ground_across(
    request: LayoutRequest, fields: list[Shape], margin: float = 0.0
) -> tuple[Lines, Profile]:
    """Return sections across fields that run on for a margin (m), and the ground (m) along them."""
    sections = []
    for field in fields:
        for section in _sections(field):
            heading = (section[-1] - section[0]) / np.linalg.norm(section[-1] - section[0])
            sections.append([section[0] - margin * heading, section[-1] + margin * heading])
    lines = Lines.of(sections)
    points = Profile.regular(lines.length, GRADING_STEP)
    return lines, points.with_value(request.rasters.dem.sample(lines.points_of(points)))


def _sections(field: Shape) -> list[Floats]:
    """Return the vertices (x, y) of straight lines that cross a field in both directions."""
    west, south, east, north = field.bounds
    shares = (np.arange(_SECTIONS_EACH_WAY) + 0.5) / _SECTIONS_EACH_WAY
    ends = [(complex(x, south), complex(x, north)) for x in west + shares * (east - west)]
    ends += [(complex(west, y), complex(east, y)) for y in south + shares * (north - south)]
    sections = []
    for pair in ends:
        inside = shapes.line(np.array(pair)).intersection(field)
        for part in shapes.parts(inside, "LineString"):
            if part.length > _MIN_SECTION_LENGTH:
                sections.append(np.array(part.coords))
    return sections
