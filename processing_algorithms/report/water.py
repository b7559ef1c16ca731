"""The report on the water table, which says whether the fields will drain.

It gives the verdict and the water balance, repeats the calculation for half and twice the soil's
conductivity, and lists the wet areas: the land where the steady water table is shallower than the
target depth. Its figures are drawn in `water_figures.py`.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import MAXIMUM_RECESSION_DAYS
from ...hydraulics.groundwater.recession import Recession
from ...hydraulics.groundwater.water_table import WaterTable
from ...hydraulics.groundwater.wet_areas import WetArea
from ..parameters.description import RunDescription
from ..parameters.display import Units
from ..parameters.kinds import Unit
from ..results import fields
from ..results.outcome import Outcome
from ..results.water import DRAINED_SHARE, WaterOutcome, days_to_drain
from ..runtime.messages import tr
from ..styles.markings import WET_CAUSE_STYLES
from .network import add_assumptions, add_drains_to_fix
from .page import Page
from .water_figures import choose_section, depth_map, outflow_figure, section_figure

_MAX_WET_AREAS = 15
_MAX_AREA_RATIO = 100  # A wet area is not listed if the largest is over this many times its size.


def water_report(run: RunDescription, water: WaterOutcome, drains: Outcome) -> str:
    """Return the report as HTML.

    Args:
        run: The run's units, inputs and log.
        water: The water tables of the fields, with their recessions.
        drains: The drains, assessed with the inflow from those water tables.
    """
    page = Page(tr("Water table report: {name}", name=water.layout.features.name), run)
    page.condemn(drains.defects)
    has_unconverged_field = len(water.tables) < len(water.every)
    page.banner(water.verdict(), is_bad=water.wet_area > 0 or has_unconverged_field)
    page.paragraph(water.balance_text())
    add_assumptions(page, drains)
    _add_sensitivity(page, water)

    listed_areas = _wet_areas_to_list(water)
    if water.wet_areas:
        _add_wet_areas(page, water, len(listed_areas))

    page.heading(tr("Plan"))
    section = choose_section(water)
    caption = tr("Blue land is wet. The red line is the section.")
    page.figure(depth_map(page.units, water, listed_areas, section), caption)
    if section is not None:
        page.figure(section_figure(page.units, section), tr("Section across the drains."))
    if any(len(recession.times) for recession in water.falls):
        caption = tr("Outflow of the drains from saturated soil, without further rain.")
        page.figure(outflow_figure(page.units, water), caption)

    add_drains_to_fix(page, drains)
    return page.finish(_method())


def _method() -> list[str]:
    """Return the sentences that describe the method and its assumptions."""
    return [
        tr(
            "Water flows through the soil by Dupuit's equation, over a barrier that follows "
            "the ground."
        ),
        tr(
            "The inflow to each drain depends on the water level in that drain, so soil and pipes "
            "are solved together."
        ),
        tr(
            "Water that the soil cannot absorb runs off, and does not come back. There is no "
            "evaporation."
        ),
    ]


def _wet_areas_to_list(water: WaterOutcome) -> list[WetArea]:
    """Return the largest wet areas, without any that are tiny beside the very largest."""
    if not water.wet_areas:
        return []
    minimum_area = water.wet_areas[0].area / _MAX_AREA_RATIO
    return [wet for wet in water.wet_areas[:_MAX_WET_AREAS] if wet.area >= minimum_area]


def _add_wet_areas(page: Page, water: WaterOutcome, count: int) -> None:
    """Add a table of the `count` largest wet areas, numbered as on the map."""
    page.heading(tr("Wet areas"))
    table = water.wet_table()
    table[fields.BLAME] = [tr(WET_CAUSE_STYLES[word].label) for word in table[fields.BLAME]]
    rows = range(count)
    page.result_table(table, rows, [str(row + 1) for row in rows])
    page.mention_omitted(len(water.wet_areas) - count)


def _add_sensitivity(page: Page, water: WaterOutcome) -> None:
    """Add a table that compares the results with those for half and twice the conductivity."""
    rows = [
        _solve_sensitivity_row(tr("Half"), water, 0.5),
        _sensitivity_row(page.units, tr("As given"), water.tables, water.falls),
        _solve_sensitivity_row(tr("Twice"), water, 2.0),
    ]
    header = (
        tr("Soil conductivity"),
        page.units.label(tr("Wet area"), Unit.AREA),
        tr("Days to drain 50% of the land"),
        tr("Days to drain 90% of the land"),
        page.units.label(tr("Runoff"), Unit.FLOW),
    )
    page.heading(tr("Sensitivity to the soil conductivity"))
    page.paragraph(tr("Conductivity is rarely known better than within a factor of two."))
    page.table(header, rows, numeric_columns=range(1, 5))


def _solve_sensitivity_row(label: str, water: WaterOutcome, factor: float) -> list[str]:
    """Solve all fields again with the conductivity times `factor`, and return the table's row."""
    tables = [table.in_other_soil(factor) for table in water.tables]
    # The progress bar stands still meanwhile, but the user can cancel.
    progress = water.layout.log.stage(0.8, 0.8)
    recessions = [table.recession(progress) for table in tables]
    return _sensitivity_row(Units(water.layout.units), label, tables, recessions)


def _sensitivity_row(
    units: Units, label: str, tables: list[WaterTable], recessions: list[Recession]
) -> list[str]:
    """Return the cells for one conductivity. They are dashes if any field did not converge."""
    if not all(table.is_settled for table in tables):
        return [label, fields.NO_VALUE, fields.NO_VALUE, fields.NO_VALUE, fields.NO_VALUE]
    wet_area = sum(table.wet_area for table in tables)
    runoff = sum(table.balance.runoff for table in tables)
    return [
        label,
        units.text(fields.AREA, wet_area),
        _days_text(days_to_drain(tables, recessions, 0.5)),
        _days_text(days_to_drain(tables, recessions, DRAINED_SHARE)),
        units.text(fields.FLOW, runoff),
    ]


def _days_text(days: float) -> str:
    if np.isnan(days):
        return fields.NO_VALUE
    if days < MAXIMUM_RECESSION_DAYS:
        return f"{days:.1f}"
    return f"> {MAXIMUM_RECESSION_DAYS}"
