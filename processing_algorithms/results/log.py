"""The messages that several algorithms write to the log about a layout and its results.

The log is a summary. It lists only the first few findings of each kind, and the field sd_notes of
the result layer holds them all.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import LEVEL_SLOPE
from ...hydraulics.findings import Finding, Findings, Kind, Status
from ...hydraulics.network.model import NetworkModel
from ...hydraulics.network.troughs import usual_dip
from ...hydraulics.numerics.arrays import Ints
from ...hydraulics.topology.site import Site
from ..reading.assumptions import Assumption
from ..reading.layout import Layout
from ..runtime.log import RunLog
from ..runtime.messages import tr, translatable
from .wording import STATUS_LABELS, Wording

_MAX_MESSAGES = 10  # Any further findings of one kind are only counted.

# These findings can make a whole network's results wrong, so each gets a warning of its own.
_KINDS_TO_WARN_OF = (
    Kind.NEAR_MISS,
    Kind.UPHILL,
    Kind.OUTLET_IN_DOUBT,
    Kind.SYSTEMS_TOUCH,
    Kind.INLET_LOST,
    Kind.OUTLET_NOT_LOWEST,
)


_ASSUMPTION_TEXTS = {
    "DIAMETER": translatable("All pipes are assumed to have an inner diameter of {value}."),
    "K": translatable("The soil is assumed to have a conductivity of {value}."),
    "DEPTH": translatable("All drains are assumed to lie {value} deep."),
}


def log_layout(layout: Layout, site: Site, findings: Findings) -> None:
    """Say where outlets were guessed, and warn of findings that suggest a misread layout.

    Args:
        layout: The input, whose log receives the messages.
        site: The lines, joined into networks.
        findings: The findings on the lines of `site`.
    """
    _log_guessed_outlets(layout, site)
    wording = Wording(layout.plane, site.drains.lines)
    for finding in findings:
        _warn_of_finding(layout.log, wording, finding)


def _log_guessed_outlets(layout: Layout, site: Site) -> None:
    outlets = site.tree.outlets
    guessed = np.flatnonzero(outlets.guessed & site.live_networks)
    listed = guessed[:_MAX_MESSAGES]
    places = layout.plane.places(outlets.xy[listed])
    for number, place in zip(site.network_number[listed], places):
        text = tr(
            "Network {number}: the outlet is guessed to be at {place}.", number=number, place=place
        )
        layout.log.inform(text)
    unlisted_count = len(guessed) - _MAX_MESSAGES
    if unlisted_count > 0:
        layout.log.inform(tr("{count} more outlets are guessed.", count=unlisted_count))


def _warn_of_finding(log: RunLog, wording: Wording, finding: Finding) -> None:
    """Warn of one kind of finding, if it is a kind that belongs in the log."""
    count = len(finding.line)
    if finding.kind == Kind.WIDE_SPACING:
        text = tr(
            "The measured spacing is over 50 m for {count} of the drains, and reaches "
            "{spacing:.0f} m. Each is assumed to drain all the land up to halfway to its "
            "neighbours. If it does not, give SPACING.",
            count=count,
            spacing=finding.value.max(),
        )
        log.warn(text)
    elif finding.kind == Kind.TOO_DEEP:
        text = tr(
            "When laid to grade, {count} of the drains would lie deeper than MAX_DEPTH. See "
            "sd_notes for the locations.",
            count=count,
        )
        log.warn(text)
    elif finding.kind in _KINDS_TO_WARN_OF:
        for sentence in wording.sentences(finding, _MAX_MESSAGES):
            log.warn(sentence)
        if count > _MAX_MESSAGES:
            text = tr("See sd_notes for {count} more of this kind.", count=count - _MAX_MESSAGES)
            log.warn(text)


def assumption_sentence(assumption: Assumption) -> str:
    """Return the sentence that says which default stands in for a value."""
    return tr(_ASSUMPTION_TEXTS[assumption.parameter.name], value=assumption.value)


def log_assumptions(log: RunLog, assumptions: list[Assumption], status: Ints) -> None:
    """Say which defaults the result rests on, given the `Status` of each row.

    That is a warning if the layer seems to hold the real values, or if pipes are found too narrow
    at a diameter that nobody has given.
    """
    is_too_narrow = (status == Status.OVERLOADED).any()
    for assumption in assumptions:
        name = assumption.parameter.name
        text = assumption_sentence(assumption)
        if assumption.field:
            cure = tr(
                'The field "{field}" seems to hold the real values. Choose it as {parameter}.',
                field=assumption.field,
                parameter=assumption.field_parameter,
            )
            log.warn(f"{text} {cure}")
            continue
        cure = tr("Give {number} or {field}.", number=name, field=assumption.field_parameter)
        say = log.warn if name == "DIAMETER" and is_too_narrow else log.inform
        say(f"{text} {cure}")


def warn_of_fitted_rises(log: RunLog, site: Site) -> None:
    """Warn of drains that run uphill only because their inverts were fitted to the ground.

    A fitted invert is assumed to follow the DEM at a given depth. If it rises along the flow,
    that says nothing about the pipe that was really installed.
    """
    segments = site.segments
    upper_invert, lower_invert = segments.levels(site.invert)
    rises = (lower_invert - upper_invert) / segments.length >= LEVEL_SLOPE
    is_fitted = (site.fitted & ~site.skipped)[segments.line]
    rising_lines = segments.line[rises & is_fitted]
    count = len(np.unique(site.drains.feature[rising_lines]))
    if count:
        text = tr(
            "The grade of {count} of the drains is adverse only because the ground rises over "
            'them. If they were laid to grade, or will be, set INVERT_SOURCE to "Laid to grade".',
            count=count,
        )
        log.warn(text)


def warn_of_troughs(layout: Layout, model: NetworkModel) -> None:
    """Warn if the given water-table raster dips along the drains.

    The inflow to a drain is computed from the level midway between drains. A raster that already
    shows the drawdown at each drain therefore gives too little flow.
    """
    rasters = layout.rasters
    if not rasters.has_water_raster or rasters.finds_water:
        return
    dip = usual_dip(model, rasters.water_at)
    if dip:
        text = tr(
            "GROUNDWATER dips by about {dip:.2f} m along the drains, so their flows come out far "
            'too low. It must be the level midway between drains, such as MIDWAY from "Find the '
            'water table".',
            dip=dip,
        )
        layout.log.warn(text)


def log_status(log: RunLog, status: Ints) -> None:
    """Log how many rows have each status, and warn of rows that are missing from the totals.

    Args:
        log: The run's log.
        status: The `Status` of each row of the result.
    """
    counts = np.bincount(status, minlength=len(Status))
    tallies = [f"{tr(STATUS_LABELS[each])}: {counts[each]}" for each in Status if counts[each]]
    log.inform(", ".join(tallies))

    skipped_count = counts[Status.SKIPPED]
    unsolved_count = counts[Status.UNSOLVED]
    dry_count = counts[Status.DRY]
    if skipped_count:
        text = tr(
            "Subdrain skipped {count} of the features. See sd_notes for the reasons.",
            count=skipped_count,
        )
        log.warn(text)
    if unsolved_count:
        text = tr(
            "The solver did not converge for {count} of the drains. They are marked as unsolved, "
            "and are left out of the total flow.",
            count=unsolved_count,
        )
        log.warn(text)
    if dry_count and dry_count + skipped_count == len(status):
        log.warn(tr("Every drain is dry. Check the water table, the depths and the outlet level."))
