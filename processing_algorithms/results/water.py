"""Water tables as totals, wet areas and log lines."""

from __future__ import annotations

from dataclasses import astuple
from functools import cached_property
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ...hydraulics.constants import SECONDS_PER_DAY
from ...hydraulics.groundwater.recession import Recession
from ...hydraulics.groundwater.water_table import Balance, WaterTable
from ...hydraulics.groundwater.wet_areas import Cause, WetArea, wet_areas
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ..parameters.kinds import Unit
from ..reading.layout import Layout
from ..reading.polygons import polygon_geometry
from ..runtime.messages import tr, translatable
from . import fields as f
from .shapes import Shapes

MOST_OF_THE_LAND = 0.9
_CAUSES = {
    Cause.PIPE_FULL: translatable("The pipes stand under pressure. Widen them, or take out a sag."),
    Cause.PIPE_SHALLOW: translatable("The drains lie too shallow for the target depth here."),
    Cause.OUTLET_HIGH: translatable("The water at the outlet or in the ditch stands too high."),
    Cause.SOIL_TIGHT: translatable(
        "The soil is tight: it would need drains {spacing:.1f} m apart."
    ),
    Cause.SPACING_GAP: translatable("No drain is near enough. Add drains here."),
    Cause.SPACING_WIDE: translatable(
        "The drains lie too far apart: this soil needs {spacing:.1f} m."
    ),
    Cause.SPACING_INFLOW: translatable(
        "Water also comes from a margin or from upslope. Add a drain here."
    ),
}


def days_to_drain(tables: list[WaterTable], falls: list[Recession], share: float) -> float:
    """When this share of the land has reached the target depth; NaN if that is not known."""
    time = np.concatenate([fall.time[t.field.is_land] for t, fall in zip(tables, falls)])
    area = np.concatenate([t.field.grid.area[t.field.is_land] for t in tables])
    if not len(time) or np.isnan(time).any():
        return float("nan")
    order = np.argsort(time)
    reached = np.searchsorted(np.cumsum(area[order]), share * area.sum() * (1 - 1e-9))
    return float(time[order[reached]] / SECONDS_PER_DAY)


class WaterOutcome:
    """`tables` are the fields that settled, and `falls` their recessions if those are wanted."""

    def __init__(self, layout: Layout, every: list[WaterTable], falls: list[Recession]) -> None:
        self.layout, self.every, self.falls = layout, every, falls
        self.tables = [table for table in every if table.is_settled]
        self.balance = Balance(*np.sum([astuple(table.balance) for table in self.tables], axis=0))
        self.area = sum(float(table.field.grid.area.sum()) for table in self.tables)
        self.wet_area = sum(table.wet_area for table in self.tables)

    @cached_property
    def wet_areas(self) -> list[WetArea]:
        found = [wet for table in self.tables for wet in wet_areas(table)]
        return sorted(found, key=lambda wet: -wet.area)

    def totals(self) -> dict[str, Any]:
        return {
            "RUNOFF": 1000 * float(self.balance.runoff),
            "WET_AREA": self.wet_area / Unit.AREA.size,
        }

    def wet_table(self) -> f.Table:
        return {
            f.PATCH_AREA: [wet.area for wet in self.wet_areas],
            f.LEAST_DEPTH: [wet.depth for wet in self.wet_areas],
            f.BLAME: [wet.cause.blame for wet in self.wet_areas],
            f.NOTES: [tr(_CAUSES[wet.cause], spacing=wet.spacing) for wet in self.wet_areas],
        }

    def wet_shapes(self) -> Shapes:
        geometries = [polygon_geometry(self.layout.plane, wet.shape) for wet in self.wet_areas]
        for geometry in geometries:
            geometry.convertToMultiType()
        return Shapes(QgsWkbTypes.Type.MultiPolygon, geometries)

    def verdict(self) -> str:
        conditions = self.tables[0].conditions
        text = tr(
            "At {rate:.3g} mm/day, {wet:.2f} of {area:.2f} ha are wet: the water table is less "
            "than {depth:.2f} m deep.",
            rate=conditions.recharge / Unit.RATE.size,
            wet=self.wet_area / Unit.AREA.size,
            area=self.area / Unit.AREA.size,
            depth=conditions.target,
        )
        days = days_to_drain(self.tables, self.falls, MOST_OF_THE_LAND) if self.falls else np.nan
        if days < 60:
            text += " " + tr(
                "From full, nine tenths of the land drain in {days:.1f} days.", days=days
            )
        elif days == 60:
            text += " " + tr("From full, over a tenth of the land is still wet after 60 days.")
        return text

    def balance_text(self) -> str:
        flows = {name: 1000 * flow + 0 for name, flow in vars(self.balance).items()}
        return tr(
            "Water balance in l/s: recharge {recharge:.3f} = drains {drains:.3f} + runoff "
            "{runoff:.3f} + ditches {ditches:.3f} + edge {edge:.3f}.",
            **flows,
        )

    def log(self, land: float, perforated: float) -> None:
        """Given the area that was asked for, and the length of perforated pipe."""
        log = self.layout.log
        log.inform(self.verdict())
        log.inform(self.balance_text())
        for table in (table for table in self.every if not table.is_settled):
            text = tr(
                "The water table did not settle in the field at {place}. Rasters and totals leave "
                "it out. Try another CELL.",
                place=self._place(table),
            )
            log.warn(text)
        for table, fall in zip(self.tables, self.falls):
            if np.isnan(fall.time).any():
                text = tr(
                    "The fall did not settle in the field at {place}, so DAYS leaves it out.",
                    place=self._place(table),
                )
                log.warn(text)
        lost = land - sum(table.field.grid.area.sum() for table in self.every)
        if lost > 0.02 * land:
            log.warn(
                tr(
                    "{area:.2f} ha lie off the DEM or K_RASTER, and are left out.",
                    area=lost / Unit.AREA.size,
                )
            )
        if (known := min(table.field.edge_known for table in self.tables)) < 0.95:
            log.warn(
                tr(
                    "GROUNDWATER covers only {share:.0%} of a field's edge. The rest is closed.",
                    share=known,
                )
            )
        points = [table.field.aquifer.pipework.points for table in self.every]
        outside = perforated - sum(own.length @ own.taps.is_on_grid for own in points)
        if outside > 0.1 * perforated:
            text = tr(
                "{length:.0f} m of perforated pipe lie outside the land that is solved, and "
                "take no water.",
                length=outside,
            )
            log.warn(text)

    def _place(self, table: WaterTable) -> str:
        xy: Floats = shapes.as_columns(shapes.vertices_of(table.field.land.representative_point()))
        return self.layout.plane.places(xy)[0]
