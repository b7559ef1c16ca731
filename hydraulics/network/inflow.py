"""How readily each drain takes water from the soil.

Under the head z, a metre of perforated drain takes k·z/Φ, where k is the soil's conductivity and Φ
is the filtration resistance. Unless the user gives Φ, it comes from Hooghoudt's equation, which
needs the drain spacing. With a drainage rate, a drain takes that rate from a strip of land one
spacing wide, and neither k nor Φ is used. Where the depth of the soil is given, Φ changes along a
drain (`barrier.py`).

Unless the user gives the spacing, it is measured on the map as the distance to the parallel
neighbours. Mains, and drains that have no such neighbour, take the median of the others.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..findings import Findings, Kind, SpacingUnknownError
from ..numerics.arrays import Bools, Floats
from ..numerics.profiles import Profile
from ..soil import filtration_resistance
from ..topology.areas import served_land
from ..topology.site import Site, has_soil_depth
from ..topology.spacing import measure_spacing
from .barrier import conductance_over_barrier, driving_share
from .inlets import InletEntries, place_inlets

WIDE_SPACING = 50.0  # m: drains that are farther apart seldom serve all the land between them

# A lateral whose spacing is this many times the median may have a main as its true neighbour.
_WIDER_THAN_USUAL = 1.1
_MEDIAN_ROUNDING = 1e-6  # of the total length
_MAXIMUM_RESISTANCE = 1e12  # This is the Φ of a drain to which no water can flow.


@dataclass(frozen=True)
class Inflow:
    """How readily each line takes water. Each array has a value for each line, or NaN for none.

    Attributes:
        takes: Whether the line takes water from the soil: it is perforated, and is not skipped.
        spacing: The drain spacing, in m.
        resistance: The filtration resistance Φ. If it changes along a line, this is the value that
            gives the line's mean k/Φ.
        conductivity: The soil's conductivity k, in m/s, as a mean along the line.
        findings: What was noticed about the spacings and the inlets.
        inlets: The places at which a fixed flow enters the lines.
        conductance: The value of 1/Φ along each line, or None if no line's Φ changes along it.
        burial: How far the invert lies under the barrier along each line, in m. It is None
            whenever `conductance` is.
    """

    takes: Bools
    spacing: Floats
    resistance: Floats
    conductivity: Floats
    findings: Findings
    inlets: InletEntries
    conductance: Profile | None
    burial: Profile | None
    _site: Site

    @cached_property
    def land(self) -> Profile:
        """The area that each line serves, in m², as a running total from its first vertex."""
        return served_land(self._site.drains.lines, self.spacing, self._site.mains)


def find_inflow(site: Site) -> Inflow:
    """Find the spacing, Φ and k of every drain that takes water, and place the inlets.

    Raises:
        ValueError: If the site has neither a water table nor a drainage rate.
        SpacingUnknownError: If a spacing is needed, but none is given and none can be measured.
    """
    findings = Findings()
    takes_water = site.drains.perforated & ~site.skipped
    inlets = place_inlets(site, findings)
    conductance = None
    burial = None
    if site.settings.rate:
        spacing = _find_spacing(site, takes_water, takes_water, findings)
        resistance = np.full(len(site.drains), np.nan)
        conductivity = np.full(len(site.drains), np.nan)
    elif site.terrain.water is not None:
        needs_resistance = takes_water & np.isnan(site.drains.resistance)
        spacing = _find_spacing(site, takes_water, needs_resistance, findings)
        resistance = np.where(takes_water, site.drains.resistance, np.nan)
        if needs_resistance.any():
            resistance[needs_resistance] = _hooghoudt_resistance(
                site, site.terrain.water, spacing, needs_resistance
            )
        follows_land = needs_resistance & has_soil_depth(site.drains, site.terrain)
        if follows_land.any():
            conductance, burial = conductance_over_barrier(
                site, site.terrain.water, spacing, follows_land, findings
            )
            mean_resistance = _mean_resistance(site, site.terrain.water, conductance, burial)
            resistance[follows_land] = mean_resistance[follows_land]
            line = conductance.line
            values = np.where(follows_land[line], conductance.value, 1 / resistance[line])
            conductance = conductance.with_value(values)
        conductivity = np.where(takes_water, _mean_conductivity(site), np.nan)
    else:
        raise ValueError("give a water table or a drainage rate")
    return Inflow(
        takes=takes_water,
        spacing=spacing,
        resistance=resistance,
        conductivity=conductivity,
        findings=findings,
        inlets=inlets,
        conductance=conductance,
        burial=burial,
        _site=site,
    )


def _hooghoudt_resistance(site: Site, water: Profile, spacing: Floats, chosen: Bools) -> Floats:
    """Return Φ for the chosen lines, at each one's mean height of water table over the invert."""
    mean_head = (water.fit() - site.invert.fit()).mean(axis=1)
    radius = site.settings.entry_radius or site.drains.diameter[chosen] / 2
    return filtration_resistance(
        spacing[chosen], mean_head[chosen], site.settings.barrier_depth, radius
    )


