"""What lines take from the soil. They read ψ = thickness²/2 from the cells around them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints
from .grid import Taps

_LEAST_DEPTH = 1e-3  # m


@dataclass(frozen=True)
class Taken:
    """At each point: the flow, and its derivatives by ψ and, negated, by the level in the pipe.

    `crest` is the height over that level of the water table midway to the next drain.
    """

    flow: Floats
    by_psi: Floats
    by_level: Floats
    crest: Floats
    shortfall: Floats  # of ψ, where the pipe takes nothing


@dataclass(frozen=True)
class DrainPoints:
    """Points of perforated pipe. `radial` is the barrier's depth less the equivalent depth."""

    taps: Taps
    xy: Floats
    heading: Floats
    length: Floats
    spacing: Floats
    conductivity: Floats
    base: Floats
    radial: Floats

    def taken(self, psi: Floats, level: Floats) -> Taken:
        """Hooghoudt's k·(8dm + 4m²)/L, for the crest m that goes with this ψ.

        With D the level over the base and d = D − radial, the crest solves
        ψ − D²/2 = kink·(8dm + 4m²)/L + radial·m. Where there is none, the derivatives are those
        with which the pipe would begin to take water.
        """
        depth = np.maximum(level - self.base, _LEAST_DEPTH)
        equivalent = np.maximum(depth - self.radial, _LEAST_DEPTH)
        excess, kink = psi - depth * depth / 2, self.taps.kink / self.spacing
        linear = 8 * kink * equivalent + self.radial
        slope = np.sqrt(linear * linear + 16 * kink * np.maximum(excess, 0))
        crest = 2 * excess / (linear + slope)
        wet, scale = np.maximum(crest, 0), 8 * self.conductivity * self.length / self.spacing
        return Taken(
            scale * wet * (equivalent + wet / 2),
            scale * (equivalent + wet) / slope,
            scale * equivalent * (equivalent + wet + self.radial) / slope,
            wet,
            np.maximum(-excess, 0),
        )


@dataclass(frozen=True)
class HeldLines:
    """Ties from cells to the ditches and the given edge. Those that `give` water hold both ways."""

    cell: Ints
    conductance: Floats
    psi: Floats
    give: Bools
    is_ditch: Bools

    def taken(self, psi: Floats) -> tuple[Floats, Floats]:
        """For this ψ of every cell: each tie's flow, and its derivative."""
        excess = psi.take(self.cell) - self.psi
        conductance = self.conductance * (self.give | (excess > 0))
        return conductance * excess, conductance
