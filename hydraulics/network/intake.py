"""How readily each drain takes water from the soil."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..findings import Findings, Kind, SpacingUnknownError
from ..layout.site import Site
from ..layout.spacing import measure_spacing
from ..soil import filtration_resistance


@dataclass(frozen=True)
class Intake:
    """One value a line; NaN where it does not apply. `conductivity` is the mean along the line."""

    takes: Bools
    spacing: Floats
    resistance: Floats
    conductivity: Floats
    findings: Findings


def _median(values: Floats, weights: Floats) -> float:
    """The median by length, so that drawing a drain in pieces does not shift it."""
    order = np.argsort(values)
    share = np.cumsum(weights[order]) / weights.sum()
    return float(values[order][np.searchsorted(share, [0.5 - 1e-6, 0.5 + 1e-6])].mean())


def _spacing(site: Site, takes: Bools, needed: Bools, findings: Findings) -> Floats:
    drains = site.drains
    spacing = np.where(takes, drains.spacing, np.nan)
    wanted = takes & np.isnan(spacing)
    if wanted.any():
        neighbours = drains.perforated.copy()
        neighbours[site.findings.lines(Kind.DUPLICATE)] = False
        spacing[wanted] = measure_spacing(drains.lines, site.pieces, wanted, neighbours)[wanted]
    known = np.isfinite(spacing)
    lonely = takes & ~known
    if known.any():
        median = _median(spacing[known], drains.lines.length[known])
        spacing[lonely] = median
        findings.add_where(Kind.MEDIAN_SPACING, lonely & needed, value=median)
    elif (lonely & needed).any():
        raise SpacingUnknownError("no drain has a parallel neighbour: give the spacing")
    return spacing


def find_intake(site: Site) -> Intake:
    """Spacing, Φ and k of every perforated drain that is not skipped."""
    drains, terrain, settings, findings = site.drains, site.terrain, site.settings, Findings()
    takes = drains.perforated & ~site.skipped
    nothing = np.full(len(drains), np.nan)
    if settings.rate:
        return Intake(takes, _spacing(site, takes, takes, findings), nothing, nothing, findings)
    if terrain.water is None:
        raise ValueError("give a water table or a drainage rate")

    unknown = takes & np.isnan(drains.resistance)
    spacing = _spacing(site, takes, unknown, findings)
    resistance = np.where(takes, drains.resistance, np.nan)
    if unknown.any():
        head = (terrain.water.fit() - site.invert.fit()).mean(axis=1)[unknown]
        radius = settings.entry_radius or drains.diameter[unknown] / 2
        barrier = settings.barrier_depth
        resistance[unknown] = filtration_resistance(spacing[unknown], head, barrier, radius)
    conductivity = drains.conductivity
    if terrain.conductivity is not None:
        mapped = terrain.conductivity.fit().mean(axis=1)
        conductivity = np.where(np.isnan(conductivity), mapped, conductivity)
    return Intake(takes, spacing, resistance, np.where(takes, conductivity, np.nan), findings)