def _mean_resistance(site: Site, water: Profile, conductance: Profile, burial: Profile) -> Floats:
    """Return the Φ that gives each line's mean k/Φ with its mean k, for a head over the invert.

    The profiles are the water table (m), 1/Φ, and the depth of the invert under the barrier (m).
    """
    invert = site.invert.along(burial)
    share = driving_share(water.along(burial), invert, invert + burial.value)
    weight = np.ones(len(conductance.value))
    if site.terrain.conductivity is not None:
        is_mapped = np.isnan(site.drains.conductivity)[conductance.line]
        weight[is_mapped] = site.terrain.conductivity.along(conductance)[is_mapped]
    mean_weight = conductance.with_value(weight).fit().mean(axis=1)
    mean_product = conductance.with_value(weight * share * conductance.value).fit().mean(axis=1)
    return mean_weight / np.maximum(mean_product, mean_weight / _MAXIMUM_RESISTANCE)


def _mean_conductivity(site: Site) -> Floats:
    """Return each line's own conductivity, or else the mean of the terrain's along the line."""
    own = site.drains.conductivity
    if site.terrain.conductivity is None:
        return own
    mapped = site.terrain.conductivity.fit().mean(axis=1)
    return np.where(np.isnan(own), mapped, own)


def measured_spacing(site: Site) -> Floats:
    """Measure the spacing of the laterals on the map.

    The distance between mains is used only if no lateral has a parallel neighbour.

    Returns:
        The spacing of each line, in m, or NaN if none is measured for it.
    """
    is_drain = site.drains.perforated.copy()
    is_drain[site.findings.lines(Kind.DUPLICATE)] = False

    def spacing_among(chosen: Bools) -> Floats:
        return measure_spacing(site.drains.lines, site.pieces, chosen, site.line_network)

    spacing = spacing_among(is_drain & ~site.mains)
    is_known = np.isfinite(spacing)
    if not is_known.any():
        return spacing_among(is_drain)

    # A main that lies in a lateral's place leaves no gap beside it. So wide spacings are measured
    # again with the mains, but are not reduced below the usual spacing.
    usual = np.median(spacing[is_known])
    is_wide = spacing > _WIDER_THAN_USUAL * usual
    if is_wide.any() and (is_drain & site.mains).any():
        with_mains = np.maximum(spacing_among(is_drain), usual)
        spacing[is_wide] = np.fmin(spacing, with_mains)[is_wide]
    return spacing


def _find_spacing(site: Site, takes_water: Bools, is_needed: Bools, findings: Findings) -> Floats:
    """Return the spacing of each line that takes water: given, or measured, or else the median.

    `is_needed` marks the lines whose inflow depends on their spacing. Only those get findings, and
    only for those is a spacing that cannot be found an error.
    """
    spacing = np.where(takes_water, site.drains.spacing, np.nan)
    to_measure = takes_water & np.isnan(spacing)
    if to_measure.any():
        spacing[to_measure] = measured_spacing(site)[to_measure]
        is_wide = to_measure & is_needed & (spacing > WIDE_SPACING)
        findings.add_where(Kind.WIDE_SPACING, is_wide, value=spacing)

    is_known = np.isfinite(spacing)
    is_missing = takes_water & ~is_known
    needs_median = is_missing & is_needed
    if is_known.any():
        median = _median_by_length(spacing[is_known], site.drains.lines.length[is_known])
        spacing[is_missing] = median
        findings.add_where(Kind.MEDIAN_SPACING, needs_median & ~site.mains, value=median)
        findings.add_where(Kind.MAIN_SPACING, needs_median & site.mains, value=median)
    elif needs_median.any():
        raise SpacingUnknownError("no drain has a parallel neighbour: give the spacing")
    return spacing


def _median_by_length(values: Floats, length: Floats) -> float:
    """Return the median weighted by length, so that drawing a drain in pieces does not shift it."""
    order = np.argsort(values)
    share_of_length = np.cumsum(length[order]) / length.sum()
    # If the halfway point falls just between two values, this takes their mean.
    middle = np.searchsorted(share_of_length, [0.5 - _MEDIAN_ROUNDING, 0.5 + _MEDIAN_ROUNDING])
    return float(values[order][middle].mean())
