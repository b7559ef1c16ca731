"""How readily each drain takes water from the soil."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..findings import Findings, Kind, SpacingUnknownError
from ..numerics.arrays import Bools, Floats
from ..numerics.profiles import Profile
from ..soil import filtration_resistance
from ..topology.areas import served_land
from ..topology.site import Site
from ..topology.spacing import measure_spacing
from .inlets import InletEntries, place_inlets

WIDE = 50.0  # m: drains that are farther apart seldom serve all the land between them


@dataclass(frozen=True)
class Inflow:
    """One value a line; NaN where it does not apply. `conductivity` is the mean along the line."""

    takes: Bools
    spacing: Floats
    resistance: Floats
    conductivity: Floats
    findings: Findings
    inlets: InletEntries
    _site: Site

    @cached_property
    def land(self) -> Profile:
        """The area that each line serves from its start."""
        return served_land(self._site.drains.lines, self.spacing, self._site.mains)


def _median(values: Floats, weights: Floats) -> float:
    """The median by length, so that drawing a drain in pieces does not shift it."""
    order = np.argsort(values)
    share = np.cumsum(weights[order]) / weights.sum()
    return float(values[order][np.searchsorted(share, [0.5 - 1e-6, 0.5 + 1e-6])].mean())


def measured_spacing(site: Site) -> Floats:
    """The spacing of the laterals. The distance between mains serves only if there is no other."""
    drains = site.drains.perforated.copy()
    drains[site.findings.lines(Kind.DUPLICATE)] = False

    def among(some: Bools) -> Floats:
        return measure_spacing(site.drains.lines, site.pieces, some, site.line_network)

    spacing = among(drains & ~site.mains)
    if not (known := np.isfinite(spacing)).any():
        return among(drains)
    # A main that lies in a lateral's place leaves no gap beside it.
    usual = np.median(spacing[known])
    if (wide := spacing > 1.1 * usual).any() and (drains & site.mains).any():
        spacing[wide] = np.fmin(spacing, np.maximum(among(drains), usual))[wide]
    return spacing


def _spacing(site: Site, takes: Bools, needed: Bools, findings: Findings) -> Floats:
    drains = site.drains
    spacing = np.where(takes, drains.spacing, np.nan)
    wanted = takes & np.isnan(spacing)
    if wanted.any():
        spacing[wanted] = measured_spacing(site)[wanted]
        findings.add_where(Kind.WIDE_SPACING, wanted & needed & (spacing > WIDE), value=spacing)
    known = np.isfinite(spacing)
    lonely = takes & ~known
    if known.any():
        median = _median(spacing[known], drains.lines.length[known])
        spacing[lonely] = median
        findings.add_where(Kind.MEDIAN_SPACING, lonely & needed & ~site.mains, value=median)
        findings.add_where(Kind.MAIN_SPACING, lonely & needed & site.mains, value=median)
    elif (lonely & needed).any():
        raise SpacingUnknownError("no drain has a parallel neighbour: give the spacing")
    return spacing


def find_inflow(site: Site) -> Inflow:
    """Spacing, Φ and k of every perforated drain that is not skipped."""
    drains, terrain, settings, findings = site.drains, site.terrain, site.settings, Findings()
    takes = drains.perforated & ~site.skipped
    nothing = np.full(len(drains), np.nan)
    inlets = place_inlets(site, findings)
    if settings.rate:
        spacing = _spacing(site, takes, takes, findings)
        return Inflow(takes, spacing, nothing, nothing, findings, inlets, site)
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
    conductivity = np.where(takes, conductivity, np.nan)
    return Inflow(takes, spacing, resistance, conductivity, findings, inlets, site)
