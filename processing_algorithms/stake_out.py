"""subdrain:stakeout"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .exporting.stakes import dxf_file, kml_file, points_file
from .parameters import designing as d
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import Crs, FileOutput, Number, Sink, Unit, with_column
from .reading.inverts import FROM_DEM, LAID_TO_GRADE
from .reading.layout import GRADING_STEP, Layout, read_layout
from .report.sheet import run_sheet
from .results.log import log_layout
from .results.staked import StakedDesign, grid_for
from .runtime.messages import InputError, tr, translatable
from .writing.destinations import write_bytes, write_text
from .writing.sinks import write_table

INPUT = replace(p.INPUT, label="Design", help="Drains that are graded and sized.")
STATION_STEP = replace(
    d.STATION_STEP,
    help="Ends, bends, grade breaks, junctions and changes of size are staked too.",
    basic=True,
)
TARGET_CRS = Crs("TARGET_CRS", "CRS of the site", "If not set, that of the drains.", basic=True)
HEIGHT_SHIFT = Number(
    "HEIGHT_SHIFT",
    "Shift to the site's benchmark",
    "It is added to every level, in the height unit.",
    basic=True,
    unit=Unit.HEIGHT,
    default=0,
    low=-1e4,
    high=1e4,
)
RUNS = Sink("RUNS", "Runs", "3D lines from their lower ends. Z is the invert.", basic=True)
DXF = FileOutput(
    "DXF", "CAD drawing", "3D lines, with a layer for each size.", pattern="DXF (*.dxf)"
)
KML = FileOutput(
    "KML", "Lines for a globe or a phone", "A line for each run.", pattern="KML (*.kml)"
)
POINTS = FileOutput(
    "POINTS",
    "Point list",
    "Point, northing, easting, elevation of the invert, and description.",
    pattern="CSV (*.csv)",
)
SHEET = FileOutput(
    "SHEET",
    "Run sheet",
    "Cut and grade at every stake, to print.",
    basic=True,
    pattern="HTML (*.html)",
)


class StakeOut(Algorithm):
    key = "stakeout"
    title = translatable("Stake out a design")
    section = "data"
    page = "staking"
    about = (
        translatable(
            "Names the runs of a design, and stations each from its lower end. It writes them for "
            "CAD, for survey instruments, and as a sheet with cut and grade at every stake."
        ),
        translatable("No machine has read these files. Check them on yours before you dig."),
    )
    declared = (
        INPUT,
        d.DEM,
        STATION_STEP,
        TARGET_CRS,
        HEIGHT_SHIFT,
        *(replace(unit, basic=True) for unit in p.UNITS),
        p.INVERT_SOURCE,
        p.INVERT_START_FIELD,
        p.INVERT_END_FIELD,
        *with_column(replace(p.DIAMETER, basic=False)),
        p.SNAP,
        RUNS,
        DXF,
        KML,
        POINTS,
        SHEET,
    )

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, GRADING_STEP)
        _check_design(layout)
        site = layout.site(water_needed=False)
        log_layout(layout, site, site.findings)
        _check_lines(layout, site)
        crs = grid_for(layout, inputs.crs(TARGET_CRS))
        staked = StakedDesign(
            layout, site, crs, inputs.number(HEIGHT_SHIFT), inputs.number(STATION_STEP)
        )
        inputs.log.inform(
            tr(
                "Runs: {runs}. Stakes: {stakes}.",
                runs=len(staked.runs),
                stakes=sum(map(len, staked.ground)),
            )
        )

        outputs = write_table(inputs, RUNS, *staked.table(), crs)
        if inputs.given(DXF):
            outputs |= write_bytes(inputs, DXF, dxf_file(staked))
        if inputs.given(KML):
            outputs |= write_bytes(inputs, KML, kml_file(staked))
        if inputs.given(POINTS):
            outputs |= write_bytes(inputs, POINTS, points_file(staked, inputs.units.height))
        if inputs.given(SHEET):
            outputs |= write_text(inputs, SHEET, run_sheet(inputs.describe(), staked))
        return outputs


def _check_design(layout: Layout) -> None:
    """Levels and sizes that are only assumed must not reach the field."""
    inputs = layout.inputs
    if layout.invert_source in (FROM_DEM, LAID_TO_GRADE):
        text = tr('these drains have no inverts. Run "Design drawn drains" first.')
        raise InputError(INPUT.name, text)
    if not (inputs.given(p.DIAMETER) or inputs.column_of(p.DIAMETER)):
        inputs.log.warn(
            tr("The drains are not sized, so all are taken as 80 mm. Size them, or give DIAMETER.")
        )


def _check_lines(layout: Layout, site: Site) -> None:
    features, drains = layout.features, site.drains
    unsized = np.isnan(layout.design.diameter[drains.feature]) & (layout.design.law is not None)
    unsized &= not layout.inputs.given(p.DIAMETER)
    for line in np.flatnonzero((site.fitted | unsized) & ~site.skipped)[:1]:
        text = tr(
            "{name} has no designed invert or no size. Design the drains again.",
            name=features.label(drains.feature[line]),
        )
        raise InputError(INPUT.name, text)
    left_out = np.union1d(drains.feature[site.skipped], np.flatnonzero(features.notes.skipped))
    if len(left_out):
        names = ", ".join(features.label(row) for row in left_out[:10].tolist())
        text = tr(
            "Features that are faulty or copies are not staked: {count} ({names}).",
            count=len(left_out),
            names=names,
        )
        layout.log.warn(text)
    upper, lower = site.segments.levels(site.invert)
    rises = site.segments.line[(lower - upper > 0.005) & ~site.skipped[site.segments.line]]
    for line in rises[:1]:
        text = tr(
            "{name} rises along the flow. Design the drains again.",
            name=features.label(drains.feature[line]),
        )
        layout.log.warn(text)
