"""The run sheet, which gives the contractor the cut and the grade at every stake.

A run is a pipe that a machine lays in one go. A station is a distance along it from its lower end,
where laying starts. So "ahead" on the sheet means upstream. The sheet has no figures, and needs no
matplotlib.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.design.runs import StakedRun
from ..parameters.description import RunDescription
from ..results import fields
from ..results.staked import StakedDesign
from ..runtime.messages import tr
from .page import Page

# The core merges stakes that are within 1 cm, so a junction or an end can be that far from its own.
_STATION_TOLERANCE = 0.011  # m

_OVERVIEW_FIELDS = (
    fields.NAME,
    fields.SIZE,
    fields.LENGTH,
    fields.INVERT_DOWN,
    fields.INVERT_UP,
    fields.RECEIVING_RUN,
)


def run_sheet(description: RunDescription, staked: StakedDesign) -> str:
    """Return the run sheet as HTML: an overview of the runs, and a table of stakes for each.

    Args:
        description: The units and inputs of the algorithm.
        staked: The runs and their stakes.
    """
    page = Page(tr("Run sheet: {name}", name=staked.layout.features.name), description)
    page.condemn(staked.defects)
    text = tr(
        "Each run is stationed from its lower end. Cut is from the ground to the invert. "
        "Points are numbered as in the point list, whose CRS is {crs}.",
        crs=staked.crs.authid() or staked.crs.description() or "?",
    )
    page.paragraph(text)
    if staked.shift:
        text = tr(
            "All levels are shifted by {shift:+.3f} m to the site's benchmark.", shift=staked.shift
        )
        page.paragraph(text)
    table, _ = staked.table()
    page.result_table({field: table[field] for field in _OVERVIEW_FIELDS})

    first_point = 1
    for run_index, run in enumerate(staked.runs):
        staked.layout.log.progress(0.6 + 0.3 * run_index / len(staked.runs))
        source = staked.source_of(run)
        page.heading(run.name if source == run.name else f"{run.name} ({source})")
        note = staked.note_on(run)
        if note:
            page.paragraph(note)
        _add_stake_table(page, staked, run_index, first_point)
        first_point += len(staked.ground[run_index])

    caution = tr("The ground levels are from the DEM. Check them on site before you dig.")
    return page.finish([caution])


def _add_stake_table(page: Page, staked: StakedDesign, run_index: int, first_point: int) -> None:
    """Add a table with a row for each stake of one run, numbered from `first_point`."""
    units = page.units
    run = staked.runs[run_index]
    stakes = staked.stakes[run_index]
    ground = staked.ground[run_index]
    is_perforated = staked.site.drains.perforated[stakes.line]
    perforation_changes = np.append(True, is_perforated[1:] != is_perforated[:-1])

    rows = []
    for stake, station in enumerate(stakes.station.tolist()):
        invert = stakes.invert[stake]
        is_last = stake == len(ground) - 1
        remarks = _junction_remarks(staked, run, station)
        if perforation_changes[stake]:
            remarks.append(tr("perforated") if is_perforated[stake] else tr("solid"))
        if station > run.station[-1] - _STATION_TOLERANCE:
            remarks.append(tr("end"))
        row = (
            str(first_point + stake),
            units.station(station),
            units.text(fields.GROUND, ground[stake] + staked.shift),
            units.text(fields.INVERT, invert + staked.shift),
            units.text(fields.CUT, ground[stake] - invert),
            "" if is_last else f"{100 * stakes.grade[stake]:.3f}",
            "" if is_last else staked.sizes[stakes.line[stake]],
            "; ".join(remarks),
        )
        rows.append(row)

    header = (
        tr("Point"),
        units.along(tr("Station")),
        units.along(tr("Ground")),
        units.along(tr("Invert")),
        units.along(tr("Cut")),
        tr("Grade ahead (%)"),
        tr("Size ahead"),
        tr("Remarks"),
    )
    page.table(header, rows, numeric_columns=range(6))


def _junction_remarks(staked: StakedDesign, run: StakedRun, station: float) -> list[str]:
    """Return remarks on what a run flows into at this station, and on the runs that enter it."""
    remarks = []
    if station == 0:
        receiver = staked.receiver_of(run)
        if receiver is not None:
            remarks.append(tr("joins {name}", name=receiver))
        elif any(defect.word == "loose_end" for defect in staked.defects_of(run)):
            remarks.append(tr("Loose end").lower())
        else:
            remarks.append(tr("outlet"))
    for entering_run, entry_station in run.entries:
        if abs(entry_station - station) < _STATION_TOLERANCE:
            remarks.append(tr("{name} enters", name=staked.runs[entering_run].name))
    return remarks
