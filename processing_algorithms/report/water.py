"""The report on the water table, which says whether the fields will drain.

It gives the verdict and the water balance, and repeats the calculation without the drains and for
half and twice the soil's conductivity. It lists the closed hollows and the wet areas: the land
where the steady water table is shallower than the target depth. Its maps are drawn in
`water_maps.py`, and its other figures in `water_figures.py`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...hydraulics.constants import MAXIMUM_RECESSION_DAYS
from ...hydraulics.groundwater.recession import Recession
from ...hydraulics.groundwater.water_table import WaterTable
from ...hydraulics.groundwater.wet_areas import WetArea
from ..parameters.description import RunDescription
from ..parameters.display import Units
from ..parameters.kinds import Unit
from ..results import fields
from ..results.log import assumption_sentence
from ..results.outcome import Outcome
from ..results.water import DRAINED_SHARE, WaterOutcome, days_to_drain
from ..results.wet_land import hollow_table, wet_table
from ..runtime.messages import tr
from ..styles.markings import WET_CAUSE_STYLES
from .network import add_assumptions, add_drains_to_fix
from .page import Page
from .water_figures import choose_section, outflow_figure, section_figure
from .water_maps import HOLLOW_LETTERS, before_and_after, depth_map

_MAX_LISTED = 15  # wet areas
_MAX_AREA_RATIO = 100  # A wet area is not listed if the largest is over this many times its size.


def water_report(run: RunDescription, water: WaterOutcome, drains: Outcome | None) -> str:
    """Return the report as HTML.

    Args:
        run: The run's units, inputs and log.
        water: The water tables of the fields, with their recessions.
        drains: The drains, assessed with the inflow from those water tables, if there are any.
    """
    page = Page(tr("Water table report: {name}", name=water.request.features.name), run)
    if drains:
        page.condemn(drains.defects)
    has_unconverged_field = len(water.tables) < len(water.every)
    page.banner(water.verdict(), is_bad=water.wet_area > 0 or has_unconverged_field)
    texts = (water.balance_text(), water.hollows_text(), water.inlets_text())
    page.paragraph(" ".join(text for text in texts if text))
    if drains:
        add_assumptions(page, drains)
        _add_before_and_after(page, water)
    else:
        for assumption in water.request.soil_assumptions():
            page.paragraph(assumption_sentence(assumption))
    _add_sensitivity(page, water)

    listed_areas = _wet_areas_to_list(water)
    if listed_areas:
        _add_wet_areas(page, listed_areas, len(water.wet_areas))
    if water.hollows:
        _add_hollows(page, water)

    page.heading(tr("Plan"))
    section = choose_section(water)
    caption = tr("Blue land is wet. The red line is the section.")
    if section is None:
        caption = tr("Blue land is wet.")
    page.figure(depth_map(page.units, water, listed_areas, section), caption)
    if section is not None:
        page.figure(section_figure(page.units, section), tr("Section across the drains."))
    if any(recession.outflow.any() for recession in water.recessions):
        caption = tr("Outflow of the drains from saturated soil, without further rain.")
        page.figure(outflow_figure(page.units, water), caption)

    if drains:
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
            "Water that the soil cannot absorb runs off. It collects in closed hollows that are "
            "at least 0.15 m deep, until they spill. No runoff enters from outside the fields, and "
            "there is no evaporation."
        ),
        tr(
            "The cause of a wet area is the cure that lowers its water most: wider pipes, a lower "
            "outlet, or twice as many drains."
        ),
    ]


def _wet_areas_to_list(water: WaterOutcome) -> list[WetArea]:
    """Return the largest wet areas, without any that are tiny beside the very largest."""
    if not water.wet_areas:
        return []
    minimum_area = water.wet_areas[0].area / _MAX_AREA_RATIO
    return [wet for wet in water.wet_areas[:_MAX_LISTED] if wet.area >= minimum_area]


def _add_wet_areas(page: Page, listed: list[WetArea], total_count: int) -> None:
    """Add a table of the listed wet areas, numbered as on the map."""
    page.heading(tr("Wet areas"))
    table = wet_table(listed)
    for field in (fields.BLAME, fields.SECOND_BLAME):
        table[field] = [tr(WET_CAUSE_STYLES[word].label) if word else "" for word in table[field]]
    page.result_table(table, labels=[str(row + 1) for row in range(len(listed))])
    page.mention_omitted(total_count - len(listed))


def _add_hollows(page: Page, water: WaterOutcome) -> None:
    """Add a table of the largest closed hollows, lettered as on the map."""
    page.heading(tr("Closed hollows"))
    listed = water.hollows[: len(HOLLOW_LETTERS)]
    table = hollow_table(listed)
    in_words = replace(fields.IS_DRAINED, kind=str)
    table[in_words] = [tr("Yes") if own else tr("No") for own in table.pop(fields.IS_DRAINED)]
    page.result_table(table, labels=HOLLOW_LETTERS[: len(listed)])
    page.mention_omitted(len(water.hollows) - len(listed))


def _add_before_and_after(page: Page, water: WaterOutcome) -> None:
    """Add a table and a pair of maps that compare the land without its drains and with them."""
    before = [table.without_drains() for table in water.tables]
    rows = [
        _solved_row(page.units, tr("Without drains"), water, before),
        _result_row(page.units, tr("With the drains"), water.tables, water.recessions),
    ]
    page.heading(tr("Before and after"))
    _add_comparison(page, tr("Land"), rows)
    if all(table.has_converged for table in before):
        caption = tr("The same land, soil and ditches, without the drains and with them.")
        page.figure(before_and_after(page.units, water, before), caption)


def _add_sensitivity(page: Page, water: WaterOutcome) -> None:
    """Add a table that compares the results with those for half and twice the conductivity."""

    def row_for(label: str, factor: float) -> list[str]:
        tables = [table.with_conductivity_times(factor) for table in water.tables]
        return _solved_row(page.units, label, water, tables)

    rows = [
        row_for(tr("Half"), 0.5),
        _result_row(page.units, tr("As given"), water.tables, water.recessions),
        row_for(tr("Twice"), 2.0),
    ]
    page.heading(tr("Sensitivity to the soil conductivity"))
    page.paragraph(tr("Conductivity is rarely known better than within a factor of two."))
    _add_comparison(page, tr("Soil conductivity"), rows)


def _add_comparison(page: Page, first_title: str, rows: list[list[str]]) -> None:
    """Add a table of rows from `_result_row`."""
    header = (
        first_title,
        page.units.label(tr("Wet area"), Unit.AREA),
        tr("Days to drain 50% of the land"),
        tr("Days to drain 90% of the land"),
        page.units.label(tr("Runoff"), Unit.FLOW),
    )
    page.table(header, rows, numeric_columns=range(1, 5))


def _solved_row(
    units: Units, label: str, water: WaterOutcome, tables: list[WaterTable]
) -> list[str]:
    """Find the recessions of a variant of the fields, and return its `_result_row`."""
    # The progress bar stands still meanwhile, but the user can cancel.
    progress = water.request.log.stage(0.8, 0.8)
    return _result_row(units, label, tables, [table.recession(progress) for table in tables])


def _result_row(
    units: Units, label: str, tables: list[WaterTable], recessions: list[Recession]
) -> list[str]:
    """Return the cells for one variant. They are dashes if any field did not converge."""
    if not all(table.has_converged for table in tables):
        return [label, fields.NO_VALUE, fields.NO_VALUE, fields.NO_VALUE, fields.NO_VALUE]
    wet_area = sum(table.wet_land.area for table in tables)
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
