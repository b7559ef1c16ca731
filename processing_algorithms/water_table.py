"""The algorithm subdrain:watertable, which maps the water table that the drains leave.

An assessment takes the water table as given. This algorithm finds it instead: it solves the flow
through the soil on a grid, together with the flow in the pipes. It gives the steady depth under a
recharge, and the days that a saturated field takes to drain.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..hydraulics.constants import SECONDS_PER_DAY
from ..hydraulics.numerics.arrays import Floats
from ..hydraulics.numerics.blas import one_blas_thread
from ..hydraulics.numerics.progress import Progress, stage
from ..hydraulics.numerics.threads import beside
from .algorithm import Algorithm
from .parameters import designing, shared, water
from .parameters.description import AS_INPUT
from .parameters.display import Units
from .parameters.groups import folded, shown, with_variants, without
from .parameters.inputs import Inputs
from .parameters.kinds import POLYGONS, RasterOutput, Sink, with_column
from .reading.catalogues import read_catalogue
from .results.design import with_design
from .results.log import assumption_sentence
from .results.outcome import TOTALS, Outcome
from .runtime.compat.libraries import SHAPELY, require
from .runtime.messages import InputError, tr, translatable
from .styles.rasters import style_days, style_depth, style_levels
from .writing.destinations import write_text
from .writing.sinks import write_copy, write_table

if TYPE_CHECKING:
    from ..hydraulics.groundwater.conditions import Conditions
    from ..hydraulics.groundwater.fields import FieldModel
    from ..hydraulics.groundwater.recession import Recession
    from .reading.water_request import WaterRequest
    from .results.water import WaterOutcome

WATER_DEPTH = RasterOutput(
    "WATER_DEPTH",
    "Depth of the water table",
    "This raster holds the steady depth of the water table below the ground, in the height unit.",
    basic=True,
)
MIDWAY = RasterOutput(
    "MIDWAY",
    "Midway level",
    "This raster holds the elevation of the water table midway between drains, continued across "
    "them. Use it as the water table of an assessment.",
)
DAYS = RasterOutput(
    "DAYS",
    "Days to drain",
    "This raster holds the days that a saturated field takes to drain to the target depth. The "
    "value 60 means 60 or more.",
    basic=True,
)
WET_AREAS = Sink(
    "WET_AREAS",
    "Wet areas",
    "Each wet area is a polygon that names its cause.",
    basic=True,
    geometry=POLYGONS,
)
HOLLOWS = Sink(
    "HOLLOWS",
    "Hollows",
    "Each closed hollow is a polygon with its depth and its catchment, and says whether a drain "
    "reaches it.",
    geometry=POLYGONS,
)
OUTPUT = Sink(
    "OUTPUT",
    "Assessed drains",
    "This is a copy of every input feature, with the result fields added.",
    basic=True,
)

# Here the water table is an input only at the edge of the fields.
_EDGE = folded(with_variants(shared.WATER_TABLE, water.GROUNDWATER, water.GROUNDWATER_DEPTH))
_JOINS = shown(shared.JOINS, water.DITCHES, shared.DITCH_LEVEL)


class FindWaterTable(Algorithm):
    """Maps the steady water table, the wet areas and the days to drain."""

    key = "watertable"
    title = translatable("Find the water table")
    section = "assess"
    page = "water-table"
    about = (
        translatable(
            "This maps the depth of the water table under a steady recharge, and the days that a "
            "saturated field takes to drain. Soil and pipes are solved together, so a narrow "
            "main, a sag or a high ditch shows as wet land. Runoff collects in closed hollows."
        ),
        translatable(
            "The answer is only as good as the soil conductivity, so the report also gives it for "
            "half and for twice that conductivity."
        ),
    )
    declared = (
        water.INPUT,
        replace(designing.DEM, help="This elevation model must cover the fields."),
        water.FIELDS,
        water.RECHARGE,
        water.TARGET_DEPTH,
        *shown(shared.SOIL, shared.BARRIER_DEPTH, shared.SOIL_DEPTH),
        water.POROSITY,
        *without(shared.WATER_ENTRY, shared.PHI),
        water.CELL,
        *_JOINS,
        *with_column(water.DITCH_WIDTH, "DITCHES"),
        *shown(shared.TAILWATER, shared.OUTLET_LEVEL),
        *_EDGE,
        *shared.POINT_FLOWS,
        *folded(shared.INVERTS),
        *folded(with_column(shared.DIAMETER)),
        *shared.PIPE_WALL,
        *shared.UNITS,
        *folded(shared.CRITERIA),
        WATER_DEPTH,
        MIDWAY,
        DAYS,
        WET_AREAS,
        HOLLOWS,
        OUTPUT,
        shared.REPORT,
    )
    numbers = {
        **TOTALS,
        "RUNOFF": translatable("Runoff, l/s"),
        "WET_AREA": translatable("Wet area, ha"),
    }
    holds_features = False

    @one_blas_thread()
    def execute(self, inputs: Inputs) -> dict[str, Any]:
        # The imports below need shapely, and most algorithms must work without it.
        require(SHAPELY, shared.INPUT.name)
        from .reading.water_request import read_water_request
        from .writing.rasters import raster_driver

        for raster in (WATER_DEPTH, MIDWAY, DAYS):
            raster_driver(inputs, raster)  # This refuses an unsuitable format before the work.
        request = read_water_request(inputs)
        fields = _build_fields(request)

        # The fall after rain does not depend on the steady state, so it is found meanwhile.
        wants_days = inputs.given(DAYS) or inputs.given(shared.REPORT)
        recede = partial(_recede, fields if wants_days else [], request.conditions)
        with beside(recede, inputs.log.stop_if_cancelled) as recessions:
            solved = _solve(request, fields)
            drains = _assess_drains(solved)
            outputs = solved.totals() | (drains.totals() if drains else dict.fromkeys(TOTALS, 0))
            outputs |= _write_areas(solved)
            outputs |= _write_steady_rasters(solved)
            if drains and inputs.given(OUTPUT):
                outputs |= write_copy(inputs, OUTPUT, request.features, with_design(drains))
            solved.add_recessions(recessions(inputs.log.stage(0.6, 0.8)))

        days = [recession.time / SECONDS_PER_DAY for recession in solved.recessions]
        outputs |= _write_raster(solved, DAYS, days, style_days)
        if inputs.given(shared.REPORT):
            from .report.water import water_report

            report = water_report(inputs.describe(), solved, drains)
            outputs |= write_text(inputs, shared.REPORT, report)
        return outputs


def _build_fields(request: WaterRequest) -> list[FieldModel]:
    """Build the model of each separate piece of land."""
    from ..hydraulics.groundwater.fields import build_field
    from ..hydraulics.groundwater.land import separate
    from .reading.grid_size import check_size

    conditions = request.conditions
    pieces = separate(conditions.land, request.drainage)
    check_size([piece.land for piece in pieces], conditions.cell)
    progress = request.inputs.log.stage(0.1, 0.1)
    models = [build_field(piece, request.drainage, conditions, progress) for piece in pieces]
    fields = [field for field in models if field is not None]
    if not fields:
        text = tr("No field lies on the DEM. Check the CRS of both layers.")
        raise InputError(water.FIELDS.name, text)
    return fields


def _recede(
    fields: list[FieldModel], conditions: Conditions, progress: Progress
) -> list[Recession]:
    """Return the recession of each field."""
    from ..hydraulics.groundwater.recession import recede

    shares = np.linspace(0, 1, len(fields) + 1)
    return [
        recede(field, conditions, stage(progress, begin, end))
        for field, begin, end in zip(fields, shares, shares[1:])
    ]


def _solve(request: WaterRequest, fields: list[FieldModel]) -> WaterOutcome:
    """Find the steady water table of each field, and log the result."""
    from ..hydraulics.groundwater.water_table import WaterTable
    from .results.water import WaterOutcome

    log = request.inputs.log
    tables = []
    for field, share in zip(fields, np.linspace(0.1, 0.5, len(fields) + 1)):
        log.progress(share)
        tables.append(WaterTable(field, request.conditions, lambda _: log.stop_if_cancelled()))
    if not any(table.has_converged for table in tables):
        text = tr("The water table did not converge. Try another cell size.")
        raise InputError(water.CELL.name, text)
    solved = WaterOutcome(request, tables)
    solved.log()
    log.progress(0.5)
    return solved


def _assess_drains(solved: WaterOutcome) -> Outcome | None:
    """Assess the drains for the water that they receive, and log the result, if there are any."""
    from ..hydraulics.groundwater.drain_flows import assess_with

    request = solved.request
    if request.layout is None or request.drainage is None:
        for assumption in request.soil_assumptions():
            request.inputs.log.inform(assumption_sentence(assumption))
        return None
    assessment = assess_with(request.drainage.site, solved.every)
    drains = Outcome(request.layout, assessment, read_catalogue(request.inputs))
    drains.log()
    return drains


def _write_areas(solved: WaterOutcome) -> dict[str, str]:
    """Write the wet areas and the hollows if they were asked for, and return their sources."""
    from .results.wet_land import hollow_table, multipolygons, wet_table

    request = solved.request
    inputs = request.inputs
    outputs: dict[str, str] = {}
    if inputs.given(WET_AREAS):
        outlines = multipolygons(request.plane, [wet.shape for wet in solved.wet_areas])
        outputs |= write_table(
            inputs, WET_AREAS, wet_table(solved.wet_areas), outlines, request.crs
        )
    if inputs.given(HOLLOWS):
        outlines = multipolygons(request.plane, [hollow.shape for hollow in solved.hollows])
        outputs |= write_table(inputs, HOLLOWS, hollow_table(solved.hollows), outlines, request.crs)
    return outputs


def _write_steady_rasters(solved: WaterOutcome) -> dict[str, str]:
    """Write the depth and the midway level if they were asked for, and return their paths."""
    inputs = solved.request.inputs
    unit = inputs.units.height
    # The rasters hold the height unit, whatever units the reports show.
    symbol = Units(replace(inputs.units, display_option=AS_INPUT)).length_symbol

    depths = [table.depth / unit for table in solved.tables]
    target = solved.request.conditions.target_depth / unit
    style = partial(style_depth, target=target, unit=symbol)
    outputs = _write_raster(solved, WATER_DEPTH, depths, style)

    levels = [table.midway / unit for table in solved.tables]
    lowest = float(min(np.min(own) for own in levels))
    highest = float(max(np.max(own) for own in levels))
    style = partial(style_levels, lowest=lowest, highest=highest, unit=symbol)
    return outputs | _write_raster(solved, MIDWAY, levels, style)


def _write_raster(
    solved: WaterOutcome, parameter: RasterOutput, values: list[Floats], style: Any
) -> dict[str, str]:
    """Write one raster, if it was asked for, from the values of each field that converged."""
    from .writing.rasters import write_raster

    pieces = [(table.field.grid, own) for table, own in zip(solved.tables, values)]
    return write_raster(solved.request.inputs, parameter, solved.request.plane, pieces, style)
