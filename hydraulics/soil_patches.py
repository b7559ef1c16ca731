"""Finds the drain spacing of polygons, such as fields, that may lie on several soils.

A *patch* is the part of a polygon that has one soil. At the spacing L, Hooghoudt's equation gives
the rate that drains remove from each patch:

    q = (8·k_below·d·h + 4·k_above·h²) / L²

A polygon gets the spacing at which the mean of q over its area is the drainage rate. If only the
conductivity varies, that is the spacing for its mean.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from .numerics.arrays import Bools, Floats, Ints, Numbers
from .numerics.progress import Progress, no_progress
from .soil import SPACING_RANGE, drain_spacing, equivalent_depth


@dataclass(frozen=True)
class SoilPatches:
    """The patches of some polygons, in the order of those polygons. Every polygon has one or more.

    Attributes:
        polygon: The polygon that each patch belongs to.
        share: Its share of that polygon's area.
        k_above: Its conductivity above drain level, in m/s.
        k_below: Its conductivity below drain level, in m/s.
        head: The height of the design water table over the drains, or over the impermeable layer
            if that is higher, in m. It is 0 or more.
        barrier_depth: The depth of the impermeable layer under the drains, in m. It is 0 or more.
        radius: The drains' entry radius, in m.
    """

    polygon: Ints
    share: Floats
    k_above: Floats
    k_below: Floats
    head: Floats
    barrier_depth: Floats
    radius: Floats

    def mean(self, values: Floats | Bools) -> Floats:
        """Return the mean over each polygon's area of a value that each patch has."""
        return np.asarray(np.bincount(self.polygon, self.share * values), float)

    def equivalent_depths(self, spacing: Floats) -> Floats:
        """Return each polygon's mean equivalent depth (m), given its spacing (m)."""
        depth = equivalent_depth(self.barrier_depth, spacing[self.polygon], self.radius)
        return self.mean(np.asarray(depth))

    def rates(self, spacing: Numbers, patches: slice = slice(None)) -> Floats:
        """Return the rate (m/s) that drains remove from each of these patches at a spacing (m)."""
        head = self.head[patches]
        depth = equivalent_depth(self.barrier_depth[patches], spacing, self.radius[patches])
        flow_below = 8 * self.k_below[patches] * depth * head
        flow_above = 4 * self.k_above[patches] * head**2
        return (flow_below + flow_above) / spacing**2

    def spacings(self, rate: Floats, chosen: Bools, progress: Progress = no_progress) -> Floats:
        """Return the spacing (m) at which drains remove each polygon's drainage rate (m/s).

        It is NaN for a polygon that is not chosen, or whose spacing lies outside `SPACING_RANGE`.
        """
        start = np.searchsorted(self.polygon, np.arange(len(rate) + 1))
        spacing_of_one_soil = cache(drain_spacing)  # Many polygons have the same soil.
        spacing = np.full(len(rate), np.nan)
        for polygon in np.flatnonzero(chosen):
            progress(polygon / len(rate))
            first = start[polygon]
            stop = start[polygon + 1]
            if stop - first > 1:
                spacing[polygon] = self._spacing_of_mixture(rate[polygon], slice(first, stop))
                continue
            spacing[polygon] = spacing_of_one_soil(
                rate=rate[polygon],
                head=self.head[first],
                k_above=self.k_above[first],
                k_below=self.k_below[first],
                barrier_depth=self.barrier_depth[first],
                radius=self.radius[first],
            )
        return spacing

    def _spacing_of_mixture(self, rate: float, patches: slice) -> float:
        """Return the spacing (m) that gives one polygon's patches a mean rate (m/s), or NaN."""

        def spare_share(spacing: float) -> float:
            return float(self.share[patches] @ self.rates(spacing, patches)) / rate - 1

        narrowest, widest = SPACING_RANGE
        if not (spare_share(narrowest) >= 0 and spare_share(widest) <= 0):
            return float("nan")
        return float(brentq(spare_share, narrowest, widest, xtol=1e-9))
