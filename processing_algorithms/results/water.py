"""The computed water table, as totals, wet areas and log messages.

The core solves the water table separately for each field, on a grid of cells. Land is wet where
the steady water table is shallower than the target depth. A recession is the fall of the water
table after the field has been saturated to the surface, with no further rain.

This module adds up the fields. A field whose solution did not converge is left out of the totals
and the wet areas, and gets a warning.
"""

from __future__ import annotations

from dataclasses import astuple
from functools import cached_property
from typing import Any

import numpy as np

from ...hydraulics.constants import MAXIMUM_RECESSION_DAYS, SECONDS_PER_DAY
from ...hydraulics.groundwater.hollow_list import Hollow, list_hollows
from ...hydraulics.groundwater.recession import Recession
from ...hydraulics.groundwater.water_table import Balance, WaterTable
from ...hydraulics.groundwater.wet_areas import WetArea, wet_areas
from ...hydraulics.numerics import shapes
from ..parameters.display import Units
from ..parameters.kinds import Unit
from ..reading.water_request import WaterRequest
from ..runtime.messages import decimals, tr
from . import fields
from .conversions import LITRES_PER_M3

DRAINED_SHARE = 0.9  # The land counts as drained when this share has reached the target depth.

_ROUNDING_ALLOWANCE = 1e-9  # Relative: a share of the area is reached in spite of rounding.

# A warning is given beyond each of these shares.
_MAX_UNSOLVED_LAND = 0.02  # of the land that was asked for
_MIN_KNOWN_EDGE = 0.95  # of a field's edge, where a raster is to give its water level
_MAX_PIPE_OUTSIDE = 0.1  # of the perforated pipe


def days_to_drain(tables: list[WaterTable], recessions: list[Recession], share: float) -> float:
    """Return the days that a share of the land takes to drain from saturation to the target depth.

    Args:
        tables: The water table of each field.
        recessions: The recession of each of those fields.
        share: The share of their combined area, from 0 to 1.

    Returns:
        The time in days, which is at most `MAXIMUM_RECESSION_DAYS`. It is NaN if a recession did
        not converge, or if there is no land.
    """
    times = []
    areas = []
    for table, recession in zip(tables, recessions):
        times.append(recession.time[table.field.is_land])
        areas.append(table.field.grid.area[table.field.is_land])
    cell_time = np.concatenate(times)
    cell_area = np.concatenate(areas)
    if not len(cell_time) or np.isnan(cell_time).any():
        return float("nan")

    # Add up the cells in the order in which they drain, until they make up the share.
    order = np.argsort(cell_time)
    required_area = share * cell_area.sum() * (1 - _ROUNDING_ALLOWANCE)
    last_cell = order[np.searchsorted(np.cumsum(cell_area[order]), required_area)]
    return float(cell_time[last_cell] / SECONDS_PER_DAY)


