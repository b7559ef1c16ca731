"""What the log says about a layout and its results."""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import LEVEL_SLOPE
from ...hydraulics.findings import Findings, Kind, Status
from ...hydraulics.network.model import NetworkModel
from ...hydraulics.network.troughs import usual_dip
from ...hydraulics.numerics.arrays import Ints
from ...hydraulics.topology.site import Site
from ..reading.layout import Layout
from ..runtime.log import RunLog
from ..runtime.messages import tr
from .wording import STATUS_LABELS, Wording

MOST_LINES = 10
_WARNINGS = (
    Kind.NEAR_MISS,
    Kind.UPHILL,
    Kind.OUTLET_IN_DOUBT,
    Kind.INLET_LOST,
    Kind.OUTLET_NOT_LOWEST,
)


def log_layout(layout: Layout, site: Site, findings: Findings) -> None:
    """Say where outlets were guessed, and warn of what may have joined the lines wrongly."""
    log, outlets = layout.log, site.tree.outlets
    guessed = np.flatnonzero(outlets.guessed & site.live_networks)
    shown = guessed[:MOST_LINES]
    for number, place in zip(site.network_number[shown], layout.plane.places(outlets.xy[shown])):
        log.inform(
            tr(
                "Network {number}: the outlet is guessed to be at {place}.",
                number=number,
                place=place,
            )
        )
    if len(guessed) > MOST_LINES:
        log.inform(tr("{count} more outlets are guessed.", count=len(guessed) - MOST_LINES))
    wording = Wording(layout.plane, site.drains.lines)
    for found in findings:
        if found.kind == Kind.WIDE_SPACING:
            text = tr(
                "Drains that are measured to lie over 50 m apart: {count}, up to {spacing:.0f} m. "
                "Each is taken to drain all the land between. If it does not, give SPACING.",
                count=len(found.line),
                spacing=found.value.max(),
            )
            log.warn(text)
        if found.kind == Kind.TOO_DEEP:
            text = tr(
                "Drains that lie deeper than MAX_DEPTH when laid to grade: {count}.",
                count=len(found.line),
            )
            log.warn(text)
        if found.kind in _WARNINGS:
            for sentence in wording.sentences(found, MOST_LINES):
                log.warn(sentence)
            if len(found.line) > MOST_LINES:
                log.warn(
                    tr(
                        "{count} more like that are in sd_notes.",
                        count=len(found.line) - MOST_LINES,
                    )
                )


def warn_of_fitted_rises(log: RunLog, site: Site) -> None:
    """A pipe that merely follows the ground uphill says nothing about the pipe that was laid."""
    segments = site.segments
    upper, lower = segments.levels(site.invert)
    rises = ((lower - upper) / segments.length >= LEVEL_SLOPE) & (site.fitted & ~site.skipped)[
        segments.line
    ]
    if count := len(np.unique(site.drains.feature[segments.line[rises]])):
        text = tr(
            "Drains that are adverse only because the ground rises over them: {count}. If they "
            'were laid to grade, or will be, set INVERT_SOURCE to "Laid to grade".',
            count=count,
        )
        log.warn(text)


def warn_of_troughs(layout: Layout, model: NetworkModel) -> None:
    rasters = layout.rasters
    if (
        rasters.has_water_raster
        and not rasters.finds_water
        and (dip := usual_dip(model, rasters.water_at))
    ):
        text = tr(
            "GROUNDWATER dips by about {dip:.2f} m along the drains, so their flows come out far "
            'too low. It must be the level midway between drains, such as MIDWAY from "Find the '
            'water table".',
            dip=dip,
        )
        layout.log.warn(text)


def log_status(log: RunLog, status: Ints) -> None:
    """Count the verdicts, and warn of those that leave the totals short."""
    counts = np.bincount(status, minlength=len(Status))
    log.inform(", ".join(f"{tr(STATUS_LABELS[s])}: {counts[s]}" for s in Status if counts[s]))
    if counts[Status.SKIPPED]:
        log.warn(tr("Features skipped: {count}. sd_notes says why.", count=counts[Status.SKIPPED]))
    if counts[Status.UNSOLVED]:
        log.warn(
            tr(
                "Drains unsolved: {count}. The total leaves them out.",
                count=counts[Status.UNSOLVED],
            )
        )
    if counts[Status.DRY] and counts[Status.DRY] + counts[Status.SKIPPED] == len(status):
        log.warn(tr("Every drain is dry. Check the water table, the depths and the outlet level."))
