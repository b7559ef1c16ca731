"""The run sheet: cut and grade at every stake."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...hydraulics.design.runs import StakedRun
from ..parameters.description import RunDescription
from ..results import fields as f
from ..results.staked import StakedDesign
from ..runtime.messages import tr
from .page import Page


def _remarks(
    staked: StakedDesign, run: StakedRun, station: float, is_new_pipe: bool, line: int
) -> Iterator[str]:
    if station == 0:
        yield tr("joins {name}", name=staked.runs[run.into].name) if run.into >= 0 else tr("outlet")
    for other, place in run.entries:
        if abs(place - station) < 0.011:
            yield tr("{name} enters", name=staked.runs[other].name)
    if is_new_pipe:
        yield tr("perforated") if staked.site.drains.perforated[line] else tr("solid")
    if station > run.station[-1] - 0.011:
        yield tr("end")


def _stakes(page: Page, staked: StakedDesign, number: int, first_point: int) -> None:
    run, at, ground = staked.runs[number], staked.stakes[number], staked.ground[number]
    wall = staked.site.drains.perforated[at.line]
    is_new_pipe, rows = np.append(True, wall[1:] != wall[:-1]), []
    for stake, station in enumerate(at.station.tolist()):
        invert, is_last = at.invert[stake], stake == len(ground) - 1
        rows.append(
            (
                str(first_point + stake),
                page.units.text(f.LENGTH, station),
                page.units.text(f.GROUND, ground[stake] + staked.shift),
                page.units.text(f.INVERT, invert + staked.shift),
                page.units.text(f.CUT, ground[stake] - invert),
                "" if is_last else f"{100 * at.grade[stake]:.3f}",
                "" if is_last else staked.sizes[at.line[stake]],
                "; ".join(_remarks(staked, run, station, is_new_pipe[stake], at.line[stake])),
            )
        )
    along = page.units.along
    lengths = [along(label) for label in (tr("Station"), tr("Ground"), tr("Invert"), tr("Cut"))]
    header = (tr("Point"), *lengths, tr("Grade ahead (%)"), tr("Size ahead"), tr("Remarks"))
    page.table(header, rows, range(6))


def run_sheet(description: RunDescription, staked: StakedDesign) -> str:
    log, runs = staked.layout.log, staked.runs
    page = Page(tr("Run sheet: {name}", name=staked.layout.features.name), description)
    page.paragraph(
        tr(
            "Each run is stationed from its lower end. Cut is from the ground to the invert. "
            "Points are numbered as in the point list, whose CRS is {crs}.",
            crs=staked.crs.authid() or staked.crs.description() or "?",
        )
    )
    if staked.shift:
        text = tr(
            "All levels are shifted by {shift:+.3f} m to the site's benchmark.", shift=staked.shift
        )
        page.paragraph(text)
    table = staked.table()[0]
    page.fields(
        {
            field: table[field]
            for field in (f.NAME, f.SIZE, f.LENGTH, f.INVERT_DOWN, f.INVERT_UP, f.INTO)
        }
    )
    first_point = 1
    for number, run in enumerate(runs):
        log.progress(0.6 + 0.3 * number / len(runs))
        source = staked.source_of(run)
        page.heading(run.name if source == run.name else f"{run.name} ({source})")
        _stakes(page, staked, number, first_point)
        first_point += len(staked.ground[number])
    return page.finish([tr("The ground is the DEM's. Check it against the site before you dig.")])