class WaterOutcome:
    """The water tables of all the fields of a run. At least one of them must have converged.

    Attributes:
        request: The run's inputs.
        every: The water table of every field, whether or not it converged.
        tables: The water tables that converged.
        recessions: The recession of each of `tables`, once they have been added.
        balance: The sum of the water balances of `tables`, in m³/s.
        area: Their total area, in m².
        wet_area: The part of that area that is wet, in m².
    """

    def __init__(self, request: WaterRequest, every: list[WaterTable]) -> None:
        """Add up the fields that converged."""
        self.request = request
        self.every = every
        self.recessions: list[Recession] = []
        self.tables = [table for table in every if table.has_converged]
        balances = [astuple(table.balance) for table in self.tables]
        self.balance = Balance(*np.sum(balances, axis=0))  # Each term is summed over the fields.
        self.area = sum(float(table.field.grid.area.sum()) for table in self.tables)
        self.wet_area = sum(table.wet_land.area for table in self.tables)

    @cached_property
    def wet_areas(self) -> list[WetArea]:
        """The wet areas of all fields, with the largest first."""
        areas = []
        for table in self.tables:
            areas.extend(wet_areas(table))
        return sorted(areas, key=lambda wet: -wet.area)

    @cached_property
    def hollows(self) -> list[Hollow]:
        """The closed hollows of all fields, with the largest first."""
        hollows = [hollow for table in self.tables for hollow in list_hollows(table)]
        return sorted(hollows, key=lambda hollow: -hollow.shape.area)

    def totals(self) -> dict[str, Any]:
        """Return the runoff in l/s and the wet area in hectares."""
        return {
            "RUNOFF": LITRES_PER_M3 * float(self.balance.runoff),
            "WET_AREA": self.wet_area / Unit.AREA.size,
        }

    def verdict(self) -> str:
        """Return a text that says how much land is wet and, if known, how soon the land drains."""
        conditions = self.request.conditions
        text = tr(
            "At {rate:.3g} mm/day, {wet:.2f} of {area:.2f} ha are wet: the water table is less "
            "than {depth:.2f} m deep.",
            rate=conditions.recharge / Unit.RATE.size,
            wet=self.wet_area / Unit.AREA.size,
            area=self.area / Unit.AREA.size,
            depth=conditions.target_depth,
        )
        if self.request.drainage is None:
            text = tr("This is the land without drains.") + " " + text
        return f"{text} {self._days_text()}".strip()

    def _days_text(self) -> str:
        """Return a sentence on how soon the land drains, or empty text if that is not known."""
        if not self.recessions:
            return ""
        days = days_to_drain(self.tables, self.recessions, DRAINED_SHARE)
        if days < MAXIMUM_RECESSION_DAYS:
            return tr(
                "Starting from saturated soil, 90% of the land drains in {days:.1f} days.",
                days=days,
            )
        if days == MAXIMUM_RECESSION_DAYS:
            return tr(
                "Starting from saturated soil, over 10% of the land is still wet after 60 days."
            )
        return ""  # A recession did not converge.

    def balance_text(self) -> str:
        """Return the water balance of all fields as a line of text, in the reader's unit."""
        return tr(
            "Water balance in {unit}: recharge {recharge} = drains {drains} + runoff {runoff} + "
            "ditches {ditches} + edge {edge}.",
            unit=Units(self.request.units).symbol_of(Unit.FLOW),
            recharge=self._shown(self.balance.recharge),
            drains=self._shown(self.balance.drains),
            runoff=self._shown(self.balance.runoff),
            ditches=self._shown(self.balance.ditches),
            edge=self._shown(self.balance.edge),
        )

    def hollows_text(self) -> str:
        """Return what the closed hollows do to the runoff, or empty text if they get none."""
        if self.balance.into_hollows <= 0:
            return ""
        return tr(
            "Closed hollows collect {collected} {unit} of runoff. Of that, {spill} {unit} spill "
            "over and leave the land, and are the hollows' part of the runoff in the balance.",
            collected=self._shown(self.balance.into_hollows),
            spill=self._shown(self.balance.spill),
            unit=Units(self.request.units).symbol_of(Unit.FLOW),
        )

    def inlets_text(self) -> str:
        """Return how the inlets' flow stands to the balance, or empty text if there are none."""
        if self.balance.inlets <= 0:
            return ""
        return tr(
            "The pipes also carry the whole INLET_FLOW of {flow} {unit}, as in an assessment. Of "
            "that, {from_ponds} {unit} come from ponds, and are part of the drains in the balance. "
            "The rest is taken to come from outside the fields. If it does not, lower INLET_FLOW.",
            flow=self._shown(self.balance.inlets),
            from_ponds=self._shown(self.balance.from_ponds),
            unit=Units(self.request.units).symbol_of(Unit.FLOW),
        )

    def _shown(self, flow: float) -> str:
        """Return a flow (m³/s) as text, in the reader's unit."""
        return decimals(Units(self.request.units).text(fields.FLOW, flow))

    def log(self) -> None:
        """Log the verdict and the water balance, and warn of anything that they leave out."""
        log = self.request.log
        for text in (self.verdict(), self.balance_text(), self.hollows_text(), self.inlets_text()):
            if text:
                log.inform(text)
        self._warn_of_unconverged_fields()
        self._warn_of_unsolved_land(self.request.conditions.land.area)
        self._warn_of_unknown_edges()
        if self.request.drainage is not None:
            self._warn_of_pipes_outside(self.request.drainage.perforated_length)

    def add_recessions(self, of_every_field: list[Recession]) -> None:
        """Take the recession of each field of `every`, or of none, and log how soon they drain."""
        pairs = zip(self.every, of_every_field)
        self.recessions = [recession for table, recession in pairs if table.has_converged]
        days_text = self._days_text()
        if days_text:
            self.request.log.inform(days_text)
        for table, recession in zip(self.tables, self.recessions):
            if np.isnan(recession.time).any():
                text = tr(
                    "The falling water table did not converge in the field at {place}, so that "
                    "field is left out of DAYS.",
                    place=self._place_of(table),
                )
                self.request.log.warn(text)

    def _warn_of_unconverged_fields(self) -> None:
        for table in self.every:
            if not table.has_converged:
                text = tr(
                    "The water table did not converge in the field at {place}, so that field is "
                    "left out of the rasters and totals. Try another value of CELL.",
                    place=self._place_of(table),
                )
                self.request.log.warn(text)

    def _warn_of_unsolved_land(self, land_area: float) -> None:
        """Warn if the grids cover noticeably less than the land that was asked for."""
        missing_area = land_area - sum(table.field.grid.area.sum() for table in self.every)
        if missing_area > _MAX_UNSOLVED_LAND * land_area:
            text = tr(
                "{area:.2f} ha are not covered by the DEM or K_RASTER, and are left out. Use "
                "rasters that cover all the land.",
                area=missing_area / Unit.AREA.size,
            )
            self.request.log.warn(text)

    def _warn_of_unknown_edges(self) -> None:
        """Warn if the water-table raster gives no level for part of a field's edge."""
        known_share = min(table.field.boundaries.known_edge for table in self.tables)
        if known_share < _MIN_KNOWN_EDGE:
            text = tr(
                "GROUNDWATER covers only {share:.0%} of a field's edge. No water is assumed to "
                "cross the rest of the edge.",
                share=known_share,
            )
            self.request.log.warn(text)

    def _warn_of_pipes_outside(self, perforated_length: float) -> None:
        """Warn if much of the perforated pipe lies outside the grids."""
        length_inside = 0.0
        for table in self.every:
            points = table.field.aquifer.pipework.points
            length_inside += points.length @ points.ties.is_on_grid
        length_outside = perforated_length - length_inside
        if length_outside > _MAX_PIPE_OUTSIDE * perforated_length:
            text = tr(
                "{length:.0f} m of perforated pipe lie outside the modelled land, and collect no "
                "water. Check that the fields cover the drains.",
                length=length_outside,
            )
            self.request.log.warn(text)

    def _place_of(self, table: WaterTable) -> str:
        """Return the map coordinates of a point inside a field, as text."""
        point = table.field.land.representative_point()
        xy = shapes.as_columns(shapes.vertices_of(point))
        return self.request.plane.places(xy)[0]
