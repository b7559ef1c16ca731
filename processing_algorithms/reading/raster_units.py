"""Decides in which unit a raster's values are read.

A unit that the raster declares always holds. Otherwise the run's unit does. Most DEMs declare
none, but their heights are nearly always in the unit of their grid: feet on a State Plane grid in
feet, and metres on any other. A run that says otherwise gets a warning, because a wrong height unit
makes every depth and grade wrong by a factor of 3.3, and nothing else would show it.
"""

from __future__ import annotations

import math
import re
from typing import Any

from qgis.core import QgsUnitTypes

from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..parameters.numbers import FOOT, parse_quantity
from ..runtime.messages import tr
from .bands import RasterBand

_FOOT_TOLERANCE = 1e-3  # This relative difference covers the survey feet of all countries.

# These turn "micrometers per second" and "m s-1" into the symbols that follow a typed number.
_SPELLINGS = (
    (r"[ .*·]+([a-z]+)(\^|\*\*)?(-1|⁻¹)$", r"/\1"),
    (r" per | ?/ ?", "/"),
    (r"^micro(met(er|re)|n)s?", "um"),
    (r"^millimet(er|re)s?", "mm"),
    (r"^centimet(er|re)s?", "cm"),
    (r"^met(er|re)s?", "m"),
    (r"/sec(ond)?$", "/s"),
    (r"/(hr|hour)$", "/h"),
)


def height_unit(inputs: Inputs, name: str, band: RasterBand, crs: Any, run_unit: float) -> float:
    """Return the size (m) of the unit of a raster of heights, and warn if it is in doubt.

    Args:
        inputs: The run's parameters.
        name: The id of the raster's parameter.
        band: The raster's band.
        crs: The raster's CRS.
        run_unit: The size of HEIGHT_UNIT (m).
    """
    if band.unit is None:
        if band.unit_name:
            _warn_of_unknown_unit(inputs, name, band, shared.HEIGHT_UNIT.name)
        elif name == shared.DEM.name or not inputs.given(shared.DEM):
            # Where there is a DEM, the other rasters are checked against it instead.
            _warn_if_grid_differs(inputs, name, crs, run_unit)
        return run_unit
    if band.unit != run_unit:
        text = tr(
            '{name} says that its unit is "{unit}", so it is read in that unit. Check HEIGHT_UNIT, '
            "which applies to all other heights.",
            name=name,
            unit=band.unit_name,
        )
        inputs.log.warn(text)
    return band.unit


def conductivity_unit(inputs: Inputs, name: str, band: RasterBand, run_unit: float) -> float:
    """Return the size (m/s) of a conductivity raster's own unit, or else `run_unit`."""
    if not band.own_unit_name:
        return run_unit
    symbol = band.own_unit_name.lower()
    for pattern, replacement in _SPELLINGS:
        symbol = re.sub(pattern, replacement, symbol)
    size = parse_quantity(f"1 {symbol}", Unit.CONDUCTIVITY, math.nan)
    if math.isnan(size):
        _warn_of_unknown_unit(inputs, name, band, "K_UNIT")
        return run_unit
    if not math.isclose(size, run_unit):
        text = tr(
            '{name} says that its unit is "{unit}", so it is read in that unit.',
            name=name,
            unit=band.own_unit_name,
        )
        inputs.log.inform(text)
    return size


def _warn_of_unknown_unit(inputs: Inputs, name: str, band: RasterBand, choice: str) -> None:
    """Warn that a raster is read in the unit of the parameter `choice`, and not in its own."""
    text = tr(
        '{name}: The raster gives its unit as "{unit}", which Subdrain does not know for this '
        "input. It is read in {choice}. Check that this is right.",
        name=name,
        unit=band.unit_name,
        choice=choice,
    )
    inputs.log.warn(text)


def _warn_if_grid_differs(inputs: Inputs, name: str, crs: Any, run_unit: float) -> None:
    """Warn if just one of the raster's grid and the run's heights is in feet."""
    if not crs.isValid():
        return
    metres = QgsUnitTypes.DistanceUnit.DistanceMeters
    grid_unit = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres)
    is_grid_in_feet = math.isclose(grid_unit, FOOT, rel_tol=_FOOT_TOLERANCE)
    are_heights_in_feet = run_unit == FOOT
    if is_grid_in_feet and not are_heights_in_feet:
        text = tr(
            "{name}: The raster's grid is in feet, but its heights state no unit and are read as "
            "metres. If they are in feet, set HEIGHT_UNIT, or every depth and grade will be wrong.",
            name=name,
        )
        inputs.log.warn(text)
    elif are_heights_in_feet and not is_grid_in_feet:
        text = tr(
            "{name}: The raster's heights state no unit and are read as feet, but its grid is not "
            "in feet. If they are in metres, set HEIGHT_UNIT to metres. To get sheets and reports "
            "in feet, use DISPLAY_UNITS.",
            name=name,
        )
        inputs.log.warn(text)
