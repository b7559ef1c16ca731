"""The report of a water table."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap

from ...hydraulics.constants import SECONDS_PER_DAY
from ...hydraulics.groundwater.recession import Recession
from ...hydraulics.groundwater.water_table import WaterTable
from ...hydraulics.groundwater.wet_areas import WetArea
from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.progress import stage
from ..parameters.description import RunDescription
from ..parameters.kinds import Unit
from ..results import fields as f
from ..results.outcome import Outcome
from ..results.water import MOST_OF_THE_LAND, WaterOutcome, days_to_drain
from ..runtime.messages import tr
from ..styles.markings import BLAMES
from ..styles.rasters import DEPTH_STEPS, WET_TO_DRY
from .network import what_to_fix
from .page import Page
from .plots import BLUE, BROWN, GREY, RED, SKY, new_figure
from .units import Units

MOST_AREAS = 15
_SECTION = 6  # spacings to each side


def _worth_listing(water: WaterOutcome) -> list[WetArea]:
    return [
        wet for wet in water.wet_areas[:MOST_AREAS] if wet.area >= water.wet_areas[0].area / 100
    ]


def _days(days: float) -> str:
    return "–" if np.isnan(days) else f"{days:.1f}" if days < 60 else "> 60"


def _soil_row(label: str, tables: list[WaterTable], falls: list[Recession]) -> list[str]:
    if not all(table.is_settled for table in tables):
        return [label, *["–"] * 4]
    return [
        label,
        f"{sum(table.wet_area for table in tables) / Unit.AREA.size:.2f}",
        *(_days(days_to_drain(tables, falls, share)) for share in (0.5, MOST_OF_THE_LAND)),
        f"{1000 * sum(table.balance.runoff for table in tables):.3f}",
    ]


def _other_soils(page: Page, water: WaterOutcome) -> None:
    rows = [_soil_row(tr("As given"), water.tables, water.falls)]
    for factor, label in ((0.5, tr("Half")), (2.0, tr("Twice"))):
        tables = [table.in_other_soil(factor) for table in water.tables]
        hold = stage(water.layout.log.progress, 0.8, 0.8)
        rows.append(_soil_row(label, tables, [table.recession(hold) for table in tables]))
    page.heading(tr("If the soil is not as given"))
    page.paragraph(tr("Conductivity is rarely known better than within a factor of two."))
    days = tr("Days, half the land"), tr("Days, nine tenths")
    page.table(
        (tr("Soil conductivity"), tr("Wet area, ha"), *days, tr("Runoff, l/s")),
        [rows[1], rows[0], rows[2]],
        range(1, 5),
    )


def _section_line(water: WaterOutcome) -> tuple[WaterTable, complex, complex, float] | None:
    """Its field, middle, direction and half length: through the largest wet area, if any."""
    drained = [
        table for table in water.tables if table.field.aquifer.pipework.points.taps.is_on_grid.any()
    ]
    if not drained:
        return None
    middle = (
        water.wet_areas[0].middle
        if water.wet_areas
        else max(drained, key=lambda t: len(t.depth)).field.grid.xy.mean()
    )
    table = min(drained, key=lambda one: np.abs(one.field.grid.xy - middle).min())
    points, cells = table.field.aquifer.pipework.points, table.field.grid.xy
    middle, spacing = cells[np.abs(cells - middle).argmin()], float(np.median(points.spacing))
    weight = points.length / (np.abs(points.xy - middle) + 3 * spacing) ** 2
    return (
        table,
        middle,
        1j * np.exp(0.5j * np.angle(weight @ points.heading**2)),
        _SECTION * spacing,
    )


def _map(
    units: Units, water: WaterOutcome, section: tuple[WaterTable, complex, complex, float] | None
) -> Any:
    conditions, lines = water.tables[0].conditions, water.layout.drains.lines
    west, south, east, north = conditions.land.bounds
    figure, (axis,) = new_figure(
        1, height=float(np.clip(7 * (north - south) / (east - west) + 1, 3, 8))
    )

    def placed(xy: Any) -> Any:
        return shapes.as_columns((np.asarray(xy) - complex(west, south)) / units.length)

    bounds = np.array([0, *DEPTH_STEPS, 2.2]) * conditions.target / units.length
    look = {
        "cmap": ListedColormap(WET_TO_DRY),
        "norm": BoundaryNorm(bounds, len(WET_TO_DRY), clip=True),
    }
    for table in water.tables:
        grid = table.field.grid
        low = grid.first_centre - grid.cell * (0.5 + 0.5j)
        extent = placed([low, low + grid.cell * complex(*grid.number.shape[::-1])]).T.ravel()
        image = axis.imshow(
            grid.picture(table.depth) / units.length,
            origin="lower",
            extent=extent,
            interpolation="nearest",
            **look,
        )
    paths = np.split(placed(shapes.as_points(lines.xy)), lines.start[1:-1])
    axis.add_collection(
        LineCollection(paths, colors="black", linewidths=0.4, rasterized=len(paths) > 3000)
    )
    for number, wet in enumerate(_worth_listing(water), 1):
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
        axis.text(
            *placed([wet.middle])[0], str(number), ha="center", va="center", size="small", bbox=box
        )
    if section:
        axis.plot(*placed(section[1] + section[2] * section[3] * np.array([-1, 1])).T, color=RED)
    corner = placed([complex(east, north)])[0]
    axis.set(
        xlim=(0, corner[0]),
        ylim=(0, corner[1]),
        xlabel=units.along(tr("East")),
        ylabel=units.along(tr("North")),
    )
    axis.grid(False)
    figure.colorbar(
        image, ax=axis, label=units.along(tr("Depth of the water table")), shrink=0.8, format="%.2f"
    )
    return figure


def _section(
    units: Units, table: WaterTable, middle: complex, direction: complex, half: float
) -> Any:
    soil, pipework = table.field.aquifer.soil, table.field.aquifer.pipework
    along = np.arange(-half, half, soil.grid.cell / 2)
    taps = soil.grid.taps(middle + direction * along, np.ones(len(along)))
    figure, (axis,) = new_figure(1, height=3.2, right=2.1)
    for values, label, colour, style in (
        (soil.ground, tr("Ground"), BROWN, "-"),
        (soil.ground - table.conditions.target, tr("Target depth"), GREY, ":"),
        (table.midway, tr("Midway level"), SKY, "--"),
        (table.level, tr("Water table"), BLUE, "-"),
    ):
        level = np.where(taps.is_on_grid, taps.weights @ values, np.nan)
        axis.plot(
            (along + half) / units.length, level / units.length, style, color=colour, label=label
        )
    points = pipework.points
    local = (points.xy - middle) / direction
    across = np.abs((points.heading / direction).imag)
    cut = (np.abs(local.imag) <= across * points.length / 2) & (np.abs(local.real) < half)
    level = (pipework.places.between @ table.state.level)[cut]
    axis.plot(
        (local.real[cut] + half) / units.length,
        level / units.length,
        "ko",
        markersize=4,
        label=tr("Water level in the pipe"),
    )
    axis.set(xlabel=units.along(tr("Distance")), ylabel=units.along(tr("Elevation")))
    axis.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _falling_outflow(water: WaterOutcome) -> Any:
    falls = [fall for fall in water.falls if len(fall.times)]
    # A field's calculation ends when it is dry, so the sum is known until the first one is.
    times = np.geomspace(
        max(fall.times[0] for fall in falls), min(fall.times[-1] for fall in falls), 80
    )
    flow = np.sum([np.interp(times, fall.times, fall.outflow) for fall in falls], axis=0)
    figure, (axis,) = new_figure(1, height=2.6)
    shown = flow >= np.max(flow) / 50
    axis.plot(times[shown] / SECONDS_PER_DAY, 1000 * flow[shown], color=BLUE)
    axis.axhline(1000 * water.balance.drains, color=GREY, linestyle=":", label=tr("Steady flow"))
    axis.set(xlabel=tr("Days"), ylabel=f.FLOW.alias, xlim=(0, None), ylim=(0, None))
    axis.legend(fontsize="small")
    return figure


def water_report(run: RunDescription, water: WaterOutcome, drains: Outcome) -> str:
    layout = water.layout
    page = Page(tr("Will the field drain: {name}", name=layout.features.name), run)
    page.banner(water.verdict(), is_bad=water.wet_area > 0 or len(water.tables) < len(water.every))
    page.paragraph(water.balance_text())
    _other_soils(page, water)
    if water.wet_areas:
        page.heading(tr("Wet areas"))
        table, rows = water.wet_table(), range(len(_worth_listing(water)))
        table[f.BLAME] = [tr(BLAMES[word][1]) for word in table[f.BLAME]]
        page.fields(table, rows, [str(row + 1) for row in rows])
        page.left_out(len(water.wet_areas) - len(rows))
    page.heading(tr("Plan"))
    section = _section_line(water)
    page.figure(
        _map(page.units, water, section), tr("Blue land is wet. The red line is the section.")
    )
    if section:
        page.figure(_section(page.units, *section), tr("Section across the drains."))
    if any(len(fall.times) for fall in water.falls):
        page.figure(
            _falling_outflow(water),
            tr("What the drains take from a full field, without further rain."),
        )
    what_to_fix(page, drains)
    method = (
        tr(
            "Water flows through the soil by Dupuit's equation, over a barrier that follows "
            "the ground."
        ),
        tr("Each drain takes water against its own level, and soil and pipes are solved together."),
        tr("What the soil cannot take runs off, and does not come back. There is no evaporation."),
    )
    return page.finish(method)
