"""Checks that the ground, the water table, the soil and the inverts are plausible.

The usual mistakes are centimetres taken for metres, depths taken for elevations or the reverse,
and layers in different datums. None of these would make the calculation fail, but each makes it
wrong. The checks look at medians along all drains, so that a few odd cells do not stop a run.

On land within about 5 m of the datum, a depth and an elevation look alike and cannot be told
apart. All levels and depths here are in metres, and a depth is positive below the ground.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.drains import Drains
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared
from ..parameters.inputs import Inputs, out_of_range
from ..runtime.log import RunLog
from ..runtime.messages import InputError, tr
from .inverts import FROM_FIELDS

MEDIAN_SAMPLE_SIZE = 20_000  # For speed, a median is taken from at most this many values.
_SLOPE_SAMPLE_SIZE = 100_000  # The slope of the ground is judged from this many first stations.

_STEEP_SLOPE = 0.1  # m/m. This is suspicious if there is another sign of centimetres.
_IMPLAUSIBLE_SLOPE = 0.7  # m/m. This is suspicious in itself.
_HIGHEST_FARMLAND = 3500.0  # m

_MAX_INVERT_DEPTH = 20  # m
_MAX_USUAL_INVERT_DEPTH = 3.5  # m. Most drains of a field are never deeper.
_MAX_EXCESS_DEPTH = 0.5  # m. Most drains of a design never pass its maximum depth by more.
_MAX_WATER_DEPTH = 45  # m
_MAX_HEIGHT_ABOVE_GROUND = 3  # m. An invert or a water level that is higher has another datum.
_MIN_DEPTH_IN_RASTER = -0.3  # m. A depth raster with lower values has the wrong sign.

# A depth over _UNUSUAL_DEPTH suggests a mix-up if the level that goes with it is near zero.
_UNUSUAL_DEPTH = 5  # m
_INVERT_NEAR_ZERO = 4  # m
_WATER_LEVEL_NEAR_ZERO = 5  # m
_DERIVED_LEVEL_NEAR_ZERO = 10  # m. This is for a level that is the ground minus a given depth.


def thinning(count: int, sample_size: int) -> slice:
    """Return a slice that picks at most `sample_size` evenly spaced items out of `count`."""
    return slice(None, None, count // sample_size + 1)


def typical_value(values: Floats) -> float:
    """Return the median of an even sample of the finite values, or NaN if there are none."""
    known = values[np.isfinite(values)]
    if not len(known):
        return np.nan
    return float(np.median(known[thinning(len(known), MEDIAN_SAMPLE_SIZE)]))


def centimetre_advice() -> str:
    """Return the sentence that tells the user how to convert a DEM from centimetres."""
    return tr("If it is in centimetres, multiply it by 0.01 in the raster calculator.")


def warn_of_steep_ground(log: RunLog, ground: Profile, has_whole_numbers: bool) -> None:
    """Warn if the DEM looks as if it is in centimetres.

    Centimetres make the land a hundred times as high and as steep as it is.

    Args:
        log: The log of the run.
        ground: The ground level along the drains.
        has_whole_numbers: Whether the DEM holds only whole numbers, as one in centimetres may.
    """
    distance = np.diff(ground.chainage[:_SLOPE_SAMPLE_SIZE])
    rise = np.diff(ground.value[:_SLOPE_SAMPLE_SIZE])
    is_on_one_line = distance > 0  # The distance along a line starts again at 0 on the next.
    slope = typical_value(np.abs(rise[is_on_one_line]) / distance[is_on_one_line])
    level = typical_value(ground.value)
    has_other_sign = has_whole_numbers or level > _HIGHEST_FARMLAND
    if slope > _IMPLAUSIBLE_SLOPE or (slope > _STEEP_SLOPE and has_other_sign):
        text = tr(
            "DEM: The ground slopes by {slope:.0%} along most drains, at about {level:.0f} m.",
            slope=slope,
            level=level,
        )
        log.warn(f"{text} {centimetre_advice()}")


def warn_of_whole_numbers(log: RunLog, parameter: str) -> None:
    """Warn that the raster with this parameter id holds only whole metres or feet."""
    text = tr(
        "{name}: The raster holds whole numbers only, which are too coarse for the slopes of "
        "drains. Use a raster with decimals.",
        name=parameter,
    )
    log.warn(text)


def check_conductivity(conductivity: float) -> None:
    """Raise an InputError if the typical value of K_RASTER (m/s) is below the valid range."""
    if conductivity / shared.K.unit.size < shared.K.low:
        raise InputError(shared.K_RASTER.name, out_of_range(shared.K, conductivity))


def check_inverts(inputs: Inputs, invert: float, depth: float) -> None:
    """Raise an InputError if the inverts look like depths, or are in another datum.

    Args:
        inputs: The run's parameters, which say where the inverts came from.
        invert: The typical invert level.
        depth: The typical depth of the inverts below the ground.
    """
    is_far_from_ground = depth > _MAX_INVERT_DEPTH or depth < -_MAX_HEIGHT_ABOVE_GROUND
    looks_like_depth = depth > _UNUSUAL_DEPTH and abs(invert) < _INVERT_NEAR_ZERO
    if not (is_far_from_ground or looks_like_depth):
        return
    text = tr(
        "The inverts are about {invert:.1f} m, but the land is at about {land:.1f} m.",
        invert=invert,
        land=invert + depth,
    )
    if shared.INVERT_SOURCE.name not in inputs.declared:  # The run has graded them itself.
        cure = tr("The pipes cannot keep this grade. Lower it, or check the outlet's level.")
        raise InputError(shared.MIN_GRADE.name, f"{text} {cure}")
    text += " " + tr("Inverts must be elevations, in the datum of the rasters and in HEIGHT_UNIT.")
    if f"{shared.DEPTH.name}_FIELD" in inputs.declared:
        text += " " + tr("If they are depths, use DEPTH_FIELD.")
    is_from_fields = inputs.choice(shared.INVERT_SOURCE) == FROM_FIELDS
    parameter = shared.INVERT_START_FIELD if is_from_fields else shared.INVERT_SOURCE
    raise InputError(parameter.name, text)


def warn_of_other_datum(inputs: Inputs, drains: Drains, depth: float) -> None:
    """Warn if given inverts typically lie above the DEM, or deeper than drains are laid.

    Args:
        inputs: The run's parameters.
        drains: The drains. If they are a design, it knows how deep they may be.
        depth: The typical depth of the inverts below the ground.
    """
    if shared.INVERT_SOURCE.name not in inputs.declared:  # The run has graded them itself.
        return
    maximum_depth = _MAX_USUAL_INVERT_DEPTH
    if drains.basis is not None and drains.basis.knows_inverts:
        maximum_depth = typical_value(drains.basis.maximum_depth) + _MAX_EXCESS_DEPTH
    if depth > maximum_depth:
        text = tr("DEM: Most inverts lie about {depth:.1f} m under the ground.", depth=depth)
    elif depth < 0:
        text = tr("DEM: Most inverts lie about {height:.1f} m above the ground.", height=-depth)
    else:
        return
    cure = tr(
        "Check that the DEM and the inverts have the same datum and unit. Heights from a GNSS "
        "receiver or a drone are often measured from the ellipsoid, and not from sea level."
    )
    inputs.log.warn(f"{text} {cure}")


def check_water_depths(depth: float, level: float) -> None:
    """Raise an InputError if a water-table raster that is said to hold depths cannot do so.

    Args:
        depth: The typical value of the raster.
        level: The typical ground level minus the raster. It is near zero if the raster in fact
            holds elevations.
    """
    if depth > _UNUSUAL_DEPTH and abs(level) < min(depth / 2, _DERIVED_LEVEL_NEAR_ZERO):
        text = tr(
            "Values of about {value:.1f} m look like elevations, not depths. "
            'Set GROUNDWATER_KIND to "Elevation".',
            value=depth,
        )
        raise InputError(shared.GROUNDWATER.name, text)
    if depth > _MAX_WATER_DEPTH or depth < _MIN_DEPTH_IN_RASTER:
        text = tr(
            "A depth of about {value:.1f} m is not believable. Set GROUNDWATER_SCALE: "
            "0.01 for centimetres, and a negative factor if down is negative.",
            value=depth,
        )
        raise InputError(shared.GROUNDWATER.name, text)


def check_water_levels(level: float, depth: float) -> None:
    """Raise an InputError if a water-table raster that is said to hold elevations cannot do so.

    Args:
        level: The typical value of the raster.
        depth: The typical ground level minus the raster.
    """
    land = level + depth
    # Depths are small numbers, or negative ones under land that is above the datum.
    looks_like_depth = abs(level) < _WATER_LEVEL_NEAR_ZERO or level < 0 < land
    if abs(depth) > _UNUSUAL_DEPTH and looks_like_depth:
        text = tr(
            "Values of about {value:.1f} m look like depths, not elevations: the land is at "
            'about {land:.1f} m. Set GROUNDWATER_KIND to "Depth below ground".',
            value=level,
            land=land,
        )
        raise InputError(shared.GROUNDWATER.name, text)
    if depth < -_MAX_HEIGHT_ABOVE_GROUND or depth > _MAX_WATER_DEPTH:
        text = tr(
            "The water table is at about {value:.1f} m, but the land is at about {land:.1f} m. "
            "Check GROUNDWATER_KIND and GROUNDWATER_SCALE, and that the rasters share a datum.",
            value=level,
            land=land,
        )
        raise InputError(shared.GROUNDWATER.name, text)
