"""subdrain:watertable"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..hydraulics.constants import SECONDS_PER_DAY
from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .parameters import designing as d
from .parameters import shared as p
from .parameters import water as w
from .parameters.inputs import Inputs
from .parameters.kinds import POLYGONS, RasterOutput, Sink, Unit, with_column
from .reading.catalogues import read_catalogue
from .reading.layout import Layout, read_layout
from .report.units import Units
from .results.design import with_design
from .results.outcome import TOTALS, Outcome
from .runtime.compat.libraries import SHAPELY, require
from .runtime.messages import InputError, tr, translatable
from .styles.rasters import style_days, style_depth, style_levels
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

if TYPE_CHECKING:
    from .results.water import WaterOutcome

WATER_DEPTH = RasterOutput(
    "WATER_DEPTH",
    "Depth of the water table",
    "Steady, under the ground, in the height unit.",
    basic=True,
)
MIDWAY = RasterOutput(
    "MIDWAY",
    "Midway level",
    "The elevation midway between drains, carried across them. An assessment takes it as its "
    "water table.",
)
DAYS = RasterOutput(
    "DAYS",
    "Days to drain",
    "From a full field to the target depth. 60 stands for 60 or more.",
    basic=True,
)
WET_AREAS = Sink(
    "WET_AREAS", "Wet areas", "With what is to blame for each.", basic=True, geometry=POLYGONS
)
OUTPUT = Sink(
    "OUTPUT", "Assessed drains", "Every input feature, with the result fields.", required=True
)


class FindWaterTable(Algorithm):
    key = "watertable"
    title = translatable("Find the water table")
    section = "assess"
    page = "water-table"
    about = (
        translatable(
            "Maps how deep the water table stands under a steady recharge, and how many days a "
            "full field takes to drain. Soil and pipes are solved together, so a narrow main, a "
            "sag or a high ditch shows as wet land."
        ),
        translatable(
            "The answer is only as good as the soil conductivity. The report gives it at half and "
            "at twice that too."
        ),
    )
    declared = (
        p.INPUT,
        replace(d.DEM, help="It must cover the fields."),
        w.FIELDS,
        w.RECHARGE,
        w.TARGET_DEPTH,
        *with_column(p.K),
        p.K_RASTER,
        w.POROSITY,
        replace(p.BARRIER_DEPTH, basic=True),
        p.ENTRY_RADIUS,
        *with_column(p.SPACING),
        w.CELL,
        w.DITCHES,
        *with_column(replace(p.DITCH_LEVEL, basic=True), "DITCHES"),
        p.OUTLETS,
        *with_column(replace(p.OUTLET_LEVEL, basic=True), "OUTLETS"),
        w.GROUNDWATER,
        replace(p.GROUNDWATER_KIND, basic=False),
        p.GROUNDWATER_SCALE,
        w.GROUNDWATER_DEPTH,
        *p.POINT_FLOWS,
        *(replace(parameter, basic=False) for parameter in (*p.INVERTS, *with_column(p.DIAMETER))),
        p.PERFORATED_FIELD,
        *p.PIPE_WALL,
        *p.UNITS,
        p.DIRECTION,
        p.SNAP,
        *p.VELOCITIES,
        p.HEAD_SHARE,
        replace(p.CATALOGUE, basic=False),
        p.CATALOGUE_FILE,
        WATER_DEPTH,
        MIDWAY,
        DAYS,
        WET_AREAS,
        OUTPUT,
        p.REPORT,
    )
    numbers = {
        **TOTALS,
        "RUNOFF": translatable("Runoff, l/s"),
        "WET_AREA": translatable("Wet area, ha"),
    }
    holds_features = False

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        require(SHAPELY, p.INPUT.name)  # the imports below need it, and other algorithms do not
        from ..hydraulics.groundwater.drain_flows import assess_with
        from .writing.rasters import raster_driver

        for raster in (WATER_DEPTH, MIDWAY, DAYS):
            raster_driver(inputs, raster)
        layout = read_layout(inputs)
        site = layout.site(water_needed=False, progress=inputs.log.stage(0, 0.2))
        site = replace(site, terrain=replace(site.terrain, water=None))
        water = _solve(layout, site)
        drains = Outcome(layout, assess_with(site, water.every), read_catalogue(inputs))
        drains.log()

        outputs = drains.totals() | water.totals()
        if inputs.given(p.REPORT):
            from .report.water import water_report

            outputs |= write_text(inputs, p.REPORT, water_report(inputs.describe(), water, drains))
        inputs.log.progress(0.9)
        outputs |= _write_rasters(water)
        if inputs.given(WET_AREAS):
            outputs |= write_table(
                inputs, WET_AREAS, water.wet_table(), water.wet_shapes(), layout.features.crs
            )
        return outputs | write_copy(inputs, OUTPUT, layout.features, with_design(drains))


def _solve(layout: Layout, site: Site) -> WaterOutcome:
    from ..hydraulics.groundwater.fields import build_field, separate, spacings
    from ..hydraulics.groundwater.water_table import WaterTable
    from .reading.conditions import check_size, read_conditions
    from .results.water import WaterOutcome

    inputs, intake = layout.inputs, spacings(site)
    conditions = read_conditions(layout, site, intake)
    parts = separate(conditions.land, site, intake)
    check_size([land for land, _ in parts], conditions.cell)
    tables, falls, done = [], [], np.linspace(0.05, 0.75, len(parts) + 1)
    for number, (land, networks) in enumerate(parts):
        if field := build_field(land, networks, site, intake, conditions):
            tables.append(
                WaterTable(field, conditions, inputs.log.stage(done[number], done[number]))
            )
            if tables[-1].is_settled and (inputs.given(DAYS) or inputs.given(p.REPORT)):
                falls.append(tables[-1].recession(inputs.log.stage(*done[number : number + 2])))
    if not tables:
        raise InputError(
            w.FIELDS.name, tr("no field lies on the DEM. Check the CRS of both layers.")
        )
    if not any(table.is_settled for table in tables):
        raise InputError(w.CELL.name, tr("the water table did not settle. Try another cell size."))
    water = WaterOutcome(layout, tables, falls)
    water.log(conditions.land.area, site.drains.lines.length[intake.takes].sum())
    return water


def _write_rasters(water: WaterOutcome) -> dict[str, str]:
    from .writing.rasters import write_raster

    inputs, tables = water.layout.inputs, water.tables
    outputs: dict[str, str] = {}
    unit, symbol = inputs.size_of(Unit.HEIGHT), Units(inputs.units).length_symbol

    def write(parameter: RasterOutput, values: list[Any], style: Any) -> None:
        pieces = [(table.field.grid, own) for table, own in zip(tables, values)]
        outputs.update(write_raster(inputs, parameter, water.layout.plane, pieces, style))

    target = tables[0].conditions.target / unit
    write(
        WATER_DEPTH,
        [table.depth / unit for table in tables],
        partial(style_depth, target=target, unit=symbol),
    )
    write(DAYS, [fall.time / SECONDS_PER_DAY for fall in water.falls], style_days)
    levels = [table.midway / unit for table in tables]
    lowest, highest = min(map(np.min, levels)), max(map(np.max, levels))
    write(
        MIDWAY,
        levels,
        partial(style_levels, lowest=float(lowest), highest=float(highest), unit=symbol),
    )
    return outputs
