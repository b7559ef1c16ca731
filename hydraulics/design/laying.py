"""Inverts for drains whose levels nobody knows: laid to grade, as a plough lays them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..findings import Findings, Kind
from ..numerics.progress import Progress, no_progress
from ..topology.site import Site
from .grading import Limits, grade
from .staking import check

# Want of cover is left out, as an assessment finds that by itself.
BREACHES = (Kind.TOO_DEEP, Kind.UNDER_BANK, Kind.OUTLET_HELD)


def lay_to_grade(site: Site, limits: Limits, progress: Progress = no_progress) -> Site:
    """The site with graded inverts, and with findings where they cannot keep the limits."""
    graded, findings = grade(site, limits, progress), Findings(site.findings)
    for found in check(site, graded, limits, step=1e9).findings.only(BREACHES):
        run = found.line
        chainage = graded.upper[run] + np.sign(graded.lower - graded.upper)[run] * found.chainage
        findings.add(found.kind, graded.line[run], found.value, chainage)
    return replace(graded.laid_in(site), findings=findings)
