"""The algorithm subdrain:stakeout, which writes a design in the forms that a contractor uses.

A run is the pipe that a machine lays in one go. Each run is named, and is stationed from its lower
end, where the digging starts. Inverts and sizes that are only assumed must never reach the field,
so this algorithm refuses drains that have not been designed. A design that has defects is still
staked out, but every file says that it is not for construction.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..hydraulics.topology.site import Site
from .algorithm import Algorithm
from .exporting.stakes import dxf_file, kml_file, points_file, warn_of_mixed_units
from .parameters import designing, shared
from .parameters.display import Units
from .parameters.groups import folded, shown, without
from .parameters.inputs import Inputs
from .parameters.kinds import Crs, FileOutput, Number, Sink, Unit, with_column
from .parameters.numbers import FOOT
from .reading.design import stored_numbers
from .reading.inverts import FROM_DEM, LAID_TO_GRADE
from .reading.layout import GRADING_STEP, Layout, read_layout
from .report.sheet import run_sheet
from .results import fields
from .results.defects import Defects
from .results.log import log_layout
from .results.site_grid import grid_for
from .results.staked import StakedDesign
from .runtime.messages import InputError, tr, translatable
from .writing.destinations import write_bytes, write_text
from .writing.sinks import write_table

_US_STATION_STEP = 100 * FOOT
_NARROWER = 0.999  # This share of the optimal diameter allows for rounding.

INPUT = replace(shared.INPUT, label="Design", help="Choose drains that have been graded and sized.")
STATION_STEP = replace(
    designing.STATION_STEP,
    help="Ends, bends, grade breaks, junctions and changes of size are staked too. In US "
    "customary units, the default is 100 ft.",
    basic=True,
)
TARGET_CRS = Crs(
    "TARGET_CRS", "CRS of the site", "If it is not set, the CRS of the drains is used.", basic=True
)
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
RUNS = Sink(
    "RUNS",
    "Runs",
    "Each run is a 3D line that starts at its lower end. Its Z is the invert.",
    basic=True,
)
DXF = FileOutput(
    "DXF",
    "CAD drawing",
    "The drawing has 3D lines, with a layer for each size.",
    pattern="DXF (*.dxf)",
)
KML = FileOutput(
    "KML",
    "Lines for a globe or a phone",
    "This KML file has a line for each run.",
    pattern="KML (*.kml)",
)
POINTS = FileOutput(
    "POINTS",
    "Point list",
    "The columns are point, northing, easting, elevation of the invert, and description.",
    pattern="CSV (*.csv)",
)
SHEET = FileOutput(
    "SHEET",
    "Run sheet",
    "This printable page gives the cut and the grade at every stake.",
    basic=True,
    pattern="HTML (*.html)",
)


class StakeOut(Algorithm):
    """Writes the runs of a design as 3D lines, a point list and a run sheet."""

    key = "stakeout"
    title = translatable("Stake out a design")
    section = "data"
    page = "staking"
    about = (
        translatable(
            "This names the runs of a design, and stations each from its lower end. It writes "
            "them for CAD, for survey instruments, and as a sheet with the cut and the grade at "
            "every stake."
        ),
        translatable(
            "The design is checked first. If it has defects, every file is marked NOT FOR "
            "CONSTRUCTION, and the run sheet lists them."
        ),
        translatable(
            "These files have not been tested on any drainage machine. Check them on yours before "
            "you dig."
        ),
    )
    declared = (
        INPUT,
        designing.DEM,
        STATION_STEP,
        TARGET_CRS,
        HEIGHT_SHIFT,
        *shown(shared.UNITS, *shared.UNITS),
        *without(shared.KNOWN_INVERTS, shared.Z_TOLERANCE),
        *with_column(replace(shared.DIAMETER, basic=False)),
        shared.SNAP,
        *folded(shared.OUTFALLS),
        shared.MIN_COVER,
        shared.MAX_DEPTH,
        shared.CATALOGUE_FILE,
        RUNS,
        DXF,
        KML,
        POINTS,
        SHEET,
    )
    numbers = {"FLAGGED": translatable("Defects")}

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        layout = read_layout(inputs, GRADING_STEP)
        _check_design(layout)
        site = _as_design(layout).site(water_needed=False)
        _check_lines(layout, site)
        _warn_of_narrow_pipes(layout)
        defects = Defects(site, layout.plane, layout.features.label)
        defects.warn(inputs.log)
        log_layout(layout, site, defects.without_repeats(site.findings))
        crs = grid_for(layout, inputs.crs(TARGET_CRS))
        shift = inputs.number(HEIGHT_SHIFT)
        staked = StakedDesign(layout, site, defects, crs, shift, _station_step(inputs))
        stakes = sum(len(levels) for levels in staked.ground)
        text = tr("Runs: {runs}. Stakes: {stakes}.", runs=len(staked.runs), stakes=stakes)
        inputs.log.inform(text)

        if not any(inputs.given(output) for output in (RUNS, DXF, KML, POINTS, SHEET)):
            inputs.log.warn(tr("No output is chosen, so nothing is written. Choose SHEET or RUNS."))
        table, lines = staked.table()
        outputs = write_table(inputs, RUNS, table, lines, crs)
        if inputs.given(DXF):
            outputs |= write_bytes(inputs, DXF, dxf_file(staked))
        if inputs.given(KML):
            outputs |= write_bytes(inputs, KML, kml_file(staked))
        if inputs.given(POINTS):
            outputs |= write_bytes(inputs, POINTS, points_file(staked, Units(inputs.units)))
            warn_of_mixed_units(staked)
        if inputs.given(SHEET):
            outputs |= write_text(inputs, SHEET, run_sheet(inputs.describe(), staked))
        return outputs | {"FLAGGED": len(defects)}


def _station_step(inputs: Inputs) -> float:
    """Return the distance between regular stakes (m)."""
    step = inputs.number(STATION_STEP)
    # The dialog always passes the default, so that value counts as not given.
    if step == STATION_STEP.default and Units(inputs.units).is_us_customary:
        return _US_STATION_STEP
    return step


def _check_design(layout: Layout) -> None:
    """Refuse a layer that has no inverts, and warn of one that has no sizes."""
    inputs = layout.inputs
    if layout.invert_source in (FROM_DEM, LAID_TO_GRADE):
        text = tr('These drains have no inverts. Run "Design drawn drains" first.')
        raise InputError(INPUT.name, text)
    if not (inputs.given(shared.DIAMETER) or inputs.column_of(shared.DIAMETER)):
        inputs.log.warn(
            tr("The drains are not sized, so all are taken as 80 mm. Size them, or give DIAMETER.")
        )


def _as_design(layout: Layout) -> Layout:
    """Return a layout whose inverts will be checked, even if they were designed elsewhere."""
    basis = layout.drains.basis
    if basis is None:
        return layout
    return replace(layout, drains=replace(layout.drains, basis=replace(basis, knows_inverts=True)))


def _warn_of_narrow_pipes(layout: Layout) -> None:
    """Warn of pipes that are narrower than their last assessment found necessary.

    Staking out calculates no flow, so this is all that it can know of an overloaded pipe.
    """
    needed = stored_numbers(layout.features, fields.OPTIMAL_DIAMETER.name) * Unit.MILLIMETRE.size
    drains = layout.drains
    rows = np.unique(drains.feature[drains.diameter < needed[drains.feature] * _NARROWER])
    if len(rows):
        text = tr(
            '{count} of the pipes, such as "{name}", are too narrow for the flow that was last '
            "found in them. Assess the drains, or design them again.",
            count=len(rows),
            name=layout.features.label(int(rows[0])),
        )
        layout.log.warn(text)


def _check_lines(layout: Layout, site: Site) -> None:
    """Refuse a line that was added after the design, and warn of lines that cannot be laid."""
    features = layout.features
    feature_of_line = site.drains.feature

    has_no_size = np.isnan(layout.design.diameter[feature_of_line]) & (
        layout.design.law is not None
    )
    undesigned = site.fitted | has_no_size
    refused = feature_of_line[undesigned & ~site.skipped]
    if len(refused):
        text = tr(
            'The drain "{name}" has no designed invert or no size. Design the drains again, '
            "with a catalogue whose sizes are large enough.",
            name=features.label(refused[0]),
        )
        raise InputError(INPUT.name, text)

    left_out = np.union1d(feature_of_line[site.skipped], np.flatnonzero(features.notes.skipped))
    if len(left_out):
        text = tr(
            "Some features ({count}) are faulty or are copies, and are not staked: {names}.",
            count=len(left_out),
            names=", ".join(f'"{features.label(row)}"' for row in left_out[:10].tolist()),
        )
        layout.log.warn(text)
