"""Estimating the inverts of existing drains by assuming that they were laid to grade.

Old plans seldom give levels. On flat or rolling land, a pipe at a fixed depth would run uphill in
places, but a drainage plough lays it with a steady fall. Grading the lines as if they were a new
design gives inverts like those that a plough would have left.
"""

from __future__ import annotations

from dataclasses import replace

from ..findings import Findings, Kind
from ..numerics.progress import Progress, no_progress
from ..topology.site import Site
from .grading import grade
from .limits import Limits
from .staking import check

# A lack of cover is left out, because an assessment finds that by itself.
_REPORTED_BREACHES = (Kind.TOO_DEEP, Kind.UNDER_BANK, Kind.OUTLET_HELD)
_NO_REGULAR_STATIONS = 1e9  # m: a step that is longer than any line


def lay_to_grade(site: Site, limits: Limits, progress: Progress = no_progress) -> Site:
    """Give a site's lines graded inverts.

    Args:
        site: The site, whose ground must be known.
        limits: The limits of grade, cover, depth and outlet level.
        progress: A function that receives the share of the work that is done.

    Returns:
        The site with those inverts, and with findings where they cannot keep the limits.
    """
    graded = grade(site, limits, progress)
    checked = check(site, graded, limits, _NO_REGULAR_STATIONS)
    findings = Findings(site.findings)
    for finding in checked.findings.only(_REPORTED_BREACHES):
        # The check refers to the graded runs, but the site's findings refer to its drawn lines.
        run = finding.line
        chainage = graded.chainage_on_line(run, finding.chainage)
        findings.add(finding.kind, graded.line[run], finding.value, chainage)
    return replace(graded.applied_to(site), findings=findings)
